//! Reads pieces of a file by their offset. A stream serves as long as the offsets rise.

use std::io::{self, Read, Seek, SeekFrom};

use ccproof_model::Error;

use crate::Input;

/// Little is read ahead, because slice data is skipped.
const READ_LEN: usize = 4096;
/// What a stream keeps of the bytes before the latest request.
const KEPT: usize = 64;

pub struct Source<'a> {
    input: Input<'a>,
    seekable: bool,
    /// The input's position is at the end of the buffer.
    buffer: Vec<u8>,
    start: u64,
}

impl<'a> Source<'a> {
    pub fn new(mut input: Input<'a>) -> Self {
        let seekable =
            matches!(&mut input, Input::File(file) if file.metadata().is_ok_and(|it| it.is_file()));
        Self { input, seekable, buffer: Vec::new(), start: 0 }
    }

    /// `len` bytes, or fewer at the end of the file. The caller limits `len`.
    pub fn at(&mut self, offset: u64, len: usize) -> Result<&[u8], Error> {
        let end = self.start + self.buffer.len() as u64;
        if !(self.start..=end).contains(&offset) {
            if !self.go_to(offset, end)? {
                return Ok(&[]);
            }
            self.buffer.clear();
            self.start = offset;
        }
        let mut from = (offset - self.start) as usize;
        if self.buffer.len() - from < len {
            let dropped = from.saturating_sub(KEPT);
            self.buffer.drain(..dropped);
            (self.start, from) = (self.start + dropped as u64, from - dropped);
            let wanted = (from + len - self.buffer.len()).max(READ_LEN);
            (&mut self.input).take(wanted as u64).read_to_end(&mut self.buffer)?;
        }
        Ok(&self.buffer[from..self.buffer.len().min(from + len)])
    }

    /// As [`Self::at`], for a large box that must not be held twice.
    pub fn take(&mut self, offset: u64, len: usize) -> Result<Vec<u8>, Error> {
        let len = self.at(offset, len)?.len();
        if len == 0 {
            return Ok(Vec::new());
        }
        let from = (offset - self.start) as usize;
        let rest = self.buffer.split_off(from + len);
        let mut bytes = std::mem::replace(&mut self.buffer, rest);
        bytes.drain(..from);
        self.start = offset + len as u64;
        Ok(bytes)
    }

    /// False if the input ends first.
    fn go_to(&mut self, offset: u64, position: u64) -> Result<bool, Error> {
        match &mut self.input {
            // Systems refuse to seek beyond the largest file that they can hold.
            Input::File(file) if self.seekable => Ok(file.seek(SeekFrom::Start(offset)).is_ok()),
            _ if offset < position => Err(Error::Unsupported(
                "this MP4 has samples before the boxes that index them, so it cannot be read from \
                 a pipe; name the file instead"
                    .to_owned(),
            )),
            input => {
                let skipped = io::copy(&mut input.take(offset - position), &mut io::sink())?;
                self.buffer.clear();
                self.start = position + skipped;
                Ok(self.start == offset)
            }
        }
    }
}
