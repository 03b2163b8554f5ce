//! A decoder that differs from the reference in one way.

use std::path::Path;

use ccproof_model::{Channel, Settings, Standard, Transcript, Unit};
use ccproof_runner::{
    AribInput, CaseResult, Delivery, Profile, RunError, RunOptions, Session, Subject, Trouble,
};
use ccproof_suite::{Case, Colors, Observer, Suite};

use crate::job::Job;

/// The data that a decoder takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Line21,
    Dtvcc,
    /// ARIB captions in PES packets.
    Pes,
    /// ARIB captions in B37 ancillary packets.
    Ancillary,
}

/// How a decoder differs from the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// It does not: the stream only goes through the wrapper.
    Control,
    /// It breaks this requirement, or this clause.
    Breaks(&'static str),
    /// It conforms in another way.
    Conforms {
        /// The names that `permits` lines give its choices. It has none where no case looks.
        takes: &'static [&'static str],
        /// The optional features that it does not declare.
        lacks: &'static [&'static str],
        /// The requirements below `shall` that it does not follow.
        declines: &'static [&'static str],
    },
}

pub struct Specimen {
    pub name: &'static str,
    pub layer: Layer,
    pub differs: Trait,
    pub says: &'static str,
    pub(crate) decode: fn(Job) -> Transcript,
}

impl Specimen {
    pub fn standard(&self) -> Standard {
        match self.layer {
            Layer::Line21 => Standard::Cea608,
            Layer::Dtvcc => Standard::Cea708,
            Layer::Pes | Layer::Ancillary => Standard::Arib,
        }
    }

    /// The clause that a fault breaks, as cases write it.
    pub fn clause<'a>(&self, suite: &'a Suite) -> Option<&'a str> {
        let Trait::Breaks(broken) = self.differs else { return None };
        Some(suite.requirements.entries.get(broken).map_or(broken, |entry| &entry.clause))
    }

    /// Whether `case` cites what this fault breaks.
    pub fn is_cited_by(&self, case: &Case) -> bool {
        let Trait::Breaks(broken) = self.differs else { return false };
        case.clause == broken || case.checks.iter().any(|id| id == broken)
    }

    pub fn channels(&self) -> impl Iterator<Item = Channel> {
        Channel::all().filter(|channel| {
            channel.standard() == self.standard()
                && (*channel != Channel::Packets || self.layer == Layer::Ancillary)
        })
    }

    fn features(&self) -> Vec<String> {
        let Trait::Conforms { lacks: lacks @ [_, ..], .. } = self.differs else {
            return vec!["all".into()];
        };
        let all = crate::suite().requirements.features.keys();
        all.filter(|name| !lacks.contains(&name.as_str())).cloned().collect()
    }

    pub fn transcribe(
        &self,
        units: Vec<Unit<'static>>,
        channel: Channel,
        settings: Settings,
    ) -> Transcript {
        (self.decode)(Job { units, channel, settings })
    }

    /// The decoder in this process. It declares all that its standard has and it does not lack.
    pub fn subject(&self) -> impl Subject {
        let input = if self.layer == Layer::Pes { AribInput::Pes } else { AribInput::Packets };
        let profile = Profile {
            channels: self.channels().collect(),
            observer: Observer { colors: Colors::Any, ..Observer::complete() },
            features: self.features(),
            units: Some(input),
            ..Profile::complete(self.name)
        };
        Wrapped { specimen: self, profile }
    }

    /// Runs the wanted cases of its standard.
    pub fn run(
        &self,
        suite: &Suite,
        wanted: impl Fn(&Case) -> bool,
    ) -> Result<Vec<CaseResult>, RunError> {
        let cases = suite.cases().iter().enumerate();
        let own = cases.filter(|(_, it)| it.channel.standard() == self.standard() && wanted(it));
        let chosen: Vec<_> = own.map(|(index, _)| index).collect();
        let options = RunOptions { jobs: 1, rerun: None, progress: &|_| {} };
        Ok(ccproof_runner::run(suite, &chosen, &self.subject(), &options)?.cases)
    }

    /// A decoder file that declares the same, for `program` to serve.
    pub fn decoder_file(&self, program: &Path) -> String {
        // These JSON values are TOML too.
        let command = serde_json::json!([program.to_string_lossy(), "serve", self.name]);
        let channels = serde_json::json!(self.channels().collect::<Vec<_>>());
        let features = serde_json::json!(self.features());
        format!(
            r#"# {says}
name = "{name}"
command = {command}
input = "pipe"
output = "jsonl"
channels = {channels}
observes = ["text", "spacing", "position", "windows", "style"]
features = {features}
settings = ["all"]
"#,
            says = self.says,
            name = self.name,
        )
    }
}

struct Wrapped<'a> {
    specimen: &'a Specimen,
    profile: Profile,
}

impl Subject for Wrapped<'_> {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn session(&self) -> Box<dyn Session + '_> {
        Box::new(self.specimen)
    }
}

impl Session for &Specimen {
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble> {
        let (units, _) = delivery.units().map_err(|error| Trouble::Crash(error.to_string()))?;
        Ok(self.transcribe(units.into_owned(), case.channel, case.settings.clone()))
    }
}
