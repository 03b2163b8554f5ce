//! A file appears whole or not at all, and never in place of an input.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rstest::rstest;

use crate::sandbox::{Sandbox, assert_has};

const SCC: &str = "Scenarist_SCC V1.0\n\n00:00:01:00\t9420 9470 c849 942f\n\n00:00:09:00\t942c\n";

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hi.scc", SCC);
    sandbox
}

#[rstest]
fn a_closed_pipe_ends_the_program_quietly(
    #[values(
        "decode hi.scc -c CC1",
        "inspect hi.scc",
        "check hi.scc",
        "convert hi.scc - --to vtt -c CC1",
        "render hi.scc -c CC1 --at 2 -o -",
        "generate --standard 608 --to scc -o -",
        "run --suite suite",
        "show 608.hello --suite suite",
        "list --suite suite",
        "completions bash"
    )]
    line: &str,
) {
    let (sandbox, (reader, writer)) = (with_files(), std::io::pipe().unwrap());
    drop(reader);
    let ran = sandbox.finish(sandbox.command(line).stdout(Stdio::from(writer)));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[rstest]
#[case("convert hi.scc out.ts", "out.ts")]
#[case("render hi.scc --at 2 -o out.png", "out.png")]
#[case("generate --standard 708 -o out.cdp", "out.cdp")]
#[case("run --suite suite --report out.html", "out.html")]
fn a_full_disk_leaves_the_old_file_and_no_part_of_a_new_one(
    #[case] line: &str,
    #[case] name: &str,
) {
    let sandbox = with_files();
    sandbox.write(name, "as it was");
    let before = sandbox.names(".");
    let ran = sandbox.run_under("trap '' XFSZ; ulimit -f 1", line);
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, &format!("{name}: File too large"));
    assert_eq!((sandbox.names("."), sandbox.read(name).as_str()), (before, "as it was"));
}

#[cfg(target_os = "linux")]
#[rstest]
fn a_full_standard_output_is_an_error(
    #[values("decode hi.scc", "check hi.scc", "convert hi.scc - --to srt", "run --suite suite")]
    line: &str,
) {
    let (sandbox, full) = (with_files(), std::fs::File::options().write(true).open("/dev/full"));
    let ran = sandbox.finish(sandbox.command(line).stdout(full.unwrap()));
    assert_eq!(ran.status, 2);
    assert_has(&ran.err, "No space left");
}

#[cfg(target_os = "linux")]
#[rstest]
fn a_signal_leaves_no_part_of_a_file(#[values(2, 9, 15)] signal: i32) {
    // A shell starts background jobs with SIGINT ignored, which children inherit. A handler they
    // do not, and this one acts as the default would.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let sandbox = with_files();
    let before = sandbox.names(".");
    let mut convert = sandbox.command("convert - out.srt --channel CC1");
    let mut convert = convert.stdin(Stdio::piped()).spawn().unwrap();
    // This is far more than a pipe holds, so the conversion is under way when it has been taken.
    let mut input = convert.stdin.take().unwrap();
    input.write_all(SCC.repeat(8000).as_bytes()).unwrap();
    let kill = format!("kill -{signal} {}", convert.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    drop(input);
    let status = convert.wait().unwrap();
    assert!(status.signal() == Some(signal) || status.code() == Some(130), "{status}");
    assert_eq!((sandbox.names("."), sandbox.names("tmp")), (before, Vec::new()));
}

#[rstest]
fn an_input_is_not_replaced_under_another_name(
    #[values("./suite/../hi.scc", "soft.scc", "hard.scc")] name: &str,
    #[values("convert hi.scc", "convert -", "render hi.scc --at 2 -o")] line: &str,
) {
    let sandbox = with_files();
    std::os::unix::fs::symlink("hi.scc", sandbox.path("soft.scc")).unwrap();
    std::fs::hard_link(sandbox.path("hi.scc"), sandbox.path("hard.scc")).unwrap();
    let input = std::fs::File::open(sandbox.path("hi.scc")).unwrap();
    let ran = sandbox.finish(sandbox.command(&format!("{line} {name}")).stdin(input));
    assert_has(&ran.err, "it is also the input");
    assert_eq!((ran.status, sandbox.read(name).as_str()), (2, SCC));
}
