//! Results for a terminal, JUnit, Markdown and HTML.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod junit;
pub mod terminal;

use std::io::{self, Write};
use std::path::Path;

use ccproof_model::keywords;
use ccproof_runner::Results;

keywords! {
    /// Named by its file extension.
    pub enum Report {
        Json = "json",
        Junit = "xml",
    }
}

impl Report {
    pub fn from_path(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        extension
            .parse()
            .map_err(|cause| format!("a report's extension picks its format, and {cause}"))
    }

    pub fn write(self, results: &Results, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Json => {
                serde_json::to_writer_pretty(&mut *out, results)?;
                writeln!(out)
            }
            Self::Junit => junit::write(results, out),
        }
    }
}
