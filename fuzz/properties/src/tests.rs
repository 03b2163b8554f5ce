//! Every property on its saved inputs, and on seeded random changes to them.

use std::fs;
use std::path::{Path, PathBuf};

use ccproof_reference::carriage::Format;
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};
use rstest::rstest;

use crate::{TARGETS, carriers, run, within_heap};

/// For each target. The fuzzer does the searching; these keep the properties from rotting.
const RANDOM_INPUTS: u64 = 40;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A seed, with some bytes changed, inserted and removed.
struct Mutants {
    target: &'static str,
    seeds: Vec<Vec<u8>>,
}

impl Testable for Mutants {
    fn result(&self, random: &mut Gen) -> TestResult {
        let mut input = random.choose(&self.seeds).unwrap().clone();
        for (place, removed, inserted) in Vec::<(u32, bool, Option<u8>)>::arbitrary(random) {
            let start = place as usize % (input.len() + 1);
            input.splice(start..input.len().min(start + usize::from(removed)), inserted);
        }
        let shown = input.escape_ascii().to_string();
        match std::panic::catch_unwind(|| run(self.target, &input)) {
            Ok(()) => TestResult::passed(),
            Err(_) => TestResult::error(format!("{} fails on b\"{shown}\"", self.target)),
        }
    }
}

#[rstest]
fn a_target_holds_for_its_saved_inputs_and_for_changes_to_them(
    #[files("../fuzz_targets/*.rs")] source: PathBuf,
) {
    let (target, _) = TARGETS.into_iter().find(|it| source.file_stem().unwrap() == it.0).unwrap();
    assert!(fs::read_to_string(&source).unwrap().contains(&format!("\"{target}\"")));
    run(target, &[]);
    let [seeds, regressions] = ["seeds", "regressions"].map(|it| files(&folder(it).join(target)));
    for path in seeds.iter().chain(&regressions) {
        let input = fs::read(path).unwrap();
        assert!(std::panic::catch_unwind(|| run(target, &input)).is_ok(), "{}", path.display());
    }
    let seeds = seeds.iter().map(|path| fs::read(path).unwrap()).collect();
    let random = Gen::from_size_and_seed(6, 708);
    QuickCheck::new().rng(random).tests(RANDOM_INPUTS).quickcheck(Mutants { target, seeds });
}

#[test]
fn every_property_has_a_target_and_every_saved_input_a_property() {
    let names = |name: &str| -> Vec<_> {
        files(&folder(name)).iter().map(|path| path.file_stem().unwrap().to_owned()).collect()
    };
    let targets = TARGETS.map(|(name, _)| name);
    assert_eq!(names("fuzz_targets"), targets);
    assert_eq!(names("seeds"), targets);
    assert!(names("regressions").iter().all(|name| targets.iter().any(|it| name == it)));
}

#[test]
fn every_carrier_is_in_a_target() {
    let mut fuzzed = [carriers::TEXT, carriers::BINARY, carriers::MPEG, carriers::MP4].concat();
    fuzzed.sort();
    assert_eq!(fuzzed, Format::ALL);
}

#[test]
#[should_panic = "bytes of heap"]
fn too_much_memory_is_a_failure() {
    within_heap(1000, || std::hint::black_box(vec![0u8; 1001]));
}
