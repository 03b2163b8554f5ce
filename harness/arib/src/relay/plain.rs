//! Captions to PES packets, or to bare data groups.

use std::collections::VecDeque;

use ccproof_model::{Error, Payload, Place, Time};

use super::{Emit, MAX_HELD, Sender};
use crate::b24::Pes;
use crate::b37::Format;
use crate::receiver::Caption;

#[derive(Default)]
pub struct PlainSender {
    /// Data groups without a PES header.
    bare: bool,
    waiting: VecDeque<Caption>,
}

impl PlainSender {
    pub fn bare() -> Self {
        Self { bare: true, ..Self::default() }
    }
}

impl Sender for PlainSender {
    /// Management data is embedded after the frame of the text that it leads, and goes back with it.
    fn send(&mut self, caption: Caption) {
        let leading =
            self.waiting.iter_mut().rev().take_while(|held| held.group.language().is_none());
        leading.for_each(|held| held.time = held.time.min(caption.time));
        self.waiting.push_back(caption);
    }

    fn drain(&mut self, until: Option<Time>, emit: &mut Emit<'_>) -> Result<(), Error> {
        loop {
            let until = until.filter(|_| self.waiting.len() <= MAX_HELD).unwrap_or(Time::MAX);
            let Some(caption) = self.waiting.pop_front_if(|held| held.time <= until) else {
                return Ok(());
            };
            let ccis = caption.ccis.or(caption.sdid.map(Format::ccis));
            let pes =
                Pes { ccis, superimpose: caption.superimpose, group: &caption.group.to_bytes() };
            let payload = match self.bare {
                true => Payload::DataGroup(pes.data_packet().into()),
                false => Payload::Pes(pes.to_bytes(caption.time.as_90khz()).into()),
            };
            emit(Place { time: caption.time, ..caption.at }, payload)?;
        }
    }

    fn lead(&self) -> Time {
        Time::ZERO
    }
}
