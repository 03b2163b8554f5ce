//! Sweeps of the tables of CTA-608-E and 47 CFR 79.101.

mod case;
mod codes;
mod commands;
mod pairs;
mod tables;
mod xds;

use super::Sweep;

pub(super) const SWEEPS: &[Sweep] = &[
    Sweep { name: "608 characters", exhaustive: false, write: codes::characters },
    Sweep { name: "608 PACs", exhaustive: false, write: codes::preambles },
    Sweep { name: "608 mid-row codes", exhaustive: false, write: codes::mid_row_codes },
    Sweep { name: "608 attribute codes", exhaustive: false, write: codes::attribute_codes },
    Sweep { name: "608 commands", exhaustive: false, write: commands::in_each_mode },
    Sweep { name: "608 mode changes", exhaustive: false, write: commands::mode_changes },
    Sweep { name: "608 XDS", exhaustive: false, write: xds::write },
    Sweep { name: "608 byte pairs", exhaustive: true, write: pairs::write },
];
