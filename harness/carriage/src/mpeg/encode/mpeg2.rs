//! MPEG-2 Main Profile pictures (ISO/IEC 13818-2 6.2) of DC terms and skipped macroblocks.

use ccproof_model::{Field, TimeCode};

use super::{Kind, Plan, user_data};
use crate::mpeg::bits::BitWriter;
use crate::mpeg::options::Options;

fn start(code: u8, out: &mut Vec<u8>) -> BitWriter<'_> {
    out.extend_from_slice(&[0, 0, 1, code]);
    BitWriter::new(out)
}

fn user_data(bytes: &[u8], out: &mut Vec<u8>) {
    start(0xB2, out);
    out.extend_from_slice(bytes);
}

/// SCTE 20 and DVD data count fields, so they go in an interlaced sequence where the rate has one.
fn is_interlaced(options: &Options) -> bool {
    (options.scte20 || options.dvd) && matches!(options.rate.nominal(), 25 | 30)
}

pub fn picture(plan: &Plan<'_>, options: &Options, out: &mut Vec<u8>) {
    let interlaced = is_interlaced(options);
    if plan.kind == Kind::I {
        sequence_and_group(plan, options, out);
    }
    let (forward, backward) = (plan.kind != Kind::I, plan.kind == Kind::B);
    let mut bits = start(0x00, out);
    bits.put(10, plan.index as u32).put(3, plan.kind as u32 + 1).put(16, 0xFFFF);
    for _ in 0..u8::from(forward) + u8::from(backward) {
        bits.put(4, 0b0111);
    }
    bits.flag(false).align(false);

    let f_codes = |used| if used { 0x11 } else { 0xFF };
    let mut bits = start(0xB5, out);
    bits.put(4, 8).put(8, f_codes(forward)).put(8, f_codes(backward)).put(2, 0).put(2, 3);
    // top_field_first, frame_pred_frame_dct, five tools unused, chroma_420_type, progressive_frame.
    bits.flag(interlaced).flag(true).put(5, 0).put(2, 3).flag(false).align(false);

    captions(plan, options, out);
    let (width, height) = options.size();
    let rows = if interlaced { height.div_ceil(32) * 2 } else { height / 16 };
    for y in 0..rows {
        slice(plan, y, width / 16, out);
    }
}

fn sequence_and_group(plan: &Plan<'_>, options: &Options, out: &mut Vec<u8>) {
    /// In units of 400 bit/s and of 16 kbit: well above what the largest picture needs.
    const BIT_RATE: u32 = 25_000;
    const VBV_BUFFER_SIZE: u32 = 112;
    let ((width, height), rate) = (options.size(), options.rate);
    let mut bits = start(0xB3, out);
    bits.put(12, width).put(12, height).put(4, if options.slate { 3 } else { 2 });
    bits.put(4, rate.code().into()).put(18, BIT_RATE).flag(true).put(10, VBV_BUFFER_SIZE).put(3, 0);

    let high_level = options.slate || rate.nominal() > 30;
    let mut bits = start(0xB5, out);
    bits.put(4, 1).put(8, if high_level { 0x44 } else { 0x48 }).flag(!is_interlaced(options));
    bits.put(2, 1).put(16, 0).flag(true).put(8, 0).flag(!options.b_frames).put(7, 0);

    let code = TimeCode::from_frame(plan.frame, rate, false);
    let mut bits = start(0xB8, out);
    bits.flag(false).put(5, code.hours % 24).put(6, code.minutes.into()).flag(true);
    bits.put(6, code.seconds.into()).put(6, code.frames.into()).flag(true).flag(false).align(false);
    if options.dvd {
        start(0xB2, out);
        user_data::dvd(plan.group, out);
    }
}

fn captions(plan: &Plan<'_>, options: &Options, out: &mut Vec<u8>) {
    let cc_data = &plan.group[plan.index];
    if options.other_sei_first {
        user_data(b"ccproof: user data that is not captions", out);
    }
    if options.afd_first {
        user_data::AFD_AND_BARS.iter().for_each(|bytes| user_data(bytes, out));
    }
    if options.scte20 {
        let first = if is_interlaced(options) { Field::One } else { Field::Two };
        user_data::scte20(cc_data, first).iter().for_each(|bytes| user_data(bytes, out));
    }
    for triplets in user_data::a53_parts(cc_data, options) {
        start(0xB2, out);
        user_data::a53(triplets, out);
    }
}

fn slice(plan: &Plan<'_>, y: u32, columns: u32, out: &mut Vec<u8>) {
    let mut bits = start(y as u8 + 1, out);
    bits.put(5, 1).flag(false);
    let (mut increment, mut predictor, mut after_intra) = (1, 128, false);
    for x in 0..columns {
        let intra = plan.is_intra(x, y);
        // A slice's ends cannot be skipped, nor in a B-picture what follows an intra macroblock.
        if !(intra || x == 0 || x == columns - 1 || after_intra && plan.kind == Kind::B) {
            (increment, predictor, after_intra) = (increment + 1, 128, false);
            continue;
        }
        address_increment(&mut bits, increment);
        (increment, after_intra) = (1, intra);
        if !intra {
            // Forward prediction with no coefficients, and a zero vector.
            bits.put(
                if plan.kind == Kind::B { 4 } else { 3 },
                if plan.kind == Kind::B { 2 } else { 1 },
            );
            bits.put(2, 0b11);
            predictor = 128;
            continue;
        }
        match plan.kind {
            Kind::I => bits.put(1, 1),
            _ => bits.put(5, 0b00011),
        };
        for luma in plan.canvas.macroblock(x, y) {
            luma_block(&mut bits, luma - std::mem::replace(&mut predictor, luma));
        }
        // Two chroma blocks that keep their predictor, grey.
        bits.put(8, 0b0010_0010);
    }
    bits.align(false);
}

/// Table B-1.
fn address_increment(bits: &mut BitWriter<'_>, mut increment: u32) {
    while increment > 33 {
        bits.put(11, 0b1000);
        increment -= 33;
    }
    let (length, base) = match increment {
        1 => (1, 2),
        2..=3 => (3, 5),
        4..=5 => (4, 7),
        6..=7 => (5, 9),
        8..=9 => (7, 15),
        10..=15 => (8, 21),
        16..=21 => (10, 39),
        _ => (11, 57),
    };
    bits.put(length, base - increment);
}

/// A DC difference (Table B-12), then the end of the block.
fn luma_block(bits: &mut BitWriter<'_>, difference: i32) {
    let size = u32::BITS - difference.unsigned_abs().leading_zeros();
    match size {
        0 => bits.put(3, 0b100),
        1 | 2 => bits.put(2, size - 1),
        3 => bits.put(3, 0b101),
        _ => bits.put(size - 1, !1),
    };
    bits.put(size, (difference - i32::from(difference < 0)).cast_unsigned()).put(2, 0b10);
}
