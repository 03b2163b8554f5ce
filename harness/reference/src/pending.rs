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
pub mod arib {
    pub use ccproof_arib::*;
    use ccproof_model::*;
    pub const FAULTS: &[(&str, &str)] = &[];
    pub fn generate(
        _: &mut arbitrary::Unstructured<'_>,
        _: Channel,
        _: &dyn Fn(&str) -> u8,
    ) -> arbitrary::Result<Vec<Vec<(Channel, notation::Item)>>> {
        Ok(Vec::new())
    }
    pub fn script(_: FrameRate) -> Box<dyn Script> {
        Box::new(super::Absent)
    }
    pub fn inspector() -> Box<dyn Inspector> {
        Box::new(super::Absent)
    }
    pub struct Checker;
    impl Checker {
        pub fn new(_: &Settings) -> Self {
            Self
        }
        pub fn push(&mut self, _: &Unit<'_>, _: &mut dyn Findings) {}
        pub fn finish(&mut self, _: &mut dyn Findings) {}
        pub fn channels(&self) -> Vec<(Channel, Option<String>)> {
            Vec::new()
        }
    }
    pub struct Wrapper;
    impl Wrapper {
        pub fn new(_: FrameRate, _: &Settings) -> Result<Self, String> {
            Ok(Self)
        }
        pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
            out.unit(unit)
        }
        pub fn finish(&mut self, _: &mut dyn UnitSink) -> Result<(), Error> {
            Ok(())
        }
    }
    pub struct Unwrapper;
    impl Unwrapper {
        pub fn new() -> Self {
            Self
        }
        pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
            out.unit(unit)
        }
        pub fn finish(&mut self, _: &mut dyn UnitSink) -> Result<(), Error> {
            Ok(())
        }
    }
    pub struct Converter;
    impl Converter {
        pub fn new(_: &Settings) -> Result<Option<Self>, String> {
            Ok(None)
        }
        pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
            out.unit(unit)
        }
        pub fn finish(&mut self, _: &mut dyn UnitSink) -> Result<(), Error> {
            Ok(())
        }
    }
}
pub mod present {
    use ccproof_model::*;
    pub use ccproof_present::*;
}
