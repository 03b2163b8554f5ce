//! A kit's checklist: what to play, what to look for, and answers that save as a result file.

use std::collections::HashSet;

use ccproof_model::Time;
use ccproof_runner::{CaseResult, DecoderInfo, Results};
use ccproof_suite::{Case, Facets, Suite, clause_title};
use maud::{Markup, html};
use serde::Serialize;

use super::{page, table, text};
use crate::kit::{Expectations, KitCase, KitCheckpoint, KitScreen, Moment};
use crate::tables::{Table, excuses};

fn json(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    // Results have only strings for keys, and memory takes any write.
    let _ = crate::json::write(value, &mut bytes);
    String::from_utf8_lossy(&bytes).lines().map(str::trim_start).collect()
}

/// The answers are added to `left_out`, which holds the cases that have no stream.
pub(crate) fn checklist(kit: &Expectations, suite: &Suite, mut left_out: Results) -> Markup {
    left_out.decoder =
        DecoderInfo { observes: Facets::all().iter().collect(), ..Default::default() };
    let reel = |case: &'_ KitCase| case.reel.as_ref().map(|place| place.file.clone());
    let mut cases: Vec<_> = kit.cases.iter().collect();
    cases.sort_by_cached_key(|case| (case.reel.is_none(), reel(case)));
    let excuses = excuses(&left_out).into_iter().map(|(count, why)| vec![why, count.to_string()]);
    let excuses = Table { figures: 1, ..Table::new("", &["Why", "Cases"], excuses.collect()) };
    let body = html! {
        p {
            "Set the device as each case says, play its reel or its own stream, and compare the "
            "captions with the picture at each frame listed. Confirm a failure on the case's own stream."
        }
        p.note {
            "Only what is written under a picture is required: its other colours, places and "
            "shapes are one right answer among many. Whatever flashes is drawn lit."
        }
        noscript { p.headline { "Saving the answers needs JavaScript." } }
        form #device data-results=(json(&left_out)) {
            label { "Device " input name="device" required; }
            label { "Version " input name="version" size="8"; }
            label { input name="strict" type="checkbox"; " Hold it to optional features" }
            button { "Save results" }
            output aria-live="polite" {}
        }
        main {
            @for cases in cases.chunk_by(|a, b| reel(a) == reel(b)) {
                h2 {
                    @if let Some(file) = reel(cases[0]) { "Reel " a href=(file) { (file) } }
                    @else { "Cases that are on no reel" }
                }
                @for entry in cases { @if let Some(case) = suite.case(&entry.id) {
                    (item(entry, case, suite))
                } }
            }
            @if !excuses.rows.is_empty() { h2 { "Left out of this kit" } (table(&excuses)) }
        }
    };
    page("Caption conformance checklist", body, include_str!("checklist.js"))
}

/// All that a case builds on, the most basic first.
fn foundations<'a>(case: &'a Case, suite: &'a Suite, seen: &mut HashSet<&'a str>) -> Vec<&'a str> {
    let mut all = Vec::new();
    for base in case.needs.iter().filter_map(|id| suite.case(id)) {
        if seen.insert(&base.id) {
            all.extend(foundations(base, suite, seen));
            all.push(&base.id);
        }
    }
    all
}

fn clock(moment: Moment) -> Time {
    Time::from_seconds(moment.seconds)
}

fn item(entry: &KitCase, case: &Case, suite: &Suite) -> Markup {
    let answer = |value: &str, label: &str| {
        html! { label { input type="radio" name=(case.id) value=(value); " " (text(label)) } }
    };
    html! {
        article id=(case.id) data-result=(json(&CaseResult::new(case))) data-stream=(entry.stream)
            data-needs=(foundations(case, suite, &mut HashSet::new()).join(" "))
            data-feature=[case.features.first()]
        {
            h3 { (case.id) " " span.note { (text(&clause_title(&case.clause))) ", " (case.level) } }
            p { (text(&case.says)) " " span.note { (text(&case.rule)) } }
            p {
                "Select " strong { (case.channel) }
                @for (name, value) in &case.settings.0 {
                    ", set " strong { (text(name)) "=" (text(value)) }
                }
                ". Play "
                @if let Some(place) = &entry.reel { "the reel from " (clock(place.start)) ", or " }
                a href=(entry.stream) { (entry.stream) } "."
                @if !case.features.is_empty() { " Optional: " (text(&case.features.join(", "))) "." }
            }
            div.checkpoints { @for checkpoint in &entry.checkpoints {
                @for screen in [&checkpoint.expected].into_iter().chain(&checkpoint.alternatives) {
                    (figure(entry, checkpoint, screen))
                }
            } }
            @for choice in &case.permits {
                p.note { "Also right, as " (text(&choice.name)) ": " (text(&choice.why)) }
            }
            fieldset aria-label={ "Verdict on " (case.id) } {
                (answer("pass", "As expected"))
                @for choice in &case.permits {
                    (answer(&format!("choice {}", choice.name), &format!("As {}", choice.name)))
                }
                (answer("fail", "Different"))
                (answer("crash", "Crashed or hung"))
                (answer("unsupported", "Cannot tell"))
                label { "Note " input.remark name={ (case.id) " note" }; }
            }
        }
    }
}

fn figure(entry: &KitCase, checkpoint: &KitCheckpoint, screen: &KitScreen) -> Markup {
    let at = checkpoint.at;
    html! {
        figure {
            figcaption {
                @if let Some(choice) = &screen.choice { "Or, as " (text(choice)) } @else {
                    "Frame " (at.frame) ", " (clock(at))
                }
                @if let Some(point) = &checkpoint.point { " (" (text(point)) ")" }
                @if let Some(place) = &entry.reel {
                    div.note { "On the reel, frame " (place.start.frame + at.frame) }
                }
            }
            @if let Some(picture) = &screen.picture {
                a href=(picture) tabindex="-1" {
                    img src=(picture) loading="lazy" alt="The screen that is written out below";
                }
            }
            ul.notation {
                @if screen.any { li { "Any screen" } } @else if screen.rows.is_empty() { li { "Nothing" } }
                @for row in &screen.rows { li { (text(row)) } }
            }
        }
    }
}
