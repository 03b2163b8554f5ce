//! What recordings of transport streams really hold.

use ccproof_model::{Channel, Payload, Time};
use rstest::rstest;

use super::build::{FRAME, Ts, mpeg2_frame, pes_packet, units};
use super::*;
use crate::mpeg::timeline::MAX_HELD_PACKETS;
use crate::mpeg::ts::{MAX_PROGRAMS, MAX_SURVEY_PACKETS};
use crate::mpeg::{detect, pes};

const MPEG2: (u8, &[u8]) = (0x02, &[]);
const VANC: (u8, &[u8]) = (0x06, b"\x05\x04VANC");
const ARIB: (u8, &[u8]) = (0x06, b"\x52\x01\x30\xFD\x03\x00\x08\x3D");

/// One packet to a frame, after the PAT and the PMT.
fn stamped(stamps: impl IntoIterator<Item = u64>) -> Ts {
    let mut ts = Ts::with(&[MPEG2]);
    for (pts, mark) in stamps.into_iter().zip(0..) {
        ts.video(0x101, Some(pts), &mpeg2_frame(mark));
    }
    ts
}

fn plain(frames: u64) -> Vec<u8> {
    stamped((0..frames).map(|frame| frame * FRAME)).bytes
}

/// The offset of a frame's packet in [`plain`].
const fn at(frame: usize) -> usize {
    (frame + 2) * 188
}

#[rstest]
fn packets_may_have_bytes_around_them(#[values((4, 0), (0, 16), (0, 20))] extra: (usize, usize)) {
    let wrap = |packet: &[u8]| [&vec![7; extra.0][..], packet, &vec![9; extra.1][..]].concat();
    let file: Vec<_> = plain(400).chunks(188).flat_map(wrap).collect();
    assert_eq!(detect(&file[..1 << 16]), Some(Format::Ts));
    assert_eq!(read(Format::Ts, &file).clean(), in_step(0..400));
}

#[test]
fn a_cut_file_keeps_the_pictures_before_its_first_tables() {
    let mut ts = stamped((0..10).map(|frame| frame * FRAME));
    ts.pat(&[1]).pmt(1, &[MPEG2]).video(0x101, Some(10 * FRAME), &mpeg2_frame(10));
    let cut = &ts.bytes[at(0) - 50..ts.bytes.len() - 100];
    let found = read(Format::Ts, cut);
    assert_eq!(detect(cut), Some(Format::Ts));
    assert_eq!((found.marks(), found.rules()), (in_step(0..10), vec!["mpeg.cut"]));
    assert_eq!(found.findings.len(), 2);
}

#[rstest]
#[case::lost(|file: &mut Vec<u8>| drop(file.drain(at(8)..at(9))), &["ts.continuity"])]
#[case::marked(|file: &mut Vec<u8>| file[at(8) + 1] |= 0x80, &["ts.damaged-packet"])]
#[case::scrambled(|file: &mut Vec<u8>| file[at(8) + 3] |= 0x80, &["ts.scrambled"])]
#[case::unsynced(|file: &mut Vec<u8>| drop(file.drain(at(8)..at(8) + 9)), &["ts.continuity", "ts.sync"])]
fn a_damaged_packet_costs_only_its_picture(
    #[case] damage: fn(&mut Vec<u8>),
    #[case] rules: &[&str],
) {
    let mut file = plain(20);
    damage(&mut file);
    let found = read(Format::Ts, &file);
    assert_eq!((found.marks(), found.rules()), (in_step((0..8).chain(9..20)), rules.to_vec()));
    assert_eq!(found.findings[0].at.offset, at(8) as u64);
}

#[test]
fn a_duplicate_packet_counts_once_but_a_stuck_counter_loses_nothing() {
    let mut file = plain(10);
    file.splice(at(5)..at(5), file[at(4)..at(5)].to_vec());
    assert_eq!(read(Format::Ts, &file).clean(), in_step(0..10));

    let mut file = plain(10);
    file.chunks_mut(188).for_each(|packet| packet[3] &= 0xF0);
    let found = read(Format::Ts, &file);
    assert_eq!((found.marks(), found.rules()), (in_step(0..10), vec!["ts.continuity"]));
}

#[test]
fn start_codes_and_pes_headers_may_be_split_anywhere() {
    for size in 1..=19 {
        let mut ts = Ts::with(&[MPEG2]);
        for frame in 0..3 {
            ts.send(
                0x101,
                &pes_packet(pes::VIDEO, Some(frame * 2 * FRAME), &mpeg2_frame(frame)),
                size,
                true,
            );
        }
        assert_eq!(read(Format::Ts, &ts.bytes).clean(), [(0, 0), (2, 1), (4, 2)], "size {size}");
    }
}

#[rstest]
#[case::back(0, false, &["mpeg.time-jump"])]
#[case::forward(900_000_000, false, &["mpeg.time-jump"])]
#[case::signalled(900_000_000, true, &[])]
fn time_runs_on_across_a_splice(#[case] to: u64, #[case] signalled: bool, #[case] rules: &[&str]) {
    let run = |from: u64| (0..10).map(move |frame| from + frame * FRAME);
    let mut file = stamped(run(5_000_000).chain(run(to))).bytes;
    file[at(10) + 5] |= u8::from(signalled) << 7;
    let found = read(Format::Ts, &file);
    assert_eq!((found.marks(), found.rules()), (in_step(0..20), rules.to_vec()));
}

#[test]
fn a_short_gap_keeps_its_length() {
    let file = stamped([0, 1, 200].map(|frame| frame * FRAME)).bytes;
    assert_eq!(read(Format::Ts, &file).clean(), [(0, 0), (1, 1), (200, 2)]);
}

#[test]
fn recordings_joined_end_to_end_are_read_in_turn() {
    let mut file = write(Format::TsH264, "b-frames", &counting(40));
    file.extend(plain(40));
    let found = read(Format::Ts, &file);
    assert_eq!(found.marks(), (0..80).map(|frame| (frame, frame % 40)).collect::<Vec<_>>());
}

#[test]
fn sound_can_set_time_zero() {
    let mut ts = Ts::with(&[MPEG2, (0x81, &[])]);
    ts.send(0x102, &pes_packet(pes::PRIVATE_1, Some(90_000), &[0x0B, 0x77]), 184, true);
    ts.video(0x101, Some(90_000 + 12 * FRAME), &mpeg2_frame(0));
    assert_eq!(read(Format::Ts, &ts.bytes).clean(), [(12, 0)]);
}

fn three_programs() -> Vec<u8> {
    let mut ts = Ts::default();
    ts.pat(&[1, 2, 3]).pmt(1, &[MPEG2]).pmt(2, &[MPEG2]).pmt(3, &[MPEG2]);
    ts.video(0x101, Some(0), &build::mpeg2_sequence());
    ts.video(0x201, Some(0), &mpeg2_frame(2)).video(0x301, Some(0), &mpeg2_frame(3));
    ts.bytes
}

#[rstest]
#[case::first_with_captions("", 2, "1, 3")]
#[case::by_number("program=3", 3, "1, 2")]
#[case::by_pid("pid=0x301", 3, "1, 2")]
fn one_program_is_read_and_the_others_named(
    #[case] words: &str,
    #[case] mark: u64,
    #[case] others: &str,
) {
    let found = try_read(Format::Ts, words, &three_programs()).unwrap();
    assert_eq!((found.marks(), found.rules()), (vec![(0, mark)], vec!["ts.other-programs"]));
    assert!(found.findings[0].detail.ends_with(others));
}

#[rstest]
#[case("program=9", "there is no program 9; the file has: 1, 2, 3")]
#[case("pid=0x999", "PID 0x999 is not video or caption data")]
#[case("pid=many", "pid: \"many\" is not a valid number")]
fn a_choice_that_is_not_there_is_refused(#[case] words: &str, #[case] message: &str) {
    assert_eq!(refusal(try_read(Format::Ts, words, &three_programs())), message);
}

#[test]
fn a_bad_pmt_leaves_the_streams_to_be_recognised() {
    let mut file = plain(6);
    file[at(0) - 1] ^= 1;
    let found = read(Format::Ts, &file);
    assert_eq!(
        (found.marks(), found.rules()),
        (in_step(0..6), vec!["ts.no-program", "ts.section"])
    );
}

#[test]
fn tables_are_awaited_only_so_long() {
    let mut ts = Ts::default();
    ts.video(0x101, Some(0), &mpeg2_frame(0));
    let null = Ts::default().send(0x1FFF, &[0xFF], 184, false).bytes.clone();
    ts.bytes.extend(null.repeat(MAX_SURVEY_PACKETS));
    ts.pat(&[1]).pmt(1, &[MPEG2]).video(0x101, Some(FRAME), &mpeg2_frame(1));
    let found = read(Format::Ts, &ts.bytes);
    assert_eq!((found.marks(), found.rules()), (in_step(0..2), vec!["ts.no-program"]));
}

#[test]
fn programs_past_the_limit_are_not_considered() {
    let listed = (1..=MAX_PROGRAMS as u16 + 1).rev().flat_map(|number| [number, 0xE100]);
    let mut ts = Ts::default();
    ts.section(0, 0, 1, &listed.flat_map(u16::to_be_bytes).collect::<Vec<_>>()).pmt(1, &[MPEG2]);
    assert!(refusal(try_read(Format::Ts, "program=1", &ts.bytes)).contains("no program 1"));
}

fn st2038_packets(frames: u64) -> Vec<Vec<u8>> {
    units(&write(Format::St2038, "", &counting(frames)), 0x31)
}

#[test]
fn st2038_is_read_without_tables_or_unit_starts() {
    let mut ts = Ts::default();
    ts.send(0x1E9, &st2038_packets(30).concat(), 184, false);
    let found = read(Format::Ts, &ts.bytes);
    assert_eq!(detect(&ts.bytes), Some(Format::St2038));
    assert_eq!(
        (found.marks(), found.rules()),
        (in_step(0..30), vec!["ts.no-program", "ts.pes-alignment"])
    );
}

#[test]
fn an_ancillary_packet_that_overruns_is_reported() {
    let mut ts = Ts::with(&[VANC]);
    let packet = pes_packet(pes::PRIVATE_1, Some(0), &st2038_packets(1)[0][14..40]);
    ts.send(0x101, &packet, 184, true)
        .send(0x101, &packet[..20], 184, true)
        .send(0x101, &packet, 184, true);
    assert_eq!(read(Format::Ts, &ts.bytes).rules(), ["mpeg.pes", "st2038.packet"]);
}

#[rstest]
#[case("", 100, &["mpeg.other-streams"])]
#[case("pid=0x102", 0, &[])]
fn video_and_st2038_do_not_both_give_captions(
    #[case] words: &str,
    #[case] first: u64,
    #[case] rules: &[&str],
) {
    let mut ts = Ts::with(&[MPEG2, VANC]);
    for frame in 0..10 {
        ts.video(0x101, Some(frame * FRAME), &mpeg2_frame(100 + frame));
    }
    ts.video(0x101, Some(10 * FRAME), &build::mpeg2_sequence());
    for packet in st2038_packets(10) {
        ts.send(0x102, &packet, 184, true);
    }
    let found = try_read(Format::Ts, words, &ts.bytes).unwrap();
    assert_eq!(found.marks(), (0..10).map(|frame| (frame, first + frame)).collect::<Vec<_>>());
    assert_eq!(found.rules(), rules);
}

#[test]
fn arib_captions_keep_the_time_when_the_video_was_stripped() {
    let mut ts = Ts::with(&[MPEG2, ARIB]);
    let count = MAX_HELD_PACKETS as u64 + 10;
    for minute in 0..count {
        ts.send(
            0x102,
            &pes_packet(pes::PRIVATE_1, Some(minute * 5_400_000), &[0x80, 0xFF, 0xF0]),
            184,
            true,
        );
    }
    let found = read(Format::Ts, &ts.bytes);
    assert_eq!(found.findings, []);
    let minutes = (0..count).map(|minute| Time::from_millis(minute * 60_000));
    assert!(found.units.iter().map(|unit| unit.at.time).eq(minutes));
}

fn services(numbers: &[u8]) -> Vec<u8> {
    let entries = numbers.iter().flat_map(|number| [b'e', b'n', b'g', 0xC0 | number, 0x3F, 0xFF]);
    let count = numbers.len() as u8;
    [0x86, 1 + 6 * count, 0xE0 | count].into_iter().chain(entries).collect()
}

fn directories(found: &Read) -> Vec<Vec<Channel>> {
    let channels = |unit: &Unit<'_>| match &unit.payload {
        Payload::Directory(entries) => Some(entries.iter().map(|entry| entry.channel).collect()),
        _ => None,
    };
    found.units.iter().filter_map(channels).collect()
}

/// Two events on source 7, with services 1 and 2, and a clock that passes from one to the other.
fn with_eit(pmt_descriptors: &[u8]) -> Read {
    let mut ts = Ts::with(&[(0x02, pmt_descriptors)]);
    ts.section(0x1FFB, 0xC7, 0, &[0, 0, 1, 0x01, 0x00, 0xFD, 0x00, 0xE0, 0, 0, 0, 0, 0xF0, 0]);
    let channel = [&[0; 24][..], &[0, 1, 0, 0, 0, 7, 0xFC, 0]].concat();
    ts.section(0x1FFB, 0xC8, 1, &[&[0, 1], &channel[..]].concat());
    let event = |number: u8| {
        [
            &[0xC0, number, 0, 0, 0, number * 100, 0xC0, 0, 100, 1, 0, 0xF0, 9],
            &services(&[number])[..],
        ]
        .concat()
    };
    ts.section(0x1D00, 0xCB, 8, &[vec![0, 1], event(0)].concat());
    ts.section(0x1D00, 0xCB, 7, &[vec![0, 2], event(1), event(2)].concat());
    ts.video(0x101, Some(0), &mpeg2_frame(0));
    ts.section(0x1FFB, 0xCD, 0, &[0, 0, 0, 0, 210, 18, 0, 0]);
    read(Format::Ts, &ts.video(0x101, Some(FRAME), &mpeg2_frame(1)).bytes)
}

#[test]
fn the_eit_gives_the_directory_of_the_event_on_air() {
    let found = with_eit(&[]);
    assert_eq!(directories(&found), [[Channel::Service(1)], [Channel::Service(2)]]);
    assert_eq!(found.findings, []);
}

#[test]
fn the_pmt_prevails_over_the_eit() {
    let found = with_eit(&services(&[1]));
    assert_eq!(directories(&found), [[Channel::Service(1)]]);
    assert_eq!(found.rules(), ["ts.directory-mismatch"]);
}

#[rstest]
#[case::too_many(services(&[1; 17]), 17)]
#[case::cut_short(services(&[1, 2])[..12].to_vec(), 1)]
fn a_bad_descriptor_is_reported_and_used(#[case] descriptor: Vec<u8>, #[case] entries: usize) {
    let found = read(Format::Ts, &Ts::with(&[(0x02, &descriptor)]).bytes);
    assert_eq!(
        (directories(&found)[0].len(), found.rules()),
        (entries, vec!["ts.service-descriptor"])
    );
}

#[test]
fn text_with_a_g_every_188_bytes_is_not_a_transport_stream() {
    let text = format!("G{}\n", "x".repeat(186)).repeat(20);
    assert_eq!(detect(text.as_bytes()), None);
    assert!(refusal(try_read(Format::Ts, "", &[0; 5000])).contains("no transport packets"));
}
