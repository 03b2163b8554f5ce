//! What a viewer, or a program, can ask a decoder to show.

use std::fmt;
use std::str::FromStr;

use crate::{Field, keywords, serde_as_string};

keywords! {
    pub enum Standard {
        Cea608 = "608",
        Cea708 = "708",
        Arib = "arib",
    }
}

/// A channel of screens, or of records. Numbers count from 1, as users write them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Channel {
    /// CC1-CC4.
    Caption(u8),
    /// S1-S63.
    Service(u8),
    /// ARIB1-ARIB8, the languages of one caption stream.
    Arib(u8),
    /// T1-T4.
    Text(u8),
    /// Extended Data Services packets.
    Xds,
    /// The URLs in T2.
    Url,
    /// Enhanced Text articles (CTA-608-E G.2).
    Article,
    /// Whether the content advisory blocks the programme, given a viewer's settings.
    Blocking,
    /// The caption service directory (CEA-708-B 4.5, 11.2.5).
    Directory,
    /// A B37 receiver's verdict on each ancillary packet.
    Packets,
}

const RECORD_CHANNELS: [(&str, Channel); 6] = [
    ("XDS", Channel::Xds),
    ("URL", Channel::Url),
    ("ARTICLE", Channel::Article),
    ("BLOCKING", Channel::Blocking),
    ("DIRECTORY", Channel::Directory),
    ("B37", Channel::Packets),
];

impl Channel {
    /// Every channel, captions first.
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=4)
            .map(Self::Caption)
            .chain((1..=63).map(Self::Service))
            .chain((1..=8).map(Self::Arib))
            .chain((1..=4).map(Self::Text))
            .chain(RECORD_CHANNELS.map(|(_, channel)| channel))
    }

    pub const fn standard(self) -> Standard {
        match self {
            Self::Service(_) | Self::Directory => Standard::Cea708,
            Self::Arib(_) | Self::Packets => Standard::Arib,
            _ => Standard::Cea608,
        }
    }

    /// False for the channels that give records.
    pub const fn has_screens(self) -> bool {
        matches!(self, Self::Caption(_) | Self::Text(_) | Self::Service(_) | Self::Arib(_))
    }

    /// The line 21 field that carries this channel (CTA-608-E Table 1), if it has just one.
    pub const fn field(self) -> Option<Field> {
        match self {
            Self::Caption(1 | 2) | Self::Text(1 | 2) | Self::Url => Some(Field::One),
            Self::Caption(_) | Self::Text(_) | Self::Xds | Self::Blocking => Some(Field::Two),
            _ => None,
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Caption(number) => write!(f, "CC{number}"),
            Self::Text(number) => write!(f, "T{number}"),
            Self::Service(number) => write!(f, "S{number}"),
            Self::Arib(number) => write!(f, "ARIB{number}"),
            other => {
                let entry = RECORD_CHANNELS.iter().find(|(_, channel)| *channel == other);
                f.write_str(entry.map_or("", |(name, _)| name))
            }
        }
    }
}

impl FromStr for Channel {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.to_ascii_uppercase();
        let numbered = |prefix, last, make: fn(u8) -> Self| {
            let number = name.strip_prefix(prefix)?.parse().ok()?;
            (1..=last).contains(&number).then(|| make(number))
        };
        numbered("CC", 4, Self::Caption)
            .or_else(|| numbered("T", 4, Self::Text))
            .or_else(|| numbered("S", 63, Self::Service))
            .or_else(|| numbered("ARIB", 8, Self::Arib))
            .or_else(|| RECORD_CHANNELS.iter().find(|entry| entry.0 == name).map(|entry| entry.1))
            .ok_or_else(|| {
                let records = RECORD_CHANNELS.map(|(name, _)| name).join(", ");
                format!(
                    "{text:?} is not a channel: use CC1-CC4, T1-T4, S1-S63, ARIB1-ARIB8, {records}"
                )
            })
    }
}

serde_as_string!(Channel, { "type": "string", "examples": ["CC1", "T2", "S1", "ARIB1", "XDS"] });

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_parses_back() {
        for channel in Channel::all() {
            assert_eq!(channel.to_string().to_lowercase().parse(), Ok(channel));
        }
        assert!("S64".parse::<Channel>().is_err());
        assert!("CC0".parse::<Channel>().is_err());
    }
}
