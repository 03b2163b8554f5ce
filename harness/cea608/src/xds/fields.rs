//! The coded fields of XDS packets (CTA-608-E Tables 17, 24-31, 37 and 43).

use ccproof_model::{Channel, Field, keywords};
use serde::{Serialize, Serializer};

use super::packet::{Fault, within};
use super::tables::{EVENTS, KEYWORDS};
use crate::code::Address;

keywords! {
    pub enum Language {
        Unknown = "unknown",
        English = "english",
        Spanish = "spanish",
        French = "french",
        German = "german",
        Italian = "italian",
        Other = "other",
        None = "none",
    }
}

impl Language {
    /// From bits 5-3 of an audio or caption service's character.
    pub(super) fn of(byte: u8) -> Self {
        Self::ALL[usize::from(byte >> 3 & 7)]
    }

    /// The ISO 639-2 code.
    pub fn code(self) -> Option<&'static str> {
        ["eng", "spa", "fra", "deu", "ita"].get((self as usize).checked_sub(1)?).copied()
    }
}

keywords! {
    pub enum MainAudio {
        Unknown = "unknown",
        Mono = "mono",
        SimulatedStereo = "simulated-stereo",
        TrueStereo = "true-stereo",
        StereoSurround = "stereo-surround",
        DataService = "data-service",
        Other = "other",
        None = "none",
    }
}

keywords! {
    pub enum SecondAudio {
        Unknown = "unknown",
        Mono = "mono",
        VideoDescriptions = "video-descriptions",
        NonProgramAudio = "non-program-audio",
        SpecialEffects = "special-effects",
        DataService = "data-service",
        Other = "other",
        None = "none",
    }
}

keywords! {
    pub enum Cgms {
        CopyFreely = "copy-freely",
        NoMoreCopies = "no-more-copies",
        CopyOnce = "copy-once",
        CopyNever = "copy-never",
    }
}

keywords! {
    /// Pseudo sync pulses, with or without split burst.
    pub enum Aps {
        Off = "off",
        Psp = "psp",
        Psp2Line = "psp-2-line",
        Psp4Line = "psp-4-line",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Audio<T> {
    pub language: Language,
    #[serde(rename = "type")]
    pub kind: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct CaptionService {
    /// CC1-CC4 or T1-T4.
    pub service: Channel,
    pub language: Language,
}

impl CaptionService {
    pub(super) fn parse(bits: u8) -> Self {
        let service = if bits & 1 == 1 { Channel::Text } else { Channel::Caption };
        Self { service: service((bits >> 1 & 3) + 1), language: Language::of(bits) }
    }

    pub(super) fn bits(self) -> u8 {
        let number = Address::of(self.service).map_or(1, Address::number);
        let text = matches!(self.service, Channel::Text(_));
        (self.language as u8) << 3 | (number - 1) << 1 | u8::from(text)
    }
}

/// A Program Type code, 0x20-0x7F.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword(pub u8);

impl Keyword {
    pub fn name(self) -> &'static str {
        KEYWORDS.get(usize::from(self.0.wrapping_sub(0x20))).unwrap_or(&"")
    }

    pub fn is_basic(self) -> bool {
        self.0 <= 0x26
    }
}

impl Serialize for Keyword {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self.name())
    }
}

/// A line of the vertical interval that carries other data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Location {
    #[serde(serialize_with = "field_number")]
    pub field: Field,
    pub line: u8,
}

fn field_number<S: Serializer>(field: &Field, to: S) -> Result<S::Ok, S::Error> {
    to.serialize_u8(*field as u8 + 1)
}

impl Location {
    pub(super) fn parse(bits: u8) -> Result<Self, Fault> {
        let field = if bits & 0x20 == 0 { Field::One } else { Field::Two };
        Ok(Self { field, line: within(bits & 0x1F, 7..=31, "line")? })
    }

    pub(super) fn bits(self) -> u8 {
        (self.field as u8) << 5 | self.line
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct WeatherCode {
    /// Three letters.
    pub event: String,
    /// The event's name in Table 44.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'static str>,
    /// Which ninth of the county.
    pub part: u8,
    pub state: u8,
    pub county: u16,
    /// How long it is valid, in fifteens.
    pub minutes: u16,
}

impl WeatherCode {
    pub(super) fn parse(characters: &[u8]) -> Result<Self, Fault> {
        let bytes: Vec<u8> = characters.iter().copied().filter(|byte| *byte != 0).collect();
        let bytes = bytes.first_chunk::<15>().ok_or(Fault::Short)?;
        // Table 43 gives the plus sign the code 0x2A, so either may be meant.
        if !matches!([3, 10, 11, 14].map(|index| bytes[index]), [b'-', b'-', b'+' | 0x2A, b'-']) {
            return Err(Fault::Range("separator"));
        }
        let number = |digits: &[u8]| {
            digits.iter().try_fold(0, |number, digit| {
                Ok(number * 10 + u16::from(within(*digit, b'0'..=b'9', "digit")? - b'0'))
            })
        };
        let event = crate::charset::basic_text(&bytes[..3]);
        Ok(Self {
            name: EVENTS.iter().find(|entry| entry.0 == event).map(|entry| entry.1),
            event,
            part: number(&bytes[4..5])? as u8,
            state: number(&bytes[5..7])? as u8,
            county: number(&bytes[7..10])?,
            minutes: number(&bytes[12..14])? * 15,
        })
    }

    /// Needs a null after its eleventh character.
    pub(super) fn text(&self) -> String {
        let Self { event, part, state, county, minutes, .. } = self;
        format!("{event:3.3}-{part}{state:02}{county:03}-+{:02}-", minutes.div_ceil(15))
    }
}
