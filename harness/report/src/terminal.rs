//! Results as text. Whatever came from a case or a decoder goes through `printable`.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use ccproof_model::Standard;
use ccproof_model::text::printable;
use ccproof_runner::{CaseResult, Results, Verdict};
use ccproof_suite::{Mismatch, SentLine, ShownLine, clause_title};
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use crate::tables::{excuses, standard_of};

const LABEL_WIDTH: usize = 12;
/// A command's bytes are cut after this many characters.
const MAX_HEX: usize = 95;
/// A decoder's answer can be of any length; a line of a summary is cut after this many characters.
const MAX_EXCERPT: usize = 400;

pub(crate) fn excerpt(line: &str) -> String {
    match line.char_indices().nth(MAX_EXCERPT) {
        Some((end, _)) => format!("{} ...", &line[..end]),
        None => line.to_owned(),
    }
}

struct Page {
    text: String,
    color: bool,
}

impl Page {
    fn line(&mut self, label: &str, style: Style, text: &str) {
        let style = if self.color { style } else { Style::new() };
        let _ = writeln!(self.text, "  {label:LABEL_WIDTH$}{style}{}{style:#}", printable(text));
    }

    fn field(&mut self, mut label: &str, text: &str) {
        for line in text.lines() {
            self.line(std::mem::take(&mut label), Style::new(), line);
        }
    }
}

/// One failure: the clause in our words, the commands sent, the two screens and the rerun.
pub fn failure(case: &CaseResult, color: bool) -> String {
    let mut page = Page { text: String::new(), color };
    let style = if color { AnsiColor::Red.on_default().bold() } else { Style::new() };
    let verdict = case.verdict.name().to_uppercase();
    let (id, clause) = (printable(&case.id), clause_title(&case.clause));
    let _ = writeln!(
        page.text,
        "{style}{verdict} {id}{style:#}  {}, {}",
        printable(&clause),
        case.level
    );
    page.field("requires", &case.requires);
    page.field("case", &case.says);
    let mut commands = sent(&case.sent);
    if case.sent_earlier > 0 {
        commands.insert_str(0, &format!("({} earlier lines)\n", case.sent_earlier));
    }
    page.field("sent", &commands);
    match &case.mismatch {
        Some(mismatch) => screens(&mut page, mismatch),
        None => page.field("cause", &case.reason),
    }
    page.field("rerun", &case.rerun);
    page.text
}

/// Each command beside its bytes, a line each.
pub fn sent(lines: &[SentLine]) -> String {
    let lengths = lines.iter().flat_map(|line| &line.commands).map(|it| it.0.chars().count());
    let width = lengths.max().unwrap_or_default().min(48);
    let mut text = String::new();
    for line in lines {
        let mut frame = format!("@{}", line.frame);
        for (command, bytes) in &line.commands {
            let cut = bytes.get(..MAX_HEX).filter(|start| start.len() < bytes.len());
            let bytes = cut.map_or_else(|| bytes.clone(), |start| format!("{start} ..."));
            let line = format!("{:6} {command:width$}  {bytes}", std::mem::take(&mut frame));
            let _ = writeln!(text, "{}", printable(line.trim_end()));
        }
    }
    text
}

fn screens(page: &mut Page, mismatch: &Mismatch) {
    let point = mismatch.point.as_ref().map(|point| format!(" ({point})")).unwrap_or_default();
    page.field(&format!("frame {}", mismatch.frame), &format!("{}{point}", mismatch.difference));
    // Lines that match may be written differently, since a checkpoint can leave things open.
    let keys = |lines: &[ShownLine], side| -> Vec<_> {
        lines.iter().map(|line| if line.differs { side } else { 0 }).collect()
    };
    let (expected, actual) = (keys(&mismatch.expected, 1), keys(&mismatch.actual, 2));
    let (red, green) = (AnsiColor::Red.on_default(), AnsiColor::Green.on_default());
    if expected.is_empty() {
        page.line("- expected", green, "blank");
    }
    for operation in capture_diff_slices(Algorithm::Myers, &expected, &actual) {
        for change in operation.iter_changes(&expected, &actual) {
            let (label, style, lines, index) = match change.tag() {
                ChangeTag::Delete => ("- expected", green, &mismatch.expected, change.old_index()),
                ChangeTag::Insert => ("+ actual", red, &mismatch.actual, change.new_index()),
                ChangeTag::Equal => ("  both", Style::new(), &mismatch.actual, change.new_index()),
            };
            page.line(label, style, &lines[index.unwrap_or_default()].notation);
        }
    }
    if actual.is_empty() {
        page.line("+ actual", red, "blank");
    }
    page.field("permitted", &mismatch.permitted.join("\n"));
}

/// One line for a case that needs no more.
pub fn brief(case: &CaseResult) -> String {
    let note = case.choice.as_ref().map_or(case.reason.clone(), |it| format!("by the choice {it}"));
    let line = format!("{:12}{}  {note}", case.verdict, case.id);
    printable(line.trim_end()).into_owned()
}

/// What was not judged and why, then a table of verdicts by standard.
pub fn summary(results: &Results) -> String {
    let mut text = String::new();
    for (count, reason) in excuses(results) {
        let _ = writeln!(text, "{count:5} unsupported: {}", printable(&reason));
    }
    if !text.is_empty() {
        text.push('\n');
    }
    let version = results.decoder.version.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
    let _ = writeln!(text, "{}", printable(&format!("{}{version}", results.decoder.name)));
    let header: String = Verdict::ALL.iter().map(|verdict| format!("{verdict:>12}")).collect();
    let _ = writeln!(text, "{:5}{header}", "");
    for prefix in Standard::ALL.iter().map(|standard| standard.name()).chain([""]) {
        let cases: Vec<_> =
            results.cases.iter().filter(|case| standard_of(case).starts_with(prefix)).collect();
        if cases.is_empty() && !prefix.is_empty() {
            continue;
        }
        let count =
            |verdict: &Verdict| cases.iter().filter(|case| case.verdict == *verdict).count();
        let counts: String = Verdict::ALL.iter().map(|it| format!("{:12}", count(it))).collect();
        let _ = writeln!(text, "{:5}{counts}", if prefix.is_empty() { "all" } else { prefix });
    }
    text
}
