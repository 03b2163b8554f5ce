//! The decoder for one service: all five layers, and the screens that come out.

use ccproof_model::{Change, Decoder, Events, Findings, Payload, Place, Screen, Time, Unit};

use crate::compose::{Composer, flash_is_on};
use crate::packet::{Demultiplexer, Services};
use crate::receiver::{Flashing, Receiver};
use crate::report::Report;
use crate::service::Service;

/// The one service that the viewer has chosen.
struct Chosen {
    number: u8,
    service: Service,
}

impl Services for Chosen {
    fn data(&mut self, service: u8, bytes: &[u8], at: Place, out: &mut dyn Findings) {
        if service == self.number {
            self.service.receive(bytes, &mut Report { at, service, out });
        }
    }

    fn truncate(&mut self, service: u8, at: Place, out: &mut dyn Findings) {
        if service == self.number {
            self.service.truncate(&mut Report { at, service, out });
        }
    }

    fn lose_packet(&mut self) -> bool {
        self.service.lose_packet()
    }
}

/// A moment's screen is reported once time has moved on, since several units can share a moment.
pub struct ServiceDecoder {
    packets: Demultiplexer,
    chosen: Chosen,
    now: Place,
    composer: Composer,
    shown: Screen,
    next: Screen,
}

impl ServiceDecoder {
    pub fn new(number: u8, receiver: Receiver) -> Self {
        Self {
            packets: Demultiplexer::new(receiver.lenient),
            chosen: Chosen { number, service: Service::new(receiver) },
            now: Place::default(),
            composer: Composer::default(),
            shown: Screen::BLANK,
            next: Screen::BLANK,
        }
    }

    #[inline]
    fn run_timers(&mut self, until: Time, out: &mut dyn Events) {
        while let Some(time) = self.chosen.service.next_timer().filter(|time| *time <= until) {
            self.move_to(time, out);
            self.chosen.service.expire(&mut Report {
                at: self.now,
                service: self.chosen.number,
                out,
            });
        }
    }

    #[inline]
    fn move_to(&mut self, time: Time, out: &mut dyn Events) {
        if time <= self.now.time {
            return;
        }
        if self.chosen.service.windows.dirty {
            self.report_screen(out);
        }
        let windows = &mut self.chosen.service.windows;
        let blinks = windows.receiver.flashing == Flashing::Timed
            && flash_is_on(time) != flash_is_on(self.now.time);
        windows.dirty = blinks || windows.is_in_transition();
        self.now.time = time;
    }

    fn report_screen(&mut self, out: &mut dyn Events) {
        let windows = &mut self.chosen.service.windows;
        if !std::mem::take(&mut windows.dirty) {
            return;
        }
        self.composer.compose(windows, self.now.time, &mut self.next);
        if self.next != self.shown {
            std::mem::swap(&mut self.next, &mut self.shown);
            let change = if std::mem::take(&mut windows.cut) { Change::Cut } else { Change::Edit };
            out.screen(self.now.time, change, &self.shown);
        }
    }
}

impl Decoder for ServiceDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        self.run_timers(unit.at.time, out);
        self.move_to(unit.at.time, out);
        if let Payload::CcData(triplets) = &unit.payload {
            self.now.offset = unit.at.offset;
            self.packets.push(triplets, self.now, &mut self.chosen, out);
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        if !self.packets.finish(self.now, &mut self.chosen, out) {
            self.chosen.truncate(self.chosen.number, self.now, out);
        }
        self.run_timers(Time::MAX, out);
        self.report_screen(out);
    }
}
