//! The three stages that a file's units can go through. Each passes other payloads on.

use ccproof_model::{Error, Findings, FrameRate, Payload, Settings, Unit, UnitSink};

use super::Relay;
use super::damage::Damage;
use super::packets::PacketSender;
use super::plain::PlainSender;
use crate::b37::Format;
use crate::convert::{Conversion, Translator, digital};
use crate::receiver::{Caption, Selector};
use crate::{rules, settings};

/// B24 captions, timed or not, into B37 packets. Packets that come in are copied.
pub struct Wrapper {
    relay: Relay,
    damage: Damage,
    /// A setting that has no effect on copied packets, until that has been said.
    unheeded: Option<&'static str>,
}

impl Wrapper {
    pub fn new(rate: FrameRate, settings: &Settings) -> Result<Self, String> {
        let mut settings = settings.clone();
        // B24 captions cannot go under the analog SDID; the setting is then for the reader.
        if settings.get(settings::FORMAT)? == Some(Format::Analog) {
            settings.0.remove(settings::FORMAT);
        }
        let given = |name: &&str| settings.0.contains_key(*name);
        let of_sender =
            [settings::SEND_MODE, settings::DISPLAY_TIMING, settings::ECC, settings::DUMMIES];
        Ok(Self {
            relay: Relay { rate, ..Relay::new(PacketSender::new(rate, &settings)?, false) },
            damage: Damage::new(&settings)?,
            unheeded: of_sender.into_iter().find(given).filter(|_| !given(&settings::CONVERT)),
        })
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn UnitSink) -> Result<(), Error> {
        let out = &mut self.damage.before(out);
        if matches!(unit.payload, Payload::Pes(_) | Payload::DataGroup(_)) {
            return self.relay.take(unit, |caption, _| vec![caption], out);
        }
        let is_packet = matches!(unit.payload, Payload::Ancillary { .. });
        if let Some(name) = self.unheeded.take_if(|_| is_packet) {
            let detail = format!("packets are copied, so {name} has no effect: unwrap them first");
            out.finding(rules::CONVERSION.at(unit.at, detail));
        }
        self.relay.pass(unit, out)
    }

    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        self.relay.finish(&mut self.damage.before(out))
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
