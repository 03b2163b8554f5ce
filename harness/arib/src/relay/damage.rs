//! Wrong words put into packets on purpose, to try a receiver's error correction.

use ccproof_model::{Error, Finding, Findings, Payload, Settings, Unit, UnitSink};

use crate::b37::{WORDS, word};
use crate::settings;

/// The words that the ECC protects, which end just before the checksum.
const PROTECTED: usize = 254;

pub struct Damage {
    errors: usize,
    /// Moves the errors from one packet to the next.
    count: usize,
}

impl Damage {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        match settings.get(settings::ERRORS)?.unwrap_or(0) {
            errors @ ..=PROTECTED => Ok(Self { errors, count: 0 }),
            _ => Err(format!("{} is from 0 to {PROTECTED}", settings::ERRORS)),
        }
    }

    pub fn before<'a>(&'a mut self, out: &'a mut dyn UnitSink) -> impl UnitSink + 'a {
        Damaging { damage: self, out }
    }

    /// The parity stays good, so that a receiver has to find the words for itself.
    fn spoil(&mut self, words: &mut [u16]) {
        for error in 0..self.errors {
            // 37 shares no factor with 254, so the places differ.
            let sent = &mut words[WORDS - 2 - (self.count * 11 + error * 37) % PROTECTED];
            *sent = word(*sent as u8 ^ ((self.count * 7 + error * 29) % 255 + 1) as u8);
        }
        self.count = (self.count + 1) % (PROTECTED * 255);
    }
}

struct Damaging<'a> {
    damage: &'a mut Damage,
    out: &'a mut dyn UnitSink,
}

impl Findings for Damaging<'_> {
    fn finding(&mut self, finding: Finding) {
        self.out.finding(finding);
    }
}

impl UnitSink for Damaging<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        match &unit.payload {
            Payload::Ancillary { line, words }
                if self.damage.errors > 0 && words.len() == WORDS =>
            {
                let mut words = words.to_vec();
                self.damage.spoil(&mut words);
                let payload = Payload::Ancillary { line: *line, words: words.into() };
                self.out.unit(&Unit { payload, ..*unit })
            }
            _ => self.out.unit(unit),
        }
    }
}
