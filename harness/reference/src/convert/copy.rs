//! Caption data from one carrier to another: re-framed, and converted if it is ARIB's.

use ccproof_model::{Error, Finding, Findings, FrameRate, Time, Unit, UnitSink};

use super::merge::{Feed, Merging};
use super::{Job, check_gap, go_on};
use crate::Recorder;
use crate::arib::Converter;
use crate::cea708::Reframer;

struct Converting<'w> {
    converter: Option<Converter>,
    recorder: Recorder<'w>,
}

struct Copying<'a> {
    reframer: Reframer,
    next: &'a mut dyn UnitSink,
    last: Time,
    cancelled: fn() -> bool,
}

/// With `feeds`, even if there are none, line 21 goes through the re-encoder.
pub(super) fn copy(
    job: Job<'_>,
    feeds: Option<Vec<Feed>>,
    rate: FrameRate,
    recorder: Recorder<'_>,
) -> Result<(), Error> {
    let converter = Converter::new(job.writing).map_err(Error::Unsupported)?;
    let (mut next, cancelled) = (Converting { converter, recorder }, job.cancelled);
    match feeds {
        Some(feeds) => {
            let mut merging = Merging::new(feeds, rate, job.writing, &mut next)?;
            reframe(job, rate, &mut merging)?;
            merging.finish(cancelled)?;
        }
        None => reframe(job, rate, &mut next)?,
    }
    let Converting { converter, mut recorder } = next;
    converter.map_or(Ok(()), |mut converter| converter.finish(&mut recorder))?;
    recorder.finish()
}

/// Gives `next` every frame of the job's source, from time zero.
pub(super) fn reframe(job: Job<'_>, rate: FrameRate, next: &mut dyn UnitSink) -> Result<(), Error> {
    let mut copying =
        Copying { reframer: Reframer::new(rate), next, last: Time::ZERO, cancelled: job.cancelled };
    job.source.read(job.reading, &mut copying)?;
    copying.reframer.finish(copying.next)
}

impl Findings for Copying<'_> {
    fn finding(&mut self, finding: Finding) {
        self.next.finding(finding);
    }
}

impl UnitSink for Copying<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        go_on(self.cancelled)?;
        check_gap(std::mem::replace(&mut self.last, unit.at.time), unit.at.time)?;
        self.reframer.push(unit, self.next)
    }
}

impl Findings for Converting<'_> {
    fn finding(&mut self, finding: Finding) {
        self.recorder.finding(finding);
    }
}

impl UnitSink for Converting<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        match &mut self.converter {
            Some(converter) => converter.push(unit, &mut self.recorder),
            None => self.recorder.unit(unit),
        }
    }
}
