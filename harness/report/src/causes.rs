//! Failures that have one cause, as far as results can tell.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use ccproof_runner::{CaseResult, Results, Verdict};
use ccproof_suite::clause_title;

/// Failures of one requirement, or crashes or timeouts with one message.
pub(crate) struct Cause<'a> {
    pub failures: Vec<Failure<'a>>,
}

pub(crate) struct Failure<'a> {
    pub case: &'a CaseResult,
    /// The cases that build on it, and so were not run.
    pub blocks: Vec<&'a str>,
}

impl Cause<'_> {
    pub fn first(&self) -> &CaseResult {
        self.failures[0].case
    }

    pub fn blocked(&self) -> usize {
        self.failures.iter().map(|failure| failure.blocks.len()).sum()
    }

    pub fn title(&self) -> String {
        let case = self.first();
        match case.verdict {
            Verdict::Fail => format!("{}, {}", clause_title(&case.clause), case.level),
            Verdict::Timeout => "Timeout".into(),
            _ => "Crash".into(),
        }
    }

    /// The rule that is broken, or the message.
    pub fn text(&self) -> String {
        match self.first() {
            case if case.verdict == Verdict::Fail => case.requires.clone(),
            case => crate::changes::remark(case),
        }
    }
}

/// Crashes and timeouts first, then by level, then by the number of cases at stake.
pub(crate) fn causes(results: &Results) -> Vec<Cause<'_>> {
    let mut blocked = HashMap::<_, Vec<_>>::new();
    for case in &results.cases {
        if let Some(blocker) = &case.blocked_by {
            blocked.entry(&blocker.id).or_default().push(case.id.as_str());
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for case in results.cases.iter().filter(|case| case.verdict.is_failure()) {
        let key = match case.verdict {
            Verdict::Fail => {
                (Some(case.level), case.checks.first().unwrap_or(&case.clause).as_str())
            }
            _ => (None, case.reason.lines().next().unwrap_or_default()),
        };
        let blocks = blocked.remove(&case.id).unwrap_or_default();
        groups.entry((key, case.verdict)).or_default().push(Failure { case, blocks });
    }
    let mut causes: Vec<_> = groups.into_values().map(|failures| Cause { failures }).collect();
    causes.sort_by_key(|cause| {
        let level = Some(cause.first()).filter(|it| it.verdict == Verdict::Fail).map(|it| it.level);
        (level, Reverse(cause.failures.len() + cause.blocked()))
    });
    causes
}
