//! Cues to screens on the 608 grid.

mod block;
mod flatten;

use std::collections::BTreeMap;

use ccproof_model::{Cell, Findings, Place, Row, Rule, Screen, Time};

pub use flatten::flatten;

use crate::geometry::{Align, COLUMNS, Pin, ROWS};
use crate::read::excerpt;
use crate::{Cue, rules};
use block::{Block, Board, wrap_evenly};

/// Cues are put in order among this many neighbours.
const MAX_WAITING: usize = 4096;

/// A decoder need show no more rows than this at once (47 CFR 79.101(d)).
const PAGE: usize = 4;

/// For a cue that does not end after it starts.
const DEFAULT_DURATION: Time = Time::from_millis(2000);

/// A cue, or one part of a long one.
struct Page {
    end: Time,
    line: u64,
    blocks: Vec<Block>,
    placed: bool,
    /// A finding has said that it made way for another.
    moved: bool,
}

/// Turns cues, in nearly any order, into screens in time order.
#[derive(Default)]
pub struct Layout {
    /// By start, then by arrival.
    waiting: BTreeMap<(Time, u64), Page>,
    arrivals: u64,
    /// Oldest first.
    showing: Vec<Page>,
    /// The moment that `showing` describes. Its screen goes out once time moves on.
    now: Time,
    shown: Screen,
}

impl Layout {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn cue(
        &mut self,
        mut cue: Cue,
        findings: &mut dyn Findings,
        show: &mut dyn FnMut(Time, &Screen),
    ) {
        cue.rows.retain(|row| !row.inked().is_empty());
        let Some(first) = cue.rows.first() else { return };
        let (start, line) = (cue.start, cue.line);
        let mut note = |rule| report(rule, start, line, first, findings);
        let mut duration = cue.end - start;
        if duration == Time::ZERO {
            note(rules::NO_DURATION);
            duration = DEFAULT_DURATION;
        }
        if start < self.now {
            note(rules::DISORDER);
        }
        let pages = match cue.placed.then(|| as_placed(&cue.rows)).flatten() {
            Some(blocks) => vec![blocks],
            None => {
                if cue.placed {
                    note(rules::MOVED);
                }
                centred(&cue)
            }
        };
        if pages.len() > 1 {
            note(rules::SPLIT);
        }

        // Each part has a share of the time that suits its length.
        let length = |blocks: &[Block]| -> u128 {
            blocks.iter().flat_map(Block::rows).map(|row| row.cells.len() as u128).sum()
        };
        let total: u128 = pages.iter().map(|blocks| length(blocks)).sum();
        let origin = start.max(self.now);
        let (mut start, mut done) = (origin, 0);
        for blocks in pages {
            done += length(&blocks);
            let share = Time::from_ticks((u128::from(duration.ticks()) * done / total) as u64);
            let end = (origin + share).max(start + Time::from_ticks(1));
            self.arrivals += 1;
            let page = Page { end, line, blocks, placed: cue.placed, moved: false };
            self.waiting.insert((start, self.arrivals), page);
            start = end;
        }
        self.release(MAX_WAITING, findings, show);
    }

    pub fn finish(&mut self, findings: &mut dyn Findings, show: &mut dyn FnMut(Time, &Screen)) {
        self.release(0, findings, show);
        self.advance(Time::MAX, findings, show);
    }

    /// Starts the earliest pages, until only `keep` wait.
    fn release(
        &mut self,
        keep: usize,
        findings: &mut dyn Findings,
        show: &mut dyn FnMut(Time, &Screen),
    ) {
        while self.waiting.len() > keep
            && let Some(((start, _), page)) = self.waiting.pop_first()
        {
            self.advance(start, findings, show);
            self.showing.push(page);
            // Fitting them now bounds the pages on show.
            self.compose(findings);
        }
    }

    /// Sends out every screen before `time`.
    fn advance(
        &mut self,
        time: Time,
        findings: &mut dyn Findings,
        show: &mut dyn FnMut(Time, &Screen),
    ) {
        while self.now < time {
            let screen = self.compose(findings);
            if screen != self.shown {
                show(self.now, &screen);
                self.shown = screen;
            }
            self.now = self.showing.iter().map(|page| page.end).fold(time, Time::min);
            self.showing.retain(|page| page.end > self.now);
        }
    }

    /// Takes the oldest pages off until the rest fit.
    fn compose(&mut self, findings: &mut dyn Findings) -> Screen {
        loop {
            if let Some(board) = self.fit(findings) {
                return board.into_screen();
            }
            let page = self.showing.remove(0);
            report(rules::NO_ROOM, self.now, page.line, &page.blocks[0].rows()[0], findings);
        }
    }

    /// Placed pages choose first. The others are stacked from the bottom, newest lowest.
    fn fit(&mut self, findings: &mut dyn Findings) -> Option<Board> {
        let mut board = Board::default();
        for page in self.showing.iter_mut().filter(|page| page.placed) {
            for block in &page.blocks {
                if board.add(block.clone())? > 0 && !std::mem::replace(&mut page.moved, true) {
                    report(rules::MOVED, self.now, page.line, &block.rows()[0], findings);
                }
            }
        }
        let loose = self.showing.iter().rev().filter(|page| !page.placed);
        for block in loose.flat_map(|page| &page.blocks) {
            board.add(block.clone())?;
        }
        Some(board)
    }
}

fn report(rule: &'static Rule, time: Time, line: u64, row: &Row, findings: &mut dyn Findings) {
    let detail = format!("line {line}: {}", excerpt(&row.text()));
    findings.finding(rule.at(Place { time, offset: 0 }, detail));
}

/// The rows in their own places, unless one of them is off the grid.
fn as_placed(rows: &[Row]) -> Option<Vec<Block>> {
    let fits = |row: &Row| {
        let end = usize::from(row.column) + row.cells.len();
        (1..=ROWS).contains(&row.row) && end <= usize::from(COLUMNS) + 1
    };
    let block = |rows: &[Row]| {
        let lines: Vec<_> = rows.iter().map(|row| (row.column, row.cells.as_slice())).collect();
        Block::new(rows[0].row, &lines)
    };
    let groups = rows.chunk_by(|above, below| above.row + 1 == below.row);
    (rows.len() <= ROWS.into() && rows.iter().all(fits)).then(|| groups.map(block).collect())
}

/// The cue wrapped and centred, in even parts of up to four rows.
fn centred(cue: &Cue) -> Vec<Vec<Block>> {
    let top = cue.rows.first().filter(|_| cue.placed).map_or(ROWS, |row| row.row);
    let centre = |cells| (Pin::flush(Align::Center).column(<[Cell]>::len(cells)), cells);
    let lines: Vec<_> =
        cue.rows.iter().flat_map(|row| wrap_evenly(&row.cells)).map(centre).collect();
    let height = lines.len().div_ceil(lines.len().div_ceil(PAGE));
    lines.chunks(height).map(|lines| vec![Block::new(top, lines)]).collect()
}
