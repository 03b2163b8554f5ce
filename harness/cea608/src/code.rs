//! The two-byte codes of 47 CFR 79.101(i) and CTA-608-E Tables 3-10 and G.2.

use ccproof_model::{Channel, Color, Field, keywords};

keywords! {
    /// In the order that PACs, mid-row codes and background codes share.
    pub enum Hue {
        White = "white",
        Green = "green",
        Blue = "blue",
        Cyan = "cyan",
        Red = "red",
        Yellow = "yellow",
        Magenta = "magenta",
        Black = "black",
    }
}

impl Hue {
    pub fn color(self) -> Color {
        const RGB: [u8; 8] = [0b111, 0b010, 0b001, 0b011, 0b100, 0b110, 0b101, 0b000];
        Color([2, 1, 0].map(|bit| (RGB[self as usize] >> bit & 1) * 255))
    }
}

/// What a mid-row code, or a PAC that does not indent, selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// Any but black, whose place italics takes.
    Color(Hue),
    Italics,
}

impl Look {
    pub fn from_bits(bits: u8) -> Self {
        match Hue::ALL[usize::from(bits & 7)] {
            Hue::Black => Self::Italics,
            hue => Self::Color(hue),
        }
    }

    fn bits(self) -> u8 {
        match self {
            Self::Color(hue) => hue as u8,
            Self::Italics => 7,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preamble {
    Look(Look),
    /// 0-28, in fours.
    Indent(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Background {
    Opaque(Hue),
    SemiTransparent(Hue),
    Transparent,
}

/// A code that sets attributes and fills a cell as a space does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    MidRow { look: Look, underline: bool },
    FlashOn,
    Background(Background),
    ForegroundBlack { underline: bool },
}

/// The miscellaneous control codes but for Flash On and the Tab Offsets, by their second byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    ResumeCaptionLoading = 0x20,
    Backspace,
    AlarmOff,
    AlarmOn,
    DeleteToEndOfRow,
    RollUp2,
    RollUp3,
    RollUp4,
    ResumeDirectCaptioning = 0x29,
    TextRestart,
    ResumeTextDisplay,
    EraseDisplayedMemory,
    CarriageReturn,
    EraseNonDisplayedMemory,
    EndOfCaption,
}

impl Control {
    pub const MNEMONICS: [(Self, &str); 15] = [
        (Self::ResumeCaptionLoading, "RCL"),
        (Self::Backspace, "BS"),
        (Self::AlarmOff, "AOF"),
        (Self::AlarmOn, "AON"),
        (Self::DeleteToEndOfRow, "DER"),
        (Self::RollUp2, "RU2"),
        (Self::RollUp3, "RU3"),
        (Self::RollUp4, "RU4"),
        (Self::ResumeDirectCaptioning, "RDC"),
        (Self::TextRestart, "TR"),
        (Self::ResumeTextDisplay, "RTD"),
        (Self::EraseDisplayedMemory, "EDM"),
        (Self::CarriageReturn, "CR"),
        (Self::EraseNonDisplayedMemory, "ENM"),
        (Self::EndOfCaption, "EOC"),
    ];

    /// The nearest of RU2, RU3 and RU4.
    pub fn roll_up(depth: usize) -> Self {
        match depth {
            ..=2 => Self::RollUp2,
            3 => Self::RollUp3,
            _ => Self::RollUp4,
        }
    }

    pub fn depth(self) -> Option<usize> {
        matches!(self, Self::RollUp2 | Self::RollUp3 | Self::RollUp4).then(|| self as usize - 0x23)
    }

    /// One of the six commands that end Text Mode (CTA-608-E 7.7).
    pub fn selects_captions(self) -> bool {
        self.depth().is_some()
            || matches!(
                self,
                Self::ResumeCaptionLoading | Self::ResumeDirectCaptioning | Self::EndOfCaption
            )
    }

    pub fn selects_text(self) -> bool {
        matches!(self, Self::TextRestart | Self::ResumeTextDisplay)
    }

    /// Acts on the caption memories whatever the mode, and leaves the mode alone (C.16).
    pub fn stands_alone(self) -> bool {
        matches!(self, Self::EraseDisplayedMemory | Self::EraseNonDisplayedMemory)
    }
}

/// The identifiers of Enhanced Text (CTA-608-E G.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    NameStart,
    /// 2-16.
    Page(u8),
    NameEnd,
    Clear,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Control(Control),
    /// `row` is 1-15.
    Pac {
        row: u8,
        preamble: Preamble,
        underline: bool,
    },
    /// 1-3 columns.
    TabOffset(u8),
    Attribute(Attribute),
    /// 0-15, but for the transparent space.
    Special(u8),
    TransparentSpace,
    /// 0-63.
    Extended(u8),
    /// 0-6: the special assignments of Table 4.
    CharacterSet(u8),
    Article(Marker),
}

/// The row that a PAC names, by the low bits of its first byte and bit 5 of its second.
const PAC_ROWS: [u8; 16] = [11, 0, 1, 2, 3, 4, 12, 13, 14, 15, 5, 6, 7, 8, 9, 10];

impl Code {
    /// Reads a pair without its parity bits, on either data channel and in either field's form.
    pub fn parse([first, second]: [u8; 2]) -> Option<Self> {
        let underline = second & 1 == 1;
        let look = Look::from_bits(second >> 1);
        Some(match (first & !8, second) {
            (0x10..=0x17, 0x40..=0x7F) => {
                let row = PAC_ROWS[usize::from((first & 7) << 1 | second >> 5 & 1)];
                let indent = (second & 0x10 != 0).then_some((second & 0x0E) * 2);
                let preamble = indent.map_or(Preamble::Look(look), Preamble::Indent);
                return (row > 0).then_some(Self::Pac { row, preamble, underline });
            }
            (0x10, 0x20..=0x2F) => {
                let hue = Hue::ALL[usize::from(second >> 1 & 7)];
                let kind = if underline { Background::SemiTransparent } else { Background::Opaque };
                Attribute::Background(kind(hue)).into()
            }
            (0x11, 0x20..=0x2F) => Attribute::MidRow { look, underline }.into(),
            (0x11, 0x39) => Self::TransparentSpace,
            (0x11, 0x30..=0x3F) => Self::Special(second & 15),
            (0x12 | 0x13, 0x20..=0x3F) => Self::Extended((first & 1) << 5 | second & 31),
            (0x14 | 0x15, 0x28) => Attribute::FlashOn.into(),
            (0x14 | 0x15, _) => {
                Control::MNEMONICS.iter().find(|entry| entry.0 as u8 == second)?.0.into()
            }
            (0x16, 0x20) => Self::Article(Marker::NameStart),
            (0x16, 0x21..=0x2F) => Self::Article(Marker::Page(second - 0x1F)),
            (0x16, 0x30) => Self::Article(Marker::NameEnd),
            (0x16, 0x31) => Self::Article(Marker::Clear),
            (0x16, 0x32) => Self::Article(Marker::End),
            (0x17, 0x21..=0x23) => Self::TabOffset(second & 3),
            (0x17, 0x24..=0x2A) => Self::CharacterSet(second - 0x24),
            (0x17, 0x2D) => Attribute::Background(Background::Transparent).into(),
            (0x17, 0x2E | 0x2F) => Attribute::ForegroundBlack { underline }.into(),
            _ => return None,
        })
    }

    /// The pair without its parity bits.
    pub fn bytes(self, address: Address) -> [u8; 2] {
        let control = 0x14 | address.field as u8;
        let [first, second] = match self {
            Self::Control(which) => [control, which as u8],
            Self::Pac { row, preamble, underline } => {
                let index = PAC_ROWS.iter().position(|known| *known == row).unwrap_or(0) as u8;
                let bits = match preamble {
                    Preamble::Look(look) => look.bits() << 1,
                    Preamble::Indent(indent) => 0x10 | indent >> 1 & 0x0E,
                };
                [0x10 | index >> 1, 0x40 | (index & 1) << 5 | bits | u8::from(underline)]
            }
            Self::TabOffset(columns) => [0x17, 0x20 | columns],
            Self::Attribute(Attribute::MidRow { look, underline }) => {
                [0x11, 0x20 | look.bits() << 1 | u8::from(underline)]
            }
            Self::Attribute(Attribute::FlashOn) => [control, 0x28],
            Self::Attribute(Attribute::Background(background)) => match background {
                Background::Opaque(hue) => [0x10, 0x20 | (hue as u8) << 1],
                Background::SemiTransparent(hue) => [0x10, 0x21 | (hue as u8) << 1],
                Background::Transparent => [0x17, 0x2D],
            },
            Self::Attribute(Attribute::ForegroundBlack { underline }) => {
                [0x17, 0x2E | u8::from(underline)]
            }
            Self::Special(index) => [0x11, 0x30 | index],
            Self::TransparentSpace => [0x11, 0x39],
            Self::Extended(index) => [0x12 | index >> 5, 0x20 | index & 31],
            Self::CharacterSet(index) => [0x17, 0x24 + index],
            Self::Article(Marker::NameStart) => [0x16, 0x20],
            Self::Article(Marker::Page(page)) => [0x16, 0x1F + page],
            Self::Article(Marker::NameEnd) => [0x16, 0x30],
            Self::Article(Marker::Clear) => [0x16, 0x31],
            Self::Article(Marker::End) => [0x16, 0x32],
        };
        [first | u8::from(address.second_channel) << 3, second]
    }

    /// Names the mode of the data that follows.
    pub fn selects_mode(self) -> bool {
        matches!(self, Self::Control(control) if control.selects_captions() || control.selects_text())
    }

    pub fn stands_alone(self) -> bool {
        matches!(self, Self::Control(control) if control.stands_alone())
    }
}

impl From<Control> for Code {
    fn from(control: Control) -> Self {
        Self::Control(control)
    }
}

impl From<Attribute> for Code {
    fn from(attribute: Attribute) -> Self {
        Self::Attribute(attribute)
    }
}

/// A field and one of its two data channels (CTA-608-E Table 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub field: Field,
    pub second_channel: bool,
}

impl Address {
    /// Where a channel's data is sent.
    pub fn of(channel: Channel) -> Result<Self, String> {
        let number = match channel {
            Channel::Caption(number @ 1..=4) | Channel::Text(number @ 1..=4) => number,
            Channel::Article => 1,
            Channel::Url => 2,
            Channel::Xds | Channel::Blocking => 3,
            _ => return Err(format!("{channel} is not a line 21 channel")),
        };
        let field = if number > 2 { Field::Two } else { Field::One };
        Ok(Self { field, second_channel: number % 2 == 0 })
    }

    /// The 3 of CC3 and T3.
    #[inline]
    pub fn number(self) -> u8 {
        self.field as u8 * 2 + u8::from(self.second_channel) + 1
    }
}

#[inline]
pub fn has_odd_parity(byte: u8) -> bool {
    byte.count_ones() % 2 == 1
}

/// Sets the top bit so that the byte has odd parity.
pub fn with_parity(byte: u8) -> u8 {
    let byte = byte & 0x7F;
    byte | u8::from(!has_odd_parity(byte)) << 7
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_assigned_pair_is_written_as_it_was_read() {
        let mut assigned = 0;
        for pair in (0..0x80).flat_map(|first| (0..0x80).map(move |second| [first, second])) {
            let Some(code) = Code::parse(pair) else { continue };
            let field = if pair[0] & 1 == 1 { Field::Two } else { Field::One };
            assert_eq!(code.bytes(Address { field, second_channel: pair[0] & 8 != 0 }), pair);
            assigned += 1;
        }
        // PACs; Table 3; mid-row; special; extended; both forms of the commands; tabs; Table 4; G.2.
        assert_eq!(assigned, 2 * (15 * 32 + 19 + 16 + 16 + 64 + 2 * 16 + 3 + 7 + 19));
    }

    #[test]
    fn the_pacs_of_annex_b_name_its_rows_and_indents() {
        let pac =
            |row, indent| Code::Pac { row, preamble: Preamble::Indent(indent), underline: false };
        assert_eq!(Code::parse([0x13, 0x52]), Some(pac(12, 4)));
        assert_eq!(Code::parse([0x17, 0x72]), Some(pac(10, 4)));
        assert_eq!(Code::parse([0x13, 0x74]), Some(pac(13, 8)));
        assert_eq!(Code::parse([0x10, 0x54]), Some(pac(11, 8)));
    }

    #[test]
    fn each_hue_has_the_colour_of_its_name() {
        for hue in Hue::ALL {
            assert_eq!(hue.color().nearest_name(), hue.name());
        }
    }
}
