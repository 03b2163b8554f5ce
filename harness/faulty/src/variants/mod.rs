//! Decoders that take a choice which the standards permit and the reference does not take.

mod arib;
mod cea608;
mod cea708;
mod converters;
mod data_channels;

use crate::Specimen;

pub fn variants() -> impl Iterator<Item = &'static Specimen> {
    [
        cea608::VARIANTS,
        data_channels::VARIANTS,
        cea708::VARIANTS,
        arib::VARIANTS,
        converters::VARIANTS,
    ]
    .into_iter()
    .flatten()
}

/// A table of variants: `Layer: "name" takes [...] lacks [...] declines [...], "what it does",
/// decode;`. Each list may be left out.
macro_rules! table {
    ($($layer:ident: $name:literal $(takes [$($takes:literal),+])? $(lacks [$($lacks:literal),+])?
        $(declines [$($declines:literal),+])?, $says:literal, $decode:expr;)+) => {
        pub const VARIANTS: &[crate::Specimen] = &[$(crate::Specimen {
            name: $name,
            layer: crate::Layer::$layer,
            differs: crate::Trait::Conforms {
                takes: &[$($($takes),+)?],
                lacks: &[$($($lacks),+)?],
                declines: &[$($($declines),+)?],
            },
            says: $says,
            decode: $decode,
        }),+];
    };
}
use table;
