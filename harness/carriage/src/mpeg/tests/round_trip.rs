//! What our writers write, our readers read.

use ccproof_model::{CcType, Channel, FrameRate, Payload, ServiceEntry, Time, Triplet, Unit};
use quickcheck::{Arbitrary, Gen};
use rstest::rstest;

use super::*;
use crate::mpeg::options::{MAX_BURST, MAX_HOURS};
use crate::mpeg::{detect, pes};

const VIDEO: [Format; 6] =
    [Format::Ts, Format::TsH264, Format::Mp4, Format::Fmp4, Format::M2v, Format::Ps];

fn random_frames(g: &mut Gen, rate: FrameRate) -> Vec<Unit<'static>> {
    let frames = 12 + u64::from(u8::arbitrary(g) % 90);
    let frame = |frame| {
        // Zeros and ones are what could turn into start codes.
        let mut data = || [(); 2].map(|()| u8::arbitrary(g) & *g.choose(&[0, 1, 0xFF]).unwrap());
        let mut triplets: Vec<_> =
            rate.line21_fields(frame).map(|it| Triplet::line21(it, data())).collect();
        triplets.resize_with(rate.cc_count(), || Triplet::new(true, CcType::PacketData, data()));
        unit(rate, frame, Payload::CcData(triplets.into()))
    };
    (0..frames).map(frame).collect()
}

fn random_settings(g: &mut Gen, format: Format) -> String {
    let mut words =
        vec!["b-frames", "afd-first", "several-sei", "other-sei-first", "pts-start=8589900000"];
    words.extend(matches!(format, Format::Mp4 | Format::Fmp4).then_some("signed-offsets"));
    words.retain(|_| bool::arbitrary(g));
    words.join(" ")
}

fn without_offsets(mut units: Vec<Unit<'static>>) -> Vec<Unit<'static>> {
    units.iter_mut().for_each(|unit| unit.at.offset = 0);
    units
}

#[test]
fn every_format_keeps_every_triplet_its_time_and_its_rate() {
    for seed in 0..56 {
        let g = &mut Gen::from_size_and_seed(100, seed);
        let format = VIDEO.get(seed as usize % 7).copied().unwrap_or(Format::St2038);
        let rate = FrameRate::ALL[seed as usize % 8];
        let (units, words) = (random_frames(g, rate), random_settings(g, format));
        let file = write(format, &words, &units);
        let found = read(format, &file);
        assert_eq!(detect(&file), Some(format));
        assert_eq!(found.findings, [], "{format} at {rate} with {words}");
        assert!(without_offsets(found.units) == units, "{format} at {rate} with {words}");
    }
}

#[test]
fn damaged_files_give_units_in_order_or_an_error() {
    let mut units_read = 0;
    for seed in 0..420 {
        let g = &mut Gen::from_size_and_seed(100, seed);
        let format = VIDEO.get(seed as usize % 7).copied().unwrap_or(Format::St2038);
        let mut file = write(format, &random_settings(g, format), &counting(8));
        for _ in 0..=seed % 24 {
            let at = u32::arbitrary(g) as usize % file.len();
            file[at] =
                if bool::arbitrary(g) { u8::arbitrary(g) } else { *g.choose(&[0, 0xFF]).unwrap() };
        }
        file.truncate(file.len() - usize::from(u8::arbitrary(g)) * (seed as usize % 2));
        // Reading asserts the order.
        units_read += try_read(format, "", &file).map_or(0, |found| found.units.len());
    }
    assert!(units_read > 420 * 4, "only {units_read} units survive");
}

#[rstest]
fn frames_left_out_are_filled_with_nulls(#[values(Format::Ts, Format::Mp4)] format: Format) {
    let sparse = [40, 70].map(|frame| unit(NTSC, frame, Payload::CcData(vec![pair(frame)].into())));
    let found = read(format, &write(format, "", &sparse));
    assert_eq!(found.clean(), in_step([40, 70]));
    assert_eq!(found.units.len(), 71);
}

#[rstest]
#[case::scte20(Format::Ts, "scte20 b-frames", &[])]
#[case::scte20_and_a53(Format::Ts, "scte20=both b-frames", &["video.two-syntaxes"])]
#[case::dvd(Format::Ps, "dvd b-frames", &[])]
#[case::dvd_elementary(Format::M2v, "dvd", &[])]
#[case::slate(Format::Ps, "slate b-frames", &[])]
fn line_21_comes_back_once(#[case] format: Format, #[case] words: &str, #[case] rules: &[&str]) {
    let found = read(format, &write(format, words, &counting(34)));
    assert_eq!((found.marks(), found.rules()), (in_step(0..34), rules.to_vec()));
    assert!(found.units.iter().all(|unit| unit.triplets()[0].field() == Some(Field::One)));
}

#[test]
fn a_burst_goes_in_the_first_picture_of_its_frames() {
    let found = read(Format::TsH264, &write(Format::TsH264, "burst=20 b-frames", &counting(60)));
    assert_eq!(found.marks(), (0..60).map(|mark| (mark / 20 * 20, mark)).collect::<Vec<_>>());
    assert_eq!(found.rules(), ["video.burst"]);
}

#[rstest]
fn the_directory_changes_on_its_frame(
    #[values("", "b-frames")] words: &str,
    #[values(0, 1)] after: usize,
) {
    let entry = |number| ServiceEntry {
        channel: Channel::Service(number),
        language: *b"eng",
        easy_reader: number == 2,
        wide_aspect_ratio: true,
    };
    let changes = [(0, 1), (1, 2), (2, 3), (44, 16), (50, 0)].map(|(frame, count)| {
        unit(NTSC, frame, Payload::Directory((1..=count).map(entry).collect()))
    });
    let mut units = counting(60);
    for change in changes.iter().rev() {
        units.insert(NTSC.frame_at(change.at.time) as usize + after, change.clone());
    }
    let mut found = read(Format::Ts, &write(Format::Ts, words, &units));
    assert_eq!(found.clean(), in_step(0..60));
    found.units.retain(|unit| unit.triplets().is_empty());
    assert_eq!(without_offsets(found.units), changes);
}

#[test]
fn arib_packets_are_stamped_with_their_times() {
    let packet =
        |pts| Payload::Pes(build::pes_packet(pes::PRIVATE_1, Some(pts), &[0x80; 400]).into());
    let file = write(Format::TsArib, "", &[45, 900].map(|frame| unit(NTSC, frame, packet(7))));
    let found = read(Format::TsArib, &file);
    assert_eq!((detect(&file), found.clean()), (Some(Format::TsArib), vec![]));
    let stamped = [45, 900].map(|frame| unit(NTSC, frame, packet(frame * build::FRAME)));
    assert_eq!(without_offsets(found.units), stamped);
}

#[test]
fn b37_packets_keep_their_words_their_line_and_a_long_silence() {
    let words: Vec<_> = [0x25F, 0x1DF, 0x2FF].into_iter().chain(700..956).collect();
    let packet =
        |frame| unit(NTSC, frame, Payload::Ancillary { line: 19, words: words.clone().into() });
    let units = [30, 31, 900].map(packet);
    let found = read(Format::St2038, &write(Format::St2038, "", &units));
    assert_eq!(found.findings, []);
    assert_eq!(without_offsets(found.units), units);
}

#[rstest]
#[case(Format::Ts, "scte20", Payload::CcData(vec![Triplet([0xFF, 2, 0x21])].into()))]
#[case(Format::TsArib, "", Payload::CcData(vec![pair(1)].into()))]
#[case(Format::Mp4, "", Payload::Directory(Vec::new().into()))]
#[case(Format::Ts, "", Payload::Directory(vec![ServiceEntry::from_bytes([0xC1; 6]); 129].into()))]
#[case(Format::Ts, "", Payload::Pes(Vec::new().into()))]
fn what_cannot_be_held_is_said(
    #[case] format: Format,
    #[case] words: &str,
    #[case] payload: Payload<'static>,
) {
    let (_, findings) = try_write(format, words, &[unit(NTSC, 0, payload)]).unwrap();
    assert_eq!(findings.iter().map(|it| it.rule.id).collect::<Vec<_>>(), ["carrier.cannot-hold"]);
}

#[rstest]
#[case(Format::TsH264, "scte20", "needs the format ts")]
#[case(Format::Ts, "signed-offsets", "needs the format mp4")]
#[case(Format::Ts, "pts-start=8589934592", "pts-start")]
#[case(Format::Ts, &format!("burst={}", MAX_BURST + 1), "is not from 1 to 150")]
fn settings_that_cannot_apply_are_refused(
    #[case] format: Format,
    #[case] words: &str,
    #[case] message: &str,
) {
    assert!(refusal(try_write(format, words, &[])).contains(message));
}

#[test]
fn the_packets_beside_one_group_are_limited() {
    let units = vec![unit(NTSC, 0, Payload::Pes(vec![0].into())); 1025];
    assert!(try_write(Format::TsArib, "", &units[1..]).is_ok());
    assert!(refusal(try_write(Format::TsArib, "", &units)).contains("over the limit of 1024"));
}

#[rstest]
fn the_length_of_video_is_limited(#[values(Format::Ts, Format::St2038)] format: Format) {
    let mut units = counting(1);
    units[0].at.time = Time::from_millis(MAX_HOURS * 3_600_000 + 1);
    assert!(refusal(try_write(format, "", &units)).contains("over the limit of 25"));
}
