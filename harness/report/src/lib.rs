//! Results for a terminal, JUnit, Markdown and HTML, and kits for testing without ccproof.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod causes;
mod changes;
mod html;
pub mod json;
mod junit;
pub mod kit;
mod markdown;
mod runs;
mod tables;
pub mod terminal;

use std::io::{self, Write};
use std::path::Path;

use ccproof_model::keywords;
use ccproof_suite::Requirements;

pub use runs::{Run, gather};

keywords! {
    /// Named by its file extension.
    pub enum Report {
        Json = "json",
        Junit = "xml",
        Markdown = "md",
        Html = "html",
    }
}

impl Report {
    pub fn from_path(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        extension
            .parse()
            .map_err(|cause| format!("a report's extension picks its format, and {cause}"))
    }

    /// `requirements` gives the words of those that the cases cite.
    pub fn write(
        self,
        runs: &[Run<'_>],
        requirements: &Requirements,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let only = || runs::only(runs).map_err(io::Error::other);
        match self {
            Self::Json => json::write(only()?, out),
            Self::Junit => junit::write(only()?, out),
            Self::Markdown => markdown::write(runs, out),
            Self::Html => out.write_all(html::report(runs, requirements).0.as_bytes()),
        }
    }
}
