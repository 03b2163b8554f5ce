//! Version 1 of the protocol for a long-lived decoder, and the reading of any `jsonl` answer.

use std::collections::BTreeMap;

use ccproof_model::{Channel, FrameRate, Payload, Transcript, Unit};
use ccproof_reference::present::jsonl;
use ccproof_suite::Case;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::shown::Shown;
use crate::{Delivery, Trouble};

/// A line that ccproof writes to the decoder. The order of its keys is fixed.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub enum Request<'a> {
    /// Forget everything, and decode this channel.
    Start {
        protocol: u32,
        case: &'a str,
        channel: Channel,
        rate: FrameRate,
        settings: &'a BTreeMap<String, String>,
    },
    /// Caption data for one moment.
    Data {
        frame: u64,
        seconds: f64,
        #[serde(flatten)]
        data: Data,
    },
    /// The whole stream, in place of `data`, for a case about a carrier that the decoder lists.
    File {
        format: &'a str,
        /// Hex digits in lower case, without spaces.
        bytes: String,
    },
    /// The stream is over: print what is left, then `done`.
    End,
}

/// Hex digits in lower case, without spaces.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[expect(clippy::enum_variant_names, reason = "cc_data is the standard's name")]
pub enum Data {
    /// Three bytes for each entry of one picture's `cc_data`.
    CcData(String),
    /// Six bytes for each entry of the caption service directory.
    Directory(String),
    /// One ARIB caption PES packet.
    Pes(String),
    /// One B37 packet from DID to checksum: three digits for each ten-bit word.
    Words(String),
}

/// The line that ends the decoder's answer to a case.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(tag = "event", rename_all = "lowercase")]
pub enum Closing {
    Done,
    Unsupported {
        #[serde(default)]
        reason: String,
    },
}

fn hex(bytes: impl IntoIterator<Item = u8>) -> String {
    let digits = bytes.into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])).collect()
}

/// Everything that the decoder is sent for one case.
pub fn requests(case: &Case, delivery: &Delivery<'_>) -> Vec<u8> {
    let start = Request::Start {
        protocol: 1,
        case: &case.id,
        channel: case.channel,
        rate: case.rate,
        settings: &case.settings.0,
    };
    let (units, file): (&[Unit<'_>], _) = match delivery {
        Delivery::Units(units) => (units, None),
        Delivery::File(format, bytes) => {
            (&[], Some(Request::File { format: format.name(), bytes: hex(bytes.iter().copied()) }))
        }
    };
    let data = units.iter().map(|unit| Request::Data {
        frame: case.rate.frame_at(unit.at.time),
        seconds: (unit.at.time.seconds() * 1e6).round() / 1e6,
        data: match &unit.payload {
            Payload::CcData(triplets) => Data::CcData(hex(triplets.iter().flat_map(|it| it.0))),
            Payload::Directory(entries) => {
                Data::Directory(hex(entries.iter().flat_map(|it| it.to_bytes())))
            }
            Payload::Pes(bytes) | Payload::DataGroup(bytes) => {
                Data::Pes(hex(bytes.iter().copied()))
            }
            Payload::Ancillary { words, .. } => {
                Data::Words(words.iter().map(|it| format!("{it:03x}")).collect())
            }
        },
    });
    let mut lines = Vec::new();
    for request in [start].into_iter().chain(data).chain(file).chain([Request::End]) {
        // Writing strings and numbers to memory cannot fail.
        let _ = serde_json::to_writer(&mut lines, &request);
        lines.push(b'\n');
    }
    lines
}

/// Gathers the lines of a `jsonl` answer.
pub(crate) struct Answer<'a> {
    case: &'a Case,
    lines: u64,
    shown: Shown,
}

impl<'a> Answer<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self { case, lines: 0, shown: Shown::default() }
    }

    pub fn add(&mut self, line: &str) -> Result<(), Trouble> {
        self.lines += 1;
        if line.trim().is_empty() {
            return Ok(());
        }
        let event =
            jsonl::parse_line(line, self.case.rate, self.case.channel).map_err(|cause| {
                let start: String = line.trim_end().chars().take(80).collect();
                Trouble::Nonsense(format!(
                    "line {} of its answer cannot be read: {cause}\n{start}",
                    self.lines
                ))
            })?;
        let Some((time, event)) = event else { return Ok(()) };
        let added = self.shown.add(time, event);
        added.map_err(|error| Trouble::Nonsense(format!("its answer cannot be read: {error}")))
    }

    pub fn finish(self) -> Transcript {
        self.shown.finish()
    }
}
