//! Caption PES packets end to end (`pes`), or only the data packets inside them (`es`).

use std::io::Read;

use ccproof_model::{Error, Findings, Payload, Place, Settings, Time, Unit, UnitSink};

use crate::frames::Losses;
use crate::packets::{Framing, Packets};
use crate::rules::RETIMED;
use crate::timeline::{Timeline, Unwrapped};
use crate::{Format, WriteSeek, Writer, options};

const PRIVATE_STREAM_1: u8 = 0xBD;
/// Superimposed text may use this, which has no PTS.
const PRIVATE_STREAM_2: u8 = 0xBF;

const PES: Framing = Framing {
    name: "PES packet",
    measure: |bytes| match *bytes {
        [0, 0, 1, PRIVATE_STREAM_1 | PRIVATE_STREAM_2, high, low, ..] => {
            Some(6 + usize::from(u16::from_be_bytes([high, low])))
        }
        _ => None,
    },
    max_len: 6 + 0xFFFF,
};

/// Three bytes and private data, then a data group: five bytes, its data and a CRC.
const ES: Framing = Framing {
    name: "data group",
    measure: |bytes| {
        let &[0x80 | 0x81, 0xFF, private @ 0xF0..=0xFF, ..] = bytes else { return None };
        let group = 3 + usize::from(private & 0x0F);
        let size = u16::from_be_bytes(*bytes.get(group + 3..)?.first_chunk()?);
        Some(group + 5 + usize::from(size) + 2)
    },
    max_len: 18 + 7 + 0xFFFF,
};

fn data_packet(pes: &[u8]) -> Option<&[u8]> {
    pes.get(if *pes.get(3)? == PRIVATE_STREAM_2 { 6 } else { 9 + usize::from(*pes.get(8)?) }..)
}

fn pts(pes: &[u8]) -> Option<u64> {
    let &[_, _, _, PRIVATE_STREAM_1, _, _, _, 0x80..=0xFF, 5..=0xFF, a, b, c, d, e, ..] = pes
    else {
        return None;
    };
    let fifteen = |high, low| u64::from(u16::from_be_bytes([high, low]) >> 1);
    Some(u64::from(a >> 1 & 7) << 30 | fifteen(b, c) << 15 | fifteen(d, e))
}

pub fn detect_start(head: &[u8]) -> Option<Format> {
    let starts_group = |bytes| (ES.measure)(bytes).is_some();
    if (PES.measure)(head).is_some() && data_packet(head).is_some_and(starts_group) {
        Some(Format::Pes)
    } else {
        starts_group(head).then_some(Format::Es)
    }
}

/// An `es` file that was cut within a data group.
pub fn detect_cut(head: &[u8]) -> bool {
    ES.recognises(head)
}

pub fn read(
    format: Format,
    input: impl Read,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    let rate = options::rate(settings)?.unwrap_or_default();
    let mut packets = Packets::new(input, if format == Format::Pes { PES } else { ES });
    let (mut clock, mut timeline) = (Unwrapped::new(33), Timeline::default());
    while let Some((offset, bytes)) = packets.next(timeline.now(), out)? {
        let (payload, pts) = match format {
            Format::Pes => (Payload::Pes(bytes.into()), pts(bytes)),
            _ => (Payload::DataGroup(bytes.into()), None),
        };
        let at = match pts {
            Some(pts) => timeline.place(Time::from_90khz(clock.ticks(pts)), offset, out),
            None => Place { time: timeline.now(), offset },
        };
        out.unit(&Unit { at, rate, payload })?;
    }
    Ok(())
}

pub struct PesWriter<'w> {
    to: &'w mut dyn WriteSeek,
    format: Format,
    losses: Losses,
    retimed: bool,
}

impl<'w> PesWriter<'w> {
    pub fn new(format: Format, to: &'w mut dyn WriteSeek) -> Self {
        Self { to, format, losses: Losses::new(format), retimed: false }
    }
}

impl Writer for PesWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        match (self.format, &unit.payload) {
            (Format::Pes, Payload::Pes(bytes)) | (Format::Es, Payload::DataGroup(bytes)) => {
                self.to.write_all(bytes)?;
            }
            (Format::Es, Payload::Pes(pes)) => {
                if unit.at.time > Time::ZERO && !std::mem::replace(&mut self.retimed, true) {
                    out.finding(
                        RETIMED.at(unit.at, "es keeps the captions' order, not their times"),
                    );
                }
                match data_packet(pes) {
                    Some(bytes) => self.to.write_all(bytes)?,
                    None => self.losses.report("a PES packet that has no data", unit.at, out),
                }
            }
            _ => self.losses.unit(unit, out),
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        Ok(self.to.flush()?)
    }
}
