//! The reference against every written case, with a snapshot of its screens for each case file.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use ccproof_runner::{RunOptions, Verdict};
use ccproof_suite::{Case, Coverage, Level, SourceFile, Stream, Suite};
use rstest::rstest;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

static SUITE: LazyLock<Suite> = LazyLock::new(|| {
    let corpora = SourceFile::under(&Path::new(ROOT).join("corpora")).expect("corpora/ is read");
    Suite::built_in(&corpora, true).expect("every case is sound")
});

fn assert_reference_passes(wanted: impl Fn(&Case) -> bool) {
    let cases = SUITE.cases();
    let chosen: Vec<_> = (0..cases.len()).filter(|index| wanted(&cases[*index])).collect();
    assert!(!chosen.is_empty());
    let options = RunOptions { jobs: 1, rerun: None, progress: &|_| {} };
    let results = ccproof_runner::run(&SUITE, &chosen, &ccproof_runner::reference(), &options);
    for case in results.expect("the run ends").cases {
        let explained = ccproof_report::terminal::failure(&case, false);
        assert!(
            case.verdict == Verdict::Pass && case.choice.is_none(),
            "{:?}\n{explained}",
            case.choice
        );
    }
}

#[rstest]
fn the_reference_passes_and_shows_its_snapshot(#[files("corpora/**/*.case")] file: PathBuf) {
    let name = file.strip_prefix(Path::new(ROOT).canonicalize().unwrap().join("corpora")).unwrap();
    let in_file = |case: &Case| Path::new(&case.file).ends_with(name);
    assert_reference_passes(in_file);

    let snapshot = |case: &Case| {
        let mut shown = Stream::of(case).unwrap().decode(case).unwrap();
        shown.findings.clear();
        ccproof_suite::snapshot(case, &shown)
    };
    let screens: String = SUITE.cases().iter().filter(|case| in_file(case)).map(snapshot).collect();
    insta::with_settings!({
        snapshot_path => Path::new(ROOT).join("golden").join(name.parent().unwrap()),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name.file_stem().unwrap().to_str().unwrap(), screens);
    });
}

#[rstest]
fn the_reference_passes_the_sweeps(
    #[values("608", "708", "arib")] standard: &str,
    #[values("sweep", "exhaustive")] kind: &str,
) {
    assert_reference_passes(|case| case.id.starts_with(&format!("{standard}.{kind}.")));
}

#[test]
fn every_requirement_is_accounted_for_and_every_case_cites_one() {
    let coverage = Coverage::of(&SUITE);
    assert_eq!(coverage.missing().map(|entry| &entry.id).collect::<Vec<_>>(), [""; 0]);
    assert_eq!(coverage.untraced, [""; 0]);
}

#[test]
fn what_is_known_of_b24_only_from_implementations_is_never_mandatory() {
    let entries = SUITE.requirements.entries.values().map(|entry| (&entry.clause, entry.level));
    let cases = SUITE.cases().iter().map(|case| (&case.clause, case.level));
    let b24: Vec<_> = entries.chain(cases).filter(|(it, _)| it.starts_with("b24:")).collect();
    assert!(!b24.is_empty() && b24.iter().all(|(_, level)| *level != Level::Shall), "{b24:?}");
}
