//! Walks a sample table (ISO/IEC 14496-12 8.6 and 8.7) without expanding it.

use super::Sample;
use super::boxes::{Fields, find};

/// The entries of `stts` or `ctts`: a value for each of a run of samples.
#[derive(Default)]
struct Runs<'a> {
    entries: Fields<'a>,
    left: u32,
    value: u32,
}

impl Runs<'_> {
    /// Past the table's end, its last value.
    fn next(&mut self) -> u32 {
        while self.left == 0 {
            let Some(run) = self.entries.u32().zip(self.entries.u32()) else { return self.value };
            (self.left, self.value) = run;
        }
        self.left -= 1;
        self.value
    }
}

#[derive(Default)]
pub struct Table<'a> {
    /// Samples that the table promises and has not yet given.
    pub left: u32,
    common_size: u32,
    sizes: Fields<'a>,
    /// The width of an entry of `sizes`, and of `chunk_offsets`, in bytes.
    size_len: usize,
    offset_len: usize,
    chunk_offsets: Fields<'a>,
    chunk_runs: Fields<'a>,
    chunk: u32,
    per_chunk: u32,
    left_in_chunk: u32,
    offset: u64,
    /// Of the next sample.
    pub decode_time: u64,
    durations: Runs<'a>,
    composition_offsets: Runs<'a>,
}

impl<'a> Table<'a> {
    pub fn new(stbl: &'a [u8]) -> Self {
        let entries = |name| find(stbl, &[name]).and_then(|body| body.get(8..)).map(Fields);
        let runs = |name| Runs { entries: entries(name).unwrap_or_default(), ..Runs::default() };
        let mut table = Self {
            offset_len: if entries(b"stco").is_some() { 4 } else { 8 },
            chunk_offsets: entries(b"stco").or(entries(b"co64")).unwrap_or_default(),
            chunk_runs: entries(b"stsc").unwrap_or_default(),
            durations: runs(b"stts"),
            composition_offsets: runs(b"ctts"),
            ..Self::default()
        };
        table.read_sizes(stbl);
        table
    }

    fn read_sizes(&mut self, stbl: &'a [u8]) -> Option<()> {
        let whole = find(stbl, &[b"stsz"]);
        (_, _, self.sizes) = Fields::full(whole.or(find(stbl, &[b"stz2"]))?)?;
        let first = self.sizes.u32()?;
        self.left = self.sizes.u32()?;
        (self.common_size, self.size_len) = match (whole, first & 0xFF) {
            (Some(_), _) => (first, 4),
            (None, bits @ (8 | 16)) => (0, bits as usize / 8),
            (None, _) => return None,
        };
        Some(())
    }

    fn next_chunk(&mut self) -> Option<()> {
        self.offset = self.chunk_offsets.number(self.offset_len)?;
        self.chunk += 1;
        while self.chunk_runs.clone().u32().is_some_and(|first| first <= self.chunk) {
            self.per_chunk = Fields(&self.chunk_runs.take(12)?[4..]).u32()?;
        }
        self.left_in_chunk = self.per_chunk;
        Some(())
    }
}

impl Iterator for Table<'_> {
    type Item = Sample;

    fn next(&mut self) -> Option<Sample> {
        let left = self.left.checked_sub(1).filter(|_| self.size_len > 0)?;
        while self.left_in_chunk == 0 {
            self.next_chunk()?;
        }
        let size = match self.common_size {
            0 => self.sizes.number(self.size_len)? as u32,
            size => size,
        };
        let sample = Sample {
            offset: self.offset,
            size,
            decode_time: self.decode_time,
            // Version 0 is unsigned, but writers put negative offsets there too.
            composition_offset: self.composition_offsets.next().cast_signed(),
            duration: self.durations.next(),
        };
        (self.left, self.left_in_chunk) = (left, self.left_in_chunk - 1);
        self.offset = self.offset.saturating_add(size.into());
        self.decode_time = self.decode_time.saturating_add(sample.duration.into());
        Some(sample)
    }
}
