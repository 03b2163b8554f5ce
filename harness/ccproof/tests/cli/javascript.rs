//! The adapters for npm packages, which these tests find on `NODE_PATH` (see .ci/node).

use rstest::rstest;
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has};

const ADAPTERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/harness/adapters");

#[rstest]
#[case("muxjs", "mux.js", "608.pop-on.basic")]
#[case("shaka", "shaka-player", "608.pop-on.basic")]
#[case("dashjs", "@svta/cml-608", "608.pop-on.basic")]
#[case("aribb24js", "aribb24.js", "arib.text.basic")]
#[ignore = "needs Node.js and the packages of .ci/node"]
fn an_adapter_finds_its_package_or_says_how_to_install_it(
    #[case] adapter: &str,
    #[case] package: &str,
    #[case] case: &str,
) {
    let sandbox = Sandbox::new();
    let line = format!("run {case} --decoder {adapter} --report r.json");
    sandbox.ok(&line);
    assert_eq!(sandbox.verdicts("r.json"), ["pass"]);
    assert_has(&sandbox.read("r.json"), &format!("\"{package} "));

    let mut bare = sandbox.command(&line);
    bare.env_remove("NODE_PATH").env("npm_config_prefix", sandbox.path("suite"));
    let ran = sandbox.finish(bare.env("NODE_DISABLE_COMPILE_CACHE", "1"));
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, &format!("npm install {package}"));
}

#[rstest]
#[ignore = "needs Node.js and mux.js"]
fn mux_js_reads_the_708_that_convert_writes(
    #[values("ts-h264", "fmp4")] format: &str,
    #[values("", "--with b-frames")] order: &str,
) {
    let sandbox = Sandbox::new();
    let subtitles = "1\n00:00:01,000 --> 00:00:03,000\nCafé ♪\nsecond row\n\n\
                     2\n00:00:04,000 --> 00:00:06,000\nThe last one\n";
    sandbox.write("in.srt", subtitles);
    sandbox.ok(&format!("convert in.srt video --channel S1 --to {format} {order}"));

    let video = std::fs::read(sandbox.path("video")).expect("the video is read");
    let bytes: String = video.iter().map(|byte| format!("{byte:02x}")).collect();
    let requests = [
        json!({"event": "start", "channel": "S1", "settings": {}}),
        json!({"event": "file", "format": format, "bytes": bytes}),
        json!({"event": "end"}),
    ];
    sandbox.write("requests", requests.map(|request| format!("{request}\n")).concat());
    let mut node = std::process::Command::new("node");
    node.arg(format!("{ADAPTERS}/muxjs/adapter.mjs"));
    node.stdin(std::fs::File::open(sandbox.path("requests")).expect("the requests are read"));
    let ran = sandbox.finish(&mut node);

    let lines = ran.out.lines().map(|line| serde_json::from_str::<Value>(line).expect("JSON"));
    let screens: Vec<_> = lines
        .filter_map(|line| {
            let rows = line["rows"].as_array()?.iter().filter_map(|row| row["text"].as_str());
            Some(format!("{:.0} {}", line["seconds"].as_f64()?, rows.collect::<Vec<_>>().join("/")))
        })
        .collect();
    assert_eq!(screens, ["1 Café ♪/second row", "3 ", "4 The last one", "6 "], "{}", ran.err);
}
