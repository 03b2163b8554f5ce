//! The only test that a mutant faces: the default suite for the standard named by `STANDARD`, up
//! to the first failure.

use std::error::Error;
use std::path::Path;

use ccproof_runner::{CaseResult, RunOptions, Verdict};
use ccproof_suite::{SourceFile, Suite};
use rustix::process::{Resource, Rlimit, setrlimit};

fn main() -> Result<(), Box<dyn Error>> {
    // A limit on the clock would count a mutant as caught whenever the machine was busy.
    for (resource, limit) in [(Resource::Cpu, 15), (Resource::As, 2 << 30), (Resource::Core, 0)] {
        setrlimit(resource, Rlimit { current: Some(limit), maximum: Some(limit) })?;
    }
    let corpora = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpora");
    let suite = Suite::built_in(&SourceFile::under(&corpora)?, false)?;
    let standard = std::env::var("STANDARD").unwrap_or_default();
    let cases = suite.cases().iter().enumerate().filter(|(_, case)| case.id.starts_with(&standard));
    let chosen: Vec<_> = cases.map(|(index, _)| index).collect();
    let progress = |result: &CaseResult| {
        // The reference declares everything, so it may not even decline a case.
        if result.verdict != Verdict::Pass {
            println!("caught by {}: {}", result.id, result.reason);
            std::process::exit(1);
        }
    };
    let options = RunOptions { jobs: 1, rerun: None, progress: &progress };
    ccproof_runner::run(&suite, &chosen, &ccproof_runner::reference(), &options)?;
    Ok(())
}
