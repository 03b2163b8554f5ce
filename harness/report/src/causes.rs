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

/// A message without what differs from one case to the next: paths, addresses and the case's id.
fn lasting_words(case: &CaseResult) -> Vec<&str> {
    let passing = |word: &&str| {
        word.trim_start_matches(['"', '\'', '`', '(']).starts_with('/')
            || word.contains("0x")
            || word.contains(&case.id)
    };
    case.reason.split_whitespace().filter(|word| !passing(word)).collect()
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
                (Some(case.level), vec![&**case.checks.first().unwrap_or(&case.clause)])
            }
            _ => (None, lasting_words(case)),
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

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn one_requirement_or_one_message_is_one_cause() {
        let crash = |id, reason| json!({"id": id, "verdict": "crash", "reason": reason});
        let fail = |id, rule, level| json!({"id": id, "verdict": "fail", "checks": [rule], "level": level});
        let blocker = json!({"id": "608.e", "verdict": "fail", "level": "shall"});
        let blocked = |id| json!({"id": id, "verdict": "blocked", "blocked_by": blocker});
        let cases = [
            fail("608.a", "weak", "should"),
            fail("608.b", "common", "shall"),
            fail("608.d", "common", "shall"),
            fail("608.e", "basic", "shall"),
            blocked("608.f"),
            blocked("608.g"),
            crash("608.h", "it ended:\n'/tmp/a/in.scc': overflow at 0x10"),
            crash("608.i", "it ended:\nout of memory"),
            crash("608.j", "it ended:\n'/tmp/b/in.scc': overflow at 0x20"),
        ];
        let results = Results::parse(&json!({"version": 1, "cases": cases}).to_string()).unwrap();
        let ids = |cause: &Cause<'_>| {
            Vec::from_iter(cause.failures.iter().map(|it| &it.case.id[4..])).concat()
        };
        assert_eq!(Vec::from_iter(causes(&results).iter().map(ids)), ["hj", "i", "e", "bd", "a"]);
    }
}
