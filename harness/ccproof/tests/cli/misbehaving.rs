//! A decoder that hangs, floods, crashes or answers nonsense gets a verdict and leaves nothing behind.

use std::process::{Command, Stdio};
use std::time::Duration;

use rstest::rstest;

use crate::sandbox::{Sandbox, assert_has, shows};

const RUN: &str = "run --suite suite --decoder d.toml --report r.json";

/// Waits for something that another process is about to do.
fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    })
}

/// Starts a child that holds the FIFO `alive` open, which its reader sees closed only when it is dead.
const WITH_CHILD: &str = "sleep 600 > alive &\n";

fn watch_child(sandbox: &Sandbox) -> std::thread::JoinHandle<bool> {
    let path = sandbox.path("alive");
    assert!(Command::new("mkfifo").arg(&path).status().is_ok_and(|status| status.success()));
    std::thread::spawn(move || std::fs::read(path).is_ok())
}

#[rstest]
#[case::killed("kill -SEGV $$", "crash", "SIGSEGV")]
#[case::failed(
    "echo out of memory >&2; exit 3",
    "crash",
    "exit status: 3, after printing:\nout of memory"
)]
#[case::flood("exec cat /dev/zero", "crash", "over the limit of 64 MiB")]
#[case::flood_of_errors("exec cat /dev/zero >&2", "crash", "over the limit of 64 MiB")]
#[case::log("sleep 0.2; exec cat /dev/zero > \"$TMPDIR/log\"", "crash", "over the limit of 64 MiB")]
#[case::nonsense("echo '<html>'", "fail", "line 1 of its answer cannot be read")]
fn trouble_gets_a_verdict(
    #[values("scc", "pipe")] input: &str,
    #[case] script: &str,
    #[case] verdict: &str,
    #[case] reason: &str,
) {
    let sandbox = Sandbox::new();
    sandbox.decoder(input, script);
    assert_eq!(sandbox.run(RUN).status, 1);
    assert_eq!(sandbox.verdicts("r.json"), [verdict, "blocked"]);
    assert_has(sandbox.results("r.json")[0]["reason"].as_str().unwrap(), reason);
}

#[rstest]
fn a_hang_ends_with_its_whole_process_group(#[values("scc", "pipe")] input: &str) {
    let sandbox = Sandbox::new();
    let child = watch_child(&sandbox);
    sandbox.decoder(input, &format!("{WITH_CHILD}wait"));
    assert_eq!(sandbox.run(&format!("{RUN} --timeout 1")).status, 1);
    assert_eq!(sandbox.verdicts("r.json"), ["timeout", "blocked"]);
    assert!(eventually(|| child.is_finished()));
}

#[test]
fn the_run_goes_on_after_a_crash() {
    let sandbox = Sandbox::new();
    sandbox.write("suite/two.case", crate::sandbox::CASES.replace("needs 608.hello", ""));
    let script = format!(
        r#"while read -r line; do case $line in *608.hello*) exit 1;; *'"end"'*) {}; echo '{{"event":"done"}}';; esac; done"#,
        shows("WORLD")
    );
    sandbox.decoder("pipe", &script);
    sandbox.run(&format!("{RUN} --jobs 1"));
    assert_eq!(sandbox.verdicts("r.json"), ["crash", "pass"]);
}

#[test]
fn ctrl_c_leaves_no_child_and_no_file() {
    let sandbox = Sandbox::new();
    let child = watch_child(&sandbox);
    sandbox.decoder("scc", "exec 3> alive; sleep 600 & touch started; wait");
    let mut run = sandbox.command(RUN).stdout(Stdio::null()).spawn().unwrap();
    assert!(eventually(|| sandbox.path("started").exists()));
    let kill = Command::new("sh").args(["-c", "kill -INT $0", &run.id().to_string()]).status();
    assert!(kill.unwrap().success());
    assert_eq!(run.wait().unwrap().code(), Some(130));
    assert!(eventually(|| child.is_finished()));
    assert_eq!(sandbox.names("."), ["alive", "d.sh", "d.toml", "started", "suite", "tmp"]);
    assert_eq!(sandbox.names("tmp"), [""; 0]);
}

#[test]
fn a_decoders_text_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.decoder("scc", &shows(r"<script>]]>\u001b[2J"));
    let ran = sandbox.run(&format!("{RUN} --report r.xml"));
    assert_has(&ran.out, r"<script>]]>\u{1b}[2J");
    assert_has(&sandbox.read("r.xml"), r"&lt;script&gt;]]&gt;\u{1b}[2J");
    assert!(!ran.out.contains('\u{1b}') && !sandbox.read("r.xml").contains("<script>"));
}
