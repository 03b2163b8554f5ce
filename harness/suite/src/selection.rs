//! Which cases of a suite to take.

use std::str::FromStr;

use ccproof_model::Standard;
use globset::Glob;

use crate::{Case, Level, Suite};

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: u16,
    pub count: u16,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts =
            text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
        match parts {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("write K/N with K from 1 to N, such as 2/4".into()),
        }
    }
}

/// A case must meet one entry of each list that is not empty.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub globs: Vec<String>,
    pub standards: Vec<Standard>,
    pub levels: Vec<Level>,
    /// Each takes its subclauses too.
    pub clauses: Vec<String>,
    pub profiles: Vec<String>,
    pub shard: Option<Shard>,
}

/// Naming an exhaustive sweep is asking for it.
pub fn names_exhaustive(glob: &str) -> bool {
    glob.contains(".exhaustive")
}

fn either<T>(list: &[T], test: impl Fn(&T) -> bool) -> bool {
    list.is_empty() || list.iter().any(test)
}

/// `708:8.9` covers `708:8.9.2`, and `708:8.1` does not cover `708:8.10`.
fn covers(outer: &str, clause: &str) -> bool {
    clause.strip_prefix(outer).is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

impl Selection {
    /// Indices into the suite's cases. Selecting nothing is an error, as it would pass in silence.
    pub fn apply(&self, suite: &Suite) -> Result<Vec<usize>, String> {
        let mut globs = Vec::new();
        for text in &self.globs {
            let glob = Glob::new(text).map_err(|error| error.to_string())?.compile_matcher();
            if !suite.cases().iter().any(|case| glob.is_match(&case.id)) {
                return Err(format!("no case matches {text:?}; `ccproof list` names them all"));
            }
            globs.push(glob);
        }
        let wanted = |case: &Case| {
            let cited = || case.checks.iter().filter_map(|id| suite.requirements.entries.get(id));
            either(&globs, |glob| glob.is_match(&case.id))
                && either(&self.standards, |standard| case.id.starts_with(standard.name()))
                && either(&self.levels, |level| *level == case.level)
                && either(&self.clauses, |outer| {
                    covers(outer, &case.clause) || cited().any(|entry| covers(outer, &entry.clause))
                })
                && either(&self.profiles, |profile| {
                    let first = cited().next();
                    case.features.is_empty()
                        && first.is_some_and(|it| it.profiles.contains(profile))
                })
        };
        let cases = suite.cases().iter().enumerate();
        let chosen: Vec<_> =
            cases.filter(|(_, case)| wanted(case)).map(|(index, _)| index).collect();
        if chosen.is_empty() {
            return Err("no case is selected".into());
        }
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        Ok(chosen.into_iter().skip(usize::from(index) - 1).step_by(count.into()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clause_covers_its_subclauses_only() {
        assert!(covers("708:8.9", "708:8.9.2") && covers("79.101:(f)", "79.101:(f)(1)"));
        assert!(!covers("708:8.1", "708:8.10"));
    }
}
