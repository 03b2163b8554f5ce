//! Service information, gathered from a run of packets and spread over one (11.2.5).

use ccproof_model::{Channel, Findings, Place, ServiceEntry};

use super::{MAX_SERVICES, SERVICE_ENTRY_LEN, SET_CHANGE, SET_COMPLETE, SET_START};
use crate::rules::{CDP_SERVICE_CHANGE, CDP_SERVICE_NUMBER, CDP_SERVICE_SET};

/// Line 21 is service 0.
fn service_number(entry: ServiceEntry) -> u8 {
    if let Channel::Service(number) = entry.channel { number } else { 0 }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Waiting for a start, having joined the stream at any point.
    #[default]
    Joining,
    Between,
    Gathering,
}

#[derive(Default)]
pub struct Gatherer {
    state: State,
    partial: Vec<ServiceEntry>,
    /// The partial set began with `svc_info_change`.
    announced: bool,
    current: Option<Vec<ServiceEntry>>,
    /// The last set came from this same stream, so `svc_info_change` speaks of it.
    comparable: bool,
}

impl Gatherer {
    /// Discards a partial set, and takes the next whole one as it comes (11.2.5.1).
    pub fn switch(&mut self) {
        (self.state, self.comparable) = (State::Joining, false);
    }

    /// Returns the directory when this section completes a new one.
    pub fn section(
        &mut self,
        flags: u8,
        entries: &[u8],
        at: Place,
        out: &mut dyn Findings,
    ) -> Option<&[ServiceEntry]> {
        let starts = flags & SET_START != 0;
        match (starts, self.state) {
            (true, State::Gathering) => {
                out.finding(CDP_SERVICE_SET.at(at, "a set starts before the last is complete"));
                self.comparable = false;
            }
            (false, State::Joining) => {
                self.state =
                    if flags & SET_COMPLETE != 0 { State::Between } else { State::Joining };
                return None;
            }
            (false, State::Between) if entries.is_empty() => return None,
            // What follows the end of a set can only be the start of the next.
            (false, State::Between) => {
                out.finding(CDP_SERVICE_SET.at(at, "a set begins without svc_info_start"));
            }
            (false, State::Gathering) if flags & SET_CHANGE != 0 => {
                out.finding(CDP_SERVICE_CHANGE.at(at, "it is set in a packet that starts no set"));
            }
            _ => {}
        }
        if starts || self.state == State::Between {
            (self.state, self.announced) = (State::Gathering, flags & SET_CHANGE != 0);
            self.partial.clear();
        }
        for &[first, ref data @ ..] in entries.as_chunks::<SERVICE_ENTRY_LEN>().0 {
            let entry = ServiceEntry::from_bytes(*data);
            let number = first & if first & 0x40 != 0 { 0x1F } else { 0x3F };
            if number != service_number(entry) || first & 0x40 != 0 && number > 16 {
                let detail = format!("{number}, in the entry for {}", entry.channel);
                out.finding(CDP_SERVICE_NUMBER.at(at, detail));
            }
            if self.partial.len() == MAX_SERVICES {
                out.finding(CDP_SERVICE_SET.at(at, format!("{} is past the 16th", entry.channel)));
            } else {
                self.partial.push(entry);
            }
        }
        if flags & SET_COMPLETE == 0 {
            return None;
        }
        self.state = State::Between;
        let changed = self.current.as_ref() != Some(&self.partial);
        if std::mem::replace(&mut self.comparable, true) && changed != self.announced {
            let detail = if changed { "clear, but it has" } else { "set, but it has not" };
            out.finding(CDP_SERVICE_CHANGE.at(at, detail));
        }
        changed.then(|| self.current.insert(self.partial.clone()).as_slice())
    }
}

/// Sends the directory over and over. A new one waits for the set under way to end.
#[derive(Default)]
pub struct Carousel {
    waiting: Option<Vec<ServiceEntry>>,
    set: Option<Vec<ServiceEntry>>,
    position: usize,
    /// `set` has not yet been sent whole.
    fresh: bool,
}

impl Carousel {
    pub fn replace(&mut self, entries: &[ServiceEntry]) {
        self.waiting = Some(entries.to_vec());
    }

    /// Cuts to the newest directory with no signal, as a switch between two streams does.
    pub fn switch(&mut self) {
        if let Some(set) = self.waiting.take() {
            self.position = self.position.min(set.len().saturating_sub(1));
            (self.set, self.fresh) = (Some(set), true);
        }
    }

    pub fn is_settled(&self) -> bool {
        !self.fresh && (self.waiting.is_none() || self.waiting == self.set)
    }

    /// Appends up to `most` entries, and returns the section's flags. None before any directory.
    pub fn next(&mut self, most: usize, entries: &mut Vec<u8>) -> Option<u8> {
        let mut flags = 0;
        if self.position == 0 {
            flags = SET_START;
            if let Some(new) = self.waiting.take().filter(|new| Some(new) != self.set.as_ref()) {
                flags |= if self.set.is_some() { SET_CHANGE } else { 0 };
                (self.set, self.fresh) = (Some(new), true);
            }
        }
        let set = self.set.as_ref()?;
        for &entry in set.iter().skip(self.position).take(most) {
            // 708-B's five bits stop at 16. ST 334-2 marks six bits by clearing csn_size.
            let number = service_number(entry);
            entries.push(if number <= 16 { 0xE0 } else { 0x80 } | number);
            entries.extend(entry.to_bytes());
        }
        self.position += most;
        if self.position >= set.len() {
            (self.position, self.fresh) = (0, false);
            flags |= SET_COMPLETE;
        }
        Some(flags)
    }
}
