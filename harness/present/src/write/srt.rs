//! SubRip.

use std::fmt::Write;

use ccproof_model::{Cell, Color, Time};

use super::characters;
use super::segment::Placed;
use super::tags::{self, WORD_JOINER};

pub fn cue(text: &mut String, number: u64, (start, end): (Time, Time), lines: &[Placed<'_>]) {
    let _ = writeln!(text, "{number}");
    for (time, after) in [(start, " --> "), (end, "\n")] {
        clock(text, time);
        text.push_str(after);
    }
    for (_, cells) in lines {
        line(text, cells);
    }
    text.push('\n');
}

/// `HH:MM:SS,mmm`. The formatting machinery would cost as much as the cue's text.
fn clock(text: &mut String, time: Time) {
    let (seconds, millis) = (time.millis() / 1000, time.millis() % 1000);
    let hours = seconds / 3600;
    if hours >= 100 {
        let _ = write!(text, "{}", hours / 100);
    }
    let digit = |value: u64| char::from(b'0' + (value % 10) as u8);
    for (value, mark) in [(hours, ':'), (seconds / 60 % 60, ':'), (seconds % 60, ',')] {
        text.extend([digit(value / 10), digit(value), mark]);
    }
    text.extend([digit(millis / 100), digit(millis / 10), digit(millis)]);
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
        let differs = |cell: &Cell| !tags::alike(cell.style, style) && !cell.is_blank();
        let run = cells[at..].split(differs).next().unwrap_or_default();
        let length = run.iter().rposition(|cell| !cell.is_blank()).map_or(1, |last| last + 1);
        let is_colored = style.foreground != Color::WHITE;
        if is_colored {
            let _ = write!(text, "<font color=\"{}\">", style.foreground);
        }
        tags::open(text, style);
        for (index, character) in (at..).zip(characters(&cells[at..at + length])) {
            text.push(character);
            let is_plain = character.is_ascii_alphabetic() | (character == ' ');
            if !is_plain && starts_markup(character, &cells[index + 1..]) {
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
