use anyhow::Result;
use ccproof_reference::present::jsonl::ScreenLine;
use ccproof_runner::{Closing, Request, Results};
use schemars::schema_for;

use super::{Status, output};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Name {
    /// A line that a long-lived decoder is sent
    Request,
    /// The line that ends its answer
    Closing,
    /// A screen in `jsonl`
    Screen,
    /// A result file
    Results,
}

/// Print the JSON Schema of the protocol, a screen or a result file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ccproof schema screen")]
pub struct Schema {
    name: Name,
}

impl Schema {
    pub fn execute(self) -> Result<Status> {
        let schema = match self.name {
            Name::Request => schema_for!(Request<'_>),
            Name::Closing => schema_for!(Closing),
            Name::Screen => schema_for!(ScreenLine),
            Name::Results => schema_for!(Results),
        };
        output::print((serde_json::to_string_pretty(&schema)? + "\n").as_bytes())
    }
}
