//! Random programmes.

use arbitrary::Unstructured;
use ccproof_model::Channel;
use ccproof_model::notation::Item;

/// The faults that a programme can hold.
pub const FAULTS: &[(&str, &str)] = &[];

/// A random programme.
pub fn generate(
    _: &mut Unstructured<'_>,
    _: Channel,
    _: &dyn Fn(&str) -> u8,
) -> arbitrary::Result<Vec<Vec<(Channel, Item)>>> {
    Ok(Vec::new())
}
