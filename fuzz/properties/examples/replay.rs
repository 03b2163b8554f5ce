//! Runs a target on files and folders without libFuzzer: for a debugger, and for coverage.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io, panic};

fn main() -> io::Result<ExitCode> {
    let mut arguments = env::args_os().skip(1);
    let name = arguments.next().unwrap_or_default();
    let Some((target, _)) = ccproof_properties::TARGETS.into_iter().find(|it| name == it.0) else {
        eprintln!("usage: replay TARGET FILE_OR_FOLDER...");
        return Ok(ExitCode::from(2));
    };
    let mut failures = 0;
    for path in arguments.map(PathBuf::from) {
        failures += replay(target, &path)?;
    }
    Ok(ExitCode::from(u8::from(failures > 0)))
}

/// Counts the inputs that fail.
fn replay(target: &str, path: &Path) -> io::Result<usize> {
    if path.is_dir() {
        return fs::read_dir(path)?.map(|entry| replay(target, &entry?.path())).sum();
    }
    let input = fs::read(path)?;
    let failed = panic::catch_unwind(|| ccproof_properties::run(target, &input)).is_err();
    if failed {
        eprintln!("{target} fails on {}", path.display());
    }
    Ok(failed.into())
}
