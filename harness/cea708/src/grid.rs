//! A window's text buffer (8.7), and the order in which the pen goes through it (Table 16).

use ccproof_model::{Cell, Direction};

use crate::geometry::Extent;
use crate::parameters::{WindowAttributes, is_horizontal};

const USUAL_COLUMNS: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Slot {
    #[default]
    Empty,
    /// A transparent space (7.4.5).
    Transparent {
        breaking: bool,
    },
    Filled(Cell),
}

impl Slot {
    #[inline]
    pub fn cell(self) -> Option<Cell> {
        match self {
            Self::Filled(cell) => Some(cell),
            _ => None,
        }
    }

    /// A place where a row may be broken, and which the break removes (8.4.8).
    pub fn is_gap(self) -> bool {
        match self {
            Self::Empty => true,
            Self::Transparent { breaking } => breaking,
            Self::Filled(cell) => cell.character == ' ',
        }
    }

    /// A row may be broken after this (8.4.8).
    pub fn ends_word(self) -> bool {
        self.is_gap() || self.cell().is_some_and(|cell| cell.character == '-')
    }
}

/// A row and a column. The pen can stand just outside its window, on any side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub row: i16,
    pub column: i16,
}

/// Rows grow as they are written and keep their storage when cleared.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    rows: Vec<Vec<Slot>>,
}

impl Grid {
    pub fn rows(&self) -> impl Iterator<Item = &[Slot]> {
        self.rows.iter().map(Vec::as_slice)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.rows().flatten().filter_map(|slot| slot.cell())
    }

    pub fn has_text(&self) -> bool {
        self.cells().any(|cell| !cell.is_blank())
    }

    #[inline]
    pub fn get(&self, point: Point) -> Slot {
        let slot = || {
            self.rows
                .get(usize::try_from(point.row).ok()?)?
                .get(usize::try_from(point.column).ok()?)
        };
        slot().copied().unwrap_or_default()
    }

    #[inline]
    pub fn set(&mut self, point: Point, slot: Slot) {
        let (Ok(row), Ok(column)) = (usize::try_from(point.row), usize::try_from(point.column))
        else {
            return;
        };
        if matches!(slot, Slot::Empty) && matches!(self.get(point), Slot::Empty) {
            return;
        }
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, Vec::new);
        }
        let row = &mut self.rows[row];
        if let Some(old) = row.get_mut(column) {
            return *old = slot;
        }
        if row.capacity() == 0 {
            row.reserve(USUAL_COLUMNS);
        }
        while row.len() < column {
            row.push(Slot::Empty);
        }
        row.push(slot);
    }

    pub fn clear(&mut self) {
        self.crop(Extent::default());
    }

    pub fn crop(&mut self, extent: Extent) {
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.truncate(if index < extent.rows.into() { extent.columns.into() } else { 0 });
        }
    }
}

/// A window seen as lines of text. A line is a row, or a column when printing is vertical;
/// positions count along it from where printing starts.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    horizontal: bool,
    reversed: bool,
    /// What a carriage return adds to the line: 1 or -1.
    pub advance: i16,
    pub lines: i16,
    pub length: i16,
}

impl Flow {
    pub fn new(attributes: &WindowAttributes, extent: Extent) -> Self {
        let horizontal = is_horizontal(attributes.print);
        let (lines, length, backward) = if horizontal {
            (extent.rows, extent.columns, Direction::TopToBottom)
        } else {
            (extent.columns, extent.rows, Direction::LeftToRight)
        };
        Self {
            horizontal,
            reversed: matches!(attributes.print, Direction::RightToLeft | Direction::BottomToTop),
            // A scroll direction that Table 16 forbids falls to the usual one.
            advance: if attributes.scroll == backward { -1 } else { 1 },
            lines: lines.into(),
            length: length.into(),
        }
    }

    fn mirror(self, position: i16) -> i16 {
        if self.reversed { self.length - 1 - position } else { position }
    }

    pub fn point(self, line: i16, position: i16) -> Point {
        let along = self.mirror(position);
        let (row, column) = if self.horizontal { (line, along) } else { (along, line) };
        Point { row, column }
    }

    /// The line and the position.
    pub fn locate(self, Point { row, column }: Point) -> (i16, i16) {
        let (line, along) = if self.horizontal { (row, column) } else { (column, row) };
        (line, self.mirror(along))
    }

    /// The line that is `count` carriage returns from the first.
    pub fn nth_line(self, count: i16) -> i16 {
        if self.advance > 0 { count } else { self.lines - 1 - count }
    }

    /// The position after the last one written in a line.
    pub fn end(self, grid: &Grid, line: i16) -> i16 {
        let written = |position: &i16| grid.get(self.point(line, *position)) != Slot::Empty;
        (0..self.length).rev().find(written).map_or(0, |last| last + 1)
    }

    /// A line, up to its last written position.
    pub fn read(self, grid: &Grid, line: i16) -> impl Iterator<Item = Slot> {
        (0..self.end(grid, line)).map(move |position| grid.get(self.point(line, position)))
    }

    pub fn clear_line(self, grid: &mut Grid, line: i16) {
        (0..self.length).for_each(|position| grid.set(self.point(line, position), Slot::Empty));
    }

    /// Drops the first line and leaves the last one empty.
    pub fn scroll(self, grid: &mut Grid) {
        if self.horizontal {
            grid.rows.resize_with(self.lines as usize, Vec::new);
            grid.rows[self.nth_line(0) as usize].clear();
            return if self.advance > 0 {
                grid.rows.rotate_left(1)
            } else {
                grid.rows.rotate_right(1)
            };
        }
        for line in (0..self.lines).map(|count| self.nth_line(count)) {
            for position in 0..self.length {
                let next = grid.get(self.point(line + self.advance, position));
                grid.set(self.point(line, position), next);
            }
        }
    }
}
