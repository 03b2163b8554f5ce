//! Every finding of a stream: the receiver's, and those of the rules that bind senders.

mod captions;
mod packets;

use ccproof_model::{Channel, Findings, Payload, Settings, Unit};

use crate::b37::Format;
use crate::receiver::Receiver;
use crate::settings;
use captions::CaptionRules;
use packets::PacketRules;

/// Checks every format and language in one pass.
pub struct Checker {
    receiver: Receiver,
    assumed: Option<Format>,
    packets: PacketRules,
    /// By SDID and by whether the text is superimposed.
    streams: Vec<((Option<Format>, bool), CaptionRules)>,
    has_packets: bool,
}

impl Checker {
    pub fn new(settings: &Settings) -> Self {
        Self {
            receiver: Receiver::new(settings.flag(settings::LENIENT)),
            assumed: settings.get(settings::FORMAT).ok().flatten(),
            packets: PacketRules::default(),
            streams: Vec::new(),
            has_packets: false,
        }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let arrival = self.receiver.push(unit, out);
        if let (Some(packet), Payload::Ancillary { line, .. }) = (&arrival.packet, &unit.payload) {
            self.has_packets = true;
            self.packets.check(packet, unit, *line, out);
        }
        let Some(caption) = arrival.caption else { return };
        let key = (caption.sdid, caption.superimpose);
        let index = self.streams.iter().position(|stream| stream.0 == key).unwrap_or_else(|| {
            self.streams.push((key, CaptionRules::new(self.assumed)));
            self.streams.len() - 1
        });
        self.streams[index].1.check(caption, out);
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.receiver.finish(out);
    }

    /// The languages that carried text, with their codes, and `B37` if there were packets.
    pub fn channels(&self) -> Vec<(Channel, Option<String>)> {
        let mut channels: Vec<_> =
            self.streams.iter().flat_map(|stream| stream.1.channels()).collect();
        channels.sort_by_key(|(channel, code)| (*channel, code.is_none()));
        channels.dedup_by_key(|entry| entry.0);
        channels.extend(self.has_packets.then_some((Channel::Packets, None)));
        channels
    }
}
