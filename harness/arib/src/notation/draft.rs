//! A data group that a line of a case is writing.

use ccproof_model::Glyph;
use ccproof_model::notation::{Arguments, Command, Item};

use super::codes::{control_of, set_named};
use super::either;
use crate::b24::drcs::{self, Definition};
use crate::b24::{Character, DataUnit, Group, Pes, Set, Writer};
use crate::b37::{Format, analog, avoid_split_crc};

#[derive(Debug)]
pub struct GroupDraft {
    pub group: Group,
    format: Format,
    writer: Writer,
    bad_crc: bool,
    split_crc: bool,
    /// Of the PES packet.
    size: Option<usize>,
}

impl GroupDraft {
    pub fn new(group: Group, format: Format) -> Self {
        let writer = Writer::new(format.profile());
        Self { group, format, writer, bad_crc: false, split_crc: false, size: None }
    }

    /// The options of `STATEMENT` and `MANAGEMENT`.
    pub fn read(&mut self, arguments: &mut Arguments<'_>) -> Result<(), String> {
        self.group.set_b = either(arguments, "set", ["a", "b"])?.unwrap_or(self.group.set_b);
        self.group.version = arguments.number("version", 0..=3)?.unwrap_or(0);
        self.group.time_mode = arguments.number("tmd", 0..=3)?.unwrap_or(0);
        self.bad_crc = either(arguments, "crc", ["good", "bad"])?.unwrap_or(false);
        self.split_crc = arguments.flag("split-crc");
        self.size = arguments.number("size", 0..=0xFFFF)?;
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.group.units.is_empty() && self.writer.bytes.is_empty()
    }

    fn end_text(&mut self) {
        if !self.writer.bytes.is_empty() {
            self.group.units.push(DataUnit::text(std::mem::take(&mut self.writer.bytes)));
        }
    }

    /// Adds text, a control or a data unit, and gives its bytes.
    pub fn add(&mut self, item: &Item) -> Result<Vec<u8>, String> {
        let before = self.writer.bytes.len();
        match item {
            Item::Bytes(bytes) => self.writer.raw(bytes),
            Item::Text(text) => {
                if let Some(missing) = text.chars().find(|character| !self.writer.text(*character))
                {
                    return Err(format!("{missing:?} is in no ARIB set: send it as DRCS"));
                }
            }
            Item::Command(command) => {
                let mut arguments = command.reader();
                let units = self.command(command, &mut arguments)?;
                arguments.finish()?;
                if let Some(units) = units {
                    self.end_text();
                    let bytes = DataUnit::write_all(&units, 3);
                    self.group.units.extend(units);
                    return Ok(bytes);
                }
            }
        }
        Ok(self.writer.bytes[before..].to_vec())
    }

    /// The units, if the command ends the text unit.
    fn command(
        &mut self,
        command: &Command,
        arguments: &mut Arguments<'_>,
    ) -> Result<Option<Vec<DataUnit>>, String> {
        let name = command.name.as_str();
        let needs = |what: &str| format!("{name} needs {what}");
        match name {
            "UNIT" => {
                let data = arguments.hex("hex")?.unwrap_or_default();
                let parameter = arguments.number("parameter", 0..=255)?;
                return Ok(Some(Vec::from_iter(
                    parameter.map(|parameter| DataUnit { parameter, data }),
                )));
            }
            "DRCS" => return self.drcs(arguments).map(Some),
            "G0" | "G1" | "G2" | "G3" => {
                let set = arguments
                    .word(set_named)
                    .ok_or_else(|| needs("a set, such as kanji or drcs1"))?;
                self.writer.raw(&set.designation(name.as_bytes()[1] - b'0'));
            }
            "CHAR" => {
                let set = arguments.text("set").and_then(set_named);
                let set = set.ok_or_else(|| needs("a set, such as set=drcs1"))?;
                self.writer.character(character(set, arguments)?);
            }
            "MACRO" => {
                let code = character(Set::MACRO, arguments)?.code as u8;
                let head = [0x95, 0x40 | u8::from(arguments.flag("run")), code];
                let body = arguments.hex("hex")?.ok_or_else(|| needs("hex="))?;
                self.writer.raw(&[&head[..], &body, &[0x95, 0x4F]].concat());
            }
            _ => {
                let control = control_of(name, arguments)?;
                self.writer
                    .control(control.ok_or_else(|| format!("{name} is not an ARIB command"))?);
            }
        }
        Ok(None)
    }

    fn drcs(&self, arguments: &mut Arguments<'_>) -> Result<Vec<DataUnit>, String> {
        let set = Set::drcs(arguments.number("set", 0..=15)?.unwrap_or(1));
        let (width, height, levels) = match self.format {
            Format::Mobile => (16, 18, 2),
            Format::Analog => (16, 24, 2),
            Format::Hd | Format::Sd => (36, 36, 4),
        };
        let width = arguments.number("width", 0..=255)?.unwrap_or(width);
        let height = arguments.number("height", 0..=255)?.unwrap_or(height);
        let levels = arguments.number("levels", 2..=257)?.unwrap_or(levels);
        let glyph = match arguments.hex("hex")? {
            Some(packed) => {
                let rest = &mut &packed[..];
                let glyph = drcs::unpack(width, height, levels, rest).filter(|_| rest.is_empty());
                glyph
                    .ok_or(format!("DRCS hex is not {width} by {height} dots of {levels} levels"))?
            }
            None => hollow_box(width, height, levels),
        };
        let definition = Definition { character: character(set, arguments)?, glyph };
        Ok(match self.format {
            Format::Analog => vec![analog::write_drcs(&definition)],
            _ => drcs::write(&[definition]),
        })
    }

    /// The group, and its bytes with any fault in them.
    pub fn finish(mut self) -> Result<(Group, Vec<u8>), String> {
        if let Some(size) = self.size {
            self.group.units.push(DataUnit::text(std::mem::take(&mut self.writer.bytes)));
            let least = Pes::HEADER_BYTES + self.group.to_bytes().len();
            let more = size
                .checked_sub(least)
                .ok_or(format!("size: the PES packet has {least} bytes already"))?;
            self.group
                .units
                .iter_mut()
                .last()
                .into_iter()
                .for_each(|unit| unit.data.extend(vec![0; more]));
        }
        self.end_text();
        if !self.split_crc && self.format != Format::Analog {
            avoid_split_crc(&mut self.group);
        }
        let mut bytes = self.group.to_bytes();
        if bytes.len() > Group::MAX_BYTES {
            return Err(format!("a data group holds {} bytes at most", Group::MAX_BYTES));
        }
        if let Some(last) = bytes.last_mut().filter(|_| self.bad_crc) {
            *last ^= 1;
        }
        Ok((self.group, bytes))
    }
}

fn character(set: Set, arguments: &mut Arguments<'_>) -> Result<Character, String> {
    let range = if set.wide { 0x2121..=0x7E7E } else { 0x21..=0x7E };
    let code = arguments.number("code", range.clone())?.unwrap_or(*range.start());
    match code & 0xFF {
        0x21..=0x7E => Ok(Character { set, code }),
        _ => Err(format!("each byte of code {code:#x} must be from 0x21 to 0x7e")),
    }
}

fn hollow_box(width: u8, height: u8, levels: u16) -> Glyph {
    let on_edge = |at: u8, size: u8| at == 0 || at == size - 1;
    let dot =
        |x, y| u8::from(on_edge(x, width) || on_edge(y, height)) * (levels - 1).min(255) as u8;
    let dots = (0..height).flat_map(|y| (0..width).map(move |x| dot(x, y))).collect();
    Glyph { width, height, levels, dots }
}
