//! Bytes are worked out from the tables of CTA-608-E section 9.

use ccproof_cea608::xds::{Class, Value};
use ccproof_model::Channel::{self, Xds};
use rstest::rstest;
use serde_json::json;

use crate::support::{column, decode, last_screen, records, rows, stream};

#[test]
fn table_13_gives_its_title_and_leaves_the_captions_whole() {
    let line = r#"<14 26> "AB" <01 03 53 74 61 72 20 54 72 65> <14 26> "CD" <02 03> <14 26> "EF"
        <14 26> "GH" <02 03 6b 00 0f 1d> <14 26> NULL 2 "IJ""#;
    let title = json!({ "class": "current", "type": "title", "text": "Star Trek" });
    assert_eq!(records(Xds, &[], line), [title]);
    let captions = decode(Channel::Caption(3), &[], &stream(Xds, line));
    assert_eq!(rows(&last_screen(&captions)), "15:1 ABCDEFGHIJ");
}

#[rstest]
#[case("current type=1 hex=5e746c74", json!({"type": "program-id", "month": 4, "day": 12, "hour": 20, "minute": 30, "tape_delayed": true, "delay_minutes": 0}))]
#[case("current type=1 hex=7f7f7f7f", json!({"type": "program-id", "end": true, "new_program": true}))]
#[case("current type=2 hex=5e414a404500", json!({"type": "length", "hours": 1, "minutes": 30, "elapsed": {"hours": 0, "minutes": 10, "seconds": 5}}))]
#[case("current type=4 hex=22487f", json!({"type": "program-type", "keywords": ["Movie", "Game/Quiz", "Western"]}))]
#[case("current type=5 hex=4876", json!({"type": "rating", "system": "us-tv", "rating": "TV-MA", "flags": ["S", "V"], "name": "TV-MA-S,V"}))]
#[case("current type=6 hex=4b52", json!({"type": "audio-services", "main": {"language": "english", "type": "true-stereo"}, "sap": {"language": "spanish", "type": "video-descriptions"}}))]
#[case("current type=7 hex=485d", json!({"type": "caption-services", "services": [{"service": "CC1", "language": "english"}, {"service": "T3", "language": "french"}]}))]
#[case("current type=8 hex=5441", json!({"type": "copy-control", "cgms": "copy-once", "aps": "psp-2-line", "analog_source": false, "redistribution_control": true}))]
#[case("current type=0x17", json!({"type": "description", "row": 8, "text": ""}))]
#[case("channel type=2 hex=574142200037", json!({"type": "call-letters", "text": "WAB", "native_channel": 7}))]
#[case("channel type=3 hex=4f43", json!({"type": "tape-delay", "hours": 3, "minutes": 15}))]
#[case("channel type=4 hex=44434241", json!({"type": "tsid", "id": 0x1234}))]
#[case("miscellaneous type=3 hex=4e74", json!({"type": "data-location", "locations": [{"field": 1, "line": 14}, {"field": 2, "line": 20}]}))]
#[case("miscellaneous type=0x40 hex=417f", json!({"type": "out-of-band-channel", "number": 4033}))]
#[case("miscellaneous type=0x43 hex=416145404142", json!({"type": "channel-map", "user": 65, "tune": 5, "remapped": true, "id": "AB"}))]
#[case("public-service type=1 hex=544f522d3132393039352d002b30332d", json!({"type": "weather-code", "event": "TOR", "name": "Tornado Warning", "part": 1, "state": 29, "county": 95, "minutes": 45}))]
#[case("private type=9 text=AB", json!({"type": "undefined", "code": 9, "hex": "41 42"}))]
#[case("current type=0x43 text=AB", json!({"type": "title", "text": "AB", "out_of_band": true}))]
fn a_packet_says(#[case] packet: &str, #[case] mut expected: serde_json::Value) {
    expected["class"] = packet.split(' ').next().into();
    assert_eq!(records(Xds, &[], &format!("XDS class={packet}")), [expected]);
}

#[rstest]
#[case("4340", "PG-13")]
#[case("5740", "Not Rated")]
#[case("4862", "TV-Y7-FV")]
#[case("684d", "TV-14-D,L")]
#[case("4847", "None")]
#[case("5842", "C8+")]
#[case("7843", "13 ans +")]
#[case("5848", "Reserved")]
#[case::tv_ma_d("6846", "")]
#[case::tv_g_v("4863", "")]
#[case::english_7("5847", "")]
#[case::french_6("7846", "")]
fn a_rating_is_named_or_dropped(#[case] hex: &str, #[case] name: &str) {
    let found = records(Xds, &[], &format!("XDS class=current type=5 hex={hex}"));
    assert_eq!(column(&found, "name"), name);
}

#[rstest]
#[case::example_of_9_5_4_4("60604c444344", "6500", "1994-04-11T20:32", "monday")]
#[case::zone_without_summer_time("60604c444344", "4500", "1994-04-11T19:32", "monday")]
#[case::leap_day("404161434646", "4800", "1996-02-29T17:00", "thursday")]
#[case::new_year("40404141474a", "4500", "1999-12-31T19:00", "friday")]
#[case::forward("40775e444744", "6000", "1994-05-01T00:00", "sunday")]
fn local_time(#[case] time: &str, #[case] zone: &str, #[case] local: &str, #[case] day: &str) {
    let line = format!(
        "XDS class=miscellaneous type=1 hex={time} XDS class=miscellaneous type=4 hex={zone}"
    );
    let found = records(Xds, &[], &line);
    assert_eq!((&found[1]["local"], &found[1]["local_weekday"]), (&json!(local), &json!(day)));
}

#[rstest]
#[case::nested("T text=AB open N text=CD T text=EF continue", "CD|ABEF")]
#[case::aborted("T text=AB open T text=CD", "CD")]
#[case::bad_checksum("T text=AB checksum=0 N text=CD", "CD")]
#[case::no_start("T text=AB continue N text=CD", "CD")]
#[case::end_after_captions("T text=AB open RU2 <0f 6a> N text=CD", "CD")]
#[case::bad_parity(r#"<01 03> RAW hex="41 c2" <0f 6a> N text=CD"#, "CD")]
#[case::idle_nulls("<01 03> NULL 20 <41 42 0f 6a>", "AB")]
#[case::too_long("T text=ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456 N text=CD", "CD")]
#[case::repeats("T text=AB T text=AB N text=CD T text=AB", "AB|CD")]
#[case::new_programme(
    "T text=AB N text=CD D text=EF T text=GH N text=CD D text=EF",
    "AB|CD|EF|GH|EF"
)]
#[case::future_needs_an_id("XDS class=future type=3 text=AB N text=CD", "CD")]
#[case::signal_loss("T text=AB LOSS 45 T text=AB", "AB|AB")]
fn packets_interleave(#[case] line: &str, #[case] texts: &str) {
    let line = format!(" {line}")
        .replace(" T ", " XDS class=current type=3 ")
        .replace(" D ", " XDS class=current type=0x10 ")
        .replace(" N ", " XDS class=channel type=1 ");
    assert_eq!(column(&records(Xds, &[], &line), "text"), texts);
}

#[test]
fn only_the_eight_latest_open_packets_can_be_continued() {
    let starts: String =
        (1..=9).map(|kind| format!("XDS class=private type={kind} open ")).collect();
    let line =
        format!("{starts} XDS class=private type=2 continue XDS class=private type=1 continue");
    assert_eq!(column(&records(Xds, &[], &line), "code"), "2");
}

#[test]
fn composites_give_the_records_of_their_parts() {
    let line = r#"XDS class=current type=0x0c hex="22 00 00 00 00 44 40 42 00 00" text=Film
        XDS class=current type=0x0d hex="40 54 41 41 00 00 48 00" text="WXYZ12Net""#;
    let found = records(Xds, &[], line);
    assert_eq!(
        column(&found, "type"),
        "title|program-type|rating|length|program-id|caption-services|call-letters|network-name"
    );
    assert_eq!(column(&found, "text"), "Film|null|null|null|null|null|WXYZ|Net");
    assert_eq!((&found[2]["name"], &found[3]["hours"]), (&json!("R"), &json!(2)));
}

#[test]
fn a_channel_map_is_complete_until_its_version_changes() {
    let line = "42 hex=42404100|43 hex=4240|43 hex=4340|43 hex=4240|42 hex=42404200|43 hex=4240";
    let line: String =
        line.split('|').map(|tail| format!("XDS class=miscellaneous type=0x{tail} ")).collect();
    assert_eq!(column(&records(Xds, &[], &line), "complete"), "null|null|true|null|null");
}

#[test]
fn a_value_that_no_packet_holds_is_refused() {
    let title = |text: &str| Value::Title { text: text.to_owned() };
    let pairs: Vec<_> = title("Star Trek").packet(Class::Current).unwrap().pairs().collect();
    assert_eq!(pairs[5..], [[0x6B, 0x00], [0x0F, 0x1D]]);
    assert!(title("News").packet(Class::Channel).is_err());
    assert!(title(&"A".repeat(33)).packet(Class::Current).is_err());
    assert!(Value::ChannelMapPointer { number: 1024 }.packet(Class::Miscellaneous).is_err());
}
