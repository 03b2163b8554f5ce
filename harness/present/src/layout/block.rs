//! Rows that stay together, and where they go on the 608 grid.

use ccproof_model::{Cell, Row, Screen};

use crate::cue::join_neighbours;
use crate::geometry::{COLUMNS, ROWS};

const WIDTH: usize = COLUMNS as usize;

/// Breaks a line at spaces, and inside a word only if that is wider than `width`.
pub fn wrap(mut cells: &[Cell], width: usize) -> Vec<&[Cell]> {
    let mut lines = Vec::new();
    while let Some(first) = cells.iter().position(|cell| !cell.is_blank()) {
        cells = &cells[first..];
        let end = cells
            .get(..=width)
            .map_or(cells.len(), |reach| reach.iter().rposition(Cell::is_blank).unwrap_or(width));
        let (line, rest) = cells.split_at(end);
        lines.push(
            &line[..line.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1)],
        );
        cells = rest;
    }
    lines
}

/// As few lines as `wrap` needs at 32 columns, but as even as they can be.
pub fn wrap_evenly(cells: &[Cell]) -> Vec<&[Cell]> {
    let greedy = wrap(cells, WIDTH);
    let longest_word = cells.split(Cell::is_blank).map(<[_]>::len).max().unwrap_or(1);
    let narrowest = if greedy.len() > 1 { longest_word.max(WIDTH / 2) } else { WIDTH };
    (narrowest..WIDTH)
        .map(|width| wrap(cells, width))
        .find(|lines| lines.len() == greedy.len())
        .unwrap_or(greedy)
}

/// One to fifteen rows, numbered in turn, none wider than the grid.
#[derive(Clone, Debug)]
pub struct Block(Vec<Row>);

impl Block {
    /// Puts each line at its column and the first in row `top`, or as near as the grid allows.
    pub fn new(top: u16, lines: &[(u16, &[Cell])]) -> Self {
        let rows = lines.iter().map(|&(column, cells)| Row {
            column: column.min((WIDTH + 1).saturating_sub(cells.len()) as u16).max(1),
            cells: cells.to_vec(),
            ..Row::default()
        });
        let mut block = Self(rows.collect());
        block.move_to(top.min(block.lowest_top()).max(1));
        block
    }

    pub fn rows(&self) -> &[Row] {
        &self.0
    }

    fn lowest_top(&self) -> u16 {
        (usize::from(ROWS) + 1).saturating_sub(self.0.len()) as u16
    }

    fn move_to(&mut self, top: u16) {
        self.0.iter_mut().zip(top..=u16::MAX).for_each(|(row, number)| row.row = number);
    }
}

/// A screen that is filled block by block.
#[derive(Default)]
pub struct Board(Vec<Row>);

impl Board {
    /// Puts `block` in the free rows nearest to its own, and says how far off they are. `None`
    /// if there are none.
    pub fn add(&mut self, mut block: Block) -> Option<u16> {
        let wish = block.0.first()?.row;
        let is_free = |top: &u16| {
            block.0.iter().zip(*top..).all(|(row, number)| {
                self.0.iter().all(|other| {
                    other.row != number || is_clear(row, other) || is_clear(other, row)
                })
            })
        };
        let top = (1..=block.lowest_top()).filter(is_free).min_by_key(|top| top.abs_diff(wish))?;
        block.move_to(top);
        self.0.append(&mut block.0);
        Some(top.abs_diff(wish))
    }

    pub fn into_screen(mut self) -> Screen {
        join_neighbours(&mut self.0);
        Screen { rows: self.0, ..Screen::BLANK }
    }
}

/// Whether `left` ends, with a space to spare, before `right` starts.
fn is_clear(left: &Row, right: &Row) -> bool {
    usize::from(left.column) + left.cells.len() < usize::from(right.column)
}
