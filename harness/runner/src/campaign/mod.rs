//! Differential fuzzing: random programmes go to a decoder and to the reference, and each
//! difference becomes one small case for each cause.

mod blame;
mod probe;

use std::collections::HashMap;

use ccproof_model::{Channel, Standard};
use ccproof_suite::{Case, Faults, Kinship, Marks, Programme, Suite, shrink};
use serde::{Deserialize, Serialize};

use crate::{RunError, Subject, Trial};
use probe::{Prober, Symptom};

/// A programme is drawn from between this many random bytes and eight times as many.
const SMALLEST: usize = 96;

/// One fault of the decoder's, as far as its symptoms tell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cause {
    /// The id of the saved case; `None` where the decoder only lacks an optional feature.
    pub case: Option<String>,
    pub standard: Standard,
    pub summary: String,
    /// The written case that the decoder fails in the same way.
    pub like: Option<String>,
    /// What is taken out of a programme to steer clear of this cause.
    pub marks: Vec<String>,
}

impl Cause {
    /// Whether two campaigns have found the same thing.
    pub fn is_like(&self, other: &Self) -> bool {
        let marked = self.marks.iter().any(|mark| other.marks.contains(mark));
        self.standard == other.standard
            && (marked
                || self.marks == other.marks
                || self.like.is_some() && self.like == other.like)
    }
}

/// What a later run needs to go on from this one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub version: u32,
    pub seed: u64,
    /// How many of this seed's programmes have been drawn.
    pub programmes: u64,
    pub causes: Vec<Cause>,
}

impl Progress {
    pub const VERSION: u32 = 1;
}

pub struct Campaign<'a> {
    pub progress: Progress,
    /// Programmes of this run on which the decoder could be compared.
    pub compared: u64,
    prober: Prober<'a>,
    suite: &'a Suite,
    /// For each standard in play: its channels, and its written cases.
    standards: Vec<(Vec<Channel>, Kinship<'a>)>,
    faults: Faults,
    /// The decoder's verdicts on written cases, by id.
    tried: HashMap<&'a str, Trial>,
}

impl<'a> Campaign<'a> {
    /// Every other programme has `faults` mixed in. `channels` must not be empty.
    pub fn new(
        subject: &'a dyn Subject,
        suite: &'a Suite,
        channels: &[Channel],
        faults: Faults,
        progress: Progress,
    ) -> Self {
        let of = |standard: &Standard| {
            let own: Vec<_> =
                channels.iter().copied().filter(|it| it.standard() == *standard).collect();
            (!own.is_empty()).then(|| (own, Kinship::new(suite, *standard)))
        };
        let standards = Standard::ALL.iter().filter_map(of).collect();
        Self {
            progress,
            compared: 0,
            prober: Prober::new(subject),
            suite,
            standards,
            faults,
            tried: HashMap::new(),
        }
    }

    /// Forgets a cause whose saved case the decoder now passes, or that has lost its case.
    pub fn review(&mut self, saved: &[Case]) -> Result<(), RunError> {
        let mut standing = Vec::new();
        for cause in std::mem::take(&mut self.progress.causes) {
            let stands = match saved.iter().find(|case| Some(&case.id) == cause.case.as_ref()) {
                Some(case) => Symptom::of(&self.prober.try_case(case)?).is_some(),
                None => false,
            };
            standing.extend(stands.then_some(cause));
        }
        self.progress.causes = standing;
        Ok(())
    }

    /// Tries one programme, and gives a new cause's case. `free_id` names it, for its standard.
    pub fn step(&mut self, free_id: &dyn Fn(Standard) -> String) -> Result<Option<Case>, RunError> {
        let (index, programme) = self.draw();
        self.progress.programmes += 1;
        let Some(trial) = self.prober.try_programme(&programme)? else { return Ok(None) };
        self.compared += 1;
        if Symptom::of(&trial).is_none() {
            return Ok(None);
        }
        let programme = self.steer(programme);
        let Some(symptom) = self.prober.symptom(&programme)? else { return Ok(None) };

        // Taking commands away can leave what the standard defines; the checker notices.
        let allowed = probe::rules(&programme);
        let mut stop = Ok(());
        let mut holds = |candidate: &Programme| {
            stop.is_ok()
                && probe::rules(candidate).is_subset(&allowed)
                && self.prober.symptom(candidate).map_err(|error| stop = Err(error))
                    == Ok(Some(symptom))
        };
        let mut small = shrink(programme, &mut holds);
        let moved = small.moved_to(self.standards[index].0[0]);
        if moved != small && holds(&moved) {
            small = shrink(moved, &mut holds);
        }
        stop?;
        self.blame(index, &small, symptom, &free_id(small.channel.standard()))
    }

    /// The next programme of the seed, with the index of its standard.
    fn draw(&self) -> (usize, Programme) {
        let Progress { seed, programmes, .. } = self.progress;
        let mut left = programmes as usize;
        let mut choose = |count: usize| {
            let choice = left % count;
            left /= count;
            choice
        };
        let index = choose(self.standards.len());
        let faults = if choose(2) == 0 { &Faults::default() } else { &self.faults };
        let size = SMALLEST << choose(4);
        let channels = &self.standards[index].0;
        let channel = if choose(3) < 2 { channels[0] } else { channels[choose(channels.len())] };
        (
            index,
            Programme::from_seed(
                u128::from(seed) << 64 | u128::from(programmes),
                size,
                channel,
                faults,
            ),
        )
    }

    /// Takes out what known causes need, and cuts off what that leaves ill-formed.
    fn steer(&self, programme: Programme) -> Programme {
        let channel = programme.channel;
        let causes =
            self.progress.causes.iter().filter(|cause| cause.standard == channel.standard());
        let avoided: Vec<_> = causes.flat_map(|cause| &cause.marks).collect();
        let has = |marks: Marks| avoided.iter().any(|mark| marks.0.contains(*mark));
        let mut steered =
            programme.filtered(|_, item| !has(Marks::of(channel, [item]).with_channel(channel)));
        for letter in ('0'..='z').filter(|letter| avoided.contains(&&Marks::letter(*letter))) {
            steered = steered.respelt(letter, "A");
        }
        let allowed = probe::rules(&programme);
        let findings = steered.findings().unwrap_or_default();
        let broken = findings.into_iter().filter(|(_, finding)| !allowed.contains(finding.rule.id));
        steered.lines.truncate(broken.map(|(line, _)| line).min().unwrap_or(usize::MAX));
        steered
    }
}
