//! The pace of one field's pairs, and display enable and disable (CTA-608-E C.21).

use ccproof_model::{FrameRate, Time};

/// The time that one pair takes on an NTSC field.
pub const PAIR_PERIOD: Time = FrameRate::Fps29_97.period();

/// Just over one field: room for a repeated field, or for rounded time stamps.
pub const SLACK: Time = Time::from_millis(17);

/// The fewest good frames that C.21 allows to enable the display.
const FRAMES_TO_ENABLE: u64 = 12;
const FRAMES_TO_DISABLE: u64 = 45;

/// Knows until when the pairs received so far keep the field busy. Carriers may leave frames out,
/// or put many pairs in one, so counting pairs does not tell which are neighbours.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    time: Time,
    /// By the pairs that came at `time`.
    taken: Time,
    busy_until: Time,
}

impl Pace {
    /// Whether a pair at `time` would come straight after the last one.
    #[inline]
    pub fn adjoins(&self, time: Time) -> bool {
        time <= self.busy_until + SLACK
    }

    #[inline]
    pub fn count(&mut self, time: Time, rate: FrameRate) {
        self.taken = PAIR_PERIOD + if time == self.time { self.taken } else { Time::ZERO };
        self.time = time;
        self.busy_until = time + self.taken.max(rate.period());
    }

    /// At 50 and 60 Hz a field has a pair in every other frame, and some carriers fill the frames
    /// between. Those fillers are not frames of the field.
    pub fn is_between_pairs(&self, time: Time) -> bool {
        time > self.time && time - self.time < Time::from_millis(25)
    }
}

/// Starts enabled, as for a receiver that was already tuned in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Signal {
    pace: Pace,
    disabled: bool,
    good: u64,
    bad: u64,
}

impl Signal {
    #[inline]
    pub fn is_enabled(&self) -> bool {
        !self.disabled
    }

    /// Takes the frames left out before `time` as null pairs. Gives the moment at which they enable
    /// the display, if they do.
    #[inline]
    pub fn catch_up(&mut self, time: Time) -> Option<Time> {
        if self.pace.adjoins(time) {
            return None;
        }
        self.bad = 0;
        let missing = FRAMES_TO_ENABLE.saturating_sub(self.good + 1);
        let enabled = self.pace.busy_until + FrameRate::Fps29_97.time_of(missing);
        (self.disabled && enabled < time).then(|| {
            self.disabled = false;
            enabled
        })
    }

    #[inline]
    pub fn good_frame(&mut self, time: Time, rate: FrameRate) {
        if self.disabled {
            let left_out = (time + SLACK - self.pace.busy_until).ticks() / PAIR_PERIOD.ticks();
            self.good += 1 + left_out;
            self.disabled = self.good < FRAMES_TO_ENABLE;
        }
        self.bad = 0;
        self.pace.count(time, rate);
    }

    /// Gives whether memory is to be erased: the display has just been disabled, or the count
    /// towards enabling it has just been spoilt.
    pub fn bad_frame(&mut self, time: Time, rate: FrameRate) -> bool {
        if self.pace.is_between_pairs(time) {
            return false;
        }
        self.pace.count(time, rate);
        self.bad += 1;
        let erase = if self.disabled { self.good > 0 } else { self.bad >= FRAMES_TO_DISABLE };
        self.disabled |= erase;
        self.good = 0;
        erase
    }
}
