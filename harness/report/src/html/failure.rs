//! Failures, grouped by cause, each with its rule, its bytes, its screens and its rerun.

use ccproof_runner::CaseResult;
use ccproof_suite::clause_title;
use maud::{Markup, html};

use super::{badge, screens, text};
use crate::Run;
use crate::causes::{Cause, Failure, causes};
use crate::changes::remark;
use crate::tables::standard_of;
use crate::terminal::excerpt;

/// This many causes start with their first failure open.
const OPEN: usize = 3;

/// Where the page explains a case of a run.
pub(super) fn anchor(run: usize, id: &str) -> String {
    format!("run{run}-{id}")
}

pub(super) fn section(runs: &[Run<'_>]) -> Markup {
    html! {
        @for (index, run) in runs.iter().enumerate() {
            @let causes = causes(&run.results);
            h2 { "Failures" @if runs.len() > 1 { " of " (text(&run.label)) } ", by cause" }
            @if causes.is_empty() { p { "No case of this run failed." } }
            @for (rank, it) in causes.iter().enumerate() {
                (cause(index, it, runs.len() == 1 && rank < OPEN))
            }
        }
    }
}

fn cause(run: usize, cause: &Cause<'_>, open: bool) -> Markup {
    html! {
        article.group.cause {
            h3 {
                (text(&cause.title())) " "
                span.note {
                    (cause.failures.len()) " failed"
                    @if cause.blocked() > 0 { ", " (cause.blocked()) " blocked" }
                }
            }
            @if !cause.text().is_empty() { p { (text(&cause.text())) } }
            @for (index, it) in cause.failures.iter().enumerate() {
                (failure(run, it, &cause.text(), open && index == 0))
            }
        }
    }
}

/// `stated` stands above, and is not said again.
fn failure(run: usize, Failure { case, blocks }: &Failure<'_>, stated: &str, open: bool) -> Markup {
    html! {
        details id=(anchor(run, &case.id)) open[open] data-standard=(standard_of(case))
            data-level=(case.level) data-verdict=(case.verdict)
            data-words={ (text(&case.checks.join(" "))) " " (text(&case.requires)) }
        {
            summary { (badge(case.verdict)) " " code { (text(&case.id)) } " " (text(&remark(case))) }
            dl {
                dt { "Rule" }
                dd {
                    (text(&clause_title(&case.clause))) ", " (case.level) ". "
                    @if case.requires != stated { (text(&case.requires)) }
                }
                @if !case.says.is_empty() { dt { "Case" } dd { (text(&case.says)) } }
                @if !case.sent.is_empty() { dt { "Sent" } dd { (sent(case)) } }
                @if let Some(mismatch) = &case.mismatch {
                    dt { "Frame " (mismatch.frame) }
                    dd {
                        @if let Some(point) = &mismatch.point { p { (text(point)) } }
                        (screens::side_by_side(mismatch, case.channel))
                    }
                    @if !mismatch.permitted.is_empty() {
                        dt { "Permitted" }
                        dd { @for choice in &mismatch.permitted { p { (text(choice)) } } }
                    }
                } @else {
                    dt { "Cause" }
                    dd { pre { @for line in case.reason.lines() { (text(&excerpt(line))) "\n" } } }
                }
                @if !blocks.is_empty() { dt { "Blocks" } dd { (text(&blocks.join(", "))) } }
                @if !case.rerun.is_empty() {
                    dt { "Rerun" } dd { code.rerun { (text(&case.rerun)) } }
                }
            }
        }
    }
}

fn sent(case: &CaseResult) -> Markup {
    html! {
        @if case.sent_earlier > 0 { p.note { "After " (case.sent_earlier) " earlier lines:" } }
        table.sent { @for line in &case.sent {
            @for (index, (command, bytes)) in line.commands.iter().enumerate() {
                tr {
                    td { @if index == 0 { "@" (line.frame) " " } }
                    td { (text(command)) " " }
                    td { (text(bytes)) " " }
                }
            }
        } }
    }
}
