//! Which written cases a programme is most like. They suggest its clause.

use std::collections::{BTreeMap, BTreeSet};

use ccproof_model::notation::Item;
use ccproof_model::{Channel, Standard};

use crate::case::parse_color;
use crate::{Case, Suite};

/// One mark stands for every colour.
const COLOR: &str = "colour";

/// Commands that differ only in their colour have one name.
fn family(name: &str, standard: Standard) -> &str {
    match (standard, name.as_bytes()) {
        (Standard::Cea608, [b'B', _, b'O' | b'S']) => "background",
        (Standard::Arib, b"BKF" | b"RDF" | b"GRF" | b"YLF" | b"BLF" | b"MGF" | b"CNF" | b"WHF") => {
            COLOR
        }
        _ => name,
    }
}

/// The kinds of thing that a stream does, such as `SWA`, `SWA wrap` or `text U+00xx`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks(pub BTreeSet<String>);

impl Marks {
    pub fn of<'a>(channel: Channel, items: impl IntoIterator<Item = &'a (Channel, Item)>) -> Self {
        let mut marks = BTreeSet::new();
        for (to, item) in items {
            if *to != channel {
                marks.insert(format!(
                    "another channel{}",
                    if to.field() == channel.field() { "" } else { "'s field" }
                ));
            }
            match item {
                Item::Command(command) => {
                    // RU2 and RU3, or DF0 and DF5, are one command.
                    let name = command.name.trim_end_matches(|it: char| it.is_ascii_digit());
                    let name = family(name, channel.standard());
                    let words = command.arguments.iter().map(|it| &it.name);
                    let words = words.filter(|word| word.starts_with(char::is_alphabetic));
                    let mark = |word: &String| match parse_color(word, channel.standard()) {
                        Ok(_) => COLOR.to_owned(),
                        Err(_) => format!("{name} {word}"),
                    };
                    marks.extend(words.map(mark).chain([name.to_owned()]));
                }
                Item::Text(text) => {
                    let rare = text.chars().filter(|it| !it.is_ascii_alphanumeric() && *it != ' ');
                    marks.extend(rare.map(|it| match u32::from(it) {
                        ..0x80 => "punctuation".to_owned(),
                        0x3000.. => "text above U+3000".to_owned(),
                        _ => "text beyond ASCII".to_owned(),
                    }));
                    marks.extend((text.chars().count() > 8).then(|| "long text".to_owned()));
                }
                Item::Bytes(bytes) => {
                    let class = match bytes[..] {
                        [0x10, second, ..] => format!("bytes 10 {:x}x", second >> 4),
                        [first, ..] => format!("bytes {:x}x", first >> 4),
                        [] => continue,
                    };
                    marks.extend(["bytes".to_owned(), class]);
                }
            }
        }
        Self(marks)
    }

    /// The mark of one letter. No stream is given it, since nearly all have most letters.
    pub fn letter(letter: char) -> String {
        format!("letter {letter}")
    }

    /// With the channel's own kind, for a stream that does not use the first of its standard.
    pub fn with_channel(mut self, channel: Channel) -> Self {
        self.0.extend(match channel {
            Channel::Caption(1) | Channel::Service(1) | Channel::Arib(1) => None,
            Channel::Service(2..=6) => Some("channel S2-S6".to_owned()),
            Channel::Service(_) => Some("channel S7-S63".to_owned()),
            Channel::Arib(_) => Some("channel ARIB2-ARIB8".to_owned()),
            Channel::Text(_) => Some("channel T1-T4".to_owned()),
            other => Some(format!("channel {other}")),
        });
        self
    }

    pub fn of_case(case: &Case) -> Self {
        Self::of(case.channel, case.lines.iter().flat_map(|line| &line.items))
            .with_channel(case.channel)
    }
}

pub struct Kinship<'a> {
    cases: Vec<(&'a Case, Marks)>,
    /// The share of the cases that have each mark.
    shares: BTreeMap<String, f64>,
}

impl<'a> Kinship<'a> {
    pub fn new(suite: &'a Suite, standard: Standard) -> Self {
        let plain = |case: &&Case| {
            case.channel.standard() == standard
                && case.channel.has_screens()
                && !case.checkpoints.is_empty()
                && case.carrier.is_none()
                && case.settings.0.is_empty()
        };
        let cases: Vec<_> =
            suite.cases().iter().filter(plain).map(|it| (it, Marks::of_case(it))).collect();
        let mut shares = BTreeMap::new();
        for mark in cases.iter().flat_map(|(_, marks)| &marks.0) {
            *shares.entry(mark.clone()).or_default() += 1.0 / cases.len() as f64;
        }
        Self { cases, shares }
    }

    /// Higher for a mark that fewer cases have; above 1 if under about a third do.
    pub fn rarity(&self, mark: &str) -> f64 {
        -self.shares.get(mark).copied().unwrap_or(1.0 / (self.cases.len() + 1) as f64).ln()
    }

    /// The weight of the marks that two streams share, over that of those which either has.
    pub fn likeness(&self, a: &Marks, b: &Marks) -> f64 {
        let weight = |marks: &mut dyn Iterator<Item = &String>| {
            marks.map(|it| self.rarity(it) + 0.01).sum::<f64>()
        };
        weight(&mut a.0.intersection(&b.0)) / weight(&mut a.0.union(&b.0)).max(f64::MIN_POSITIVE)
    }

    /// The most alike first.
    pub fn nearest(&self, marks: &Marks) -> Vec<&'a Case> {
        let mut all: Vec<_> =
            self.cases.iter().map(|(case, own)| (self.likeness(marks, own), *case)).collect();
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all.into_iter().map(|(_, case)| case).collect()
    }
}
