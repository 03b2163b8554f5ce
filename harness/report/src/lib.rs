//! Results for a terminal, JUnit, Markdown and HTML.
//!
//! Internal to `ccproof`: nothing here is a stable API.
