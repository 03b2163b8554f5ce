//! The case language, the three notations behind it, and requirement files.

use ccproof_model::notation::{Item, parse_number};
use ccproof_model::{Transcript, text};
use ccproof_suite::{
    Case, Judgement, Observer, SourceFile, Stream, Suite, judge, parse_cases, snapshot,
};

use crate::screens;

/// Longer cases are parsed but not sent, to keep the fuzzer quick.
const MAX_FRAMES: u64 = 3000;

pub fn check(data: &[u8]) {
    let Ok(text) = text::decode(data) else { return };
    if text.contains("[requirements") {
        let file = SourceFile { name: "requirements/a.toml".into(), text, guess: None };
        if let Err(error) = Suite::custom(std::slice::from_ref(&file), &[]) {
            assert_eq!(error.file, file.name);
        }
        return;
    }
    match parse_cases("a.case", &text) {
        Ok(cases) => cases.iter().take(2).for_each(try_case),
        Err(error) => {
            let lines = 1..=text.lines().count();
            assert!(error.number.is_none_or(|number| lines.contains(&number)), "{error}");
        }
    }
}

fn try_case(case: &Case) {
    let items = |case: &Case| -> Vec<_> {
        case.lines.iter().map(|line| (line.frame, line.items.clone())).collect()
    };
    let alone = parse_cases(&case.file, &case.source).expect("a case's source is a case");
    assert_eq!(alone.iter().map(items).collect::<Vec<_>>(), [items(case)]);
    let all = case.lines.iter().flat_map(|line| &line.items);
    all.clone().for_each(|(_, item)| drop(screens::spelling(item)));

    let frames = case.lines.iter().map(|it| it.frame);
    let mut frames = frames.chain(case.checkpoints.iter().map(|it| it.frame));
    if frames.any(|frame| frame > MAX_FRAMES) || all.clone().any(|(_, item)| is_long_pause(item)) {
        return;
    }
    let Ok(stream) = Stream::of(case) else { return };
    assert!(stream.units.is_sorted_by_key(|unit| unit.at.time), "time falls");
    screens::survey(&stream.units, &case.settings);
    let Some(transcript) = screens::decode(&stream.units, case.channel, &case.settings) else {
        return;
    };
    snapshot(case, &transcript);
    if let Judgement::Fail(mismatch) = judge(case, &stream, Observer::complete(), &transcript) {
        assert!(!mismatch.difference.is_empty(), "a failure has no reason");
        assert!(case.checkpoints.iter().any(|checkpoint| checkpoint.frame == mismatch.frame));
    }
    if case.permits.is_empty() && !case.checkpoints.is_empty() {
        let silence = judge(case, &stream, Observer::complete(), &Transcript::default());
        assert!(matches!(silence, Judgement::Fail(_)), "a decoder that shows nothing passes");
    }
}

fn is_long_pause(item: &Item) -> bool {
    let Item::Command(command) = item else { return false };
    let words = command.arguments.iter().map(|it| it.value.as_ref().unwrap_or(&it.name));
    matches!(command.name.as_str(), "NULL" | "LOSS" | "DUMMY")
        && words.filter_map(|word| parse_number(word)).any(|count| count > MAX_FRAMES as i64)
}
