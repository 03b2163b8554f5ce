use std::collections::BTreeSet;
use std::io::Write;

use anyhow::Result;
use ccproof_model::Standard;
use ccproof_model::text::printable;
use ccproof_reference::carriage::Format;
use ccproof_reference::present::Subtitle;
use ccproof_suite::clause_title;

use super::adapters::{self, DecoderFlags};
use super::select::Select;
use super::{Status, output};

/// List the cases, or the decoders, formats, rules, settings, features or faults
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ccproof list '708.delay.*'\n  ccproof list --decoders")]
pub struct List {
    /// The built-in adapters: which are ready, and what the others need
    #[arg(long, group = "what")]
    decoders: bool,
    /// The formats that ccproof reads and writes
    #[arg(long, group = "what")]
    formats: bool,
    /// The rules that `check` enforces
    #[arg(long, group = "what")]
    rules: bool,
    /// The names that `--set`, cases and decoder files can use
    #[arg(long, group = "what")]
    settings: bool,
    /// The optional features that cases rely on
    #[arg(long, group = "what")]
    features: bool,
    /// The faults that `generate` and `fuzz` can mix in
    #[arg(long, group = "what")]
    faults: bool,
    #[command(flatten)]
    select: Select,
}

impl List {
    pub fn execute(self) -> Result<Status> {
        let rows = self.rows()?;
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let mut out = output::stdout();
        let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).flat_map(width).collect();
        for row in &rows {
            let line: String =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
            writeln!(out, "{}", printable(line.trim_end()))?;
        }
        out.flush()?;
        Ok(Status::Fine)
    }

    fn rows(&self) -> Result<Vec<Vec<String>>> {
        let access = |writes| if writes { "read, write" } else { "read" }.to_owned();
        Ok(if self.decoders {
            ccproof_runner::catch_interrupts()?;
            adapters::built_in().map(readiness).collect()
        } else if self.formats {
            let carriers = Format::ALL.iter().map(|it| (it.name(), it.extension(), it.can_write()));
            let subtitles = Subtitle::ALL.iter().map(|it| (it.name(), it.name(), it.can_write()));
            let row = |(name, extension, writes): (&str, _, _)| {
                vec![name.into(), format!(".{extension}"), access(writes)]
            };
            carriers.chain(subtitles).map(row).collect()
        } else if self.rules {
            let rules = ccproof_reference::rules();
            rules
                .map(|it| {
                    vec![
                        it.id.into(),
                        it.severity.to_string(),
                        clause_title(it.clause),
                        it.summary.into(),
                    ]
                })
                .collect()
        } else if self.settings {
            let settings: BTreeSet<_> = ccproof_reference::settings().collect();
            settings.into_iter().map(|(name, help)| vec![name.into(), help.into()]).collect()
        } else if self.faults {
            let row = |standard: Standard, (name, help): &(&str, &str)| {
                vec![standard.to_string(), (*name).into(), (*help).into()]
            };
            Standard::ALL
                .iter()
                .flat_map(|it| {
                    ccproof_reference::faults(*it).iter().map(move |fault| row(*it, fault))
                })
                .collect()
        } else if self.features {
            let features = self.select.cases()?.0.requirements.features;
            features.into_iter().map(|(name, help)| vec![name, help]).collect()
        } else {
            let (suite, chosen) = self.select.cases()?;
            let cases = chosen.into_iter().map(|index| &suite.cases()[index]);
            cases
                .map(|it| {
                    vec![it.id.clone(), it.level.to_string(), it.clause.clone(), it.says.clone()]
                })
                .collect()
        })
    }
}

fn readiness(name: String) -> Vec<String> {
    let (state, detail) = match (DecoderFlags { decoder: name.clone(), timeout: None }).plug_in() {
        Ok(plugged) => ("ready", plugged.subject.profile().version.clone()),
        Err(error) => ("missing", error.to_string().lines().last().map(str::to_owned)),
    };
    vec![name, state.into(), detail.unwrap_or_default()]
}
