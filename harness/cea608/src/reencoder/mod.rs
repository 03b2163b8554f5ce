//! Merges the captions, Text and XDS of several sources (CTA-608-E Annexes D, E and J).

mod carousel;
mod multiplexer;

use std::collections::{BTreeMap, BTreeSet};

use ccproof_model::notation::Item;
use ccproof_model::{
    Channel, Field, Findings, Frame, FrameRate, Place, Severity, Time, Transmitter, Triplet, Unit,
};

use crate::code::with_parity;
use crate::line::{Line, Received};
use crate::rules;
use crate::xds::{Class, Receiver, Value};
use carousel::Carousel;
use multiplexer::Multiplexer;

/// The two frames of D.8, with room for the rates whose frames are longer.
const MAX_DELAY: Time = Time::from_millis(90);

const TOO_MANY: &str = "too many XDS packets are waiting";

#[derive(Clone, Debug)]
struct Source {
    lines: [Line; 2],
    xds: Receiver,
}

impl Default for Source {
    fn default() -> Self {
        // Leniently, since an encoder forces parity and must not lose what it is given (D.2).
        let lines = [Field::One, Field::Two].map(|field| Line::new(field, true));
        Self { lines, xds: Receiver::default() }
    }
}

/// A line 21 encoder with several inputs. For each frame, [`push`](Self::push) every source's units
/// up to that frame, then [`transmit`](Transmitter::transmit) it.
///
/// It is idle once everything has been sent at least once, though XDS goes on being repeated.
#[derive(Clone, Debug)]
pub struct Reencoder {
    sources: BTreeMap<usize, Source>,
    /// Reads what the operator inserts.
    local: Receiver,
    /// The source of each caption and Text channel.
    owners: BTreeMap<Channel, usize>,
    fields: [Multiplexer; 2],
    carousel: Carousel,
    /// The channels whose loss, or whose delay, has been reported and has not yet ended.
    losing: BTreeSet<(Channel, usize)>,
    delayed: [bool; 2],
    at: Place,
}

impl Default for Reencoder {
    fn default() -> Self {
        Self {
            sources: BTreeMap::new(),
            local: Receiver::default(),
            owners: BTreeMap::new(),
            fields: [Field::One, Field::Two].map(Multiplexer::new),
            carousel: Carousel::default(),
            losing: BTreeSet::new(),
            delayed: [false; 2],
            at: Place::default(),
        }
    }
}

impl Reencoder {
    /// Takes a caption or Text channel from `source` alone (Table 48). Otherwise it is taken from the
    /// first source to use it. XDS is merged from all, the latest value of each type winning.
    pub fn select(&mut self, channel: Channel, source: usize) {
        self.owners.insert(channel, source);
    }

    /// Adds XDS of the operator's own at `time`, to be repeated for `timer` or as Table 47 says. A
    /// time of day sets the clock, from which a packet is made each minute.
    pub fn insert(
        &mut self,
        time: Time,
        class: Class,
        value: &Value,
        timer: Option<Time>,
    ) -> Result<(), String> {
        let update = self.local.accept(value.packet(class)?, &mut ()).pop();
        let update = update.ok_or("a Future class value must follow a Future program ID")?;
        let room = self.carousel.insert(time, update, timer);
        room.then_some(()).ok_or_else(|| TOO_MANY.to_owned())
    }

    /// Does as [`insert`](Self::insert) does with each XDS packet in a line of a case.
    pub fn insert_line(
        &mut self,
        time: Time,
        line: &[(Channel, Item)],
        timer: Option<Time>,
    ) -> Result<(), String> {
        let is_xds = |item: &Item| matches!(item, Item::Command(command) if command.name == "XDS" && !command.reader().flag("open"));
        if let Some((_, item)) = line.iter().find(|(_, item)| !is_xds(item)) {
            return Err(format!("{item} is not a whole XDS packet"));
        }
        let (rate, mut field) = (FrameRate::default(), Line::new(Field::Two, false));
        let mut script = crate::script(rate);
        script.send(line)?;
        let (mut index, mut faults, mut room) = (0, Vec::new(), true);
        while !script.is_idle() {
            let (mut frame, at) =
                (Frame::new(index, rate), Place { time: rate.time_of(index), offset: 0 });
            index += 1;
            script.transmit(&mut frame);
            for pair in frame.cc_data.into_iter().filter(|pair| pair.field() == Some(Field::Two)) {
                let received = field.receive(at, rate, pair, &mut faults);
                for update in self.local.updates(at, received, &mut faults) {
                    room &= self.carousel.insert(time, update, timer);
                }
            }
        }
        match faults.iter().find(|fault| fault.rule.severity == Severity::Error) {
            Some(fault) => Err(format!("{}: {}", fault.rule.summary, fault.detail)),
            None => room.then_some(()).ok_or_else(|| TOO_MANY.to_owned()),
        }
    }

    /// Takes a unit from the source with this number, which is the caller's to choose.
    pub fn push(&mut self, source: usize, unit: &Unit<'_>, out: &mut dyn Findings) {
        self.finish(out);
        self.at = unit.at;
        let Source { lines, xds } = self.sources.entry(source).or_default();
        for &triplet in unit.triplets() {
            let Some(field) = triplet.field() else { continue };
            let received = lines[field as usize].receive(unit.at, unit.rate, triplet, out);
            let Some(channel) = received.channel() else { continue };
            let refusal = if let Received::Xds { .. } = received {
                let mut updates = xds.updates(unit.at, received, out).into_iter();
                let room = updates.all(|update| self.carousel.insert(unit.at.time, update, None));
                (!room).then_some("too many packets are waiting")
            } else if *self.owners.entry(channel).or_insert(source) != source {
                Some("another source has the channel")
            } else {
                let room = self.fields[field as usize].enqueue(unit.at.time, received);
                (!room).then_some("its buffer is full")
            };
            match refusal {
                Some(why) if self.losing.insert((channel, source)) => {
                    let detail = format!("source {source}: {why}");
                    out.finding(rules::REENCODER_DROPPED.at(unit.at, detail).on(channel));
                }
                None if self.fields[field as usize].is_idle() => {
                    _ = self.losing.remove(&(channel, source))
                }
                _ => {}
            }
        }
    }

    /// Reports captions that the frames transmitted so far have delayed. `push` does so too.
    pub fn finish(&mut self, out: &mut dyn Findings) {
        for (field, reported) in self.fields.iter_mut().zip(&mut self.delayed) {
            let Some((delay, channel)) = field.delay.take() else { continue };
            if !std::mem::replace(reported, delay > MAX_DELAY) && delay > MAX_DELAY {
                out.finding(
                    rules::REENCODER_DELAY
                        .at(self.at, format!("by {} ms", delay.millis()))
                        .on(channel),
                );
            }
        }
    }
}

impl Transmitter for Reencoder {
    fn transmit(&mut self, frame: &mut Frame) {
        let now = frame.rate.time_of(frame.index);
        for triplet in &mut frame.cc_data {
            let Some(field) = triplet.field() else { continue };
            let xds = (field == Field::Two).then_some(&mut self.carousel);
            let pair = self.fields[field as usize].next_pair(now, xds);
            *triplet = Triplet::line21(field, pair.map(with_parity));
        }
    }

    fn is_idle(&self) -> bool {
        self.fields.iter().all(Multiplexer::is_idle) && self.carousel.is_idle()
    }
}
