use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use ccproof_report::{Report, terminal};
use ccproof_runner::{CaseResult, Known, Results, RunOptions, Surprise};
use ccproof_suite::Level;
use indicatif::{ProgressBar, ProgressStyle};

use super::Status;
use super::adapters::DecoderFlags;
use super::input::read_text;
use super::output::{self, Output};
use super::select::Select;

const EXAMPLES: &str = "\
Examples:
  ccproof run --decoder ffmpeg '608.*'
  ccproof run --decoder acme.toml --report acme.json --report acme.xml
  ccproof run --decoder acme.toml --known acme.known --update-known";

/// Judge a decoder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    #[command(flatten)]
    decoder: DecoderFlags,
    /// Write the results; the extension picks the format: .json, .xml (JUnit), .md or .html
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// A list of known failures: exit 1 only if a verdict differs from it
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
    /// Rewrite the list of known failures to match this run
    #[arg(long, requires = "known")]
    update_known: bool,
    /// The weakest level whose failure fails the run: shall, should or may
    #[arg(long, value_name = "LEVEL", default_value = "shall")]
    fail_on: Level,
    /// Cases to run at once [default: one for each core]
    #[arg(long, short)]
    jobs: Option<NonZeroUsize>,
    /// Give every case a line
    #[arg(long, short, conflicts_with = "quiet")]
    verbose: bool,
    /// Give a failure one line, not its explanation
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    select: Select,
}

impl Run {
    pub fn execute(self) -> Result<Status> {
        ccproof_runner::catch_interrupts()?;
        let (suite, chosen) = self.select.sound_cases()?;
        // Whatever can be wrong with the files is found before the run, not after it.
        let known = self.known_failures()?;
        let inputs: Vec<_> =
            self.known.iter().cloned().chain([PathBuf::from(&self.decoder.decoder)]).collect();
        let mut reports = Vec::new();
        for path in &self.report {
            let format =
                Report::from_path(path).map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
            reports.push((format, Output::create(path, &inputs)?));
        }
        let plugged = self.decoder.plug_in()?;

        let bar = ProgressBar::new(chosen.len() as u64);
        bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} {wide_msg}")?);
        let progress = |case: &CaseResult| {
            bar.set_message(case.id.clone());
            bar.inc(1);
        };
        let jobs =
            self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let rerun = self.decoder.rerun(self.select.suite.as_deref());
        let options = RunOptions { jobs, rerun: Some(&rerun), progress: &progress };
        let results = ccproof_runner::run(&suite, &chosen, &*plugged.subject, &options);
        bar.finish_and_clear();
        let results = Results { shard: self.select.shard_info(&suite), ..results? };

        for (format, mut output) in reports {
            output.fill(|file| format.write(&[(&results).into()], &suite.requirements, file))?;
            output.commit()?;
        }
        let surprises = known.as_ref().map(|known| known.surprises(&results));
        if let Some((mut known, path)) =
            known.zip(self.known.as_ref()).filter(|_| self.update_known)
        {
            known.update(&results);
            output::write(path, &[], known.to_string().as_bytes())?;
        }
        let faulty = match &surprises {
            Some(surprises) => !surprises.is_empty() && !self.update_known,
            None => results.cases.iter().any(|case| case.fails_at(self.fail_on)),
        };
        output::unless_closed(self.print(&results, surprises.as_deref(), faulty))?;
        if !faulty && results.judged_nothing() && !self.select.is_shard() {
            bail!("no case could be judged: each is unsupported");
        }
        Ok(Status::unless(faulty))
    }

    fn known_failures(&self) -> Result<Option<Known>> {
        let Some(path) = &self.known else { return Ok(None) };
        match path.exists() {
            true => Known::parse(&read_text(path)?)
                .map(Some)
                .map_err(|it| anyhow!("{}: {it}", path.display())),
            false if self.update_known => Ok(Some(Known::default())),
            false => bail!("{}: there is no such file; --update-known starts one", path.display()),
        }
    }

    fn print(
        &self,
        results: &Results,
        surprises: Option<&[Surprise]>,
        faulty: bool,
    ) -> io::Result<()> {
        let (mut out, color) = (output::stdout(), output::has_color());
        for case in &results.cases {
            let new = surprises
                .is_none_or(|all| !self.update_known && all.iter().any(|it| it.id == case.id));
            let failed = case.verdict.is_failure() && new;
            if failed && !self.quiet {
                writeln!(out, "{}", terminal::failure(case, color))?;
            } else if failed || self.verbose || results.cases.len() == 1 {
                writeln!(out, "{}", terminal::brief(case))?;
            }
        }
        write!(out, "{}", terminal::summary(results))?;
        match surprises {
            Some([]) => writeln!(out, "Every verdict agrees with the list of known failures.")?,
            Some(all) if self.update_known => {
                writeln!(out, "The list of known failures has {} changes.", all.len())?
            }
            Some(all) => {
                all.iter().try_for_each(|surprise| writeln!(out, "{surprise}"))?;
                writeln!(out, "--update-known accepts these.")?;
            }
            None if !faulty && results.cases.iter().any(|case| case.fails_at(Level::May)) => {
                writeln!(
                    out,
                    "No failure is at the level {}; --fail-on counts weaker ones.",
                    self.fail_on
                )?;
            }
            None => {}
        }
        out.flush()
    }
}
