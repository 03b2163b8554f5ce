//! The Supplement's chapter 3 against its own tables, and on random programmes.

use ccproof_model::{CellBox, Color, Opacity, Screen, Size, Unit};
use rstest::rstest;

use crate::support::*;

pub const CONVERSIONS: [&str; 11] = [
    "hd-to-sd",
    "hd-to-sd-4x3",
    "sd-to-hd",
    "sd-to-hd-4x3",
    "analog-to-hd",
    "analog-to-sd",
    "hd-to-analog",
    "sd-to-analog",
    "hd-to-mobile",
    "sd-to-mobile",
    "analog-to-mobile",
];

fn first_box(units: &[Unit<'_>]) -> CellBox {
    last_screen(units).rows[0].boxes[0]
}

/// The words of the last statement.
fn statement(units: &[Unit<'_>]) -> String {
    let all = Vec::from_iter(inspect(units).iter().map(|line| spell(&line.1))).join(" ");
    all.rsplit_once("STATEMENT set=a ").unwrap().1.to_owned()
}

fn lossless(units: &[Unit<'_>], name: &str) -> Units {
    let (converted, findings) = convert(units, name);
    assert_eq!((findings, check(&converted)), (vec![], vec![]), "{name}");
    converted
}

/// Font, character spacing and line spacing in HD and in SD.
#[rstest]
#[case("", false, [36, 4, 24], [36, 4, 16])]
#[case("", false, [36, 4, 12], [30, 0, 13])]
#[case("", false, [30, 2, 10], [24, 0, 11])]
#[case("", false, [24, 3, 8], [20, 0, 9])]
#[case("", false, [20, 2, 7], [16, 0, 7])]
#[case("", true, [36, 6, 24], [30, 7, 10])]
#[case("", true, [30, 5, 20], [24, 5, 8])]
#[case("", true, [24, 4, 16], [20, 4, 7])]
#[case("", true, [20, 3, 7], [16, 4, 5])]
#[case("-4x3", false, [36, 4, 24], [36, 4, 16])]
#[case("-4x3", false, [30, 2, 20], [30, 2, 13])]
#[case("-4x3", false, [24, 3, 16], [24, 3, 11])]
#[case("-4x3", false, [20, 2, 7], [20, 2, 4])]
#[case("-4x3", false, [20, 2, 13], [20, 2, 9])]
#[case("-4x3", false, [16, 2, 11], [16, 2, 7])]
#[case("-4x3", true, [36, 6, 24], [36, 0, 24])]
#[case("-4x3", true, [30, 5, 20], [30, 0, 20])]
#[case("-4x3", true, [24, 4, 16], [24, 0, 16])]
#[case("-4x3", true, [24, 8, 16], [24, 3, 16])]
#[case("-4x3", true, [20, 7, 7], [20, 4, 7])]
#[case("-4x3", true, [16, 3, 7], [16, 0, 7])]
#[case("-4x3", true, [16, 5, 7], [16, 2, 7])]
fn styles_follow_tables_3_4_and_3_7(
    #[case] aspect: &str,
    #[case] vertical: bool,
    #[case] hd: [u16; 3],
    #[case] sd: [u16; 3],
) {
    for (from, to, [font, shs, svs], wanted) in [("hd", "sd", hd, sd), ("sd", "hd", sd, hd)] {
        let units = play(&format!(
            "STREAM format={from} {} CS SDF 400 360 SDP 200 72 SSM {font} {font} SHS {shs} SVS {svs} \"字\"",
            if vertical { "vertical" } else { "" },
        ));
        let cell = first_box(&lossless(&units, &format!("{from}-to-{to}{aspect}")));
        let mut spacing = [cell.width - cell.font_width, cell.height - cell.font_height];
        spacing.rotate_left(vertical.into());
        assert_eq!([cell.font_width, spacing[0], spacing[1]], wanted, "from {from}");
    }
}

#[rstest]
#[case("hd-to-sd", "SHS 4 SVS 12 SDP 240 90", (180, 80))]
#[case("hd-to-sd-4x3", "SDP 240 90", (120, 80))]
#[case("sd-to-hd", "SSM 30 30 SHS 0 SVS 13 SDP 180 80", (240, 90))]
#[case("sd-to-hd-4x3", "SDP 120 80", (240, 90))]
fn positions_follow_the_formulas_of_3_2(
    #[case] name: &str,
    #[case] style: &str,
    #[case] corner: (i16, i16),
) {
    let units = play(&format!("STREAM format={} CS SDF 400 300 {style} \"字\"", &name[..2]));
    let cell = first_box(&lossless(&units, name));
    assert_eq!((cell.x, cell.y), corner);
}

#[test]
fn a_resized_statement_leaves_nothing_to_initial_values() {
    let units = play("CS SDF 620 480 SDP 170 30 RPC 2 \"字\"");
    assert_eq!(
        statement(&lossless(&units, "hd-to-sd")),
        "CS SDF 620 416 SDP 50 32 SHS 4 SVS 16 SSM 36 36 RPC 2 \"字\""
    );
}

/// Line 2 and character 3, in HD and in SD.
#[rstest]
#[case("NSZ", (290, 150), (170, 136))]
#[case("MSZ", (230, 150), (110, 136))]
#[case("SSZ", (230, 90), (110, 84))]
#[case("SZX tall", (290, 270), (170, 240))]
#[case("SZX wide", (410, 150), (290, 136))]
#[case("SZX double", (410, 270), (290, 240))]
fn analog_positions_follow_tables_3_1_and_3_2(
    #[case] size: &str,
    #[case] hd: (i16, i16),
    #[case] sd: (i16, i16),
) {
    let units = play(&format!("B37 format=analog CS {size} APS 2 3 \"字\""));
    for (name, corner) in [("analog-to-hd", hd), ("analog-to-sd", sd)] {
        let cell = first_box(&lossless(&units, name));
        assert_eq!((cell.x, cell.y), corner, "{name}");
    }
}

/// The very small size and special size 1 in Tables 3-1 and 3-2.
#[rstest]
#[case("hd", "SZX tiny APS 11 3", (200, 150))]
#[case("hd", "SZX tiny APS 11 3 NSZ", (200, 150))]
#[case("sd", "SZX tiny APS 11 3", (80, 136))]
#[case("hd", "SZX special1 APS 2 3", (290, 180))]
#[case("sd", "SZX special1 APS 2 3", (170, 156))]
#[case("hd", "SZX special1 NSZ APS 2 3", (290, 210))]
fn sizes_that_digital_captions_lack_keep_their_position(
    #[case] format: &str,
    #[case] words: &str,
    #[case] bottom_left: (i16, i16),
) {
    let units = play(&format!("B37 format=analog CS {words} \"字\""));
    let cell = first_box(&lossless(&units, &format!("analog-to-{format}")));
    assert_eq!((cell.x, cell.y + cell.height as i16), bottom_left);
}

#[rstest]
#[case::table_b6_1("BEL CAN RS APF APB APD APU APR PAPF 2", "APF APB APD APU APR PAPF 2")]
#[case::discarded("CDC conceal CDC replace=1 WMM 0 TIME mode=0 CCC 0 YLF", "YLF")]
#[case::kept(
    "COL fg=9 COL bg=14 STL SPL HLC 3 TIME 0.5s",
    "COL fg=9 COL bg=14 STL SPL HLC 3 TIME 0.5s"
)]
#[case::limited("FLC inverse POL inverse2 SZX special1", "FLC on POL inverse NSZ")]
#[case::b3_3("COL bg=15", "COL palette=4 COL bg=1 COL palette=0")]
#[case::defined_macro("MACRO code=0x21 hex=83 SS3 <21>", "YLF")]
fn analog_controls_follow_b6_1(#[case] analog: &str, #[case] digital: &str) {
    let converted = lossless(&play(&format!("B37 format=analog CS {analog}")), "analog-to-hd");
    let geometry = "CS UNIT SDF 620 480 SDP 170 30 SHS 4 SVS 24 SSM 36 36";
    assert_eq!(statement(&converted), format!("{geometry} {digital}"));
}

#[test]
fn initialization_is_inherited_both_ways() {
    let hd = play("CS APS 0 0 \"一\"\nAPS 1 0 \"二\"\nCS");
    let analog = lossless(&hd, "hd-to-analog");
    let back = lossless(&analog, "analog-to-hd");
    let rows = |units| Vec::from_iter(texts(&decode(units)).into_iter().map(|it| it.1.join("/")));
    assert_eq!([rows(&analog), rows(&back)], [["一", "一/二", ""]; 2]);
    let pages = inspect(&back).into_iter().map(|line| spell(&line.1));
    let leads =
        pages.filter_map(|page| Some(page.split_once("STATEMENT set=a ")?.1[..2].to_owned()));
    assert_eq!(Vec::from_iter(leads), ["CS", "NU", "CS"]);
}

#[test]
fn a_translucent_background_survives_analog_captions() {
    let hd = play("CS COL palette=4 COL bg=1 COL palette=0 YLF \"字\"");
    let analog = lossless(&hd, "hd-to-analog");
    assert!(statement(&analog).contains("COL bg=15 YLF"));
    let style = last_screen(&analog).rows[0].cells[0].style;
    assert_eq!((style.background, style.background_opacity), (Color::BLACK, Opacity::Translucent));
}

#[rstest]
#[case::b9_1("APS 2 0 \"下\" APS 1 5 \"右\" APS 1 0 \"左\"", "\"左 右\" APR \"下\"")]
#[case::b9_1_full("\"一\" APR \"二\" APR \"三\" APR \"四\"", "\"一 二 三 四\"")]
#[case::b9_2("SSZ APS 1 0 \"じ\" NSZ APS 1 0 \"字\"", "\"字\"")]
#[case::b9_3("STL HLC 15 \"字\"", "\"字\"")]
#[case::table_b6_7(
    "COL bg=4 COL fg=9 MSZ \"A\" SZX double RPC 2 \"字\"",
    "COL fg=9 MSZ \"Ａ\" NSZ \"字字\""
)]
#[case::table_b6_8(
    "RCS 1 ORN 1 0 SSM 20 20 FLC on POL inverse \"字\"",
    "FLC on POL inverse \"字\""
)]
#[case::wait("\"字\" TIME 1.0s CS", "\"字\" TIME 1.0s CS")]
fn mobile_captions_follow_b6_3_and_b9(#[case] digital: &str, #[case] mobile: &str) {
    let converted = lossless(&play(&format!("CS APS 1 0 {digital}")), "hd-to-mobile");
    assert_eq!(statement(&converted), format!("CS {mobile}"));
}

#[rstest]
#[case("hd-to-mobile", "DRCS CHAR set=drcs1", "black square")]
#[case("hd-to-analog", "CHAR set=symbols code=0x7a21", "black square")]
#[case("hd-to-analog", "DRCS CHAR set=drcs1", "is scaled")]
#[case("hd-to-analog", "\"弌\"", "DJCS")]
#[case("hd-to-analog", "COL palette=1 COL fg=0", "nearest")]
#[case("hd-to-analog", "APS 0 20 \"字\"", "off the analog grid")]
#[case("hd-to-analog", "[ARIB2] \"字\"", "one language")]
#[case("hd-to-sd-4x3", "APS 0 0 \"字\"", "off the new plane")]
#[case("sd-to-hd", "\"字\"", "not in the format")]
#[case("sd-to-hd", "B37 \"字\"", "does not start from hd")]
#[case("analog-to-hd", "\"字\"", "not analog captions")]
#[case("analog-to-hd", "B37 format=analog DRCS CHAR set=drcs1", "is clipped")]
fn a_loss_is_a_finding(#[case] name: &str, #[case] text: &str, #[case] loss: &str) {
    let findings = convert(&play(text), name).1;
    assert!(findings.iter().any(|finding| finding.detail.contains(loss)), "{findings:?}");
}

/// The programme as PES packets, and "hd" or "sd".
fn programme(seed: &Seed) -> (Units, &'static str) {
    let units = unwrap(&seed.play()).0;
    let plane = screens(&units)[0].1.plane.unwrap();
    (units, if plane.width == 960 { "hd" } else { "sd" })
}

/// Each screen's frame and its characters in reading order.
fn characters(units: &[Unit<'_>]) -> Vec<(u64, String)> {
    let text = |screen: Screen| screen.rows.iter().map(|row| row.text().replace(' ', "")).collect();
    let mut all = Vec::from_iter(screens(units).into_iter().map(|(at, it)| (at, text(it))));
    all.dedup_by(|later, earlier| later.1 == earlier.1);
    all
}

#[test]
fn resizing_there_and_back_keeps_text_and_styles_or_says_why_not() {
    fn property(seed: Seed, narrow: bool) {
        let (units, from) = programme(&seed);
        let (to, aspect) =
            (if from == "hd" { "sd" } else { "hd" }, if narrow { "-4x3" } else { "" });
        let styles = |units: &[Unit<'_>]| {
            let rows = screens(units).into_iter().flat_map(|(_, screen)| screen.rows);
            Vec::from_iter(rows.flat_map(|row| row.cells).filter(|cell| !cell.is_blank()))
        };
        let (there, lost) = convert(&units, &format!("{from}-to-{to}{aspect}"));
        assert_eq!(check(&there), []);
        // Only the side panels of HD have no place in SD.
        assert!(lost.is_empty() || narrow && from == "hd", "{lost:?}");
        if lost.is_empty() {
            let back = lossless(&there, &format!("{to}-to-{from}{aspect}"));
            for converted in [there, back] {
                assert_eq!(characters(&converted), characters(&units));
                assert!(styles(&converted) == styles(&units));
            }
        }
    }
    for_all(60, property as fn(_, _));
}

#[test]
fn mobile_captions_keep_every_character_but_ruby() {
    fn property(seed: Seed) {
        let (units, from) = programme(&seed);
        let count = |screen: &Screen, ruby: bool| {
            let cells = screen.rows.iter().flat_map(|row| &row.cells).filter(|it| !it.is_blank());
            let kana = |character| ('ぁ'..='ヾ').contains(&character);
            cells.filter(|it| ruby || it.style.size != Size::Small || !kana(it.character)).count()
        };
        let mobile = convert(&units, &format!("{from}-to-mobile")).0;
        assert_eq!(check(&mobile), []);
        let shown = decode(&mobile);
        for (time, _, screen) in decode(&units).screens() {
            assert_eq!(count(shown.screen_at(time), true), count(screen, false), "{time}");
        }
    }
    for_all(60, property as fn(_));
}

#[test]
fn analog_captions_keep_every_character() {
    fn property(seed: Seed) {
        let (units, from) = programme(&seed);
        let (analog, lost) = convert(&units, &format!("{from}-to-analog"));
        assert_eq!(check(&analog), []);
        let counts =
            |units| Vec::from_iter(characters(units).iter().map(|it| it.1.chars().count()));
        if lost.iter().all(|finding| !finding.detail.contains("off the analog grid")) {
            assert_eq!(counts(&analog), counts(&units));
        }
        assert_eq!(screens(&lossless(&analog, "analog-to-hd")), screens(&analog));
        assert_eq!(counts(&lossless(&analog, "analog-to-sd")), counts(&analog));
    }
    for_all(25, property as fn(_));
}

#[test]
fn any_statement_converts_to_a_sound_stream() {
    fn property(seed: Seed, which: u8) {
        let name = CONVERSIONS[usize::from(which) % CONVERSIONS.len()];
        let lines =
            seed.0.chunks(40).map(|bytes| format!("<{}>\n", ccproof_model::notation::hex(bytes)));
        let format = name.split('-').next().unwrap();
        let units = play(&format!("B37 format={format} {}", String::from_iter(lines)));
        let findings = check(&convert(&units, name).0);
        let errors =
            findings.iter().filter(|it| it.rule.severity == ccproof_model::Severity::Error);
        assert_eq!(errors.count(), 0, "{name}: {findings:?}");
    }
    for_all(60, property as fn(_, _));
}
