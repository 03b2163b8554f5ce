//! Writes one H.264 track, whole or with a fragment for each group of pictures.

use std::io::SeekFrom;

use ccproof_model::Error;

use super::boxes::{put, put_words};
use super::fragment::{
    COMPOSITION_OFFSETS, DATA_OFFSET, DEFAULT_BASE_IS_MOOF, DURATIONS, SAMPLE_FLAGS, SIZES,
};
use crate::mpeg::encode::{Coded, Container, parameter_sets};
use crate::mpeg::options::Options;
use crate::{Format, WriteSeek};

const TRACK: u32 = 1;
const VERSION_1: u32 = 1 << 24;
const MATRIX: [u32; 9] = [0x1_0000, 0, 0, 0, 0x1_0000, 0, 0, 0, 0x4000_0000];

struct Entry {
    size: u32,
    /// In frames.
    composition_offset: i8,
    is_key: bool,
}

pub struct Movie<'w> {
    to: &'w mut dyn WriteSeek,
    options: Options,
    /// Of the whole file, or of the fragment in progress, whose bytes are in `data`.
    entries: Vec<Entry>,
    data: Vec<u8>,
    samples: u64,
    fragments: u32,
    /// Where the whole file's `mdat` starts, in the output and in the file.
    mdat: (u64, u32),
}

impl<'w> Movie<'w> {
    pub fn new(to: &'w mut dyn WriteSeek, options: Options) -> Result<Self, Error> {
        let (entries, data) = Default::default();
        let mut movie = Self { to, options, entries, data, samples: 0, fragments: 0, mdat: (0, 0) };
        let mut head = Vec::new();
        put(&mut head, b"ftyp", |out| out.extend(b"iso6\0\0\0\0iso6mp41"));
        if movie.is_fragmented() {
            movie.moov(&mut head);
        } else {
            movie.mdat = (movie.to.stream_position()? + head.len() as u64, head.len() as u32);
            head.extend(b"\0\0\0\x01mdat\0\0\0\0\0\0\0\0");
        }
        movie.to.write_all(&head)?;
        Ok(movie)
    }

    fn is_fragmented(&self) -> bool {
        self.options.format == Format::Fmp4
    }

    /// The timescale, and a frame's length on it. 90 kHz is what players of fragments assume, but
    /// it does not divide every rate.
    fn scale(&self) -> (u32, u32) {
        match self.options.rate.period().ticks() as u32 {
            ticks if ticks.is_multiple_of(300) => (90_000, ticks / 300),
            _ => self.options.rate.ratio(),
        }
    }

    /// Frames that are added to every composition offset so that none is negative.
    fn shift(&self) -> u32 {
        u32::from(self.options.b_frames && !self.options.signed_offsets)
    }

    fn version(&self) -> u32 {
        if self.options.signed_offsets { VERSION_1 } else { 0 }
    }

    fn composition_offset(&self, entry: &Entry) -> u32 {
        (i32::from(entry.composition_offset) * self.scale().1.cast_signed()).cast_unsigned()
    }

    fn moov(&self, out: &mut Vec<u8>) {
        let ((timescale, step), (width, height)) = (self.scale(), self.options.size());
        let [high, low] = split(self.samples * u64::from(step));
        let times = [VERSION_1, 0, 0, 0, 0, timescale, high, low];
        put(out, b"moov", |out| {
            let playback = [0x1_0000, 0x0100_0000, 0, 0];
            put_words(
                out,
                b"mvhd",
                [&times[..], &playback, &MATRIX, &[0; 6], &[TRACK + 1]].concat(),
            );
            put(out, b"trak", |out| {
                let header = [VERSION_1 | 3, 0, 0, 0, 0, TRACK, 0, high, low, 0, 0, 0, 0];
                put_words(
                    out,
                    b"tkhd",
                    [&header[..], &MATRIX, &[width << 16, height << 16]].concat(),
                );
                if self.shift() > 0 {
                    let edit = [VERSION_1, 1, high, low, 0, self.shift() * step, 0x1_0000];
                    put(out, b"edts", |out| put_words(out, b"elst", edit));
                }
                put(out, b"mdia", |out| {
                    // The language is "und".
                    put_words(out, b"mdhd", times.into_iter().chain([0x55C4_0000]));
                    put(out, b"hdlr", |out| out.extend([&[0; 8][..], b"vide", &[0; 13]].concat()));
                    put(out, b"minf", |out| self.media_information(out));
                });
            });
            if self.is_fragmented() {
                put(out, b"mvex", |out| put_words(out, b"trex", [0, TRACK, 1, step, 0, 0]));
            }
        });
    }

    fn media_information(&self, out: &mut Vec<u8>) {
        put_words(out, b"vmhd", [1, 0, 0]);
        let this_file = [0, 1, 12, u32::from_be_bytes(*b"url "), 1];
        put(out, b"dinf", |out| put_words(out, b"dref", this_file));
        put(out, b"stbl", |out| {
            put(out, b"stsd", |out| {
                out.extend(1u64.to_be_bytes());
                put(out, b"avc1", |out| self.sample_entry(out));
            });
            // One chunk holds every sample, if there are any.
            let (count, entries) = (self.entries.len() as u32, self.entries.iter());
            let single = |entry: &[u32]| match count {
                0 => vec![0, 0],
                _ => [&[0, 1], entry].concat(),
            };
            put_words(out, b"stts", single(&[count, self.scale().1]));
            if self.options.b_frames && count > 0 {
                let offsets = entries.clone().flat_map(|entry| [1, self.composition_offset(entry)]);
                put_words(out, b"ctts", [self.version(), count].into_iter().chain(offsets));
            }
            if count > 0 {
                let keys =
                    (1..).zip(entries.clone()).filter(|(_, entry)| entry.is_key).map(|key| key.0);
                put_words(out, b"stss", [0, keys.clone().count() as u32].into_iter().chain(keys));
            }
            put_words(out, b"stsc", single(&[1, count, 1]));
            put_words(
                out,
                b"stsz",
                [0, 0, count].into_iter().chain(entries.map(|entry| entry.size)),
            );
            put_words(out, b"stco", single(&[self.mdat.1 + 16]));
        });
    }

    fn sample_entry(&self, out: &mut Vec<u8>) {
        let ((width, height), [sps, pps]) = (self.options.size(), parameter_sets(&self.options));
        let fields = [0, 1, 0, 0, 0, 0, width << 16 | height, 0x48_0000, 0x48_0000, 0, 0x1_0000];
        out.extend(fields.into_iter().flat_map(u32::to_be_bytes));
        out.extend([0; 30]);
        out.extend([0, 24, 0xFF, 0xFF]);
        put(out, b"avcC", |out| {
            out.extend([1, sps[1], sps[2], sps[3], 0xFF]);
            for (count, unit) in [(0xE1, &sps), (1, &pps)] {
                out.extend([count, 0, unit.len() as u8]);
                out.extend(unit);
            }
        });
    }

    fn write_fragment(&mut self) -> Result<(), Error> {
        const KEY: u32 = 0x0200_0000;
        const DEPENDENT: u32 = 0x0101_0000;
        let (count, step) = (self.entries.len() as u32, self.scale().1);
        self.fragments += 1;
        let mut head = Vec::new();
        put(&mut head, b"moof", |out| {
            put_words(out, b"mfhd", [0, self.fragments]);
            put(out, b"traf", |out| {
                put_words(out, b"tfhd", [DEFAULT_BASE_IS_MOOF, TRACK]);
                let [high, low] = split((self.samples - u64::from(count)) * u64::from(step));
                put_words(out, b"tfdt", [VERSION_1, high, low]);
                let flags = DATA_OFFSET | DURATIONS | SIZES | SAMPLE_FLAGS | COMPOSITION_OFFSETS;
                // Past this box, which is the fragment's last, and the header of `mdat`.
                let data_offset = out.len() as u32 + 20 + 16 * count + 8;
                let samples = self.entries.iter().flat_map(|entry| {
                    let flags = if entry.is_key { KEY } else { DEPENDENT };
                    [step, entry.size, flags, self.composition_offset(entry)]
                });
                put_words(
                    out,
                    b"trun",
                    [self.version() | flags, count, data_offset].into_iter().chain(samples),
                );
            });
        });
        put(&mut head, b"mdat", |out| out.append(&mut self.data));
        self.entries.clear();
        Ok(self.to.write_all(&head)?)
    }
}

fn split(value: u64) -> [u32; 2] {
    [(value >> 32) as u32, value as u32]
}

impl Container for Movie<'_> {
    fn picture(&mut self, picture: &Coded<'_>) -> Result<(), Error> {
        if self.is_fragmented() {
            if picture.is_key && !self.entries.is_empty() {
                self.write_fragment()?;
            }
            self.data.extend_from_slice(picture.bytes);
        } else {
            self.to.write_all(picture.bytes)?;
        }
        let composition_offset =
            (picture.frame + u64::from(self.shift())).wrapping_sub(self.samples) as i8;
        self.entries.push(Entry {
            size: picture.bytes.len() as u32,
            composition_offset,
            is_key: picture.is_key,
        });
        self.samples += 1;
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        if self.is_fragmented() {
            self.write_fragment()?;
        } else {
            let end = self.to.stream_position()?;
            self.to.seek(SeekFrom::Start(self.mdat.0 + 8))?;
            self.to.write_all(&(end - self.mdat.0).to_be_bytes())?;
            self.to.seek(SeekFrom::Start(end))?;
            let mut moov = Vec::new();
            self.moov(&mut moov);
            self.to.write_all(&moov)?;
        }
        Ok(self.to.flush()?)
    }
}
