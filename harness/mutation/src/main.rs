//! Runs cargo-mutants on a seeded sample of each reference decoder's mutants, with the conformance
//! suite as the only test, and prints the score.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use crc::{CRC_64_XZ, Crc};

/// Each standard, and the crate that decodes it.
const DECODERS: [(&str, &str); 3] =
    [("608", "ccproof-cea608"), ("708", "ccproof-cea708"), ("arib", "ccproof-arib")];

/// Measures how many mutants of the reference decoders the suite catches. Needs cargo-mutants.
#[derive(Parser)]
struct Options {
    /// Only these standards
    #[arg(value_parser = DECODERS.map(|(standard, _)| standard))]
    standards: Vec<String>,
    /// Mutants for each standard
    #[arg(long, default_value_t = 100)]
    sample: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Where cargo-mutants keeps each standard's results
    #[arg(long, default_value = "target/mutation")]
    output: PathBuf,
    /// More options for cargo-mutants, such as --in-place
    #[arg(last = true)]
    rest: Vec<String>,
}

/// Mutants are ranked by a hash that leaves out line numbers, so an edit elsewhere in a file does
/// not draw a new sample.
fn sample(list: &str, seed: u64, size: usize) -> Vec<&str> {
    let mut seen = HashMap::new();
    let mut mutants: Vec<_> = list.lines().collect();
    mutants.sort_by_cached_key(|mutant| {
        let parts: Vec<_> = mutant.splitn(4, ':').collect();
        let (file, change) = (parts[0], parts[parts.len() - 1]);
        let nth = *seen.entry((file, change)).and_modify(|nth| *nth += 1).or_insert(0);
        mix(Crc::<u64>::new(&CRC_64_XZ).checksum(format!("{seed} {file}{change} {nth}").as_bytes()))
    });
    mutants.truncate(size);
    mutants
}

/// A CRC is linear, so alone it would rank like names alike.
fn mix(hash: u64) -> u64 {
    (hash ^ hash >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn exactly(mutant: &str) -> String {
    let escape = |it: char| if it.is_ascii() { format!("\\x{:02x}", it as u8) } else { it.into() };
    format!("^{}$", mutant.chars().map(escape).collect::<String>())
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A diff that adds the lines of these mutants. cargo-mutants 27 lets every mutant that deletes a
/// struct's field through `--re`, but not through `--in-diff`.
fn diff(mutants: &[&str]) -> Result<String> {
    let mut files = BTreeMap::<_, BTreeSet<usize>>::new();
    for mutant in mutants {
        let mut parts = mutant.split(':');
        let (file, number) = parts.next().zip(parts.next()).context("a mutant has no place")?;
        files.entry(file).or_default().insert(number.parse()?);
    }
    let mut diff = String::new();
    for (file, numbers) in files {
        diff += &format!("--- a/{file}\n+++ b/{file}\n");
        let source = std::fs::read_to_string(root().join(file))?;
        for (number, line) in (1..).zip(source.lines()).filter(|it| numbers.contains(&it.0)) {
            diff += &format!("@@ -{number},0 +{number},1 @@\n+{line}\n");
        }
    }
    Ok(diff)
}

fn cargo_mutants(package: &str) -> Command {
    let mut command = Command::new("cargo");
    command.current_dir(root());
    command.args(["mutants", "--config", "harness/mutation/mutants.toml", "--package", package]);
    command
}

fn measure(options: &Options, standard: &str, package: &str) -> Result<String> {
    let list = cargo_mutants(package).arg("--list").output().context("cargo cannot be run")?;
    ensure!(list.status.success(), "{}", String::from_utf8_lossy(&list.stderr));
    let list = String::from_utf8(list.stdout)?;
    let chosen = sample(&list, options.seed, options.sample);

    let output = std::path::absolute(options.output.join(standard))?;
    std::fs::create_dir_all(&output).with_context(|| output.display().to_string())?;
    let lines = output.join("sample.diff");
    std::fs::write(&lines, diff(&chosen)?)?;
    // The baseline that cargo-mutants would run is the mutated package's own tests.
    let mut baseline = Command::new("cargo");
    baseline.current_dir(env!("CARGO_MANIFEST_DIR")).args(["test", "--test", "conformance"]);
    ensure!(baseline.env("STANDARD", standard).status()?.success(), "the reference itself fails");
    let status = cargo_mutants(package)
        .env("STANDARD", standard)
        .args(["--test-package", env!("CARGO_PKG_NAME"), "--cargo-arg=--test=conformance"])
        .args(["--baseline=skip", "--timeout=600", "--cap-lints=false", "--output"])
        .arg(&output)
        .arg("--in-diff")
        .arg(lines)
        .args(chosen.iter().map(|mutant| format!("--re={}", exactly(mutant))))
        .args(&options.rest)
        .status()?;
    // 2 says that some mutants survived.
    ensure!(matches!(status.code(), Some(0 | 2)), "cargo-mutants ended with {status}");

    let count = |name: &str| {
        let path = output.join("mutants.out").join(name);
        let text = std::fs::read_to_string(path).unwrap_or_default();
        text.lines().filter(|mutant| chosen.contains(mutant)).count()
    };
    Ok(format!(
        "{standard}: {} mutants, {} sampled: {} caught, {} missed",
        list.lines().count(),
        chosen.len(),
        count("caught.txt"),
        count("missed.txt"),
    ))
}

fn main() -> Result<()> {
    let options = Options::parse();
    let wanted =
        |name: &str| options.standards.is_empty() || options.standards.iter().any(|it| it == name);
    let decoders = DECODERS.iter().filter(|(standard, _)| wanted(standard));
    let scores = decoders.map(|(standard, package)| measure(&options, standard, package));
    println!("{}", scores.collect::<Result<Vec<_>>>()?.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_follows_the_seed_and_not_the_line_numbers() {
        let list = |first: usize| -> String {
            (0..50)
                .map(|n| format!("a.rs:{}:5: replace + with - in f{}\n", first + n, n / 2))
                .collect()
        };
        let drawn = |first, seed| {
            let list = list(first);
            let place = |mutant: &&str| list.lines().position(|it| it == *mutant);
            sample(&list, seed, 10).iter().map(place).collect::<Vec<_>>()
        };
        assert_eq!(drawn(1, 1).len(), 10);
        assert_eq!(drawn(1, 1), drawn(70, 1));
        assert_ne!(drawn(1, 1), drawn(1, 2));
    }
}
