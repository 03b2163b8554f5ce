//! A line's time code is that of its first word, and each further word is a frame later.

use std::io::Read;

use ccproof_model::text::Lines;
use ccproof_model::{
    Error, Field, FrameRate, Payload, Place, Settings, Time, TimeCode, Triplet, Unit, UnitSink,
};

use super::{SIGNATURE, field};
use crate::options;
use crate::pacer::line21_rate;
use crate::rules::{HEADER, SCC_FIELD, SCC_OVERLAP, SCC_RATE, SYNTAX, TIME_CODE, TIME_ORDER};
use crate::textual::{after, hex_byte, impossible, quote, time_code, trim};
use crate::timeline::Timeline;

/// With this many lines, the odds that none falls in the last five frames of a second by chance
/// are under 1 in 1,000.
const LINES_TO_JUDGE_RATE: u64 = 40;

/// The header, or a first line that has a time code and a word.
pub fn detect(line: &str) -> bool {
    let first_word = || time_code(line)?.1.split_whitespace().next()?.as_bytes().try_into().ok();
    after(line, SIGNATURE).is_some() || first_word().and_then(pair).is_some()
}

#[inline]
fn pair([a, b, c, d]: [u8; 4]) -> Option<[u8; 2]> {
    Some([hex_byte(a, b)?, hex_byte(c, d)?])
}

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let stated_rate = options::rate(settings)?;
    let labels = stated_rate.unwrap_or_default();
    let mut reader = Reader {
        labels,
        rate: line21_rate(labels),
        field: field(settings)?,
        doubt_field: !settings.0.contains_key("field"),
        at: Place::default(),
        timeline: Timeline::default(),
        stated: Time::ZERO,
        next: 0,
    };
    let (mut has_header, mut unreadable) = (false, None);
    let (mut count, mut highest, mut drop_frame) = (0, 0, false);
    let mut lines = Lines::new(input)?;
    while let Some(line) = lines.next_line()? {
        let text = trim(&line.text);
        reader.at.offset = line.offset;
        if let Some((code, words)) = time_code(text) {
            if !std::mem::replace(&mut has_header, true) {
                out.finding(HEADER.at(reader.at, format!("there is no {SIGNATURE} line")));
            }
            count += 1;
            (highest, drop_frame) = (highest.max(code.frames), drop_frame || code.drop_frame);
            reader.start_line(line.number, code, out);
            reader.words(line.number, words, out)?;
        } else if after(text, SIGNATURE).is_some() {
            has_header = true;
        } else if !text.is_empty() && !is_comment(text) {
            let cause = format!("{} does not start with a time code, HH:MM:SS:FF", quote(text));
            out.finding(SYNTAX.at(reader.at, format!("line {}: {cause}", line.number)));
            unreadable.get_or_insert(Error::at_line(line.number, cause));
        }
    }
    if stated_rate.is_none()
        && !drop_frame
        && count >= LINES_TO_JUDGE_RATE
        && matches!(highest, 23 | 24)
    {
        let likely = if highest == 23 { "23.976" } else { "25" };
        let detail = format!(
            "no frame number in {count} lines is over {highest}, but they were read at 29.97: \
             give --rate {likely}, or --rate 29.97"
        );
        out.finding(SCC_RATE.at(reader.at, detail));
    }
    unreadable.filter(|_| count == 0).map_or(Ok(()), Err)
}

fn is_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with('#')
}

struct Reader {
    /// What the time codes count.
    labels: FrameRate,
    /// How fast the words go.
    rate: FrameRate,
    field: Field,
    doubt_field: bool,
    at: Place,
    timeline: Timeline,
    /// Of the last line.
    stated: Time,
    /// The first frame that no word has taken.
    next: u64,
}

impl Reader {
    fn start_line(&mut self, number: u64, code: TimeCode, out: &mut dyn UnitSink) {
        let stated = self.labels.time_of(code.frame(self.labels));
        let start = self.rate.frame_at(self.timeline.place(stated, self.at.offset, &mut ()).time);
        self.at.time = self.rate.time_of(start.max(self.next));
        if let Some(cause) = impossible(code, self.labels) {
            out.finding(TIME_CODE.at(self.at, format!("line {number}: {cause}")));
        }
        if stated < std::mem::replace(&mut self.stated, stated) {
            let detail = format!("line {number}: {code} is before the line above");
            out.finding(TIME_ORDER.at(self.at, detail));
        } else if start < self.next {
            let detail = format!("line {number}: {code} waits until {}", self.at.time);
            out.finding(SCC_OVERLAP.at(self.at, detail));
        }
        self.next = start.max(self.next);
    }

    fn words(&mut self, number: u64, text: &str, out: &mut dyn UnitSink) -> Result<(), Error> {
        let mut at = 0;
        while let Some(bytes) = text.as_bytes().get(at..).filter(|bytes| !bytes.is_empty()) {
            if let [b' ' | b'\t', a, b, c, d, ref after @ ..] = *bytes
                && after.first().is_none_or(|next| *next == b' ')
                && let Some(pair) = pair([a, b, c, d])
            {
                self.send(pair, out)?;
                at += 5;
                continue;
            }
            let rest = text[at..].trim_start();
            if is_comment(rest) {
                break;
            }
            let word = rest.split(char::is_whitespace).next().unwrap_or_default();
            at = text.len() - rest.len() + word.len();
            match word.as_bytes().as_chunks() {
                (pairs, []) if word.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                    for pair in pairs.iter().copied().filter_map(pair) {
                        self.send(pair, out)?;
                    }
                }
                _ => {
                    let detail = format!("line {number}: {} is not four hex digits", quote(word));
                    out.finding(SYNTAX.at(self.at, detail));
                    self.next += 1;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn send(&mut self, pair: [u8; 2], out: &mut dyn UnitSink) -> Result<(), Error> {
        self.at.time = self.rate.time_of(self.next);
        self.next += 1;
        // Only field 2's miscellaneous control codes start with 15 or 1D (CTA-608-E 8.4).
        if self.doubt_field && pair[0] & 0x77 == 0x15 && pair[1] & 0x70 == 0x20 {
            self.doubt_field = false;
            let detail = format!("{:02x}{:02x}: for CC3, give --set field=2", pair[0], pair[1]);
            out.finding(SCC_FIELD.at(self.at, detail));
        }
        let cc_data = [Triplet::line21(self.field, pair)];
        let payload = Payload::CcData(cc_data.as_slice().into());
        out.unit(&Unit { at: self.at, rate: self.rate, payload })
    }
}
