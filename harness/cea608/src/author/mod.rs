//! Screens to captions or Text, by the conventions of CTA-608-E B.8.
//!
//! A cut becomes a pop-on caption, loaded just in time. Text that is typed becomes roll-up while it
//! keeps to one row and scrolls, and paint-on otherwise.

mod plan;
mod schedule;

use ccproof_model::{
    Change, Channel, Findings, Frame, FrameRate, Place, Screen, Time, Transmitter,
};

use crate::charset::Spelling;
use crate::code::{Address, Code, Control};
use crate::memory::{CAPTION_ROWS, ROWS};
use crate::rules;
use plan::{Compromises, Plan, RowPlan, plan};
use schedule::{Burst, Schedule};

/// Typing goes at two characters a pair, so it counts as late only this many pairs behind.
const TYPING_GRACE: u64 = 15;

/// A screen that would be later than this many pairs, a minute's worth, is left out.
const MAX_BACKLOG: u64 = 1800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    PopOn,
    PaintOn,
    /// Rows count from 0.
    RollUp {
        base: usize,
        depth: usize,
    },
    Text {
        row: usize,
    },
}

/// Writes one caption or Text channel so that a decoder shows the screens given.
#[derive(Clone, Debug)]
pub struct Author {
    channel: Channel,
    address: Address,
    schedule: Schedule,
    shown: Plan,
    /// `None` until a command has chosen one.
    mode: Option<Mode>,
    /// The row whose last cell the cursor has just written.
    cursor: Option<usize>,
    last_change: Change,
}

fn rows_in_use(plan: &Plan) -> impl DoubleEndedIterator<Item = usize> {
    (0..ROWS).filter(|row| !plan[*row].is_empty())
}

impl Author {
    pub fn new(channel: Channel, rate: FrameRate) -> Result<Self, String> {
        let address = Address::of(channel)?;
        if !channel.has_screens() {
            return Err(format!("{channel} carries records, not screens"));
        }
        Ok(Self {
            channel,
            address,
            schedule: Schedule::new(address.field, rate),
            shown: Plan::default(),
            mode: None,
            cursor: None,
            last_change: Change::Cut,
        })
    }

    /// Call in time order, and at least 20 seconds before that frame is transmitted.
    pub fn show(&mut self, time: Time, change: Change, screen: &Screen, out: &mut dyn Findings) {
        let mut compromises = Compromises::default();
        let target = plan(screen, &mut compromises);
        if target == self.shown {
            return;
        }
        let rows = rows_in_use(&target).count();
        if rows > CAPTION_ROWS && matches!(self.channel, Channel::Caption(_)) {
            compromises.add(rules::AUTHOR_POSITION, || format!("the caption has {rows} rows"));
        }
        let due = self.schedule.slots_at(time);
        if rows > 0 && self.schedule.end() > due.end() + MAX_BACKLOG {
            compromises.add(rules::AUTHOR_LATE, || "over a minute late, so it is left out".into());
        } else {
            let burst = self.compose(&target, change);
            if self.mode == Some(Mode::PopOn) && rows > 0 {
                self.schedule.make_way(*due.end());
            }
            let caption_erased = rows == 0 && matches!(self.channel, Channel::Caption(_));
            let first = self.schedule.send(&burst, *due.start(), caption_erased);
            let late = match self.mode {
                Some(Mode::PopOn) => first.saturating_sub(*due.end()),
                _ => Some(self.schedule.end().saturating_sub(*due.end()))
                    .filter(|late| *late > TYPING_GRACE)
                    .unwrap_or(0),
            };
            if late > 0 {
                let seconds = FrameRate::Fps29_97.time_of(late).seconds();
                compromises.add(rules::AUTHOR_LATE, || format!("{seconds:.2} s late"));
            }
            (self.shown, self.last_change) = (target, change);
        }
        for (rule, detail) in compromises.0 {
            out.finding(rule.at(Place { time, offset: 0 }, detail).on(self.channel));
        }
    }

    fn compose(&mut self, target: &Plan, change: Change) -> Burst {
        let mut burst = Burst::new(self.address);
        // Only the loading of a pop-on caption may get ahead of the erasure of the last one.
        if change == Change::Edit && rows_in_use(target).next().is_some() {
            self.schedule.fence();
        }
        if let Channel::Text(_) = self.channel {
            self.text(target, &mut burst);
        } else if rows_in_use(target).next().is_none() {
            burst.visible().code(Control::EraseDisplayedMemory);
            self.cursor = None;
        } else if let Some((base, depth, scrolls)) = self.as_roll_up(target, change) {
            self.roll_up(target, base, depth, scrolls, &mut burst);
        } else if change == Change::Edit {
            self.paint_on(target, &mut burst);
        } else {
            self.pop_on(target, &mut burst);
        }
        burst
    }

    /// Turns row `row` from `old` into `new`, sending only the cells from the first that differs.
    fn edit_row(
        &mut self,
        row: usize,
        old: &RowPlan,
        new: &RowPlan,
        burst: &mut Burst,
        on_show: bool,
    ) {
        if old == new {
            return;
        }
        let same_pac = (old.start, old.look, old.underline) == (new.start, new.look, new.underline);
        let mut kept = old
            .cells
            .iter()
            .zip(&new.cells)
            .take_while(|(old, new)| same_pac && old == new)
            .count();
        let appends = kept == old.cells.len() && kept > 0 && self.cursor == Some(row);
        // After a PAC, attributes carry on only from a filled cell (C.7).
        if !appends && new.cells[..kept].last() == Some(&Spelling::Special(Code::TransparentSpace))
        {
            kept = 0;
        }
        let wipes = !old.is_empty() && (!same_pac || new.is_empty());
        if wipes {
            RowPlan::default().address(row, 0).for_each(|code| burst.code(code));
            burst.visible().code(Control::DeleteToEndOfRow);
        }
        self.cursor = None;
        if new.is_empty() {
            return;
        }
        if !appends {
            new.address(row, kept).for_each(|code| burst.code(code));
        }
        if on_show {
            burst.visible();
        }
        new.cells[kept..].iter().for_each(|cell| burst.cell(*cell));
        if !wipes && old.cells.len() > new.cells.len() {
            burst.code(Control::DeleteToEndOfRow);
        }
        self.cursor = Some(row);
    }

    fn pop_on(&mut self, target: &Plan, burst: &mut Burst) {
        burst.code(Control::ResumeCaptionLoading);
        burst.code(Control::EraseNonDisplayedMemory);
        for row in rows_in_use(target) {
            self.edit_row(row, &RowPlan::default(), &target[row], burst, false);
        }
        burst.visible().code(Control::EndOfCaption);
        (self.mode, self.cursor) = (Some(Mode::PopOn), None);
    }

    fn paint_on(&mut self, target: &Plan, burst: &mut Burst) {
        if self.mode.replace(Mode::PaintOn) != Some(Mode::PaintOn) {
            burst.code(Control::ResumeDirectCaptioning);
        }
        let shown = std::mem::take(&mut self.shown);
        // Rows are freed before others are taken, so that there is never a fifth (B.3).
        let emptied = (0..ROWS).filter(|row| target[*row].is_empty());
        for row in emptied.chain(rows_in_use(target)) {
            self.edit_row(row, &shown[row], &target[row], burst, true);
        }
    }

    /// The base row and depth with which roll-up can reach `target`, and whether it must scroll.
    fn as_roll_up(&self, target: &Plan, change: Change) -> Option<(usize, usize, bool)> {
        let (top, bottom) = (rows_in_use(target).next()?, rows_in_use(target).next_back()?);
        let base = match (rows_in_use(&self.shown).next_back(), self.mode) {
            (None, _) => {
                return (change == Change::Edit && top == bottom && top > 0)
                    .then_some((top, 2, false));
            }
            (_, Some(Mode::RollUp { base, depth })) if change == Change::Edit => {
                let others_stay =
                    (0..ROWS).all(|row| row == base || self.shown[row] == target[row]);
                if others_stay {
                    return Some((base, depth, false));
                }
                base
            }
            (_, Some(Mode::RollUp { base, .. })) => base,
            (Some(last), _) if self.last_change == Change::Edit => last,
            _ => return None,
        };
        let depth = base.checked_sub(top).filter(|above| (1..CAPTION_ROWS).contains(above))? + 1;
        let scrolled = bottom <= base && (top..base).all(|row| target[row] == self.shown[row + 1]);
        scrolled.then_some((base, depth, true))
    }

    fn roll_up(
        &mut self,
        target: &Plan,
        base: usize,
        depth: usize,
        scrolls: bool,
        burst: &mut Burst,
    ) {
        let mut shown = std::mem::take(&mut self.shown);
        let blank = rows_in_use(&shown).next().is_none();
        let rolling =
            matches!(self.mode.replace(Mode::RollUp { base, depth }), Some(Mode::RollUp { .. }));
        let empty = RowPlan::default();
        if scrolls {
            // The command may erase or cut off rows, so it cannot go early unless it changes nothing.
            if !rolling || rows_in_use(&shown).any(|row| row + depth <= base) {
                burst.visible();
            }
            burst.code(Control::roll_up(depth));
            // It has erased what another style wrote, which has to be typed again.
            for row in (base + 1 - depth..base).filter(|_| !rolling) {
                self.edit_row(base, &empty, &target[row], burst, true);
                if row + 1 < base {
                    burst.code(Control::CarriageReturn);
                }
            }
            burst.visible().code(Control::CarriageReturn);
            shown[base] = RowPlan::default();
            self.cursor = None;
        } else if blank {
            burst.code(Control::roll_up(depth));
            burst.code(Control::CarriageReturn);
        }
        self.edit_row(base, &shown[base], &target[base], burst, true);
    }

    fn text(&mut self, target: &Plan, burst: &mut Burst) {
        let mut shown = std::mem::take(&mut self.shown);
        let scrolled = shown[1..] == target[..ROWS - 1] && !shown[ROWS - 1].is_empty();
        let mut row = match self.mode {
            Some(Mode::Text { row }) if shown[..row] == target[..row] => row,
            Some(Mode::Text { row }) if row == ROWS - 1 && scrolled => {
                burst.visible().code(Control::CarriageReturn);
                shown[row] = RowPlan::default();
                row
            }
            _ => {
                burst.visible().code(Control::TextRestart);
                shown = Plan::default();
                0
            }
        };
        self.edit_row(row, &shown[row], &target[row], burst, true);
        while rows_in_use(target).any(|used| used > row) {
            burst.code(Control::CarriageReturn);
            row += 1;
            self.edit_row(row, &RowPlan::default(), &target[row], burst, true);
        }
        self.mode = Some(Mode::Text { row });
    }
}

impl Transmitter for Author {
    fn transmit(&mut self, frame: &mut Frame) {
        self.schedule.transmit(frame);
    }

    fn is_idle(&self) -> bool {
        self.schedule.is_idle()
    }
}
