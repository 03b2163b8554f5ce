//! Decoders with one fault each, of the kinds that are reported against real players.

mod arib;
mod cea608;
mod cea708;

use ccproof_model::Transcript;

use crate::job::Job;
use crate::{Layer, Specimen, Trait};

pub fn faults() -> impl Iterator<Item = &'static Specimen> {
    [cea608::FAULTS, cea708::FAULTS, arib::FAULTS].into_iter().flatten()
}

/// Each wrapper with no fault in it, to show that a failure comes from the fault alone.
pub fn controls() -> impl Iterator<Item = &'static Specimen> {
    const CONTROLS: &[Specimen] = &[
        control("608-control", Layer::Line21, |job| job.inputs(|input, _| vec![input]).decode()),
        control("708-control", Layer::Dtvcc, |job| job.codes().decode()),
        control("708-window-control", Layer::Dtvcc, |job| job.commands(|code, _| vec![code])),
        control("arib-control", Layer::Pes, |job| job.controls(|_| {})),
        control("arib-packet-control", Layer::Ancillary, |job| job.words(|_| {}).decode()),
    ];
    CONTROLS.iter()
}

const fn control(name: &'static str, layer: Layer, decode: fn(Job) -> Transcript) -> Specimen {
    Specimen { name, layer, differs: Trait::Control, says: "The wrapper with no fault.", decode }
}

/// A table of faults: `Layer: "name" breaks "requirement", "what it does", decode;`.
macro_rules! table {
    ($($layer:ident: $name:literal breaks $broken:literal, $says:literal, $decode:expr;)+) => {
        pub const FAULTS: &[crate::Specimen] = &[$(crate::Specimen {
            name: $name,
            layer: crate::Layer::$layer,
            differs: crate::Trait::Breaks($broken),
            says: $says,
            decode: $decode,
        }),+];
    };
}
use table;
