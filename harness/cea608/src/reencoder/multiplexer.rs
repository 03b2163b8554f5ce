//! Which service gets each pair of a field (CTA-608-E E.8.5, E.9, E.10).

use std::collections::VecDeque;

use ccproof_model::{Channel, Field, Time};

use super::MAX_DELAY;
use super::carousel::{Carousel, Urgency};
use crate::code::{Address, Code, Control};
use crate::conduct::TEXT_BURST_PAIRS;
use crate::line::Received;
use crate::signal::PAIR_PERIOD;
use crate::xds::{Class, Packet};

/// The most pairs waiting in one channel's buffer: over two minutes' worth.
const MAX_QUEUE: usize = 4096;

/// One caption or Text channel's buffer.
#[derive(Clone, Debug)]
struct Lane {
    channel: Channel,
    /// Each pair with when it arrived.
    queue: VecDeque<(Time, Received)>,
    /// The command that takes the channel up where it was left (8.6.2).
    resume: Control,
}

/// An XDS packet that is being sent.
#[derive(Clone, Debug)]
struct Sending {
    class: Class,
    pairs: Vec<[u8; 2]>,
    sent: usize,
    urgency: Urgency,
}

/// Bytes here have no parity bits.
#[derive(Clone, Debug)]
pub struct Multiplexer {
    field: Field,
    /// In order of priority: the synchronous captions, the others, then Text.
    lanes: [Lane; 4],
    /// The service that a decoder takes the next characters to be for.
    holder: Option<Channel>,
    /// A code just sent, which a decoder would take for a repeat if it came again.
    last_code: Option<[u8; 2]>,
    /// That code is to be doubled.
    owes_copy: bool,
    /// The innermost is last, and there are at most two (8.6.5).
    packets: Vec<Sending>,
    /// Pairs in the Text burst under way, and its lane.
    burst: (u32, usize),
    /// Pairs that rationed Text must leave to others before its next burst.
    debt: i32,
    /// The longest that a caption pair has waited since this was last taken, and its channel.
    pub delay: Option<(Time, Channel)>,
}

impl Multiplexer {
    pub fn new(field: Field) -> Self {
        let first = Address { field, second_channel: false }.number();
        let lane = |channel, resume| Lane { channel, queue: VecDeque::new(), resume };
        let caption = |number| lane(Channel::Caption(number), Control::ResumeCaptionLoading);
        let text = |number| lane(Channel::Text(number), Control::ResumeTextDisplay);
        Self {
            field,
            lanes: [caption(first), caption(first + 1), text(first), text(first + 1)],
            holder: None,
            last_code: None,
            owes_copy: false,
            packets: Vec::new(),
            burst: (0, 2),
            debt: 0,
            delay: None,
        }
    }

    /// Takes characters or a code. Gives false if the channel's buffer is full.
    pub fn enqueue(&mut self, now: Time, received: Received) -> bool {
        let lane = self.lanes.iter_mut().find(|lane| Some(lane.channel) == received.channel());
        let lane = lane.filter(|lane| lane.queue.len() < MAX_QUEUE);
        lane.map(|lane| lane.queue.push_back((now, received))).is_some()
    }

    pub fn is_idle(&self) -> bool {
        !self.owes_copy
            && self.packets.is_empty()
            && self.lanes.iter().all(|lane| lane.queue.is_empty())
    }

    pub fn next_pair(&mut self, now: Time, xds: Option<&mut Carousel>) -> [u8; 2] {
        let last_code = self.last_code.take();
        let caption = (0..2).find(|lane| !self.lanes[*lane].queue.is_empty());
        // A second copy gives way to captions that it would make late.
        let waited =
            caption.and_then(|lane| self.lanes[lane].queue.front()).map(|next| now - next.0);
        let after_text = matches!(self.holder, Some(Channel::Text(_)));
        let yields = waited.is_some_and(|waited| after_text || waited + PAIR_PERIOD > MAX_DELAY);
        if let Some(code) = last_code.filter(|_| std::mem::take(&mut self.owes_copy) && !yields) {
            return code;
        }
        if let Some(lane) = caption {
            return self.serve(lane, now, last_code);
        }
        let Some(xds) = xds else {
            return self.text(now, last_code).unwrap_or_else(|| self.rest());
        };
        let over = self.packets.last().map_or(Urgency::Routine, |packet| packet.urgency);
        if self.packets.len() < 2
            && let Some(urgent) = xds.urgent(now, over)
        {
            self.begin(urgent);
        }
        if self.packets.is_empty() {
            if let Some(pair) = self.text(now, last_code) {
                return pair;
            }
            xds.next(now).into_iter().for_each(|packet| self.begin(packet));
        }
        self.rest();
        self.xds_pair().unwrap_or([0; 2])
    }

    /// A pair that Text leaves to others.
    fn rest(&mut self) -> [u8; 2] {
        self.burst.0 = 0;
        self.debt = (self.debt - 1).max(-(TEXT_BURST_PAIRS as i32));
        [0; 2]
    }

    /// Text has half of what captions leave on field 2 (E.7.3 a). T2 is held to a fifth of field 1,
    /// which keeps its URLs under the quarter of 7.14. T1 has no limit.
    fn text(&mut self, now: Time, last_code: Option<[u8; 2]>) -> Option<[u8; 2]> {
        let cost = |lane: usize| [[0, 4], [1, 1]][self.field as usize][lane - 2];
        let waiting = |lane: &usize| !self.lanes[*lane].queue.is_empty();
        let (pairs, last) = self.burst;
        let lane = if (1..TEXT_BURST_PAIRS).contains(&pairs) && waiting(&last) {
            last
        } else {
            let rested = pairs == 0 || self.field == Field::One;
            let mut turns = [5 - last, last].into_iter().filter(waiting);
            let lane = turns.find(|lane| cost(*lane) == 0 || self.debt <= 0 && rested)?;
            self.burst.0 = 0;
            lane
        };
        self.debt = if cost(lane) == 0 { (self.debt - 1).max(0) } else { self.debt + cost(lane) };
        self.burst = (self.burst.0 + 1, lane);
        Some(self.serve(lane, now, last_code))
    }

    fn serve(&mut self, lane: usize, now: Time, last_code: Option<[u8; 2]>) -> [u8; 2] {
        let Lane { channel, queue, resume } = &mut self.lanes[lane];
        let address = Address { field: self.field, second_channel: lane % 2 == 1 };
        let Some(&(arrived, next)) = queue.front() else { return [0; 2] };
        let holds = self.holder == Some(*channel);
        let (code, inserted) = match next {
            Received::Code { code, .. } if holds || code.selects_mode() || code.stands_alone() => {
                (Some(code), false)
            }
            _ if holds => (None, false),
            _ => (Some(Code::Control(*resume)), true),
        };
        let pair = match (code, next) {
            (Some(code), _) => code.bytes(address),
            (None, Received::Characters(_, bytes)) => bytes,
            (None, _) => [0; 2],
        };
        if code.is_some() && last_code == Some(pair) {
            // The pair is ignored as a repeat, so that the next one acts (B.14).
            return pair;
        }
        if !inserted {
            queue.pop_front();
            if lane < 2 {
                self.delay = self.delay.max(Some((now - arrived, *channel)));
            }
        }
        if let Some(code) = code {
            self.last_code = Some(pair);
            // Field 1 doubles its codes (D.2), and field 2 does not (B.14).
            self.owes_copy = self.field == Field::One;
            self.holder = (holds || !code.stands_alone()).then_some(*channel);
        }
        match code {
            Some(Code::Control(Control::EndOfCaption)) => *resume = Control::ResumeCaptionLoading,
            Some(Code::Control(control)) if control.selects_captions() => *resume = control,
            _ => {}
        }
        pair
    }

    fn begin(&mut self, (packet, urgency): (Packet, Urgency)) {
        self.packets.push(Sending {
            class: packet.class,
            pairs: packet.pairs().collect(),
            sent: 0,
            urgency,
        });
    }

    fn xds_pair(&mut self) -> Option<[u8; 2]> {
        let packet = self.packets.last_mut()?;
        if self.holder.replace(Channel::Xds) != Some(Channel::Xds) && packet.sent > 0 {
            // A Time of Day packet starts again (E.8.4.4 h).
            if packet.urgency != Urgency::TimeOfDay {
                return Some([packet.class.resume(), packet.pairs[0][1]]);
            }
            packet.sent = 0;
        }
        let pair = packet.pairs[packet.sent];
        packet.sent += 1;
        if packet.sent == packet.pairs.len() {
            self.packets.pop();
            self.holder = None;
        }
        Some(pair)
    }
}
