//! Screens as text, subtitles and pictures.
//!
//! Internal to `ccproof`: nothing here is a stable API.
