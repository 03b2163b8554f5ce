//! The reference decoder of any channel.

use ccproof_model::{
    Channel, Decoder, Error, Events, Finding, Findings, Settings, Standard, Transcript, Unit,
    UnitSink,
};

use crate::{arib, cea608, cea708};

/// With the setting `convert`, an ARIB decoder shows what is left after that conversion.
pub fn decoder(channel: Channel, settings: &Settings) -> Result<Box<dyn Decoder>, String> {
    match channel.standard() {
        Standard::Cea608 => cea608::decoder(channel, settings),
        Standard::Cea708 => cea708::decoder(channel, settings),
        Standard::Arib => {
            let decoder = arib::decoder(channel, settings)?;
            Ok(match arib::Converter::new(settings)? {
                Some(converter) => Box::new(Converted { converter, decoder }),
                None => decoder,
            })
        }
    }
}

pub fn transcribe(
    units: &[Unit<'_>],
    channel: Channel,
    settings: &Settings,
) -> Result<Transcript, String> {
    Ok(Transcript::of(&mut *decoder(channel, settings)?, units))
}

struct Converted {
    converter: arib::Converter,
    decoder: Box<dyn Decoder>,
}

struct Onward<'a> {
    decoder: &'a mut dyn Decoder,
    out: &'a mut dyn Events,
}

impl Findings for Onward<'_> {
    fn finding(&mut self, finding: Finding) {
        self.out.finding(finding);
    }
}

impl UnitSink for Onward<'_> {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        self.decoder.push(unit, self.out);
        Ok(())
    }
}

// A converter's only errors are those of its sink, and `Onward` has none.
impl Decoder for Converted {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        let _ = self.converter.push(unit, &mut Onward { decoder: &mut *self.decoder, out });
    }

    fn finish(&mut self, out: &mut dyn Events) {
        let _ = self.converter.finish(&mut Onward { decoder: &mut *self.decoder, out });
        self.decoder.finish(out);
    }
}
