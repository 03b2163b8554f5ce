//! Bit fields, most significant bit first, and the Exp-Golomb codes of H.264 9.1.

/// Every read gives `None` past the end.
pub struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// Up to 32 bits.
    pub fn bits(&mut self, count: u32) -> Option<u32> {
        let end = self.position + count as usize;
        let bytes = self.bytes.get(self.position / 8..end.div_ceil(8))?;
        self.position = end;
        Some((big_endian(bytes) >> (end.wrapping_neg() % 8) & ((1 << count) - 1)) as u32)
    }

    pub fn flag(&mut self) -> Option<bool> {
        Some(self.bits(1)? == 1)
    }

    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    pub fn ue(&mut self) -> Option<u32> {
        for zeros in 0..32 {
            if self.flag()? {
                return Some((1 << zeros) - 1 + self.bits(zeros)?);
            }
        }
        None
    }

    /// Passes over Exp-Golomb codes, signed or not.
    pub fn skip_codes(&mut self, count: u32) -> Option<()> {
        (0..count).try_for_each(|_| self.ue().map(drop))
    }

    pub fn se(&mut self) -> Option<i64> {
        let code = i64::from(self.ue()?);
        Some(if code % 2 == 1 { (code + 1) / 2 } else { -code / 2 })
    }
}

/// Appends to a buffer. [`Self::align`] must come last.
pub struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    held: u64,
    count: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, held: 0, count: 0 }
    }

    /// The low `count` bits of `value`, up to 32.
    pub fn put(&mut self, count: u32, value: u32) -> &mut Self {
        self.held = self.held << count | u64::from(value) & ((1 << count) - 1);
        self.count += count;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.held >> self.count) as u8);
        }
        self
    }

    pub fn flag(&mut self, value: bool) -> &mut Self {
        self.put(1, value.into())
    }

    pub fn ue(&mut self, value: u32) -> &mut Self {
        let zeros = (value + 1).ilog2();
        self.put(zeros, 0).put(zeros + 1, value + 1)
    }

    /// Fills the last byte with ones or with zeros.
    pub fn align(&mut self, ones: bool) {
        self.put((8 - self.count) % 8, if ones { 0xFF } else { 0 });
    }
}

/// Up to eight bytes as one number.
pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

/// The low `bits` bits of the two bytes at `at`: the shape of PIDs and lengths in tables.
pub fn field16(bytes: &[u8], at: usize, bits: u32) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?) & u16::MAX >> (16 - bits))
}
