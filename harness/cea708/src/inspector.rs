//! Spells a stream out in the notation of cases. A packet is shown at the time when it starts,
//! with the frame in which it ends if that is another, since a decoder acts on it only then.

use ccproof_model::notation::{self, Item, hex};
use ccproof_model::{CcType, Channel, Inspector, Payload, Place, Trace, Triplet, Unit};

use crate::block::{self, Block, Blocks};
use crate::command::{self, Command};
use crate::packet::declared_size;
use crate::{directory, words};

pub struct Speller {
    packet: Vec<u8>,
    started: Place,
    /// How many frames the open packet has lasted, beyond its first.
    ends: u16,
    /// For each service, the start of a code that an earlier block left unfinished.
    unfinished: [Vec<u8>; 64],
    sequence: Option<u8>,
}

impl Default for Speller {
    fn default() -> Self {
        Self {
            packet: Vec::new(),
            started: Place::default(),
            ends: 0,
            unfinished: [const { Vec::new() }; 64],
            sequence: None,
        }
    }
}

/// Where the traces of one packet, or one unit, go.
struct Out<'a> {
    at: Place,
    each: &'a mut dyn FnMut(Trace),
}

impl Out<'_> {
    fn add(
        &mut self,
        layer: &'static str,
        channel: Option<Channel>,
        item: impl Into<Item>,
        bytes: &[u8],
    ) {
        (self.each)(Trace {
            at: self.at,
            layer,
            channel,
            item: item.into(),
            bytes: bytes.to_vec(),
        });
    }

    fn verbatim(&mut self, layer: &'static str, name: &str, bytes: &[u8]) {
        self.add(layer, None, notation::Command::new(name).with("hex", hex(bytes)), bytes);
    }
}

impl Inspector for Speller {
    fn push(&mut self, unit: &Unit<'_>, each: &mut dyn FnMut(Trace)) {
        if let Payload::Directory(entries) = &unit.payload {
            let mut out = Out { at: unit.at, each };
            for entry in entries.iter() {
                out.add(
                    "directory",
                    Some(Channel::Directory),
                    directory::write(entry),
                    &entry.to_bytes(),
                );
            }
            if entries.is_empty() {
                out.add(
                    "directory",
                    Some(Channel::Directory),
                    notation::Command::new("EMPTY"),
                    &[],
                );
            }
        }
        let mut stray = Vec::new();
        let frames = |place: Place| unit.rate.frame_at(place.time);
        let lasted = frames(unit.at).saturating_sub(frames(self.started));
        self.ends = u16::try_from(lasted).unwrap_or(u16::MAX);
        for triplet in unit.triplets().iter().filter(|triplet| triplet.field().is_none()) {
            if !triplet.valid() {
                self.finish(each);
            } else if triplet.cc_type() == CcType::PacketStart {
                self.finish(each);
                spell_stray(&mut stray, unit.at, each);
                (self.started, self.ends) = (unit.at, 0);
                self.packet.extend(triplet.data());
            } else if !self.packet.is_empty() {
                self.packet.extend(triplet.data());
            } else if triplet.data() != [0, 0] {
                stray.extend(triplet.0);
            }
            if self.packet.first().is_some_and(|first| self.packet.len() == declared_size(*first)) {
                self.finish(each);
            }
        }
        spell_stray(&mut stray, unit.at, each);
    }

    fn finish(&mut self, each: &mut dyn FnMut(Trace)) {
        if !self.packet.is_empty() {
            let packet = std::mem::take(&mut self.packet);
            self.spell_packet(&packet, &mut Out { at: self.started, each });
        }
    }
}

/// Padding goes first, so that the data cannot join a short packet when it is sent again.
fn spell_stray(stray: &mut Vec<u8>, at: Place, each: &mut dyn FnMut(Trace)) {
    if !stray.is_empty() {
        Out { at, each }.verbatim(
            "transport",
            "TRIPLETS",
            &[&Triplet::PADDING.0, &stray[..]].concat(),
        );
        stray.clear();
    }
}

impl Speller {
    fn spell_packet(&mut self, packet: &[u8], out: &mut Out<'_>) {
        let (header, data) = packet.split_at(1);
        let (sequence, size) = (header[0] >> 6, declared_size(header[0]));
        if self.sequence.replace(sequence).is_some_and(|last| (last + 1) & 3 != sequence) {
            self.unfinished.iter_mut().for_each(Vec::clear);
        }
        let start = notation::Command::new("PACKET").with("sequence", sequence).with("size", size);
        out.add(
            "packet",
            None,
            start.unless("cut", packet.len(), size).unless("ends", self.ends, 0),
            header,
        );
        let mut blocks = Blocks { rest: data };
        for block in &mut blocks {
            self.spell_block(&block, out);
        }
        if let Some(last) = blocks.rest.iter().rposition(|byte| *byte != 0) {
            out.verbatim("service", "RAW", &blocks.rest[..=last]);
        }
    }

    fn spell_block(&mut self, block: &Block<'_>, out: &mut Out<'_>) {
        let Some(service) = block.service.filter(|_| !block.is_misaddressed()) else {
            return out.verbatim("service", "RAW", &[block.header, block.data].concat());
        };
        let channel = Some(Channel::Service(service));
        // BLOCK cannot set the fill bits of an extended header.
        let regular =
            block::header(service, block.size as u8, false).eq(block.header.iter().copied());
        if regular {
            out.add(
                "service",
                channel,
                notation::Command::new("BLOCK").with("size", block.size),
                block.header,
            );
        } else {
            out.verbatim("service", "RAW", &[block.header, block.data].concat());
        }

        let stream = &mut self.unfinished[usize::from(service)];
        let earlier = stream.len();
        stream.extend(block.data);
        let mut items: Vec<(Item, Vec<u8>)> = Vec::new();
        let mut used = 0;
        while used < stream.len() {
            let whole = command::length(&stream[used..]);
            let end = whole.map_or(stream.len(), |length| used + length);
            let bytes = &stream[used.max(earlier)..end];
            let command = Command::parse(bytes)
                .filter(|command| used >= earlier && *command.encode() == *bytes);
            match (
                items.last_mut(),
                command.map_or_else(|| Item::Bytes(bytes.to_vec()), words::write),
            ) {
                (Some((Item::Text(text), all)), Item::Text(more)) => {
                    text.push_str(&more);
                    all.extend(bytes);
                }
                (_, item) => items.push((item, bytes.to_vec())),
            }
            if whole.is_none() {
                break;
            }
            used = end;
        }
        stream.drain(..if block.data.len() < block.size { stream.len() } else { used });
        for (item, bytes) in items.into_iter().filter(|(_, bytes)| regular && !bytes.is_empty()) {
            out.add("coding", channel, item, &bytes);
        }
    }
}
