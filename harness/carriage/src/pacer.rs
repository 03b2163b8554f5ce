//! Puts one field's pairs on the frames of line 21, whatever rate they were framed at.

use ccproof_model::{Field, Findings, FrameRate, Time, Triplet, Unit};

use crate::frames::NULL_PAIR;
use crate::rules::RETIMED;

/// The rate at which line 21 frames pass in video of this rate: see `FrameRate::line21_fields`.
pub fn line21_rate(video: FrameRate) -> FrameRate {
    match video {
        FrameRate::Fps25 | FrameRate::Fps50 => FrameRate::Fps25,
        FrameRate::Fps30 => FrameRate::Fps30,
        _ => FrameRate::Fps29_97,
    }
}

/// Film frames hold up to two pairs of a field, so a pair may trail its picture by this much.
const SLACK_FRAMES: u64 = 2;

/// A control pair is a repeat only in the very next frame (47 CFR 79.101(i)(4)), so equal pairs
/// that touched must still touch, and those that did not must not.
pub struct Pacer {
    field: Field,
    rate: FrameRate,
    next: u64,
    /// The last pair, unless a null followed it, and the last time that one could touch it.
    last: Option<([u8; 2], Time)>,
    last_said: [u8; 2],
    late: bool,
}

impl Pacer {
    pub fn new(field: Field, rate: FrameRate) -> Self {
        Self { field, rate, next: 0, last: None, last_said: NULL_PAIR, late: false }
    }

    /// The frame for a triplet of `unit`, if it is a pair of this field that says something.
    pub fn frame(
        &mut self,
        triplet: Triplet,
        unit: &Unit<'_>,
        out: &mut dyn Findings,
    ) -> Option<u64> {
        if !triplet.valid() || triplet.field() != Some(self.field) {
            return None;
        }
        let (pair, time) = (triplet.data(), unit.at.time);
        let last = self.last.take();
        if pair == NULL_PAIR {
            return None;
        }
        let due = self.rate.frame_at(time);
        let frame = match last {
            Some((last, reach)) if last == pair && time <= reach && due <= self.next + 1 => {
                self.next
            }
            _ => due.max(self.next + u64::from(self.last_said == pair)),
        };
        let late = frame > due + SLACK_FRAMES;
        if late && !self.late {
            let detail = format!("line 21 holds one pair a frame: these are {} late", frame - due);
            out.finding(RETIMED.at(unit.at, detail));
        }
        let step = unit.rate.period().max(line21_rate(unit.rate).period());
        self.last = Some((pair, time + step + Time::from_millis(8)));
        (self.next, self.last_said, self.late) = (frame + 1, pair, late);
        Some(frame)
    }
}
