//! CDPs end to end, bare or as the serial interface sends them (11.3.2).

use std::io::Read;

use ccproof_model::{
    Error, Findings, FrameRate, Payload, Place, Settings, Triplet, Unit, UnitSink,
};

use super::fault::Fault;
use super::{Builder, NULLS, Packet, Stream, packet};
use crate::frames::{Filler, Losses, MAX_FILL_MINUTES, triplets};
use crate::packets::{Framing, Packets};
use crate::rules::CDP_SERIAL_SYNC;
use crate::timeline::Timeline;
use crate::{Format, WriteSeek, Writer, options};

const BARE: Framing = Framing { name: "CDP", measure: packet::measure, max_len: 255 };

const SERIAL: Framing = Framing {
    measure: |bytes| Some(NULLS.len() + packet::measure(bytes.strip_prefix(&NULLS)?)?),
    max_len: NULLS.len() + BARE.max_len,
    ..BARE
};

/// Damage to the null bytes must not cost the packet behind them.
const SERIAL_OR_BARE: Framing = Framing {
    measure: |bytes| (SERIAL.measure)(bytes).or_else(|| packet::measure(bytes)),
    ..SERIAL
};

pub fn detect(head: &[u8]) -> Option<Format> {
    let starts = |framing: Framing| (framing.measure)(head).is_some();
    match () {
        _ if starts(SERIAL) || SERIAL.recognises(head) => Some(Format::CdpSerial),
        _ if starts(BARE) || BARE.recognises(head) => Some(Format::Cdp),
        _ => None,
    }
}

/// Each packet lasts one frame. A sound time code says which.
pub fn read(
    format: Format,
    input: impl Read,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    let forced_rate = options::rate(settings)?;
    let serial = format == Format::CdpSerial;
    let mut packets = Packets::new(input, if serial { SERIAL_OR_BARE } else { BARE });
    let (mut stream, mut timeline) = (Stream::default(), Timeline::default());
    let mut cc_data = Vec::new();
    while let Some((offset, bytes)) = packets.next(timeline.now(), out)? {
        let framed = bytes.strip_prefix(&NULLS);
        let packet = Packet::parse(framed.unwrap_or(bytes));
        let rate = forced_rate.or(stream.rate_with(&packet)).unwrap_or_default();
        let at = match packet.time_code.filter(|_| !packet.damaged) {
            Some(code) => timeline.place(rate.time_of(code.frame(rate)), offset, &mut ()),
            None => Place { time: timeline.now(), offset },
        };
        timeline.advance(rate.period());
        if serial && framed.is_none() {
            out.finding(CDP_SERIAL_SYNC.at(at, format!("before packet {}", packet.counter)));
        }
        cc_data.clear();
        cc_data.extend(triplets(packet.cc_data));
        stream.push(packet, at, rate, out)?;
        if !cc_data.is_empty() {
            out.unit(&Unit { at, rate, payload: Payload::CcData(cc_data.as_slice().into()) })?;
        }
    }
    Ok(())
}

pub struct FileWriter<'w> {
    to: &'w mut dyn WriteSeek,
    serial: bool,
    builder: Builder,
    frames: Filler,
    losses: Losses,
}

impl<'w> FileWriter<'w> {
    pub fn new(
        format: Format,
        to: &'w mut dyn WriteSeek,
        rate: FrameRate,
        settings: &Settings,
    ) -> Result<Self, Error> {
        Ok(Self {
            to,
            serial: format == Format::CdpSerial,
            builder: Builder::new(rate, settings)?,
            frames: Filler::new(rate, MAX_FILL_MINUTES),
            losses: Losses::new(format),
        })
    }

    fn frame(&mut self, frame: u64, cc_data: &[Triplet]) -> Result<(), Error> {
        if self.builder.faults.has(Fault::Junk, frame) {
            // A false start, to catch a receiver that looks for less than the whole sync code.
            self.to.write_all(&[0x00, 0x96, 0x69, 0xFF, 0x00, 0x00, 0x96, 0x55, 0x55])?;
        }
        if self.serial && !self.builder.faults.has(Fault::SerialSync, frame) {
            self.to.write_all(&NULLS)?;
        }
        Ok(self.to.write_all(self.builder.build(frame, cc_data))?)
    }
}

impl Writer for FileWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        if !matches!(unit.payload, Payload::CcData(_) | Payload::Directory(_)) {
            self.losses.unit(unit, out);
            return Ok(());
        }
        for frame in self.frames.gap(unit.at)? {
            self.frame(frame, &[])?;
        }
        self.builder.admit(unit, out);
        if let Payload::CcData(cc_data) = &unit.payload {
            let frame = self.frames.take();
            self.frame(frame, cc_data)?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        while !self.builder.is_settled() {
            let frame = self.frames.take();
            self.frame(frame, &[])?;
        }
        Ok(self.to.flush()?)
    }
}
