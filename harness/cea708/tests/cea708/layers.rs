//! Packets, blocks, codes and the input buffer.

use ccproof_cea708::script;
use ccproof_model::notation::{self, hex};
use ccproof_model::{Channel, FrameRate, Unit};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case(
    "DF2 visible column-lock priority=3 relative vertical=74 horizontal=99 anchor=8 rows=3 columns=42 style=4 pen=6",
    "9a 2b ca 63 82 29 26"
)]
#[case(
    "SWA justify=center print=top-to-bottom scroll=right-to-left wrap effect=wipe effect-direction=bottom-to-top effect-speed=9 fill=310 fill-opacity=translucent border=shadow-right border-color=blue",
    "97 b4 42 e6 9e"
)]
#[case("SPA size=large font=5 tag=9 offset=subscript italic edge=uniform", "90 92 9d")]
#[case(
    "SPC fg=yellow fg-opacity=flash bg=013 bg-opacity=transparent edge-color=111",
    "91 68 c7 15"
)]
#[case("SPL row=14 column=41", "92 0e 29")]
#[case("DLW 6 5 2", "8c 64")]
#[case("TGW 7 1 0", "8b 83")]
#[case("DLY 25.5s", "8d ff")]
#[case(r#""Aé♪™\u{1f16d}Д""#, "41 e9 7f 10 39 10 a0 18 04 14")]
fn commands_have_the_bits_of_8_10_5(#[case] line: &str, #[case] bytes: &str) {
    let sent = script(RATE).send(&notation::parse(line, S1).unwrap()).unwrap();
    assert_eq!(hex(&sent[0].bytes), bytes);
}

#[rstest]
#[case("DF8", "not a 708 command")]
#[case("DF0 rows=17", "from 1 to 16")]
#[case("DLY 25.6s", "25.5s")]
#[case("SPA size=tiny", "small, standard, large")]
#[case("PACKET cut=3", "odd")]
#[case("DSW 8", "does not take `8`")]
#[case(r#""\u{1f600}""#, "no code")]
fn a_wrong_word_is_named(#[case] line: &str, #[case] message: &str) {
    let error = script(RATE).send(&notation::parse(line, S1).unwrap()).unwrap_err();
    assert!(error.contains(message), "{error}");
}

/// The figure numbers 21 bytes for a packet of 20; its null header has no room.
#[test]
fn figure_10_packs_three_services() {
    let units = stream(r#"PACKET sequence=2 "abc" [S6] "defg" [S21] DF0 visible "h""#);
    let expected = "8a 23 61 62 63 c4 64 65 66 67 e8 15 98 20 00 00 00 1f 00 68";
    assert_eq!(hex(&packet_bytes(&units)), expected);
    assert_eq!(timeline(&decode_units(&units, Channel::Service(21), "")), [(0, "0:0 h".into())]);
}

#[test]
fn every_service_gets_its_own_text_at_every_rate() {
    let line: String = (1..=63).map(|n| format!(r#"[S{n}] DF0 visible "{n}" "#)).collect();
    for &rate in FrameRate::ALL {
        let units = stream_at(&line, rate);
        assert!(units.iter().all(|unit| unit.triplets().len() == rate.cc_count()));
        for number in 1..=63 {
            let transcript = decode_units(&units, Channel::Service(number), "");
            assert_eq!(timeline(&transcript).last().unwrap().1, format!("0:0 {number}"));
        }
    }
}

#[rstest]
#[case::gap(r#"DF0 visible "A" | PACKET skip=1 "B""#, "", "0:0 AB")]
#[case::repeat(r#"DF0 visible "A" | PACKET skip=3 [S2] ETX"#, "", "0:0 A")]
#[case::padding_in_a_packet(
    r#"DF0 visible | TRIPLETS hex="ff4324 fe4142 fa0000 fe4344""#,
    "0:0 AB",
    "0:0 ABCD"
)]
#[case::extended_header(r#"DF0 visible "A" BLOCK extended "B" BLOCK "C""#, "0:0 AC", "0:0 ABC")]
#[case::no_window(r#""A""#, "", "0:0 A")]
#[case::undefined_window(r#"DF0 visible "A" CW1 "B""#, "0:0 A", "0:0 A/0:0 B")]
#[case::past_the_edge(r#"DF0 visible columns=2 "ABC""#, "0:0 AB", "0:0 ABC")]
#[case::below_the_window(r#"DF0 visible SPL row=2 "A""#, "", "2:0 A")]
#[case::too_large(r#"DF0 visible rows=16 "A""#, "", "0:0 A")]
#[case::justified_late(r#"DF0 columns=3 "A" SWA justify=right DSW 0"#, "", "0:2 A")]
fn text_that_leniency_keeps_is_flagged(
    #[case] text: &str,
    #[case] strict: &str,
    #[case] lenient: &str,
) {
    let costs = |with| decode(text, with).findings.iter().any(|finding| finding.cost_text);
    assert_eq!((rows(&last_screen(text, "")), costs("")), (strict.into(), true));
    assert_eq!((rows(&last_screen(text, "lenient")), costs("lenient")), (lenient.into(), false));
}

#[rstest]
#[case::c0(r#""A" <01 11 58 19 58 58> "B""#)]
#[case::c1(r#""A" <93 94 95 96> "B""#)]
#[case::c2(r#""A" <1000 100858 10105858 1018585858> "B""#)]
#[case::c3(r#""A" <108058585858 10885858585858> "B""#)]
#[case::variable(r#""A" <1090c3 8f8e58> "B""#)]
#[case::split(r#""A" <92 00> | <01> "B""#)]
#[case::overrun(r#"BLOCK size=9 "A" <91 00> | "B""#)]
#[case::after_null(r#""A" RAW hex="00 21 58" | "B""#)]
#[case::empty_block(r#""A" RAW hex="e0 20" "B""#)]
#[case::hidden_tag(r#""A" SPA tag=15 "X" SPA "B""#)]
fn what_is_skipped_leaves_no_trace(#[case] text: &str) {
    assert_eq!(rows(&last_screen(&format!("DF0 visible {text}"), "")), "0:0 AB");
}

#[rstest]
#[case::queued(r#"DLY 0.5s "A" DLY 5.0s "B""#, &[(500, "A"), (5500, "AB")])]
#[case::cancel_ends_one(r#"DLY 9.0s "A" DLY 0.5s "B" | DLC"#, &[(1000, "A"), (1500, "AB")])]
#[case::cancel_as_parameter(r#"DLY 2.0s "A" | CLW 1 2 3 7"#, &[(2000, "A")])]
#[case::reset(r#"DLY 2.0s "A" | RST DF0 visible "B""#, &[(1000, "B")])]
fn delays_run_on_their_own_clock(#[case] text: &str, #[case] later: &[(u64, &str)]) {
    let seen = timeline(&decode(&format!("DF0 visible {text}"), ""));
    let later: Vec<_> = later.iter().map(|(time, text)| (*time, format!("0:0 {text}"))).collect();
    assert_eq!(seen[1..], later);
}

#[test]
fn a_delay_that_ends_between_frames_has_its_own_time() {
    let units = stream_at(r#"DF0 visible DLY 0.1s "A""#, FrameRate::Fps25);
    assert_eq!(timeline(&decode_units(&units, S1, ""))[1], (100, "0:0 A".into()));
}

#[rstest]
#[case(127, 9000)]
#[case(128, 2000)]
fn a_full_buffer_ends_the_delay(#[case] bytes: usize, #[case] shown: u64) {
    let text = format!(r#"DF0 visible DLY 9.0s | "A" {} | "B""#, "NUL ".repeat(bytes - 2));
    assert_eq!(timeline(&decode(&text, ""))[1], (shown, "0:0 AB".into()));
}

#[test]
fn the_directory_gives_a_record_at_each_change() {
    let entry = "[DIRECTORY] SERVICE channel=S2 language=spa wide";
    let units = stream(&format!("{entry} | {entry} | [DIRECTORY] EMPTY"));
    let transcript = decode_units(&units, Channel::Directory, "");
    let records: Vec<_> =
        transcript.records().map(|entry| serde_json::to_string(entry.1).unwrap()).collect();
    let first = r#"{"services":[{"channel":"S2","language":"spa","easy_reader":false,"wide_aspect_ratio":true}]}"#;
    assert_eq!(records, [first, r#"{"services":[]}"#]);
}

#[test]
fn leniency_does_not_show_the_end_of_a_caption_that_was_joined_late() {
    let text = r#""LATE" TGW 0 | DF0 visible "A""#;
    assert_eq!(timeline(&decode(text, "lenient")), [(1000, "0:0 A".into())]);
    let findings = decode(text, "").findings;
    assert_eq!((rule_ids(&findings), findings[0].cost_text), (vec!["708.no-window"], false));
}

/// The text under Figure 20 fixes the first two blocks. It does not say where the third packet starts.
#[test]
fn the_packets_of_figure_20_fill_blocks_of_36_bytes() {
    let lines = [
        (0, r#"PACKET size=28 DF0 visible columns=32 "ONE" ETX"#),
        (1, r#"TRIPLETS hex="{padding}" PACKET size=40 " TWO" ETX"#),
        (3, r#"PACKET size=46 " THREE" ETX"#),
    ];
    let parse = |line: &str| notation::parse(&line.replace("{padding}", &"fa0000".repeat(14)), S1);
    let units = transmit(&lines.map(|(frame, line)| (frame, parse(line).unwrap())), RATE, 0);
    let block = |unit: &Unit<'_>| {
        let dtvcc: Vec<_> = unit.triplets().iter().filter(|it| it.field().is_none()).collect();
        assert_eq!((unit.triplets().len(), dtvcc.len()), (20, 18));
        let padding = dtvcc.iter().take_while(|triplet| !triplet.valid()).count();
        (2 * padding, 2 * dtvcc.iter().filter(|triplet| triplet.valid()).count())
    };
    let blocks: Vec<_> = units.iter().map(block).collect();
    assert_eq!(blocks, [(0, 28), (28, 8), (0, 32), (0, 36), (0, 10)]);
    assert_eq!(check(&units, "frame-based"), []);
    let shown = [(0, "0:0 ONE"), (67, "0:0 ONE TWO"), (133, "0:0 ONE TWO THREE")];
    assert_eq!(timeline(&decode_units(&units, S1, "")), shown.map(|(at, rows)| (at, rows.into())));
}

#[rstest]
fn a_packet_waits_so_as_to_end_in_the_frame_that_it_names(
    #[values("", "size=80", "size=80 cut=12")] shape: &str,
    #[values(3, 40)] ends: u64,
) {
    let line = format!(r#"PACKET {shape} ends={ends} DF0 visible columns=9 "A" ETX"#);
    let units = transmit(&[(0, notation::parse(&line, S1).unwrap())], RATE, 60);
    let shown = timeline(&decode_units(&units, S1, ""));
    assert_eq!(shown, [(RATE.time_of(ends).millis(), "0:0 A".into())]);
}
