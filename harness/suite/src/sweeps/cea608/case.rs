//! Writes the text of a case that has many named checkpoints.

use std::collections::BTreeMap;
use std::fmt;

/// By this frame a decoder has enabled its display (CTA-608-E C.21).
const FIRST_FRAME: usize = 20;
/// From the end of the data to its checkpoint, and from there to the next data.
const SETTLE_FRAMES: usize = 6;
const HOLD_FRAMES: usize = 2;

/// A behaviour that a case permits besides the one that it expects.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub name: &'static str,
    pub why: &'static str,
}

pub(super) struct Case {
    header: Vec<String>,
    permits: BTreeMap<&'static str, &'static str>,
    body: Vec<String>,
    frame: usize,
}

impl Case {
    pub fn new(id: &str, channel: &str, checks: &str, says: &str) -> Self {
        let header =
            vec![format!("case 608.{id}\nsays {says}\nchecks {checks}\nchannel {channel}")];
        Self { header, permits: BTreeMap::new(), body: Vec::new(), frame: FIRST_FRAME }
    }

    /// Adds a line to the header.
    pub fn with(mut self, line: &str) -> Self {
        self.header.push(line.to_owned());
        self
    }

    /// Sends commands that take no more than `pairs` frames, and then checks the screen.
    pub fn point(&mut self, name: &str, commands: &str, pairs: usize, expected: &str) {
        let settled = self.frame + pairs + SETTLE_FRAMES;
        self.body.push(format!("@{} {commands}", self.frame));
        self.body.push(format!("@{settled} expect point=\"{name}\" {expected}"));
        self.frame = settled + HOLD_FRAMES;
    }

    /// Permits another screen at the last point.
    pub fn or(&mut self, choice: Choice, expected: &str) {
        self.permits.insert(choice.name, choice.why);
        self.body.push(format!("or {} {expected}", choice.name));
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.header.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        self.permits.iter().try_for_each(|(name, why)| writeln!(out, "permits {name} {why}"))?;
        self.body.iter().try_for_each(|line| writeln!(out, "{line}"))
    }
}

pub(super) fn join(cases: impl IntoIterator<Item = Case>) -> String {
    cases.into_iter().map(|case| case.to_string()).collect()
}

/// A row of a checkpoint that requires just this text.
pub(super) fn row(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('{', "{{"))
}

/// A whole screen, whose rows may lie anywhere.
pub(super) fn screen(rows: &[impl AsRef<str>]) -> String {
    if rows.is_empty() {
        return "blank".to_owned();
    }
    rows.iter().map(|text| row(text.as_ref())).collect::<Vec<_>>().join(" ")
}
