//! How a character is drawn, in terms wide enough for all three standards.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::{Standard, keywords, serde_as_string};

/// Red, green and blue. The two-bit levels of 708 and ARIB are 0, 85, 170 and 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Color(pub [u8; 3]);

impl Color {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// The eight corners of the colour cube: red is bit 0 of the index, green bit 1, blue bit 2.
    pub const NAMES: [&str; 8] =
        ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

    pub const fn from_levels(red: u8, green: u8, blue: u8) -> Self {
        Self([(red & 3) * 85, (green & 3) * 85, (blue & 3) * 85])
    }

    /// The nearest two-bit levels.
    pub fn levels(self) -> [u8; 3] {
        self.0.map(|part| ((u16::from(part) + 42) / 85) as u8)
    }

    /// One of [`Self::NAMES`]. 708's colours are at level 2 (CEA-708-B Table 21).
    pub fn named(name: &str, standard: Standard) -> Option<Self> {
        let index = Self::NAMES.iter().position(|known| *known == name)?;
        let on = if standard == Standard::Cea708 { 170 } else { 255 };
        Some(Self([0, 1, 2].map(|bit| if index >> bit & 1 == 1 { on } else { 0 })))
    }

    /// The nearest of [`Self::NAMES`]. CSS's green, `#008000`, is green.
    pub fn nearest_name(self) -> &'static str {
        let [red, green, blue] = self.0.map(|part| usize::from(part >= 128));
        Self::NAMES[red | green << 1 | blue << 2]
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

impl FromStr for Color {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6);
        let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let [_, rgb @ ..] =
            value.ok_or_else(|| format!("{text:?} is not a colour such as #ff0000"))?.to_be_bytes();
        Ok(Self(rgb))
    }
}

serde_as_string!(Color, { "type": "string", "pattern": "^#[0-9a-fA-F]{6}$" });

keywords! {
    /// CEA-708-B 8.10.5. Flashing text in 608 and ARIB has a foreground opacity of `Flash`.
    pub enum Opacity {
        Solid = "solid",
        Flash = "flash",
        Translucent = "translucent",
        Transparent = "transparent",
    }
}

keywords! {
    /// The three pen sizes of 708, then ARIB's others. ARIB's normal size is `Standard`.
    pub enum Size {
        Small = "small",
        Standard = "standard",
        Large = "large",
        Middle = "middle",
        Tiny = "tiny",
        Tall = "tall",
        Wide = "wide",
        Double = "double",
    }
}

keywords! {
    pub enum Offset {
        Subscript = "subscript",
        Normal = "normal",
        Superscript = "superscript",
    }
}

keywords! {
    /// The edge types of 708, then ARIB's hollow characters. ARIB's outline is `Uniform`.
    pub enum Edge {
        None = "none",
        Raised = "raised",
        Depressed = "depressed",
        Uniform = "uniform",
        ShadowLeft = "shadow-left",
        ShadowRight = "shadow-right",
        Hollow = "hollow",
    }
}

#[derive(Clone, Copy, Debug, Eq)]
#[repr(C)]
pub struct Style {
    pub foreground: Color,
    pub foreground_opacity: Opacity,
    pub background: Color,
    pub background_opacity: Opacity,
    pub italic: bool,
    pub underline: bool,
    pub bold: bool,
    pub size: Size,
    /// CEA-708-B 8.5.3: 0-7.
    pub font: u8,
    pub offset: Offset,
    pub edge: Edge,
    pub edge_color: Color,
    /// CEA-708-B 8.5.9: 0-15.
    pub tag: u8,
    /// ARIB's HLC sides: 1 bottom, 2 right, 4 top, 8 left.
    pub enclosure: u8,
}

/// Screens are compared cell by cell, and bytes that lie in order compare in a few wide steps.
impl PartialEq for Style {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl Hash for Style {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes().hash(state);
    }
}

impl Style {
    #[inline]
    #[rustfmt::skip]
    fn bytes(&self) -> [u8; size_of::<Self>()] {
        let ([a, b, c], [d, e, f], [g, h, i]) = (self.foreground.0, self.background.0, self.edge_color.0);
        [
            a, b, c, self.foreground_opacity as u8, d, e, f, self.background_opacity as u8,
            self.italic as u8, self.underline as u8, self.bold as u8, self.size as u8, self.font,
            self.offset as u8, self.edge as u8, g, h, i, self.tag, self.enclosure,
        ]
    }

    /// White on solid black.
    pub const PLAIN: Self = Self {
        foreground: Color::WHITE,
        foreground_opacity: Opacity::Solid,
        background: Color::BLACK,
        background_opacity: Opacity::Solid,
        italic: false,
        underline: false,
        bold: false,
        size: Size::Standard,
        font: 0,
        offset: Offset::Normal,
        edge: Edge::None,
        edge_color: Color::BLACK,
        tag: 0,
        enclosure: 0,
    };

    /// Text for which the stream has chosen nothing.
    pub const fn initial(standard: Standard) -> Self {
        match standard {
            Standard::Cea608 => Self::PLAIN,
            Standard::Cea708 => Self { foreground: Color::from_levels(2, 2, 2), ..Self::PLAIN },
            Standard::Arib => Self { background_opacity: Opacity::Transparent, ..Self::PLAIN },
        }
    }
}
