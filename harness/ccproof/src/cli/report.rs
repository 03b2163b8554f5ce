use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use ccproof_report::{Report as Format, gather};
use ccproof_runner::Results;

use super::output::{self, Output};
use super::{Status, select};

/// The largest result file, in bytes.
const MAX_RESULTS: u64 = 1 << 30;

const EXAMPLES: &str = "\
Examples:
  ccproof report acme.json -o acme.html           one run, explained
  ccproof report shard-*.json -o all.json         merge shards
  ccproof report acme.json ffmpeg.json -o all.md  decoders side by side
  ccproof report old.json new.json -o changes.md  what changed";

/// Merge shards, set decoders side by side, or show what changed between two runs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Report {
    /// Result files, from `run --report` or a device's checklist; of two runs, the older first
    #[arg(value_name = "RESULT.json", required = true)]
    results: Vec<PathBuf>,
    /// The extension picks the format: .json, .xml (JUnit), .md or .html; - is Markdown on
    /// standard output
    #[arg(long, short, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// Go on when shards are missing; the report names them
    #[arg(long)]
    partial: bool,
}

impl Report {
    pub fn execute(self) -> Result<Status> {
        let mut files = Vec::new();
        for path in &self.results {
            let name = path.display().to_string();
            files.push((name.clone(), read(path).context(name)?));
        }
        let runs = gather(files).map_err(|cause| anyhow!(cause))?;
        for run in &runs {
            match run.gap() {
                Some(gap) if self.partial => output::note(&format!("{}: {gap}", run.label)),
                Some(gap) => bail!("{}: {gap}; --partial reports on the rest", run.label),
                None => {}
            }
        }
        let requirements = select::load(None, false)?.requirements;
        let mut outputs = Vec::new();
        for path in &self.output {
            let format = if path == "-" { Ok(Format::Markdown) } else { Format::from_path(path) };
            let format = format.map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
            let mut output = Output::create(path, &self.results)?;
            output.fill(|file| format.write(&runs, &requirements, file))?;
            outputs.push(output);
        }
        outputs.into_iter().try_for_each(Output::commit)?;
        Ok(Status::Fine)
    }
}

fn read(path: &Path) -> Result<Results> {
    let mut text = String::new();
    let length = File::open(path)?.take(MAX_RESULTS + 1).read_to_string(&mut text);
    if length.context("it is not a result file")? as u64 > MAX_RESULTS {
        bail!("its size is over the limit of {MAX_RESULTS} bytes");
    }
    Results::parse(text.trim_start_matches('\u{feff}')).map_err(|cause| anyhow!(cause))
}
