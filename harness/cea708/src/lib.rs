//! Digital television captions (CEA-708-B).
//!
//! Internal to `ccproof`: nothing here is a stable API.
