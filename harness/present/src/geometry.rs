//! Where text lies in the picture.
//!
//! The 608 grid and the 708 safe-title area both cover the central 80 percent of the picture each
//! way (47 CFR 79.101(n)(12)). The ARIB plane covers all of it.

use ccproof_model::{Row, Screen, Standard};

pub const ROWS: u16 = 15;
pub const COLUMNS: u16 = 32;

/// In percent of the picture, as are the next three.
pub const MARGIN: f32 = 10.0;
pub const SAFE: f32 = 80.0;
pub const ROW_HEIGHT: f32 = SAFE / ROWS as f32;
pub const COLUMN_WIDTH: f32 = SAFE / COLUMNS as f32;

/// Which point of a stretch of text is pinned, along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Center,
    End,
}

impl Align {
    pub const ALL: [Self; 3] = [Self::Start, Self::Center, Self::End];

    /// How much of the text lies before the point.
    pub fn share(self) -> f32 {
        f32::from(self as u8) / 2.0
    }
}

/// Pins text along one axis, at a percentage of the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    pub at: f32,
    pub align: Align,
}

impl Pin {
    /// Against an edge of the grid, or in its middle.
    pub fn flush(align: Align) -> Self {
        Self { at: MARGIN + SAFE * align.share(), align }
    }

    /// The top row, from 1, of a block of `count` rows, which is kept on the grid if it fits.
    pub fn row(self, count: usize) -> u16 {
        self.cell(ROW_HEIGHT, count).min(usize::from(ROWS).saturating_sub(count) as u16) + 1
    }

    /// The first column, from 1, of a row of `count` cells.
    pub fn column(self, count: usize) -> u16 {
        self.cell(COLUMN_WIDTH, count).min(COLUMNS - 1) + 1
    }

    fn cell(self, pitch: f32, count: usize) -> u16 {
        // A tie goes up and to the left, as it does when an odd row is centred.
        ((self.at - MARGIN) / pitch - count as f32 * self.align.share() + 0.49) as u16
    }
}

/// The first cell of a row, in percent of the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Spot {
    pub fn of(row: &Row, screen: &Screen, standard: Standard) -> Self {
        let mut origin =
            Self { left: MARGIN, top: MARGIN, width: COLUMN_WIDTH, height: ROW_HEIGHT };
        if let Some((plane, first)) = screen.plane.zip(row.boxes.first()) {
            if plane.vertical {
                // Columns of vertical writing become rows at the bottom, in reading order.
                let above = f32::from(ROWS) - screen.rows.len() as f32;
                return origin.moved(above.max(0.0) + f32::from(row.row), 0.0);
            }
            let [across, down] =
                [plane.width, plane.height].map(|dots| 100.0 / f32::from(dots.max(1)));
            return Self {
                left: f32::from(first.x) * across,
                top: f32::from(first.y) * down,
                width: f32::from(first.width.max(1)) * across,
                height: f32::from(first.height.max(1)) * down,
            };
        }
        let window = row.window.and_then(|id| screen.window(id));
        if let Some(window) = window.filter(|w| w.area.width > 0.0 && w.area.height > 0.0) {
            let (area, scale) = (window.area, SAFE / 100.0);
            origin = Self {
                left: MARGIN + area.left * scale,
                top: MARGIN + area.top * scale,
                width: area.width * scale / f32::from(window.columns.max(1)),
                height: area.height * scale / f32::from(window.rows.max(1)),
            };
        }
        let first = u16::from(standard == Standard::Cea608);
        origin.moved(row.row.saturating_sub(first).into(), row.column.saturating_sub(first).into())
    }

    pub fn moved(self, rows: f32, columns: f32) -> Self {
        Self { left: self.left + columns * self.width, top: self.top + rows * self.height, ..self }
    }

    /// Whether a row at `next` is the line after this one.
    pub fn is_above(self, next: Self) -> bool {
        (self.top + self.height - next.top).abs() < self.height / 2.0
    }
}
