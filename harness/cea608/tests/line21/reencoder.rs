use std::collections::BTreeSet;

use ccproof_cea608::xds::{Class, Value};
use ccproof_cea608::{Reencoder, inspector};
use ccproof_model::{Channel, Finding, Frame, Time, Trace, Transmitter, Unit};

use crate::support::{CC1, NTSC, check, decode, last_screen, rows, stream};

pub fn merge(
    mut reencoder: Reencoder,
    sources: &[Vec<Unit<'_>>],
    frames: usize,
) -> (Vec<Unit<'static>>, Vec<Finding>) {
    let (mut units, mut findings) = (Vec::new(), Vec::new());
    for index in 0..frames {
        for (number, source) in sources.iter().enumerate() {
            source
                .get(index)
                .into_iter()
                .for_each(|unit| reencoder.push(number, unit, &mut findings));
        }
        let mut frame = Frame::new(index as u64, NTSC);
        reencoder.transmit(&mut frame);
        units.extend(frame.into_units());
    }
    reencoder.finish(&mut findings);
    (units, findings)
}

fn merged(lines: &[&str], frames: usize) -> Vec<Unit<'static>> {
    let sources: Vec<_> = lines.iter().map(|line| stream(CC1, line)).collect();
    let (units, findings) = merge(Reencoder::default(), &sources, frames);
    assert_eq!(findings, []);
    units
}

fn traces(units: &[Unit<'_>]) -> Vec<Trace> {
    let (mut inspector, mut traces) = (inspector(), Vec::new());
    units.iter().for_each(|unit| inspector.push(unit, &mut |trace| traces.push(trace)));
    traces
}

/// The frames in which items that start with `head` are sent.
fn frames_of(units: &[Unit<'_>], head: &str) -> Vec<u64> {
    let found = traces(units).into_iter().filter(|trace| trace.item.to_string().starts_with(head));
    found.map(|trace| NTSC.frame_at(trace.at.time)).collect()
}

const PROGRAM: &str = r#"[XDS] XDS class=current type=1 hex=40544141 XDS class=current type=3 text=Film
    XDS class=current type=5 hex=4845 XDS class=current type=8 hex=5840 XDS class=channel type=1 text=Net
    XDS class=current type=0x10 text="A description that is rather lon""#;

#[test]
fn text_and_xds_fill_the_gaps_between_captions() {
    let captions = format!("[CC3] RU2 {}", r#"CR "ONE " NULL 9 "TWO" NULL 12 "#.repeat(20));
    let text = format!("[T3] TR {}", r#"CR "SOME TEXT IN T3" "#.repeat(8));
    let units = merged(&[&captions, &text, PROGRAM], 900);
    for (channel, line) in [(Channel::Caption(3), &captions), (Channel::Text(3), &text)] {
        let [copy, source] = [&units, &stream(CC1, line)].map(|units| decode(channel, &[], units));
        assert_eq!(last_screen(&copy), last_screen(&source));
        if channel == Channel::Caption(3) {
            let delays =
                copy.screens().zip(source.screens()).map(|(copy, source)| copy.0 - source.0);
            assert_eq!(delays.max(), Some(NTSC.period()));
        }
    }
    let xds = decode(Channel::Xds, &[], &units);
    let types: BTreeSet<_> = xds.records().map(|(_, r)| r["type"].as_str().unwrap()).collect();
    assert_eq!(
        Vec::from_iter(types),
        ["copy-control", "description", "network-name", "program-id", "rating", "title"]
    );
    // The carousel is still turning when the frames run out.
    assert_eq!(check(&units), ["608.xds-unfinished"]);
}

#[test]
fn the_rating_interrupts_long_packets_and_the_programme_expires() {
    let names: String =
        (0..40).map(|n| format!("XDS class=public-service type=2 text={n:032} ")).collect();
    let units = merged(&[PROGRAM, &format!("[XDS] NULL 30 {names}")], 9500);
    let ratings = frames_of(&units, "XDS class=current type=0x05");
    assert_eq!(ratings.windows(2).map(|pair| pair[1] - pair[0]).max(), Some(90));
    assert!((8900..9050).contains(ratings.last().unwrap()), "five minutes");
    assert_eq!(
        decode(Channel::Xds, &[], &units)
            .records()
            .filter(|(_, r)| r["type"] == "weather-message")
            .count(),
        40
    );
    assert!(frames_of(&units, "XDS class=channel type=0x01").last() > Some(&9480));
    assert!(frames_of(&units, "XDS class=current type=0x0c").len() > 100, "composites are used");
}

#[test]
fn the_programme_ends_with_the_show() {
    let units = merged(&[&format!("{PROGRAM} XDS class=current type=2 hex=5e405d407200")], 600);
    let last = frames_of(&units, "XDS class=current").pop().unwrap();
    assert!((320..400).contains(&last), "ten seconds were left: {last}");
}

#[test]
fn the_clock_runs_on() {
    let units = merged(&[PROGRAM, "[XDS] XDS class=miscellaneous type=1 hex=7b575f6c4649"], 1900);
    let xds = decode(Channel::Xds, &[], &units);
    let times: Vec<_> = xds
        .records()
        .filter_map(|(time, r)| Some((time.millis() / 1000, r.get("utc")?.as_str()?)))
        .collect();
    assert_eq!(times, [(0, "1999-12-31T23:59"), (60, "2000-01-01T00:00")]);
}

#[test]
fn text_has_half_of_field_2_and_urls_a_quarter_of_field_1() {
    let text = format!("[T3] TR {}", r#"CR "0123456789ABCDEF" "#.repeat(100));
    let urls = format!("[URL] TR {}", "CR URL url=http://a.example ".repeat(12));
    let units = merged(&[&text, PROGRAM, &urls], 1500);
    let of_text =
        traces(&units).into_iter().filter(|trace| trace.channel == Some(Channel::Text(3)));
    assert!((700..=760).contains(&of_text.map(|trace| trace.bytes.len() / 2).sum::<usize>()));
    assert_eq!((decode(Channel::Url, &[], &units).records().count(), check(&units)), (12, vec![]));
}

#[test]
fn the_operator_picks_a_source_and_adds_data() {
    let mut reencoder = Reencoder::default();
    reencoder.select(CC1, 1);
    let letters = Value::CallLetters { text: "WXYZ".into(), native_channel: None };
    reencoder.insert(Time::ZERO, Class::Channel, &letters, Some(Time::from_millis(1000))).unwrap();
    let (units, findings) =
        merge(reencoder, &[stream(CC1, r#"RDC "AAAA""#), stream(CC1, r#"RDC "B""#)], 90);
    assert_eq!(rows(&last_screen(&decode(CC1, &[], &units))), "15:1 B");
    assert_eq!(
        findings.iter().map(|finding| finding.rule.id).collect::<Vec<_>>(),
        ["608.reencoder-dropped"]
    );
    assert_eq!(frames_of(&units, "XDS class=channel type=0x02 text=WXYZ").len(), 8);
}

#[test]
fn delays_and_full_buffers_are_reported() {
    let busy = |channel| {
        stream(channel, &format!("RU2 {}", r#"CR "ABCDEFGHIJKLMNOPQRSTUVWXYZ" "#.repeat(320)))
    };
    let (_, findings) = merge(Reencoder::default(), &[busy(CC1), busy(Channel::Caption(2))], 5000);
    let found: BTreeSet<_> =
        findings.iter().map(|finding| (finding.rule.id, finding.channel.unwrap())).collect();
    assert_eq!(
        found,
        ["608.reencoder-dropped", "608.reencoder-delay"].map(|id| (id, Channel::Caption(2))).into()
    );
}

#[rstest::rstest]
fn only_so_many_packets_wait_to_be_sent_once(#[values(256, 257)] count: usize) {
    let (mut reencoder, mut findings) = (Reencoder::default(), Vec::new());
    let packets = "XDS class=private type=0x01 text=AB ".repeat(count);
    stream(Channel::Xds, &packets).into_iter().for_each(|unit| {
        let at = ccproof_model::Place::default();
        reencoder.push(0, &Unit { at, ..unit }, &mut findings);
    });
    let dropped = findings.iter().filter(|it| it.rule.id == "608.reencoder-dropped").count();
    assert_eq!(dropped, count - 256);
}
