//! RS(254,248) of 2.2.3.10: what it must correct, and what B1 then calls invalid.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use ccproof_model::notation::hex;
use oorandom::Rand32;

use super::packet::{GENERATOR, HD_SDID, Packet, Payload, TEXT_WORDS, multiply, page};
use super::sheet::Sheet;

/// The protected words and the ECC.
const CODEWORD: RangeInclusive<usize> = 7..=260;
const INVALID: &str = "RECORD valid=no";

/// Seeded packets and damage, for one case.
struct Bench {
    sheet: Sheet,
    random: Rand32,
    sent: u8,
}

impl Bench {
    fn new(sheet: Sheet, seed: u64) -> Self {
        Self { sheet, random: Rand32::new(seed), sent: 0 }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.rand_range(0..limit as u32) as usize
    }

    fn mask(&mut self) -> u8 {
        self.random.rand_range(1..256) as u8
    }

    /// `given`, and others up to `count`.
    fn positions(&mut self, count: usize, given: &[usize]) -> Vec<usize> {
        let mut positions: BTreeSet<_> = given.iter().copied().collect();
        while positions.len() < count {
            positions.insert(CODEWORD.start() + self.below(CODEWORD.count()));
        }
        positions.into_iter().collect()
    }

    fn burst(&mut self, length: usize) -> Vec<usize> {
        let start = CODEWORD.start() + self.below(CODEWORD.count() + 1 - length);
        (start..start + length).collect()
    }

    /// ECC, and the next continuity index.
    fn first_word(&mut self) -> u8 {
        self.sent = (self.sent + 1) % 16;
        0x80 | self.sent
    }

    /// A dummy may hold any data (Table 2-28), and has no CRC that could stand in for the ECC.
    fn dummy(&mut self) -> Payload {
        let mut payload: Payload = std::array::from_fn(|_| self.random.rand_u32() as u8);
        payload[..4].copy_from_slice(&[self.first_word(), 0x00, 0x01, 0x3F]);
        payload
    }

    /// Damage that the checksum shows, as a receiver without ECC needs. The first `marked` words
    /// are erasures.
    fn damaged(&mut self, payload: &Payload, positions: &[usize], marked: usize) -> Packet {
        let sound = Packet::new(HD_SDID, payload);
        loop {
            let mut packet = sound.clone();
            for (index, position) in positions.iter().enumerate() {
                packet.damage(*position, self.mask(), index < marked);
            }
            if !packet.checksum_holds() {
                return packet;
            }
        }
    }

    fn corrected(&mut self, positions: &[usize], marked: usize) {
        let payload = self.dummy();
        let packet = self.damaged(&payload, positions, marked);
        let record = format!("RECORD valid=yes payload=\"{}\"", hex(&payload));
        self.sheet.point(name(positions, marked), packet, record);
    }

    /// About one such packet in 3000 would be corrected to a wrong one whose checksum holds, which
    /// B1 calls valid. The reference follows B1, so its passing shows that these seeds give none.
    fn rejected(&mut self, positions: &[usize]) {
        let payload = self.dummy();
        let packet = self.damaged(&payload, positions, 0);
        self.sheet.point(name(positions, 0), packet, INVALID);
    }

    /// Adds four of the seven words of a codeword, so that a decoder "corrects" the other three.
    fn misled(&mut self) {
        let sound = Packet::new(HD_SDID, &self.dummy());
        loop {
            let (positions, scale) = (self.burst(GENERATOR.len()), self.mask());
            let after = |count: usize| {
                let mut packet = sound.clone();
                for (position, term) in positions.iter().zip(GENERATOR).take(count) {
                    packet.damage(*position, multiply(term, scale), false);
                }
                packet
            };
            if !after(4).checksum_holds() && !after(GENERATOR.len()).checksum_holds() {
                return self.sheet.point(name(&positions[..4], 0), after(4), INVALID);
            }
        }
    }

    /// Shows that the receiver does not call every packet invalid.
    fn finish_with_a_sound_packet(mut self) -> String {
        let packet = Packet::new(HD_SDID, &self.dummy());
        self.sheet.point("no damage", packet, "RECORD valid=yes");
        self.sheet.finish()
    }
}

fn name(positions: &[usize], marked: usize) -> String {
    let words = positions.iter().enumerate().map(|(index, position)| {
        format!("{position}{}", if index < marked { " (bad parity)" } else { "" })
    });
    format!("damage to word {}", words.collect::<Vec<_>>().join(", "))
}

fn correcting(id: &str, says: &str, needs: &str) -> Sheet {
    Sheet::packets(id, says, "b37.ecc-corrects b37.valid-after-correction", needs)
        .with("feature b37-ecc")
}

pub(super) fn every_position() -> String {
    let says = "One bad word is corrected at each of the 254 positions.";
    let mut bench = Bench::new(correcting("sweep.ecc-one-word", says, "ecc.one-word"), 1);
    CODEWORD.for_each(|position| bench.corrected(&[position], 0));
    bench.sheet.finish()
}

pub(super) fn few_samples() -> String {
    samples("sweep", 24, 100)
}

pub(super) fn many_samples() -> String {
    samples("exhaustive", 240, 200)
}

fn samples(kind: &str, count: usize, seed: u64) -> String {
    let id = |name: &str| format!("{kind}.ecc-{name}");
    let mut text = String::new();
    for (words, name) in [(2, "two"), (3, "three")] {
        let says = format!("In {count} seeded packets, {name} bad words are corrected.");
        let sheet = correcting(&id(&format!("{name}-words")), &says, &format!("ecc.{name}-words"));
        let mut bench = Bench::new(sheet, seed + words as u64);
        for _ in 0..count {
            let positions = bench.positions(words, &[]);
            bench.corrected(&positions, 0);
        }
        text += &bench.sheet.finish();
    }

    let says =
        "Bursts of two and three words are corrected, at both ends and across the ECC's start.";
    let mut bench = Bench::new(correcting(&id("bursts"), says, "ecc.three-words"), seed + 4);
    for start in [7, 253, 254, 258] {
        bench.corrected(&[start, start + 1, start + 2], 0);
    }
    for turn in 0..count {
        let positions = bench.burst(2 + turn % 2);
        bench.corrected(&positions, 0);
    }
    text += &bench.sheet.finish();

    let says = "Each mix of marked and unmarked bad words within the code's capacity is corrected.";
    let sheet = Sheet::packets(id("erasures"), says, "b37.ecc-erasures", "ecc.erasures-and-errors");
    let mut bench = Bench::new(sheet.with("feature b37-erasures"), seed + 5);
    let mixes = (1..=6).flat_map(|marked| (0..=(6 - marked) / 2).map(move |more| (marked, more)));
    for (marked, more) in mixes.cycle().take(count) {
        let mut positions = bench.positions(marked + more, &[]);
        positions.rotate_left(bench.below(marked + more));
        bench.corrected(&positions, marked);
    }
    text += &bench.sheet.finish();

    let says = "Four to eleven bad words, scattered or in a burst, make a packet invalid.";
    let sheet = Sheet::packets(id("too-many"), says, "b37.invalid-ecc", "ecc.four-words");
    let mut bench = Bench::new(sheet, seed + 6);
    for turn in 0..count {
        let words = 4 + turn % 8;
        let positions =
            if turn % 3 == 0 { bench.burst(words) } else { bench.positions(words, &[]) };
        bench.rejected(&positions);
    }
    text += &bench.finish_with_a_sound_packet();

    let says = "Four bad words that lie three from another codeword are caught by the checksum.";
    let checks = "b37.invalid-checksum b37.invalid-ecc";
    let sheet = Sheet::packets(id("misleading"), says, checks, "ecc.wrong-correction");
    let mut bench = Bench::new(sheet, seed + 7);
    (0..count).for_each(|_| bench.misled());
    text + &bench.finish_with_a_sound_packet() + &wrong_text(&id("wrong-text"), count, seed + 8)
}

/// A wrong correction can get past the checksum here, so the case relies on the data group's CRC.
fn wrong_text(id: &str, count: usize, seed: u64) -> String {
    let says = "A page with four to eight bad words, one of them in its text, is never shown.";
    let sheet = Sheet::screens(id, says, "b37.invalid-ecc", "ecc.text-past-correction");
    let mut bench = Bench::new(sheet.with("feature arib-group-crc"), seed);
    bench.sheet.point("the page before", "B37 CS \"最初\"", "\"最初\"");
    for (turn, in_text) in TEXT_WORDS.cycle().take(count).enumerate() {
        let payload = page([bench.first_word(), 0x00, 0x61, 0x28]);
        let positions = bench.positions(4 + turn % 5, &[in_text]);
        let packet = bench.damaged(&payload, &positions, 0);
        bench.sheet.point(name(&positions, 0), packet, "\"最初\"");
    }
    let sound = Packet::new(HD_SDID, &page([bench.first_word(), 0x00, 0x61, 0x28]));
    bench.sheet.point("no damage", sound, "\"字幕\"");
    bench.sheet.finish()
}
