//! Looks at the start of a transport stream to choose what to read. The packets seen are then read
//! again, so that nothing before the first PMT is lost.

use std::collections::{BTreeMap, BTreeSet};

use ccproof_model::Error;
use memchr::memmem;

use super::packet::{self, Packet};
use super::section::Sections;
use super::tables::{self, Kind, PAT, PAT_PID, PMT, Program};
use crate::Format;
use crate::mpeg::pes::{self, Header};
use crate::mpeg::video::{A53, Codec};

/// Packets held while the tables are awaited: 6 MB, over two seconds of an ATSC broadcast.
pub const MAX_SURVEY_PACKETS: usize = 1 << 15;
/// Programs of one PAT that are considered.
pub const MAX_PROGRAMS: usize = 256;

#[derive(Default)]
pub struct Survey {
    sections: BTreeMap<u16, Sections>,
    /// Each program's number and the PID of its PMT, in the PAT's order.
    listed: Vec<(u16, u16)>,
    programs: BTreeMap<u16, Program>,
    /// What each PID's own bytes say that it is.
    sniffed: BTreeMap<u16, Kind>,
    captioned: BTreeSet<u16>,
}

pub struct Choice {
    /// `None` if there are no tables.
    pub pmt_pid: Option<u16>,
    pub program: Program,
    pub others: Vec<u16>,
}

impl Survey {
    pub fn packet(&mut self, packet: Packet<'_>) {
        let pid = packet.pid();
        let Some(payload) = packet.payload().filter(|_| !packet.scrambled()) else { return };
        if pid != PAT_PID && self.listed.iter().all(|(_, pmt_pid)| *pmt_pid != pid) {
            return self.sniff(pid, payload);
        }
        let sections = self.sections.entry(pid).or_default().push(packet.starts_unit(), payload);
        for section in sections.into_iter().flatten() {
            if section.table_id == PAT && pid == PAT_PID {
                for entry in tables::programs(&section) {
                    if self.listed.len() < MAX_PROGRAMS && !self.listed.contains(&entry) {
                        self.listed.push(entry);
                    }
                }
            } else if section.table_id == PMT && self.listed.contains(&(section.extension, pid)) {
                self.programs.entry(section.extension).or_insert_with(|| Program::parse(&section));
            }
        }
    }

    fn sniff(&mut self, pid: u16, payload: &[u8]) {
        let holds = |mark: &[u8]| memmem::find(payload, mark).is_some();
        if !self.captioned.contains(&pid) && (holds(A53) || holds(b"\0\0\x01\xB2\x03")) {
            self.captioned.insert(pid);
        }
        if self.sniffed.contains_key(&pid) {
            return;
        }
        // ST 2038 equipment packs PES packets end to end, so they start anywhere.
        let kind = memmem::find_iter(payload, &pes::PREFIX).find_map(|start| {
            let packet = &payload[start..];
            match (packet.get(3)?, &packet[Header::parse(packet)?.len..]) {
                (0xE0..=0xEF, video) if start == 0 => Codec::sniff(video).map(Kind::Video),
                (&pes::PRIVATE_1, [0x80, 0xFF, 0xF0..=0xFF, ..]) => Some(Kind::Arib),
                (&pes::PRIVATE_1, [0..=3, _, _, _, _, _, _, _, ..]) => Some(Kind::Ancillary),
                _ => None,
            }
        });
        self.sniffed.extend(kind.map(|kind| (pid, kind)));
    }

    /// One program, and its PMT is here. With several, only more packets can show which of them
    /// has captions.
    pub fn is_complete(&self) -> bool {
        self.listed.len() == 1 && self.programs.len() == 1
    }

    /// The program with this number or this PID; or else the first that shows captions.
    pub fn choose(&self, number: Option<u16>, pid: Option<u16>) -> Result<Choice, Error> {
        let described = || {
            let listed = self.listed.iter();
            listed.filter_map(|(number, pmt_pid)| Some((*pmt_pid, self.programs.get(number)?)))
        };
        let any = |program: &Program, test: &dyn Fn(u16, Kind) -> bool| {
            program.streams.iter().any(|&(pid, kind)| test(pid, kind))
        };
        let first = |test: &dyn Fn(u16, Kind) -> bool| described().find(|(_, it)| any(it, test));
        let has_data = |pid| matches!(self.sniffed.get(&pid), Some(Kind::Arib | Kind::Ancillary));
        let chosen = match (number, pid) {
            (Some(number), _) => {
                let found = described().find(|(_, program)| program.number == number);
                Some(found.ok_or_else(|| self.missing(number))?)
            }
            (None, Some(wanted)) => first(&|pid, _| pid == wanted),
            (None, None) => first(&|pid, kind| {
                kind != Kind::Other && (self.captioned.contains(&pid) || has_data(pid))
            })
            .or_else(|| first(&|pid, _| self.sniffed.contains_key(&pid)))
            .or_else(|| described().next()),
        };
        let Some((pmt_pid, program)) = chosen else {
            let mut streams: Vec<_> =
                self.sniffed.iter().map(|(&pid, &kind)| (pid, kind)).collect();
            streams.sort_by_key(|(pid, _)| !self.captioned.contains(pid));
            let program = Program { streams, ..Program::default() };
            return Ok(Choice { pmt_pid: None, program, others: Vec::new() });
        };
        let others = described().map(|(_, other)| other.number);
        let others = others.filter(|other| *other != program.number).collect();
        Ok(Choice { pmt_pid: Some(pmt_pid), program: program.clone(), others })
    }

    fn missing(&self, number: u16) -> Error {
        let numbers: Vec<_> = self.programs.keys().map(u16::to_string).collect();
        let present = if numbers.is_empty() { "none".to_owned() } else { numbers.join(", ") };
        Error::Unsupported(format!("there is no program {number}; the file has: {present}"))
    }
}

/// Which of the four transport stream formats `head` starts, if any.
pub fn detect(head: &[u8]) -> Option<Format> {
    let short = head.len() < 5 * 208 && head.len().is_multiple_of(packet::LEN);
    let (start, stride) = packet::lock(head, short).filter(|(start, _)| !short || *start == 0)?;
    let packets = || head[start..].chunks(stride).filter_map(<[u8]>::first_chunk).map(Packet);
    // Text and waveforms can repeat a G at the right distance, but hardly for long, and do not
    // count packets.
    let synced = || packets().filter(|packet| packet.0[0] == packet::SYNC);
    let steps = |(one, next): (Packet<'_>, Packet<'_>)| {
        one.counter().is_some_and(|count| next.counter() == Some((count + 1) % 16))
    };
    let mut survey = Survey::default();
    synced().for_each(|packet| survey.packet(packet));
    let counts = synced().zip(synced().skip(1)).filter(|pair| steps(*pair)).count() >= 4;
    if survey.listed.is_empty() && survey.sniffed.is_empty() && !(counts && start < stride) {
        return None;
    }
    let streams = survey.choose(None, None).ok()?.program.streams;
    let has = |kind| streams.iter().any(|stream| stream.1 == kind);
    let formats = [
        (Kind::Arib, Format::TsArib),
        (Kind::Video(Codec::Mpeg2), Format::Ts),
        (Kind::Video(Codec::H264), Format::TsH264),
        (Kind::Ancillary, Format::St2038),
    ];
    Some(formats.into_iter().find(|(kind, _)| has(*kind)).map_or(Format::Ts, |found| found.1))
}
