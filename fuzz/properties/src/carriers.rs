//! The readers of files: bytes to timed caption data.

use ccproof_model::{Error, Finding, Findings, Settings, Unit, UnitSink};
use ccproof_reference::carriage::{self, Format, Input};

use crate::input::{Sample, Trickle, temporary};
use crate::{assert_same, repair, within_heap};

pub const TEXT: &[Format] = &[Format::Scc, Format::Mcc, Format::B37Hex];
pub const BINARY: &[Format] = &[
    Format::Cdp,
    Format::CdpSerial,
    Format::CcData,
    Format::Rcwt,
    Format::Y4m,
    Format::Pcap,
    Format::B37,
    Format::Pes,
    Format::Es,
];
pub const MPEG: &[Format] =
    &[Format::Ts, Format::TsH264, Format::St2038, Format::TsArib, Format::M2v, Format::Ps];
pub const MP4: &[Format] = &[Format::Mp4, Format::Fmp4];

/// A reader's buffers, the largest record that it documents, and what [`Reading`] keeps.
const MAX_HEAP: u64 = 16 << 20;
/// Reading is stopped here, since a small MP4 may rightly describe a million samples.
const MAX_UNITS: usize = 2048;

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    pub units: Vec<Unit<'static>>,
    pub findings: Vec<Finding>,
    pub error: Option<String>,
}

impl Findings for Reading {
    fn finding(&mut self, finding: Finding) {
        if self.findings.len() < MAX_UNITS {
            self.findings.push(finding);
        }
    }
}

impl UnitSink for Reading {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        assert!(self.units.len() < MAX_UNITS, "the reader went on after an error from its sink");
        self.units.push(unit.to_owned());
        match self.units.len() {
            MAX_UNITS => Err(Error::Unsupported("that is enough".into())),
            _ => Ok(()),
        }
    }
}

impl Reading {
    fn from_input(format: Format, input: Input<'_>, settings: &Settings) -> Self {
        let mut reading = Self::default();
        let result =
            within_heap(MAX_HEAP, || carriage::read(format, input, settings, &mut reading));
        assert!(!matches!(result, Err(Error::Io(_))), "bad data gave {result:?}");
        assert!(reading.units.is_sorted_by_key(|unit| unit.at.time), "time falls");
        Self { error: result.err().map(|error| error.to_string()), ..reading }
    }

    pub fn of(format: Format, bytes: &[u8], settings: &Settings) -> Self {
        let input = match MP4.contains(&format) {
            true => Input::File(temporary(bytes).reopen().expect("it was just written")),
            false => Input::Stream(Box::new(bytes)),
        };
        Self::from_input(format, input, settings)
    }
}

pub fn check(formats: &[Format], data: &[u8]) {
    let sample = Sample::new(data);
    let format = sample.format(formats, Format::detect(sample.body));
    let mut file = sample.body.to_vec();
    if MPEG.contains(&format) {
        repair::sections(&mut file);
    }
    let whole = Reading::of(format, &file, &sample.settings);

    // Offsets in UTF-16 text count its UTF-8 form.
    let end = file.len() as u64 * if TEXT.contains(&format) { 3 } else { 1 };
    for unit in &whole.units {
        assert!(unit.at.offset <= end, "{format}: {unit:?} lies outside the file");
    }

    let pipe = Input::Stream(Box::new(Trickle(&file)));
    let cut = Reading::from_input(format, pipe, &sample.settings);
    if !cut.error.as_ref().is_some_and(|error| error.contains("cannot be read from a pipe")) {
        assert_eq!(whole.error, cut.error, "{format} reads differently from a pipe");
        assert_same(&whole.units, &cut.units, "a pipe");
        assert_same(&whole.findings, &cut.findings, "a pipe");
    }
}
