//! What each subtitle format cannot hold. Each kind of loss is reported once, where it first occurs.

use ccproof_model::{
    Border, Cell, Channel, Color, Edge, Effect, Findings, Offset, Opacity, Place, Screen, Size,
    Style, Time,
};

use super::blocks;
use super::segment::Placed;
use crate::Subtitle::{self, Srt, Ttml, Vtt};
use crate::rules;

/// The formats that lose something, what it is, and how to tell that `T` has it.
type Loss<T> = (&'static [Subtitle], &'static str, fn(&T) -> bool);

const ALL: &[Subtitle] = &[Srt, Vtt, Ttml];

const OF_STYLES: [Loss<Style>; 13] = [
    (ALL, "flashing", |s| [s.foreground_opacity, s.background_opacity].contains(&Opacity::Flash)),
    (ALL, "subscripts and superscripts", |s| s.offset != Offset::Normal),
    (ALL, "enclosures", |s| s.enclosure != 0),
    (&[Srt], "background colours", |s| has_background(s) && s.background != Color::BLACK),
    (&[Vtt], "more than eight colours", |s| {
        !is_named(s.foreground) || has_background(s) && !is_named(s.background)
    }),
    (&[Srt, Vtt], "translucent backgrounds", |s| s.background_opacity == Opacity::Translucent),
    (&[Srt, Vtt], "the opacity of text", |s| {
        matches!(s.foreground_opacity, Opacity::Translucent | Opacity::Transparent)
    }),
    (&[Srt, Vtt], "character sizes", |s| s.size != Size::Standard),
    (&[Srt, Vtt], "font styles", |s| s.font != 0),
    (&[Srt, Vtt], "character edges", |s| s.edge != Edge::None),
    (&[Ttml], "narrow and wide characters", |s| {
        matches!(s.size, Size::Middle | Size::Tall | Size::Wide)
    }),
    (&[Ttml], "casual, cursive and small capital fonts", |s| s.font > 4),
    (&[Ttml], "hollow characters", |s| s.edge == Edge::Hollow),
];

const OF_SCREENS: [Loss<Screen>; 6] = [
    (&[Srt], "positions", Screen::has_text),
    (ALL, "window borders", |s| s.windows.iter().any(|window| window.border != Border::None)),
    (ALL, "fades and wipes", |s| s.windows.iter().any(|window| window.effect != Effect::Snap)),
    (ALL, "vertical writing: it is set in rows", |s| s.plane.is_some_and(|plane| plane.vertical)),
    (ALL, "a raster colour", |s| s.plane.is_some_and(|plane| plane.raster.is_some())),
    (ALL, "DRCS patterns: each is written as U+3013", |s| !s.glyphs.is_empty()),
];

/// IMSC presents no more regions than this at once.
const MAX_PRESENTED: usize = 4;

fn has_background(style: &Style) -> bool {
    style.background_opacity != Opacity::Transparent
}

fn is_named(color: Color) -> bool {
    color.0.iter().all(|part| matches!(part, 0 | 255))
}

pub struct Losses {
    format: Subtitle,
    channel: Channel,
    reported: Vec<&'static str>,
}

impl Losses {
    pub fn new(format: Subtitle, channel: Channel) -> Self {
        Self { format, channel, reported: Vec::new() }
    }

    pub fn screen(&mut self, time: Time, screen: &Screen, findings: &mut dyn Findings) {
        self.check(&OF_SCREENS, screen, time, findings);
    }

    pub fn cue(&mut self, time: Time, lines: &[Placed<'_>], findings: &mut dyn Findings) {
        let mut last = &Style::PLAIN;
        for (_, cells) in lines {
            for Cell { style, .. } in *cells {
                if style != last {
                    self.check(&OF_STYLES, style, time, findings);
                    last = style;
                }
            }
        }
        if self.format == Ttml && blocks(lines).count() > MAX_PRESENTED {
            self.report("more than four regions at once and still be IMSC", time, findings);
        }
    }

    fn check<T>(
        &mut self,
        losses: &[Loss<T>],
        subject: &T,
        time: Time,
        findings: &mut dyn Findings,
    ) {
        for (formats, what, is_present) in losses {
            if formats.contains(&self.format) && is_present(subject) {
                self.report(what, time, findings);
            }
        }
    }

    fn report(&mut self, what: &'static str, time: Time, findings: &mut dyn Findings) {
        if !self.reported.contains(&what) {
            self.reported.push(what);
            let detail = format!("{} cannot hold {what}", self.format);
            findings
                .finding(rules::CANNOT_HOLD.at(Place { time, offset: 0 }, detail).on(self.channel));
        }
    }
}
