//! Sweeps of ARIB STD-B37 and of the STD-B24 coding inside it. Packets and codes are laid out here
//! from the tables, so that a mistake shared by our encoder and our decoder cannot hide.

mod characters;
mod colors;
mod controls;
mod ecc;
mod headers;
mod packet;
mod sheet;
mod styles;

use super::Sweep;

pub(super) const SWEEPS: &[Sweep] = &[
    Sweep { name: "ARIB error correction", exhaustive: false, write: ecc::every_position },
    Sweep { name: "ARIB error samples", exhaustive: false, write: ecc::few_samples },
    Sweep { name: "ARIB header words", exhaustive: false, write: headers::defined },
    Sweep { name: "ARIB control codes", exhaustive: false, write: controls::codes },
    Sweep { name: "ARIB characters", exhaustive: false, write: characters::small_sets },
    Sweep { name: "ARIB code sets", exhaustive: false, write: characters::designations },
    Sweep { name: "ARIB colours", exhaustive: false, write: colors::write },
    Sweep { name: "ARIB converted styles", exhaustive: false, write: styles::write },
    Sweep { name: "ARIB more error samples", exhaustive: true, write: ecc::many_samples },
    Sweep { name: "ARIB undefined header words", exhaustive: true, write: headers::undefined },
    Sweep { name: "ARIB waits", exhaustive: true, write: controls::waits },
    Sweep { name: "ARIB kanji", exhaustive: true, write: characters::kanji },
];
