//! A stream, spelt out in the notation of cases.

use ccproof_model::notation::{Command, Item, hex};
use ccproof_model::{Channel, Inspector, Payload, Place, Trace, Unit};

use super::codes::{command_of, set_name};
use crate::b24::{Body, Character, DataUnit, Group, Language, Op, Reader, Token, drcs};
use crate::b37::{Format, Kind, Packet};
use crate::receiver::{Caption, Receiver};

/// Prints every group, and every packet but a sound dummy.
pub fn inspector() -> Box<dyn Inspector> {
    Box::<AribInspector>::default()
}

#[derive(Default)]
struct AribInspector {
    receiver: Receiver,
    /// The format of the last management data.
    managed: Option<Format>,
    /// The last `STREAM`.
    options: Option<Command>,
}

struct Tracer<'a> {
    at: Place,
    channel: Channel,
    out: &'a mut dyn FnMut(Trace),
}

impl Tracer<'_> {
    fn put(&mut self, layer: &'static str, item: impl Into<Item>, bytes: &[u8]) {
        let (at, channel) = (self.at, Some(self.channel));
        (self.out)(Trace { at, layer, channel, item: item.into(), bytes: bytes.to_vec() });
    }
}

impl Inspector for AribInspector {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn FnMut(Trace)) {
        let arrival = self.receiver.push(unit, &mut ());
        let mut tracer = Tracer { at: unit.at, channel: Channel::Packets, out };
        if let Some(packet) = &arrival.packet {
            let quiet = packet.fault.is_none()
                && packet.corrected.is_empty()
                && packet.header.kind == Kind::Dummy;
            if !quiet {
                tracer.put("packet", describe(packet), &packet.payload()[..4]);
            }
        }
        tracer.channel = Channel::Arib(1);
        match (arrival.caption, &unit.payload) {
            (Some(caption), _) => {
                tracer.at.time = unit.at.time.max(caption.at.time);
                tracer.channel = Channel::Arib(caption.group.language().unwrap_or(1));
                self.caption(&caption, &mut tracer);
            }
            (None, Payload::Pes(bytes)) => {
                tracer.put("pes", Command::new("PES").with("hex", hex(bytes)), bytes)
            }
            (None, Payload::DataGroup(bytes)) => {
                let group = bytes.get(3..).unwrap_or_default();
                tracer.put("group", Command::new("GROUP").with("hex", hex(group)), group);
            }
            _ => {}
        }
    }

    fn finish(&mut self, _: &mut dyn FnMut(Trace)) {}
}

impl AribInspector {
    fn caption(&mut self, caption: &Caption, tracer: &mut Tracer<'_>) {
        let group = &caption.group;
        if let Body::Management(languages) = &group.body {
            self.managed = languages.first().map(|first| Format::of_display_format(first.format));
        }
        let format = caption.declared_format().or(self.managed).unwrap_or(Format::Hd);
        let mut options = Command::new(if caption.sdid.is_some() { "B37" } else { "STREAM" })
            .with("format", format)
            .with("management", "no")
            .with("superimpose", if caption.superimpose { "yes" } else { "no" });
        options = match caption.ccis {
            Some(ccis) => {
                let style = ccis.style().map_or(ccis.0[0].to_string(), |style| style.to_string());
                options.with("ccis", style).with("drcs", ccis.drcs())
            }
            None => options.with("ccis", "no"),
        };
        if self.options.as_ref() != Some(&options) {
            tracer.put("pes", self.options.insert(options).clone(), &[]);
        }
        let shift = caption.time.as_90khz() as i64 - tracer.at.time.as_90khz() as i64;
        if shift != 0 && format != Format::Analog {
            tracer.put("packet", Command::new("TIMING").with("ticks", shift), &[]);
        }
        let bytes = group.to_bytes();
        let Some(head) = head(group) else {
            return tracer.put("group", Command::new("GROUP").with("hex", hex(&bytes)), &bytes);
        };
        let units = DataUnit::write_all(&group.units, 3).len();
        tracer.put("group", head, &bytes[..bytes.len() - units - 2]);
        let mobile = group.language().is_some() && self.managed == Some(Format::Mobile);
        let mut reader = Reader::new(if mobile { Format::Mobile } else { format }.profile());
        for (index, unit) in group.units.iter().enumerate() {
            if !unit.is_text() {
                other_unit(unit, format, tracer);
                continue;
            }
            if index > 0 {
                tracer.put("unit", Command::new("UNIT"), &[]);
            }
            text_unit(&mut reader, &unit.data, tracer);
        }
    }
}

fn describe(packet: &Packet) -> Command {
    let header = packet.header;
    let command = Command::new("ANC").with("sdid", packet.format.map_or("undefined", Format::name));
    if let Some(rule) = packet.fault {
        return command.with("invalid", rule.id);
    }
    let corrected: Vec<_> = packet.corrected.iter().map(usize::to_string).collect();
    command
        .with("continuity", header.continuity)
        .with("kind", header.kind)
        .unless("format", header.format_name(), packet.format.map_or("", Format::name))
        .unless("language", header.language, 1)
        .flag("start", header.start)
        .flag("end", header.end)
        .flag("buffer", header.buffered)
        .flag("no-ecc", !header.ecc)
        .unless("corrected", corrected.join(",").as_str(), "")
}

/// `None` for management data that `MANAGEMENT` cannot spell.
fn head(group: &Group) -> Option<Command> {
    let command = match &group.body {
        Body::Statement(_) => Command::new("STATEMENT"),
        Body::Management(languages) => {
            let first = *languages.first().filter(|_| languages.len() <= 8)?;
            let alike = languages.iter().zip(1..).all(|(language, number)| {
                language.code.iter().all(u8::is_ascii_alphabetic)
                    && *language == Language { number, code: language.code, ..first }
            });
            let codes: Vec<_> =
                languages.iter().map(|own| String::from_utf8_lossy(&own.code)).collect();
            alike
                .then(|| Command::new("MANAGEMENT"))?
                .with("languages", codes.join(","))
                .with("display-format", first.format)
                .unless("dmf", first.dmf, 10)
                .unless("condition", first.condition, 0)
                .unless("tcs", first.tcs, 0)
                .unless("roll-up", first.roll_up, 0)
                .flag("units", !group.units.is_empty())
        }
    };
    let command = command.with("set", if group.set_b { "b" } else { "a" });
    Some(command.unless("version", group.version, 0).unless("tmd", group.time_mode, 0))
}

fn other_unit(unit: &DataUnit, format: Format, tracer: &mut Tracer<'_>) {
    let definitions =
        Some(unit).filter(|unit| unit.is_drcs() && format != Format::Analog).and_then(drcs::read);
    match definitions.filter(|all| drcs::write(all) == [unit.clone()]) {
        Some(definitions) => {
            for drcs::Definition { character, glyph } in definitions {
                let command = Command::new("DRCS")
                    .with("set", character.set.last & 15)
                    .with("code", format!("{:#x}", character.code))
                    .with("width", glyph.width)
                    .with("height", glyph.height)
                    .with("levels", glyph.levels)
                    .with("hex", hex(&drcs::pack(&glyph)).replace(' ', ""));
                tracer.put("unit", command, &[]);
            }
        }
        None => {
            let command = Command::new("UNIT").with("parameter", format!("{:#x}", unit.parameter));
            tracer.put("unit", command.with("hex", hex(&unit.data)), &[]);
        }
    }
}

fn text_unit(reader: &mut Reader, bytes: &[u8], tracer: &mut Tracer<'_>) {
    let (mut items, mut in_macro): (Vec<(Item, Vec<u8>)>, _) = (Vec::new(), false);
    let mut after_undefined = false;
    reader.read(bytes, &mut |token, bytes| {
        let skipped = in_macro;
        in_macro = match token {
            Token::Return => false,
            Token::Definition => bytes[1] == 0x41,
            _ => in_macro || token == Token::Call,
        };
        if skipped {
            return;
        }
        // Sent with other bytes, the next code could complete one that was cut short.
        let exact = std::mem::replace(&mut after_undefined, token == Token::Undefined);
        let item =
            item_of(token, bytes).filter(|_| !exact).unwrap_or_else(|| Item::Bytes(bytes.to_vec()));
        match (items.last_mut(), item) {
            (Some((Item::Text(run), sent)), Item::Text(text)) => {
                run.push_str(&text);
                sent.extend(bytes);
            }
            (_, item) => items.push((item, bytes.to_vec())),
        }
    });
    items.into_iter().for_each(|(item, bytes)| tracer.put("coding", item, &bytes));
}

fn item_of(token: Token, bytes: &[u8]) -> Option<Item> {
    let command = match token {
        Token::Control(control) if control.op == Op::Sp => return Some(Item::Text(" ".into())),
        Token::Control(control) => command_of(control)?,
        Token::Character(character @ Character { set, code }) => match character.to_char() {
            Some(text) => return Some(Item::Text(text.into())),
            None => {
                Command::new("CHAR").with("set", set_name(set)?).with("code", format!("{code:#x}"))
            }
        },
        Token::Designation(g, set) => Command::new(format!("G{g}")).word(set_name(set)?),
        Token::Definition if (0x21..=0x7E).contains(&bytes[2]) => Command::new("MACRO")
            .with("code", format!("{:#x}", bytes[2]))
            .flag("run", bytes[1] == 0x41)
            .with("hex", hex(&bytes[3..bytes.len() - 2])),
        _ => return None,
    };
    Some(command.into())
}
