//! Units to a file, with ARIB data put in the form that the file holds.

use std::io::Cursor;

use ccproof_model::{Error, Finding, Findings, FrameRate, Settings, Unit, UnitSink};

use crate::arib::{Unwrapper, Wrapper};
use crate::carriage::{self, Format, Input, WriteSeek, Writer};

enum Form {
    Packets(Box<Wrapper>),
    Pes(Box<Unwrapper>),
}

struct Target<'w> {
    writer: Box<dyn Writer + 'w>,
    findings: &'w mut dyn Findings,
}

impl Findings for Target<'_> {
    fn finding(&mut self, finding: Finding) {
        self.findings.finding(finding);
    }
}

impl UnitSink for Target<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        self.writer.write(unit, self.findings)
    }
}

/// Takes units that are already framed at its rate.
pub struct Recorder<'w> {
    form: Form,
    target: Target<'w>,
}

impl<'w> Recorder<'w> {
    pub fn new(
        format: Format,
        to: &'w mut dyn WriteSeek,
        rate: FrameRate,
        settings: &Settings,
        findings: &'w mut dyn Findings,
    ) -> Result<Self, Error> {
        let form = if format.takes_b37_packets() {
            Form::Packets(Box::new(Wrapper::new(rate, settings).map_err(Error::Unsupported)?))
        } else {
            Form::Pes(Box::new(Unwrapper::with_settings(settings).map_err(Error::Unsupported)?))
        };
        let writer = carriage::writer(format, to, rate, settings)?;
        Ok(Self { form, target: Target { writer, findings } })
    }

    /// Shows `text` in the picture from now on, where the format has one.
    pub fn label(&mut self, text: &str) {
        self.target.writer.label(text);
    }

    pub fn finish(mut self) -> Result<(), Error> {
        match &mut self.form {
            Form::Packets(wrapper) => wrapper.finish(&mut self.target)?,
            Form::Pes(unwrapper) => unwrapper.finish(&mut self.target)?,
        }
        self.target.writer.finish(self.target.findings)
    }
}

impl Findings for Recorder<'_> {
    fn finding(&mut self, finding: Finding) {
        self.target.finding(finding);
    }
}

impl UnitSink for Recorder<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        match &mut self.form {
            Form::Packets(wrapper) => wrapper.push(unit, &mut self.target),
            Form::Pes(unwrapper) => unwrapper.push(unit, &mut self.target),
        }
    }
}

/// A case's stream as a file in memory. `findings` says what the format could not hold.
pub fn write_units(
    format: Format,
    units: &[Unit<'_>],
    rate: FrameRate,
    settings: &Settings,
    findings: &mut dyn Findings,
) -> Result<Vec<u8>, Error> {
    let mut file = Cursor::new(Vec::new());
    let mut recorder = Recorder::new(format, &mut file, rate, settings, findings)?;
    units.iter().try_for_each(|unit| recorder.unit(unit))?;
    recorder.finish()?;
    Ok(file.into_inner())
}

/// The reverse of [`write_units`].
pub fn read_units(
    format: Format,
    bytes: &[u8],
    settings: &Settings,
) -> Result<(Vec<Unit<'static>>, Vec<Finding>), Error> {
    let mut read = (Vec::new(), Vec::new());
    let input = if matches!(format, Format::Mp4 | Format::Fmp4) {
        Input::File(crate::source::spool(&mut &*bytes)?)
    } else {
        Input::Stream(Box::new(bytes))
    };
    carriage::read(format, input, settings, &mut read)?;
    Ok(read)
}

/// A case's stream with its B24 data wrapped into B37 packets.
pub fn wrap_units(units: &[Unit<'_>], rate: FrameRate) -> Result<Vec<Unit<'static>>, Error> {
    let mut wrapper = Wrapper::new(rate, &Settings::default()).map_err(Error::Unsupported)?;
    let mut wrapped = (Vec::new(), Vec::new());
    units.iter().try_for_each(|unit| wrapper.push(unit, &mut wrapped))?;
    wrapper.finish(&mut wrapped)?;
    Ok(wrapped.0)
}
