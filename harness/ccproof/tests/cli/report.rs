//! `ccproof report`: shards, decoders side by side, and changes.

use rstest::rstest;

use crate::sandbox::{Sandbox, assert_has, shows};

/// Judges a decoder that shows `text` whatever it is sent.
fn judge(sandbox: &Sandbox, text: &str, flags: &str) {
    sandbox.decoder("scc", &shows(text));
    let ran = sandbox.run(&format!("run --suite suite --decoder d.toml {flags}"));
    assert!(ran.status < 2, "{}", ran.err);
}

#[test]
fn merged_shards_are_the_whole_run_byte_for_byte() {
    let sandbox = Sandbox::new();
    sandbox.ok("run 608.pop-on.* --report whole.json");
    for shard in 1..=3 {
        sandbox.ok(&format!("run 608.pop-on.* --shard {shard}/3 --report {shard}.json"));
    }
    sandbox.ok("report 3.json 1.json 2.json -o merged.json -o merged.xml");
    assert_eq!(sandbox.read("merged.json"), sandbox.read("whole.json"));
    assert_has(&sandbox.read("merged.xml"), "608.pop-on.backspace");
}

fn parts() -> Sandbox {
    let sandbox = Sandbox::new();
    judge(&sandbox, "HELLO", "--report whole.json");
    judge(&sandbox, "HELLO", "--shard 1/2 --report 1.json");
    judge(&sandbox, "HELLO", "--shard 2/2 --report 2.json");
    judge(&sandbox, "HELLO", "608.world --shard 2/2 --report other.json");
    sandbox
}

#[test]
fn overlaps_and_gaps_are_refused_by_name_and_nothing_is_written() {
    let sandbox = parts();
    sandbox.write("same.json", sandbox.read("2.json").replace("608.world", "608.hello"));
    sandbox.write("twice.json", sandbox.read("whole.json").replace("608.world", "608.hello"));
    sandbox.write("empty.json", sandbox.read("other.json").replace("total\": 1", "total\": 2"));
    let before = sandbox.names(".");
    for (files, message) in [
        ("1.json", "stand-in: shard 2/2 is missing; --partial"),
        ("1.json --partial", "cannot say that shard 2/2 is missing"),
        ("1.json 2.json 1.json", "1.json and 1.json are both shard 1/2"),
        ("1.json other.json", "1.json and other.json are shards of different selections"),
        ("1.json same.json", "1.json and same.json both hold 608.hello"),
        ("1.json empty.json", "its shards hold 1 of 2 cases"),
        ("twice.json", "twice.json: it holds 608.hello twice"),
        ("whole.json whole.json", "both hold 608.hello; write .md or .html"),
    ] {
        let ran = sandbox.run(&format!("report {files} -o out.md -o out.json"));
        assert_eq!(ran.status, 2, "{files}");
        assert_has(&ran.err, message);
        assert_eq!(sandbox.names("."), before);
    }
}

#[test]
fn a_partial_report_names_its_gap() {
    let sandbox = parts();
    sandbox.ok("report 1.json --partial -o r.md -o r.html");
    for name in ["r.md", "r.html"] {
        assert_has(&sandbox.read(name), "Incomplete: shard 2/2 is missing.");
    }
}

#[test]
fn runs_of_one_decoder_on_different_cases_are_merged() {
    let sandbox = Sandbox::new();
    judge(&sandbox, "HELLO", "608.hello --report a.json");
    judge(&sandbox, "HELLO", "608.world --report b.json");
    sandbox.ok("report a.json b.json -o all.json");
    assert_eq!(sandbox.verdicts("all.json"), ["pass", "fail"]);
}

#[test]
fn a_summary_gives_totals_causes_and_an_explanation() {
    let sandbox = Sandbox::new();
    judge(&sandbox, "HELP", "--report r.md --report r.json");
    assert_eq!(sandbox.ok("report r.json -o -").out, sandbox.read("r.md"));
    for part in [
        "Passed 0 of 2 judged cases: 1 failed, 1 blocked",
        "| CEA-608 | 0 of 1 | 0 of 1 | – | 0 | 1 | 0 | 0 | 0 | 1 |",
        r#"| 47 CFR 79.101(f)(2), shall | 608.hello | "HELLO" shows as "HELP" | 1 | 1 |"#,
        "ccproof run 608.hello --decoder d.toml --suite suite\n```",
    ] {
        assert_has(&sandbox.read("r.md"), part);
    }
}

#[rstest]
#[case("HELP", "HELLO", "| 608.world | new failure | blocked | fail |")]
#[case("HELP", "HELLO", "| 608.hello | now passes | fail | pass |")]
#[case("HELLO", "HELP", "new failure: 1; different: 1.")]
#[case("HELP", "HELM", r#"| different | fail | fail | "HELLO" shows as "HELM" |"#)]
#[case("HELP", "HELP", "Nothing changed.")]
fn two_runs_show_what_changed(#[case] old: &str, #[case] new: &str, #[case] change: &str) {
    let sandbox = Sandbox::new();
    judge(&sandbox, old, "--report old.json");
    judge(&sandbox, new, "--report new.json");
    let report = sandbox.ok("report old.json new.json -o -").out;
    assert_has(&report, "## From stand-in (old.json) to stand-in (new.json)");
    assert_has(&report, change);
}

#[test]
fn decoders_stand_side_by_side_with_what_each_was_not_judged_on() {
    let sandbox = Sandbox::new();
    judge(&sandbox, "HELLO", "--report a.json");
    sandbox.ok("run --suite suite --report b.json");
    sandbox.write(
        "c.json",
        r#"{"version":1,"decoder":{"name":"set","version":"2.1"},"cases":[
            {"id":"708.a","verdict":"unsupported","reason":"the decoder does not report color"},
            {"id":"708.b","verdict":"unsupported","reason":"the decoder does not report flash"},
            {"id":"708.c","verdict":"pass"},
            {"id":"708.d","verdict":"pass","channel":"CC1"}]}"#,
    );
    let report = sandbox.ok("report a.json b.json c.json -o -").out;
    for part in [
        "| set | 2.1 |  | 1 of 1 | 1 of 1 | – |",
        "| stand-in | 1 of 1 | 0 of 1 | – | 1 | 1 | 0 | 0 | 0 | 0 |",
        "| reference | 1 of 1 | 1 of 1 | – | 2 | 0 |",
        "## What set could not be judged on",
        "| the decoder does not report color, flash | 2 |",
    ] {
        assert_has(&report, part);
    }
    assert!(!report.contains("## From"));
}

#[rstest]
#[case("[1]", "r.json: it is not a result file")]
#[case(r#"{"version":2}"#, "r.json: version 2 needs a newer ccproof")]
#[case(r#"{"version":1,"cases":[{"id":"../x","verdict":"pass"}]}"#, "is not a case id")]
#[case(r#"{"version":1,"shard":{"index":3,"count":2,"total":0},"cases":[]}"#, "no shard 3/2")]
#[case(r#"{"version":1,"cases":[]}"#, "r.json: it is also the input")]
fn bad_input_is_named(#[case] file: &str, #[case] message: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("r.json", file);
    let ran = sandbox.run("report r.json -o r.json");
    assert_eq!((ran.status, sandbox.read("r.json").as_str()), (2, file));
    assert_has(&ran.err, message);
}
