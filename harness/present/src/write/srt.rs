//! SubRip.

use std::fmt::Write;

use ccproof_model::{Cell, Color, Time};

use super::characters;
use super::segment::Placed;
use super::tags::{self, WORD_JOINER};

pub fn cue(text: &mut String, number: u64, (start, end): (Time, Time), lines: &[Placed<'_>]) {
    let _ = writeln!(text, "{number}");
    for (time, after) in [(start, " --> "), (end, "\n")] {
        let _ = write!(text, "{time}");
        let stop = text.len() - 4;
        text.replace_range(stop..=stop, ",");
        text.push_str(after);
    }
    for (_, cells) in lines {
        line(text, cells);
    }
    text.push('\n');
}

/// Tags hug the words: spaces between two styles are left outside both.
fn line(text: &mut String, cells: &[Cell]) {
    let mut at = 0;
    while let Some(first) = cells.get(at) {
        if first.is_blank() {
            text.push(' ');
            at += 1;
            continue;
        }
        let style = first.style;
        let run =
            cells[at..].iter().take_while(|cell| cell.is_blank() || tags::alike(cell.style, style));
        let inked = run.enumerate().filter(|(_, cell)| !cell.is_blank());
        let length = inked.last().map_or(1, |(last, _)| last + 1);
        let is_colored = style.foreground != Color::WHITE;
        if is_colored {
            let _ = write!(text, "<font color=\"{}\">", style.foreground);
        }
        tags::open(text, style);
        for (index, character) in (at..).zip(characters(&cells[at..at + length])) {
            text.push(character);
            if starts_markup(character, &cells[index + 1..]) {
                text.push(WORD_JOINER);
            }
        }
        tags::close(text, style);
        if is_colored {
            text.push_str("</font>");
        }
        at += length;
    }
    text.push('\n');
}

fn starts_markup(character: char, rest: &[Cell]) -> bool {
    let Some(next) = rest.first().map(|cell| cell.character) else { return false };
    match character {
        '<' => next.is_ascii_alphanumeric() || next == '/',
        '{' => next == '\\' || rest.get(1).is_some_and(|cell| cell.character == ':'),
        '\\' => matches!(next, 'N' | 'n' | 'h'),
        '-' | '–' | '—' => next == '>',
        '&' => {
            characters(rest).take(32).find(|c| !c.is_ascii_alphanumeric() && *c != '#') == Some(';')
        }
        '→' => true,
        _ => false,
    }
}
