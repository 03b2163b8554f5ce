//! Requirements and cases down the page, and runs across it.

use std::collections::{BTreeSet, HashMap};

use ccproof_runner::{CaseResult, Verdict};
use ccproof_suite::{Level, Requirements, clause_order, clause_title};
use maud::{Markup, html};

use super::failure::anchor;
use super::{badge, text};
use crate::Run;
use crate::changes::remark;
use crate::tables::standard_of;

/// A browser lays out only the tables that are in view, so a long one is cut into several.
const ROWS_A_TABLE: usize = 100;

/// A requirement or a case.
struct Entry<'a> {
    id: &'a str,
    clause: &'a str,
    level: Level,
    words: &'a str,
    /// For each run, the cases that bear on it.
    cases: Vec<Vec<&'a CaseResult>>,
}

/// In the order in which `keys` first gives them.
fn entries<'a>(
    runs: &'a [Run<'_>],
    keys: impl Fn(&'a CaseResult) -> &'a [String],
    words: impl Fn(&'a CaseResult) -> &'a str,
) -> Vec<Entry<'a>> {
    let (mut entries, mut places) = (Vec::new(), HashMap::new());
    for (index, run) in runs.iter().enumerate() {
        for case in &run.results.cases {
            for (rank, id) in keys(case).iter().enumerate() {
                let (clause, level) = (case.clause.as_str(), case.level);
                let place = *places.entry(id).or_insert_with(|| {
                    let cases = vec![Vec::new(); runs.len()];
                    entries.push(Entry { id, clause, level, words: "", cases });
                    entries.len() - 1
                });
                let entry = &mut entries[place];
                // A case has the clause, the level and the words of its first requirement only.
                if rank == 0 && entry.words.is_empty() {
                    (entry.clause, entry.level, entry.words) = (clause, level, words(case));
                }
                entry.cases[index].push(case);
            }
        }
    }
    entries
}

pub(super) fn requirements(runs: &[Run<'_>], known: &Requirements) -> Markup {
    let mut entries = entries(
        runs,
        |case| {
            if case.checks.is_empty() { std::slice::from_ref(&case.clause) } else { &case.checks }
        },
        |case| &case.requires,
    );
    for entry in &mut entries {
        if let Some(known) = known.entries.get(entry.id) {
            (entry.clause, entry.level, entry.words) = (&known.clause, known.level, &known.text);
        }
    }
    entries.sort_by_cached_key(|entry| clause_order(entry.clause));
    let cell = |_, cases: &[&CaseResult]| {
        html! { @for &verdict in Verdict::ALL {
            @let count = cases.iter().filter(|case| case.verdict == verdict).count();
            @if count > 0 { div { (badge(verdict)) " " (count) " " } }
        } }
    };
    html! {
        h2 { "Requirements" }
        p.note { "Each requirement that a case here checks, with the verdicts on its cases." }
        (matrix(runs, "Requirement", &entries, &cell))
    }
}

pub(super) fn cases(runs: &[Run<'_>]) -> Markup {
    let entries = entries(runs, |case| std::slice::from_ref(&case.id), |case| &case.says);
    let cell = |run, cases: &[&CaseResult]| {
        html! { @for case in cases {
            @if case.verdict.is_failure() {
                a href={ "#" (anchor(run, &case.id)) } { (badge(case.verdict)) }
            } @else { (badge(case.verdict)) }
            " "
            @if runs.len() == 1 { span.note { (text(&remark(case))) } }
        } }
    };
    html! { h2 { "Cases" } (matrix(runs, "Case", &entries, &cell)) }
}

type Cell<'a> = dyn Fn(usize, &[&CaseResult]) -> Markup + 'a;

fn matrix(runs: &[Run<'_>], heading: &str, entries: &[Entry<'_>], cell: &Cell<'_>) -> Markup {
    html! {
        @for entries in entries.chunks(ROWS_A_TABLE) { div.group.scroll.part {
            table.matrix.several[runs.len() > 1] {
                thead { tr {
                    th { (heading) }
                    th { "Clause" }
                    @for run in runs { th { (text(&run.label)) } }
                } }
                tbody { @for entry in entries { (row(entry, cell)) } }
            }
        } }
    }
}

fn row(entry: &Entry<'_>, cell: &Cell<'_>) -> Markup {
    let all = |word: fn(&CaseResult) -> &str| {
        let words: BTreeSet<_> = entry.cases.iter().flatten().map(|case| word(case)).collect();
        Vec::from_iter(words).join(" ")
    };
    // So that a search for a requirement finds its cases, and the reverse.
    let related = match entry.cases.iter().flatten().find(|case| case.id == entry.id) {
        Some(case) => case.checks.join(" "),
        None => all(|case| &case.id),
    };
    html! {
        tr data-standard=(all(standard_of)) data-level=(entry.level)
            data-verdict=(all(|case| case.verdict.name()))
            data-words=(text(&related))
        {
            td { code { (text(entry.id)) } " " div { (text(entry.words)) " " } }
            td { (text(&clause_title(entry.clause))) ", " (entry.level) " " }
            @for (run, cases) in entry.cases.iter().enumerate() { td { (cell(run, cases)) } }
        }
    }
}
