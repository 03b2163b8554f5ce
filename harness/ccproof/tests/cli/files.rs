//! `decode`, `check`, `inspect`, `convert` and `render` on files.

use std::fs::File;

use rstest::rstest;
use serde_json::Value;

use crate::sandbox::{Sandbox, assert_has, shows};

/// "HI" in row 15 from frame 66, erased at frame 150.
const SCC: &str = "Scenarist_SCC V1.0\n\n00:00:02:00\t9420 9420 94e0 94e0 c849 8080 942f 942f\n\n00:00:05:00\t942c 942c\n";
const SRT: &str = "1\n00:00:04,004 --> 00:00:06,006\nFirst <i>cue</i>\n\n2\n00:00:06,006 --> 00:00:08,008\nSecond cue, which is too long for one row\n";

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hi.scc", SCC);
    sandbox.write("cues.srt", SRT);
    sandbox
}

/// Each screen as "FRAME ROW|ROW".
fn screens(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let spell = |line: &str| {
        let screen: Value = serde_json::from_str(line).ok()?;
        let rows =
            screen["rows"].as_array()?.iter().filter_map(|row| Some(row["text"].as_str()?.trim()));
        Some(format!("{} {}", screen["frame"], rows.collect::<Vec<_>>().join("|")))
    };
    sandbox
        .ok(&format!("decode --format jsonl {arguments}"))
        .out
        .lines()
        .filter_map(spell)
        .collect()
}

#[rstest]
fn captions_keep_their_frames_through_every_carrier(
    #[values("scc", "cdp", "cdp-serial", "rcwt", "y4m", "ts", "ts-h264", "st2038", "mp4", "fmp4")]
    format: &str,
) {
    let sandbox = with_files();
    sandbox.ok(&format!("convert hi.scc copy --to {format}"));
    assert_eq!(screens(&sandbox, "copy"), ["66 HI", "150 "]);
    sandbox.ok("check copy");

    let mut piped = sandbox.command("convert - back.srt");
    assert_eq!(sandbox.finish(piped.stdin(File::open(sandbox.path("copy")).unwrap())).status, 0);
    assert_has(&sandbox.read("back.srt"), "00:00:02,202 --> 00:00:05,005\nHI");
}

#[rstest]
fn subtitles_become_captions_that_appear_on_their_frames(
    #[values("CC1", "CC3", "S1")] channel: &str,
) {
    let sandbox = with_files();
    sandbox.ok(&format!("convert cues.srt cues.cdp --channel {channel}"));
    let shown = screens(&sandbox, &format!("cues.cdp --channel {channel}"));
    assert_eq!(shown[0], "120 First cue");
    assert_eq!(shown[1].replace('|', " "), "180 Second cue, which is too long for one row");
    assert_eq!(shown[2..], ["240 "]);
    sandbox.ok("check cues.cdp --fail-on warning");
}

#[test]
fn making_708_keeps_the_608() {
    let sandbox = with_files();
    sandbox.ok("convert hi.scc both.cdp --into S1");
    assert_eq!(screens(&sandbox, "both.cdp --channel S1"), ["66 HI", "150 "]);
    assert_eq!(screens(&sandbox, "both.cdp --channel CC1"), ["66 HI", "150 "]);
    assert_has(&sandbox.ok("decode both.cdp").err, "using CC1; --channel picks from S1");
}

#[test]
fn damage_is_a_warning_to_decode_and_an_error_to_check() {
    let sandbox = with_files();
    sandbox.write("bad.scc", SCC.replace("c849", "4849"));
    assert_has(&sandbox.ok("decode bad.scc").err, "which --lenient keeps");
    assert_eq!(screens(&sandbox, "bad.scc")[0], "66 █I");
    assert_eq!(screens(&sandbox, "bad.scc --lenient")[0], "66 HI");
    assert_has(&sandbox.ok("convert bad.scc - --to srt").out, "HI");

    let ran = sandbox.run("check bad.scc --format jsonl");
    assert_eq!(ran.status, 1);
    let lines: Vec<Value> =
        ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0]["summary"]["channels"][0]["channel"], "CC1");
    assert_eq!((&lines[1]["frame"], &lines[1]["severity"]), (&64.into(), &"error".into()));
}

#[rstest]
fn a_span_cut_from_a_file_is_a_case_that_runs(#[values("CC1", "S1")] channel: &str) {
    let sandbox = with_files();
    sandbox.ok("convert hi.scc both.cdp --into S1");
    assert_has(&sandbox.ok(&format!("inspect both.cdp --channel {channel}")).out, "\"HI\"");
    let case =
        sandbox.ok(&format!("inspect both.cdp --channel {channel} --end 4 --case 608.cut")).out;
    assert_has(case.split_once("expect").unwrap().1, "\"HI\"");
    sandbox.write("suite/cut.case", case);
    sandbox.ok("run --suite suite 608.cut");
}

#[test]
fn a_cut_expects_a_caption_that_shows_while_the_next_is_loading() {
    let sandbox = Sandbox::new();
    let next = format!("9420 9420 9470 9470 {}942f 942f", "c1c1 ".repeat(14));
    sandbox.write("busy.scc", SCC.replace("942f 942f", &format!("942f 942f {next} {next}")));
    let case = sandbox.ok("inspect busy.scc --case 608.cut").out;
    assert_has(&case, "now expect 15:1 \"HI\"");
    sandbox.write("suite/cut.case", case);
    sandbox.ok("run --suite suite 608.cut");
}

#[test]
fn every_kind_of_loss_is_named_with_no_byte_that_means_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("flash.scc", SCC.replace("c849", "94a8 94a8 c849"));
    let said = sandbox.ok("convert flash.scc flash.srt").err;
    assert_has(
        &said,
        "First at 00:00:02.269: srt cannot hold positions. Also: srt cannot hold flashing.",
    );
    assert!(!said.contains("byte"), "{said}");
}

#[test]
fn an_mcc_on_standard_input_gives_its_notice() {
    let sandbox = with_files();
    sandbox
        .write("own.mcc", "File Format=MacCaption_MCC V1.0\n\n// A stand-in for the permission\n");
    sandbox.ok("convert hi.scc hi.mcc --with notice=own.mcc");
    let mut piped = sandbox.command("convert - - --to mcc");
    let ran = sandbox.finish(piped.stdin(File::open(sandbox.path("hi.mcc")).unwrap()));
    assert_has(&ran.out, "// A stand-in for the permission");
    assert_eq!(ran.out, sandbox.read("hi.mcc"));
}

#[test]
fn merging_keeps_each_channel_on_its_frames() {
    let sandbox = with_files();
    sandbox.ok("convert hi.scc both.cdp --into S1");
    sandbox.ok("convert cues.srt three.scc --channel CC3");
    let mut command = sandbox.command("convert both.cdp all.cdp --merge three.scc --with");
    let ran = sandbox.finish(command.arg(r#"xds=XDS class=current type=3 text="The News""#));
    assert_has(&ran.err, "three.scc: it has the codes of field 2");
    for (channel, alone) in
        [("CC1", "hi.scc"), ("S1", "hi.scc"), ("CC3", "three.scc --set field=2")]
    {
        assert_eq!(screens(&sandbox, &format!("all.cdp -c {channel}")), screens(&sandbox, alone));
    }
    assert_has(&sandbox.ok("decode all.cdp --channel XDS").out, "The News");
    sandbox.ok("check all.cdp --fail-on warning");
}

#[rstest]
#[case("", "120 First cue", "source 2")]
#[case("--with select=CC1:2", "66 HI", "source 1")]
fn a_channel_that_two_files_use_comes_from_one(
    #[case] with: &str,
    #[case] first: &str,
    #[case] loser: &str,
) {
    let sandbox = with_files();
    sandbox.ok("convert cues.srt cues.scc");
    let said = sandbox.ok(&format!("convert cues.scc one.scc --merge hi.scc {with}")).err;
    assert_has(&said, &format!("{loser}: another source has the channel"));
    assert_eq!(screens(&sandbox, "one.scc")[0], first);
}

#[test]
fn a_guess_at_the_code_page_of_a_case_or_a_decoder_file_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("HELLO"));
    for name in ["d.toml", "suite/two.case"] {
        sandbox.write(name, [b"# caf\xe9\n", sandbox.read(name).as_bytes()].concat());
    }
    let said = sandbox.ok("run 608.hello --suite suite --decoder d.toml").err;
    assert_has(&said, "d.toml: line 1 is not UTF-8");
    assert_has(&said, "two.case: line 1 is not UTF-8");
}

#[test]
fn render_draws_the_moment_asked_for() {
    let sandbox = with_files();
    assert_has(
        &sandbox.ok("render hi.scc --at @65 -o before.png").err,
        "the next is at 00:00:02.202",
    );
    let pictures = ["2.202", "00:00:03;00", "@65"].map(|at| {
        sandbox.ok(&format!("render hi.scc --at {at} -o screen.png"));
        std::fs::read(sandbox.path("screen.png")).unwrap()
    });
    assert!(
        pictures[0].starts_with(b"\x89PNG")
            && pictures[0] == pictures[1]
            && pictures[0] != pictures[2]
    );
}

#[rstest]
#[case("decode empty.scc", "empty.scc: it is empty")]
#[case("decode suite/two.case", "two.case: its format is not one that ccproof knows")]
#[case("decode silent.scc", "silent.scc: it has no captions")]
#[case("decode cues.srt", "cues.srt: it holds srt subtitles")]
#[case("decode hi.scc --set lenent", "\"lenent\" is not a setting")]
#[case("convert hi.scc hi.scc", "hi.scc: it is also the input")]
#[case("convert hi.scc out.doc", "out.doc: its extension names no format")]
#[case("convert hi.scc out.srt --channel CC2", "nothing shows on CC2; --channel picks from CC1")]
#[case("convert hi.scc out.b37", "b37 cannot hold any channel")]
#[case("convert hi.scc out.mcc", "notice")]
#[case("convert hi.scc late.scc --merge late.scc", "late.scc: it is also the input")]
#[case("convert hi.scc out.cdp --merge silent.scc", "silent.scc: it has no line 21 data")]
#[case("convert hi.scc out.cdp --merge cues.srt", "cues.srt: it holds srt subtitles")]
#[case("convert hi.scc out.srt --merge hi.scc", "merging goes from carriers to a carrier")]
#[case("convert hi.scc out.cdp --merge hi.scc --with select=CC1:3", "number from 1 to 2")]
#[case("convert hi.scc out.cdp --with xds=EDM", "xds: EDM is not a whole XDS packet")]
#[case("convert late.scc out.cdp", "the gap in hours is over the limit of 24")]
fn a_refusal_names_the_cause_and_writes_nothing(#[case] line: &str, #[case] message: &str) {
    let sandbox = with_files();
    sandbox.write("empty.scc", "");
    sandbox.write("silent.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\t8080\n");
    sandbox.write("late.scc", SCC.replace("00:00:05:00", "99:00:05:00"));
    sandbox.write("out.srt", "as it was");
    let before = sandbox.names(".");
    let ran = sandbox.run(line);
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, message);
    assert_eq!(sandbox.names("."), before);
    assert_eq!([sandbox.read("hi.scc"), sandbox.read("out.srt")], [SCC, "as it was"]);
}

#[rstest]
#[case("9420 9470 c849 942f", "using CC1; `check` lists any channel that starts later")]
#[case("1c20 1c70 c849 1c2f", "using CC1; --channel picks from CC2\n")]
fn a_long_file_is_read_twice_only_as_far_as_cc1(#[case] first: &str, #[case] note: &str) {
    let (sandbox, nulls) = (Sandbox::new(), "8080 ".repeat(64));
    let lines = format!("00:00:01:00 {first}\n00:11:00:00 {nulls}9420 9470 4fcb 942f");
    sandbox.write("long.scc", format!("Scenarist_SCC V1.0\n{lines}"));
    let ran = sandbox.ok("decode long.scc");
    assert_has(&ran.err, note);
    assert_has(&ran.out, "OK");
}
