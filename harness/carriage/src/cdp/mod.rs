//! The Caption Distribution Packet of CEA-708-B section 11.
//!
//! Three departures, where the text cannot be followed or real packets follow SMPTE ST 334-2:
//! the header has the seven bytes of Table 24; the time code's last byte is the drop-frame flag,
//! a zero and six bits of frames; and a service entry may start with `10` and a six-bit number.

mod build;
mod fault;
mod file;
mod packet;
mod services;
mod stream;

pub use build::Builder;
pub use file::{FileWriter, detect, read};
pub use packet::{Packet, stated_rate};
pub use stream::Stream;

const IDENTIFIER: [u8; 2] = [0x96, 0x69];
/// Before each packet on the serial interface (11.3.2).
const NULLS: [u8; 4] = [0; 4];
const HEADER_LEN: usize = 7;
const FOOTER_LEN: usize = 4;
const SERVICE_ENTRY_LEN: usize = 7;
/// In one set of service information (11.2.5).
const MAX_SERVICES: usize = 16;

const TIME_CODE_ID: u8 = 0x71;
const CC_DATA_ID: u8 = 0x72;
const SERVICES_ID: u8 = 0x73;
const FOOTER_ID: u8 = 0x74;
const FUTURE_IDS: std::ops::RangeInclusive<u8> = 0x75..=0xEF;

// The header's flags (Table 24).
const TIME_CODE_PRESENT: u8 = 0x80;
const CC_DATA_PRESENT: u8 = 0x40;
const SERVICES_PRESENT: u8 = 0x20;
const SET_START: u8 = 0x10;
const SET_CHANGE: u8 = 0x08;
const SET_COMPLETE: u8 = 0x04;
const ACTIVE: u8 = 0x02;
/// The service information section repeats these, two bits higher (Table 28).
const SET_FLAGS: u8 = SET_START | SET_CHANGE | SET_COMPLETE;

/// Modulo 256.
#[inline]
pub fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}
