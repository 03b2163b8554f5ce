//! From result files to runs: the parts of one run are merged, and the rest stay apart.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use ccproof_runner::{Results, ShardInfo, Verdict};

use crate::tables::some_of;

/// One decoder's verdicts, from one file or from several.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    /// The decoder's name, and its file's too if another run has that name.
    pub label: String,
    pub(crate) results: Cow<'a, Results>,
    /// The shards that were not given, as `K/N`.
    missing: Vec<String>,
}

impl<'a> From<&'a Results> for Run<'a> {
    fn from(results: &'a Results) -> Self {
        let label = results.decoder.name.clone();
        Self { label, results: Cow::Borrowed(results), missing: Vec::new() }
    }
}

impl Run<'_> {
    /// Which shards are missing, in words.
    pub fn gap(&self) -> Option<String> {
        match self.missing.as_slice() {
            [] => None,
            [one] => Some(format!("shard {one} is missing")),
            several => Some(format!("shards {} are missing", some_of(several))),
        }
    }

    /// The outcome in a sentence, then whatever limits it.
    pub(crate) fn headline(&self) -> String {
        let count = |verdict| self.results.count(verdict);
        let judged = self.results.cases.len() - count(Verdict::Unsupported);
        let failed = self.results.cases.iter().filter(|case| case.verdict.is_failure()).count();
        let mut text = format!(
            "Passed {} of {judged} judged cases: {failed} failed, {} blocked by a failure. \
             Not judged: {}.",
            count(Verdict::Pass),
            count(Verdict::Blocked),
            count(Verdict::Unsupported)
        );
        if let Some(ShardInfo { index, count, .. }) = self.results.shard {
            text += &format!(" This is shard {index}/{count} alone.");
        }
        text + &self.gap().map(|gap| format!(" Incomplete: {gap}.")).unwrap_or_default()
    }
}

type File = (String, Results);

/// Shards of one decoder make one run, and so do its other files while they share no case.
pub fn gather(files: Vec<File>) -> Result<Vec<Run<'static>>, String> {
    let mut groups: Vec<Vec<File>> = Vec::new();
    for (name, results) in files {
        vet(&results).map_err(|cause| format!("{name}: {cause}"))?;
        let belongs = |(_, other): &File| {
            other.decoder == results.decoder
                && match (other.shard, results.shard) {
                    (None, None) => shared_case(other, &results).is_none(),
                    (first, second) => first.is_some() && second.is_some(),
                }
        };
        match groups.iter_mut().rev().find(|group| group.iter().all(belongs)) {
            Some(group) => group.push((name, results)),
            None => groups.push(vec![(name, results)]),
        }
    }
    let names: Vec<_> = groups.iter().map(|group| group[0].1.decoder.name.clone()).collect();
    let run = |group: Vec<File>| {
        let (file, name) = (&group[0].0, &group[0].1.decoder.name);
        let label = match names.iter().filter(|other| *other == name).count() {
            _ if name.is_empty() => file.clone(),
            1 => name.clone(),
            _ => format!("{name} ({file})"),
        };
        merge(label, group)
    };
    groups.into_iter().map(run).collect()
}

fn vet(results: &Results) -> Result<(), String> {
    let mut seen = HashSet::new();
    if let Some(case) = results.cases.iter().find(|case| !seen.insert(&case.id)) {
        return Err(format!("it holds {} twice", case.id));
    }
    if let Some(case) = results.cases.iter().find(|case| !ccproof_suite::is_case_id(&case.id)) {
        return Err(format!("{:?} is not a case id", case.id));
    }
    match results.shard {
        Some(ShardInfo { index, count, .. }) if !(1..=count).contains(&index) => {
            Err(format!("there is no shard {index}/{count}"))
        }
        _ => Ok(()),
    }
}

fn shared_case<'a>(first: &Results, second: &'a Results) -> Option<&'a str> {
    let ids: HashSet<_> = first.cases.iter().map(|case| &case.id).collect();
    second.cases.iter().find(|case| ids.contains(&case.id)).map(|case| case.id.as_str())
}

/// Why two files of one decoder cannot be parts of one run.
fn clash(first: &Results, second: &Results) -> Option<String> {
    let cut = |results: &Results| results.shard.map(|shard| (shard.count, shard.total));
    match first.shard.filter(|_| first.shard == second.shard) {
        Some(ShardInfo { index, count, .. }) => Some(format!("are both shard {index}/{count}")),
        None if cut(first) != cut(second) => Some("are shards of different selections".into()),
        None if first.ccproof != second.ccproof => {
            Some("come from different releases of ccproof".into())
        }
        None => shared_case(first, second).map(|id| format!("both hold {id}")),
    }
}

fn merge(label: String, mut parts: Vec<File>) -> Result<Run<'static>, String> {
    for (index, (name, results)) in parts.iter().enumerate() {
        for (earlier, other) in &parts[..index] {
            if let Some(clash) = clash(other, results) {
                return Err(format!("{earlier} and {name} {clash}"));
            }
        }
    }
    let shard = parts[0].1.shard;
    let given: HashSet<_> = parts.iter().filter_map(|(_, it)| Some(it.shard?.index)).collect();
    let count = shard.map_or(0, |shard| shard.count);
    let missing = (1..=count).filter(|index| !given.contains(index));
    let missing: Vec<_> = missing.map(|index| format!("{index}/{count}")).collect();

    // Shards are dealt like cards, so taking a case from each in turn restores the suite's order.
    let mut cases = BTreeMap::new();
    for (part, (_, results)) in parts.iter_mut().enumerate() {
        let shard = results.shard;
        let place = |turn| shard.map_or((part, turn), |shard| (turn, shard.index.into()));
        cases.extend(results.cases.drain(..).enumerate().map(|(turn, case)| (place(turn), case)));
    }
    if let Some(shard) = shard.filter(|shard| missing.is_empty() && shard.total != cases.len()) {
        return Err(format!("{label}: its shards hold {} of {} cases", cases.len(), shard.total));
    }
    let (_, first) = parts.swap_remove(0);
    let results = Results { shard: None, cases: cases.into_values().collect(), ..first };
    Ok(Run { label, results: Cow::Owned(results), missing })
}

/// For the formats that hold one whole run.
pub(crate) fn only<'a>(runs: &'a [Run<'_>]) -> Result<&'a Results, String> {
    const ADVICE: &str = "write .md or .html";
    match runs {
        [run] => match run.gap() {
            Some(gap) => Err(format!("this format cannot say that {gap}; {ADVICE}")),
            None => Ok(&run.results),
        },
        [first, second, ..] => {
            let why = shared_case(&first.results, &second.results)
                .filter(|_| first.results.decoder == second.results.decoder)
                .map_or("are different decoders or versions".into(), |id| {
                    format!("both hold {id}")
                });
            let (first, second) = (&first.label, &second.label);
            Err(format!("this format holds one run, but {first} and {second} {why}; {ADVICE}"))
        }
        [] => Err("there are no results".into()),
    }
}
