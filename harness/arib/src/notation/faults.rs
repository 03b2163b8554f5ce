//! `PACKET`: what a case does to a packet on its way out.

use std::ops::RangeInclusive;

use ccproof_model::notation::{Arguments, parse_number};

use super::{send_mode, switch};
use crate::b37::{Draft, FIRST_WORD, Format, Header, Kind, WORDS, checksum, word};

/// Where the coded bits of an analog packet start among the data words.
const ANALOG_BITS: usize = 12 + 188 - 34;

type List = Vec<(usize, u16)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Which {
    Index(usize),
    Last,
    All,
}

#[derive(Clone, Debug)]
pub struct Fault {
    which: Which,
    /// The ECC, start, end and buffer bits.
    bits: [Option<bool>; 4],
    format: Option<u8>,
    kind: Option<Kind>,
    language: Option<u8>,
    continuity: Option<u8>,
    skip: u8,
    set: List,
    analog_errors: List,
    errors: List,
    erasures: List,
    flips: List,
    /// Made over the damaged words, or else spoilt.
    fresh_checksum: Option<bool>,
    words: Option<usize>,
    pub copies: usize,
    pub same_field: bool,
}

impl Fault {
    pub fn read(arguments: &mut Arguments<'_>) -> Result<Self, String> {
        let which = arguments.word(|word| match word {
            "last" => Some(Which::Last),
            "all" => Some(Which::All),
            _ => word.parse().ok().map(Which::Index),
        });
        let mut list = |name, range: RangeInclusive<usize>| {
            arguments.read(name, |text| positions(text, range)).map(Option::unwrap_or_default)
        };
        let whole = || FIRST_WORD..=FIRST_WORD + WORDS - 1;
        Ok(Self {
            which: which.unwrap_or(Which::Index(0)),
            set: list("set", 6..=254)?,
            analog_errors: list("analog-errors", 0..=271)?,
            errors: list("errors", whole())?,
            erasures: list("erasures", whole())?,
            flips: list("flip", whole())?,
            bits: [
                switch(arguments, "ecc")?,
                switch(arguments, "start")?,
                switch(arguments, "end")?,
                send_mode(arguments)?,
            ],
            format: arguments.read("format", |word| match parse_number(word) {
                Some(number @ 0..=15) => Ok(number as u8),
                _ if word == "none" => Ok(Header::NO_CAPTION),
                _ => Ok(word.parse::<Format>()? as u8),
            })?,
            kind: arguments.value("kind")?,
            language: arguments.number("language", 1..=8)?,
            continuity: arguments.number("continuity", 0..=15)?,
            skip: arguments.number("skip", 0..=15)?.unwrap_or(0),
            fresh_checksum: super::either(arguments, "checksum", ["bad", "fresh"])?,
            words: arguments.number("words", 0..=WORDS)?,
            copies: if arguments.flag("lost") {
                0
            } else {
                1 + usize::from(arguments.flag("repeat"))
            },
            same_field: arguments.flag("same-field"),
        })
    }

    pub fn applies_to(&self, index: usize, count: usize) -> bool {
        [Which::Index(index), Which::All].contains(&self.which)
            || self.which == Which::Last && index + 1 == count
    }

    /// Before the ECC and the checksum are made.
    pub fn edit(&self, draft: &mut Draft) {
        let header = &mut draft.header;
        let bits = [&mut header.ecc, &mut header.start, &mut header.end, &mut header.buffered];
        bits.into_iter().zip(self.bits).for_each(|(bit, chosen)| *bit = chosen.unwrap_or(*bit));
        header.format = self.format.unwrap_or(header.format);
        header.kind = self.kind.unwrap_or(header.kind);
        header.language = self.language.unwrap_or(header.language);
        header.continuity = (self.continuity.unwrap_or(header.continuity) + self.skip) & 15;
        let mut bytes = header.to_bytes();
        for &(position, value) in &self.set {
            match position {
                6..=9 => bytes[position - 6] = value as u8,
                _ => draft.data[position - 10] = value as u8,
            }
        }
        draft.header = Header::read(bytes);
        for (bit, _) in &self.analog_errors {
            draft.data[ANALOG_BITS + bit / 8] ^= 1 << (bit % 8);
        }
    }

    pub fn damage(&self, words: &mut Vec<u16>) {
        let mut each = |list: &List, change: fn(u16, u16) -> u16| {
            for (position, mask) in list {
                if let Some(sent) = words.get_mut(position - FIRST_WORD) {
                    *sent = change(*sent, *mask);
                }
            }
        };
        each(&self.errors, |sent, mask| word((sent ^ mask) as u8));
        each(&self.erasures, |sent, mask| word((sent ^ mask) as u8) ^ 0x300);
        each(&self.flips, |sent, mask| sent ^ mask);
        if let (Some(fresh), Some((sum, covered))) = (self.fresh_checksum, words.split_last_mut()) {
            *sum = if fresh { checksum(covered.iter().copied()) } else { *sum ^ 1 };
        }
        words.truncate(self.words.unwrap_or(usize::MAX));
    }
}

/// `17,20-25,157:aa`
fn positions(text: &str, range: RangeInclusive<usize>) -> Result<List, String> {
    let entry = |entry: &str| {
        let (places, mask) = entry.split_once(':').unwrap_or((entry, "55"));
        let mask = u16::from_str_radix(mask, 16).ok().filter(|mask| *mask <= 0x3FF)?;
        let place = |text: &str| text.parse().ok().filter(|place| range.contains(place));
        let (first, last) = places.split_once('-').unwrap_or((places, places));
        Some((place(first)?..=place(last)?).map(move |place: usize| (place, mask)))
    };
    let entries = text.split(',').map(entry).collect::<Option<Vec<_>>>().ok_or_else(|| {
        format!(
            "{text:?} is not a list such as 17,20-25,157:aa, from {} to {}",
            range.start(),
            range.end()
        )
    })?;
    Ok(entries.into_iter().flatten().collect())
}
