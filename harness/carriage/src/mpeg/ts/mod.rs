//! Transport streams (ISO/IEC 13818-1 2.4).

mod data;
mod demux;
mod mux;
mod packet;
mod psip;
mod section;
mod st2038;
mod survey;
mod tables;

pub use demux::read;
pub use mux::VideoMux;
pub use st2038::St2038Writer;
pub use survey::detect;
#[cfg(test)]
pub use survey::{MAX_PROGRAMS, MAX_SURVEY_PACKETS};
