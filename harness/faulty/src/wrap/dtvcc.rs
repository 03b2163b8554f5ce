//! Rewrites DTVCC data at any layer: `cc_data`, packets, blocks or the judged service's codes.
//!
//! Each stage reads as CEA-708-B says, so a decoder that changes one of them differs in that alone.

use std::collections::VecDeque;

use ccproof_model::{CcType, Channel, Payload, Place, Time, Transcript, Triplet, Unit};

use crate::job::Job;

pub const BS: u8 = 0x08;
pub const FF: u8 = 0x0C;
pub const CR: u8 = 0x0D;
pub const HCR: u8 = 0x0E;
pub const EXT1: u8 = 0x10;
pub const P16: u8 = 0x18;
pub const CW0: u8 = 0x80;
pub const CW7: u8 = 0x87;
pub const CLW: u8 = 0x88;
pub const DSW: u8 = 0x89;
pub const HDW: u8 = 0x8A;
pub const TGW: u8 = 0x8B;
pub const DLW: u8 = 0x8C;
pub const DLY: u8 = 0x8D;
pub const DLC: u8 = 0x8E;
pub const RST: u8 = 0x8F;
pub const SPA: u8 = 0x90;
pub const SPC: u8 = 0x91;
pub const SPL: u8 = 0x92;
pub const SWA: u8 = 0x97;
pub const DF0: u8 = 0x98;
pub const DF7: u8 = 0x9F;

/// A job whose DTVCC data has been read as far as items of type `T`, each with its time.
pub struct Stage<T> {
    job: Job,
    pub items: Vec<(Time, T)>,
}

impl<T> Stage<T> {
    pub fn map<U, I: IntoIterator<Item = U>>(self, mut edit: impl FnMut(T) -> I) -> Stage<U> {
        let edited = self
            .items
            .into_iter()
            .flat_map(|(time, item)| edit(item).into_iter().map(move |item| (time, item)));
        Stage { items: edited.collect(), job: self.job }
    }

    pub fn edit(mut self, mut edit: impl FnMut(&mut T)) -> Self {
        self.items.iter_mut().for_each(|(_, item)| edit(item));
        self
    }

    pub fn keep(mut self, mut keeps: impl FnMut(&T) -> bool) -> Self {
        self.items.retain(|(_, item)| keeps(item));
        self
    }

    /// 0 for the service directory.
    pub fn service(&self) -> u8 {
        if let Channel::Service(number) = self.job.channel { number } else { 0 }
    }
}

/// What ended a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Size,
    Padding,
    NextStart,
}

pub struct Packet {
    /// When its header came.
    pub started: Time,
    /// How far its sequence number is past the last packet's, from 0 to 3.
    pub step: u8,
    pub header: u8,
    pub data: Vec<u8>,
    pub end: End,
}

#[derive(Default)]
pub struct Block {
    /// A packet was lost before this block, which then holds nothing.
    pub gap: bool,
    /// How many blocks come before it in its packet.
    pub index: usize,
    pub service: u8,
    pub extended: bool,
    pub size: usize,
    pub data: Vec<u8>,
}

impl Job {
    pub fn triplets(mut self, edit: impl Fn(Triplet) -> Triplet) -> Self {
        for unit in &mut self.units {
            if let Payload::CcData(triplets) = &mut unit.payload {
                triplets.to_mut().iter_mut().for_each(|triplet| *triplet = edit(*triplet));
            }
        }
        self
    }

    pub fn packets(self) -> Stage<Packet> {
        self.packets_ended_by(&[End::Size, End::Padding])
    }

    /// The next start always ends a packet.
    pub fn packets_ended_by(self, ends: &[End]) -> Stage<Packet> {
        let (mut items, mut open, mut last) = (Vec::new(), None::<Packet>, None::<u8>);
        for unit in &self.units {
            let time = unit.at.time;
            let mut close = |open: &mut Option<Packet>, end| {
                items.extend(open.take().map(|packet| (time, Packet { end, ..packet })));
            };
            for triplet in unit.triplets().iter().filter(|triplet| triplet.field().is_none()) {
                let [header, second] = triplet.data();
                if !triplet.valid() {
                    if ends.contains(&End::Padding) {
                        close(&mut open, End::Padding);
                    }
                } else if triplet.cc_type() == CcType::PacketStart {
                    let number = header >> 6;
                    let step = last.replace(number).map_or(1, |last| (4 + number - last) & 3);
                    // A gap discards the unfinished packet (section 5), but not the news of its own.
                    open.iter_mut().filter(|_| step != 1).for_each(|packet| packet.data.clear());
                    close(&mut open, End::NextStart);
                    let data = vec![second];
                    open = Some(Packet { started: time, step, header, data, end: End::Size });
                } else if let Some(packet) = &mut open {
                    packet.data.extend(triplet.data());
                }
                let is_whole = |it: &Packet| it.data.len() + 1 == it.size();
                if ends.contains(&End::Size) && open.as_ref().is_some_and(is_whole) {
                    close(&mut open, End::Size);
                }
            }
        }
        items.extend(self.units.last().map(|unit| unit.at.time).zip(open));
        Stage { job: self, items }
    }

    pub fn blocks(self) -> Stage<Block> {
        self.packets().blocks()
    }

    pub fn codes(self) -> Stage<Vec<u8>> {
        self.blocks().codes()
    }
}

impl Packet {
    /// As declared, with the header.
    pub fn size(&self) -> usize {
        2 * (usize::from(self.header.wrapping_sub(1) & 0x3F) + 1)
    }

    fn blocks(&self) -> Vec<Block> {
        let (mut blocks, mut rest) = (Vec::new(), &self.data[..]);
        while let [header @ 0x20..=0xFF, tail @ ..] = rest {
            let size = usize::from(header & 0x1F);
            let (service, extended, tail) = match (header >> 5, tail) {
                (7, [number, tail @ ..]) if size > 0 => (number & 0x3F, true, tail),
                (7, _) => (0, false, tail),
                (service, _) => (service, false, tail),
            };
            let (data, index) = (tail[..size.min(tail.len())].to_vec(), blocks.len());
            rest = &tail[data.len()..];
            blocks.push(Block { gap: false, index, service, extended, size, data });
        }
        blocks
    }
}

impl Stage<Packet> {
    pub fn blocks(self) -> Stage<Block> {
        let mut items = Vec::new();
        for (time, packet) in self.items {
            if packet.step != 1 {
                items.push((packet.started, Block { gap: true, ..Block::default() }));
            }
            items.extend(packet.blocks().into_iter().map(|block| (time, block)));
        }
        Stage { job: self.job, items }
    }

    pub fn decode(self) -> Transcript {
        self.blocks().decode()
    }
}

/// The length of the code that `bytes` start, as far as they tell (section 7).
pub fn length(bytes: &[u8]) -> usize {
    usize::from(match *bytes {
        [EXT1, code @ 0x00..=0x1F, ..] => 2 + code / 8,
        [EXT1, code @ 0x80..=0x8F, ..] => 6 + (code >> 3 & 1),
        [EXT1, 0x90..=0x9F, header, ..] => 3 + (header & 0x3F),
        [EXT1, 0x90..=0x9F] | [0x18..=0x1F | SPA | SPL, ..] => 3,
        [0x10..=0x17 | CLW..=DLY, ..] => 2,
        [SPC, ..] => 4,
        [SWA, ..] => 5,
        [DF0..=DF7, ..] => 7,
        _ => 1,
    })
}

impl Stage<Block> {
    /// The judged service's blocks, and the gaps.
    pub fn own(self) -> Self {
        let own = self.service();
        self.keep(|it| it.gap || it.service == own && (own >= 7 || !it.extended))
    }

    /// A gap becomes a Reset (8.9.5).
    pub fn codes(self) -> Stage<Vec<u8>> {
        self.codes_of(length)
    }

    /// A code that `measure` makes too short is reserved, or cannot be read, and is dropped.
    pub fn codes_of(self, measure: impl Fn(&[u8]) -> usize) -> Stage<Vec<u8>> {
        let mut code = Vec::new();
        self.own().map(|block| {
            let mut codes = if block.gap { vec![vec![RST]] } else { Vec::new() };
            for &byte in &block.data {
                code.push(byte);
                if code.len() >= measure(&code) {
                    codes.extend(
                        Some(std::mem::take(&mut code)).filter(|it| it.len() == length(it)),
                    );
                }
            }
            if block.gap || block.data.len() < block.size {
                code.clear();
            }
            codes
        })
    }

    pub fn decode(self) -> Transcript {
        self.codes().decode()
    }
}

#[derive(Default)]
struct Buffer {
    waiting: VecDeque<Vec<u8>>,
    expiry: Option<Time>,
    interpreted: Vec<(Time, Vec<u8>)>,
}

impl Buffer {
    fn run_to(&mut self, time: Time) {
        while let Some(expiry) = self.expiry.filter(|expiry| *expiry <= time) {
            self.resume(expiry);
        }
    }

    fn resume(&mut self, now: Time) {
        self.expiry = None;
        while self.expiry.is_none()
            && let Some(mut code) = self.waiting.pop_front()
        {
            if let [DLY, tenths @ 1..=255] = &mut code[..] {
                let tenths = u64::from(std::mem::take(tenths));
                self.expiry = Some(now + Time::from_millis(100 * tenths));
            }
            self.interpreted.push((now, code));
        }
    }
}

impl Stage<Vec<u8>> {
    pub fn ignoring(self, ignored: impl Fn(&[u8]) -> bool) -> Transcript {
        self.keep(|code| !ignored(code)).decode()
    }

    /// Takes one command for another with the same parameters.
    pub fn mistaking(self, from: u8, to: u8) -> Transcript {
        self.edit(|code| code[0] = if code[0] == from { to } else { code[0] }).decode()
    }

    /// Runs an input buffer of `capacity` bytes (8.9), and gives each code at the time when it is
    /// interpreted. What a later stage adds then fills no buffer.
    pub fn buffered(mut self, capacity: usize) -> Self {
        let mut buffer = Buffer::default();
        for (time, code) in self.items {
            buffer.run_to(time);
            match code[0] {
                RST | DLC => {
                    buffer.waiting.retain(|_| code[0] == DLC);
                    buffer.resume(time);
                    buffer.interpreted.push((time, code));
                }
                _ => {
                    buffer.waiting.push_back(code);
                    let held: usize = buffer.waiting.iter().map(Vec::len).sum();
                    if buffer.expiry.is_none() || held >= capacity {
                        buffer.resume(time);
                    }
                }
            }
        }
        buffer.run_to(Time::MAX);
        self.items = buffer.interpreted;
        self
    }

    /// A faultless stream of these codes. The frames stay, empty, so that time passes as it did.
    pub fn pack(self) -> Job {
        let (service, mut job) = (self.service(), self.job);
        let Some(rate) = job.units.first().map(|unit| unit.rate).filter(|_| service > 0) else {
            return job;
        };
        job.units.iter_mut().for_each(|unit| unit.payload = Payload::CcData((&[]).into()));
        let pieces = self.items.iter().flat_map(|(time, it)| it.chunks(31).map(|it| (*time, it)));
        for (sequence, (time, bytes)) in (0..4).cycle().zip(pieces) {
            let mut packet = vec![0, service.min(7) << 5 | bytes.len() as u8];
            packet.extend(Some(service).filter(|service| *service >= 7));
            packet.extend(bytes);
            packet.resize(packet.len().next_multiple_of(2), 0);
            packet[0] = sequence << 6 | (packet.len() / 2) as u8;
            let types =
                [CcType::PacketStart].into_iter().chain(std::iter::repeat(CcType::PacketData));
            let pairs = types.zip(packet.as_chunks().0);
            let payload =
                Payload::CcData(pairs.map(|(kind, it)| Triplet::new(true, kind, *it)).collect());
            job.units.push(Unit { at: Place { time, offset: 0 }, rate, payload });
        }
        job.units.sort_by_key(|unit| unit.at.time);
        job
    }

    pub fn decode(self) -> Transcript {
        self.pack().decode()
    }
}
