//! Extended Data Services (CTA-608-E 8.6, 9): pairs to [`Packet`]s to [`Value`]s, and back.

mod assembler;
mod clock;
mod composite;
mod fields;
mod packet;
mod rating;
mod receiver;
mod tables;
mod value;

pub use clock::{Span, Start, TimeOfDay, TimeZone, Weekday};
pub(crate) use composite::combine;
pub use fields::{
    Aps, Audio, CaptionService, Cgms, Keyword, Language, Location, MainAudio, SecondAudio,
    WeatherCode,
};
pub use packet::{Class, Packet};
pub(crate) use packet::{END, OUT_OF_BAND, checksum};
pub use rating::{Flag, Rating, System};
pub(crate) use receiver::{Key, Receiver, Update};
pub use value::Value;

use ccproof_model::Time;

/// How often these two packets should be repeated (E.7.3 b).
pub(crate) const RATING_INTERVAL: Time = Time::from_millis(3000);
pub(crate) const COPY_CONTROL_INTERVAL: Time = Time::from_millis(5000);
