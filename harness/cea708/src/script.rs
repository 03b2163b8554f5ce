//! Sends the lines of a case.

use std::collections::VecDeque;

use ccproof_model::notation::{Arguments, Command, Item};
use ccproof_model::{
    CcType, Channel, Frame, Payload, Script, Sent, ServiceEntry, Transmitter, Triplet,
};

use crate::packer::{BlockOptions, Hold, Packer, PacketOptions};
use crate::packet::MAX_PACKET;
use crate::{directory, words};

/// More than the channel carries in a second (4.1).
const MAX_SURPLUS: usize = 1000;

/// Marks the start of a packet that must not end before `frame`.
#[derive(Clone, Copy)]
struct Ending {
    frame: u64,
    length: usize,
}

impl Ending {
    /// Whether the packet would end too soon if it took the next slot of `current`.
    fn is_too_soon(self, current: &Frame) -> bool {
        let rate = current.rate;
        let mut slots = rate.cc_count() - current.cc_data.len();
        current.index < self.frame
            && (current.index + 1..=self.frame).any(|index| {
                let fits = self.length <= slots;
                slots += rate.cc_count() - rate.line21_fields(index).count();
                fits
            })
    }
}

#[derive(Default)]
pub struct Sender {
    packer: Packer,
    queue: VecDeque<(Triplet, Option<Ending>)>,
    /// The next to be transmitted.
    frame: u64,
    directories: Vec<Vec<ServiceEntry>>,
    /// Null entries for the next frame, beyond its `cc_count`.
    surplus: usize,
}

impl Script for Sender {
    fn send(&mut self, line: &[(Channel, Item)]) -> Result<Vec<Sent>, String> {
        // A line that fails sends nothing.
        let mut packer = self.packer.clone();
        let mut entries: Option<Vec<ServiceEntry>> = None;
        let (mut sent, mut surplus) = (Vec::new(), self.surplus);
        for (channel, item) in line {
            let bytes = match (*channel, item) {
                (Channel::Service(_), Item::Command(command)) if command.name == "SURPLUS" => {
                    let mut arguments = command.reader();
                    surplus = arguments.number("count", 1..=MAX_SURPLUS)?.unwrap_or(1);
                    arguments.finish().map(|()| Vec::new())?
                }
                (Channel::Service(service @ 1..=63), _) => pack(&mut packer, service, item)?,
                (Channel::Directory, Item::Command(command)) => {
                    let entry = directory::read(command)?;
                    entries.get_or_insert_default().extend(entry);
                    entry.into_iter().flat_map(ServiceEntry::to_bytes).collect()
                }
                _ => return Err(format!("708 cannot send {item} on {channel}")),
            };
            sent.push(Sent { item: item.clone(), bytes });
        }
        packer.end_packet();
        let queued = self.queue.len();
        self.queue.extend(packer.triplets.drain(..).map(|triplet| (triplet, None)));
        for Hold { start, length, frames } in packer.holds.drain(..) {
            let frame = self.frame + u64::from(frames);
            self.queue[queued + start].1 = Some(Ending { frame, length });
        }
        (self.packer, self.surplus) = (packer, surplus);
        self.directories.extend(entries);
        Ok(sent)
    }
}

impl Transmitter for Sender {
    fn transmit(&mut self, frame: &mut Frame) {
        frame
            .others
            .extend(self.directories.drain(..).map(|entries| Payload::Directory(entries.into())));
        self.frame = frame.index + 1;
        while frame.cc_data.len() < frame.rate.cc_count() && !self.queue.is_empty() {
            let next = self
                .queue
                .pop_front_if(|(_, ending)| ending.is_none_or(|ending| !ending.is_too_soon(frame)));
            frame.cc_data.push(next.map_or(Triplet::PADDING, |(triplet, _)| triplet));
        }
        let null = Triplet::new(true, CcType::PacketData, [0, 0]);
        frame.cc_data.extend(std::iter::repeat_n(null, std::mem::take(&mut self.surplus)));
    }

    fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.directories.is_empty() && self.surplus == 0
    }
}

/// Packs one item, and gives the bytes that are its own.
fn pack(packer: &mut Packer, service: u8, item: &Item) -> Result<Vec<u8>, String> {
    let commands = match item {
        Item::Bytes(bytes) => {
            packer.data(service, bytes);
            return Ok(bytes.clone());
        }
        Item::Text(text) => words::read_text(text)?,
        Item::Command(command) => match frame(packer, service, command)? {
            Some(bytes) => return Ok(bytes),
            None => vec![words::read(command)?],
        },
    };
    let mut bytes = Vec::new();
    for encoded in commands.into_iter().map(|command| command.encode()) {
        packer.data(service, &encoded);
        bytes.extend(&*encoded);
    }
    Ok(bytes)
}

/// Acts on a word of the service and packet layers. None if the command is not one.
fn frame(packer: &mut Packer, service: u8, command: &Command) -> Result<Option<Vec<u8>>, String> {
    let mut arguments = command.reader();
    let mut bytes = Vec::new();
    match command.name.as_str() {
        "PACKET" => packer.start_packet(PacketOptions {
            sequence: arguments.number("sequence", 0..=3)?,
            skip: arguments.number("skip", 0..=255)?.unwrap_or(0),
            lost: arguments.flag("lost"),
            size: packet_length(&mut arguments, "size")?,
            cut: packet_length(&mut arguments, "cut")?,
            ends: arguments.number("ends", 0..=u16::MAX)?.unwrap_or(0),
        }),
        "BLOCK" => {
            let options = BlockOptions {
                size: arguments.number("size", 0..=31)?,
                extended: arguments.flag("extended"),
                service: arguments.number("service", 0..=63)?,
            };
            if options == BlockOptions::default() {
                packer.end_block();
            } else {
                packer.start_block(service, options, 0);
            }
        }
        "RAW" => {
            bytes = arguments.hex("hex")?.ok_or("RAW takes bytes, as in hex=\"21 41\"")?;
            packer.raw(&bytes);
        }
        "TRIPLETS" => {
            let whole = arguments.hex("hex")?.filter(|bytes| bytes.len().is_multiple_of(3));
            bytes = whole.ok_or("TRIPLETS takes bytes in threes, as in hex=\"fa 00 00\"")?;
            packer.end_packet();
            packer.triplets.extend(bytes.as_chunks().0.iter().copied().map(Triplet));
        }
        _ => return Ok(None),
    }
    arguments.finish().map(|()| Some(bytes))
}

fn packet_length(arguments: &mut Arguments<'_>, name: &str) -> Result<Option<usize>, String> {
    match arguments.number(name, 2..=MAX_PACKET)? {
        Some(odd) if odd % 2 == 1 => {
            Err(format!("PACKET {name}: {odd} is odd, and bytes go in pairs"))
        }
        length => Ok(length),
    }
}
