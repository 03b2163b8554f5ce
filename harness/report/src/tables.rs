//! The summaries that Markdown and HTML share, as plain text.

use std::collections::BTreeMap;

use ccproof_model::Standard;
use ccproof_runner::{CaseResult, Results, Verdict};
use ccproof_suite::Level;

use crate::Run;

/// A list in a sentence is cut after this many.
const MAX_LISTED: usize = 8;

pub(crate) const HOW_TO_READ: &str = "\
A score such as 3 of 4 is the cases passed, of those judged. A blocked case \
builds on one that failed, and counts as judged and not passed. An unsupported case is outside \
what the decoder declares or can report, and does not count. Decoders are judged on different \
cases, so their totals are no ranking.";

pub(crate) struct Table {
    pub title: String,
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The columns from this one on hold figures.
    pub figures: usize,
}

impl Table {
    pub fn new(title: impl Into<String>, head: &[&str], rows: Vec<Vec<String>>) -> Self {
        let head: Vec<_> = head.iter().map(|name| name.to_string()).collect();
        Self { title: title.into(), figures: head.len(), head, rows }
    }
}

pub(crate) fn standard_title(standard: Standard) -> &'static str {
    match standard {
        Standard::Cea608 => "CEA-608",
        Standard::Cea708 => "CEA-708",
        Standard::Arib => "ARIB",
    }
}

/// The name of the standard whose channel a case judges. A few of 708's cases judge line 21, and
/// passing those must not give a decoder a score in 708.
pub(crate) fn standard_of(case: &CaseResult) -> &str {
    let by_id = case.id.split('.').next().unwrap_or_default();
    case.channel.map_or(by_id, |channel| channel.standard().name())
}

pub(crate) fn some_of<T: AsRef<str>>(items: &[T]) -> String {
    let listed: Vec<_> = items.iter().take(MAX_LISTED).map(T::as_ref).collect();
    match items.len() - listed.len() {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

fn of_standard(results: &Results, standard: Standard) -> Vec<&CaseResult> {
    results.cases.iter().filter(|case| standard_of(case) == standard.name()).collect()
}

fn count(cases: &[&CaseResult], test: impl Fn(&CaseResult) -> bool) -> usize {
    cases.iter().filter(|case| test(case)).count()
}

/// "3 of 4", or a dash if none was judged.
fn score(cases: &[&CaseResult], level: Option<Level>) -> String {
    let counts = |case: &CaseResult| level.is_none_or(|level| case.level == level);
    let passed = count(cases, |case| counts(case) && case.verdict == Verdict::Pass);
    match count(cases, |case| counts(case) && case.verdict != Verdict::Unsupported) {
        0 => "–".into(),
        judged => format!("{passed} of {judged}"),
    }
}

fn totals_row(name: &str, cases: &[&CaseResult]) -> Vec<String> {
    let scores = Level::ALL.iter().map(|level| score(cases, Some(*level)));
    let verdicts = Verdict::ALL.iter().map(|it| count(cases, |case| case.verdict == *it));
    [name.to_owned()].into_iter().chain(scores).chain(verdicts.map(|it| it.to_string())).collect()
}

fn totals_table(title: &str, first: &str, rows: Vec<Vec<String>>) -> Table {
    let levels = Level::ALL.iter().map(|level| level.name());
    let verdicts = Verdict::ALL.iter().map(|verdict| verdict.name());
    let head: Vec<_> = [first].into_iter().chain(levels).chain(verdicts).collect();
    Table { figures: 1, ..Table::new(title, &head, rows) }
}

/// By standard and level: one table for one run; for more, an overview and one for each standard.
pub(crate) fn totals(runs: &[Run<'_>]) -> Vec<Table> {
    if let [run] = runs {
        let parts =
            Standard::ALL.iter().map(|it| (standard_title(*it), of_standard(&run.results, *it)));
        let parts = parts.filter(|(_, cases)| !cases.is_empty());
        let all = parts.chain([("All", run.results.cases.iter().collect())]);
        let rows = all.map(|(name, cases)| totals_row(name, &cases)).collect();
        return vec![totals_table("Totals", "Standard", rows)];
    }
    let by_standard = Standard::ALL.iter().map(|&standard| {
        let rows = runs.iter().filter_map(|run| {
            let cases = of_standard(&run.results, standard);
            let judged = cases.iter().any(|case| case.verdict != Verdict::Unsupported);
            judged.then(|| totals_row(&run.label, &cases))
        });
        totals_table(standard_title(standard), "Decoder", rows.collect())
    });
    [overview(runs)].into_iter().chain(by_standard.filter(|it| !it.rows.is_empty())).collect()
}

fn overview(runs: &[Run<'_>]) -> Table {
    let rows = runs.iter().map(|run| {
        let version = run.results.decoder.version.clone().unwrap_or_default();
        let scores = Standard::ALL.iter().map(|it| score(&of_standard(&run.results, *it), None));
        [run.label.clone(), version, observes(&run.results)].into_iter().chain(scores).collect()
    });
    let standards = Standard::ALL.iter().map(|standard| standard_title(*standard));
    let head: Vec<_> = ["Decoder", "Version", "Judged on"].into_iter().chain(standards).collect();
    Table { figures: 3, ..Table::new("Cases passed, of those judged", &head, rows.collect()) }
}

pub(crate) fn observes(results: &Results) -> String {
    results.decoder.observes.iter().map(|facet| facet.name()).collect::<Vec<_>>().join(", ")
}

/// The releases of ccproof that judged.
pub(crate) fn releases(runs: &[Run<'_>]) -> String {
    let mut releases: Vec<_> = runs.iter().map(|run| run.results.ccproof.as_str()).collect();
    releases.sort_unstable();
    releases.dedup();
    format!("ccproof {}", releases.join(", "))
}

/// Why cases were unsupported, commonest first, with reasons of one kind joined.
pub(crate) fn excuses(results: &Results) -> Vec<(usize, String)> {
    /// What follows one of these is a name.
    const NAMING: [&str; 7] = [
        " the carrier ",
        " the channel ",
        " the setting ",
        " feature ",
        " not read ",
        " not report ",
        " holds ",
    ];
    /// What follows one of these differs from case to case.
    const DETAILING: [&str; 2] = [" at frame ", " cannot hold "];

    let mut kinds = BTreeMap::<String, (usize, Vec<&str>)>::new();
    for case in results.cases.iter().filter(|case| case.verdict == Verdict::Unsupported) {
        let split = |marks: &[&str]| {
            let (at, mark) = marks.iter().find_map(|it| Some((case.reason.find(it)?, it)))?;
            Some(case.reason.split_at(at + mark.len()))
        };
        let (kind, name) = match (split(&DETAILING), split(&NAMING)) {
            (Some((start, _)), _) => (format!("{start}..."), None),
            (_, Some((start, name))) => (start.to_owned(), Some(name)),
            _ => (case.reason.clone(), None),
        };
        let (count, names) = kinds.entry(kind).or_default();
        *count += 1;
        names.extend(name.filter(|name| !names.contains(name)));
    }
    let mut excuses: Vec<_> =
        kinds.into_iter().map(|(kind, (count, names))| (count, kind + &some_of(&names))).collect();
    excuses.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    excuses
}

/// What each decoder could not be judged on.
pub(crate) fn unjudged(runs: &[Run<'_>]) -> Vec<Table> {
    let tables = runs.iter().map(|run| {
        let rows =
            excuses(&run.results).into_iter().map(|(count, why)| vec![why, count.to_string()]);
        let title = format!("What {} could not be judged on", run.label);
        Table { figures: 1, ..Table::new(title, &["Why", "Cases"], rows.collect()) }
    });
    tables.filter(|table| !table.rows.is_empty()).collect()
}
