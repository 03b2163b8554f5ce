//! A pair of bytes to a row of luma (Figure 2).

use std::f32::consts::{PI, TAU};

use ccproof_model::{Error, Settings};

use super::*;
use crate::options::{get, within};

/// The share of a raised-cosine edge that lies between its 10% and 90% points.
const RISE_SHARE: f32 = 0.5903;

pub struct Synthesiser {
    /// Each sample with the data bits at zero.
    base: Vec<f32>,
    /// For each data bit, the samples that it raises and by how much.
    bits: Vec<Vec<(usize, f32)>>,
    /// In luma steps, rms.
    noise: f32,
    random: u64,
}

impl Synthesiser {
    /// The ranges are wider than Table 2's, so that a stream can be put past each of its limits.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let number = |name, range, nominal| {
            Ok::<_, Error>(within(settings, name, range)?.unwrap_or(nominal))
        };
        let start = number("line21-start", 9.5..=11.5, START)?;
        let bit = number("line21-bit", 1.9..=2.05, BIT)?;
        let gap = number("line21-gap", 3.5..=4.5, 2.0 * bit)?;
        let rise = number("line21-rise", 0.01..=1.0, 0.24)?;
        let high = number("line21-high", 0.0..=100.0, 50.0)?;
        let low = number("line21-low", -6.0..=50.0, 0.0)?;
        let noise = number("line21-noise", 0.0..=50.0, 0.0)? * LUMA_PER_IRE;

        let swing = (high - low) * LUMA_PER_IRE;
        let time = |sample: usize| (sample as f32 + FIRST_SAMPLE) / SAMPLES_PER_MICROSECOND;
        let step =
            |since: f32| 0.5 + 0.5 * (PI * (since * RISE_SHARE / rise).clamp(-0.5, 0.5)).sin();
        // Bit 0 is the third start bit.
        let pulse = |index: u8, sample| {
            let since = time(sample) - (start + (RUN_IN_BITS + f32::from(index)) * bit + gap);
            step(since) - step(since - bit)
        };
        let base = (0..WIDTH).map(|sample| {
            let cycles = ((time(sample) - start) / bit).clamp(-0.25, RUN_IN_BITS + 0.25);
            let level = 0.5 + 0.5 * (TAU * cycles).sin() + pulse(0, sample);
            BLANKING_LUMA + low * LUMA_PER_IRE + swing * level
        });
        let bits = (1..=16).map(|index| {
            let raised = (0..WIDTH).map(|sample| (sample, swing * pulse(index, sample)));
            raised.filter(|(_, by)| *by != 0.0).collect()
        });
        let random = get(settings, "line21-seed")?.unwrap_or(0);
        Ok(Self { base: base.collect(), bits: bits.collect(), noise, random })
    }

    /// Without a pair, the row is blank, with no clock run-in.
    pub fn draw(&mut self, pair: Option<[u8; 2]>, row: &mut [u8]) {
        let mut levels = [BLANKING_LUMA; WIDTH];
        if let Some(pair) = pair {
            levels.copy_from_slice(&self.base);
            let word = u16::from_le_bytes(pair);
            let ones = self.bits.iter().enumerate().filter(|(index, _)| word >> index & 1 != 0);
            for &(sample, by) in ones.flat_map(|(_, samples)| samples) {
                levels[sample] += by;
            }
        }
        for (luma, level) in row.iter_mut().zip(levels) {
            let noise = if self.noise > 0.0 { self.noise * self.normal() } else { 0.0 };
            // BT.601 keeps 0 and 255 for timing.
            *luma = (level + noise + 0.5).clamp(1.0, 254.0) as u8;
        }
    }

    /// Nearly normal, with a deviation of 1: the sum of the bytes of a SplitMix64 draw.
    fn normal(&mut self) -> f32 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut mixed = self.random;
        mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        let sum: u16 = (mixed ^ mixed >> 31).to_le_bytes().into_iter().map(u16::from).sum();
        (f32::from(sum) - 1020.0) / 209.0
    }
}
