use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use ccproof_model::text::printable;
use ccproof_model::{Channel, Standard};
use ccproof_runner::{Campaign, Progress, RunError};
use ccproof_suite::{SourceFile, Suite, is_case_id};
use indicatif::{ProgressBar, ProgressStyle};

use super::adapters::DecoderFlags;
use super::generate::parse_faults;
use super::input::read_text;
use super::{Status, output, select};
use crate::embedded::corpora;

const PROGRESS_FILE: &str = "fuzz.json";

/// The faults whose handling the standards prescribe.
const PRESCRIBED: &[&str] = &[
    "parity",
    "single-code",
    "unassigned-code",
    "overflow",
    "optional-code",
    "sequence-gap",
    "delay-race",
    "c2-length",
    "c3-length",
    "ecc-errors",
    "checksum",
    "identifier",
    "continuity",
    "page-cut",
    "crc",
];

const EXAMPLES: &str = "\
Examples:
  ccproof fuzz --decoder acme.toml --seed 1 --seconds 600 --out found
  ccproof run --decoder acme.toml --suite found
  ccproof fuzz --decoder acme.toml --seconds 0 --out found --merge shard-1 shard-2";

/// Compare a decoder with the reference on random streams, and shrink each difference to a case
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Fuzz {
    #[command(flatten)]
    decoder: DecoderFlags,
    /// The folder for the cases. A later run with the same folder goes on from this one
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// First take in the findings of these other campaigns, one for each cause
    #[arg(long, value_name = "DIR", num_args = 1..)]
    merge: Vec<PathBuf>,
    /// [default: the folder's last, or 0]
    #[arg(long)]
    seed: Option<u64>,
    /// Start no stream after this long
    #[arg(long, default_value_t = 60)]
    seconds: u32,
    /// Or after this many, which gives the same findings on any machine
    #[arg(long, value_name = "N")]
    streams: Option<u64>,
    /// Only this standard: 608, 708 or arib
    #[arg(long, value_delimiter = ',')]
    standard: Vec<Standard>,
    /// Only this channel [default: all that the decoder declares]
    #[arg(long, short, value_delimiter = ',')]
    channel: Vec<Channel>,
    /// A fault to mix into every other stream (see `list --faults`), or none [default: those
    /// whose handling the standards prescribe]
    #[arg(long, value_name = "NAME[=PERCENT]", value_delimiter = ',')]
    fault: Vec<String>,
}

impl Fuzz {
    pub fn execute(self) -> Result<Status> {
        ccproof_runner::catch_interrupts()?;
        let prescribed: Vec<_> = PRESCRIBED.iter().map(|name| name.to_string()).collect();
        let faults = parse_faults(
            if self.fault.is_empty() { &prescribed } else { &self.fault },
            Standard::ALL,
        )?;
        let plugged = self.decoder.plug_in()?;
        let mut channels = plugged.subject.profile().channels.clone();
        channels.retain(|channel| {
            channel.has_screens()
                && (self.standard.is_empty() || self.standard.contains(&channel.standard()))
                && (self.channel.is_empty() || self.channel.contains(channel))
        });
        ensure!(
            !channels.is_empty(),
            "the decoder declares no channel of screens among those asked for"
        );

        std::fs::create_dir_all(&self.out).with_context(|| self.out.display().to_string())?;
        let mut progress = self.resume()?;
        self.merge.iter().try_for_each(|other| self.take_in(other, &mut progress))?;
        let (suite, saved) = (
            select::load(None, false)?,
            Suite::custom(&SourceFile::under(&self.out)?, &corpora())?,
        );
        let mut campaign = Campaign::new(&*plugged.subject, &suite, &channels, faults, progress);
        campaign.review(saved.cases())?;
        let ended = self.go(&mut campaign, &saved);
        self.save(&campaign.progress)?;
        ended?;
        ensure!(
            campaign.compared > 0,
            "the decoder could be compared on no stream; `ccproof try` shows what it does with one"
        );
        output::unless_closed(self.print(&campaign))?;
        Ok(Status::unless(campaign.progress.causes.iter().any(|cause| cause.case.is_some())))
    }

    fn resume(&self) -> Result<Progress> {
        let path = self.out.join(PROGRESS_FILE);
        let mut progress =
            Progress { version: Progress::VERSION, seed: 0, programmes: 0, causes: Vec::new() };
        if path.exists() {
            progress = read_progress(&path)?;
        }
        if let Some(seed) = self.seed.filter(|seed| *seed != progress.seed) {
            (progress.seed, progress.programmes) = (seed, 0);
        }
        Ok(progress)
    }

    fn take_in(&self, other: &Path, progress: &mut Progress) -> Result<()> {
        for cause in read_progress(&other.join(PROGRESS_FILE))?.causes {
            let Some(id) = &cause.case else { continue };
            ensure!(is_case_id(id), "{}: {id:?} is not a case id", other.display());
            if progress.causes.iter().any(|known| known.is_like(&cause)) {
                continue;
            }
            let (from, to) = (case_path(other, id), case_path(&self.out, id));
            let text = read_text(&from)?;
            ensure!(
                !to.exists() || read_text(&to)? == text,
                "{}: {} is another case of that name; campaigns need seeds of their own",
                from.display(),
                to.display()
            );
            output::write(&to, &[], text.as_bytes())?;
            progress.causes.push(cause);
        }
        Ok(())
    }

    fn save(&self, progress: &Progress) -> Result<()> {
        let mut bytes = Vec::new();
        ccproof_report::json::write(progress, &mut bytes)?;
        output::write(&self.out.join(PROGRESS_FILE), &[], &bytes)
    }

    fn go(&self, campaign: &mut Campaign<'_>, saved: &Suite) -> Result<()> {
        let bar = ProgressBar::new(self.seconds.into());
        bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} s  {wide_msg}")?);
        let bar = bar.with_finish(indicatif::ProgressFinish::AndClear);
        let path = |id: &str| case_path(&self.out, id);
        let seed = campaign.progress.seed;
        let free_id = |standard| {
            let mut ids = (1..).map(|number: u64| format!("{standard}.fuzz.{seed}-{number}"));
            ids.find(|id| saved.case(id).is_none() && !path(id).exists()).unwrap_or_default()
        };
        let (started, allowed) = (Instant::now(), Duration::from_secs(self.seconds.into()));
        for streams in 1..=self.streams.unwrap_or(u64::MAX) {
            match campaign.step(&free_id) {
                Ok(None) => {}
                Ok(Some(case)) => {
                    output::write(
                        &path(&case.id),
                        &[],
                        format!("version 1\n\n{}\n", case.source).as_bytes(),
                    )?;
                    self.save(&campaign.progress)?;
                    bar.suspend(|| {
                        output::note(&format!(
                            "found {} after {} s",
                            case.id,
                            started.elapsed().as_secs()
                        ))
                    });
                }
                Err(RunError::Interrupted) => break,
                Err(error) => return Err(error.into()),
            }
            bar.set_position(started.elapsed().as_secs());
            bar.set_message(format!(
                "{streams} streams, {} causes",
                campaign.progress.causes.len()
            ));
            if started.elapsed() >= allowed || ccproof_runner::interrupted() {
                break;
            }
        }
        Ok(())
    }

    fn print(&self, campaign: &Campaign<'_>) -> std::io::Result<()> {
        let mut out = output::stdout();
        let causes = &campaign.progress.causes;
        for cause in causes {
            let like =
                cause.like.as_ref().map(|like| format!(" (like {like})")).unwrap_or_default();
            let line = format!(
                "{:14} {}{like}",
                cause.case.as_deref().unwrap_or("conforming"),
                cause.summary
            );
            writeln!(out, "{}", printable(&line))?;
        }
        let found = causes.iter().filter(|cause| cause.case.is_some()).count();
        writeln!(out, "streams compared: {}, findings: {found}", campaign.compared)?;
        if found > 0 {
            let rerun = self.decoder.rerun(Some(&self.out));
            writeln!(out, "`ccproof run{}` explains them.", printable(&rerun))?;
        }
        out.flush()
    }
}

fn case_path(folder: &Path, id: &str) -> PathBuf {
    folder.join(format!("{id}.case"))
}

fn read_progress(path: &Path) -> Result<Progress> {
    let name = path.display();
    let progress: Progress =
        serde_json::from_str(&read_text(path)?).with_context(|| name.to_string())?;
    let version = progress.version;
    ensure!(version == Progress::VERSION, "{name}: version {version} needs a newer ccproof");
    Ok(progress)
}
