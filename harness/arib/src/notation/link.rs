//! A case's ancillary packets, each waiting for its field.

use ccproof_model::{Frame, Payload};

use super::faults::Fault;
use super::options::Options;
use crate::b37::{Draft, Fields, Format, MANAGEMENT_LEAD};

#[derive(Clone, Copy, Debug, Default)]
pub struct Lane {
    next_field: u64,
    continuity: u8,
    pub ts_counter: u8,
    /// The order of first use, which is the order of the areas in a field (A2).
    area: Option<usize>,
}

#[derive(Debug)]
pub struct Link {
    fields: Fields,
    lanes: [Lane; 4],
    /// Field, area and words, in order.
    waiting: Vec<(u64, usize, Vec<u16>)>,
}

impl Link {
    pub fn new(fields: Fields) -> Self {
        Self { fields, lanes: Default::default(), waiting: Vec::new() }
    }

    /// Nothing more goes out before `frame`.
    pub fn start_at(&mut self, frame: u64) {
        let first = self.fields.of_frame(frame);
        self.lanes.iter_mut().for_each(|lane| lane.next_field = lane.next_field.max(first));
    }

    pub fn lane(&mut self, format: Format) -> &mut Lane {
        &mut self.lanes[format as usize]
    }

    /// Holds the next packet until the one before has its lead.
    pub fn pause(&mut self, format: Format) {
        self.lane(format).next_field += self.fields.covering(MANAGEMENT_LEAD) - 1;
    }

    pub fn send(
        &mut self,
        drafts: Vec<Draft>,
        faults: &[Fault],
        options: &Options,
    ) -> Result<(), String> {
        let count = drafts.len();
        if faults.iter().any(|fault| !(0..count).any(|index| fault.applies_to(index, count))) {
            return Err(format!("PACKET counts from 0, and this is sent in {count} packet(s)"));
        }
        for (index, mut draft) in drafts.into_iter().enumerate() {
            let faults = faults.iter().filter(|fault| fault.applies_to(index, count));
            let lane = self.lane(draft.format);
            (draft.header.ecc, draft.header.buffered) = (options.ecc, options.buffered);
            draft.header.continuity = lane.continuity;
            faults.clone().for_each(|fault| fault.edit(&mut draft));
            lane.continuity = (draft.header.continuity + 1) & 15;
            if faults.clone().any(|fault| fault.same_field) {
                lane.next_field = lane.next_field.saturating_sub(1);
            }
            let mut words = draft.words().to_vec();
            faults.clone().for_each(|fault| fault.damage(&mut words));
            match faults.map(|fault| fault.copies).find(|copies| *copies != 1).unwrap_or(1) {
                0 => lane.next_field += 1,
                copies => (0..copies).for_each(|_| self.send_words(draft.format, words.clone())),
            }
        }
        Ok(())
    }

    pub fn send_words(&mut self, format: Format, words: Vec<u16>) {
        let areas = self.lanes.iter().filter(|lane| lane.area.is_some()).count();
        let lane = self.lane(format);
        let turn = (lane.next_field, *lane.area.get_or_insert(areas));
        lane.next_field += 1;
        let place = self.waiting.partition_point(|other| (other.0, other.1) <= turn);
        self.waiting.insert(place, (turn.0, turn.1, words));
    }

    pub fn transmit(&mut self, frame: &mut Frame) {
        let due = self.waiting.partition_point(|packet| self.fields.frame(packet.0) <= frame.index);
        for (field, _, words) in self.waiting.drain(..due) {
            frame
                .others
                .push(Payload::Ancillary { line: self.fields.line(field), words: words.into() });
        }
    }

    pub fn backlog(&self) -> usize {
        self.waiting.len()
    }

    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty()
    }
}
