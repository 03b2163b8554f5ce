//! A list of known failures: `ID VERDICT`, one a line, with `#` comments that a rewrite keeps.

use std::collections::BTreeMap;
use std::fmt;

use crate::{Blocker, Results, Verdict};

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    verdict: Verdict,
    /// The comment after it, from its `#`.
    beside: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Line {
    /// A comment, or nothing.
    Remark(String),
    Version,
    Case(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Known {
    /// In the order written, so that entries stay under the comments that explain them.
    lines: Vec<Line>,
    entries: BTreeMap<String, Entry>,
}

/// Keeps new entries from seeming to belong under the last comment.
const NEW: &str = "# New";

/// A verdict that the list does not foresee.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surprise {
    pub id: String,
    pub listed: Option<Verdict>,
    pub verdict: Verdict,
}

impl fmt::Display for Surprise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, verdict, .. } = self;
        match self.listed {
            None => write!(f, "new failure: {id} ({verdict})"),
            Some(_) if *verdict == Verdict::Pass => write!(f, "unexpected pass: {id}"),
            Some(listed) => write!(f, "changed: {id} (listed as {listed}, now {verdict})"),
        }
    }
}

impl Known {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut known = Self::default();
        for (line, number) in text.lines().zip(1..) {
            known.add_line(line.trim()).map_err(|cause| format!("line {number}: {cause}"))?;
        }
        Ok(known)
    }

    fn add_line(&mut self, line: &str) -> Result<(), String> {
        let (words, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
        let (id, verdict) = match words.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {
                self.lines.push(Line::Remark(comment.to_owned()));
                return Ok(());
            }
            ["version", "1"] => {
                self.lines.push(Line::Version);
                return Ok(());
            }
            ["version", other] => return Err(format!("version {other} needs a newer ccproof")),
            [id] => (id, Verdict::Fail),
            [id, verdict] => (id, verdict.parse()?),
            _ => return Err("write a case id, then fail, crash or timeout".into()),
        };
        if !ccproof_suite::is_case_id(id) || !verdict.is_failure() {
            return Err("write a case id, then fail, crash or timeout".into());
        }
        if self.entries.insert(id.to_owned(), Entry { verdict, beside: comment.into() }).is_none() {
            self.lines.push(Line::Case(id.to_owned()));
        }
        Ok(())
    }

    /// Cases that did not run are left alone, so a list serves every shard. A blocked case stands
    /// for the failure that blocks it.
    pub fn surprises(&self, results: &Results) -> Vec<Surprise> {
        let mut seen = BTreeMap::new();
        for case in &results.cases {
            match &case.blocked_by {
                Some(Blocker { id, verdict, .. }) => seen.insert(id, *verdict),
                None => seen.insert(&case.id, case.verdict),
            };
        }
        let surprise = |(id, verdict): (&String, Verdict)| {
            let listed = self.entries.get(id).map(|entry| entry.verdict);
            let foreseen = listed == verdict.is_failure().then_some(verdict);
            (!foreseen).then(|| Surprise { id: id.clone(), listed, verdict })
        };
        seen.into_iter().filter_map(surprise).collect()
    }

    pub fn update(&mut self, results: &Results) {
        for Surprise { id, verdict, .. } in self.surprises(results) {
            if !verdict.is_failure() {
                self.entries.remove(&id);
                self.lines.retain(|line| !matches!(line, Line::Case(it) if *it == id));
            } else if let Some(entry) = self.entries.get_mut(&id) {
                entry.verdict = verdict;
            } else {
                if self.last_heading().is_some_and(|heading| heading != NEW) {
                    self.lines.extend(["", NEW].map(|text| Line::Remark(text.into())));
                }
                self.lines.push(Line::Case(id.clone()));
                self.entries.insert(id, Entry { verdict, beside: String::new() });
            }
        }
    }

    /// The last comment line after `version`.
    fn last_heading(&self) -> Option<&str> {
        let mut body = self.lines.iter().rev().take_while(|line| **line != Line::Version);
        body.find_map(|line| match line {
            Line::Remark(text) if !text.is_empty() => Some(text.as_str()),
            _ => None,
        })
    }
}

impl fmt::Display for Known {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing = (!self.lines.contains(&Line::Version)).then_some(&Line::Version);
        missing.into_iter().chain(&self.lines).try_for_each(|line| match line {
            Line::Remark(text) => writeln!(f, "{text}"),
            Line::Version => writeln!(f, "version 1"),
            Line::Case(id) => {
                let Entry { verdict, beside } = &self.entries[id];
                writeln!(f, "{}", format!("{id} {verdict}  {beside}").trim_end())
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIST: &str =
        "# acme\nversion 1\n608.a fail  # no italics\n608.b crash\n608.c fail\n608.z fail\n";

    fn results() -> Results {
        let text = r#"{"version":1,"cases":[{"id":"608.a","verdict":"fail"},{"id":"608.b","verdict":"fail"},
            {"id":"608.c","verdict":"pass"},{"id":"608.d","verdict":"unsupported"},
            {"id":"608.e","verdict":"blocked","blocked_by":{"id":"608.f","verdict":"timeout","level":"may"}}]}"#;
        Results::parse(text).unwrap()
    }

    #[test]
    fn every_change_is_a_surprise() {
        let surprises = Known::parse(LIST).unwrap().surprises(&results());
        assert_eq!(
            surprises.iter().map(Surprise::to_string).collect::<Vec<_>>(),
            [
                "changed: 608.b (listed as crash, now fail)",
                "unexpected pass: 608.c",
                "new failure: 608.f (timeout)"
            ]
        );
    }

    #[test]
    fn a_rewrite_keeps_comments_and_cases_that_did_not_run() {
        let mut known = Known::parse(LIST).unwrap();
        known.update(&results());
        let text =
            "# acme\nversion 1\n608.a fail  # no italics\n608.b fail\n608.z fail\n608.f timeout\n";
        assert_eq!(known.to_string(), text);
        assert_eq!(known.surprises(&results()), []);
    }

    #[test]
    fn a_rewrite_keeps_entries_under_their_headings() {
        let list = "version 1\n\n# one\n608.c fail\n608.b fail\n\n# two\n608.a fail\n";
        let mut known = Known::parse(list).unwrap();
        known.update(&results());
        let text = "version 1\n\n# one\n608.b fail\n\n# two\n608.a fail\n\n# New\n608.f timeout\n";
        assert_eq!(known.to_string(), text);
    }

    #[test]
    fn another_kind_of_file_is_refused() {
        assert!(Known::parse("{\n").unwrap_err().starts_with("line 1: write a case id"));
        assert!(Known::parse("version 2").unwrap_err().ends_with("needs a newer ccproof"));
    }
}
