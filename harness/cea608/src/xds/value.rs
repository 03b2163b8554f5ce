//! What each type of packet says (CTA-608-E 9.5).

use ccproof_model::notation::hex;
use serde::{Serialize, Serializer};

use super::clock::{Span, Start, TimeOfDay, TimeZone};
use super::fields::{
    Aps, Audio, CaptionService, Cgms, Keyword, Language, Location, MainAudio, SecondAudio,
    WeatherCode,
};
use super::packet::{Class, Fault, MAX_CHARACTERS, Packet, binary, marked, within};
use super::rating::Rating;
use crate::charset::{basic_bytes, basic_text};

/// Serialises as the record of docs/data-channels.md.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Value {
    ProgramId(Start),
    #[serde(rename = "program-id")]
    EndOfProgram,
    Length {
        #[serde(flatten)]
        length: Span,
        #[serde(skip_serializing_if = "Option::is_none")]
        elapsed: Option<Span>,
    },
    Title {
        text: String,
    },
    ProgramType {
        keywords: Vec<Keyword>,
    },
    Rating(Rating),
    AudioServices {
        main: Audio<MainAudio>,
        sap: Audio<SecondAudio>,
    },
    CaptionServices {
        services: Vec<CaptionService>,
    },
    CopyControl {
        cgms: Cgms,
        aps: Aps,
        analog_source: bool,
        redistribution_control: bool,
    },
    Description {
        row: u8,
        text: String,
    },
    NetworkName {
        text: String,
    },
    CallLetters {
        text: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        native_channel: Option<u8>,
    },
    TapeDelay(Span),
    Tsid {
        id: u16,
    },
    TimeOfDay(TimeOfDay),
    ImpulseCapture {
        start: Start,
        length: Span,
    },
    DataLocation {
        locations: Vec<Location>,
    },
    TimeZone(TimeZone),
    OutOfBandChannel {
        number: u16,
    },
    ChannelMapPointer {
        number: u16,
    },
    ChannelMapHeader {
        count: u16,
        version: u8,
    },
    ChannelMap {
        user: u16,
        tune: u16,
        remapped: bool,
        #[serde(skip_serializing_if = "String::is_empty")]
        id: String,
    },
    WeatherCode(WeatherCode),
    WeatherMessage {
        text: String,
    },
    Undefined {
        code: u8,
        #[serde(rename = "hex", serialize_with = "as_hex")]
        characters: Vec<u8>,
    },
}

fn as_hex<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(&hex(bytes))
}

/// The characters from `index` on, unless they are all nulls.
fn rest(characters: &[u8], index: usize) -> Option<&[u8]> {
    characters.get(index..).filter(|rest| rest.iter().any(|byte| *byte != 0))
}

fn text(characters: &[u8]) -> Result<String, Fault> {
    rest(characters, 0).map(basic_text).ok_or(Fault::Short)
}

/// One item from each character but the nulls.
fn list<T>(characters: &[u8], item: impl Fn(u8) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
    let bytes = rest(characters, 0).ok_or(Fault::Short)?.iter();
    bytes.filter(|byte| **byte != 0).map(|byte| item(*byte)).collect()
}

/// Six low bits, then the bits of the next character that `high` selects.
fn number(characters: &[u8], high: u8) -> Result<u16, Fault> {
    binary(characters).map(|[first, second]| u16::from(first) | u16::from(second & high) << 6)
}

fn number_characters(number: u16) -> Vec<u8> {
    marked([number as u8, (number >> 6) as u8])
}

impl Value {
    /// What a packet says, unless it is invalid. A composite is several values, and is undefined here.
    pub fn of(packet: &Packet) -> Option<Self> {
        Self::parse(packet.class, packet.kind, &packet.characters).ok()
    }
    pub(super) fn parse(class: Class, kind: u8, characters: &[u8]) -> Result<Self, Fault> {
        let known = match class {
            Class::Current | Class::Future => Self::parse_program(kind, characters),
            Class::Channel => Self::parse_channel(kind, characters),
            Class::Miscellaneous => Self::parse_miscellaneous(kind, characters),
            Class::PublicService => Ok(match kind {
                0x01 => Some(Self::WeatherCode(WeatherCode::parse(characters)?)),
                0x02 => Some(Self::WeatherMessage { text: basic_text(characters) }),
                _ => None,
            }),
            Class::Reserved | Class::Private => Ok(None),
        };
        Ok(known?
            .unwrap_or_else(|| Self::Undefined { code: kind, characters: characters.to_vec() }))
    }

    fn parse_program(kind: u8, characters: &[u8]) -> Result<Option<Self>, Fault> {
        Ok(Some(match kind {
            0x01 if characters.starts_with(&[0x7F; 4]) => Self::EndOfProgram,
            0x01 => Self::ProgramId(Start::parse(characters)?),
            0x02 => {
                let elapsed = rest(characters, 2).map(|elapsed| {
                    let seconds = rest(elapsed, 2)
                        .map(|seconds| within(binary::<1>(seconds)?[0], 0..=59, "seconds"));
                    Ok(Span { seconds: seconds.transpose()?, ..Span::parse(elapsed, 0x3F)? })
                });
                Self::Length {
                    length: Span::parse(characters, 0x3F)?,
                    elapsed: elapsed.transpose()?,
                }
            }
            0x03 => Self::Title { text: text(characters)? },
            0x04 => Self::ProgramType { keywords: list(characters, |code| Ok(Keyword(code)))? },
            0x05 => Self::Rating(Rating::parse(characters)?),
            0x06 => {
                let [main, sap] = binary(characters)?;
                let kind = |bits: u8| usize::from(bits & 7);
                Self::AudioServices {
                    main: Audio { language: Language::of(main), kind: MainAudio::ALL[kind(main)] },
                    sap: Audio { language: Language::of(sap), kind: SecondAudio::ALL[kind(sap)] },
                }
            }
            0x07 => {
                let service = |byte| binary(&[byte]).map(|[bits]| CaptionService::parse(bits));
                Self::CaptionServices {
                    services: list(&characters[..characters.len().min(8)], service)?,
                }
            }
            0x08 => {
                // Earlier editions had no second byte, and their encoders still send a null.
                let [bits] = binary(characters)?;
                Self::CopyControl {
                    cgms: Cgms::ALL[usize::from(bits >> 3 & 3)],
                    aps: Aps::ALL[usize::from(bits >> 1 & 3)],
                    analog_source: bits & 1 == 1,
                    redistribution_control: characters.get(1).is_some_and(|byte| byte & 1 == 1),
                }
            }
            0x10..=0x17 => Self::Description { row: kind - 0x0F, text: basic_text(characters) },
            _ => return Ok(None),
        }))
    }

    fn parse_channel(kind: u8, characters: &[u8]) -> Result<Option<Self>, Fault> {
        Ok(Some(match kind {
            0x01 => Self::NetworkName { text: text(characters)? },
            0x02 => {
                let (letters, after) = characters.split_at_checked(4).ok_or(Fault::Short)?;
                let after = &after[..after.len().min(2)];
                let native_channel =
                    basic_text(after).parse().ok().filter(|n| (2..=69).contains(n));
                let mut text = basic_text(letters);
                // A name may have five or six letters in place of a channel number.
                if native_channel.is_none() && after.first().is_some_and(u8::is_ascii_alphabetic) {
                    text += &basic_text(after);
                }
                Self::CallLetters { text: text.trim_end().to_owned(), native_channel }
            }
            0x03 => Self::TapeDelay(Span::parse(characters, 0x1F)?),
            0x04 => {
                let nibbles = binary::<4>(characters)?.into_iter().rev();
                Self::Tsid { id: nibbles.fold(0, |id, bits| id << 4 | u16::from(bits & 15)) }
            }
            _ => return Ok(None),
        }))
    }

    fn parse_miscellaneous(kind: u8, characters: &[u8]) -> Result<Option<Self>, Fault> {
        let from = |index: usize| characters.get(index..).unwrap_or_default();
        Ok(Some(match kind {
            0x01 => Self::TimeOfDay(TimeOfDay::parse(characters)?),
            0x02 => Self::ImpulseCapture {
                start: Start::parse(characters)?,
                length: Span::parse(from(4), 0x3F)?,
            },
            0x03 => {
                let location = |byte| binary(&[byte]).and_then(|[bits]| Location::parse(bits));
                Self::DataLocation { locations: list(characters, location)? }
            }
            0x04 => {
                let [bits] = binary(characters)?;
                let hours = within(bits & 0x1F, 0..=23, "hour")?;
                Self::TimeZone(TimeZone { hours, daylight_saving: bits & 0x20 != 0 })
            }
            0x40 => Self::OutOfBandChannel { number: number(characters, 0x3F)? },
            0x41 => Self::ChannelMapPointer { number: number(characters, 0x0F)? },
            0x42 => Self::ChannelMapHeader {
                count: number(characters, 0x0F)?,
                version: binary::<1>(from(2))?[0],
            },
            0x43 => {
                let user = number(characters, 0x0F)?;
                let remapped = binary::<2>(characters)?[1] & 0x20 != 0;
                let tune = if remapped { number(from(2), 0x0F)? } else { user };
                let id = from(if remapped { 4 } else { 2 });
                let id = basic_text(&id[..id.len().min(6)]).trim_end().to_owned();
                Self::ChannelMap { user, tune, remapped, id }
            }
            _ => return Ok(None),
        }))
    }

    /// The bits of each character that must be zero.
    pub(super) fn reserved_bits(&self) -> &'static [u8] {
        match self {
            Self::Rating(rating) => rating.reserved_bits(),
            Self::CopyControl { .. } => &[0, 0x3E],
            Self::Tsid { .. } => &[0x30; 4],
            _ => &[],
        }
    }

    /// The packet that says this in `class`, or why there is none.
    pub fn packet(&self, class: Class) -> Result<Packet, String> {
        let (kind, mut characters) = self.encode()?;
        if characters.len() % 2 == 1 && !matches!(self, Self::Undefined { .. }) {
            characters.push(0);
        }
        let packet = Packet { class, kind, characters };
        if packet.characters.len() > MAX_CHARACTERS || Self::of(&packet).as_ref() != Some(self) {
            return Err(format!("no packet of the {class} class holds {self:?}"));
        }
        Ok(packet)
    }

    fn encode(&self) -> Result<(u8, Vec<u8>), String> {
        Ok(match self {
            Self::ProgramId(start) => (0x01, start.characters()),
            Self::EndOfProgram => (0x01, vec![0x7F; 4]),
            Self::Length { length, elapsed } => {
                let elapsed = elapsed.map(Span::characters).unwrap_or_default();
                (0x02, [length.characters(), elapsed].concat())
            }
            Self::Title { text } => (0x03, basic_bytes(text)?),
            Self::ProgramType { keywords } => (0x04, keywords.iter().map(|word| word.0).collect()),
            Self::Rating(rating) => (0x05, rating.characters()),
            Self::AudioServices { main, sap } => {
                let main = (main.language as u8) << 3 | main.kind as u8;
                (0x06, marked([main, (sap.language as u8) << 3 | sap.kind as u8]))
            }
            Self::CaptionServices { services } => {
                (0x07, services.iter().map(|service| 0x40 | service.bits()).collect())
            }
            Self::CopyControl { cgms, aps, analog_source, redistribution_control } => {
                let bits = (*cgms as u8) << 3 | (*aps as u8) << 1 | u8::from(*analog_source);
                (0x08, marked([bits, u8::from(*redistribution_control)]))
            }
            Self::Description { row, text } => (row.wrapping_add(0x0F), basic_bytes(text)?),
            Self::NetworkName { text } => (0x01, basic_bytes(text)?),
            Self::CallLetters { text, native_channel } => {
                let number =
                    native_channel.map(|number| format!("{number:02}")).unwrap_or_default();
                (0x02, basic_bytes(&format!("{text:4}{number}"))?)
            }
            Self::TapeDelay(delay) => (0x03, delay.characters()),
            Self::Tsid { id } => {
                (0x04, marked([0, 4, 8, 12].map(|shift| (id >> shift & 15) as u8)))
            }
            Self::TimeOfDay(time) => (0x01, time.characters()),
            Self::ImpulseCapture { start, length } => {
                (0x02, [start.characters(), length.characters()].concat())
            }
            Self::DataLocation { locations } => {
                (0x03, locations.iter().map(|location| 0x40 | location.bits()).collect())
            }
            Self::TimeZone(zone) => {
                (0x04, marked([u8::from(zone.daylight_saving) << 5 | zone.hours]))
            }
            Self::OutOfBandChannel { number } => (0x40, number_characters(*number)),
            Self::ChannelMapPointer { number } => (0x41, number_characters(*number)),
            Self::ChannelMapHeader { count, version } => {
                (0x42, [number_characters(*count), marked([*version])].concat())
            }
            Self::ChannelMap { user, tune, remapped, id } => {
                let user = number_characters(user | u16::from(*remapped) << 11);
                let tune = if *remapped { number_characters(*tune) } else { Vec::new() };
                (0x43, [user, tune, basic_bytes(id)?].concat())
            }
            Self::WeatherCode(code) => {
                let mut characters = basic_bytes(&code.text())?;
                characters.insert(11, 0);
                (0x01, characters)
            }
            Self::WeatherMessage { text } => (0x02, basic_bytes(text)?),
            Self::Undefined { code, characters } => (*code, characters.clone()),
        })
    }
}
