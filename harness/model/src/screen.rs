//! What a viewer sees at one moment.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Color, Opacity, Style, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub character: char,
    pub style: Style,
}

impl Cell {
    /// An empty cell, or a transparent space, between filled ones.
    pub const EMPTY: Self = Self {
        character: ' ',
        style: Style { background_opacity: Opacity::Transparent, ..Style::PLAIN },
    };

    /// Draws no character, though it may have a background.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.character.is_whitespace()
    }
}

/// Where an ARIB character lies on the plane, in dots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CellBox {
    /// The left edge of the cell, spacing included.
    pub x: i16,
    /// The top edge of the cell, spacing included.
    pub y: i16,
    pub width: u16,
    pub height: u16,
    /// The size of the character, which is centred in the cell.
    pub font_width: u16,
    pub font_height: u16,
    /// For a DRCS character, its index in [`Screen::glyphs`]. Its text is U+3013.
    pub glyph: Option<u16>,
}

/// A DRCS pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Glyph {
    pub width: u8,
    pub height: u8,
    /// The number of levels: 0 is the background, and the highest is the foreground.
    pub levels: u16,
    /// One level for each dot, row by row.
    pub dots: Vec<u8>,
}

/// The ARIB caption plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Plane {
    pub width: u16,
    pub height: u16,
    /// In vertical writing a row is a column of characters, and rows run from right to left.
    pub vertical: bool,
    /// The raster colour, unless it is transparent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub raster: Option<(Color, Opacity)>,
}

/// A row's cells, from the first filled one to the last.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// From 1 in 608; from 0 within the window in 708; from 0 in reading order in ARIB.
    pub row: u16,
    /// Of the first cell, counted like `row`. In 708 it is where justification puts the text.
    pub column: u16,
    /// In 708, the id of the row's window.
    pub window: Option<u8>,
    pub cells: Vec<Cell>,
    /// In ARIB, one for each cell.
    pub boxes: Vec<CellBox>,
}

impl Row {
    pub fn new(row: u16, column: u16, text: &str, style: Style) -> Self {
        let cells = text.chars().map(|character| Cell { character, style }).collect();
        Self { row, column, cells, ..Self::default() }
    }

    pub fn text(&self) -> String {
        self.cells.iter().map(|cell| cell.character).collect()
    }

    /// The cells from the first that draws a character to the last; empty if none does.
    #[inline]
    pub fn inked(&self) -> std::ops::Range<usize> {
        let end = self.cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1);
        self.cells.iter().position(|cell| !cell.is_blank()).unwrap_or(0)..end
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Screen {
    /// The visible rows that have filled cells, top to bottom. In 708 they go window by window,
    /// in the order of `windows`.
    pub rows: Vec<Row>,
    /// In 708, the visible windows, empty ones too: by top edge, then left edge, then id.
    pub windows: Vec<Window>,
    /// In ARIB, unless the screen is blank.
    pub plane: Option<Plane>,
    pub glyphs: Vec<Glyph>,
}

impl Screen {
    pub const BLANK: Self =
        Self { rows: Vec::new(), windows: Vec::new(), plane: None, glyphs: Vec::new() };

    pub fn has_text(&self) -> bool {
        self.rows.iter().any(|row| row.cells.iter().any(|cell| !cell.is_blank()))
    }

    pub fn window(&self, id: u8) -> Option<&Window> {
        self.windows.iter().find(|window| window.id == id)
    }
}
