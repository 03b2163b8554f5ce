//! What the movie box says of each track.

use super::Sample;
use super::boxes::{self, Fields, find};
use super::fragment::Defaults;
use crate::mpeg::clock::{MAX_TICKS, SECOND, Stamp};

/// The bytes of a visual sample entry before its boxes.
const VISUAL_ENTRY_LEN: usize = 78;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Other,
    /// MPEG-2 video, with start codes.
    Mpeg2,
    Av1,
    Nal {
        h265: bool,
        length_size: usize,
    },
    C608,
    C708,
}

pub struct Track<'a> {
    pub id: u32,
    pub content: Content,
    pub is_video: bool,
    pub sample_table: &'a [u8],
    pub defaults: Defaults,
    /// Edits that are not empty.
    pub edits: usize,
    timescale: u32,
    /// The first such edit shows the media from `media_time`, `delay` ticks into the movie.
    delay: i64,
    media_time: Option<u64>,
    /// The decoding time at which the next fragment starts, unless it says.
    pub next_decode_time: u64,
}

fn ticks(value: i128, timescale: u32) -> i64 {
    let limit = i128::from(MAX_TICKS);
    (value * i128::from(SECOND) / i128::from(timescale.max(1))).clamp(-limit, limit) as i64
}

/// The field after the two dates of `mvhd`, `tkhd` or `mdhd`.
fn after_dates(body: &[u8]) -> Option<u32> {
    let (version, _, mut fields) = Fields::full(body)?;
    fields.time(version).and(fields.time(version)).and(fields.u32())
}

impl<'a> Track<'a> {
    pub fn parse(trak: &'a [u8], moov: &[u8]) -> Option<Self> {
        let id = after_dates(find(trak, &[b"tkhd"])?)?;
        let sample_table = find(trak, &[b"mdia", b"minf", b"stbl"])?;
        let extends = boxes::all(find(moov, &[b"mvex"]).unwrap_or_default(), b"trex");
        let defaults = extends.filter_map(Defaults::from_trex).find(|found| found.0 == id);
        let handler = find(trak, &[b"mdia", b"hdlr"]).and_then(|body| body.get(8..12));
        let mut track = Self {
            id,
            content: content(sample_table).unwrap_or(Content::Other),
            is_video: handler == Some(b"vide"),
            sample_table,
            defaults: defaults.unwrap_or_default().1,
            edits: 0,
            timescale: after_dates(find(trak, &[b"mdia", b"mdhd"])?).filter(|scale| *scale > 0)?,
            delay: 0,
            media_time: None,
            next_decode_time: 0,
        };
        let movie_scale = find(moov, &[b"mvhd"]).and_then(after_dates);
        if let Some((list, scale)) = find(trak, &[b"edts", b"elst"]).zip(movie_scale) {
            track.read_edits(list, scale);
        }
        Some(track)
    }

    fn read_edits(&mut self, body: &[u8], movie_scale: u32) -> Option<()> {
        let (version, _, mut fields) = Fields::full(body)?;
        for _ in 0..fields.u32()? {
            let (duration, media_time) = (fields.time(version)?, fields.time(version)?);
            fields.u32()?;
            if media_time >> if version == 0 { 31 } else { 63 } == 0 {
                self.edits += 1;
                self.media_time.get_or_insert(media_time);
            } else if self.edits == 0 {
                self.delay = (self.delay + ticks(duration.into(), movie_scale)).min(MAX_TICKS);
            }
        }
        Some(())
    }

    pub fn ticks(&self, duration: u32) -> i64 {
        ticks(duration.into(), self.timescale)
    }

    /// The sample's times in the movie.
    pub fn stamp(&self, sample: &Sample) -> Stamp {
        let decoded = i128::from(sample.decode_time) - i128::from(self.media_time.unwrap_or(0));
        let shown = decoded + i128::from(sample.composition_offset);
        let [pts, dts] = [shown, decoded].map(|time| self.delay + ticks(time, self.timescale));
        Stamp { pts, dts: Some(dts) }
    }

    /// When a viewer first sees the sample: those that the edit trims away count from its start.
    pub fn shown(&self, sample: &Sample) -> i64 {
        let pts = self.stamp(sample).pts;
        if self.media_time.is_some() { pts.max(self.delay) } else { pts }
    }
}

fn content(sample_table: &[u8]) -> Option<Content> {
    let (name, entry) = boxes::children(find(sample_table, &[b"stsd"])?.get(8..)?).next()?;
    match &name {
        b"c608" => return Some(Content::C608),
        b"c708" => return Some(Content::C708),
        b"m2v1"
        | b"mp2v"
        | [b'x', b'd', b'v' | b'5', _]
        | [b'h', b'd', b'v', _]
        | [b'm', b'x', _, b'n' | b'p'] => {
            return Some(Content::Mpeg2);
        }
        _ => {}
    }
    // The configuration box names the codec even when the entry is `encv`. Common encryption
    // leaves SEI and metadata clear.
    boxes::children(entry.get(VISUAL_ENTRY_LEN..)?).find_map(|(name, body)| {
        let nal = |h265, at: usize| {
            Some(Content::Nal { h265, length_size: usize::from(body.get(at)? & 3) + 1 })
        };
        match &name {
            b"avcC" => nal(false, 4),
            b"hvcC" => nal(true, 21),
            b"av1C" => Some(Content::Av1),
            _ => None,
        }
    })
}
