//! Characters of the graphic sets, to and from Unicode.

use std::sync::OnceLock;

use encoding_rs::EUC_JP;

use super::symbols::ROWS;
use super::{Character, Set};

/// Cells where `encoding_rs` follows Windows and not JIS X 0208.
const JIS_FORMS: [(u16, char); 3] =
    [(0x2141, '\u{301C}'), (0x2142, '\u{2016}'), (0x215D, '\u{2212}')];
/// Codes 79h-7Eh of both kana sets.
const KANA_MARKS: [char; 6] = ['ー', '。', '「', '」', '、', '・'];

impl Character {
    /// What stands for a character that cannot be converted (B37 B9.4).
    pub const BLACK_SQUARE: Self = Self { set: Set::KANJI, code: 0x2223 };

    /// `None` for mosaics, DRCS and unassigned codes.
    #[inline]
    pub fn to_char(self) -> Option<char> {
        let [row, cell] = self.code.to_be_bytes();
        let from = |first: u32| char::from_u32(first + u32::from(cell.checked_sub(0x21)?));
        let kana = |first: u32, last: u8| match cell {
            _ if cell <= last => from(first),
            0x77 | 0x78 => from(first + 6),
            _ => KANA_MARKS.get(usize::from(cell.checked_sub(0x79)?)).copied(),
        };
        match self.set {
            Set::KANJI => jis(self.code).or_else(|| symbol(row, cell)),
            Set::JIS_PLANE_1 => jis(self.code),
            Set::SYMBOLS => symbol(row, cell),
            Set::ALPHANUMERIC | Set::PROPORTIONAL_ALPHANUMERIC => match cell {
                0x5C => Some('¥'),
                0x7E => Some('‾'),
                _ => from(0x21),
            },
            Set::HIRAGANA | Set::PROPORTIONAL_HIRAGANA => kana(0x3041, 0x73),
            Set::KATAKANA | Set::PROPORTIONAL_KATAKANA => kana(0x30A1, 0x76),
            Set::HALF_KATAKANA if cell <= 0x5F => from(0xFF61),
            _ => None,
        }
    }

    pub fn from_char(set: Set, character: char) -> Option<Self> {
        let code = match set {
            Set::KANJI => jis_code(character).or_else(|| symbol_code(character)),
            Set::JIS_PLANE_1 => jis_code(character),
            Set::SYMBOLS => symbol_code(character),
            _ => (0x21..=0x7E).find(|&code| Self { set, code }.to_char() == Some(character)),
        };
        Some(Self { set, code: code? })
    }

    /// The kanji set's character, or its full-width form of an alphanumeric or half-width one.
    pub fn in_kanji_set(character: char) -> Option<Self> {
        const HALF_WIDTH: &str = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト\
                                  ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
        let wide = match character {
            '¥' => '￥',
            '‾' => '￣',
            '"' => '”',
            '\'' => '’',
            '!'..='~' => char::from_u32(u32::from(character) + 0xFEE0)?,
            '｡'..='ﾟ' => HALF_WIDTH.chars().nth(character as usize - 0xFF61)?,
            _ => character,
        };
        Self::from_char(Set::KANJI, wide)
    }

    /// An accent or a circle that lies over the next character.
    #[inline]
    pub fn is_non_spacing(self) -> bool {
        self.set == Set::KANJI && matches!(self.code, 0x212D..=0x2132 | 0x227E)
    }
}

fn jis(code: u16) -> Option<char> {
    /// Each row is worked out when it is first used.
    static CELLS: [OnceLock<Vec<Option<char>>>; 128] = [const { OnceLock::new() }; 128];
    let [row, cell] = code.to_be_bytes();
    let work_out = || (0..128).map(|cell| decode_jis(u16::from_be_bytes([row, cell]))).collect();
    *CELLS.get(usize::from(row))?.get_or_init(work_out).get(usize::from(cell))?
}

fn decode_jis(code: u16) -> Option<char> {
    if let Some(form) = JIS_FORMS.iter().find(|form| form.0 == code) {
        return Some(form.1);
    }
    // The decoder has vendors' characters in row 13 and above row 84.
    if !matches!(code >> 8, 0x21..=0x28 | 0x30..=0x74) {
        return None;
    }
    let mut text = [0; 4];
    let mut decoder = EUC_JP.new_decoder_without_bom_handling();
    let (.., failed) = decoder.decode_to_utf16(&(code | 0x8080).to_be_bytes(), &mut text, true);
    char::from_u32(text[0].into()).filter(|_| !failed)
}

fn jis_code(character: char) -> Option<u16> {
    if let Some(form) = JIS_FORMS.iter().find(|form| form.1 == character) {
        return Some(form.0);
    }
    match *EUC_JP.encode(character.encode_utf8(&mut [0; 4])).0 {
        [row @ 0xA1..=0xFE, cell] => Some(u16::from_be_bytes([row, cell]) & 0x7F7F),
        _ => None,
    }
    .filter(|code| jis(*code).is_some())
}

fn symbol(row: u8, cell: u8) -> Option<char> {
    let (_, cells) = ROWS.iter().find(|entry| entry.0 + 0x20 == row)?;
    cells.chars().nth(usize::from(cell.checked_sub(0x21)?)).filter(|found| *found != '\0')
}

fn symbol_code(character: char) -> Option<u16> {
    ROWS.iter().filter(|_| character != '\0').find_map(|(row, cells)| {
        let cell = cells.chars().position(|known| known == character)?;
        Some(u16::from_be_bytes([row + 0x20, cell as u8 + 0x21]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kanji_set_has_jis_x_0208_and_531_additions() {
        let codes = (0x21..=0x7E).flat_map(|row| (0x21..=0x7E).map(move |cell| row << 8 | cell));
        let known: Vec<_> =
            codes.filter_map(|code| Character { set: Set::KANJI, code }.to_char()).collect();
        assert_eq!(known.len(), 6879 + 531);
        for character in known.into_iter().step_by(7) {
            let coded = Character::from_char(Set::KANJI, character);
            assert_eq!(coded.and_then(Character::to_char), Some(character));
        }
    }

    #[test]
    fn the_one_byte_sets_end_with_their_marks() {
        let text = |set| {
            (0x73..=0x7E).filter_map(|code| Character { set, code }.to_char()).collect::<String>()
        };
        assert_eq!(text(Set::HIRAGANA), "んゝゞー。「」、・");
        assert_eq!(text(Set::KATAKANA), "ンヴヵヶヽヾー。「」、・");
        assert_eq!(text(Set::ALPHANUMERIC), "stuvwxyz{|}‾");
    }

    #[test]
    fn narrow_characters_have_wide_forms() {
        let wide = |narrow| Character::in_kanji_set(narrow).and_then(Character::to_char);
        assert_eq!("A-ｱﾝﾟ".chars().filter_map(wide).collect::<String>(), "Ａ−アン゜");
        assert!(('!'..='~').all(|narrow| wide(narrow).is_some()));
    }
}
