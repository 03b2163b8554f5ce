//! The crate from outside: notation in, screens and findings out.

mod captions;
mod support;
