//! Pictures, their order and their user data.

use rstest::rstest;

use super::build::{FRAME, Ts, a53, mpeg2_frame, mpeg2_picture, mpeg2_sequence, sei, start, units};
use super::*;
use crate::mpeg::bits::BitWriter;
use crate::mpeg::pes::Header;
use crate::mpeg::timeline::MAX_HELD_PICTURES;
use crate::mpeg::video::{MAX_SEI_LEN, MAX_TRIPLETS};

fn elementary(pictures: impl IntoIterator<Item = Vec<u8>>) -> Read {
    read(Format::M2v, &[mpeg2_sequence()].into_iter().chain(pictures).flatten().collect::<Vec<_>>())
}

fn one_picture(user_data: &[&[u8]]) -> Read {
    elementary([mpeg2_picture(0, 3, 0x80, user_data)])
}

fn half(mark: u64) -> Vec<u8> {
    a53(&cc_data(mark)[..10])
}

#[rstest]
fn pictures_without_a_pts_are_ranked_and_counted(
    #[values((Format::Ts, 0x02), (Format::TsH264, 0x1B))] kind: (Format, u8),
) {
    let mut ts = Ts::with(&[(kind.1, &[])]);
    for (index, packet) in
        units(&write(kind.0, "b-frames", &counting(100)), 0x31).iter().enumerate()
    {
        let Header { stamp, len } = Header::parse(packet).unwrap();
        // The first stamp of all is on a picture that is not the first.
        let pts = (index % 10 == 4).then(|| stamp.unwrap().pts as u64 / 300);
        ts.video(0x101, pts, &packet[len..]);
    }
    assert_eq!(read(Format::Ts, &ts.bytes).clean(), in_step(0..100));
}

#[test]
fn two_field_pictures_make_one_frame_even_after_a_lone_field() {
    let field =
        |(reference, structure, mark)| mpeg2_picture(reference, structure, 0, &[&half(mark)]);
    let found = elementary([(0, 2, 0), (2, 1, 3), (2, 2, 4), (1, 1, 1), (1, 2, 2)].map(field));
    assert_eq!(
        found.clean().into_iter().map(|(_, mark)| mark).collect::<Vec<_>>(),
        [0, 1, 2, 3, 4]
    );
    let halves =
        found.units.iter().map(|unit| (unit.at.time.ticks() / 450_450, unit.triplets().len()));
    assert_eq!(halves.collect::<Vec<_>>(), [(0, 10), (1, 20), (3, 20)]);
    assert!(found.units[1].triplets()[..4].iter().all(|triplet| triplet.field().is_some()));
}

#[test]
fn a_repeated_field_lengthens_its_picture_and_its_cc_count() {
    let film = |(reference, flags): (u16, u8)| {
        let mut triplets = cc_data(reference.into());
        triplets.resize(if flags & 2 == 0 { 20 } else { 30 }, Triplet::PADDING);
        mpeg2_picture(reference, 3, flags, &[&a53(&triplets)])
    };
    let found = elementary([(0, 0x82), (3, 0x80), (1, 0x00), (2, 0x02)].map(film));
    assert_eq!(found.findings, []);
    let fields = found.units.iter().map(|unit| unit.at.time.ticks() / 450_450);
    assert_eq!(fields.collect::<Vec<_>>(), [0, 3, 5, 8]);
    assert_eq!(
        elementary([mpeg2_picture(0, 3, 0x82, &[&a53(&cc_data(0))])]).rules(),
        ["video.cc-count"]
    );
}

#[test]
fn temporal_reference_wraps() {
    let picture = |mark: u64| mpeg2_picture(mark as u16 % 1024, 3, 0x80, &[&a53(&cc_data(mark))]);
    let coded = (0..1030).map(|index| if index == 0 { 0 } else { index + 1 - (index + 1) % 2 * 2 });
    assert_eq!(elementary(coded.take(1029).map(picture)).clean(), in_step(0..1029));
}

#[test]
fn reordering_is_limited() {
    let depth = MAX_HELD_PICTURES as u64;
    let marks = |late: u64| {
        let picture = |mark: u64| mpeg2_picture(mark as u16, 3, 0x80, &[&a53(&cc_data(mark))]);
        elementary((1..=late).chain([0]).map(picture)).marks()
    };
    assert_eq!(marks(depth)[0], (0, 0));
    assert_eq!(marks(depth + 1)[..2], [(0, 1), (1, 0)]);
}

#[test]
fn dvd_data_is_shared_out_by_the_fields_shown() {
    let entries = (0..7).flat_map(|mark| [0xFF, pair(mark).0[1], pair(mark).0[2]]);
    let user_data: Vec<_> = b"CC\x01\xF8\x07".iter().copied().chain(entries).collect();
    let pictures =
        [(2, 0x80), (0, 0x02), (1, 0x80)].map(|(at, flags)| mpeg2_picture(at, 3, flags, &[]));
    let found = elementary([start(0xB2, &user_data)].into_iter().chain(pictures));
    let fields =
        |unit: &Unit<'_>| unit.triplets().iter().map(|it| it.0[0] - 0xFB).collect::<Vec<_>>();
    assert_eq!(
        found.units.iter().map(fields).collect::<Vec<_>>(),
        [&[2, 1, 2][..], &[1, 2], &[1, 2]]
    );
    assert!(found.clean().into_iter().map(|(_, mark)| mark).eq(0..7));
}

fn scte20(entries: &[(u32, u32, u64)]) -> Vec<u8> {
    let mut bytes = vec![0x03, 0x81];
    let mut bits = BitWriter::new(&mut bytes);
    bits.put(5, entries.len() as u32);
    for &(field_number, line_offset, mark) in entries {
        let [first, second] = pair(mark).data().map(|byte| u32::from(byte.reverse_bits()));
        bits.put(4, field_number).put(5, line_offset).put(8, first).put(8, second).flag(true);
    }
    bits.put(4, 0).align(true);
    bytes
}

#[rstest]
#[case(0x80, [Field::One, Field::Two, Field::One])]
#[case(0x00, [Field::Two, Field::One, Field::Two])]
fn scte20_counts_fields_in_display_order_on_line_21(#[case] flags: u8, #[case] fields: [Field; 3]) {
    let user_data = scte20(&[(1, 4, 9), (1, 11, 0), (2, 11, 1), (3, 11, 2)]);
    let found = elementary([mpeg2_picture(0, 3, flags | 2, &[&user_data])]);
    assert_eq!(found.clean(), [(0, 0), (0, 1), (0, 2)]);
    assert!(found.units[0].triplets().iter().map(|it| it.field().unwrap()).eq(fields));
}

#[test]
fn scte20_is_used_when_a53_has_only_nulls_and_a_skewed_copy_is_not() {
    let nulls = a53(&padded(&[], NTSC, 0).collect::<Vec<_>>());
    assert_eq!(one_picture(&[&nulls, &scte20(&[(1, 11, 5)])]).clean(), [(0, 5)]);

    let first = mpeg2_picture(0, 3, 0x80, &[&a53(&cc_data(5)), &scte20(&[])]);
    let second = mpeg2_picture(1, 3, 0x80, &[&nulls, &scte20(&[(1, 11, 5)])]);
    let found = elementary([first, second]);
    assert_eq!((found.marks(), found.rules()), (vec![(0, 5)], vec!["video.two-syntaxes"]));
}

#[rstest]
#[case::cut_short(|it: &mut Vec<u8>| it.truncate(20), 1, &["video.cc-count", "video.user-data"])]
#[case::not_to_be_processed(|it: &mut Vec<u8>| it[5] &= 0x1F, 0, &["video.user-data"])]
#[case::em_data(|it: &mut Vec<u8>| it[6] = 0, 1, &["video.marker-bits"])]
#[case::last_marker(|it: &mut Vec<u8>| it[67] = 2, 1, &["video.marker-bits"])]
#[case::oversize(|it: &mut Vec<u8>| it.resize(MAX_SEI_LEN * 2, 1), 1, &["video.oversize"])]
fn faults_in_a53_are_reported(
    #[case] damage: fn(&mut Vec<u8>),
    #[case] marks: usize,
    #[case] rules: &[&str],
) {
    let mut user_data = a53(&cc_data(0));
    damage(&mut user_data);
    let found = one_picture(&[&user_data]);
    assert_eq!((found.marks().len(), found.rules()), (marks, rules.to_vec()));
}

#[test]
fn the_triplets_of_a_picture_are_limited() {
    let found = one_picture(&[a53(&cc_data(0)).as_slice(); MAX_TRIPLETS / 20 + 1]);
    assert_eq!(found.units[0].triplets().len(), MAX_TRIPLETS);
    assert_eq!(found.rules(), ["video.burst", "video.oversize"]);
}

#[test]
fn h265_has_captions_before_and_after_its_slices() {
    let nal = |kind: u8, rbsp: &[u8]| start(kind << 1, &[&[1], rbsp].concat());
    let mut ts = Ts::with(&[(0x24, &[])]);
    for frame in [0, 3, 1, 2] {
        let slices = [nal(1, &[0xD5; 9]), nal(1, &[0x55; 9])].concat();
        let picture = match frame % 2 {
            0 => [nal(39, &sei(frame)), slices],
            _ => [slices, nal(40, &sei(frame))],
        };
        ts.video(0x101, Some(frame * FRAME), &picture.concat());
    }
    assert_eq!(read(Format::Ts, &ts.bytes).clean(), in_step(0..4));
}

#[test]
fn h264_pictures_need_no_slices() {
    let mut ts = Ts::with(&[(0x1B, &[])]);
    for frame in 0..3 {
        ts.video(0x101, Some(frame * FRAME), &[start(9, &[0xF0]), start(6, &sei(frame))].concat());
    }
    assert_eq!(read(Format::Ts, &ts.bytes).clean(), in_step(0..3));
}

#[test]
fn h264_field_pictures_make_one_frame() {
    let nal = |header: u8, fields: &dyn Fn(&mut BitWriter<'_>)| {
        let mut bytes = start(header, &[]);
        let mut bits = BitWriter::new(&mut bytes);
        fields(&mut bits);
        bits.flag(true).align(false);
        bytes
    };
    // High Profile with one scaling list, four bits of frame_num and of order count, and fields.
    let sps = nal(0x67, &|bits| {
        bits.put(24, 0x64_001E).ue(0).ue(1).ue(0).ue(0).put(3, 0b011).ue(16).put(7, 0);
        bits.ue(0).ue(0).ue(0).ue(2).flag(false).ue(3).ue(1).flag(false);
    });
    let mut ts = Ts::with(&[(0x1B, &[])]);
    ts.video(0x101, None, &sps);
    for field in 0..24 {
        let captions = [&[4, 41, 0xB5, 0, 0x31], &half(field.into())[..], &[0x80]].concat();
        let slice = nal(0x41, &|bits| {
            bits.ue(0).ue(0).ue(0).put(4, field / 2).put(2, 2 + field % 2).put(4, field);
        });
        ts.video(0x101, Some(u64::from(field) * FRAME / 2), &[start(6, &captions), slice].concat());
    }
    let found = read(Format::Ts, &ts.bytes);
    assert_eq!(found.clean(), (0..24).map(|field| (field / 2, field)).collect::<Vec<_>>());
    assert_eq!(found.units[0].rate, NTSC);
}

#[test]
fn a_program_stream_is_read_from_the_middle_and_past_stray_bytes() {
    let file = write(Format::Ps, "", &counting(40));
    let packs: Vec<_> = memchr::memmem::find_iter(&file, b"\0\0\x01\xBA").collect();
    let damaged =
        [&file[packs[30] - 20..packs[35]], b"stray", &file[packs[35]..packs[39] + 40]].concat();
    let found = read(Format::Ps, &damaged);
    assert_eq!(crate::mpeg::detect(&damaged), Some(Format::Ps));
    assert_eq!(found.marks(), (0..9).map(|frame| (frame, 30 + frame)).collect::<Vec<_>>());
    assert_eq!(found.rules(), ["mpeg.cut", "mpeg.stray-bytes"]);
}

#[rstest]
#[case("", 1)]
#[case("video-stream=1", 2)]
fn an_mpeg1_program_stream_has_older_headers(#[case] words: &str, #[case] mark: u64) {
    let packet = |id, mark| {
        let body = [&[0xFF, 0xFF, 0x40, 0x2E, 0x21, 0, 1, 0, 1], &mpeg2_frame(mark)[..]].concat();
        start(id, &[&[0, body.len() as u8], &body[..]].concat())
    };
    let file =
        [start(0xBA, &[0x21, 0, 1, 0, 1, 0x80, 0, 1]), packet(0xE0, 1), packet(0xE1, 2)].concat();
    let found = try_read(Format::Ps, words, &file).unwrap();
    assert_eq!((found.marks(), found.rules()), (vec![(0, mark)], vec!["mpeg.other-streams"]));
}
