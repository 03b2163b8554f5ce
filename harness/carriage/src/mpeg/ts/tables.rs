//! The PAT and the PMT, and the descriptors that mark caption streams.

use ccproof_model::ServiceEntry;

use super::section::Section;
use crate::mpeg::bits::field16;
use crate::mpeg::video::Codec;

pub const PAT_PID: u16 = 0;
pub const PAT: u8 = 0x00;
pub const PMT: u8 = 0x02;
pub const PRIVATE_PES: u8 = 0x06;
pub const REGISTRATION: u8 = 0x05;
pub const STREAM_IDENTIFIER: u8 = 0x52;
pub const CAPTION_SERVICE: u8 = 0x86;
pub const ANC_DATA: u8 = 0xC4;
pub const DATA_COMPONENT: u8 = 0xFD;
/// CEA-708-B 4.5.1.
pub const MAX_SERVICES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Video(Codec),
    Ancillary,
    Arib,
    /// ARIB text that is not part of the programme, such as a news flash.
    Superimpose,
    /// Sound, for the most part. It matters only to time zero.
    Other,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub number: u16,
    pub pcr_pid: Option<u16>,
    pub streams: Vec<(u16, Kind)>,
    pub directory: Directory,
}

/// What the `caption_service_descriptor`s of one table list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directory {
    pub entries: Vec<ServiceEntry>,
    pub cut_short: bool,
}

impl Directory {
    pub fn extend(&mut self, descriptors: &[u8]) {
        for (_, body) in each_descriptor(descriptors).filter(|(tag, _)| *tag == CAPTION_SERVICE) {
            let count = usize::from(body.first().unwrap_or(&1) & 0x1F);
            let entries = body.get(1..).unwrap_or_default().as_chunks().0;
            self.cut_short |= entries.len() < count;
            self.entries.extend(entries.iter().take(count).copied().map(ServiceEntry::from_bytes));
        }
    }
}

fn each_descriptor(mut bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let [tag, length, rest @ ..] = bytes else { return None };
        let body;
        (body, bytes) = rest.split_at(rest.len().min((*length).into()));
        Some((*tag, body))
    })
}

/// Splits off `fixed` bytes, the last `bits` of which give the length of the descriptors after.
pub fn entry<'a>(bytes: &mut &'a [u8], fixed: usize, bits: u32) -> Option<(&'a [u8], &'a [u8])> {
    let length = usize::from(field16(bytes, fixed - 2, bits)?);
    let (head, rest) = bytes.split_at(fixed);
    let descriptors;
    (descriptors, *bytes) = rest.split_at(length.min(rest.len()));
    Some((head, descriptors))
}

/// Each program's number and the PID of its PMT.
pub fn programs(pat: &Section) -> impl Iterator<Item = (u16, u16)> {
    let entries = pat.body.chunks_exact(4);
    let entries = entries.filter_map(|entry| field16(entry, 0, 16).zip(field16(entry, 2, 13)));
    entries.filter(|(number, _)| *number != 0)
}

impl Program {
    pub fn parse(pmt: &Section) -> Self {
        let mut program = Self { number: pmt.extension, ..Self::default() };
        let mut rest = pmt.body.as_slice();
        let Some((head, common)) = entry(&mut rest, 4, 12) else { return program };
        program.pcr_pid = field16(head, 0, 13);
        while let Some((head, descriptors)) = entry(&mut rest, 5, 12) {
            program
                .streams
                .extend(field16(head, 1, 13).map(|pid| (pid, kind(head[0], descriptors))));
            if program.directory == Directory::default() {
                program.directory.extend(descriptors);
            }
        }
        if program.directory == Directory::default() {
            program.directory.extend(common);
        }
        program
    }
}

fn kind(stream_type: u8, descriptors: &[u8]) -> Kind {
    let find = |wanted| each_descriptor(descriptors).find(|(tag, _)| *tag == wanted).map(|it| it.1);
    let registered = |name: &[u8]| find(REGISTRATION).is_some_and(|body| body.starts_with(name));
    match (stream_type, find(DATA_COMPONENT), find(STREAM_IDENTIFIER)) {
        (0x01 | 0x02, ..) => Kind::Video(Codec::Mpeg2),
        // Cable's type for MPEG-2 video is Blu-ray's for sound.
        (0x80, ..) if !registered(b"HDMV") => Kind::Video(Codec::Mpeg2),
        // HLS sample encryption leaves SEI clear.
        (0x1B | 0xDB, ..) => Kind::Video(Codec::H264),
        (0x24, ..) => Kind::Video(Codec::H265),
        (PRIVATE_PES, ..) if registered(b"VANC") => Kind::Ancillary,
        (PRIVATE_PES, Some([0, 0x08 | 0x12, ..]), Some([0x38..=0x3F | 0x88])) => Kind::Superimpose,
        (PRIVATE_PES, Some([0, 0x08 | 0x12, ..]), _) => Kind::Arib,
        _ => Kind::Other,
    }
}
