use std::fmt;

use ccproof_model::Transcript;
use ccproof_report::terminal;
use ccproof_runner::{
    AribInput, Delivery, Known, Profile, Results, RunOptions, Session, Subject, Surprise, Trouble,
};
use ccproof_suite::{Case, Colors, Draft, Facet, Level, Observer, Selection, Suite};

use super::decoder::transcribe;
use super::{Decoder, Error, Stream, error};
use crate::embedded::corpora;

/// Puts the suite, or a random stream, to a [`Decoder`].
#[must_use]
pub struct Harness<F> {
    make: F,
    channels: Vec<String>,
    facets: Vec<String>,
    globs: Vec<String>,
    known: Option<String>,
}

impl<F> fmt::Debug for Harness<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Harness").field("channels", &self.channels).finish_non_exhaustive()
    }
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| (*word).to_owned()).collect()
}

impl<D: Decoder, F: Fn(&str) -> D + Sync> Harness<F> {
    /// `channels` are those that the decoder shows, such as `CC1` or `S1-S63`. `make` is given a
    /// channel's name, and gives a fresh decoder for it.
    pub fn new(channels: &[&str], make: F) -> Self {
        Self { make, channels: owned(channels), facets: Vec::new(), globs: Vec::new(), known: None }
    }

    /// What the decoder's screens report besides text, as in a decoder file: `position`, `style`,
    /// `windows` and so on.
    pub fn observes(self, facets: &[&str]) -> Self {
        Self { facets: owned(facets), ..self }
    }

    /// Runs the cases whose ids match, in place of all. Each call adds to the last.
    pub fn cases(mut self, glob: &str) -> Self {
        self.globs.push(glob.to_owned());
        self
    }

    /// The text of a list of known failures. The report then conforms if no verdict differs from it.
    pub fn known_failures(self, list: &str) -> Self {
        Self { known: Some(list.to_owned()), ..self }
    }

    /// Runs the suite. A panic in the decoder is that case's verdict.
    pub fn run(&self) -> Result<Report, Error> {
        let known = self.known.as_deref().map(Known::parse).transpose().map_err(error)?;
        let exhaustive = self.globs.iter().any(|glob| ccproof_suite::names_exhaustive(glob));
        let suite = Suite::built_in(&corpora(), exhaustive).map_err(error)?;
        let chosen = Selection { globs: self.globs.clone(), ..Selection::default() }.apply(&suite);
        let results = self.judge(&suite, &chosen.map_err(error)?)?;
        if results.judged_nothing() {
            return Err(error("no case could be judged: each is unsupported"));
        }
        Ok(Report { surprises: known.map(|known| known.surprises(&results)), results })
    }

    /// Sets the decoder against the reference on one stream, each time that the screen settles.
    pub fn compare(&self, stream: &Stream) -> Result<Report, Error> {
        let (profile, channel) = (self.profile()?, stream.0.channel);
        if !profile.channels.contains(&channel) {
            return Err(error(format!("the decoder does not declare the channel {channel}")));
        }
        let draft = stream.0.draft(&format!("{}.random", channel.standard()));
        let case = draft.and_then(|draft| {
            Draft { facets: profile.observer.facets, repeats: true, ..draft }.finish()
        });
        // A stream that shows nothing leaves nothing to compare.
        let suite = case.map(|case| Suite::of_one(&case)).unwrap_or_default();
        let chosen = Vec::from_iter(0..suite.cases().len());
        Ok(Report { results: self.judge(&suite, &chosen)?, surprises: None })
    }

    fn profile(&self) -> Result<Profile, Error> {
        let channels = self.channels.iter().map(|text| ccproof_runner::parse_channels(text));
        let mut channels = channels.collect::<Result<Vec<_>, _>>().map_err(error)?.concat();
        channels.retain(|channel| channel.has_screens());
        let facets =
            self.facets.iter().map(|name| name.parse()).chain([Ok(Facet::Text), Ok(Facet::Timing)]);
        Ok(Profile {
            channels,
            observer: Observer {
                facets: facets.collect::<Result<_, _>>().map_err(error)?,
                colors: Colors::Any,
            },
            features: Vec::new(),
            settings: Vec::new(),
            units: Some(AribInput::Pes),
            ..Profile::complete(std::any::type_name::<D>())
        })
    }

    fn judge(&self, suite: &Suite, chosen: &[usize]) -> Result<Results, Error> {
        let subject = Plugged { profile: self.profile()?, make: &self.make };
        let jobs =
            std::thread::available_parallelism().map_or(1, usize::from).min(chosen.len().max(1));
        let options = RunOptions { jobs, rerun: None, progress: &|_| {} };
        ccproof_runner::run(suite, chosen, &subject, &options).map_err(error)
    }
}

struct Plugged<'a, F> {
    profile: Profile,
    make: &'a F,
}

impl<D: Decoder, F: Fn(&str) -> D + Sync> Subject for Plugged<'_, F> {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn session(&self) -> Box<dyn Session + '_> {
        Box::new(self)
    }
}

impl<D: Decoder, F: Fn(&str) -> D> Session for &Plugged<'_, F> {
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble> {
        let (units, _) = delivery.units().map_err(|error| Trouble::Fatal(error.to_string()))?;
        ccproof_runner::catch_panic(|| {
            transcribe((self.make)(&case.channel.to_string()), case, &units)
        })
    }
}

/// The verdicts. `Display` explains each failure as the command does.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    results: Results,
    surprises: Option<Vec<Surprise>>,
}

impl Report {
    /// False if a case at the level `shall` failed or the decoder panicked. With known failures,
    /// false if a verdict differs from the list.
    pub fn conforms(&self) -> bool {
        match &self.surprises {
            Some(surprises) => surprises.is_empty(),
            None => !self.results.cases.iter().any(|case| case.fails_at(Level::Shall)),
        }
    }

    /// A result file, which `ccproof report` turns into HTML.
    pub fn to_json(&self) -> String {
        serde_json::json!(self.results).to_string()
    }

    /// The list of known failures that these verdicts agree with.
    pub fn to_known_failures(&self) -> String {
        let mut known = Known::default();
        known.update(&self.results);
        known.to_string()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let failures = self.results.cases.iter().filter(|case| case.verdict.is_failure());
        for case in failures.filter(|case| {
            self.surprises.as_ref().is_none_or(|all| all.iter().any(|it| it.id == case.id))
        }) {
            writeln!(f, "{}", terminal::failure(case, false))?;
        }
        f.write_str(&terminal::summary(&self.results))?;
        self.surprises.iter().flatten().try_for_each(|surprise| writeln!(f, "{surprise}"))
    }
}
