//! Boxes, and the numbers in them.

use crate::mpeg::bits::big_endian;

pub type Name = [u8; 4];

#[derive(Clone, Copy)]
pub struct Header {
    pub name: Name,
    pub len: usize,
    /// The size of the body. `None` if it runs to the end of the file.
    pub body_len: Option<u64>,
}

impl Header {
    pub const MAX_LEN: usize = 16;

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let (size, name) = (fields.u32()?, fields.u32()?.to_be_bytes());
        let (len, size) = if size == 1 { (16, fields.number(8)?) } else { (8, size.into()) };
        let body_len = if size == 0 { None } else { Some(size.checked_sub(len as u64)?) };
        Some(Self { name, len, body_len })
    }

    /// Where the box ends, if it starts at `offset`.
    pub fn end(self, offset: u64) -> u64 {
        self.body_len.map_or(u64::MAX, |len| (offset + self.len as u64).saturating_add(len))
    }
}

/// The boxes in `bytes`. The last may be cut short.
pub fn children(mut bytes: &[u8]) -> impl Iterator<Item = (Name, &[u8])> {
    std::iter::from_fn(move || {
        let header = Header::parse(bytes)?;
        let rest = &bytes[header.len..];
        let body;
        (body, bytes) =
            rest.split_at(header.body_len.unwrap_or(u64::MAX).min(rest.len() as u64) as usize);
        Some((header.name, body))
    })
}

pub fn all<'a>(bytes: &'a [u8], wanted: &Name) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let wanted = *wanted;
    children(bytes).filter(move |(name, _)| *name == wanted).map(|(_, body)| body)
}

/// The body of the first box at the end of `path`.
pub fn find<'a>(bytes: &'a [u8], path: &[&Name]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |bytes, name| all(bytes, name).next())
}

/// Reads big-endian fields in turn.
#[derive(Clone, Copy, Default)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    /// A full box's version and flags, and the fields after them.
    pub fn full(body: &'a [u8]) -> Option<(u8, u32, Self)> {
        let mut fields = Self(body);
        let word = fields.u32()?;
        Some(((word >> 24) as u8, word & 0xFF_FFFF, fields))
    }

    pub fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        self.0.split_off(..len)
    }

    pub fn number(&mut self, len: usize) -> Option<u64> {
        self.take(len).map(big_endian)
    }

    pub fn u32(&mut self) -> Option<u32> {
        Some(self.number(4)? as u32)
    }

    /// A time or a duration, which has 64 bits in version 1 of its box.
    pub fn time(&mut self, version: u8) -> Option<u64> {
        self.number(if version == 0 { 4 } else { 8 })
    }

    /// A field that is there only if `flags` has `flag`.
    pub fn optional(&mut self, flags: u32, flag: u32, default: u32) -> Option<u32> {
        if flags & flag == 0 { Some(default) } else { self.u32() }
    }
}

/// Appends a box of whatever `body` appends.
pub fn put(out: &mut Vec<u8>, name: &Name, body: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.extend_from_slice(&[[0; 4], *name].concat());
    body(out);
    let size = (out.len() - start) as u32;
    out[start..start + 4].copy_from_slice(&size.to_be_bytes());
}

/// Appends a box of 32-bit words.
pub fn put_words(out: &mut Vec<u8>, name: &Name, words: impl IntoIterator<Item = u32>) {
    put(out, name, |out| out.extend(words.into_iter().flat_map(u32::to_be_bytes)));
}
