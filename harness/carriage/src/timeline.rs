//! Times that never fall, from those that a file states.

use ccproof_model::{Findings, Place, Time};

use crate::rules::TIME_ORDER;

/// A step back of up to this much is disorder, and a longer one is a splice.
const DISORDER: Time = Time::from_millis(2000);

#[derive(Default)]
pub struct Timeline {
    stated: Time,
    shift: Time,
    last: Time,
}

impl Timeline {
    /// Disorder waits until its turn. After a splice, everything is moved to follow on.
    pub fn place(&mut self, stated: Time, offset: u64, out: &mut dyn Findings) -> Place {
        if stated + DISORDER >= self.last {
            self.shift = Time::ZERO;
        } else if stated + self.shift + DISORDER < self.last {
            self.shift = self.last - stated;
        }
        self.last = self.last.max(stated + self.shift);
        let at = Place { time: self.last, offset };
        if stated < self.stated {
            out.finding(TIME_ORDER.at(at, format!("{stated} follows {}", self.stated)));
        }
        self.stated = stated;
        at
    }

    /// The earliest time that can come next.
    pub fn now(&self) -> Time {
        self.last
    }

    pub fn advance(&mut self, by: Time) {
        self.last = self.last + by;
    }
}

/// A counter such as a PTS, as ticks since its first value.
pub struct Unwrapped {
    bits: u32,
    last: Option<u64>,
    ticks: i64,
}

impl Unwrapped {
    pub fn new(bits: u32) -> Self {
        Self { bits, last: None, ticks: 0 }
    }

    /// Takes the shorter way round. A value before the first starts the count again.
    pub fn ticks(&mut self, value: u64) -> u64 {
        let step = value.wrapping_sub(self.last.replace(value).unwrap_or(value));
        let spare = 64 - self.bits;
        self.ticks = self.ticks.saturating_add((step << spare).cast_signed() >> spare).max(0);
        self.ticks.cast_unsigned()
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::disorder(&[10, 9, 11], &[10, 10, 11])]
    #[case::one_wrong_time(&[60, 1, 62], &[60, 60, 62])]
    #[case::splice(&[60, 0, 5], &[60, 60, 65])]
    fn times_never_fall(#[case] stated: &[u64], #[case] expected: &[u64]) {
        let (mut timeline, mut findings) = (Timeline::default(), Vec::new());
        let mut place = |s: &u64| timeline.place(Time::from_millis(s * 1000), 0, &mut findings);
        let placed: Vec<_> = stated.iter().map(|s| place(s).time.millis() / 1000).collect();
        assert_eq!((placed.as_slice(), findings.len()), (expected, 1));
    }

    #[test]
    fn a_counter_wraps() {
        let mut counter = Unwrapped::new(33);
        assert_eq!([(1 << 33) - 5, 5, 3].map(|value| counter.ticks(value)), [0, 10, 8]);
    }
}
