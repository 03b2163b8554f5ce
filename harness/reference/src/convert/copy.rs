//! Caption data from one carrier to another: re-framed, and converted if it is ARIB's.

use ccproof_model::{Error, Finding, Findings, FrameRate, Time, Unit, UnitSink};

use super::{Job, check_gap, go_on};
use crate::Recorder;
use crate::arib::Converter;
use crate::cea708::Reframer;

struct Converting<'w> {
    converter: Option<Converter>,
    recorder: Recorder<'w>,
}

struct Copying<'w> {
    reframer: Reframer,
    next: Converting<'w>,
    last: Time,
    cancelled: fn() -> bool,
}

pub(super) fn copy(job: Job<'_>, rate: FrameRate, recorder: Recorder<'_>) -> Result<(), Error> {
    let converter = Converter::new(job.writing).map_err(Error::Unsupported)?;
    let next = Converting { converter, recorder };
    let mut copying =
        Copying { reframer: Reframer::new(rate), next, last: Time::ZERO, cancelled: job.cancelled };
    job.source.read(job.reading, &mut copying)?;
    copying.reframer.finish(&mut copying.next)?;
    let Converting { converter, mut recorder } = copying.next;
    converter.map_or(Ok(()), |mut converter| converter.finish(&mut recorder))?;
    recorder.finish()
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
        self.reframer.push(unit, &mut self.next)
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
