//! Lines of commands without times: each is sent once the one before has settled.

use std::collections::{BTreeMap, BTreeSet};

use arbitrary::Unstructured;
use ccproof_model::notation::Item;
use ccproof_model::{Channel, Finding, FrameRate, Settings, Standard, Unit};
use ccproof_reference::{Checker, Encoder};

use super::Draft;
use crate::stream::{ENABLE_FRAMES, SETTLE_FRAMES};

/// Frames from the end of one line to the start of the next.
const PAUSE: u64 = SETTLE_FRAMES + 4;

/// How often each fault is mixed in, in percent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Faults(pub BTreeMap<&'static str, u8>);

impl Faults {
    const USUAL_RATE: u8 = 5;

    /// Takes `NAME`, `NAME=PERCENT`, `all`, `all=PERCENT` or `none`, for any of `standards`.
    pub fn add(&mut self, word: &str, standards: &[Standard]) -> Result<(), String> {
        let (name, rate) = match word.split_once('=') {
            Some((name, rate)) => {
                (name, rate.trim_end_matches('%').parse().ok().filter(|it| *it <= 100))
            }
            None => (word, Some(Self::USUAL_RATE)),
        };
        let rate = rate.ok_or_else(|| format!("{word:?}: a rate is a percentage from 0 to 100"))?;
        let known = standards.iter().flat_map(|standard| ccproof_reference::faults(*standard));
        let known: BTreeSet<_> = known.map(|(name, _)| *name).collect();
        match (name, known.get(name)) {
            ("none", _) => self.0.clear(),
            ("all", _) => self.0.extend(known.into_iter().map(|name| (name, rate))),
            (_, Some(name)) => self.0.extend([(*name, rate)]),
            (_, None) => {
                return Err(format!(
                    "{name:?} is not one of: {}, all, none",
                    Vec::from_iter(known).join(", ")
                ));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Programme {
    pub channel: Channel,
    pub rate: FrameRate,
    pub lines: Vec<Vec<(Channel, Item)>>,
}

/// A programme, sent.
pub struct Played {
    pub units: Vec<Unit<'static>>,
    /// The frame of each line.
    pub starts: Vec<u64>,
}

impl Programme {
    pub fn arbitrary(u: &mut Unstructured<'_>, channel: Channel, faults: &Faults) -> Self {
        let rate_of = |name: &str| faults.0.get(name).copied().unwrap_or_default();
        let lines = ccproof_reference::generate(u, channel, &rate_of).unwrap_or_default();
        Self { channel, rate: FrameRate::default(), lines }
    }

    /// Draws on `size` bytes of PCG-64, so a seed gives the same programme on any machine.
    pub fn from_seed(seed: u128, size: usize, channel: Channel, faults: &Faults) -> Self {
        let mut random = oorandom::Rand64::new(seed);
        let bytes: Vec<u8> = std::iter::repeat_with(|| random.rand_u64().to_le_bytes())
            .flatten()
            .take(size)
            .collect();
        Self::arbitrary(&mut Unstructured::new(&bytes), channel, faults)
    }

    pub fn items(&self) -> impl Iterator<Item = &(Channel, Item)> {
        self.lines.iter().flatten()
    }

    /// Without the items, counted across lines, for which `keep` gives false.
    pub fn filtered(&self, mut keep: impl FnMut(usize, &(Channel, Item)) -> bool) -> Self {
        let (mut lines, mut indices) = (self.lines.clone(), 0..);
        lines
            .iter_mut()
            .for_each(|line| line.retain(|item| keep(indices.next().unwrap_or_default(), item)));
        lines.retain(|line| !line.is_empty());
        Self { lines, ..*self }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.items().filter_map(|(_, item)| match item {
            Item::Text(text) => Some(text.as_str()),
            _ => None,
        })
    }

    /// With `other` for each `letter` of its text.
    pub fn respelt(&self, letter: char, other: &str) -> Self {
        let mut lines = self.lines.clone();
        for (_, item) in lines.iter_mut().flatten() {
            if let Item::Text(text) = item {
                *text = text.replace(letter, other);
            }
        }
        Self { lines, ..*self }
    }

    /// The same on `channel`, which swaps places with the programme's own.
    pub fn moved_to(&self, channel: Channel) -> Self {
        let mut lines = self.lines.clone();
        for (to, _) in
            lines.iter_mut().flatten().filter(|(to, _)| [channel, self.channel].contains(to))
        {
            *to = if *to == channel { self.channel } else { channel };
        }
        Self { channel, lines, ..*self }
    }

    pub fn play(&self) -> Result<Played, String> {
        let mut encoder = Encoder::new(self.rate, self.channel.standard());
        let mut played = Played { units: Vec::new(), starts: Vec::new() };
        let mut frame = 0;
        let mut run = |encoder: &mut Encoder, pause: u64| {
            let mut quiet = 0;
            while quiet < pause {
                quiet += u64::from(encoder.is_idle());
                played.units.extend(encoder.next_frame());
                frame += 1;
            }
            frame
        };
        let mut start = run(
            &mut encoder,
            if self.channel.standard() == Standard::Cea608 { ENABLE_FRAMES } else { 0 },
        );
        for line in &self.lines {
            encoder.send(line)?;
            played.starts.push(std::mem::replace(&mut start, run(&mut encoder, PAUSE)));
        }
        Ok(played)
    }

    /// What `check` finds in the stream, each with the line in which it does.
    pub fn findings(&self) -> Result<Vec<(usize, Finding)>, String> {
        let (played, mut findings) = (self.play()?, Vec::new());
        let mut checker = Checker::new(&Settings::default(), true);
        played.units.iter().for_each(|unit| checker.push(unit, &mut findings));
        let line = |finding: &Finding| {
            played
                .starts
                .partition_point(|start| self.rate.time_of(*start) <= finding.at.time)
                .saturating_sub(1)
        };
        Ok(findings.into_iter().map(|finding| (line(&finding), finding)).collect())
    }

    pub fn draft(&self, id: &str) -> Result<Draft, String> {
        let lines = self.play()?.starts.into_iter().zip(self.lines.iter().cloned()).collect();
        Ok(Draft { rate: self.rate, lines, ..Draft::new(id, self.channel) })
    }
}
