//! The command, run as users run it, against decoders that are small shell scripts.

mod arib;
mod browser;
mod conversions;
mod export;
mod files;
mod fuzzing;
mod javascript;
mod limits;
mod misbehaving;
mod outputs;
mod pages;
mod plugging_in;
mod report;
mod run;
mod sandbox;
mod staying_text;
