//! SRT and WebVTT: a timing line, then text.
//!
//! A cue runs to the next timing line rather than to the next blank one, because people leave
//! blank lines inside cues and leave them out between cues.

use ccproof_model::text::Lines;
use ccproof_model::{Error, Time};

use super::clock::{is_timing, timing};
use super::css::Classes;
use super::markup::Markup;
use super::text::{Anchor, Text};
use super::{MAX_CUE, Sink, within};
use crate::geometry::{Align, MARGIN, Pin, ROW_HEIGHT, SAFE};
use crate::{Subtitle, rules};

/// The most text in all the STYLE blocks of a file, in bytes.
const MAX_SHEET: usize = 1 << 20;

/// A timing line and the lines after it, or the lines before the first.
#[derive(Default)]
struct Block {
    line: u64,
    times: Option<(Time, Time)>,
    anchor: Option<Anchor>,
    /// The lines that are not blank, each after a newline.
    text: String,
    /// Whether a blank line came before the last of them.
    last_is_apart: bool,
}

/// A WebVTT block that is no cue.
#[derive(PartialEq)]
enum Aside {
    Style,
    Other,
}

pub fn read(format: Subtitle, lines: &mut Lines<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let is_vtt = format == Subtitle::Vtt;
    let (mut block, mut aside, mut after_blank) = (Block::default(), None, true);
    let (mut classes, mut sheet, mut sheet_size) = (Classes::default(), String::new(), 0);
    let (mut counter, mut any_cue) = (None, false);
    while let Some(line) = lines.next_line()? {
        sink.reach(&line);
        // Files that were joined have byte-order marks inside, and DOS ends one with Ctrl-Z.
        let text = line.text.trim_matches(['\u{FEFF}', '\u{1A}', '\0']).trim_ascii_end();
        let is_blank = text.is_empty();
        if is_blank {
            aside = None;
        } else if is_timing(text) && (!is_vtt || text.contains("-->")) {
            aside = None;
            classes.define(&std::mem::take(&mut sheet));
            counter = block.drop_label(is_vtt, after_blank, counter);
            block.finish(format, &classes, sink)?;
            block = Block { line: line.number, ..Block::default() };
            match timing(text) {
                Some((times, settings)) => {
                    (block.times, block.anchor, any_cue) = (Some(times), anchor(settings), true);
                }
                None => sink.report(rules::BAD_TIME, line.number, text),
            }
        } else if aside == Some(Aside::Style) {
            sheet_size += text.len();
            within(sheet_size, MAX_SHEET, "the style sheet's size", line.number)?;
            sheet.push_str(text);
        } else if aside.is_none() {
            aside = if is_vtt && after_blank { aside_of(text) } else { None };
            if aside.is_none() {
                within(block.text.len() + text.len(), MAX_CUE, "the cue's size", line.number)?;
                block.line = if block.line == 0 { line.number } else { block.line };
                block.text.extend(["\n", text]);
                block.last_is_apart = after_blank;
            }
        }
        after_blank = is_blank;
    }
    if !any_cue && block.line > 0 {
        let example =
            if is_vtt { "00:01.000 --> 00:02.500" } else { "00:00:01,000 --> 00:00:02,500" };
        return Err(Error::at_line(block.line, format!("no cue has times such as {example}")));
    }
    block.finish(format, &classes, sink)
}

fn aside_of(line: &str) -> Option<Aside> {
    match line.split_whitespace().next()? {
        "STYLE" => Some(Aside::Style),
        "NOTE" | "REGION" => Some(Aside::Other),
        word => word.eq_ignore_ascii_case("WEBVTT").then_some(Aside::Other),
    }
}

impl Block {
    /// Drops the last line if it is the next cue's number or, in WebVTT, its identifier. Returns
    /// that cue's number, given the last one; there is none until the file has numbered a cue.
    fn drop_label(&mut self, is_vtt: bool, blank_below: bool, counter: Option<u64>) -> Option<u64> {
        let next = counter.map(|counter| counter.saturating_add(1));
        let Some((above, last)) = self.text.rsplit_once('\n') else { return next };
        let number = last.trim().parse::<u64>().ok();
        let is_cue = self.times.is_some();
        // A caption may itself end with a number, so one out of its usual place needs evidence.
        let is_label = match (self.last_is_apart, blank_below) {
            (true, false) => is_vtt || number.is_some(),
            (true, true) => number.is_some() && (counter.is_some() || !is_cue),
            (false, false) if is_cue => number.is_some() && number == next && !above.is_empty(),
            (false, false) => number == next.or(Some(1)),
            (false, true) => false,
        };
        if !is_label {
            return next;
        }
        self.text.truncate(above.len());
        number.or(next)
    }

    fn finish(self, format: Subtitle, classes: &Classes, sink: &mut Sink<'_>) -> Result<(), Error> {
        let Some(times) = self.times else {
            if !self.text.is_empty() {
                sink.report(rules::STRAY_TEXT, self.line, self.text.replace('\n', " ").trim());
            }
            return Ok(());
        };
        let (mut text, mut markup) = (Text::default(), Markup::new(format, classes));
        if let Some(anchor) = self.anchor {
            text.place(anchor);
        }
        for (index, line) in self.text.split('\n').skip(1).enumerate() {
            if index > 0 {
                text.line_break();
            }
            markup.line(line, &mut text);
        }
        sink.cue(times, self.line, text)
    }
}

fn align(word: &str) -> Option<Align> {
    match word {
        "start" | "left" | "line-left" => Some(Align::Start),
        "center" | "middle" => Some(Align::Center),
        "end" | "right" | "line-right" => Some(Align::End),
        _ => None,
    }
}

/// Where WebVTT's cue settings put a cue, unless they leave it at the bottom centre.
fn anchor(settings: &str) -> Option<Anchor> {
    let setting = |name: &str| {
        let mut pairs = settings.split_whitespace().filter_map(|word| word.split_once(':'));
        let (_, value) = pairs.find(|(key, _)| *key == name)?;
        Some(value.split_once(',').unwrap_or((value, "")))
    };
    let percent = |value: &str| value.strip_suffix('%')?.parse::<f32>().ok();
    let text_align = setting("align").and_then(|(word, _)| align(word)).unwrap_or(Align::Center);
    let x = setting("position").and_then(|(value, word)| {
        // `position` pins the cue's box, and the text is aligned inside that.
        let box_align = align(word).unwrap_or(text_align);
        let size = setting("size").and_then(|(size, _)| percent(size));
        Some(match size {
            Some(size) => {
                let at = percent(value)? + size * (text_align.share() - box_align.share());
                Pin { at, align: text_align }
            }
            None => Pin { at: percent(value)?, align: box_align },
        })
    });
    let y = setting("line").and_then(|(value, word)| match value.parse::<i16>().map(f32::from) {
        Ok(line @ 0.0..) => Some(Pin { at: MARGIN + line * ROW_HEIGHT, align: Align::Start }),
        Ok(line) => Some(Pin { at: MARGIN + SAFE + (line + 1.0) * ROW_HEIGHT, align: Align::End }),
        Err(_) => Some(Pin { at: percent(value)?, align: align(word).unwrap_or(Align::Start) }),
    });
    let anchor =
        Anchor { x: x.unwrap_or(Pin::flush(text_align)), y: y.unwrap_or(Pin::flush(Align::End)) };
    (y.is_some() || anchor != Anchor::bottom_center()).then_some(anchor)
}
