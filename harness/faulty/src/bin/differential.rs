//! Runs `ccproof fuzz` against every decoder of this crate, and prints reports/differential.md.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use ccproof_faulty::{Specimen, Trait};
use ccproof_suite::{Case, SourceFile, parse_cases};
use clap::Parser;

/// Measures `ccproof fuzz`. Build the whole workspace first: it runs the programs beside it.
#[derive(Parser)]
struct Options {
    /// Only decoders whose names hold one of these
    names: Vec<String>,
    /// The most streams for each faulty decoder, which also has at most a minute
    #[arg(long, default_value_t = 200)]
    streams: u64,
    /// Seconds for the reference, and again for the conforming decoders between them
    #[arg(long, default_value_t = 600)]
    seconds: usize,
    /// Keep each decoder's findings under this folder
    #[arg(long)]
    keep: Option<PathBuf>,
}

struct Outcome {
    cases: Vec<Case>,
    compared: u64,
    seconds: f64,
}

fn fuzz(
    specimen: Option<&Specimen>,
    seconds: usize,
    streams: u64,
    under: &Path,
) -> Result<Outcome> {
    let programs = std::env::current_exe()?;
    let name = specimen.map_or("reference", |it| it.name);
    let out = under.join(name);
    let mut command = Command::new(programs.with_file_name("ccproof"));
    command.args([
        "fuzz",
        "--seed=1",
        &format!("--seconds={seconds}"),
        &format!("--streams={streams}"),
    ]);
    if let Some(specimen) = specimen {
        let file = under.join(format!("{name}.toml"));
        std::fs::write(&file, specimen.decoder_file(&programs.with_file_name("ccproof-faulty")))?;
        command.arg("--decoder").arg(file);
    }
    let started = Instant::now();
    let ran = command.arg("--out").arg(&out).stdin(Stdio::null()).output()?;
    let seconds = started.elapsed().as_secs_f64();
    let complaint = String::from_utf8_lossy(&ran.stderr);
    ensure!(matches!(ran.status.code(), Some(0 | 1)), "{name}: {complaint}");

    let printed = String::from_utf8_lossy(&ran.stdout);
    let compared = printed.split("streams compared: ").nth(1).and_then(|it| it.split(',').next());
    let mut cases = Vec::new();
    for file in SourceFile::under(&out)?.iter().filter(|file| file.name.ends_with(".case")) {
        cases.extend(parse_cases(&file.name, &file.text)?);
    }
    eprintln!("{name}: {} cases in {seconds:.1} s", cases.len());
    Ok(Outcome { cases, compared: compared.unwrap_or_default().parse()?, seconds })
}

fn commands(case: &Case) -> usize {
    case.lines.iter().map(|line| line.items.len()).sum()
}

fn faults(faulty: &[&Specimen], streams: u64, under: &Path) -> Result<String> {
    let (mut rows, mut found, mut small, mut slowest) = (String::new(), 0, 0, 0f64);
    for specimen in faulty {
        let Outcome { cases, seconds, .. } = fuzz(Some(specimen), 60, streams, under)?;
        let sizes: Vec<_> = cases.iter().map(|case| commands(case).to_string()).collect();
        let mut cited: Vec<_> = cases.iter().map(|case| case.clause.as_str()).collect();
        cited.dedup();
        found += usize::from(!cases.is_empty());
        small += usize::from(
            (1..=2).contains(&cases.len()) && cases.iter().all(|it| commands(it) <= 10),
        );
        slowest = slowest.max(seconds);
        let broken = specimen.clause(ccproof_faulty::suite()).unwrap_or_default();
        let sizes = if sizes.is_empty() { "not found".into() } else { sizes.join(", ") };
        writeln!(rows, "| {} | {sizes} | {broken} | {} |", specimen.name, cited.join(", "))?;
    }
    Ok(format!(
        "## Faulty decoders\n\n\
         Each had the first {streams} streams of seed 1, and at most a minute; the longest run took {slowest:.0} s.\n\
         `fuzz` found {found} of {} ({:.0}%), {small} of them as one or two cases of at most ten commands.\n\
         A run of text counts as one command.\n\n\
         | Decoder | Commands in each case | Clause it breaks | Clauses suggested |\n|---|---|---|---|\n{rows}",
        faulty.len(),
        100.0 * found as f64 / faulty.len().max(1) as f64,
    ))
}

fn conforming(others: &[&Specimen], seconds: usize, under: &Path) -> Result<String> {
    let each = seconds.div_ceil(others.len().max(1));
    let (mut compared, mut fewest, mut accused) = (0, u64::MAX, Vec::new());
    for specimen in others {
        let outcome = fuzz(Some(specimen), each, u64::MAX, under)?;
        (compared, fewest) = (compared + outcome.compared, fewest.min(outcome.compared));
        accused.extend(outcome.cases.iter().map(|_| specimen.name));
    }
    Ok(format!(
        "| {} variants and bare wrappers | {each} each | {compared}, at least {fewest} each | {} |",
        others.len(),
        format!("{} {}", accused.len(), accused.join(", ")).trim_end(),
    ))
}

fn main() -> Result<()> {
    let options = Options::parse();
    let scratch = tempfile::tempdir()?;
    let under = options.keep.as_deref().unwrap_or(scratch.path());
    std::fs::create_dir_all(under)?;
    let wanted = |it: &&Specimen| {
        options.names.is_empty() || options.names.iter().any(|name| it.name.contains(name))
    };
    let (faulty, others): (Vec<_>, Vec<_>) =
        ccproof_faulty::all().filter(wanted).partition(|it| matches!(it.differs, Trait::Breaks(_)));
    let Options { streams, seconds, .. } = options;
    let (faults, reference, others) = std::thread::scope(|scope| {
        let reference = scope.spawn(|| fuzz(None, seconds, u64::MAX, under));
        let others = scope.spawn(|| conforming(&others, seconds, under));
        (faults(&faulty, streams, under), reference.join(), others.join())
    });
    let (Ok(reference), Ok(others)) = (reference, others) else { bail!("a thread panicked") };
    let (faults, reference, others) = (faults?, reference?, others?);
    print!(
        "# Differential fuzzing\n\n\
         What `ccproof fuzz` finds in the [faulty decoders and permitted variants](faults.md), each plugged in on the\n\
         pipe protocol. Three campaigns at a time shared two cores. The random streams were tuned with these faults in\n\
         view, so expect a lower rate on others.\n\n\
         ```sh\ncargo build --release --workspace && target/release/ccproof-differential > reports/differential.md\n```\n\n\
         ## Conforming decoders\n\n\
         | Decoder | Seconds | Streams compared | Findings |\n|---|---|---|---|\n\
         | The reference | {seconds} | {} | {} |\n{others}\n\n{faults}",
        reference.compared,
        reference.cases.len(),
    );
    Ok(())
}
