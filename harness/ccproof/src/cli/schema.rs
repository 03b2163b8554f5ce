use anyhow::Result;
use ccproof_reference::present::jsonl::ScreenLine;
use ccproof_report::kit::Expectations;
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
    /// The expectations of an exported kit
    Expectations,
}

/// Print the JSON Schema of the protocol, a screen, a result file or a kit's expectations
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
            Name::Expectations => schema_for!(Expectations),
        };
        output::print((serde_json::to_string_pretty(&schema)? + "\n").as_bytes())
    }
}
