//! Time, channels, caption data, screens and findings: what every other crate shares.
//!
//! Data makes one trip. A carrier yields [`Unit`]s, a [`Decoder`] turns them into [`Screen`]s or
//! [`Record`]s, and both report [`Finding`]s on the way. A [`Transmitter`] is the road back.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod channel;
mod data;
mod decode;
mod directory;
mod error;
mod finding;
mod keyword;
pub mod notation;
mod screen;
mod settings;
mod style;
pub mod text;
mod time;
mod transmit;
mod window;

pub use channel::{Channel, Standard};
pub use data::{CcType, Field, Payload, Place, Triplet, Unit, UnitSink};
pub use decode::{Change, Decoder, Event, Events, Inspector, Record, Trace, Transcript};
pub use directory::ServiceEntry;
pub use error::Error;
pub use finding::{Finding, Findings, Rule, Severity};
pub use screen::{Cell, CellBox, Glyph, Plane, Row, Screen};
pub use settings::Settings;
pub use style::{Color, Edge, Offset, Opacity, Size, Style};
pub use time::{FrameRate, Time, TimeCode};
pub use transmit::{Frame, Script, Sent, Transmitter};
pub use window::{Area, Border, Direction, Effect, Justify, Window};

#[doc(hidden)]
pub use {schemars, serde};
