//! Units in, screens out.

use ccproof_model::{
    Change, Channel, Decoder, Events, Finding, Findings, Row, Screen, Settings, Time, Unit,
};

use crate::code::Address;
use crate::line::Line;
use crate::terminal::Terminal;

/// The settings that [`decoder`] reads, each with a line of help.
pub const SETTINGS: &[(&str, &str)] = &[(
    "lenient",
    "Keep text that has no parity bits, runs past column 32, precedes any style or outlasts the signal",
)];

/// The reference decoder for one line 21 channel.
pub fn decoder(channel: Channel, settings: &Settings) -> Result<Box<dyn Decoder>, String> {
    let lenient = settings.flag("lenient");
    let line = Line::new(Address::of(channel)?.field, lenient);
    match channel {
        Channel::Caption(_) | Channel::Text(_) => Ok(Box::new(ScreenDecoder {
            channel,
            line,
            terminal: Terminal::new(channel, lenient),
            display: Display::default(),
        })),
        _ => Err(format!("there is no decoder for {channel}")),
    }
}

/// Passes on the findings about one channel.
pub struct Only<'a>(pub Channel, pub &'a mut dyn Findings);

impl Findings for Only<'_> {
    fn finding(&mut self, finding: Finding) {
        if finding.channel == Some(self.0) {
            self.1.finding(finding);
        }
    }
}

#[derive(Default)]
struct Display {
    shown: Screen,
    next: Screen,
    spare: Vec<Row>,
    /// Several units may share a time, so a change waits here until time moves on.
    pending: Option<(Time, Change)>,
}

struct ScreenDecoder {
    channel: Channel,
    line: Line,
    terminal: Terminal,
    display: Display,
}

impl ScreenDecoder {
    fn note(&mut self, time: Time, change: Change) {
        let earlier = self.display.pending.map_or(change, |(_, earlier)| earlier);
        self.display.pending = Some((time, change.max(earlier)));
    }

    fn report(&mut self, out: &mut dyn Events) {
        let Display { shown, next, spare, pending } = &mut self.display;
        let Some((time, change)) = pending.take() else { return };
        spare.append(&mut next.rows);
        if self.line.is_enabled() {
            self.terminal.displayed().draw(&mut next.rows, spare);
        }
        if next.rows != shown.rows {
            std::mem::swap(shown, next);
            out.screen(time, change, shown);
        }
    }

    fn advance(&mut self, time: Time, out: &mut dyn Events) {
        if self.display.pending.is_some_and(|(changed, _)| changed < time) {
            self.report(out);
        }
        if let Some(enabled) = self.line.catch_up(time) {
            self.note(enabled, Change::Cut);
            self.report(out);
        }
    }
}

impl Decoder for ScreenDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        self.advance(unit.at.time, out);
        let was_enabled = self.line.is_enabled();
        for &triplet in unit.triplets() {
            if self.line.carries(triplet) {
                let out = &mut Only(self.channel, out);
                let received = self.line.receive(unit.at, unit.rate, triplet, out);
                self.terminal.take(unit.at, received, out);
            }
        }
        let switched = (self.line.is_enabled() != was_enabled).then_some(Change::Cut);
        if let Some(change) = self.terminal.take_change().max(switched) {
            self.note(unit.at.time, change);
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.advance(Time::MAX, out);
        self.report(out);
        self.terminal.finish(out);
    }
}
