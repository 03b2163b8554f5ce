//! The crate from outside: notation in, screens and findings out.

#![cfg(test)]

mod author;
mod blocking;
mod captions;
mod checker;
mod properties;
mod reencoder;
mod support;
mod text_services;
mod xds;
