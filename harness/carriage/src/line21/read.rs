//! Finds line 21 among the top rows of each picture.

use std::io::Read;

use ccproof_model::{
    CcType, Error, Findings, FrameRate, Payload, Place, Settings, Time, Triplet, Unit, UnitSink,
};

use super::slice::{Sliced, Slicer};
use super::{FIELD_1_ROW, SIGNATURE, WIDTH};
use crate::frames::NULL_PAIR;
use crate::input::Window;
use crate::options;
use crate::rules::{LINE21_FIELD_1, LINE21_WAVEFORM, SYNC, TRUNCATED};
use crate::textual::quote;

const MAX_SIDE: usize = 8192;
/// Of the stream's header, and of a frame's.
const MAX_HEADER_LEN: usize = 1024;
/// Lines 21 and 284 are within this many rows, even in a picture of all 525 lines.
const SEARCHED_ROWS: usize = 48;
/// Waveforms are judged on the mean of this many, so that noise cancels.
const MEASURED_ROWS: f32 = 30.0;

pub fn detect(head: &[u8]) -> bool {
    head.starts_with(SIGNATURE.as_bytes())
}

struct Video {
    width: usize,
    height: usize,
    depth: u32,
    frame_len: usize,
    rate: Option<FrameRate>,
}

impl Video {
    fn parse(header: &str) -> Result<Self, Error> {
        let tag = |letter| header.split(' ').skip(1).find_map(|word| word.strip_prefix(letter));
        let side = |letter, what| match tag(letter).and_then(|value| value.parse().ok()) {
            Some(side @ 1..=MAX_SIDE) => Ok(side),
            Some(1..) => {
                Err(Error::OverLimit { place: "byte 0".into(), what, limit: MAX_SIDE as u64 })
            }
            _ => Err(Error::at_byte(0, format!("the header does not give {what}"))),
        };
        let (width, height): (usize, usize) = (side('W', "the width")?, side('H', "the height")?);
        let colour = tag('C').unwrap_or("420");
        let (sampling, rest) = colour
            .split_at_checked(if colour.starts_with("mono") { 4 } else { 3 })
            .unwrap_or_default();
        let depth = rest.trim_start_matches('p').parse().unwrap_or(8);
        let others = match (sampling, depth) {
            ("mono", 8..=16) => 0,
            ("411", 8) => 2 * width.div_ceil(4) * height,
            ("420", 8..=16) => 2 * width.div_ceil(2) * height.div_ceil(2),
            ("422", 8..=16) => 2 * width.div_ceil(2) * height,
            ("444", 8..=16) => (2 + usize::from(rest == "alpha")) * width * height,
            _ => {
                return Err(Error::Unsupported(format!("y4m colour {} is unknown", quote(colour))));
            }
        };
        let rate = tag('F').and_then(|ratio| {
            let (frames, seconds) = ratio.split_once(':')?;
            let frames = frames.parse().ok().filter(|frames| *frames > 0)?;
            Some(FrameRate::nearest(Time::from_scaled(seconds.parse().ok()?, frames)))
        });
        let frame_len = (width * height + others) * if depth > 8 { 2 } else { 1 };
        Ok(Self { width, height, depth, frame_len, rate })
    }

    fn row_len(&self) -> usize {
        self.width * if self.depth > 8 { 2 } else { 1 }
    }
}

/// Takes the line that starts with `word`. None if there is no such line here.
fn header_line<R: Read>(window: &mut Window<R>, word: &str) -> Result<Option<String>, Error> {
    let bytes = window.peek(MAX_HEADER_LEN)?;
    let line = Some(&bytes[..bytes.len().min(MAX_HEADER_LEN)]);
    let line = line.filter(|line| line.starts_with(word.as_bytes()));
    let end = line.and_then(|line| memchr::memchr(b'\n', line));
    Ok(end.map(|end| String::from_utf8_lossy(window.consume(end + 1)).trim_end().to_owned()))
}

/// Moves past the next frame's header, wherever it is: GStreamer pads interlaced pictures.
fn next_picture<R: Read>(
    window: &mut Window<R>,
    time: Time,
    out: &mut dyn Findings,
) -> Result<Option<Place>, Error> {
    let at = Place { time, offset: window.offset() };
    let (mut offset, mut found) = (at.offset, true);
    while found && header_line(window, "FRAME")?.is_none() {
        let bytes = window.peek(1)?;
        found = !bytes.is_empty();
        let next = memchr::memchr(b'F', bytes.get(1..).unwrap_or_default());
        let len = next.map_or(bytes.len(), |index| index + 1);
        offset += window.consume(len).len() as u64;
    }
    if offset > at.offset {
        out.finding(SYNC.at(at, format!("{} bytes that are no picture", offset - at.offset)));
    }
    Ok(found.then_some(Place { time, offset }))
}

/// Slices the two rows of the fields, and looks for them while they are not known.
struct Rows {
    video: Video,
    slicer: Slicer,
    field_1: Option<usize>,
    /// `field_1` was named, or both fields have been seen there.
    certain: bool,
    narrowed: Vec<u8>,
}

impl Rows {
    fn slice(&mut self, picture: &[u8], row: usize) -> Option<Sliced> {
        let bytes = picture.chunks_exact(self.video.row_len()).nth(row)?;
        if self.video.depth == 8 {
            return self.slicer.slice(bytes);
        }
        let narrow =
            |sample: &[u8; 2]| (u16::from_le_bytes(*sample) >> (self.video.depth - 8)) as u8;
        self.narrowed.clear();
        self.narrowed.extend(bytes.as_chunks().0.iter().map(narrow));
        self.slicer.slice(&self.narrowed)
    }

    fn fields(&mut self, picture: &[u8]) -> [Option<Sliced>; 2] {
        if !self.certain
            && let Some(row) = (0..SEARCHED_ROWS).find(|row| self.slice(picture, *row).is_some())
        {
            self.certain = self.slice(picture, row + 1).is_some();
            // A row on its own is field 1, unless it is just below where field 1 belongs.
            let is_field_2 = !self.certain && row == self.field_1.unwrap_or(FIELD_1_ROW) + 1;
            self.field_1 = Some(row - usize::from(is_field_2));
        }
        [0, 1].map(|field| self.slice(picture, self.field_1? + field))
    }
}

/// Sums of what was measured in one field.
#[derive(Clone, Copy, Default)]
struct Meter {
    count: f32,
    start: f32,
    high: f32,
    low: f32,
}

impl Meter {
    fn add(&mut self, row: Sliced) {
        self.count += 1.0;
        self.start += row.start;
        self.high += row.high;
        self.low += row.low;
    }

    /// Table 2's decoder bounds. Each slack covers our own error of measurement.
    fn judge(self, field: usize, has_timing: bool, at: Place, out: &mut dyn Findings) {
        let measures = [
            ("A", self.start, 10.0, 11.0, 0.1, "microseconds"),
            ("the high level", self.high, 38.0, 62.0, 1.0, "IRE"),
            ("the low level", self.low, -2.0, 12.0, 1.0, "IRE"),
            ("high less low", self.high - self.low, 40.0, 60.0, 1.0, "IRE"),
        ];
        for (name, sum, least, most, slack, unit) in measures.into_iter().skip((!has_timing).into())
        {
            let mean = sum / self.count;
            if mean < least - slack || mean > most + slack {
                let detail =
                    format!("field {field}: {name} is {mean:.1} {unit}, not {least} to {most}");
                out.finding(LINE21_WAVEFORM.at(at, detail));
            }
        }
    }
}

/// A field with no waveform gives a pair that is not valid.
pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut window = Window::new(input);
    let header = header_line(&mut window, SIGNATURE)?;
    let video = Video::parse(&header.ok_or_else(|| Error::at_byte(0, "this is no y4m header"))?)?;
    let rate = options::rate(settings)?.or(video.rate).unwrap_or_default();
    let field_1 = options::within(settings, "line21-row", 0..=video.height - 1)?;
    let top_len =
        video.row_len() * field_1.map_or(SEARCHED_ROWS + 1, |row| row + 2).min(video.height);
    // Only there do we know where sync was.
    let has_timing = video.width == WIDTH && rate.nominal() == 30;
    let (frame_len, slicer, swap) =
        (video.frame_len, Slicer::new(video.width), settings.flag("line21-swap"));
    let mut rows =
        Rows { video, slicer, field_1, certain: field_1.is_some(), narrowed: Vec::new() };
    let mut meters = [Meter::default(); 2];
    for frame in 0.. {
        let Some(at) = next_picture(&mut window, rate.time_of(frame), out)? else { break };
        let picture = window.peek(top_len)?;
        let mut fields = rows.fields(&picture[..top_len.min(picture.len())]);
        if swap {
            fields.reverse();
        }
        if !window.skip(frame_len)? {
            out.finding(TRUNCATED.at(at, "the file ends within a picture"));
        }
        if let [None, Some(second)] = fields
            && second.pair != NULL_PAIR
        {
            out.finding(LINE21_FIELD_1.at(at, format!("field 2 has {:02X?}", second.pair)));
        }
        for (index, (meter, row)) in meters.iter_mut().zip(fields).enumerate() {
            row.inspect(|row| meter.add(*row));
            if meter.count == MEASURED_ROWS {
                std::mem::take(meter).judge(index + 1, has_timing, at, out);
            }
        }
        let cc_data =
            [(CcType::Field1, fields[0]), (CcType::Field2, fields[1])].map(|(field, row)| {
                Triplet::new(row.is_some(), field, row.map_or([0; 2], |row| row.pair))
            });
        out.unit(&Unit { at, rate, payload: Payload::CcData(cc_data.as_slice().into()) })?;
    }
    Ok(())
}
