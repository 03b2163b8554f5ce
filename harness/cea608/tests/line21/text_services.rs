//! URLs and articles.

use ccproof_model::Channel::{Article, Url};
use ccproof_model::notation::Quoted;
use rstest::rstest;
use serde_json::json;

use crate::support::{column, records};

/// The examples of CTA-608-E 7.12, but for one whose host name is garbled in our copy.
#[rstest]
fn the_standards_checksums_hold(
    #[values(
        "<http://advsponsor.net>[type:sponsor][name:Advertising Sponsor][0xEA77]",
        "<http://www.tvmanufacturer.com>[0xF03A]",
        "<http://www.newmfr.com>[name:New][0xC015]",
        "<http://www.advsponsor.com>[type:sponsor][0xF412]",
        "<http://www.showcontent.com/StandardsToday>[expires:19921228][0x6D86]",
        "<http://www.stdnetwork.com>[t:n][script:doThis(\"now\")][0xE530]",
        "<http://www.newnetwork.org>[t:network][n:NEW][0x42C3]",
        "<http://www.newsponsor.com>[type:sponsor][s:buyNow()][0xA217]",
        "<http://www.lastsite.com>[n:Last][e:19991231T115959][0x65CE]",
        "<http://www.improvedprogram.com>[t:p][n:The Improved Program][0x1FE4]",
        "<http://www.anothersponsor.net>[t:s][strange:ignore][0xFDCB]",
        "<mailto:info@advsponsor.net>[t:s][0x73BC]",
        "<news:alt.tv.program>[t:p][0x141C]"
    )]
    example: &str,
) {
    let count = |text: &str| records(Url, &[], &format!("TR {}", Quoted(text))).len();
    assert_eq!((count(example), count(&example.replace("0x", ""))), (1, 1));
    assert_eq!(count(&example.replace('.', ",")), 0);
}

#[test]
fn a_url_survives_encoding() {
    let line = r#"TR URL url=http://a.example/~b_c%20 type=sponsor name="[café] 5%" script="a<b""#;
    let url = json!({ "url": "http://a.example/~b_c%20", "type": "sponsor", "name": "[café] 5%", "script": "a<b" });
    assert_eq!(records(Url, &[], line), [url]);
}

#[rstest]
#[case(r#"[CC1] RU2 "x" [URL] RTD"#, 1)]
#[case("CR MID red", 1)]
#[case("TR", 0)]
fn a_url_may_be_interrupted(#[case] middle: &str, #[case] count: usize) {
    let line = format!(r#"TR "a < b <news:alt.tv" {middle} ".program>[t:p][141C]""#);
    assert_eq!(records(Url, &[], &line).len(), count);
}

#[test]
fn a_url_holds_through_its_last_day_and_up_to_its_limit() {
    let line = "TR URL url=a:b expires=19991230 URL url=a:c expires=19991231 URL url=a:d";
    assert_eq!(column(&records(Url, &["date=19991231T1200"], line), "url"), "a:c|a:d");
    let count = |length| records(Url, &[], &format!("TR URL url=a:{}", "b".repeat(length))).len();
    assert_eq!((count(1014), count(1015)), (1, 0));
}

#[test]
fn an_article_is_updated_by_row_until_it_is_cleared() {
    let line = r#"RTD "old style" ARTICLE name=News page="A|B" page="C"
        ANS CR "News" ANE CR PAC row=2 "grün" AE  ANS "News" AC CR "D" CR CR "E" AE"#;
    let found = records(Article, &[], line);
    let pages = r#"[["A","B"],["C"]]|[["A","grün"],["C"]]|[["D","","E"]]"#;
    assert_eq!(column(&found, "pages"), pages);
    assert_eq!(column(&found, "cleared"), "false|false|true");
}

#[test]
fn an_article_without_an_end_is_not_lost() {
    let found = records(Article, &[], r#"[T4] RTD ANS "One" ANE "A" ANS "Two" ANE "B""#);
    assert_eq!(
        (column(&found, "name"), column(&found, "complete")),
        ("One|Two".into(), "false|false".into())
    );
    assert_eq!(found[0]["service"], "T4");
}

#[test]
fn storage_has_limits() {
    let others: String = (0..64).map(|name| format!("ARTICLE name={name} ")).collect();
    let line = format!("ARTICLE name=A page=x {others} ARTICLE name=A");
    assert_eq!(records(Article, &[], &line)[65]["pages"], json!([]));
    let line = format!(r#"RTD ANS "A" ANE {} AE"#, r#"CR "x" "#.repeat(300));
    assert_eq!(records(Article, &[], &line)[0]["pages"], json!(vec![vec!["x"; 15]; 16]));
}
