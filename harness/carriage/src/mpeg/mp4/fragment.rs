//! The samples of a movie fragment (ISO/IEC 14496-12 8.8).

use super::Sample;
use super::boxes::{self, Fields, find};
use super::track::Track;

/// Samples in one fragment, of all tracks together. A run can declare them without listing them.
pub const MAX_SAMPLES: usize = 1 << 20;

pub const DEFAULT_BASE_IS_MOOF: u32 = 0x2_0000;
pub const DATA_OFFSET: u32 = 0x1;
pub const DURATIONS: u32 = 0x100;
pub const SIZES: u32 = 0x200;
pub const SAMPLE_FLAGS: u32 = 0x400;
pub const COMPOSITION_OFFSETS: u32 = 0x800;

#[derive(Clone, Copy, Default)]
pub struct Defaults {
    duration: u32,
    size: u32,
}

impl Defaults {
    /// With the id of their track.
    pub fn from_trex(body: &[u8]) -> Option<(u32, Self)> {
        let (_, _, mut fields) = Fields::full(body)?;
        let (id, _description) = (fields.u32()?, fields.u32()?);
        Some((id, Self { duration: fields.u32()?, size: fields.u32()? }))
    }
}

/// Like samples, end to end. They are not spelt out, since a few bytes can declare a million.
pub struct Run {
    /// The index of their track.
    pub track: usize,
    first: Sample,
    pub count: u64,
}

impl Run {
    fn sample(&self, index: u64) -> Sample {
        let Sample { offset, size, decode_time, duration, .. } = self.first;
        Sample {
            offset: offset.saturating_add(index * u64::from(size)),
            decode_time: decode_time.saturating_add(index * u64::from(duration)),
            ..self.first
        }
    }

    pub fn samples(&self) -> impl Iterator<Item = Sample> + Clone {
        (0..self.count).map(|index| self.sample(index))
    }
}

/// Appends the fragment's samples. `None` if a box is malformed or the limit is reached; the
/// samples up to there are good.
pub fn samples(
    moof: &[u8],
    moof_offset: u64,
    tracks: &mut [Track<'_>],
    out: &mut Vec<Run>,
) -> Option<()> {
    let (mut offset, mut room) = (moof_offset, MAX_SAMPLES as u64);
    for traf in boxes::all(moof, b"traf") {
        let (_, flags, mut header) = Fields::full(find(traf, &[b"tfhd"])?)?;
        let id = header.u32()?;
        let Some(index) = tracks.iter().position(|track| track.id == id) else { continue };
        let track = &mut tracks[index];
        let base = match flags {
            _ if flags & 1 != 0 => header.number(8)?,
            _ if flags & DEFAULT_BASE_IS_MOOF != 0 => moof_offset,
            _ => offset,
        };
        header.optional(flags, 0x2, 0)?;
        let duration = header.optional(flags, 0x8, track.defaults.duration)?;
        let size = header.optional(flags, 0x10, track.defaults.size)?;
        if let Some((version, _, mut fields)) = find(traf, &[b"tfdt"]).and_then(Fields::full) {
            track.next_decode_time = fields.time(version)?;
        }
        offset = base;
        for trun in boxes::all(traf, b"trun") {
            let (_, flags, mut run) = Fields::full(trun)?;
            let count = run.u32()?;
            if flags & DATA_OFFSET != 0 {
                offset = base.checked_add_signed(run.u32()?.cast_signed().into())?;
            }
            run.optional(flags, 0x4, 0)?;
            let listed = flags & (DURATIONS | SIZES | SAMPLE_FLAGS | COMPOSITION_OFFSETS) != 0;
            let (entries, each) = if listed { (count, 1) } else { (count.min(1), count.into()) };
            for _ in 0..entries {
                let duration = run.optional(flags, DURATIONS, duration)?;
                let size = run.optional(flags, SIZES, size)?;
                run.optional(flags, SAMPLE_FLAGS, 0)?;
                let composition_offset = run.optional(flags, COMPOSITION_OFFSETS, 0)?.cast_signed();
                let decode_time = track.next_decode_time;
                let first = Sample { offset, size, decode_time, composition_offset, duration };
                let like = Run { track: index, first, count: room.min(each) };
                let next = like.sample(like.count);
                (offset, track.next_decode_time) = (next.offset, next.decode_time);
                out.push(like);
                room = room.checked_sub(each)?;
            }
        }
    }
    Some(())
}
