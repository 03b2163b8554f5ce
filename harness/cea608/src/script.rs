//! The notation of cases, turned into pairs and sent at each field's rate.

use std::collections::{BTreeMap, VecDeque};

use ccproof_model::notation::{Arguments, Command, Item, parse_number};
use ccproof_model::{CcType, Channel, Frame, FrameRate, Script, Sent, Transmitter, Triplet};

use crate::article::Article;
use crate::charset::{Spelling, basic_bytes};
use crate::code::{Address, Code, with_parity};
use crate::line::NULL_PAIR;
use crate::url::Url;
use crate::xds::{Class, END, checksum};

/// The most pairs that one `NULL` or `LOSS` sends: an hour's worth.
pub const MAX_RUN: u32 = 108_000;
/// The most pairs in a field's queue: more than the longest case can send.
const MAX_WAITING: usize = 1 << 18;

/// Takes the commands of docs/notation-608.md. Each frame says how many pairs it has room for, so
/// the rate changes nothing here.
pub fn script(_rate: FrameRate) -> Box<dyn Script> {
    Box::new(Queues::default())
}

#[derive(Default)]
struct Queues([Queue; 2]);

#[derive(Default)]
struct Queue {
    /// `None` is a pair with `cc_valid` 0.
    pairs: VecDeque<Option<[u8; 2]>>,
    /// A character that waits for another to share its pair.
    odd: Option<u8>,
    /// The bytes of the item being queued.
    sent: Vec<u8>,
    /// The informational characters so far of each XDS packet left open.
    open: BTreeMap<(Class, u8), Vec<u8>>,
}

impl Queue {
    fn byte(&mut self, byte: u8) {
        self.sent.push(byte);
        match self.odd.take() {
            Some(first) => self.pairs.push_back(Some([first, byte])),
            None => self.odd = Some(byte),
        }
    }

    fn align(&mut self) {
        self.pairs.extend(self.odd.take().map(|first| Some([first, NULL_PAIR[1]])));
    }

    fn raw(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.align();
        bytes.into_iter().for_each(|byte| self.byte(byte));
        self.align();
    }

    fn whole_pairs(&mut self, bytes: &[u8]) {
        self.raw(bytes.iter().copied().map(with_parity));
    }

    fn code(&mut self, code: Code, address: Address, copies: usize) {
        (0..copies).for_each(|_| self.whole_pairs(&code.bytes(address)));
    }

    fn item(&mut self, item: &Item, channel: Channel, address: Address) -> Result<(), String> {
        match item {
            Item::Bytes(bytes) => self.whole_pairs(bytes),
            Item::Command(command) => self.command(command, address)?,
            Item::Text(text) => {
                for character in text.chars() {
                    // URLs are in ISO 8859-1 (CTA-608-E 7.11).
                    let ascii = (channel == Channel::Url && character.is_ascii_graphic())
                        .then_some(Spelling::Basic(character as u8));
                    match ascii.or_else(|| Spelling::of(character)) {
                        Some(Spelling::Basic(byte)) => self.byte(with_parity(byte)),
                        Some(Spelling::Special(code)) => self.code(code, address, 2),
                        Some(Spelling::Extended(stand_in, code)) => {
                            self.byte(with_parity(stand_in));
                            self.code(code, address, 2);
                        }
                        None => return Err(format!("{character:?} is not a 608 character")),
                    }
                }
            }
        }
        Ok(())
    }

    fn command(&mut self, command: &Command, address: Address) -> Result<(), String> {
        let mut arguments = command.reader();
        match command.name.as_str() {
            "RAW" => self.raw(arguments.hex("hex")?.ok_or("RAW needs `hex=`")?),
            "XDS" => self.xds(&mut arguments)?,
            "URL" => {
                let text = read_url(&mut arguments)?.encode()?;
                text.bytes().for_each(|byte| self.byte(with_parity(byte)));
            }
            "ARTICLE" => {
                let items = read_article(&mut arguments)?.items()?;
                items.iter().try_for_each(|item| self.item(item, Channel::Article, address))?;
            }
            name @ ("NULL" | "LOSS") => {
                let count = arguments.word(parse_number).unwrap_or(1);
                if !(0..=MAX_RUN.into()).contains(&count) {
                    return Err(format!("{name} takes a count from 0 to {MAX_RUN}"));
                }
                self.align();
                self.pairs.extend((0..count).map(|_| (name == "NULL").then_some(NULL_PAIR)));
            }
            name => {
                let code = Code::read(name, &mut arguments)?;
                self.code(code, address, if arguments.flag("once") { 1 } else { 2 });
            }
        }
        arguments.finish()
    }

    fn xds(&mut self, arguments: &mut Arguments<'_>) -> Result<(), String> {
        let class: Class = arguments.value("class")?.ok_or("XDS needs `class=`")?;
        let kind = arguments.number("type", 0..=0x7F)?.ok_or("XDS needs `type=`")?;
        let mut characters = arguments.hex("hex")?.unwrap_or_default();
        characters.extend(arguments.read("text", basic_bytes)?.unwrap_or_default());
        let continued = arguments.flag("continue");
        self.whole_pairs(&[if continued { class.resume() } else { class.start() }, kind]);
        self.whole_pairs(&characters);

        let mut all = self.open.remove(&(class, kind)).filter(|_| continued).unwrap_or_default();
        all.append(&mut characters);
        if arguments.flag("open") {
            self.open.insert((class, kind), all);
        } else {
            let given = arguments.number("checksum", 0..=0x7F)?;
            self.whole_pairs(&[END, given.unwrap_or_else(|| checksum(class, kind, &all))]);
        }
        Ok(())
    }
}

fn read_url(arguments: &mut Arguments<'_>) -> Result<Url, String> {
    Ok(Url {
        url: arguments.value("url")?.ok_or("URL needs `url=`")?,
        kind: arguments.value("type")?,
        name: arguments.value("name")?,
        expires: arguments.value("expires")?,
        script: arguments.value("script")?,
    })
}

fn read_article(arguments: &mut Arguments<'_>) -> Result<Article, String> {
    let pages = std::iter::from_fn(|| arguments.text("page"));
    Ok(Article {
        pages: pages.map(|page| page.split('|').map(str::to_owned).collect()).collect(),
        name: arguments.value("name")?.ok_or("ARTICLE needs `name=`")?,
        cleared: arguments.flag("clear"),
    })
}

impl Script for Queues {
    fn send(&mut self, line: &[(Channel, Item)]) -> Result<Vec<Sent>, String> {
        let mut send = |(channel, item): &(Channel, Item)| {
            let address = Address::of(*channel)?;
            let queue = &mut self.0[address.field as usize];
            let outcome = queue.item(item, *channel, address);
            let bytes = std::mem::take(&mut queue.sent);
            if queue.pairs.len() > MAX_WAITING {
                return Err(format!("the pairs that wait are over the limit of {MAX_WAITING}"));
            }
            outcome.map(|()| Sent { item: item.clone(), bytes })
        };
        let sent = line.iter().map(&mut send).collect();
        self.0.iter_mut().for_each(Queue::align);
        sent
    }
}

impl Transmitter for Queues {
    fn transmit(&mut self, frame: &mut Frame) {
        for triplet in &mut frame.cc_data {
            let Some(field) = triplet.field() else { continue };
            match self.0[field as usize].pairs.pop_front() {
                Some(Some(pair)) => *triplet = Triplet::line21(field, pair),
                Some(None) => {
                    let cc_type = [CcType::Field1, CcType::Field2][field as usize];
                    *triplet = Triplet::new(false, cc_type, [0, 0]);
                }
                None => {}
            }
        }
    }

    fn is_idle(&self) -> bool {
        self.0.iter().all(|queue| queue.pairs.is_empty())
    }
}
