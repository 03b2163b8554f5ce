use arbitrary::Unstructured;
use ccproof_model::Channel;
use ccproof_suite::{Faults, Programme};

use super::{Error, Frame, error};

/// How many random bytes a seed stands for, as in `ccproof generate`.
const SEEDED_SIZE: usize = 2048;

/// A random programme of captions on one channel.
#[derive(Clone, Debug)]
pub struct Stream(pub(super) Programme);

fn parse(channel: &str, words: &[&str]) -> Result<(Channel, Faults), Error> {
    let (channel, mut faults): (Channel, _) = (channel.parse().map_err(error)?, Faults::default());
    if !channel.has_screens() {
        return Err(error(format!("{channel} gives records, not screens")));
    }
    words.iter().try_for_each(|word| faults.add(word, &[channel.standard()])).map_err(error)?;
    Ok((channel, faults))
}

impl Stream {
    /// Draws typed commands from a fuzzer's bytes. `channel` is such as `CC1`, `S1` or `ARIB1`.
    /// The stream is well formed but for `faults`, each `NAME` or `NAME=PERCENT`, which
    /// `ccproof list --faults` names.
    pub fn from_bytes(channel: &str, faults: &[&str], bytes: &[u8]) -> Result<Self, Error> {
        let (channel, faults) = parse(channel, faults)?;
        Ok(Self(Programme::arbitrary(&mut Unstructured::new(bytes), channel, &faults)))
    }

    /// The stream that `ccproof generate` writes for this seed, on any machine.
    pub fn from_seed(channel: &str, faults: &[&str], seed: u64) -> Result<Self, Error> {
        let (channel, faults) = parse(channel, faults)?;
        Ok(Self(Programme::from_seed(seed.into(), SEEDED_SIZE, channel, &faults)))
    }

    /// Its frames, at 29.97 a second.
    pub fn frames(&self) -> Vec<Frame> {
        self.0.play().map(|played| Frame::all(&played.units, 0)).unwrap_or_default()
    }
}
