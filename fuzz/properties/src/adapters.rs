//! What comes from around a decoder under test: its file, its replies, its list of known failures
//! and its results. Each input goes to every parser.

use std::sync::LazyLock;

use ccproof_model::{Channel, Event, FrameRate, Row, Screen, Time, Transcript};
use ccproof_reference::present::{flatten, grid, jsonl};
use ccproof_runner::{DecoderFile, Known, Results};
use ccproof_suite::{Case, Judgement, Observer, Stream, describe_record, judge, parse_cases};

use crate::screens;

/// One for each kind of reply. None can pass without the word `HI`.
const CASES: &str = r#"
case 608.screen
checks 608:B.1 shall
says A screen.
channel CC1
@0 RCL PAC row=15 "HI" EOC
@30 expect 15:1 "{plain}HI"

case 708.screen
checks 708:8.4 shall
says A window.
channel S1
@0 DF0 visible "HI"
@30 expect w0:0:0 "{fg=white size=standard}HI" WINDOW id=0 rows=1 fill=black area.left=0

case arib.screen
checks b37:B1 shall
says A plane.
channel ARIB1
@0 CS "HI"
@30 expect 0,0 "{cell=40x60 drcs=no}HI" PLANE width=960

case 608.record
checks 608:9.5 shall
says A record.
channel XDS
@0 XDS class=current type=3 text="HI"
@30 expect RECORD type=title text="HI"
"#;

static TRIALS: LazyLock<Vec<(Case, Stream)>> = LazyLock::new(|| {
    let cases = parse_cases("adapters.case", CASES).expect("the cases are sound").into_iter();
    cases.map(|case| (case.clone(), Stream::of(&case).expect("the cases are sound"))).collect()
});

pub fn check(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    if let Ok(file) = DecoderFile::parse(&text) {
        let profile = &file.profile;
        assert!(!file.command.is_empty() && !profile.channels.is_empty());
        assert!(profile.units.is_some() == profile.formats.is_empty(), "{profile:?}");
        assert!(profile.formats.iter().all(|format| format.can_write()), "{profile:?}");
    }
    if let Ok(known) = Known::parse(&text) {
        let written = known.to_string();
        assert_eq!(Known::parse(&written).map(|known| known.to_string()), Ok(written));
    }
    if let Ok(results) = Results::parse(&text) {
        try_results(&results);
    }
    TRIALS.iter().for_each(|(case, stream)| try_reply(case, stream, &text));
}

fn try_results(results: &Results) {
    let json = |results: &Results| serde_json::to_string(results).expect("results are JSON");
    let written = json(results);
    assert_eq!(Results::parse(&written).as_ref().map(json).as_ref(), Ok(&written));
    let mut known = Known::default();
    known.update(results);
    assert_eq!(known.surprises(results), [], "a list that was just updated is out of date");
}

fn try_reply(case: &Case, stream: &Stream, reply: &str) {
    let mut answer = Transcript::default();
    for line in reply.lines() {
        match jsonl::parse_line(line, FrameRate::default(), case.channel) {
            Ok(event) => answer.events.extend(event),
            Err(cause) => return screens::assert_printable(&cause),
        }
    }
    answer.events.sort_by_key(|(time, _)| *time);
    for (time, event) in &answer.events {
        screens::assert_survives_json(case.channel, event);
        match event {
            Event::Screen(_, screen) => present(case.channel, *time, screen),
            Event::Record(record) => drop(describe_record(record)),
        }
    }
    if let Judgement::Pass(_) = judge(case, stream, Observer::complete(), &answer) {
        let rows = answer.screen_at(case.moment(0)).rows.iter().map(Row::text);
        let records = answer.records().map(|(_, record)| describe_record(record));
        let mut said = rows.chain(records);
        assert!(said.any(|text| text.contains(['H', 'Ｈ'])), "{} passes without its text", case.id);
    }
}

fn present(channel: Channel, time: Time, screen: &Screen) {
    screens::assert_printable(&grid(screen, channel.standard(), false));
    assert_eq!(flatten(screen, channel.standard(), time, &mut ()).windows, []);
}
