//! Content advisories (CTA-608-E 9.5.1.5, L.9).

use std::fmt;

use ccproof_model::keywords;
use serde::{Serialize, Serializer};

use super::packet::{Fault, binary, marked};

keywords! {
    /// Table 19.
    pub enum System {
        Mpa = "mpa",
        UsTv = "us-tv",
        CanadianEnglish = "ca-en",
        CanadianFrench = "ca-fr",
        Reserved = "reserved",
    }
}

impl System {
    /// The ratings by their three-bit code. A code beyond the list is invalid.
    pub fn levels(self) -> &'static [&'static str] {
        match self {
            Self::Mpa => &["N/A", "G", "PG", "PG-13", "R", "NC-17", "X", "Not Rated"],
            Self::UsTv => &["None", "TV-Y", "TV-Y7", "TV-G", "TV-PG", "TV-14", "TV-MA", "None"],
            Self::CanadianEnglish => &["E", "C", "C8+", "G", "PG", "14+", "18+"],
            Self::CanadianFrench => &["E", "G", "8 ans +", "13 ans +", "16 ans +", "18 ans +"],
            Self::Reserved => &["Reserved"],
        }
    }
}

keywords! {
    /// In the order that L.6 gives for showing them.
    pub enum Flag {
        Dialog = "D",
        Language = "L",
        Sex = "S",
        Violence = "V",
        FantasyViolence = "FV",
    }
}

const TV_Y7: u8 = 2;

/// Always one of the valid combinations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rating {
    system: System,
    level: u8,
    /// One bit for each [`Flag`].
    flags: u8,
}

impl Rating {
    /// `None` unless Tables 20-23 have the combination.
    pub fn new(system: System, level: u8, flags: &[Flag]) -> Option<Self> {
        let allowed = |flag: &Flag| match (system, level, flag) {
            (System::UsTv, _, Flag::FantasyViolence) => level == TV_Y7,
            (System::UsTv, 4 | 5, _) => true,
            (System::UsTv, 6, _) => *flag != Flag::Dialog,
            _ => false,
        };
        let valid = usize::from(level) < system.levels().len() && flags.iter().all(allowed);
        let flags = flags.iter().fold(0, |bits, flag| bits | 1 << *flag as u8);
        // Both of Table 21's codes for None are the one rating.
        let level = if (system, level) == (System::UsTv, 7) { 0 } else { level };
        valid.then_some(Self { system, level, flags })
    }

    pub fn system(self) -> System {
        self.system
    }

    /// The index in [`System::levels`].
    pub fn level(self) -> u8 {
        self.level
    }

    pub fn flags(self) -> impl Iterator<Item = Flag> {
        Flag::ALL.iter().copied().filter(move |flag| self.flags >> *flag as u8 & 1 == 1)
    }

    fn age(self) -> &'static str {
        self.system.levels()[usize::from(self.level)]
    }

    pub(super) fn parse(characters: &[u8]) -> Result<Self, Fault> {
        let [first, second] = binary(characters)?;
        let bit = |byte: u8, index: u8| byte >> index & 1 == 1;
        let level = second & 7;
        let rating = match (first >> 3 & 3, bit(second, 3), bit(first, 5)) {
            (0 | 2, ..) => Self::new(System::Mpa, first & 7, &[]),
            (1, language, dialog) => {
                let violence = if level == TV_Y7 { Flag::FantasyViolence } else { Flag::Violence };
                let flags = [Flag::Dialog, Flag::Language, Flag::Sex, violence];
                let set = [dialog, language, bit(second, 4), bit(second, 5)];
                let flags: Vec<_> = flags
                    .into_iter()
                    .zip(set)
                    .filter_map(|(flag, set)| set.then_some(flag))
                    .collect();
                Self::new(System::UsTv, level, &flags)
            }
            (_, false, false) => Self::new(System::CanadianEnglish, level, &[]),
            (_, false, true) => Self::new(System::CanadianFrench, level, &[]),
            (_, true, _) => Self::new(System::Reserved, 0, &[]),
        };
        rating.ok_or(Fault::Rating)
    }

    /// The bits of the two characters that this rating's system requires to be zero.
    pub(super) fn reserved_bits(self) -> &'static [u8] {
        match self.system {
            System::Mpa => &[0, 0x07],
            System::UsTv | System::Reserved => &[0x07],
            System::CanadianEnglish | System::CanadianFrench => &[0x07, 0x30],
        }
    }

    pub(super) fn characters(self) -> Vec<u8> {
        const FLAG_BITS: [[u8; 2]; 5] = [[0x20, 0], [0, 0x08], [0, 0x10], [0, 0x20], [0, 0x20]];
        let bits = match self.system {
            System::Mpa => [self.level, 0],
            System::UsTv => [0x08, self.level],
            System::CanadianEnglish => [0x18, self.level],
            System::CanadianFrench => [0x38, self.level],
            System::Reserved => [0x18, 0x08],
        };
        let flags = self.flags().map(|flag| FLAG_BITS[flag as usize]);
        marked(flags.fold(bits, |bits, flag| [bits[0] | flag[0], bits[1] | flag[1]]))
    }
}

/// The short phrase of L.15, such as `TV-MA-S,V`.
impl fmt::Display for Rating {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.age())?;
        let mut flags = self.flags().enumerate();
        flags
            .try_for_each(|(index, flag)| write!(f, "{}{flag}", if index == 0 { '-' } else { ',' }))
    }
}

impl Serialize for Rating {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let fields = serde_json::json!({
            "system": self.system,
            "rating": self.age(),
            "flags": self.flags().collect::<Vec<_>>(),
            "name": self.to_string(),
        });
        fields.serialize(to)
    }
}
