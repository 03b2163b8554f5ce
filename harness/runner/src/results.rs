//! A result file: everything that any report needs.

use ccproof_model::{Channel, keywords};
use ccproof_suite::{Case, Facet, Level, Mismatch, SentLine};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Profile;

const VERSION: u32 = 1;
/// A failure keeps this many of the lines sent before it.
const LINES_KEPT: usize = 16;

keywords! {
    pub enum Verdict {
        Pass = "pass",
        Fail = "fail",
        Crash = "crash",
        Timeout = "timeout",
        /// Not declared, or not observable.
        Unsupported = "unsupported",
        /// A case that it builds on failed.
        Blocked = "blocked",
    }
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Fail | Self::Crash | Self::Timeout)
    }
}

/// One decoder's verdicts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Results {
    /// Of this format.
    pub version: u32,
    /// The release of ccproof that judged.
    #[serde(default)]
    pub ccproof: String,
    #[serde(default)]
    pub decoder: DecoderInfo,
    /// Which part of a run this is, if `--shard` cut it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<ShardInfo>,
    pub cases: Vec<CaseResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct ShardInfo {
    /// From 1.
    pub index: u16,
    pub count: u16,
    /// The number of cases in all the shards together.
    pub total: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct DecoderInfo {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// What it was judged on.
    pub observes: Vec<Facet>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CaseResult {
    pub id: String,
    pub verdict: Verdict,
    #[serde(default)]
    pub clause: String,
    #[serde(default = "shall")]
    pub level: Level,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channel: Option<Channel>,
    /// The ids of the requirements that the case checks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<String>,
    /// What the case shows.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub says: String,
    /// What the clause requires.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub requires: String,
    /// Why the verdict is not a pass.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub reason: String,
    /// The permitted behaviour that the decoder showed, if not the reference's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choice: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blocked_by: Option<Blocker>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mismatch: Option<Mismatch>,
    /// The last lines sent before a failure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sent: Vec<SentLine>,
    /// How many lines came before those of `sent`.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub sent_earlier: usize,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub rerun: String,
}

/// The failure at the root of a blocked case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Blocker {
    pub id: String,
    pub verdict: Verdict,
    pub level: Level,
}

fn shall() -> Level {
    Level::Shall
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Blocker {
    pub(crate) fn of(result: &CaseResult) -> Option<Self> {
        let CaseResult { id, verdict, level, .. } = result;
        verdict.is_failure().then(|| Self { id: id.clone(), verdict: *verdict, level: *level })
    }
}

impl From<&Profile> for DecoderInfo {
    fn from(profile: &Profile) -> Self {
        let by_standard = profile.facets_by_standard.iter().flat_map(|(_, it)| it.iter());
        let facets: ccproof_suite::Facets =
            by_standard.chain(profile.observer.facets.iter()).collect();
        let observes = facets.iter().collect();
        Self { name: profile.name.clone(), version: profile.version.clone(), observes }
    }
}

impl CaseResult {
    /// A pass.
    pub fn new(case: &Case) -> Self {
        Self {
            id: case.id.clone(),
            verdict: Verdict::Pass,
            clause: case.clause.clone(),
            level: case.level,
            channel: Some(case.channel),
            checks: case.checks.clone(),
            says: case.says.clone(),
            requires: case.rule.clone(),
            reason: String::new(),
            choice: None,
            blocked_by: None,
            mismatch: None,
            sent: Vec::new(),
            sent_earlier: 0,
            rerun: String::new(),
        }
    }

    pub(crate) fn with(self, verdict: Verdict, reason: String) -> Self {
        Self { verdict, reason, ..self }
    }

    pub(crate) fn explain(&mut self, mut sent: Vec<SentLine>, rerun: String) {
        if let Some(mismatch) = &self.mismatch {
            sent.retain(|line| line.frame <= mismatch.frame);
        }
        self.sent_earlier = sent.len().saturating_sub(LINES_KEPT);
        (self.sent, self.rerun) = (sent.split_off(self.sent_earlier), rerun);
    }

    /// Whether it fails a run in which `level` and those above it count. A crash or a hang breaks
    /// more than the clause at hand, so it always counts.
    pub fn fails_at(&self, level: Level) -> bool {
        let root = self.blocked_by.clone().or_else(|| Blocker::of(self));
        root.is_some_and(|root| root.verdict != Verdict::Fail || root.level <= level)
    }
}

impl Results {
    pub fn new(decoder: DecoderInfo, cases: Vec<CaseResult>) -> Self {
        let ccproof = env!("CARGO_PKG_VERSION").into();
        Self { version: VERSION, ccproof, decoder, shard: None, cases }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let unreadable = |error| format!("it is not a result file: {error}");
        match serde_json::from_str(text).map_err(unreadable)? {
            Versioned { version: VERSION } => serde_json::from_str(text).map_err(unreadable),
            Versioned { version } => Err(format!("version {version} needs a newer ccproof")),
        }
    }

    /// Such a run must not pass for a success.
    pub fn judged_nothing(&self) -> bool {
        self.count(Verdict::Unsupported) == self.cases.len()
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.cases.iter().filter(|case| case.verdict == verdict).count()
    }
}
