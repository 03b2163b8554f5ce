//! Rewrites ARIB data in place: data groups and their control codes, or B37 packets' words.

use ccproof_model::{Payload, Transcript};
use crc::{CRC_16_XMODEM, Crc};

use crate::job::Job;

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

pub const CSI: u8 = 0x9B;
const UNIT_SEPARATOR: u8 = 0x1F;
const TEXT: u8 = 0x20;

/// In a packet's words from the DID: the first word of the header (2.2.1).
pub const HEADER: usize = 3;
pub const ECC_FLAG: u8 = 0x80;

/// The data group of a PES packet, from its id to its CRC.
fn group(pes: &mut [u8]) -> Option<&mut [u8]> {
    let data = if *pes.get(3)? == 0xBD { 9 + usize::from(*pes.get(8)?) } else { 6 };
    let start = data + 3 + usize::from(pes.get(data + 2)? & 15);
    let size = u16::from_be_bytes([*pes.get(start + 3)?, *pes.get(start + 4)?]);
    pes.get_mut(start..start + 7 + usize::from(size))
}

pub fn seal(group: &mut [u8]) {
    let (body, crc) = group.split_at_mut(group.len() - 2);
    crc.copy_from_slice(&CRC.checksum(body).to_be_bytes());
}

/// The length of the control code or graphic byte that `text` starts.
fn length(text: &[u8]) -> usize {
    let through = |ends: fn(&u8) -> bool| text[1..].iter().position(ends).map_or(1, |at| at + 2);
    let length = match text {
        [0x1B, ..] => through(|byte| *byte >= 0x30),
        [CSI, ..] => through(|byte| *byte >= 0x40),
        [0x1C | 0x9D, ..] | [0x90 | 0x92, 0x20, ..] => 3,
        [0x16 | 0x8B | 0x90..=0x95 | 0x97 | 0x98, ..] => 2,
        _ => 1,
    };
    length.min(text.len())
}

fn word(byte: u8) -> u16 {
    u16::from(byte) | 0x200 >> (byte.count_ones() & 1)
}

/// The checksum word that fits the others.
pub fn checksum(words: &[u16]) -> u16 {
    nine_bits(words[..words.len() - 1].iter().fold(0, |sum, word| word.wrapping_add(sum)))
}

fn nine_bits(sum: u16) -> u16 {
    sum & 0x1FF | (!sum & 0x100) << 1
}

/// Changes a word's low byte, and leaves the checksum as right or as wrong as it was.
pub fn change(words: &mut [u16], index: usize, edit: impl Fn(u8) -> u8) {
    let (old, last) = (words[index], words.len() - 1);
    if edit(old as u8) != old as u8 {
        words[index] = word(edit(old as u8));
        words[last] = nine_bits(words[last].wrapping_add(words[index]).wrapping_sub(old));
    }
}

impl Job {
    pub fn raw_groups(mut self, edit: impl Fn(&mut [u8])) -> Self {
        for unit in &mut self.units {
            if let Payload::Pes(bytes) = &mut unit.payload {
                group(bytes.to_mut()).into_iter().for_each(&edit);
            }
        }
        self
    }

    /// Edits each data group whose CRC holds, and makes it hold again.
    pub fn groups(self, edit: impl Fn(&mut [u8])) -> Self {
        self.raw_groups(|group| {
            if CRC.checksum(group) == 0 {
                edit(group);
                seal(group);
            }
        })
    }

    /// Edits the parameter and the data of each data unit of each statement.
    pub fn data_units(self, edit: impl Fn(&mut u8, &mut [u8])) -> Self {
        self.groups(|group| {
            let is_statement = group[0] >> 2 & 0x1F != 0;
            let start = if matches!(group[5] >> 6, 1 | 2) { 14 } else { 9 };
            let mut rest = group.get_mut(start..).filter(|_| is_statement).unwrap_or_default();
            while let [UNIT_SEPARATOR, parameter, high, middle, low, tail @ ..] = rest {
                let size = u32::from_be_bytes([0, *high, *middle, *low]) as usize;
                let Some((data, tail)) = tail.split_at_mut_checked(size) else { break };
                edit(parameter, data);
                rest = tail;
            }
        })
    }

    /// Edits each control code, and each graphic byte, of each statement's text.
    pub fn controls(self, edit: impl Fn(&mut [u8])) -> Transcript {
        let job = self.data_units(|parameter, mut text| {
            while *parameter == TEXT && !text.is_empty() {
                let (code, rest) = text.split_at_mut(length(text));
                edit(code);
                text = rest;
            }
        });
        job.decode()
    }

    /// Puts NULs in place of the control codes that are `ignored`.
    pub fn skipping(self, ignored: impl Fn(&[u8]) -> bool) -> Transcript {
        self.controls(|code| {
            if ignored(code) {
                code.fill(0);
            }
        })
    }

    /// Edits each B37 packet of the right length, from its DID.
    pub fn words(mut self, mut edit: impl FnMut(&mut [u16])) -> Self {
        for unit in &mut self.units {
            if let Payload::Ancillary { words, .. } = &mut unit.payload
                && words.len() == 259
            {
                edit(words.to_mut());
            }
        }
        self
    }
}
