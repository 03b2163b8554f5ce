//! Decoders that put the suite to the test. Each [fault](faults) must fail a case that cites the
//! requirement it breaks, and each permitted [variant](variants) must pass every case.
//!
//! All of them wrap the reference: they rewrite the stream that goes in or the screens that come
//! out. They hold a whole stream in memory, so they are for cases, not for recordings.

mod faults;
mod job;
mod report;
mod serve;
mod specimen;
mod variants;
mod wrap;

use std::path::Path;
use std::sync::LazyLock;

use ccproof_suite::{SourceFile, Suite};

pub use faults::{controls, faults};
pub use report::report;
pub use serve::serve;
pub use specimen::{Layer, Specimen, Trait};
pub use variants::variants;

/// Every decoder here.
pub fn all() -> impl Iterator<Item = &'static Specimen> {
    controls().chain(faults()).chain(variants())
}

pub fn named(name: &str) -> Option<&'static Specimen> {
    all().find(|specimen| specimen.name == name)
}

/// The default suite, read from the source tree.
pub fn suite() -> &'static Suite {
    static SUITE: LazyLock<Suite> = LazyLock::new(|| {
        let corpora = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpora");
        let files = SourceFile::under(&corpora).expect("corpora/ is read");
        Suite::built_in(&files, false).expect("every case is sound")
    });
    &SUITE
}
