//! The faults that the setting `cdp-fault` writes. Most are named after the rule that they break.

use std::ops::RangeInclusive;
use std::str::FromStr;

use ccproof_model::keywords;

keywords! {
    pub enum Fault {
        Identifier = "identifier",
        Length = "length",
        FrameRate = "frame-rate",
        RateChange = "rate-change",
        ReservedBits = "reserved-bits",
        SectionFlags = "section-flags",
        Inactive = "inactive",
        SequenceGap = "sequence-gap",
        SectionOrder = "section-order",
        SectionId = "section-id",
        TimeCode = "time-code",
        TimeCodeJump = "time-code-jump",
        CcCount = "cc-count",
        ServiceFlags = "service-flags",
        ServiceNumber = "service-number",
        ServiceSet = "service-set",
        ServiceChange = "service-change",
        Footer = "footer",
        FooterCounter = "footer-counter",
        Checksum = "checksum",
        SerialSync = "serial-sync",
        Switch = "switch",
        Truncated = "truncated",
        Junk = "junk",
        NoCcData = "no-cc-data",
    }
}

#[derive(Clone, Default)]
pub struct Faults(Vec<(Fault, RangeInclusive<u64>)>);

impl Faults {
    pub fn has(&self, fault: Fault, frame: u64) -> bool {
        self.0.iter().any(|(listed, frames)| *listed == fault && frames.contains(&frame))
    }

    pub fn ever(&self, fault: Fault) -> bool {
        self.0.iter().any(|(listed, _)| *listed == fault)
    }
}

/// `NAME`, `NAME@FRAME` or `NAME@FIRST-LAST`, between commas.
impl FromStr for Faults {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let frame = |text: &str| text.parse().map_err(|_| format!("{text:?} is not a frame"));
        let fault = |word: &str| {
            let Some((name, frames)) = word.split_once('@') else {
                return Ok((word.parse()?, 0..=u64::MAX));
            };
            let (first, last) = frames.split_once('-').unwrap_or((frames, frames));
            Ok((name.parse()?, frame(first)?..=frame(last)?))
        };
        text.split(',').map(fault).collect::<Result<_, _>>().map(Self)
    }
}
