//! Joins the format crates: decoding, encoding, checking and converting, for any channel.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod catalog;
mod check;
mod convert;
mod decode;
mod encode;
mod inspect;
mod record;
mod source;
mod survey;
mod tally;
mod watch;

pub use catalog::{rule, rules, settings, vet_settings};
pub use check::Checker;
pub use convert::{Conversion, Feed, Job};
pub use decode::{decoder, transcribe};
pub use encode::{Encoder, faults, generate};
pub use inspect::inspect;
pub use record::{Recorder, read_units, wrap_units, write_units};
pub use source::{Kind, Source};
pub use survey::Survey;
pub use tally::{Group, Tally};
pub use watch::{Viewer, watch};

pub use ccproof_arib as arib;
pub use ccproof_carriage as carriage;
pub use ccproof_cea608 as cea608;
pub use ccproof_cea708 as cea708;
pub use ccproof_present as present;
