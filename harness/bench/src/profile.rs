//! Where a command's time goes, by Linux's `perf`.

use std::process::{Command, Stdio};

use crate::workshop::{Workshop, output};

const FUNCTIONS: usize = 8;

/// The functions with the most samples, one a line. `None` where `perf` cannot run.
pub fn of(shop: &Workshop, command: &Command) -> Option<String> {
    let mut record = shop.command("perf", "record --quiet --freq 2000 --output perf.data --");
    output(record.arg(command.get_program()).args(command.get_args()).stdout(Stdio::null()))
        .ok()?;
    let report = output(&mut shop.command("perf", "report --quiet --stdio --sort symbol")).ok()?;
    let line = |line: &str| {
        let (share, name) = line.trim().split_once(' ')?;
        let (place, name) = name.trim().split_once(' ')?;
        let name = name.split("  ").next()?.replace("ccproof_", "");
        Some(format!("{share:>7}  {}{name}\n", if place == "[k]" { "kernel: " } else { "" }))
    };
    Some(report.lines().filter_map(line).take(FUNCTIONS).collect())
}
