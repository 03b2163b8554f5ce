use ccproof_model::{Change, Channel, Event, FrameRate, Record, Screen, Time};
use ccproof_present::jsonl::{ScreenLine, parse_line, write_record, write_screen};
use rstest::rstest;

use crate::fixtures::*;

const RATE: FrameRate = FrameRate::Fps29_97;

fn line(time: Time, channel: Channel, screen: &Screen) -> String {
    let mut line = Vec::new();
    write_screen(&mut line, RATE, time, channel, screen).expect("a vector has room");
    String::from_utf8_lossy(&line).into_owned()
}

#[test]
fn a_plain_screen_is_a_short_line() {
    assert_eq!(
        line(RATE.time_of(39), CC1, &plain(&[(15, 5, "HELLO")])).trim_end(),
        r#"{"frame":39,"seconds":1.301,"channel":"CC1","rows":[{"row":15,"column":5,"text":"HELLO","spans":[]}]}"#
    );
}

#[rstest]
#[case("jsonl-608", CC1, line21())]
#[case("jsonl-708", S1, pens())]
#[case("jsonl-arib", ARIB1, latin_plane())]
#[case("jsonl-arib-vertical", ARIB1, japanese(true))]
fn screens_survive_the_trip(#[case] name: &str, #[case] channel: Channel, #[case] screen: Screen) {
    for time in [RATE.time_of(39), ms(1310)] {
        let read = parse_line(&line(time, channel, &screen), RATE, channel);
        assert_eq!(read, Ok(Some((time, Event::Screen(Change::Cut, screen.clone())))));
    }
    golden(|| insta::assert_snapshot!(name, line(ms(0), channel, &screen)));
}

#[test]
fn records_survive_the_trip() {
    let record =
        Record::from_iter([("type".into(), "title".into()), ("text".into(), "a\u{9b}b".into())]);
    let mut line = Vec::new();
    write_record(&mut line, RATE, Time::ZERO, Channel::Xds, &record).unwrap();
    let line = String::from_utf8(line).unwrap();
    assert_eq!(
        line.trim_end(),
        r#"{"frame":0,"seconds":0.0,"channel":"XDS","type":"title","text":"a\u009bb"}"#
    );
    assert_eq!(
        parse_line(&line, RATE, Channel::Xds),
        Ok(Some((Time::ZERO, Event::Record(record))))
    );
}

#[test]
fn a_line_may_give_only_a_time_and_text() {
    let screen = Event::Screen(Change::Cut, plain(&[(1, 1, "A"), (2, 1, "B")]));
    for (stamp, time) in [(r#""seconds":2"#, ms(2000)), (r#""frame":30,"note":1"#, ms(1001))] {
        let line = format!(r#"{{{stamp},"rows":[{{"text":"A"}},{{"text":"B"}}]}}"#);
        assert_eq!(parse_line(&line, RATE, CC1), Ok(Some((time, screen.clone()))));
    }
}

#[test]
fn blank_lines_and_other_channels_are_skipped() {
    assert_eq!(parse_line(" ", RATE, CC1), Ok(None));
    assert_eq!(parse_line(r#"{"frame":1,"channel":"xds","type":"title"}"#, RATE, CC1), Ok(None));
}

#[rstest]
#[case(r#"{"rows":[]}"#.into(), "neither `frame` nor `seconds`")]
#[case(r#"{"frame":1}"#.into(), "missing field `rows`")]
#[case(r#"{"frame":1,"rows":["A"]}"#.into(), r#"expected a row such as {"text":"HELLO"} at column"#)]
#[case(r#"{"frame":1,"rows":[{"text":"A","spans":[{"italics":true}]}]}"#.into(), "unknown field `italics`")]
#[case(r#"{"frame":1,"rows":[{"text":"A","spans":[{"length":2}]}]}"#.into(), "does not lie within")]
#[case(r#"{"frame":1,"rows":[{"text":"AB","boxes":[{"start":1}]}]}"#.into(), "starts must rise from 0")]
#[case(format!(r#"{{"frame":1,"rows":[{{"text":"A","spans":[{}{{}}]}}]}}"#, "{},".repeat(16)), "16 times over")]
#[case(format!(r#"{{"frame":1,"rows":[],"windows":[{}{{}}]}}"#, "{},".repeat(4096)), "limit of 4096")]
#[case("x".repeat((1 << 20) + 1), "limit of 1048576")]
fn a_bad_line_says_why(#[case] line: String, #[case] cause: &str) {
    let error = parse_line(&line, RATE, CC1).unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn the_schema_requires_only_rows_and_text() {
    let schema = schemars::schema_for!(ScreenLine).to_value();
    assert_eq!(schema["required"], serde_json::json!(["rows"]));
    assert_eq!(schema["$defs"]["Row"]["required"], serde_json::json!(["text"]));
}
