//! `ccproof export`: the device kit and the seeds.

use std::fs;
use std::process::Command;

use rstest::rstest;
use serde_json::{Value, json};

use crate::sandbox::{CASES, Sandbox, assert_has};

fn cases(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.results("kit/expectations.json")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn number(value: &Value) -> u64 {
    value.as_u64().expect("a number")
}

/// The rows that `decode` shows at `frame` of a kit's file.
fn rows_at(decoded: &str, frame: u64) -> Value {
    let lines = decoded.lines().map(|line| serde_json::from_str::<Value>(line).expect("JSON"));
    let last = lines.take_while(|line| number(&line["frame"]) <= frame).last();
    last.map_or(json!([]), |line| line["rows"].clone())
}

#[rstest]
#[case("scc", "608.pop-on.b* 608.roll-up.b*")]
#[case("ts", "608.pop-on.backspace 608.pop-on.der")]
#[case("cdp", "708.delay.holds-text 708.delay.cancel-*")]
fn streams_and_reels_show_the_expected_screens(#[case] format: &str, #[case] globs: &str) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("export kit {globs} --as {format} --with width=160"));
    assert_eq!(
        sandbox.names("kit"),
        ["checklist.html", "expectations.json", "pictures", "reels", "streams"]
    );
    for case in cases(&sandbox) {
        let decode = |file: &Value| {
            let channel = text(&case["channel"]);
            sandbox.ok(&format!("decode kit/{} --channel {channel} --format jsonl", text(file))).out
        };
        let (alone, reel) = (decode(&case["stream"]), decode(&case["reel"]["file"]));
        for checkpoint in case["checkpoints"].as_array().unwrap() {
            let (frame, expected) = (number(&checkpoint["frame"]), &checkpoint["expected"]);
            let on_reel = number(&case["reel"]["frame"]) + frame;
            assert_eq!(rows_at(&alone, frame), expected["screen"]["rows"], "{}", case["id"]);
            assert_eq!(rows_at(&reel, on_reel), expected["screen"]["rows"], "{}", case["id"]);
            let picture = fs::read(sandbox.path("kit").join(text(&expected["picture"]))).unwrap();
            assert!(picture.starts_with(b"\x89PNG"));
        }
    }
}

#[test]
fn a_reel_of_708_cases_has_no_sequence_gap() {
    let sandbox = Sandbox::new();
    sandbox.ok("export kit 708.delay.holds-text 708.delay.cancel-* --as cdp --with width=160");
    assert!(!sandbox.run("check kit/reels/S1-01.cdp").out.contains("sequence"));
}

#[test]
fn a_reel_of_arib_cases_shows_each_at_its_time() {
    let sandbox = Sandbox::new();
    let case = |id, text| {
        format!(
            "case arib.{id}\nchecks b37:B1 shall\nchannel ARIB1\n@0 \"{text}\"\n@20 expect \"{text}\"\n"
        )
    };
    sandbox.write("suite/two.case", case("one", "あ") + &case("two", "い"));
    sandbox.ok("export kit --suite suite --as ts-arib --with width=160");
    let reel = sandbox.ok("decode kit/reels/ARIB1-01.ts --format jsonl").out;
    for (case, shown) in cases(&sandbox).iter().zip(["あ", "い"]) {
        let start = number(&case["reel"]["frame"]);
        assert_eq!(rows_at(&reel, start - 1), json!([]));
        assert_eq!(rows_at(&reel, start + 20)[0]["text"], shown);
    }
}

#[test]
fn what_one_case_leaves_behind_never_reaches_the_next() {
    let sandbox = Sandbox::new();
    let case = |id, commands, expected| {
        format!(
            "case 608.{id}\nchecks 608:7.4 shall\nchannel CC1\n@20 {commands}\n@60 expect {expected}\n"
        )
    };
    let file = [
        case("leaves", r#"RCL PAC row=15 "ONE" EOC PAC row=1 "STALE""#, r#""ONE""#),
        case("clean", r#"RCL PAC row=15 "TWO" EOC"#, r#""TWO""#),
        // Only a decoder that has had no style yet drops the first word.
        case("fresh", r#""LOST" RCL PAC row=1 "THREE" EOC"#, r#""THREE""#),
    ];
    sandbox.write("suite/two.case", file.concat());
    sandbox.ok("export kit --suite suite --as scc --with width=160");
    let on_reels: Vec<_> = cases(&sandbox).iter().map(|case| case["reel"].is_object()).collect();
    assert_eq!(on_reels, [true, true, false]);
    assert!(!sandbox.ok("decode kit/reels/CC1-01.scc").out.contains("STALE"));
}

#[test]
fn a_picture_shows_what_the_case_expects_and_not_what_the_reference_does() {
    let sandbox = Sandbox::new();
    let case = |id, sent, expected| {
        format!(
            "case 608.{id}\nchecks 608:7.4 shall\nchannel CC1\n@20 RCL {sent} EOC\n@50 expect {expected}\n"
        )
    };
    let right = r#"PAC row=3 red "RIGHT""#;
    let file = [
        case("agrees", right, r#""RIGHT""#),
        case("differs", r#"PAC row=15 indent=8 "NO""#, r#"3:1 "{fg=red}RIGHT""#),
        // Frame 50 is in the dark half of its second.
        case("flashes", right, r#""{flash}RIGHT""#),
        case("other", right, r#""WRONG""#),
    ];
    sandbox.write("suite/two.case", file.concat());
    sandbox.ok("export kit --suite suite --as scc");
    let picture =
        |id| fs::read(sandbox.path(&format!("kit/pictures/608.{id}_1_frame-50.png"))).unwrap();
    assert!(picture("agrees") == picture("differs") && picture("agrees") == picture("flashes"));
    assert!(picture("agrees") != picture("other"));
}

#[test]
fn cases_that_the_format_cannot_carry_are_named() {
    let sandbox = Sandbox::new();
    let ran = sandbox.ok("export kit 608.pop-on.basic 708.delay.holds-text --as scc");
    assert_has(&ran.err, "1 left out: scc does not carry the channel S1");
    let kit: Value = serde_json::from_str(&sandbox.read("kit/expectations.json")).unwrap();
    assert_eq!(kit["version"], 1);
    assert_eq!(
        kit["left_out"],
        json!({"708.delay.holds-text": "scc does not carry the channel S1"})
    );
}

#[rstest]
#[case("suite --as scc", "suite: it is not empty")]
#[case("suite/two.case --as scc", "suite/two.case: Not a directory")]
#[case("kit --as pcap", "pcap can be read but not written")]
#[case("kit --as pes", "no case can be exported: pes does not carry the channel CC1")]
#[case("kit --as mp4 --with dvd", "dvd needs the format")]
#[case("kit --as scc --with width=1", "width: 1 is not from")]
#[case("kit --as scc --with nonsense", "nonsense")]
fn misuse_exits_2_and_leaves_nothing(#[case] arguments: &str, #[case] message: &str) {
    let sandbox = Sandbox::new();
    let ran = sandbox.run(&format!("export {arguments} --suite suite"));
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, message);
    assert_eq!(sandbox.names("."), ["suite", "tmp"]);
    assert_eq!(sandbox.names("suite"), ["two.case"]);
}

#[rstest]
fn a_case_id_cannot_name_a_file_elsewhere(
    #[values("608./../../../out", "../608.out", "/608.out", "608.a\\..\\b", "608.a\0b")] id: &str,
    #[values("", "--seeds")] flag: &str,
) {
    let sandbox = Sandbox::new();
    sandbox.write("suite/two.case", CASES.replace("608.world", id));
    let ran = sandbox.run(&format!("export kit --suite suite --as scc {flag}"));
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, "two.case:9");
    assert_eq!(sandbox.names("."), ["suite", "tmp"]);
}

#[test]
fn the_oddest_ids_stay_in_a_folder_that_was_empty() {
    let sandbox = Sandbox::new();
    let long = format!("608.{}", "x".repeat(196));
    sandbox
        .write("suite/two.case", CASES.replace("608.hello", "608...").replace("608.world", &long));
    fs::create_dir(sandbox.path("kit")).unwrap();
    sandbox.ok("export kit --suite suite --as scc");
    assert_eq!(sandbox.names("kit/streams"), ["608....scc".into(), format!("{long}.scc")]);
    assert_eq!(sandbox.names("kit").len(), 5);
    assert_eq!(sandbox.names("."), ["kit", "suite", "tmp"]);
}

#[rstest]
#[case("cc-data", "ccdata", r#"608_EOC_1="\xfc\x94\x2f""#)]
#[case("scc", "scc", r#"608_EOC_1="\x39\x34\x32\x66""#)]
fn seeds_are_short_and_tokens_are_spelt_as_the_format_does(
    #[case] format: &str,
    #[case] extension: &str,
    #[case] token: &str,
) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("export seeds --suite suite --as {format} --seeds"));
    assert_eq!(sandbox.names("seeds/corpus").len(), 2);
    let seed = format!("seeds/corpus/608.hello.{extension}");
    assert_has(&sandbox.ok(&format!("decode {seed}")).out, "HELLO");
    // Nine pairs, the erase's two and two idle frames, of 60 bytes each.
    assert!(fs::metadata(sandbox.path(&seed)).unwrap().len() <= 13 * 60);
    assert_has(&sandbox.read(&format!("seeds/{format}.dict")), token);
}

#[rstest]
#[ignore = "needs ffmpeg"]
fn a_reel_plays_with_the_label_and_the_counter_in_its_pictures(
    #[values("ts", "mp4")] format: &str,
) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("export kit --suite suite --as {format}"));
    let frame = |file: &str, number: u64| {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-v", "error", "-xerror", "-i"])
            .arg(sandbox.path(&format!("kit/{file}.{format}")));
        ffmpeg.args(["-vf", &format!("select=eq(n\\,{number})"), "-frames:v", "1"]);
        let output = ffmpeg.args(["-f", "rawvideo", "-pix_fmt", "gray", "-"]).output().unwrap();
        assert_eq!((output.stdout.len(), &*output.stderr), (1280 * 720, &[][..]));
        // The label lies above the middle, and the counter below.
        let inked: Vec<_> = output.stdout.iter().map(|luma| *luma > 128).collect();
        (inked[..1280 * 360].to_vec(), inked[1280 * 360..].to_vec())
    };
    let start = number(&cases(&sandbox)[1]["reel"]["frame"]);
    let (hello, world) = (frame("streams/608.hello", 45), frame("streams/608.world", 45));
    let on_reel = frame("reels/CC1-01", start + 45);
    assert!(hello.0 != world.0 && hello.1 == world.1);
    assert!(on_reel.0 == world.0 && on_reel.1 != world.1);
}
