//! The lines of a case, to PES packets or ancillary packets.

use ccproof_model::notation::{Arguments, Item};
use ccproof_model::{Channel, Frame, FrameRate, Payload, Script, Sent, Transmitter};

use super::draft::GroupDraft;
use super::faults::Fault;
use super::link::Link;
use super::options::Options;
use crate::b24::{Body, DataUnit, Group, Language, Pes, Profile, Writer};
use crate::b37::analog::{self, AnalogPage};
use crate::b37::exchange::{self, Exchange};
use crate::b37::{Draft, Fields, Format, Kind, Page, Timing};

/// The commands that ask for ancillary packets.
const PACKET_WORDS: [&str; 7] = ["B37", "DUMMY", "EXCHANGE", "ANALOG", "WORDS", "TIMING", "PACKET"];

/// The most PES packets, or ancillary packets, that wait to be sent.
const MAX_PES: usize = 256;
const MAX_PACKETS: usize = 1 << 15;
/// The most bytes that the items of one line stand for.
const MAX_LINE: usize = 1 << 20;

/// A transmitter of the notation in `docs/notation-arib.md`.
pub fn script(rate: FrameRate) -> Box<dyn Script> {
    Box::new(AribScript {
        rate,
        frame: 0,
        options: Options::default(),
        in_packets: false,
        management: [const { None }; 4],
        pes: Vec::new(),
        link: Link::new(Fields(rate)),
        line: Line::default(),
    })
}

#[derive(Debug, Default)]
struct Line {
    open: Option<GroupDraft>,
    timing: Option<Timing>,
    faults: Vec<Fault>,
    /// The format whose management data this line sent last, and whether text has yet to follow.
    managed: Option<(Format, bool)>,
}

struct AribScript {
    rate: FrameRate,
    /// The next to be transmitted.
    frame: u64,
    options: Options,
    in_packets: bool,
    /// The last `MANAGEMENT` of each format.
    management: [Option<Group>; 4],
    pes: Vec<Vec<u8>>,
    link: Link,
    line: Line,
}

impl Script for AribScript {
    fn send(&mut self, line: &[(Channel, Item)]) -> Result<Vec<Sent>, String> {
        let language =
            |channel: &Channel| if let Channel::Arib(number) = channel { *number } else { 1 };
        for (channel, item) in line {
            self.options.used = self.options.used.max(language(channel));
            self.in_packets |= matches!(item, Item::Command(command) if PACKET_WORDS.contains(&command.name.as_str()));
        }
        self.line = Line::default();
        self.link.start_at(self.frame);
        let mut total = 0;
        let sent = line.iter().map(|(channel, item)| {
            let bytes = self.item(language(channel), item)?;
            total += bytes.len();
            let sizes = [
                ("the line's bytes", total, MAX_LINE),
                ("the PES packets that wait", self.pes.len(), MAX_PES),
                ("the ancillary packets that wait", self.link.backlog(), MAX_PACKETS),
            ];
            match sizes.into_iter().find(|(_, size, limit)| size > limit) {
                Some((what, _, limit)) => Err(format!("{what} are over the limit of {limit}")),
                None => Ok(Sent { item: item.clone(), bytes }),
            }
        });
        let sent = sent.collect::<Result<_, String>>()?;
        self.close()?;
        if self.line.timing.is_some() || !self.line.faults.is_empty() {
            return Err(
                "PACKET and TIMING go before the text or the packet that they change".into()
            );
        }
        Ok(sent)
    }
}

impl Transmitter for AribScript {
    fn transmit(&mut self, frame: &mut Frame) {
        self.frame = frame.index + 1;
        frame.others.extend(self.pes.drain(..).map(|pes| Payload::Pes(pes.into())));
        self.link.transmit(frame);
    }

    fn is_idle(&self) -> bool {
        self.pes.is_empty() && self.link.is_idle()
    }
}

impl AribScript {
    fn item(&mut self, language: u8, item: &Item) -> Result<Vec<u8>, String> {
        if let Item::Command(command) = item {
            let mut arguments = command.reader();
            if let Some(bytes) = self.command(&command.name, language, &mut arguments)? {
                return if command.name == "ANC" {
                    Ok(bytes)
                } else {
                    arguments.finish().map(|()| bytes)
                };
            }
        }
        if self
            .line
            .open
            .as_ref()
            .is_some_and(|open| open.group.language().is_some_and(|own| own != language))
        {
            self.close()?;
        }
        let open = self.line.open.take().unwrap_or_else(|| self.draft(Body::Statement(language)));
        self.line.open.insert(open).add(item)
    }

    fn draft(&self, body: Body) -> GroupDraft {
        let last = &self.management[self.options.format as usize];
        let set_b = last.as_ref().map_or(self.options.set_b(), |last| last.set_b);
        GroupDraft::new(Group { set_b, ..Group::new(body, Vec::new()) }, self.options.format)
    }

    /// `None` for a command that belongs inside a data group.
    fn command(
        &mut self,
        name: &str,
        language: u8,
        arguments: &mut Arguments<'_>,
    ) -> Result<Option<Vec<u8>>, String> {
        match name {
            "ANC" => return Ok(Some(Vec::new())),
            "PACKET" | "TIMING" if self.line.open.as_ref().is_some_and(GroupDraft::is_empty) => {}
            "STREAM" | "STATEMENT" | "MANAGEMENT" | "GROUP" | "PES" => self.close()?,
            _ if PACKET_WORDS.contains(&name) => self.close()?,
            _ => return Ok(None),
        }
        let mut bytes = Vec::new();
        match name {
            "PACKET" => self.line.faults.push(Fault::read(arguments)?),
            "TIMING" => self.line.timing = Some(timing(arguments, self.rate)?),
            "STATEMENT" => {
                let draft = self.draft(Body::Statement(language));
                self.line.open.insert(draft).read(arguments)?;
            }
            "MANAGEMENT" => self.management(arguments)?,
            "GROUP" | "PES" => {
                bytes = arguments.hex("hex")?.ok_or(format!("{name} needs hex="))?;
                let pes = if name == "PES" { bytes.clone() } else { self.pes_of(&bytes) };
                let id = Pes::read(&pes)
                    .ok()
                    .and_then(|pes| pes.group.first())
                    .map_or(1, |id| id >> 2 & 31);
                self.page((id > 0).then_some(id.min(8)), pes)?;
            }
            "WORDS" => {
                let word =
                    |digits| u16::from_str_radix(digits, 16).ok().filter(|word| *word <= 0x3FF);
                let words = arguments
                    .text("hex")
                    .and_then(|all| all.split_whitespace().map(word).collect());
                let words = words.ok_or("WORDS needs ten-bit words, such as hex=\"25f 1df\"")?;
                self.link.send_words(self.options.format, words);
            }
            "DUMMY" => {
                let count = arguments.number("count", 1..=10_000)?.unwrap_or(1);
                self.packets(vec![Draft::blank(self.options.format, Kind::Dummy); count])?;
            }
            "EXCHANGE" => bytes = self.exchange(arguments)?,
            "ANALOG" => {
                bytes = analog_packet(arguments)?.to_bytes();
                let draft = analog::draft(&bytes, &mut self.link.lane(Format::Analog).ts_counter);
                self.packets(vec![draft])?;
            }
            _ => self.options.read(arguments)?,
        }
        self.in_packets |= self.options.format == Format::Analog;
        Ok(Some(bytes))
    }

    fn management(&mut self, arguments: &mut Arguments<'_>) -> Result<(), String> {
        self.options.read(arguments)?;
        let mut languages = self.options.languages();
        type Field = fn(&mut Language) -> &mut u8;
        let fields: [(&str, u8, Field); 5] = [
            ("dmf", 15, |language| &mut language.dmf),
            ("condition", 255, |language| &mut language.condition),
            ("display-format", 15, |language| &mut language.format),
            ("tcs", 3, |language| &mut language.tcs),
            ("roll-up", 3, |language| &mut language.roll_up),
        ];
        for (name, most, field) in fields {
            if let Some(value) = arguments.number(name, 0..=most)? {
                languages.iter_mut().for_each(|language| *field(language) = value);
            }
        }
        let draft = self.draft(Body::Management(languages));
        self.line.open.insert(draft).read(arguments)?;
        if arguments.flag("units") { Ok(()) } else { self.close() }
    }

    fn exchange(&mut self, arguments: &mut Arguments<'_>) -> Result<Vec<u8>, String> {
        let kind =
            arguments.word(|word| word.parse().ok().filter(|kind: &Kind| kind.is_exchange()));
        let kind = kind.ok_or("EXCHANGE needs label, programme, page1 or page2")?;
        let usual = match kind {
            Kind::Label => "DCAPTION",
            Kind::Page2 => "000001",
            _ => "000000",
        };
        let mut writer = Writer::new(Profile::Full);
        if !arguments
            .text("text")
            .unwrap_or_default()
            .chars()
            .all(|character| writer.text(character))
        {
            return Err("EXCHANGE text: a character is in no ARIB set".into());
        }
        let record = Exchange {
            kind,
            name: arguments.text("name").unwrap_or(usual).to_owned(),
            ccis: self.options.ccis().filter(|_| arguments.flag("ccis")),
            units: vec![DataUnit::text(writer.bytes)],
        };
        let bytes = arguments.hex("hex")?.unwrap_or_else(|| record.to_bytes());
        self.packets(exchange::drafts(self.options.format, kind, &bytes))?;
        Ok(bytes)
    }

    /// Sends the group that the line has been writing.
    fn close(&mut self) -> Result<(), String> {
        let Some(open) = self.line.open.take() else { return Ok(()) };
        let ((group, bytes), format) = (open.finish()?, self.options.format);
        let language = group.language();
        if format == Format::Analog {
            let page = AnalogPage::of_statement(group.units);
            let drafts = page.drafts(&mut self.link.lane(format).ts_counter);
            return language.map_or(Err("analog captions have no MANAGEMENT".into()), |_| {
                self.packets(drafts)
            });
        }
        if language.is_none() {
            self.management[format as usize] = Some(group);
            self.line.managed = Some((format, true));
            return self.page(None, self.pes_of(&bytes));
        }
        if self.options.management && self.line.managed.is_none_or(|managed| managed.0 != format) {
            let usual = Group::new(Body::Management(self.options.languages()), Vec::new());
            let management = self.management[format as usize]
                .clone()
                .unwrap_or(Group { set_b: group.set_b, ..usual });
            let own = std::mem::take(&mut self.line);
            self.page(None, self.pes_of(&management.to_bytes()))?;
            self.line = Line { managed: Some((format, true)), ..own };
        }
        if self.line.managed == Some((format, true)) && self.in_packets {
            self.line.managed = Some((format, false));
            self.link.pause(format);
        }
        self.page(language, self.pes_of(&bytes))
    }

    fn pes_of(&self, group: &[u8]) -> Vec<u8> {
        let pes = Pes { ccis: self.options.ccis(), superimpose: self.options.superimpose, group };
        pes.to_bytes(self.rate.time_of(self.frame).as_90khz())
    }

    fn page(&mut self, language: Option<u8>, pes: Vec<u8>) -> Result<(), String> {
        if !self.in_packets {
            self.pes.push(pes);
            return Ok(());
        }
        let (format, timing) =
            (self.options.format, self.line.timing.take().unwrap_or(Timing::pts(0)));
        let page = Page { format, language, timing, pid: self.options.pid, pes: &pes };
        let drafts = page.drafts(&mut self.link.lane(format).ts_counter);
        self.packets(drafts)
    }

    fn packets(&mut self, drafts: Vec<Draft>) -> Result<(), String> {
        self.link.send(drafts, &std::mem::take(&mut self.line.faults), &self.options)
    }
}

fn timing(arguments: &mut Arguments<'_>, rate: FrameRate) -> Result<Timing, String> {
    const MOST: i64 = (1 << 33) - 1;
    if let Some(bytes) = arguments.hex("hex")? {
        return bytes.try_into().map(Timing).map_err(|_| "TIMING hex needs 8 bytes".into());
    }
    if let Some(ticks) = arguments.number("ticks", -MOST..=MOST)? {
        return Ok(Timing::pts(ticks));
    }
    match arguments.number("frames", -1_000_000..=1_000_000i64)? {
        Some(frames) if arguments.flag("time") => Ok(Timing::time(frames, rate)),
        Some(frames) => Ok(Timing::pts((frames * rate.period().ticks() as i64).div_euclid(300))),
        None if arguments.flag("none") => Ok(Timing::NONE),
        None => Err("TIMING needs frames=, ticks=, hex= or none".into()),
    }
}

fn analog_packet(arguments: &mut Arguments<'_>) -> Result<analog::Packet, String> {
    let mut data = arguments.hex("hex")?.unwrap_or_default();
    data.resize(data.len().max(analog::BLOCK_BYTES), 0);
    Ok(analog::Packet {
        service: arguments.number("service", 0..=255)?.unwrap_or(analog::SERVICES[0]),
        control: arguments.number("control", 0..=63)?.unwrap_or(0),
        block: data.try_into().map_err(|_| "ANALOG hex holds 22 bytes at most")?,
    })
}
