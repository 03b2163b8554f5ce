//! The public API. None of it can be withdrawn, so no type of the inner crates shows through.

mod decoder;
mod harness;
mod stream;

use std::fmt;

pub use decoder::{Decoder, Frame, Screen};
pub use harness::{Harness, Report};
pub use stream::Stream;

/// Misuse, such as an unknown channel. A decoder's faults are never errors: they are in a [`Report`].
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn error(cause: impl fmt::Display) -> Error {
    Error(cause.to_string())
}
