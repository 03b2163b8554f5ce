//! Ancillary packets, built from chapter 2 of ARIB STD-B37.

use std::fmt;

pub(super) const HD_SDID: u8 = 0xDF;
/// The four header bytes and the 245 data bytes.
pub(super) type Payload = [u8; 249];

/// G(x) of 2.2.3.10 multiplied out, from x⁶ down. As a word it is the lightest in the code.
pub(super) const GENERATOR: [u8; 7] = [0x01, 0x3F, 0x01, 0xDA, 0x20, 0xE3, 0x26];
/// Positions count from the ADF, which a case does not write.
const ADF_WORDS: usize = 3;

/// A statement of CS and 字幕, with its CRC.
const DATA_GROUP: [u8; 21] = [
    0x04, 0, 0, 0, 0x0E, 0x3F, 0, 0, 0x0A, 0x1F, 0x20, 0, 0, 0x05, 0x0C, 0x3B, 0x7A, 0x4B, 0x6B,
    0xF7, 0x6C,
];
/// The words of [`page`] that hold its two kanji.
pub(super) const TEXT_WORDS: std::ops::Range<usize> = 204..208;

/// In GF(2⁸), modulo HF(x) of 2.2.3.10.
pub(super) fn multiply(a: u8, b: u8) -> u8 {
    (0..8).rev().fold(0, |sum: u8, bit| (sum << 1) ^ ((sum >> 7) * 0x1D) ^ ((b >> bit & 1) * a))
}

fn ecc(protected: &[u8]) -> [u8; 6] {
    protected.iter().fold([0; 6], |rest, byte| {
        let shifted = |index: usize| rest.get(index + 1).copied().unwrap_or_default();
        std::array::from_fn(|index| shifted(index) ^ multiply(GENERATOR[index + 1], byte ^ rest[0]))
    })
}

fn word(byte: u8) -> u16 {
    u16::from(byte) | if byte.count_ones() % 2 == 1 { 0x100 } else { 0x200 }
}

fn checksum(words: &[u16]) -> u16 {
    let sum = words.iter().fold(0, |sum, word| (sum + word) & 0x1FF);
    sum | (!sum & 0x100) << 1
}

/// Short form data that holds a whole page (2.2.3, Tables 2-23 and 2-25), under any header.
pub(super) fn page(header: [u8; 4]) -> Payload {
    let pes =
        [
            &[
                0,
                0,
                1,
                0xBD,
                0,
                29 + DATA_GROUP.len() as u8,
                0x80,
                0x81,
                23,
                0x21,
                0,
                1,
                0,
                1,
                0x8E,
            ][..],
            b"CCIS\x01",
            &[0xFF; 12],
            &[0x80, 0xFF, 0xF0],
            &DATA_GROUP,
        ]
        .concat();
    let stuffing = 184 - 2 - pes.len();
    let bytes = [
        &header[..],
        &[203, 0x01, 0, 0b10, 0b01, 0x21, 0, 1, 0, 1, 0x3A, 188],
        &[0x47, 0x41, 0x30, 0x30, stuffing as u8 + 1, 0],
        &vec![0xFF; stuffing],
        &pes,
        &[0xFF; 4],
    ]
    .concat();
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or_default())
}

/// The words from the DID to the checksum.
#[derive(Clone)]
pub(super) struct Packet(Vec<u16>);

impl Packet {
    pub fn new(sdid: u8, payload: &Payload) -> Self {
        let parity = if payload[0] & 0x80 == 0 { [0; 6] } else { ecc(&payload[1..]) };
        let bytes = [&[0x5F, sdid, 255], &payload[..], &parity].concat();
        let mut words: Vec<u16> = bytes.into_iter().map(word).collect();
        words.push(checksum(&words));
        Self(words)
    }

    /// Changes a word's low byte. With `marked` its parity bits are left wrong, as an erasure.
    pub fn damage(&mut self, position: usize, mask: u8, marked: bool) {
        let damaged = &mut self.0[position - ADF_WORDS];
        *damaged = word(*damaged as u8 ^ mask) ^ if marked { 0x300 } else { 0 };
    }

    pub fn checksum_holds(&self) -> bool {
        self.0.split_last().is_some_and(|(sent, words)| *sent == checksum(words))
    }
}

impl fmt::Display for Packet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "WORDS hex=\"{:03x}", self.0[0])?;
        self.0[1..].iter().try_for_each(|word| write!(f, " {word:03x}"))?;
        f.write_str("\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dummy_has_the_ecc_that_reedsolo_gives() {
        let mut payload = [0xFF; 249];
        payload[..4].copy_from_slice(&[0x80, 0x00, 0x01, 0x3F]);
        let words = Packet::new(HD_SDID, &payload).0;
        assert_eq!(words[252..], [0x2AA, 0x2D2, 0x11A, 0x134, 0x26A, 0x1FD, 0x239]);
    }

    #[test]
    fn the_text_of_a_page_is_where_the_sweeps_damage_it() {
        let words = Packet::new(HD_SDID, &page([0x80, 0, 0x61, 0x28])).0;
        let text: Vec<_> = TEXT_WORDS.map(|position| words[position - ADF_WORDS] as u8).collect();
        assert_eq!(text, [0x3B, 0x7A, 0x4B, 0x6B]);
    }
}
