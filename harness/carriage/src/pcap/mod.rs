//! SMPTE ST 2110-40 in a packet capture: ancillary packets in RTP, as RFC 8331 lays them out.
//!
//! A capture has no session description, so a stream is recognised by its payloads.

mod capture;

use std::io::Read;
use std::net::SocketAddr;

use ccproof_model::{Error, Place, Settings, Time, UnitSink};

use crate::rules::{RTP_HEADER, RTP_OTHER_STREAM, RTP_SEQUENCE, TRUNCATED};
use crate::timeline::{Timeline, Unwrapped};
use crate::{anc, options};
pub use capture::detect;
use capture::{Capture, Record};

/// The most streams that are followed before one is chosen, or named after.
const MAX_STREAMS: usize = 64;
/// A packet up to this far behind the newest is a repeat or a straggler, not a restart.
const REORDER_WINDOW: u16 = 64;

struct Rtp<'a> {
    sequence: u16,
    timestamp: u32,
    /// RFC 8331's Length, ANC_Count and F.
    length: usize,
    count: u8,
    field: u8,
    reserved_is_zero: bool,
    data: &'a [u8],
}

impl<'a> Rtp<'a> {
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (&[first, _, high, low, a, b, c, d, ..], rest) = bytes.split_first_chunk::<12>()?;
        let mut rest = rest.get(4 * usize::from(first & 15)..).filter(|_| first >> 6 == 2)?;
        if first & 0x10 != 0 {
            let words = u16::from_be_bytes(*rest.get(2..)?.first_chunk()?);
            rest = rest.get(4 + 4 * usize::from(words)..)?;
        }
        if first & 0x20 != 0 {
            rest = &rest[..rest.len().checked_sub((*rest.last()?).into())?];
        }
        let (header, data) = rest.split_first_chunk::<8>()?;
        Some(Self {
            sequence: u16::from_be_bytes([high, low]),
            timestamp: u32::from_be_bytes([a, b, c, d]),
            length: u16::from_be_bytes([header[2], header[3]]).into(),
            count: header[4],
            field: header[5] >> 6,
            reserved_is_zero: [header[5] & 0x3F, header[6], header[7]] == [0; 3],
            data,
        })
    }

    /// Gives each ancillary packet's line and words. False if the payload ends before the last.
    fn packets(
        &self,
        words: &mut Vec<u16>,
        mut each: impl FnMut(u16, &[u16]) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        let mut start = 0;
        for _ in 0..self.count {
            let Some(end) = anc::unpack(self.data, 8 * start + 32, words) else { return Ok(false) };
            each(u16::from_be_bytes([self.data[start], self.data[start + 1]]) >> 4 & 0x7FF, words)?;
            start = 4 * end.div_ceil(32);
        }
        Ok(true)
    }

    fn carries_captions(&self, words: &mut Vec<u16>) -> Result<bool, Error> {
        let mut found = false;
        self.packets(words, |_, words| {
            found |= anc::carries_captions(words);
            Ok(())
        })?;
        Ok(found)
    }
}

/// The packets lately seen, so that a repeat is not decoded twice.
#[derive(Default)]
struct Sequence {
    newest: Option<u16>,
    seen: u64,
}

impl Sequence {
    /// Whether the packet is new.
    fn admit(&mut self, number: u16, at: Place, out: &mut dyn UnitSink) -> bool {
        let newest = self.newest.unwrap_or(number.wrapping_sub(1));
        let (ahead, behind) = (number.wrapping_sub(newest), newest.wrapping_sub(number));
        if ahead != 1 {
            out.finding(RTP_SEQUENCE.at(at, format!("{number} follows {newest}")));
        }
        if behind < REORDER_WINDOW {
            let is_new = self.seen >> behind & 1 == 0;
            self.seen |= 1 << behind;
            return is_new;
        }
        (self.newest, self.seen) = (Some(number), self.seen.unbounded_shl(ahead.into()) | 1);
        true
    }
}

/// Reads the first stream that carries captions, or the one that the setting names. Time zero is
/// that stream's first packet.
pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let wanted: Option<SocketAddr> = options::get(settings, "pcap-stream")?;
    let (mut capture, mut anc) = (Capture::new(input)?, anc::Reader::new(settings)?);
    let (mut chosen, mut streams) = (None, Vec::new());
    let (mut clock, mut timeline) = (Unwrapped::new(32), Timeline::default());
    let (mut sequence, mut words) = (Sequence::default(), Vec::new());
    while let Some((offset, record)) = capture.next()? {
        let now = Place { time: timeline.now(), offset };
        let (to, rtp) = match record {
            Record::Datagram { to, payload } => (to, Rtp::parse(payload)),
            Record::Other => continue,
            Record::Cut => {
                out.finding(TRUNCATED.at(now, "the capture ends within a record"));
                break;
            }
        };
        let Some(rtp) = rtp.filter(|_| wanted.is_none_or(|wanted| wanted == to)) else { continue };
        if chosen != Some(to) {
            if !rtp.reserved_is_zero || rtp.length > rtp.data.len() {
                continue;
            }
            let known = streams.iter().find(|(stream, _)| *stream == to).map(|(_, first)| *first);
            let has_captions = rtp.carries_captions(&mut words)?;
            if known.is_none() && streams.len() < MAX_STREAMS && (has_captions || chosen.is_none())
            {
                streams.push((to, rtp.timestamp));
                if chosen.is_some() {
                    let detail = format!("to read it, give --set pcap-stream={to}");
                    out.finding(RTP_OTHER_STREAM.at(now, detail));
                }
            }
            if chosen.is_some() || !has_captions {
                continue;
            }
            clock.ticks(known.unwrap_or(rtp.timestamp).into());
            chosen = Some(to);
            streams.clear();
        }
        if !sequence.admit(rtp.sequence, now, out) {
            continue;
        }
        let at = timeline.place(Time::from_90khz(clock.ticks(rtp.timestamp.into())), offset, out);
        let whole = rtp.packets(&mut words, |line, words| anc.packet(at, line, words, out))?;
        let fault = match () {
            _ if !whole => format!("ANC_Count is {}, but fewer packets follow", rtp.count),
            _ if rtp.length != rtp.data.len() => {
                format!("Length is {}, but {} bytes follow", rtp.length, rtp.data.len())
            }
            _ if rtp.field == 1 => "F is 01".into(),
            _ if !rtp.reserved_is_zero => "the reserved bits are not zero".into(),
            _ => continue,
        };
        out.finding(RTP_HEADER.at(at, fault));
    }
    match (chosen, wanted) {
        (None, Some(wanted)) => {
            Err(Error::Unsupported(format!("no ST 2110-40 captions are sent to {wanted}")))
        }
        _ => anc.finish(out),
    }
}
