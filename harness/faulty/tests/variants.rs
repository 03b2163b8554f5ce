//! The suite is fair: a decoder that takes any permitted choice passes.

use std::collections::BTreeSet;

use ccproof_faulty::{Specimen, Trait, controls, suite, variants};
use ccproof_model::Standard;
use ccproof_runner::{CaseResult, Verdict};
use ccproof_suite::{Case, Level};
use rstest::rstest;

fn takes(variant: &Specimen) -> &'static [&'static str] {
    if let Trait::Conforms { takes, .. } = variant.differs { takes } else { &[] }
}

/// The cases that it fails, but for advice that it says it does not follow.
fn false_failures(specimen: &Specimen, results: &[CaseResult]) -> Vec<String> {
    let declined = |result: &CaseResult| {
        let Trait::Conforms { declines, .. } = specimen.differs else { return false };
        result.level != Level::Shall && result.checks.iter().any(|id| declines.contains(&&**id))
    };
    let failed = results.iter().filter(|it| it.verdict.is_failure() && !declined(it));
    failed
        .map(|it| format!("{} fails {} ({}): {}", specimen.name, it.id, it.level, it.reason))
        .collect()
}

#[test]
fn every_choice_that_a_case_permits_has_a_variant() {
    let taken: BTreeSet<_> = variants()
        .flat_map(|it| takes(it).iter().map(|name| (it.standard().name(), *name)))
        .collect();
    for case in suite().cases() {
        for choice in &case.permits {
            let key = (case.channel.standard().name(), choice.name.as_str());
            assert!(taken.contains(&key), "no variant takes {} of {}", choice.name, case.id);
        }
    }
}

#[rstest]
fn each_variant_shows_its_choice_in_the_cases_that_permit_it(
    #[values(Standard::Cea608, Standard::Cea708, Standard::Arib)] standard: Standard,
) {
    for variant in variants().filter(|variant| variant.standard() == standard) {
        let permits =
            |case: &Case| case.permits.iter().any(|it| takes(variant).contains(&&*it.name));
        let results = variant.run(suite(), permits).unwrap();
        assert_eq!(false_failures(variant, &results), [""; 0]);
        let shows = |it: &CaseResult| it.verdict == Verdict::Pass && it.choice.is_some();
        assert!(
            results.is_empty() || results.iter().any(shows),
            "{} shows no choice",
            variant.name
        );
    }
}

#[rstest]
#[ignore = "takes minutes"]
fn each_variant_and_each_bare_wrapper_passes_the_whole_suite(
    #[values(Standard::Cea608, Standard::Cea708, Standard::Arib)] standard: Standard,
) {
    let mut failures = Vec::new();
    for specimen in controls().chain(variants()).filter(|it| it.standard() == standard) {
        failures.extend(false_failures(specimen, &specimen.run(suite(), |_| true).unwrap()));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
