//! A file spelt out layer by layer, for all three standards at once.

use ccproof_model::{
    Error, Finding, Findings, FrameRate, Inspector, Settings, Standard, Trace, Unit, UnitSink,
};

use crate::{Source, arib, cea608, cea708};

struct Pass<'a, F> {
    inspectors: [Box<dyn Inspector>; 3],
    each: F,
    rate: FrameRate,
    findings: &'a mut dyn Findings,
}

impl<F: FnMut(FrameRate, Standard, Trace) -> Result<(), Error>> Pass<'_, F> {
    fn step(&mut self, unit: Option<&Unit<'_>>) -> Result<(), Error> {
        let mut result = Ok(());
        for (inspector, &standard) in self.inspectors.iter_mut().zip(Standard::ALL) {
            let mut out = |trace| {
                if result.is_ok() {
                    result = (self.each)(self.rate, standard, trace);
                }
            };
            match unit {
                Some(unit) => inspector.push(unit, &mut out),
                None => inspector.finish(&mut out),
            }
        }
        result
    }
}

impl<F> Findings for Pass<'_, F> {
    fn finding(&mut self, finding: Finding) {
        self.findings.finding(finding);
    }
}

impl<F: FnMut(FrameRate, Standard, Trace) -> Result<(), Error>> UnitSink for Pass<'_, F> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        self.rate = unit.rate;
        self.step(Some(unit))
    }
}

/// `findings` gets the carrier's.
pub fn inspect(
    source: &mut Source,
    settings: &Settings,
    findings: &mut dyn Findings,
    each: impl FnMut(FrameRate, Standard, Trace) -> Result<(), Error>,
) -> Result<(), Error> {
    let inspectors = [cea608::inspector(), cea708::inspector(), arib::inspector()];
    let mut pass = Pass { inspectors, each, rate: FrameRate::default(), findings };
    source.read(settings, &mut pass)?;
    pass.step(None)
}
