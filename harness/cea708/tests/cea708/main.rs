//! Streams in the notation of cases, against what the standard says of them.

mod layers;
mod support;
mod windows;
