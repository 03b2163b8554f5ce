//! The benchmark: `cargo run --release -p ccproof-bench` rewrites reports/benchmark.md.

mod drive;
mod growth;
mod inputs;
mod measure;
mod overhead;
mod profile;
mod programme;
mod race;
mod report;
mod workshop;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, Subcommand};

use race::Job;
use workshop::Workshop;

/// Times ccproof against other decoders
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Cli {
    /// Print these rows, and leave the report alone
    rows: Vec<Job>,
    /// Print the table of memory and growth, and leave the report alone
    #[arg(long)]
    growth: bool,
    /// How often each command runs; its least time counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The program to time [default: a release build of this workspace]
    #[arg(long, value_name = "FILE")]
    ccproof: Option<PathBuf>,
    /// Keep the inputs in this folder, and use those that it has [default: a temporary one]
    #[arg(long, value_name = "DIR")]
    inputs: Option<PathBuf>,
    #[command(subcommand)]
    part: Option<Part>,
}

/// The parts that the benchmark runs as processes of their own.
#[derive(Subcommand)]
enum Part {
    #[command(hide = true)]
    Drive { driver: drive::Driver, file: PathBuf, mode: drive::Mode },
    #[command(hide = true)]
    Record {
        folder: PathBuf,
        input: PathBuf,
        #[arg(allow_hyphen_values = true)]
        command: Vec<OsString>,
    },
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    match cli.part {
        Some(Part::Drive { driver, file, mode }) => return drive::drive(driver, &file, mode),
        Some(Part::Record { folder, input, command }) => {
            return overhead::record(&folder, &input, &command);
        }
        None => {}
    }
    let whole = cli.rows.is_empty() && !cli.growth;
    let shop = Workshop::open(cli.ccproof, cli.inputs, cli.runs)?;
    let jobs = if whole { clap::ValueEnum::value_variants() } else { cli.rows.as_slice() };
    let mut rows = Vec::new();
    for job in jobs {
        eprintln!("{}", job.title());
        rows.extend(job.run(&shop)?);
    }
    let growth = if whole || cli.growth { growth::measure(&shop)? } else { Vec::new() };
    print!("{}\n{}", report::speed(&rows), report::growth(&growth));
    if whole {
        let reports = workshop::root().join("reports");
        std::fs::create_dir_all(&reports)?;
        std::fs::write(reports.join("benchmark.md"), report::page(&shop, &rows, &growth)?)?;
    }
    Ok(())
}
