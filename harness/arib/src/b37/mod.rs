//! The caption ancillary data packets of ARIB STD-B37 2.4, chapter 2.

pub mod analog;
mod assembler;
pub mod exchange;
mod fields;
mod header;
mod packet;
mod reed_solomon;
mod short_form;
#[cfg(test)]
mod tests;

pub use assembler::{Assembled, Assembler};
pub use fields::{Fields, MANAGEMENT_LEAD};
pub use header::{Format, Header, Kind};
pub use packet::{DATA_WORDS, Draft, FIRST_WORD, Packet, WORDS, checksum, word};
pub use short_form::{Page, ShortForm, Timing, avoid_split_crc};
