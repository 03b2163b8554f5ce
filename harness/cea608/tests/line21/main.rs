//! The crate from outside: notation in, screens and findings out.

mod blocking;
mod captions;
mod support;
mod text_services;
mod xds;
