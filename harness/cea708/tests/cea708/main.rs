//! Streams in the notation of cases, against what the standard says of them.

mod authoring;
mod checking;
mod layers;
mod properties;
mod receiver;
mod reframing;
mod support;
mod windows;
