//! From the bytes of services to blocks, packets and `cc_data`, with any fault that a case asks for.

use ccproof_model::Triplet;

use crate::block::{self, MAX_BLOCK};
use crate::packet::{self, MAX_PACKET};

/// The default is a well-formed packet.
#[derive(Clone, Copy, Debug, Default)]
pub struct PacketOptions {
    pub sequence: Option<u8>,
    pub skip: u8,
    pub lost: bool,
    pub size: Option<usize>,
    pub cut: Option<usize>,
    /// Frames after its line's.
    pub ends: u16,
}

/// A packet that is held back, so that it ends in a later frame.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    /// The index of its first triplet.
    pub start: usize,
    /// Its triplets, and for a short packet the one that ends it.
    pub length: usize,
    pub frames: u16,
}

/// The default is a well-formed block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockOptions {
    pub size: Option<u8>,
    pub extended: bool,
    pub service: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
struct OpenBlock {
    service: u8,
    /// The index of its header in the packet, unless the size there is to stay as it is.
    counted_at: Option<usize>,
    length: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Packer {
    /// The next packet's.
    sequence: u8,
    /// The open packet, from a placeholder for its header.
    packet: Vec<u8>,
    options: PacketOptions,
    block: Option<OpenBlock>,
    /// The packets that have ended.
    pub triplets: Vec<Triplet>,
    pub holds: Vec<Hold>,
}

impl Packer {
    pub fn start_packet(&mut self, options: PacketOptions) {
        self.end_packet();
        self.options = options;
        self.packet.push(0);
    }

    pub fn end_packet(&mut self) {
        self.block = None;
        if self.packet.is_empty() {
            return;
        }
        let PacketOptions { sequence, skip, lost, size, cut, ends } = self.options;
        let number = sequence.unwrap_or(self.sequence).wrapping_add(skip) & 3;
        self.sequence = (number + 1) & 3;
        let size = size.unwrap_or(self.packet.len().next_multiple_of(2));
        self.packet[0] = packet::header(number, size);
        self.packet.resize(size.min(cut.unwrap_or(size)), 0);
        if !lost {
            let length = self.packet.len() / 2 + usize::from(self.packet.len() < size);
            let hold = Hold { start: self.triplets.len(), length, frames: ends };
            self.holds.extend((ends > 0).then_some(hold));
            self.triplets.extend(packet::triplets(&self.packet));
        }
        self.packet.clear();
    }

    /// Sees that a packet is open with room for `length` more bytes.
    fn reserve(&mut self, length: usize) {
        if self.packet.is_empty() || self.packet.len() + length > MAX_PACKET {
            self.start_packet(PacketOptions::default());
        }
    }

    pub fn end_block(&mut self) {
        self.block = None;
    }

    /// Starts a block, in a packet that has room for `room` bytes of its data.
    pub fn start_block(&mut self, service: u8, options: BlockOptions, room: usize) {
        let header = || {
            block::header(
                options.service.unwrap_or(service),
                options.size.unwrap_or(0),
                options.extended,
            )
        };
        self.reserve(header().count() + room);
        let counted_at = options.size.is_none().then_some(self.packet.len());
        self.packet.extend(header());
        self.block = Some(OpenBlock { service, counted_at, length: 0 });
    }

    /// Adds bytes of a service. They stay in one block if a block can hold them.
    pub fn data(&mut self, service: u8, bytes: &[u8]) {
        for piece in bytes.chunks(if bytes.len() > MAX_BLOCK { 1 } else { MAX_BLOCK }) {
            let fits = |block: OpenBlock| {
                block.service == service && block.length + piece.len() <= MAX_BLOCK
            };
            if !self.block.is_some_and(fits) || self.packet.len() + piece.len() > MAX_PACKET {
                self.start_block(service, BlockOptions::default(), piece.len());
            }
            self.packet.extend(piece);
            if let Some(block) = &mut self.block {
                block.length += piece.len();
                if let Some(header) = block.counted_at {
                    self.packet[header] += piece.len() as u8;
                }
            }
        }
    }

    /// Adds bytes of packet data, outside any block.
    pub fn raw(&mut self, bytes: &[u8]) {
        self.end_block();
        for piece in bytes.chunks(MAX_PACKET - 1) {
            self.reserve(piece.len());
            self.packet.extend(piece);
        }
    }
}
