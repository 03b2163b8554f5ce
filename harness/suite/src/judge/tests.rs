use ccproof_model::{Color, Events, Row, Style};
use rstest::rstest;

use super::*;
use crate::parse_cases;

/// Judges a decoder that shows these rows from frame 0 to the end.
fn verdict(body: &str, facets: &[Facet], rows: Vec<Row>) -> Judgement {
    let text = format!("case 608.x\nchecks 608:C.7 shall\nchannel CC1\n{body}");
    let case = &parse_cases("x.case", &text).unwrap()[0];
    let mut answer = Transcript::default();
    answer.screen(Time::ZERO, Change::Cut, &Screen { rows, ..Screen::BLANK });
    let observer = Observer { facets: facets.iter().copied().collect(), colors: Colors::Any };
    judge(case, &Stream::of(case).unwrap(), observer, &answer)
}

fn plain(row: u16, column: u16, text: &str) -> Row {
    Row::new(row, column, text, Style::PLAIN)
}

fn mismatch(judgement: Judgement) -> Mismatch {
    match judgement {
        Judgement::Fail(mismatch) => *mismatch,
        other => panic!("{other:?} is not a failure"),
    }
}

#[rstest]
#[case(r#"15:5 "AB""#, plain(14, 5, "AB"), r#""AB" is in row 14, not 15"#)]
#[case(r#"15:5 "AB""#, plain(15, 5, " AB"), r#""AB" starts in column 6, not 5"#)]
#[case(r#""A  B""#, plain(15, 1, "A B"), r#""A  B" shows as "A B""#)]
#[case(r#""A{italic}B""#, plain(15, 1, "AB"), r#"character 2 of "AB" has italic=no, not italic"#)]
fn only_what_the_decoder_reports_can_fail(
    #[case] expect: &str,
    #[case] row: Row,
    #[case] words: &str,
) {
    let body = format!("@30 expect {expect}");
    assert_eq!(mismatch(verdict(&body, Facet::ALL, vec![row.clone()])).difference, words);
    assert_eq!(verdict(&body, &[Facet::Timing], vec![row]), Judgement::Pass(None));
}

#[test]
fn the_differing_cells_are_marked() {
    let found = mismatch(verdict(r#"@30 expect "ABCD""#, Facet::ALL, vec![plain(15, 1, "ABxyCD")]));
    assert_eq!((&found.expected[0].cells[..], &found.actual[0].cells[..]), (&[][..], &[2, 3][..]));
}

#[test]
fn rows_out_of_order_fail() {
    let rows = vec![plain(14, 1, "B"), plain(15, 1, "A")];
    let found = mismatch(verdict(r#"@30 expect "A" "B""#, &[Facet::Timing], rows));
    assert_eq!(found.difference, "the rows are in the wrong order");
}

#[test]
fn shades_and_lookalike_glyphs_pass() {
    let style = Style { foreground: Color([0, 128, 0]), ..Style::PLAIN };
    let rows = vec![Row::new(15, 1, "it’s", style)];
    assert_eq!(verdict(r#"@30 expect "{fg=green}it's""#, Facet::ALL, rows), Judgement::Pass(None));
}

#[test]
fn a_decoder_must_keep_to_one_choice() {
    let choice = "permits other why\n@30 expect \"A\"\nor other \"B\"\n";
    let shown = || vec![plain(15, 1, "B")];
    assert_eq!(verdict(choice, Facet::ALL, shown()), Judgement::Pass(Some("other".into())));
    let mixed = format!("{choice}@40 expect \"B\"\nor other \"C\"");
    assert_eq!(mismatch(verdict(&mixed, Facet::ALL, shown())).frame, 40);
}

#[test]
fn a_backdated_cue_fails_only_a_decoder_that_claims_timing() {
    let typing = "@0 RU2 \"ONE\"\n@30 expect \"ONE\"\n@40 \" TWO\"\n@60 expect \"ONE TWO\"";
    let cue = || vec![plain(15, 1, "ONE TWO")];
    assert_eq!(verdict(typing, &[], cue()), Judgement::Pass(None));
    assert_eq!(mismatch(verdict(typing, &[Facet::Timing], cue())).frame, 30);
    let about_timing = format!("observes timing\n{typing}");
    assert!(matches!(verdict(&about_timing, &[], cue()), Judgement::Unobservable(_)));
}

#[test]
fn an_area_is_judged_only_if_the_decoder_gives_one() {
    use ccproof_model::{Area, Window};
    let text = "case 708.x\nchecks 708:8.4 shall\nchannel S1\n@30 expect WINDOW id=0 area.top=40";
    let case = &parse_cases("x.case", text).unwrap()[0];
    let verdict = |area| {
        let windows = vec![Window { area, ..Window::default() }];
        let mut answer = Transcript::default();
        answer.screen(Time::ZERO, Change::Cut, &Screen { windows, ..Screen::BLANK });
        judge(case, &Stream::of(case).unwrap(), Observer::complete(), &answer)
    };
    assert!(matches!(verdict(Area::default()), Judgement::Unobservable(_)));
    assert!(matches!(verdict(Area { width: 50.0, ..Area::default() }), Judgement::Fail(_)));
}
