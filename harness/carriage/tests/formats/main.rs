//! Every format outside `mpeg`, through the crate's interface.
#![allow(clippy::unwrap_used)]

mod arib;
mod cdp;
mod line21;
mod mcc;
mod pcap;
mod properties;
mod scc;
mod triplets;

use std::io::Cursor;

use ccproof_carriage::{Format, Input};
use ccproof_model::{Error, Field, Finding, Frame, FrameRate, Payload, Place, Triplet, Unit};

const NTSC: FrameRate = FrameRate::Fps29_97;

/// What reading a file gave.
#[derive(Debug)]
struct Got {
    units: Vec<Unit<'static>>,
    findings: Vec<Finding>,
}

impl Got {
    fn rules(&self) -> Vec<&'static str> {
        rules(&self.findings)
    }

    fn said(&self) -> Vec<(u64, [u8; 3])> {
        said(&self.units)
    }
}

fn rules(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule.id).collect()
}

/// Each valid triplet but null pairs, with its frame.
fn said(units: &[Unit<'_>]) -> Vec<(u64, [u8; 3])> {
    let speaks = |t: &&Triplet| t.valid() && (t.field().is_none() || t.data() != [0x80; 2]);
    let mut said = Vec::new();
    for unit in units {
        let frame = unit.rate.frame_at(unit.at.time);
        said.extend(unit.triplets().iter().filter(speaks).map(|triplet| (frame, triplet.0)));
    }
    said
}

/// `settings` are `name=value` words.
fn try_read(format: Format, bytes: &[u8], settings: &str) -> Result<Got, Error> {
    let (settings, mut sink) = (settings.split_whitespace().collect(), (Vec::new(), Vec::new()));
    ccproof_carriage::read(format, Input::Stream(Box::new(bytes)), &settings, &mut sink)?;
    Ok(Got { units: sink.0, findings: sink.1 })
}

fn read(format: Format, bytes: &[u8], settings: &str) -> Got {
    try_read(format, bytes, settings).unwrap()
}

fn refusal(format: Format, bytes: &[u8]) -> String {
    try_read(format, bytes, "").unwrap_err().to_string()
}

fn try_write(
    format: Format,
    units: &[Unit<'_>],
    settings: &str,
) -> Result<(Vec<u8>, Vec<Finding>), Error> {
    let (mut file, mut findings) = (Cursor::new(Vec::new()), Vec::new());
    let (rate, settings) = (units[0].rate, settings.split_whitespace().collect());
    let mut writer = ccproof_carriage::writer(format, &mut file, rate, &settings)?;
    for unit in units {
        writer.write(unit, &mut findings)?;
    }
    writer.finish(&mut findings)?;
    Ok((file.into_inner(), findings))
}

/// For units that the format can hold.
fn write(format: Format, units: &[Unit<'_>], settings: &str) -> Vec<u8> {
    let (bytes, findings) = try_write(format, units, settings).unwrap();
    assert_eq!(findings, []);
    bytes
}

fn unit(rate: FrameRate, frame: u64, payload: Payload<'static>) -> Unit<'static> {
    Unit { at: Place { time: rate.time_of(frame), offset: 0 }, rate, payload }
}

/// A whole frame, with `pair` in each of its places for `fields`.
fn frame(rate: FrameRate, index: u64, fields: &[Field], pair: [u8; 2]) -> Unit<'static> {
    let mut frame = Frame::new(index, rate);
    for triplet in &mut frame.cc_data {
        if let Some(field) = triplet.field().filter(|field| fields.contains(field)) {
            *triplet = Triplet::line21(field, pair);
        }
    }
    frame.into_units().next().unwrap()
}

/// Frames from 0, with different bytes in each and in both fields.
fn programme(rate: FrameRate, frames: u64) -> Vec<Unit<'static>> {
    let pair = |index: u64| [(index * 37 + 1) as u8, (index * 101) as u8];
    let mut units: Vec<_> = (0..frames)
        .map(|index| frame(rate, index, &[Field::One, Field::Two], pair(index)))
        .collect();
    for unit in &mut units {
        if let Payload::CcData(triplets) = &mut unit.payload {
            let second = triplets.to_mut().iter_mut().filter(|t| t.field() == Some(Field::Two));
            second.for_each(|triplet| triplet.0[2] ^= 0x5A);
        }
    }
    units
}

fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.chars().filter_map(|digit| digit.to_digit(16)).collect();
    digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect()
}

/// A ten-bit packet from DID to checksum, by the rules of ST 291.
fn ancillary(did: u8, sdid: u8, data: &[u8]) -> Vec<u16> {
    let word =
        |byte: &u8| u16::from(*byte) | if byte.count_ones() % 2 == 1 { 0x100 } else { 0x200 };
    let mut words: Vec<_> = [did, sdid, data.len() as u8].iter().chain(data).map(word).collect();
    let sum = words.iter().fold(0, |sum, word| (sum + word) & 0x1FF);
    words.push(sum | if sum & 0x100 == 0 { 0x200 } else { 0 });
    words
}

/// The same text as people's tools save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{FEFF}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n  ").into(),
        text.replace("\n\n", "\n").trim_end().into(),
        text.replace('\t', "   ").into(),
        text.replace('\t', "\u{A0}").into(),
        text.replace(' ', "\t").into(),
        text.to_uppercase().into(),
        text.to_lowercase().into(),
        text.replace("\n00:", "\n0:").into(),
        format!("\n\n{text}\u{1A}").into(),
        [b"// caf\xE9\n", text.as_bytes()].concat(),
        utf16(format!("\u{FEFF}{text}"), u16::to_le_bytes),
        utf16(format!("\u{FEFF}{text}"), u16::to_be_bytes),
        utf16(text.into(), u16::to_le_bytes),
    ]
}
