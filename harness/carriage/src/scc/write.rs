//! One line for each run of pairs. Null pairs are the gaps between lines.

use ccproof_model::{Error, Field, Findings, FrameRate, Payload, Settings, Time, TimeCode, Unit};

use super::{SIGNATURE, field};
use crate::frames::{Losses, says_something};
use crate::pacer::{Pacer, line21_rate};
use crate::{Format, WriteSeek, Writer, options};

/// Some readers ignore the gap between two lines, so a gap this short is written out as nulls.
const MAX_NULLS_IN_LINE: u64 = 2;
/// FFmpeg loses captions from lines of thousands of words.
const MAX_WORDS_IN_LINE: u64 = 256;
/// The 45 frames without data that disable a decoder's display (CTA-608-E C.21).
const LOSS_OF_SIGNAL: Time = FrameRate::Fps30.time_of(44);

pub struct SccWriter<'w> {
    to: &'w mut dyn WriteSeek,
    field: Field,
    labels: FrameRate,
    pacer: Pacer,
    /// The frames of the line being written.
    line: Option<std::ops::Range<u64>>,
    invalid_since: Option<Time>,
    losses: Losses,
}

impl<'w> SccWriter<'w> {
    /// Time codes count 29.97 drop-frame, which readers assume, unless the setting `rate` is 25.
    pub fn new(to: &'w mut dyn WriteSeek, settings: &Settings) -> Result<Self, Error> {
        let labels = line21_rate(options::rate(settings)?.unwrap_or_default());
        let field = field(settings)?;
        write!(to, "{SIGNATURE} V1.0")?;
        let (pacer, losses) = (Pacer::new(field, labels), Losses::new(Format::Scc));
        Ok(Self { to, field, labels, pacer, line: None, invalid_since: None, losses })
    }

    fn word(&mut self, frame: u64, pair: [u8; 2]) -> Result<(), Error> {
        match &mut self.line {
            Some(line)
                if frame - line.end <= MAX_NULLS_IN_LINE
                    && frame - line.start < MAX_WORDS_IN_LINE =>
            {
                for _ in line.end..frame {
                    self.to.write_all(b" 8080")?;
                }
                self.to.write_all(b" ")?;
                line.end = frame + 1;
            }
            _ => {
                let drop_frame = self.labels == FrameRate::Fps29_97;
                write!(self.to, "\n\n{}\t", TimeCode::from_frame(frame, self.labels, drop_frame))?;
                self.line = Some(frame..frame + 1);
            }
        }
        Ok(write!(self.to, "{:04x}", u16::from_be_bytes(pair))?)
    }
}

impl Writer for SccWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let Payload::CcData(triplets) = &unit.payload else {
            self.losses.unit(unit, out);
            return Ok(());
        };
        for &triplet in triplets.iter() {
            if let Some(frame) = self.pacer.frame(triplet, unit, out) {
                self.word(frame, triplet.data())?;
            }
            let lost = match triplet.field() {
                Some(field) if field == self.field => {
                    let since = self.invalid_since.unwrap_or(unit.at.time);
                    self.invalid_since = (!triplet.valid() && self.line.is_some()).then_some(since);
                    let is_long = |since| unit.at.time - since >= LOSS_OF_SIGNAL;
                    self.invalid_since.is_some_and(is_long).then_some("a loss of signal")
                }
                _ if !says_something(triplet) => None,
                Some(Field::One) => Some("field 1 beside field 2"),
                Some(Field::Two) => Some("field 2 beside field 1: --set field=2 writes it instead"),
                None => Some("CEA-708 data"),
            };
            if let Some(what) = lost {
                self.losses.report(what, unit.at, out);
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        self.to.write_all(b"\n\n")?;
        Ok(self.to.flush()?)
    }
}
