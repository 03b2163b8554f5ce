//! The caption service directory (4.5): as records, and in the notation of cases.

use ccproof_model::notation::Command;
use ccproof_model::{Channel, Decoder, Events, Payload, Record, ServiceEntry, Unit};
use serde_json::{Value, json};

/// Gives a record at each change.
#[derive(Default)]
pub struct DirectoryDecoder {
    entries: Vec<ServiceEntry>,
}

impl Decoder for DirectoryDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        if let Payload::Directory(entries) = &unit.payload
            && **entries != self.entries
        {
            self.entries = entries.to_vec();
            let services = entries.iter().map(describe).collect();
            out.record(unit.at.time, Record::from_iter([("services".to_owned(), services)]));
        }
    }

    fn finish(&mut self, _: &mut dyn Events) {}
}

fn describe(entry: &ServiceEntry) -> Value {
    json!({
        "channel": entry.channel,
        "language": language(entry),
        "easy_reader": entry.easy_reader,
        "wide_aspect_ratio": entry.wide_aspect_ratio,
    })
}

/// The code's Latin-1 characters, without the nulls or spaces that stand for none.
pub fn language(entry: &ServiceEntry) -> String {
    let characters = entry.language.into_iter().map(char::from);
    characters.filter(|character| !character.is_control() && *character != ' ').collect()
}

/// Reads `SERVICE`, or `EMPTY`, which adds no entry.
pub fn read(command: &Command) -> Result<Option<ServiceEntry>, String> {
    let mut arguments = command.reader();
    let entry = match command.name.as_str() {
        "EMPTY" => None,
        "SERVICE" => Some(ServiceEntry {
            channel: arguments.read("channel", read_channel)?.unwrap_or(Channel::Service(1)),
            language: arguments.read("language", read_language)?.unwrap_or(*b"eng"),
            easy_reader: arguments.flag("easy-reader"),
            wide_aspect_ratio: arguments.flag("wide"),
        }),
        other => return Err(format!("DIRECTORY takes SERVICE or EMPTY, not {other}")),
    };
    arguments.finish().map(|()| entry)
}

fn read_channel(word: &str) -> Result<Channel, String> {
    match word.parse() {
        Ok(channel @ (Channel::Service(_) | Channel::Caption(1 | 3))) => Ok(channel),
        _ if word == "S0" => Ok(Channel::Service(0)),
        _ => Err(format!("{word:?} is not S1-S63, or CC1 or CC3 for a line 21 field")),
    }
}

fn read_language(word: &str) -> Result<[u8; 3], String> {
    let bytes: Option<Vec<u8>> = format!("{word:3}").chars().map(|c| c.try_into().ok()).collect();
    let code = bytes.and_then(|bytes| bytes.try_into().ok());
    code.ok_or_else(|| format!("{word:?} is not a three-letter code such as eng"))
}

pub fn write(entry: &ServiceEntry) -> Command {
    Command::new("SERVICE")
        .with("channel", entry.channel)
        .with("language", language(entry))
        .flag("easy-reader", entry.easy_reader)
        .flag("wide", entry.wide_aspect_ratio)
}
