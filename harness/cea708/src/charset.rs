//! The graphic sets G0-G3 (7.4.3-7.4.6), 16-bit characters (7.2) and the substitutes of 9.4.

use ccproof_model::keywords;
use encoding_rs::EUC_KR;

const MUSIC_NOTE: char = '\u{266A}';

/// Stands for a G2 or G3 code that the decoder does not have (9.4).
pub const UNSUPPORTED: char = '_';

/// G2 and G3: the code after EXT1, the character, and its substitute if 9.4 allows one.
const EXTENDED: [(u8, char, Option<char>); 25] = [
    (0x25, '…', Some('_')),
    (0x2A, 'Š', None),
    (0x2C, 'Œ', None),
    (0x30, '█', None),
    (0x31, '‘', Some('\'')),
    (0x32, '’', Some('\'')),
    (0x33, '“', Some('"')),
    (0x34, '”', Some('"')),
    (0x35, '•', Some('·')),
    (0x39, '™', None),
    (0x3A, 'š', None),
    (0x3C, 'œ', None),
    // Neither required nor in Table 17.
    (0x3D, '℠', Some(UNSUPPORTED)),
    (0x3F, 'Ÿ', None),
    (0x76, '⅛', Some('%')),
    (0x77, '⅜', Some('%')),
    (0x78, '⅝', Some('%')),
    (0x79, '⅞', Some('%')),
    (0x7A, '│', Some('|')),
    (0x7B, '┐', Some('-')),
    (0x7C, '└', Some('-')),
    (0x7D, '─', Some('-')),
    (0x7E, '┘', Some('-')),
    (0x7F, '┌', Some('-')),
    (0xA0, '\u{1F16D}', Some(UNSUPPORTED)),
];

keywords! {
    /// The character set behind P16, which the standard does not name.
    #[derive(Default)]
    pub enum WideSet {
        #[default]
        Unicode = "unicode",
        EucKr = "euc-kr",
    }
}

/// A character as it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// G0 or G1.
    Base(u8),
    /// G2 or G3, after EXT1.
    Extended(u8),
    /// After P16.
    Wide([u8; 2]),
}

impl Code {
    /// The shortest code for a character: P16, in UCS-2, if it is in none of G0-G3.
    pub fn of(character: char) -> Option<Self> {
        if character.is_control() {
            None
        } else if character == MUSIC_NOTE {
            Some(Self::Base(0x7F))
        } else if let Ok(byte) = u8::try_from(character) {
            Some(Self::Base(byte))
        } else if let Some(entry) = EXTENDED.iter().find(|entry| entry.1 == character) {
            Some(Self::Extended(entry.0))
        } else {
            u16::try_from(character).ok().map(|unit| Self::Wide(unit.to_be_bytes()))
        }
    }

    /// None if the code is unassigned.
    #[inline]
    pub fn character(self, wide: WideSet) -> Option<char> {
        let character = match (self, wide) {
            (Self::Base(0x7F), _) => Some(MUSIC_NOTE),
            (Self::Base(byte) | Self::Wide([0, byte]), _) => Some(char::from(byte)),
            (Self::Extended(code), _) => {
                EXTENDED.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
            }
            (Self::Wide(bytes), WideSet::Unicode) => {
                char::from_u32(u16::from_be_bytes(bytes).into())
            }
            (Self::Wide(bytes), WideSet::EucKr) => EUC_KR
                .decode_without_bom_handling_and_without_replacement(&bytes)
                .and_then(|text| text.parse().ok()),
        };
        character.filter(|character| !character.is_control())
    }
}

/// What a decoder may show for a G2 or G3 character that it lacks (CEA-708-B 9.4, Table 17).
/// None for the characters that every decoder must have.
pub fn substitute(character: char) -> Option<char> {
    EXTENDED.iter().find(|entry| entry.1 == character)?.2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_assigned_code_is_the_code_of_its_character() {
        let codes =
            (0x20..=0x7F).chain(0xA0..=0xFF).flat_map(|b| [Code::Base(b), Code::Extended(b)]);
        let assigned: Vec<_> =
            codes.filter_map(|code| Some((code, code.character(WideSet::Unicode)?))).collect();
        assert_eq!(assigned.len(), 96 + 96 + 25);
        for (code, character) in assigned {
            assert_eq!(Code::of(character), Some(code));
        }
    }

    #[test]
    fn p16_is_read_in_the_chosen_set() {
        assert_eq!(Code::Wide([0x04, 0x14]).character(WideSet::Unicode), Some('Д'));
        assert_eq!(Code::Wide([0xC7, 0xD1]).character(WideSet::EucKr), Some('한'));
        assert_eq!(Code::Wide([0x00, 0x20]).character(WideSet::EucKr), Some(' '));
        assert_eq!(Code::Wide([0x41, 0x42]).character(WideSet::EucKr), None);
        assert_eq!(Code::Wide([0xD8, 0x00]).character(WideSet::Unicode), None);
        assert_eq!(Code::Wide([0x00, 0x1B]).character(WideSet::Unicode), None);
    }
}
