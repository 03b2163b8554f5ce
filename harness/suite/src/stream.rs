//! From a case to the frames that a decoder is given.

use ccproof_model::notation::{self, Item, hex};
use ccproof_model::{Channel, Payload, Standard, Transcript, Unit};
use ccproof_reference::Encoder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Case, CaseError};

/// The longest case: nearly two hours at 29.97.
const MAX_FRAMES: u64 = 200_000;
/// The most that a case's commands and ARIB packets come to. 708's whole channel, for the longest
/// case, is a quarter of this.
const MAX_BYTES: usize = 32 << 20;
/// A decoder may take this long to act before a checkpoint holds it to the result.
pub(crate) const SETTLE_FRAMES: u64 = 6;
/// A 608 decoder may keep its display off until 18 good frames have come (CTA-608-E C.21).
pub(crate) const ENABLE_FRAMES: u64 = 20;
/// Between the last line and the closing erase.
const HOLD_FRAMES: u64 = 15;

/// One line of a case, as it was sent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SentLine {
    pub frame: u64,
    /// Each command in the notation of cases, with its bytes in hex.
    pub commands: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub struct Stream {
    pub units: Vec<Unit<'static>>,
    pub frames: u64,
    pub sent: Vec<SentLine>,
    /// For each pause in the data, the first frame at which a checkpoint may stand.
    pub settled: Vec<u64>,
}

struct Compiler<'a> {
    case: &'a Case,
    encoder: Encoder,
    stream: Stream,
    /// The last frame that carried data.
    busy: Option<u64>,
    bytes: usize,
}

impl Stream {
    pub fn of(case: &Case) -> Result<Self, CaseError> {
        let stream = Self { units: Vec::new(), frames: 0, sent: Vec::new(), settled: Vec::new() };
        let encoder = Encoder::new(case.rate, case.channel.standard());
        let mut compiler = Compiler { case, encoder, stream, busy: None, bytes: 0 };
        let mut checkpoints = case.checkpoints.iter().peekable();
        for line in &case.lines {
            while let Some(checkpoint) = checkpoints.next_if(|point| point.frame < line.frame) {
                compiler.reach(checkpoint)?;
            }
            compiler.run_to(line.frame, line.number)?;
            compiler.send(&line.items, line.number)?;
        }
        checkpoints.try_for_each(|checkpoint| compiler.reach(checkpoint))?;
        compiler.close()?;
        Ok(compiler.stream)
    }

    /// Whether the case builds its own B37 packets, which only a B37 receiver can be given.
    pub fn has_packets(&self) -> bool {
        self.units.iter().any(|unit| matches!(unit.payload, Payload::Ancillary { .. }))
    }

    /// What the reference shows.
    pub fn decode(&self, case: &Case) -> Result<Transcript, String> {
        ccproof_reference::transcribe(&self.units, case.channel, &case.settings)
    }
}

/// Whether the last command that chose a mode on the case's channel chose Text (CTA-608-E 7.7).
fn ends_in_text_mode(case: &Case) -> bool {
    let items = case.lines.iter().flat_map(|line| &line.items);
    let mut names = items.filter_map(|(channel, item)| match item {
        Item::Command(command) if *channel == case.channel => Some(command.name.as_str()),
        _ => None,
    });
    let modes = ["TR", "RTD", "RCL", "RDC", "RU2", "RU3", "RU4", "EOC"];
    matches!(names.rfind(|name| modes.contains(name)), Some("TR" | "RTD"))
}

impl Compiler<'_> {
    /// Sends every frame before `frame`.
    fn run_to(&mut self, frame: u64, number: usize) -> Result<(), CaseError> {
        if frame > MAX_FRAMES {
            let cause = format!("its length is over the limit of {MAX_FRAMES} frames");
            return Err(self.case.error(number, cause));
        }
        while self.stream.frames < frame {
            if !self.encoder.is_idle() {
                self.busy = Some(self.stream.frames);
            }
            if self.stream.frames == self.earliest() {
                self.stream.settled.push(self.stream.frames);
            }
            for unit in self.encoder.next_frame() {
                match &unit.payload {
                    Payload::Pes(bytes) => self.count(bytes.len(), number)?,
                    Payload::Ancillary { words, .. } => self.count(2 * words.len(), number)?,
                    _ => {}
                }
                self.stream.units.push(unit);
            }
            self.stream.frames += 1;
        }
        Ok(())
    }

    fn count(&mut self, bytes: usize, number: usize) -> Result<(), CaseError> {
        self.bytes += bytes;
        if self.bytes > MAX_BYTES {
            let cause = format!("its data is over the limit of {MAX_BYTES} bytes");
            return Err(self.case.error(number, cause));
        }
        Ok(())
    }

    fn send(&mut self, items: &[(Channel, Item)], number: usize) -> Result<(), CaseError> {
        let sent = self.encoder.send(items).map_err(|cause| self.case.error(number, cause))?;
        self.count(sent.iter().map(|(_, sent)| sent.bytes.len()).sum(), number)?;
        let mut current = self.case.channel;
        let spelt = sent.into_iter().map(|(channel, sent)| {
            let switched = std::mem::replace(&mut current, channel) != channel;
            let prefix = if switched { format!("[{channel}] ") } else { String::new() };
            (format!("{prefix}{}", sent.item), hex(&sent.bytes))
        });
        self.stream.sent.push(SentLine { frame: self.stream.frames, commands: spelt.collect() });
        Ok(())
    }

    fn reach(&mut self, checkpoint: &crate::Checkpoint) -> Result<(), CaseError> {
        self.run_to(checkpoint.frame.saturating_add(1), checkpoint.number)?;
        if checkpoint.now || checkpoint.frame >= self.earliest() {
            return Ok(());
        }
        self.drain(checkpoint.number)?;
        let earliest = self.earliest();
        let cause = format!("the screen has not settled: move the checkpoint to frame {earliest}");
        Err(self.case.error(checkpoint.number, cause))
    }

    /// The first frame at which the data sent so far has had time to show.
    fn earliest(&self) -> u64 {
        let line21 = self.case.channel.standard() == Standard::Cea608;
        self.busy.map_or(0, |busy| busy + SETTLE_FRAMES).max(if line21 { ENABLE_FRAMES } else { 0 })
    }

    fn drain(&mut self, number: usize) -> Result<(), CaseError> {
        while !self.encoder.is_idle() {
            self.run_to(self.stream.frames + 1, number)?;
        }
        Ok(())
    }

    /// Ends with an erase, because many decoders report a caption only when it ends.
    fn close(&mut self) -> Result<(), CaseError> {
        let (case, number) = (self.case, self.case.number);
        self.drain(number)?;
        let erase = match case.channel {
            _ if case.checkpoints.is_empty() => "",
            // Some decoders take no notice of an erase in Text mode, which is another case's matter.
            Channel::Caption(_) if ends_in_text_mode(case) => "RCL EDM",
            Channel::Caption(_) => "EDM",
            Channel::Text(_) => "TR",
            Channel::Service(_) => "DLC DLW all",
            Channel::Arib(_) => "CS",
            _ => "",
        };
        if !erase.is_empty() {
            self.run_to(self.stream.frames + HOLD_FRAMES, number)?;
            let items = notation::parse(erase, case.channel);
            let items = items.map_err(|cause| case.error(number, cause))?;
            // Some 708 decoders act on a packet only when the next one starts.
            let times = if matches!(case.channel, Channel::Service(_)) { 2 } else { 1 };
            for _ in 0..times {
                self.send(&items, number)?;
                self.drain(number)?;
            }
        }
        self.run_to(self.stream.frames + u64::from(case.rate.nominal()), number)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("608.x", "CC1", "RU2 \"A\"", "EDM")]
    #[case("608.x", "CC1", "RU2 \"A\" TR \"B\"", "RCL EDM")]
    #[case("608.x", "CC1", "TR RU2 \"A\" [CC2] RTD", "EDM")]
    #[case("708.x", "S1", "DF0 visible \"A\"", "DLC DLW / DLC DLW")]
    fn the_closing_erase_is_one_that_a_decoder_of_cues_will_act_on(
        #[case] id: &str,
        #[case] channel: &str,
        #[case] line: &str,
        #[case] closing: &str,
    ) {
        let text = format!(
            "case {id}\nchecks 608:C.7 shall\nchannel {channel}\n@20 {line}\n@60 expect \"A\""
        );
        let stream = Stream::of(&crate::parse_cases("x.case", &text).unwrap()[0]).unwrap();
        let names = |line: &SentLine| {
            let names = line.commands.iter().filter_map(|(command, _)| command.split(' ').next());
            names.collect::<Vec<_>>().join(" ")
        };
        assert_eq!(stream.sent[1..].iter().map(names).collect::<Vec<_>>().join(" / "), closing);
    }
}
