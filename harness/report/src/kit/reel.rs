//! Cases joined into longer streams, with the decoder's state reset between them.
//!
//! No command makes a decoder forget everything: in 608, none takes it back to having no mode. So
//! a case joins a reel only if the reference shows there what it shows for the case alone.

use std::collections::{BTreeMap, HashMap};
use std::io::Write;

use ccproof_model::{CcType, Channel, Error, FrameRate, Standard, Transcript, Unit, notation};
use ccproof_reference::Encoder;
use ccproof_reference::carriage::Format;
use ccproof_suite::{Case, Stream};

use super::expectations::{Moment, ReelPlace};
use super::{Order, stream};

/// Cases start at multiples of this. It keeps every rate's cadence of line 21 fields, and the
/// counter's last two digits those of the case's own frames.
const ALIGNMENT: u64 = 100;
/// A reel takes no more cases once it is this long.
const MAX_SECONDS: u64 = 300;
const RESET_LABEL: &str = "reset";

/// A reel is watched with the device set one way.
type Setup = (Channel, FrameRate, BTreeMap<String, String>);

struct Reel {
    channel: Channel,
    rate: FrameRate,
    units: Vec<Unit<'static>>,
    frames: u64,
    /// Resets and cases in turn: the label, the first frame and the index of the first unit.
    scenes: Vec<(String, u64, usize)>,
}

pub(super) struct Reels<'a> {
    order: &'a Order<'a>,
    open: BTreeMap<Setup, Reel>,
    written: BTreeMap<Channel, usize>,
    places: HashMap<String, ReelPlace>,
}

impl<'a> Reels<'a> {
    pub fn new(order: &'a Order<'a>) -> Self {
        Self { order, open: BTreeMap::new(), written: BTreeMap::new(), places: HashMap::new() }
    }

    /// `alone` is what the reference shows for the case's own stream.
    pub fn offer(&mut self, case: &Case, stream: &Stream, alone: &Transcript) -> Result<(), Error> {
        // Only this writer gives ARIB's packets new time stamps.
        let movable =
            case.channel.standard() != Standard::Arib || self.order.format == Format::TsArib;
        // A directory would outlast its case.
        let lingers =
            case.lines.iter().flat_map(|it| &it.items).any(|it| it.0 == Channel::Directory);
        if !movable || lingers || case.carrier.is_some() || !case.channel.has_screens() {
            return Ok(());
        }
        let setup = (case.channel, case.rate, case.settings.0.clone());
        if let Some(reel) = self.open.get_mut(&setup)
            && reel.frames < MAX_SECONDS * u64::from(case.rate.nominal())
            && reel.take(case, stream, alone)?
        {
            return Ok(());
        }
        let (channel, rate) = (case.channel, case.rate);
        let mut fresh = Reel { channel, rate, units: Vec::new(), frames: 0, scenes: Vec::new() };
        if fresh.take(case, stream, alone)?
            && let Some(full) = self.open.insert(setup, fresh)
        {
            self.write(full)?;
        }
        Ok(())
    }

    /// Gives the number of reels, and the place of each case that is on one.
    pub fn finish(mut self) -> Result<(usize, HashMap<String, ReelPlace>), Error> {
        std::mem::take(&mut self.open).into_values().try_for_each(|reel| self.write(reel))?;
        Ok((self.written.values().sum(), self.places))
    }

    fn write(&mut self, reel: Reel) -> Result<(), Error> {
        let cases = || reel.scenes.iter().filter(|scene| scene.0 != RESET_LABEL);
        if cases().count() < 2 {
            return Ok(());
        }
        let (format, number) = (self.order.format, self.written.entry(reel.channel).or_default());
        *number += 1;
        let name = format!("reels/{}-{number:02}.{}", reel.channel, format.extension());
        let ends = reel.scenes.iter().skip(1).map(|scene| scene.2).chain([reel.units.len()]);
        let scenes = reel.scenes.iter().zip(ends);
        let scenes = scenes.map(|((label, _, first), end)| (&**label, &reel.units[*first..end]));
        let (mut file, settings) = (self.order.create(&name)?, stream::with_slate(self.order));
        if let Some(loss) = stream::record(format, reel.rate, &settings, scenes, &mut file)? {
            return Err(Error::Unsupported(format!("{name}: {loss}")));
        }
        file.flush()?;
        self.places.extend(cases().map(|(id, frame, _)| {
            (id.clone(), ReelPlace { file: name.clone(), start: Moment::new(reel.rate, *frame) })
        }));
        Ok(())
    }
}

impl Reel {
    /// Adds a reset and the case, unless that would change what the case shows.
    fn take(&mut self, case: &Case, stream: &Stream, alone: &Transcript) -> Result<bool, Error> {
        let before = (self.units.len(), self.frames, self.scenes.len());
        self.reset().map_err(Error::Unsupported)?;
        let start = self.frames;
        self.append(&case.id, &stream.units, stream.frames);

        let shown = ccproof_reference::transcribe(&self.units, self.channel, &case.settings)
            .map_err(Error::Unsupported)?;
        let offset = self.rate.time_of(start);
        let mut moments = (0..case.checkpoints.len()).map(|index| case.moment(index));
        let same =
            moments.all(|moment| shown.screen_at(offset + moment) == alone.screen_at(moment));
        if !same {
            self.units.truncate(before.0);
            self.frames = before.1;
            self.scenes.truncate(before.2);
        }
        Ok(same)
    }

    fn append(&mut self, label: &str, units: &[Unit<'static>], frames: u64) {
        self.scenes.push((label.to_owned(), self.frames, self.units.len()));
        let offset = self.rate.time_of(self.frames);
        self.units.extend(units.iter().cloned().map(|mut unit| {
            unit.at.time = unit.at.time + offset;
            unit
        }));
        self.frames += frames;
    }

    /// Clears the channel, then idles for at least half a second, up to where a case can start.
    fn reset(&mut self) -> Result<(), String> {
        let commands = match self.channel {
            Channel::Service(_) => {
                // A case's first packet has the number 0, so the numbers are run on to 3: a gap
                // would itself be a test (CEA-708-B 5).
                let first = self.last_sequence_number().map_or(0, |last| (last + 1) % 4);
                (first..4).map(|number| format!("PACKET sequence={number} RST ")).collect()
            }
            // A change of data group set announces new management data, as at a new programme.
            Channel::Arib(_) => "MANAGEMENT set=b STATEMENT set=b CS".to_owned(),
            Channel::Text(number) => format!("TR [CC{number}] RCL ENM EDM"),
            _ => "RCL ENM EDM PAC row=15".to_owned(),
        };
        let mut encoder = Encoder::new(self.rate, self.channel.standard());
        // The encoder counts frames from 0, and must be in step with the reel's cadence.
        (0..self.frames % ALIGNMENT).for_each(|_| drop(encoder.next_frame()));
        encoder.send(&notation::parse(&commands, self.channel)?)?;
        let (mut units, mut frames, mut idle) = (Vec::new(), 0, 0);
        while idle < self.rate.nominal() / 2 || !(self.frames + frames).is_multiple_of(ALIGNMENT) {
            idle += u32::from(encoder.is_idle());
            let time = self.rate.time_of(frames);
            units.extend(encoder.next_frame().map(|mut unit| {
                unit.at.time = time;
                unit
            }));
            frames += 1;
        }
        self.append(RESET_LABEL, &units, frames);
        Ok(())
    }

    fn last_sequence_number(&self) -> Option<u8> {
        let mut triplets = self.units.iter().flat_map(|unit| unit.triplets());
        let start = triplets.rfind(|it| it.valid() && it.cc_type() == CcType::PacketStart)?;
        Some(start.data()[0] >> 6)
    }
}
