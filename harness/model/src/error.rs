//! Why a file cannot be read or written at all. Damaged captions are findings, not errors.

/// The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// `place` is such as "line 12" or "byte 4096".
    #[error("{place}: {cause}")]
    Malformed { place: String, cause: String },
    /// The input or the request is sound, but ccproof cannot serve it.
    #[error("{0}")]
    Unsupported(String),
    /// A size that input controls is past its documented limit.
    #[error("{place}: {what} is over the limit of {limit}")]
    OverLimit { place: String, what: &'static str, limit: u64 },
}

impl Error {
    pub fn at_line(line: u64, cause: impl Into<String>) -> Self {
        Self::Malformed { place: format!("line {line}"), cause: cause.into() }
    }

    pub fn at_byte(offset: u64, cause: impl Into<String>) -> Self {
        Self::Malformed { place: format!("byte {offset}"), cause: cause.into() }
    }
}
