//! Every finding on every service, in one pass and without building screens.

use ccproof_model::{Channel, Findings, Payload, Place, ServiceEntry, Settings, Time, Unit};

use crate::compose::MINIMUM_SHOWN;
use crate::grid::Slot;
use crate::meter::{Episode, Meter, SECOND};
use crate::packet::{Demultiplexer, Services};
use crate::receiver::Receiver;
use crate::report::Report;
use crate::service::{BYTES_A_SECOND, Service};
use crate::transport::Transport;
use crate::{directory, rules};

/// 4.5.1.
const MOST_SERVICES: usize = 16;

/// A service that has carried data.
struct Watched {
    number: u8,
    service: Service,
    bandwidth: Meter,
    too_fast: Episode,
    last_data: Place,
    /// Has been looked for in the present directory.
    looked_up: bool,
    exceeds_minimum: bool,
}

impl Watched {
    fn run_timers(&mut self, until: Time, out: &mut dyn Findings) {
        while let Some(time) = self.service.next_timer().filter(|time| *time <= until) {
            let at = Place { time, ..self.last_data };
            self.service.expire(&mut Report { at, service: self.number, out });
            self.check_screen(at, out);
        }
    }

    fn check_screen(&mut self, at: Place, out: &mut dyn Findings) {
        if !std::mem::take(&mut self.service.windows.dirty) {
            return;
        }
        let visible = || self.service.windows.defined().filter(|(_, pane)| pane.is_visible());
        let inked =
            |row: &&[Slot]| row.iter().filter_map(|slot| slot.cell()).any(|cell| !cell.is_blank());
        let rows = visible().flat_map(|(_, pane)| pane.grid.rows()).filter(inked).count();
        let windows = visible().count();
        let exceeds = rows.max(windows) > MINIMUM_SHOWN;
        if !std::mem::replace(&mut self.exceeds_minimum, exceeds) && exceeds {
            let mut report = Report { at, service: self.number, out };
            report.add(rules::MINIMUM_DECODER, format!("rows: {rows}, windows: {windows}"));
        }
    }
}

#[derive(Default)]
struct AllServices {
    receiver: Receiver,
    watched: Vec<Watched>,
    directory: Option<Vec<ServiceEntry>>,
    too_many: Episode,
}

impl AllServices {
    fn watch(&mut self, number: u8, at: Place) -> usize {
        self.watched.binary_search_by_key(&number, |watched| watched.number).unwrap_or_else(
            |index| {
                let watched = Watched {
                    number,
                    service: Service::new(self.receiver),
                    bandwidth: Meter::default(),
                    too_fast: Episode::default(),
                    last_data: at,
                    looked_up: false,
                    exceeds_minimum: false,
                };
                self.watched.insert(index, watched);
                index
            },
        )
    }

    fn set_directory(&mut self, entries: &[ServiceEntry], at: Place, out: &mut dyn Findings) {
        if self.directory.as_deref() == Some(entries) {
            return;
        }
        if entries.len() > MOST_SERVICES {
            out.finding(
                rules::TOO_MANY_SERVICES.at(at, format!("the directory lists {}", entries.len())),
            );
        }
        for (index, entry) in entries.iter().enumerate() {
            let repeated = entries[..index].iter().any(|earlier| earlier.channel == entry.channel);
            // A line 21 field has two caption channels, and an entry cannot say which it is for.
            if entry.channel == Channel::Service(0) || repeated && entry.channel.field().is_none() {
                out.finding(rules::DIRECTORY_ENTRY.at(at, directory::write(entry).to_string()));
            }
        }
        self.directory = Some(entries.to_vec());
        self.watched.iter_mut().for_each(|watched| watched.looked_up = false);
    }
}

impl Services for AllServices {
    fn data(&mut self, service: u8, bytes: &[u8], at: Place, out: &mut dyn Findings) {
        let index = self.watch(service, at);
        let watched = &mut self.watched[index];
        let mut report = Report { at, service, out };
        watched.last_data = at;
        let total = watched.bandwidth.add(at.time, bytes.len());
        if total > BYTES_A_SECOND && watched.too_fast.starts(at.time) {
            report.add(rules::SERVICE_BANDWIDTH, format!("{total} bytes in the last second"));
        }
        if let Some(entries) = &self.directory
            && !std::mem::replace(&mut watched.looked_up, true)
            && entries.iter().all(|entry| entry.channel != Channel::Service(service))
        {
            report.add(rules::SERVICE_UNLISTED, format!("no entry names S{service}"));
        }
        watched.service.receive(bytes, &mut report);

        let active =
            self.watched.iter().filter(|other| at.time - other.last_data.time < SECOND).count();
        if active > MOST_SERVICES && self.too_many.starts(at.time) {
            out.finding(
                rules::TOO_MANY_SERVICES.at(at, format!("{active} carry data within a second")),
            );
        }
    }

    fn truncate(&mut self, service: u8, at: Place, out: &mut dyn Findings) {
        if let Some(watched) = self.watched.iter_mut().find(|watched| watched.number == service) {
            watched.service.truncate(&mut Report { at, service, out });
        }
    }

    fn lose_packet(&mut self) -> bool {
        self.watched.iter_mut().fold(false, |costs, watched| watched.service.lose_packet() | costs)
    }
}

/// Finds what every decoder would, and what binds only streams and encoders.
pub struct Checker {
    transport: Transport,
    packets: Demultiplexer,
    services: AllServices,
    now: Place,
}

impl Checker {
    /// Settings that a decoder would refuse give the default receiver.
    pub fn new(settings: &Settings) -> Self {
        let receiver = Receiver::new(settings).unwrap_or_default();
        Self {
            transport: Transport::new(settings.flag("frame-based")),
            packets: Demultiplexer::new(receiver.lenient),
            services: AllServices { receiver, ..AllServices::default() },
            now: Place::default(),
        }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        self.now = unit.at;
        self.services.watched.iter_mut().for_each(|watched| watched.run_timers(unit.at.time, out));
        match &unit.payload {
            Payload::Directory(entries) => self.services.set_directory(entries, unit.at, out),
            Payload::CcData(triplets) => {
                self.transport.push(unit, out);
                self.packets.push(triplets, unit.at, &mut self.services, out);
                self.services
                    .watched
                    .iter_mut()
                    .for_each(|watched| watched.check_screen(unit.at, out));
            }
            _ => {}
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.transport.finish(out);
        let cut_off = self.packets.finish(self.now, &mut self.services, out);
        for watched in &mut self.services.watched {
            let service = watched.number;
            if !cut_off {
                watched.service.truncate(&mut Report { at: self.now, service, out });
            }
            watched.run_timers(Time::MAX, out);
            // A recording can stop in mid-sentence, which is no fault of its encoder.
            if watched.service.in_text && self.now.time - watched.last_data.time >= SECOND {
                let mut report = Report { at: watched.last_data, service, out };
                report
                    .add(rules::TEXT_UNTERMINATED, format!("nothing follows by {}", self.now.time));
            }
        }
    }

    /// The services that carried text, each with its language if the directory gives one, and then
    /// the directory itself.
    pub fn channels(&self) -> Vec<(Channel, Option<String>)> {
        let entries = self.services.directory.as_deref();
        let with_text =
            self.services.watched.iter().filter(|watched| watched.service.has_carried_text);
        let services = with_text.map(|watched| {
            let channel = Channel::Service(watched.number);
            let entry = entries.into_iter().flatten().find(|entry| entry.channel == channel);
            (channel, entry.map(directory::language).filter(|language| !language.is_empty()))
        });
        services.chain(entries.map(|_| (Channel::Directory, None))).collect()
    }
}
