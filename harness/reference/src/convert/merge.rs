//! The line 21 data of several files as one stream (CTA-608-E Annex E).

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use ccproof_model::{
    Channel, Error, Finding, Findings, Frame, FrameRate, Payload, Place, Settings, Time,
    Transmitter, Triplet, Unit, UnitSink, notation,
};

use super::{Job, copy};
use crate::cea608::Reencoder;

pub const SETTINGS: &[(&str, &str)] = &[
    ("select", "With --merge, the file that each channel is taken from, such as CC1:2,T1:1"),
    ("xds", "XDS to add and repeat, in the notation of cases: XDS class=current type=3 text=News"),
];

/// The number of the file that the others are merged into. Theirs follow it.
const FIRST: usize = 1;

/// One file's line 21 pairs, each with its frame. Readers push, and a merger has to pull, so the
/// pairs wait in a file that has no name.
pub struct Feed {
    pairs: BufReader<File>,
    next: Option<(u64, Triplet)>,
}

struct Spool<'a> {
    file: BufWriter<File>,
    findings: &'a mut dyn Findings,
}

impl Findings for Spool<'_> {
    fn finding(&mut self, finding: Finding) {
        self.findings.finding(finding);
    }
}

impl UnitSink for Spool<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        for pair in unit.triplets().iter().filter(|triplet| triplet.field().is_some()) {
            self.file.write_all(&unit.rate.frame_at(unit.at.time).to_le_bytes())?;
            self.file.write_all(&pair.0)?;
        }
        Ok(())
    }
}

impl Feed {
    /// Reads the job's source, for merging at `rate`.
    pub fn of(job: Job<'_>, rate: FrameRate, findings: &mut dyn Findings) -> Result<Self, Error> {
        let mut spool = Spool { file: BufWriter::new(tempfile::tempfile()?), findings };
        copy::reframe(job, rate, &mut spool)?;
        let mut file = spool.file.into_inner().map_err(io::Error::from)?;
        file.rewind()?;
        let mut feed = Self { pairs: BufReader::new(file), next: None };
        feed.advance()?;
        Ok(feed)
    }

    fn advance(&mut self) -> io::Result<()> {
        self.next = None;
        if !self.pairs.fill_buf()?.is_empty() {
            let (mut frame, mut pair) = ([0; 8], [0; 3]);
            self.pairs.read_exact(&mut frame)?;
            self.pairs.read_exact(&mut pair)?;
            self.next = Some((u64::from_le_bytes(frame), Triplet(pair)));
        }
        Ok(())
    }

    fn take(&mut self, frame: u64) -> io::Result<Vec<Triplet>> {
        let mut pairs = Vec::new();
        while let Some((_, pair)) = self.next.filter(|(due, _)| *due <= frame) {
            pairs.push(pair);
            self.advance()?;
        }
        Ok(pairs)
    }
}

/// Takes the first file's frames, and makes their line 21 pairs anew. All else passes through.
pub(super) struct Merging<'a> {
    reencoder: Reencoder,
    feeds: Vec<Feed>,
    rate: FrameRate,
    /// The next to write.
    frame: u64,
    next: &'a mut dyn UnitSink,
}

impl<'a> Merging<'a> {
    pub fn new(
        feeds: Vec<Feed>,
        rate: FrameRate,
        settings: &Settings,
        next: &'a mut dyn UnitSink,
    ) -> Result<Self, Error> {
        let (mut reencoder, last) = (Reencoder::default(), FIRST + feeds.len());
        for choice in settings.0.get("select").iter().flat_map(|list| list.split(',')) {
            let (channel, number) = selection(choice, last).ok_or_else(|| {
                Error::Unsupported(format!(
                    "select: {choice:?} is not one of CC1-CC4 or T1-T4, a colon, \
                     and a file's number from {FIRST} to {last}"
                ))
            })?;
            reencoder.select(channel, number);
        }
        if let Some(line) = settings.0.get("xds") {
            notation::parse(line, Channel::Xds)
                .and_then(|items| reencoder.insert_line(Time::ZERO, &items, Some(Time::MAX)))
                .map_err(|cause| Error::Unsupported(format!("xds: {cause}")))?;
        }
        Ok(Self { reencoder, feeds, rate, frame: 0, next })
    }

    fn write(&mut self, mut frame: Frame, at: Place) -> Result<(), Error> {
        let rate = self.rate;
        for (number, feed) in (FIRST + 1..).zip(&mut self.feeds) {
            let payload = Payload::CcData(feed.take(frame.index)?.into());
            let unit = Unit { at: Place { offset: 0, ..at }, rate, payload };
            let mut found = Vec::new();
            self.reencoder.push(number, &unit, &mut found);
            for mut finding in found {
                // The re-encoder's own findings already say what they are about.
                if !finding.rule.id.starts_with("608.reencoder") {
                    finding.detail = format!("source {number}: {}", finding.detail);
                }
                self.next.finding(finding);
            }
        }
        self.frame = frame.index + 1;
        self.reencoder.transmit(&mut frame);
        frame.into_units().try_for_each(|unit| self.next.unit(&Unit { at, ..unit }))
    }

    /// Runs on until the longest file has ended, and everything has been sent once.
    pub fn finish(mut self, cancelled: fn() -> bool) -> Result<(), Error> {
        while !self.reencoder.is_idle() || self.feeds.iter().any(|feed| feed.next.is_some()) {
            super::go_on(cancelled)?;
            let at = Place { time: self.rate.time_of(self.frame), offset: 0 };
            self.write(Frame::new(self.frame, self.rate), at)?;
        }
        self.reencoder.finish(self.next);
        Ok(())
    }
}

fn selection(choice: &str, last: usize) -> Option<(Channel, usize)> {
    let (channel, number) = choice.trim().split_once(':')?;
    let (channel, number) = (channel.parse().ok()?, number.parse().ok()?);
    let is_line21 = matches!(channel, Channel::Caption(_) | Channel::Text(_));
    (is_line21 && (FIRST..=last).contains(&number)).then_some((channel, number))
}

impl Findings for Merging<'_> {
    fn finding(&mut self, finding: Finding) {
        self.next.finding(finding);
    }
}

impl UnitSink for Merging<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        let Payload::CcData(triplets) = &unit.payload else { return self.next.unit(unit) };
        self.reencoder.push(FIRST, unit, self.next);
        let frame = Frame::new(self.rate.frame_at(unit.at.time), self.rate);
        self.write(Frame { cc_data: triplets.to_vec(), ..frame }, unit.at)
    }
}
