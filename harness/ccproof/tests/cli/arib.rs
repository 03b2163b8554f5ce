//! ARIB captions through the commands, from file to file.

use std::process::Command;

use rstest::rstest;

use crate::sandbox::{Sandbox, assert_has};

/// The three packets of `golden/arib`, which show five kanji.
const PACKETS: &str = include_str!("../../../../golden/arib/packets.txt");

fn screens(sandbox: &Sandbox, file: &str) -> String {
    sandbox.ok(&format!("decode {file} --channel ARIB1 --format jsonl")).out
}

fn assert_sound(sandbox: &Sandbox, file: &str) {
    assert_has(&sandbox.ok(&format!("check {file}")).out, "errors: 0, warnings: 0, notes: 0");
}

#[rstest]
fn a_random_stream_is_sound_in_every_carrier(
    #[values("a.ts", "a.ts --to st2038", "a.pes", "a.es", "a.b37", "a.hex")] output: &str,
) {
    let (sandbox, file) = (Sandbox::new(), output.split(' ').next().unwrap());
    for seed in 1..=3 {
        sandbox.ok(&format!("generate --standard arib --seed {seed} --size 300 -o {output}"));
        assert_sound(&sandbox, file);
        assert_has(&screens(&sandbox, file), "\"text\"");
    }
}

#[test]
fn faults_of_packets_reach_a_transport_stream() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --standard arib --size 300 --fault checksum=100 -o a.ts");
    let checked = sandbox.run("check a.ts");
    assert_eq!(checked.status, 1);
    assert_has(&checked.out, "b37.checksum");
}

#[test]
fn text_outlives_three_errors_in_every_packet_and_not_four() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --standard arib --seed 1 --size 300 -o a.pes");
    sandbox.ok("convert a.pes sound.b37");
    for from in ["a.pes", "sound.b37"] {
        sandbox.ok(&format!("convert {from} three.b37 --with errors=3"));
        assert_has(&sandbox.run("check three.b37").out, "b37.corrected");
        assert_eq!(screens(&sandbox, "three.b37"), screens(&sandbox, "a.pes"));
    }
    sandbox.ok("convert a.pes four.b37 --with errors=4");
    assert_eq!(screens(&sandbox, "four.b37"), "");
}

#[rstest]
fn a_chain_of_conversions_keeps_the_text(#[values("pes", "b37")] extension: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("hd.hex", PACKETS);
    let mut last = "hd.hex".to_owned();
    for name in ["hd-to-sd", "sd-to-hd", "hd-to-analog", "analog-to-sd", "sd-to-mobile"] {
        // Analog captions exist only in packets.
        let next = format!("{name}.{}", if name.ends_with("analog") { "b37" } else { extension });
        assert_eq!(sandbox.ok(&format!("convert {last} {next} --with convert={name}")).err, "");
        assert_sound(&sandbox, &next);
        assert_has(&screens(&sandbox, &next), "電波産業会");
        last = next;
    }
}

#[rstest]
#[case("a.hex b.ts", "b.ts: st2038")]
#[case("a.pes b.ts", "b.ts: ts")]
#[case("a.pes b.ts --with convert=hd-to-analog", "b.ts: st2038")]
fn a_transport_stream_holds_captions_in_the_form_they_have(#[case] job: &str, #[case] kind: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("a.hex", PACKETS);
    sandbox.ok("convert a.hex a.pes");
    sandbox.ok(&format!("convert {job}"));
    assert_has(&sandbox.ok("check b.ts").out, kind);
    assert_has(&screens(&sandbox, "b.ts"), "電波産業会");
}

#[rstest]
#[case("a.hex b.pes --with convert=hd-to-analog", "pes cannot hold analog captions")]
#[case("a.cdp b.cdp --with convert=hd-to-sd", "no ARIB captions to convert")]
fn a_conversion_that_cannot_be_made_is_refused(#[case] job: &str, #[case] cause: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("a.hex", PACKETS);
    sandbox.ok("generate --standard 708 --size 100 -o a.cdp");
    let ran = sandbox.run(&format!("convert {job}"));
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, cause);
}

#[test]
#[ignore = "needs pymediainfo"]
fn mediainfo_parses_our_st_2038_down_to_the_characters() {
    const DETAILS: &str = "import sys, pymediainfo
options = {'Details': '1'}
print(pymediainfo.MediaInfo.parse(sys.argv[1], output='', mediainfo_options=options))";
    let sandbox = Sandbox::new();
    sandbox.write("a.hex", PACKETS);
    // By way of PES, so that the packets are our own.
    sandbox.ok("convert a.hex a.pes");
    sandbox.ok("convert a.pes a.ts --to st2038");
    let mut python = Command::new("python3");
    let details = sandbox.finish(python.args(["-c", DETAILS]).arg(sandbox.path("a.ts")));
    assert_eq!(details.status, 0, "{}", details.err);
    assert!(!details.out.contains("CRC error"));
    let characters = details.out.lines().filter(|line| line.contains(" Character: "));
    let codes: Vec<_> = characters.filter_map(|line| line.split_whitespace().nth(3)).collect();
    // Table B7-5.
    assert_eq!(codes, ["(0x4545)", "(0x4748)", "(0x3B3A)", "(0x3648)", "(0x3271)"]);
}
