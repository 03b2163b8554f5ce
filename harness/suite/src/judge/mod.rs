//! Compares a decoder's answer with what a case requires, as far as the decoder can report.

mod objects;
mod rows;
mod tolerance;

use std::cell::LazyCell;

use ccproof_model::{Change, Record, Screen, Time, Transcript};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use tolerance::Colors;

use crate::describe::{describe_record, describe_windows};
use crate::{Case, Expected, Facet, Facets, Stream};

/// What a decoder's answer can be trusted to say. One without [`Facet::Timing`] reports whole cues.
#[derive(Clone, Copy, Debug)]
pub struct Observer {
    pub facets: Facets,
    pub colors: Colors,
}

impl Observer {
    /// Sees everything, exactly.
    pub fn complete() -> Self {
        Self { facets: Facets::all(), colors: Colors::Full }
    }

    /// The first facet that the case is about and the decoder cannot report. Timing is left to
    /// [`judge`], since a cue can show that it is right even where it cannot show that it is wrong.
    pub fn blind_spot(&self, case: &Case) -> Option<Facet> {
        let hidden = |facet: &Facet| {
            !matches!(facet, Facet::Text | Facet::Timing) && !self.facets.has(*facet)
        };
        case.observes.iter().find(hidden)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Judgement {
    /// With the name of the permitted choice that the decoder showed, if not the reference's.
    Pass(Option<String>),
    Fail(Box<Mismatch>),
    /// The answer cannot tell right from wrong.
    Unobservable(String),
}

/// The first checkpoint at which a decoder left every permitted behaviour.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Mismatch {
    pub frame: u64,
    /// The checkpoint's name, in a case that has many.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub point: Option<String>,
    /// The first difference, in words.
    pub difference: String,
    pub expected: Vec<ShownLine>,
    pub actual: Vec<ShownLine>,
    /// The other choices that the case permits, each with its reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub permitted: Vec<String>,
}

/// A row, a window or a record of a screen that is being compared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ShownLine {
    /// As a checkpoint would write it.
    pub notation: String,
    /// A row's characters, one a cell.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub row: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<u16>,
    /// The line has no match on the other screen.
    pub differs: bool,
    /// The cells of `text` that differ.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<usize>,
}

/// The two sides of one checkpoint, and the first way in which they differ.
#[derive(Default)]
struct Comparison {
    difference: Option<String>,
    expected: Vec<ShownLine>,
    actual: Vec<ShownLine>,
}

/// How far a decoder kept to one choice.
enum Outcome {
    Held,
    Unclear(u64),
    Left(usize, Comparison),
}

pub fn judge(case: &Case, stream: &Stream, observer: Observer, answer: &Transcript) -> Judgement {
    if objects::area_is_unreported(case, answer) {
        return Judgement::Unobservable("the decoder does not report a window's area".into());
    }
    // The reference says only when a cue can be trusted, never what it should hold.
    let reference = LazyCell::new(|| stream.decode(case).unwrap_or_default());
    let mut unclear = None;
    let mut furthest: Option<(usize, Comparison)> = None;
    for choice in case.choices() {
        match follow(case, choice, observer, answer, &|| &reference) {
            Outcome::Held => return Judgement::Pass(choice.map(str::to_owned)),
            Outcome::Unclear(frame) => unclear = unclear.or(Some(frame)),
            Outcome::Left(index, comparison) => {
                if furthest.as_ref().is_none_or(|(best, _)| index > *best) {
                    furthest = Some((index, comparison));
                }
            }
        }
    }
    match (unclear, furthest) {
        (None, Some((index, comparison))) => Judgement::Fail(Box::new(Mismatch {
            frame: case.checkpoints[index].frame,
            point: case.checkpoints[index].point.clone(),
            difference: comparison.difference.unwrap_or_default(),
            expected: comparison.expected,
            actual: comparison.actual,
            permitted: case.permits.iter().map(|it| format!("{}: {}", it.name, it.why)).collect(),
        })),
        _ => Judgement::Unobservable(format!(
            "whole cues cannot show the screen at frame {}, while it is still being edited",
            unclear.unwrap_or_default()
        )),
    }
}

fn follow<'a>(
    case: &Case,
    choice: Option<&str>,
    observer: Observer,
    answer: &Transcript,
    reference: &dyn Fn() -> &'a Transcript,
) -> Outcome {
    let (mut unclear, mut backdated, mut proven) = (None, None, false);
    for (index, checkpoint) in case.checkpoints.iter().enumerate() {
        let expected = checkpoint.under(choice);
        if expected.any {
            continue;
        }
        let moment = case.moment(index);
        let comparison = if case.channel.has_screens() {
            let ordered = || !has_several_windows(reference().screen_at(moment));
            compare_screen(case, expected, answer.screen_at(moment), observer, &ordered)
        } else {
            compare_records(expected, records_between(case, index, answer).collect())
        };
        if comparison.difference.is_none() {
            proven |= expected.is_positive();
            continue;
        }
        // A cue holds the text as it stands when the cue ends, from the moment that it starts.
        let whole_cues = case.channel.has_screens() && !observer.facets.has(Facet::Timing);
        let edits = if whole_cues { edits_after(reference(), moment) } else { Vec::new() };
        if edits.is_empty() {
            return Outcome::Left(index, comparison);
        }
        let shown = words(answer.screen_at(moment));
        if !case.observes.has(Facet::Timing) && edits.iter().any(|later| words(later) == shown) {
            backdated = backdated.or(Some(checkpoint.frame));
        } else {
            unclear = unclear.or(Some(checkpoint.frame));
        }
    }
    unclear.or(backdated.filter(|_| !proven)).map_or(Outcome::Held, Outcome::Unclear)
}

fn has_several_windows(screen: &Screen) -> bool {
    screen.rows.windows(2).any(|pair| pair[0].window != pair[1].window)
}

/// The screens that edits in place make of the one at `moment`, up to the next cut.
fn edits_after(transcript: &Transcript, moment: Time) -> Vec<&Screen> {
    let later = transcript.screens().skip_while(|(time, ..)| *time <= moment);
    later.take_while(|(_, change, _)| *change == Change::Edit).map(|(.., screen)| screen).collect()
}

fn words(screen: &Screen) -> Vec<String> {
    let texts = screen.rows.iter().map(|row| row.text());
    texts.flat_map(|text| text.split_whitespace().map(str::to_owned).collect::<Vec<_>>()).collect()
}

/// The records that came since the checkpoint before.
pub(crate) fn records_between<'a>(
    case: &Case,
    checkpoint: usize,
    transcript: &'a Transcript,
) -> impl Iterator<Item = &'a Record> {
    let (after, until) =
        (checkpoint.checked_sub(1).map(|it| case.moment(it)), case.moment(checkpoint));
    let within = move |(time, _): &(Time, _)| Some(*time) > after && *time <= until;
    transcript.records().filter(within).map(|(_, record)| record)
}

fn line(notation: String, differs: bool) -> ShownLine {
    ShownLine { notation, differs, ..ShownLine::default() }
}

fn compare_screen(
    case: &Case,
    expected: &Expected,
    screen: &Screen,
    observer: Observer,
    ordered: &dyn Fn() -> bool,
) -> Comparison {
    let standard = case.channel.standard();
    let mut comparison = rows::compare(&expected.rows, screen, standard, observer, ordered);
    if observer.facets.has(Facet::Windows) && !expected.objects.is_empty() {
        let mut any_differs = false;
        for object in &expected.objects {
            let difference = objects::window_difference(object, screen, observer.colors);
            comparison.expected.push(line(object.to_string(), difference.is_some()));
            any_differs |= difference.is_some();
            comparison.difference = comparison.difference.take().or(difference);
        }
        comparison.actual.extend(describe_windows(screen).map(|it| line(it, any_differs)));
    }
    comparison
}

fn compare_records(expected: &Expected, records: Vec<&Record>) -> Comparison {
    let mut comparison = Comparison::default();
    for index in 0..expected.objects.len().max(records.len()) {
        let (object, record) = (expected.objects.get(index), records.get(index));
        let difference = match (object, record) {
            (Some(object), Some(record)) => objects::record_difference(object, record),
            (Some(_), None) => Some("it is missing".into()),
            _ => Some("none is expected".into()),
        };
        let differs = difference.is_some();
        comparison.expected.extend(object.map(|object| line(object.to_string(), differs)));
        comparison.actual.extend(record.map(|record| line(describe_record(record), differs)));
        let numbered = difference.map(|difference| format!("record {}: {difference}", index + 1));
        comparison.difference = comparison.difference.take().or(numbered);
    }
    comparison
}

#[cfg(test)]
mod tests;
