//! The command, run as users run it, against decoders that are small shell scripts.

mod files;
mod misbehaving;
mod plugging_in;
mod report;
mod run;
mod sandbox;
