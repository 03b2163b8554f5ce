//! Units to ancillary packets.

use ccproof_model::{Error, Field, Findings, FrameRate, Payload, Settings, Unit};

use super::{CDP, CEA_608, Packet, USUAL_LINE, words};
use crate::cdp;
use crate::frames::says_something;
use crate::rules::CANNOT_HOLD;

pub struct Writer {
    rate: FrameRate,
    /// None when line 21 goes in 608 packets instead.
    cdp: Option<cdp::Builder>,
    reported: bool,
}

impl Writer {
    pub fn new(rate: FrameRate, settings: &Settings) -> Result<Self, Error> {
        let cdp = Some(cdp::Builder::new(rate, settings)?).filter(|_| !settings.flag("anc-608"));
        Ok(Self { rate, cdp, reported: false })
    }

    /// The packets for the unit's picture. A directory makes none: it rides in the CDPs to come.
    pub fn packets(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Vec<Packet> {
        let packet = |id, data: &[u8]| Packet { line: USUAL_LINE, words: words(id, data) };
        match (&unit.payload, &mut self.cdp) {
            (Payload::Ancillary { line, words }, _) => {
                return vec![Packet { line: *line, words: words.to_vec() }];
            }
            (Payload::CcData(cc_data), Some(cdp)) => {
                cdp.admit(unit, out);
                return vec![packet(CDP, cdp.build(self.rate.frame_at(unit.at.time), cc_data))];
            }
            (Payload::CcData(cc_data), None) => {
                if cc_data.iter().any(|t| t.field().is_none() && says_something(*t)) {
                    self.lose("608 packets cannot hold CEA-708 data", unit, out);
                }
                let pairs =
                    cc_data.iter().filter(|triplet| triplet.valid()).filter_map(|triplet| {
                        // Lines count from 9 in field 1 and from 272 in field 2: 12 is 21 or 284.
                        let place = u8::from(triplet.field()? == Field::One) << 7 | 12;
                        Some(packet(CEA_608, &[place, triplet.0[1], triplet.0[2]]))
                    });
                return pairs.collect();
            }
            (Payload::Directory(_), Some(cdp)) => cdp.admit(unit, out),
            (Payload::Directory(_), None) => {
                self.lose("608 packets cannot hold the caption service directory", unit, out);
            }
            (Payload::Pes(_) | Payload::DataGroup(_), _) => {
                self.lose("ancillary data holds ARIB captions only as B37 packets", unit, out);
            }
        }
        Vec::new()
    }

    fn lose(&mut self, detail: &str, unit: &Unit<'_>, out: &mut dyn Findings) {
        if !std::mem::replace(&mut self.reported, true) {
            out.finding(CANNOT_HOLD.at(unit.at, detail));
        }
    }
}
