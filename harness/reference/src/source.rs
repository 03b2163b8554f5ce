//! A user's file, or standard input, recognised by its content.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::str::FromStr;

use ccproof_model::{Error, Findings, Settings, UnitSink};

use crate::carriage::{self, Format, HEAD_LEN, Input};
use crate::present::{self, Cue, Subtitle};

/// Any format that ccproof reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Carrier(Format),
    Subtitles(Subtitle),
}

impl Kind {
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let subtitles = Subtitle::from_extension(&extension).map(Self::Subtitles);
        subtitles.or_else(|| Format::from_extension(&extension).map(Self::Carrier))
    }

    fn detect(head: &[u8]) -> Option<Self> {
        Format::detect(head)
            .map(Self::Carrier)
            .or_else(|| Subtitle::detect(head).map(Self::Subtitles))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Carrier(format) => format.fmt(f),
            Self::Subtitles(format) => format.fmt(f),
        }
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        name.parse().map(Self::Subtitles).or_else(|_| name.parse().map(Self::Carrier)).map_err(
            |carriers| {
                let subtitles: Vec<_> = Subtitle::ALL.iter().map(|format| format.name()).collect();
                format!("{carriers}, {}", subtitles.join(", "))
            },
        )
    }
}

enum Bytes {
    File(File),
    /// Can be read once.
    Stream(Box<dyn Read>),
}

pub struct Source {
    pub kind: Kind,
    bytes: Bytes,
}

/// A copy in a file that has no name, so nothing is left behind.
pub(crate) fn spool(from: &mut dyn Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    io::copy(from, &mut file)?;
    file.rewind()?;
    Ok(file)
}

impl Source {
    /// `-` is standard input. `kind` overrides what the content says.
    pub fn open(path: &Path, kind: Option<Kind>) -> Result<Self, Error> {
        let mut head = Vec::new();
        let mut sample = |from: &mut dyn Read| from.take(HEAD_LEN as u64).read_to_end(&mut head);
        let mut stream: Box<dyn Read> = Box::new(io::stdin());
        let mut regular = None;
        if path != "-" {
            let file = File::open(path)?;
            if file.metadata()?.is_file() { regular = Some(file) } else { stream = Box::new(file) }
        }
        match &mut regular {
            Some(file) => sample(file)?,
            None => sample(&mut stream)?,
        };
        if head.is_empty() {
            return Err(Error::Unsupported("it is empty".into()));
        }
        let kind = kind.or_else(|| Kind::detect(&head)).ok_or_else(|| {
            let hint = match Kind::from_path(path) {
                Some(kind) => {
                    format!("it does not start like {kind}; `--from {kind}` reads it as that")
                }
                None => "`ccproof list --formats` names those that it does".into(),
            };
            Error::Unsupported(format!("its format is not one that ccproof knows: {hint}"))
        })?;
        let bytes = regular
            .map_or_else(|| Bytes::Stream(Box::new(Cursor::new(head).chain(stream))), Bytes::File);
        let mut source = Self { kind, bytes };
        if matches!(kind, Kind::Carrier(Format::Mp4 | Format::Fmp4)) {
            source.keep()?;
        }
        Ok(source)
    }

    pub fn of_bytes(format: Format, mut bytes: &[u8]) -> io::Result<Self> {
        Ok(Self { kind: Kind::Carrier(format), bytes: Bytes::File(spool(&mut bytes)?) })
    }

    /// Lets a stream be read more than once.
    pub fn keep(&mut self) -> Result<(), Error> {
        if let Bytes::Stream(stream) = &mut self.bytes {
            self.bytes = Bytes::File(spool(stream)?);
        }
        Ok(())
    }

    pub fn is_kept(&self) -> bool {
        matches!(self.bytes, Bytes::File(_))
    }

    fn input(&mut self) -> io::Result<Input<'_>> {
        Ok(match &mut self.bytes {
            Bytes::File(file) => {
                file.rewind()?;
                Input::File(file.try_clone()?)
            }
            Bytes::Stream(stream) => Input::Stream(Box::new(stream)),
        })
    }

    pub fn carrier(&self) -> Result<Format, Error> {
        match self.kind {
            Kind::Carrier(format) => Ok(format),
            Kind::Subtitles(format) => Err(Error::Unsupported(format!(
                "it holds {format} subtitles, not caption data; `ccproof convert` encodes them"
            ))),
        }
    }

    pub fn read(&mut self, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
        carriage::read(self.carrier()?, self.input()?, settings, out)
    }

    pub fn read_cues(
        &mut self,
        format: Subtitle,
        settings: &Settings,
        findings: &mut dyn Findings,
        each: &mut dyn FnMut(Cue) -> Result<(), Error>,
    ) -> Result<(), Error> {
        present::read_subtitles(format, &mut self.reader()?, settings, findings, each)
    }

    /// Has an MCC writer that is given `writing` copy this MCC file's notice.
    pub fn lend_notice(&mut self, writing: &mut Settings) -> Result<(), Error> {
        self.keep()?;
        carriage::lend_notice(self.reader()?, writing)
    }

    fn reader(&mut self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self.input()? {
            Input::File(file) => Box::new(file),
            Input::Stream(stream) => stream,
        })
    }
}
