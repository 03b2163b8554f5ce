//! One pass over a file, to learn what it holds and what is wrong with it.

use std::collections::BTreeMap;

use ccproof_model::{
    Channel, Error, Finding, Findings, FrameRate, Payload, Settings, Time, Unit, UnitSink,
};

use crate::{Checker, Source};

#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// Those that carry something, captions first, each with its language if the stream names it.
    pub channels: Vec<(Channel, Option<String>)>,
    /// Of the first unit.
    pub rate: FrameRate,
    /// The times of the first unit and the last, unless there is none.
    pub span: Option<(Time, Time)>,
}

struct Pass<'a> {
    survey: Survey,
    checker: Checker,
    languages: BTreeMap<Channel, String>,
    findings: &'a mut dyn Findings,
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
        Ok(())
    }
}

impl Survey {
    pub fn of(
        source: &mut Source,
        settings: &Settings,
        findings: &mut dyn Findings,
    ) -> Result<Self, Error> {
        let checker = Checker::new(settings, source.carrier()?.is_frame_based());
        let mut pass =
            Pass { survey: Self::default(), checker, languages: BTreeMap::new(), findings };
        source.read(settings, &mut pass)?;
        pass.checker.finish(pass.findings);
        let mut channels = pass.checker.channels();
        for (channel, language) in &mut channels {
            *language = language.take().or(pass.languages.remove(channel));
        }
        Ok(Self { channels, ..pass.survey })
    }
}
