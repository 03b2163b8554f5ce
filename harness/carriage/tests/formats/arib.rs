use rstest::rstest;

use super::*;

const GROUP: &str = "80FFF0 04 0000 0002 3F00 ABCD";

fn pes(pts: &str) -> Vec<u8> {
    hex(&format!("000001BD 0014 8080 05 {pts} {GROUP}"))
}

pub fn packet(frame: u64, line: u16, sdid: u8) -> Unit<'static> {
    let words = ancillary(0x5F, sdid, &[frame as u8; 255]).into();
    unit(NTSC, frame, Payload::Ancillary { line, words })
}

fn without_offsets(got: Got) -> Vec<Unit<'static>> {
    assert_eq!(got.findings, []);
    got.units.into_iter().map(|unit| Unit { at: Place { offset: 0, ..unit.at }, ..unit }).collect()
}

#[test]
fn pes_times_count_from_the_first_pts_and_wrap() {
    // One tick before the wrap, and 89,999 after it.
    let file = [pes("2FFFFFFFFF"), pes("210005BF1F")].concat();
    assert_eq!(Format::detect(&file), Some(Format::Pes));
    let got = read(Format::Pes, &file, "");
    assert_eq!(got.units.iter().map(|unit| unit.at.time.millis()).collect::<Vec<_>>(), [0, 1000]);
    assert_eq!(write(Format::Pes, &got.units, ""), file);

    let (es, findings) = try_write(Format::Es, &got.units, "").unwrap();
    assert_eq!((es, rules(&findings)), (hex(GROUP).repeat(2), vec!["carrier.retimed"]));
}

#[test]
fn data_groups_are_found_after_a_cut() {
    let file = &hex(GROUP).repeat(5)[3..];
    assert_eq!(Format::detect(file), Some(Format::Es));
    let got = read(Format::Es, file, "");
    assert_eq!(got.rules(), ["carrier.sync"]);
    assert_eq!(write(Format::Es, &got.units, ""), hex(GROUP).repeat(4));
}

#[rstest]
fn words_keep_their_frames_and_lines(#[values(Format::B37, Format::B37Hex)] format: Format) {
    let places = [(2, 19, 0xDF), (2, 19, 0xDE), (2, 582, 0xDF), (3, 19, 0xDC), (40_000, 19, 0xDF)];
    let units = places.map(|(frame, line, sdid)| packet(frame, line, sdid));
    let file = write(format, &units, "");
    assert_eq!(Format::detect(&file), Some(format));
    assert_eq!(without_offsets(read(format, &file, "")), units);
}

#[test]
fn an_unbroken_signal_is_only_its_words() {
    let units = [0, 1, 2].map(|frame| packet(frame, 19, 0xDF));
    let file = write(Format::B37, &units, "");
    assert_eq!((file.len(), &file[..10]), (3 * 262 * 2, &hex("0000 03FF 03FF 025F 01DF")[..]));

    let little_endian: Vec<u8> = file.chunks(2).flat_map(|word| [word[1], word[0]]).collect();
    assert_eq!(without_offsets(read(Format::B37, &little_endian, "")), units);
}

#[test]
fn hex_is_read_however_it_is_saved() {
    let units = [packet(7, 19, 0xDF)];
    let text = String::from_utf8(write(Format::B37Hex, &units, "")).unwrap();
    let spellings =
        [text.replace("3FF ", "0x3ff, "), format!("@0 040 200\n{text}{}", "040 ".repeat(600))];
    for file in resaved(&text).into_iter().chain(spellings.map(Vec::from)) {
        assert_eq!(Format::detect(&file), Some(Format::B37Hex));
        assert_eq!(without_offsets(read(Format::B37Hex, &file, "")), units);
    }
    let got = read(Format::B37Hex, text.replacen("107", "oops", 1).as_bytes(), "");
    assert_eq!((got.rules(), got.units.len()), (vec!["carrier.syntax"], 1));
}
