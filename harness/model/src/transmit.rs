//! The road back from commands to timed caption data.

use crate::notation::Item;
use crate::{Channel, FrameRate, Payload, Place, Triplet, Unit};

/// One video frame being filled. Line 21 goes in first, then DTVCC (CEA-708-B 4.4.2).
#[derive(Clone, Debug)]
pub struct Frame {
    pub index: u64,
    pub rate: FrameRate,
    /// Starts as a null pair for each of the frame's [`FrameRate::line21_fields`]. A line 21
    /// transmitter overwrites those; a DTVCC one appends, up to [`FrameRate::cc_count`].
    pub cc_data: Vec<Triplet>,
    /// Anything that is not `cc_data`.
    pub others: Vec<Payload<'static>>,
}

impl Frame {
    pub fn new(index: u64, rate: FrameRate) -> Self {
        let mut cc_data = Vec::with_capacity(rate.cc_count());
        cc_data.extend(rate.line21_fields(index).map(Triplet::null));
        Self { index, rate, cc_data, others: Vec::new() }
    }

    /// The frame's units: the other payloads, then `cc_data` padded to its full count.
    pub fn into_units(mut self) -> impl Iterator<Item = Unit<'static>> {
        let (rate, at) = (self.rate, Place { time: self.rate.time_of(self.index), offset: 0 });
        self.cc_data.resize(rate.cc_count().max(self.cc_data.len()), Triplet::PADDING);
        let payloads = self.others.into_iter().chain([Payload::CcData(self.cc_data.into())]);
        payloads.map(move |payload| Unit { at, rate, payload })
    }
}

/// A queue of caption data that drains at the channel's rate. It is given every frame in turn.
pub trait Transmitter {
    fn transmit(&mut self, frame: &mut Frame);

    /// Nothing is waiting to be sent.
    fn is_idle(&self) -> bool;
}

/// An item of a case with the bytes that it became, for explaining a failure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sent {
    pub item: Item,
    pub bytes: Vec<u8>,
}

/// A transmitter that takes the notation of cases.
pub trait Script: Transmitter {
    /// Queues one line of a case: each item with its channel. An error says which word is wrong
    /// and what would be right.
    fn send(&mut self, line: &[(Channel, Item)]) -> Result<Vec<Sent>, String>;
}
