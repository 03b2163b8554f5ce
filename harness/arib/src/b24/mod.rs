//! The caption coding of ARIB STD-B24, from PES packet to character code.
//!
//! B37 carries this coding without defining it. What is here follows B37's examples, real
//! broadcasts and other implementations: see `docs/readings-arib.md`.

mod control;
pub mod drcs;
mod group;
mod pes;
mod sets;
mod symbols;
mod text;
mod unicode;

pub use control::{Control, Op};
pub use group::{Body, CRC, DataUnit, Group, Language};
pub use pes::{Ccis, DrcsConversion, Pes, StyleConversion, read_pts, write_pts};
pub use sets::{Character, Profile, Set};
pub use text::{Reader, Token, Writer};

/// Takes `count` bytes off the front of `bytes`.
pub fn take<'a>(bytes: &mut &'a [u8], count: usize) -> Option<&'a [u8]> {
    bytes.split_off(..count)
}

/// Takes a big-endian number of `count` bytes off the front of `bytes`.
pub fn take_number(bytes: &mut &[u8], count: usize) -> Option<usize> {
    Some(take(bytes, count)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// Takes a length of `count` bytes, and then as many bytes as it says.
pub fn take_counted<'a>(bytes: &mut &'a [u8], count: usize) -> Option<&'a [u8]> {
    let length = take_number(bytes, count)?;
    take(bytes, length)
}

/// Appends the length of `data` in `count` bytes, and then `data`.
pub fn put_counted(out: &mut Vec<u8>, count: usize, data: &[u8]) {
    out.extend(&(data.len() as u32).to_be_bytes()[4 - count..]);
    out.extend(data);
}
