//! One file to another. Caption data is copied where it can be, and made anew from screens where
//! it cannot.

mod author;
mod copy;
mod merge;

use std::cell::RefCell;

use ccproof_model::{
    Change, Channel, Error, Finding, Findings, FrameRate, Screen, Settings, Time, Unit,
};

use crate::carriage::{Format, WriteSeek};
use crate::present::{Layout, Subtitle, SubtitleWriter};
use crate::{Kind, Recorder, Source, Viewer, watch};
use author::Authoring;
pub use merge::{Feed, SETTINGS};

/// Every frame of a gap may have to be written, so a wild time would fill the disk.
pub const MAX_GAP_HOURS: u64 = 24;

/// Two weeks. Without it, each few bytes of input could ask for another whole gap.
const MAX_LENGTH_HOURS: u64 = 14 * 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Every channel, byte for byte, to another carrier.
    Copy { to: Format, rate: FrameRate },
    /// One channel's screens, or the cues of a subtitle file, to subtitles.
    Subtitle { from: Channel, to: Subtitle },
    /// The same to new captions on the channel `into`.
    Encode { from: Channel, into: Channel, to: Format, rate: FrameRate },
}

pub struct Job<'a> {
    pub source: &'a mut Source,
    pub reading: &'a Settings,
    pub writing: &'a Settings,
    /// Stops the conversion by giving true.
    pub cancelled: fn() -> bool,
}

/// Lets the reader and the writer report to one place.
#[derive(Clone, Copy)]
struct Shared<'a, 'f>(&'a RefCell<&'f mut dyn Findings>);

impl Findings for Shared<'_, '_> {
    fn finding(&mut self, finding: Finding) {
        self.0.borrow_mut().finding(finding);
    }
}

impl Job<'_> {
    /// Returns false if the channel or the subtitles showed no text.
    pub fn run(
        self,
        conversion: Conversion,
        out: &mut dyn WriteSeek,
        findings: &mut dyn Findings,
    ) -> Result<bool, Error> {
        let (findings, writing) = (RefCell::new(findings), self.writing);
        let (mut shared, mut written) = (Shared(&findings), Shared(&findings));
        match conversion {
            Conversion::Copy { to, rate } => {
                copy::copy(self, None, rate, Recorder::new(to, out, rate, writing, &mut written)?)
                    .map(|()| true)
            }
            Conversion::Subtitle { from, to } => {
                let writer = SubtitleWriter::new(to, out, from)?;
                let mut subtitles = Subtitles { writer, findings: shared };
                let (end, shown) = self.show(from, &mut subtitles, shared)?;
                subtitles.writer.finish(end, &mut shared).map(|()| shown)
            }
            Conversion::Encode { from, into, to, rate } => {
                let recorder = Recorder::new(to, out, rate, writing, &mut written)?;
                let mut authoring = Authoring::new(from, into, rate, recorder)?;
                let (end, shown) = self.show(from, &mut authoring, shared)?;
                authoring.finish(end).map(|()| shown)
            }
        }
    }

    /// Copies the source, with the line 21 data of `feeds` and of the setting `xds` merged in.
    pub fn merge(
        self,
        feeds: Vec<Feed>,
        (to, rate): (Format, FrameRate),
        out: &mut dyn WriteSeek,
        findings: &mut dyn Findings,
    ) -> Result<(), Error> {
        let recorder = Recorder::new(to, out, rate, self.writing, findings)?;
        copy::copy(self, Some(feeds), rate, recorder)
    }

    /// Gives `viewer` the source's screens, and returns when they end and whether any had text.
    fn show(
        self,
        channel: Channel,
        viewer: &mut impl Viewer,
        mut findings: Shared<'_, '_>,
    ) -> Result<(Time, bool), Error> {
        let mut viewer = Watched { viewer, cancelled: self.cancelled, has_text: false };
        let Kind::Subtitles(format) = self.source.kind else {
            let end = watch(self.source, channel, self.reading, &mut viewer, &mut findings)?;
            return Ok((end, viewer.has_text));
        };
        let (mut layout, mut end, shown) = (Layout::new(), Time::ZERO, RefCell::new(Ok(())));
        let mut show = |time, screen: &Screen| {
            end = time;
            if shown.borrow().is_ok() {
                *shown.borrow_mut() =
                    viewer.screen(FrameRate::default(), time, Change::Cut, screen);
            }
        };
        self.source.read_cues(format, self.reading, &mut findings.clone(), &mut |cue| {
            layout.cue(cue, &mut findings, &mut show);
            shown.replace(Ok(()))
        })?;
        layout.finish(&mut findings, &mut show);
        shown.into_inner().map(|()| (end, viewer.has_text))
    }
}

fn go_on(cancelled: fn() -> bool) -> Result<(), Error> {
    if cancelled() { Err(Error::Unsupported("interrupted".into())) } else { Ok(()) }
}

fn check_gap(from: Time, to: Time) -> Result<(), Error> {
    let within = |time, limit, what| match time <= Time::from_millis(limit * 3_600_000) {
        true => Ok(()),
        false => Err(Error::OverLimit { place: format!("at {to}"), what, limit }),
    };
    within(to - from, MAX_GAP_HOURS, "the gap in hours")?;
    within(to, MAX_LENGTH_HOURS, "the length in hours")
}

struct Watched<'a, V> {
    viewer: &'a mut V,
    cancelled: fn() -> bool,
    has_text: bool,
}

impl<V: Viewer> Viewer for Watched<'_, V> {
    fn screen(
        &mut self,
        rate: FrameRate,
        time: Time,
        change: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        go_on(self.cancelled)?;
        self.has_text = self.has_text || screen.has_text();
        self.viewer.screen(rate, time, change, screen)
    }

    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        go_on(self.cancelled)?;
        self.viewer.unit(unit)
    }
}

struct Subtitles<'w, 'a, 'f> {
    writer: SubtitleWriter<'w>,
    findings: Shared<'a, 'f>,
}

impl Viewer for Subtitles<'_, '_, '_> {
    fn screen(
        &mut self,
        _: FrameRate,
        time: Time,
        change: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        self.writer.screen(time, change, screen, &mut self.findings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_cannot_add_up_without_end() {
        let hours = |hours: u64| Time::from_millis(hours * 3_600_000);
        assert!(check_gap(hours(312), hours(336)).is_ok());
        let error = check_gap(hours(336), hours(337)).unwrap_err().to_string();
        assert_eq!(error, "at 337:00:00.000: the length in hours is over the limit of 336");
    }
}
