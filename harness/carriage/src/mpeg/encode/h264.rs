//! H.264 Main Profile pictures (7.3) of Intra 16x16 DC terms and skipped macroblocks, in CAVLC.

use super::canvas::Canvas;
use super::{Kind, Plan, user_data};
use crate::Format;
use crate::mpeg::bits::BitWriter;
use crate::mpeg::options::Options;
use crate::mpeg::video::T35_ATSC;

const FRAME_NUM_BITS: u32 = 8;
const ORDER_BITS: u32 = 8;
/// At this QP a luma DC level of 1 adds exactly 1 to every sample.
const QP: u32 = 28;

/// Appends a NAL unit, with emulation prevention.
fn escape(header: u8, rbsp: &[u8], out: &mut Vec<u8>) {
    out.push(header);
    let mut zeros = 0;
    for &byte in rbsp {
        if zeros >= 2 && byte <= 3 {
            out.push(3);
            zeros = 0;
        }
        zeros = if byte == 0 { zeros + 1 } else { 0 };
        out.push(byte);
    }
}

fn rbsp(write: impl FnOnce(&mut BitWriter<'_>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut bits = BitWriter::new(&mut bytes);
    write(&mut bits);
    bits.flag(true).align(false);
    bytes
}

/// The SPS and the PPS, as NAL units.
pub fn parameter_sets(options: &Options) -> [Vec<u8>; 2] {
    let ((width, height), (frames, seconds)) = (options.size(), options.rate.ratio());
    let sps = rbsp(|bits| {
        bits.put(8, 77).put(8, 0x40).put(8, if options.slate { 32 } else { 30 }).ue(0);
        bits.ue(FRAME_NUM_BITS - 4).ue(0).ue(ORDER_BITS - 4).ue(2).flag(false);
        // The size, frames only, direct_8x8_inference, no cropping.
        bits.ue(width / 16 - 1).ue(height / 16 - 1).put(3, 0b110);
        // VUI: square samples, the frame rate, and how many frames a decoder must hold back.
        bits.flag(true).flag(true).put(8, 1).put(3, 0);
        bits.flag(true).put(32, seconds).put(32, frames * 2).flag(true).put(3, 0);
        bits.flag(true).flag(true).ue(0).ue(0).ue(9).ue(9).ue(options.delay() as u32).ue(2);
    });
    let pps = rbsp(|bits| {
        bits.ue(0).ue(0).put(2, 0).ue(0).ue(0).ue(0).put(3, 0);
        // The QP, then deblocking_filter_control_present_flag.
        bits.ue(2 * (QP - 26) - 1).ue(0).ue(0).put(3, 0b100);
    });
    [(0x67, sps), (0x68, pps)].map(|(header, rbsp)| {
        let mut unit = Vec::new();
        escape(header, &rbsp, &mut unit);
        unit
    })
}

pub fn picture(plan: &Plan<'_>, group_number: u64, options: &Options, out: &mut Vec<u8>) {
    let annex_b = options.format == Format::TsH264;
    if annex_b {
        out.extend_from_slice(&[0, 0, 0, 1, 0x09, (plan.kind as u8) << 5 | 0x10]);
    }
    if annex_b && plan.kind == Kind::I {
        for unit in parameter_sets(options) {
            out.extend_from_slice(&[0, 0, 0, 1]);
            out.extend(unit);
        }
    }
    let mut nal = |header: u8, rbsp: &[u8]| {
        let start = out.len();
        out.extend_from_slice(&[0, 0, 0, 1]);
        escape(header, rbsp, out);
        if !annex_b {
            let length = (out.len() - start - 4) as u32;
            out[start..start + 4].copy_from_slice(&length.to_be_bytes());
        }
    };

    // The other messages share a NAL unit with the first of the captions.
    let mut sei = Vec::new();
    if options.other_sei_first {
        // Long enough for a size of two bytes, and full of zeros that need escapes.
        let zeros = [0, 0, 0, 1, 0, 0, 2, 0, 0, 3].into_iter().cycle().take(280);
        message(5, &mut sei, |payload| {
            payload.extend(b"ccproof-sei-test".iter().copied().chain(zeros).chain([0xFF]))
        });
    }
    for bytes in user_data::AFD_AND_BARS.iter().filter(|_| options.afd_first) {
        message(4, &mut sei, |payload| payload.extend(T35_ATSC.iter().chain(*bytes)));
    }
    let mut parts = user_data::a53_parts(&plan.group[plan.index], options).peekable();
    while !sei.is_empty() || parts.peek().is_some() {
        if let Some(triplets) = parts.next() {
            message(4, &mut sei, |payload| {
                payload.extend_from_slice(T35_ATSC);
                user_data::a53(triplets, payload);
            });
        }
        sei.push(0x80);
        nal(0x06, &sei);
        sei.clear();
    }

    let header = [0x65, 0x41, 0x01][plan.kind as usize];
    nal(header, &rbsp(|bits| slice(plan, group_number, options, bits)));
}

fn message(kind: u8, sei: &mut Vec<u8>, payload: impl FnOnce(&mut Vec<u8>)) {
    sei.push(kind);
    let start = sei.len();
    payload(sei);
    let size = sei.len() - start;
    sei.splice(start..start, std::iter::repeat_n(0xFF, size / 255).chain([(size % 255) as u8]));
}

fn slice(plan: &Plan<'_>, group_number: u64, options: &Options, bits: &mut BitWriter<'_>) {
    // Each kind's slice_type, and its mb_type for I_16x16_2_0_0.
    let (slice_type, mb_type) = [(7, 3), (5, 8), (6, 26)][plan.kind as usize];
    bits.ue(0).ue(slice_type).ue(0).put(FRAME_NUM_BITS, plan.references);
    if plan.kind == Kind::I {
        bits.ue(group_number as u32 % 2);
    }
    bits.put(ORDER_BITS, plan.index as u32 * 2);
    // Spatial direct prediction in B; default reference lists and marking in all.
    match plan.kind {
        Kind::I => bits.put(2, 0),
        Kind::P => bits.put(3, 0),
        Kind::B => bits.put(4, 0b1000),
    };
    // No change of QP, and no deblocking.
    bits.ue(0).ue(1);

    let (width, height) = options.size();
    let mut skipped = 0;
    for (x, y) in (0..height / 16).flat_map(|y| (0..width / 16).map(move |x| (x, y))) {
        if !plan.is_intra(x, y) {
            skipped += 1;
            continue;
        }
        if plan.kind != Kind::I {
            bits.ue(std::mem::take(&mut skipped));
        }
        bits.ue(mb_type).ue(0).ue(0);
        dc_block(bits, dc_levels(plan.canvas, x, y));
    }
    if skipped > 0 {
        bits.ue(skipped);
    }
}

/// The first five terms, in zigzag order, of the Hadamard transform of what DC prediction (8.3.3.3)
/// leaves. Four flat blocks have no others.
fn dc_levels(canvas: &Canvas, x: u32, y: u32) -> [i32; 5] {
    let left = x.checked_sub(1).map(|x| canvas.macroblock(x, y)).map(|it| it[1] + it[3]);
    let above = y.checked_sub(1).map(|y| canvas.macroblock(x, y)).map(|it| it[2] + it[3]);
    let predicted = match (left, above) {
        (Some(left), Some(above)) => (left + above) / 4,
        (Some(edge), None) | (None, Some(edge)) => edge / 2,
        (None, None) => 128,
    };
    let [a, b, c, d] = canvas.macroblock(x, y).map(|luma| luma - predicted);
    [a + b + c + d, a - b + c - d, a + b - c - d, 0, a - b - c + d].map(|sum| sum / 4)
}

/// CAVLC (9.2) for `nC` of 0. The canvas's two shades make every level a multiple of 24, so there
/// are no trailing ones.
fn dc_block(bits: &mut BitWriter<'_>, levels: [i32; 5]) {
    const COEFF_TOKEN: [(u32, u32); 5] = [(1, 1), (6, 5), (8, 7), (9, 7), (10, 7)];
    const TOTAL_ZEROS: [&[(u32, u32)]; 4] = [
        &[(1, 1), (3, 3), (3, 2), (4, 3), (4, 2)],
        &[(3, 7), (3, 6), (3, 5), (3, 4)],
        &[(4, 5), (3, 7), (3, 6)],
        &[(5, 3), (3, 7)],
    ];
    const RUN_BEFORE: [&[(u32, u32)]; 3] =
        [&[(1, 1), (1, 0)], &[(1, 1), (2, 1), (2, 0)], &[(2, 3), (2, 2), (2, 1), (2, 0)]];

    let places = || (0..levels.len()).rev().filter(|&place| levels[place] != 0);
    let count = places().count();
    bits.put(COEFF_TOKEN[count].0, COEFF_TOKEN[count].1);
    let Some(last) = places().next() else { return };

    let mut suffix_length = 0;
    for level in places().map(|place| levels[place]) {
        // With no trailing ones the first level cannot be 1, and is sent one lower.
        let lower = if suffix_length == 0 { 2 } else { 0 };
        let code = level.unsigned_abs() * 2 - 1 - u32::from(level > 0) - lower;
        let escape = 15 << suffix_length.max(1);
        match code.checked_sub(escape) {
            Some(beyond) => bits.put(16, 1).put(12, beyond),
            None => bits.put((code >> suffix_length) + 1, 1).put(suffix_length, code),
        };
        suffix_length = suffix_length.max(1);
        suffix_length += u32::from(level.unsigned_abs() > 3 << (suffix_length - 1));
    }

    let mut zeros = last + 1 - count;
    bits.put(TOTAL_ZEROS[count - 1][zeros].0, TOTAL_ZEROS[count - 1][zeros].1);
    for (place, next) in places().zip(places().skip(1)) {
        if let Some(codes) = zeros.checked_sub(1).map(|left| RUN_BEFORE[left]) {
            let run = place - next - 1;
            bits.put(codes[run].0, codes[run].1);
            zeros -= run;
        }
    }
}
