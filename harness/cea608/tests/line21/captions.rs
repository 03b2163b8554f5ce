//! Each expected screen is worked out from the clause in the case's name.

use ccproof_cea608::script;
use ccproof_model::notation::{hex, parse};
use ccproof_model::{Cell, Change, Channel, FrameRate, Opacity, Triplet, Unit};
use rstest::rstest;

use crate::support::{CC1, NTSC, decode, last_screen, rows, stream, stream_at};

fn shown(channel: Channel, settings: &[&str], line: &str) -> String {
    rows(&last_screen(&decode(channel, settings, &stream(channel, line))))
}

#[rstest]
#[case::f2_pop_on(r#"RCL PAC row=14 indent=4 TO1 "A" PAC row=15 "B" EOC"#, "14:6 A|15:1 B")]
#[case::f2_hidden_until_eoc(r#"RCL PAC row=15 "A""#, "")]
#[case::f2_flip_erases_nothing(r#"RCL PAC row=1 "A" EOC PAC row=2 "B" EOC NULL EOC"#, "1:1 A")]
#[case::f2i_cr_does_nothing(r#"RCL PAC row=1 "A" CR "B" EOC"#, "1:1 AB")]
#[case::f1iii_scroll(r#"RU2 "A" CR "B" CR "C""#, "14:1 B|15:1 C")]
#[case::f1ii_window_moves(r#"RU3 "A" CR "B" PAC row=5 indent=4 "C""#, "4:1 A|5:1 B   C")]
#[case::f1ii_default_row(r#"RU2 PAC row=5 "A" EDM RU2 "B""#, "15:1 B")]
#[case::f1iv_depth_cuts(r#"RU4 "A" CR "B" CR "C" RU2 RU4"#, "14:1 B|15:1 C")]
#[case::f1ix_resumes(r#"RU2 "A" [CC2] RU2 "X" [CC1] RU2 "B""#, "15:1 AB")]
#[case::f1ix_after_pac(r#"RU2 PAC row=5 indent=4 TR "X" RU2 "B""#, "5:5 B")]
#[case::f1x_rcl_leaves_roll_up(r#"RU2 "A" RCL PAC row=1 "X" RU2 CR "B""#, "14:1 A|15:1 B")]
#[case::f1x_erases_both(r#"RCL "A" EOC "B" RU2 "C" EOC NULL EOC"#, "15:1 C")]
#[case::f3_paints_over_pop_on(r#"RCL PAC row=1 "CAT" EOC RDC PAC row=1 "B""#, "1:1 BAT")]
#[case::f3ii_der(r#"RDC PAC row=1 "ABCDEFG" PAC row=1 indent=4 DER"#, "1:1 ABCD")]
#[case::c4_depth_wins(r#"RU3 PAC row=1 "A" CR "B" CR "C""#, "1:1 A|2:1 B|3:1 C")]
#[case::c13_sticks(r#"RDC PAC row=1 indent=28 "ABCDEF""#, "1:29 ABCF")]
#[case::c13_backspace(r#"RDC PAC row=1 indent=28 "ABCD" BS"#, "1:29 AB D")]
#[case::c13_tab(r#"RDC PAC row=1 indent=28 TO3 TO2 "A""#, "1:32 A")]
#[case::c16_edm_within_text(r#"RDC "A" TR "X" EDM "Y""#, "")]
#[case::g_three_sets(r#"RDC "é♪ü" TS "*""#, "15:1 é♪ü *")]
#[case::s642_first_on_row(r#"RDC PAC row=1 indent=4 CHAR text="ü""#, "1:5 ü")]
#[case::table_4(r#"RDC "A" CHARSET number=5 "B""#, "15:1 AB")]
#[case::i1_low_byte(r#"RDC <01 41>"#, "15:1 A")]
#[case::i2_bad_second_byte(r#"RDC "AB" RAW hex="94 21" BS once"#, "15:1 A")]
#[case::i3_bad_first_byte(r#"RDC "A" RAW hex="14 2c""#, "15:1 A█,")]
#[case::i4_bad_repeat(r#"RDC "AB" BS once RAW hex="14 a1""#, "15:1 A")]
#[case::i4_third_copy(r#"RDC "ABC" BS BS once"#, "15:1 A")]
#[case::i4_null_between(r#"RDC "ABC" BS once NULL BS once"#, "15:1 A")]
#[case::j1_block(r#"RDC RAW hex="c1 42""#, "15:1 A█")]
#[case::c21_holds(r#"RDC "A" LOSS 44 NULL LOSS 44"#, "15:1 A")]
#[case::c21_erases(r#"RCL "A" EOC "B" LOSS 45 NULL 20 EOC"#, "")]
fn cc1(#[case] line: &str, #[case] expected: &str) {
    assert_eq!(shown(CC1, &[], line), expected);
}

/// One letter for each character: the colour, in capitals if underlined; `i` italic; `f` flashing.
fn looks(line: &str) -> String {
    let letter = |cell: &Cell| {
        let color = cell.style.foreground.nearest_name().chars().next().unwrap();
        match cell.style {
            _ if cell.is_blank() => ' ',
            style if style.foreground_opacity == Opacity::Flash => 'f',
            style if style.italic => 'i',
            style if style.underline => color.to_ascii_uppercase(),
            _ => color,
        }
    };
    let screen = last_screen(&decode(CC1, &[], &stream(CC1, &format!("RDC {line}"))));
    screen.rows.iter().flat_map(|row| &row.cells).map(letter).collect()
}

#[rstest]
#[case::h1(r#"PAC row=1 red "A" MID italics "B" FON "C" MID green underline "D""#, "r i f G")]
#[case::h1_transparent_space(r#"PAC row=1 red "A" TS "B" TO1 "C""#, "r r r")]
#[case::c7_left_wins(r#"PAC row=1 red "ABCD" PAC row=1 indent=4 underline "E""#, "rrrrr")]
#[case::c7_gap(r#"PAC row=1 red "ABC" PAC row=1 indent=4 underline "E""#, "rrr W")]
#[case::c7_over_mid_row(r#"PAC row=1 red "ABCD" MID green "F" PAC row=1 indent=4 "E""#, "rrrrrr")]
#[case::c7_over_pac(r#"PAC row=1 red "AB" MID blue "C" PAC row=1 green "X""#, "gg b")]
#[case::c7_beside_pac(r#"PAC row=1 indent=4 underline "EF" PAC row=1 red "ABCD""#, "rrrrWW")]
#[case::c14_left_of_pac(r#"PAC row=1 indent=4 underline BS "A""#, "w")]
#[case::c14_der_takes_pac(r#"PAC row=1 red "AB" PAC row=1 green DER "C""#, "g")]
#[case::c14_der_keeps(r#"PAC row=1 red "ABCDE" PAC row=1 indent=4 DER "F""#, "rrrrr")]
#[case::c14_row_without_pac(r#"RU2 PAC row=15 red "A" CR "B""#, "rw")]
#[case::erased_mid_row(r#"PAC row=1 red "A" MID green BS "B""#, "rr")]
fn attributes(#[case] line: &str, #[case] expected: &str) {
    assert_eq!(looks(line), expected);
}

#[test]
fn a_background_replaces_its_space_and_lasts_to_the_end_of_the_row() {
    let line = r#"RDC PAC row=1 "A " BBS "B" PAC row=1 indent=4 "C" PAC row=2 "D""#;
    let screen = last_screen(&decode(CC1, &[], &stream(CC1, line)));
    let cells = screen.rows.iter().flat_map(|row| &row.cells);
    let backgrounds: Vec<_> = cells.map(|cell| cell.style.background.nearest_name()).collect();
    assert_eq!(backgrounds, ["black", "blue", "blue", "black", "blue", "black"]);
    assert_eq!(screen.rows[0].cells[1].style.background_opacity, Opacity::Translucent);
}

#[test]
fn text_fills_fifteen_rows_and_then_scrolls() {
    let lines: String = ('A'..='P').map(|letter| format!(r#"CR PAC row=3 "{letter}" "#)).collect();
    let screen = shown(Channel::Text(4), &[], &format!(r#"TR "gone" {lines} EDM"#));
    assert!(screen.starts_with("1:1 B|2:1 C|") && screen.ends_with("|15:1 P"), "{screen}");
}

#[test]
fn xds_stays_out_of_captions_at_every_rate() {
    let line = r#"RU2 "A" XDS class=current type=3 text="News" "xx" RU2 "B♪" CR "C""#;
    for &rate in FrameRate::ALL {
        let units = stream_at(rate, Channel::Caption(3), line);
        let screen = last_screen(&decode(Channel::Caption(3), &[], &units));
        assert_eq!(rows(&screen), "14:1 AB♪|15:1 C", "{rate}");
    }
}

fn without_nulls(mut units: Vec<Unit<'static>>) -> Vec<Unit<'static>> {
    units.retain(|unit| unit.triplets()[0] != Triplet::null(ccproof_model::Field::One));
    units
}

#[test]
fn frames_left_out_are_null_pairs() {
    let line = r#"RDC "ABC" BS once NULL BS once LOSS 45 RDC "D" NULL 30 EDM"#;
    let units = stream(CC1, line);
    assert_eq!(decode(CC1, &[], &without_nulls(units.clone())), decode(CC1, &[], &units));
}

#[test]
fn the_display_returns_on_the_twelfth_good_frame() {
    let transcript = decode(CC1, &[], &stream(CC1, r#"LOSS 50 RDC "A" NULL 30"#));
    let frames: Vec<_> = transcript.screens().map(|(time, ..)| NTSC.frame_at(time)).collect();
    assert_eq!(frames, [61]);
}

#[test]
fn typing_is_an_edit_and_flipping_scrolling_and_erasing_are_cuts() {
    let line = r#"RU2 "AB" CR "CD" PAC row=5 EDM RCL PAC row=1 "E" EOC"#;
    let transcript = decode(CC1, &[], &stream(CC1, line));
    let changes: Vec<_> = transcript.screens().map(|(_, change, _)| change).collect();
    let (edit, cut) = (Change::Edit, Change::Cut);
    assert_eq!(changes, [edit, cut, edit, edit, cut, cut]);
}

#[rstest]
#[case(r#"RDC RAW hex="41 42""#, "608.parity", "15:1 AB")]
#[case(r#"RDC PAC row=1 indent=28 "ABCDEF""#, "608.column-overflow", "1:29 ABCDEF")]
#[case(r#"RDC PAC row=1 indent=28 "ABCü""#, "608.extended-column-32", "1:29 ABCü")]
#[case(r#"RDC "A" LOSS 45"#, "608.signal-loss", "15:1 A")]
#[case(r#""A" RU2 CR "B""#, "608.no-channel", "14:1 A|15:1 B")]
#[case(r#"PAC row=15 "A" RU2 CR "B""#, "608.no-style", "14:1 A|15:1 B")]
#[case(r#"PAC row=15 "A" <15 2f>"#, "608.field-reversal", "15:1 A")]
fn lenient_keeps_what_strict_says_it_cost(
    #[case] line: &str,
    #[case] rule: &str,
    #[case] kept: &str,
) {
    let strict = decode(CC1, &[], &stream(CC1, line));
    assert!(strict.findings.iter().any(|finding| finding.rule.id == rule && finding.cost_text));
    assert_ne!(rows(&last_screen(&strict)), kept);
    let lenient = decode(CC1, &["lenient"], &stream(CC1, line));
    assert_eq!(rows(&last_screen(&lenient)), kept);
    assert!(lenient.findings.iter().all(|finding| !finding.cost_text));
}

#[test]
fn lenient_sees_a_repeat_across_a_film_frames_padding() {
    let units = stream_at(FrameRate::Fps24, CC1, r#"RCL "ABCD" EOC once NULL EOC once"#);
    let strict = decode(CC1, &[], &units);
    assert!(strict.findings[0].cost_text && !last_screen(&strict).has_text());
    assert_eq!(rows(&last_screen(&decode(CC1, &["lenient"], &units))), "15:1 ABCD");
}

#[test]
fn a_lenient_row_ends_at_its_limit() {
    let line = format!(r#"RDC "{}B""#, "A".repeat(200));
    assert_eq!(shown(CC1, &["lenient"], &line), format!("15:1 {}B", "A".repeat(127)));
}

#[rstest]
#[case("[CC4] EOC", "9d 2f 9d 2f")]
#[case("PAC row=15 indent=4 underline once", "94 73")]
#[case(r#""ü""#, "75 92 25 92 25")]
#[case(r#"[URL] "~""#, "fe")]
#[case(
    r#"[XDS] XDS class=current type=3 text="Star Trek""#,
    "01 83 d3 f4 61 f2 20 54 f2 e5 6b 8f 9d"
)]
fn the_script_sends(#[case] line: &str, #[case] bytes: &str) {
    let sent = script(NTSC).send(&parse(line, CC1).unwrap()).unwrap();
    assert_eq!(hex(&sent[0].bytes), bytes);
}

#[rstest]
fn the_script_refuses(
    #[values(
        "PAC",
        "PAC row=1 indent=2",
        "PAC row=1 indent=4 red",
        "MID black",
        "EOD",
        "\"字\"",
        "NULL 108001",
        "[S1] CR"
    )]
    line: &str,
) {
    assert!(script(NTSC).send(&parse(line, CC1).unwrap()).is_err());
}
