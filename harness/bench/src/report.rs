//! The results as Markdown.

use std::time::Duration;

use anyhow::Result;
use clap::ValueEnum;

use crate::growth;
use crate::race::{Job, Row, Target};
use crate::workshop::{Workshop, output, root};

const MAX_MEMORY: u64 = 64_000_000;
/// Of the time for each byte, in the long input against the short.
const MAX_SLOWING: f64 = 1.5;

fn table(head: &str, lines: impl Iterator<Item = String>) -> String {
    let body: String = lines.map(|line| format!("| {line} |\n")).collect();
    let rule = "|---".repeat(head.split('|').count());
    if body.is_empty() { body } else { format!("| {head} |\n{rule}|\n{body}") }
}

fn seconds(time: Duration) -> String {
    format!("{:.3} s", time.as_secs_f64())
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

fn name(job: Job) -> String {
    job.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}

/// For each row that misses, its part of `misses.md` and its profile.
fn misses(rows: &[Row]) -> Result<String> {
    let reasons = std::fs::read_to_string(root().join("harness/bench/misses.md"))?;
    let section = |row: &Row| {
        let heading = format!("`{}`\n", name(row.job));
        let reason = reasons.split("## ").find_map(|part| part.strip_prefix(&heading));
        let profile = row.profile.as_ref().map(|lines| format!("\n```\n{lines}```\n"));
        let (reason, profile) = (reason.unwrap_or_default().trim(), profile.unwrap_or_default());
        format!("\n### The miss in {heading}\n{reason}\n{profile}")
    };
    let jobs = rows.chunk_by(|one, next| one.job == next.job);
    Ok(jobs.filter_map(|rows| rows.iter().find(|row| !row.is_met())).map(section).collect())
}

pub fn speed(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let (fast, long) =
            (row.theirs.div_duration_f64(row.ours), row.ours.div_duration_f64(row.theirs));
        let outcome = match row.target {
            Target::None => format!("{fast:.1} times as fast | None"),
            Target::TimesAsFast(least) => {
                format!("{fast:.1} times as fast | At least {least}: {}", verdict(row.is_met()))
            }
            Target::TimesAsLong(most) => {
                format!("{long:.2} times as long | At most {most}: {}", verdict(row.is_met()))
            }
        };
        let (name, title, Row { size, peer, .. }) = (name(row.job), row.job.title(), row);
        let (ours, theirs) = (seconds(row.ours), seconds(row.theirs));
        format!("`{name}` | {title} ({size}) | {ours} | {peer} | {theirs} | {outcome}")
    };
    table("Row | Job | ccproof | Peer | Its time | Ratio | Target", rows.iter().map(line))
}

pub fn growth(rows: &[growth::Row]) -> String {
    let line = |&growth::Row { format, verb, bytes, costs: [short, long] }: &growth::Row| {
        let megabytes = |sizes: [u64; 2]| {
            format!("{:.0} MB, {:.0} MB", sizes[0] as f64 / 1e6, sizes[1] as f64 / 1e6)
        };
        let ratio = long.time.div_duration_f64(short.time);
        let met = short.memory.max(long.memory) < MAX_MEMORY
            && ratio <= MAX_SLOWING * bytes[1] as f64 / bytes[0] as f64;
        format!(
            "{format} | {} | `{verb}` | {} | {}, {} | {ratio:.1} | {}",
            megabytes(bytes),
            megabytes([short.memory, long.memory]),
            seconds(short.time),
            seconds(long.time),
            verdict(met)
        )
    };
    table("Input | Sizes | Command | Peak memory | Times | Ratio | Target", rows.iter().map(line))
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = info.lines().find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores of {}", name.unwrap_or(std::env::consts::ARCH))
}

pub fn page(shop: &Workshop, rows: &[Row], grown: &[growth::Row]) -> Result<String> {
    let version = |program, arguments, word| -> Result<String> {
        let printed = output(&mut shop.command(program, arguments))?;
        Ok(printed.split_whitespace().nth(word).unwrap_or_default().into())
    };
    let peers = format!(
        "FFmpeg {}, libzvbi {}, libaribb24 {} and Node.js {}",
        version("ffmpeg", "-version", 2)?,
        version("pkg-config", "--modversion zvbi-0.2", 0)?,
        version("pkg-config", "--modversion aribb24", 0)?,
        version("node", "--version", 0)?
    );
    Ok(std::fs::read_to_string(root().join("harness/bench/page.md"))?
        .replace("{runs}", &shop.runs.to_string())
        .replace("{processor}", &processor())
        .replace("{peers}", &peers)
        .replace("{speed}\n", &speed(rows))
        .replace("\n{misses}\n", &misses(rows)?)
        .replace("{growth}\n", &growth(grown)))
}
