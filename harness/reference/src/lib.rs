//! Decoding, checking and converting any channel of any file.
//!
//! Internal to `ccproof`: nothing here is a stable API.
