//! The three packets and four error cases were computed with the Python library reedsolo 1.7.0.

use ccproof_model::notation::parse_hex;
use ccproof_model::{FrameRate, Place, Rule};
use quickcheck::{Gen, QuickCheck};
use rstest::rstest;

use super::reed_solomon::{self, LENGTH};
use super::*;
use crate::b24::*;
use crate::rules;

/// One packet on each line, from its ADF: a dummy, management data and text.
const VECTORS: &str = include_str!("../../../../golden/arib/packets.txt");

fn vector(index: usize) -> Vec<u16> {
    let line = VECTORS.lines().filter(|line| !line.starts_with('#')).nth(index).unwrap();
    line.split(' ').skip(FIRST_WORD).map(|word| u16::from_str_radix(word, 16).unwrap()).collect()
}

fn read(words: &[u16]) -> Packet {
    Packet::read(words, Place::default(), &mut ())
}

/// Flips bits of low bytes and keeps the parity good.
fn damaged(mut words: Vec<u16>, errors: &[(usize, u8)]) -> Vec<u16> {
    for (position, mask) in errors {
        words[position - FIRST_WORD] = word(words[position - FIRST_WORD] as u8 ^ mask);
    }
    words
}

#[test]
fn the_three_packets_are_written_word_for_word() {
    let mut text = Writer::new(Profile::Full);
    let controls: [(Op, &[u16]); 8] = [
        (Op::Sdf, &[620, 480]),
        (Op::Sdp, &[170, 30]),
        (Op::Shs, &[4]),
        (Op::Svs, &[24]),
        (Op::Ssm, &[36, 36]),
        (Op::Aps, &[3, 4]),
        (Op::Nsz, &[]),
        (Op::Bkf, &[]),
    ];
    controls.iter().for_each(|(op, values)| text.control(op.with(values)));
    assert!("電波産業会".chars().all(|character| text.text(character)));
    let management = Group::new(Body::Management(vec![Language::new(1, 8)]), Vec::new());
    let statement =
        Group::new(Body::Statement(1), vec![DataUnit::text([0x0C]), DataUnit::text(text.bytes)]);
    let (mut drafts, mut counter) = (vec![Draft::blank(Format::Hd, Kind::Dummy)], 0);
    for (group, correction) in [(management, 0), (statement, -6 * 3003)] {
        let ccis = Some(Ccis::new(StyleConversion::HdSidePanel, DrcsConversion::ModeB));
        let pes = &Pes { ccis, superimpose: false, group: &group.to_bytes() }.to_bytes(900_000);
        let (language, timing) = (group.language(), Timing::pts(correction));
        drafts.extend(
            Page { format: Format::Hd, language, timing, pid: Page::PID, pes }.drafts(&mut counter),
        );
    }
    assert_eq!(drafts.len(), 3);
    for (index, mut draft) in drafts.into_iter().enumerate() {
        draft.header.continuity = index as u8;
        assert_eq!(draft.words()[..], vector(index));
        let packet = read(&vector(index));
        assert_eq!((packet.fault, packet.header, packet.data()), (None, draft.header, &draft.data));
    }
}

#[rstest]
#[case(&[(7, 0xFF)], None)]
#[case(&[(10, 0x01), (260, 0x80)], None)]
#[case(&[(17, 0x55), (157, 0xAA), (255, 0x0F)], None)]
#[case(&[(17, 0x55), (107, 0x01), (157, 0xAA), (255, 0x0F)], Some(rules::ECC))]
fn three_errors_are_corrected_and_four_are_not(
    #[case] errors: &[(usize, u8)],
    #[case] fault: Option<&Rule>,
) {
    let packet = read(&damaged(vector(2), errors));
    assert_eq!(packet.fault, fault);
    if fault.is_none() {
        assert_eq!(packet.payload(), read(&vector(2)).payload());
        assert!(packet.corrected.iter().eq(errors.iter().map(|error| &error.0)));
    }
}

#[rstest]
#[case::did(3, 0x01, rules::DID)]
#[case::sdid(4, 0x04, rules::SDID)]
#[case::data_count(5, 0x01, rules::LENGTH)]
#[case::unprotected_header_word(6, 0x01, rules::CHECKSUM)]
#[case::checksum(261, 0x01, rules::CHECKSUM)]
fn damage_outside_the_code_makes_a_packet_invalid(
    #[case] position: usize,
    #[case] mask: u8,
    #[case] rule: &Rule,
) {
    assert_eq!(read(&damaged(vector(2), &[(position, mask)])).fault, Some(rule));
}

#[test]
fn six_words_with_bad_parity_are_corrected_as_erasures() {
    let mut words = vector(2);
    words[100..106].iter_mut().for_each(|word| *word ^= 0x07);
    assert_eq!(read(&words).corrected, [103, 104, 105, 106, 107, 108]);
    words[106] ^= 0x07;
    assert_eq!(read(&words).fault, Some(rules::ECC));
}

#[test]
fn errors_and_erasures_within_capacity_are_corrected() {
    fn property(
        seed: Vec<u8>,
        start: u8,
        step: u8,
        erased: u8,
        masks: (u8, u8, u8, u8, u8, u8),
    ) -> bool {
        let mut code: [u8; LENGTH] = std::array::from_fn(|index| *seed.get(index).unwrap_or(&0));
        let parity = reed_solomon::parity(&code[..248]);
        code[248..].copy_from_slice(&parity);
        let (erased, mut received) = (usize::from(erased % 7), code);
        let place = |index| (usize::from(start) + index * usize::from(step % 40 + 1)) % LENGTH;
        let places: Vec<_> = (0..erased + (6 - erased) / 2).map(place).collect();
        places.iter().zip(<[u8; 6]>::from(masks)).for_each(|(at, mask)| received[*at] ^= mask);
        reed_solomon::correct(&received, &places[..erased]) == Some(code)
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(248, 37))
        .tests(1000)
        .quickcheck(property as fn(_, _, _, _, _) -> bool);
}

#[test]
fn the_code_agrees_with_the_reed_solomon_crate() {
    fn property(seed: Vec<u8>, errors: (u8, u8, u8), mask: u8) {
        let data: [u8; 248] = std::array::from_fn(|index| *seed.get(index).unwrap_or(&mask));
        let theirs = ::reed_solomon::Encoder::new(6).encode(&data);
        assert_eq!(reed_solomon::parity(&data), theirs.ecc());
        let mut received: [u8; LENGTH] = std::array::from_fn(|index| theirs[index]);
        for (at, turn) in <[u8; 3]>::from(errors).into_iter().zip(0..) {
            received[usize::from(at) % LENGTH] ^= mask.rotate_left(turn);
        }
        let mended = ::reed_solomon::Decoder::new(6).correct(&received, None).unwrap();
        assert_eq!(reed_solomon::correct(&received, &[]).unwrap()[..], mended[..]);
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(300, 37))
        .tests(300)
        .quickcheck(property as fn(_, _, _));
}

#[test]
fn a_wrong_correction_is_never_valid() {
    let mut miscorrected = 0;
    for seed in 0..1500 {
        let errors = [0, 1, 2, 3]
            .map(|n| (7 + n * 63 + seed * (n + 1) % 61, (seed * (2 * n + 3) % 255 + 1) as u8));
        let words = damaged(vector(2), &errors);
        let code = std::array::from_fn(|index| words[4 + index] as u8);
        miscorrected += usize::from(reed_solomon::correct(&code, &[]).is_some());
        assert_eq!(read(&words).fault, Some(rules::ECC), "{errors:?}");
    }
    assert!(miscorrected > 100, "the sample must reach the code's wrong answers");
}

#[test]
fn the_analog_code_corrects_eight_bits() {
    let packet = analog::Packet {
        service: 0x92,
        control: 0x20,
        block: std::array::from_fn(|index| index as u8 + 1),
    };
    let sent = parse_hex(
        "55 55 A7 92 60 80 C0 00 41 81 C1 01 42 82 C2 02 43 83 C3 03 44 84 C4 04 45 85 05 \
         A2 C5 6C 2F 24 87 4E 34 8D 29",
    )
    .unwrap();
    assert_eq!(packet.to_bytes(), sent);
    for first in 0..272 {
        let mut bytes = sent.clone();
        (0..8)
            .map(|n| (first + n * (first % 30 + 1)) % 272)
            .for_each(|bit| bytes[3 + bit / 8] ^= 1 << (bit % 8));
        assert_eq!(analog::Packet::read(&bytes), Ok((packet, 8)));
    }
}

#[test]
fn both_kinds_of_display_timing_read_back() {
    let rate = FrameRate::Fps29_97;
    assert_eq!(Timing::time(-45, rate).0, [1, 2, 2, 0, 0, 0x01, 0x15, 0xFF]);
    assert_eq!(Timing::time(-45, rate).correction(rate), Some(-45 * 3003));
    assert_eq!(Timing::pts((1 << 33) - 1).correction(rate), Some((1 << 33) - 1));
}

#[test]
fn a_crc_that_would_be_divided_gets_a_nul() {
    let mut group = Group::new(Body::Statement(1), vec![DataUnit::text([0x20; 134])]);
    assert_eq!(Pes::HEADER_BYTES + group.to_bytes().len(), 185);
    avoid_split_crc(&mut group);
    assert_eq!(group.units[0].data[133..], [0x20, 0]);
}
