//! MPEG transport, program and elementary streams, and MP4: the carriers that hold video.
//!
//! Reading, a container hands bytes to `video`, which finds each picture's caption data, and
//! `timeline` puts the pictures in display order. Writing, `encode` codes real pictures for a
//! container to wrap. docs/video.md is the manual.

mod bits;
mod clock;
mod encode;
mod mp4;
mod options;
mod pes;
mod program_stream;
mod rules;
#[cfg(test)]
mod tests;
mod timeline;
mod ts;
mod video;

use ccproof_model::{Error, FrameRate, Settings, UnitSink};

pub use options::SETTINGS;
pub use rules::RULES;

use crate::{Format, Input, WriteSeek, Writer};
use encode::VideoWriter;
use options::Options;
use program_stream::{PACK, Packs};

pub fn detect(head: &[u8]) -> Option<Format> {
    let zeros = head.iter().take_while(|&&byte| byte == 0).count();
    match head[zeros..] {
        [1, PACK, ..] if zeros >= 2 => Some(Format::Ps),
        [1, 0xB3, ..] if zeros >= 2 => Some(Format::M2v),
        _ => {
            mp4::detect(head).or_else(|| ts::detect(head)).or_else(|| program_stream::detect(head))
        }
    }
}

pub fn read(
    format: Format,
    input: Input<'_>,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    match format {
        Format::Mp4 | Format::Fmp4 => mp4::read(input, settings, out),
        Format::M2v => program_stream::read_elementary(input, settings, out),
        Format::Ps => program_stream::read(input, settings, out),
        _ => ts::read(input, settings, out),
    }
}

pub fn writer<'w>(
    format: Format,
    to: &'w mut dyn WriteSeek,
    rate: FrameRate,
    settings: &Settings,
) -> Result<Box<dyn Writer + 'w>, Error> {
    let options = Options::new(format, rate, settings)?;
    Ok(match format {
        Format::St2038 => Box::new(ts::St2038Writer::new(to, options, settings)?),
        Format::Mp4 | Format::Fmp4 => VideoWriter::boxed(mp4::Movie::new(to, options)?, options),
        Format::M2v | Format::Ps => {
            VideoWriter::boxed(Packs::new(to, format == Format::Ps), options)
        }
        _ => VideoWriter::boxed(ts::VideoMux::new(to, options), options),
    })
}
