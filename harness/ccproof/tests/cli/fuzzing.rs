//! `generate` and `fuzz`.

use rstest::rstest;

use crate::sandbox::{CCPROOF, Sandbox, assert_has};

/// The reference on CC1, with its answer put through `sed`.
fn plug_in(sandbox: &Sandbox, edit: &str) {
    let decode = format!("'{CCPROOF}' decode - --from cc-data -c CC1 --format jsonl");
    sandbox.decoder("cc-data", &format!("{decode} 2>/dev/null | sed '{edit}'"));
}

const FUZZ: &str = "fuzz -d d.toml -c CC1 --fault none --seconds 600";

#[test]
fn a_fault_becomes_one_small_case_that_replays_and_merges_and_is_forgotten_once_fixed() {
    let sandbox = Sandbox::new();
    plug_in(&sandbox, "s/Q/O/");
    for (folder, seed) in [("a", 1), ("b", 2)] {
        let ran = sandbox.run(&format!("{FUZZ} --streams 6 --seed {seed} --out {folder}"));
        assert_eq!(ran.status, 1, "{}{}", ran.out, ran.err);
        assert_eq!(sandbox.names(folder), [format!("608.fuzz.{seed}-1.case"), "fuzz.json".into()]);
    }
    let case = sandbox.read("a/608.fuzz.1-1.case");
    assert_has(&case, "\"Q\"");
    assert!(case.lines().count() < 14, "{case}");
    assert_eq!(sandbox.run("run -d d.toml --suite a").status, 1);
    sandbox.ok("run --suite a");

    assert_eq!(sandbox.run(&format!("{FUZZ} --streams 1 --out all --merge a b")).status, 1);
    assert_eq!(sandbox.names("all"), sandbox.names("a"));

    plug_in(&sandbox, "");
    assert_has(&sandbox.ok(&format!("{FUZZ} --streams 4 --out a")).out, "findings: 0");
    let progress: serde_json::Value = serde_json::from_str(&sandbox.read("a/fuzz.json")).unwrap();
    assert_eq!((&progress["seed"], &progress["programmes"]), (&1.into(), &10.into()));
}

#[rstest]
fn a_stream_without_faults_is_valid_and_one_with_them_is_not(
    #[values(("608", "scc", "parity"), ("708", "cdp", "sequence-gap"), ("arib", "b37", "checksum"))]
    (standard, format, fault): (&str, &str, &str),
) {
    let sandbox = Sandbox::new();
    let generate = |seed, faults: &str| {
        sandbox.ok(&format!("generate --standard {standard} --seed {seed} -o s.{format} {faults}"));
    };
    for seed in 0..3 {
        generate(seed, "");
        sandbox.ok(&format!("check s.{format} --fail-on note"));
    }
    generate(0, &format!("--fault {fault}=50"));
    assert_eq!(sandbox.run(&format!("check s.{format} --fail-on warning")).status, 1);
}

#[rstest]
fn a_seed_gives_the_same_stream_on_any_machine(#[values("608", "708", "arib")] standard: &str) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("generate --standard {standard} --seed 1 --size 96 -o suite/s.case"));
    sandbox.ok("run --suite suite");
    insta::with_settings!({
        snapshot_path => "../../../../golden/random",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(standard, sandbox.read("suite/s.case"));
    });
}
