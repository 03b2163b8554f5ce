//! The limits of docs/limits.md, as a user meets them, under caps on memory and processor time.
//! Those that only a crafted video or packet stream reaches are tested in their own crates.

use rstest::rstest;

use crate::sandbox::{Ran, Sandbox, assert_has};

const SCC: &str = "Scenarist_SCC V1.0\n\n00:00:01:00\t9420 9470 c849 942f\n";
const CUE: &str = "1\n00:00:01,000 --> 00:00:02,000\n";
const TT: &str = r#"<tt xmlns="http://www.w3.org/ns/ttml">"#;
const ASS: &str = "[Script Info]\n[V4+ Styles]\nFormat: Name\n";

/// macOS has no limit on address space.
fn capped(sandbox: &Sandbox, line: &str) -> Ran {
    sandbox.run_under("ulimit -v 1000000 2>/dev/null; ulimit -t 60", line)
}

fn numbered(count: usize, each: fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

/// `line` names the file as `in`.
#[track_caller]
fn refuses(file: impl AsRef<[u8]>, line: &str, message: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("in", file);
    let ran = capped(&sandbox, line);
    assert_has(&ran.err, message);
    assert_eq!(ran.status, 2);
    assert_eq!(sandbox.names("."), ["in", "suite", "tmp"]);
}

#[rstest]
#[case::line(format!("{CUE}{}", "a".repeat(1 << 21)), "line 3: the line's length", 1 << 20)]
#[case::cue(format!("{CUE}{}", "a\n".repeat(9000)), "the cue's size", 1 << 14)]
#[case::sheet(
    format!("WEBVTT\n\nSTYLE\n{}", "::cue(.a){color:red}\n".repeat(60_000)),
    "the style sheet's size",
    1 << 20
)]
#[case::ass_line(format!("{ASS}Dialogue: {}", "a".repeat(20_000)), "the line's length", 1 << 14)]
#[case::ass_name(format!("{ASS}Style: {}", "a".repeat(257)), "a name's length", 256)]
#[case::ass_styles(
    ASS.to_owned() + &numbered(70_000, |index| format!("Style: {index}\n")),
    "the number of styles",
    1 << 16
)]
#[case::ttml_text(format!("{TT}{}", " ".repeat(1 << 21)), "a tag or a text", 1 << 20)]
#[case::ttml_cue(format!("{TT}<p>{}", "<br/>".repeat(17_000)), "the cue's size", 1 << 14)]
#[case::ttml_depth(format!("{TT}{}", "<div>".repeat(100_000)), "the depth of elements", 64)]
#[case::ttml_element(format!("{TT}<{}>", "a".repeat(257)), "a name's length", 256)]
#[case::ttml_id(format!("{TT}<style xml:id='{}'/>", "a".repeat(257)), "a name's length", 256)]
#[case::ttml_regions(
    TT.to_owned() + &numbered(70_000, |index| format!("<region id='{index}'/>")),
    "the number of styles and regions",
    1 << 16
)]
#[case::ttml_times(
    format!("{TT}<p>{}</p>", numbered(600, |index| format!("<span begin='{index}s'>a</span>"))),
    "the number of times in a cue",
    512
)]
fn subtitles_are_refused(#[case] file: String, #[case] what: &str, #[case] limit: usize) {
    refuses(file, "convert in out.vtt", &format!("{what} is over the limit of {limit}"));
}

#[test]
fn a_long_tag_is_text_and_deep_tags_are_dropped() {
    let sandbox = Sandbox::new();
    let long = format!("<font color=red{}>long\n", " ".repeat(256));
    sandbox.write("in.srt", format!("{CUE}{long}{}<i>deep", "<b>".repeat(64)));
    assert_eq!(capped(&sandbox, "convert in.srt out.vtt").status, 0);
    assert_has(&sandbox.read("out.vtt"), "&lt;font");
    assert_has(&sandbox.read("out.vtt"), "<b>deep</b>");
    assert!(!sandbox.read("out.vtt").contains("<i>"));
}

fn mp4_box(name: &str, size: usize, body: &[u8]) -> Vec<u8> {
    [&(8 + size as u32).to_be_bytes(), name.as_bytes(), body].concat()
}

#[rstest]
#[case::moov(mp4_box("moov", 1 << 30, b""), "the size of the moov box", 1 << 27)]
#[case::moof(mp4_box("moof", 1 << 30, b""), "the size of a moof box", 1 << 24)]
#[case::tracks(
    mp4_box("moov", 8 * 257, &mp4_box("trak", 0, b"").repeat(257)),
    "the number of tracks",
    256
)]
fn boxes_are_refused(#[case] rest: Vec<u8>, #[case] what: &str, #[case] limit: usize) {
    let file = [mp4_box("ftyp", 8, b"isom\0\0\0\0"), rest].concat();
    refuses(file, "decode in", &format!("byte 16: {what} is over the limit of {limit}"));
}

#[rstest]
#[case::line(SCC.to_owned() + &"8080 ".repeat(1 << 18), "check in", "line 4: the line's length")]
#[case::video("YUV4MPEG2 W9999 H9999\nFRAME\n".into(), "decode in", "over the limit of 8192")]
#[case::picture(SCC.into(), "render in --at 2 --set width=99999 -o out.png", "from 160 to 3840")]
#[case::gap(
    format!("{SCC}4000000000:00:00:00\t942c"),
    "convert in out.ts",
    "the gap in hours is over the limit of 24"
)]
#[case::late_cue(
    CUE.replace("00:00:", "9999:00:") + "late",
    "convert in out.scc",
    "the gap in hours is over the limit of 24"
)]
#[case::cut(
    SCC.to_owned() + &format!("00:00:02:00\t{}\n", "9420 942e ".repeat(500)).repeat(101),
    "inspect in -c CC1 --case 608.cut",
    "number of commands is over the limit of 100000"
)]
#[case::known(String::new(), "run --suite suite --known /dev/zero", "limit of 268435456 bytes")]
#[case::nesting(format!("a = {}", "[".repeat(9000)), "run --suite suite --decoder ./in", "recurs")]
#[case::random(String::new(), "generate --standard 608 --size 65537 -o out.scc", "16..=65536")]
fn other_sizes_are_refused(#[case] file: String, #[case] line: &str, #[case] message: &str) {
    refuses(file, line, message);
}

#[rstest]
fn a_time_far_in_the_future_costs_nothing_to_read(
    #[values("decode in", "decode in -c XDS", "inspect in", "convert in out.ttml")] line: &str,
) {
    let sandbox = Sandbox::new();
    sandbox.write("in", format!("{SCC}4000000000:00:00:00\t942c"));
    assert_eq!(capped(&sandbox, line).status, 0);
}

fn case(channel: &str, lines: &str) -> String {
    let standard = if channel == "CC1" { "608" } else { "arib" };
    format!("case {standard}.big\nchecks 608:C.7 should\nchannel {channel}\n{lines}\n")
}

fn sending(channel: &str, items: &str, times: usize) -> String {
    case(channel, &format!("@0 {}\n@99 expect \"A\"", format!("{items} ").repeat(times)))
}

#[rstest]
#[case::file("#\n".repeat(9 << 20), "its size is over the limit of 16777216 bytes")]
#[case::id(sending("CC1", "EDM", 1).replace("big", &"a".repeat(200)), "up to 200 of")]
#[case::needs(
    numbered(66, |index| sending("CC1", "EDM", 1).replace("big", &match index {
        0 => "0".into(),
        _ => format!("{index}\nneeds 608.{}", index - 1),
    })),
    "go over 64 deep"
)]
#[case::frames(case("CC1", "@99999999999 expect \"A\""), "limit of 200000 frames")]
#[case::pairs(sending("CC1", "NULL 108000", 9000), "pairs that wait are over the limit of 262144")]
#[case::pes(
    sending("ARIB1", "STATEMENT CS", 300),
    "PES packets that wait are over the limit of 256"
)]
#[case::packets(sending("ARIB1", "WORDS hex=25f", 33_000), "over the limit of 32768")]
#[case::line(
    sending("ARIB1", "DRCS set=1 code=0x21 width=255 height=255 levels=256", 9000),
    "the line's bytes are over the limit of 1048576"
)]
#[case::data(
    case("ARIB1", &(numbered(600, |at| format!("@{at} STATEMENT size=65000 CS\n")) + "@999 expect \"A\"")),
    "its data is over the limit of 33554432 bytes"
)]
fn cases_are_refused(#[case] file: String, #[case] message: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("big.case", file);
    let ran = capped(&sandbox, "run --suite big.case --jobs 1");
    assert_has(&ran.err, message);
    assert_eq!(ran.status, 2);
}

fn screen(rows: &str) -> String {
    format!("{{\"frame\":1,\"rows\":[{rows}]}}\n")
}

#[rstest]
#[case::line("jsonl", screen(&" ".repeat(1 << 21)), "over the limit of 1048576")]
#[case::rows("jsonl", screen(&vec![r#"{"text":"a"}"#; 4097].join(",")), "over the limit of 4096")]
#[case::cells(
    "jsonl",
    screen(&format!(r#"{{"text":"{}"}}"#, "a".repeat(60_000))).repeat(70),
    "the number of cells is over the limit of 4194304"
)]
#[case::overlapping_cues(
    "srt",
    numbered(1000, |start| format!("0:0.{start:03} --> 0:9\n{}\n\n", "a".repeat(400))),
    "the number of cells is over the limit of 4194304"
)]
fn answers_are_refused(#[case] format: &str, #[case] answer: String, #[case] message: &str) {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", "cat answer");
    sandbox.write("d.toml", sandbox.read("d.toml").replace("jsonl", format));
    sandbox.write("answer", answer);
    let ran = capped(&sandbox, "run --suite suite --decoder d.toml --jobs 1 --report r.json");
    assert_eq!(ran.status, 1, "{}", ran.err);
    assert_has(sandbox.results("r.json")[0]["reason"].as_str().unwrap(), message);
}
