//! The files and streams that carry caption data.
//!
//! Internal to `ccproof`: nothing here is a stable API.
