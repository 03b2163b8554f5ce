//! Where a reader's bytes come from.

use std::fs::File;
use std::io::{self, Read};

/// A file at its start. Formats that must seek refuse a stream, and say so.
pub enum Input<'a> {
    File(File),
    Stream(Box<dyn Read + 'a>),
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.read(buffer),
            Self::Stream(stream) => stream.read(buffer),
        }
    }
}

/// A buffered reader that looks ahead as far as it is asked to, and knows its offset.
pub struct Window<R> {
    source: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    ended: bool,
}

impl<R: Read> Window<R> {
    const READ_LEN: usize = 1 << 16;

    pub fn new(source: R) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, offset: 0, ended: false }
    }

    /// At least `len` bytes, unless the input ends sooner. The caller limits `len`.
    pub fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        if self.end - self.start < len && !self.ended {
            self.fill(len)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn fill(&mut self, len: usize) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        // Twice the length asked for, so that no byte is moved more than once on average.
        self.buffer.resize(self.buffer.len().max(2 * len).max(Self::READ_LEN), 0);
        while self.end < len && !self.ended {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(count) => (self.end, self.ended) = (self.end + count, count == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Moves past up to `len` of the bytes that were peeked at, and returns them.
    pub fn consume(&mut self, len: usize) -> &[u8] {
        let from = self.start;
        self.start += len.min(self.end - from);
        self.offset += (self.start - from) as u64;
        &self.buffer[from..self.start]
    }

    /// Moves past `len` bytes without holding them. False if the input ends first.
    pub fn skip(&mut self, mut len: usize) -> io::Result<bool> {
        while len > 0 && !self.peek(1)?.is_empty() {
            len -= self.consume(len).len();
        }
        Ok(len == 0)
    }

    pub fn offset(&self) -> u64 {
        self.offset
    }
}
