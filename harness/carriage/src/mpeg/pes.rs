//! PES packet headers (ISO/IEC 13818-1 2.4.3.6), read and written.

use super::bits::field16;
use super::clock::{Stamp, TICKS_PER_PTS};

pub const PREFIX: [u8; 3] = [0, 0, 1];
pub const PRIVATE_1: u8 = 0xBD;
pub const PRIVATE_2: u8 = 0xBF;
pub const VIDEO: u8 = 0xE0;
/// The start code and `PES_packet_length`.
pub const FIXED_LEN: usize = 6;

pub struct Header {
    pub stamp: Option<Stamp>,
    /// Where the payload starts.
    pub len: usize,
}

/// The size of the whole packet, once six bytes are at hand.
pub fn packet_len(bytes: &[u8]) -> Option<usize> {
    Some(FIXED_LEN + usize::from(field16(bytes, 4, 16)?))
}

impl Header {
    /// `None` if `packet` ends within the header.
    pub fn parse(packet: &[u8]) -> Option<Self> {
        if *packet.get(3)? == PRIVATE_2 {
            return (packet.len() >= FIXED_LEN).then_some(Self { stamp: None, len: FIXED_LEN });
        }
        if packet.get(FIXED_LEN)? >> 6 != 2 {
            return Self::parse_mpeg1(packet);
        }
        let len = 9 + usize::from(*packet.get(8)?);
        Some(Self { stamp: stamp(packet[7] >> 6, packet.get(9..len)?), len })
    }

    /// The older header of ISO/IEC 11172-1, which program streams may use.
    fn parse_mpeg1(packet: &[u8]) -> Option<Self> {
        let mut at = FIXED_LEN + packet[FIXED_LEN..].iter().position(|&byte| byte != 0xFF)?;
        if packet[at] >> 6 == 1 {
            at += 2;
        }
        let flags = packet.get(at)? >> 4;
        let len = at + [1, 1, 5, 10][usize::from(flags & 3)];
        Some(Self { stamp: stamp(flags, packet.get(at..len)?), len })
    }
}

fn stamp(flags: u8, fields: &[u8]) -> Option<Stamp> {
    let ticks = |at: usize| {
        let [a, b, c, d, e] = fields.get(at..)?.first_chunk()?.map(i64::from);
        Some(((a >> 1 & 7) << 30 | b << 22 | c >> 1 << 15 | d << 7 | e >> 1) * TICKS_PER_PTS)
    };
    match flags {
        2 => Some(Stamp { pts: ticks(0)?, dts: None }),
        3 => Some(Stamp { pts: ticks(0)?, dts: ticks(5) }),
        _ => None,
    }
}

/// The low 33 bits of `value` between marker bits, after a four-bit `prefix`.
pub fn time_stamp(prefix: u8, value: u64) -> [u8; 5] {
    let marked = |shift: u32| (value >> shift) as u8 | 1;
    [
        prefix << 4 | marked(29) & 15,
        (value >> 22) as u8,
        marked(14),
        (value >> 7) as u8,
        (value << 1) as u8 | 1,
    ]
}

/// Replaces `packet` with one whose length is 0, "unbounded", if the payload is too long for it.
/// `times` are the PTS and the DTS.
pub fn build(stream_id: u8, times: Option<(u64, u64)>, payload: &[u8], packet: &mut Vec<u8>) {
    packet.clear();
    packet.extend_from_slice(&[0, 0, 1, stream_id, 0, 0]);
    match times {
        None => packet.extend_from_slice(&[0x80, 0, 0]),
        Some((pts, dts)) if pts == dts => {
            packet.extend_from_slice(&[0x84, 0x80, 5]);
            packet.extend_from_slice(&time_stamp(2, pts));
        }
        Some((pts, dts)) => {
            packet.extend_from_slice(&[0x84, 0xC0, 10]);
            packet.extend_from_slice(&time_stamp(3, pts));
            packet.extend_from_slice(&time_stamp(1, dts));
        }
    }
    packet.extend_from_slice(payload);
    let length = u16::try_from(packet.len() - FIXED_LEN).unwrap_or(0);
    packet[4..FIXED_LEN].copy_from_slice(&length.to_be_bytes());
}
