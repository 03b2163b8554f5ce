//! MacCaption MCC: one ancillary packet a line, in hexadecimal with letters for common runs.

mod letters;
mod read;
mod write;

pub use read::{detect, read};
pub use write::{MccWriter, lend_notice};

const SIGNATURE: &str = "MacCaption_MCC";
