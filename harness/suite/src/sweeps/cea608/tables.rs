//! The code tables of 47 CFR 79.101 and CTA-608-E, for data channel 1.
//!
//! They are set down here a second time on purpose: a sweep that shared the decoder's tables
//! would share their mistakes.

/// Added to a code's first byte on data channel 2.
pub(super) const CHANNEL_2: u8 = 0x08;

/// After 0x11, from 0x30. The space is the transparent one.
const SPECIAL: &str = "®°½¿™¢£♪à èâêîôû";
/// After 0x12 and then after 0x13, from 0x20 (Tables 5-10).
const EXTENDED: [&str; 2] =
    ["ÁÉÓÚÜü‘¡*'—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»", "ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘"];

/// In the order of mid-row codes, PACs and background codes. Only the last of these has black.
pub(super) const COLORS: [&str; 8] =
    ["white", "green", "blue", "cyan", "red", "yellow", "magenta", "black"];

/// The first byte of each row's PACs, and the first of their 32 second bytes.
const PAC_ROWS: [[u8; 2]; 15] = [
    [0x11, 0x40],
    [0x11, 0x60],
    [0x12, 0x40],
    [0x12, 0x60],
    [0x15, 0x40],
    [0x15, 0x60],
    [0x16, 0x40],
    [0x16, 0x60],
    [0x17, 0x40],
    [0x17, 0x60],
    [0x10, 0x40],
    [0x13, 0x40],
    [0x13, 0x60],
    [0x14, 0x40],
    [0x14, 0x60],
];

/// The miscellaneous control codes, from second byte 0x20.
pub(super) const COMMANDS: [&str; 16] = [
    "RCL", "BS", "AOF", "AON", "DER", "RU2", "RU3", "RU4", "FON", "RDC", "TR", "RTD", "EDM", "CR",
    "ENM", "EOC",
];

/// A one-byte character, from 0x20 to 0x7F.
pub(super) fn standard(code: u8) -> char {
    match code {
        0x2A => 'á',
        0x5C => 'é',
        0x5E => 'í',
        0x5F => 'ó',
        0x60 => 'ú',
        0x7B => 'ç',
        0x7C => '÷',
        0x7D => 'Ñ',
        0x7E => 'ñ',
        0x7F => '█',
        _ => char::from(code),
    }
}

pub(super) fn special() -> impl Iterator<Item = ([u8; 2], char)> {
    (0x30..=0x3F).map(|second| [0x11, second]).zip(SPECIAL.chars())
}

pub(super) fn extended() -> impl Iterator<Item = ([u8; 2], char)> {
    let codes = [0x12, 0x13].into_iter().flat_map(|first| (0x20..=0x3F).map(move |it| [first, it]));
    codes.zip(EXTENDED.into_iter().flat_map(str::chars))
}

/// What the low four bits of a mid-row code or a PAC select.
#[derive(Clone, Copy)]
pub(super) struct Attributes {
    /// `None` is italics.
    pub color: Option<&'static str>,
    pub underline: bool,
}

impl Attributes {
    pub fn of(second: u8) -> Self {
        let color = COLORS[..7].get(usize::from(second >> 1 & 7)).copied();
        Self { color, underline: second & 1 == 1 }
    }
}

pub(super) struct Pac {
    pub code: [u8; 2],
    pub row: usize,
    pub column: usize,
    pub attributes: Attributes,
}

pub(super) fn pacs() -> impl Iterator<Item = Pac> {
    PAC_ROWS.into_iter().zip(1..).flat_map(|([first, base], row)| {
        (0..32).map(move |low| {
            let (column, attributes) = match low {
                0..16 => (1, Attributes::of(low)),
                _ => (usize::from(low - 16) / 2 * 4 + 1, Attributes::of(low & 1)),
            };
            Pac { code: [first, base + low], row, column, attributes }
        })
    })
}
