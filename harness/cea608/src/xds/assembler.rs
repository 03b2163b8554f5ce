//! Sub-packets to checked packets: suspension, nesting and termination (CTA-608-E 8.6).

use ccproof_model::notation::hex;
use ccproof_model::{Channel, Findings, Place, Rule};

use super::composite::fixed_length;
use super::packet::{Class, MAX_CHARACTERS, Packet, checksum};
use crate::rules;

/// The most packets kept open at once. 8.6.5 asks streams for no more than two.
const MAX_OPEN: usize = 8;

#[derive(Clone, Debug)]
struct Open {
    packet: Packet,
    /// A finding has condemned it, and the rest of it is skipped in silence.
    spoilt: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Assembler {
    /// The one most recently started or continued is last.
    open: Vec<Open>,
    /// Informational characters now belong to the last open packet.
    active: bool,
    previous: [u8; 2],
}

pub fn report(rule: &'static Rule, at: Place, packet: &Packet, why: &str, out: &mut dyn Findings) {
    let Packet { class, kind, characters } = packet;
    let mut detail = format!("{class} class, type 0x{kind:02x} <{}>", hex(characters));
    if !why.is_empty() {
        detail = format!("{detail}: {why}");
    }
    out.finding(rule.at(at, detail).on(Channel::Xds));
}

impl Assembler {
    /// Takes the fields of a `Received::Xds`.
    pub fn take(
        &mut self,
        at: Place,
        bytes: [u8; 2],
        intact: bool,
        resumed: bool,
        out: &mut dyn Findings,
    ) -> Option<Packet> {
        self.active &= !resumed;
        let repeated = std::mem::replace(&mut self.previous, bytes) == bytes;
        let stray = |rule: &'static Rule| rule.at(at, hex(&bytes)).on(Channel::Xds);
        match (Class::of(bytes[0]), bytes[0]) {
            (Some(_), _) if repeated && self.active => out.finding(stray(rules::XDS_REPEATED_CODE)),
            (Some(class), _) => self.begin(at, class, bytes, intact, out),
            (None, super::END) if self.active => return self.end(at, bytes[1], intact, out),
            (None, super::END) => {
                out.finding(stray(if repeated {
                    rules::XDS_REPEATED_CODE
                } else {
                    rules::XDS_NO_START
                }));
            }
            (None, _) => self.append(at, bytes, intact, out),
        }
        None
    }

    pub fn finish(&mut self, at: Place, out: &mut dyn Findings) {
        self.open.drain(..).for_each(|open| open.give_up(at, "the stream ends", out));
    }

    fn begin(
        &mut self,
        at: Place,
        class: Class,
        pair: [u8; 2],
        intact: bool,
        out: &mut dyn Findings,
    ) {
        let [control, kind] = pair;
        let same = |open: &Open| (open.packet.class, open.packet.kind) == (class, kind);
        let earlier = self.open.iter().position(same).map(|index| self.open.remove(index));
        let mut open =
            Open { packet: Packet { class, kind, characters: Vec::new() }, spoilt: !intact };
        match earlier {
            Some(earlier) if control == class.resume() => {
                open = Open { spoilt: earlier.spoilt || !intact, ..earlier };
            }
            Some(earlier) => earlier.give_up(at, "another of its type starts", out),
            None if control == class.resume() => open.spoil(rules::XDS_NO_START, at, out),
            None if self.open.iter().filter(|open| !open.spoilt).count() >= 2 => {
                report(rules::XDS_NESTING, at, &open.packet, "", out);
            }
            None => {}
        }
        if kind == 0 {
            open.spoil(rules::XDS_CHARACTER, at, out);
        }
        if self.open.len() == MAX_OPEN {
            self.open.remove(0).give_up(at, "too many packets are open", out);
        }
        self.open.push(open);
        self.active = true;
    }

    fn append(&mut self, at: Place, bytes: [u8; 2], intact: bool, out: &mut dyn Findings) {
        let Some(open) = self.open.last_mut().filter(|_| self.active) else { return };
        open.spoilt |= !intact;
        let length = open.packet.characters.len();
        // A null pair is idle time, except where it holds the place of a composite packet's field.
        if open.spoilt || bytes == [0; 2] && length >= fixed_length(&open.packet) {
            return;
        }
        open.packet.characters.extend(bytes);
        if length == MAX_CHARACTERS {
            open.spoil(rules::XDS_TOO_LONG, at, out);
        } else if bytes.iter().any(|byte| (0x01..0x20).contains(byte)) {
            open.spoil(rules::XDS_CHARACTER, at, out);
        }
    }

    fn end(&mut self, at: Place, sent: u8, intact: bool, out: &mut dyn Findings) -> Option<Packet> {
        self.active = false;
        let packet = self.open.pop().filter(|open| intact && !open.spoilt)?.packet;
        let right = checksum(packet.class, packet.kind, &packet.characters);
        if sent != right {
            let why = format!("0x{sent:02x} in place of 0x{right:02x}");
            report(rules::XDS_CHECKSUM, at, &packet, &why, out);
            return None;
        }
        Some(packet)
    }
}

impl Open {
    fn spoil(&mut self, rule: &'static Rule, at: Place, out: &mut dyn Findings) {
        if !std::mem::replace(&mut self.spoilt, true) {
            report(rule, at, &self.packet, "", out);
        }
    }

    fn give_up(self, at: Place, why: &str, out: &mut dyn Findings) {
        if !self.spoilt {
            report(rules::XDS_UNFINISHED, at, &self.packet, why, out);
        }
    }
}
