//! What a decoder shows in one case. A few bytes of answer can stand for a great many cells, so
//! these are counted as well as the bytes.

use ccproof_model::{Change, Error, Event, FrameRate, Record, Row, Screen, Time, Transcript};
use ccproof_reference::Viewer;
use ccproof_reference::present::{Cue, cues_to_screens};

/// A minute in which a full 608 screen changes in every frame needs about a quarter of this.
const MAX_CELLS: usize = 1 << 22;
/// A screen, a row, a window, a record's field or a cue takes the memory of so many cells.
const PART: usize = 8;

#[derive(Default)]
pub(crate) struct Shown {
    transcript: Transcript,
    cues: Vec<Cue>,
    cells: usize,
}

fn cells_of(rows: &[Row]) -> usize {
    rows.iter().map(|row| PART + row.cells.len()).sum()
}

impl Shown {
    fn count(&mut self, time: Time, cells: usize) -> Result<(), Error> {
        self.cells += PART + cells;
        if self.cells <= MAX_CELLS {
            return Ok(());
        }
        let what = "the number of cells";
        Err(Error::OverLimit { place: format!("at {time}"), what, limit: MAX_CELLS as u64 })
    }

    pub fn add(&mut self, time: Time, event: Event) -> Result<(), Error> {
        let cells = match &event {
            Event::Screen(_, screen) => cells_of(&screen.rows) + PART * screen.windows.len(),
            Event::Record(record) => PART * record.len(),
        };
        self.transcript.events.push((time, event));
        self.count(time, cells)
    }

    pub fn add_cue(&mut self, cue: Cue) -> Result<(), Error> {
        self.count(cue.start, cells_of(&cue.rows))?;
        self.cues.push(cue);
        Ok(())
    }

    /// Turns the cues so far into screens.
    pub fn show_cues(&mut self) -> Result<(), Error> {
        for (time, screen) in cues_to_screens(std::mem::take(&mut self.cues)) {
            if screen == *self.transcript.screen_at(Time::MAX) {
                self.count(time, cells_of(&screen.rows))?;
            } else {
                self.add(time, Event::Screen(Change::Cut, screen))?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Transcript {
        // A decoder of cues reports each when it ends.
        self.transcript.events.sort_by_key(|(time, _)| *time);
        self.transcript
    }
}

impl Viewer for Shown {
    fn screen(
        &mut self,
        _: FrameRate,
        time: Time,
        change: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        self.add(time, Event::Screen(change, screen.clone()))
    }

    fn record(&mut self, _: FrameRate, time: Time, record: &Record) -> Result<(), Error> {
        self.add(time, Event::Record(record.clone()))
    }
}
