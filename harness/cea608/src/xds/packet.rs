//! The framing of an XDS packet (CTA-608-E 8.6, 9.3).

use ccproof_model::keywords;

/// The control character that ends every packet.
pub const END: u8 = 0x0F;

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
