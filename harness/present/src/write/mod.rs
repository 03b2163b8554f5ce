//! Screens to subtitle files.

mod line;
mod loss;
mod segment;
mod srt;
mod tags;
mod ttml;
mod vtt;

use std::io::{self, Write};

use ccproof_model::text::is_unsafe;
use ccproof_model::{Cell, Change, Channel, Error, Findings, Place, Screen, Standard, Time};

use crate::geometry::Spot;
use crate::read::excerpt;
use crate::{Subtitle, rules};
use loss::Losses;
use segment::{Cues, Placed, Segmenter};

/// A space among Japanese characters, of which 24 cross the picture, in percent.
const HALF_WIDTH: f32 = 100.0 / 48.0;

/// Writes one channel's screens as cues.
pub struct SubtitleWriter<'a> {
    segmenter: Segmenter,
    file: File<'a>,
}

struct File<'a> {
    out: &'a mut dyn Write,
    channel: Channel,
    syntax: Syntax,
    losses: Losses,
    /// One cue's text.
    buffer: String,
}

enum Syntax {
    Srt { count: u64 },
    Vtt,
    Ttml(ttml::Document),
}

impl<'a> SubtitleWriter<'a> {
    pub fn new(format: Subtitle, out: &'a mut dyn Write, channel: Channel) -> Result<Self, Error> {
        if !channel.has_screens() {
            return Err(Error::Unsupported(format!(
                "{channel} carries data, which subtitles cannot hold"
            )));
        }
        let syntax = match format {
            Subtitle::Srt => Syntax::Srt { count: 0 },
            Subtitle::Vtt => out.write_all(b"WEBVTT\n\n").map(|()| Syntax::Vtt)?,
            Subtitle::Ttml => Syntax::Ttml(ttml::Document::new(channel.standard())),
            Subtitle::Ass => {
                return Err(Error::Unsupported("ASS is only read: write srt, vtt or ttml".into()));
            }
        };
        let losses = Losses::new(format, channel);
        let file = File { out, channel, syntax, losses, buffer: String::new() };
        Ok(Self { segmenter: Segmenter::new(channel.standard()), file })
    }

    /// Takes each screen as a decoder reports it.
    pub fn screen(
        &mut self,
        time: Time,
        change: Change,
        screen: &Screen,
        findings: &mut dyn Findings,
    ) -> Result<(), Error> {
        self.file.losses.screen(time, screen, findings);
        Ok(self.segmenter.screen(time, change, screen, &mut Output(&mut self.file, findings))?)
    }

    /// Ends the file. Text that is still on show lasts until `end`, and at least two seconds.
    pub fn finish(&mut self, end: Time, findings: &mut dyn Findings) -> Result<(), Error> {
        self.segmenter.finish(end, &mut Output(&mut self.file, findings))?;
        if let Syntax::Ttml(document) = &mut self.file.syntax {
            document.finish(self.file.out)?;
        }
        Ok(self.file.out.flush()?)
    }
}

struct Output<'s, 'a>(&'s mut File<'a>, &'s mut dyn Findings);

impl Cues for Output<'_, '_> {
    fn cue(&mut self, start: Time, end: Time, lines: &[Placed<'_>]) -> io::Result<()> {
        let Self(File { out, channel, syntax, losses, buffer }, findings) = self;
        losses.cue(start, lines, *findings);
        // Players skip a cue whose times are equal.
        let times = (start, end.max(start + Time::from_millis(1)));
        buffer.clear();
        match syntax {
            Syntax::Srt { count } => {
                *count += 1;
                srt::cue(buffer, *count, times, lines);
            }
            Syntax::Vtt => {
                blocks(lines).for_each(|block| vtt::cue(buffer, times, block, channel.standard()))
            }
            Syntax::Ttml(document) => return document.cue(buffer, times, lines),
        }
        out.write_all(buffer.as_bytes())
    }

    fn corrected(&mut self, time: Time, cells: &[Cell]) {
        let text: String = cells.iter().map(|cell| cell.character).collect();
        let finding = rules::CORRECTED.at(Place { time, offset: 0 }, excerpt(&text));
        self.1.finding(finding.on(self.0.channel));
    }
}

/// Lines that lie directly under each other, and so can share one position.
#[derive(Clone, Copy)]
struct Block<'a> {
    lines: &'a [Placed<'a>],
    /// The top left corner, which is inside the picture, and the first line's cell size.
    corner: Spot,
}

fn blocks<'a>(lines: &'a [Placed<'a>]) -> impl Iterator<Item = Block<'a>> + Clone {
    lines.chunk_by(|(above, _), (below, _)| above.is_above(*below)).map(|lines| {
        let first = lines[0].0;
        let left = lines.iter().map(|(spot, _)| spot.left).fold(first.left, f32::min);
        let corner = Spot { left: left.clamp(0.0, 98.0), top: first.top.clamp(0.0, 95.0), ..first };
        Block { lines, corner }
    })
}

impl Block<'_> {
    /// The spaces that bring a line from the corner to its place.
    fn indent(&self, spot: Spot, standard: Standard) -> usize {
        let space = if standard == Standard::Arib { HALF_WIDTH } else { spot.width.max(0.5) };
        ((spot.left.min(100.0) - self.corner.left) / space).round() as usize
    }
}

/// The characters of `cells`, without any that would break a line or a file.
fn characters(cells: &[Cell]) -> impl Iterator<Item = char> {
    cells.iter().map(|cell| {
        if is_unsafe(cell.character) { char::REPLACEMENT_CHARACTER } else { cell.character }
    })
}

/// Appends a character to WebVTT or XML.
fn escape(text: &mut String, character: char) {
    match character {
        '&' => text.push_str("&amp;"),
        '<' => text.push_str("&lt;"),
        '>' => text.push_str("&gt;"),
        other => text.push(other),
    }
}

/// To two decimal places, which is finer than a pixel.
fn rounded(percent: f32) -> f32 {
    (percent * 100.0).round() / 100.0
}
