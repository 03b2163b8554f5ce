//! Bare `cc_data`: triplets end to end, with nothing to mark a frame but their own order.

use std::io::Read;

use ccproof_model::{
    Error, Findings, FrameRate, Payload, Place, Settings, Time, Triplet, Unit, UnitSink,
};

use crate::frames::{Filler, Losses, MAX_CC_COUNT, MAX_FILL_MINUTES, padded, triplets};
use crate::input::Window;
use crate::rules::{SYNC, TRUNCATED};
use crate::{Format, HEAD_LEN, WriteSeek, Writer, options};

/// Enough triplets to tell this format by, and to tell whether it has slipped by a byte.
const RUN: usize = 8;

fn is_marked(triplet: Triplet) -> bool {
    triplet.0[0] >= 0xF8
}

/// Nearly every third byte has the marker bits, and the others mostly do not.
pub fn detect(head: &[u8]) -> bool {
    let marked = |bytes| triplets(bytes).take(600).filter(|triplet| is_marked(*triplet)).count();
    let count = (head.len() / 3).min(600);
    count >= 2 && marked(head) * 10 >= count * 9 && marked(&head[1..]) * 2 < count
}

/// How the file divides into frames.
#[derive(Clone, Copy)]
enum Layout {
    /// Line 21 comes first in each frame, then DTVCC (CEA-708-B 4.4.2).
    Both,
    Line21Only,
    DtvccOnly,
}

impl Layout {
    fn of(head: &[u8]) -> Self {
        let has = |line21| triplets(head).any(|triplet| triplet.field().is_some() == line21);
        match (has(true), has(false)) {
            (true, true) => Self::Both,
            (true, false) => Self::Line21Only,
            (false, _) => Self::DtvccOnly,
        }
    }

    /// Replaces `frame` with the first frame of `bytes`.
    fn split(self, bytes: &[u8], rate: FrameRate, frame: &mut Vec<Triplet>) {
        frame.clear();
        for next in triplets(bytes).take(MAX_CC_COUNT) {
            let is_line21 = |triplet: &Triplet| triplet.field().is_some();
            let ends = match self {
                Self::Line21Only => frame.iter().any(|seen| seen.field() == next.field()),
                Self::Both if frame.first().is_some_and(is_line21) => {
                    is_line21(&next) && !frame.last().is_some_and(is_line21)
                }
                _ => frame.len() == rate.cc_count(),
            };
            if ends {
                break;
            }
            frame.push(next);
        }
        if frame.len() == MAX_CC_COUNT
            && triplets(bytes).nth(MAX_CC_COUNT).is_some_and(|t| t.field().is_none())
        {
            frame.truncate(rate.cc_count());
        }
    }
}

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut window = Window::new(input);
    let head = window.peek(HEAD_LEN)?;
    let (layout, mut frame) = (Layout::of(&head[..head.len().min(HEAD_LEN)]), Vec::new());
    layout.split(head, FrameRate::default(), &mut frame);
    // Of two rates with one count, the NTSC one comes first.
    let counted = FrameRate::ALL.iter().copied().find(|rate| rate.cc_count() == frame.len());
    let rate = options::rate(settings)?.or(counted).unwrap_or_default();
    let mut time = Time::ZERO;
    loop {
        let at = Place { time, offset: window.offset() };
        let bytes = window.peek(3 * (MAX_CC_COUNT + RUN))?;
        let runs = |skip: &usize| {
            let run = bytes.get(*skip..skip + 3 * RUN);
            run.is_some_and(|run| triplets(run).all(is_marked))
        };
        if let Some(skip @ 1..) = (0..3).find(runs) {
            out.finding(SYNC.at(at, format!("{skip} bytes that are no triplet")));
            window.consume(skip);
            continue;
        }
        layout.split(bytes, rate, &mut frame);
        if frame.is_empty() {
            if !bytes.is_empty() {
                out.finding(TRUNCATED.at(at, format!("{} of a triplet's 3 bytes", bytes.len())));
            }
            return Ok(());
        }
        window.consume(3 * frame.len());
        out.unit(&Unit { at, rate, payload: Payload::CcData(frame.as_slice().into()) })?;
        time = time + rate.period();
    }
}

pub struct CcDataWriter<'w> {
    to: &'w mut dyn WriteSeek,
    frames: Filler,
    losses: Losses,
}

impl<'w> CcDataWriter<'w> {
    pub fn new(to: &'w mut dyn WriteSeek, rate: FrameRate) -> Self {
        Self {
            to,
            frames: Filler::new(rate, MAX_FILL_MINUTES),
            losses: Losses::new(Format::CcData),
        }
    }

    fn frame(&mut self, index: u64, given: &[Triplet]) -> std::io::Result<()> {
        padded(given, self.frames.rate, index).try_for_each(|triplet| self.to.write_all(&triplet.0))
    }
}

impl Writer for CcDataWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let Payload::CcData(given) = &unit.payload else {
            self.losses.unit(unit, out);
            return Ok(());
        };
        for index in self.frames.gap(unit.at)? {
            self.frame(index, &[])?;
        }
        let index = self.frames.take();
        Ok(self.frame(index, given)?)
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        Ok(self.to.flush()?)
    }
}
