//! The ISO base media file format (ISO/IEC 14496-12), whole or in fragments.

mod boxes;
mod fragment;
mod read;
mod source;
mod table;
mod track;
mod write;

pub use read::read;
pub use write::Movie;
#[cfg(test)]
pub use {
    fragment::MAX_SAMPLES,
    read::{MAX_CAPTION_SAMPLE_LEN, MAX_MOOF_LEN, MAX_MOOV_LEN, MAX_TRACKS},
};

use crate::Format;

/// One sample, with times on its track's scale.
#[derive(Clone, Copy)]
pub struct Sample {
    offset: u64,
    size: u32,
    decode_time: u64,
    composition_offset: i32,
    duration: u32,
}

pub fn detect(head: &[u8]) -> Option<Format> {
    let names = [b"ftyp", b"styp", b"moov", b"moof", b"sidx", b"mdat", b"free", b"wide", b"skip"];
    let first = boxes::Header::parse(head)?;
    // Text that has one of those words in that place would start with a size of 144 MB or more.
    if !names.contains(&&first.name) || &first.name != b"mdat" && head[0] >= b'\t' {
        return None;
    }
    let fragmented = boxes::children(head).any(|(name, body)| {
        matches!(&name, b"moof" | b"styp")
            || &name == b"moov" && boxes::find(body, &[b"mvex"]).is_some()
    });
    Some(if fragmented { Format::Fmp4 } else { Format::Mp4 })
}
