//! A decoder that is another program.

mod one_shot;
mod pipe;

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ccproof_suite::Case;
use tempfile::TempDir;

use crate::process::{MAX_OUTPUT, Process};
use crate::{DecoderFile, Profile, Session, Subject, Trouble};

const BUILD_TIME: Duration = Duration::from_secs(900);
const BUILD_FILE: u64 = 1 << 30;
/// Added to the decoder's `timeout` for each frame of a case.
const TIME_A_FRAME: Duration = Duration::from_millis(2);

/// What passes between ccproof and a decoder, for someone who is plugging one in.
#[derive(Clone, Copy, Debug)]
pub enum Traffic<'a> {
    Command(&'a [OsString]),
    Sent(&'a [u8]),
    /// The whole answer, or on a pipe one line of it.
    Answered(&'a [u8]),
}

pub struct External {
    tap: fn(Traffic<'_>),
    file: DecoderFile,
    /// `{dir}`: the decoder file's folder.
    dir: PathBuf,
    /// `{work}`: lasts for the run, and holds each job's folder.
    work: TempDir,
}

impl External {
    /// Builds and probes the decoder. An error says how to install it.
    pub fn start(file: DecoderFile, dir: &Path) -> Result<Self, String> {
        let work = tempfile::Builder::new().prefix("ccproof-").tempdir();
        let work = work.map_err(|error| format!("a temporary folder: {error}"))?;
        let dir = std::path::absolute(dir.join(".")).map_err(|error| error.to_string())?;
        let mut external = Self { tap: |_| {}, file, dir, work };
        external.prepare(&external.file.build, BUILD_TIME)?;
        let printed = external.prepare(&external.file.probe, external.file.timeout)?;
        let printed = String::from_utf8_lossy(&printed);
        let version = printed.lines().map(str::trim).find(|line| !line.is_empty());
        let profile = &mut external.file.profile;
        profile.version = version.map(|line| bare_version(line, &profile.name));
        Ok(external)
    }

    /// Shows `tap` the traffic of each case from now on.
    pub fn tapped(self, tap: fn(Traffic<'_>)) -> Self {
        Self { tap, ..self }
    }

    fn prepare(&self, command: &[String], allowed: Duration) -> Result<Vec<u8>, String> {
        if command.is_empty() {
            return Ok(Vec::new());
        }
        let run = || {
            let folder = self.folder()?;
            self.spawn(&self.words(command, &[]), folder.path(), BUILD_FILE)?
                .complete(Vec::new(), allowed)
        };
        run().map_err(|trouble| match trouble {
            Trouble::Crash(cause) | Trouble::Timeout(cause) => {
                self.not_ready(&format!("`{}`: {cause}", command.join(" ")))
            }
            Trouble::Fatal(message)
            | Trouble::Nonsense(message)
            | Trouble::Unsupported(message) => message,
        })
    }

    fn not_ready(&self, cause: &str) -> String {
        let hint = match &self.file.install {
            Some(install) => format!("To install it: {install}"),
            None => "Install it, or correct `command` in the decoder file.".into(),
        };
        format!("the decoder {} is not ready: {cause}\n{hint}", self.file.profile.name)
    }

    fn folder(&self) -> io::Result<TempDir> {
        tempfile::Builder::new().prefix("job-").tempdir_in(self.work.path())
    }

    /// Fills in each `{name}`. What is filled in is never scanned again, nor split.
    fn words(&self, command: &[String], values: &[(&str, &OsStr)]) -> Vec<OsString> {
        let fixed = [("{dir}", self.dir.as_os_str()), ("{work}", self.work.path().as_os_str())];
        let fill = |word: &String| {
            let (mut filled, mut rest) = (OsString::new(), word.as_str());
            while let Some(start) = rest.find('{') {
                filled.push(&rest[..start]);
                let mut all = fixed.iter().chain(values);
                let found = all.find(|(name, _)| rest[start..].starts_with(name));
                let (name, value) = found.copied().unwrap_or(("{", OsStr::new("{")));
                filled.push(value);
                rest = &rest[start + name.len()..];
            }
            filled.push(rest);
            filled
        };
        command.iter().map(fill).collect()
    }

    fn spawn(&self, words: &[OsString], folder: &Path, max_file: u64) -> Result<Process, Trouble> {
        let mut words = words.to_vec();
        // `./acme` may be meant from here, or from beside the decoder file.
        if let Some(program) = words.first_mut()
            && program.as_encoded_bytes().contains(&b'/')
            && !Path::new(program).exists()
            && self.dir.join(&*program).exists()
        {
            *program = self.dir.join(&*program).into();
        }
        Process::spawn(&words, folder, max_file).map_err(|error| {
            let program = words.first().map(|it| it.to_string_lossy()).unwrap_or_default();
            Trouble::Fatal(self.not_ready(&match error.kind() {
                ErrorKind::NotFound => format!("the program `{program}` was not found"),
                _ => format!("the program `{program}` cannot be run: {error}"),
            }))
        })
    }

    fn start_decoder(&self, words: &[OsString], folder: &Path) -> Result<Process, Trouble> {
        (self.tap)(Traffic::Command(words));
        self.spawn(words, folder, MAX_OUTPUT)
    }

    fn allowance(&self, case: &Case) -> Duration {
        let frames = case.checkpoints.last().map_or(0, |checkpoint| checkpoint.frame);
        let frames = u32::try_from(frames).unwrap_or(u32::MAX);
        self.file.timeout.saturating_add(TIME_A_FRAME.saturating_mul(frames))
    }
}

/// Many programs put their name before their version, and a copyright notice after it.
fn bare_version(line: &str, name: &str) -> String {
    let line = line.strip_prefix(&format!("{name} version ")).unwrap_or(line);
    line.split(" Copyright").next().unwrap_or(line).chars().take(80).collect()
}

impl Subject for External {
    fn profile(&self) -> &Profile {
        &self.file.profile
    }

    fn session(&self) -> Box<dyn Session + '_> {
        match self.file.profile.units {
            Some(_) => Box::new(pipe::Pipe::new(self)),
            None => Box::new(one_shot::OneShot(self)),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_version_loses_the_name_and_the_copyright_notice() {
        assert_eq!(super::bare_version("acme version 5.1 Copyright (c) Acme", "acme"), "5.1");
        assert_eq!(super::bare_version("libacme 2", "acme"), "libacme 2");
    }
}
