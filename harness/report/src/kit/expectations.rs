//! `expectations.json`.

use std::collections::BTreeMap;

use ccproof_model::{Channel, FrameRate};
use ccproof_reference::carriage::Format;
use ccproof_reference::present::jsonl::ScreenLine;
use ccproof_runner::Results;
use ccproof_suite::{Case, Facet, Level};
use schemars::JsonSchema;
use serde::Serialize;

const VERSION: u32 = 1;

/// What each stream of a kit must show. Paths start from this file's folder.
#[derive(Serialize, JsonSchema)]
pub struct Expectations {
    /// Of this format.
    version: u32,
    /// The release of ccproof that wrote the kit.
    ccproof: String,
    format: Format,
    pub(crate) cases: Vec<KitCase>,
    /// Why each chosen case that has no stream was left out, by its id.
    left_out: BTreeMap<String, String>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Case")]
pub(crate) struct KitCase {
    pub id: String,
    says: String,
    clause: String,
    level: Level,
    channel: Channel,
    rate: FrameRate,
    /// What the device must be set to, besides the channel.
    settings: BTreeMap<String, String>,
    /// What the case is about, besides text.
    observes: Vec<Facet>,
    /// Optional features that the case relies on.
    features: Vec<String>,
    /// Cases that this one builds on.
    needs: Vec<String>,
    /// Other behaviours that conform, with the reason for each. A device must keep to one.
    permits: BTreeMap<String, String>,
    pub stream: String,
    /// The stream's length.
    frames: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reel: Option<ReelPlace>,
    pub checkpoints: Vec<KitCheckpoint>,
}

/// Where a case's frame 0 is on a reel.
#[derive(Serialize, JsonSchema)]
pub(crate) struct ReelPlace {
    pub file: String,
    #[serde(flatten)]
    pub start: Moment,
}

#[derive(Clone, Copy, Serialize, JsonSchema)]
pub(crate) struct Moment {
    /// From 0, as the video's counter shows it.
    pub frame: u64,
    pub seconds: f64,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Checkpoint")]
pub(crate) struct KitCheckpoint {
    #[serde(flatten)]
    pub at: Moment,
    /// The checkpoint's name, in a case that has many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<String>,
    pub expected: KitScreen,
    /// What permitted choices show instead. Under a choice with no entry, `expected` holds.
    pub alternatives: Vec<KitScreen>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Expected")]
pub(crate) struct KitScreen {
    /// The name of the permitted choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choice: Option<String>,
    /// Any screen will do.
    pub any: bool,
    /// All that is required: each row, window or record, as the case writes it.
    pub rows: Vec<String>,
    /// A screen that meets `rows`. What they leave open is as the reference decoder has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub screen: Option<ScreenLine>,
    /// Of `screen`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
}

impl Moment {
    pub fn new(rate: FrameRate, frame: u64) -> Self {
        Self { frame, seconds: rate.time_of(frame).millis() as f64 / 1000.0 }
    }
}

impl KitCase {
    pub fn new(case: &Case, stream: String, frames: u64, checkpoints: Vec<KitCheckpoint>) -> Self {
        Self {
            id: case.id.clone(),
            says: case.says.clone(),
            clause: case.clause.clone(),
            level: case.level,
            channel: case.channel,
            rate: case.rate,
            settings: case.settings.0.clone(),
            observes: case.observes.iter().collect(),
            features: case.features.clone(),
            needs: case.needs.clone(),
            permits: case.permits.iter().map(|it| (it.name.clone(), it.why.clone())).collect(),
            stream,
            frames,
            reel: None,
            checkpoints,
        }
    }
}

impl Expectations {
    pub(super) fn new(format: Format, cases: Vec<KitCase>, left_out: &Results) -> Self {
        let ccproof = left_out.ccproof.clone();
        let left_out = left_out.cases.iter().map(|it| (it.id.clone(), it.reason.clone())).collect();
        Self { version: VERSION, ccproof, format, cases, left_out }
    }
}
