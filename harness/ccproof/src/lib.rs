//! Judges a CEA-608, CEA-708 or ARIB caption decoder from inside `cargo test` or a fuzz target.
//!
//! Implement [`Decoder`], and hand it to a [`Harness`]:
//!
//! ```
//! use ccproof::{Decoder, Frame, Harness, Screen};
//!
//! struct Mute;
//!
//! impl Decoder for Mute {
//!     fn push(&mut self, _frame: &Frame) {}
//!
//!     fn screen(&self) -> Screen {
//!         Screen::new()
//!     }
//! }
//!
//! let report = Harness::new(&["CC1"], |_channel| Mute).cases("608.pop-on.basic").run()?;
//! assert!(!report.conforms());
//! println!("{report}");
//! # Ok::<(), ccproof::Error>(())
//! ```
//!
//! [`Stream`] gives random streams, on which [`Harness::compare`] sets a decoder against the
//! reference. Everything else is done by the `ccproof` command.
//!
//! Channels, facets and faults are named by the words that the command and the manual use.

#![warn(missing_docs)]

mod api;
mod embedded;

pub use api::{Decoder, Error, Frame, Harness, Report, Screen, Stream};
