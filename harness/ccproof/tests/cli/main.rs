//! The command, run as users run it, against decoders that are small shell scripts.

mod arib;
mod export;
mod files;
mod javascript;
mod misbehaving;
mod plugging_in;
mod report;
mod run;
mod sandbox;
