use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use ccproof_model::text::printable;
use ccproof_reference::present;
use ccproof_report::terminal;
use ccproof_suite::{Stream, clause_title};

use super::{Status, output, select};

/// Explain one case: its clauses, its bytes and its screens
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ccproof show 708.delay.cancel-releases-text")]
pub struct Show {
    /// The case's id
    case: String,
    /// Look among the .case files under this folder
    #[arg(long, value_name = "DIR")]
    suite: Option<PathBuf>,
}

impl Show {
    pub fn execute(self) -> Result<Status> {
        let suite =
            select::load(self.suite.as_deref(), ccproof_suite::names_exhaustive(&self.case))?;
        let case = suite.case(&self.case);
        let case = case.ok_or_else(|| {
            anyhow!("{:?} is not a case; `ccproof list` names them all", self.case)
        })?;
        let stream = Stream::of(case)?;
        let shown = stream.decode(case).map_err(|cause| anyhow!(cause))?;

        let mut out = output::stdout();
        writeln!(out, "# {}:{}", printable(&case.file), case.number)?;
        for line in case.source.lines() {
            writeln!(out, "{}", printable(&line.replace('\t', " ")))?;
        }
        for entry in case.checks.iter().filter_map(|id| suite.requirements.entries.get(id)) {
            let clause = clause_title(&entry.clause);
            writeln!(
                out,
                "\n{}, {}:\n{}",
                printable(&clause),
                entry.level,
                printable(&entry.text)
            )?;
        }
        write!(out, "\nSent, with the closing erase:\n{}", terminal::sent(&stream.sent))?;
        for (index, checkpoint) in
            case.checkpoints.iter().enumerate().filter(|_| case.channel.has_screens())
        {
            let screen = shown.screen_at(case.moment(index));
            let grid = present::grid(screen, case.channel.standard(), output::has_color());
            writeln!(out, "\nThe reference at frame {}:\n{}", checkpoint.frame, grid.trim_end())?;
        }
        out.flush()?;
        Ok(Status::Fine)
    }
}
