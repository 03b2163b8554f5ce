//! Decoders under test, their limits and their results.
//!
//! Internal to `ccproof`: nothing here is a stable API.
