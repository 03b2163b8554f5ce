use ccproof_cea608::xds::{Class, Flag, Rating, System, Value};
use ccproof_model::notation::hex;
use ccproof_model::{Channel::Blocking, Settings};
use rstest::rstest;

use crate::support::{CC1, NTSC, column, decode, records, rows, stream};

fn is_blocked(settings: &[&str], rating: Rating) -> bool {
    let characters = hex(&Value::Rating(rating).packet(Class::Current).unwrap().characters);
    !records(Blocking, settings, &format!(r#"XDS class=current type=5 hex="{characters}""#))
        .is_empty()
}

/// The rows TV-Y to TV-MA of Tables 60-64, with a column for no flag before FV, D, L, S and V.
#[rstest]
#[case::table_60(&[], "U..... UU.... U..... U.UUUU U.UUUU U..UUU")]
#[case::table_61(&["block=V"], "U..... UU.... U..... U.UUUB U.UUUB U..UUB")]
#[case::table_61_by_hierarchy(&["block=TV-PG-V"], "U..... UU.... U..... U.UUUB U.UUUB U..UUB")]
#[case::table_62(&["block=TV-PG-D"], "U..... UU.... U..... U.BUUU U.BUUU U..UUU")]
#[case::table_63(&["block=TV-14"], "U..... UU.... U..... U.UUUU B.BBBB B..BBB")]
#[case::table_64(&["block=TV-Y7"], "U..... BB.... U..... U.UUUU U.UUUU U..UUU")]
#[case::overridden(&["block=TV-G", "allow=TV-14,TV-MA-L"], "U..... UU.... B..... B.BBBB U.UUUU B..UBB")]
fn the_parental_guidelines_grid(#[case] settings: &[&str], #[case] expected: &str) {
    let flags = [Flag::FantasyViolence, Flag::Dialog, Flag::Language, Flag::Sex, Flag::Violence];
    let row = |level| -> String {
        let columns = [None].into_iter().chain(flags.map(Some));
        let ratings = columns.map(|flag| Rating::new(System::UsTv, level, flag.as_slice()));
        ratings
            .map(|rating| rating.map_or('.', |r| if is_blocked(settings, r) { 'B' } else { 'U' }))
            .collect()
    };
    assert_eq!((1..=6).map(row).collect::<Vec<_>>().join(" "), expected);
}

#[rstest]
#[case(System::Mpa, "block=PG-13", "UUUBBBBU")]
#[case(System::Mpa, "block=not-rated,en:G", "UUUUUUUB")]
#[case(System::CanadianEnglish, "block=en:C", "UBBBBBB")]
#[case(System::CanadianFrench, "block=fr:13+", "UUUBBB")]
fn the_other_ladders(#[case] system: System, #[case] setting: &str, #[case] expected: &str) {
    let ratings = (0..8).filter_map(|level| Rating::new(system, level, &[]));
    let marks: String =
        ratings.map(|r| if is_blocked(&[setting], r) { 'B' } else { 'U' }).collect();
    assert_eq!(marks, expected);
}

const BLOCKED: &str = "XDS class=current type=3 text=AB XDS class=current type=5 hex=4440";

#[rstest]
#[case("XDS class=current type=5 hex=4140", "rating", 8)]
#[case("XDS class=current type=5 hex=4040", "unrated", 8)]
#[case("XDS class=current type=3 text=CD", "new-program", 8)]
#[case("XDS class=current type=5 hex=5847 NULL 200", "timeout", 155)]
#[case("XDS class=current type=0x45 hex=4140", "timeout", 155)]
#[case("LOSS 50", "signal-loss", 50)]
fn blocking_ends(#[case] then: &str, #[case] reason: &str, #[case] frame: u64) {
    let transcript =
        decode(Blocking, &["block=R"], &stream(Blocking, &format!("{BLOCKED} {then}")));
    let found: Vec<_> =
        transcript.records().map(|(time, r)| (NTSC.frame_at(time), r["reason"].clone())).collect();
    assert_eq!(found, [(5, "rating".into()), (frame, reason.into())]);
}

#[test]
fn the_default_state_can_be_blocked() {
    let found = records(Blocking, &["block=unrated"], BLOCKED);
    assert_eq!(column(&found, "blocked"), "true|false|true");
}

#[test]
fn captions_are_hidden_while_the_programme_is_blocked() {
    let units = stream(CC1, &format!(r#"RDC "A" [XDS] {BLOCKED} NULL 200"#));
    let transcript = decode(CC1, &["block=R"], &units);
    let screens: Vec<_> =
        transcript.screens().map(|(time, _, s)| (NTSC.frame_at(time), rows(s))).collect();
    assert_eq!(screens, [(2, "15:1 A".into()), (5, String::new()), (155, "15:1 A".into())]);
}

#[test]
fn a_misspelt_rating_is_an_error() {
    assert!(ccproof_cea608::decoder(Blocking, &Settings::from_iter(["block=TV-MA-D"])).is_err());
}
