//! MPEG transport, program and elementary streams, and MP4.

use ccproof_model::{Error, FrameRate, Rule, Settings, UnitSink};

use crate::{Format, Input, WriteSeek, Writer};

pub const RULES: &[&Rule] = &[];
pub const SETTINGS: &[(&str, &str)] = &[];

pub fn detect(_head: &[u8]) -> Option<Format> {
    None
}

pub fn read(format: Format, _: Input<'_>, _: &Settings, _: &mut dyn UnitSink) -> Result<(), Error> {
    Err(Error::Unsupported(format!("{format} cannot be read")))
}

pub fn writer<'w>(
    format: Format,
    _: &'w mut dyn WriteSeek,
    _: FrameRate,
    _: &Settings,
) -> Result<Box<dyn Writer + 'w>, Error> {
    Err(Error::Unsupported(format!("{format} cannot be written")))
}
