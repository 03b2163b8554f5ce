//! Counts what a stream carries in any one second (4.1, 4.4.2, 9.1).

use std::collections::VecDeque;

use ccproof_model::Time;

/// A little under a second, so that times rounded to milliseconds never let an extra frame in.
pub const SECOND: Time = Time::from_millis(998);

/// Amounts closer together than this share an entry, which bounds the entries.
const RESOLUTION: Time = Time::from_millis(1);

#[derive(Default)]
pub struct Meter {
    entries: VecDeque<(Time, usize)>,
    total: usize,
}

impl Meter {
    /// Gives the total for the second that ends at `time`, this amount included.
    pub fn add(&mut self, time: Time, amount: usize) -> usize {
        while let Some((_, old)) = self.entries.pop_front_if(|(then, _)| time - *then >= SECOND) {
            self.total -= old;
        }
        match self.entries.back_mut() {
            Some((then, sum)) if time - *then < RESOLUTION => *sum += amount,
            _ => self.entries.push_back((time, amount)),
        }
        self.total += amount;
        self.total
    }
}

/// Lets a fault that lasts be reported once: when it starts, or returns after a clear second.
#[derive(Clone, Copy, Default)]
pub struct Episode {
    last: Option<Time>,
}

impl Episode {
    pub fn starts(&mut self, time: Time) -> bool {
        self.last.replace(time).is_none_or(|last| time - last >= SECOND)
    }
}
