//! The program serves a decoder through the file that it prints.

use std::path::Path;
use std::process::Command;

use ccproof_faulty::{named, suite};
use ccproof_runner::{DecoderFile, External, RunOptions, Verdict};
use rstest::rstest;

#[rstest]
#[case("608-ignores-der")]
#[case("708-ignores-gaps")]
#[case("arib-ignores-repeat")]
#[case("arib-ignores-checksum")]
fn a_fault_gets_the_same_verdicts_on_a_pipe(#[case] name: &str) {
    let printed = Command::new(env!("CARGO_BIN_EXE_ccproof-faulty")).args(["file", name]).output();
    let file = DecoderFile::parse(str::from_utf8(&printed.unwrap().stdout).unwrap()).unwrap();
    let external = External::start(file, Path::new(".")).unwrap();

    let fault = named(name).unwrap();
    let expected = fault.run(suite(), |case| fault.is_cited_by(case)).unwrap();
    let chosen: Vec<_> = expected.iter().filter_map(|it| suite().index_of(&it.id)).collect();
    let options = RunOptions { jobs: 1, rerun: None, progress: &|_| {} };
    let piped = ccproof_runner::run(suite(), &chosen, &external, &options).unwrap().cases;
    let verdicts = [piped, expected].map(|all| all.iter().map(|it| it.verdict).collect::<Vec<_>>());
    assert!(verdicts[0].contains(&Verdict::Fail));
    assert_eq!(verdicts[0], verdicts[1]);
}
