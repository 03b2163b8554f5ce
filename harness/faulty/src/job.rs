//! One stream on its way to the reference.

use ccproof_model::{Cell, Channel, Event, Record, Screen, Settings, Time, Transcript, Unit};

#[derive(Clone)]
pub(crate) struct Job {
    pub units: Vec<Unit<'static>>,
    pub channel: Channel,
    pub settings: Settings,
}

impl Job {
    /// A setting that the reference rejects gives no screens, which passes no case.
    pub fn decode(self) -> Transcript {
        ccproof_reference::transcribe(&self.units, self.channel, &self.settings).unwrap_or_default()
    }

    /// Gives the receiver an option, unless the case names another value for it.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.settings.0.entry(name.into()).or_insert(value.into());
        self
    }

    pub fn screens(self, mut edit: impl FnMut(Time, &mut Screen)) -> Transcript {
        let mut transcript = self.decode();
        for (time, event) in &mut transcript.events {
            if let Event::Screen(_, screen) = event {
                edit(*time, screen);
            }
        }
        transcript
    }

    /// Keeps the records for which `edit` gives true.
    pub fn records(self, edit: impl Fn(&mut Record) -> bool) -> Transcript {
        let mut transcript = self.decode();
        transcript.events.retain_mut(|(_, event)| match event {
            Event::Record(record) => edit(record),
            Event::Screen(..) => true,
        });
        transcript
    }

    pub fn cells(self, edit: impl Fn(&mut Cell)) -> Transcript {
        self.screens(|_, screen| {
            screen.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(&edit);
        })
    }

    /// Shows each character of `from` as the one in the same place in `to`.
    pub fn translate(self, from: &str, to: &str) -> Transcript {
        self.cells(|cell| {
            let found = from.chars().zip(to.chars()).find(|(from, _)| *from == cell.character);
            cell.character = found.map_or(cell.character, |(_, to)| to);
        })
    }
}
