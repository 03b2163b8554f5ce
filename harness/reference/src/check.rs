//! Every violation in a stream's caption data, in one pass.

use ccproof_model::{Channel, Findings, Settings, Unit};

use crate::{arib, cea608, cea708};

pub struct Checker {
    line21: cea608::Checker,
    dtvcc: cea708::Checker,
    arib: arib::Checker,
}

impl Checker {
    /// `frame_based` says that each unit of `cc_data` is one whole picture's.
    pub fn new(settings: &Settings, frame_based: bool) -> Self {
        let mut settings = settings.clone();
        if frame_based {
            settings.0.entry("frame-based".into()).or_insert_with(|| "yes".into());
        }
        Self {
            line21: cea608::Checker::new(&settings),
            dtvcc: cea708::Checker::new(&settings),
            arib: arib::Checker::new(&settings),
        }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        self.line21.push(unit, out);
        self.dtvcc.push(unit, out);
        self.arib.push(unit, out);
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.line21.finish(out);
        self.dtvcc.finish(out);
        self.arib.finish(out);
    }

    /// The channels that carried something, captions first, each with its language if it is named.
    pub fn channels(&self) -> Vec<(Channel, Option<String>)> {
        let mut all =
            [self.line21.channels(), self.dtvcc.channels(), self.arib.channels()].concat();
        all.sort();
        all
    }
}
