//! A seed corpus and a dictionary, for a vendor's own libFuzzer or AFL++ harness.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use ccproof_model::notation::parse_hex;
use ccproof_model::{Error, Payload, Standard, Triplet, Unit};
use ccproof_suite::{Case, Stream};

use super::{Order, notes_on, stream};

/// Fuzzers try every token in every place, so a dictionary must stay small.
const TOKENS_A_NAME: usize = 4;
/// The longest command that makes a token, in bytes.
const MAX_COMMAND: usize = 8;
/// How much of a file's start makes a token.
const SIGNATURE_LEN: usize = 4;

/// Writes them, and gives what the user should know, a line each.
pub fn write_seeds(order: &Order<'_>) -> Result<Vec<String>, Error> {
    let (mut seen, mut dictionary) = (HashSet::new(), Dictionary::default());
    let left_out = order.each_case(|case, stream| {
        let units = shortened(case, stream);
        let bytes = match stream::write(order.format, case, &units, order.settings.clone()) {
            Ok(bytes) => bytes,
            Err(reason) => return Ok(Err(reason)),
        };
        if !seen.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&bytes)) {
            return Ok(Err("another case gives the same seed".into()));
        }
        order.save(&format!("corpus/{}.{}", case.id, order.format.extension()), &bytes)?;
        dictionary.learn(case, stream, &bytes);
        Ok(Ok(()))
    })?;
    let name = format!("{}.dict", order.format);
    order.save(&name, dictionary.text().as_bytes())?;
    let total =
        format!("Seeds in corpus: {}. Tokens in {name}: {}.", seen.len(), dictionary.all.len());
    Ok(notes_on(&left_out).chain([total]).collect())
}

/// Of each run of idle frames, only the first stays: it ends a packet, or a repeated code.
fn shortened(case: &Case, stream: &Stream) -> Vec<Unit<'static>> {
    // A carrier's faults are placed by frame, and ARIB's packets hold their own times.
    if case.carrier.is_some() || case.channel.standard() == Standard::Arib {
        return stream.units.clone();
    }
    let is_idle = |unit: &Unit<'_>| {
        let filler = |it: &Triplet| *it == it.field().map_or(Triplet::PADDING, Triplet::null);
        matches!(unit.payload, Payload::CcData(_)) && unit.triplets().iter().all(filler)
    };
    let (mut units, mut resting) = (Vec::new(), true);
    let frames = stream.units.chunk_by(|a, b| a.at.time == b.at.time).filter(|frame| {
        let idle = frame.iter().all(is_idle);
        !(std::mem::replace(&mut resting, idle) && idle)
    });
    for (index, frame) in frames.enumerate() {
        units.extend(frame.iter().cloned().map(|mut unit| {
            unit.at.time = case.rate.time_of(index as u64);
            unit
        }));
    }
    units
}

#[derive(Default)]
struct Dictionary {
    by_name: BTreeMap<String, Vec<Vec<u8>>>,
    all: BTreeSet<Vec<u8>>,
}

impl Dictionary {
    /// Takes each command of a case in the spelling that its seed has.
    fn learn(&mut self, case: &Case, stream: &Stream, seed: &[u8]) {
        if let Some(signature) = seed.get(..SIGNATURE_LEN) {
            self.add("start".into(), signature);
        }
        for (command, bytes) in stream.sent.iter().flat_map(|line| &line.commands) {
            let name = command.split(' ').find(|word| !word.starts_with('[')).unwrap_or_default();
            let bytes = parse_hex(bytes).unwrap_or_default();
            if !name.chars().all(|it| it.is_ascii_alphanumeric())
                || !(1..=MAX_COMMAND).contains(&bytes.len())
            {
                continue;
            }
            let standard = case.channel.standard();
            let in_seed = |token: &Vec<u8>| seed.windows(token.len()).any(|part| part == token);
            if let Some(token) = spellings(&bytes, standard).into_iter().find(in_seed) {
                self.add(format!("{standard}_{name}"), &token);
            }
        }
    }

    fn add(&mut self, name: String, token: &[u8]) {
        let tokens = self.by_name.entry(name).or_default();
        if tokens.len() < TOKENS_A_NAME && self.all.insert(token.to_vec()) {
            tokens.push(token.to_vec());
        }
    }

    fn text(&self) -> String {
        let mut text = String::from("# For libFuzzer's -dict= and AFL++'s -x.\n");
        for (name, tokens) in &self.by_name {
            for (index, token) in tokens.iter().enumerate() {
                let escaped: String = token.iter().map(|byte| format!("\\x{byte:02x}")).collect();
                let _ = writeln!(text, "{name}_{}=\"{escaped}\"", index + 1);
            }
        }
        text
    }
}

/// The ways in which formats write a command's bytes, the most telling first.
fn spellings(bytes: &[u8], standard: Standard) -> Vec<Vec<u8>> {
    let in_pairs = |head: &[u8], pairs: &[u8], marker: u8| {
        let triplets = pairs.chunks(2).flat_map(|pair| [&[marker], pair].concat());
        head.iter().copied().chain(triplets).collect::<Vec<_>>()
    };
    // An ancillary word has even parity in bit 8, and its inverse in bit 9.
    let words = bytes.iter().map(|byte| u16::from(*byte) | 0x200 >> (byte.count_ones() % 2));
    let mut binary = match standard {
        Standard::Cea608 => {
            let pair = &bytes[..bytes.len().min(2)];
            vec![in_pairs(&[], pair, 0xFC), in_pairs(&[], pair, 0xFD), pair.to_vec()]
        }
        Standard::Cea708 => {
            vec![in_pairs(&[], bytes, 0xFE), in_pairs(&bytes[..1], &bytes[1..], 0xFE)]
        }
        Standard::Arib => vec![
            words.clone().flat_map(u16::to_be_bytes).collect(),
            words.clone().flat_map(u16::to_le_bytes).collect(),
            words.map(|word| format!("{word:03x}")).collect::<Vec<_>>().join(" ").into_bytes(),
            bytes.to_vec(),
        ],
    };
    let hex =
        binary.iter().map(|it| it.iter().map(|byte| format!("{byte:02x}")).collect::<String>());
    let text: Vec<_> =
        hex.flat_map(|hex| [hex.to_uppercase().into_bytes(), hex.into_bytes()]).collect();
    binary.extend(text);
    binary
}
