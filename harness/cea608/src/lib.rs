//! Line 21 captions, Text and data services (CTA-608-E).
//!
//! Internal to `ccproof`: nothing here is a stable API.
