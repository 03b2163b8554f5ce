//! Ancillary packets as a hardware test bench takes them: ten-bit words from the ancillary data
//! flag to the checksum, in 16 bits each (`b37`) or as text for `$readmemh` (`b37-hex`).
//!
//! A packet is in the frame after the last one if its SDID has already been seen in that frame,
//! as happens in a signal that is never silent. Marks between packets say otherwise.

use std::io::Read;

use ccproof_model::text::Lines;
use ccproof_model::{Error, Findings, FrameRate, Payload, Place, Settings, Unit, UnitSink};

use crate::frames::{Filler, Losses, MAX_FILL_MINUTES};
use crate::input::Window;
use crate::rules::{SYNC, SYNTAX};
use crate::textual::{after, quote, trim};
use crate::{Format, WriteSeek, Writer, anc, options};

const FLAG: [u16; 3] = [0x000, 0x3FF, 0x3FF];
const WORD_MASK: u16 = 0x3FF;
/// From DID to checksum, for the largest data count, which is B37's.
const MAX_WORDS: usize = 259;
/// Black and blanking, which fill a line around its packets.
const BLANKING: [u16; 2] = [0x040, 0x200];
const DEFAULT_LINE: u16 = 19;

// In `b37`, marks are words with a high bit set: frames to move on by, or the line from now on.
const FRAME_MARK: u16 = 0x8000;
const LINE_MARK: u16 = 0x4000;

/// Where packets are, as reader and writer both reckon it.
struct Position {
    frame: u64,
    line: u16,
    seen: Vec<u8>,
}

impl Position {
    fn new() -> Self {
        Self { frame: 0, line: DEFAULT_LINE, seen: Vec::new() }
    }

    fn sdid(words: &[u16]) -> u8 {
        words.get(1).map_or(0, |word| *word as u8)
    }

    fn frame_of(&self, words: &[u16]) -> u64 {
        self.frame.saturating_add(self.seen.contains(&Self::sdid(words)).into())
    }

    fn move_to(&mut self, frame: u64) {
        self.frame = self.frame.max(frame);
        self.seen.clear();
    }

    fn pass(&mut self, words: &[u16]) {
        if self.seen.contains(&Self::sdid(words)) {
            self.move_to(self.frame.saturating_add(1));
        }
        self.seen.push(Self::sdid(words));
    }
}

/// Whether the words of a `b37` file are little-endian, if it is one.
fn little_endian(head: &[u8]) -> Option<bool> {
    let units = head.as_chunks::<2>().0;
    let is_flag = |order: fn([u8; 2]) -> u16, run: &[[u8; 2]]| {
        run.iter().map(|unit| order(*unit)).take(3).eq(FLAG) && order(run[3]) <= WORD_MASK
    };
    let start = units
        .windows(4)
        .take(4096)
        .position(|run| is_flag(u16::from_be_bytes, run) || is_flag(u16::from_le_bytes, run))?;
    Some(is_flag(u16::from_le_bytes, &units[start..]))
}

pub fn detect(head: &[u8]) -> bool {
    little_endian(head).is_some()
}

pub fn detect_hex(text: &str) -> bool {
    let tokens = text.lines().flat_map(|line| tokens(split_comment(line).0));
    tokens.map_while(hex_word).collect::<Vec<_>>().windows(3).any(|run| run == FLAG)
}

fn split_comment(line: &str) -> (&str, &str) {
    line.split_once("//").or_else(|| line.split_once('#')).unwrap_or((line, ""))
}

/// Leaves out `$readmemh` addresses.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let parts = trim(text).split(|c: char| c.is_whitespace() || c == ',');
    parts.filter(|token| !token.is_empty() && !token.starts_with('@'))
}

fn hex_word(token: &str) -> Option<u16> {
    let digits = after(token, "0x").unwrap_or(token).trim_end_matches(['h', 'H']);
    u16::from_str_radix(digits, 16).ok().filter(|word| *word <= WORD_MASK)
}

/// Finds packets in a run of words.
struct Assembler {
    rate: FrameRate,
    anc: anc::Reader,
    position: Position,
    /// Where the flag of the packet being read is. None between packets.
    start: Option<u64>,
    /// The packet so far, or between packets the last few words.
    words: Vec<u16>,
    offsets: [u64; 3],
    in_stray_words: bool,
    found: bool,
}

impl Assembler {
    fn place(&self, offset: u64) -> Place {
        Place { time: self.rate.time_of(self.position.frame), offset }
    }

    fn word(&mut self, word: u16, offset: u64, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.words.push(word);
        self.offsets = [self.offsets[1], self.offsets[2], offset];
        if self.words.ends_with(&FLAG) {
            self.words.truncate(self.words.len() - FLAG.len());
            self.end_packet(out)?;
            self.start = Some(self.offsets[0]);
        } else if self.words.len() > MAX_WORDS + FLAG.len() {
            // The last two words may yet turn out to start a flag.
            let tail = self.words.split_off(self.words.len() - 2);
            self.end_packet(out)?;
            self.words.extend(tail);
        }
        Ok(())
    }

    fn end_packet(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        let mut len = 0;
        if let Some(offset) = self.start.take() {
            // B37 fixes the length, so a damaged data count does not shorten the packet.
            len = self.words.len().min(match self.words[..] {
                [did, _, count, ..] if did as u8 != anc::B37_DID => usize::from(count & 0xFF) + 4,
                _ => MAX_WORDS,
            });
            self.found = true;
            if anc::carries_captions(&self.words) {
                self.position.pass(&self.words);
            }
            self.anc.packet(self.place(offset), self.position.line, &self.words[..len], out)?;
        }
        let stray = self.words[len..].iter().any(|word| !BLANKING.contains(word));
        if stray && !self.in_stray_words {
            let at = self.place(self.offsets[0]);
            out.finding(SYNC.at(at, "words outside any packet come before this point"));
        }
        self.in_stray_words = stray;
        self.words.clear();
        Ok(())
    }

    fn binary(&mut self, input: impl Read, out: &mut dyn UnitSink) -> Result<(), Error> {
        let mut window = Window::new(input);
        let swap = little_endian(window.peek(crate::HEAD_LEN)?).unwrap_or(false);
        while let Some(&unit) = window.peek(2)?.first_chunk() {
            let word = if swap { u16::from_le_bytes(unit) } else { u16::from_be_bytes(unit) };
            if word < LINE_MARK {
                self.word(word & WORD_MASK, window.offset(), out)?;
            } else {
                self.end_packet(out)?;
                match word.checked_sub(FRAME_MARK) {
                    Some(frames) => self.position.move_to(self.position.frame + u64::from(frames)),
                    None => self.position.line = word - LINE_MARK,
                }
            }
            window.consume(2);
        }
        Ok(())
    }

    fn hex(&mut self, input: impl Read, out: &mut dyn UnitSink) -> Result<(), Error> {
        let mut lines = Lines::new(input)?;
        while let Some(line) = lines.next_line()? {
            let (text, comment) = split_comment(&line.text);
            for token in tokens(text) {
                let word = hex_word(token).unwrap_or_else(|| {
                    let cause =
                        format!("line {}: {} is no ten-bit word", line.number, quote(token));
                    out.finding(SYNTAX.at(self.place(line.offset), cause));
                    // Wrong parity, so that the packet keeps its length and marks an erasure.
                    0
                });
                self.word(word, line.offset, out)?;
            }
            let comment = comment.to_ascii_lowercase();
            if let ["frame", frame, "line", video_line] = tokens(&comment).collect::<Vec<_>>()[..]
                && let (Ok(frame), Ok(video_line)) = (frame.parse(), video_line.parse())
            {
                self.end_packet(out)?;
                self.position.move_to(frame);
                self.position.line = video_line;
            }
        }
        Ok(())
    }
}

pub fn read(
    format: Format,
    input: impl Read,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    let mut assembler = Assembler {
        rate: options::rate(settings)?.unwrap_or_default(),
        anc: anc::Reader::new(settings)?,
        position: Position::new(),
        start: None,
        words: Vec::new(),
        offsets: [0; 3],
        in_stray_words: false,
        found: false,
    };
    if format == Format::B37Hex {
        assembler.hex(input, out)
    } else {
        assembler.binary(input, out)
    }?;
    assembler.end_packet(out)?;
    if !assembler.found && assembler.in_stray_words {
        return Err(Error::at_byte(0, "there is no ancillary data flag, 000 3FF 3FF, in the file"));
    }
    assembler.anc.finish(out)
}

pub struct WordWriter<'w> {
    to: &'w mut dyn WriteSeek,
    hex: bool,
    frames: Filler,
    position: Position,
    losses: Losses,
}

impl<'w> WordWriter<'w> {
    pub fn new(format: Format, to: &'w mut dyn WriteSeek, rate: FrameRate) -> Self {
        let (hex, frames) = (format == Format::B37Hex, Filler::new(rate, MAX_FILL_MINUTES));
        Self { to, hex, frames, position: Position::new(), losses: Losses::new(format) }
    }

    fn marks(&mut self, frame: u64, line: u16, words: &[u16]) -> std::io::Result<()> {
        if line != self.position.line {
            self.position.line = line;
            self.to.write_all(&(LINE_MARK | line & (LINE_MARK - 1)).to_be_bytes())?;
        }
        while self.position.frame_of(words) != frame.max(self.position.frame) {
            let step = frame.saturating_sub(self.position.frame).min(u64::from(FRAME_MARK - 1));
            self.to.write_all(&(FRAME_MARK | step as u16).to_be_bytes())?;
            self.position.move_to(self.position.frame + step);
        }
        self.position.pass(words);
        Ok(())
    }
}

impl Writer for WordWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let Payload::Ancillary { line, words } = &unit.payload else {
            self.losses.unit(unit, out);
            return Ok(());
        };
        let frame = self.frames.gap(unit.at)?.end;
        let mut packet = FLAG.iter().chain(words.iter()).map(|word| word & WORD_MASK);
        if self.hex {
            write!(self.to, "// frame {frame} line {line}")?;
            for (index, word) in packet.enumerate() {
                write!(self.to, "{}{word:03X}", if index % 20 == 0 { '\n' } else { ' ' })?;
            }
            writeln!(self.to)?;
        } else {
            self.marks(frame, *line, words)?;
            packet.try_for_each(|word| self.to.write_all(&word.to_be_bytes()))?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        Ok(self.to.flush()?)
    }
}
