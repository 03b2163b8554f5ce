//! The decoders on typed commands, from the generators behind `ccproof generate`.

use arbitrary::{Result, Unstructured};
use ccproof_model::{
    Channel, Frame, FrameRate, Settings, Severity, Standard, Transcript, Transmitter, Unit,
};
use ccproof_reference::cea608::Reencoder;
use ccproof_reference::{Encoder, faults, wrap_units};
use ccproof_suite::{Faults, Programme};

use crate::assert_same;
use crate::screens::{self, sequence};

/// A receiver or a viewer's choice that must keep the screen's invariants too.
fn receivers(standard: Standard) -> &'static [&'static str] {
    match standard {
        Standard::Cea608 => &["lenient", "block=TV-Y,G,unrated"],
        Standard::Cea708 => &[
            "lenient",
            "profile=minimum",
            "profile=fcc aspect=4:3",
            "viewer-size=large overlap=cover",
            "viewer-size=small overlap=hide flashing=timed",
            "colors=22 substitutes hide-expletives italic-speakers",
        ],
        Standard::Arib => &[
            "lenient",
            "convert=hd-to-sd",
            "convert=hd-to-sd-4x3 drcs-mode=a",
            "convert=hd-to-analog",
            "convert=hd-to-mobile",
            "convert=sd-to-hd",
            "convert=sd-to-hd-4x3 drcs-mode=b",
        ],
    }
}

pub fn check(standard: Standard, data: &[u8]) {
    // Running out of data is the only error.
    let _ = try_programme(standard, &mut Unstructured::new(data));
}

fn try_programme(standard: Standard, u: &mut Unstructured<'_>) -> Result<()> {
    let channels = Channel::all().filter(|it| it.standard() == standard && it.has_screens());
    let channel = *u.choose(&channels.collect::<Vec<_>>())?;
    let receiver: Settings = u.choose(receivers(standard))?.split(' ').collect();
    let (mask, percent) = (u.arbitrary::<u16>()?, u.int_in_range(0..=3u8)? * 10);
    let chosen = faults(standard).iter().zip(0..).filter(|(_, bit)| mask >> (bit % 16) & 1 == 1);
    let faults = Faults(chosen.map(|((name, _), _)| (*name, percent)).collect());
    let clean = faults.0.values().all(|percent| *percent == 0);

    let programme = Programme::arbitrary(u, channel, &faults);
    programme.items().for_each(|(_, item)| drop(screens::spelling(item)));
    let units = programme.play().expect("a generator writes what its notation takes").units;
    let plain = decode(&units, channel, &Settings::default());
    let other = decode(&units, channel, &receiver);
    let replayed = decode(&replay(&units, channel), channel, &Settings::default());
    assert_same(&sequence(&plain), &sequence(&replayed), "what `inspect` prints");
    if !clean {
        return Ok(());
    }

    let (findings, _) = screens::survey(&units, &Settings::from_iter(["frame-based"]));
    let broken = findings.iter().find(|finding| finding.rule.severity == Severity::Error);
    assert_eq!(broken, None, "a programme without faults breaks a rule");
    if receiver.flag("lenient") {
        assert_same(&plain.events, &other.events, "leniency");
    }
    let relayed = match standard {
        Standard::Cea608 => reencode(&units),
        Standard::Cea708 => return Ok(()),
        Standard::Arib => wrap_units(&units, programme.rate).expect("memory takes it"),
    };
    let relayed = decode(&relayed, channel, &Settings::default());
    assert_same(&sequence(&plain), &sequence(&relayed), "relaying");
    Ok(())
}

fn decode(units: &[Unit<'_>], channel: Channel, settings: &Settings) -> Transcript {
    screens::decode(units, channel, settings).expect("the settings are sound")
}

/// Sends what the inspector makes of a stream, each item in its own frame.
fn replay(units: &[Unit<'_>], channel: Channel) -> Vec<Unit<'static>> {
    let (rate, standard) = (FrameRate::default(), channel.standard());
    let mut traces = screens::inspect(units, standard).into_iter().peekable();
    let (mut encoder, mut sent) = (Encoder::new(rate, standard), Vec::new());
    let last = units.last().map_or(0, |unit| rate.frame_at(unit.at.time));
    for frame in 0.. {
        let due = std::iter::from_fn(|| traces.next_if(|it| rate.frame_at(it.at.time) <= frame));
        let line: Vec<_> = due.map(|it| (it.channel.unwrap_or(channel), it.item)).collect();
        encoder.send(&line).expect("what `inspect` prints can be sent");
        if frame > last && encoder.is_idle() {
            break;
        }
        sent.extend(encoder.next_frame());
    }
    sent
}

fn reencode(units: &[Unit<'_>]) -> Vec<Unit<'static>> {
    let (mut reencoder, mut sent) = (Reencoder::default(), Vec::new());
    // Text is rationed to as little as a fifth of a field.
    for index in 0..units.len() * 6 {
        match units.get(index) {
            Some(unit) => reencoder.push(0, unit, &mut ()),
            None if reencoder.is_idle() => break,
            None => {}
        }
        let mut frame = Frame::new(index as u64, FrameRate::default());
        reencoder.transmit(&mut frame);
        sent.extend(frame.into_units());
    }
    sent
}
