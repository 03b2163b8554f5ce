//! A long-lived process that is given one case after another. After any trouble it is replaced.

use ccproof_model::Transcript;
use ccproof_suite::Case;
use tempfile::TempDir;

use super::{External, Traffic};
use crate::process::Process;
use crate::protocol::{Answer, Closing, requests};
use crate::{Delivery, Session, Trouble};

pub(super) struct Pipe<'a> {
    external: &'a External,
    running: Option<(Process, TempDir)>,
}

impl<'a> Pipe<'a> {
    pub fn new(external: &'a External) -> Self {
        Self { external, running: None }
    }

    fn start(&self) -> Result<(Process, TempDir), Trouble> {
        let folder = self.external.folder()?;
        let words = self.external.words(&self.external.file.command, &[]);
        Ok((self.external.start_decoder(&words, folder.path())?, folder))
    }

    fn ask(&mut self, case: &Case, input: Vec<u8>) -> Result<Transcript, Trouble> {
        let mut running = self.running.take().map_or_else(|| self.start(), Ok)?;
        (self.external.tap)(Traffic::Sent(&input));
        running.0.begin(input, self.external.allowance(case));
        let (answer, closing) = listen(&mut running.0, case, self.external.tap)?;
        self.running = Some(running);
        match closing {
            Closing::Done => Ok(answer),
            Closing::Unsupported { reason } => {
                Err(Trouble::Unsupported(format!("the decoder declines: {reason}")))
            }
        }
    }
}

impl Session for Pipe<'_> {
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble> {
        let used = self.running.is_some();
        match self.ask(case, requests(case, delivery)) {
            // An earlier case may have been the cause, and which came earlier depends on the jobs.
            Err(Trouble::Crash(_) | Trouble::Nonsense(_)) if used => {
                self.ask(case, requests(case, delivery))
            }
            answer => answer,
        }
    }
}

fn listen(
    process: &mut Process,
    case: &Case,
    tap: fn(Traffic<'_>),
) -> Result<(Transcript, Closing), Trouble> {
    let (mut answer, mut line) = (Answer::new(case), Vec::new());
    while let Some(bytes) = process.read()? {
        for piece in bytes.split_inclusive(|byte| *byte == b'\n') {
            line.extend_from_slice(piece);
            if !line.ends_with(b"\n") {
                continue;
            }
            tap(Traffic::Answered(&line));
            let text = String::from_utf8_lossy(&line);
            if text.contains("\"event\"")
                && let Ok(closing) = serde_json::from_str(&text)
            {
                return Ok((answer.finish(), closing));
            }
            answer.add(&text)?;
            line.clear();
        }
    }
    Err(process.death())
}
