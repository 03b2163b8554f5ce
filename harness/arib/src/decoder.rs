//! The reference decoder of ARIB1-ARIB8.

use ccproof_model::{Channel, Decoder, Events, Payload, Settings, Time, Unit};

use crate::convert::digital;
use crate::display::{Interpreter, Timeline};
use crate::receiver::{Receiver, Selector};
use crate::records::PacketDecoder;
use crate::settings;

/// How far back a timing correction should reach (Supplement 2.5.2). Screens are held that long,
/// so that a page embedded late still gets its own frame.
pub const MAX_CORRECTION: Time = Time::from_millis(2000);

/// The reference decoder of an ARIB channel.
pub fn decoder(channel: Channel, settings: &Settings) -> Result<Box<dyn Decoder>, String> {
    match channel {
        Channel::Arib(number @ 1..=8) => Ok(Box::new(CaptionDecoder {
            receiver: Receiver::new(settings.flag(settings::LENIENT)),
            selector: Selector::new(settings)?,
            interpreter: Interpreter::new(number, settings.get(settings::FORMAT)?),
            timeline: Timeline::new(channel),
            held: Time::ZERO,
        })),
        Channel::Packets => Ok(Box::new(PacketDecoder::default())),
        _ => Err(format!("{channel} is not an ARIB channel")),
    }
}

struct CaptionDecoder {
    receiver: Receiver,
    selector: Selector,
    interpreter: Interpreter,
    timeline: Timeline,
    held: Time,
}

impl Decoder for CaptionDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        let mut now = unit.at.time;
        if matches!(unit.payload, Payload::Ancillary { .. }) {
            self.held = MAX_CORRECTION;
        }
        let caption = self.receiver.push(unit, out).caption;
        if let Some(caption) = caption.filter(|caption| self.selector.takes(caption, out)) {
            now = now.max(caption.at.time);
            let caption = digital(caption, out);
            let steps = self.interpreter.interpret(&caption, out);
            if !steps.is_empty() {
                self.timeline.schedule(caption.time, steps, out);
            }
        }
        self.timeline.run_to(now - self.held, out);
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.receiver.finish(out);
        self.timeline.finish(out);
    }
}
