//! Rows of text: their characters, their places and their attributes.

use ccproof_model::notation::Quoted;
use ccproof_model::{Row, Screen, Standard};

use super::tolerance::{same_color, same_glyph};
use super::{Comparison, Observer, ShownLine};
use crate::Facet;
use crate::case::{Attribute, ExpectedCell, ExpectedRow};
use crate::describe::describe_row;

struct Rows<'a> {
    screen: &'a Screen,
    standard: Standard,
    observer: Observer,
}

/// How one row differs from another, with the cells at fault on each side.
struct Difference {
    words: String,
    expected: Vec<usize>,
    actual: Vec<usize>,
}

/// `ordered` says whether the rows have one order from top to bottom. Those of several windows have
/// none, since windows can stand side by side.
pub(super) fn compare(
    expected: &[ExpectedRow],
    screen: &Screen,
    standard: Standard,
    observer: Observer,
    ordered: &dyn Fn() -> bool,
) -> Comparison {
    let rows = Rows { screen, standard, observer };
    let actual: Vec<&Row> = screen.rows.iter().filter(|row| !row.inked().is_empty()).collect();
    let in_order = expected.len() == actual.len()
        && expected.iter().zip(&actual).all(|(want, row)| rows.difference(want, row).is_none());
    if in_order || rows.same_run_of_text(expected, &actual) {
        return rows.both_sides(expected, &actual, false);
    }

    let mut comparison = rows.both_sides(expected, &actual, true);
    let mut spare: Vec<usize> = (0..actual.len()).collect();
    let mut unmatched = Vec::new();
    for (index, want) in expected.iter().enumerate() {
        match spare.iter().position(|it| rows.difference(want, actual[*it]).is_none()) {
            Some(found) => {
                comparison.expected[index].differs = false;
                comparison.actual[spare.remove(found)].differs = false;
            }
            None => unmatched.push(index),
        }
    }
    if unmatched.is_empty() && spare.is_empty() {
        if ordered() {
            comparison = rows.both_sides(expected, &actual, true);
            comparison.difference = Some("the rows are in the wrong order".into());
        }
        return comparison;
    }

    let mut reasons = Vec::new();
    for turn in 0..unmatched.len().max(spare.len()) {
        let whole = |line: &mut ShownLine, fault: &str| {
            line.cells = (0..line.text.chars().count()).collect();
            format!("{} {fault}", Quoted(&line.text))
        };
        match (unmatched.get(turn), spare.get(turn)) {
            (Some(&want), Some(&row)) => {
                if let Some(difference) = rows.difference(&expected[want], actual[row]) {
                    comparison.expected[want].cells = difference.expected;
                    comparison.actual[row].cells = difference.actual;
                    reasons.push(difference.words);
                }
            }
            (Some(&want), None) => {
                reasons.push(whole(&mut comparison.expected[want], "is missing"))
            }
            (None, Some(&row)) => {
                reasons.push(whole(&mut comparison.actual[row], "should not show"))
            }
            (None, None) => {}
        }
    }
    comparison.difference = reasons.into_iter().next();
    comparison
}

fn expected_text(row: &ExpectedRow) -> String {
    row.cells.iter().map(|cell| cell.character).collect()
}

fn actual_text(row: &Row) -> String {
    row.cells[row.inked()].iter().map(|cell| cell.character).collect()
}

fn first_column(row: &Row) -> u16 {
    row.column.saturating_add(u16::try_from(row.inked().start).unwrap_or(u16::MAX))
}

impl Rows<'_> {
    fn sees(&self, facet: Facet) -> bool {
        self.observer.facets.has(facet)
    }

    fn both_sides(&self, expected: &[ExpectedRow], actual: &[&Row], differs: bool) -> Comparison {
        let placed = self.sees(Facet::Position);
        let expected = expected.iter().map(|row| ShownLine {
            notation: row.written.clone(),
            text: expected_text(row),
            row: row.row.filter(|_| placed),
            column: row.column.filter(|_| placed),
            differs,
            cells: Vec::new(),
        });
        let actual = actual.iter().map(|row| ShownLine {
            notation: describe_row(row, self.screen, self.standard, self.observer.facets),
            text: actual_text(row),
            row: placed.then_some(row.row),
            column: placed.then(|| first_column(row)),
            differs,
            cells: Vec::new(),
        });
        Comparison { difference: None, expected: expected.collect(), actual: actual.collect() }
    }

    fn shows(&self, want: &ExpectedCell, character: char) -> bool {
        let mut accepted = [&want.character].into_iter().chain(&want.substitutes);
        accepted.any(|accepted| same_glyph(*accepted, character, self.standard))
    }

    /// ARIB's lines exist only as positions, so a decoder without positions owes only the text.
    fn same_run_of_text(&self, expected: &[ExpectedRow], actual: &[&Row]) -> bool {
        if self.standard != Standard::Arib || self.sees(Facet::Position) {
            return false;
        }
        let wanted = expected.iter().flat_map(|row| &row.cells);
        let mut shown = actual
            .iter()
            .flat_map(|row| (0..row.cells.len()).map(move |it| (*row, it)))
            .filter(|(row, index)| !row.cells[*index].is_blank());
        wanted.filter(|want| !want.character.is_whitespace()).all(|want| {
            shown.next().is_some_and(|(row, index)| {
                self.shows(want, row.cells[index].character)
                    && self.wrong_attribute(want, row, index).is_none()
            })
        }) && shown.next().is_none()
    }

    /// The indices of the cells that count: without spacing, only the first of a run of spaces.
    fn counted(&self, text: &str) -> Vec<usize> {
        let blank: Vec<bool> = text.chars().map(char::is_whitespace).collect();
        let repeats = |index: usize| index > 0 && blank[index] && blank[index - 1];
        (0..blank.len()).filter(|index| self.sees(Facet::Spacing) || !repeats(*index)).collect()
    }

    fn difference(&self, want: &ExpectedRow, row: &Row) -> Option<Difference> {
        let (wanted, shown, start) = (expected_text(want), actual_text(row), row.inked().start);
        let (left, right) = (self.counted(&wanted), self.counted(&shown));
        let same = |(a, b): &(&usize, &usize)| {
            self.shows(&want.cells[**a], row.cells[start + **b].character)
        };

        let head = left.iter().zip(&right).take_while(same).count();
        if head < left.len().max(right.len()) {
            let words = format!("{} shows as {}", Quoted(&wanted), Quoted(&shown));
            let (expected, actual) = if left.len() == right.len() {
                left.iter().zip(&right).filter(|pair| !same(pair)).unzip()
            } else {
                let ends = left[head..].iter().rev().zip(right[head..].iter().rev());
                let tail = ends.take_while(same).count();
                (left[head..left.len() - tail].to_vec(), right[head..right.len() - tail].to_vec())
            };
            return Some(Difference { words, expected, actual });
        }
        if let Some(fault) = self.misplacement(want, row) {
            let words = format!("{} {fault}", Quoted(&wanted));
            return Some(Difference { words, expected: left, actual: right });
        }

        let mut first = None;
        let restyled = left.iter().zip(&right).filter(|(a, b)| {
            let fault = self.wrong_attribute(&want.cells[**a], row, start + **b);
            let wrong = fault.is_some();
            first = first.take().or(fault.map(|fault| (**a, fault)));
            wrong
        });
        let (expected, actual) = restyled.unzip();
        first.map(|(index, fault)| {
            let words = format!("character {} of {} {fault}", index + 1, Quoted(&wanted));
            Difference { words, expected, actual }
        })
    }

    fn misplacement(&self, want: &ExpectedRow, row: &Row) -> Option<String> {
        if let Some((wanted, shown)) = want.window.zip(row.window).filter(|(a, b)| a != b) {
            return Some(format!("is in window {shown}, not {wanted}"));
        }
        if !self.sees(Facet::Position) {
            return None;
        }
        let dots = row.boxes.get(row.inked().start).map(|place| (place.x, place.y));
        match (want.row, want.column, want.dots) {
            (Some(wanted), ..) if wanted != row.row => {
                Some(format!("is in row {}, not {wanted}", row.row))
            }
            (_, Some(wanted), _) if wanted != first_column(row) => {
                Some(format!("starts in column {}, not {wanted}", first_column(row)))
            }
            (.., Some((x, y))) if dots != Some((x, y)) => Some(match dots {
                Some((shown_x, shown_y)) => format!("starts at {shown_x},{shown_y}, not {x},{y}"),
                None => "has no position in dots".into(),
            }),
            _ => None,
        }
    }

    fn wrong_attribute(&self, want: &ExpectedCell, row: &Row, index: usize) -> Option<String> {
        let cell = &row.cells[index];
        let visible =
            |it: &&Attribute| self.sees(it.facet()) && (!cell.is_blank() || it.shows_on_a_space());
        want.attributes.iter().filter(visible).find_map(|&wanted| {
            let all = Attribute::of(cell, row.boxes.get(index), &self.screen.glyphs);
            let required = wanted.spelt(self.standard);
            let Some(shown) = all.into_iter().find(|it| it.same_kind(wanted)) else {
                return Some(format!("lacks {required}"));
            };
            let holds = match (wanted, shown) {
                (Attribute::Foreground(a), Attribute::Foreground(b))
                | (Attribute::Background(a), Attribute::Background(b))
                | (Attribute::EdgeColor(a), Attribute::EdgeColor(b)) => {
                    same_color(a, b, self.standard, self.observer.colors)
                }
                _ => wanted == shown,
            };
            (!holds).then(|| format!("has {}, not {required}", shown.spelt(self.standard)))
        })
    }
}
