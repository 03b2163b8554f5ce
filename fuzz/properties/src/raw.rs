//! The decoders on raw bytes. With the setting `coding`, the bytes are those of the coding layer,
//! and the layers below it are made sound.

use ccproof_model::notation::{Command, Item};
use ccproof_model::{CcType, Channel, FrameRate, Payload, Place, Standard, Time, Triplet, Unit};
use ccproof_reference::carriage::Format;
use ccproof_suite::Programme;

use crate::carriers::Reading;
use crate::input::Sample;
use crate::{assert_same, repair, screens};

/// How many of the channels in a stream are decoded.
const MAX_CHANNELS: usize = 3;

pub fn cea608(data: &[u8]) {
    cc_data(data, Channel::Caption(1));
}

pub fn cea708(data: &[u8]) {
    cc_data(data, Channel::Service(1));
}

fn cc_data(data: &[u8], usual: Channel) {
    let sample = Sample::new(data);
    let (channel, rate) = (channel(&sample, usual), sample.choice("rate").unwrap_or_default());
    let units = if sample.settings.flag("coding") {
        let lines = sample.body.chunks(256).map(|bytes| vec![Item::Bytes(bytes.to_vec())]);
        send(channel, rate, lines)
    } else {
        frames(sample.body, rate)
    };
    let one_by_one = units.iter().flat_map(|unit| {
        let triplets = unit.triplets().chunks(1);
        triplets.map(|triplet| Unit { payload: Payload::CcData(triplet.into()), ..*unit })
    });
    compare(&sample, channel, &units, &one_by_one.collect::<Vec<_>>());
}

pub fn arib(data: &[u8]) {
    let sample = Sample::new(data);
    let channel = channel(&sample, Channel::Arib(1));
    let units = if sample.settings.flag("coding") {
        let format = sample.settings.0.get("format").map_or("hd", String::as_str);
        let stream = vec![Command::new("STREAM").with("format", format).into()];
        // FFh is in no code set, so it is free to end a statement.
        let texts = sample.body.split(|byte| *byte == 0xFF).take(16);
        let statements = texts.map(|bytes| vec![Item::Bytes(bytes.to_vec())]);
        send(channel, FrameRate::default(), [stream].into_iter().chain(statements))
    } else {
        let formats = [Format::Pes, Format::Es, Format::B37];
        let format = sample.format(&formats, Format::detect(sample.body));
        let mut units = Reading::of(format, sample.body, &sample.settings).units;
        units.iter_mut().for_each(repair::arib);
        units
    };
    // A unit of another standard's data lets time pass, and so cuts the decoder's waiting short.
    let ticking = units.iter().flat_map(|unit| {
        let at = Place { time: unit.at.time, ..Place::default() };
        [unit.clone(), Unit { at, rate: unit.rate, payload: Payload::CcData(Vec::new().into()) }]
    });
    compare(&sample, channel, &units, &ticking.collect::<Vec<_>>());
}

fn channel(sample: &Sample<'_>, usual: Channel) -> Channel {
    sample
        .choice("channel")
        .filter(|it: &Channel| it.standard() == usual.standard())
        .unwrap_or(usual)
}

fn send(
    channel: Channel,
    rate: FrameRate,
    lines: impl Iterator<Item = Vec<Item>>,
) -> Vec<Unit<'static>> {
    let lines = lines.map(|line| line.into_iter().map(|item| (channel, item)).collect()).collect();
    Programme { channel, rate, lines }.play().map(|played| played.units).unwrap_or_default()
}

/// A frame starts at each field 1 pair, or when the one before is full. A triplet whose first
/// marker bit is clear starts one after a pause, of as many as 256 frames.
fn frames(bytes: &[u8], rate: FrameRate) -> Vec<Unit<'static>> {
    let triplets: Vec<_> = bytes.as_chunks().0.iter().copied().map(Triplet).collect();
    let pause = |Triplet([marks, ..]): Triplet| match marks {
        ..0x80 => u64::from(marks / 8 + 1).pow(2),
        _ => 0,
    };
    let runs = triplets.chunk_by(|_, next| pause(*next) == 0 && next.cc_type() != CcType::Field1);
    let (mut time, mut offset) = (Time::ZERO, 0);
    let unit = |frame: &[Triplet]| {
        let at = Place { time: time + rate.time_of(pause(frame[0])), offset };
        (time, offset) = (at.time + rate.period(), offset + 3 * frame.len() as u64);
        Unit { at, rate, payload: Payload::CcData(frame.to_vec().into()) }
    };
    runs.flat_map(|run| run.chunks(rate.cc_count())).map(unit).collect()
}

/// `recut` is the same stream in other pieces.
fn compare(sample: &Sample<'_>, chosen: Channel, units: &[Unit<'_>], recut: &[Unit<'_>]) {
    let (settings, standard) = (&sample.settings, chosen.standard());
    screens::inspect(units, standard);
    let (_, seen) = screens::survey(units, settings);
    let others = seen.into_iter().filter(|it| *it != chosen && it.standard() == standard);
    let packets = (standard == Standard::Arib).then_some(Channel::Packets);
    for channel in [chosen].into_iter().chain(others).take(MAX_CHANNELS).chain(packets) {
        let Some(whole) = screens::decode(units, channel, settings) else { return };
        let cut = ccproof_reference::transcribe(recut, channel, settings).unwrap_or_default();
        assert_same(&whole.events, &cut.events, "cutting the stream");
    }
}
