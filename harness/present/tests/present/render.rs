use ccproof_model::{Screen, Settings, Standard};
use ccproof_present::render;
use rstest::rstest;
use tiny_skia::Pixmap;

use crate::fixtures::*;

#[track_caller]
fn picture(screen: &Screen, standard: Standard, millis: u64, settings: &[&str]) -> Vec<u8> {
    let mut findings = Vec::new();
    let png = render(screen, standard, ms(millis), &Settings::from_iter(settings), &mut findings);
    assert_eq!(findings, []);
    png.expect("the settings are sound")
}

fn pixels(png: &[u8]) -> Pixmap {
    Pixmap::decode_png(png).expect("a picture is a PNG")
}

/// Pixels are compared with a margin, as processors round the edges of curves differently.
#[rstest]
#[case("608", line21(), Standard::Cea608)]
#[case("708-pens", pens(), Standard::Cea708)]
#[case("708-windows", windows(), Standard::Cea708)]
#[case("arib", latin_plane(), Standard::Arib)]
fn pictures_match_the_golden_ones(
    #[case] name: &str,
    #[case] screen: Screen,
    #[case] standard: Standard,
) {
    let path = format!("{}/../../golden/present/{name}.png", env!("CARGO_MANIFEST_DIR"));
    let png = picture(&screen, standard, 0, &[]);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(&path, &png).unwrap();
    }
    let (drawn, golden) = (pixels(&png), pixels(&std::fs::read(&path).unwrap()));
    assert_eq!((drawn.width(), drawn.height()), (golden.width(), golden.height()));
    let differing =
        drawn.data().iter().zip(golden.data()).filter(|(a, b)| a.abs_diff(**b) > 24).count();
    assert!(differing < 12, "{differing} samples differ from {path}");
}

#[test]
fn flashing_text_is_lit_for_half_of_each_second() {
    let at = |millis| picture(&line21(), Standard::Cea608, millis, &["width=160"]);
    assert!(at(0) == at(499) && at(0) == at(1000) && at(0) != at(500));
}

#[test]
fn settings_choose_the_size() {
    let drawn =
        pixels(&picture(&Screen::BLANK, Standard::Cea608, 0, &["width=320", "aspect=16:9"]));
    assert_eq!((drawn.width(), drawn.height()), (320, 180));
    let refusal = |setting| {
        let settings = Settings::from_iter([setting]);
        render(&Screen::BLANK, Standard::Cea608, ms(0), &settings, &mut ()).unwrap_err().to_string()
    };
    assert_eq!(refusal("width=4000000000"), "width: 4000000000 is not from 160 to 3840");
    assert_eq!(refusal("aspect=1:1"), "aspect: \"1:1\" is not one of: 4:3, 16:9");
}

#[test]
fn a_character_that_no_font_has_is_reported() {
    let (screen, mut findings) = (plain(&[(1, 1, "A\u{10FFFD}")]), Vec::new());
    render(&screen, Standard::Cea608, ms(0), &Settings::from_iter(["width=160"]), &mut findings)
        .unwrap();
    assert_eq!(ids(&findings), ["render.no-font"]);
}

/// The pictures are left in cargo's `target/tmp`, to be looked at.
#[test]
#[ignore = "needs Noto Sans CJK"]
fn japanese_and_korean_come_from_a_system_font() {
    for (name, vertical) in [("horizontal", false), ("vertical", true)] {
        let png = picture(&japanese(vertical), Standard::Arib, 0, &[]);
        std::fs::write(format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR")), png).unwrap();
    }
}
