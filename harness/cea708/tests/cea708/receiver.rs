//! The receiver's options and the viewer's choices.

use ccproof_model::{Change, Color, Opacity, Size, Time};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case("anchor=7 vertical=60 horizontal=105 rows=3 columns=21", "", [25.0, 60.0, 50.0, 20.0])]
#[case("anchor=2 vertical=15 horizontal=120 rows=3 columns=16", "aspect=4:3", [25.0, 20.0, 50.0, 20.0])]
#[case("relative anchor=4 vertical=50 horizontal=50 rows=3 columns=21", "", [25.0, 40.0, 50.0, 20.0])]
#[case("relative anchor=8 vertical=50 horizontal=99 rows=3 columns=16", "viewer-size=large", [49.0, 23.33, 50.0, 26.67])]
#[case("vertical=74 horizontal=209 rows=3 columns=21", "", [50.0, 80.0, 50.0, 20.0])]
#[case("vertical=19 horizontal=44 rows=3 columns=16", "aspect=4:3 profile=fcc", [25.0, 20.0, 50.0, 20.0])]
fn windows_lie_where_their_anchors_say(
    #[case] window: &str,
    #[case] with: &str,
    #[case] expected: [f32; 4],
) {
    let area = last_screen(&format!("DF0 visible {window}"), with).windows[0].area;
    assert_eq!([area.left, area.top, area.width, area.height], expected);
}

const SPEECH: [&str; 2] = [
    "NOW IS THE WINTER OF OUR DISCONTENT MADE GLORIOUS SUMMER BY THIS SUN OF YORK;",
    " AND ALL THE CLOUDS THAT",
];

#[rstest]
#[case::both_locked("row-lock column-lock", "", &["NOW IS THE WINTER OF OUR", "DISCONTENT MADE GLORIOUS", "SUMMER BY THIS SUN OF YORK;"])]
#[case::columns_locked("column-lock", SPEECH[1], &["NOW IS THE WINTER OF OUR", "DISCONTENT MADE GLORIOUS", "SUMMER BY THIS SUN OF YORK;", "AND ALL THE CLOUDS THAT"])]
#[case::unlocked("", " AND ALL THE CLOUDS THAT LOWERED UPON OUR HOUSE IN THE DEEP", &["NOW IS THE WINTER OF OUR DISCONTENT", "MADE GLORIOUS SUMMER BY THIS SUN OF", "YORK; AND ALL THE CLOUDS THAT", "LOWERED UPON OUR HOUSE IN THE DEEP"])]
#[case::rows_locked("row-lock", SPEECH[1], &["NOW IS THE WINTER OF OUR DISCONTENT", "MADE GLORIOUS SUMMER BY THIS SUN OF", "YORK; AND ALL THE CLOUDS THAT"])]
fn figure_14(#[case] locks: &str, #[case] more: &str, #[case] expected: &[&str]) {
    let text = format!(r#"DF0 visible {locks} rows=3 columns=28 style=4 "{}{more}""#, SPEECH[0]);
    let screen = last_screen(&text, "viewer-size=small");
    assert_eq!(screen.rows.iter().map(|row| row.text()).collect::<Vec<_>>(), expected);
    assert_eq!(screen.rows[0].cells[0].style.size, Size::Small);
}

#[rstest]
#[case::grown(
    "",
    "viewer-size=large",
    r#"rows=3 columns=12 "A VERY WELL-" CR "KNOWN TUNE" CR "PLAYS""#,
    "0:0 A VERY WELL-/1:0 KNOWN TUNE/2:0 PLAYS"
)]
#[case::narrower(
    "column-lock",
    "viewer-size=large",
    r#"rows=3 columns=12 "A VERY WELL-" CR "KNOWN TUNE" CR "PLAYS""#,
    "0:0 A VERY/1:0 WELL-/2:0 KNOWN/3:0 TUNE/4:0 PLAYS"
)]
#[case::fewer_rows(
    "row-lock",
    "viewer-size=large",
    r#"rows=3 columns=12 "A VERY WELL-" CR "KNOWN TUNE" CR "PLAYS""#,
    "0:0 A VERY WELL-/1:0 KNOWN TUNE PLAYS"
)]
#[case::too_wide("", "aspect=4:3", r#"columns=33 "A""#, "")]
#[case::kept("priority=1", "", r#""BEHIND" DF1 visible columns=2 "AB""#, "0:0 BEHIND/0:0 AB")]
#[case::covered(
    "priority=1",
    "overlap=cover",
    r#""BEHIND" DF1 visible columns=2 "AB""#,
    "0:2 HIND/0:0 AB"
)]
#[case::hidden("priority=1", "overlap=hide", r#""BEHIND" DF1 visible columns=2 "AB""#, "0:0 AB")]
#[case::touching("", "overlap=hide", r#""A" DF1 visible vertical=5 "B""#, "0:0 A/0:0 B")]
#[case::expletive("", "hide-expletives", r#""A" SPA tag=11 "X" SPA "B""#, "0:0 AB")]
#[case::substitutes("", "substitutes", r#""‘’“”•…⅛│┌™Š\u{1f16d}""#, "0:0 ''\"\"·_%|-™Š_")]
#[case::four_rows(
    "",
    "profile=minimum",
    r#"rows=5 "A" CR "B" CR "C" CR "D" CR "E""#,
    "0:0 A/1:0 B/2:0 C/3:0 D"
)]
#[case::no_wrap("", "profile=minimum", r#"rows=2 columns=3 style=4 "A BC""#, "0:0 A B")]
#[case::korean("", "p16=euc-kr", "P16 hex=c7d1", "0:0 한")]
fn settings_shape_the_text(
    #[case] flags: &str,
    #[case] with: &str,
    #[case] text: &str,
    #[case] seen: &str,
) {
    assert_eq!(rows(&last_screen(&format!("DF0 visible {flags} {text}"), with)), seen);
}

#[rstest]
#[case("", [3, 1, 3], [0, 0, 2], Size::Large)]
#[case("colors=22", [3, 0, 3], [0, 0, 2], Size::Large)]
#[case("profile=fcc", [2, 0, 2], [0, 0, 2], Size::Large)]
#[case("profile=minimum", [2, 0, 2], [0, 0, 0], Size::Standard)]
#[case("viewer-fg=yellow viewer-bg=100 viewer-size=small", [2, 2, 0], [1, 0, 0], Size::Small)]
fn settings_shape_the_pen(
    #[case] with: &str,
    #[case] fg: [u8; 3],
    #[case] bg: [u8; 3],
    #[case] size: Size,
) {
    let style = last_screen(r#"DF0 visible SPA size=large SPC fg=313 bg=blue "A""#, with).rows[0]
        .cells[0]
        .style;
    assert_eq!(
        ([style.foreground, style.background].map(Color::levels), style.size),
        ([fg, bg], size)
    );
}

#[test]
fn a_fade_takes_its_time_both_ways() {
    let text = r#"DF0 SWA effect=fade effect-speed=2 "A" | DSW 0 | | HDW 0"#;
    let transcript = decode(text, "");
    let shown = |millis| {
        transcript.screen_at(Time::from_millis(millis)).windows.first().map(|window| window.shown)
    };
    let expected = [None, Some(0), Some(50), Some(100), Some(100), Some(20), None];
    assert_eq!([999, 1000, 1500, 2000, 3000, 3800, 4000].map(shown), expected);
    let cuts = transcript.screens().filter(|entry| entry.1 == Change::Cut);
    assert_eq!(cuts.map(|entry| entry.0.millis()).collect::<Vec<_>>(), [1000, 4000]);
    assert_eq!(
        timeline(&decode(text, "effects=no")),
        [(1000, "0:0 A".into()), (3000, String::new())]
    );
}

#[test]
fn a_reversed_wipe_goes_back_from_where_it_was() {
    let transcript = decode(r#"DF0 SWA effect=wipe effect-speed=8 "A" DSW 0 | HDW 0"#, "");
    assert_eq!(transcript.screen_at(Time::from_millis(1000)).windows[0].shown, 25);
    assert_eq!(timeline(&transcript).last(), Some(&(2000, String::new())));
}

#[rstest]
#[case("", [Opacity::Flash; 3])]
#[case("flashing=steady", [Opacity::Solid; 3])]
#[case("flashing=timed", [Opacity::Solid, Opacity::Transparent, Opacity::Solid])]
fn flashing(#[case] with: &str, #[case] expected: [Opacity; 3]) {
    let transcript = decode(r#"DF0 visible SPC fg-opacity=flash "A""#, with);
    let at = |millis| {
        transcript.screen_at(Time::from_millis(millis)).rows[0].cells[0].style.foreground_opacity
    };
    assert_eq!([499, 500, 1000].map(at), expected);
}

#[test]
fn a_lenient_window_grows_only_so_far() {
    let screen = last_screen(&format!(r#"DF0 visible rows=2 "{}""#, "A".repeat(130)), "lenient");
    assert_eq!(screen.rows.iter().map(|row| row.cells.len()).collect::<Vec<_>>(), [128, 2]);
}

#[test]
fn a_bad_setting_is_named() {
    let error = ccproof_cea708::decoder(S1, &settings("viewer-font=8")).err().unwrap();
    assert!(error.starts_with("viewer-font: \"8\" is not one of"), "{error}");
}
