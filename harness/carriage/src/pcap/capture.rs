//! The records of a pcap or pcapng file, and the UDP datagrams in them.

use std::io::Read;
use std::net::{IpAddr, SocketAddr};

use ccproof_model::Error;

use crate::input::Window;

/// libpcap's largest snapshot is a quarter of this.
pub const MAX_RECORD_LEN: usize = 1 << 20;
const MAX_INTERFACES: usize = 1 << 16;

const PCAP_HEADER_LEN: usize = 24;
const SECTION_HEADER: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];

/// Whether a classic pcap file is big-endian, if it is one. Its clock's unit does not matter.
fn pcap_order(head: &[u8]) -> Option<bool> {
    match head.first_chunk()? {
        [0xA1, 0xB2, 0xC3, 0xD4] | [0xA1, 0xB2, 0x3C, 0x4D] => Some(true),
        [0xD4, 0xC3, 0xB2, 0xA1] | [0x4D, 0x3C, 0xB2, 0xA1] => Some(false),
        _ => None,
    }
}

pub fn detect(head: &[u8]) -> bool {
    pcap_order(head).is_some() || head.starts_with(&SECTION_HEADER)
}

pub enum Record<'a> {
    Datagram {
        to: SocketAddr,
        payload: &'a [u8],
    },
    Other,
    /// The file ends within the record.
    Cut,
}

pub struct Capture<R> {
    window: Window<R>,
    is_pcapng: bool,
    big_endian: bool,
    /// Of each interface.
    link_types: Vec<u16>,
}

fn number(bytes: &[u8], at: usize, len: usize, big_endian: bool) -> Option<usize> {
    let (bytes, append) =
        (bytes.get(at..at + len)?.iter(), |n, byte: &u8| n << 8 | usize::from(*byte));
    Some(if big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
}

impl<R: Read> Capture<R> {
    pub fn new(input: R) -> Result<Self, Error> {
        let mut window = Window::new(input);
        let head = window.peek(PCAP_HEADER_LEN)?;
        if head.starts_with(&SECTION_HEADER) {
            return Ok(Self { window, is_pcapng: true, big_endian: false, link_types: Vec::new() });
        }
        let header = pcap_order(head).and_then(|big| Some((big, number(head, 20, 4, big)?)));
        let (big_endian, link_type) =
            header.ok_or_else(|| Error::at_byte(0, "this is no pcap or pcapng header"))?;
        window.consume(PCAP_HEADER_LEN);
        Ok(Self { window, is_pcapng: false, big_endian, link_types: vec![link_type as u16] })
    }

    /// The next record and its offset.
    pub fn next(&mut self) -> Result<Option<(u64, Record<'_>)>, Error> {
        let offset = self.window.offset();
        let header = self.window.peek(16)?;
        if header.is_empty() {
            return Ok(None);
        }
        if self.is_pcapng && header.starts_with(&SECTION_HEADER) {
            self.big_endian = header.get(8) == Some(&0x1A);
            self.link_types.clear();
        }
        let big_endian = self.big_endian;
        let len = match self.is_pcapng {
            true => number(header, 4, 4, big_endian),
            false => number(header, 8, 4, big_endian).map(|len| len.saturating_add(16)),
        };
        let len = len.unwrap_or(16);
        if len > MAX_RECORD_LEN {
            let (place, limit) = (format!("byte {offset}"), MAX_RECORD_LEN as u64);
            return Err(Error::OverLimit { place, what: "the record's length", limit });
        }
        if len < 12 {
            return Err(Error::at_byte(
                offset,
                format!("a pcapng block cannot be {len} bytes long"),
            ));
        }
        self.window.peek(len)?;
        let record = self.window.consume(len);
        if record.len() < len {
            return Ok(Some((offset, Record::Cut)));
        }
        let field = |at, len| number(record, at, len, big_endian);
        let (interface, start) = match field(0, 4) {
            _ if !self.is_pcapng => (Some(0), 16),
            Some(1) if self.link_types.len() < MAX_INTERFACES => {
                self.link_types.extend(field(8, 2).map(|link_type| link_type as u16));
                (None, 0)
            }
            // The obsolete, the simple and the enhanced packet block.
            Some(2) => (field(8, 2), 28),
            Some(3) => (Some(0), 12),
            Some(6) => (field(8, 4), 28),
            _ => (None, 0),
        };
        let found =
            || datagram(ip_packet(*self.link_types.get(interface?)?, record.get(start..)?)?);
        Ok(Some((offset, found().unwrap_or(Record::Other))))
    }
}

fn ip_packet(link_type: u16, frame: &[u8]) -> Option<&[u8]> {
    let (ether_type, start) = match link_type {
        1 => (12, 14),
        // Loopback, raw IP, and the two forms of Linux's "any" device.
        0 | 108 => return frame.get(4..),
        101 | 228 | 229 => return Some(frame),
        113 => (14, 16),
        276 => (0, 20),
        _ => return None,
    };
    let (mut ether_type, mut rest) = (number(frame, ether_type, 2, true)?, frame.get(start..)?);
    // VLAN tags.
    while matches!(ether_type, 0x8100 | 0x88A8) {
        (ether_type, rest) = (number(rest, 2, 2, true)?, rest.get(4..)?);
    }
    matches!(ether_type, 0x0800 | 0x86DD).then_some(rest)
}

/// ST 2110-10 forbids IP fragments, so a later one is passed over and a first one reads as cut.
fn datagram(ip: &[u8]) -> Option<Record<'_>> {
    const UDP: u8 = 17;
    let (address, udp) = match ip.first()? >> 4 {
        4 if *ip.get(9)? == UDP && number(ip, 6, 2, true)? & 0x1FFF == 0 => {
            let address = IpAddr::from(*ip.get(16..)?.first_chunk::<4>()?);
            (address, ip.get(4 * usize::from(ip[0] & 15)..)?)
        }
        6 if *ip.get(6)? == UDP => (IpAddr::from(*ip.get(24..)?.first_chunk::<16>()?), &ip[40..]),
        _ => return None,
    };
    let (port, len) = (number(udp, 2, 2, true)?, number(udp, 4, 2, true)?);
    let to = SocketAddr::new(address, port as u16);
    Some(Record::Datagram { to, payload: udp.get(8..len.min(udp.len()))? })
}
