//! Error correction in B37 packets: RS(254,248) of 2.2.3.10, and the code of an analog packet.

use std::collections::{BTreeMap, BTreeSet};

use arbitrary::{Result, Unstructured};
use ccproof_model::notation::{self, hex};
use ccproof_model::{Channel, FrameRate, Payload, Place, Record, Settings, Unit};
use ccproof_reference::transcribe;
use ccproof_suite::Programme;
use serde_json::json;

use crate::repair::{ancillary, word};

/// The protected words, counted from the DID.
const PROTECTED: std::ops::RangeInclusive<usize> = 4..=257;
/// Records count words from the ancillary data flag.
const FLAG_WORDS: usize = 3;

pub fn check(data: &[u8]) {
    let u = &mut Unstructured::new(data);
    // Running out of data is the only error.
    let _ = if u.ratio(1, 8) == Ok(true) { analog(u) } else { reed_solomon(u) };
}

fn verdict(units: &[Unit<'_>]) -> Record {
    let transcript = transcribe(units, Channel::Packets, &Settings::default());
    let transcript = transcript.expect("there are no settings to refuse");
    transcript.records().next().expect("every packet gets a verdict").1.clone()
}

/// By shifts, and without the decoder's tables: x^8 + x^4 + x^3 + x^2 + 1.
fn multiply(a: u8, b: u8) -> u8 {
    let double = |sum: u8| sum << 1 ^ ((sum >> 7) * 0x1D);
    (0..8).rev().fold(0, |sum, bit| double(sum) ^ ((b >> bit & 1) * a))
}

/// The remainder of long division by (x + 1)(x + a)...(x + a^5).
fn parity(data: &[u8]) -> Vec<u8> {
    let mut generator = [1, 0, 0, 0, 0, 0, 0];
    for root in [1, 2, 4, 8, 16, 32] {
        (1..7).rev().for_each(|term| generator[term] ^= multiply(generator[term - 1], root));
    }
    let mut rest = [data, &[0; 6]].concat();
    for start in 0..data.len() {
        let lead = rest[start];
        rest[start..].iter_mut().zip(generator).for_each(|(byte, g)| *byte ^= multiply(lead, g));
    }
    rest.split_off(data.len())
}

/// Damage is mended if twice the errors, plus the words with bad parity, come to six or less.
fn reed_solomon(u: &mut Unstructured<'_>) -> Result<()> {
    let mut damage = BTreeMap::new();
    for _ in 0..u.int_in_range(0..=9)? {
        damage.insert(u.int_in_range(PROTECTED)?, u.int_in_range(1..=0x3FF_u16)?);
    }
    let mut payload = [0; 249];
    u.fill_buffer(&mut payload)?;
    payload[0] |= 0x80;
    // The format must match the SDID. Without the start flag, no CRC has to confirm the mending.
    payload[2] = payload[2] & 0xB0 | 1;
    let mut words =
        ancillary(&[&[0x5F, 0xDF, 0xFF], &payload[..], &parity(&payload[1..])].concat());
    damage.iter().for_each(|(index, mask)| words[*index] ^= mask);
    let erasures = damage.keys().filter(|index| words[**index] != word(words[**index] as u8));
    let cost = 2 * damage.len() - erasures.count();

    let sent = Payload::Ancillary { line: 19, words: words.into() };
    let record =
        verdict(&[Unit { at: Place::default(), rate: FrameRate::default(), payload: sent }]);
    if cost <= 6 {
        let positions: Vec<_> = damage.keys().map(|index| index + FLAG_WORDS).collect();
        assert_eq!(record["valid"], true, "{damage:x?}: {record:?}");
        assert_eq!(record["payload"], hex(&payload), "{damage:x?}");
        assert_eq!(record["positions"], json!(positions), "{damage:x?}");
    } else if record["valid"] == true {
        assert_ne!(record["corrected"], 0, "{damage:x?} passed for a sound packet");
    }
    Ok(())
}

/// The (272,190) code mends any eight bits.
fn analog(u: &mut Unstructured<'_>) -> Result<()> {
    let mut bits = BTreeSet::new();
    for _ in 0..u.int_in_range(1..=12)? {
        bits.insert(u.int_in_range(0..=271_u16)?);
    }
    let block = hex(&u.arbitrary::<[u8; 22]>()?);
    let list = bits.iter().map(u16::to_string).collect::<Vec<_>>().join(",");
    let line = format!("PACKET analog-errors={list} ANALOG hex=\"{block}\"");
    let channel = Channel::Packets;
    let lines = vec![notation::parse(&line, channel).expect("the line is sound")];
    let played = Programme { channel, rate: FrameRate::default(), lines }.play();
    let record = verdict(&played.expect("the line is sound").units);
    if bits.len() <= 8 {
        assert_eq!(record["analog"]["data"], block, "{line}");
        assert_eq!(record["analog"]["corrected"], bits.len(), "{line}");
    }
    Ok(())
}
