use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ccproof_model::Settings;
use ccproof_reference::carriage::Format;
use ccproof_report::kit::{self, Order};
use indicatif::{ProgressBar, ProgressStyle};
use tempfile::TempDir;

use super::select::Select;
use super::{Status, output};

const EXAMPLES: &str = "\
Examples:
  ccproof export kit '608.pop-on.*' --as ts       for a television
  ccproof export kit --profile fcc --as mp4       for a player
  ccproof export seeds --as cdp --seeds           for libFuzzer or AFL++";

/// Write cases as streams, pictures and a checklist, for a device that has no adapter
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// A folder that is new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The streams' format, such as ts, ts-h264, mp4, ts-arib, scc or cdp
    #[arg(long = "as", value_name = "FORMAT")]
    format: Format,
    /// A setting for the streams or the pictures, such as b-frames or width=1280
    #[arg(long, alias = "set", value_name = "NAME[=VALUE]")]
    with: Vec<String>,
    /// Write a seed corpus and a dictionary for a fuzzer, in place of the kit
    #[arg(long)]
    seeds: bool,
    #[command(flatten)]
    select: Select,
}

impl Export {
    pub fn execute(self) -> Result<Status> {
        ccproof_runner::catch_interrupts()?;
        let settings: Settings = self.with.iter().collect();
        ccproof_reference::vet_settings(&settings).map_err(|cause| anyhow!(cause))?;
        let (suite, chosen) = self.select.sound_cases()?;
        let name = || self.folder.display().to_string();
        let draft = Draft::beside(&self.folder).with_context(name)?;

        let bar = ProgressBar::new(chosen.len() as u64);
        bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} {wide_msg}")?);
        let order = Order {
            suite: &suite,
            chosen: &chosen,
            format: self.format,
            settings,
            folder: draft.files.path(),
            progress: &|case| {
                bar.set_message(case.id.clone());
                bar.inc(1);
            },
        };
        let notes = if self.seeds { kit::write_seeds(&order) } else { kit::write(&order) };
        bar.finish_and_clear();
        let notes = notes.with_context(name)?;
        draft.commit().with_context(name)?;
        notes.iter().for_each(|note| output::note(note));
        Ok(Status::Fine)
    }
}

/// A folder's files, kept out of sight until all are written.
struct Draft {
    files: TempDir,
    target: PathBuf,
}

impl Draft {
    fn beside(folder: &Path) -> Result<Self> {
        let target = std::path::absolute(folder)?;
        // A folder that exists may be a mount point or someone's current one, so it is filled.
        let place = match fs::read_dir(&target) {
            Ok(mut entries) => {
                ensure!(entries.next().is_none(), "it is not empty; name a new folder");
                &target
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => bail!(error),
            Err(_) => target.parent().unwrap_or(&target),
        };
        fs::create_dir_all(place)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".ccproof-").permissions(Permissions::from_mode(0o777));
        let files = builder.tempdir_in(place).map_err(|error| io::Error::from(error.kind()))?;
        Ok(Self { files, target })
    }

    fn commit(self) -> io::Result<()> {
        if self.files.path().parent() != Some(&self.target) {
            return fs::rename(self.files.path(), &self.target);
        }
        let entries = fs::read_dir(self.files.path())?.collect::<Result<Vec<_>, _>>()?;
        entries.iter().try_for_each(|it| fs::rename(it.path(), self.target.join(it.file_name())))
    }
}
