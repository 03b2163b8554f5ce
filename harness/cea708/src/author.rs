//! Screens on the line 21 grid to 708 captions.
//!
//! A new caption is loaded into hidden windows and toggled on at its frame (8.4.10). Typing and
//! scrolling are sent as they happen. Windows are 32 columns wide and centred, so a caption keeps
//! its layout on 4:3 and 16:9 screens alike.

use std::ops::Range;

use ccproof_model::{
    Cell, Change, Channel, Color, Findings, Frame, FrameRate, Opacity, Place, Screen, Style, Time,
    Transmitter,
};

use crate::charset::{self, Code};
use crate::color::map_to_8_colors;
use crate::command::{Command, WindowAction};
use crate::compose::MINIMUM_SHOWN;
use crate::geometry::SAFE_ROWS;
use crate::parameters::{Definition, Pen};
use crate::report::Report;
use crate::rules;
use crate::schedule::{Schedule, Step};

const COLUMNS: u8 = 32;

/// A screen that could not start until this long after its time is left out, so that a backlog ends.
pub const MAX_LATENESS: Time = Time::from_millis(10_000);

/// Loading starts early enough to finish at this many bytes a second, a third of the bandwidth.
const LOADING_RATE: u64 = 100;

/// How many different losses are remembered, so as to report each once.
const MAX_REMEMBERED: usize = 1024;

type Line = [Option<(Code, Pen)>; COLUMNS as usize];

const BLANK_LINE: Line = [None; COLUMNS as usize];

/// What a receiver holds for one of our windows.
#[derive(Clone)]
struct Loaded {
    id: u8,
    /// The rows of the grid that it covers, from 0.
    rows: Range<usize>,
    lines: Vec<Line>,
    pen: Pen,
    cursor: (u8, u8),
}

impl Loaded {
    fn new(id: u8, rows: Range<usize>) -> Self {
        Self { id, lines: vec![BLANK_LINE; rows.len()], rows, pen: Pen::default(), cursor: (0, 0) }
    }

    fn define(&self, visible: bool) -> Step {
        let definition = Definition {
            visible,
            row_lock: true,
            column_lock: true,
            priority: 0,
            relative: true,
            vertical: (self.rows.start * 100 / usize::from(SAFE_ROWS)) as u8,
            horizontal: 50,
            anchor: 1,
            rows: self.rows.len() as u8,
            columns: COLUMNS,
            window_style: 2,
            pen_style: 1,
        };
        (Some(self.id), Command::DefineWindow(self.id, definition))
    }

    /// Rolls up a row. The definition goes too, for a receiver that has just tuned in (8.10.5).
    fn scroll(&mut self, steps: &mut Vec<Step>) {
        let last = self.rows.len() as u8 - 1;
        steps.push(self.define(true));
        if self.cursor.0 != last {
            steps.push((Some(self.id), Command::SetPenLocation { row: last, column: 0 }));
        }
        steps.push((Some(self.id), Command::CarriageReturn));
        self.lines.remove(0);
        self.lines.push(BLANK_LINE);
        self.cursor = (last, 0);
    }

    /// Moves to cover at least as many rows, and two or more. A cut is marked by a carriage return.
    fn reshape(&mut self, rows: Range<usize>, change: Change, steps: &mut Vec<Step>) {
        self.lines.resize(rows.len(), BLANK_LINE);
        self.rows = rows;
        steps.push(self.define(true));
        if change == Change::Cut {
            steps.push((Some(self.id), Command::SetPenLocation { row: 0, column: 0 }));
            steps.push((Some(self.id), Command::CarriageReturn));
            self.cursor = (1, 0);
        }
    }

    /// Writes the cells that differ from the page's.
    fn paint(&mut self, page: &[Line], steps: &mut Vec<Step>) {
        let mut send = |command| steps.push((Some(self.id), command));
        for (row, (held, wanted)) in (0..).zip(self.lines.iter_mut().zip(&page[self.rows.clone()]))
        {
            for (column, (_, wanted)) in
                (0..).zip(held.iter().zip(wanted)).filter(|(_, (a, b))| a != b)
            {
                if std::mem::replace(&mut self.cursor, (row, column + 1)) != (row, column) {
                    send(Command::SetPenLocation { row, column });
                }
                let Some((code, pen)) = *wanted else {
                    send(Command::TransparentSpace { breaking: true });
                    continue;
                };
                let old = std::mem::replace(&mut self.pen, pen);
                if old.attributes != pen.attributes {
                    send(Command::SetPenAttributes(pen.attributes));
                }
                if old.color != pen.color {
                    send(Command::SetPenColor(pen.color));
                }
                send(Command::Character(code));
            }
            *held = *wanted;
        }
    }
}

fn map(windows: &[Loaded]) -> u8 {
    windows.iter().fold(0, |map, window| map | 1 << window.id)
}

/// The rows of each window: one for each run of lines, and four at most (9.6). A short run has a
/// spare row below it, which is where roll-up text goes next.
fn runs(page: &[Line]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for row in (0..page.len()).filter(|row| page[*row] != BLANK_LINE) {
        let full = runs.len() == MINIMUM_SHOWN;
        match runs.last_mut() {
            Some(run) if run.end == row || full => run.end = row + 1,
            _ => runs.push(row..row + 1),
        }
    }
    if let [only] = &mut runs[..]
        && only.len() < MINIMUM_SHOWN
    {
        only.end = page.len().min(only.end + 1);
    }
    runs
}

pub struct Author {
    service: u8,
    rate: FrameRate,
    schedule: Schedule,
    shown: Vec<Loaded>,
    /// Captions take turns at windows 0-3 and 4-7. The first id of the next caption's.
    next_id: u8,
    /// The frame from which those windows are free; None before any caption.
    free_from: Option<u64>,
    /// The frame of the last command that changes the screen.
    settled: u64,
    reported: Vec<String>,
}

impl Author {
    pub fn new(channel: Channel, rate: FrameRate) -> Result<Self, String> {
        let Channel::Service(service @ 1..=63) = channel else {
            return Err(format!("708 captions go in S1-S63, not in {channel}"));
        };
        let schedule = Schedule::new(service, rate);
        Ok(Self {
            service,
            rate,
            schedule,
            shown: Vec::new(),
            next_id: 0,
            free_from: None,
            settled: 0,
            reported: Vec::new(),
        })
    }

    /// Plans for `screen` to be on show from `time`. Calls come in time order, well before the
    /// frames that they need are transmitted.
    pub fn show(&mut self, time: Time, change: Change, screen: &Screen, out: &mut dyn Findings) {
        let mut report = Report { at: Place { time, offset: 0 }, service: self.service, out };
        let frame = self.rate.frame_at(time);
        let page = self.page(screen, &mut report);
        let due = frame.max(self.settled);
        if page.iter().all(|line| *line == BLANK_LINE) {
            if self.shown.is_empty() {
                return;
            }
            self.settled = due;
            self.retire();
            // mux.js acts on a packet only when the next one starts, and this may be the last.
            self.schedule.place(&[(None, Command::EndOfText)], self.settled + 1, false);
        } else if self.rate.time_of(due - frame) > MAX_LATENESS {
            let text: Vec<_> = screen.rows.iter().map(|row| row.text()).collect();
            return report.add(rules::CAPTION_LATE, format!("{:?} is left out", text.join(" ")));
        } else if let Some((windows, steps)) = self.edit(&page, change) {
            self.shown = windows;
            if steps.is_empty() {
                return;
            }
            self.settled = self.schedule.place(&steps, due, false);
        } else {
            self.pop_on(&page, due);
        }
        if self.settled > frame {
            report.add(
                rules::CAPTION_LATE,
                format!("by {} ms", self.rate.time_of(self.settled - frame).millis()),
            );
        }
    }

    /// The change to the windows on show that gives this page, if one frame can carry it. A cut is
    /// made in place only with a carriage return, so that it stays a cut.
    fn edit(&self, page: &[Line], change: Change) -> Option<(Vec<Loaded>, Vec<Step>)> {
        let covered = |row| self.shown.iter().any(|window| window.rows.contains(&row));
        let fits = (0..page.len()).all(|row| page[row] == BLANK_LINE || covered(row));
        let (mut windows, mut steps) = (self.shown.clone(), Vec::new());
        match (change, &mut windows[..], &runs(page)[..]) {
            (Change::Edit, ..) if fits => {}
            (Change::Cut, [only], _)
                if fits && only.lines[1..].iter().any(|line| *line != BLANK_LINE) =>
            {
                only.scroll(&mut steps);
            }
            // The first rows of a roll-up rise without any being lost, so the window moves up.
            (_, [only], [rows])
                if !fits
                    && rows.len() >= only.rows.len().max(2)
                    && only.lines[0] == page[rows.start] =>
            {
                only.reshape(rows.clone(), change, &mut steps);
            }
            _ => return None,
        }
        windows.iter_mut().for_each(|window| window.paint(page, &mut steps));
        (Schedule::encode(&steps, self.schedule.capacity).1 == steps.len())
            .then_some((windows, steps))
    }

    fn pop_on(&mut self, page: &[Line], due: u64) {
        let first_id = self.next_id;
        let mut windows: Vec<_> =
            (first_id..).zip(runs(page)).map(|(id, rows)| Loaded::new(id, rows)).collect();
        // A programme starts with a Reset (8.9.3).
        let mut steps =
            if self.free_from.is_none() { vec![(None, Command::Reset)] } else { Vec::new() };
        for window in &mut windows {
            steps.push(window.define(false));
            window.paint(page, &mut steps);
        }
        let bytes = Schedule::encode(&steps, usize::MAX).0.len() as u64;
        let lead = self.rate.frame_at(Time::from_millis(500 + 1000 * bytes / LOADING_RATE));
        let start = due.saturating_sub(lead).max(self.free_from.unwrap_or(0));
        let loaded = self.schedule.place(&steps, start, true);

        let toggle = Command::Windows(WindowAction::Toggle, map(&self.shown) | map(&windows));
        self.settled = self.schedule.place(&[(None, toggle)], due.max(loaded), false);
        self.retire();
        (self.shown, self.next_id, self.free_from) = (windows, 4 - first_id, Some(self.settled));
    }

    /// Deletes the last caption's windows.
    fn retire(&mut self) {
        let old = map(&std::mem::take(&mut self.shown));
        if old != 0 {
            let delete = (None, Command::Windows(WindowAction::Delete, old));
            self.settled = self.schedule.place(&[delete], self.settled, false);
        }
    }

    fn page(&mut self, screen: &Screen, report: &mut Report<'_>) -> Vec<Line> {
        let mut page = vec![BLANK_LINE; SAFE_ROWS.into()];
        for row in &screen.rows {
            for (column, cell) in (usize::from(row.column)..).zip(&row.cells) {
                if cell.is_blank()
                    && cell.style.background_opacity == Opacity::Transparent
                    && !cell.style.underline
                {
                    continue;
                }
                let line = usize::from(row.row).checked_sub(1).and_then(|row| page.get_mut(row));
                match line.and_then(|line| line.get_mut(column.checked_sub(1)?)) {
                    Some(slot) => *slot = Some(self.translate(cell, report)),
                    None if cell.is_blank() => {}
                    None => {
                        report.add(
                            rules::TEXT_OUTSIDE,
                            format!("{:?} does not fit the grid", row.text()),
                        );
                        break;
                    }
                }
            }
        }
        page
    }

    fn translate(&mut self, cell: &Cell, report: &mut Report<'_>) -> (Code, Pen) {
        let mut lose = |rule, detail: String| {
            if !self.reported.contains(&detail) {
                self.reported.truncate(MAX_REMEMBERED - 1);
                self.reported.push(detail.clone());
                report.add(rule, detail);
            }
        };
        let character = cell.character;
        let code = Code::of(character);
        match code {
            None => lose(rules::CHARACTER_UNAVAILABLE, format!("{character:?} becomes _")),
            Some(Code::Wide(_)) => {
                lose(
                    rules::CHARACTER_UNAVAILABLE,
                    format!("{character:?} goes as P16, which not all decoders show"),
                );
            }
            Some(_) => {}
        }
        let wanted = Style {
            foreground: ordinary(cell.style.foreground),
            background: ordinary(cell.style.background),
            edge_color: ordinary(cell.style.edge_color),
            ..cell.style
        };
        let pen = Pen::of(wanted);
        let drawn = pen.style();
        let colors = |style: &Style| [style.foreground, style.background, style.edge_color];
        for (from, to) in
            colors(&wanted).into_iter().zip(colors(&drawn)).filter(|(from, to)| from != to)
        {
            lose(rules::STYLE_UNAVAILABLE, format!("{from} becomes {to}"));
        }
        let others = [
            (wanted.bold, "bold"),
            (wanted.enclosure != 0, "an enclosure"),
            (wanted.size != drawn.size, wanted.size.name()),
            (wanted.edge != drawn.edge, wanted.edge.name()),
        ];
        for (_, name) in others.into_iter().filter(|other| other.0) {
            lose(rules::STYLE_UNAVAILABLE, format!("{name} is left out"));
        }
        (code.unwrap_or(Code::Base(charset::UNSUPPORTED as u8)), pen)
    }
}

/// Line 21's eight colours are those of Table 21, which are not the brightest.
fn ordinary(color: Color) -> Color {
    if color.0.iter().all(|part| matches!(part, 0 | 255)) { map_to_8_colors(color) } else { color }
}

impl Transmitter for Author {
    fn transmit(&mut self, frame: &mut Frame) {
        self.schedule.transmit(frame);
    }

    fn is_idle(&self) -> bool {
        self.schedule.is_idle()
    }
}
