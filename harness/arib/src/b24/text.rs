//! The bytes of a text data unit, to and from characters and controls.

use std::collections::BTreeMap;

use super::sets::Sets;
use super::{Character, Control, Op, Profile, Set};

/// The longest macro that is kept, in bytes.
const MAX_MACRO: usize = 128;
const MACRO_END: [u8; 2] = [0x95, 0x4F];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Character(Character),
    Control(Control),
    /// A set goes to G0, G1, G2 or G3.
    Designation(u8, Set),
    DefaultMacro(u8),
    /// A whole macro definition.
    Definition,
    /// The code of a macro that the stream defined. The tokens of its body follow.
    Call,
    /// The body of a macro has ended.
    Return,
    Undefined,
}

/// Follows the code sets and macros through one statement.
#[derive(Clone, Debug)]
pub struct Reader {
    profile: Profile,
    sets: Sets,
    macros: BTreeMap<u8, Vec<u8>>,
}

impl Reader {
    pub fn new(profile: Profile) -> Self {
        Self { profile, sets: Sets::initial(profile), macros: BTreeMap::new() }
    }

    /// Gives each token with its bytes.
    pub fn read(&mut self, bytes: &[u8], out: &mut (impl FnMut(Token, &[u8]) + ?Sized)) {
        self.run(bytes, false, out);
    }

    fn run(
        &mut self,
        mut bytes: &[u8],
        nested: bool,
        out: &mut (impl FnMut(Token, &[u8]) + ?Sized),
    ) {
        while !bytes.is_empty() {
            let (token, length, call) = self.next(bytes, nested);
            let (own, rest) = bytes.split_at(length);
            out(token, own);
            if let Some(body) = call.and_then(|code| self.macros.get(&code)).cloned() {
                self.run(&body, true, out);
                out(Token::Return, &[]);
            }
            bytes = rest;
        }
    }

    /// A token, its length and the macro that it calls. A macro cannot call a defined one, so
    /// none recurses.
    #[inline(always)]
    fn next(&mut self, bytes: &[u8], nested: bool) -> (Token, usize, Option<u8>) {
        let is_graphic = |byte: u8| (0x21..=0x7E).contains(&(byte & 0x7F));
        let first = bytes[0];
        if !is_graphic(first) {
            return self.control(bytes);
        }
        let set = self.sets.invoked(first >= 0x80);
        self.sets.single = None;
        let code = first & 0x7F;
        if set == Set::MACRO {
            if !nested && self.macros.contains_key(&code) {
                return (Token::Call, 1, Some(code));
            }
            let Some(sets) = Sets::after_macro(code) else { return (Token::Undefined, 1, None) };
            self.sets = sets;
            return (Token::DefaultMacro(code), 1, None);
        }
        let character = |code| Token::Character(Character { set, code });
        match bytes.get(1) {
            _ if !set.wide => (character(code.into()), 1, None),
            Some(&cell) if is_graphic(cell) => {
                (character(u16::from_be_bytes([code, cell & 0x7F])), 2, None)
            }
            _ => (Token::Undefined, 1, None),
        }
    }

    fn control(&mut self, bytes: &[u8]) -> (Token, usize, Option<u8>) {
        if let Some((g, set, length)) = Set::read_designation(bytes) {
            self.sets.g[usize::from(g)] = set;
            return (Token::Designation(g, set), length, None);
        }
        if let [0x95, mode @ (0x40 | 0x41), code, rest @ ..] = bytes {
            return match rest.windows(2).position(|pair| pair == MACRO_END) {
                Some(end @ ..=MAX_MACRO) => {
                    self.macros.insert(code & 0x7F, rest[..end].to_vec());
                    (Token::Definition, end + 5, (*mode == 0x41).then_some(code & 0x7F))
                }
                end => (Token::Undefined, end.map_or(bytes.len(), |end| end + 5), None),
            };
        }
        let (control, length) = Control::read(bytes);
        match control {
            Some(Control { op: Op::Cs, .. }) => self.sets = Sets::initial(self.profile),
            Some(control) => self.sets.shift(control.op),
            None => {}
        }
        (control.map_or(Token::Undefined, Token::Control), length, None)
    }
}

/// Builds a statement's text, with the shifts and designations that its characters need.
#[derive(Clone, Debug)]
pub struct Writer {
    reader: Reader,
    pub bytes: Vec<u8>,
}

impl Writer {
    pub fn new(profile: Profile) -> Self {
        Self { reader: Reader::new(profile), bytes: Vec::new() }
    }

    /// Whole codes, whose effect on the code sets is followed.
    pub fn raw(&mut self, bytes: &[u8]) {
        self.reader.read(bytes, &mut |_, _| {});
        self.bytes.extend(bytes);
    }

    pub fn control(&mut self, control: impl Into<Control>) {
        let mut bytes = Vec::new();
        control.into().write(&mut bytes);
        self.raw(&bytes);
    }

    /// Sends `bytes` if they mean this character here, and else whatever does.
    pub fn character_as(&mut self, character: Character, bytes: &[u8]) {
        let mut last = Token::Undefined;
        self.reader.clone().read(bytes, &mut |token, _| last = token);
        match last {
            Token::Character(read) if read == character => self.raw(bytes),
            Token::DefaultMacro(_) if character.set == Set::MACRO => self.raw(bytes),
            _ => self.character(character),
        }
    }

    pub fn character(&mut self, Character { set, code }: Character) {
        let sets = self.reader.sets;
        let right = sets.invoked(false) != set && sets.invoked(true) == set;
        if !right && sets.invoked(false) != set {
            let g = sets.g.iter().position(|held| *held == set).unwrap_or_else(|| {
                self.raw(&set.designation(0));
                0
            });
            if g != sets.left {
                self.control([Op::Ls0, Op::Ls1, Op::Ls2, Op::Ls3][g]);
            }
        }
        let bytes = (code | if right { 0x8080 } else { 0 }).to_be_bytes();
        self.raw(&bytes[usize::from(!set.wide)..]);
    }

    /// False if no set has the character. A set that is invoked already is preferred.
    pub fn text(&mut self, character: char) -> bool {
        if character == ' ' {
            self.control(Op::Sp);
            return true;
        }
        let invoked = [false, true].map(|right| self.reader.sets.invoked(right));
        let first =
            |sets: &[Set]| sets.iter().find_map(|set| Character::from_char(*set, character));
        let found = match self.reader.profile {
            Profile::Mobile => first(&invoked).or_else(|| Character::in_kanji_set(character)),
            Profile::Full => first(&invoked)
                .or_else(|| first(&[Set::ALPHANUMERIC, Set::KANJI, Set::HALF_KATAKANA])),
        };
        found.inspect(|found| self.character(*found)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(bytes: &[u8]) -> String {
        let mut text = String::new();
        Reader::new(Profile::Full).read(bytes, &mut |token, _| match token {
            Token::Character(character) => text.extend(character.to_char()),
            Token::Undefined => text.push('?'),
            _ => {}
        });
        text
    }

    #[test]
    fn written_text_reads_back() {
        let (text, mut writer) = ("字幕ABCあアｱ➡¥字", Writer::new(Profile::Full));
        assert!(text.chars().all(|character| writer.text(character)));
        assert_eq!(text_of(&writer.bytes), text);
        assert!(!writer.text('한'));
    }

    #[test]
    fn shifts_and_default_macros_choose_the_set() {
        assert_eq!(text_of(b"\x19\x22\x30\x21\xA2\x1D\x61\x0E\x22\x0C\x0E\x41"), "あ亜あアA");
    }

    #[test]
    fn a_macro_cannot_call_itself() {
        assert_eq!(text_of(b"\x95\x40\x21\xA2\x1D\x21\x95\x4F\x1D\x21"), "あ?");
    }

    #[test]
    fn a_long_macro_is_not_kept() {
        let bytes = [b"\x95\x41\x21", &[0xA2; MAX_MACRO + 1][..], b"\x95\x4F\xA4"].concat();
        assert_eq!(text_of(&bytes), "?い");
    }
}
