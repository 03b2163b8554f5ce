//! Splits a video elementary stream, pushed in pieces of any size, into pictures. Only headers and
//! user data are copied; slice data is searched once for start codes.

use std::mem;

use ccproof_model::Error;
use memchr::memmem::Finder;

use super::order::Order;
use super::{MAX_SEI_LEN, Nal, Picture, mpeg2};
use crate::mpeg::clock::Stamp;
use crate::mpeg::pes::PREFIX;

use crate::mpeg::timeline::Timeline;

/// Enough of a header for the fields that are read from it.
const HEADER_LEN: usize = 24;
const PARAMETER_SET_LEN: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Mpeg2,
    H264,
    H265,
}

impl Codec {
    /// From the first start code of a picture, for streams that no table describes.
    pub fn sniff(payload: &[u8]) -> Option<Self> {
        let zeros = payload.iter().position(|&byte| byte != 0).filter(|&zeros| zeros >= 2)?;
        match payload[zeros..] {
            [1, mpeg2::PICTURE | mpeg2::SEQUENCE | mpeg2::GROUP, ..] => Some(Self::Mpeg2),
            [1, 0x40 | 0x46 | 0x4E, 1..=7, ..] => Some(Self::H265),
            [1, 0x06 | 0x09 | 0x27 | 0x47 | 0x67, ..] => Some(Self::H264),
            _ => None,
        }
    }

    /// How much to keep of a unit that starts with `first`.
    fn wanted(self, first: u8) -> usize {
        match (self, first) {
            (Self::Mpeg2, 0x01..=0xAF) => 1,
            (Self::Mpeg2, mpeg2::USER_DATA) => MAX_SEI_LEN,
            (Self::Mpeg2, _) => HEADER_LEN,
            _ => match Nal::of(first, self == Self::H265) {
                Nal::Sei | Nal::SuffixSei => MAX_SEI_LEN,
                Nal::Sps => PARAMETER_SET_LEN,
                _ => HEADER_LEN,
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// No picture has begun.
    Between,
    /// In what comes before a picture: sequence headers, parameter sets, SEI.
    Prefix,
    /// An MPEG-2 picture header or a slice has been seen.
    Coded,
}

pub struct Scanner {
    codec: Codec,
    finder: Finder<'static>,
    /// Zeros at the end of the last piece, up to two.
    zeros: usize,
    /// The start of the unit in progress, and how much more of it to keep. `None` until its first
    /// byte has come.
    unit: Vec<u8>,
    room: Option<usize>,
    unit_offset: u64,
    /// The stamp of a PES packet in which no unit has started yet.
    announced: Option<Stamp>,
    stamp: Option<Stamp>,
    stage: Stage,
    /// The picture has had its access unit delimiter.
    delimited: bool,
    picture: Picture,
    bottom_field: Option<bool>,
    /// A field picture that waits for its other half, and whether it is the bottom one.
    first_field: Option<(Picture, bool)>,
    mpeg2: mpeg2::Headers,
    order: Order,
    /// Some picture has had caption data.
    pub has_captions: bool,
    /// Another stream supplies the captions; pictures still keep the time.
    pub muted: bool,
}

impl Scanner {
    pub fn new(codec: Codec) -> Self {
        Self {
            codec,
            finder: Finder::new(&PREFIX),
            zeros: 0,
            unit: Vec::new(),
            room: Some(0),
            unit_offset: 0,
            announced: None,
            stamp: None,
            stage: Stage::Between,
            delimited: false,
            picture: Picture::default(),
            bottom_field: None,
            first_field: None,
            mpeg2: mpeg2::Headers::default(),
            order: Order::default(),
            has_captions: false,
            muted: false,
        }
    }

    /// A PES packet starts. Its stamp is for the first picture that starts in it.
    pub fn announce(&mut self, stamp: Option<Stamp>) {
        self.announced = stamp.or(self.announced);
    }

    /// `place` gives the offset to report for a start code at an index of `bytes`, which is negative
    /// if the code began in the piece before.
    #[inline]
    pub fn push(
        &mut self,
        bytes: &[u8],
        place: impl Fn(i64) -> u64,
        out: &mut Timeline<'_>,
    ) -> Result<(), Error> {
        let mut from = match (self.zeros, bytes) {
            (2, [1, ..]) => 1,
            (1.., [0, 1, ..]) => 2,
            _ => 0,
        };
        if from > 0 {
            self.unit.truncate(self.unit.len().saturating_sub(self.kept_zeros(3 - from)));
            self.begin_unit(place(from as i64 - 3), out)?;
        }
        while may_have_start_code(&bytes[from..])
            && let Some(found) = self.finder.find(&bytes[from..])
        {
            self.keep(&bytes[from..from + found]);
            self.begin_unit(place((from + found) as i64), out)?;
            from += found + PREFIX.len();
        }
        self.keep(&bytes[from..]);
        self.zeros = match bytes {
            [.., 0, 0] => 2,
            [0] => (self.zeros + 1).min(2),
            [.., 0] => 1,
            [] => self.zeros,
            _ => 0,
        };
        Ok(())
    }

    /// How many of the last `count` bytes, which belong to a start code, were kept as data.
    fn kept_zeros(&self, count: usize) -> usize {
        if self.room == Some(0) { 0 } else { count }
    }

    #[inline]
    fn keep(&mut self, bytes: &[u8]) {
        let Some(&first) = bytes.first() else { return };
        let room = self.room.unwrap_or_else(|| self.codec.wanted(first));
        let kept = room.min(bytes.len());
        if kept > 0 {
            self.unit.extend_from_slice(&bytes[..kept]);
        }
        self.room = Some(room - kept);
    }

    fn begin_unit(&mut self, offset: u64, out: &mut Timeline<'_>) -> Result<(), Error> {
        self.end_unit(out)?;
        (self.room, self.unit_offset) = (None, offset);
        self.stamp = self.announced.take().or(self.stamp);
        Ok(())
    }

    fn end_unit(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        let mut unit = mem::take(&mut self.unit);
        match (self.codec, unit.first()) {
            (_, None) => {}
            (Codec::Mpeg2, Some(&code)) => self.mpeg2_unit(code, &unit, out)?,
            (_, Some(&first)) => self.nal_unit(first, &mut unit, out)?,
        }
        unit.clear();
        self.unit = unit;
        Ok(())
    }

    fn mpeg2_unit(&mut self, code: u8, unit: &[u8], out: &mut Timeline<'_>) -> Result<(), Error> {
        match code {
            mpeg2::SEQUENCE | mpeg2::GROUP => self.enter(Stage::Prefix, out)?,
            mpeg2::PICTURE => self.enter(Stage::Coded, out)?,
            // The picture's header was lost, but its captions were not.
            mpeg2::USER_DATA if self.stage == Stage::Between => self.enter(Stage::Coded, out)?,
            mpeg2::USER_DATA | mpeg2::EXTENSION => {}
            _ => return Ok(()),
        }
        self.picture.check_size(unit);
        self.mpeg2.read(unit, &mut self.picture);
        self.bottom_field = self.mpeg2.bottom_field;
        Ok(())
    }

    fn nal_unit(
        &mut self,
        first: u8,
        unit: &mut Vec<u8>,
        out: &mut Timeline<'_>,
    ) -> Result<(), Error> {
        let h265 = self.codec == Codec::H265;
        let (kind, header) = (Nal::of(first, h265), [first, unit.get(1).copied().unwrap_or(0)]);
        // A first bit of 1 is H.264's first_mb_in_slice of 0, and H.265's flag for the same.
        let opens = unit.get(1 + usize::from(h265)).is_some_and(|byte| byte & 0x80 != 0);
        let upper_layer = h265 && u16::from_be_bytes(header) & 0x01F8 != 0;
        match kind {
            _ if upper_layer => return Ok(()),
            Nal::Slice if opens => self.enter(Stage::Coded, out)?,
            Nal::Slice | Nal::Other => return Ok(()),
            Nal::SuffixSei if self.stage != Stage::Between => {}
            // Tools that cut a recording down to its captions leave pictures with no slices.
            // Tools that insert captions may put their SEI before the delimiter.
            Nal::Delimiter => {
                if self.delimited {
                    self.end_picture(out)?;
                }
                self.enter(Stage::Prefix, out)?;
                self.delimited = true;
            }
            _ => self.enter(Stage::Prefix, out)?,
        }
        self.picture.check_size(unit);
        let rbsp = Nal::payload(unit, h265);
        match kind {
            Nal::Sei | Nal::SuffixSei => self.picture.sei(rbsp),
            Nal::Sps => self.order.sps(rbsp, h265),
            Nal::Pps if h265 => drop(self.order.h265_pps(rbsp)),
            Nal::Slice => {
                let slice = match h265 {
                    true => self.order.h265_slice(header, rbsp),
                    false => self.order.h264_slice(first, rbsp),
                };
                let slice = slice.unwrap_or_default();
                self.picture.starts_run = Order::restarts(first, h265);
                (self.picture.order, self.bottom_field) = (slice.order, slice.bottom_field);
            }
            _ => {}
        }
        Ok(())
    }

    /// Moves to `stage` of a picture, which is a new one if the last is already coded.
    fn enter(&mut self, stage: Stage, out: &mut Timeline<'_>) -> Result<(), Error> {
        if self.stage == Stage::Coded {
            self.end_picture(out)?;
        }
        if self.stage == Stage::Between {
            (self.picture.offset, self.picture.fields) = (self.unit_offset, 2);
        }
        if self.picture.stamp.is_none() || stage == Stage::Coded && self.codec == Codec::Mpeg2 {
            self.picture.stamp = self.stamp.take().or(self.picture.stamp);
        }
        self.stage = stage;
        Ok(())
    }

    fn end_picture(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        if mem::replace(&mut self.stage, Stage::Between) == Stage::Between {
            return Ok(());
        }
        self.delimited = false;
        let mut picture = mem::replace(&mut self.picture, out.blank());
        self.has_captions |= !picture.cc_data.is_empty() || !picture.scte20.is_empty();
        if self.muted {
            picture.cc_data.clear();
            picture.scte20.clear();
        }
        let bottom_field = self.bottom_field.take();
        if let Some((mut first, bottom)) = self.first_field.take() {
            let pairs = bottom_field == Some(!bottom) && first.pairs_with(&picture, self.codec);
            if pairs {
                first.join_field(&mut picture);
                self.picture = picture.cleared();
                return out.picture(first);
            }
            out.picture(first)?;
        }
        match bottom_field {
            Some(bottom) => self.first_field = Some((Picture { fields: 1, ..picture }, bottom)),
            None => out.picture(picture)?,
        }
        Ok(())
    }

    /// Bytes were lost, or there are no more. What was whole is kept.
    pub fn interrupt(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        self.end_unit(out)?;
        (self.room, self.zeros, self.announced, self.stamp) = (Some(0), 0, None, None);
        self.end_picture(out)
    }

    pub fn finish(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        self.interrupt(out)?;
        self.first_field.take().map_or(Ok(()), |(picture, _)| out.picture(picture))
    }
}

/// Most transport packets have no start code, and this rules one out with no branch. Wherever
/// `00 00 01` lies, `00 00` or `00 01` starts at an even index.
#[inline]
fn may_have_start_code(bytes: &[u8]) -> bool {
    let Ok(payload) = <&[u8; 184]>::try_from(bytes) else { return true };
    let pairs = payload.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair));
    pairs.fold(0, |found, pair| found | u16::from(pair & 0xFEFF == 0)) != 0
}

impl Picture {
    /// A recording can start on a second field. The two fields of a frame share their
    /// `temporal_reference`, and have neighbouring order counts.
    fn pairs_with(&self, second: &Self, codec: Codec) -> bool {
        let reach = u64::from(codec != Codec::Mpeg2);
        let near = |(first, second): (i64, i64)| first.abs_diff(second) <= reach;
        !second.starts_run && self.order.zip(second.order).is_none_or(near)
    }
}
