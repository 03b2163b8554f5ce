//! One defined window: its text, its pen, and how far it is on show (8.4, 8.5).

use ccproof_model::{Change, Direction, Effect, Justify, Size, Style, Time};

use crate::geometry::Extent;
use crate::grid::{Flow, Grid, Point, Slot};
use crate::parameters::{Definition, Pen, WindowAttributes};
use crate::receiver::Receiver;

/// How far a lenient decoder lets a window grow to hold its text. Past that, it breaks the line.
pub const MAX_GROWN: Extent = Extent { rows: 24, columns: 128 };

/// A fade or a wipe in progress (8.4.10).
#[derive(Clone, Copy, Debug)]
struct Transition {
    /// For the whole way on or off.
    duration: Time,
    ends: Time,
}

#[derive(Clone, Debug)]
pub struct Pane {
    /// As last sent.
    pub definition: Definition,
    /// As the receiver applies them.
    pub attributes: WindowAttributes,
    /// The rows and columns in use, which the viewer's pen size or leniency can add to.
    pub extent: Extent,
    pub grid: Grid,
    pub pen: Pen,
    /// What the receiver makes of the pen.
    pub style: Style,
    /// Counts up as windows are created, for 9.6.
    pub birth: u64,
    /// Holds text that was written while it was hidden, and has not been displayed since.
    pub unseen: bool,
    cursor: Point,
    visible: bool,
    transition: Option<Transition>,
    /// Text has been written since the last row completion indicator (9.10.1).
    line_open: bool,
    /// The pen's line is full, and a space after it has been taken as the break.
    broken: bool,
}

/// The rows and columns that a window has with the viewer's pen size (8.4.7.1).
fn working_extent(definition: &Definition, receiver: &Receiver) -> Extent {
    let sent = Extent::of(definition);
    if receiver.viewer.size != Some(Size::Small) || !receiver.is_full() {
        return sent;
    }
    let refilled = sent.refilled(Size::Small);
    Extent {
        rows: if definition.row_lock { sent.rows } else { refilled.rows },
        columns: if definition.column_lock { sent.columns } else { refilled.columns },
    }
}

impl Pane {
    pub fn new(definition: Definition, birth: u64, receiver: &Receiver) -> Self {
        let pen = Pen::predefined(definition.pen_style);
        Self {
            definition,
            attributes: receiver.window(WindowAttributes::predefined(definition.window_style)),
            extent: working_extent(&definition, receiver),
            grid: Grid::default(),
            pen,
            style: receiver.style(pen.style()),
            birth,
            unseen: false,
            cursor: Point::default(),
            visible: definition.visible,
            transition: None,
            line_open: false,
            broken: false,
        }
    }

    /// Takes a new position and size. True if that cuts text off.
    pub fn reshape(&mut self, definition: Definition, receiver: &Receiver) -> bool {
        let old = std::mem::replace(&mut self.definition, definition);
        let extent = working_extent(&definition, receiver);
        if extent == working_extent(&old, receiver) {
            return false;
        }
        let ink = |grid: &Grid| grid.cells().filter(|cell| !cell.is_blank()).count();
        let before = ink(&self.grid);
        self.extent = extent;
        self.grid.crop(extent);
        ink(&self.grid) < before
    }

    pub fn set_pen(&mut self, pen: Pen, receiver: &Receiver) {
        (self.pen, self.style) = (pen, receiver.style(pen.style()));
    }

    pub fn is_visible(&self) -> bool {
        self.visible
    }

    /// Visible, or still on its way off.
    #[inline]
    pub fn is_on_show(&self) -> bool {
        self.visible || self.transition.is_some()
    }

    pub fn set_visible(&mut self, visible: bool, now: Time) {
        if std::mem::replace(&mut self.visible, visible) == visible {
            return;
        }
        self.unseen = false;
        let duration = Time::from_millis(500 * u64::from(self.attributes.effect_speed));
        // An effect that is reversed goes back from where it has reached.
        let way = self.transition.map_or(duration, |old| duration - (old.ends - now));
        let timed = self.attributes.effect != Effect::Snap && way > Time::ZERO;
        self.transition = timed.then_some(Transition { duration, ends: now + way });
    }

    #[inline]
    pub fn transition_ends(&self) -> Option<Time> {
        self.transition.map(|transition| transition.ends)
    }

    pub fn end_transition(&mut self) {
        self.transition = None;
    }

    /// In percent.
    pub fn shown(&self, now: Time) -> u8 {
        let left = self.transition.map_or(0, |Transition { duration, ends }| {
            ((ends - now).min(duration).ticks() * 100).div_ceil(duration.ticks()) as u8
        });
        if self.visible { 100 - left } else { left }
    }

    fn flow(&self) -> Flow {
        Flow::new(&self.attributes, self.extent)
    }

    /// The pen's line and position. Justified text has no gaps, so there the pen is at its end.
    fn locate(&self) -> (i16, i16) {
        let flow = self.flow();
        match flow.locate(self.cursor) {
            located if self.attributes.justify == Justify::Left => located,
            (line, _) => (line, flow.end(&self.grid, line)),
        }
    }

    fn move_to(&mut self, line: i16, position: i16) {
        self.cursor = self.flow().point(line, position);
        self.broken = false;
    }

    pub fn complete_line(&mut self) {
        self.line_open = false;
    }

    pub fn set_location(&mut self, row: u8, column: u8) {
        let (line, position) = self.flow().locate(Point { row: row.into(), column: column.into() });
        self.line_open &= line == self.locate().0;
        self.move_to(line, position);
    }

    pub fn clear(&mut self) {
        self.grid.clear();
        (self.unseen, self.broken) = (false, false);
    }

    pub fn form_feed(&mut self) {
        self.clear();
        self.move_to(self.flow().nth_line(0), 0);
    }

    pub fn restart_line(&mut self) {
        let (line, _) = self.locate();
        self.flow().clear_line(&mut self.grid, line);
        self.move_to(line, 0);
    }

    pub fn backspace(&mut self) {
        let (line, position) = self.locate();
        if std::mem::take(&mut self.broken) || position <= 0 {
            return;
        }
        self.move_to(line, position - 1);
        self.grid.set(self.cursor, Slot::Empty);
    }

    pub fn carriage_return(&mut self) {
        let flow = self.flow();
        let next = self.locate().0 + flow.advance;
        if if flow.advance > 0 { next >= flow.lines } else { next < 0 } {
            flow.scroll(&mut self.grid);
        }
        self.move_to(next.clamp(0, flow.lines - 1), 0);
        self.line_open = false;
    }

    /// Writes a cell if that takes no more than a step to the right: the pen is inside a window
    /// that is neither justified nor printed another way.
    #[inline]
    pub fn type_on(&mut self, slot: Slot) -> bool {
        let is_simple = self.attributes.justify == Justify::Left
            && self.attributes.print == Direction::LeftToRight
            && self.holds_cursor();
        if is_simple {
            self.grid.set(self.cursor, slot);
            self.cursor.column += 1;
            (self.line_open, self.broken) = (true, false);
            self.unseen |= !self.visible;
        }
        is_simple
    }

    /// None if the pen is outside the window, and nothing is written.
    pub fn write(&mut self, slot: Slot, lenient: bool) -> Option<Change> {
        let flow = self.flow();
        let mut change = if self.open_line() { Change::Cut } else { Change::Edit };
        let (line, position) = self.locate();
        if self.attributes.wrap && position >= flow.length && (0..flow.lines).contains(&line) {
            if slot.is_gap() {
                self.broken = true;
                return Some(change);
            }
            self.wrap(line);
            change = Change::Cut;
        } else {
            self.move_to(line, position);
        }
        if !self.holds_cursor() {
            if !lenient {
                return None;
            }
            change = change.max(self.make_room());
        }
        self.put(slot);
        self.unseen |= !self.visible;
        Some(change)
    }

    /// New text for a finished, justified line on show replaces it (9.10.1). True if it does.
    fn open_line(&mut self) -> bool {
        let replaces = !std::mem::replace(&mut self.line_open, true)
            && self.visible
            && self.attributes.justify != Justify::Left
            && self.locate().1 > 0;
        if replaces {
            self.restart_line();
        }
        replaces
    }

    #[inline]
    fn holds_cursor(&self) -> bool {
        (0..self.extent.rows.into()).contains(&self.cursor.row)
            && (0..self.extent.columns.into()).contains(&self.cursor.column)
    }

    fn put(&mut self, slot: Slot) {
        self.grid.set(self.cursor, slot);
        let (line, position) = self.flow().locate(self.cursor);
        self.move_to(line, position + 1);
        self.line_open = true;
    }

    /// Starts a new line, and takes the unfinished word along unless it fills the line (8.4.8).
    fn wrap(&mut self, line: i16) {
        let flow = self.flow();
        let slot = |grid: &Grid, position| grid.get(flow.point(line, position));
        let last_break = (0..flow.length).rev().find(|at| slot(&self.grid, *at).ends_word());
        let start = last_break.filter(|_| !self.broken).map_or(flow.length, |at| at + 1);
        let word: Vec<_> = (start..flow.length).map(|at| slot(&self.grid, at)).collect();
        let kept =
            (0..start).rev().find(|at| !slot(&self.grid, *at).is_gap()).map_or(0, |at| at + 1);
        (kept..flow.length).for_each(|at| self.grid.set(flow.point(line, at), Slot::Empty));
        self.carriage_return();
        self.open_line();
        let (line, position) = self.locate();
        // A justified line that is hidden keeps its text, so the word may not fit after it.
        self.move_to(line, position.min(flow.length - 1 - (flow.length - start)));
        word.into_iter().for_each(|slot| self.put(slot));
    }

    /// Grows the window out to the pen, or else brings the pen to a new line.
    fn make_room(&mut self) -> Change {
        let grown = |size: u8, at: i16, limit: u8| {
            u8::try_from(at).ok().filter(|at| *at < limit).map(|at| size.max(at + 1))
        };
        let rows = grown(self.extent.rows, self.cursor.row, MAX_GROWN.rows);
        let columns = grown(self.extent.columns, self.cursor.column, MAX_GROWN.columns);
        if let (Some(rows), Some(columns)) = (rows, columns) {
            self.extent = Extent { rows, columns };
            Change::Edit
        } else {
            self.carriage_return();
            Change::Cut
        }
    }
}
