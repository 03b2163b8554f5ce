//! Re-framing (11.1.1): `cc_data` at any rate, sparse or bursty, to a full unit for each frame.

use std::collections::VecDeque;

use ccproof_model::{
    CcType, Error, Field, FrameRate, Payload, Place, Time, Triplet, Unit, UnitSink,
};

use crate::meter::Episode;
use crate::packet::declared_size;
use crate::rules;

/// Output trails input by this much, so that the rest of a packet, or the second copy of a line 21
/// code, is at hand when the first part is sent. Data later than this is reported.
const LOOKAHEAD: Time = Time::from_millis(1000);

/// The most entries and other payloads that may be waiting for a frame.
pub const MAX_BACKLOG: usize = 1 << 20;

/// The longest stretch without input that is filled with frames.
pub const MAX_GAP_HOURS: u64 = 48;

/// Two pairs of one field follow each other if they are this close: more than a frame at 24 Hz,
/// and less than two at 30.
const NEXT_FRAME: Time = Time::from_millis(55);

const NULL_PAIR: [u8; 2] = [0x80, 0x80];

#[derive(Clone, Copy)]
struct Waiting {
    frame: u64,
    offset: u64,
    triplet: Triplet,
    /// Must go straight after the entry before it.
    joined: bool,
}

#[derive(Default)]
struct Line21 {
    queue: VecDeque<Waiting>,
    /// The last pair in, and its time if a burst is spread out at the field's rate.
    received: Option<([u8; 2], Time)>,
    sent: Option<Triplet>,
}

fn is_control([first, _]: [u8; 2]) -> bool {
    (0x10..=0x1F).contains(&(first & 0x7F))
}

impl Line21 {
    fn next(&mut self, frame: u64) -> Option<Waiting> {
        // Two like codes that were apart must stay apart, or the second is taken for a repeat.
        let would_repeat =
            |next: &Waiting| is_control(next.triplet.data()) && self.sent == Some(next.triplet);
        let next = self
            .queue
            .pop_front_if(|next| next.joined || next.frame <= frame && !would_repeat(next));
        self.sent = next.map(|next| next.triplet);
        next
    }
}

/// Frames start at time zero. Null pairs and padding are made anew; all else is kept, in order.
pub struct Reframer {
    rate: FrameRate,
    /// The next frame to write, and the one after the last that input has reached.
    frame: u64,
    end: u64,
    offset: u64,
    fields: [Line21; 2],
    packets: VecDeque<Waiting>,
    /// The pairs that the last packet still lacks.
    lacking: usize,
    others: VecDeque<Unit<'static>>,
    cc_data: Vec<Triplet>,
    late: Episode,
}

impl Reframer {
    pub fn new(rate: FrameRate) -> Self {
        Self {
            rate,
            frame: 0,
            end: 0,
            offset: 0,
            fields: Default::default(),
            packets: VecDeque::new(),
            lacking: 0,
            others: VecDeque::new(),
            cc_data: Vec::new(),
            late: Episode::default(),
        }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        let over = |what, limit| Error::OverLimit { place: unit.at.time.to_string(), what, limit };
        if unit.at.time - self.rate.time_of(self.end) > Time::from_millis(MAX_GAP_HOURS * 3_600_000)
        {
            return Err(over("the number of hours without caption data", MAX_GAP_HOURS));
        }
        while self.rate.time_of(self.frame) < unit.at.time - LOOKAHEAD {
            self.write_frame(out)?;
        }
        self.end = self.end.max(self.rate.frame_at(unit.at.time) + 1);
        match &unit.payload {
            Payload::CcData(triplets) => self.take(triplets, unit.at),
            _ => self.others.push_back(unit.to_owned()),
        }
        if self.backlog() > MAX_BACKLOG {
            return Err(over("the caption data waiting for a frame", MAX_BACKLOG as u64));
        }
        Ok(())
    }

    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        while self.frame < self.end || self.backlog() > 0 {
            self.write_frame(out)?;
        }
        Ok(())
    }

    fn backlog(&self) -> usize {
        self.fields[0].queue.len()
            + self.fields[1].queue.len()
            + self.packets.len()
            + self.others.len()
    }

    fn take(&mut self, triplets: &[Triplet], at: Place) {
        let frame = self.rate.frame_at(at.time);
        let waiting = |triplet, joined| Waiting { frame, offset: at.offset, triplet, joined };
        let mut counts = [0; 2];
        for &triplet in triplets.iter().filter(|triplet| triplet.valid()) {
            let data = triplet.data();
            if let Some(field) = triplet.field() {
                let (line, count) = (&mut self.fields[field as usize], &mut counts[field as usize]);
                let time = at.time + FrameRate::Fps30.time_of(*count);
                *count += 1;
                let last = line.received.replace((data, time));
                let repeats =
                    last.is_some_and(|(pair, then)| pair == data && time - then <= NEXT_FRAME);
                if data != NULL_PAIR && data != [0, 0] {
                    line.queue.push_back(waiting(
                        Triplet::line21(field, data),
                        repeats && is_control(data),
                    ));
                }
                continue;
            }
            let starts = triplet.cc_type() == CcType::PacketStart;
            let joined = !starts && self.lacking > 0;
            self.lacking = if starts {
                declared_size(data[0]) / 2 - 1
            } else {
                self.lacking.saturating_sub(1)
            };
            if starts || joined || data != [0, 0] {
                self.packets
                    .push_back(waiting(Triplet::new(true, triplet.cc_type(), data), joined));
            }
        }
    }

    fn write_frame(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        let (frame, rate) = (self.frame, self.rate);
        let time = rate.time_of(frame);
        self.frame += 1;
        while let Some(other) =
            self.others.pop_front_if(|other| rate.frame_at(other.at.time) <= frame)
        {
            out.unit(&Unit { at: Place { time, ..other.at }, rate, ..other })?;
        }

        let mut oldest = frame;
        let mut send = |next: Option<Waiting>, filler| {
            next.map_or(filler, |next| {
                (oldest, self.offset) = (oldest.min(next.frame), next.offset);
                next.triplet
            })
        };
        self.cc_data.clear();
        let pair =
            |field: Field| send(self.fields[field as usize].next(frame), Triplet::null(field));
        self.cc_data.extend(rate.line21_fields(frame).map(pair));
        while self.cc_data.len() < rate.cc_count() {
            let next = self.packets.pop_front_if(|next| next.joined || next.frame <= frame);
            self.cc_data.push(send(next, Triplet::PADDING));
        }

        let (at, delay) = (Place { time, offset: self.offset }, rate.time_of(frame - oldest));
        if delay > LOOKAHEAD && self.late.starts(time) {
            out.finding(
                rules::REFRAME_LATE.at(at, format!("by {} ms at {rate} Hz", delay.millis())),
            );
        }
        out.unit(&Unit { at, rate, payload: Payload::CcData(self.cc_data.as_slice().into()) })
    }
}
