//! Tests of the crate's public functions. Golden files are under golden/present.

mod fixtures;
mod grid;
mod jsonl;
mod layout;
mod outside;
mod properties;
mod read;
mod render;
mod write;
