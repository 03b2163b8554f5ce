//! Plain files of ARIB captions: PES packets, data groups, or B37's ten-bit words.

pub mod pes;
pub mod words;
