//! Seeded properties, over random programmes and random bytes.

use arbitrary::Unstructured;
use ccproof_cea608::{Author, FAULTS, Reencoder, generate, inspector, script};
use ccproof_model::notation::hex;
use ccproof_model::{Channel, Frame, FrameRate, Standard, Unit};
use quickcheck::{Arbitrary, Gen};

use crate::reencoder::merge;
use crate::support::{CC1, NTSC, check, decode, drain, ink, stream};

const SEEDS: std::ops::Range<u64> = 0..48;

fn bytes(seed: u64, count: usize) -> Vec<u8> {
    let mut source = Gen::from_size_and_seed(256, seed);
    // Whole words, as quickcheck favours the extremes of small types.
    std::iter::repeat_with(|| u64::arbitrary(&mut source))
        .filter(|word| word.count_ones() % 63 > 1)
        .flat_map(u64::to_le_bytes)
        .take(count)
        .collect()
}

fn channel_of(seed: u64) -> Channel {
    let number = (seed % 4) as u8 + 1;
    if seed % 16 < 12 { Channel::Caption(number) } else { Channel::Text(number) }
}

fn programme(seed: u64, rate: FrameRate, faults: &dyn Fn(&str) -> u8) -> Vec<Unit<'static>> {
    let lines = generate(&mut Unstructured::new(&bytes(seed, 2048)), channel_of(seed), faults);
    let mut script = script(rate);
    lines.unwrap().iter().for_each(|line| _ = script.send(line).unwrap());
    drain(&mut *script, rate)
}

fn optional(name: &str) -> u8 {
    if name == "optional-code" { 20 } else { 0 }
}

#[test]
fn a_programme_without_faults_breaks_no_rule_and_needs_no_leniency() {
    for seed in SEEDS {
        let units = programme(seed, NTSC, &optional);
        // Its lines are sent back to back here, which makes long bursts.
        let broken: Vec<_> =
            check(&units).into_iter().filter(|id| *id != "608.text-burst").collect();
        assert_eq!(broken, [""; 0], "seed {seed}");
        let [strict, lenient] =
            [&[][..], &["lenient"]].map(|set| decode(channel_of(seed), set, &units));
        assert!(strict.screens().any(|(_, _, screen)| screen.has_text()), "seed {seed}");
        assert_eq!(strict, lenient, "seed {seed}");
    }
}

#[test]
fn every_fault_changes_the_stream_and_parity_leads_nowhere_open() {
    for (name, _) in FAULTS {
        let only = |asked: &str| if asked == *name { 30 } else { 0 };
        let found: Vec<_> = (0..32).flat_map(|seed| check(&programme(seed, NTSC, &only))).collect();
        let rule = match *name {
            "single-code" => "code-not-doubled",
            "truncation" => "no-style",
            "overflow" => "column-overflow",
            "checksum" => "xds-checksum",
            "optional-code" => continue,
            same => same,
        };
        assert!(found.contains(&format!("608.{rule}").as_str()), "{name}");
        let harmless = ["608.parity", "608.code-not-doubled", "608.text-burst"];
        assert!(*name != "parity" || found.iter().all(|id| harmless.contains(id)), "{found:?}");
    }
}

#[test]
fn what_the_inspector_prints_gives_the_same_screens() {
    for (seed, &rate) in SEEDS.zip(FrameRate::ALL.iter().chain(&[NTSC]).cycle()) {
        let units = programme(seed, rate, &|_| 3);
        let (mut inspector, mut traces) = (inspector(), Vec::new());
        units.iter().for_each(|unit| inspector.push(unit, &mut |trace| traces.push(trace)));
        inspector.finish(&mut |trace| traces.push(trace));
        assert!(traces.is_sorted_by_key(|trace| trace.at.time));

        let (mut script, mut replay) = (script(rate), Vec::new());
        let mut traces = traces.into_iter().peekable();
        for (index, unit) in (0..).zip(&units) {
            while let Some(trace) = traces.next_if(|trace| trace.at.time == unit.at.time) {
                script.send(&[(trace.channel.unwrap(), trace.item)]).unwrap();
            }
            let mut frame = Frame::new(index, rate);
            script.transmit(&mut frame);
            replay.extend(frame.into_units());
        }
        let [first, second] =
            [&units, &replay].map(|units| decode(channel_of(seed), &[], units).events);
        assert_eq!(first, second, "seed {seed} at {rate}");
    }
}

#[test]
fn the_author_reaches_every_screen_that_it_has_time_for() {
    for seed in SEEDS {
        let channel = channel_of(seed);
        let source = decode(channel, &[], &programme(seed, NTSC, &optional));
        let (mut author, mut wanted) = (Author::new(channel, NTSC).unwrap(), Vec::new());
        for (step, (_, change, screen)) in (1..).zip(source.screens().take(60)) {
            let mut findings = Vec::new();
            author.show(NTSC.time_of(step * 200), change, screen, &mut findings);
            let restyled = findings.iter().any(|finding| finding.rule.id == "608.author-style");
            let exact = !restyled
                && wanted
                    .last()
                    .is_none_or(|(_, _, exact)| *exact || change == ccproof_model::Change::Cut);
            wanted.push((NTSC.time_of(step * 200 + 99), ink(screen), exact));
        }
        let units = drain(&mut author, NTSC);
        let broken: Vec<_> =
            check(&units).into_iter().filter(|id| *id != "608.text-burst").collect();
        assert_eq!(broken, [""; 0], "seed {seed}");
        let copy = decode(channel, &[], &units);
        for (time, cells, exact) in wanted {
            let seen = |cells: Vec<(u16, u16, ccproof_model::Cell)>| -> Vec<_> {
                cells
                    .iter()
                    .map(|(row, column, cell)| {
                        (*row, *column, cell.character, exact.then_some(cell.style))
                    })
                    .collect()
            };
            assert_eq!(seen(ink(copy.screen_at(time))), seen(cells), "seed {seed} at {time}");
        }
    }
}

#[test]
fn the_reencoder_passes_captions_through_within_two_frames() {
    let filler = |number| format!("[T{number}] TR {}", r#"CR "TEXT" "#.repeat(60));
    for seed in SEEDS.filter(|seed| seed % 16 < 12 && seed % 2 == 0) {
        let (channel, units) = (channel_of(seed), programme(seed, NTSC, &optional));
        let other =
            stream(CC1, &format!("{} {} XDS class=channel type=2 text=WXYZ", filler(1), filler(3)));
        let (copy, _) = merge(Reencoder::default(), &[other, units.clone()], units.len() + 9);
        let [source, copy] = [&units, &copy].map(|units| decode(channel, &[], units));
        assert_eq!(copy.screens().count(), source.screens().count(), "seed {seed}");
        for (source, copy) in source.screens().zip(copy.screens()) {
            assert!(
                source.2 == copy.2 && copy.0 - source.0 <= NTSC.time_of(2),
                "seed {seed} at {}",
                source.0
            );
        }
    }
}

#[test]
fn any_bytes_give_screens_on_the_grid_and_times_that_rise() {
    for seed in SEEDS {
        // Mostly codes, which reach further than characters.
        let pairs = bytes(seed, 1200)
            .chunks(3)
            .flat_map(|draw| {
                [
                    if draw[0] < 160 { draw[1] & 0x1F } else { draw[1] },
                    if draw[0] % 2 == 0 { 0x20 | draw[2] & 0x0F } else { draw[2] },
                ]
            })
            .collect::<Vec<_>>();
        let line =
            format!("<{0}> [CC3] <{0}> RAW hex=\"{1}\"", hex(&pairs), hex(&bytes(seed, 200)));
        let units = stream(CC1, &line);
        for channel in Channel::all().filter(|channel| channel.standard() == Standard::Cea608) {
            let transcript = decode(channel, &["block=G"], &units);
            assert!(transcript.events.is_sorted_by_key(|(time, _)| *time));
            let mut cells = transcript.screens().flat_map(|(_, _, screen)| ink(screen));
            assert!(
                cells.all(|(row, column, _)| (1..=15).contains(&row) && (1..=32).contains(&column))
            );
        }
        assert!(!check(&units).is_empty());
        merge(Reencoder::default(), &[units], 600);
    }
}

#[test]
fn every_xds_value_is_read_back_from_its_packet() {
    use ccproof_cea608::xds::{Class, Packet, Value};
    let mut valid = 0;
    for seed in 0..2000 {
        let draw = bytes(seed, 16);
        let class = Class::ALL[usize::from(draw[0] % 5)];
        let kind =
            [1, 2, 3, 4, 5, 6, 7, 8, 0x10, 0x40, 0x41, 0x42, 0x43][usize::from(draw[1] % 13)];
        let characters = draw[3..3 + usize::from(draw[2] % 5) * 2]
            .iter()
            .map(|byte| 0x40 | byte & (byte >> 2 | 0x0F) & 0x3F)
            .collect();
        let Some(value) = Value::of(&Packet { class, kind, characters }) else { continue };
        assert_eq!(Value::of(&value.packet(class).unwrap()), Some(value));
        valid += 1;
    }
    assert!(valid > 1000);
}
