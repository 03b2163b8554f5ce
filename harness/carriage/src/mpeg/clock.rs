//! One unbroken time line from time stamps that wrap and jump.

use ccproof_model::{FrameRate, Time};

pub const SECOND: i64 = Time::TICKS_PER_SECOND as i64;
pub const TICKS_PER_PTS: i64 = 300;
const WRAP: i64 = TICKS_PER_PTS << 33;
/// A longer step forward is a splice. A shorter one is lost reception, and players keep the gap.
pub const MAX_GAP: i64 = 10 * SECOND;
/// How far a PTS without a DTS may fall, through reordering alone.
const MAX_REORDER: i64 = SECOND;
/// Times are held within this, about 340 years, so that their sums cannot overflow.
pub const MAX_TICKS: i64 = 1 << 58;

/// In ticks of 27 MHz.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub pts: i64,
    pub dts: Option<i64>,
}

#[derive(Default)]
pub struct Clock {
    /// The stamps have 33 bits.
    wraps: bool,
    offset: i64,
    /// The latest decoding time, and whether a DTS stated it.
    latest: Option<(i64, bool)>,
    highest_pts: i64,
}

impl Clock {
    pub fn new(wraps: bool) -> Self {
        Self { wraps, ..Self::default() }
    }

    pub fn now(&self) -> Option<i64> {
        self.latest.map(|(time, _)| time)
    }

    /// The reading of `raw` that lies nearest to the present.
    pub fn place(&self, raw: i64) -> i64 {
        let time = raw + self.offset;
        let time = match self.now() {
            Some(now) if self.wraps => now + (time - now + WRAP / 2).rem_euclid(WRAP) - WRAP / 2,
            _ => time,
        };
        time.clamp(-MAX_TICKS, MAX_TICKS)
    }

    /// How far `stamp` lies from the one before, if that is too far back, or too far ahead.
    pub fn jump(&self, stamp: Stamp) -> Option<i64> {
        let (now, stated) = self.latest?;
        let step = self.place(stamp.dts.unwrap_or(stamp.pts)) - now;
        let back = if stated && stamp.dts.is_some() { 0 } else { MAX_REORDER };
        (step < -back || step > MAX_GAP).then_some(step)
    }

    /// Makes `stamp` follow on, `elapsed` after the stamps so far.
    pub fn splice(&mut self, stamp: Stamp, elapsed: i64) {
        if let Some(now) = self.now() {
            let decoded = self.place(stamp.dts.unwrap_or(stamp.pts));
            let delay = stamp.dts.map_or(0, |_| self.place(stamp.pts) - decoded).clamp(0, MAX_GAP);
            let shift = now.max(self.highest_pts - delay) + elapsed - decoded;
            self.offset = (self.offset + shift).clamp(-MAX_TICKS, MAX_TICKS);
            if self.wraps {
                self.offset %= WRAP;
            }
        }
    }

    /// Moves on to `stamp`, and gives its presentation time.
    pub fn advance(&mut self, stamp: Stamp) -> i64 {
        let first = self.latest.is_none();
        let decoded = self.place(stamp.dts.unwrap_or(stamp.pts));
        self.latest = Some((decoded, stamp.dts.is_some()));
        // A damaged PTS must not drag all later pictures after it.
        let pts = Some(self.place(stamp.pts)).filter(|pts| (pts - decoded).abs() <= MAX_GAP);
        let pts = pts.unwrap_or(decoded);
        self.highest_pts = if first { pts } else { self.highest_pts.max(pts) };
        pts
    }
}

pub fn period(rate: FrameRate) -> i64 {
    rate.period().ticks() as i64
}

/// The usual step between frames, in spite of jitter, repeated fields and gaps.
pub fn usual_step(steps: impl Iterator<Item = i64>) -> Option<i64> {
    let mut steps: Vec<_> = steps.filter(|step| (1..=MAX_GAP).contains(step)).collect();
    steps.sort_unstable();
    let low = *steps.get(steps.len() / 4)?;
    steps.retain(|step| (step - low).abs() <= low / 8);
    Some(steps.iter().sum::<i64>() / steps.len() as i64)
}

/// The rate of Table 25 for frames `step` apart. Video at half a rate counts as that rate.
pub fn rate_of(step: i64) -> FrameRate {
    let near = |step: i64| {
        let rate = FrameRate::nearest(Time::from_ticks(step.unsigned_abs()));
        ((period(rate) - step).abs() <= step / 50).then_some(rate)
    };
    near(step).or_else(|| near(step / 2)).unwrap_or_default()
}
