//! Screens to new 608 or 708 captions. Frames are written well behind the screens, so that each
//! caption can be loaded before its time.

use std::collections::VecDeque;

use ccproof_model::{
    Change, Channel, Error, Finding, Findings, Frame, FrameRate, Screen, Standard, Time,
    Transmitter, Triplet, Unit, UnitSink,
};

use super::check_gap;
use crate::cea708::Reframer;
use crate::{Recorder, Viewer, cea608, cea708, present};

/// How far the frames trail the screens.
const LEAD: Time = Time::from_millis(20_000);

enum Author {
    Line21(Box<cea608::Author>),
    Dtvcc(Box<cea708::Author>),
}

impl Author {
    fn transmitter(&mut self) -> &mut dyn Transmitter {
        match self {
            Self::Line21(author) => &mut **author,
            Self::Dtvcc(author) => &mut **author,
        }
    }
}

/// The source's line 21 pairs that are waiting for their frames. 608 stays beside the 708 that is
/// made from it, for receivers that know nothing else.
#[derive(Default)]
struct Kept(VecDeque<(u64, Vec<Triplet>)>);

impl Findings for Kept {
    fn finding(&mut self, _: Finding) {}
}

impl UnitSink for Kept {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        let pairs = unit.triplets().iter().copied().filter(|triplet| triplet.field().is_some());
        if pairs.clone().any(|pair| pair.valid() && pair.data() != [0x80, 0x80]) {
            self.0.push_back((unit.rate.frame_at(unit.at.time), pairs.collect()));
        }
        Ok(())
    }
}

pub(super) struct Authoring<'w> {
    author: Author,
    from: Standard,
    reframer: Option<Reframer>,
    kept: Kept,
    recorder: Recorder<'w>,
    rate: FrameRate,
    /// The next to write.
    frame: u64,
}

impl<'w> Authoring<'w> {
    pub fn new(
        from: Channel,
        into: Channel,
        rate: FrameRate,
        recorder: Recorder<'w>,
    ) -> Result<Self, Error> {
        let author = match into.standard() {
            Standard::Cea608 => {
                cea608::Author::new(into, rate).map(|it| Author::Line21(Box::new(it)))
            }
            Standard::Cea708 => {
                cea708::Author::new(into, rate).map(|it| Author::Dtvcc(Box::new(it)))
            }
            Standard::Arib => Err(format!("captions can be made for 608 and 708, not for {into}")),
        };
        let (author, from) = (author.map_err(Error::Unsupported)?, from.standard());
        let keeps = from == Standard::Cea608 && into.standard() == Standard::Cea708;
        let reframer = keeps.then(|| Reframer::new(rate));
        Ok(Self { author, from, reframer, kept: Kept::default(), recorder, rate, frame: 0 })
    }

    fn write_until(&mut self, time: Time) -> Result<(), Error> {
        check_gap(self.rate.time_of(self.frame), time)?;
        while self.rate.time_of(self.frame) < time {
            self.write_frame()?;
        }
        Ok(())
    }

    fn write_frame(&mut self) -> Result<(), Error> {
        let mut frame = Frame::new(self.frame, self.rate);
        if let Some((_, pairs)) = self.kept.0.pop_front_if(|(index, _)| *index <= self.frame) {
            frame.cc_data = pairs;
        }
        self.frame += 1;
        self.author.transmitter().transmit(&mut frame);
        frame.into_units().try_for_each(|unit| self.recorder.unit(&unit))
    }

    pub fn finish(mut self, end: Time) -> Result<(), Error> {
        if let Some(reframer) = &mut self.reframer {
            reframer.finish(&mut self.kept)?;
        }
        self.write_until(end)?;
        while !self.author.transmitter().is_idle() || !self.kept.0.is_empty() {
            self.write_frame()?;
        }
        self.recorder.finish()
    }
}

impl Viewer for Authoring<'_> {
    fn screen(
        &mut self,
        _: FrameRate,
        time: Time,
        change: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        self.write_until(time - LEAD)?;
        let screen = present::flatten(screen, self.from, time, &mut self.recorder);
        match &mut self.author {
            Author::Line21(author) => author.show(time, change, &screen, &mut self.recorder),
            Author::Dtvcc(author) => author.show(time, change, &screen, &mut self.recorder),
        }
        Ok(())
    }

    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        if self.reframer.is_some() {
            // The decoder has yet to see this unit, and may hold a screen from just before it.
            self.write_until(unit.at.time - LEAD - LEAD)?;
        }
        self.reframer.as_mut().map_or(Ok(()), |reframer| reframer.push(unit, &mut self.kept))
    }
}
