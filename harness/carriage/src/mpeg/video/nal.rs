//! NAL units of H.264 and H.265, and the SEI messages that hold captions.

use super::Picture;
use crate::mpeg::rules;

/// The bytes of one SEI NAL unit, or AV1 metadata OBU, that are examined.
pub const MAX_SEI_LEN: usize = 1 << 16;
const USER_DATA_REGISTERED_ITU_T_T35: usize = 4;

/// What a NAL unit means to a caption reader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nal {
    Slice,
    Sei,
    /// H.265's SEI that follows its picture.
    SuffixSei,
    Sps,
    Pps,
    Delimiter,
    Other,
}

impl Nal {
    /// From the first byte of the header (H.264 Table 7-1, H.265 Table 7-1).
    pub fn of(first: u8, h265: bool) -> Self {
        match (h265, if h265 { first >> 1 } else { first & 0x9F }) {
            (false, 1 | 2 | 5) | (true, 0..=9 | 16..=21) => Self::Slice,
            (false, 6) | (true, 39) => Self::Sei,
            (true, 40) => Self::SuffixSei,
            (false, 7) | (true, 33) => Self::Sps,
            (false, 8) | (true, 34) => Self::Pps,
            (false, 9) | (true, 35) => Self::Delimiter,
            _ => Self::Other,
        }
    }

    /// Strips the header and the emulation prevention bytes, in place.
    pub fn payload(unit: &mut Vec<u8>, h265: bool) -> &[u8] {
        if memchr::memchr_iter(3, unit).any(|at| unit[..at].ends_with(&[0, 0])) {
            let mut zeros = 0;
            unit.retain(|&byte| {
                let escape = zeros >= 2 && byte == 3;
                zeros = if byte == 0 { zeros + 1 } else { 0 };
                !escape
            });
        }
        unit.get(1 + usize::from(h265)..).unwrap_or_default()
    }
}

impl Picture {
    /// Reads every message of an `sei_rbsp`.
    pub fn sei(&mut self, mut rbsp: &[u8]) {
        fn number(bytes: &mut &[u8]) -> Option<usize> {
            let run = bytes.iter().position(|&byte| byte != 0xFF)?;
            let value = run * 255 + usize::from(bytes[run]);
            *bytes = &bytes[run + 1..];
            Some(value)
        }

        // What is left at the end is the stop bit, and perhaps zeros before the next start code.
        let trailing = |rest: &[u8]| rest.iter().skip(1).all(|&byte| byte == 0);
        while !trailing(rbsp) {
            let Some((kind, size)) = number(&mut rbsp).zip(number(&mut rbsp)) else { return };
            let (payload, rest) = rbsp.split_at(size.min(rbsp.len()));
            if kind == USER_DATA_REGISTERED_ITU_T_T35 {
                self.t35(payload);
                if payload.len() < size {
                    let detail = format!("an SEI message of {size} bytes has {}", payload.len());
                    self.fault(rules::USER_DATA, detail);
                }
            }
            rbsp = rest;
        }
    }
}
