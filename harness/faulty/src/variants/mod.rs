//! Decoders that take a choice which the standards permit and the reference does not take.

use crate::Specimen;

pub fn variants() -> impl Iterator<Item = &'static Specimen> {
    [].iter()
}
