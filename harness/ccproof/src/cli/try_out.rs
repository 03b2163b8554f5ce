use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ccproof_model::notation::hex;
use ccproof_model::text::printable;
use ccproof_report::terminal;
use ccproof_runner::{Delivery, RunOptions, Traffic, Verdict};
use ccproof_suite::{Case, Stream, Suite, names_exhaustive};

use super::adapters::DecoderFlags;
use super::{Status, output, select};

/// How many lines of the traffic are shown.
const MAX_LINES: usize = 200;
/// How much of a binary file is shown.
const MAX_BYTES: usize = 96;

/// Try a decoder on one case, and show what was sent and what came back
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ccproof try --decoder acme.toml\n  ccproof try --decoder acme.toml 708.text.basic"
)]
pub struct Try {
    /// [default: the simplest that the decoder can be given]
    case: Option<String>,
    #[command(flatten)]
    decoder: DecoderFlags,
    /// Look among the .case files under this folder
    #[arg(long, value_name = "DIR")]
    suite: Option<PathBuf>,
}

impl Try {
    pub fn execute(self) -> Result<Status> {
        ccproof_runner::catch_interrupts()?;
        let suite = select::load(
            self.suite.as_deref(),
            self.case.as_deref().is_some_and(names_exhaustive),
        )?;
        let plugged = self.decoder.plug_in_tapped(|traffic| drop(show(traffic)))?;
        let profile = plugged.subject.profile();
        let fits = |case: &&Case| {
            profile.excuse(case).is_none()
                && Stream::of(case).is_ok_and(|it| Delivery::of(case, &it, profile).is_ok())
        };
        let case = match &self.case {
            Some(id) => suite
                .case(id)
                .with_context(|| format!("{id:?} is not a case; `ccproof list` names them all"))?,
            None => {
                let mut cases: Vec<_> =
                    suite.cases().iter().filter(|case| !case.checkpoints.is_empty()).collect();
                cases.sort_by_key(|case| (!case.needs.is_empty(), case.channel, case.source.len()));
                cases
                    .into_iter()
                    .find(fits)
                    .context("no case fits the channels and the input that the decoder declares")?
            }
        };

        section("The case", &case.source)?;
        let alone = Suite::of_one(case);
        let rerun = self.decoder.rerun(self.suite.as_deref());
        let options = RunOptions { jobs: 1, rerun: Some(&rerun), progress: &|_| {} };
        let results = ccproof_runner::run(&alone, &[0], &*plugged.subject, &options)?;
        let result = &results.cases[0];
        let verdict = match result.verdict.is_failure() {
            true => terminal::failure(result, output::has_color()),
            false => terminal::brief(result),
        };
        output::unless_closed(writeln!(io::stdout(), "\n{}", verdict.trim_end()))?;
        Ok(Status::unless(result.verdict != Verdict::Pass))
    }
}

fn section(title: &str, text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "{title}:")?;
    text.lines()
        .take(MAX_LINES)
        .try_for_each(|line| writeln!(out, "  {}", printable(&line.replace('\t', " "))))?;
    match text.lines().count().saturating_sub(MAX_LINES) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more lines"),
    }
}

fn show(traffic: Traffic<'_>) -> io::Result<()> {
    let (title, bytes) = match traffic {
        Traffic::Command(words) => {
            let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
            return section(
                "The command",
                &shlex::try_join(words.iter().map(|it| &**it)).unwrap_or_default(),
            );
        }
        Traffic::Sent(bytes) => ("Sent", bytes),
        Traffic::Answered(bytes) => ("Came back", bytes),
    };
    let title = format!("{title}, {} bytes", bytes.len());
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => section(&title, text),
        _ => {
            let lines: Vec<_> = bytes[..bytes.len().min(MAX_BYTES)].chunks(32).map(hex).collect();
            section(
                &title,
                &format!("{}\n(`ccproof export` saves the whole stream)", lines.join("\n")),
            )
        }
    }
}
