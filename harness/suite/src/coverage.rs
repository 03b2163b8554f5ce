//! Requirements against cases.

use ccproof_model::keywords;
use serde::Serialize;

use crate::{Level, Party, Suite};

keywords! {
    /// How a requirement is accounted for.
    pub enum Account {
        /// A case judges a decoder or a converter on it.
        Case = "case",
        /// A rule of `check` enforces it, and a case trips that rule.
        Rule = "rule",
        Untestable = "untestable",
        Missing = "missing",
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct CoverageEntry {
    pub id: String,
    pub clause: String,
    pub level: Level,
    pub binds: Party,
    pub text: String,
    pub account: Account,
    pub cases: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub untestable: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Coverage {
    pub version: u32,
    pub requirements: Vec<CoverageEntry>,
    /// Cases that cite no requirement.
    pub untraced: Vec<String>,
}

/// Orders `8.9` before `8.10`.
pub fn clause_order(clause: &str) -> Vec<(usize, &str)> {
    let parts = clause.split([':', '.', '(', ')']);
    parts.map(|part| (part.parse().unwrap_or(usize::MAX), part)).collect()
}

impl Coverage {
    pub fn of(suite: &Suite) -> Self {
        let entry = |(id, requirement): (&String, &crate::Requirement)| {
            let cases: Vec<_> =
                suite.cases().iter().filter(|case| case.checks.contains(id)).collect();
            let account = match (&requirement.rule, &requirement.untestable) {
                (Some(rule), _) if cases.iter().any(|case| case.finds.contains(rule)) => {
                    Account::Rule
                }
                (None, _) if cases.iter().any(|case| !case.checkpoints.is_empty()) => Account::Case,
                (None, Some(_)) => Account::Untestable,
                _ => Account::Missing,
            };
            CoverageEntry {
                id: id.clone(),
                clause: requirement.clause.clone(),
                level: requirement.level,
                binds: requirement.binds,
                text: requirement.text.clone(),
                account,
                cases: cases.iter().map(|case| case.id.clone()).collect(),
                rule: requirement.rule.clone(),
                untestable: requirement.untestable.clone(),
            }
        };
        let mut requirements: Vec<_> = suite.requirements.entries.iter().map(entry).collect();
        requirements.sort_by(|a, b| clause_order(&a.clause).cmp(&clause_order(&b.clause)));
        let untraced = suite.cases().iter().filter(|case| case.checks.is_empty());
        Self { version: 1, requirements, untraced: untraced.map(|case| case.id.clone()).collect() }
    }

    pub fn missing(&self) -> impl Iterator<Item = &CoverageEntry> {
        self.requirements.iter().filter(|entry| entry.account == Account::Missing)
    }
}
