//! One case as one file.

use std::io::Cursor;

use ccproof_model::{Error, FrameRate, Settings, Severity, Transcript, Unit, UnitSink};
use ccproof_reference::Recorder;
use ccproof_reference::carriage::{Format, WriteSeek};
use ccproof_suite::{Case, Observer, Stream, judge};

use super::Order;

/// A stretch of a stream, with the words that its pictures show.
pub(super) type Scene<'a> = (&'a str, &'a [Unit<'static>]);

/// The order's settings, with a slate if the format has pictures for one.
pub(super) fn with_slate(order: &Order<'_>) -> Settings {
    use Format::{Fmp4, M2v, Mp4, Ps, Ts, TsArib, TsH264};
    let mut settings = Settings::default();
    if matches!(order.format, Ts | TsH264 | TsArib | Mp4 | Fmp4 | M2v | Ps) {
        settings.set("slate", "yes");
    }
    settings.0.extend(order.settings.0.clone());
    settings
}

/// Gives the first thing that the format could not hold.
pub(super) fn record<'a>(
    format: Format,
    rate: FrameRate,
    settings: &Settings,
    scenes: impl IntoIterator<Item = Scene<'a>>,
    to: &mut dyn WriteSeek,
) -> Result<Option<String>, Error> {
    let mut findings = Vec::new();
    let mut recorder = Recorder::new(format, to, rate, settings, &mut findings)?;
    for (label, units) in scenes {
        recorder.label(label);
        units.iter().try_for_each(|unit| recorder.unit(unit))?;
    }
    recorder.finish()?;
    Ok(findings.into_iter().find(|it| it.rule.severity > Severity::Note).map(|loss| loss.detail))
}

/// An error says why the case cannot be written in the format.
pub(super) fn write(
    format: Format,
    case: &Case,
    units: &[Unit<'static>],
    mut settings: Settings,
) -> Result<Vec<u8>, String> {
    match &case.carrier {
        Some(carrier) if carrier.format == format => settings.0.extend(carrier.options.0.clone()),
        Some(carrier) => return Err(format!("it is about the carrier {}", carrier.format)),
        None if format.holds(case.channel) => {}
        None => return Err(format!("{format} does not carry the channel {}", case.channel)),
    }
    let mut file = Cursor::new(Vec::new());
    match record(format, case.rate, &settings, [(case.id.as_str(), units)], &mut file) {
        Ok(Some(loss)) if case.carrier.is_none() => Err(loss),
        Ok(_) => Ok(file.into_inner()),
        Err(error) => Err(error.to_string()),
    }
    .map_err(|cause| format!("{format} cannot hold this stream: {cause}"))
}

/// The file must give the reference the verdict that the case's own data, `shown`, gives it.
/// Otherwise a right device could fail.
pub(super) fn for_device(
    order: &Order<'_>,
    case: &Case,
    stream: &Stream,
    shown: &Transcript,
) -> Result<Vec<u8>, String> {
    let format = order.format;
    if case.checkpoints.is_empty() {
        return Err("it is about the stream, not about a decoder".into());
    } else if case.settings.flag("convert") {
        return Err("it is about a converter".into());
    } else if stream.has_packets() && !format.takes_b37_packets() {
        return Err(format!("{format} does not carry B37 packets"));
    }
    let bytes = write(format, case, &stream.units, with_slate(order))?;
    let (units, _) = ccproof_reference::read_units(format, &bytes, &Settings::default())
        .map_err(|error| format!("{format} cannot hold this stream: {error}"))?;
    let delivered = ccproof_reference::transcribe(&units, case.channel, &case.settings)?;
    let verdict = |answer| judge(case, stream, Observer::complete(), answer);
    match verdict(&delivered) == verdict(shown) {
        true => Ok(bytes),
        false => Err(format!("{format} does not keep this stream as it was written")),
    }
}
