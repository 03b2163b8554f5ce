//! The limits of docs/limits.md.

use ccproof_model::{Channel, Payload, Time, Unit};
use rstest::rstest;

use crate::support::*;

fn repeated(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| each(index) + " ").collect()
}

fn pattern(index: usize) -> String {
    let code = 0x2121 + index / 94 * 0x100 + index % 94;
    format!("DRCS set=0 code={code} width=1 height=1 levels=2")
}

#[rstest]
#[case::codes(16_383, |count| repeated(count, |_| "APF".into()))]
#[case::characters(4096, |count| format!("\"{}\"", "あ".repeat(count)))]
#[case::patterns(2048, |count| repeated(count, pattern))]
#[case::side(96, |dots| format!("DRCS width={dots} height=1"))]
fn one_too_many_is_reported(#[case] limit: usize, #[case] line: fn(usize) -> String) {
    let found = [limit, limit + 1].map(|count| ids(&decode(&play(&line(count))).findings));
    assert_eq!(found, [vec![], vec!["b24.limit"]]);
}

#[rstest]
fn replaced_patterns_count_while_they_are_in_use(#[values(true, false)] at_once: bool) {
    let mut units = play(&format!("CS {} CHAR set=drcs0 code=0x2121", pattern(0)));
    let statement = units.pop().unwrap();
    units.extend((0..2100).map(|frame| {
        let time = RATE.time_of(if at_once { 0 } else { frame });
        Unit { at: ccproof_model::Place { time, offset: 0 }, ..statement.clone() }
    }));
    assert_eq!(ids(&decode(&units).findings).contains(&"b24.limit"), at_once);
}

#[test]
fn a_font_is_held_to_255_dots() {
    let screen = last_screen(&play(r#"SSM 9999 9999 SHS 9999 "あ""#));
    assert_eq!([screen.rows[0].boxes[0].font_width, screen.rows[0].boxes[0].width], [255, 510]);
}

#[rstest]
fn codes_wait_only_in_such_numbers(#[values(4, 5)] statements: usize) {
    let line = repeated(statements, |_| format!("STATEMENT CS \"あ\" <{}>", "09".repeat(16_000)));
    let mut decoder = ccproof_arib::decoder(FIRST, &settings("")).unwrap();
    let mut shown = ccproof_model::Transcript::default();
    play(&line).iter().for_each(|unit| decoder.push(unit, &mut shown));
    assert_eq!(shown.screens().count(), usize::from(statements * 16_000 > 65_536));
}

#[test]
fn dummies_fill_ten_minutes_of_a_silence() {
    let mut units = play("CS \"あ\"\nCS");
    let late = units.iter_mut().filter(|unit| unit.at.time > Time::ZERO);
    late.for_each(|unit| unit.at.time = Time::from_millis(3_600_000));
    let (packets, _) = wrap(&units, "");
    let minutes = packets.iter().map(|unit| unit.at.time.millis() / 60_000);
    assert_eq!(minutes.filter(|minute| *minute < 59).max(), Some(10));
    assert!(packets.iter().all(|unit| matches!(unit.payload, Payload::Ancillary { .. })));
}

#[rstest]
fn a_long_exchange_record_is_refused(#[values(0, 1)] over: u8) {
    let line = format!("PACKET set=10:00,11:02,12:00,13:0{over} EXCHANGE page1");
    let findings = decode_with(&play(&line), Channel::Packets, "").findings;
    assert_eq!(findings.iter().any(|it| it.detail.contains("limit of 131072")), over == 1);
}

#[test]
fn a_conversion_holds_only_so_many_units() {
    let (mut unwrapper, mut out) = (ccproof_arib::Unwrapper::new(), Relayed::default());
    let packet = play("@30 DUMMY").remove(0);
    let other = Unit { payload: Payload::CcData(Vec::new().into()), ..packet.clone() };
    unwrapper.push(&packet, &mut out).unwrap();
    (0..4100).for_each(|_| unwrapper.push(&other, &mut out).unwrap());
    assert_eq!(out.0.len(), 4100 - 4096);
}

#[rstest]
fn a_converted_group_must_fit_its_packet(#[values(65_000, 65_485)] size: usize) {
    let units = play(&format!("UNIT parameter=0x20 hex={}", "a2".repeat(size)));
    let (_, findings) = convert(&units, "hd-to-sd");
    assert_eq!(findings.iter().any(|it| it.detail.contains("too long")), size > 65_000);
}
