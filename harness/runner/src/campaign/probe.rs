//! Puts programmes and cases to the decoder.

use std::collections::BTreeSet;

use ccproof_suite::{Case, Draft, Facets, Programme, Stream};

use crate::{Profile, RunError, Session, Subject, Trial, Trouble, interrupted, try_case};

/// What must stay the same while a programme shrinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symptom {
    Screen,
    Crash,
    Timeout,
    Nonsense,
}

impl Symptom {
    pub fn of(trial: &Trial) -> Option<Self> {
        match trial {
            Trial::Mismatch(_) => Some(Self::Screen),
            Trial::Trouble(Trouble::Crash(_)) => Some(Self::Crash),
            Trial::Trouble(Trouble::Timeout(_)) => Some(Self::Timeout),
            Trial::Trouble(Trouble::Nonsense(_)) => Some(Self::Nonsense),
            _ => None,
        }
    }
}

/// The ids of the rules that a programme breaks.
pub(super) fn rules(programme: &Programme) -> BTreeSet<&'static str> {
    programme.findings().unwrap_or_default().iter().map(|(_, finding)| finding.rule.id).collect()
}

pub(super) struct Prober<'a> {
    pub profile: &'a Profile,
    session: Box<dyn Session + 'a>,
}

impl<'a> Prober<'a> {
    pub fn new(subject: &'a dyn Subject) -> Self {
        Self { profile: subject.profile(), session: subject.session() }
    }

    pub fn try_case(&mut self, case: &Case) -> Result<Trial, RunError> {
        let stream = Stream::of(case).map_err(|error| RunError::Fatal(error.to_string()))?;
        match try_case(case, &stream, self.profile, &mut *self.session) {
            _ if interrupted() => Err(RunError::Interrupted),
            Trial::Trouble(Trouble::Fatal(cause)) => Err(RunError::Fatal(cause)),
            trial => Ok(trial),
        }
    }

    pub fn draft(&self, programme: &Programme, id: &str, facets: Facets) -> Option<Draft> {
        let receiver = self.profile.receiver.clone();
        Some(Draft { facets, receiver, repeats: true, ..programme.draft(id).ok()? })
    }

    /// `None` if there is nothing to compare: the programme shows nothing, or the decoder cannot
    /// be given it.
    pub fn try_programme(&mut self, programme: &Programme) -> Result<Option<Trial>, RunError> {
        let id = format!("{}.fuzz", programme.channel.standard());
        let draft = self.draft(programme, &id, self.profile.observer.facets);
        let trial =
            draft.and_then(|it| it.finish().ok()).map(|case| self.try_case(&case)).transpose()?;
        Ok(trial.filter(|trial| !matches!(trial, Trial::Trouble(Trouble::Unsupported(_)))))
    }

    pub fn symptom(&mut self, programme: &Programme) -> Result<Option<Symptom>, RunError> {
        Ok(self.try_programme(programme)?.as_ref().and_then(Symptom::of))
    }
}
