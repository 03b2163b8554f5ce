//! The user data of a picture, apart from the codec's wrapping.

use ccproof_model::{Field, Triplet};

use crate::mpeg::bits::BitWriter;
use crate::mpeg::options::Options;
use crate::mpeg::video::{A53, DVD, SCTE20_LINE_21};

/// `cc_count` has five bits, in A/53 and in SCTE 20.
const MAX_COUNT: usize = 31;

/// An active format of "full frame", and bar data that has `GA94` but is not captions.
pub const AFD_AND_BARS: [&[u8]; 2] = [b"DTG1\x41\xF8", b"GA94\x06\x0F\xFF"];

/// The triplets of each `cc_data()` in the picture.
pub fn a53_parts<'a>(
    cc_data: &'a [Triplet],
    options: &Options,
) -> impl Iterator<Item = &'a [Triplet]> + use<'a> {
    let cc_data = if options.a53 { cc_data } else { &[] };
    // Each field's pair goes in a part of its own, so a reader that keeps only one loses text.
    let split = if options.several_sei { cc_data.len().min(1) } else { 0 };
    let (first, rest) = cc_data.split_at(split);
    first.chunks(MAX_COUNT).chain(rest.chunks(MAX_COUNT))
}

pub fn a53(triplets: &[Triplet], out: &mut Vec<u8>) {
    out.extend_from_slice(A53);
    out.extend_from_slice(&[0xC0 | triplets.len() as u8, 0xFF]);
    for triplet in triplets {
        out.extend_from_slice(&triplet.0);
    }
    out.push(0xFF);
}

fn pairs(cc_data: &[Triplet]) -> impl Iterator<Item = (Field, [u8; 2])> {
    let valid = cc_data.iter().filter(|triplet| triplet.valid());
    valid.filter_map(|triplet| Some((triplet.field()?, triplet.data())))
}

/// Each block of SCTE 20 user data in the picture. `first` is the field that is shown first.
pub fn scte20(cc_data: &[Triplet], first: Field) -> Vec<Vec<u8>> {
    let block = |pairs: &[(Field, [u8; 2])]| {
        let mut bytes = vec![0x03, 0x81];
        let mut bits = BitWriter::new(&mut bytes);
        bits.put(5, pairs.len() as u32);
        for (field, data) in pairs {
            bits.put(2, 0).put(2, if *field == first { 1 } else { 2 }).put(5, SCTE20_LINE_21);
            bits.put(8, data[0].reverse_bits().into()).put(8, data[1].reverse_bits().into());
            bits.flag(true);
        }
        bits.put(4, 0).align(true);
        bytes
    };
    pairs(cc_data).collect::<Vec<_>>().chunks(MAX_COUNT).map(block).collect()
}

/// One block for a whole group of pictures, its fields in strict turn.
pub fn dvd(group: &[Vec<Triplet>], out: &mut Vec<u8>) {
    let mut entries = Vec::new();
    for (frame, cc_data) in group.iter().enumerate() {
        for (field, data) in pairs(cc_data) {
            while entries.len() < frame * 2 || entries.len() % 2 != field as usize {
                entries.push([0x80, 0x80]);
            }
            entries.push(data);
        }
    }
    entries.resize(entries.len().max(group.len() * 2).next_multiple_of(2), [0x80, 0x80]);
    out.extend_from_slice(DVD);
    out.push(0x80 | ((entries.len() / 2).min(MAX_COUNT) as u8) << 1);
    for (data, marker) in entries.into_iter().zip([0xFF, 0xFE].into_iter().cycle()) {
        out.extend_from_slice(&[marker, data[0], data[1]]);
    }
}
