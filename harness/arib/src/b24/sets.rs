//! Graphic sets, their designation to G0-G3, and their invocation into GL and GR.

use super::Op;

const ESC: u8 = 0x1B;

/// A graphic set, by the three things that its escape sequence says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Set {
    /// The final byte.
    pub last: u8,
    /// Two bytes make a character.
    pub wide: bool,
    /// DRCS or macros.
    pub redefinable: bool,
}

impl Set {
    pub const KANJI: Self = Self::fixed(0x42, true);
    pub const JIS_PLANE_1: Self = Self::fixed(0x39, true);
    pub const SYMBOLS: Self = Self::fixed(0x3B, true);
    pub const ALPHANUMERIC: Self = Self::fixed(0x4A, false);
    pub const HIRAGANA: Self = Self::fixed(0x30, false);
    pub const KATAKANA: Self = Self::fixed(0x31, false);
    pub const PROPORTIONAL_ALPHANUMERIC: Self = Self::fixed(0x36, false);
    pub const PROPORTIONAL_HIRAGANA: Self = Self::fixed(0x37, false);
    pub const PROPORTIONAL_KATAKANA: Self = Self::fixed(0x38, false);
    pub const HALF_KATAKANA: Self = Self::fixed(0x49, false);
    pub const MACRO: Self = Self { last: 0x70, wide: false, redefinable: true };

    pub const fn fixed(last: u8, wide: bool) -> Self {
        Self { last, wide, redefinable: false }
    }

    /// DRCS-0 to DRCS-15.
    pub const fn drcs(number: u8) -> Self {
        Self { last: 0x40 | number & 15, wide: number == 0, redefinable: true }
    }

    /// Mosaic sets A to D, from 0.
    pub const fn mosaic(index: u8) -> Self {
        Self::fixed(0x32 + index, false)
    }

    #[inline]
    pub fn is_drcs(self) -> bool {
        self == Self::drcs(self.last & 15)
    }

    /// The G number and set of the designation at the start of `bytes`, and its length.
    pub fn read_designation(bytes: &[u8]) -> Option<(u8, Self, usize)> {
        let (g, wide, rest) = match bytes {
            [ESC, 0x24, g @ 0x28..=0x2B, rest @ ..] => (g - 0x28, true, rest),
            [ESC, 0x24, rest @ ..] => (0, true, rest),
            [ESC, g @ 0x28..=0x2B, rest @ ..] => (g - 0x28, false, rest),
            _ => return None,
        };
        let redefinable = rest.first() == Some(&0x20);
        let last =
            *rest.get(usize::from(redefinable)).filter(|last| (0x30..0x7F).contains(*last))?;
        let length = bytes.len() - rest.len() + usize::from(redefinable) + 1;
        Some((g, Self { last, wide, redefinable }, length))
    }

    pub fn designation(self, g: u8) -> Vec<u8> {
        let names_g = g != 0 || !self.wide || self.redefinable;
        let middle = [(self.wide, 0x24), (names_g, 0x28 + g), (self.redefinable, 0x20)];
        let middle = middle.into_iter().filter_map(|(sent, byte)| sent.then_some(byte));
        [ESC].into_iter().chain(middle).chain([self.last]).collect()
    }
}

/// A character of a set. Its code is as in GL: 21h-7Eh, or two such bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Character {
    pub set: Set,
    pub code: u16,
}

/// Which sets a statement starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    #[default]
    Full,
    /// DRCS-1 in GL and kanji in GR (B37 Supplement 3.2.3.2).
    Mobile,
}

#[derive(Clone, Copy, Debug)]
pub struct Sets {
    pub g: [Set; 4],
    pub left: usize,
    pub right: usize,
    /// The G set of the next character alone.
    pub single: Option<usize>,
}

impl Sets {
    pub fn initial(profile: Profile) -> Self {
        Self::of(match profile {
            Profile::Full => [Set::KANJI, Set::ALPHANUMERIC, Set::HIRAGANA],
            Profile::Mobile => [Set::drcs(1), Set::ALPHANUMERIC, Set::KANJI],
        })
    }

    fn of([g0, g1, g2]: [Set; 3]) -> Self {
        Self { g: [g0, g1, g2, Set::MACRO], left: 0, right: 2, single: None }
    }

    /// What default macro 60h-6Fh leaves behind.
    pub fn after_macro(code: u8) -> Option<Self> {
        let (drcs, mosaic) = (Set::drcs, Set::mosaic);
        Some(Self::of(match code {
            0x60 => [Set::KANJI, Set::ALPHANUMERIC, Set::HIRAGANA],
            0x61 => [Set::KANJI, Set::KATAKANA, Set::HIRAGANA],
            0x62 => [Set::KANJI, drcs(1), Set::HIRAGANA],
            0x63 => [0, 2, 3].map(mosaic),
            0x64 => [0, 1, 3].map(mosaic),
            0x65 => [mosaic(0), drcs(1), mosaic(3)],
            0x66..=0x6A => [1, 2, 3].map(|first| drcs(first + 3 * (code - 0x66))),
            0x6B..=0x6D => [Set::KANJI, drcs(code - 0x69), Set::HIRAGANA],
            0x6E => [Set::KATAKANA, Set::HIRAGANA, Set::ALPHANUMERIC],
            0x6F => [Set::ALPHANUMERIC, mosaic(0), drcs(1)],
            _ => return None,
        }))
    }

    pub fn shift(&mut self, op: Op) {
        match op {
            Op::Ls0 => self.left = 0,
            Op::Ls1 => self.left = 1,
            Op::Ls2 => self.left = 2,
            Op::Ls3 => self.left = 3,
            Op::Ls1r => self.right = 1,
            Op::Ls2r => self.right = 2,
            Op::Ls3r => self.right = 3,
            Op::Ss2 => self.single = Some(2),
            Op::Ss3 => self.single = Some(3),
            _ => {}
        }
    }

    /// The set that the next byte belongs to, in GR or in GL.
    #[inline]
    pub fn invoked(&self, right: bool) -> Set {
        self.g[self.single.unwrap_or(if right { self.right } else { self.left })]
    }
}
