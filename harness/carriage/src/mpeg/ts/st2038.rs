//! SMPTE ST 2038: ancillary data packets in PES packets, one video line to each.

use ccproof_model::{Error, Findings, Payload, Settings, Time, Unit};

use super::mux::{MAIN_PID, Mux};
use super::tables::{ANC_DATA, PRIVATE_PES, REGISTRATION};
use crate::mpeg::bits::{BitReader, BitWriter};
use crate::mpeg::options::Options;
use crate::mpeg::pes;
use crate::{WriteSeek, Writer, anc};

/// Six zeros, the channel flag, the line and the horizontal offset.
const HEADER_BITS: usize = 30;

/// Takes the next ancillary packet from a PES payload: `None` at its end or its stuffing, and
/// `Some(None)` if the packet is cut short.
pub fn next_packet(payload: &mut &[u8]) -> Option<Option<anc::Packet>> {
    let mut bits = BitReader::new(payload);
    if bits.bits(7)? > 1 {
        return None;
    }
    let (line, mut words) = (bits.bits(11).unwrap_or(0) as u16, Vec::new());
    let end = anc::unpack(payload, HEADER_BITS, &mut words);
    *payload = end.and_then(|end| payload.get(end.div_ceil(8)..)).unwrap_or_default();
    Some(end.map(|_| anc::Packet { line, words }))
}

pub struct St2038Writer<'w> {
    mux: Mux<'w>,
    options: Options,
    packets: anc::Writer,
    /// Frames that have had their PCR.
    frames: u64,
    payload: Vec<u8>,
    pes: Vec<u8>,
}

impl<'w> St2038Writer<'w> {
    pub fn new(
        to: &'w mut dyn WriteSeek,
        options: Options,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut mux = Mux::new(to, &options);
        let descriptors = [REGISTRATION, 4, b'V', b'A', b'N', b'C', ANC_DATA, 0];
        mux.describe(&[(PRIVATE_PES, MAIN_PID, &descriptors)]);
        let packets = anc::Writer::new(options.rate, settings)?;
        Ok(Self { mux, options, packets, frames: 0, payload: Vec::new(), pes: Vec::new() })
    }

    /// Sends `self.payload` in `frame`, and a PCR alone for each frame before it that had nothing.
    fn send(&mut self, frame: u64, time: Time) -> Result<(), Error> {
        let mut pcr = None;
        while self.frames <= frame {
            self.mux.send(MAIN_PID, &[], pcr, false)?;
            let (_, clock) = self.options.decode_times(self.frames);
            self.mux.send_tables(clock, false)?;
            (pcr, self.frames) = (Some(clock), self.frames + 1);
        }
        let pts = self.options.pts(time);
        pes::build(pes::PRIVATE_1, Some((pts, pts)), &self.payload, &mut self.pes);
        self.mux.send(MAIN_PID, &self.pes, pcr, false)
    }

    /// With no video, only a PES packet can mark time zero. This one is a byte of stuffing.
    fn mark_zero(&mut self) -> Result<(), Error> {
        if self.frames == 0 {
            self.payload = vec![0xFF];
            self.send(0, Time::ZERO)?;
        }
        Ok(())
    }
}

impl Writer for St2038Writer<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let frame = self.options.frame_of(unit)?;
        if unit.at.time > Time::ZERO && !matches!(unit.payload, Payload::Directory(_)) {
            self.mark_zero()?;
        }
        for packet in self.packets.packets(unit, out) {
            self.payload.clear();
            let mut bits = BitWriter::new(&mut self.payload);
            bits.put(7, 0).put(11, packet.line.into()).put(12, 0);
            for word in packet.words {
                bits.put(10, word.into());
            }
            bits.align(true);
            self.send(frame, unit.at.time)?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        self.mark_zero()?;
        self.mux.finish()
    }
}
