//! Pages that need no other file and no network.
//!
//! `maud` escapes all text, and [`text`] spells out what a browser would hide or act on. No text of
//! a case's or a decoder's goes into a script or a style sheet.

mod checklist;
mod failure;
mod matrix;
mod screens;

use ccproof_model::Standard;
use ccproof_model::text::printable;
use ccproof_runner::Verdict;
use ccproof_suite::{Level, Requirements};
use maud::{DOCTYPE, Markup, PreEscaped, html};

pub(crate) use checklist::checklist;

use crate::tables::{self, Table};
use crate::{Run, changes};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src file: 'self'";

fn text(text: &str) -> Markup {
    html! { (printable(text)) }
}

fn page(title: &str, body: Markup, script: &'static str) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (text(title)) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { (text(title)) }
                (body)
                script { (PreEscaped(script)) }
            }
        }
    }
}

/// A verdict as a word, which the style sheet gives a sign and a colour.
fn badge(verdict: Verdict) -> Markup {
    html! { span class={ "verdict " (verdict) } { (verdict) } }
}

fn table(table: &Table) -> Markup {
    let class = |column| (column >= table.figures).then_some("figure");
    html! {
        div.scroll { table {
            thead { tr { @for (column, name) in table.head.iter().enumerate() {
                th class=[class(column)] { (name) }
            } } }
            tbody { @for row in &table.rows { tr { @for (column, cell) in row.iter().enumerate() {
                td class=[class(column)] { (text(cell)) }
            } } } }
        } }
    }
}

fn filter<'a>(name: &str, label: &str, values: impl Iterator<Item = &'a str>) -> Markup {
    html! {
        label { (label) " " select name=(name) {
            option value="" { "all" }
            @for value in values { option { (value) } }
        } }
    }
}

pub(crate) fn report(runs: &[Run<'_>], requirements: &Requirements) -> Markup {
    let title = match runs {
        [run] => format!("Caption conformance of {}", run.label),
        _ => "Caption decoders side by side".into(),
    };
    let body = html! {
        nav aria-label="Sections" {
            a href="#totals" { "Totals" }
            a href="#failures" { "Failures" }
            a href="#requirements" { "Requirements" }
            a href="#cases" { "Cases" }
        }
        main {
            (summary(runs))
            // The script shows this: without it, the page is whole but cannot be filtered.
            form #filters role="search" hidden {
                label { "Search " input name="search" type="search" placeholder="Press /"; }
                (filter("standard", "Standard", Standard::ALL.iter().map(|it| it.name())))
                (filter("level", "Level", Level::ALL.iter().map(|it| it.name())))
                (filter("verdict", "Verdict", Verdict::ALL.iter().map(|it| it.name())))
                button type="reset" { "Clear" }
                output aria-live="polite" {}
            }
            section #failures { (failure::section(runs)) }
            section #requirements { (matrix::requirements(runs, requirements)) }
            section #cases { (matrix::cases(runs)) }
        }
    };
    page(&title, body, include_str!("report.js"))
}

fn summary(runs: &[Run<'_>]) -> Markup {
    html! {
        section #totals {
            @if let [run] = runs {
                p.headline { (run.headline()) }
                p.note {
                    @if let Some(version) = &run.results.decoder.version {
                        "Version: " (text(version)) ". "
                    }
                    "Judged by " (text(&tables::releases(runs)))
                    " on: " (tables::observes(&run.results)) "."
                }
            } @else {
                p.note { "Judged by " (text(&tables::releases(runs))) "." }
                @for run in runs { @if let Some(gap) = run.gap() {
                    p.headline { "The run of " (text(&run.label)) " is incomplete: " (gap) "." }
                } }
            }
            @for totals in tables::totals(runs) { h2 { (totals.title) } (table(&totals)) }
            p.note { (tables::HOW_TO_READ) }
            @for unjudged in tables::unjudged(runs) {
                details { summary { (text(&unjudged.title)) } (table(&unjudged)) }
            }
            @for changes in changes::between(runs) {
                h2 { (text(&changes.table.title)) }
                @if changes.table.rows.is_empty() { p { (changes.summary) } } @else {
                    details open[changes.table.rows.len() <= 50] {
                        summary { (changes.summary) }
                        (table(&changes.table))
                    }
                }
            }
        }
    }
}
