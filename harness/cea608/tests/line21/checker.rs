use ccproof_cea608::{Checker, RULES, inspector};
use ccproof_model::{Channel, Settings};

use crate::support::{CC1, check, stream};

/// Each stream breaks just the one rule. `X` stands for `XDS class=current type=`.
const BREACHES: &[(&str, &str)] = &[
    ("parity", r#"RDC RAW hex="41 c2""#),
    ("unassigned-code", "<17 20 17 20>"),
    ("misaligned-code", "RDC <41 14>"),
    ("xds-on-field-1", "<01 03>"),
    ("field-reversal", "<15 2c 15 2c>"),
    ("field-2-code", "[CC3] <14 2c>"),
    ("field-1-missing", "LOSS 20 [CC3] NULL 10 EDM"),
    ("code-not-doubled", "EDM once"),
    ("signal-loss", r#"RDC "A" LOSS 99"#),
    ("no-channel", r#""ABCD""#),
    ("no-style", r#"PAC row=1 "A" EOC"#),
    ("no-resume", "RDC [CC2] RDC [CC1] PAC row=1"),
    ("column-overflow", r#"RDC PAC row=1 indent=28 "ABCDEFG""#),
    ("backspace-column-32", r#"RDC PAC row=1 indent=28 "ABCD" BS"#),
    ("extended-column-32", r#"RDC PAC row=1 indent=28 "ABCü""#),
    ("stand-in-missing", r#"RDC CHAR text="ü""#),
    ("background-space", r#"RDC "A" BGO"#),
    ("foreground-space", r#"RDC "A" FA"#),
    ("black-on-black", r#"RDC " " FA "ABC""#),
    ("fifth-row", r#"RU4 "A" CR "B" CR "C" CR "D" RDC PAC row=1 "EFG""#),
    ("base-row", "RU3 PAC row=2"),
    ("early-load", r#"RCL "A" NULL 460 EOC"#),
    ("caption-not-shown", r#"RCL "A" ENM"#),
    ("special-assignment", "CHARSET number=2"),
    ("text-burst", r#"[T3] TR "ABCDEFGHIJKLMNOPQRST" CR "ABCDEFGHIJKLMNOPQRST""#),
    ("xds-checksum", "[XDS] X3 text=AB checksum=0"),
    ("xds-too-long", "[XDS] X3 text=ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"),
    ("xds-character", "[XDS] X3 hex=4110"),
    ("xds-no-start", "[XDS] X3 text=AB continue"),
    ("xds-repeated-code", "[XDS] <01 03> X3 text=AB"),
    ("xds-no-resume", r#"[CC3] RU2 X3 text=AB "CDEF""#),
    ("xds-nesting", "[XDS] X3 text=AB open X16 open X17 X16 continue X3 continue"),
    ("xds-unfinished", "[XDS] X3 text=AB open X3 text=CD"),
    ("xds-value", "[XDS] X2 hex=7c40"),
    ("xds-reserved", "[XDS] X8 hex=4042"),
    ("xds-undefined", "[XDS] X9 hex=4040"),
    ("xds-keyword-order", "[XDS] X4 hex=3422"),
    ("xds-future-order", "[XDS] XDS class=future type=3 text=AB"),
    ("rating-invalid", "[XDS] X5 hex=5847"),
    ("rating-changed", "[XDS] X3 text=AB X5 hex=4140 X5 hex=4240"),
    ("rating-interval", "[XDS] X5 hex=4140 NULL 110 X5 hex=4140"),
    ("copy-control-interval", "[XDS] X8 hex=4040 NULL 170 X8 hex=4040"),
    ("url-checksum", r#"[URL] TR "<a:b>[0000]""#),
    ("url-syntax", "[URL] TR URL url=a:b expires=soon"),
    ("url-restart", r#"[URL] TR "<a:b" TR"#),
    ("article-name", r#"[T1] RTD ANS "A" AE"#),
    ("article-end", r#"[T1] RTD ANS "A" ANE"#),
];

fn broken(line: &str) -> Vec<&'static str> {
    let line =
        line.replace(" XDS", " \0").replace(" X", " XDS class=current type=").replace('\0', "XDS");
    check(&stream(CC1, &line))
}

#[test]
fn each_breach_is_found_once() {
    for (rule, line) in BREACHES {
        assert_eq!(broken(line), [format!("608.{rule}")], "{line}");
    }
}

#[test]
fn long_urls_and_articles_are_found() {
    let url = |length| broken(&format!("[URL] TR URL url=a:{}", "b".repeat(length)));
    assert_eq!(url(100), [""; 0]);
    assert_eq!(broken(&format!("[T2] TR {:?}", "b".repeat(33))), ["608.column-overflow"]);
    assert!(url(160).contains(&"608.url-bandwidth") && url(1100).contains(&"608.url-too-long"));
    let article = format!(r#"[T1] RTD ANS "A" ANE {} AE"#, r#"CR "x" "#.repeat(250));
    assert_eq!(broken(&article), ["608.article-too-long"]);
}

#[test]
fn captions_excuse_a_late_rating() {
    let captions = r#"RU2 CR "ABCDEFGHIJKL" "#.repeat(12);
    assert_eq!(broken(&format!("[CC3] X5 hex=4140 {captions} X5 hex=4140")), [""; 0]);
}

#[test]
fn rule_ids_are_distinct() {
    let ids: std::collections::BTreeSet<_> = RULES.iter().map(|rule| rule.id).collect();
    assert_eq!(ids.len(), RULES.len());
}

#[test]
fn channels_are_those_with_something_to_show() {
    let line = r#"EDM [CC3] RU2 "A" XDS class=current type=7 hex=5400 [URL] TR URL url=a:b"#;
    let mut checker = Checker::new(&Settings::default());
    stream(CC1, line).iter().for_each(|unit| checker.push(unit, &mut ()));
    let rest = [Channel::Text(2), Channel::Xds, Channel::Url].map(|channel| (channel, None));
    assert_eq!(
        checker.channels(),
        [&[(Channel::Caption(3), Some("spa".into()))], &rest[..]].concat()
    );
}

#[test]
fn the_inspector_prints_what_was_written() {
    for line in [
        r#"RCL PAC row=14 indent=4 "HELLO" CHAR text="♪" EOC once <17 20> RAW hex="41 41" LOSS 3"#,
        "XDS class=current type=0x03 text=News open RU2 XDS class=channel type=0x03 hex=\"40 41\"",
    ] {
        let (mut inspector, mut items) = (inspector(), Vec::new());
        let out = &mut |trace: ccproof_model::Trace| items.push(trace.item.to_string());
        stream(Channel::Caption(3), line).iter().for_each(|unit| inspector.push(unit, out));
        inspector.finish(out);
        assert_eq!(items.join(" "), line);
    }
}
