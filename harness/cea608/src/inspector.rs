//! Pairs back to the notation of cases.

use std::collections::VecDeque;

use ccproof_model::notation::{Command, Item, hex};
use ccproof_model::{Channel, Field, Inspector, Place, Trace, Triplet, Unit};

use crate::charset::basic_text;
use crate::code::{Address, Code, has_odd_parity};
use crate::line::{Line, NULL_PAIR, Received};
use crate::signal::Pace;
use crate::xds::{Class, END, checksum};

/// The most pairs in one item, which bounds how long other items wait behind it.
const MAX_RUN: usize = 300;

/// Spells out both fields, in the order in which their items start.
pub fn inspector() -> Box<dyn Inspector> {
    let reader = |field| Reader { line: Line::new(field, false), pace: Pace::default(), nulls: 0 };
    Box::new(Speller { readers: [Field::One, Field::Two].map(reader), runs: VecDeque::new() })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Text,
    Code(Code),
    /// From a Start or Continue code.
    Xds(Class),
    Bytes,
    Raw,
    Null,
    Loss,
}

/// Neighbouring pairs of one field that make one item.
struct Run {
    at: Place,
    field: Field,
    channel: Channel,
    kind: Kind,
    /// With parity bits.
    pairs: Vec<[u8; 2]>,
    open: bool,
}

fn data(pair: [u8; 2]) -> [u8; 2] {
    pair.map(|byte| byte & 0x7F)
}

impl Run {
    fn accepts(&self, kind: Kind, pair: [u8; 2], received: Received) -> bool {
        let (first, last) = (data(self.pairs[0]), data(self.pairs[self.pairs.len() - 1]));
        match (self.kind, kind) {
            _ if self.pairs.len() == MAX_RUN => false,
            (Kind::Text, Kind::Text) => last[1] != 0 && data(pair)[0] != 0,
            (Kind::Code(_), _) => received == Received::Repeat && self.pairs == [pair],
            (Kind::Xds(_), _) if last[0] == END => false,
            // Nulls hold places in a composite packet.
            (Kind::Xds(_), Kind::Null) => matches!(first[1], 0x0C | 0x0D),
            (Kind::Xds(_), Kind::Bytes) => matches!(received, Received::Xds { .. }),
            (Kind::Loss, Kind::Loss) => true,
            _ => false,
        }
    }

    fn trace(self) -> Trace {
        let raw = self.pairs.concat();
        let bytes: Vec<u8> = raw.iter().map(|byte| byte & 0x7F).collect();
        let (layer, item) = match self.kind {
            Kind::Text => ("characters", Item::Text(basic_text(&bytes))),
            Kind::Code(code) => ("code", code.command().flag("once", self.pairs.len() == 1).into()),
            Kind::Xds(class) => ("xds", xds_command(class, &bytes).into()),
            Kind::Bytes => ("pair", Item::Bytes(bytes)),
            Kind::Raw => ("pair", Command::new("RAW").with("hex", hex(&raw)).into()),
            Kind::Null => ("pair", Command::new("NULL").word(self.pairs.len()).into()),
            Kind::Loss => ("signal", Command::new("LOSS").word(self.pairs.len()).into()),
        };
        let bytes = if self.kind == Kind::Loss { Vec::new() } else { raw };
        Trace { at: self.at, layer, channel: Some(self.channel), item, bytes }
    }
}

fn xds_command(class: Class, bytes: &[u8]) -> Command {
    let (continued, kind) = (bytes[0] == class.resume(), bytes[1]);
    let (characters, end) = match bytes[2..].split_last_chunk() {
        Some((characters, &[END, sent])) => (characters, Some(sent)),
        _ => (&bytes[2..], None),
    };
    let unpadded = characters.strip_suffix(&[0]).unwrap_or(characters);
    let is_text = matches!(
        (class, kind),
        (Class::Current | Class::Future, 0x03 | 0x10..=0x17)
            | (Class::Channel | Class::PublicService, 0x01 | 0x02)
    );
    let command = Command::new("XDS").with("class", class).with("type", format!("0x{kind:02x}"));
    let command = match characters {
        [] => command,
        _ if is_text && unpadded.iter().all(|byte| *byte >= 0x20) => {
            command.with("text", basic_text(unpadded))
        }
        _ => command.with("hex", hex(characters)),
    };
    let command = command.flag("continue", continued).flag("open", end.is_none());
    match end.filter(|sent| continued || *sent != checksum(class, kind, characters)) {
        Some(sent) => command.with("checksum", format!("0x{sent:02x}")),
        None => command,
    }
}

struct Reader {
    line: Line,
    pace: Pace,
    /// Null pairs just passed over in this unit. They are spelt out only if data follows in the
    /// same frame, which would otherwise take their place.
    nulls: usize,
}

impl Reader {
    fn classify(&self, field: Field, triplet: Triplet, received: Received) -> (Channel, Kind) {
        let channel = received.channel().unwrap_or(self.line.channel());
        let bytes = data(triplet.data());
        let address = Address { field, second_channel: bytes[0] & 8 != 0 };
        let kind = match received {
            _ if !triplet.valid() => Kind::Loss,
            _ if triplet.data() == NULL_PAIR => Kind::Null,
            _ if !triplet.data().into_iter().all(has_odd_parity) => Kind::Raw,
            Received::Code { code, .. } if code.bytes(address) == bytes => Kind::Code(code),
            Received::Xds { .. } => Class::of(bytes[0]).map_or(Kind::Bytes, Kind::Xds),
            _ if bytes.iter().all(|byte| !(0x01..0x20).contains(byte)) => Kind::Text,
            _ => Kind::Bytes,
        };
        (channel, kind)
    }
}

struct Speller {
    readers: [Reader; 2],
    /// In order of their starts. Each field has at most one that is open.
    runs: VecDeque<Run>,
}

impl Speller {
    fn pair(&mut self, unit: &Unit<'_>, field: Field, triplet: Triplet) {
        let (at, pair) = (unit.at, triplet.data());
        let reader = &mut self.readers[field as usize];
        let received = reader.line.receive(at, unit.rate, triplet, &mut ());
        if !triplet.valid() && reader.pace.is_between_pairs(at.time) {
            return;
        }
        reader.pace.count(at.time, unit.rate);
        let (channel, kind) = reader.classify(field, triplet, received);
        if let Some(run) = self.runs.iter_mut().rev().find(|run| run.open && run.field == field) {
            run.open = run.accepts(kind, pair, received);
            if run.open {
                return run.pairs.push(pair);
            }
        }
        if kind == Kind::Null {
            reader.nulls += 1;
            return;
        }
        let run = |kind, pairs, open| Run { at, field, channel, kind, pairs, open };
        if reader.nulls > 0 {
            self.runs.push_back(run(
                Kind::Null,
                vec![NULL_PAIR; std::mem::take(&mut reader.nulls)],
                false,
            ));
        }
        self.runs.push_back(run(kind, vec![pair], true));
    }
}

impl Inspector for Speller {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn FnMut(Trace)) {
        for (field, reader) in [Field::One, Field::Two].into_iter().zip(&mut self.readers) {
            reader.line.catch_up(unit.at.time);
            reader.nulls = 0;
            if !reader.pace.adjoins(unit.at.time) {
                self.runs
                    .iter_mut()
                    .filter(|run| run.field == field)
                    .for_each(|run| run.open = false);
            }
        }
        for &triplet in unit.triplets() {
            if let Some(field) = triplet.field() {
                self.pair(unit, field, triplet);
            }
        }
        // In a file whose time stands still, an open run must not hold the other field back for ever.
        let overfull = |runs: &VecDeque<Run>| runs.len() > 2 * MAX_RUN;
        while self.runs.front().is_some_and(|run| !run.open) || overfull(&self.runs) {
            self.runs.pop_front().into_iter().for_each(|run| out(run.trace()));
        }
    }

    fn finish(&mut self, out: &mut dyn FnMut(Trace)) {
        self.runs.drain(..).for_each(|run| out(run.trace()));
    }
}
