//! GitHub-flavoured Markdown, short enough for a CI summary.

use std::io::{self, Write};

use ccproof_model::text::printable;

use crate::causes::{Cause, causes};
use crate::tables::{self, Table};
use crate::{Run, changes, terminal};

/// These limits keep a report on one run under the 1 MiB that GitHub allows a summary.
const MAX_ROWS: usize = 200;
const MAX_EXPLAINED: usize = 10;
const MAX_EXPLANATION_LINES: usize = 60;

pub(crate) fn write(runs: &[Run<'_>], out: &mut dyn Write) -> io::Result<()> {
    let releases = escape(&tables::releases(runs));
    if let [run] = runs {
        writeln!(out, "# Caption conformance of {}\n\n{}\n", escape(&run.label), run.headline())?;
        if let Some(version) = &run.results.decoder.version {
            write!(out, "Version: {}. ", escape(version))?;
        }
        writeln!(out, "Judged by {releases} on: {}.", tables::observes(&run.results))?;
    } else {
        writeln!(out, "# Caption decoders side by side\n\nJudged by {releases}.")?;
        for run in runs {
            if let Some(gap) = run.gap() {
                writeln!(out, "\nThe run of {} is incomplete: {gap}.", escape(&run.label))?;
            }
        }
    }
    for (index, totals) in tables::totals(runs).iter().enumerate() {
        table(totals, if index == 0 { tables::HOW_TO_READ } else { "" }, out)?;
    }
    for changes in changes::between(runs) {
        table(&changes.table, &changes.summary, out)?;
    }
    if let [run] = runs {
        failures(&causes(&run.results), out)?;
    }
    tables::unjudged(runs).iter().try_for_each(|unjudged| table(unjudged, "", out))
}

fn failures(causes: &[Cause<'_>], out: &mut dyn Write) -> io::Result<()> {
    if causes.is_empty() {
        return Ok(());
    }
    let rows = causes.iter().map(|cause| {
        let (case, counts) = (cause.first(), [cause.failures.len(), cause.blocked()]);
        let words = [cause.title(), case.id.clone(), changes::remark(case)];
        words.into_iter().chain(counts.map(|count| count.to_string())).collect()
    });
    let head = ["Cause", "First case", "What happened", "Failed", "Blocked"];
    table(
        &Table { figures: 3, ..Table::new("Failures by cause", &head, rows.collect()) },
        "",
        out,
    )?;
    for cause in causes.iter().take(MAX_EXPLAINED) {
        let text = terminal::failure(cause.first(), false);
        let mut lines: Vec<_> = text.lines().map(terminal::excerpt).collect();
        if lines.len() > MAX_EXPLANATION_LINES {
            // The screens and the rerun command come last.
            lines.splice(3..lines.len() + 4 - MAX_EXPLANATION_LINES, ["  ...".to_owned()]);
        }
        let text = lines.join("\n");
        let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or_default();
        let fence = "`".repeat(longest.max(2) + 1);
        writeln!(out, "\n### {}\n\n{fence}text\n{text}\n{fence}", escape(&cause.first().id))?;
    }
    if causes.len() > MAX_EXPLAINED {
        writeln!(out, "\nThe HTML report explains every failure.")?;
    }
    Ok(())
}

fn table(table: &Table, preface: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n## {}", escape(&table.title))?;
    if !preface.is_empty() {
        writeln!(out, "\n{preface}")?;
    }
    if table.rows.is_empty() {
        return Ok(());
    }
    let line = |cells: &[String]| cells.iter().map(|it| format!(" {} |", escape(it))).collect();
    let rule = (0..table.head.len()).map(|at| if at < table.figures { "---|" } else { "--:|" });
    let rows = table.rows.iter().take(MAX_ROWS).map(|row| line(row));
    writeln!(out)?;
    for line in [line(&table.head), rule.collect::<String>()].into_iter().chain(rows) {
        writeln!(out, "|{line}")?;
    }
    if table.rows.len() > MAX_ROWS {
        writeln!(out, "\nThe HTML report has the other {} rows.", table.rows.len() - MAX_ROWS)?;
    }
    Ok(())
}

/// For text within a line. It also breaks what GitHub would make a link, an emoji or a formula.
fn escape(text: &str) -> String {
    let text = printable(text);
    let mut safe = String::new();
    for (at, character) in text.char_indices() {
        let active = match character {
            ':' => text[at + 1..].starts_with(|next: char| next != ' '),
            '.' => text[..at].ends_with("www"),
            _ => "\\`*_[]<>|~&#$@".contains(character),
        };
        safe.extend(active.then_some('\\'));
        safe.push(character);
    }
    safe
}
