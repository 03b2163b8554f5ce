//! Screens as text, subtitles and pictures.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod cue;
mod geometry;
mod grid;
pub mod jsonl;
mod layout;
mod palette;
mod read;
mod render;
mod rules;
mod subtitle;
mod write;

pub use cue::{Cue, cues_to_screens};
pub use grid::grid;
pub use layout::{Layout, flatten};
pub use read::read_subtitles;
pub use render::render;
pub use rules::RULES;
pub use subtitle::Subtitle;
pub use write::SubtitleWriter;

/// The settings that this crate reads, each with a line of help.
pub const SETTINGS: &[(&str, &str)] = &[
    ("encoding", "The code page of subtitles that are not Unicode; the default is windows-1252"),
    ("aspect", "The shape of a picture: 16:9 or 4:3"),
    ("width", "The width of a picture in pixels, from 160 to 3840"),
];
