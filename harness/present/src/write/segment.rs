//! Decides where cues start and end.
//!
//! A caption that appears whole is a cue. Text that is typed on show gathers into a cue that
//! starts with its first character, and a row that stays on the screen after its cue has ended is
//! not written again.

use std::io;

use ccproof_model::{Cell, Change, Row, Screen, Standard, Time};

use super::line::{Difference, Fresh, Line, ink};
use crate::geometry::Spot;

/// Rows that start within this time of each other share a cue, and text that is taken back within
/// it is a typing error. Line 21 fills a row in 0.6 s.
const MOMENT: Time = Time::from_millis(1000);

/// Words that join a row after this long a silence start a cue of their own.
const PAUSE: Time = Time::from_millis(5000);

/// The least time for which a file's last words are shown.
const LAST_WORDS: Time = Time::from_millis(2000);

/// A line of a cue, which starts and ends with a visible character.
pub type Placed<'a> = (Spot, &'a [Cell]);

pub trait Cues {
    fn cue(&mut self, start: Time, end: Time, lines: &[Placed<'_>]) -> io::Result<()>;

    /// Text was typed and at once erased.
    fn corrected(&mut self, time: Time, cells: &[Cell]);
}

pub struct Segmenter {
    standard: Standard,
    lines: Vec<Line>,
    /// For each line, the index of the row that it has become.
    heirs: Vec<Option<usize>>,
    /// Lines that have left, kept for their buffers.
    spare: Vec<Line>,
    /// Of the cue that is gathering.
    start: Time,
    /// When the newest row appeared.
    newest: Time,
}

impl Segmenter {
    pub fn new(standard: Standard) -> Self {
        let (start, newest) = (Time::ZERO, Time::ZERO);
        Self { standard, lines: Vec::new(), heirs: Vec::new(), spare: Vec::new(), start, newest }
    }

    pub fn screen(
        &mut self,
        time: Time,
        change: Change,
        screen: &Screen,
        out: &mut dyn Cues,
    ) -> io::Result<()> {
        self.find_heirs(change, &screen.rows);
        let is_new = |(index, row): &(usize, &Row)| {
            !self.heirs.contains(&Some(*index)) && !ink(row).is_empty()
        };
        let new_rows: Vec<_> = screen.rows.iter().enumerate().filter(is_new).collect();

        let mut ends_cue = !new_rows.is_empty() && time - self.newest > MOMENT;
        let mut in_hand = None;
        for (index, (line, heir)) in self.lines.iter_mut().zip(&self.heirs).enumerate() {
            let Some(fresh) = line.fresh else { continue };
            let row = heir.map(|heir| &screen.rows[heir]);
            let Some(row) = row.filter(|row| !interrupts(line, fresh, ink(row), time, out)) else {
                ends_cue = true;
                continue;
            };
            line.scrolled |= change == Change::Cut && row.row != line.row;
            if !new_rows.is_empty() {
                // Roll-up never pauses between rows, so its cues end once they can be read.
                ends_cue |= line.scrolled && time - self.start > MOMENT;
                // A row may be finished in the same frame as the next one is begun.
                if line.continues_as(row) {
                    line.copy(row, screen, self.standard);
                }
            } else if line.changed >= self.newest && is_being_typed(line, time) {
                in_hand = (!line.scrolled || time - self.newest < MOMENT).then_some(index);
            }
        }
        if ends_cue {
            self.flush(time, in_hand, out)?;
        } else if !new_rows.is_empty() {
            // Rows that share a cue with a later one make way for it.
            self.lines.iter_mut().for_each(|line| line.scrolled = false);
        }
        if self.lines.iter().all(|line| line.fresh.is_none()) {
            self.start = time;
        }
        self.adopt(time, change, screen, &new_rows);
        Ok(())
    }

    pub fn finish(&mut self, end: Time, out: &mut dyn Cues) -> io::Result<()> {
        let last = self.lines.iter().map(|line| line.changed).max().unwrap_or_default();
        self.flush(end.max(last + LAST_WORDS), None, out)
    }

    /// Ends the cue. The line `in_hand` is still being typed, and waits for the next.
    fn flush(&mut self, time: Time, in_hand: Option<usize>, out: &mut dyn Cues) -> io::Result<()> {
        let lines = self.lines.iter_mut().enumerate().filter(|(index, _)| Some(*index) != in_hand);
        let lines: Vec<_> = lines.filter_map(|(_, line)| line.take_fresh()).collect();
        let start = std::mem::replace(&mut self.start, time);
        if lines.is_empty() { Ok(()) } else { out.cue(start, time, &lines) }
    }

    /// Makes the lines those of `screen`.
    fn adopt(&mut self, time: Time, change: Change, screen: &Screen, new_rows: &[(usize, &Row)]) {
        for index in (0..self.lines.len()).rev() {
            let Some(heir) = self.heirs[index] else {
                self.spare.push(self.lines.remove(index));
                continue;
            };
            let (line, row) = (&mut self.lines[index], &screen.rows[heir]);
            let Difference { head, tail, lost, adds } = line.difference(ink(row));
            if adds {
                let from = if lost.is_none() && tail == 0 { head } else { 0 };
                let old = line.fresh.unwrap_or(Fresh { head, tail, from });
                let from = if head < old.from { 0 } else { old.from };
                line.fresh =
                    Some(Fresh { head: old.head.min(head), tail: old.tail.min(tail), from });
                (line.typed, line.changed) = (true, time);
            } else if lost.is_some() {
                line.changed = time;
            }
            line.scrolled &= line.fresh.is_some();
            line.copy(row, screen, self.standard);
        }
        for (_, row) in new_rows {
            let mut line = Line {
                cells: self.spare.pop().unwrap_or_default().cells,
                fresh: Some(Fresh::default()),
                typed: change == Change::Edit,
                changed: time,
                ..Line::default()
            };
            line.copy(row, screen, self.standard);
            self.lines.push(line);
            self.newest = time;
        }
        let rank = |line: &Line| screen.windows.iter().position(|w| Some(w.id) == line.window);
        self.lines.sort_by_key(|line| (rank(line), line.row));
    }

    fn find_heirs(&mut self, change: Change, rows: &[Row]) {
        self.heirs.clear();
        let is_still = self.lines.len() == rows.len()
            && self.lines.iter().zip(rows).all(|(line, row)| {
                (line.window, line.row, line.column) == (row.window, row.row, row.column)
                    && line.cells == ink(row)
            });
        for lines in self.lines.chunk_by(|a, b| a.window == b.window) {
            let window = lines[0].window;
            let find = |line: &Line, shift: i32| {
                let number = i32::from(line.row) - shift;
                rows.iter().position(|row| {
                    row.window == window && i32::from(row.row) == number && !ink(row).is_empty()
                })
            };
            let shift = if is_still { None } else { shift(lines, change, rows) };
            // A 708 window that fills with whole rows has not begun to scroll yet.
            let fills = window.is_some()
                && rows.iter().filter(|row| row.window == window).count() > lines.len();
            self.heirs.extend(lines.iter().map(|line| match (shift, change) {
                (Some(shift), _) => find(line, shift),
                (None, Change::Edit) => find(line, 0),
                (None, Change::Cut) => find(line, 0).filter(|heir| {
                    let (row, stays) =
                        (&rows[*heir], is_still || fills || line.typed || line.fresh.is_none());
                    stays && line.continues_as(row) || line.typed && !line.difference(ink(row)).adds
                }),
            }));
        }
    }
}

/// By how many rows the lines of one window have moved up together, if they have.
fn shift(lines: &[Line], change: Change, rows: &[Row]) -> Option<i32> {
    let latest = lines.iter().max_by_key(|line| line.changed)?;
    let rows = || rows.iter().filter(|row| row.window == latest.window && !ink(row).is_empty());
    let stays = || rows().any(|row| row.row == latest.row && latest.continues_as(row));
    if change == Change::Edit && stays() {
        return None;
    }
    let span = i32::from(rows().next()?.row)..=i32::from(rows().next_back()?.row);
    let moves_all = |shift: &i32| {
        lines.iter().all(|line| {
            let number = i32::from(line.row) - shift;
            !span.contains(&number)
                || rows().any(|row| i32::from(row.row) == number && line.continues_as(row))
        })
    };
    // Pop-on captions repeat words in other places, so whole rows may move only as a scroll does.
    let may_move = |row: &&Row| {
        change == Change::Edit
            || latest.typed
            || (row.row.saturating_add(1), row.column) == (latest.row, latest.column)
    };
    let heirs =
        rows().filter(|row| row.row != latest.row && latest.continues_as(row)).filter(may_move);
    let shifts = heirs.map(|row| i32::from(latest.row) - i32::from(row.row));
    shifts.filter(moves_all).min_by_key(|shift| (shift.abs(), -shift))
}

fn is_being_typed(line: &Line, time: Time) -> bool {
    line.typed && time - line.changed < MOMENT
}

/// Whether the cue must end before `line` becomes `new`: because text that no cue has held would
/// go, or because of a pause. A correction ends nothing, and is reported instead.
fn interrupts(line: &Line, fresh: Fresh, new: &[Cell], time: Time, out: &mut dyn Cues) -> bool {
    let Difference { lost, adds, .. } = line.difference(new);
    let end = line.cells.len().saturating_sub(fresh.tail);
    let Some(lost) = lost.filter(|lost| lost.start < end && lost.end > fresh.head) else {
        return time - line.changed > PAUSE
            && new.get(line.cells.len()).is_some_and(Cell::is_blank);
    };
    let is_slight = lost.len() == 1 || lost.start > fresh.head;
    let is_correction = is_being_typed(line, time) && lost.end >= end && is_slight;
    // Each 608 extended character replaces the one before it, which is not worth a note.
    if is_correction && !(adds && lost.len() == 1) {
        out.corrected(time, &line.cells[lost]);
    }
    !is_correction
}
