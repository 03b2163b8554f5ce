//! What changed between two runs.

use std::collections::HashMap;

use ccproof_model::keywords;
use ccproof_runner::{CaseResult, Verdict};

use crate::Run;
use crate::tables::Table;

keywords! {
    /// Worst first.
    enum Change {
        NewFailure = "new failure",
        NoLongerPasses = "no longer passes",
        Different = "different",
        NewPass = "now passes",
        Added = "added",
        Removed = "removed",
    }
}

pub(crate) struct Changes {
    /// How many there are of each kind, in a sentence.
    pub summary: String,
    pub table: Table,
}

/// Two runs are always compared. Among more, each is compared with its decoder's run before.
pub(crate) fn between(runs: &[Run<'_>]) -> Vec<Changes> {
    let pairs = runs.iter().enumerate().filter_map(|(index, new)| {
        let comparable = |old: &&Run<'_>| {
            runs.len() == 2 || old.results.decoder.name == new.results.decoder.name
        };
        Some(compare(runs[..index].iter().rfind(comparable)?, new))
    });
    pairs.collect()
}

fn change(old: Option<&CaseResult>, new: &CaseResult) -> Option<Change> {
    let Some(old) = old else {
        return Some(if new.verdict.is_failure() { Change::NewFailure } else { Change::Added });
    };
    match (old.verdict, new.verdict) {
        (Verdict::Pass, Verdict::Pass) => (old.choice != new.choice).then_some(Change::Different),
        // A crash's message can hold an address or a temporary name, so only screens are compared.
        (before, after) if before == after => {
            let shown = |case: &CaseResult| case.mismatch.clone().map(|it| (it.frame, it.actual));
            (shown(old) != shown(new)).then_some(Change::Different)
        }
        (before, after) if after.is_failure() && !before.is_failure() => Some(Change::NewFailure),
        (Verdict::Pass, _) => Some(Change::NoLongerPasses),
        (_, Verdict::Pass) => Some(Change::NewPass),
        _ => Some(Change::Different),
    }
}

/// Why the verdict is what it is, if that needs saying.
pub(crate) fn remark(case: &CaseResult) -> String {
    match &case.choice {
        Some(choice) => format!("by the choice {choice}"),
        None => crate::terminal::excerpt(&Vec::from_iter(case.reason.lines()).join(" ")),
    }
}

fn compare(old: &Run<'_>, new: &Run<'_>) -> Changes {
    let mut earlier: HashMap<_, _> =
        old.results.cases.iter().map(|case| (&case.id, case)).collect();
    let mut changes = Vec::new();
    for case in &new.results.cases {
        let before = earlier.remove(&case.id);
        changes.extend(change(before, case).map(|change| (change, &case.id, before, Some(case))));
    }
    changes.extend(earlier.into_iter().map(|(id, case)| (Change::Removed, id, Some(case), None)));
    changes.sort_by_key(|(change, id, ..)| (*change, *id));

    let counts = changes.chunk_by(|a, b| a.0 == b.0);
    let counts: Vec<_> = counts.map(|kind| format!("{}: {}", kind[0].0, kind.len())).collect();
    let summary = match counts.is_empty() {
        true => "Nothing changed.".into(),
        false => format!("Changed cases, by kind: {}.", counts.join("; ")),
    };
    let rows = changes.into_iter().map(|(change, id, before, after)| {
        let verdict = |case: Option<&CaseResult>| case.map_or("–", |it| it.verdict.name()).into();
        let now = after.map(remark).unwrap_or_default();
        vec![id.clone(), change.to_string(), verdict(before), verdict(after), now]
    });
    let title = format!("From {} to {}", old.label, new.label);
    let head = ["Case", "Change", "Before", "After", "Now"];
    Changes { summary, table: Table::new(title, &head, rows.collect()) }
}
