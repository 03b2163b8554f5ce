//! Makes check values right after a mutation, which would otherwise stop at the first of them.
//! Mending the input leaves the checks in the code that is fuzzed, as they are in what is shipped.

use ccproof_model::{Payload, Unit};
use crc::{CRC_16_XMODEM, CRC_32_MPEG_2, Crc};

static SECTION_CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_MPEG_2);
static GROUP_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

/// A check value that ends in a zero is left alone, so that a wrong one can still be reached.
fn mend<const N: usize>(whole: &mut [u8], check: impl Fn(&[u8]) -> [u8; N]) {
    if let Some((covered, sent)) = whole.split_last_chunk_mut::<N>()
        && sent[N - 1] != 0
    {
        *sent = check(covered);
    }
}

/// Each section that starts a transport stream packet and ends in it.
pub fn sections(stream: &mut [u8]) {
    for packet in stream.as_chunks_mut::<188>().0 {
        let header = if packet[3] & 0x20 == 0 { 4 } else { 5 + usize::from(packet[4]) };
        let starts = packet[0] == 0x47 && packet[1] & 0x40 != 0;
        // The syntax indicator tells a section from the start code of a PES packet.
        if let Some(payload @ &mut [0, _, high @ 0x80..=0xFF, low, ..]) = packet.get_mut(header..)
            && starts
            && let Some(section) =
                payload.get_mut(1..4 + usize::from(u16::from_be_bytes([high & 0x0F, low])))
        {
            mend(section, |covered| SECTION_CRC.checksum(covered).to_be_bytes());
        }
    }
}

/// The first data group in `bytes`, if it ends there.
fn group(bytes: &mut [u8]) {
    let found = bytes.windows(3).position(|it| matches!(it, [0x80 | 0x81, 0xFF, 0xF0]));
    if let Some(start) = found.map(|at| at + 3)
        && let Some(&[high, low]) = bytes.get(start + 3..start + 5)
        && let Some(whole) =
            bytes.get_mut(start..start + 7 + usize::from(u16::from_be_bytes([high, low])))
    {
        mend(whole, |covered| GROUP_CRC.checksum(covered).to_be_bytes());
    }
}

/// A ten-bit word with good parity (ST 291).
pub fn word(byte: u8) -> u16 {
    u16::from(byte) | if byte.count_ones() % 2 == 1 { 0x100 } else { 0x200 }
}

/// The words of an ancillary packet, from the bytes of its DID to those of its last user word.
pub fn ancillary(bytes: &[u8]) -> Vec<u16> {
    let mut words: Vec<_> = bytes.iter().copied().map(word).collect();
    let sum = words.iter().fold(0, |sum, word| (sum + word) & 0x1FF);
    words.push(if sum & 0x100 == 0 { sum | 0x200 } else { sum });
    words
}

/// A B37 packet with ECC is left as it is: mending that is the decoder's job.
pub fn arib(unit: &mut Unit<'_>) {
    match &mut unit.payload {
        Payload::Pes(bytes) | Payload::DataGroup(bytes) => group(bytes.to_mut()),
        Payload::Ancillary { words, .. } if words.get(3).is_some_and(|it| it & 0x80 == 0) => {
            let mut bytes: Vec<_> = words[..words.len() - 1].iter().map(|it| *it as u8).collect();
            group(&mut bytes);
            *words = ancillary(&bytes).into();
        }
        _ => {}
    }
}
