//! A grid of cells, and how attributes run along a row (47 CFR 79.101(h); CTA-608-E 6.2, C.7).

use ccproof_model::{Cell, Opacity, Row, Style};

use crate::code::{Attribute, Background, Hue, Look};

pub const ROWS: usize = 15;
pub const COLUMNS: usize = 32;

/// The most rows that a caption may have at once (79.101(d)(1)).
pub const CAPTION_ROWS: usize = 4;

/// Aligned so that it is copied in one piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub struct Attributes {
    pub foreground: Hue,
    pub italics: bool,
    pub underline: bool,
    pub flash: bool,
    pub background: Background,
}

impl Attributes {
    pub const PLAIN: Self = Self {
        foreground: Hue::White,
        italics: false,
        underline: false,
        flash: false,
        background: Background::Opaque(Hue::Black),
    };

    /// The attributes in effect after `code`.
    pub fn after(self, code: Attribute) -> Self {
        let colored = |foreground, underline| Self {
            foreground,
            underline,
            background: self.background,
            ..Self::PLAIN
        };
        match code {
            Attribute::MidRow { look: Look::Color(hue), underline } => colored(hue, underline),
            Attribute::MidRow { look: Look::Italics, underline } => {
                Self { italics: true, ..colored(self.foreground, underline) }
            }
            Attribute::ForegroundBlack { underline } => colored(Hue::Black, underline),
            Attribute::FlashOn => Self { flash: true, ..self },
            Attribute::Background(background) => Self { background, ..self },
        }
    }

    pub fn style(self) -> Style {
        let (background, background_opacity) = match self.background {
            Background::Opaque(hue) => (hue, Opacity::Solid),
            Background::SemiTransparent(hue) => (hue, Opacity::Translucent),
            Background::Transparent => (Hue::Black, Opacity::Transparent),
        };
        Style {
            foreground: self.foreground.color(),
            foreground_opacity: if self.flash { Opacity::Flash } else { Opacity::Solid },
            background: background.color(),
            background_opacity,
            italic: self.italics,
            underline: self.underline,
            ..Style::PLAIN
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Empty,
    TransparentSpace,
    Character(char),
    Attribute(Attribute),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub content: Content,
    /// For an attribute code, those that it puts in effect.
    pub attributes: Attributes,
    /// The attributes come from a PAC, not from the cells to the left.
    pub anchored: bool,
    /// Written in roll-up style, so a Roll-Up command does not erase it.
    pub rolled: bool,
}

impl Slot {
    pub const EMPTY: Self = Self {
        content: Content::Empty,
        attributes: Attributes::PLAIN,
        anchored: false,
        rolled: false,
    };

    #[inline]
    pub fn is_filled(&self) -> bool {
        matches!(self.content, Content::Character(_) | Content::Attribute(_))
    }

    pub fn is_character(&self) -> bool {
        matches!(self.content, Content::Character(_))
    }

    #[inline(never)]
    fn cell(&self) -> Cell {
        match self.content {
            Content::Character(character) => Cell { character, style: self.attributes.style() },
            Content::Attribute(_) => {
                let background = self.attributes.background;
                Cell {
                    character: ' ',
                    style: Attributes { background, ..Attributes::PLAIN }.style(),
                }
            }
            Content::Empty | Content::TransparentSpace => Cell::EMPTY,
        }
    }
}

/// Carries the attributes of the cell at `column` over the cells to its right.
pub fn spread(row: &mut [Slot], column: usize) {
    let mut filled = row.iter_mut().skip(column).filter(|slot| slot.is_filled());
    let Some(mut running) = filled.next().map(|slot| slot.attributes) else { return };
    for slot in filled {
        if slot.anchored {
            running = Attributes { background: running.background, ..slot.attributes };
        }
        if let Content::Attribute(code) = slot.content {
            running = running.after(code);
        }
        slot.attributes = running;
    }
}

/// Each row is only as long as its last written cell, so erasing and flipping cost little.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub rows: [Vec<Slot>; ROWS],
}

impl Memory {
    pub fn erase(&mut self) {
        self.rows.iter_mut().for_each(Vec::clear);
    }

    pub fn rows_in_use(&self) -> usize {
        self.rows.iter().filter(|row| row.iter().any(Slot::is_filled)).count()
    }

    pub fn is_blank(&self) -> bool {
        !self.slots().any(Slot::is_filled)
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.rows.iter().flatten()
    }

    pub fn slots_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.rows.iter_mut().flatten()
    }

    /// Appends the rows that have filled cells to `rows`, taking buffers from `spare`.
    pub fn draw(&self, rows: &mut Vec<Row>, spare: &mut Vec<Row>) {
        for (number, slots) in (1..).zip(&self.rows) {
            let Some(first) = slots.iter().position(Slot::is_filled) else { continue };
            let last = slots.iter().rposition(Slot::is_filled).unwrap_or(first);
            let mut row = spare.pop().unwrap_or_default();
            (row.row, row.column) = (number, first as u16 + 1);
            row.cells.clear();
            row.cells.resize(last + 1 - first, Cell { character: ' ', style: Style::PLAIN });
            for (cell, slot) in row.cells.iter_mut().zip(&slots[first..]) {
                match slot.content {
                    Content::Character(character) if slot.attributes == Attributes::PLAIN => {
                        cell.character = character;
                    }
                    _ => *cell = slot.cell(),
                }
            }
            rows.push(row);
        }
    }
}
