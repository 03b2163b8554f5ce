//! Finds frames for one service's commands, within the frame's size and the bandwidth of 9.1.

use std::collections::BTreeMap;

use ccproof_model::{Frame, FrameRate};

use crate::block::{self, MAX_BLOCK};
use crate::command::Command;
use crate::packer::Packer;
use crate::service::BYTES_A_SECOND;

/// What early commands leave of each second, for those that must be on time.
const KEPT_FREE: usize = 30;

/// A command, and the window that must be current for it.
pub type Step = (Option<u8>, Command);

/// Each frame's bytes make one block in one packet, and do not rely on the current window that an
/// earlier frame left. So work on different windows can go in any order.
pub struct Schedule {
    service: u8,
    /// Frames in a second, and one for safety.
    span: u64,
    /// Bytes of service data that every frame has room for.
    pub capacity: usize,
    /// The frames to come, and those of the last second.
    frames: BTreeMap<u64, Vec<u8>>,
    /// The first frame that has not been transmitted.
    next: u64,
    packer: Packer,
}

impl Schedule {
    pub fn new(service: u8, rate: FrameRate) -> Self {
        let pairs = rate.cc_count() - rate.line21_fields(0).count();
        let headers = 1 + block::header(service, 0, false).count();
        Self {
            service,
            span: u64::from(rate.nominal()) + 1,
            capacity: MAX_BLOCK.min(2 * pairs - headers),
            frames: BTreeMap::new(),
            next: 0,
            packer: Packer::default(),
        }
    }

    /// The bytes that send as many of the steps as `room` allows, and how many that is.
    pub fn encode(steps: &[Step], room: usize) -> (Vec<u8>, usize) {
        let (mut bytes, mut count, mut current) = (Vec::new(), 0, None);
        for &(window, command) in steps {
            let select = window
                .filter(|id| current != Some(*id) && !matches!(command, Command::DefineWindow(..)));
            let encoded = command.encode();
            if bytes.len()
                + usize::from(select.is_some())
                + encoded.len()
                + usize::from(command.is_text())
                > room
            {
                break;
            }
            select
                .into_iter()
                .for_each(|id| bytes.extend(&*Command::SetCurrentWindow(id).encode()));
            bytes.extend(&*encoded);
            (count, current) = (count + 1, window.or(current));
        }
        if steps[..count].last().is_some_and(|step| step.1.is_text()) {
            bytes.extend(&*Command::EndOfText.encode());
        }
        (bytes, count)
    }

    /// Puts the steps in `frame` and those after it, and gives the last frame used.
    pub fn place(&mut self, mut steps: &[Step], frame: u64, early: bool) -> u64 {
        let mut frame = frame.max(self.next);
        loop {
            let (bytes, count) = Self::encode(steps, self.room(frame, early));
            if count > 0 {
                self.frames.entry(frame).or_default().extend(bytes);
            }
            steps = &steps[count..];
            if steps.is_empty() {
                return frame;
            }
            frame += 1;
        }
    }

    fn room(&self, frame: u64, early: bool) -> usize {
        let used = |frame| self.frames.get(&frame).map_or(0, Vec::len);
        let first = frame.saturating_sub(self.span - 1);
        let mut second: usize =
            self.frames.range(first..=frame).map(|(_, bytes)| bytes.len()).sum();
        let mut fullest = second;
        for last in frame + 1..frame + self.span {
            second = second + used(last) - last.checked_sub(self.span).map_or(0, used);
            fullest = fullest.max(second);
        }
        let budget = BYTES_A_SECOND - if early { KEPT_FREE } else { 0 };
        budget.saturating_sub(fullest).min(self.capacity - used(frame))
    }

    pub fn transmit(&mut self, frame: &mut Frame) {
        self.next = frame.index + 1;
        if let Some(bytes) = self.frames.get(&frame.index) {
            self.packer.data(self.service, bytes);
            self.packer.end_packet();
            frame.cc_data.append(&mut self.packer.triplets);
        }
        while let Some(old) =
            self.frames.first_entry().filter(|old| old.key() + self.span < self.next)
        {
            old.remove();
        }
    }

    pub fn is_idle(&self) -> bool {
        self.frames.last_key_value().is_none_or(|(last, _)| *last < self.next)
    }
}
