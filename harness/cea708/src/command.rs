//! The coding layer (7): a service's bytes as commands, and back.

use crate::charset::Code;
use crate::parameters::{Definition, PenAttributes, PenColor, WindowAttributes};

pub const EXT1: u8 = 0x10;
pub const P16: u8 = 0x18;
pub const DELAY_CANCEL: u8 = 0x8E;
pub const RESET: u8 = 0x8F;

/// What a command does to each window in its map. In the order of their codes, from 0x88.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowAction {
    Clear,
    Display,
    Hide,
    Toggle,
    Delete,
}

impl WindowAction {
    pub const ALL: [Self; 5] = [Self::Clear, Self::Display, Self::Hide, Self::Toggle, Self::Delete];
}

/// Every code that has a meaning (7.4, 8.10).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Null,
    EndOfText,
    Backspace,
    FormFeed,
    CarriageReturn,
    HorizontalCarriageReturn,
    Character(Code),
    TransparentSpace {
        breaking: bool,
    },
    SetCurrentWindow(u8),
    /// With a window map: bit 0 is window 0.
    Windows(WindowAction, u8),
    /// In tenths of a second.
    Delay(u8),
    DelayCancel,
    Reset,
    SetPenAttributes(PenAttributes),
    SetPenColor(PenColor),
    SetPenLocation {
        row: u8,
        column: u8,
    },
    SetWindowAttributes(WindowAttributes),
    DefineWindow(u8, Definition),
}

/// A whole code of G0 or G1.
#[inline]
pub fn is_character(byte: u8) -> bool {
    matches!(byte, 0x20..=0x7F | 0xA0..)
}

/// The length of the code that `bytes` start, if they hold all of it.
#[inline]
pub fn length(bytes: &[u8]) -> Option<usize> {
    let length = match *bytes {
        [EXT1, code @ 0x00..=0x1F, ..] => 2 + code / 8,
        [EXT1, 0x80..=0x87, ..] => 6,
        [EXT1, 0x88..=0x8F, ..] => 7,
        [EXT1, 0x90..=0x9F, header, ..] => 3 + (header & 0x3F),
        [EXT1, 0x90..=0x9F] | [] => return None,
        [0x10..=0x17 | 0x88..=0x8D, ..] => 2,
        [0x18..=0x1F | 0x90 | 0x92, ..] => 3,
        [0x91, ..] => 4,
        [0x97, ..] => 5,
        [0x98..=0x9F, ..] => 7,
        _ => 1,
    };
    Some(usize::from(length)).filter(|length| *length <= bytes.len())
}

impl Command {
    /// Reads the bytes of one whole code. None if the code is reserved (7.3).
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        Some(match *bytes {
            [code] if is_character(code) => Self::Character(Code::Base(code)),
            [0x00] => Self::Null,
            [0x03] => Self::EndOfText,
            [0x08] => Self::Backspace,
            [0x0C] => Self::FormFeed,
            [0x0D] => Self::CarriageReturn,
            [0x0E] => Self::HorizontalCarriageReturn,
            [EXT1, code @ (0x20 | 0x21)] => Self::TransparentSpace { breaking: code == 0x20 },
            [EXT1, code @ (0x22..=0x7F | 0xA0..)] => Self::Character(Code::Extended(code)),
            [P16, high, low] => Self::Character(Code::Wide([high, low])),
            [code @ 0x80..=0x87] => Self::SetCurrentWindow(code & 7),
            [code @ 0x88..=0x8C, map] => {
                Self::Windows(WindowAction::ALL[usize::from(code & 7)], map)
            }
            [0x8D, tenths] => Self::Delay(tenths),
            [DELAY_CANCEL] => Self::DelayCancel,
            [RESET] => Self::Reset,
            [0x90, ref rest @ ..] => {
                Self::SetPenAttributes(PenAttributes::from_bytes(rest.try_into().ok()?))
            }
            [0x91, ref rest @ ..] => Self::SetPenColor(PenColor::from_bytes(rest.try_into().ok()?)),
            [0x92, row, column] => Self::SetPenLocation { row: row & 0x0F, column: column & 0x3F },
            [0x97, ref rest @ ..] => {
                Self::SetWindowAttributes(WindowAttributes::from_bytes(rest.try_into().ok()?))
            }
            [code @ 0x98..=0x9F, ref rest @ ..] => {
                Self::DefineWindow(code & 7, Definition::from_bytes(rest.try_into().ok()?))
            }
            _ => return None,
        })
    }

    pub fn encode(self) -> Encoded {
        let code = Encoded::new;
        match self {
            Self::Null => code(0x00, &[]),
            Self::EndOfText => code(0x03, &[]),
            Self::Backspace => code(0x08, &[]),
            Self::FormFeed => code(0x0C, &[]),
            Self::CarriageReturn => code(0x0D, &[]),
            Self::HorizontalCarriageReturn => code(0x0E, &[]),
            Self::Character(Code::Base(byte)) => code(byte, &[]),
            Self::Character(Code::Extended(byte)) => code(EXT1, &[byte]),
            Self::Character(Code::Wide(bytes)) => code(P16, &bytes),
            Self::TransparentSpace { breaking } => code(EXT1, &[0x21 - u8::from(breaking)]),
            Self::SetCurrentWindow(id) => code(0x80 | id, &[]),
            Self::Windows(action, map) => code(0x88 | action as u8, &[map]),
            Self::Delay(tenths) => code(0x8D, &[tenths]),
            Self::DelayCancel => code(DELAY_CANCEL, &[]),
            Self::Reset => code(RESET, &[]),
            Self::SetPenAttributes(attributes) => code(0x90, &attributes.to_bytes()),
            Self::SetPenColor(color) => code(0x91, &color.to_bytes()),
            Self::SetPenLocation { row, column } => code(0x92, &[row, column]),
            Self::SetWindowAttributes(attributes) => code(0x97, &attributes.to_bytes()),
            Self::DefineWindow(id, definition) => code(0x98 | id, &definition.to_bytes()),
        }
    }

    /// Fills a cell (8.10.4).
    pub fn is_text(self) -> bool {
        matches!(self, Self::Character(_) | Self::TransparentSpace { .. })
    }
}

/// A command's bytes. DefineWindow is the longest.
#[derive(Clone, Copy, Debug)]
pub struct Encoded {
    bytes: [u8; 7],
    length: usize,
}

impl Encoded {
    fn new(code: u8, parameters: &[u8]) -> Self {
        let mut bytes = [code; 7];
        bytes[1..=parameters.len()].copy_from_slice(parameters);
        Self { bytes, length: 1 + parameters.len() }
    }
}

impl std::ops::Deref for Encoded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}
