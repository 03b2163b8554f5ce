use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use ccproof_model::text::printable;
use ccproof_suite::{Account, CoverageEntry, clause_title};

use super::{Status, output, select};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    Text,
    Json,
    Markdown,
}

/// Set the standards' requirements against the cases; exit 1 if one is unaccounted for
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ccproof coverage --format json")]
pub struct Coverage {
    #[arg(long, default_value = "text")]
    format: Layout,
    /// Count the .case files under this folder in place of the built-in cases
    #[arg(long, value_name = "DIR")]
    suite: Option<PathBuf>,
}

impl Coverage {
    pub fn execute(self) -> Result<Status> {
        let coverage = ccproof_suite::Coverage::of(&select::load(self.suite.as_deref(), true)?);
        let mut out = output::stdout();
        let printed = match self.format {
            Layout::Text => text(&coverage, &mut out),
            Layout::Markdown => markdown(&coverage, &mut out),
            Layout::Json => ccproof_report::json::write(&coverage, &mut out),
        };
        output::unless_closed(printed.and_then(|()| out.flush()))?;
        Ok(Status::unless(coverage.missing().next().is_some() || !coverage.untraced.is_empty()))
    }
}

fn evidence(entry: &CoverageEntry) -> String {
    const NAMED: usize = 3;
    let mut cases = entry.cases[..entry.cases.len().min(NAMED)].join(", ");
    if entry.cases.len() > NAMED {
        cases += &format!(" and {} more", entry.cases.len() - NAMED);
    }
    match (entry.account, &entry.rule, &entry.untestable) {
        (Account::Rule, Some(rule), _) => format!("rule {rule}: {cases}"),
        (Account::Untestable, _, Some(reason)) => format!("untestable: {reason}"),
        (Account::Missing, ..) => "MISSING".into(),
        _ => cases,
    }
}

fn totals(coverage: &ccproof_suite::Coverage) -> String {
    let count = |account| coverage.requirements.iter().filter(|it| it.account == account).count();
    format!(
        "{} requirements: {} with a case, {} with a rule of `check` and a case that trips it, {} untestable, {} missing.",
        coverage.requirements.len(),
        count(Account::Case),
        count(Account::Rule),
        count(Account::Untestable),
        count(Account::Missing),
    )
}

fn text(coverage: &ccproof_suite::Coverage, out: &mut dyn Write) -> io::Result<()> {
    for entry in &coverage.requirements {
        let CoverageEntry { id, clause, level, binds, .. } = entry;
        let line = format!("{clause:20} {level:6} {binds:9} {id:44} {}", evidence(entry));
        writeln!(out, "{}", printable(&line))?;
    }
    coverage.untraced.iter().try_for_each(|id| writeln!(out, "{id} cites no requirement"))?;
    writeln!(out, "{}", totals(coverage))
}

fn markdown(coverage: &ccproof_suite::Coverage, out: &mut dyn Write) -> io::Result<()> {
    let escaped = |text: &str| -> String {
        let escape = |c| "\\`*_[]<>|&~".contains(c).then_some('\\').into_iter().chain([c]);
        printable(text).chars().flat_map(escape).collect()
    };
    writeln!(
        out,
        "# Coverage\n\n{} `ccproof coverage --format markdown` writes this page.\n",
        totals(coverage)
    )?;
    writeln!(
        out,
        "| Clause | Level | Binds | Id | Requirement | Evidence |\n|---|---|---|---|---|---|"
    )?;
    for entry in &coverage.requirements {
        let (clause, evidence) = (clause_title(&entry.clause), evidence(entry));
        let cells =
            [&clause, entry.level.name(), entry.binds.name(), &entry.id, &entry.text, &evidence];
        writeln!(out, "| {} |", cells.map(escaped).join(" | "))?;
    }
    Ok(())
}
