//! Runs cases in parallel. A verdict depends on neither the jobs nor the other cases selected.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use ccproof_suite::{Case, Stream, Suite};

use crate::{
    Blocker, CaseResult, Results, Session, Subject, Trial, Trouble, Verdict, interrupted, try_case,
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    #[error("interrupted")]
    Interrupted,
    #[error("{0}")]
    Fatal(String),
}

pub struct RunOptions<'a> {
    pub jobs: usize,
    /// What follows `ccproof run ID` in the command that reruns a case, if one can.
    pub rerun: Option<&'a str>,
    /// Is told of each selected case as it ends.
    pub progress: &'a (dyn Fn(&CaseResult) + Sync),
}

#[derive(Clone)]
struct Outcome {
    result: CaseResult,
    /// The optional feature whose absence excused the case, and so those that build on it.
    lacks: Option<String>,
}

struct Run<'a> {
    suite: &'a Suite,
    subject: &'a dyn Subject,
    rerun: Option<&'a str>,
    outcomes: Vec<OnceLock<Result<Outcome, RunError>>>,
}

/// `chosen` indexes the suite's cases. Those that they build on run too, and are not reported.
pub fn run(
    suite: &Suite,
    chosen: &[usize],
    subject: &dyn Subject,
    options: &RunOptions<'_>,
) -> Result<Results, RunError> {
    let outcomes = suite.with_foundations().iter().map(|_| OnceLock::new()).collect();
    let run = Run { suite, subject, rerun: options.rerun, outcomes };
    let (next, stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
    let work = || {
        let mut session = subject.session();
        while let Some(&index) = chosen.get(next.fetch_add(1, Ordering::Relaxed)) {
            match run.outcome(index, &mut *session) {
                Ok(outcome) if !stopped.load(Ordering::Relaxed) => {
                    (options.progress)(&outcome.result)
                }
                _ => return stopped.store(true, Ordering::Relaxed),
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..options.jobs.clamp(1, chosen.len().max(1)) {
            scope.spawn(work);
        }
    });
    if interrupted() {
        return Err(RunError::Interrupted);
    }
    let outcomes = chosen.iter().filter_map(|index| run.outcomes[*index].get().cloned());
    let cases = outcomes.map(|outcome| outcome.map(|it| it.result)).collect::<Result<_, _>>()?;
    Ok(Results::new(subject.profile().into(), cases))
}

impl Run<'_> {
    /// `needs` never loop, so jobs that wait here for one another cannot deadlock.
    fn outcome(&self, index: usize, session: &mut dyn Session) -> &Result<Outcome, RunError> {
        self.outcomes[index]
            .get_or_init(|| self.judge(&self.suite.with_foundations()[index], session))
    }

    fn judge(&self, case: &Case, session: &mut dyn Session) -> Result<Outcome, RunError> {
        if interrupted() {
            return Err(RunError::Interrupted);
        }
        let profile = self.subject.profile();
        let mut result = CaseResult::new(case);
        if let Some(reason) = profile.excuse(case) {
            return Ok(Outcome { result: result.with(Verdict::Unsupported, reason), lacks: None });
        }
        for index in case.needs.iter().filter_map(|id| self.suite.index_of(id)) {
            let Outcome { result: base, lacks } =
                self.outcome(index, session).as_ref().map_err(Clone::clone)?;
            if let Some(feature) = lacks {
                return Ok(lacking(result, feature.clone()));
            }
            if let Some(blocker) = base.blocked_by.clone().or_else(|| Blocker::of(base)) {
                result = result.with(Verdict::Blocked, format!("it builds on {}", blocker.id));
                result.blocked_by = Some(blocker);
                return Ok(Outcome { result, lacks: None });
            }
        }

        let stream = Stream::of(case).map_err(|error| RunError::Fatal(error.to_string()))?;
        result = match try_case(case, &stream, profile, session) {
            Trial::Pass(choice) => CaseResult { choice, ..result },
            Trial::Mismatch(mismatch) => {
                let reason = mismatch.difference.clone();
                CaseResult { mismatch: Some(*mismatch), ..result.with(Verdict::Fail, reason) }
            }
            Trial::Lacks(feature) => return Ok(lacking(result, feature)),
            Trial::Trouble(Trouble::Unsupported(reason)) => {
                result.with(Verdict::Unsupported, reason)
            }
            Trial::Trouble(Trouble::Crash(reason)) => result.with(Verdict::Crash, reason),
            Trial::Trouble(Trouble::Timeout(reason)) => result.with(Verdict::Timeout, reason),
            Trial::Trouble(Trouble::Nonsense(reason)) => result.with(Verdict::Fail, reason),
            Trial::Trouble(Trouble::Fatal(reason)) => return Err(RunError::Fatal(reason)),
        };
        if result.verdict.is_failure() {
            let rerun = self.rerun.map(|flags| format!("ccproof run {}{flags}", case.id));
            result.explain(stream.sent, rerun.unwrap_or_default());
        }
        Ok(Outcome { result, lacks: None })
    }
}

fn lacking(result: CaseResult, feature: String) -> Outcome {
    let reason = format!("the decoder does not declare the optional feature {feature}");
    Outcome { result: result.with(Verdict::Unsupported, reason), lacks: Some(feature) }
}
