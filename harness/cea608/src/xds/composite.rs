//! Composite packets, which are the separate packets end to end (CTA-608-E 9.5.1.10, 9.5.1.11).

use super::packet::{Class, Fault, MAX_CHARACTERS, Packet};

/// One field: the type of its separate packet, and its length.
struct Part {
    /// It comes from the Channel Information class.
    channel: bool,
    kind: u8,
    length: usize,
}

const fn program(kind: u8, length: usize) -> Part {
    Part { channel: false, kind, length }
}

const fn channel(kind: u8, length: usize) -> Part {
    Part { channel: true, kind, length }
}

const RATING: u8 = 0x05;
const LENGTH: u8 = 0x02;

/// Tables 32 and 33. The last field of each takes only what it needs.
const LAYOUTS: [(u8, &[Part]); 2] = [
    (0x0C, &[program(0x04, 5), program(RATING, 1), program(LENGTH, 4), program(0x03, 22)]),
    (
        0x0D,
        &[
            program(0x01, 4),
            program(0x06, 2),
            program(0x07, 2),
            channel(0x02, 6),
            channel(0x01, 18),
        ],
    ),
];

impl Part {
    fn class(&self, of_composite: Class) -> Class {
        if self.channel { Class::Channel } else { of_composite }
    }

    fn is(&self, kind: u8) -> bool {
        !self.channel && self.kind == kind
    }
}

/// The composite's number, 1 or 2, and its fields.
fn layout(packet: &Packet) -> Option<(u8, &'static [Part])> {
    let mut layouts = (1..).zip(LAYOUTS).filter(|_| packet.class <= Class::Future);
    let found = layouts.find(|(_, (kind, _))| *kind == packet.kind & !super::OUT_OF_BAND);
    found.map(|(number, (_, parts))| (number, parts))
}

/// How many characters of the packet have fixed places, so that nulls among them count.
pub fn fixed_length(packet: &Packet) -> usize {
    let last = layout(packet).and_then(|(_, parts)| parts.last());
    last.map_or(0, |last| MAX_CHARACTERS - last.length)
}

/// For a composite, its number and the packets that it stands for. The field that can start a new
/// programme comes first, so that it does not clear the others.
pub fn split(packet: &Packet) -> Option<Result<(u8, Vec<Packet>), Fault>> {
    let (number, parts) = layout(packet)?;
    if packet.characters.len() < fixed_length(packet) {
        return Some(Err(Fault::Short));
    }
    let mut rest = &packet.characters[..];
    let mut packets = Vec::new();
    for part in parts {
        let field;
        (field, rest) = rest.split_at(part.length.min(rest.len()));
        let mut characters = field.to_vec();
        let absent = match field {
            // Bit 3 says that the rating is in the second byte, which a composite leaves out.
            [first] if part.is(RATING) && first & 0x08 != 0 => true,
            [0, 0, ..] if part.is(LENGTH) => true,
            _ => field.iter().all(|byte| *byte == 0),
        };
        if part.is(RATING) {
            characters.push(0x40);
        }
        if !absent {
            let kind = part.kind | packet.kind & super::OUT_OF_BAND;
            packets.push(Packet { class: part.class(packet.class), kind, characters });
        }
    }
    if number == 1 {
        packets.sort_by_key(|packet| packet.kind & !super::OUT_OF_BAND != 0x03);
    }
    Some(Ok((number, packets)))
}

/// Replaces packets with the composites of `class` wherever two or more fit in one (E.8.4.4). The
/// content advisory is always sent on its own as well.
pub fn combine(class: Class, packets: &mut Vec<Packet>) {
    for (kind, parts) in LAYOUTS {
        let mut composite = Packet { class, kind, characters: Vec::new() };
        let mut taken = Vec::new();
        for part in parts {
            let end = composite.characters.len() + part.length;
            let found = packets.iter().position(|packet| {
                (packet.class, packet.kind) == (part.class(class), part.kind)
                    && (class == Class::Current || !part.channel)
            });
            if let Some(index) = found {
                let characters = &packets[index].characters;
                let used = match () {
                    _ if part.is(RATING) => 1,
                    _ if part.is(LENGTH) && class == Class::Future => 2,
                    _ => characters.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1),
                };
                if used <= part.length {
                    composite.characters.extend(characters.iter().take(used));
                    taken.push((index, part));
                }
            }
            if end < MAX_CHARACTERS {
                composite.characters.resize(end, 0);
            }
        }
        if taken.len() >= 2 {
            taken.retain(|(_, part)| !part.is(RATING));
            let mut indices = 0..;
            packets.retain(|_| {
                let index = indices.next();
                taken.iter().all(|(taken, _)| Some(*taken) != index)
            });
            packets.push(composite);
        }
    }
}
