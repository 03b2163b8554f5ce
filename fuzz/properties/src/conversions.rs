//! `ccproof convert`: any file to any format. The settings `to`, `channel` and `into` stand for its
//! flags, and the others go to the writer.

use std::io::Cursor;

use ccproof_model::{
    CcType, Channel, Error, Field, Finding, Settings, Severity, Standard, Time, Triplet, Unit,
};
use ccproof_reference::carriage::Format;
use ccproof_reference::{Conversion, Job, Kind, Source, read_units};

use crate::carriers::Reading;
use crate::input::{Sample, temporary};
use crate::subtitles::{Cues, ink};
use crate::{assert_same, screens};

/// Every frame of a longer programme would be written, which is slow and reaches nothing new.
const MAX_LENGTH: Time = Time::from_millis(30_000);
/// A frame of y4m is 35 kB, and one with a slate takes as long.
const MAX_PICTURES: Time = Time::from_millis(1000);
/// Settings that ask for a damaged or an altered copy.
const ALTERING: [&str; 5] = ["cdp-fault", "errors", "line21-", "convert", "burst"];

pub fn check(data: &[u8]) {
    let sample = Sample::new(data);
    let file = temporary(sample.body);
    let Ok(mut source) = Source::open(file.path(), sample.choice("from")) else { return };
    let to = sample.choice("to").unwrap_or(Kind::Carrier(Format::Cdp));
    let reading = Settings::from_iter(["lenient"]);
    let (units, end) = match source.kind {
        Kind::Carrier(format) => {
            let read = Reading::of(format, sample.body, &reading);
            let end = read.units.last().filter(|_| read.error.is_none()).map(|it| it.at.time);
            (read.units, end)
        }
        Kind::Subtitles(format) => {
            let cues = Cues::of(format, sample.body, &reading).cues;
            (Vec::new(), cues.iter().map(|cue| cue.start.max(cue.end)).max())
        }
    };
    let pictures = to == Kind::Carrier(Format::Y4m) || sample.settings.flag("slate");
    if end.is_none_or(|end| end > if pictures { MAX_PICTURES } else { MAX_LENGTH }) {
        return;
    }

    let from = sample.choice("channel").unwrap_or(Channel::Caption(1));
    let from = if units.is_empty() { Channel::Caption(1) } else { from };
    let rate = sample.choice("rate").unwrap_or_default();
    let conversion = match (to, sample.choice("into")) {
        (Kind::Subtitles(to), _) => Conversion::Subtitle { from, to },
        (Kind::Carrier(_), Some(_)) if pictures => return,
        (Kind::Carrier(to), Some(into)) => Conversion::Encode { from, into, to, rate },
        (Kind::Carrier(to), None) => Conversion::Copy { to, rate },
    };
    let mut writing = sample.settings.clone();
    let notice = temporary(b"File Format=MacCaption_MCC V1.0\n// A stand-in for the permission\n");
    writing.set("notice", notice.path().to_string_lossy());
    let job =
        Job { source: &mut source, reading: &reading, writing: &writing, cancelled: || false };
    let (mut output, mut findings) = (Cursor::new(Vec::new()), Vec::new());
    match job.run(conversion, &mut output, &mut findings) {
        Ok(_) => {}
        Err(Error::Io(cause)) => panic!("memory takes any output, yet: {cause}"),
        Err(_) => return,
    }

    let faithful = !writing.0.keys().any(|name| ALTERING.iter().any(|it| name.starts_with(it)));
    let outcome = Outcome { units, file: output.into_inner(), findings, reading, writing };
    match conversion {
        Conversion::Subtitle { from, to } => {
            let copied = ink(Cues::read_back(to, &outcome.file).rows());
            if outcome.findings.is_empty() && !outcome.units.is_empty() {
                assert!(copied.is_subset(&outcome.ink(&outcome.units, from)), "text is made up");
            }
        }
        Conversion::Copy { to, .. } if faithful => outcome.assert_copied(to),
        Conversion::Encode { into, to, .. } if faithful => outcome.assert_conforms(to, into),
        Conversion::Copy { to, .. } | Conversion::Encode { to, .. } => {
            if let Ok((copy, _)) = read_units(to, &outcome.file, &Settings::default()) {
                screens::decode(&copy, from, &Settings::default());
            }
        }
    }
}

struct Outcome {
    /// The source's, unless it is subtitles.
    units: Vec<Unit<'static>>,
    file: Vec<u8>,
    findings: Vec<Finding>,
    reading: Settings,
    writing: Settings,
}

/// What a stream says in one field, or with `None` in DTVCC packets, less all that may be padding.
fn said(units: &[Unit<'_>], field: Option<Field>) -> Vec<(CcType, [u8; 2])> {
    let filler = |it: &Triplet| match it.cc_type() {
        CcType::PacketStart => false,
        CcType::PacketData => it.data() == [0, 0],
        _ => matches!(it.data(), [0, 0] | [0x80, 0x80]),
    };
    let all = units.iter().flat_map(Unit::triplets);
    let own = all.filter(|it| it.valid() && it.field() == field && !filler(it));
    own.map(|it| (it.cc_type(), it.data())).collect()
}

impl Outcome {
    fn ink(&self, units: &[Unit<'_>], channel: Channel) -> std::collections::BTreeSet<char> {
        let transcript = screens::decode(units, channel, &self.reading).unwrap_or_default();
        ink(transcript.screens().flat_map(|(.., screen)| &screen.rows))
    }

    /// A file with nothing in it may be refused, which loses nothing.
    fn copy(&self, format: Format) -> Vec<Unit<'static>> {
        let field = self.writing.0.get("field").map(|field| format!("field={field}"));
        let read = read_units(format, &self.file, &field.into_iter().collect());
        read.map(|(units, _)| units).unwrap_or_default()
    }

    /// Every byte of `cc_data` arrives, in order, unless a finding says that some cannot.
    fn assert_copied(&self, format: Format) {
        let copy = self.copy(format);
        if self.findings.iter().any(|finding| finding.rule.id == "carrier.cannot-hold") {
            return;
        }
        for field in [Some(Field::One), Some(Field::Two), None] {
            assert_same(&said(&self.units, field), &said(&copy, field), format.name());
        }
        if self.findings.is_empty() && !self.writing.0.contains_key("caption-format") {
            let [sent, copied] = [&self.units, &copy].map(|it| self.ink(it, Channel::Arib(1)));
            assert!(sent.is_subset(&copied), "{format} has {copied:?} of {sent:?}");
        }
    }

    /// Captions that we make break no "shall", whatever they were made from.
    fn assert_conforms(&self, format: Format, channel: Channel) {
        let copy = self.copy(format);
        screens::decode(&copy, channel, &Settings::default());
        let own = match channel.standard() {
            Standard::Cea608 => "608.",
            _ => "708.",
        };
        let (mut findings, _) = screens::survey(&copy, &Settings::default());
        // A fifth row is kept, with a warning, where dropping it would lose text.
        if self.findings.iter().any(|finding| finding.rule.id == "608.author-position") {
            findings.retain(|finding| finding.rule.id != "608.fifth-row");
        }
        let mut errors = findings.iter().filter(|it| it.rule.severity == Severity::Error);
        assert_eq!(errors.find(|it| it.rule.id.starts_with(own)), None, "{channel} in {format}");
    }
}
