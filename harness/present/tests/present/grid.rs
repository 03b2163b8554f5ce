use ccproof_model::{Screen, Standard};
use ccproof_present::grid;
use rstest::rstest;
use unicode_width::UnicodeWidthStr;

use crate::fixtures::*;

#[rstest]
#[case("grid-608", line21(), Standard::Cea608)]
#[case("grid-708", windows(), Standard::Cea708)]
#[case("grid-arib", japanese(false), Standard::Arib)]
#[case("grid-arib-vertical", japanese(true), Standard::Arib)]
fn text_is_placed_in_an_even_frame(
    #[case] name: &str,
    #[case] screen: Screen,
    #[case] standard: Standard,
) {
    let text = grid(&screen, standard, false);
    assert!(
        text.lines().all(|line| Some(line.width()) == text.lines().next().map(str::width)),
        "{text}"
    );
    golden(|| insta::assert_snapshot!(name, text));
}

#[test]
fn colour_is_set_and_reset_around_each_run() {
    let text = grid(&line21(), Standard::Cea608, true);
    assert!(
        text.contains("\u{1b}[4m\u{1b}[38;2;255;0;0m\u{1b}[48;2;0;0;0m red\u{1b}[0m"),
        "{text:?}"
    );
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let text = grid(&plain(&[(1, 1, "a\u{1b}[2J\u{202E}b")]), Standard::Cea608, false);
    assert!(text.contains("│a\u{FFFD}[2J\u{FFFD}b "));
}

#[test]
fn the_frame_grows_for_long_rows_up_to_a_limit() {
    let width = |count| {
        grid(&plain(&[(1, 1, &"x".repeat(count))]), Standard::Cea608, false).matches('x').count()
    };
    assert_eq!((width(40), width(1000)), (40, 256));
}
