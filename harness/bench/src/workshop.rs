//! The programs that are timed, and the folder in which they run.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Workshop {
    pub ccproof: PathBuf,
    /// This program.
    pub bench: PathBuf,
    pub runs: u32,
    folder: PathBuf,
    _temporary: TempDir,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn peer(name: &str) -> PathBuf {
    root().join("harness/bench/peers").join(name)
}

/// Runs a command that is not timed, and gives what it prints.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("{command:?} does not start"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

impl Workshop {
    pub fn open(ccproof: Option<PathBuf>, folder: Option<PathBuf>, runs: u32) -> Result<Self> {
        ensure!(!cfg!(debug_assertions), "a debug build would be timed: give cargo --release");
        let bench = std::env::current_exe()?;
        if ccproof.is_none() {
            eprintln!("Building ccproof");
            let build = ["build", "--release", "--package", "ccproof"];
            output(Command::new(env!("CARGO")).args(build).current_dir(root()))?;
        }
        let ccproof = ccproof.unwrap_or_else(|| bench.with_file_name("ccproof")).canonicalize()?;
        // The system's temporary folder may be in memory, and the inputs come to 5 GB.
        let temporary = tempfile::tempdir_in(bench.with_file_name(""))?;
        let folder = std::path::absolute(folder.as_deref().unwrap_or(temporary.path()))?;
        fs::create_dir_all(&folder)?;
        crate::measure::cap_children()?;
        Ok(Self { ccproof, bench, runs, folder, _temporary: temporary })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// `arguments` are split at spaces. Files are named from the folder, so they have none.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(&self.folder);
        command
    }

    pub fn ffmpeg(&self, arguments: &str) -> Command {
        self.command("ffmpeg", &format!("-nostdin -v error -y {arguments}"))
    }

    /// Builds the driver of a C library.
    pub fn compile(&self, library: &str) -> Result<PathBuf> {
        let mut cc = self.command("cc", &format!("-O2 -Wall -Wextra -Werror -o {library}"));
        output(cc.arg(peer(library).with_extension("c")).arg(format!("-l{library}")))
            .with_context(|| format!("is lib{library}-dev installed?"))?;
        Ok(self.path(library))
    }

    /// Installs aribb24.js, and gives its driver.
    pub fn script(&self) -> Result<&'static str> {
        for name in ["package.json", "aribb24.mjs"] {
            fs::copy(peer(name), self.path(name))?;
        }
        output(&mut self.command("npm", "install --omit=dev --ignore-scripts"))?;
        Ok("aribb24.mjs")
    }
}
