//! Takes a stream apart so that one layer can be changed, and puts it together for the reference.

pub mod arib;
pub mod dtvcc;
pub mod line21;
pub mod windows;
