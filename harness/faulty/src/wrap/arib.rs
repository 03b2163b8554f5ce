//! Rewrites ARIB data: data groups and their control codes, or B37 packets' words.

use std::ops::Range;

use ccproof_model::{Cell, CellBox, Payload, Screen, Transcript};
use crc::{CRC_16_XMODEM, Crc};

use crate::job::Job;

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

pub const CSI: u8 = 0x9B;
const UNIT_SEPARATOR: u8 = 0x1F;
const TEXT: u8 = 0x20;

/// In a packet's words from the DID: the first word of the header (2.2.1).
pub const HEADER: usize = 3;
const ECC_FLAG: u8 = 0x80;

/// Where a PES packet's data group lies, from its id to its CRC.
fn group(pes: &[u8]) -> Option<Range<usize>> {
    let data = if *pes.get(3)? == 0xBD { 9 + usize::from(*pes.get(8)?) } else { 6 };
    let start = data + 3 + usize::from(pes.get(data + 2)? & 15);
    let size = u16::from_be_bytes([*pes.get(start + 3)?, *pes.get(start + 4)?]);
    Some(start..start + 7 + usize::from(size)).filter(|group| group.end <= pes.len())
}

/// Adds to the big-endian length in `field`.
fn lengthen(field: &mut [u8], more: isize) {
    let old = field.iter().fold(0, |sum, byte| sum << 8 | isize::from(*byte));
    let new = (old + more).to_be_bytes();
    field.copy_from_slice(&new[new.len() - field.len()..]);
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

pub fn remove_cells(screen: &mut Screen, removed: impl Fn(&Cell, &CellBox) -> bool) {
    for row in &mut screen.rows {
        let cells = row.cells.iter().copied().zip(row.boxes.iter().copied());
        (row.cells, row.boxes) = cells.filter(|(cell, place)| !removed(cell, place)).unzip();
    }
    screen.rows.retain(|row| !row.cells.is_empty());
}

impl Job {
    pub fn raw_groups(mut self, mut edit: impl FnMut(&mut Vec<u8>)) -> Self {
        for unit in &mut self.units {
            if let Payload::Pes(pes) = &mut unit.payload
                && let Some(place) = group(pes)
            {
                let mut group = pes[place.clone()].to_vec();
                edit(&mut group);
                let more = group.len() as isize - place.len() as isize;
                lengthen(&mut group[3..5], more);
                lengthen(&mut pes.to_mut()[4..6], more);
                pes.to_mut().splice(place, group);
            }
        }
        self
    }

    /// Edits each data group whose CRC holds, and makes it hold again.
    pub fn groups(self, mut edit: impl FnMut(&mut Vec<u8>)) -> Self {
        let mut sound = Vec::new();
        let job = self.raw_groups(|group| {
            sound.push(CRC.checksum(group) == 0);
            if sound.ends_with(&[true]) {
                edit(group);
            }
        });
        let mut sound = sound.into_iter();
        job.raw_groups(|group| {
            if sound.next() == Some(true) {
                seal(group);
            }
        })
    }

    /// Edits the parameter and the data of each data unit of each statement.
    pub fn data_units(self, mut edit: impl FnMut(&mut u8, &mut Vec<u8>)) -> Self {
        self.groups(|group| {
            let is_statement = group[0] >> 2 & 0x1F != 0;
            let units = if matches!(group[5] >> 6, 1 | 2) { 14 } else { 9 };
            let mut at = units;
            while let Some(&[UNIT_SEPARATOR, _, high, middle, low]) = group.get(at..at + 5) {
                let place = at + 5..at + 5 + u32::from_be_bytes([0, high, middle, low]) as usize;
                if !is_statement || place.end + 2 > group.len() {
                    break;
                }
                let mut data = group[place.clone()].to_vec();
                edit(&mut group[at + 1], &mut data);
                let more = data.len() as isize - place.len() as isize;
                lengthen(&mut group[at + 2..at + 5], more);
                lengthen(&mut group[units - 3..units], more);
                at += 5 + data.len();
                group.splice(place, data);
            }
        })
    }

    /// Edits each control code, and each graphic byte, of each statement's text.
    pub fn controls(self, mut edit: impl FnMut(&mut Vec<u8>)) -> Transcript {
        let job = self.data_units(|parameter, text| {
            let (mut rest, mut edited) = (&text[..], Vec::new());
            while !rest.is_empty() {
                let mut code = rest[..length(rest)].to_vec();
                rest = &rest[code.len()..];
                if *parameter == TEXT {
                    edit(&mut code);
                }
                edited.extend(code);
            }
            *text = edited;
        });
        job.decode()
    }

    pub fn skipping(self, ignored: impl Fn(&[u8]) -> bool) -> Transcript {
        self.controls(|code| {
            if ignored(code) {
                code.clear();
            }
        })
    }

    /// Takes the ECC away from each packet whose checksum fails.
    pub fn uncorrected(self) -> Self {
        self.words(|words| {
            if words.last() != Some(&checksum(words)) {
                change(words, HEADER, |byte| byte & !ECC_FLAG);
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
