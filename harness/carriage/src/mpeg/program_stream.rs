//! MPEG-2 video on its own, and in a program stream (ISO/IEC 13818-1 2.5) such as a DVD's.

use std::io::Read;

use ccproof_model::{Error, Settings, UnitSink};
use memchr::memmem;

use super::bits::BitWriter;
use super::encode::{Coded, Container};
use super::pes::{self, Header, PREFIX};
use super::rules;
use super::timeline::Timeline;
use super::video::{Codec, Scanner};
use crate::input::Window;
use crate::options::within;
use crate::{Format, WriteSeek};

pub const PACK: u8 = 0xBA;
const END: u8 = 0xB9;
/// Payload in one PES packet that is written.
const PIECE: usize = 2016;

pub fn read_elementary(
    input: impl Read,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    let mut timeline = Timeline::new(true, settings, out)?;
    let (mut window, mut scanner) = (Window::new(input), Scanner::new(Codec::Mpeg2));
    loop {
        let offset = window.offset();
        let piece = window.peek(1)?;
        let len = piece.len();
        if len == 0 {
            scanner.finish(&mut timeline)?;
            return timeline.finish();
        }
        scanner.push(piece, |index| offset.saturating_add_signed(index), &mut timeline)?;
        window.consume(len);
    }
}

/// The length of the pack header or packet that starts `head`, if one does.
fn element_len(head: &[u8]) -> Option<usize> {
    match *head.strip_prefix(&PREFIX)? {
        [END, ..] => Some(4),
        [PACK, 0x40..=0x7F, ..] => Some(14 + usize::from(head.get(13).unwrap_or(&0) & 7)),
        [PACK, ..] => Some(12),
        [0xBB..=0xFF, ..] => pes::packet_len(head),
        _ => None,
    }
}

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut timeline = Timeline::new(true, settings, out)?;
    let mut window = Window::new(input);
    let mut video: Option<Scanner> = None;
    let mut chosen = within(settings, "video-stream", 0..=15)?.map(|index: u8| pes::VIDEO | index);
    let (mut others, mut in_step) = (0u16, true);
    loop {
        let offset = window.offset();
        let head = window.peek(14)?;
        if head.is_empty() {
            break;
        }
        let Some(len) = element_len(head) else {
            // Zeros pad the sectors of a Video CD.
            if head[0] != 0 && std::mem::replace(&mut in_step, false) {
                timeline.report(rules::STRAY_BYTES, offset, "no start code where one is due");
                video.as_mut().map_or(Ok(()), |video| video.interrupt(&mut timeline))?;
            }
            // The last two zeros of a run may open a start code.
            let run = head.iter().take_while(|byte| (**byte == 0) == (head[0] == 0)).count();
            let skip = if head[0] == 0 { run.saturating_sub(2).max(1) } else { run };
            window.consume(skip);
            continue;
        };
        in_step = true;
        let bytes = window.peek(len)?;
        let packet = &bytes[..len.min(bytes.len())];
        if packet.len() < len {
            timeline.report(rules::CUT, offset, "the last packet is cut short");
        }
        match (packet[3], Header::parse(packet)) {
            (id @ 0xE0..=0xEF, Some(header)) if *chosen.get_or_insert(id) == id => {
                let payload = &packet[header.len..];
                let codec = || Codec::sniff(payload).filter(|_| header.stamp.is_some());
                let video =
                    video.get_or_insert_with(|| Scanner::new(codec().unwrap_or(Codec::Mpeg2)));
                video.announce(header.stamp);
                video.push(payload, |_| offset, &mut timeline)?;
            }
            (id @ 0xE0..=0xEF, Some(_)) if others & 1 << (id & 15) == 0 => {
                others |= 1 << (id & 15);
                let detail =
                    format!("another video stream; read it with --set video-stream={}", id & 15);
                timeline.report(rules::OTHER_STREAMS, offset, detail);
            }
            (0xE0..=0xEF, None) => timeline.report(rules::PES, offset, "its header overruns it"),
            (pes::PRIVATE_1 | 0xC0..=0xDF, Some(Header { stamp: Some(stamp), .. })) => {
                timeline.presents(stamp.pts);
            }
            _ => {}
        }
        let len = packet.len();
        window.consume(len);
    }
    video.map_or(Ok(()), |mut video| video.finish(&mut timeline))?;
    timeline.finish()
}

/// Writes bare video, or each picture in a pack of its own.
pub struct Packs<'w> {
    to: &'w mut dyn WriteSeek,
    packed: bool,
    buffer: Vec<u8>,
}

impl<'w> Packs<'w> {
    pub fn new(to: &'w mut dyn WriteSeek, packed: bool) -> Self {
        Self { to, packed, buffer: Vec::new() }
    }

    fn pack_header(&mut self, clock: u64) -> Result<(), Error> {
        /// 10.08 Mbit/s, as on a DVD, in units of 50 bytes a second.
        const MUX_RATE: u32 = 25_200;
        self.buffer.clear();
        let mut bits = BitWriter::new(&mut self.buffer);
        bits.put(32, 0x100 | u32::from(PACK)).put(2, 1).put(3, (clock >> 30) as u32).flag(true);
        bits.put(15, (clock >> 15) as u32).flag(true).put(15, clock as u32).flag(true);
        bits.put(9, 0).flag(true).put(22, MUX_RATE).put(2, 3).put(8, 0xF8);
        Ok(self.to.write_all(&self.buffer)?)
    }
}

impl Container for Packs<'_> {
    fn picture(&mut self, picture: &Coded<'_>) -> Result<(), Error> {
        if !self.packed {
            return Ok(self.to.write_all(picture.bytes)?);
        }
        self.pack_header(picture.clock)?;
        let mut times = Some((picture.pts, picture.dts));
        for piece in picture.bytes.chunks(PIECE) {
            pes::build(pes::VIDEO, times.take(), piece, &mut self.buffer);
            self.to.write_all(&self.buffer)?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        if self.packed {
            self.to.write_all(&[0, 0, 1, END])?;
        }
        Ok(self.to.flush()?)
    }
}

/// Recognises a stream that was cut at an arbitrary byte, by a run of packets or a picture header.
pub fn detect(head: &[u8]) -> Option<Format> {
    let chained = |start: usize| {
        (0..3).try_fold(start, |at, _| Some(at + element_len(head.get(at..)?)?)).is_some()
    };
    if memmem::find_iter(head, &[0, 0, 1, PACK]).any(chained) {
        return Some(Format::Ps);
    }
    // A picture header is four or five bytes, and its coding extension follows.
    let extended = |&start: &usize| {
        (8..=9).any(|at| matches!(head.get(start + at..), Some([0, 0, 1, 0xB5, 0x80..=0x8F, ..])))
    };
    memmem::find_iter(head, &[0, 0, 1, 0]).find(extended).map(|_| Format::M2v)
}
