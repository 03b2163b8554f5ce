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
