//! Painting text in windows.

use ccproof_model::Change::{self, Cut, Edit};
use rstest::rstest;

use crate::support::*;

#[rstest]
#[case("left", "left-to-right", "bottom-to-top", "0:0 ROW ONE/1:0 TWO/2:0 AND THREE")]
#[case("left", "right-to-left", "bottom-to-top", "0:2 ENO WOR/1:6 OWT/2:0 EERHT DNA")]
#[case("right", "left-to-right", "top-to-bottom", "0:0 AND THREE/1:6 TWO/2:2 ROW ONE")]
#[case("right", "right-to-left", "top-to-bottom", "0:0 EERHT DNA/1:0 OWT/2:0 ENO WOR")]
#[case("center", "left-to-right", "bottom-to-top", "0:1 ROW ONE/1:3 TWO/2:0 AND THREE")]
#[case(
    "left",
    "top-to-bottom",
    "right-to-left",
    "0:0 RTA/1:0 OWN/2:0 WOD/3:0    /4:0 O T/5:0 N H/6:0 E R/7:2 E/8:2 E"
)]
#[case(
    "right",
    "bottom-to-top",
    "left-to-right",
    "0:0 EOE/1:0 EWN/2:0 RTO/3:0 H  /4:0 T W/5:0   O/6:0 D R/7:0 N/8:0 A"
)]
#[case(
    "center",
    "top-to-bottom",
    "left-to-right",
    "0:0 A/1:0 N R/2:0 D O/3:0  TW/4:0 TW /5:0 HOO/6:0 R N/7:0 E E/8:0 E"
)]
fn figure_16(#[case] justify: &str, #[case] print: &str, #[case] scroll: &str, #[case] seen: &str) {
    let size = if print.contains("top") { "rows=9 columns=3" } else { "rows=3 columns=9" };
    let attributes = format!("SWA justify={justify} print={print} scroll={scroll}");
    let text =
        format!(r#"DF0 visible {size} {attributes} CR CR CR "ROW ONE" CR "TWO" CR "AND THREE""#);
    assert_eq!(rows(&last_screen(&text, "")), seen);
}

#[rstest]
#[case::at_a_space(r#""ONE TWO SIX""#, "0:0 ONE TWO/1:0 SIX")]
#[case::full_row(r#""ONE FOUR SIX""#, "0:0 ONE FOUR/1:0 SIX")]
#[case::full_row_then_return(r#""ONE FOUR " CR "SIX""#, "0:0 ONE FOUR/1:0 SIX")]
#[case::after_a_hyphen(r#""WELL-KNOWN""#, "0:0 WELL-/1:0 KNOWN")]
#[case::not_at_nbs(r#""AB CD\u{a0}EFG""#, "0:0 AB/1:0 CD\u{a0}EFG")]
#[case::not_at_nbtsp(r#""AB" TSP "CD" NBTSP "EFG""#, "0:0 AB/1:0 CD EFG")]
#[case::long_word(r#""A BCDEFGHIJK""#, "0:0 A/1:0 BCDEFGHI/2:0 JK")]
#[case::scrolls(r#""A" CR "B" CR "THREE FOUR""#, "0:0 B/1:0 THREE/2:0 FOUR")]
fn words_wrap(#[case] text: &str, #[case] seen: &str) {
    let text = format!("DF0 visible rows=3 columns=8 style=4 {text}");
    assert_eq!(rows(&last_screen(&text, "")), seen);
}

#[rstest]
#[case::backspace(r#""ABC" BS BS "D" CR BS"#, "0:0 AD")]
#[case::form_feed(r#""A" CR "B" FF "C""#, "0:0 C")]
#[case::horizontal_return(r#""A" CR "BB" HCR "C""#, "0:0 A/1:0 C")]
#[case::clear_keeps_the_pen(r#""AB" CLW 0 "C""#, "0:2 C")]
#[case::repeat_is_ignored(r#""A" HDW 0 DF0 visible rows=2 columns=9"#, "")]
#[case::repeat_selects(r#""A" DF1 DF0 visible rows=2 columns=9 "B""#, "0:0 AB")]
#[case::shrinking_crops(r#""ABC" CR "D" DF0 visible columns=2"#, "0:0 AB")]
#[case::full(r#"SWA justify=full "A B C""#, "0:0 A   B   C")]
#[case::column_ignored(r#"SWA justify=right "A" SPL column=4 "B""#, "0:7 AB")]
#[case::finished_row_replaced(r#"SWA justify=center "ABC" ETX "D""#, "0:4 D")]
#[case::hidden_row_continued(r#"HDW 0 SWA justify=center "AB" ETX "C" DSW 0"#, "0:3 ABC")]
#[case::justification_clears(r#""A" | SWA justify=right"#, "")]
#[case::ticker(
    r#"DF1 visible rows=2 columns=3 style=7 SPL column=2 "Aa" CR "Bb" CR "C""#,
    "0:0 ABC/1:0 ab"
)]
fn editing(#[case] text: &str, #[case] seen: &str) {
    assert_eq!(rows(&last_screen(&format!("DF0 visible rows=2 columns=9 {text}"), "")), seen);
}

#[rstest]
#[case::pop_on(r#"DF0 "A" | DSW 0 | DF1 "B" | TGW 0 1 | DLW all"#, &[Cut, Cut, Cut])]
#[case::roll_up(r#"DF0 visible rows=2 "A" | "B" | CR | "C" | "D" | CR | "E""#, &[Cut, Edit, Cut, Edit, Cut, Edit])]
#[case::in_place(r#"DF0 visible "AB" | BS | DF0 visible vertical=9 | HCR "C" | CLW 0"#, &[Cut, Edit, Edit, Cut, Cut])]
fn cuts_are_told_from_edits(#[case] text: &str, #[case] changes: &[Change]) {
    assert_eq!(decode(text, "").screens().map(|entry| entry.1).collect::<Vec<_>>(), changes);
}
