//! Digital television captions (CEA-708-B, with 47 CFR 79.102).
//!
//! Data goes up through the standard's layers: `packet`, `block`, `service` (the input buffer),
//! `command`, `windows`, and `compose` for the screen. `packer` is the road back. Clause numbers
//! without a document are CEA-708-B's; docs/readings-708.md lists what we do where it is silent.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod author;
mod block;
mod charset;
mod checker;
mod color;
mod command;
mod compose;
mod decoder;
mod directory;
mod generate;
mod geometry;
mod grid;
mod inspector;
mod lint;
mod meter;
mod packer;
mod packet;
mod pane;
mod parameters;
mod receiver;
mod reframer;
mod report;
mod rules;
mod schedule;
mod script;
mod service;
mod transport;
mod typeset;
mod windows;
mod words;

use ccproof_model::{Channel, Decoder, FrameRate, Inspector, Script, Settings};

pub use author::Author;
pub use charset::substitute;
pub use checker::Checker;
pub use color::{map_to_8_colors, map_to_22_colors};
pub use generate::{FAULTS, generate};
pub use receiver::SETTINGS;
pub use reframer::Reframer;
pub use rules::RULES;

/// The decoder for one of S1-S63, or for the caption service directory.
pub fn decoder(channel: Channel, settings: &Settings) -> Result<Box<dyn Decoder>, String> {
    let receiver = receiver::Receiver::new(settings)?;
    match channel {
        Channel::Service(number @ 1..=63) => {
            Ok(Box::new(decoder::ServiceDecoder::new(number, receiver)))
        }
        Channel::Directory => Ok(Box::<directory::DirectoryDecoder>::default()),
        other => Err(format!("{other} is not a 708 channel")),
    }
}

/// Turns the notation of cases into frames. Each frame says how much it holds, whatever the rate.
pub fn script(_rate: FrameRate) -> Box<dyn Script> {
    Box::<script::Sender>::default()
}

/// Turns frames into the notation of cases.
pub fn inspector() -> Box<dyn Inspector> {
    Box::<inspector::Speller>::default()
}
