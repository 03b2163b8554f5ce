//! Windows, planes and records: the fields that a checkpoint names must hold.

use ccproof_model::notation::{Argument, Command, parse_hex, parse_number};
use ccproof_model::{Area, Record, Screen, Standard, Transcript};
use serde_json::{Value, json};

use super::Colors;
use super::tolerance::same_color;
use crate::Case;
use crate::case::parse_color;
use crate::describe::describe_value;

/// A minimum decoder places windows on a grid five times coarser (CEA-708-B 9.5).
const AREA_TOLERANCE: f64 = 2.5;

/// The case asks where a window lies, and the decoder leaves that to whatever draws its windows.
pub(super) fn area_is_unreported(case: &Case, answer: &Transcript) -> bool {
    let objects = case.checkpoints.iter().flat_map(|checkpoint| &checkpoint.under(None).objects);
    let asked = objects.flat_map(|it| &it.arguments).any(|it| it.name.starts_with("area."));
    let mut windows = answer.screens().flat_map(|(.., screen)| &screen.windows).peekable();
    asked && windows.peek().is_some() && windows.all(|window| window.area == Area::default())
}

pub(super) fn window_difference(
    object: &Command,
    screen: &Screen,
    colors: Colors,
) -> Option<String> {
    if object.name == "PLANE" {
        let Some(plane) = screen.plane else { return Some("there is no plane".into()) };
        let difference = field_difference(&object.arguments, &json!(plane), Standard::Arib, colors);
        return difference.map(|difference| format!("the plane: {difference}"));
    }
    let mut arguments = object.reader();
    let id = arguments.number("id", 0..=7).ok().flatten().unwrap_or_default();
    let difference = match (screen.window(id), arguments.flag("hidden")) {
        (None, true) => None,
        (None, false) => Some("it is not visible".into()),
        (Some(_), true) => Some("it is visible".into()),
        (Some(window), false) => {
            field_difference(&object.arguments, &json!(window), Standard::Cea708, colors)
        }
    };
    difference.map(|difference| format!("window {id}: {difference}"))
}

pub(super) fn record_difference(object: &Command, record: &Record) -> Option<String> {
    field_difference(&object.arguments, &json!(record), Standard::Cea608, Colors::Full)
}

fn field_difference(
    fields: &[Argument],
    object: &Value,
    standard: Standard,
    colors: Colors,
) -> Option<String> {
    fields.iter().find_map(|Argument { name, value }| {
        let wanted = value.as_deref().unwrap_or("yes");
        let Some(found) = name.split('.').try_fold(object, member) else {
            return (wanted != "null").then(|| format!("{name} is missing"));
        };
        let holds = match found {
            Value::Bool(set) => wanted == set.to_string() || wanted == describe_value(found),
            Value::Number(number) => {
                let slack = if name.starts_with("area.") { AREA_TOLERANCE } else { 1e-6 };
                let wanted = parse_number(wanted).map(|it| it as f64).or(wanted.parse().ok());
                wanted.zip(number.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= slack)
            }
            Value::String(text) => match (parse_color(wanted, standard), text.parse()) {
                (Ok(wanted), Ok(shown)) => same_color(wanted, shown, standard, colors),
                _ => text == wanted || same_bytes(text, wanted),
            },
            _ => describe_value(found) == wanted,
        };
        (!holds).then(|| format!("{name} is {:?}, not {wanted:?}", describe_value(found)))
    })
}

/// Payloads in hex may differ in case and spacing. Short strings are more likely words.
fn same_bytes(a: &str, b: &str) -> bool {
    matches!((parse_hex(a), parse_hex(b)), (Ok(a), Ok(b)) if a == b && a.len() >= 8)
}

fn member<'a>(value: &'a Value, name: &str) -> Option<&'a Value> {
    match value {
        Value::Array(list) => list.get(name.parse::<usize>().ok()?),
        _ => value.get(name).or_else(|| value.get(name.replace('-', "_"))),
    }
}
