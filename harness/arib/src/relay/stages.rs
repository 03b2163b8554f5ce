//! The three stages that a file's units can go through. Each passes other payloads on.

use ccproof_model::{Error, Findings, FrameRate, Payload, Settings, Unit, UnitSink};

use super::Relay;
use super::packets::PacketSender;
use super::plain::PlainSender;
use crate::b37::Format;
use crate::convert::{Conversion, Translator, digital};
use crate::receiver::{Caption, Selector};
use crate::settings;

/// B24 captions, timed or not, into B37 packets.
pub struct Wrapper(Relay);

impl Wrapper {
    pub fn new(rate: FrameRate, settings: &Settings) -> Result<Self, String> {
        let sender = PacketSender::new(rate, settings)?;
        if sender.format() == Some(Format::Analog) {
            let rest = Settings(
                settings
                    .0
                    .clone()
                    .into_iter()
                    .filter(|entry| entry.0 != settings::FORMAT)
                    .collect(),
            );
            // B24 captions cannot go under the analog SDID; the setting is then for the reader.
            return Self::new(rate, &rest);
        }
        Ok(Self(Relay { rate, ..Relay::new(sender, false) }))
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        match unit.payload {
            Payload::Pes(_) | Payload::DataGroup(_) => {
                self.0.take(unit, |caption, _| vec![caption], out)
            }
            _ => self.0.pass(unit, out),
        }
    }

    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.0.finish(out)
    }
}

/// B37 packets or untimed data groups, into PES packets at their display times.
pub struct Unwrapper {
    relay: Relay,
    selector: Selector,
}

impl Default for Unwrapper {
    fn default() -> Self {
        Self::new()
    }
}

impl Unwrapper {
    pub fn new() -> Self {
        Self { relay: Relay::new(PlainSender::default(), false), selector: Selector::default() }
    }

    /// Reads the format that the settings name, as leniently as they say.
    pub fn with_settings(settings: &Settings) -> Result<Self, String> {
        let relay = Relay::new(PlainSender::default(), settings.flag(settings::LENIENT));
        Ok(Self { relay, selector: Selector::new(settings)? })
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        if !matches!(unit.payload, Payload::Ancillary { .. } | Payload::DataGroup(_)) {
            return self.relay.pass(unit, out);
        }
        self.relay.rate = unit.rate;
        let change = |caption: Caption, out: &mut dyn Findings| {
            let taken = caption.superimpose || self.selector.takes(&caption, out);
            Vec::from_iter(taken.then(|| digital(caption, out)))
        };
        self.relay.take(unit, change, out)
    }

    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.relay.finish(out)
    }
}

/// One of the conversions of the Supplement's chapter 3. It gives the kind of payload that it is
/// given, but analog captions are always in packets.
pub struct Converter {
    relay: Relay,
    selector: Selector,
    translator: Translator,
    /// Until the first ARIB payload shows whether it is needed.
    packets: Option<PacketSender>,
}

impl Converter {
    /// `None` unless the settings ask for a conversion.
    pub fn new(settings: &Settings) -> Result<Option<Self>, String> {
        let Some(conversion) = settings.get::<Conversion>(settings::CONVERT)? else {
            return Ok(None);
        };
        Ok(Some(Self {
            relay: Relay::new(PlainSender::default(), settings.flag(settings::LENIENT)),
            selector: Selector::new(settings)?.only(conversion.source()),
            translator: Translator::new(conversion, settings)?,
            packets: Some(PacketSender::new(FrameRate::default(), settings)?),
        }))
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        if matches!(unit.payload, Payload::CcData(_) | Payload::Directory(_)) {
            return self.relay.pass(unit, out);
        }
        if let Some(packets) = self.packets.take() {
            let target = self.translator.target();
            self.relay.rate = unit.rate;
            if target == Format::Analog || matches!(unit.payload, Payload::Ancillary { .. }) {
                self.relay.sender = Box::new(packets.sending(unit.rate, target));
            } else if matches!(unit.payload, Payload::DataGroup(_)) {
                self.relay.sender = Box::new(PlainSender::bare());
            }
        }
        let change =
            |caption: Caption, out: &mut dyn Findings| match self.selector.takes(&caption, out) {
                true => self.translator.translate(caption, out),
                false => Vec::new(),
            };
        self.relay.take(unit, change, out)
    }

    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.relay.finish(out)
    }
}
