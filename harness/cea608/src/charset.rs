//! The three character sets, each one table that serves both directions.

use crate::code::Code;

/// Shown for 0x7F, and for a character that fails its parity check.
pub const SOLID_BLOCK: u8 = 0x7F;

/// Where the basic set departs from ASCII (47 CFR 79.101(g)).
const NOT_ASCII: [(u8, char); 10] = [
    (0x2A, 'á'),
    (0x5C, 'é'),
    (0x5E, 'í'),
    (0x5F, 'ó'),
    (0x60, 'ú'),
    (0x7B, 'ç'),
    (0x7C, '÷'),
    (0x7D, 'Ñ'),
    (0x7E, 'ñ'),
    (SOLID_BLOCK, '█'),
];

const BASIC: [char; 128] = {
    let mut table = [' '; 128];
    let mut byte = 0x20u8;
    while byte < 0x80 {
        table[byte as usize] = byte as char;
        byte += 1;
    }
    let mut index = 0;
    while index < NOT_ASCII.len() {
        table[NOT_ASCII[index].0 as usize] = NOT_ASCII[index].1;
        index += 1;
    }
    table
};

/// 0x11 0x30-0x3F. The space stands where the transparent space is, which has a code of its own.
const SPECIAL: [char; 16] =
    ['®', '°', '½', '¿', '™', '¢', '£', '♪', 'à', ' ', 'è', 'â', 'ê', 'î', 'ô', 'û'];

/// 0x12 and 0x13, 0x20-0x3F (CTA-608-E Tables 5-10), each with the basic character that we send
/// ahead of it.
#[rustfmt::skip]
const EXTENDED: [(char, u8); 64] = [
    ('Á', b'A'), ('É', b'E'), ('Ó', b'O'), ('Ú', b'U'), ('Ü', b'U'), ('ü', b'u'), ('‘', b'\''), ('¡', b'!'),
    ('*', b'+'), ('\'', b'\''), ('—', b'-'), ('©', b'c'), ('℠', b's'), ('•', b'.'), ('“', b'"'), ('”', b'"'),
    ('À', b'A'), ('Â', b'A'), ('Ç', b'C'), ('È', b'E'), ('Ê', b'E'), ('Ë', b'E'), ('ë', b'e'), ('Î', b'I'),
    ('Ï', b'I'), ('ï', b'i'), ('Ô', b'O'), ('Ù', b'U'), ('ù', b'u'), ('Û', b'U'), ('«', b'"'), ('»', b'"'),
    ('Ã', b'A'), ('ã', b'a'), ('Í', b'I'), ('Ì', b'I'), ('ì', b'i'), ('Ò', b'O'), ('ò', b'o'), ('Õ', b'O'),
    ('õ', b'o'), ('{', b'('), ('}', b')'), ('\\', b'/'), ('^', b'/'), ('_', b'-'), ('|', b'!'), ('~', b'-'),
    ('Ä', b'A'), ('ä', b'a'), ('Ö', b'O'), ('ö', b'o'), ('ß', b's'), ('¥', b'Y'), ('¤', b'$'), ('│', b'!'),
    ('Å', b'A'), ('å', b'a'), ('Ø', b'O'), ('ø', b'o'), ('┌', b'+'), ('┐', b'+'), ('└', b'+'), ('┘', b'+'),
];

#[inline]
pub fn basic(byte: u8) -> char {
    BASIC[usize::from(byte & 0x7F)]
}

pub fn special(index: u8) -> char {
    SPECIAL[usize::from(index & 15)]
}

pub fn extended(index: u8) -> char {
    EXTENDED[usize::from(index & 63)].0
}

/// The characters of `bytes`, leaving out nulls.
pub fn basic_text(bytes: &[u8]) -> String {
    bytes.iter().filter(|byte| **byte >= 0x20).map(|byte| basic(*byte)).collect()
}

pub fn basic_byte(character: char) -> Option<u8> {
    let ascii = u8::try_from(character).ok().filter(|byte| (0x20..0x7F).contains(byte));
    ascii
        .filter(|byte| basic(*byte) == character)
        .or_else(|| NOT_ASCII.iter().find(|entry| entry.1 == character).map(|entry| entry.0))
}

/// `text` in the basic set alone, as XDS needs it.
pub fn basic_bytes(text: &str) -> Result<Vec<u8>, String> {
    let byte = |c| basic_byte(c).ok_or_else(|| format!("{c:?} is not in the basic character set"));
    text.chars().map(byte).collect()
}

/// How one character is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Basic(u8),
    /// A code that fills the cell by itself.
    Special(Code),
    /// The stand-in that a decoder without extended characters keeps, then the code.
    Extended(u8, Code),
}

impl Spelling {
    pub fn of(character: char) -> Option<Self> {
        basic_byte(character).map(Self::Basic).or_else(|| Self::two_byte(character))
    }

    pub fn two_byte(character: char) -> Option<Self> {
        let special = (0..16).find(|index| character != ' ' && special(*index) == character);
        special.map(|index| Self::Special(Code::Special(index))).or_else(|| {
            let (index, entry) = (0..).zip(EXTENDED).find(|(_, entry)| entry.0 == character)?;
            Some(Self::Extended(entry.1, Code::Extended(index)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_is_found_at_its_own_code() {
        for byte in 0x20..0x80 {
            assert_eq!(basic_byte(basic(byte)), Some(byte));
        }
        for index in (0..16).filter(|index| *index != 9) {
            assert_eq!(Spelling::of(special(index)), Some(Spelling::Special(Code::Special(index))));
        }
        for (index, (character, stand_in)) in (0..).zip(EXTENDED) {
            let spelling = Spelling::Extended(stand_in, Code::Extended(index));
            assert_eq!(Spelling::two_byte(character), Some(spelling));
            assert_eq!(basic(stand_in), char::from(stand_in));
        }
    }
}
