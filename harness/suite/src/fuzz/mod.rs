//! Random streams, and the making of small cases from them. Here alone the reference is the oracle.

mod draft;
mod kinship;
mod programme;
mod shrink;

pub use draft::Draft;
pub use kinship::{Kinship, Marks};
pub use programme::{Faults, Played, Programme};
pub use shrink::shrink;
