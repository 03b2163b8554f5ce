//! Caption packets of ARIB STD-B37 and the STD-B24 text inside them.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod b24;
mod b37;
mod decoder;
mod display;
mod receiver;
mod records;
mod rules;
mod settings;

pub use decoder::decoder;
pub use rules::RULES;
pub use settings::SETTINGS;
