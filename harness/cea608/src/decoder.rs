//! Units in, screens out.

use ccproof_model::{
    Change, Channel, Decoder, Events, Field, Row, Screen, Settings, Time, Transcript, Triplet, Unit,
};

use crate::article::ArticleReader;
use crate::blocking::Blocker;
use crate::code::Address;
use crate::line::Line;
use crate::service::{Only, RecordDecoder};
use crate::terminal::Terminal;
use crate::url::UrlReader;
use crate::xds::Receiver;

/// The settings that [`decoder`] reads, each with a line of help.
pub const SETTINGS: &[(&str, &str)] = &[
    (
        "lenient",
        "Keep text that lacks parity bits or a style, runs past column 32 or outlasts the signal",
    ),
    ("block", "Ratings to block with all those above them, such as TV-14,TV-PG-V,R,en:14+,unrated"),
    ("allow", "Ratings to let through in spite of `block`, such as TV-MA-L"),
    ("date", "The time in UTC, such as 19991231T1200: URLs that expired before it are ignored"),
];

/// The reference decoder for one line 21 channel.
pub fn decoder(channel: Channel, settings: &Settings) -> Result<Box<dyn Decoder>, String> {
    let lenient = settings.flag("lenient");
    let line = |field| Line::new(field, lenient);
    let own = line(Address::of(channel)?.field);
    let blocking = || {
        let (lines, service) = (vec![line(Field::Two)], Blocker::new(settings)?);
        Ok::<_, String>(RecordDecoder { channel: Channel::Blocking, lines, service })
    };
    Ok(match channel {
        Channel::Xds => {
            Box::new(RecordDecoder { channel, lines: vec![own], service: Receiver::default() })
        }
        Channel::Url => Box::new(RecordDecoder {
            channel,
            lines: vec![own],
            service: UrlReader::new(settings)?,
        }),
        Channel::Article => {
            let lines = vec![own, line(Field::Two)];
            Box::new(RecordDecoder { channel, lines, service: ArticleReader::all() })
        }
        Channel::Blocking => Box::new(blocking()?),
        _ => Box::new(ScreenDecoder {
            channel,
            line: own,
            terminal: Terminal::new(channel, lenient),
            // Text is not programme related, so C.20 leaves it alone.
            blocking: Some(blocking()?).filter(|blocking| {
                blocking.service.is_armed() && matches!(channel, Channel::Caption(_))
            }),
            blocked: false,
            display: Display::default(),
        }),
    })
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
    blocking: Option<RecordDecoder<Blocker>>,
    blocked: bool,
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
        if self.line.is_enabled() && !self.blocked {
            self.terminal.displayed().draw(&mut next.rows, spare);
        }
        if next.rows != shown.rows {
            std::mem::swap(shown, next);
            out.screen(time, change, shown);
        }
    }

    #[inline]
    fn report_before(&mut self, time: Time, out: &mut dyn Events) {
        if self.display.pending.is_some_and(|(changed, _)| changed < time) {
            self.report(out);
        }
    }

    #[inline]
    fn advance(&mut self, time: Time, out: &mut dyn Events) {
        self.report_before(time, out);
        if let Some(enabled) = self.line.catch_up(time) {
            self.note(enabled, Change::Cut);
            self.report_before(time, out);
        }
    }

    #[inline(never)]
    fn receive(&mut self, unit: &Unit<'_>, triplet: Triplet, out: &mut dyn Events) {
        let out = &mut Only(self.channel, out);
        let received = self.line.receive(unit.at, unit.rate, triplet, out);
        self.terminal.take(unit.at, received, out);
    }

    /// Hides or restores the captions at each moment that blocking starts or ends (C.20).
    #[cold]
    fn follow_blocking(
        &mut self,
        step: impl FnOnce(&mut dyn Decoder, &mut Transcript),
        out: &mut dyn Events,
    ) {
        let Some(blocking) = &mut self.blocking else { return };
        let mut changes = Transcript::default();
        step(blocking, &mut changes);
        for (time, _) in changes.records() {
            self.advance(time, out);
            self.blocked = !self.blocked;
            self.note(time, Change::Cut);
        }
    }
}

impl Decoder for ScreenDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        if self.blocking.is_some() {
            self.follow_blocking(|blocking, changes| blocking.push(unit, changes), out);
        }
        self.advance(unit.at.time, out);
        let was_enabled = self.line.is_enabled();
        for &triplet in unit.triplets() {
            if !self.line.carries(triplet) {
                continue;
            }
            match self.line.receive_text(unit.at.time, unit.rate, triplet) {
                Some((channel, _)) if channel != self.channel => {}
                Some((_, bytes)) => {
                    self.terminal.characters(unit.at, bytes, &mut Only(self.channel, out));
                }
                None => self.receive(unit, triplet, out),
            }
        }
        let switched = (self.line.is_enabled() != was_enabled).then_some(Change::Cut);
        if let Some(change) = self.terminal.take_change().max(switched) {
            self.note(unit.at.time, change);
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.follow_blocking(|blocking, changes| blocking.finish(changes), out);
        self.advance(Time::MAX, out);
        self.report(out);
        self.terminal.finish(out);
    }
}
