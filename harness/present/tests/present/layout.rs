use ccproof_model::{Color, Finding, Screen, Standard, Time};
use ccproof_present::{Cue, Layout, Subtitle, flatten};
use rstest::rstest;

use crate::fixtures::*;

pub fn lay_out(cues: Vec<Cue>) -> (Vec<(Time, Screen)>, Vec<Finding>) {
    let (mut layout, mut screens, mut findings) = (Layout::new(), Vec::new(), Vec::new());
    let mut show = |time, screen: &Screen| screens.push((time, screen.clone()));
    cues.into_iter().for_each(|cue| layout.cue(cue, &mut findings, &mut show));
    layout.finish(&mut findings, &mut show);
    (screens, findings)
}

#[rstest]
#[case::centred("0:1 --> 0:2\nHELLO\nALL OF YOU", &["1000 14:14 HELLO|15:12 ALL OF YOU", "2000 "], &[])]
#[case::wrapped_evenly(
    "0:1 --> 0:2\nThis line is just too long for it",
    &["1000 14:8 This line is just|15:9 too long for it", "2000 "], &[],
)]
#[case::top("0:1 --> 0:2\n{\\an8}UP", &["1000 1:16 UP", "2000 "], &[])]
#[case::back_to_back("0:1 --> 0:2\nAA\n\n0:2 --> 0:3\nBB", &["1000 15:16 AA", "2000 15:16 BB", "3000 "], &[])]
#[case::overlapping_and_out_of_order(
    "0:2 --> 0:4\nBB\n\n0:1 --> 0:3\nAA",
    &["1000 15:16 AA", "2000 14:16 AA|15:16 BB", "3000 15:16 BB", "4000 "], &[],
)]
#[case::colliding(
    "0:1 --> 0:2 line:0\nAA\n\n0:1 --> 0:2 line:0\nBB", &["1000 1:16 AA|2:16 BB", "2000 "], &["subtitle.moved"],
)]
#[case::backwards("0:5 --> 0:1\nAA", &["5000 15:16 AA", "7000 "], &["subtitle.no-duration"])]
#[case::tall(
    "0:0 --> 0:5\nAA\nBB\nCC\nDD\nEE",
    &["0 13:16 AA|14:16 BB|15:16 CC", "3000 14:16 DD|15:16 EE", "5000 "], &["subtitle.split"],
)]
fn cues_become_screens(#[case] file: &str, #[case] expected: &[&str], #[case] rules: &[&str]) {
    let (screens, findings) = lay_out(read(Subtitle::Srt, file));
    let screens: Vec<_> = screens
        .iter()
        .map(|(time, screen)| format!("{} {}", time.millis(), places(&screen.rows)))
        .collect();
    assert_eq!(screens, expected);
    assert_eq!(ids(&findings), rules);
}

#[test]
fn a_full_screen_drops_its_oldest_cue_and_says_so() {
    let file = String::from_iter((0..16).map(|n| format!("0:{n} --> 1:0\nX{n}\n\n")));
    let (screens, findings) = lay_out(read(Subtitle::Srt, &file));
    assert_eq!(screens[15].1.rows[0].text(), "X1");
    assert_eq!(ids(&findings), ["subtitle.no-room"]);
}

#[test]
fn a_cue_too_far_out_of_order_is_shown_late() {
    let file = String::from_iter((1..4100).map(|n| format!("{n}:0 --> {n}:1\nX\n\n")))
        + "0:0 --> 0:2\nLATE";
    let (screens, findings) = lay_out(read(Subtitle::Srt, &file));
    assert!(screens.iter().any(|(_, screen)| places(&screen.rows).contains("LATE")));
    assert_eq!(ids(&findings), ["subtitle.disorder"]);
}

#[test]
fn a_608_screen_is_already_flat() {
    assert_eq!(flatten(&line21(), Standard::Cea608, Time::ZERO, &mut ()), line21());
}

#[test]
fn windows_are_flattened_near_their_places() {
    let wide = plain(&[(0, 0, "forty-two columns hold more than 608 can"), (1, 19, "ends")]).rows;
    let screen = windowed(vec![
        (window(0, (0, 0), (1, 4)), plain(&[(0, 0, "LEFT")]).rows),
        (window(1, (13, 0), (2, 42)), wide),
    ]);
    let mut findings = Vec::new();
    let flat = flatten(&screen, Standard::Cea708, Time::ZERO, &mut findings);
    assert_eq!(
        places(&flat.rows),
        "1:1 LEFT|13:1 forty-two columns hold more than|14:1 608 can|15:15 ends"
    );
    assert_eq!(ids(&findings), ["subtitle.moved"]);
    assert_eq!(
        flatten(&pens(), Standard::Cea708, Time::ZERO, &mut ()).rows[0].cells[0].style.foreground,
        Color::WHITE
    );
}

#[test]
fn vertical_writing_is_flattened_in_reading_order() {
    let flat = flatten(&japanese(true), Standard::Arib, Time::ZERO, &mut ());
    assert_eq!(places(&flat.rows), "14:1 「字幕」のテスト、です。|15:1 ニュース〓한글");
}
