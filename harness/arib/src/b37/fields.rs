//! Video fields, each of which has room for one packet of each SDID (2.1).

use ccproof_model::{FrameRate, Time};

/// Management data leads its text by this much (Supplement 2.3.1).
pub const MANAGEMENT_LEAD: Time = Time::from_millis(100);

/// Numbers the fields from time zero. At 50 Hz and above a frame counts as one field.
#[derive(Clone, Copy, Debug)]
pub struct Fields(pub FrameRate);

impl Fields {
    const LINES: [u16; 2] = [19, 582];

    fn per_frame(self) -> u64 {
        if self.0.nominal() <= 30 { 2 } else { 1 }
    }

    pub fn of_frame(self, frame: u64) -> u64 {
        frame * self.per_frame()
    }

    /// The first field of the frame nearest to `time`.
    pub fn at(self, time: Time) -> u64 {
        self.of_frame(self.0.frame_at(time))
    }

    /// The fields of as many whole frames as cover `duration`.
    pub fn covering(self, duration: Time) -> u64 {
        self.of_frame(duration.ticks().div_ceil(self.0.period().ticks()))
    }

    pub fn frame(self, field: u64) -> u64 {
        field / self.per_frame()
    }

    pub fn time(self, field: u64) -> Time {
        self.0.time_of(self.frame(field))
    }

    pub fn line(self, field: u64) -> u16 {
        Self::LINES[(field % self.per_frame()) as usize]
    }

    /// In the vertical blanking of 525-line and 1125-line video alike.
    pub fn is_second(line: u16) -> bool {
        matches!(line, 264..=300 | 561..=600)
    }
}
