//! The crate through its public items: scripts in, screens and findings out.

#![cfg(test)]

mod check;
mod convert;
mod generate;
mod golden;
mod inspect;
mod limits;
mod script;
mod support;
mod wrap;
