//! Violations in a stream. Whoever meets one reports it and carries on.

use crate::{Channel, Place, keywords};

keywords! {
    pub enum Severity {
        /// Legal, but worth knowing.
        Note = "note",
        /// Breaks a "should".
        Warning = "warning",
        /// Breaks a "shall".
        Error = "error",
    }
}

/// One kind of violation.
#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    /// Stable: cases and users' scripts name it.
    pub id: &'static str,
    /// `DOCUMENT:CLAUSE`, such as `708:8.9.2` or `79.101:(i)(4)`.
    pub clause: &'static str,
    pub severity: Severity,
    /// What is wrong, in our words.
    pub summary: &'static str,
}

/// Declares a crate's rules as constants, and lists them all in `RULES`.
#[macro_export]
macro_rules! rules {
    ($($name:ident = $id:literal, $clause:literal, $severity:ident, $summary:literal;)+) => {
        $(pub const $name: &$crate::Rule = &$crate::Rule {
            id: $id,
            clause: $clause,
            severity: $crate::Severity::$severity,
            summary: $summary,
        };)+

        pub const RULES: &[&$crate::Rule] = &[$($name),+];
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub rule: &'static Rule,
    pub at: Place,
    pub channel: Option<Channel>,
    /// The values at fault.
    pub detail: String,
    /// Following the rule cost caption text that a lenient decoder keeps.
    pub cost_text: bool,
}

impl Rule {
    #[cold]
    pub fn at(&'static self, at: Place, detail: impl Into<String>) -> Finding {
        Finding { rule: self, at, channel: None, detail: detail.into(), cost_text: false }
    }
}

impl Finding {
    pub fn on(self, channel: Channel) -> Self {
        Self { channel: Some(channel), ..self }
    }

    pub fn costing_text(self, cost_text: bool) -> Self {
        Self { cost_text, ..self }
    }
}

pub trait Findings {
    fn finding(&mut self, finding: Finding);
}

impl Findings for Vec<Finding> {
    fn finding(&mut self, finding: Finding) {
        self.push(finding);
    }
}

/// For a caller that wants none.
impl Findings for () {
    fn finding(&mut self, _: Finding) {}
}
