//! Where text lies in the picture.
//!
//! The 608 grid and the 708 safe-title area both cover the central 80 percent of the picture each
//! way (47 CFR 79.101(n)(12)). The ARIB plane covers all of it.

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
