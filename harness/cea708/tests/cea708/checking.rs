//! Each rule against a stream that breaks only that rule.

use ccproof_cea708::Checker;
use ccproof_model::{CcType, Channel, Field, FrameRate, Time, Triplet, Unit};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case("sequence-gap", "ETX | PACKET skip=2 ETX")]
#[case("packet-short", "PACKET cut=4 NUL NUL NUL NUL")]
#[case("data-outside-packet", r#"ETX TRIPLETS hex="fe 21 41 fe 21 41""#)]
#[case("cut-off", r#"TRIPLETS hex="fe 21 41""#)]
#[case("block-overrun", "BLOCK size=9 ETX")]
#[case("block-empty", "BLOCK size=0")]
#[case("service-zero", "BLOCK service=0 ETX")]
#[case("extended-header", "BLOCK extended ETX")]
#[case("extended-header", r#"RAW hex="e1 48 03""#)]
#[case("data-after-null-block", r#"RAW hex="00 21 41""#)]
#[case("command-split", "<89> BLOCK <00>")]
#[case("command-truncated", "<89>")]
#[case("reserved-code", "<10 08 41>")]
#[case("unassigned-character", "DF0 <10 22> ETX")]
#[case("p16-set", "DF0 columns=9 <18 b4 cf 18 00 20 18 b0 a1 18 b3 bb 18 b3 bb> ETX")]
#[case("reserved-value", "DF0 <90 03 00>")]
#[case("parameter-range", "DLY 0.0s")]
#[case("parameter-range", "DF0 anchor=9")]
#[case("parameter-range", "DF0 SWA effect=fade")]
#[case("no-window", r#""AB" ETX"#)]
#[case("undefined-window", "CW3")]
#[case("window-too-large", "DF0 columns=43")]
#[case("window-wide", "DF0 columns=33")]
#[case("window-outside-safe-area", "DF0 vertical=70 rows=2")]
#[case("print-scroll-directions", "DF0 SWA scroll=right-to-left")]
#[case("text-outside-window", r#"DF0 columns=1 "ABC" ETX"#)]
#[case("text-cropped", r#"DF0 "ABC" DF0 columns=1"#)]
#[case("justification-clears", r#"DF0 "A" SWA justify=right"#)]
#[case("text-unterminated", r#"DF0 "A""#)]
#[case("exceeds-minimum-decoder", "DF0 DF1 DF2 DF3 DF4 DSW all")]
#[case("service-unlisted", "[DIRECTORY] SERVICE channel=S2 | ETX | ETX")]
#[case("directory-entry", "[DIRECTORY] SERVICE SERVICE")]
#[case("marker-bits", r#"TRIPLETS hex="02 00 00""#)]
fn one_fault_is_one_finding(#[case] rule: &str, #[case] text: &str) {
    assert_eq!(rule_ids(&check(&stream(text), "frame-based")), [format!("708.{rule}")]);
}

#[rstest]
#[case(127, &[])]
#[case(128, &["708.buffer-full"])]
#[case(129, &["708.buffer-full", "708.delay-overrun"])]
fn a_delay_may_have_128_bytes_behind_it(#[case] bytes: usize, #[case] rules: &[&str]) {
    assert_eq!(rule_ids(&check(&stream(&format!("DLY 9.0s {}", "NUL ".repeat(bytes))), "")), rules);
}

#[rstest]
#[case("NUL ".repeat(300), "708.service-bandwidth", 0)]
#[case("NUL ".repeat(301), "708.service-bandwidth", 1)]
#[case((1..=16).map(|n| format!("[S{n}] ETX ")).collect(), "708.too-many-services", 0)]
#[case((1..=17).map(|n| format!("[S{n}] ETX ")).collect(), "708.too-many-services", 1)]
#[case("<1090 00> <1090 40> <1090 c0> <1091 c0>".into(), "708.c3-segment-order", 0)]
#[case("<1090 40>".into(), "708.c3-segment-order", 1)]
#[case("<1090 00> <1091 c0>".into(), "708.c3-segment-order", 1)]
#[case(r#"ETX TRIPLETS hex="fc 80 80""#.into(), "708.line21-order", 1)]
fn limits_are_exact(#[case] text: String, #[case] rule: &str, #[case] count: usize) {
    let ids = rule_ids(&check(&stream(&text), "frame-based"));
    assert_eq!(ids.into_iter().filter(|id| *id == rule).count(), count);
}

#[test]
fn a_full_channel_is_valid_at_every_rate() {
    let line: String = (0..600).map(|n| format!("[S{}] NUL NUL NUL ", n % 6 + 1)).collect();
    for &rate in FrameRate::ALL {
        assert_eq!(check(&stream_at(&line, rate), "frame-based"), [], "{rate}");
    }
}

/// Two seconds of pictures, each with a time in fields at 60 Hz, its line 21 pairs and its count.
fn pictures(rate: FrameRate, cycle: &[(u64, &[u8], usize)], filler: Triplet) -> Vec<Unit<'static>> {
    let mut time = Time::ZERO;
    let picture = |&(fields, pairs, count): &(u64, &[u8], usize)| {
        let null = |field: &u8| Triplet::null(if *field == 1 { Field::One } else { Field::Two });
        let mut triplets: Vec<_> = pairs.iter().map(null).collect();
        triplets.resize(count, filler);
        let start = time;
        time = time + FrameRate::Fps59_94.time_of(fields);
        unit(start, rate, triplets)
    };
    cycle.iter().cycle().map(picture).take_while(|unit| unit.at.time.millis() < 2000).collect()
}

#[rstest]
#[case::pulldown(&[(2, &[1, 2][..], 20), (3, &[1, 2, 1], 30), (2, &[2, 1], 20), (3, &[2, 1, 2], 30)], &[])]
#[case::field_pictures(&[(1, &[1][..], 10), (1, &[2], 10)], &[])]
#[case::repeat_not_counted(&[(2, &[1, 2][..], 20), (3, &[1, 2], 20)], &["708.cc-count"])]
#[case::too_little_padding(&[(2, &[1, 2][..], 3)], &["708.cc-count"])]
#[case::line21_alone(&[(2, &[1, 2][..], 2)], &[])]
#[case::pictures_skipped(&[(6, &[1, 2][..], 20)], &["708.cc-data-missing"])]
#[case::same_field_twice(&[(2, &[1, 2][..], 20), (2, &[2, 1], 20)], &["708.line21-alternation"])]
#[case::too_many_pairs(&[(2, &[1, 2, 1, 2][..], 20)], &["708.line21-count", "708.line21-rate"])]
fn table_3(#[case] cycle: &[(u64, &[u8], usize)], #[case] rules: &[&str]) {
    let units = pictures(FrameRate::Fps29_97, cycle, Triplet::PADDING);
    assert_eq!(rule_ids(&check(&units, "frame-based")), rules);
    assert_eq!(check(&units, ""), []);
}

#[test]
fn the_channel_has_9600_bits_a_second() {
    let filler = Triplet::new(true, CcType::PacketData, [0, 0]);
    let rules =
        |count| rule_ids(&check(&pictures(FrameRate::Fps29_97, &[(2, &[], count)], filler), ""));
    assert_eq!((rules(20), rules(22)), (vec![], vec!["708.channel-bandwidth"]));
}

#[test]
fn channels_come_with_their_languages() {
    let mut checker = Checker::new(&settings(""));
    for unit in stream(r#"[S9] "B" [S2] "A" [S3] ETX [DIRECTORY] SERVICE channel=S2 language=spa"#)
    {
        checker.push(&unit, &mut ());
    }
    let expected = [
        (Channel::Service(2), Some("spa".into())),
        (Channel::Service(9), None),
        (Channel::Directory, None),
    ];
    assert_eq!(checker.channels(), expected);
}

#[rstest]
#[case("<18 b4 cf 18 b0 a1 18 b3 bb>", "p16=unicode")]
#[case("<18 b4 cf 18 b0 a1 18 b3 bb>", "p16=euc-kr")]
#[case(r#""한 듏낡뎻""#, "")]
fn p16_is_not_doubted_when_it_is_named_or_cannot_be_euc_kr(#[case] text: &str, #[case] with: &str) {
    assert_eq!(check(&stream(&format!("DF0 columns=9 {text} ETX")), with), []);
}

#[test]
fn a_short_packet_is_reported_even_when_a_gap_discards_it() {
    let units = stream("PACKET cut=4 NUL NUL NUL NUL PACKET skip=1 ETX");
    assert_eq!(rule_ids(&check(&units, "")), ["708.packet-short", "708.sequence-gap"]);
}
