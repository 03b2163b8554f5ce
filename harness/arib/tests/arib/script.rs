use ccproof_arib::script;
use ccproof_model::notation::{hex, parse};
use ccproof_model::{Channel, Payload};
use rstest::rstest;

use crate::support::*;

#[test]
fn a_statement_is_shown_on_its_frame_and_a_packet_after_its_management_data() {
    let shown = decode(&play("CS \"字\"\nB37 CS \"幕\""));
    assert_eq!(texts(&shown), [(0, vec!["字".to_owned()]), (33, vec!["幕".to_owned()])]);
}

#[rstest]
#[case::table_b7_7("SDF 620 480 APS 3 4 NSZ BKF", "9b 36 32 30 3b 34 38 30 20 56 1c 43 44 8a 80")]
#[case::table_b7_5(r#"G2 drcs1 CHAR set=drcs1 code=0x21 "電波""#, "1b 2a 20 41 a1 45 45 47 48")]
#[case::b3_3("COL palette=4 COL bg=1 COL bg=15", "90 20 44 90 51 90 5f")]
#[case::table_b6_2("SZX tiny SZX special1 POL inverse", "8b 60 8b 6b 93 41")]
#[case::shifts(r#""字あA字""#, "3b 7a 24 22 0e 41 0f 3b 7a")]
#[case::mobile(r#"STREAM format=mobile "字A""#, "bb fa a3 c1")]
#[case::wait("TIME 6.3s", "9d 20 7f")]
#[case::outline("ORN 1 7", "9b 31 3b 30 30 30 37 20 63")]
fn words_send_their_bytes(#[case] line: &str, #[case] bytes: &str) {
    let sent = script(RATE).send(&parse(line, FIRST).unwrap()).unwrap();
    assert_eq!(hex(&Vec::from_iter(sent.into_iter().flat_map(|sent| sent.bytes))), bytes);
}

#[rstest]
#[case("APS 1", "APS takes 2 number(s) from 0 to 63")]
#[case("TIME 6.4s", "up to 6.3s")]
#[case("\"한\"", "send it as DRCS")]
#[case("RCL", "RCL is not an ARIB command")]
#[case("DRCS hex=00", "is not 36 by 36 dots")]
#[case("CS PACKET lost", "go before the text")]
#[case("PACKET 1 lost CS", "sent in 1 packet(s)")]
#[case("PACKET errors=262 CS", "from 3 to 261")]
#[case("STATEMENT size=40 CS", "bytes already")]
#[case("B37 format=analog MANAGEMENT", "no MANAGEMENT")]
fn a_wrong_line_says_what_is_wrong(#[case] line: &str, #[case] cause: &str) {
    let error = try_play(line).unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[rstest]
#[case::plus("frames=10", 40)]
#[case::minus("frames=-6", 24)]
#[case::ticks("ticks=-3003", 29)]
#[case::time("frames=45 time", 75)]
#[case::none("none", 30)]
fn a_correction_moves_the_page(#[case] timing: &str, #[case] frame: u64) {
    let units = play(&format!("@30 B37 management=no TIMING {timing} CS \"字\""));
    assert_eq!(screens(&units)[0].0, frame);
}

#[rstest]
#[case(184, 1)]
#[case(185, 2)]
#[case(368, 2)]
#[case(1000, 6)]
fn a_page_takes_a_field_for_each_184_bytes(#[case] size: usize, #[case] count: usize) {
    let units = play(&format!("B37 management=no STATEMENT size={size} CS \"字\""));
    let fields = units.iter().map(|unit| match unit.payload {
        Payload::Ancillary { line, .. } => (RATE.frame_at(unit.at.time), line),
        _ => panic!("not a packet"),
    });
    assert!(fields.eq((0..count).map(|field| (field as u64 / 2, [19, 582][field % 2]))));
    assert_eq!(last_screen(&units).rows[0].text(), "字");
}

#[test]
fn each_language_and_format_has_its_own_screen() {
    let units = play("B37 CS \"一\" [ARIB2] CS \"二\"\nB37 format=sd CS \"三\"");
    let last = |channel, words| texts(&decode_with(&units, channel, words)).pop().unwrap().1;
    assert_eq!(last(FIRST, ""), ["一"]);
    assert_eq!(last(Channel::Arib(2), ""), ["二"]);
    assert_eq!(last(FIRST, "caption-format=sd"), ["三"]);
}

#[test]
fn exchange_records_read_back_and_are_not_shown() {
    let units = play("EXCHANGE label EXCHANGE programme name=題名 ccis EXCHANGE page2 text=字幕");
    let packets = decode_with(&units, Channel::Packets, "");
    let records: Vec<_> = packets.records().filter_map(|(_, it)| it.get("exchange")).collect();
    assert_eq!(records[0]["name"], "DCAPTION");
    assert_eq!([&records[1]["name"], &records[1]["ccis"]], ["題名", "hd-side-panel"]);
    assert_eq!(records[2]["text"], "字幕");
    assert_eq!((packets.findings, screens(&units)), (vec![], vec![]));
}
