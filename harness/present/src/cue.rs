//! Timed text, as subtitle files hold it.

use std::collections::BTreeSet;

use ccproof_model::{Cell, Row, Screen, Time};

use crate::geometry::ROWS;

/// The most cells that a decoder's cues put on one screen. No case expects a tenth as many.
const MAX_SHOWN: usize = 8192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cue {
    pub start: Time,
    pub end: Time,
    /// Where the cue starts in its file, from 1.
    pub line: u64,
    /// Those that have text, without spaces at their ends.
    pub rows: Vec<Row>,
    /// The rows lie on the 608 grid. Otherwise only their order means anything.
    pub placed: bool,
}

/// The screen at each moment when one of a decoder's cues starts or ends. Nothing is wrapped or moved.
pub fn cues_to_screens(mut cues: Vec<Cue>) -> impl Iterator<Item = (Time, Screen)> {
    cues.iter_mut().for_each(|cue| cue.rows.retain(|row| !row.inked().is_empty()));
    cues.retain(|cue| cue.start < cue.end && !cue.rows.is_empty());
    cues.sort_by_key(|cue| cue.start);
    let edges =
        cues.iter().enumerate().flat_map(|(index, cue)| [(cue.start, index), (cue.end, index)]);
    let mut edges: Vec<_> = edges.filter(|(time, _)| *time < Time::MAX).collect();
    edges.sort_unstable();

    let (mut edges, mut showing) = (edges.into_iter().peekable(), BTreeSet::new());
    std::iter::from_fn(move || {
        let (time, _) = *edges.peek()?;
        while let Some((_, index)) = edges.next_if(|edge| edge.0 == time) {
            if !showing.remove(&index) {
                showing.insert(index);
            }
        }
        Some((time, share(showing.iter().map(|index| &cues[*index]))))
    })
}

/// Placed rows keep their places, and the others are stacked at the bottom, oldest on top.
fn share<'a>(cues: impl Iterator<Item = &'a Cue>) -> Screen {
    let (mut rows, mut loose) = (Vec::new(), Vec::new());
    let mut room = MAX_SHOWN;
    for (placed, row) in cues.flat_map(|cue| cue.rows.iter().map(|row| (cue.placed, row))) {
        let cells = row.cells[..row.cells.len().min(room)].to_vec();
        room -= cells.len();
        let row = Row { row: row.row, column: row.column, cells, ..Row::default() };
        if placed {
            rows.push(row)
        } else {
            loose.push(row)
        }
        if room == 0 {
            break;
        }
    }
    let top = ROWS.saturating_sub(loose.len() as u16) + 1;
    rows.extend(loose.into_iter().zip(top..).map(|(row, number)| Row {
        row: number,
        column: 1,
        ..row
    }));
    join_neighbours(&mut rows);
    Screen { rows, ..Screen::BLANK }
}

/// Sorts rows into reading order, and makes one row of those that lie side by side.
pub fn join_neighbours(rows: &mut Vec<Row>) {
    rows.sort_by_key(|row| (row.row, row.column));
    rows.dedup_by(|right, left| {
        let offset = usize::from(right.column.saturating_sub(left.column));
        let joins = right.row == left.row && offset >= left.cells.len();
        if joins {
            left.cells.resize(offset, Cell::EMPTY);
            left.cells.append(&mut right.cells);
        }
        joins
    });
}
