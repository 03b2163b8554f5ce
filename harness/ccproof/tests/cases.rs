//! The reference against every written case, with a snapshot of its screens for each case file.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use ccproof_model::{Change, Events, Transcript};
use ccproof_runner::{Delivery, RunOptions, Subject, Verdict};
use ccproof_suite::{Case, Coverage, Judgement, Level, Observer, SourceFile, Stream, Suite, judge};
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
        let (stream, reference) = (Stream::of(case).unwrap(), ccproof_runner::reference());
        let delivery = Delivery::of(case, &stream, reference.profile()).unwrap();
        let shown = reference.session().answer(case, &delivery).unwrap();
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

/// An exported kit's pictures are drawn from these sketches.
#[test]
fn a_sketch_of_each_permitted_behaviour_passes_its_case() {
    let mut wrong = Vec::new();
    let drawn = |case: &&Case| case.channel.has_screens() && case.file.ends_with(".case");
    for case in SUITE.cases().iter().filter(drawn) {
        let stream = Stream::of(case).unwrap();
        let shown = stream.decode(case).unwrap();
        for choice in [None].into_iter().chain(case.permits.iter().map(|it| Some(&*it.name))) {
            let mut sketches = Transcript::default();
            for (index, checkpoint) in case.checkpoints.iter().enumerate() {
                let (time, standard) = (case.moment(index), case.channel.standard());
                let sketch = checkpoint.under(choice).sketch(shown.screen_at(time), standard);
                sketches.screen(time, Change::Edit, &sketch.unwrap_or_default());
            }
            if let Judgement::Fail(it) = judge(case, &stream, Observer::complete(), &sketches) {
                wrong.push(format!("{} as {choice:?}: {}", case.id, it.difference));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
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
