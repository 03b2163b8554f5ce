//! Transport packets, and finding them among other bytes.

use std::io::Read;

use ccproof_model::Error;

use crate::input::Window;

pub const LEN: usize = 188;
pub const SYNC: u8 = 0x47;
pub const PIDS: usize = 1 << 13;
/// Bare; after a Blu-ray arrival time; and before DVB's and ATSC's Reed-Solomon bytes.
const STRIDES: [usize; 4] = [188, 192, 204, 208];
/// Sync bytes in a row that show where packets lie.
const LOCK: usize = 5;
const LOOKAHEAD: usize = (LOCK + 1) * 208;

#[derive(Clone, Copy)]
pub struct Packet<'a>(pub &'a [u8; LEN]);

impl<'a> Packet<'a> {
    #[inline]
    pub fn pid(self) -> u16 {
        u16::from_be_bytes([self.0[1], self.0[2]]) & 0x1FFF
    }

    #[inline]
    pub fn starts_unit(self) -> bool {
        self.0[1] & 0x40 != 0
    }

    #[inline]
    pub fn scrambled(self) -> bool {
        self.0[3] & 0x80 != 0
    }

    /// `None` in a packet without payload, which does not count.
    #[inline]
    pub fn counter(self) -> Option<u8> {
        (self.0[3] & 0x10 != 0).then_some(self.0[3] & 15)
    }

    #[inline]
    pub fn discontinuity(self) -> bool {
        self.0[3] & 0x20 != 0 && self.0[4] > 0 && self.0[5] & 0x80 != 0
    }

    /// `None` if the packet is damaged.
    #[inline]
    pub fn payload(self) -> Option<&'a [u8]> {
        match self.0[3] >> 4 & 3 {
            _ if self.0[1] & 0x80 != 0 => None,
            1 => Some(&self.0[4..]),
            3 => self.0.get(5 + usize::from(self.0[4])..),
            _ => Some(&[]),
        }
    }
}

/// Where the first run of packets starts, and their stride. A run may be short only if it reaches
/// the end of the file.
pub fn lock(bytes: &[u8], at_end: bool) -> Option<(usize, usize)> {
    let run = |start: usize, stride| bytes[start..].iter().step_by(stride).take(LOCK);
    let mut runs = memchr::memchr_iter(SYNC, bytes).filter_map(|start| {
        let fits = |&stride: &usize| {
            let whole = run(start, stride).len() == LOCK || at_end && bytes.len() - start >= LEN;
            whole && run(start, stride).all(|&byte| byte == SYNC)
        };
        STRIDES.into_iter().find(fits).map(|stride| (start, stride))
    });
    // The G of GA94, or a PID, can recur at the same stride. What follows a true sync byte counts.
    let counts = |&(start, stride): &(usize, usize)| {
        run(start + 3, stride).any(|byte| *byte != bytes[start + 3])
    };
    let first = runs.next()?;
    let mut rivals = [first].into_iter().chain(runs).take_while(|it| it.0 < first.0 + first.1);
    rivals.find(counts).or(Some(first))
}

pub trait PacketSink {
    fn packet(&mut self, packet: Packet<'_>, offset: u64) -> Result<(), Error>;

    /// `len` bytes that are in no packet. `at_edge` if they start or end the file.
    fn gap(&mut self, offset: u64, len: u64, at_edge: bool);
}

pub fn split(input: impl Read, sink: &mut impl PacketSink) -> Result<(), Error> {
    let mut window = Window::new(input);
    let mut stride = None;
    // The end of the last packet's stride.
    let mut end = 0;
    loop {
        let offset = window.offset();
        let bytes = window.peek(2 * LOOKAHEAD)?;
        let at_end = bytes.len() < 2 * LOOKAHEAD;
        // A fixed stretch is searched, so that the result does not depend on how much a read gave.
        // A run in its second half may be cut short, and waits for the next stretch.
        let search = || {
            let found = lock(&bytes[..bytes.len().min(2 * LOOKAHEAD)], at_end);
            found.filter(|(start, _)| at_end || *start < LOOKAHEAD)
        };
        let mut used = 0;
        if let Some(step) = stride {
            while let Some(packet) = bytes.get(used..).and_then(<[u8]>::first_chunk) {
                if packet[0] != SYNC {
                    stride = None;
                    break;
                }
                if bytes.len() - used < step && !at_end {
                    break;
                }
                sink.packet(Packet(packet), offset + used as u64)?;
                used = (used + step).min(bytes.len());
                end = offset + used as u64;
            }
            if at_end && stride.is_some() {
                let left = (bytes.len() - used) as u64;
                if left > 0 {
                    sink.gap(end, left, true);
                }
                return Ok(());
            }
        } else if let Some((start, step)) = search() {
            (used, stride) = (start, Some(step));
            let skipped = offset + start as u64 - end;
            if skipped > 0 && !(end == 0 && skipped == 4 && step == 192) {
                sink.gap(end, skipped, end == 0);
            }
        } else if !at_end {
            used = LOOKAHEAD;
        } else if end == 0 {
            return Err(Error::at_byte(0, "no transport packets were found"));
        } else {
            sink.gap(end, offset + bytes.len() as u64 - end, true);
            return Ok(());
        }
        window.consume(used);
    }
}
