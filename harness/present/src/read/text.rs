//! Gathers a cue's characters into rows, and places them on the 608 grid.

use ccproof_model::text::is_unsafe;
use ccproof_model::{Cell, Row, Style};
use unicode_normalization::char::compose;

use crate::geometry::{Align, Pin};

/// Where a block of lines lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    pub x: Pin,
    pub y: Pin,
}

impl Anchor {
    /// Where players put a cue that does not say.
    pub fn bottom_center() -> Self {
        Self { x: Pin::flush(Align::Center), y: Pin::flush(Align::End) }
    }

    /// From the digit of a numeric keypad, as in ASS's `\an`.
    pub fn keypad(digit: u8) -> Option<Self> {
        let index = usize::from(digit.checked_sub(1).filter(|index| *index < 9)?);
        Some(Self {
            x: Pin::flush(Align::ALL[index % 3]),
            y: Pin::flush(Align::ALL[2 - index / 3]),
        })
    }
}

#[derive(Default)]
struct Line {
    cells: Vec<Cell>,
    /// Starts a block, which takes in the lines that follow without an anchor.
    anchor: Option<Anchor>,
}

const SOFT_HYPHEN: char = '\u{AD}';

#[derive(Default)]
pub struct Text {
    above: Vec<Line>,
    line: Line,
}

impl Text {
    pub fn push(&mut self, character: char, style: Style) {
        let character = match character {
            '\t' | '\u{A0}' => ' ',
            // Marks that take no cell: joiners, direction marks, byte-order marks.
            '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}' => return,
            other if is_unsafe(other) => return,
            other => other,
        };
        // A letter and its accent share a cell, however they were saved.
        if let Some(last) = self.line.cells.last_mut().filter(|_| !character.is_ascii())
            && let Some(composed) = compose(last.character, character)
        {
            last.character = composed;
            return;
        }
        self.line.cells.push(Cell { character, style });
    }

    pub fn line_break(&mut self) {
        self.above.push(std::mem::take(&mut self.line));
    }

    pub fn at_line_start(&self) -> bool {
        self.line.cells.iter().all(|cell| cell.is_blank() || cell.character == SOFT_HYPHEN)
    }

    pub fn drop_soft_hyphens(&mut self) {
        for line in self.above.iter_mut().chain([&mut self.line]) {
            line.cells.retain(|cell| cell.character != SOFT_HYPHEN);
        }
    }

    /// Places the block that starts with this line.
    pub fn place(&mut self, anchor: Anchor) {
        self.line.anchor = Some(anchor);
    }

    /// The rows that have text, and whether the cue said where they go.
    pub fn into_rows(mut self) -> (Vec<Row>, bool) {
        self.line_break();
        let placed = self.above.iter().any(|line| line.anchor.is_some());
        let mut rows = Vec::with_capacity(self.above.len());
        for block in self.above.chunk_by_mut(|_, next| next.anchor.is_none()) {
            let anchor = block[0].anchor.unwrap_or_else(Anchor::bottom_center);
            let top = anchor.y.row(block.len());
            for (line, number) in block.iter_mut().zip(top..=u16::MAX) {
                let column = anchor.x.column(line.cells.len());
                let cells = std::mem::take(&mut line.cells);
                let mut row = Row { row: number, column, cells, ..Row::default() };
                let inked = row.inked();
                row.cells.truncate(inked.end);
                row.cells.drain(..inked.start);
                row.column = if placed { column.saturating_add(inked.start as u16) } else { 1 };
                if !inked.is_empty() {
                    rows.push(row);
                }
            }
        }
        (rows, placed)
    }
}
