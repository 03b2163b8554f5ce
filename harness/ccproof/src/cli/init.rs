use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::{Status, output};

const ONE_SHOT: &str = r#"version = 1
name = "NAME"
# Run once for each case. Without {input} the stream is on standard input, and without {output}
# the answer is read from standard output.
command = ["NAME", "--channel", "{channel}", "{input}", "-o", "{output}"]
input = "cdp"        # or scc, ts, ts-h264, mp4, pes...: see `ccproof list --formats`
output = "srt"       # or vtt, ttml, ass, jsonl
channels = ["CC1"]   # such as "CC1-CC4", "S1-S6", "ARIB1"
observes = ["text"]  # add "position", "style" or "windows" if the answer has them
"#;

const LONG_LIVED: &str = r#"version = 1
name = "NAME"
# Started once, and given case after case as lines of JSON: see `ccproof schema request`.
command = ["NAME"]
input = "pipe"
output = "jsonl"
channels = ["CC1"]   # such as "CC1-CC4", "S1-S6", "ARIB1"
observes = ["text"]  # add "position", "style" or "windows" if the answer has them
"#;

/// Write a starter decoder file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ccproof init acme.toml")]
pub struct Init {
    #[arg(value_name = "FILE.toml", default_value = "decoder.toml")]
    path: PathBuf,
    /// For a long-lived process on the pipe protocol
    #[arg(long)]
    pipe: bool,
}

impl Init {
    pub fn execute(mut self) -> Result<Status> {
        if self.path.extension().is_none() {
            self.path.set_extension("toml");
        }
        let shown = self.path.to_string_lossy();
        ensure!(self.path.symlink_metadata().is_err(), "{shown}: it already exists");
        // A JSON string is also a TOML one.
        let name =
            serde_json::to_string(&self.path.file_stem().unwrap_or_default().to_string_lossy())?;
        let text = if self.pipe { LONG_LIVED } else { ONE_SHOT }.replace("\"NAME\"", &name);
        output::write(&self.path, &[], text.as_bytes())?;
        output::note(&format!(
            "Edit {shown}, then: ccproof try --decoder {}",
            shlex::try_quote(&shown)?
        ));
        Ok(Status::Fine)
    }
}
