//! Steps that wait for their display time, and the screens that they make.

use std::collections::VecDeque;

use ccproof_model::{Change, Channel, Events, Place, Screen, Time};

use super::{Page, Step};
use crate::b24::{Control, Op};

/// The most steps that wait. Past it the earliest are presented, at their own times.
const MAX_WAITING: usize = 1 << 16;

#[derive(Debug)]
pub struct Timeline {
    channel: Channel,
    waiting: VecDeque<(Time, Step)>,
    /// No statement starts before this.
    earliest: Time,
    statement: Place,
    page: Page,
    shown: Screen,
    next: Screen,
}

impl Timeline {
    pub fn new(channel: Channel) -> Self {
        Self {
            channel,
            waiting: VecDeque::new(),
            earliest: Time::ZERO,
            statement: Place::default(),
            page: Page::default(),
            shown: Screen::BLANK,
            next: Screen::BLANK,
        }
    }

    /// Statements keep their order, and each ends any wait that the one before is still in.
    pub fn schedule(&mut self, time: Time, steps: Vec<Step>, out: &mut dyn Events) {
        let mut time = time.max(self.earliest);
        self.earliest = time;
        self.waiting
            .iter_mut()
            .rev()
            .take_while(|step| step.0 > time)
            .for_each(|step| step.0 = time);
        for step in steps {
            match step {
                Step::Control(Control { op: Op::Wait, values, .. }) => {
                    time = time + Time::from_millis(u64::from(values[0]) * 100);
                }
                _ => self.waiting.push_back((time, step)),
            }
        }
        while self.waiting.len() > MAX_WAITING {
            self.present_moment(out);
        }
    }

    /// Presents every moment before `time`; more data may yet come for `time` itself.
    pub fn run_to(&mut self, time: Time, out: &mut dyn Events) {
        while self.waiting.front().is_some_and(|step| step.0 < time) {
            self.present_moment(out);
        }
    }

    pub fn finish(&mut self, out: &mut dyn Events) {
        while !self.waiting.is_empty() {
            self.present_moment(out);
        }
    }

    fn present_moment(&mut self, out: &mut dyn Events) {
        let Some(&(time, _)) = self.waiting.front() else { return };
        let mut cut = self.shown.rows.is_empty();
        while let Some((_, step)) = self.waiting.pop_front_if(|step| step.0 == time) {
            match step {
                Step::Begin(at, _) => self.statement = at,
                Step::Control(Control { op: Op::Cs, .. }) => cut = true,
                _ => {}
            }
            self.page.apply(&step);
        }
        if let Some(finding) = self.page.take_overflow(self.statement) {
            out.finding(finding.on(self.channel));
        }
        self.earliest = self.earliest.max(time + Time::from_ticks(1));
        self.page.show(&mut self.next);
        if self.next != self.shown {
            std::mem::swap(&mut self.next, &mut self.shown);
            out.screen(time, if cut { Change::Cut } else { Change::Edit }, &self.shown);
        }
    }
}
