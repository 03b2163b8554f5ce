//! From a window's text buffer to the places where its characters are seen: justification
//! (8.4.9.1) and the viewer's larger font (8.4.7.2).

use ccproof_model::{Cell, Justify, Size, Style};

use crate::geometry::Extent;
use crate::grid::{Flow, Grid, Slot};
use crate::pane::{MAX_GROWN, Pane};
use crate::parameters::is_horizontal;
use crate::receiver::Receiver;

/// Holds its buffers from one window to the next.
#[derive(Default)]
pub struct Typesetter {
    grid: Grid,
    line: Vec<Slot>,
}

impl Typesetter {
    pub fn set<'a>(&'a mut self, pane: &'a Pane, receiver: &Receiver) -> (&'a Grid, Extent) {
        let justify = pane.attributes.justify;
        if let Some((lines, extent)) = enlarged(pane, receiver) {
            self.grid.clear();
            let flow = Flow::new(&pane.attributes, extent);
            for (count, line) in (0..).zip(&lines) {
                place(&mut self.grid, flow, flow.nth_line(count), line, justify);
            }
            return (&self.grid, extent);
        }
        if justify == Justify::Left {
            return (&pane.grid, pane.extent);
        }
        self.grid.clear();
        let flow = Flow::new(&pane.attributes, pane.extent);
        for line in 0..flow.lines {
            self.line.clear();
            self.line.extend(flow.read(&pane.grid, line).skip_while(|slot| *slot == Slot::Empty));
            place(&mut self.grid, flow, line, &self.line, justify);
        }
        (&self.grid, pane.extent)
    }
}

fn place(grid: &mut Grid, flow: Flow, line: i16, mut slots: &[Slot], justify: Justify) {
    if justify == Justify::Full {
        slots = trimmed(slots);
    }
    let mut slack = flow.length - slots.len() as i16;
    let mut gaps = slots.iter().filter(|slot| slot.is_gap()).count() as i16;
    let mut position = match justify {
        Justify::Left | Justify::Full => 0,
        Justify::Center => slack / 2,
        Justify::Right => slack,
    };
    for &slot in slots {
        let mut width = 1;
        if justify == Justify::Full && slot.is_gap() {
            let share = (slack + gaps - 1) / gaps;
            (width, slack, gaps) = (1 + share, slack - share, gaps - 1);
        }
        (position..position + width).for_each(|at| grid.set(flow.point(line, at), slot));
        position += width;
    }
}

fn trimmed(slots: &[Slot]) -> &[Slot] {
    let end = slots.iter().rposition(|slot| !slot.is_gap()).map_or(0, |last| last + 1);
    &slots[slots.iter().position(|slot| !slot.is_gap()).unwrap_or(0)..end]
}

/// The lines and extent of a window that has just one lock, when the viewer picks the large font:
/// examples 2 and 4 of Figure 15. Any other window simply grows.
fn enlarged(pane: &Pane, receiver: &Receiver) -> Option<(Vec<Vec<Slot>>, Extent)> {
    let definition = &pane.definition;
    let reflows = receiver.viewer.size == Some(Size::Large)
        && receiver.is_full()
        && definition.row_lock != definition.column_lock
        && is_horizontal(pane.attributes.print);
    if !reflows {
        return None;
    }
    let text = unwrapped(pane);
    let fitting = pane.extent.refilled(Size::Large);
    if definition.column_lock {
        let lines = wrapped(&text, fitting.columns.into());
        let rows = u8::try_from(lines.len()).ok()?.max(pane.extent.rows);
        Some((lines, Extent { rows, ..fitting }))
    } else {
        (pane.extent.columns..=MAX_GROWN.columns)
            .map(|columns| (wrapped(&text, columns.into()), Extent { columns, ..fitting }))
            .find(|(lines, _)| lines.len() <= fitting.rows.into())
    }
}

/// The window's text as one line: each return becomes a space, except after a hyphen (8.4.8).
fn unwrapped(pane: &Pane) -> Vec<Slot> {
    let flow = Flow::new(&pane.attributes, pane.extent);
    let mut text: Vec<Slot> = Vec::new();
    for count in 0..flow.lines {
        let line: Vec<_> = flow.read(&pane.grid, flow.nth_line(count)).collect();
        let line = trimmed(&line);
        if let Some(last) = text.last().filter(|last| !last.ends_word() && !line.is_empty()) {
            let style = last.cell().map_or(Style::PLAIN, |cell| cell.style);
            text.push(Slot::Filled(Cell { character: ' ', style }));
        }
        text.extend(line);
    }
    text
}

fn wrapped(mut text: &[Slot], columns: usize) -> Vec<Vec<Slot>> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let breaks = |end: &usize| {
            text.get(*end).is_none_or(|next| next.is_gap() || text[end - 1].ends_word())
        };
        let end = (1..=columns.min(text.len())).rev().find(breaks).unwrap_or(columns);
        lines.push(trimmed(&text[..end]).to_vec());
        text = trimmed(&text[end..]);
    }
    lines
}
