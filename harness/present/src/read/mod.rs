//! Subtitle files to cues.

mod ass;
mod blocks;
mod clock;
mod css;
mod markup;
mod text;
mod ttml;

use std::io::Read;

use ccproof_model::text::{Line, Lines, printable};
use ccproof_model::{Error, Findings, Place, Rule, Settings, Time};

pub use clock::is_timing;

use crate::{Cue, Subtitle, rules};

/// The most text in one cue, markup included, in bytes.
const MAX_CUE: usize = 1 << 14;

/// The most styles or regions that a file may define.
const MAX_DEFINITIONS: usize = 1 << 16;

/// The longest name of a style, a region or an element, or list of styles, in bytes.
const MAX_NAME: usize = 256;

/// Hands each cue to `each`, in the file's order. Cues may overlap, be empty or run backwards.
/// A soft hyphen takes no cell, unless the setting `soft-hyphens` is on.
pub fn read_subtitles(
    format: Subtitle,
    input: &mut dyn Read,
    settings: &Settings,
    findings: &mut dyn Findings,
    each: &mut dyn FnMut(Cue) -> Result<(), Error>,
) -> Result<(), Error> {
    let soft_hyphens = settings.flag("soft-hyphens");
    let mut sink = Sink { findings, each, at: Place::default(), settled: false, soft_hyphens };
    if format == Subtitle::Ttml {
        return ttml::read(input, &mut sink);
    }
    let mut lines = Lines::new(input)?;
    if let Some(label) = settings.0.get("encoding") {
        lines.fall_back_to(label)?;
        sink.settled = true;
    }
    match format {
        Subtitle::Ass => ass::read(&mut lines, &mut sink),
        _ => blocks::read(format, &mut lines, &mut sink),
    }
}

struct Sink<'a> {
    findings: &'a mut dyn Findings,
    each: &'a mut dyn FnMut(Cue) -> Result<(), Error>,
    /// The last cue's start and the last line's offset.
    at: Place,
    /// The code page was named, or the guess has been reported.
    settled: bool,
    soft_hyphens: bool,
}

impl Sink<'_> {
    fn reach(&mut self, line: &Line<'_>) {
        self.at.offset = line.offset;
        if line.legacy && !std::mem::replace(&mut self.settled, true) {
            let detail = format!(
                "line {}: read as windows-1252, giving {}; if that is wrong, name the code page, \
                 as in --set encoding=windows-1251",
                line.number,
                excerpt(&line.text)
            );
            self.findings.finding(rules::ENCODING.at(self.at, detail));
        }
    }

    fn report(&mut self, rule: &'static Rule, line: u64, text: &str) {
        self.findings.finding(rule.at(self.at, format!("line {line}: {}", excerpt(text))));
    }

    fn cue(
        &mut self,
        (start, end): (Time, Time),
        line: u64,
        mut text: text::Text,
    ) -> Result<(), Error> {
        if !self.soft_hyphens {
            text.drop_soft_hyphens();
        }
        self.at.time = start;
        let (rows, placed) = text.into_rows();
        (self.each)(Cue { start, end, line, rows, placed })
    }
}

/// The start of `text`, quoted and safe to print.
pub fn excerpt(text: &str) -> String {
    let end = text.char_indices().nth(60).map_or(text.len(), |(index, _)| index);
    format!("\"{}{}\"", printable(&text[..end]), if end < text.len() { "..." } else { "" })
}

fn within(size: usize, limit: usize, what: &'static str, line: u64) -> Result<(), Error> {
    match size <= limit {
        true => Ok(()),
        false => Err(Error::OverLimit { place: format!("line {line}"), what, limit: limit as u64 }),
    }
}
