//! Screens and records in the notation of checkpoints.

use std::fmt::Write;

use ccproof_model::notation::{Command, Quoted};
use ccproof_model::{
    Cell, Edge, Opacity, Record, Row, Screen, Standard, Style, Transcript, Window,
};
use serde_json::Value;

use crate::case::Attribute;
use crate::judge::records_between;
use crate::{Case, Facet, Facets};

/// One line for each row, window and plane, with as much as `facets` can report.
fn describe_screen(screen: &Screen, standard: Standard, facets: Facets) -> Vec<String> {
    let rows = screen.rows.iter().filter(|row| !row.inked().is_empty());
    let mut lines: Vec<_> = rows.map(|row| describe_row(row, screen, standard, facets)).collect();
    if facets.has(Facet::Windows) {
        lines.extend(describe_windows(screen));
    }
    lines
}

pub(crate) fn describe_windows(screen: &Screen) -> impl Iterator<Item = String> {
    let default = fields(&serde_json::json!(Window::default()));
    let windows = screen.windows.iter().map(move |window| {
        let all = fields(&serde_json::json!(window)).into_iter();
        object("WINDOW", all.filter(|field| field.0 == "id" || !default.contains(field)))
    });
    windows.chain(screen.plane.map(|plane| object("PLANE", fields(&serde_json::json!(plane)))))
}

pub fn describe_record(record: &Record) -> String {
    object("RECORD", fields(&Value::Object(record.clone())))
}

fn object(name: &str, fields: impl IntoIterator<Item = (String, String)>) -> String {
    let add = |command: Command, (name, value): (String, String)| {
        command.with(&ccproof_model::text::printable(&name).replace('_', "-"), value)
    };
    fields.into_iter().fold(Command::new(name), add).to_string()
}

/// Every leaf of a JSON value, by its dotted path.
fn fields(value: &Value) -> Vec<(String, String)> {
    let under = |key: String, inner: &Value| {
        let join = move |(path, leaf): (String, String)| match path.as_str() {
            "" => (key.clone(), leaf),
            _ => (format!("{key}.{path}"), leaf),
        };
        fields(inner).into_iter().map(join)
    };
    match value {
        Value::Object(map) => {
            map.iter().flat_map(|(key, inner)| under(key.clone(), inner)).collect()
        }
        Value::Array(list) if !list.is_empty() => list
            .iter()
            .enumerate()
            .flat_map(|(index, inner)| under(index.to_string(), inner))
            .collect(),
        leaf => vec![(String::new(), describe_value(leaf))],
    }
}

pub(crate) fn describe_value(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Bool(set) => if *set { "yes" } else { "no" }.to_owned(),
        Value::Number(number) if number.is_f64() => {
            ((number.as_f64().unwrap_or_default() * 100.0).round() / 100.0).to_string()
        }
        other => other.to_string(),
    }
}

/// What a checkpoint must say to hold a decoder to all that `facets` can report of `screen`.
pub(crate) fn require_screen(screen: &Screen, standard: Standard, facets: Facets) -> Vec<String> {
    // 608's default background is the manufacturer's choice (CTA-608-E 6.2).
    let initial = Style::initial(standard);
    let open = |style: &Style| {
        standard == Standard::Cea608
            && (style.background, style.background_opacity)
                == (initial.background, initial.background_opacity)
    };
    let visible = |attribute: Attribute, style: &Style| match attribute {
        Attribute::Background(_) | Attribute::BackgroundOpacity(_) if open(style) => false,
        Attribute::Background(_) => style.background_opacity != Opacity::Transparent,
        Attribute::EdgeColor(_) => style.edge != Edge::None,
        Attribute::Cell(..) => false,
        _ => true,
    };
    let rows = screen.rows.iter().filter(|row| !row.inked().is_empty());
    let rows = rows.map(|row| spell_row(row, screen, standard, facets, &visible));
    // The standard fixes neither a window's exact size nor the course of an effect.
    let fixed = |(name, _): &(String, _)| !name.starts_with("area.") && name != "shown";
    let windows = screen.windows.iter().filter(|_| facets.has(Facet::Windows));
    rows.chain(
        windows
            .map(|it| object("WINDOW", fields(&serde_json::json!(it)).into_iter().filter(fixed))),
    )
    .collect()
}

/// With the attributes that differ from those of plain text.
pub(crate) fn describe_row(
    row: &Row,
    screen: &Screen,
    standard: Standard,
    facets: Facets,
) -> String {
    let initial =
        Attribute::of(&Cell { character: ' ', style: Style::initial(standard) }, None, &[]);
    spell_row(row, screen, standard, facets, &|attribute, _| !initial.contains(&attribute))
}

fn spell_row(
    row: &Row,
    screen: &Screen,
    standard: Standard,
    facets: Facets,
    worth_saying: &dyn Fn(Attribute, &Style) -> bool,
) -> String {
    let inked = row.inked();
    let mut line = String::new();
    if facets.has(Facet::Position) {
        let window = row.window.map(|id| format!("w{id}:")).unwrap_or_default();
        line = match row.boxes.get(inked.start) {
            Some(place) => format!("{},{} ", place.x, place.y),
            None => format!("{window}{}:{} ", row.row, usize::from(row.column) + inked.start),
        };
    }
    let (mut text, mut current) = (String::new(), Vec::new());
    for index in inked {
        let cell = &row.cells[index];
        let mut attributes = Attribute::of(cell, row.boxes.get(index), &screen.glyphs);
        attributes.retain(|attribute| {
            let implied = matches!(
                attribute,
                Attribute::At(..) | Attribute::ForegroundOpacity(Opacity::Flash)
            );
            !implied && facets.has(attribute.facet()) && worth_saying(*attribute, &cell.style)
        });
        let differs = |a: &[Attribute], b: &[Attribute]| {
            a.iter().any(|it| !b.contains(it) && (!cell.is_blank() || it.shows_on_a_space()))
        };
        if differs(&attributes, &current) || differs(&current, &attributes) {
            let words: Vec<_> =
                attributes.iter().map(|it| it.spelt(standard).to_string()).collect();
            text += &format!("{{{}}}", words.join(" "));
            current = attributes;
        }
        text.push(cell.character);
        if cell.character == '{' {
            text.push('{');
        }
    }
    format!("{line}{}", Quoted(&text))
}

/// What a decoder showed at each checkpoint of a case, in full, for a person to read; and where the
/// stream first trips each rule that the case names.
pub fn snapshot(case: &Case, transcript: &Transcript) -> String {
    let mut text = format!("{}\n", case.id);
    for (index, checkpoint) in case.checkpoints.iter().enumerate() {
        let mut lines = if case.channel.has_screens() {
            let screen = transcript.screen_at(case.moment(index));
            describe_screen(screen, case.channel.standard(), Facets::all())
        } else {
            records_between(case, index, transcript).map(describe_record).collect()
        };
        if lines.is_empty() {
            lines.push("blank".into());
        }
        let _ = writeln!(text, "  @{:<5} {}", checkpoint.frame, lines.join("\n         "));
    }
    for id in &case.finds {
        if let Some(first) = transcript.findings.iter().find(|finding| finding.rule.id == id) {
            let line =
                format!("@{:<5} finds {id} {}", case.rate.frame_at(first.at.time), first.detail);
            let _ = writeln!(text, "  {}", line.trim_end());
        }
    }
    text
}
