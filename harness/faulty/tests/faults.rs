//! The suite catches each faulty decoder, with a case that cites what it breaks.

use ccproof_faulty::{controls, faults, suite};
use ccproof_model::Standard;
use ccproof_runner::Verdict;
use rstest::rstest;

#[rstest]
fn each_fault_fails_a_case_that_cites_it_and_that_the_bare_wrapper_passes(
    #[values(Standard::Cea608, Standard::Cea708, Standard::Arib)] standard: Standard,
) {
    let mut missed = Vec::new();
    for fault in faults().filter(|fault| fault.standard() == standard) {
        let results = fault.run(suite(), |case| fault.is_cited_by(case)).unwrap();
        let failed: Vec<_> = results.iter().filter(|it| it.verdict == Verdict::Fail).collect();
        if failed.is_empty() {
            missed.push((fault.name, results.iter().map(|it| it.verdict).collect::<Vec<_>>()));
        }
        let control = controls().find(|control| control.layer == fault.layer).unwrap();
        for result in control.run(suite(), |case| failed.iter().any(|it| it.id == case.id)).unwrap()
        {
            assert_eq!(result.verdict, Verdict::Pass, "{} on {}", control.name, result.id);
        }
    }
    assert_eq!(missed, []);
}
