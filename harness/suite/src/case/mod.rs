//! The case language, as docs/cases.md describes it.

mod attribute;
mod expected;
mod parse;

use ccproof_model::notation::Item;
use ccproof_model::{Channel, FrameRate, Settings, Time};
use ccproof_reference::carriage::Format;

pub(crate) use attribute::{Attribute, parse_color};
pub use expected::Expected;
pub(crate) use expected::{ExpectedCell, ExpectedRow};
pub use parse::{is_case_id, parse_cases};

use crate::{Facets, Level};

#[derive(Clone, Debug)]
pub struct Case {
    pub id: String,
    pub says: String,
    /// Requirement ids.
    pub checks: Vec<String>,
    /// From the `checks` line, or from its first requirement once the case is in a suite.
    pub clause: String,
    pub level: Level,
    /// The first requirement's text.
    pub rule: String,
    pub needs: Vec<String>,
    pub channel: Channel,
    pub rate: FrameRate,
    /// What a decoder must be able to report: named by the case, or implied by its checkpoints.
    pub observes: Facets,
    pub features: Vec<String>,
    pub permits: Vec<Choice>,
    pub settings: Settings,
    pub carrier: Option<Carrier>,
    /// Rule ids, or `nothing`.
    pub finds: Vec<String>,
    pub lines: Vec<Line>,
    pub checkpoints: Vec<Checkpoint>,
    /// The file that holds the case, and the number of its `case` line.
    pub file: String,
    pub number: usize,
    /// The case as it was written.
    pub source: String,
}

/// Another behaviour that conforms.
#[derive(Clone, Debug)]
pub struct Choice {
    pub name: String,
    pub why: String,
}

#[derive(Clone, Debug)]
pub struct Carrier {
    pub format: Format,
    pub options: Settings,
}

/// Items that join the queue in one frame.
#[derive(Clone, Debug)]
pub struct Line {
    pub frame: u64,
    /// In the file.
    pub number: usize,
    pub items: Vec<(Channel, Item)>,
}

#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub frame: u64,
    /// In the file.
    pub number: usize,
    /// Does not wait for the screen to settle.
    pub now: bool,
    pub point: Option<String>,
    pub expected: Expected,
    /// What each choice expects instead, by its name.
    pub alternatives: Vec<(String, Expected)>,
}

impl Checkpoint {
    /// What is expected of a decoder that has made this choice.
    pub fn under(&self, choice: Option<&str>) -> &Expected {
        let alternative = self.alternatives.iter().find(|(name, _)| Some(name.as_str()) == choice);
        alternative.map_or(&self.expected, |(_, expected)| expected)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{file}{}: {cause}", .number.map(|number| format!(":{number}")).unwrap_or_default())]
pub struct CaseError {
    pub file: String,
    pub number: Option<usize>,
    pub cause: String,
}

impl Case {
    /// It says `finds nothing`: the stream must trip no rule.
    pub fn is_clean(&self) -> bool {
        self.finds == ["nothing"]
    }

    /// The reference's reading, then each permitted choice.
    pub(crate) fn choices(&self) -> impl Iterator<Item = Option<&str>> {
        [None].into_iter().chain(self.permits.iter().map(|choice| Some(choice.name.as_str())))
    }

    /// When a checkpoint looks: in the middle of its frame, so that a decoder that rounds its times
    /// to milliseconds or hundredths lands on the right side.
    pub fn moment(&self, checkpoint: usize) -> Time {
        let half = Time::from_ticks(self.rate.period().ticks() / 2);
        self.rate.time_of(self.checkpoints[checkpoint].frame) + half
    }

    pub(crate) fn error(&self, number: usize, cause: impl std::fmt::Display) -> CaseError {
        let cause = format!("case {}: {cause}", self.id);
        CaseError { file: self.file.clone(), number: Some(number), cause }
    }
}
