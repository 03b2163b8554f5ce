//! The parameters of the window and pen commands, as values and as bits (8.10.5), and the
//! predefined styles (Tables 19 and 20).
//!
//! Reading is total: an undefined value gives the default, so it does not write back as it came.

use ccproof_model::{
    Border, Color, Direction, Edge, Effect, Justify, Offset, Opacity, Size, Style,
};

use crate::color;

/// The pen sizes and edge types of 708, which come first in lists that ARIB extends.
pub const SIZES: &[Size] = Size::ALL.split_at(3).0;
pub const EDGES: &[Edge] = Edge::ALL.split_at(6).0;

/// The text tags that change what is shown (8.5.9).
pub const TAG_SPEAKER: u8 = 1;
pub const TAG_EXPLETIVE: u8 = 11;
pub const TAG_HIDDEN: u8 = 15;

fn coded<T: Copy>(values: &[T], code: u8, default: T) -> T {
    values.get(usize::from(code)).copied().unwrap_or(default)
}

fn opacity(byte: u8) -> Opacity {
    coded(Opacity::ALL, byte >> 6, Opacity::Solid)
}

fn direction(bits: u8) -> Direction {
    coded(Direction::ALL, bits & 3, Direction::LeftToRight)
}

fn bit(byte: u8, position: u8) -> bool {
    byte >> position & 1 == 1
}

pub fn is_horizontal(direction: Direction) -> bool {
    matches!(direction, Direction::LeftToRight | Direction::RightToLeft)
}

/// DefineWindow's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub visible: bool,
    pub row_lock: bool,
    pub column_lock: bool,
    pub priority: u8,
    pub relative: bool,
    pub vertical: u8,
    pub horizontal: u8,
    pub anchor: u8,
    /// One more than the row count that is sent.
    pub rows: u8,
    /// One more than the column count that is sent.
    pub columns: u8,
    pub window_style: u8,
    pub pen_style: u8,
}

impl Default for Definition {
    fn default() -> Self {
        Self { columns: 32, ..Self::from_bytes([0; 6]) }
    }
}

impl Definition {
    pub fn from_bytes([flags, vertical, horizontal, rows, columns, styles]: [u8; 6]) -> Self {
        Self {
            visible: bit(flags, 5),
            row_lock: bit(flags, 4),
            column_lock: bit(flags, 3),
            priority: flags & 7,
            relative: bit(vertical, 7),
            vertical: vertical & 0x7F,
            horizontal,
            anchor: rows >> 4,
            rows: (rows & 0x0F) + 1,
            columns: (columns & 0x3F) + 1,
            window_style: styles >> 3 & 7,
            pen_style: styles & 7,
        }
    }

    pub fn to_bytes(self) -> [u8; 6] {
        let locks = u8::from(self.row_lock) << 4 | u8::from(self.column_lock) << 3;
        [
            u8::from(self.visible) << 5 | locks | self.priority,
            u8::from(self.relative) << 7 | self.vertical,
            self.horizontal,
            self.anchor << 4 | (self.rows - 1),
            self.columns - 1,
            self.window_style << 3 | self.pen_style,
        ]
    }
}

/// SetWindowAttributes' parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowAttributes {
    pub justify: Justify,
    pub print: Direction,
    pub scroll: Direction,
    pub wrap: bool,
    pub effect: Effect,
    pub effect_direction: Direction,
    /// In half seconds.
    pub effect_speed: u8,
    pub fill: Color,
    pub fill_opacity: Opacity,
    pub border: Border,
    pub border_color: Color,
}

impl Default for WindowAttributes {
    fn default() -> Self {
        Self::predefined(1)
    }
}

impl WindowAttributes {
    /// Table 19. Style 0 is style 1.
    pub fn predefined(style: u8) -> Self {
        let ticker = style == 7;
        Self {
            justify: if matches!(style, 3 | 6) { Justify::Center } else { Justify::Left },
            print: if ticker { Direction::TopToBottom } else { Direction::LeftToRight },
            scroll: if ticker { Direction::RightToLeft } else { Direction::BottomToTop },
            wrap: matches!(style, 4..=6),
            fill_opacity: if matches!(style, 2 | 5) {
                Opacity::Transparent
            } else {
                Opacity::Solid
            },
            ..Self::from_bytes([0; 4])
        }
    }

    pub fn from_bytes([fill, border, painting, effect]: [u8; 4]) -> Self {
        Self {
            justify: coded(Justify::ALL, painting & 3, Justify::Left),
            print: direction(painting >> 4),
            scroll: direction(painting >> 2),
            wrap: bit(painting, 6),
            effect: coded(Effect::ALL, effect & 3, Effect::Snap),
            effect_direction: direction(effect >> 2),
            effect_speed: effect >> 4,
            fill: color::from_bits(fill),
            fill_opacity: opacity(fill),
            border: coded(Border::ALL, painting >> 7 << 2 | border >> 6, Border::None),
            border_color: color::from_bits(border),
        }
    }

    pub fn to_bytes(self) -> [u8; 4] {
        let border = self.border as u8;
        let directions = (self.print as u8) << 4 | (self.scroll as u8) << 2;
        [
            (self.fill_opacity as u8) << 6 | color::to_bits(self.fill),
            border << 6 | color::to_bits(self.border_color),
            border >> 2 << 7 | u8::from(self.wrap) << 6 | directions | self.justify as u8,
            self.effect_speed << 4 | (self.effect_direction as u8) << 2 | self.effect as u8,
        ]
    }
}

/// SetPenAttributes' parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PenAttributes {
    pub size: Size,
    pub font: u8,
    pub tag: u8,
    pub offset: Offset,
    pub italic: bool,
    pub underline: bool,
    pub edge: Edge,
}

impl PenAttributes {
    pub fn from_bytes([first, second]: [u8; 2]) -> Self {
        Self {
            size: coded(SIZES, first & 3, Size::Standard),
            font: second & 7,
            tag: first >> 4,
            offset: coded(Offset::ALL, first >> 2 & 3, Offset::Normal),
            italic: bit(second, 7),
            underline: bit(second, 6),
            edge: coded(EDGES, second >> 3 & 7, Edge::None),
        }
    }

    pub fn to_bytes(self) -> [u8; 2] {
        let styles = u8::from(self.italic) << 7 | u8::from(self.underline) << 6;
        [
            self.tag << 4 | (self.offset as u8) << 2 | self.size as u8,
            styles | (self.edge as u8) << 3 | self.font,
        ]
    }
}

/// SetPenColor's parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PenColor {
    pub foreground: Color,
    pub foreground_opacity: Opacity,
    pub background: Color,
    pub background_opacity: Opacity,
    pub edge_color: Color,
}

impl PenColor {
    pub fn from_bytes([foreground, background, edge]: [u8; 3]) -> Self {
        Self {
            foreground: color::from_bits(foreground),
            foreground_opacity: opacity(foreground),
            background: color::from_bits(background),
            background_opacity: opacity(background),
            edge_color: color::from_bits(edge),
        }
    }

    pub fn to_bytes(self) -> [u8; 3] {
        [
            (self.foreground_opacity as u8) << 6 | color::to_bits(self.foreground),
            (self.background_opacity as u8) << 6 | color::to_bits(self.background),
            color::to_bits(self.edge_color),
        ]
    }
}

/// How a window's next character will be drawn (8.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    pub attributes: PenAttributes,
    pub color: PenColor,
}

impl Default for Pen {
    fn default() -> Self {
        Self::predefined(1)
    }
}

impl Pen {
    /// Table 20. Style 0 is style 1.
    pub fn predefined(style: u8) -> Self {
        let bordered = style >= 6;
        Self::of(Style {
            font: coded(&[0, 0, 1, 2, 3, 4, 3, 4], style, 0),
            edge: if bordered { Edge::Uniform } else { Edge::None },
            foreground: color::WHITE,
            background_opacity: if bordered { Opacity::Transparent } else { Opacity::Solid },
            ..Style::PLAIN
        })
    }

    /// The nearest pen to a style.
    pub fn of(style: Style) -> Self {
        let nearest = |exact| color::from_bits(color::to_bits(exact));
        Self {
            attributes: PenAttributes {
                size: coded(SIZES, style.size as u8, Size::Standard),
                font: style.font & 7,
                tag: style.tag & 15,
                offset: style.offset,
                italic: style.italic,
                underline: style.underline,
                edge: coded(EDGES, style.edge as u8, Edge::Uniform),
            },
            color: PenColor {
                foreground: nearest(style.foreground),
                foreground_opacity: style.foreground_opacity,
                background: nearest(style.background),
                background_opacity: style.background_opacity,
                edge_color: nearest(style.edge_color),
            },
        }
    }

    pub fn style(self) -> Style {
        let Self { attributes, color } = self;
        Style {
            foreground: color.foreground,
            foreground_opacity: color.foreground_opacity,
            background: color.background,
            background_opacity: color.background_opacity,
            edge_color: color.edge_color,
            size: attributes.size,
            font: attributes.font,
            tag: attributes.tag,
            offset: attributes.offset,
            italic: attributes.italic,
            underline: attributes.underline,
            edge: attributes.edge,
            ..Style::PLAIN
        }
    }
}
