use rstest::rstest;

use crate::sandbox::{CCPROOF, Sandbox, assert_has, shows};

const RUN: &str = "run --suite suite --decoder d.toml --report r.json";

#[test]
fn a_failure_gives_the_clause_the_bytes_the_screens_and_the_rerun() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("HELP"));
    let ran = sandbox.run(RUN);
    assert_eq!(ran.status, 1);
    assert_eq!(sandbox.verdicts("r.json"), ["fail", "blocked"]);
    insta::assert_snapshot!(ran.out, @r#"
    FAIL 608.hello  47 CFR 79.101(f)(2), shall
      case        Text appears at End of Caption.
      sent        @20    RCL         94 20 94 20
                         PAC row=15  94 e0 94 e0
                         "HELLO"     c8 45 4c 4c 4f
                         EOC         94 2f 94 2f
      frame 45    "HELLO" shows as "HELP"
      - expected  "HELLO"
      + actual    "HELP"
      rerun       ccproof run 608.hello --decoder d.toml --suite suite

    stand-in
                 pass        fail       crash     timeout unsupported     blocked
    608             0           1           0           0           0           1
    all             0           1           0           0           0           1
    "#);
}

#[test]
fn only_a_failed_shall_fails_a_run_by_default() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("HELLO"));
    sandbox.ok(RUN);
    assert_eq!(sandbox.verdicts("r.json"), ["pass", "fail"]);
    assert_eq!(sandbox.run(&format!("{RUN} --fail-on should")).status, 1);
}

#[test]
fn a_case_is_blocked_even_if_its_foundation_is_not_selected() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("WORLD"));
    assert_eq!(sandbox.run(&format!("{RUN} --shard 2/2")).status, 1);
    assert_eq!(sandbox.verdicts("r.json"), ["blocked"]);
}

#[test]
fn known_failures_pass_until_something_changes() {
    let sandbox = Sandbox::new();
    let known = format!("{RUN} --known k.txt");
    sandbox.decoder("scc", &shows("HELP"));
    assert_eq!(sandbox.run(&known).status, 2);
    sandbox.ok(&format!("{known} --update-known"));
    assert_eq!(sandbox.read("k.txt"), "version 1\n608.hello fail\n");
    sandbox.ok(&known);

    sandbox.decoder("scc", &shows("HELLO"));
    let ran = sandbox.run(&known);
    assert_eq!(ran.status, 1);
    assert_has(&ran.out, "unexpected pass: 608.hello\nnew failure: 608.world (fail)");
}

#[test]
fn a_command_that_prints_nothing_passes_no_case() {
    let sandbox = Sandbox::new();
    let file = "name = 'mute'\ncommand = ['true']\ninput = ['cdp', 'b37']\noutput = 'jsonl'\nchannels = ['all']\n\
                observes = ['position', 'style', 'windows']\nsettings = ['all']";
    sandbox.write("d.toml", file);
    assert_eq!(sandbox.run("run --decoder d.toml --report r.json").status, 1);
    assert!(!sandbox.verdicts("r.json").contains(&"pass".into()));
}

#[test]
fn decode_plugged_in_as_a_command_passes_every_case_that_it_is_given() {
    let sandbox = Sandbox::new();
    let file = format!(
        "name = 'decode'\n\
         command = ['{CCPROOF}', 'decode', '{{input}}', '--channel={{channel}}', '--format=jsonl', '--set={{setting}}']\n\
         input = ['cdp', 'pes', 'b37', 'ts', 'ts-h264', 'mp4', 'fmp4', 'st2038', 'scc']\noutput = 'jsonl'\nchannels = ['all']\n\
         observes = ['position', 'style', 'windows']\ncolors = '64'\nfeatures = ['all']\nsettings = ['all']"
    );
    sandbox.write("d.toml", file);
    sandbox.ok("run --decoder d.toml --report r.json --fail-on may");
    let verdicts = sandbox.verdicts("r.json");
    assert!(verdicts.iter().filter(|verdict| *verdict == "pass").count() > verdicts.len() * 3 / 4);
}

#[test]
fn a_long_lived_decoder_is_started_once_and_may_decline_a_case() {
    let sandbox = Sandbox::new();
    let script = format!(
        r#"echo started >> starts
        while read -r line; do case $line in
          *'"protocol":1,"case":"608.hello"'*) {}; reply='{{"event":"done"}}';;
          *'"case":"608.world"'*) reply='{{"event":"unsupported","reason":"too long"}}';;
          '{{"event":"end"}}') echo "$reply";;
        esac; done"#,
        shows("HELLO")
    );
    sandbox.decoder("pipe", &script);
    sandbox.ok(&format!("{RUN} --jobs 1"));
    assert_eq!(sandbox.verdicts("r.json"), ["pass", "unsupported"]);
    assert_eq!(sandbox.read("starts"), "started\n");
}

#[test]
fn a_long_lived_decoder_is_sent_the_file_of_a_case_about_a_carrier_that_it_lists() {
    let sandbox = Sandbox::new();
    // The bytes spell "Scen", with which an SCC file starts.
    let script = format!(
        r#"while read -r line; do case $line in
          '{{"event":"file","format":"scc","bytes":"5363656e'*) {};;
          '{{"event":"data","frame":0,'*) {};;
          '{{"event":"end"}}') echo '{{"event":"done"}}';;
        esac; done"#,
        shows("HELLO"),
        shows("WORLD")
    );
    sandbox.decoder("pipe", &script);
    sandbox.write("d.toml", sandbox.read("d.toml").replace("'pipe'", "['pipe', 'scc']"));
    let cases = sandbox.read("suite/two.case").replacen("CC1", "CC1\ncarrier scc", 1);
    sandbox.write("suite/two.case", cases);
    sandbox.ok(RUN);
    assert_eq!(sandbox.verdicts("r.json"), ["pass", "pass"]);
}

#[test]
fn verdicts_do_not_depend_on_jobs_or_shards() {
    let sandbox = Sandbox::new();
    let file = format!(
        "name = 'lenient'\ncommand = ['{CCPROOF}', 'decode', '{{input}}', '--channel=CC1', '--lenient', '--format=jsonl']\n\
         input = 'scc'\noutput = 'jsonl'\nchannels = ['CC1']"
    );
    sandbox.write("d.toml", file);
    let run = |flags: &str| {
        sandbox.run(&format!("run 608.p* --decoder d.toml --report r.json {flags}"));
        sandbox.results("r.json")
    };
    let mut whole = run("--jobs 1");
    assert!(whole.iter().any(|case| case["verdict"] == "fail"));
    let mut parts = [run("--jobs 4 --shard 1/2"), run("--jobs 3 --shard 2/2")].concat();
    for results in [&mut whole, &mut parts] {
        results.sort_by_key(|case| case["id"].to_string());
    }
    assert_eq!(whole, parts);
}

#[rstest]
#[case("run --decoder nobody", "\"nobody\" is not a decoder")]
#[case("run --decoder absent.toml", "absent.toml: No such file")]
#[case(
    "run --suite suite --decoder gone.toml",
    "`no-such-decoder` was not found\nTo install it: make install"
)]
#[case("run --suite suite 708.*", "no case matches \"708.*\"")]
#[case("run --suite suite --report r.txt", "r.txt: a report's extension picks its format")]
#[case("run --suite suite --report absent/r.json", "absent/r.json: its folder does not exist")]
#[case("run --suite tmp", "tmp: it holds no case")]
#[case("run --suite suite --decoder arib.toml", "no case could be judged")]
fn misuse_exits_2_and_says_why(#[case] line: &str, #[case] message: &str) {
    let sandbox = Sandbox::new();
    let file = "name = 'x'\ncommand = ['no-such-decoder']\ninput = 'scc'\noutput = 'srt'\ninstall = 'make install'\n";
    sandbox.write("gone.toml", format!("{file}channels = ['CC1']"));
    sandbox.write("arib.toml", format!("{file}channels = ['ARIB1']"));
    let ran = sandbox.run(line);
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, message);
}

#[rstest]
#[case::marked(|text: &str| format!("\u{feff}{text}").into_bytes())]
#[case::crlf(|text: &str| text.replace('\n', "\r\n").into_bytes())]
#[case::cr_and_tabs(|text: &str| text.replace('\n', " \r").replace("@20 ", "@20\t").into_bytes())]
#[case::utf16(|text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn case_files_and_decoder_files_are_read_as_people_save_them(#[case] save: fn(&str) -> Vec<u8>) {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("HELLO"));
    for name in ["d.toml", "suite/two.case"] {
        sandbox.write(name, save(&sandbox.read(name)));
    }
    sandbox.ok(RUN);
    assert_eq!(sandbox.verdicts("r.json"), ["pass", "fail"]);
}
