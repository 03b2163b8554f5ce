//! Gathers the PES packets of a data stream: ARIB captions, or ST 2038.

use ccproof_model::Error;
use memchr::memmem;

use super::st2038;
use crate::anc;
use crate::mpeg::pes::{self, FIXED_LEN, Header, PREFIX};
use crate::mpeg::rules;
use crate::mpeg::timeline::{Packet, Timeline};

/// Follows `PES_packet_length` rather than `payload_unit_start_indicator`, which equipment in use
/// leaves out. That length's sixteen bits bound the buffer.
#[derive(Default)]
pub struct DataStream {
    /// ST 2038, not ARIB.
    ancillary: bool,
    buffer: Vec<u8>,
    /// The transport packet in which the buffer starts, and whether it starts that packet's unit.
    offset: u64,
    aligned: bool,
    /// Some packet has had 608 or 708 data.
    pub has_captions: bool,
    /// The video supplies 608 and 708 data, so only B37 packets are passed on.
    pub muted: bool,
}

fn starts_packet(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 0, 1, pes::PRIVATE_1 | pes::PRIVATE_2, ..])
}

impl DataStream {
    pub fn new(ancillary: bool) -> Self {
        Self { ancillary, ..Self::default() }
    }

    pub fn push(
        &mut self,
        starts: bool,
        payload: &[u8],
        offset: u64,
        out: &mut Timeline<'_>,
    ) -> Result<(), Error> {
        if starts && starts_packet(payload) {
            if starts_packet(&self.buffer) && pes::packet_len(&self.buffer) != Some(FIXED_LEN) {
                out.report(rules::PES, self.offset, "the next packet starts before it ends");
            }
            self.interrupt(out)?;
        }
        if self.buffer.is_empty() {
            (self.offset, self.aligned) = (offset, starts);
        }
        self.buffer.extend_from_slice(payload);
        loop {
            let starts = |&at: &usize| starts_packet(&self.buffer[at..]);
            let Some(start) = memmem::find_iter(&self.buffer, &PREFIX).find(starts) else {
                // A start code may lie across two transport packets.
                let kept = (0..=3).rev().find(|&len| self.buffer.ends_with(&PREFIX[..len]));
                self.buffer.drain(..self.buffer.len() - kept.unwrap_or(0));
                (self.offset, self.aligned) = (offset, false);
                return Ok(());
            };
            if start > 0 {
                self.buffer.drain(..start);
                (self.offset, self.aligned) = (offset, false);
            }
            // A length of 0 is not allowed here. Such a packet runs to the next, or to the limit.
            let len = match pes::packet_len(&self.buffer) {
                Some(FIXED_LEN) => FIXED_LEN + usize::from(u16::MAX),
                len => len.unwrap_or(usize::MAX),
            };
            if self.buffer.len() < len {
                return Ok(());
            }
            self.deliver(len, out)?;
            (self.offset, self.aligned) = (offset, false);
        }
    }

    fn deliver(&mut self, len: usize, out: &mut Timeline<'_>) -> Result<(), Error> {
        let (packet, offset) = (&self.buffer[..len], self.offset);
        if !self.aligned {
            out.report(rules::PES_ALIGNMENT, offset, "a PES packet starts without the indicator");
        }
        match Header::parse(packet) {
            None => out.report(rules::PES, offset, "its header overruns it"),
            Some(Header { stamp, len }) if self.ancillary => {
                let pts = stamp.map(|stamp| stamp.pts);
                out.tick(pts, offset);
                let mut rest = &packet[len..];
                while let Some(parsed) = st2038::next_packet(&mut rest) {
                    let Some(anc::Packet { line, words }) = parsed else {
                        out.report(rules::ANCILLARY, offset, "its words are cut short");
                        break;
                    };
                    if !anc::carries_captions(&words) {
                        continue;
                    }
                    let is_b37 = words[0] as u8 == anc::B37_DID;
                    self.has_captions |= !is_b37;
                    if is_b37 || !self.muted {
                        out.packet(pts, offset, Packet::Ancillary { line, words })?;
                    }
                }
            }
            Some(Header { stamp, .. }) => {
                out.packet(stamp.map(|stamp| stamp.pts), offset, Packet::Pes(packet.to_vec()))?;
            }
        }
        self.buffer.drain(..len);
        Ok(())
    }

    /// Bytes were lost, or there are no more. The whole ancillary packets of a cut PES packet are
    /// kept; half an ARIB data group is of no use.
    pub fn interrupt(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        let unbounded = pes::packet_len(&self.buffer) == Some(FIXED_LEN);
        if starts_packet(&self.buffer) && Header::parse(&self.buffer).is_some() {
            if unbounded {
                out.report(rules::PES, self.offset, "PES_packet_length is 0 outside video");
            }
            if unbounded || self.ancillary {
                self.deliver(self.buffer.len(), out)?;
            }
        }
        self.buffer.clear();
        Ok(())
    }

    pub fn finish(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        if starts_packet(&self.buffer) && pes::packet_len(&self.buffer) != Some(FIXED_LEN) {
            out.report(rules::CUT, self.offset, "the last PES packet is cut short");
            self.buffer.clear();
        }
        self.interrupt(out)
    }
}
