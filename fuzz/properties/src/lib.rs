//! What must hold for any input: the bodies of the fuzz targets, free of libFuzzer so that the
//! ordinary tests can run them too. A property that does not hold panics.
//!
//! docs/cargo-fuzz.md lists the properties and the form of each target's input.

mod adapters;
mod carriers;
mod cases;
mod commands;
mod conversions;
mod ecc;
mod input;
mod raw;
mod repair;
mod screens;
mod subtitles;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

use ccproof_model::Standard;

pub type Property = fn(&[u8]);

/// By the name of the target's file, and of its folders of seeds and regressions.
pub const TARGETS: [(&str, Property); 15] = [
    ("adapters", adapters::check),
    ("arib_bytes", raw::arib),
    ("arib_commands", |data| commands::check(Standard::Arib, data)),
    ("binary_carriers", |data| carriers::check(carriers::BINARY, data)),
    ("cases", cases::check),
    ("cea608_bytes", raw::cea608),
    ("cea608_commands", |data| commands::check(Standard::Cea608, data)),
    ("cea708_bytes", raw::cea708),
    ("cea708_commands", |data| commands::check(Standard::Cea708, data)),
    ("conversions", conversions::check),
    ("ecc", ecc::check),
    ("mp4", |data| carriers::check(carriers::MP4, data)),
    ("mpeg_streams", |data| carriers::check(carriers::MPEG, data)),
    ("subtitles", subtitles::check),
    ("text_carriers", |data| carriers::check(carriers::TEXT, data)),
];

/// The most heap that an input may take, with everything that its property keeps for comparing.
const MAX_HEAP: u64 = 256 << 20;

pub fn run(target: &str, data: &[u8]) {
    let (_, property) = TARGETS.iter().find(|(name, _)| *name == target).expect("it is a target");
    within_heap(MAX_HEAP, || property(data));
}

/// libFuzzer's own limit on allocations needs a sanitizer, which stable Rust does not have.
fn within_heap<T>(limit: u64, work: impl FnOnce() -> T) -> T {
    let mut result = None;
    let peak = allocation_counter::measure(|| result = Some(work())).bytes_max;
    assert!(peak <= limit, "it took {peak} bytes of heap, and may take {limit}");
    result.expect("the work was done")
}

/// Shows only the first difference between two long lists.
#[track_caller]
fn assert_same<T: PartialEq + Debug>(before: &[T], after: &[T], cause: &str) {
    for index in 0..before.len().max(after.len()) {
        assert_eq!(before.get(index), after.get(index), "{cause} changes item {index}");
    }
}
