//! One pass over a file, to learn what it holds and what is wrong with it.

use std::collections::BTreeMap;

use ccproof_model::{
    Channel, Error, Finding, Findings, FrameRate, Payload, Settings, Time, Unit, UnitSink,
};

use crate::{Checker, Source};

/// A glance reads at least until the first of these.
const GLANCE_TIME: Time = Time::from_millis(600_000);
const GLANCE_BYTES: u64 = 8 << 20;

#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// Those that carry something, captions first, each with its language if the stream names it.
    pub channels: Vec<(Channel, Option<String>)>,
    /// Of the first unit.
    pub rate: FrameRate,
    /// The times of the first unit and the last, unless there is none.
    pub span: Option<(Time, Time)>,
    /// Only the start of the file was read.
    pub partial: bool,
}

struct Pass<'a> {
    survey: Survey,
    checker: Checker,
    languages: BTreeMap<Channel, String>,
    findings: &'a mut dyn Findings,
    glancing: bool,
    units: u64,
}

impl Findings for Pass<'_> {
    fn finding(&mut self, finding: Finding) {
        self.findings.finding(finding);
    }
}

impl UnitSink for Pass<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        if self.survey.span.is_none() {
            self.survey.rate = unit.rate;
        }
        self.survey.span.get_or_insert((unit.at.time, unit.at.time)).1 = unit.at.time;
        if let Payload::Directory(entries) = &unit.payload {
            // The language of a line 21 entry has no meaning (ATSC A/65).
            let digital =
                entries.iter().filter(|entry| matches!(entry.channel, Channel::Service(_)));
            let named = digital.filter(|entry| entry.language.iter().all(u8::is_ascii_alphabetic));
            self.languages
                .extend(named.map(|it| (it.channel, it.language.map(char::from).iter().collect())));
        }
        self.checker.push(unit, self.findings);
        self.units += 1;
        self.survey.partial =
            self.glancing && self.units.is_multiple_of(32) && self.has_seen_enough(unit);
        if self.survey.partial {
            Err(Error::Unsupported("the glance is over".into()))
        } else {
            Ok(())
        }
    }
}

impl Pass<'_> {
    /// No channel comes before CC1, so the rest of the file cannot change which is the first.
    fn has_seen_enough(&self, unit: &Unit<'_>) -> bool {
        let (start, now) = self.survey.span.unwrap_or_default();
        (now - start >= GLANCE_TIME || unit.at.offset >= GLANCE_BYTES)
            && self.checker.channels().first().is_some_and(|first| first.0 == Channel::Caption(1))
    }
}

impl Survey {
    pub fn of(
        source: &mut Source,
        settings: &Settings,
        findings: &mut dyn Findings,
    ) -> Result<Self, Error> {
        Self::take(source, settings, findings, false)
    }

    /// Reads no more of a long file than it takes to know its first channel.
    pub fn glance(source: &mut Source, settings: &Settings) -> Result<Self, Error> {
        Self::take(source, settings, &mut (), true)
    }

    fn take(
        source: &mut Source,
        settings: &Settings,
        findings: &mut dyn Findings,
        glancing: bool,
    ) -> Result<Self, Error> {
        let checker = Checker::new(settings, source.carrier()?.is_frame_based());
        let mut pass = Pass {
            survey: Self::default(),
            checker,
            languages: BTreeMap::new(),
            findings,
            glancing,
            units: 0,
        };
        let read = source.read(settings, &mut pass);
        if !pass.survey.partial {
            read?;
        }
        pass.checker.finish(pass.findings);
        let mut channels = pass.checker.channels();
        for (channel, language) in &mut channels {
            *language = language.take().or(pass.languages.remove(channel));
        }
        Ok(Self { channels, ..pass.survey })
    }
}
