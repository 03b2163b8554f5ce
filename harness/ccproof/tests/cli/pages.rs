//! The HTML report and the checklist, used in a browser from the keyboard.

use serde_json::{Value, json};

use crate::browser::{Browser, wait_until};
use crate::sandbox::{CASES, Sandbox, assert_has, shows};

/// A real failure, copied into a run of 3,000 cases of every standard, level and verdict.
fn large_report(sandbox: &Sandbox) {
    sandbox.decoder("scc", &shows("HALLO"));
    sandbox.run("run --suite suite --decoder d.toml --report r.json");
    let failure = &sandbox.results("r.json")[0];
    let cases = (0..3000).map(|index| {
        let mut case = if index % 2 == 0 { failure.clone() } else { json!({"verdict": "pass"}) };
        case["id"] = format!("{}.case-{index:04}", ["608", "708", "arib"][index % 3]).into();
        case["channel"] = ["CC1", "S1", "ARIB1"][index % 3].into();
        case["level"] = (if index % 5 == 0 { "should" } else { "shall" }).into();
        case["checks"] = json!([format!("rule-{:03}", index / 10)]);
        case
    });
    sandbox.write("r.json", json!({"version": 1, "cases": Vec::from_iter(cases)}).to_string());
    sandbox.ok("report r.json -o r.html");
}

#[test]
#[ignore = "needs chromium"]
fn the_report_is_searched_filtered_and_opened_from_the_keyboard() {
    let sandbox = Sandbox::new();
    large_report(&sandbox);
    let mut page = Browser::open(&sandbox.path("r.html"));
    let all = "1500 of 1500 failures, 300 of 300 requirements, 3000 of 3000 cases";
    assert_eq!(page.texts("output"), [all]);

    page.press("/ Tab ArrowDown ArrowDown");
    assert_eq!(
        page.texts("output"),
        ["500 of 1500 failures, 300 of 300 requirements, 1000 of 3000 cases"]
    );
    page.press("Tab ArrowDown ArrowDown Tab ArrowDown ArrowDown");
    assert_eq!(page.texts("#cases tbody code")[..2], ["708.case-0010", "708.case-0040"]);
    assert_eq!(page.texts("#failures details").len(), 100);
    page.press("Tab Enter");
    page.wait_for(&format!("document.querySelector('output').value === '{all}'"));

    page.press("/");
    page.type_in("RULE-123 hallo");
    assert_eq!(page.texts("#failures article").len(), 2);
    assert_eq!(page.texts("#failures summary code").len(), 5);
    page.type_in(" case-1234");
    page.press("Tab Tab Tab Tab Tab Enter");
    assert_eq!(page.texts("details[open] summary code"), ["708.case-1234"]);
    assert_eq!(page.texts("details[open] figcaption"), ["Expected", "Actual"]);
    assert_eq!(page.texts("details[open] mark"), ["E", "A"]);
    assert_has(&page.texts("details[open] .sent")[0], "c8 45 4c 4c 4f");
    assert_has(&page.texts("details[open] .rerun")[0], "ccproof run 608.hello");

    // The case's row leads back to its failure.
    page.press("Enter");
    assert_eq!(page.texts("details[open]").len(), 0);
    page.press("Tab Enter");
    assert_eq!(page.texts("details[open] summary:focus code"), ["708.case-1234"]);

    let style = "getComputedStyle(document.querySelector('mark')).outlineStyle";
    assert_eq!(page.eval(style), "solid", "a differing cell is marked by more than colour");
    assert_eq!(page.requests.len(), 1, "{:?}", page.requests);
}

const MORE_CASES: &str = r#"
case 608.choice
checks 608:C.13 shall
permits other It may show something else.
channel CC1
@20 RCL PAC row=15 "ONE" EOC
@45 expect "ONE"
    or other "TWO"

case 608.optional
checks 608:7.4 may
feature word-wrap
channel CC1
@20 RCL PAC row=15 "MAYBE" EOC
@45 expect "MAYBE"

case 608.skipped
checks 608:7.4 shall
channel CC1
@20 RCL PAC row=15 "LATER" EOC
@45 expect "LATER"

case 708.left-out
checks 708:8.4 shall
channel S1
@0 DF0 visible "A"
@30 expect "A"
"#;

#[test]
#[ignore = "needs chromium"]
fn the_checklist_saves_a_result_file_that_report_reads() {
    let sandbox = Sandbox::new();
    sandbox.write("suite/two.case", format!("{CASES}{MORE_CASES}"));
    sandbox.ok("export kit --suite suite --as scc");
    let mut page = Browser::open(&sandbox.path("kit/checklist.html"));
    page.wait_for("document.images[0].naturalWidth === 640");
    page.press("Tab");
    page.type_in("Acme TV");
    // Past the form and two links, to the first case's answers.
    page.press("Tab Tab Tab Tab Tab Tab ArrowDown Tab");
    page.type_in("only HELL");
    page.press("Tab Tab Space Tab Tab Tab ArrowDown Tab Tab Tab ArrowDown");
    assert_eq!(page.texts("output"), ["4 of 5 answered"]);

    page.visit(&sandbox.path("kit/checklist.html"));
    page.call(
        "Page.setDownloadBehavior",
        json!({"behavior": "allow", "downloadPath": sandbox.path("")}),
    );
    page.press("Tab Enter");
    wait_until("the results are saved", || sandbox.path("results.json").exists());
    let verdicts = ["fail", "blocked", "pass", "unsupported", "unsupported", "unsupported"];
    assert_eq!(sandbox.verdicts("results.json"), verdicts);
    assert_eq!(sandbox.results("results.json")[2]["choice"], Value::from("other"));
    let report = sandbox.ok("report results.json -o - -o r.html -o r.xml").out;
    for part in [
        "# Caption conformance of Acme TV",
        "| 608.hello | only HELL | 1 | 1 |",
        "the optional feature word-wrap | 1 |",
        "it was not answered | 1 |",
        "scc does not carry the channel S1 | 1 |",
    ] {
        assert_has(&report, part);
    }
}

/// With `CCPROOF_PICTURE` set to a path, also saves the picture for the README there.
#[test]
#[ignore = "needs chromium and ffmpeg"]
fn a_real_failure_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.run("run 608.pop-on.backspace --decoder ffmpeg --report r.html");
    let mut page = Browser::open(&sandbox.path("r.html"));
    assert_eq!(page.texts(".screen"), ["CART", "CARDT"]);
    assert_eq!(page.texts("mark"), ["D"]);
    let picture = page.picture("document.querySelector('article')");
    if let Some(path) = std::env::var_os("CCPROOF_PICTURE") {
        std::fs::write(path, picture).unwrap();
    }
}
