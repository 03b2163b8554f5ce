//! Streams in and streams out: wrapping, unwrapping and converting.

mod damage;
mod packets;
mod plain;
mod stages;

use std::collections::VecDeque;

use ccproof_model::{Error, Findings, FrameRate, Payload, Place, Time, Unit, UnitSink};

pub use stages::{Converter, Unwrapper, Wrapper};

use crate::decoder::MAX_CORRECTION;
use crate::receiver::{Caption, Receiver};
use crate::rules;

/// The most units, groups or packets that wait in any one queue.
const MAX_HELD: usize = 4096;

type Emit<'a> = dyn FnMut(Place, Payload<'_>) -> Result<(), Error> + 'a;

/// Puts captions into payloads.
trait Sender {
    fn send(&mut self, caption: Caption);

    /// Gives out what is due by `until`, or all that is left.
    fn drain(&mut self, until: Option<Time>, emit: &mut Emit<'_>) -> Result<(), Error>;

    /// How long before its display time a caption may have to go out.
    fn lead(&self) -> Time;
}

/// Keeps a sender's units, and those that only pass through, in order of time. A caption can go
/// out earlier than it came in, so everything is then held back by as much.
struct Relay {
    receiver: Receiver,
    sender: Box<dyn Sender>,
    rate: FrameRate,
    lag: Time,
    passing: VecDeque<Unit<'static>>,
    /// The time of the last unit given out.
    last: Time,
}

impl Relay {
    fn new(sender: impl Sender + 'static, lenient: bool) -> Self {
        let (lag, rate, receiver) = (sender.lead(), FrameRate::default(), Receiver::new(lenient));
        Self {
            receiver,
            sender: Box::new(sender),
            rate,
            lag,
            passing: VecDeque::new(),
            last: Time::ZERO,
        }
    }

    fn pass(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        if self.lag > Time::ZERO {
            self.passing.push_back(unit.to_owned());
            return self.drain(Some(unit.at.time - self.lag), out);
        }
        self.drain(Some(unit.at.time), out)?;
        give(unit, &mut self.last, out)
    }

    fn take(
        &mut self,
        unit: &Unit<'_>,
        change: impl FnOnce(Caption, &mut dyn Findings) -> Vec<Caption>,
        out: &mut dyn UnitSink,
    ) -> Result<(), Error> {
        let late = matches!(unit.payload, Payload::Ancillary { .. });
        self.lag =
            self.lag.max(self.sender.lead() + if late { MAX_CORRECTION } else { Time::ZERO });
        let (arrival, mut now) = (self.receiver.push(unit, out), unit.at.time);
        if arrival.exchange.is_some() {
            out.finding(rules::CONVERSION.at(unit.at, "an exchange format record is left out"));
        }
        if let Some(caption) = arrival.caption {
            now = now.max(caption.at.time);
            change(caption, out).into_iter().for_each(|caption| self.sender.send(caption));
        }
        self.drain(Some(now - self.lag), out)
    }

    fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.receiver.finish(out);
        self.drain(None, out)
    }

    fn drain(&mut self, until: Option<Time>, out: &mut dyn UnitSink) -> Result<(), Error> {
        let Self { sender, passing, last, rate, .. } = self;
        let mut release = |until: Time, last: &mut Time, out: &mut dyn UnitSink| {
            while passing.len() > MAX_HELD
                || passing.front().is_some_and(|unit| unit.at.time <= until)
            {
                passing.pop_front().map_or(Ok(()), |unit| give(&unit, last, out))?;
            }
            Ok(())
        };
        sender.drain(until, &mut |at, payload| {
            release(at.time, last, out)?;
            give(&Unit { at, rate: *rate, payload }, last, out)
        })?;
        release(until.unwrap_or(Time::MAX), last, out)
    }
}

/// Times never fall, even when a limit has forced a later unit out first.
fn give(unit: &Unit<'_>, last: &mut Time, out: &mut dyn UnitSink) -> Result<(), Error> {
    if unit.at.time < *last {
        return out.unit(&Unit { at: Place { time: *last, ..unit.at }, ..unit.clone() });
    }
    *last = unit.at.time;
    out.unit(unit)
}
