//! A row of luma to a pair of bytes. The clock run-in gives the threshold and the phase, the
//! third start bit gives the origin, and each later edge corrects the clock.

use std::f32::consts::TAU;

use super::*;

/// Five cycles from here lie within the run-in for any A from 9.3 to 12.2 microseconds.
const WINDOW_START: f32 = 12.0;
const WINDOW_BITS: f32 = 5.0;
/// Half of Table 2's least differential, in IRE.
const MIN_SWING: f32 = 20.0;

/// A row's bytes, and what was measured of its waveform.
#[derive(Clone, Copy)]
pub struct Sliced {
    pub pair: [u8; 2],
    pub start: f32,
    pub high: f32,
    pub low: f32,
}

pub struct Slicer {
    /// Samples in a microsecond, and in a bit.
    scale: f32,
    bit: f32,
    /// The time of sample 0.
    origin: f32,
    window_start: usize,
    /// The sine and cosine of the run-in's frequency, over the window.
    clock: Vec<(f32, f32)>,
    /// The running sum of the row's samples.
    sums: Vec<f32>,
}

impl Slicer {
    /// A row of 704 samples was cropped. Any other width is taken as scaled from 720.
    pub fn new(width: usize) -> Self {
        let (cropped, stretch) =
            if width == 704 { (8.0, 1.0) } else { (0.0, width as f32 / WIDTH as f32) };
        let scale = SAMPLES_PER_MICROSECOND * stretch;
        let (bit, origin) = (BIT * scale, (FIRST_SAMPLE + cropped) / SAMPLES_PER_MICROSECOND);
        let clock =
            (0..(WINDOW_BITS * bit).round() as usize).map(|n| (TAU * n as f32 / bit).sin_cos());
        let window_start = ((WINDOW_START - origin) * scale) as usize;
        Self { scale, bit, origin, window_start, clock: clock.collect(), sums: Vec::new() }
    }

    /// The mean level from `from` to `to` bits after the sample position `at`.
    fn mean(&self, at: f32, from: f32, to: f32) -> f32 {
        let index = |bits: f32| ((at + bits * self.bit + 1.0) as usize).min(self.sums.len() - 1);
        let (first, end) = (index(from), index(to));
        (self.sums[end] - self.sums[first]) / end.saturating_sub(first).max(1) as f32
    }

    /// Where an edge near `at` really is, from how much of the bit around `at` is high.
    fn edge(&self, at: f32, rising: bool, middle: f32, swing: f32) -> f32 {
        let excess = ((self.mean(at, -0.4, 0.4) - middle) / swing).clamp(-0.5, 0.5);
        at + 0.8 * self.bit * if rising { -excess } else { excess }
    }

    pub fn slice(&mut self, row: &[u8]) -> Option<Sliced> {
        let window = row.get(self.window_start..self.window_start + self.clock.len())?;
        let count = window.len() as f32;
        let middle = window.iter().map(|luma| f32::from(*luma)).sum::<f32>() / count;
        let (mut sine, mut cosine, mut power) = (0.0, 0.0, 0.0);
        for (luma, (sin, cos)) in window.iter().zip(&self.clock) {
            let level = f32::from(*luma) - middle;
            (sine, cosine, power) =
                (sine + level * sin, cosine + level * cos, power + level * level);
        }
        let swing = 4.0 * f32::hypot(sine, cosine) / count;
        // A third of the power must be at the clock's frequency, or this is picture.
        if !(swing >= MIN_SWING * LUMA_PER_IRE && swing * swing / 8.0 >= power / count / 3.0) {
            return None;
        }
        self.sums.clear();
        self.sums.push(0.0);
        self.sums.extend(row.iter().scan(0.0, |sum, luma| {
            *sum += f32::from(*luma);
            Some(*sum)
        }));

        let rising = self.window_start as f32 - f32::atan2(cosine, sine) / TAU * self.bit;
        let is_start = |at: &f32| {
            let low = middle - swing / 4.0;
            self.mean(*at, -1.8, -1.0) < low
                && self.mean(*at, -1.0, -0.2) < low
                && self.mean(*at, 0.25, 0.8) > middle
        };
        let third_start_bit =
            (5..11u8).map(|n| rising + (f32::from(n) + 0.5) * self.bit).find(is_start)?;
        let start = self.origin + third_start_bit / self.scale - (RUN_IN_BITS + 2.0) * BIT;

        let mut at = self.edge(third_start_bit, true, middle, swing);
        let (high, low) = (self.mean(at, 0.25, 0.75), self.mean(at, -1.5, -0.5));
        let (mut word, mut last) = (0u16, true);
        for index in 0..16 {
            at += self.bit;
            let one = self.mean(at, 0.15, 0.85) > middle;
            if one != last {
                at = at.midpoint(self.edge(at, one, middle, swing));
            }
            (word, last) = (word | u16::from(one) << index, one);
        }
        let ire = |luma| (luma - BLANKING_LUMA) / LUMA_PER_IRE;
        Some(Sliced { pair: word.to_le_bytes(), start, high: ire(high), low: ire(low) })
    }
}
