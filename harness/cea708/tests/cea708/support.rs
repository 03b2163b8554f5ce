use ccproof_cea708::{Checker, Reframer, decoder, script};
use ccproof_model::notation::{self, Item};
use ccproof_model::{
    Channel, Finding, Frame, FrameRate, Payload, Place, Screen, Settings, Time, Transcript,
    Triplet, Unit,
};

pub const S1: Channel = Channel::Service(1);
pub const RATE: FrameRate = FrameRate::Fps30;

pub type Line = (u64, Vec<(Channel, Item)>);

/// Sends each line from its frame, and runs on until frame `end` at least.
pub fn transmit(lines: &[Line], rate: FrameRate, end: u64) -> Vec<Unit<'static>> {
    let mut script = script(rate);
    let mut lines = lines.iter().peekable();
    let mut units = Vec::new();
    for index in 0.. {
        while let Some((_, items)) = lines.next_if(|line| line.0 <= index) {
            script.send(items).expect("the line is valid");
        }
        if index > end && lines.peek().is_none() && script.is_idle() {
            break;
        }
        let mut frame = Frame::new(index, rate);
        script.transmit(&mut frame);
        units.extend(frame.into_units());
    }
    units
}

/// Lines are separated by `|`, and sent a second apart.
pub fn stream_at(text: &str, rate: FrameRate) -> Vec<Unit<'static>> {
    let second = u64::from(rate.nominal());
    let parse = |line| notation::parse(line, S1).expect("the line parses");
    let lines: Vec<_> =
        (0..).zip(text.split('|')).map(|(n, line)| (n * second, parse(line))).collect();
    transmit(&lines, rate, lines.len() as u64 * second)
}

pub fn stream(text: &str) -> Vec<Unit<'static>> {
    stream_at(text, RATE)
}

pub fn settings(words: &str) -> Settings {
    words.split_whitespace().collect()
}

pub fn decode_units(units: &[Unit<'_>], channel: Channel, with: &str) -> Transcript {
    Transcript::of(&mut *decoder(channel, &settings(with)).expect("the settings are valid"), units)
}

pub fn decode(text: &str, with: &str) -> Transcript {
    decode_units(&stream(text), S1, with)
}

pub fn last_screen(text: &str, with: &str) -> Screen {
    decode(text, with).screens().next_back().map(|entry| entry.2.clone()).unwrap_or_default()
}

/// Each row as `row:column text`, with `/` between them.
pub fn rows(screen: &Screen) -> String {
    let rows = screen.rows.iter().map(|row| format!("{}:{} {}", row.row, row.column, row.text()));
    rows.collect::<Vec<_>>().join("/")
}

/// Each screen as its time in milliseconds and its rows.
pub fn timeline(transcript: &Transcript) -> Vec<(u64, String)> {
    transcript.screens().map(|(time, _, screen)| (time.millis(), rows(screen))).collect()
}

pub fn check(units: &[Unit<'_>], with: &str) -> Vec<Finding> {
    let (mut checker, mut findings) = (Checker::new(&settings(with)), Vec::new());
    units.iter().for_each(|unit| checker.push(unit, &mut findings));
    checker.finish(&mut findings);
    findings
}

pub fn rule_ids(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule.id).collect()
}

pub fn unit(time: Time, rate: FrameRate, triplets: Vec<Triplet>) -> Unit<'static> {
    Unit { at: Place { time, offset: 0 }, rate, payload: Payload::CcData(triplets.into()) }
}

/// The units of a [`Reframer`], and its findings.
pub fn reframe(units: &[Unit<'_>], rate: FrameRate) -> (Vec<Unit<'static>>, Vec<Finding>) {
    let (mut reframer, mut out) = (Reframer::new(rate), (Vec::new(), Vec::new()));
    units.iter().for_each(|unit| reframer.push(unit, &mut out).expect("within the limits"));
    reframer.finish(&mut out).expect("memory takes any unit");
    out
}

/// The bytes of all packets, without padding.
pub fn packet_bytes(units: &[Unit<'_>]) -> Vec<u8> {
    let triplets = units.iter().flat_map(Unit::triplets);
    triplets.filter(|t| t.valid() && t.field().is_none()).flat_map(|t| t.data()).collect()
}
