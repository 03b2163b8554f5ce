//! What holds for any stream. The seeds are fixed.

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use ccproof_cea708::{FAULTS, generate, inspector, script};
use ccproof_model::notation::{self, Item};
use ccproof_model::{Channel, Screen, Severity, Trace, Transcript, Unit};
use quickcheck::{Arbitrary, Gen};

use crate::support::*;

fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut source = Gen::from_size_and_seed(256, seed);
    // Wide draws, since quickcheck favours the ends of a type's range.
    (0..length).map(|_| (u64::arbitrary(&mut source) >> 24) as u8).collect()
}

fn lines(seed: u64, faults: &dyn Fn(&str) -> u8) -> Vec<Line> {
    let lines = generate(&mut Unstructured::new(&noise(seed, 900)), S1, faults);
    (0..).step_by(5).zip(lines.expect("S1 is a service")).collect()
}

fn programme(seed: u64, faults: &dyn Fn(&str) -> u8) -> Vec<Unit<'static>> {
    transmit(&lines(seed, faults), RATE, 0)
}

/// Sound packets and blocks, around bytes of which many are window and pen commands.
fn babble(seed: u64) -> Vec<Unit<'static>> {
    let line = |(frame, bytes): (u64, &[u8])| {
        let code = [0x98, 0x97, 0x92, 0x90, 0x0D, 0x08, 0x20, 0x8B, 0x41, 0x41, 0x0E, 0x2D];
        let text = bytes[7..].iter().map(|byte| if byte % 4 == 0 { b' ' } else { *byte & 0x7F });
        let head = [code[usize::from(bytes[0]) % code.len()], bytes[1] | 0x20];
        (
            frame,
            vec![(
                S1,
                Item::Bytes(
                    head.into_iter().chain(bytes[2..7].iter().copied()).chain(text).collect(),
                ),
            )],
        )
    };
    transmit(&(0..).zip(noise(seed, 24 * 60).chunks(24)).map(line).collect::<Vec<_>>(), RATE, 0)
}

/// A faulty programme with one byte in forty of its `cc_data` changed.
fn damaged(seed: u64) -> Vec<Unit<'static>> {
    let mut random = noise(seed, 4096).into_iter().cycle();
    let mut spoil = |source: &Unit<'_>| {
        let mut triplets = source.triplets().to_vec();
        for byte in triplets[2..]
            .iter_mut()
            .filter(|triplet| triplet.valid())
            .flat_map(|triplet| &mut triplet.0)
        {
            *byte ^= random
                .next()
                .filter(|draw| draw % 40 == 1)
                .and_then(|_| random.next())
                .unwrap_or(0);
        }
        unit(source.at.time, RATE, triplets)
    };
    programme(seed, &|_| 10).iter().map(&mut spoil).collect()
}

fn assert_sound(transcript: &Transcript) {
    let mut last = (None, &Screen::BLANK);
    for (time, _, screen) in transcript.screens() {
        assert!(last.0 < Some(time) && last.1 != screen);
        last = (Some(time), screen);
        for row in &screen.rows {
            let window = row.window.and_then(|id| screen.window(id)).expect("a row has a window");
            assert!(row.row < window.rows.into() && !row.cells.is_empty(), "{screen:?}");
            assert!(
                usize::from(row.column) + row.cells.len() <= window.columns.into(),
                "{screen:?}"
            );
        }
        for area in screen.windows.iter().map(|window| window.area) {
            assert!(
                area.left.min(area.top) >= 0.0
                    && (area.left + area.width).max(area.top + area.height) < 100.02
            );
        }
    }
}

#[test]
fn a_programme_without_faults_is_valid_and_shows_the_same_on_any_decoder() {
    let mut screens = 0;
    for seed in 0..60 {
        let units = programme(seed, &|_| 0);
        let rules = rule_ids(&check(&units, "frame-based aspect=4:3"));
        assert!(rules.is_empty(), "seed {seed}: {rules:?}");
        let full = timeline(&decode_units(&units, S1, ""));
        assert_eq!(
            full,
            timeline(&decode_units(&units, S1, "profile=minimum lenient")),
            "seed {seed}"
        );
        screens += full.len();
    }
    assert!(screens > 60 * 15, "{screens}");
}

#[test]
fn the_prescribed_faults_leave_nothing_open() {
    let prescribed =
        |name: &str| if FAULTS[..4].iter().any(|fault| fault.0 == name) { 15 } else { 0 };
    let allowed = ["708.reserved-code", "708.sequence-gap"];
    for seed in 0..60 {
        let spaced: Vec<Line> =
            lines(seed, &prescribed).into_iter().map(|(frame, items)| (2 * frame, items)).collect();
        let units = transmit(&spaced, RATE, 0);
        let rules = rule_ids(&check(&units, "frame-based aspect=4:3"));
        assert!(rules.iter().all(|id| allowed.contains(id)), "seed {seed}: {rules:?}");
        let last = spaced.last().map_or(0, |line| line.0);
        let settled =
            decode_units(&units, S1, "").screens().all(|entry| entry.0 <= RATE.time_of(last + 6));
        assert!(settled, "seed {seed}");
    }
}

#[test]
fn any_data_gives_a_programme() {
    for data in [&[][..], &[0; 500], &[255; 500]] {
        for rate in [0, 100] {
            let lines = generate(&mut Unstructured::new(data), S1, &|_| rate).unwrap();
            assert!(!lines.is_empty() && lines.iter().all(|line| script(RATE).send(line).is_ok()));
        }
    }
}

#[test]
fn each_fault_leaves_its_mark() {
    let marks = [
        ("sequence-gap", "sequence-gap"),
        ("delay-overrun", "buffer-full"),
        ("code-overrun", "command-split"),
        ("truncation", "packet-short"),
        ("block-size", "block-overrun"),
        ("split-command", "command-split"),
        ("parameter", "reserved-value"),
    ];
    for (fault, mark) in marks {
        let found = |seed| {
            rule_ids(&check(&programme(seed, &|name| if name == fault { 50 } else { 0 }), ""))
        };
        let rules: BTreeSet<_> = (0..6).flat_map(found).collect();
        assert!(rules.contains(format!("708.{mark}").as_str()), "{fault}: {rules:?}");
    }
}

#[test]
fn screens_are_sound_whatever_the_input_and_the_settings() {
    let receivers = [
        "",
        "lenient",
        "lenient viewer-size=large overlap=cover",
        "viewer-size=small flashing=timed",
        "profile=fcc aspect=4:3",
    ];
    for seed in 0..25 {
        for units in [babble(seed), damaged(seed)] {
            receivers.iter().for_each(|with| assert_sound(&decode_units(&units, S1, with)));
        }
    }
}

#[test]
fn the_checker_finds_all_that_the_decoder_does() {
    for seed in 0..20 {
        let units = damaged(seed);
        let all = check(&units, "");
        let own = decode_units(&units, S1, "").findings;
        assert!(own.iter().any(|finding| finding.rule.severity == Severity::Error));
        for finding in own {
            assert!(
                all.iter().any(|other| (other.rule, other.at, &other.detail)
                    == (finding.rule, finding.at, &finding.detail)),
                "{finding:?}"
            );
        }
    }
}

#[test]
fn what_the_inspector_prints_sends_the_same_screens() {
    // In the last three, damage moves the end of a packet into the next frame.
    for seed in (0..20).chain([58, 199, 246]) {
        for units in [programme(seed, &|_| 0), damaged(seed), babble(seed)] {
            let mut lines: Vec<Line> = Vec::new();
            let mut keep = |trace: Trace| {
                let frame = RATE.frame_at(trace.at.time);
                let items = notation::parse(
                    &trace.item.to_string(),
                    trace.channel.unwrap_or(Channel::Service(1)),
                );
                match lines.last_mut() {
                    Some(line) if line.0 == frame => line.1.extend(items.unwrap()),
                    _ => lines.push((frame, items.unwrap())),
                }
            };
            let mut inspector = inspector();
            units.iter().for_each(|unit| inspector.push(unit, &mut keep));
            inspector.finish(&mut keep);
            let screens = |units: &[Unit<'_>]| decode_units(units, S1, "").events;
            assert!(
                screens(&transmit(&lines, RATE, units.len() as u64 - 1)) == screens(&units),
                "seed {seed}"
            );
        }
    }
}
