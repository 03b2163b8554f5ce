//! Cases, requirements, sweeps and the judge.
//!
//! Internal to `ccproof`: nothing here is a stable API.
