//! Whole files, written by our writers or built piece by piece, and what is read from them.

mod build;
mod ffmpeg;
mod mp4;
mod round_trip;
mod transport;
mod video;

use std::io::Cursor;

use ccproof_model::{Error, Field, Finding, FrameRate, Payload, Place, Settings, Triplet, Unit};

use crate::frames::{padded, says_something};
use crate::{Format, Input};

const NTSC: FrameRate = FrameRate::Fps29_97;

fn settings(words: &str) -> Settings {
    words.split_whitespace().collect()
}

fn unit(rate: FrameRate, frame: u64, payload: Payload<'static>) -> Unit<'static> {
    Unit { at: Place { time: rate.time_of(frame), offset: 0 }, rate, payload }
}

/// A field 1 pair that stands for the number `mark`.
fn pair(mark: u64) -> Triplet {
    Triplet::line21(Field::One, [0x20 + (mark / 64) as u8, 0x20 + (mark % 64) as u8])
}

/// One frame's worth at 29.97 frames/s.
fn cc_data(mark: u64) -> Vec<Triplet> {
    padded(&[pair(mark), Triplet::null(Field::Two)], NTSC, 0).collect()
}

/// Frames that are marked with their own numbers.
fn counting(frames: u64) -> Vec<Unit<'static>> {
    (0..frames).map(|frame| unit(NTSC, frame, Payload::CcData(cc_data(frame).into()))).collect()
}

/// What [`Read::marks`] gives for [`counting`] frames.
fn in_step(frames: impl IntoIterator<Item = u64>) -> Vec<(u64, u64)> {
    frames.into_iter().map(|frame| (frame, frame)).collect()
}

fn try_write(
    format: Format,
    words: &str,
    units: &[Unit<'_>],
) -> Result<(Vec<u8>, Vec<Finding>), Error> {
    let (mut file, mut findings) = (Cursor::new(Vec::new()), Vec::new());
    let rate = units.first().map_or(NTSC, |unit| unit.rate);
    let mut writer = super::writer(format, &mut file, rate, &settings(words))?;
    writer.label("708.delay.cancel-releases-text");
    units.iter().try_for_each(|unit| writer.write(unit, &mut findings))?;
    writer.finish(&mut findings)?;
    Ok((file.into_inner(), findings))
}

fn write(format: Format, words: &str, units: &[Unit<'_>]) -> Vec<u8> {
    let (file, findings) = try_write(format, words, units).unwrap();
    assert_eq!(findings, []);
    file
}

struct Read {
    units: Vec<Unit<'static>>,
    findings: Vec<Finding>,
}

impl Read {
    /// The frame and the number of each [`pair`].
    fn marks(&self) -> Vec<(u64, u64)> {
        let marks = self.units.iter().flat_map(|unit| {
            let pairs = unit.triplets().iter().filter(|it| says_something(**it));
            pairs.map(|pair| {
                let [high, low] = pair.data().map(|byte| u64::from(byte - 0x20));
                (unit.rate.frame_at(unit.at.time), high * 64 + low)
            })
        });
        marks.collect()
    }

    /// Each rule that was reported, once, in alphabetical order.
    fn rules(&self) -> Vec<&'static str> {
        let mut ids: Vec<_> = self.findings.iter().map(|finding| finding.rule.id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The marks of a file that has no fault.
    fn clean(&self) -> Vec<(u64, u64)> {
        assert_eq!(self.findings, []);
        self.marks()
    }
}

fn read_input(format: Format, words: &str, input: Input<'_>) -> Result<Read, Error> {
    let mut out = (Vec::new(), Vec::new());
    super::read(format, input, &settings(words), &mut out)?;
    assert!(out.0.is_sorted_by_key(|unit| unit.at.time));
    Ok(Read { units: out.0, findings: out.1 })
}

fn try_read(format: Format, words: &str, bytes: &[u8]) -> Result<Read, Error> {
    if format != Format::Mp4 {
        return read_input(format, words, Input::Stream(Box::new(bytes)));
    }
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, bytes)?;
    read_input(format, words, Input::File(file.reopen()?))
}

fn read(format: Format, bytes: &[u8]) -> Read {
    try_read(format, "", bytes).unwrap()
}

fn refusal<T>(result: Result<T, Error>) -> String {
    result.err().expect("it is refused").to_string()
}
