use rstest::rstest;

use super::*;

/// A whole CDP at 29.97 with the counter 0, and the pair C1 C2 in field 1.
const PACKET: &str = "T49S494F43ZZ72F4FCC1C2ROO74ZZ3CAB";

fn file(rate: &str, lines: &str) -> String {
    format!("File Format=MacCaption_MCC V2.0\n\n// A comment\nTime Code Rate={rate}\n\n{lines}\n")
}

/// The setting that names a file with a stand-in for the owner's notice.
pub fn notice(name: &str, text: &str) -> String {
    let path = format!("{}/{name}.mcc", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, format!("File Format=MacCaption_MCC V1.0\n{text}\n")).unwrap();
    format!("notice={path}")
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let text = file("30DF", &format!("00:01:00:02\t{PACKET}"));
    let others =
        [";02", ".02", ",02", ":02.0", ":02.0,9"].map(|end| text.replace(":02", end).into());
    for file in resaved(&text).into_iter().chain(others) {
        assert_eq!(Format::detect(&file), Some(Format::Mcc));
        let got = read(Format::Mcc, &file, "");
        assert_eq!((got.said(), got.rules()), (vec![(1800, [0xFC, 0xC1, 0xC2])], vec![]));
    }
}

#[rstest]
#[case::cdp_refines_the_rate("30", "", 60_127, &[])]
#[case::contradiction("25", "", 60_080, &["carrier.header"])]
#[case::setting("25", "rate=24", 60_083, &[])]
#[case::unreadable("fast", "", 60_127, &["carrier.syntax", "carrier.header"])]
fn rates(
    #[case] rate: &str,
    #[case] settings: &str,
    #[case] millis: u64,
    #[case] expected: &[&str],
) {
    let got = read(Format::Mcc, file(rate, &format!("00:01:00:02 {PACKET}")).as_bytes(), settings);
    assert_eq!((got.units[0].at.time.millis(), got.rules().as_slice()), (millis, expected));
}

#[rstest]
#[case("3CAB", "3CAC", &["anc.checksum"])]
#[case("3CAB", "3C", &["anc.checksum"])]
#[case("T49", "T40", &["anc.checksum", "anc.length"])]
#[case("S49", "966849", &["anc.checksum", "cdp.identifier", "cdp.checksum"])]
#[case("OO74", "O?74", &["carrier.syntax", "anc.length", "cdp.length", "cdp.footer"])]
fn damage_costs_no_captions(#[case] from: &str, #[case] to: &str, #[case] expected: &[&str]) {
    let text = file("30DF", &format!("00:00:00:00 {}", PACKET.replace(from, to)));
    let got = read(Format::Mcc, text.as_bytes(), "");
    assert_eq!((got.said().len(), got.rules().as_slice()), (1, expected));
}

#[rstest]
#[case("610206 8CC1C2 U 59")]
#[case("610207 8CC1C2 U 5A")]
fn the_data_count_decides_how_long_u_is(#[case] packet: &str) {
    let got = read(Format::Mcc, file("30DF", &format!("00:00:00:00 {packet}")).as_bytes(), "");
    assert_eq!((got.said().len(), got.rules()), (1, vec![]));
}

#[test]
fn line_21_that_is_sent_twice_is_read_once() {
    let (first, second) = ("6102038CC1C275", "6102030CC4C1F7");
    let lines = [first, PACKET, second].map(|packet| format!("00:00:00:00 {packet}\n")).concat();
    let got = read(Format::Mcc, file("30DF", &lines).as_bytes(), "");
    assert_eq!(got.said(), [(0, [0xFD, 0xC4, 0xC1]), (0, [0xFC, 0xC1, 0xC2])]);
    assert_eq!(got.rules(), ["anc.two-sources"]);
}

#[test]
fn it_is_written_only_with_the_notice() {
    let units = [frame(NTSC, 0, &[Field::One], [0xC1, 0xC2])];
    let error = |settings: &str| try_write(Format::Mcc, &units, settings).unwrap_err().to_string();
    assert!(error("").contains("--with notice=FILE.mcc"));
    assert!(error(&notice("bare", "// Made today")).contains("its header has none"));
    let endless = "// Stand-in permission\n".repeat(3000);
    assert!(error(&notice("long", &endless)).ends_with("over 65536 bytes long"));
    let text = write(Format::Mcc, &units, &notice("kept", "// Stand-in permission\n//   indented"));
    let expected = format!(
        "File Format=MacCaption_MCC V1.0\n\n// Stand-in permission\n//   indented\n\n\
         Creation Program=ccproof\nTime Code Rate=30DF\n\n00:00:00:00\t{PACKET}\n"
    );
    assert_eq!(String::from_utf8(text).unwrap(), expected.replace('\n', "\r\n"));
}

#[test]
fn line_21_can_go_in_608_packets() {
    let units = programme(NTSC, 5);
    let settings = notice("608", "// Stand-in permission") + " anc-608";
    let got = read(Format::Mcc, &write(Format::Mcc, &units, &settings), "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec![]));
}
