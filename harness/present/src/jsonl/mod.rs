//! Screens and records as lines of JSON: the format of docs/screens.md.

mod line;
mod span;

use std::io::{self, Write};

use ccproof_model::text::{MAX_LINE, printable, printable_json};
use ccproof_model::{Change, Channel, Event, FrameRate, Record, Screen, Time};
use serde::{Deserialize, Serialize};

pub use line::ScreenLine;
use line::Stamp;

#[derive(Serialize)]
struct RecordLine<'a> {
    #[serde(flatten)]
    stamp: Stamp,
    #[serde(flatten)]
    fields: &'a Record,
}

pub fn write_screen(
    out: &mut dyn Write,
    rate: FrameRate,
    time: Time,
    channel: Channel,
    screen: &Screen,
) -> io::Result<()> {
    write_line(out, &ScreenLine::at(rate, time, channel, screen))
}

pub fn write_record(
    out: &mut dyn Write,
    rate: FrameRate,
    time: Time,
    channel: Channel,
    record: &Record,
) -> io::Result<()> {
    write_line(out, &RecordLine { stamp: Stamp::new(rate, time, channel), fields: record })
}

fn write_line(out: &mut dyn Write, line: &impl Serialize) -> io::Result<()> {
    let mut text = printable_json(serde_json::to_string(line)?);
    text.push('\n');
    out.write_all(text.as_bytes())
}

/// Reads one line of a decoder's answer about `channel`. A blank line, or one that names another
/// channel, gives `None`.
pub fn parse_line(
    line: &str,
    rate: FrameRate,
    channel: Channel,
) -> Result<Option<(Time, Event)>, String> {
    if line.len() > MAX_LINE {
        return Err(format!("the line's length is over the limit of {MAX_LINE}"));
    }
    if line.trim().is_empty() {
        return Ok(None);
    }
    let stamp: Stamp = parse(line)?;
    if stamp.channel.is_some_and(|named| named != channel) {
        return Ok(None);
    }
    let time = stamp.time(rate)?;
    let event = if channel.has_screens() {
        Event::Screen(Change::Cut, parse::<ScreenLine>(line)?.into_screen(channel.standard())?)
    } else {
        let mut record: Record = parse(line)?;
        record.retain(|key, _| !matches!(key.as_str(), "frame" | "seconds" | "channel"));
        Event::Record(record)
    };
    Ok(Some((time, event)))
}

/// The caller knows the line's number, so an error gives only the column.
fn parse<'a, T: Deserialize<'a>>(line: &'a str) -> Result<T, String> {
    serde_json::from_str(line)
        .map_err(|error| printable(&error.to_string()).replace(" at line 1 column ", " at column "))
}
