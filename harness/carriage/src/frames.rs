//! What writers share: the frames that their input leaves out, and what they cannot hold.

use std::ops::Range;

use ccproof_model::{Error, Findings, FrameRate, Payload, Place, Triplet, Unit};

use crate::Format;
use crate::rules::CANNOT_HOLD;

/// The most silence that a format without times spells out, frame by frame.
pub const MAX_FILL_MINUTES: u64 = 48 * 60;

/// `cc_count` has five bits.
pub const MAX_CC_COUNT: usize = 31;

pub const NULL_PAIR: [u8; 2] = [0x80, 0x80];

/// A valid triplet that is more than a null pair.
#[inline]
pub fn says_something(triplet: Triplet) -> bool {
    triplet.valid() && (triplet.field().is_none() || triplet.data() != NULL_PAIR)
}

pub fn triplets(bytes: &[u8]) -> impl Iterator<Item = Triplet> {
    bytes.as_chunks().0.iter().copied().map(Triplet)
}

/// `cc_data` for frame `index`: `given`, or null pairs if that is empty, padded to its count.
pub fn padded(given: &[Triplet], rate: FrameRate, index: u64) -> impl Iterator<Item = Triplet> {
    let nulls = rate.line21_fields(index).filter(|_| given.is_empty()).map(Triplet::null);
    let padding = std::iter::repeat(Triplet::PADDING);
    given.iter().copied().chain(nulls).chain(padding).take(rate.cc_count().max(given.len()))
}

/// Counts the frames of a format that must have every one.
pub struct Filler {
    pub rate: FrameRate,
    next: u64,
    filled: u64,
    max_minutes: u64,
}

impl Filler {
    pub fn new(rate: FrameRate, max_minutes: u64) -> Self {
        Self { rate, next: 0, filled: 0, max_minutes }
    }

    /// The frames that are missing before `at`, which count as written from now on.
    pub fn gap(&mut self, at: Place) -> Result<Range<u64>, Error> {
        let gap = self.next..self.next.max(self.rate.frame_at(at.time));
        self.filled = self.filled.saturating_add(gap.end - gap.start);
        if self.filled > self.max_minutes * 60 * u64::from(self.rate.nominal()) {
            let (place, limit) = (at.time.to_string(), self.max_minutes);
            return Err(Error::OverLimit {
                place,
                what: "the silence to fill, in minutes,",
                limit,
            });
        }
        self.next = gap.end;
        Ok(gap)
    }

    /// The index of the frame to write now.
    pub fn take(&mut self) -> u64 {
        self.next += 1;
        self.next - 1
    }
}

/// Says once of each kind of data that the format cannot hold it.
pub struct Losses {
    format: Format,
    said: Vec<&'static str>,
}

impl Losses {
    pub fn new(format: Format) -> Self {
        Self { format, said: Vec::new() }
    }

    pub fn report(&mut self, what: &'static str, at: Place, out: &mut dyn Findings) {
        if !self.said.contains(&what) {
            self.said.push(what);
            out.finding(CANNOT_HOLD.at(at, format!("{} cannot hold {what}", self.format)));
        }
    }

    /// Reports a whole unit as lost, unless it says nothing.
    pub fn unit(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let what = match &unit.payload {
            Payload::CcData(triplets) if !triplets.iter().any(|t| says_something(*t)) => return,
            Payload::CcData(_) => "CEA-608 or CEA-708 data",
            Payload::Directory(_) => "the caption service directory",
            Payload::Ancillary { .. } => "ARIB captions in B37 packets",
            Payload::Pes(_) => "ARIB captions in PES packets",
            Payload::DataGroup(_) => "ARIB data groups without times",
        };
        self.report(what, unit.at, out);
    }
}
