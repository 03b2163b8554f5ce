//! The attributes that a checkpoint can require of a cell.

use std::fmt;

use ccproof_model::{Cell, CellBox, Color, Edge, Glyph, Offset, Opacity, Size, Standard, Style};

use crate::Facet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    Foreground(Color),
    Background(Color),
    EdgeColor(Color),
    ForegroundOpacity(Opacity),
    BackgroundOpacity(Opacity),
    Italic(bool),
    Underline(bool),
    Bold(bool),
    Flash(bool),
    Size(Size),
    Font(u8),
    Tag(u8),
    Enclosure(u8),
    Offset(Offset),
    Edge(Edge),
    At(i16, i16),
    Cell(u16, u16),
    Drcs(Option<(u8, u8)>),
    /// The smallest box around a DRCS pattern's ink: its corner and its size.
    Ink((u8, u8), (u8, u8)),
}

/// A name, three two-bit levels, or `#rrggbb`.
pub(crate) fn parse_color(text: &str, standard: Standard) -> Result<Color, String> {
    if let [red @ b'0'..=b'3', green @ b'0'..=b'3', blue @ b'0'..=b'3'] = *text.as_bytes() {
        return Ok(Color::from_levels(red - b'0', green - b'0', blue - b'0'));
    }
    Color::named(text, standard)
        .or_else(|| text.parse().ok())
        .ok_or_else(|| format!("{text:?} is not a colour such as red, 310 or #ff5500"))
}

fn pair<T: std::str::FromStr>(text: &str, mark: char) -> Result<(T, T), String> {
    let both = text.split_once(mark).and_then(|(a, b)| Some((a.parse().ok()?, b.parse().ok()?)));
    both.ok_or_else(|| format!("{text:?} is not two numbers with `{mark}` between them"))
}

fn ink(glyph: &Glyph) -> Option<Attribute> {
    let places = (0..glyph.height).flat_map(|y| (0..glyph.width).map(move |x| (x, y)));
    let inked = places.zip(&glyph.dots).filter(|(_, level)| **level > 0);
    let (left, top, right, bottom) = inked
        .map(|((x, y), _)| (x, y, x, y))
        .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1), a.2.max(b.2), a.3.max(b.3)))?;
    Some(Attribute::Ink((left, top), (right - left + 1, bottom - top + 1)))
}

impl Attribute {
    /// The words between `{` and `}`. A later word replaces an earlier one of the same kind.
    pub fn parse_all(words: &str, standard: Standard) -> Result<Vec<Self>, String> {
        let mut attributes: Vec<Self> = Vec::new();
        let spelt_out = words.split_whitespace().flat_map(|word| match word {
            "plain" => vec!["fg=white", "italic=no", "underline=no"],
            _ => vec![word],
        });
        for word in spelt_out {
            let attribute = Self::parse(word, standard)?;
            attributes.retain(|earlier| !earlier.same_kind(attribute));
            attributes.push(attribute);
        }
        Ok(attributes)
    }

    fn parse(word: &str, standard: Standard) -> Result<Self, String> {
        let (name, value) = word.split_once('=').unwrap_or((word, "yes"));
        let flag = || match value {
            "yes" | "no" => Ok(value == "yes"),
            _ => Err(format!("`{name}` stands alone, or takes `=no`")),
        };
        let number = || value.parse().map_err(|_| format!("`{name}` takes a number"));
        Ok(match name {
            "fg" => Self::Foreground(parse_color(value, standard)?),
            "bg" => Self::Background(parse_color(value, standard)?),
            "edge-color" => Self::EdgeColor(parse_color(value, standard)?),
            "fg-opacity" => Self::ForegroundOpacity(value.parse()?),
            "bg-opacity" => Self::BackgroundOpacity(value.parse()?),
            "italic" => Self::Italic(flag()?),
            "underline" => Self::Underline(flag()?),
            "bold" => Self::Bold(flag()?),
            "flash" => Self::Flash(flag()?),
            "size" => Self::Size(value.parse()?),
            "font" => Self::Font(number()?),
            "tag" => Self::Tag(number()?),
            "enclosure" => Self::Enclosure(number()?),
            "offset" => Self::Offset(value.parse()?),
            "edge" => Self::Edge(value.parse()?),
            "at" => pair(value, ',').map(|(x, y)| Self::At(x, y))?,
            "cell" => pair(value, 'x').map(|(width, height)| Self::Cell(width, height))?,
            "drcs" if value == "no" => Self::Drcs(None),
            "drcs" => Self::Drcs(Some(pair(value, 'x')?)),
            "ink" => {
                let (corner, size) = value.rsplit_once(',').ok_or("`ink` is written 4,0,26x34")?;
                Self::Ink(pair(corner, ',')?, pair(size, 'x')?)
            }
            _ => return Err(format!("`{name}` is not an attribute; `{{{{` is a plain brace")),
        })
    }

    /// Every attribute that a cell has.
    pub fn of(cell: &Cell, place: Option<&CellBox>, glyphs: &[Glyph]) -> Vec<Self> {
        let style = cell.style;
        let mut all = vec![
            Self::Foreground(style.foreground),
            Self::ForegroundOpacity(style.foreground_opacity),
            Self::Flash(style.foreground_opacity == Opacity::Flash),
            Self::Background(style.background),
            Self::BackgroundOpacity(style.background_opacity),
            Self::Italic(style.italic),
            Self::Underline(style.underline),
            Self::Bold(style.bold),
            Self::Size(style.size),
            Self::Font(style.font),
            Self::Tag(style.tag),
            Self::Enclosure(style.enclosure),
            Self::Offset(style.offset),
            Self::Edge(style.edge),
            Self::EdgeColor(style.edge_color),
        ];
        let glyph = place.and_then(|place| glyphs.get(usize::from(place.glyph?)));
        all.push(Self::Drcs(glyph.map(|glyph| (glyph.width, glyph.height))));
        all.extend(glyph.and_then(ink));
        if let Some(place) = place {
            all.extend([Self::Cell(place.width, place.height), Self::At(place.x, place.y)]);
        }
        all
    }

    /// Gives a style this attribute. Places and DRCS patterns are no part of a style.
    pub fn apply(self, style: &mut Style) {
        match self {
            Self::Foreground(color) => style.foreground = color,
            Self::Background(color) => style.background = color,
            Self::EdgeColor(color) => style.edge_color = color,
            Self::ForegroundOpacity(opacity) => style.foreground_opacity = opacity,
            Self::BackgroundOpacity(opacity) => style.background_opacity = opacity,
            Self::Italic(set) => style.italic = set,
            Self::Underline(set) => style.underline = set,
            Self::Bold(set) => style.bold = set,
            Self::Flash(true) => style.foreground_opacity = Opacity::Flash,
            Self::Flash(false) if style.foreground_opacity == Opacity::Flash => {
                style.foreground_opacity = Opacity::Solid;
            }
            Self::Size(size) => style.size = size,
            Self::Font(font) => style.font = font,
            Self::Tag(tag) => style.tag = tag,
            Self::Enclosure(sides) => style.enclosure = sides,
            Self::Offset(offset) => style.offset = offset,
            Self::Edge(edge) => style.edge = edge,
            Self::Flash(false) | Self::At(..) | Self::Cell(..) | Self::Drcs(_) | Self::Ink(..) => {}
        }
    }

    pub fn same_kind(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    pub fn facet(self) -> Facet {
        match self {
            Self::Foreground(_) => Facet::Color,
            Self::Background(_) | Self::BackgroundOpacity(_) => Facet::Background,
            Self::Italic(_) => Facet::Italic,
            Self::Underline(_) => Facet::Underline,
            Self::Flash(_) => Facet::Flash,
            Self::At(..) | Self::Cell(..) => Facet::Position,
            _ => Facet::Pen,
        }
    }

    /// Whether it can be seen on a cell that draws no character.
    pub fn shows_on_a_space(self) -> bool {
        matches!(self.facet(), Facet::Background | Facet::Position)
    }

    /// The word for it in a checkpoint.
    pub fn spelt(self, standard: Standard) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let color = |color: Color| {
                let (name, [red, green, blue]) = (color.nearest_name(), color.levels());
                if Color::named(name, standard) == Some(color) {
                    name.to_owned()
                } else if Color::from_levels(red, green, blue) == color {
                    format!("{red}{green}{blue}")
                } else {
                    color.to_string()
                }
            };
            let unless = |set: bool| if set { "" } else { "=no" };
            match self {
                Self::Foreground(value) => write!(f, "fg={}", color(value)),
                Self::Background(value) => write!(f, "bg={}", color(value)),
                Self::EdgeColor(value) => write!(f, "edge-color={}", color(value)),
                Self::ForegroundOpacity(value) => write!(f, "fg-opacity={value}"),
                Self::BackgroundOpacity(value) => write!(f, "bg-opacity={value}"),
                Self::Italic(set) => write!(f, "italic{}", unless(set)),
                Self::Underline(set) => write!(f, "underline{}", unless(set)),
                Self::Bold(set) => write!(f, "bold{}", unless(set)),
                Self::Flash(set) => write!(f, "flash{}", unless(set)),
                Self::Size(value) => write!(f, "size={value}"),
                Self::Font(value) => write!(f, "font={value}"),
                Self::Tag(value) => write!(f, "tag={value}"),
                Self::Enclosure(value) => write!(f, "enclosure={value}"),
                Self::Offset(value) => write!(f, "offset={value}"),
                Self::Edge(value) => write!(f, "edge={value}"),
                Self::At(x, y) => write!(f, "at={x},{y}"),
                Self::Cell(width, height) => write!(f, "cell={width}x{height}"),
                Self::Drcs(Some((width, height))) => write!(f, "drcs={width}x{height}"),
                Self::Drcs(None) => f.write_str("drcs=no"),
                Self::Ink((x, y), (width, height)) => write!(f, "ink={x},{y},{width}x{height}"),
            }
        })
    }
}
