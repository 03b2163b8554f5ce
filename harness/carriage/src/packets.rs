//! Files that are packets end to end: finds each one, and finds the next after damage.

use std::io::Read;

use ccproof_model::{Error, Findings, Place, Time};

use crate::input::Window;
use crate::rules::{SYNC, TRUNCATED};

/// How to tell a format's packets.
#[derive(Clone, Copy)]
pub struct Framing {
    pub name: &'static str,
    /// The length, above zero, of the packet at the start of these bytes, if one starts there.
    pub measure: fn(&[u8]) -> Option<usize>,
    /// The most that `measure` can return.
    pub max_len: usize,
}

impl Framing {
    /// Whether `head` is one whole packet, or soon has three in a row.
    pub fn recognises(self, head: &[u8]) -> bool {
        let run = |mut rest: &[u8], may_end: bool| {
            for _ in 0..3 {
                match (self.measure)(rest).and_then(|len| rest.get(len..)) {
                    Some([]) if may_end => return true,
                    Some(after) => rest = after,
                    None => return false,
                }
            }
            true
        };
        (0..head.len().min(1024)).any(|start| run(&head[start..], start == 0))
    }
}

pub struct Packets<R> {
    window: Window<R>,
    framing: Framing,
    found: bool,
}

impl<R: Read> Packets<R> {
    pub fn new(source: R, framing: Framing) -> Self {
        Self { window: Window::new(source), framing, found: false }
    }

    /// The next packet and its offset. One that is cut short is returned as far as it goes.
    /// `time` dates the findings.
    pub fn next(
        &mut self,
        time: Time,
        out: &mut dyn Findings,
    ) -> Result<Option<(u64, &[u8])>, Error> {
        let Framing { name, measure, max_len } = self.framing;
        let from = self.window.offset();
        let len = loop {
            let bytes = self.window.peek(2 * max_len)?;
            match measure(bytes) {
                None if !bytes.is_empty() => self.window.consume(1),
                len => break len,
            };
        };
        let offset = self.window.offset();
        if len.is_none() && !self.found && offset > 0 {
            return Err(Error::at_byte(0, format!("there is no {name} in {offset} bytes")));
        }
        if offset > from {
            let detail = format!("{} bytes that are no {name}", offset - from);
            out.finding(SYNC.at(Place { time, offset: from }, detail));
        }
        let Some(len) = len else { return Ok(None) };
        self.found = true;

        let bytes = self.window.peek(2 * max_len)?;
        let mut kept = len.min(bytes.len());
        if bytes.len() != len && measure(&bytes[kept..]).is_none() {
            // Nothing follows where it should, so perhaps another packet broke in.
            let is_whole = |start: &usize| {
                let after = measure(&bytes[*start..]).and_then(|len| bytes.get(start + len..));
                after.is_some_and(|after| {
                    bytes.len() - after.len() > kept
                        && (after.is_empty() || measure(after).is_some())
                })
            };
            kept = (1..kept).find(is_whole).unwrap_or(kept);
        }
        if kept < len {
            let detail = format!("{kept} of a {name}'s {len} bytes");
            out.finding(TRUNCATED.at(Place { time, offset }, detail));
        }
        Ok(Some((offset, self.window.consume(kept))))
    }
}
