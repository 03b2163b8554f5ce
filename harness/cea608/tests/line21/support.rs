use ccproof_cea608::{Checker, decoder, script};
use ccproof_model::notation::parse;
use ccproof_model::{
    Cell, Channel, Frame, FrameRate, Screen, Settings, Transcript, Transmitter, Unit,
};

pub const CC1: Channel = Channel::Caption(1);
pub const NTSC: FrameRate = FrameRate::Fps29_97;

/// Every frame until the transmitter is idle.
pub fn drain(transmitter: &mut dyn Transmitter, rate: FrameRate) -> Vec<Unit<'static>> {
    let mut units = Vec::new();
    while !transmitter.is_idle() {
        let mut frame = Frame::new(units.len() as u64, rate);
        transmitter.transmit(&mut frame);
        units.extend(frame.into_units());
    }
    units
}

pub fn stream_at(rate: FrameRate, channel: Channel, line: &str) -> Vec<Unit<'static>> {
    let mut script = script(rate);
    script.send(&parse(line, channel).unwrap()).unwrap();
    drain(&mut *script, rate)
}

pub fn stream(channel: Channel, line: &str) -> Vec<Unit<'static>> {
    stream_at(NTSC, channel, line)
}

pub fn decode(channel: Channel, settings: &[&str], units: &[Unit<'_>]) -> Transcript {
    let settings: Settings = settings.iter().collect();
    Transcript::of(&mut *decoder(channel, &settings).unwrap(), units)
}

/// `15:1 HELLO`, with `|` between rows.
pub fn rows(screen: &Screen) -> String {
    let rows = screen.rows.iter().map(|row| format!("{}:{} {}", row.row, row.column, row.text()));
    rows.collect::<Vec<_>>().join("|")
}

pub fn last_screen(transcript: &Transcript) -> Screen {
    transcript.screens().last().map(|(_, _, screen)| screen.clone()).unwrap_or_default()
}

pub fn records(channel: Channel, settings: &[&str], line: &str) -> Vec<serde_json::Value> {
    let transcript = decode(channel, settings, &stream(channel, line));
    transcript.records().map(|(_, record)| record.clone().into()).collect()
}

/// One field of each record, with `|` between them.
pub fn column(records: &[serde_json::Value], key: &str) -> String {
    let text = |value: &serde_json::Value| value.as_str().map_or(value.to_string(), str::to_owned);
    records.iter().map(|record| text(&record[key])).collect::<Vec<_>>().join("|")
}

/// The rules that the stream breaks, each time.
pub fn check(units: &[Unit<'_>]) -> Vec<&'static str> {
    let (mut checker, mut findings) = (Checker::new(&Settings::default()), Vec::new());
    units.iter().for_each(|unit| checker.push(unit, &mut findings));
    checker.finish(&mut findings);
    findings.iter().map(|finding| finding.rule.id).collect()
}

/// Each character that is drawn, with its place and style.
pub fn ink(screen: &Screen) -> Vec<(u16, u16, Cell)> {
    let cells = screen.rows.iter().flat_map(|row| {
        (row.column..).zip(&row.cells).map(|(column, cell)| (row.row, column, *cell))
    });
    cells.filter(|(_, _, cell)| !cell.is_blank()).collect()
}
