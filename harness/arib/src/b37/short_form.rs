//! Short form data (2.2.3): display timing, one TS packet and the group CRCs.

use std::ops::Range;

use ccproof_model::{FrameRate, Time, TimeCode};

use super::{DATA_WORDS, Draft, Format, Kind};
use crate::b24::{CRC, DataUnit, Group, Pes, read_pts, write_pts};

const LEN: usize = 0;
const LABEL_01: usize = 1;
const TIMING: Range<usize> = 2..10;
const LABEL_3A: usize = 10;
const DATA_LENGTH: usize = 11;
const TS_PACKET: Range<usize> = 12..200;
const CRCS: Range<usize> = 200..204;
const TS_PAYLOAD: usize = 184;
const SYNC: u8 = 0x47;

/// The display timing words (2.2.3.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing(pub [u8; 8]);

impl Timing {
    pub const NONE: Self = Self([0xFF; 8]);

    fn relative(data_type: u8, minus: bool, [a, b, c, d, e]: [u8; 5]) -> Self {
        Self([data_type, 2, 1 + u8::from(minus), a, b, c, d, e])
    }

    /// A correction in ticks of 90 kHz.
    pub fn pts(ticks: i64) -> Self {
        Self::relative(0, ticks < 0, write_pts(ticks.unsigned_abs()))
    }

    /// A correction in frames, sent as a time.
    pub fn time(frames: i64, rate: FrameRate) -> Self {
        let code = TimeCode::from_frame(frames.unsigned_abs(), rate, false);
        let parts = [(code.hours % 100) as u8, code.minutes, code.seconds, code.frames];
        let [hours, minutes, seconds, rest] = parts.map(|part| (part / 10) << 4 | (part % 10));
        Self::relative(1, frames < 0, [hours, minutes, seconds, rest, 0xFF])
    }

    pub fn is_time(self) -> bool {
        self != Self::NONE && self.0[0] & 3 == 1
    }

    /// The correction in ticks of 90 kHz; `None` if a field is undefined.
    pub fn correction(self, rate: FrameRate) -> Option<i64> {
        let [data_type, timing_type, direction, value @ ..] = self.0;
        if self == Self::NONE || value == [0; 5] {
            return Some(0);
        }
        let ticks = match (data_type & 3, timing_type & 3) {
            (0, 2) => read_pts(value),
            (1, 2) => {
                let bcd = |byte: u8| {
                    (byte < 0xA0 && byte & 15 < 10).then(|| (byte >> 4) * 10 + (byte & 15))
                };
                let (hours, minutes) = (bcd(value[0])?.into(), bcd(value[1])?);
                let (seconds, frames) = (bcd(value[2])?, bcd(value[3])?);
                let code = TimeCode { hours, minutes, seconds, frames, drop_frame: false };
                rate.time_of(code.frame(rate)).as_90khz()
            }
            _ => return None,
        };
        match direction & 3 {
            1 => Some(ticks as i64),
            2 => Some(-(ticks as i64)),
            _ => None,
        }
    }

    /// When a page is shown whose leading packet is embedded at `embedded`.
    pub fn display_time(self, embedded: Time, rate: FrameRate) -> Time {
        let ticks = self.correction(rate).unwrap_or(0);
        let shift = Time::from_90khz(ticks.unsigned_abs());
        if ticks < 0 { embedded - shift } else { embedded + shift }
    }
}

/// A view of the closed caption data words.
#[derive(Clone, Copy)]
pub struct ShortForm<'a>(pub &'a [u8; DATA_WORDS]);

impl<'a> ShortForm<'a> {
    /// Lays out a TS packet of at most 184 bytes of payload.
    pub fn write(
        ts_header: [u8; 4],
        payload: &[u8],
        timing: Timing,
        crcs: Option<[u8; 4]>,
    ) -> [u8; DATA_WORDS] {
        let mut data = [0; DATA_WORDS];
        data[..CRCS.end].fill(0xFF);
        (data[LEN], data[LABEL_01], data[LABEL_3A]) = (203, 0x01, 0x3A);
        data[TIMING].copy_from_slice(&timing.0);
        data[DATA_LENGTH] = if crcs.is_some() { 192 } else { 188 };
        data[CRCS].copy_from_slice(&crcs.unwrap_or([0xFF; 4]));
        let packet = &mut data[TS_PACKET];
        packet[..4].copy_from_slice(&ts_header);
        if let Some(length) = (TS_PAYLOAD - 1).checked_sub(payload.len()) {
            packet[3] |= 0x20;
            packet[4..6].copy_from_slice(&[length as u8, 0]);
        }
        packet[4 + TS_PAYLOAD - payload.len()..].copy_from_slice(payload);
        data
    }

    pub fn ts_header(pid: u16, start: bool, counter: u8) -> [u8; 4] {
        let [high, low] = pid.to_be_bytes();
        [SYNC, u8::from(start) << 6 | high, low, 0x10 | counter & 15]
    }

    /// What is wrong with the words around the TS packet.
    pub fn fault(self) -> Option<String> {
        // Mobile captions fill the CRCs with FFh, and B37 does not say whether they then count.
        let length = self.0[DATA_LENGTH];
        let counts_crcs = length == 192 || length == 188 && self.crcs() == [None; 2];
        let fields = [
            ("LEN", LEN, matches!(self.0[LEN], 203..=244)),
            ("label 01", LABEL_01, self.0[LABEL_01] == 0x01),
            ("label 3A", LABEL_3A, self.0[LABEL_3A] == 0x3A),
            ("the data length", DATA_LENGTH, counts_crcs),
        ];
        let (name, index, _) = fields.into_iter().find(|field| !field.2)?;
        Some(format!("{name} is {:02x}", self.0[index]))
    }

    /// What is wrong with the TS packet, given the header's flags.
    pub fn ts_fault(self, start: bool, end: bool) -> Option<&'static str> {
        let packet = self.ts_packet();
        let faults = [
            (packet[0] != SYNC, "the sync byte is not 47"),
            (packet[1] & 0x80 != 0, "the error indicator is set"),
            ((packet[1] & 0x40 != 0) != start, "the start indicator disagrees with the start flag"),
            (packet[3] & 0x20 != 0 && !end, "an adaptation field comes before the final packet"),
            (self.payload().is_empty(), "there is no payload"),
        ];
        faults.into_iter().find_map(|(found, fault)| found.then_some(fault))
    }

    pub fn timing(self) -> Timing {
        Timing(std::array::from_fn(|index| self.0[TIMING.start + index]))
    }

    pub fn ts_packet(self) -> &'a [u8] {
        &self.0[TS_PACKET]
    }

    pub fn pid(self) -> u16 {
        u16::from_be_bytes([self.ts_packet()[1] & 0x1F, self.ts_packet()[2]])
    }

    pub fn ts_counter(self) -> u8 {
        self.ts_packet()[3] & 15
    }

    pub fn payload(self) -> &'a [u8] {
        let packet = self.ts_packet();
        let start = if packet[3] & 0x20 != 0 { 5 + usize::from(packet[4]) } else { 4 };
        packet.get(start..).unwrap_or_default()
    }

    /// The Group-A and Group-B CRCs, each `None` if it is not stored.
    pub fn crcs(self) -> [Option<u16>; 2] {
        let at = |index: usize| u16::from_be_bytes([self.0[index], self.0[index + 1]]);
        [CRCS.start, CRCS.start + 2].map(|index| Some(at(index)).filter(|crc| *crc != 0xFFFF))
    }

    pub fn uses_user_data(self) -> bool {
        self.0[LEN] > 203 || self.0[CRCS.end..].iter().any(|byte| *byte != 0)
    }

    /// The payload is a PES packet whose data group has a good CRC.
    pub fn holds_group(self) -> bool {
        Pes::read(self.payload()).is_ok_and(|pes| Group::checked(pes.group).is_ok())
    }

    /// The CRCs that `group` would have in group A and in group B.
    pub fn crcs_of(group: &[u8]) -> [u16; 2] {
        [0, 0x80].map(|set| {
            let mut digest = CRC.digest();
            if let [id, covered @ .., _, _] = group {
                digest.update(&[id & 0x7F | set]);
                digest.update(covered);
            }
            digest.finalize()
        })
    }
}

/// Adds a NUL to a group whose CRC would be divided between two packets (B2).
pub fn avoid_split_crc(group: &mut Group) {
    if (Pes::HEADER_BYTES + group.to_bytes().len()) % TS_PAYLOAD == 1 {
        match group.units.last_mut() {
            Some(unit) if unit.is_text() => unit.data.push(0),
            _ => group.units.push(DataUnit::text([0])),
        }
    }
}

/// A PES packet with B37's header, on its way into packets.
pub struct Page<'a> {
    pub format: Format,
    /// Of a statement; `None` for management data.
    pub language: Option<u8>,
    pub timing: Timing,
    pub pid: u16,
    pub pes: &'a [u8],
}

impl Page<'_> {
    pub const PID: u16 = 0x130;

    pub fn packets_for(group_bytes: usize) -> usize {
        (Pes::HEADER_BYTES + group_bytes).div_ceil(TS_PAYLOAD)
    }

    /// `counter` is the TS continuity counter. The continuity index is left for the sender.
    pub fn drafts(&self, counter: &mut u8) -> Vec<Draft> {
        let kind = if self.language.is_some() { Kind::Text } else { Kind::Management };
        let [a, b] = ShortForm::crcs_of(Pes::read(self.pes).map_or(&[], |pes| pes.group));
        // Mobile captions use the group for the number of languages (Supplement 2.4.1).
        let crcs = (self.format != Format::Mobile)
            .then_some((u32::from(a) << 16 | u32::from(b)).to_be_bytes());
        let count = self.pes.len().div_ceil(TS_PAYLOAD);
        let draft = |(index, payload)| {
            let mut draft = Draft::blank(self.format, kind);
            let (start, end) = (index == 0, index + 1 == count);
            (draft.header.start, draft.header.end) = (start, end);
            draft.header.language = self.language.unwrap_or(1);
            let timing = if start { self.timing } else { Timing::NONE };
            let ts_header = ShortForm::ts_header(self.pid, start, *counter);
            draft.data = ShortForm::write(ts_header, payload, timing, crcs.filter(|_| end));
            *counter = counter.wrapping_add(1);
            draft
        };
        self.pes.chunks(TS_PAYLOAD).enumerate().map(draft).collect()
    }
}
