//! The form that most targets' inputs share, and ways of handing one to a reader.

use std::fmt::Display;
use std::io::{self, Read};
use std::str::FromStr;

use ccproof_model::Settings;

/// A file, after an optional first line of settings: `#!channel=CC2 lenient`. So any caption file
/// is a seed as it stands, and the settings' own parsers are fuzzed too.
pub struct Sample<'a> {
    pub settings: Settings,
    pub body: &'a [u8],
}

impl<'a> Sample<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        let split = data.strip_prefix(b"#!").and_then(|rest| {
            let end = rest.iter().position(|byte| *byte == b'\n')?;
            Some((&rest[..end], &rest[end + 1..]))
        });
        let (line, body) = split.unwrap_or((b"", data));
        let mut settings: Settings = String::from_utf8_lossy(line).split_whitespace().collect();
        // It names a file to open.
        settings.0.remove("notice");
        Self { settings, body }
    }

    /// A setting that steers the target. One that cannot be read counts as not given.
    pub fn choice<T: FromStr<Err: Display>>(&self, name: &str) -> Option<T> {
        self.settings.get(name).ok().flatten()
    }

    /// The format that `from` names, or else the one that was detected, or else any.
    pub fn format<T>(&self, formats: &[T], detected: Option<T>) -> T
    where
        T: FromStr<Err: Display> + Copy + PartialEq,
    {
        let given = self.choice("from").into_iter().chain(detected).find(|it| formats.contains(it));
        given.unwrap_or(formats[self.body.len() % formats.len()])
    }
}

/// A pipe that delivers its bytes a few at a time, cut where the bytes themselves say.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let piece = self.0.first().map_or(0, |byte| (usize::from(*byte) + self.0.len()) % 13 + 1);
        let len = piece.min(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}

pub fn temporary(bytes: &[u8]) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    io::Write::write_all(&mut file, bytes).expect("a temporary file can be written");
    file
}
