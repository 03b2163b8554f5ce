//! The line 21 waveform of CTA-608-E 5.2, in the top rows of YUV4MPEG2 video.
//!
//! A row is the 720 active samples of BT.601, at 13.5 MHz. Times are in microseconds from the
//! leading edge of sync, and levels in IRE without setup.

mod read;
mod slice;
mod synthesis;
mod write;

pub use read::{detect, read};
pub use write::Y4mWriter;

const SIGNATURE: &str = "YUV4MPEG2";

const WIDTH: usize = 720;
const SAMPLES_PER_MICROSECOND: f32 = 13.5;
/// From sync to the first active sample of a 525-line signal.
const FIRST_SAMPLE: f32 = 122.0;
const BLANKING_LUMA: f32 = 16.0;
const LUMA_PER_IRE: f32 = 2.19;

/// Table 2's D: 1/32 of a line.
const BIT: f32 = 1e6 / (32.0 * 15_734.264);
/// Table 2's A: to the first rising midpoint of the clock run-in.
const START: f32 = 10.5;
/// Table 2's B, in bits: from there to the run-in's last falling midpoint.
const RUN_IN_BITS: f32 = 6.5;

/// In a 486-line picture, the row of line 21. Line 284 is the next.
const FIELD_1_ROW: usize = 1;
