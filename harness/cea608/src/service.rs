//! Units in, records out: what the decoders of the data channels share.

use ccproof_model::{Channel, Decoder, Events, Finding, Findings, Place, Record, Time, Unit};
use serde::Serialize;

use crate::line::{Line, Received};

/// Makes records of what a field receives.
pub trait Service {
    /// Runs timers that expire up to `time`.
    fn advance(&mut self, _time: Time, _out: &mut dyn Events) {}

    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events);

    fn finish(&mut self, out: &mut dyn Events);
}

/// The fields of a struct.
pub fn record(value: &impl Serialize) -> Record {
    match serde_json::to_value(value) {
        Ok(serde_json::Value::Object(fields)) => fields,
        _ => Record::new(),
    }
}

/// Passes on a line's findings about the data that one channel is made of.
pub struct Only<'a>(pub Channel, pub &'a mut dyn Findings);

impl Findings for Only<'_> {
    fn finding(&mut self, finding: Finding) {
        let wanted = match (self.0, finding.channel) {
            (Channel::Blocking, Some(Channel::Xds))
            | (Channel::Url, Some(Channel::Text(2)))
            | (Channel::Article, Some(Channel::Text(_))) => true,
            (own, other) => other == Some(own),
        };
        if wanted {
            self.1.finding(finding);
        }
    }
}

pub struct RecordDecoder<S> {
    pub channel: Channel,
    pub lines: Vec<Line>,
    pub service: S,
}

impl<S: Service> Decoder for RecordDecoder<S> {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        self.service.advance(unit.at.time, out);
        for line in &mut self.lines {
            line.catch_up(unit.at.time);
            for &triplet in unit.triplets() {
                if line.carries(triplet) {
                    let received =
                        line.receive(unit.at, unit.rate, triplet, &mut Only(self.channel, out));
                    self.service.take(unit.at, received, out);
                }
            }
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.service.finish(out);
    }
}
