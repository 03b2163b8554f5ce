//! Scenarist SCC: one field of line 21, as time codes and hexadecimal pairs.

mod read;
mod write;

use ccproof_model::{Error, Field, Settings};

pub use read::{detect, read};
pub use write::SccWriter;

const SIGNATURE: &str = "Scenarist_SCC";

fn field(settings: &Settings) -> Result<Field, Error> {
    let number = crate::options::within(settings, "field", 1..=2u8)?;
    Ok(if number == Some(2) { Field::Two } else { Field::One })
}
