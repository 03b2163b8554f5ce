//! Finds the caption data in coded video, without decoding a picture.

pub mod av1;
mod choose;
mod mpeg2;
mod nal;
mod order;
mod picture;
mod scan;
mod user_data;

pub use choose::Chooser;
pub use nal::{MAX_SEI_LEN, Nal};
pub use picture::Picture;
pub use scan::{Codec, Scanner};
pub use user_data::{A53, DVD, SCTE20_LINE_21, T35_ATSC};

#[cfg(test)]
pub use picture::MAX_TRIPLETS;
