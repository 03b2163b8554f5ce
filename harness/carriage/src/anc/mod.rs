//! Ancillary data packets (SMPTE ST 291), and the captions in them: ST 334's CDP and 608 packets,
//! and ARIB STD-B37's, which pass through unchecked.

mod read;
mod write;

pub use read::Reader;
pub use write::Writer;

pub const CDP: [u8; 2] = [0x61, 0x01];
const CEA_608: [u8; 2] = [0x61, 0x02];
pub const B37_DID: u8 = 0x5F;

/// Where ST 334 packets usually are.
pub const USUAL_LINE: u16 = 9;

/// Ten-bit words from DID to checksum.
pub struct Packet {
    pub line: u16,
    pub words: Vec<u16>,
}

pub fn carries_captions(words: &[u16]) -> bool {
    let [did, sdid, ..] = *words else { return false };
    did as u8 == B37_DID || matches!([did as u8, sdid as u8], CDP | CEA_608)
}

/// Bit 9 is the inverse of bit 8.
fn with_bit_9(word: u16) -> u16 {
    word & 0x1FF | (!word & 0x100) << 1
}

/// Bit 8 gives even parity.
fn word(byte: u8) -> u16 {
    with_bit_9(u16::from(byte) | (byte.count_ones() as u16 & 1) << 8)
}

fn checksum(words: &[u16]) -> u16 {
    with_bit_9(words.iter().fold(0, |sum, word| sum.wrapping_add(*word)))
}

/// A whole packet around at most 255 bytes.
fn words(id: [u8; 2], data: &[u8]) -> Vec<u16> {
    let header = [id[0], id[1], data.len() as u8];
    let mut words: Vec<_> = header.iter().chain(data).copied().map(word).collect();
    words.push(checksum(&words));
    words
}

/// Replaces `words` with the packet whose DID starts at `bit`, packed as in ST 2038 and RFC 8331.
/// Returns the bit after its checksum, or None if `bytes` end first.
pub fn unpack(bytes: &[u8], bit: usize, words: &mut Vec<u16>) -> Option<usize> {
    let word = |index: usize| {
        let first = bit + 10 * index;
        let byte = |index: usize| bytes.get(index).copied().map(u32::from);
        let three = byte(first / 8)? << 16 | byte(first / 8 + 1)? << 8;
        let three = three | if first % 8 == 7 { byte(first / 8 + 2)? } else { 0 };
        Some((three >> (14 - first % 8)) as u16 & 0x3FF)
    };
    let len = usize::from(word(2)? & 0xFF) + 4;
    words.clear();
    for index in 0..len {
        words.push(word(index)?);
    }
    Some(bit + 10 * len)
}
