//! JSON files that are safe to print.

use std::io::{self, Write};

use ccproof_model::text::printable_json;
use serde::Serialize;

pub fn write(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", printable_json(serde_json::to_string_pretty(value)?))
}
