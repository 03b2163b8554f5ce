//! The packet layer (4.4.1, 5): from `cc_data` to the bytes of each service.

use ccproof_model::notation::hex;
use ccproof_model::{CcType, Channel, Finding, Findings, Place, Rule, Triplet};

use crate::block::{Block, Blocks};
use crate::rules;

pub const MAX_PACKET: usize = 128;
/// `cc_valid`, and the high bit of `cc_type`.
const VALID_DTVCC: u8 = 0b110;

/// The size in a packet's header, the header included.
#[inline]
pub fn declared_size(header: u8) -> usize {
    match header & 0x3F {
        0 => MAX_PACKET,
        pairs => 2 * usize::from(pairs),
    }
}

pub fn header(sequence: u8, size: usize) -> u8 {
    sequence << 6 | (size % MAX_PACKET / 2) as u8
}

/// A packet's bytes as `cc_data`. Their number is even.
pub fn triplets(packet: &[u8]) -> impl Iterator<Item = Triplet> {
    packet.as_chunks().0.iter().enumerate().map(|(index, pair)| {
        Triplet::new(true, if index == 0 { CcType::PacketStart } else { CcType::PacketData }, *pair)
    })
}

/// What lies above the packet layer.
pub trait Services {
    /// Bytes of one service, from one block.
    fn data(&mut self, service: u8, bytes: &[u8], at: Place, out: &mut dyn Findings);

    /// Bytes that the service's last block declared are missing.
    fn truncate(&mut self, service: u8, at: Place, out: &mut dyn Findings);

    /// A packet is missing. True if that cost text which a lenient decoder keeps.
    fn lose_packet(&mut self) -> bool;
}

/// Gathers packets, checks their sequence and hands their blocks on.
#[derive(Default)]
pub struct Demultiplexer {
    lenient: bool,
    /// The open packet, from its header.
    packet: Vec<u8>,
    /// How much of it has been handed on already.
    delivered: usize,
    /// The sequence number of the last packet to start.
    sequence: Option<u8>,
    /// Padding has ended a packet that a lenient decoder would have kept open.
    ended_by_padding: bool,
    /// The present run of data outside any packet has been reported.
    stray_reported: bool,
}

impl Demultiplexer {
    pub fn new(lenient: bool) -> Self {
        Self { lenient, ..Self::default() }
    }

    pub fn push(
        &mut self,
        triplets: &[Triplet],
        at: Place,
        services: &mut impl Services,
        out: &mut dyn Findings,
    ) {
        // Most frames are all padding, which matters only to a packet that it cuts short.
        let has_data = |any, triplet: &Triplet| any | (triplet.0[0] & VALID_DTVCC == VALID_DTVCC);
        if self.packet.len() == self.delivered && !triplets.iter().fold(false, has_data) {
            return;
        }
        for triplet in triplets {
            match (triplet.valid(), triplet.cc_type()) {
                (_, CcType::Field1 | CcType::Field2) => continue,
                (false, _) if self.packet.len() == self.delivered => continue,
                (false, _) if self.lenient => self.deliver(at, services, out),
                (false, _) => {
                    self.close(at, services, out);
                    self.ended_by_padding = true;
                }
                (true, CcType::PacketStart) => self.start(triplet.data(), at, services, out),
                (true, CcType::PacketData) if self.packet.is_empty() => {
                    self.stray(triplet.data(), at, out);
                }
                (true, CcType::PacketData) => self.packet.extend_from_slice(&triplet.data()),
            }
            if self.packet.first().is_some_and(|first| self.packet.len() == declared_size(*first)) {
                self.close(at, services, out);
            }
        }
    }

    /// Hands on what has come of a last, unfinished packet. True if there was one.
    pub fn finish(
        &mut self,
        at: Place,
        services: &mut impl Services,
        out: &mut dyn Findings,
    ) -> bool {
        let cut_off = !self.packet.is_empty();
        if cut_off {
            out.finding(rules::CUT_OFF.at(at, "the last packet is unfinished"));
            self.deliver(at, services, out);
            self.discard();
        }
        cut_off
    }

    fn start(
        &mut self,
        pair: [u8; 2],
        at: Place,
        services: &mut impl Services,
        out: &mut dyn Findings,
    ) {
        let number = pair[0] >> 6;
        let gap = self.sequence.replace(number).filter(|last| (last + 1) & 3 != number);
        let discards = gap.is_some() && !self.lenient && !self.packet.is_empty();
        if discards {
            self.check_size(at, out);
            self.discard();
        }
        self.close(at, services, out);
        if let Some(last) = gap {
            let finding =
                rules::SEQUENCE_GAP.at(at, format!("packet {number} follows packet {last}"));
            out.finding(finding.costing_text(services.lose_packet() || discards));
        }
        (self.ended_by_padding, self.stray_reported) = (false, false);
        self.packet.extend(pair);
    }

    fn stray(&mut self, pair: [u8; 2], at: Place, out: &mut dyn Findings) {
        // Zeros marked valid are a common way to fill the channel, and say nothing.
        if pair != [0, 0] && !std::mem::replace(&mut self.stray_reported, true) {
            let rule = self.sequence.map_or(rules::CUT_OFF, |_| rules::DATA_OUTSIDE_PACKET);
            let detail = format!("the data from <{}> to the next packet is skipped", hex(&pair));
            out.finding(rule.at(at, detail).costing_text(self.ended_by_padding));
        }
    }

    fn blocks(&self) -> Blocks<'_> {
        Blocks { rest: self.packet.get(1..).unwrap_or_default() }
    }

    fn addressee(&self, block: &Block<'_>) -> Option<u8> {
        block.service.filter(|service| *service > 0 && (self.lenient || !block.is_misaddressed()))
    }

    fn deliver(&mut self, at: Place, services: &mut impl Services, out: &mut dyn Findings) {
        let mut end = 1;
        for block in self.blocks() {
            let start = end + block.header.len();
            end = start + block.data.len();
            let fresh = block.data.get(self.delivered.saturating_sub(start)..).unwrap_or_default();
            if let Some(service) = self.addressee(&block).filter(|_| !fresh.is_empty()) {
                services.data(service, fresh, at, out);
            }
        }
        self.delivered = self.packet.len();
    }

    /// Gives the number of bytes that the open packet lacks, or None if no packet is open.
    fn check_size(&self, at: Place, out: &mut dyn Findings) -> Option<usize> {
        let size = declared_size(*self.packet.first()?);
        if self.packet.len() < size {
            let detail = format!("{} of {size} bytes arrived", self.packet.len());
            out.finding(rules::PACKET_SHORT.at(at, detail));
        }
        Some(size - self.packet.len())
    }

    fn close(&mut self, at: Place, services: &mut impl Services, out: &mut dyn Findings) {
        let Some(missing) = self.check_size(at, out) else { return };
        self.deliver(at, services, out);
        let mut blocks = self.blocks();
        for block in &mut blocks {
            self.check_block(&block, missing, at, out);
            if let Some(service) = self.addressee(&block).filter(|_| block.data.len() < block.size)
            {
                services.truncate(service, at, out);
            }
        }
        if blocks.rest.iter().any(|byte| *byte != 0) {
            let rule =
                if blocks.rest[0] == 0 { rules::DATA_AFTER_NULL } else { rules::SERVICE_ZERO };
            out.finding(rule.at(at, format!("<{}> is skipped", hex(blocks.rest))));
        }
        self.discard();
    }

    /// `missing` bytes of the packet never came, which is not the block's fault.
    fn check_block(&self, block: &Block<'_>, missing: usize, at: Place, out: &mut dyn Findings) {
        let finding = |rule: &'static Rule, detail: String| Finding {
            channel: block.service.filter(|service| *service > 0).map(Channel::Service),
            ..rule.at(at, detail)
        };
        let header = || format!("the header is <{}>", hex(block.header));
        if block.size == 0 {
            out.finding(finding(rules::BLOCK_EMPTY, header()));
        } else if block.size > block.data.len() + missing {
            let room = block.data.len() + missing;
            let detail =
                format!("it declares {} bytes and the packet has room for {room}", block.size);
            out.finding(finding(rules::BLOCK_OVERRUN, detail));
        }
        if block.is_misaddressed() || block.header.get(1) > Some(&0x3F) {
            let dropped = self.addressee(block).is_none() && block.service != Some(0);
            out.finding(finding(rules::EXTENDED_HEADER, header()).costing_text(dropped));
        }
    }

    fn discard(&mut self) {
        self.packet.clear();
        self.delivered = 0;
    }
}
