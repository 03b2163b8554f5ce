//! What every reference decoder looks like from outside.

use crate::notation::Item;
use crate::{Channel, Finding, Findings, Place, Screen, Time, Unit};

/// The decoded fields of an XDS packet, a URL or the like.
pub type Record = serde_json::Map<String, serde_json::Value>;

/// How a screen came from the one before. Subtitles start a new cue at a cut, never at an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// Text that is on show was typed, erased, restyled or moved in place.
    Edit,
    /// A caption appeared whole, was cleared or scrolled: EOC, EDM, CR, a window shown or hidden.
    Cut,
}

/// Where a decoder puts its output. Times never fall.
pub trait Events: Findings {
    /// The visible screen differs from the last one reported; it starts blank. A decoder reports
    /// at most one screen for each moment, as a viewer would see no more.
    fn screen(&mut self, time: Time, change: Change, screen: &Screen);

    fn record(&mut self, time: Time, record: Record);
}

/// Does no I/O and reads no clock: time passes only with the units pushed in.
pub trait Decoder {
    /// Runs timers that expire up to the unit's time, then takes the unit. Payloads of other
    /// standards are ignored.
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events);

    /// The input has ended: pending waits run out, and unfinished data is reported.
    fn finish(&mut self, out: &mut dyn Events);
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Screen(Change, Screen),
    Record(Record),
}

/// Keeps all of a decoder's output in memory: for cases and tests, never for users' files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transcript {
    pub events: Vec<(Time, Event)>,
    pub findings: Vec<Finding>,
}

impl Transcript {
    pub fn of(decoder: &mut dyn Decoder, units: &[Unit<'_>]) -> Self {
        let mut transcript = Self::default();
        units.iter().for_each(|unit| decoder.push(unit, &mut transcript));
        decoder.finish(&mut transcript);
        transcript
    }

    pub fn screens(&self) -> impl DoubleEndedIterator<Item = (Time, Change, &Screen)> {
        self.events.iter().filter_map(|(time, event)| match event {
            Event::Screen(change, screen) => Some((*time, *change, screen)),
            Event::Record(_) => None,
        })
    }

    pub fn records(&self) -> impl Iterator<Item = (Time, &Record)> {
        self.events.iter().filter_map(|(time, event)| match event {
            Event::Record(record) => Some((*time, record)),
            Event::Screen(..) => None,
        })
    }

    /// What is on show at `time`.
    pub fn screen_at(&self, time: Time) -> &Screen {
        static BLANK: Screen = Screen::BLANK;
        let earlier = &self.events[..self.events.partition_point(|(shown, _)| *shown <= time)];
        let last = earlier.iter().rev().find_map(|(_, event)| match event {
            Event::Screen(_, screen) => Some(screen),
            Event::Record(_) => None,
        });
        last.unwrap_or(&BLANK)
    }
}

impl Findings for Transcript {
    fn finding(&mut self, finding: Finding) {
        self.findings.push(finding);
    }
}

impl Events for Transcript {
    fn screen(&mut self, time: Time, change: Change, screen: &Screen) {
        self.events.push((time, Event::Screen(change, screen.clone())));
    }

    fn record(&mut self, time: Time, record: Record) {
        self.events.push((time, Event::Record(record)));
    }
}

/// One element of a stream, in the notation of cases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub at: Place,
    /// The standard's name for the layer, such as "packet", "service" or "coding".
    pub layer: &'static str,
    pub channel: Option<Channel>,
    pub item: Item,
    pub bytes: Vec<u8>,
}

/// Spells a stream out, every channel of one standard at once. Sending the items back through a
/// [`Script`](crate::Script), each on its channel and in its frame, gives the same screens.
pub trait Inspector {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn FnMut(Trace));

    fn finish(&mut self, out: &mut dyn FnMut(Trace));
}
