//! Memory and time when the input is ten times as long.

use std::fs;

use anyhow::Result;
use ccproof_reference::carriage::Format;

use crate::inputs::Input;
use crate::measure::{Cost, cost};
use crate::programme::Style;
use crate::workshop::Workshop;

pub const SCALES: [u64; 2] = [1, 10];
const VERBS: [&str; 3] = ["decode", "check", "convert"];

pub struct Row {
    pub format: Format,
    pub verb: &'static str,
    /// At each scale.
    pub bytes: [u64; 2],
    pub costs: [Cost; 2],
}

pub fn measure(shop: &Workshop) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (format, style, channel) in [
        (Format::Scc, Style::PopOn, "CC1"),
        (Format::Mcc, Style::PopOn, "CC1"),
        (Format::CcData, Style::PopOn, "S1"),
        (Format::Ts, Style::PopOn, "CC1"),
        (Format::Es, Style::Arib, "ARIB1"),
    ] {
        eprintln!("Growth of {format}");
        let [short, long] = SCALES.map(|scale| Input::make(shop, format, style, scale));
        let (short, long) = (short?, long?);
        for verb in VERBS {
            let costs = [once(shop, verb, &short, channel)?, once(shop, verb, &long, channel)?];
            rows.push(Row { format, verb, bytes: [short.bytes, long.bytes], costs });
        }
    }
    Ok(rows)
}

fn once(shop: &Workshop, verb: &str, input: &Input, channel: &str) -> Result<Cost> {
    let flags = match verb {
        "decode" => format!("--channel {channel} --format jsonl"),
        "convert" => format!("- --to srt --channel {channel}"),
        _ => String::new(),
    };
    let mut command = shop.command(&shop.ccproof, &format!("{verb} {} {flags}", input.name));
    let out = shop.path("printed.txt");
    let cost = cost(&mut command, &out)?;
    if verb == "check" {
        anyhow::ensure!(fs::read_to_string(&out)?.contains(channel), "check found no {channel}");
    } else {
        input.programme.find_in(&out)?;
    }
    fs::remove_file(out)?;
    Ok(cost)
}
