//! A case's stream in the form that one decoder takes.

use std::borrow::Cow;

use ccproof_model::{Error, Finding, Settings, Severity, Standard, Unit};
use ccproof_reference::carriage::Format;
use ccproof_suite::{Case, Stream};

use crate::{AribInput, Profile};

#[derive(Clone, Debug)]
pub enum Delivery<'a> {
    Units(Cow<'a, [Unit<'static>]>),
    File(Format, Vec<u8>),
}

impl<'a> Delivery<'a> {
    /// An error says why the decoder cannot be given the case.
    pub fn of(case: &Case, stream: &'a Stream, profile: &Profile) -> Result<Self, String> {
        const NO_PACKETS: &str = "the decoder does not take B37 packets";
        if let Some(carrier) = &case.carrier {
            if !profile.formats.contains(&carrier.format) {
                return Err(format!("the decoder does not read {}", carrier.format));
            }
            let written = write(carrier.format, case, stream, &carrier.options);
            return written.map(|(file, _)| file).map_err(|error| error.to_string());
        }
        let packets = stream.has_packets();
        match profile.units {
            Some(AribInput::Pes) if packets => return Err(NO_PACKETS.into()),
            Some(AribInput::Packets) if !packets && case.channel.standard() == Standard::Arib => {
                let wrapped = ccproof_reference::wrap_units(&stream.units, case.rate);
                return wrapped
                    .map(|units| Self::Units(units.into()))
                    .map_err(|error| error.to_string());
            }
            Some(_) => return Ok(Self::Units(Cow::Borrowed(&stream.units))),
            None => {}
        }
        let mut excuse = format!("none of the decoder's formats holds {}", case.channel);
        for &format in profile.formats.iter().filter(|format| format.holds(case.channel)) {
            if packets && !format.takes_b37_packets() {
                excuse = NO_PACKETS.into();
                continue;
            }
            // A stream with a part left out would test something else.
            excuse = match write(format, case, stream, &Settings::default()) {
                Ok((file, None)) => return Ok(file),
                Ok((_, Some(loss))) => format!("{format} cannot hold this stream: {}", loss.detail),
                Err(error) => format!("{format} cannot hold this stream: {error}"),
            };
        }
        Err(excuse)
    }

    /// The caption data that a faultless reader gets from it, and what is wrong with the carrier.
    pub fn units(&self) -> Result<(Cow<'_, [Unit<'static>]>, Vec<Finding>), Error> {
        match self {
            Self::Units(units) => Ok((Cow::Borrowed(units), Vec::new())),
            Self::File(format, bytes) => {
                let (units, findings) =
                    ccproof_reference::read_units(*format, bytes, &Settings::default())?;
                Ok((units.into(), findings))
            }
        }
    }
}

fn write(
    format: Format,
    case: &Case,
    stream: &Stream,
    options: &Settings,
) -> Result<(Delivery<'static>, Option<Finding>), Error> {
    let mut findings = Vec::new();
    let bytes =
        ccproof_reference::write_units(format, &stream.units, case.rate, options, &mut findings)?;
    let loss = findings.into_iter().find(|finding| finding.rule.severity > Severity::Note);
    Ok((Delivery::File(format, bytes), loss))
}
