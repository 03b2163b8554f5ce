//! A vendor's first steps.

use rstest::rstest;

use crate::sandbox::{Sandbox, assert_has, shows};

#[rstest]
fn a_starter_file_is_sound_and_never_replaces_one(#[values("", "--pipe")] flag: &str) {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("init no-such-decoder.toml {flag}"));
    assert_has(
        &sandbox.run("try --decoder no-such-decoder.toml").err,
        "the program `no-such-decoder` was not found",
    );
    assert_has(&sandbox.run("init no-such-decoder.toml").err, "it already exists");
}

#[test]
fn trying_shows_what_was_sent_and_what_came_back() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows("WORLD"));
    let ran = sandbox.run("try --decoder d.toml --suite suite");
    assert_eq!(ran.status, 1);
    for part in ["case 608.hello", "d.sh", "9420 9420", r#"{"text":"WORLD"}"#, "FAIL 608.hello"] {
        assert_has(&ran.out, part);
    }
    assert_has(&sandbox.ok("try --decoder d.toml --suite suite 608.world").out, "pass");
}

#[rstest]
fn the_published_schemas_are_current(
    #[values("request", "closing", "screen", "results", "expectations")] name: &str,
) {
    let path = format!("{}/docs/schemas/{name}.json", env!("CARGO_MANIFEST_DIR"));
    assert_eq!(
        Sandbox::new().ok(&format!("schema {name}")).out,
        std::fs::read_to_string(path).unwrap()
    );
}

#[test]
fn completions_know_the_flags() {
    assert_has(&Sandbox::new().ok("completions bash").out, "--update-known");
}
