//! One row of a screen, followed as it is typed, scrolled and rewritten.

use std::ops::Range;

use ccproof_model::{Cell, Row, Screen, Standard, Time};

use crate::geometry::Spot;
use crate::palette::detach;

#[derive(Default)]
pub struct Line {
    pub window: Option<u8>,
    pub row: u16,
    pub column: u16,
    /// From the first cell that draws a character to the last.
    pub cells: Vec<Cell>,
    pub spot: Spot,
    /// The part that no cue has held yet.
    pub fresh: Option<Fresh>,
    /// Its text came, or changed, while it was on show.
    pub typed: bool,
    /// It has scrolled since its text came, and keeps the place where it was typed.
    pub scrolled: bool,
    pub changed: Time,
}

/// Counts the cells at each end of a line that an earlier cue held.
#[derive(Clone, Copy, Default)]
pub struct Fresh {
    pub head: usize,
    pub tail: usize,
    /// The first cell of the next cue: past the head if the rest was simply added to it.
    pub from: usize,
}

/// How a line's text differs from its successor's: between a common head and a common tail.
pub struct Difference {
    pub head: usize,
    pub tail: usize,
    /// The old cells between the two, if any of them draws a character.
    pub lost: Option<Range<usize>>,
    pub adds: bool,
}

#[inline]
pub fn ink(row: &Row) -> &[Cell] {
    &row.cells[row.inked()]
}

#[inline]
fn same(pair: &(&Cell, &Cell)) -> bool {
    pair.0.character == pair.1.character
}

impl Line {
    pub fn difference(&self, new: &[Cell]) -> Difference {
        let head = self.cells.iter().zip(new).take_while(same).count();
        let (old, new) = (&self.cells[head..], &new[head..]);
        let tail = old.iter().rev().zip(new.iter().rev()).take_while(same).count();
        let is_inked =
            |cells: &[Cell]| cells[..cells.len() - tail].iter().any(|cell| !cell.is_blank());
        let lost = is_inked(old).then(|| head..self.cells.len() - tail);
        Difference { head, tail, lost, adds: is_inked(new) }
    }

    /// Whether `row` is this line, perhaps typed further.
    pub fn continues_as(&self, row: &Row) -> bool {
        let new = ink(row);
        let fits =
            if self.typed { new.len() >= self.cells.len() } else { new.len() == self.cells.len() };
        fits && self.cells.iter().zip(new).all(|pair| same(&pair))
    }

    pub fn copy(&mut self, row: &Row, screen: &Screen, standard: Standard) {
        let inked = row.inked();
        if !self.scrolled {
            self.spot = Spot::of(row, screen, standard).moved(0.0, inked.start as f32);
        }
        (self.window, self.row, self.column) = (row.window, row.row, row.column);
        self.cells.clear();
        self.cells.extend_from_slice(&row.cells[inked]);
        detach(&mut self.cells, row, screen, standard);
    }

    /// What the next cue holds of this line.
    pub fn take_fresh(&mut self) -> Option<(Spot, &[Cell])> {
        let from = self.fresh.take()?.from;
        let from = from + self.cells.get(from..)?.iter().position(|cell| !cell.is_blank())?;
        Some((self.spot.moved(0.0, from as f32), &self.cells[from..]))
    }
}
