//! The files and streams that carry caption data.
//!
//! A carrier turns a file's bytes into [`Unit`]s and back. It knows nothing of caption commands.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod anc;
mod arib;
mod cc_data;
mod cdp;
mod format;
mod frames;
mod input;
mod line21;
mod mcc;
mod mpeg;
mod options;
mod pacer;
mod packets;
mod pcap;
mod rcwt;
mod rules;
mod scc;
mod textual;
mod timeline;

use std::io::{Seek, Write};

use ccproof_model::{Error, Findings, FrameRate, Rule, Settings, Unit, UnitSink};

pub use format::{Format, HEAD_LEN};
pub use input::Input;
pub use mcc::lend_notice;

pub trait WriteSeek: Write + Seek {}

impl<T: Write + Seek + ?Sized> WriteSeek for T {}

/// Takes units already framed at its rate: at most one of `cc_data` a frame, perhaps with frames
/// left out. It writes in small pieces, so give it a buffered file.
pub trait Writer {
    /// A finding says what the format cannot hold.
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error>;

    /// Shows `text` in the picture from now on, where there is one.
    fn label(&mut self, _text: &str) {}

    fn finish(self: Box<Self>, out: &mut dyn Findings) -> Result<(), Error>;
}

/// Pushes a file's caption data to `out`, in display order.
pub fn read(
    format: Format,
    input: Input<'_>,
    settings: &Settings,
    out: &mut dyn UnitSink,
) -> Result<(), Error> {
    match format {
        Format::Cdp | Format::CdpSerial => cdp::read(format, input, settings, out),
        Format::Scc => scc::read(input, settings, out),
        Format::Mcc => mcc::read(input, settings, out),
        Format::CcData => cc_data::read(input, settings, out),
        Format::Rcwt => rcwt::read(input, settings, out),
        Format::B37 | Format::B37Hex => arib::words::read(format, input, settings, out),
        Format::Pes | Format::Es => arib::pes::read(format, input, settings, out),
        Format::Y4m => line21::read(input, settings, out),
        Format::Pcap => pcap::read(input, settings, out),
        _ => mpeg::read(format, input, settings, out),
    }
}

pub fn writer<'w>(
    format: Format,
    to: &'w mut dyn WriteSeek,
    rate: FrameRate,
    settings: &Settings,
) -> Result<Box<dyn Writer + 'w>, Error> {
    Ok(match format {
        Format::Cdp | Format::CdpSerial => {
            Box::new(cdp::FileWriter::new(format, to, rate, settings)?)
        }
        Format::Scc => Box::new(scc::SccWriter::new(to, settings)?),
        Format::Mcc => Box::new(mcc::MccWriter::new(to, rate, settings)?),
        Format::CcData => Box::new(cc_data::CcDataWriter::new(to, rate)),
        Format::Rcwt => Box::new(rcwt::RcwtWriter::new(to)?),
        Format::B37 | Format::B37Hex => Box::new(arib::words::WordWriter::new(format, to, rate)),
        Format::Pes | Format::Es => Box::new(arib::pes::PesWriter::new(format, to)),
        Format::Y4m => Box::new(line21::Y4mWriter::new(to, rate, settings)?),
        Format::Pcap => return Err(Error::Unsupported("pcap can be read but not written".into())),
        _ => mpeg::writer(format, to, rate, settings)?,
    })
}

/// Every rule that a reader or a writer can report.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    rules::RULES.iter().chain(mpeg::RULES).copied()
}

/// Every setting's name, with a line of help.
pub fn settings() -> impl Iterator<Item = (&'static str, &'static str)> {
    options::SETTINGS.iter().chain(mpeg::SETTINGS).copied()
}
