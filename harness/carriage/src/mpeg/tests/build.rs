//! Pieces of streams that our writers never make.

use std::collections::BTreeMap;

use crc::{CRC_32_MPEG_2, Crc};

use super::cc_data;
use crate::mpeg::pes;

/// One frame at 29.97, in 90 kHz ticks.
pub const FRAME: u64 = 3003;

pub fn a53(triplets: &[ccproof_model::Triplet]) -> Vec<u8> {
    let bytes = triplets.iter().flat_map(|triplet| triplet.0);
    b"GA94\x03"
        .iter()
        .copied()
        .chain([0x40 | triplets.len() as u8, 0xFF])
        .chain(bytes)
        .chain([0xFF])
        .collect()
}

/// An SEI message of captions, with the stop bit after it.
pub fn sei(mark: u64) -> Vec<u8> {
    let payload = a53(&cc_data(mark));
    [&[4, payload.len() as u8 + 3, 0xB5, 0, 0x31], &payload[..], &[0x80]].concat()
}

pub fn start(code: u8, bytes: &[u8]) -> Vec<u8> {
    [&[0, 0, 1, code], bytes].concat()
}

/// Interlaced, at 29.97, with a group header.
pub fn mpeg2_sequence() -> Vec<u8> {
    let header = start(0xB3, &[4, 0, 0x30, 0x24, 0xFF, 0xFF, 0xE0, 0x18]);
    [header, start(0xB5, &[0x14, 0x82, 0, 1, 0, 0]), start(0xB8, &[0, 8, 0, 0x40])].concat()
}

/// `flags` is the byte with `top_field_first` and `repeat_first_field`.
pub fn mpeg2_picture(reference: u16, structure: u8, flags: u8, user_data: &[&[u8]]) -> Vec<u8> {
    let [high, low] = (reference << 6 | 0x17).to_be_bytes();
    let mut bytes = start(0x00, &[high, low, 0xFF, 0xF8]);
    bytes.extend(start(0xB5, &[0x8F, 0xFF, 0xF0 | structure, flags, 0x80]));
    bytes.extend(user_data.iter().flat_map(|data| start(0xB2, data)));
    [bytes, start(0x01, &[0x55; 20])].concat()
}

pub fn mpeg2_frame(mark: u64) -> Vec<u8> {
    [mpeg2_sequence(), mpeg2_picture(0, 3, 0x80, &[&a53(&cc_data(mark))])].concat()
}

pub fn pes_packet(stream_id: u8, pts: Option<u64>, payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    pes::build(stream_id, pts.map(|pts| (pts, pts)), payload, &mut packet);
    packet
}

/// The PES packets on one PID.
pub fn units(file: &[u8], pid: u16) -> Vec<Vec<u8>> {
    let mut units: Vec<Vec<u8>> = Vec::new();
    for packet in file.chunks(188).filter(|it| u16::from_be_bytes([it[1] & 0x1F, it[2]]) == pid) {
        if packet[1] & 0x40 != 0 {
            units.push(Vec::new());
        }
        let header = if packet[3] & 0x20 != 0 { 5 + usize::from(packet[4]) } else { 4 };
        units.last_mut().unwrap().extend(&packet[header..]);
    }
    units
}

#[derive(Default)]
pub struct Ts {
    pub bytes: Vec<u8>,
    counters: BTreeMap<u16, u8>,
}

impl Ts {
    /// Program 1, with streams of these types and descriptors on PIDs from 0x101 up.
    pub fn with(streams: &[(u8, &[u8])]) -> Self {
        let mut ts = Self::default();
        ts.pat(&[1]).pmt(1, streams);
        ts
    }

    /// Program N has its PMT on PID N * 0x100, and its streams after that.
    pub fn pat(&mut self, programs: &[u8]) -> &mut Self {
        let body: Vec<_> =
            programs.iter().flat_map(|&number| [0, number, 0xE0 | number, 0]).collect();
        self.section(0, 0x00, 1, &body)
    }

    pub fn pmt(&mut self, program: u8, streams: &[(u8, &[u8])]) -> &mut Self {
        let mut body = vec![0xE0 | program, 1, 0xF0, 0];
        for (&(stream_type, descriptors), low) in streams.iter().zip(1..) {
            body.extend([stream_type, 0xE0 | program, low, 0xF0, descriptors.len() as u8]);
            body.extend(descriptors);
        }
        self.section(u16::from(program) << 8, 0x02, program.into(), &body)
    }

    pub fn section(&mut self, pid: u16, table_id: u8, extension: u16, body: &[u8]) -> &mut Self {
        let length = (0xB000 | (body.len() as u16 + 9)).to_be_bytes();
        let mut bytes =
            [&[table_id][..], &length, &extension.to_be_bytes(), &[0xC1, 0, 0], body].concat();
        bytes.extend(Crc::<u32>::new(&CRC_32_MPEG_2).checksum(&bytes).to_be_bytes());
        bytes.insert(0, 0);
        self.send(pid, &bytes, 184, true)
    }

    pub fn video(&mut self, pid: u16, pts: Option<u64>, payload: &[u8]) -> &mut Self {
        self.send(pid, &pes_packet(pes::VIDEO, pts, payload), 184, true)
    }

    /// In packets that hold `size` bytes each.
    pub fn send(&mut self, pid: u16, unit: &[u8], size: usize, flagged: bool) -> &mut Self {
        for (index, piece) in unit.chunks(size).enumerate() {
            let counter = self.counters.entry(pid).or_insert(15);
            *counter = (*counter + 1) % 16;
            let [high, low] = (u16::from(flagged && index == 0) << 14 | pid).to_be_bytes();
            let control = if piece.len() < 184 { 0x30 } else { 0x10 } | *counter;
            let mut packet =
                vec![0x47, high, low, control, 183u8.wrapping_sub(piece.len() as u8), 0];
            packet.resize(188 - piece.len(), 0xFF);
            self.bytes.extend(packet.iter().chain(piece));
        }
        self
    }
}
