//! The words for control codes and graphic sets.

use ccproof_model::notation::{Arguments, Command, parse_number};

use crate::b24::{Control, Op, Set};

/// Parameters that are written as a word.
const WORDS: &[(Op, &str, u16)] = &[
    (Op::Szx, "tiny", 0x20),
    (Op::Szx, "tall", 1),
    (Op::Szx, "wide", 4),
    (Op::Szx, "double", 5),
    (Op::Szx, "special1", 0x2B),
    (Op::Szx, "special2", 0x24),
    (Op::Flc, "on", 0),
    (Op::Flc, "inverse", 7),
    (Op::Flc, "off", 15),
    (Op::Pol, "normal", 0),
    (Op::Pol, "inverse", 1),
    (Op::Pol, "inverse2", 2),
    (Op::Cdc, "conceal", 0),
    (Op::Cdc, "stop", 15),
];

/// Parameters that are written `name=N`, with N from 0 to 15, and the parameter when N is 0.
const NAMED: &[(Op, &str, u16)] = &[
    (Op::Col, "fg", 0),
    (Op::Col, "bg", 16),
    (Op::Col, "half-fg", 32),
    (Op::Col, "half-bg", 48),
    (Op::Palette, "palette", 0),
    (Op::Replace, "replace", 0),
    (Op::TimeMode, "mode", 0),
];

const SETS: &[(&str, Set)] = &[
    ("kanji", Set::KANJI),
    ("alphanumeric", Set::ALPHANUMERIC),
    ("hiragana", Set::HIRAGANA),
    ("katakana", Set::KATAKANA),
    ("mosaic-a", Set::mosaic(0)),
    ("mosaic-b", Set::mosaic(1)),
    ("mosaic-c", Set::mosaic(2)),
    ("mosaic-d", Set::mosaic(3)),
    ("proportional-alphanumeric", Set::PROPORTIONAL_ALPHANUMERIC),
    ("proportional-hiragana", Set::PROPORTIONAL_HIRAGANA),
    ("proportional-katakana", Set::PROPORTIONAL_KATAKANA),
    ("x0201-katakana", Set::HALF_KATAKANA),
    ("jis-plane1", Set::JIS_PLANE_1),
    ("jis-plane2", Set::fixed(0x3A, true)),
    ("symbols", Set::SYMBOLS),
    ("macro", Set::MACRO),
];

pub fn set_named(name: &str) -> Option<Set> {
    let number = name.strip_prefix("drcs").and_then(|number| number.parse().ok());
    let drcs = number.filter(|number| *number < 16).map(Set::drcs);
    drcs.or_else(|| SETS.iter().find(|entry| entry.0 == name).map(|entry| entry.1))
}

pub fn set_name(set: Set) -> Option<String> {
    let drcs = set.is_drcs().then(|| format!("drcs{}", set.last & 15));
    drcs.or_else(|| SETS.iter().find(|entry| entry.1 == set).map(|entry| entry.0.to_owned()))
}

/// `None` if no control has this name.
pub fn control_of(name: &str, arguments: &mut Arguments<'_>) -> Result<Option<Control>, String> {
    let Some(op) = Op::all().filter(|op| op.name() == name).last() else { return Ok(None) };
    let named = NAMED.iter().filter(|entry| entry.0.name() == name);
    let words = WORDS.iter().filter(|entry| entry.0 == op);
    for (op, key, base) in named.clone() {
        if let Some(value) = arguments.number(key, 0..=15u16)? {
            return Ok(Some(op.with(&[base + value])));
        }
    }
    let value = |word: &str| match word.strip_suffix('s').filter(|_| op == Op::Wait) {
        Some(seconds) => seconds.parse().ok().map(|seconds: f64| (seconds * 10.0).round() as i64),
        None => parse_number(word).filter(|_| op != Op::Wait),
    };
    let parameter = |word: &str| {
        let known = words.clone().find(|entry| entry.1 == word).map(|entry| entry.2);
        known.or_else(|| u16::try_from(value(word)?).ok().filter(|value| *value <= op.limit()))
    };
    let values: Vec<_> = std::iter::from_fn(|| arguments.word(parameter)).take(4).collect();
    if op.parameter_count().is_none_or(|count| count == values.len()) {
        return Ok(Some(op.with(&values)));
    }
    let mut forms: Vec<_> = named.map(|entry| format!("{}=N", entry.1)).collect();
    forms.extend(words.map(|entry| entry.1.to_owned()));
    forms.push(match op {
        Op::Wait => "a time of up to 6.3s".to_owned(),
        _ => format!("{} number(s) from 0 to 63", op.parameter_count().unwrap_or(0)),
    });
    Err(format!("{name} takes {}", forms.join(", or ")))
}

/// `None` if the parameters have no spelling.
pub fn command_of(control: Control) -> Option<Command> {
    let (op, first) = (control.op, control.values[0]);
    let command = Command::new(op.name());
    if NAMED.iter().any(|entry| entry.0 == op) {
        let (_, key, base) = NAMED.iter().find(|entry| (entry.0, entry.2) == (op, first & !15))?;
        return Some(command.with(key, first - base));
    }
    Some(match WORDS.iter().find(|entry| (entry.0, entry.2) == (op, first)) {
        Some((_, word, _)) => command.word(word),
        None if op == Op::Wait => command.word(format!("{}.{}s", first / 10, first % 10)),
        None if op == Op::Macro => return None,
        None => control.parameters().iter().fold(command, Command::word),
    })
}
