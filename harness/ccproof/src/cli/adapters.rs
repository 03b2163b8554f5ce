//! From `--decoder` to a decoder under test: the reference, a built-in adapter or a decoder file.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use ccproof_runner::{DecoderFile, External, Subject, Traffic};
use include_dir::{Dir, include_dir};
use tempfile::TempDir;

use super::input::read_text;

static ADAPTERS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/harness/adapters");

const FILE_NAME: &str = "decoder.toml";

#[derive(clap::Args)]
pub struct DecoderFlags {
    /// A built-in adapter (see `list --decoders`), or a decoder file
    #[arg(long, short, value_name = "NAME|FILE.toml", default_value = "reference")]
    pub decoder: String,
    /// Seconds that the decoder may take for a short case [default: its file's, or 20]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

pub struct Plugged {
    pub subject: Box<dyn Subject>,
    /// A built-in adapter's files.
    _unpacked: Option<TempDir>,
}

pub fn built_in() -> impl Iterator<Item = String> {
    let adapters = ADAPTERS.dirs().filter(|dir| dir.contains(dir.path().join(FILE_NAME)));
    adapters.map(|dir| dir.path().display().to_string())
}

impl DecoderFlags {
    /// The flags with which `run` takes this decoder and `suite` again, for pasting into a shell.
    pub fn rerun(&self, suite: Option<&Path>) -> String {
        let decoder =
            (self.decoder != "reference").then(|| ("--decoder", self.decoder.as_str().into()));
        let flags =
            decoder.into_iter().chain(suite.map(|folder| ("--suite", folder.to_string_lossy())));
        // Quoting fails only on a null byte, which no argument can hold.
        flags
            .map(|(flag, value)| {
                format!(" {flag} {}", shlex::try_quote(&value).unwrap_or_default())
            })
            .collect()
    }

    pub fn plug_in(&self) -> Result<Plugged> {
        self.plug_in_tapped(|_| {})
    }

    pub fn plug_in_tapped(&self, tap: fn(Traffic<'_>)) -> Result<Plugged> {
        let name = self.decoder.as_str();
        if name == "reference" {
            return Ok(Plugged { subject: Box::new(ccproof_runner::reference()), _unpacked: None });
        }
        let (path, unpacked) = if built_in().any(|known| known == name) {
            let folder = tempfile::Builder::new().prefix("ccproof-").tempdir()?;
            ADAPTERS.extract(folder.path()).context("unpacking the adapters")?;
            (folder.path().join(name).join(FILE_NAME), Some(folder))
        } else if Path::new(name).exists() || name.contains(['.', '/']) {
            (name.into(), None)
        } else {
            let known: Vec<_> = built_in().collect();
            bail!("{name:?} is not a decoder: name a .toml file, reference, {}", known.join(", "));
        };
        let file = DecoderFile::parse(&read_text(&path)?);
        let mut file = file.map_err(|cause| anyhow!("{name}: {}", cause.trim_end()))?;
        file.timeout = self.timeout.unwrap_or(file.timeout);
        let external = External::start(file, path.parent().unwrap_or(Path::new(".")));
        Ok(Plugged {
            subject: Box::new(external.map_err(|cause| anyhow!(cause))?.tapped(tap)),
            _unpacked: unpacked,
        })
    }
}
