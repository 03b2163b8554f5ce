//! Stand-ins for the parts of the format crates that are not built yet.
#![allow(unused, clippy::all)]
use ccproof_model::*;
struct Absent;
impl Transmitter for Absent {
    fn transmit(&mut self, _: &mut Frame) {}
    fn is_idle(&self) -> bool {
        true
    }
}
impl Script for Absent {
    fn send(&mut self, _: &[(Channel, notation::Item)]) -> Result<Vec<Sent>, String> {
        Err("not built yet".into())
    }
}
impl Inspector for Absent {
    fn push(&mut self, _: &Unit<'_>, _: &mut dyn FnMut(Trace)) {}
    fn finish(&mut self, _: &mut dyn FnMut(Trace)) {}
}
pub mod cea608 {
    pub use ccproof_cea608::*;
}
pub use ccproof_cea708 as cea708;
pub use ccproof_arib as arib;
pub mod present {
    use ccproof_model::*;
    pub use ccproof_present::*;
}
