//! Bare `cc_data` and RCWT.

use super::*;

#[test]
fn cc_data_without_padding_has_a_frame_for_each_turn_of_the_fields() {
    let got = read(Format::CcData, &hex("FC9420 FD8080 FC9420 FD8080 FCC1C2 FD"), "");
    assert_eq!(got.said().iter().map(|said| said.0).collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(got.rules(), ["carrier.truncated"]);
}

#[test]
fn cc_data_is_found_again_after_a_stray_byte() {
    let units = programme(NTSC, 4);
    let mut bytes = write(Format::CcData, &units, "");
    bytes.insert(0, 0x00);
    let got = read(Format::CcData, &bytes, "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec!["carrier.sync"]));
}

const RCWT: &str = "CCCCED CC 0050 0001 000000  E903000000000000 0100 FC9420";

#[test]
fn rcwt_is_little_endian_milliseconds() {
    let units = [unit(NTSC, 30, Payload::CcData(vec![Triplet([0xFC, 0x94, 0x20])].into()))];
    assert_eq!(write(Format::Rcwt, &units, ""), hex(RCWT));
    assert_eq!(read(Format::Rcwt, &hex(RCWT), "").units[0].at.time, NTSC.time_of(30));
}

#[test]
fn rcwt_may_be_joined_or_cut() {
    let got =
        read(Format::Rcwt, &hex(&format!("{RCWT} {RCWT} 0000000000000000 0200 FCC1C2 FC")), "");
    assert_eq!(got.said().len(), 3);
    assert_eq!(got.rules(), ["carrier.time-order", "carrier.truncated"]);
    let later = hex(&RCWT.replace("0001", "0002"));
    assert_eq!(refusal(Format::Rcwt, &later), "RCWT version 2 is unknown: only 1 is read");
}
