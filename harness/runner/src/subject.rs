//! What the runner needs of a decoder under test.

use ccproof_model::{Channel, Settings, Standard, Transcript};
use ccproof_reference::carriage::Format;
use ccproof_suite::{Case, Facets, Observer};

use crate::Delivery;

/// The form in which a decoder that takes units takes ARIB data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AribInput {
    Pes,
    Packets,
    Either,
}

/// What a decoder declares. It is judged on nothing else.
#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    pub version: Option<String>,
    pub channels: Vec<Channel>,
    pub observer: Observer,
    /// What it reports in these standards, in place of `observer`'s facets.
    pub facets_by_standard: Vec<(Standard, Facets)>,
    /// Optional features that it is held to, or `all`.
    pub features: Vec<String>,
    /// Settings that it can be given, each as `NAME` or `NAME=VALUE`, or `all`.
    pub settings: Vec<String>,
    /// Options that it always has.
    pub receiver: Settings,
    /// It takes caption data frame by frame.
    pub units: Option<AribInput>,
    /// The files that it reads, best first.
    pub formats: Vec<Format>,
    /// It answers with a converted stream, not with screens.
    pub converts: bool,
    /// It reports findings by ccproof's rules.
    pub finds: bool,
}

impl Profile {
    /// A decoder of units that declares everything.
    pub fn complete(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            version: None,
            channels: Channel::all().collect(),
            observer: Observer::complete(),
            facets_by_standard: Vec::new(),
            features: vec!["all".into()],
            settings: vec!["all".into()],
            receiver: Settings::default(),
            units: Some(AribInput::Either),
            formats: Vec::new(),
            converts: false,
            finds: false,
        }
    }

    pub fn observer_of(&self, standard: Standard) -> Observer {
        let own = self.facets_by_standard.iter().find(|(it, _)| *it == standard);
        own.map_or(self.observer, |&(_, facets)| Observer { facets, ..self.observer })
    }

    /// Why the case is outside what the decoder declares.
    pub fn excuse(&self, case: &Case) -> Option<String> {
        let takes = |name: &str, value: &str| {
            let matches = |it: &String| {
                it == "all" || it == name || it.split_once('=') == Some((name, value))
            };
            self.settings.iter().any(matches)
                || self.receiver.0.get(name).is_some_and(|it| it == value)
        };
        if case.checkpoints.is_empty() && !self.finds {
            Some("it is about the stream, not about a decoder".into())
        } else if !self.channels.contains(&case.channel) {
            Some(format!("the decoder does not declare the channel {}", case.channel))
        } else if self.converts && !case.settings.flag("convert") {
            Some("it is not about a conversion".into())
        } else if let Some((name, _)) =
            case.settings.0.iter().find(|(name, value)| !takes(name, value))
        {
            Some(format!("the decoder does not declare the setting {name}"))
        } else {
            self.observer_of(case.channel.standard())
                .blind_spot(case)
                .map(|facet| format!("the decoder does not report {facet}"))
        }
    }

    /// The first optional feature of the case that the decoder is not held to.
    pub(crate) fn undeclared_feature<'a>(&self, case: &'a Case) -> Option<&'a String> {
        case.features.iter().find(|name| !self.features.iter().any(|it| it == "all" || it == *name))
    }
}

/// Why a decoder gave no answer that can be judged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    Unsupported(String),
    /// It died, failed or flooded.
    Crash(String),
    Timeout(String),
    /// Its answer cannot be read.
    Nonsense(String),
    /// The run cannot go on, through no fault of the decoder's.
    Fatal(String),
}

impl From<std::io::Error> for Trouble {
    fn from(error: std::io::Error) -> Self {
        Self::Fatal(format!("a temporary file: {error}"))
    }
}

pub trait Subject: Sync {
    fn profile(&self) -> &Profile;

    /// Each job has a session of its own.
    fn session(&self) -> Box<dyn Session + '_>;
}

pub trait Session {
    /// Decodes one stream from a fresh state.
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble>;
}
