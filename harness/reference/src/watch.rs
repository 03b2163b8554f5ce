//! One channel of a file, as a stream of screens or records.

use ccproof_model::{
    Change, Channel, Decoder, Error, Events, Finding, Findings, FrameRate, Record, Screen,
    Settings, Time, Unit, UnitSink,
};

use crate::{Source, decoder};

/// Takes what a decoder shows. An error stops the reading.
pub trait Viewer {
    fn screen(
        &mut self,
        rate: FrameRate,
        time: Time,
        change: Change,
        screen: &Screen,
    ) -> Result<(), Error>;

    fn record(&mut self, _: FrameRate, _: Time, _: &Record) -> Result<(), Error> {
        Ok(())
    }

    /// Is given each unit before the decoder is.
    fn unit(&mut self, _: &Unit<'_>) -> Result<(), Error> {
        Ok(())
    }
}

struct Relay<'a, V> {
    viewer: &'a mut V,
    findings: &'a mut dyn Findings,
    rate: FrameRate,
    error: Option<Error>,
}

impl<V> Findings for Relay<'_, V> {
    fn finding(&mut self, finding: Finding) {
        self.findings.finding(finding);
    }
}

impl<V: Viewer> Events for Relay<'_, V> {
    fn screen(&mut self, time: Time, change: Change, screen: &Screen) {
        if self.error.is_none() {
            self.error = self.viewer.screen(self.rate, time, change, screen).err();
        }
    }

    fn record(&mut self, time: Time, record: Record) {
        if self.error.is_none() {
            self.error = self.viewer.record(self.rate, time, &record).err();
        }
    }
}

struct Watch<'a, V> {
    decoder: Box<dyn Decoder>,
    relay: Relay<'a, V>,
    end: Time,
}

impl<V> Findings for Watch<'_, V> {
    fn finding(&mut self, finding: Finding) {
        self.relay.finding(finding);
    }
}

impl<V: Viewer> UnitSink for Watch<'_, V> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        (self.relay.rate, self.end) = (unit.rate, unit.at.time);
        self.relay.viewer.unit(unit)?;
        self.decoder.push(unit, &mut self.relay);
        self.relay.error.take().map_or(Ok(()), Err)
    }
}

/// Returns the time at which the stream ends.
pub fn watch(
    source: &mut Source,
    channel: Channel,
    settings: &Settings,
    viewer: &mut impl Viewer,
    findings: &mut dyn Findings,
) -> Result<Time, Error> {
    let decoder = decoder(channel, settings).map_err(Error::Unsupported)?;
    let relay = Relay { viewer, findings, rate: FrameRate::default(), error: None };
    let mut watch = Watch { decoder, relay, end: Time::ZERO };
    source.read(settings, &mut watch)?;
    watch.decoder.finish(&mut watch.relay);
    watch.relay.error.map_or(Ok(watch.end + watch.relay.rate.period()), Err)
}
