//! What is kept of a coded frame.

use ccproof_model::{FrameRate, Rule, Triplet};

use super::MAX_SEI_LEN;
use crate::mpeg::clock::{SECOND, Stamp};
use crate::mpeg::rules;

/// Triplets in one picture: over six seconds of data.
pub const MAX_TRIPLETS: usize = 4096;

#[derive(Default)]
pub struct Picture {
    pub offset: u64,
    pub stamp: Option<Stamp>,
    /// Its rank in display order within its run, for when it has no stamp.
    pub order: Option<i64>,
    /// Nothing from here on is shown before anything coded earlier.
    pub starts_run: bool,
    /// How long it is shown, in half frames.
    pub fields: u8,
    /// The length of a frame, where the video states it. `fields` is then exact too.
    pub step: Option<i64>,
    pub cc_data: Vec<Triplet>,
    pub scte20: Vec<Triplet>,
    /// Pairs for the whole group of pictures, one for each field shown.
    pub dvd: Vec<Triplet>,
    /// Reported once the picture's time is known.
    pub faults: Vec<(&'static Rule, String)>,
}

impl Picture {
    /// Empty, but with its buffers.
    pub fn cleared(self) -> Self {
        let Self { mut cc_data, mut scte20, mut dvd, mut faults, .. } = self;
        cc_data.clear();
        scte20.clear();
        dvd.clear();
        faults.clear();
        Self { cc_data, scte20, dvd, faults, ..Self::default() }
    }

    /// Keeps the first fault against each rule.
    pub fn fault(&mut self, rule: &'static Rule, detail: impl Into<String>) {
        if self.faults.iter().all(|(other, _)| other.id != rule.id) {
            self.faults.push((rule, detail.into()));
        }
    }

    /// For a unit that was read only as far as the limit.
    pub fn check_size(&mut self, unit: &[u8]) {
        if unit.len() >= MAX_SEI_LEN {
            self.fault(rules::OVERSIZE, format!("user data of {MAX_SEI_LEN} bytes or more"));
        }
    }

    pub fn enforce_limit(&mut self) {
        let lists = [&mut self.cc_data, &mut self.scte20, &mut self.dvd];
        if lists.iter().any(|list| list.len() > MAX_TRIPLETS) {
            lists.into_iter().for_each(|list| list.truncate(MAX_TRIPLETS));
            self.fault(rules::OVERSIZE, format!("more than {MAX_TRIPLETS} triplets"));
        }
    }

    /// Makes one frame of two field pictures, with the line 21 pairs first as a frame has them.
    pub fn join_field(&mut self, second: &mut Self) {
        self.fields = 2;
        self.cc_data.append(&mut second.cc_data);
        self.cc_data.sort_by_key(|triplet| triplet.field().is_none());
        self.scte20.append(&mut second.scte20);
        self.faults.append(&mut second.faults);
        self.enforce_limit();
    }

    /// CEA-708-B Table 3. Only MPEG-2 tells us of repeated fields; for other video the time to the
    /// next picture does.
    pub fn check_count(&mut self, rate: FrameRate, shown_for: Option<i64>) {
        let (count, due) = (self.cc_data.len(), rate.cc_count() * usize::from(self.fields) / 2);
        if count == 0 || count == due {
            return;
        }
        let fills = |ticks: i64| (count as i64 * SECOND / 600 - ticks).abs() <= SECOND / 600;
        if self.step.is_some() || !shown_for.is_some_and(fills) {
            let rule = if count > due { rules::BURST } else { rules::CC_COUNT };
            self.fault(rule, format!("cc_count is {count}, where {due} is due at {rate} frames/s"));
        }
    }
}
