//! What carries over from one CDP to the next: the counter, the rate, the time code and the
//! service information.

use ccproof_model::{Error, FrameRate, Payload, Place, TimeCode, Unit, UnitSink};

use super::Packet;
use super::services::Gatherer;
use crate::rules::{CDP_RATE_CHANGE, CDP_SEQUENCE, CDP_TIME_CODE_JUMP};

#[derive(Default)]
pub struct Stream {
    rate: Option<FrameRate>,
    counter: Option<u16>,
    time_code: Option<TimeCode>,
    services: Gatherer,
}

impl Stream {
    /// The rate of the last packet that had one. A damaged packet cannot change it.
    pub fn rate_with(&self, packet: &Packet<'_>) -> Option<FrameRate> {
        if packet.damaged { self.rate.or(packet.rate) } else { packet.rate.or(self.rate) }
    }

    /// Reports the packet's faults, and the directory if it has changed. The caller sends the
    /// packet's `cc_data`.
    pub fn push(
        &mut self,
        packet: Packet<'_>,
        at: Place,
        rate: FrameRate,
        out: &mut dyn UnitSink,
    ) -> Result<(), Error> {
        let stated = self.rate_with(&packet);
        if let (Some(old), Some(new)) = (std::mem::replace(&mut self.rate, stated), stated)
            && old != new
        {
            out.finding(CDP_RATE_CHANGE.at(at, format!("from {old} to {new}")));
        }
        for (rule, detail) in packet.faults {
            out.finding(rule.at(at, detail));
        }
        if let Some(last) = self.counter.replace(packet.counter)
            && packet.counter != last.wrapping_add(1)
        {
            out.finding(CDP_SEQUENCE.at(at, format!("{} follows {last}", packet.counter)));
            self.services.switch();
        }
        let last = std::mem::replace(&mut self.time_code, packet.time_code);
        if let (Some(last), Some(code), Some(rate)) = (last, packet.time_code, stated) {
            let midnight = last.hours == 23 && code.frame(rate) == 0;
            if code.frame(rate) != last.frame(rate) + 1 && !midnight {
                out.finding(CDP_TIME_CODE_JUMP.at(at, format!("{code} follows {last}")));
            }
        }
        if packet.damaged {
            self.services.switch();
        } else if let Some((flags, entries)) = packet.services
            && let Some(directory) = self.services.section(flags, entries, at, out)
        {
            out.unit(&Unit { at, rate, payload: Payload::Directory(directory.into()) })?;
        }
        Ok(())
    }
}
