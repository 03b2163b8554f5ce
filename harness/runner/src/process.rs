//! A child process with caps on its time, its output and its files. Dropping it ends its group.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::Trouble;

/// The most that a decoder may print for one case, and the largest file that it may write.
pub(crate) const MAX_OUTPUT: u64 = 64 << 20;
/// How much of the end of standard error a verdict quotes.
const ERRORS_KEPT: usize = 600;
/// How often a wait looks for Ctrl-C and at the files written.
const TICK: Duration = Duration::from_millis(50);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C sets [`interrupted`], so that children and temporary files can be cleared
/// away. A second one ends the program at once.
pub fn catch_interrupts() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    static CAUGHT: AtomicBool = AtomicBool::new(false);
    if CAUGHT.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&INTERRUPTED))?;
        signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED))?;
    }
    Ok(())
}

#[inline]
pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Exit(io::Result<ExitStatus>),
}

pub(crate) struct Process {
    group: Pid,
    events: Receiver<Event>,
    input: Option<Sender<Vec<u8>>>,
    /// Its `TMPDIR`, whose files count as output.
    folder: PathBuf,
    status: Option<ExitStatus>,
    errors: Vec<u8>,
    printed: u64,
    allowed: Duration,
    started: Instant,
}

fn forward(
    mut from: impl Read + Send + 'static,
    to: SyncSender<Event>,
    wrap: fn(Vec<u8>) -> Event,
) {
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            if to.send(wrap(buffer[..length].to_vec())).is_err() {
                return;
            }
        }
    });
}

impl Process {
    /// `max_file` caps each file that it writes anywhere, on Linux.
    pub fn spawn(words: &[OsString], folder: &Path, max_file: u64) -> io::Result<Self> {
        let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        let mut command = Command::new(program);
        command.args(arguments).env("TMPDIR", folder).process_group(0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let group = Pid::from_child(&child);
        limit_files(group, max_file);

        let (sender, events) = mpsc::sync_channel(16);
        let (input, queue) = mpsc::channel::<Vec<u8>>();
        if let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        {
            thread::spawn(move || queue.iter().try_for_each(|bytes| stdin.write_all(&bytes)));
            forward(stdout, sender.clone(), Event::Output);
            forward(stderr, sender.clone(), Event::Errors);
        }
        thread::spawn(move || sender.send(Event::Exit(child.wait())));
        Ok(Self {
            group,
            events,
            input: Some(input),
            folder: folder.to_owned(),
            status: None,
            errors: Vec::new(),
            printed: 0,
            allowed: Duration::ZERO,
            started: Instant::now(),
        })
    }

    /// Starts a fresh allowance of time and output, and queues `input`.
    pub fn begin(&mut self, input: Vec<u8>, allowed: Duration) {
        (self.allowed, self.started, self.printed) = (allowed, Instant::now(), 0);
        self.errors.clear();
        if let Some(queue) = &self.input {
            // A child that has stopped reading is judged by its answer.
            let _ = queue.send(input);
        }
    }

    /// The next piece of standard output, or `None` once the process has ended and all is read.
    pub fn read(&mut self) -> Result<Option<Vec<u8>>, Trouble> {
        loop {
            if interrupted() {
                return Err(Trouble::Fatal("interrupted".into()));
            }
            if self.printed > MAX_OUTPUT {
                return Err(flood());
            }
            if self.started.elapsed() > self.allowed {
                let seconds = self.allowed.as_secs_f32();
                return Err(Trouble::Timeout(
                    self.with_errors(format!("no answer in {seconds:.1} s")),
                ));
            }
            match self.events.recv_timeout(TICK) {
                Ok(Event::Output(bytes)) => {
                    self.printed += bytes.len() as u64;
                    return Ok(Some(bytes));
                }
                Ok(Event::Errors(bytes)) => {
                    self.printed += bytes.len() as u64;
                    self.errors.extend(bytes);
                    self.errors.drain(..self.errors.len().saturating_sub(ERRORS_KEPT));
                }
                Ok(Event::Exit(status)) => {
                    self.status = Some(status?);
                    // What it left running would hold the pipes open.
                    self.kill();
                }
                Err(mpsc::RecvTimeoutError::Timeout)
                    if size_of_files(&self.folder) > MAX_OUTPUT =>
                {
                    return Err(flood());
                }
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(None),
            }
        }
    }

    /// Gives it `input`, and waits for it to succeed. Returns its standard output.
    pub fn complete(mut self, input: Vec<u8>, allowed: Duration) -> Result<Vec<u8>, Trouble> {
        self.begin(input, allowed);
        self.input = None;
        let mut output = Vec::new();
        while let Some(bytes) = self.read()? {
            output.extend(bytes);
        }
        if self.status.is_some_and(|status| status.success()) {
            Ok(output)
        } else {
            Err(self.death())
        }
    }

    /// How it ended, once [`Self::read`] has given `None`.
    pub fn death(&self) -> Trouble {
        let status = self.status.unwrap_or_default();
        if status.signal() == Some(Signal::XFSZ.as_raw()) {
            return flood();
        }
        Trouble::Crash(self.with_errors(format!("it ended with {status}")))
    }

    fn with_errors(&self, what: String) -> String {
        match String::from_utf8_lossy(&self.errors).trim() {
            "" => what,
            errors => format!("{what}, after printing:\n{errors}"),
        }
    }

    fn kill(&self) {
        // Fails only if the group is already gone.
        let _ = kill_process_group(self.group, Signal::KILL);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.status.is_none() {
            self.kill();
            // Its folder can be removed only once it has stopped writing there.
            while !matches!(self.events.recv_timeout(TICK * 20), Ok(Event::Exit(_)) | Err(_)) {}
        }
    }
}

pub(crate) fn flood() -> Trouble {
    Trouble::Crash(format!("its output went over the limit of {} MiB", MAX_OUTPUT >> 20))
}

fn size_of_files(folder: &Path) -> u64 {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.metadata().ok()).map(|metadata| metadata.len()).sum()
}

#[cfg(target_os = "linux")]
fn limit_files(process: Pid, bytes: u64) {
    use rustix::process::{Resource, Rlimit, prlimit};
    for (resource, limit) in [(Resource::Fsize, bytes), (Resource::Core, 0)] {
        // Fails if the process has already ended, or already has a lower limit.
        let _ =
            prlimit(Some(process), resource, Rlimit { current: Some(limit), maximum: Some(limit) });
    }
}

#[cfg(not(target_os = "linux"))]
fn limit_files(_: Pid, _: u64) {}
