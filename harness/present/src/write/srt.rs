//! SubRip.

use std::fmt::Write;

use ccproof_model::{Cell, Color, Time};

use super::characters;
use super::segment::Placed;
use super::tags::{self, WORD_JOINER};

/// The ASCII characters that need no second look.
const IS_PLAIN: [bool; 128] = {
    let mut table = [false; 128];
    let mut byte = b' ';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'<' | b'{' | b'\\' | b'-' | b'&');
        byte += 1;
    }
    table
};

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
    let digit = |value: u64| b'0' + (value % 10) as u8;
    let [[a, b], [c, d], [e, f], [g, h]] = [hours, seconds / 60 % 60, seconds % 60, millis / 10]
        .map(|value| [digit(value / 10), digit(value)]);
    let clock = [a, b, b':', c, d, b':', e, f, b',', g, h, digit(millis)];
    text.push_str(str::from_utf8(&clock).unwrap_or_default());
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
        for (index, cell) in (at..).zip(&cells[at..at + length]) {
            match u8::try_from(cell.character) {
                Ok(byte @ ..0x80) if IS_PLAIN[usize::from(byte)] => text.push(byte.into()),
                _ => guarded(text, &cells[index..]),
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

/// Appends the first cell's character, so that it starts no markup with those that follow.
fn guarded(text: &mut String, cells: &[Cell]) {
    let Some(character) = characters(cells).next() else { return };
    text.push(character);
    if starts_markup(character, &cells[1..]) {
        text.push(WORD_JOINER);
    }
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
