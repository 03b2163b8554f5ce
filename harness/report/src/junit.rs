//! JUnit XML: a suite for each standard.

use std::io::{self, Write};

use ccproof_model::Standard;
use ccproof_model::text::printable;
use ccproof_runner::{CaseResult, Results, Verdict};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::terminal;

pub(crate) fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let decoder = printable(&results.decoder.name);
    let mut report = Report::new(format!("ccproof: {decoder}"));
    for standard in Standard::ALL {
        let mut suite = TestSuite::new(standard.name());
        let cases = results.cases.iter().filter(|case| case.id.starts_with(standard.name()));
        suite.add_test_cases(cases.map(|case| test_case(case, &decoder)));
        if suite.tests > 0 {
            report.add_test_suite(suite);
        }
    }
    report.serialize(out).map_err(io::Error::other)
}

fn test_case(case: &CaseResult, decoder: &str) -> TestCase {
    let mut status = match case.verdict {
        Verdict::Pass => TestCaseStatus::success(),
        Verdict::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Verdict::Crash | Verdict::Timeout => TestCaseStatus::non_success(NonSuccessKind::Error),
        Verdict::Unsupported | Verdict::Blocked => TestCaseStatus::skipped(),
    };
    status.set_type(case.verdict.name());
    status.set_message(&*printable(case.reason.lines().next().unwrap_or_default()));
    if case.verdict.is_failure() {
        status.set_description(terminal::failure(case, false));
    }
    let mut test = TestCase::new(&*printable(&case.id), status);
    test.set_classname(decoder);
    test
}
