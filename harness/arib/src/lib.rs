//! Caption packets of ARIB STD-B37 and the STD-B24 text inside them.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod b24;
mod b37;
mod check;
mod convert;
mod decoder;
mod display;
mod generate;
mod notation;
mod receiver;
mod records;
mod relay;
mod rules;
mod settings;

pub use check::Checker;
pub use decoder::decoder;
pub use generate::{FAULTS, generate};
pub use notation::{inspector, script};
pub use relay::{Converter, Unwrapper, Wrapper};
pub use rules::RULES;
pub use settings::SETTINGS;
