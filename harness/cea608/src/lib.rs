//! Line 21 captions, Text and data services (CTA-608-E, 47 CFR 79.101).
//!
//! A `Line` sorts one field's pairs by service, and a `Terminal` applies one channel's codes to its
//! memories. docs/readings-608.md lists what we do where the texts are silent or at odds.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod article;
mod author;
mod blocking;
mod charset;
mod checker;
mod code;
mod conduct;
mod cursor;
mod decoder;
mod generate;
mod inspector;
mod line;
mod memory;
mod mnemonic;
mod reencoder;
mod rules;
mod script;
mod service;
mod signal;
mod terminal;
mod url;
pub mod xds;

pub use author::Author;
pub use checker::Checker;
pub use decoder::{SETTINGS, decoder};
pub use generate::{FAULTS, generate};
pub use inspector::inspector;
pub use reencoder::Reencoder;
pub use rules::RULES;
pub use script::script;
