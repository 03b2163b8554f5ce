//! JSON files that are safe to print.

use std::io::{self, Write};

use ccproof_model::text::is_unsafe;
use serde::Serialize;

/// JSON itself escapes only C0. This also escapes C1 and the characters that reorder text.
pub(crate) fn write(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let text = serde_json::to_string_pretty(value)?;
    let mut start = 0;
    // Such characters occur only within strings, and the only raw newlines are the layout's.
    for (at, character) in text.char_indices().filter(|(_, it)| *it != '\n' && is_unsafe(*it)) {
        write!(out, "{}\\u{:04x}", &text[start..at], u32::from(character))?;
        start = at + character.len_utf8();
    }
    writeln!(out, "{}", &text[start..])
}
