//! The crate through its public items: scripts in, screens and findings out.

#![cfg(test)]

mod generate;
mod script;
mod support;
