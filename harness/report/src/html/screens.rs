//! The expected and the actual screen, cell by cell.

use std::fmt::Write;

use ccproof_model::{Channel, Color, Opacity, Standard, Style};
use ccproof_suite::{Mismatch, ShownLine, styles_of};
use maud::{Markup, html};

use super::text;
use crate::terminal::excerpt;

/// A decoder can answer with any amount of text, in any column.
const MAX_LINES: usize = 64;
const MAX_CELLS: usize = 128;
const LINE21_ROWS: u16 = 15;

pub(super) fn side_by_side(mismatch: &Mismatch, channel: Option<Channel>) -> Markup {
    let Mismatch { expected, actual, .. } = mismatch;
    html! {
        div.screens {
            (side("Expected", expected, actual, channel))
            (side("Actual", actual, expected, channel))
        }
    }
}

fn rows(lines: &[ShownLine]) -> Vec<&ShownLine> {
    lines.iter().filter(|line| !line.text.is_empty()).take(MAX_LINES).collect()
}

fn side(name: &str, lines: &[ShownLine], other: &[ShownLine], channel: Option<Channel>) -> Markup {
    html! {
        figure {
            figcaption { (name) }
            @if channel.is_none_or(Channel::has_screens) {
                div.screen { (grid(&rows(lines), &rows(other), channel)) }
            }
            ul.notation {
                @if lines.is_empty() { li { "blank" } }
                @for line in lines.iter().take(MAX_LINES) {
                    li.differs[line.differs] { (text(&excerpt(&line.notation))) " " }
                }
                @if lines.len() > MAX_LINES { li { (lines.len() - MAX_LINES) " more lines" } }
            }
        }
    }
}

fn grid(rows: &[&ShownLine], other: &[&ShownLine], channel: Option<Channel>) -> Markup {
    let standard = channel.map_or(Standard::Cea608, Channel::standard);
    let drawn = |index: usize| {
        // A column that the case leaves open is taken from the other side, so that text lines up.
        let column = rows[index].column.or_else(|| other.get(index)?.column).unwrap_or_default();
        let indent = match standard {
            Standard::Cea608 => column.saturating_sub(1),
            Standard::Cea708 => column,
            Standard::Arib => 0,
        };
        row(rows[index], usize::from(indent).min(MAX_CELLS), channel)
    };
    // Both sides show the same span of line 21's rows, so that a misplaced row is seen to be.
    let numbers = |rows: &[&ShownLine]| {
        let numbers = rows.iter().map(|line| line.row.filter(|row| *row <= LINE21_ROWS));
        numbers.collect::<Option<Vec<_>>>().filter(|it| it.is_sorted_by(|a, b| a < b))
    };
    let span = numbers(rows).zip(numbers(other)).filter(|_| standard == Standard::Cea608);
    let span = span.and_then(|(own, other)| {
        let all = || own.iter().chain(&other).copied();
        Some(all().min()?..=all().max()?)
    });
    html! {
        @if let Some(span) = span {
            @for number in span { div data-row=(number) {
                @if let Some(index) = rows.iter().position(|line| line.row == Some(number)) {
                    (drawn(index))
                }
            } }
        } @else {
            @for (index, line) in rows.iter().enumerate() {
                div data-row=[line.row] { (drawn(index)) }
            }
        }
    }
}

fn row(line: &ShownLine, indent: usize, channel: Option<Channel>) -> Markup {
    let styles = channel.map(|channel| styles_of(&line.notation, channel)).unwrap_or_default();
    let cells = line.text.chars().take(MAX_CELLS).enumerate();
    let cells: Vec<_> = cells
        .map(|(at, character)| (character, styles.get(at), line.cells.contains(&at)))
        .collect();
    html! {
        (" ".repeat(indent))
        @for run in cells.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
            @let characters = text(&run.iter().map(|cell| cell.0).collect::<String>());
            @let style = run[0].1.map(css);
            @if run[0].2 { mark style=[style] { (characters) } }
            @else { span style=[style] { (characters) } }
        }
        @if line.text.chars().nth(MAX_CELLS).is_some() { " ..." }
    }
}

/// What a page can show of a style. The notation under the screen has the rest.
fn css(style: &Style) -> String {
    let mut css = format!("color:{}", style.foreground);
    if style.background_opacity != Opacity::Transparent {
        let _ = write!(css, ";background:{}", style.background);
    }
    let is_dark = |color: Color| color.0[1] < 128 && color.0[0] < 192;
    let flags = [
        // Dark on dark is the decoder's to show, but the reader must still see what it says.
        (is_dark(style.foreground) && is_dark(style.background), ";text-shadow:0 0 2px #fff"),
        (style.italic, ";font-style:italic"),
        (style.underline, ";text-decoration:underline"),
        (style.bold, ";font-weight:bold"),
    ];
    css.extend(flags.into_iter().filter_map(|(set, rule)| set.then_some(rule)));
    css
}
