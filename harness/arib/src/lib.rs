//! Caption packets of ARIB STD-B37 and the STD-B24 text inside them.
//!
//! Internal to `ccproof`: nothing here is a stable API.
