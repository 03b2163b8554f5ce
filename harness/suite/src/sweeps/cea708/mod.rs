//! Sweeps of CEA-708-B. Codes and parameters are sent as bytes laid out from the standard's tables,
//! so that a mistake shared by our encoder and our decoder cannot hide.

mod codes;
mod fields;
mod framing;
mod orderings;
mod sheet;

use super::Sweep;

pub(super) const SWEEPS: &[Sweep] = &[
    Sweep { name: "708 base codes", exhaustive: false, write: codes::base },
    Sweep { name: "708 extended codes", exhaustive: false, write: codes::extended },
    Sweep { name: "708 colours", exhaustive: false, write: fields::colors },
    Sweep { name: "708 sequence numbers", exhaustive: false, write: framing::sequence_numbers },
    Sweep { name: "708 services", exhaustive: false, write: framing::services },
    Sweep { name: "708 parameters", exhaustive: true, write: fields::parameters },
    Sweep { name: "708 window maps", exhaustive: true, write: fields::window_maps },
    Sweep { name: "708 delay times", exhaustive: true, write: fields::delay_times },
    Sweep { name: "708 cut codes", exhaustive: true, write: codes::cut },
    Sweep { name: "708 segment lengths", exhaustive: true, write: codes::segment_lengths },
    Sweep { name: "708 packet sizes", exhaustive: true, write: framing::packet_sizes },
    Sweep { name: "708 block sizes", exhaustive: true, write: framing::block_sizes },
    Sweep { name: "708 orderings", exhaustive: true, write: orderings::write },
];
