//! The four closed caption header words (2.2.1).

use ccproof_model::keywords;

use crate::b24::{Ccis, DrcsConversion, Profile, StyleConversion};

keywords! {
    /// In the order of the format identifier (Table 2-6).
    pub enum Format {
        Analog = "analog",
        Hd = "hd",
        Sd = "sd",
        Mobile = "mobile",
    }
}

impl Format {
    /// Table 2-1.
    pub const fn sdid(self) -> u8 {
        [0xDD, 0xDF, 0xDE, 0xDC][self as usize]
    }

    pub fn profile(self) -> Profile {
        if self == Self::Mobile { Profile::Mobile } else { Profile::Full }
    }

    /// The format field of management data for horizontal writing.
    pub const fn display_format(self) -> u8 {
        match self {
            Self::Analog | Self::Hd => 8,
            Self::Sd => 10,
            Self::Mobile => 15,
        }
    }

    pub const fn of_display_format(format: u8) -> Self {
        match format {
            10 | 11 => Self::Sd,
            15 => Self::Mobile,
            _ => Self::Hd,
        }
    }

    /// What CCIS says of captions in this format when nothing more is known.
    pub const fn style(self) -> StyleConversion {
        match self {
            Self::Analog | Self::Hd => StyleConversion::HdSidePanel,
            Self::Sd => StyleConversion::Sd,
            Self::Mobile => StyleConversion::Mobile,
        }
    }

    pub fn ccis(self) -> Ccis {
        let mobile = self == Self::Mobile;
        Ccis::new(
            self.style(),
            if mobile { DrcsConversion::Mobile } else { DrcsConversion::Impossible },
        )
    }

    pub const fn of_style(style: StyleConversion) -> Self {
        match style {
            StyleConversion::HdSidePanel => Self::Hd,
            StyleConversion::Sd | StyleConversion::SdWideSidePanel => Self::Sd,
            StyleConversion::Mobile => Self::Mobile,
        }
    }
}

keywords! {
    /// The closed caption data identifier (Table 2-13).
    pub enum Kind {
        Label = "label",
        Programme = "programme",
        Page1 = "page1",
        Page2 = "page2",
        Management = "management",
        Text = "text",
        Undefined = "undefined",
        Dummy = "dummy",
    }
}

impl Kind {
    pub fn is_exchange(self) -> bool {
        self < Self::Management
    }

    pub fn is_short_form(self) -> bool {
        matches!(self, Self::Management | Self::Text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub ecc: bool,
    pub continuity: u8,
    pub start: bool,
    pub end: bool,
    /// The buffer send mode, not the sequential one.
    pub buffered: bool,
    /// The format identifier, as sent.
    pub format: u8,
    pub kind: Kind,
    /// From 1.
    pub language: u8,
    /// The undefined bits of each word.
    pub reserved: [u8; 4],
}

impl Header {
    pub const NO_CAPTION: u8 = 15;
    pub const RESERVED: [u8; 4] = [0x70, 0xFF, 0x80, 0xC0];

    /// With ECC, in the sequential send mode (Supplement 2.3.1, 2.6), and with neither flag.
    pub const fn new(format: Format, kind: Kind) -> Self {
        Self {
            ecc: true,
            continuity: 0,
            start: false,
            end: false,
            buffered: false,
            format: format as u8,
            kind,
            language: if matches!(kind, Kind::Dummy) { 8 } else { 1 },
            reserved: [0; 4],
        }
    }

    pub fn read(bytes: [u8; 4]) -> Self {
        Self {
            ecc: bytes[0] & 0x80 != 0,
            continuity: bytes[0] & 15,
            start: bytes[2] & 0x40 != 0,
            end: bytes[2] & 0x20 != 0,
            buffered: bytes[2] & 0x10 != 0,
            format: bytes[2] & 15,
            kind: Kind::ALL[usize::from(bytes[3] >> 3 & 7)],
            language: (bytes[3] & 7) + 1,
            reserved: std::array::from_fn(|index| bytes[index] & Self::RESERVED[index]),
        }
    }

    pub fn to_bytes(self) -> [u8; 4] {
        let flag = |set: bool, bit: u8| u8::from(set) << bit;
        let fields = [
            flag(self.ecc, 7) | self.continuity & 15,
            0,
            flag(self.start, 6) | flag(self.end, 5) | flag(self.buffered, 4) | self.format,
            (self.kind as u8) << 3 | (self.language - 1),
        ];
        std::array::from_fn(|index| fields[index] | self.reserved[index])
    }

    /// The format's name, "none" for "No closed caption", or "undefined".
    pub fn format_name(self) -> &'static str {
        let other = if self.format == Self::NO_CAPTION { "none" } else { "undefined" };
        Format::ALL.get(usize::from(self.format)).map_or(other, |format| format.name())
    }
}
