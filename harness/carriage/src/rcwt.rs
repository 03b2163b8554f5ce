//! RCWT, CCExtractor's "raw captions with time": groups of triplets, each with milliseconds.

use std::io::Read;

use ccproof_model::{Error, Findings, FrameRate, Payload, Place, Settings, Time, Unit, UnitSink};

use crate::frames::{Losses, triplets};
use crate::input::Window;
use crate::rules::TRUNCATED;
use crate::timeline::Timeline;
use crate::{Format, HEAD_LEN, WriteSeek, Writer, options};

/// The magic number, the writing program and its version, format version 1, and three zeros.
/// Readers expect to find CCExtractor's program id.
const HEADER: [u8; 11] = [0xCC, 0xCC, 0xED, 0xCC, 0x00, 0x50, 0x00, 0x01, 0, 0, 0];
const GROUP_HEADER_LEN: usize = 10;

pub fn detect(head: &[u8]) -> bool {
    head.starts_with(&HEADER[..3])
}

/// A group's time, and its length with its header.
fn group(bytes: &[u8]) -> Option<(Time, usize)> {
    let (millis, rest) = bytes.split_first_chunk()?;
    let count = usize::from(u16::from_le_bytes(*rest.first_chunk()?));
    Some((Time::from_millis(u64::from_le_bytes(*millis)), GROUP_HEADER_LEN + 3 * count))
}

/// The start of the frame that `time` is the rounded time of, if there is one.
fn frame_start(time: Time, rate: FrameRate) -> Option<Time> {
    let start = rate.time_of(rate.frame_at(time));
    (start.ticks().abs_diff(time.ticks()) < Time::from_millis(1).ticks()).then_some(start)
}

/// The file states no rate. Takes the one that the closest groups are a frame apart at, if every
/// group falls on one of its frames.
fn rate_of(mut bytes: &[u8]) -> Option<FrameRate> {
    let mut times = Vec::new();
    while let Some((time, len)) = group(bytes) {
        times.push(time);
        bytes = bytes.get(len..).unwrap_or_default();
    }
    times.dedup();
    let step = times.windows(2).map(|pair| pair[1] - pair[0]).min()?;
    FrameRate::ALL.iter().copied().find(|rate| {
        step.millis().abs_diff(rate.period().millis()) <= 1
            && times.iter().all(|time| frame_start(*time, *rate).is_some())
    })
}

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut window = Window::new(input);
    let head = window.peek(HEAD_LEN)?;
    if !detect(head) || head.len() < HEADER.len() {
        return Err(Error::at_byte(0, "an RCWT file starts with 11 bytes, from CC CC ED"));
    }
    if head[6..8] != HEADER[6..8] {
        let version = u16::from_be_bytes([head[6], head[7]]);
        return Err(Error::Unsupported(format!(
            "RCWT version {version} is unknown: only 1 is read"
        )));
    }
    let found = rate_of(&head[HEADER.len()..head.len().min(HEAD_LEN)]);
    let rate = options::rate(settings)?.or(found).unwrap_or_default();
    let (mut timeline, mut cc_data) = (Timeline::default(), Vec::new());
    loop {
        let offset = window.offset();
        let bytes = window.peek(HEADER.len())?;
        // Joined files have more than one header.
        if detect(bytes) && bytes.get(6..HEADER.len()) == Some(&HEADER[6..]) {
            window.consume(HEADER.len());
            continue;
        }
        let Some((time, len)) = group(bytes) else {
            if !bytes.is_empty() {
                let at = Place { time: timeline.now(), offset };
                out.finding(TRUNCATED.at(at, "the file ends within a group's header"));
            }
            return Ok(());
        };
        let at = timeline.place(frame_start(time, rate).unwrap_or(time), offset, out);
        window.peek(len)?;
        let bytes = window.consume(len);
        if bytes.len() < len {
            out.finding(TRUNCATED.at(at, format!("{} of a group's {len} bytes", bytes.len())));
        }
        cc_data.clear();
        cc_data.extend(triplets(&bytes[GROUP_HEADER_LEN..]));
        out.unit(&Unit { at, rate, payload: Payload::CcData(cc_data.as_slice().into()) })?;
    }
}

pub struct RcwtWriter<'w> {
    to: &'w mut dyn WriteSeek,
    losses: Losses,
}

impl<'w> RcwtWriter<'w> {
    pub fn new(to: &'w mut dyn WriteSeek) -> Result<Self, Error> {
        to.write_all(&HEADER)?;
        Ok(Self { to, losses: Losses::new(Format::Rcwt) })
    }
}

impl Writer for RcwtWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let Payload::CcData(cc_data) = &unit.payload else {
            self.losses.unit(unit, out);
            return Ok(());
        };
        for group in cc_data.chunks(u16::MAX.into()) {
            self.to.write_all(&unit.at.time.millis().to_le_bytes())?;
            self.to.write_all(&(group.len() as u16).to_le_bytes())?;
            group.iter().try_for_each(|triplet| self.to.write_all(&triplet.0))?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        Ok(self.to.flush()?)
    }
}
