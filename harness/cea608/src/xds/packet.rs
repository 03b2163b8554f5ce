//! The framing of an XDS packet (CTA-608-E 8.6, 9.3).

use ccproof_model::keywords;

/// The control character that ends every packet.
pub const END: u8 = 0x0F;

/// The most informational characters in a packet (8.6.6).
pub const MAX_CHARACTERS: usize = 32;

/// Set in the type of a packet that is about another channel (9.4).
pub const OUT_OF_BAND: u8 = 0x40;

keywords! {
    /// Table 14.
    pub enum Class {
        Current = "current",
        Future = "future",
        Channel = "channel",
        Miscellaneous = "miscellaneous",
        PublicService = "public-service",
        Reserved = "reserved",
        Private = "private",
    }
}

impl Class {
    /// The class of a Start or Continue code.
    pub fn of(control: u8) -> Option<Self> {
        Self::ALL.get(usize::from(control.checked_sub(1)? / 2)).copied()
    }

    pub const fn start(self) -> u8 {
        self as u8 * 2 + 1
    }

    pub const fn resume(self) -> u8 {
        self.start() + 1
    }
}

/// The byte that brings the packet's sum to zero (8.6.3).
pub fn checksum(class: Class, kind: u8, characters: &[u8]) -> u8 {
    let framing = [class.start(), kind, END];
    let sum = framing.iter().chain(characters).fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    sum.wrapping_neg() & 0x7F
}

/// A whole packet, without parity bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    pub class: Class,
    /// The Type character.
    pub kind: u8,
    pub characters: Vec<u8>,
}

impl Packet {
    /// From the Start code to the checksum, with a null after an odd number of characters.
    pub fn pairs(&self) -> impl Iterator<Item = [u8; 2]> {
        let characters =
            self.characters.chunks(2).map(|pair| [pair[0], pair.get(1).copied().unwrap_or(0)]);
        let end = [END, checksum(self.class, self.kind, &self.characters)];
        [[self.class.start(), self.kind]].into_iter().chain(characters).chain([end])
    }
}

/// Why a packet has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Short,
    /// Names the field.
    Range(&'static str),
    Rating,
}

/// The six data bits of each of the first `N` characters, which are binary and so have bit 6 set.
pub fn binary<const N: usize>(characters: &[u8]) -> Result<[u8; N], Fault> {
    let bytes = characters.first_chunk::<N>().ok_or(Fault::Short)?;
    let marked = bytes.iter().all(|byte| byte & 0x40 != 0);
    marked.then(|| bytes.map(|byte| byte & 0x3F)).ok_or(Fault::Range("bit 6"))
}

/// The reverse of [`binary`].
pub fn marked<const N: usize>(bits: [u8; N]) -> Vec<u8> {
    bits.map(|bits| 0x40 | bits & 0x3F).to_vec()
}

pub fn within(
    value: u8,
    range: std::ops::RangeInclusive<u8>,
    name: &'static str,
) -> Result<u8, Fault> {
    range.contains(&value).then_some(value).ok_or(Fault::Range(name))
}
