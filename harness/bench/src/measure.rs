//! What a process costs, as the kernel counts it.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use wait4::Wait4;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// User and system time, with that of the children that it waited for. Other work on the
    /// machine changes this far less than it does the time on the clock.
    pub time: Duration,
    /// The most resident memory, in bytes. It is never less than the benchmark's own.
    pub memory: u64,
}

/// The least time of a command's runs.
#[derive(Clone, Copy, Default)]
pub struct Best {
    pub time: Duration,
    spent: Duration,
}

impl Best {
    /// A command that has used this much is not run again.
    const ENOUGH: Duration = Duration::from_secs(5);

    pub fn improve(&mut self, run: impl FnOnce() -> Result<Duration>) -> Result<()> {
        if self.spent < Self::ENOUGH {
            let time = run()?;
            self.time = if self.spent.is_zero() { time } else { time.min(self.time) };
            self.spent += time;
        }
        Ok(())
    }
}

/// Children inherit these limits.
pub fn cap_children() -> Result<()> {
    for (resource, cap) in [(Resource::Cpu, 1800), (Resource::Fsize, 8 << 30)] {
        let old = getrlimit(resource);
        setrlimit(resource, Rlimit { current: Some(old.current.unwrap_or(cap).min(cap)), ..old })?;
    }
    Ok(())
}

/// Standard output goes to `out`. ccproof's status 1 is a verdict, and no failure to run.
pub fn cost(command: &mut Command, out: &Path) -> Result<Cost> {
    let errors = out.with_extension("err");
    command.stdin(Stdio::null()).stdout(File::create(out)?).stderr(File::create(&errors)?);
    let used = command.spawn().with_context(|| format!("{command:?} does not start"))?.wait4()?;
    let judges = command.get_args().next().is_some_and(|verb| verb == "run" || verb == "check");
    ensure!(
        used.status.success() || judges && used.status.code() == Some(1),
        "{command:?} ended with {}: {}",
        used.status,
        std::fs::read_to_string(errors)?
    );
    Ok(Cost { time: used.rusage.utime + used.rusage.stime, memory: used.rusage.maxrss })
}
