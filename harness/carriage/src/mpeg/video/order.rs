//! Picture order counts (H.264 8.2.1, H.265 8.3.1), which rank pictures that have no PTS, and
//! H.264's field pictures.

use crate::mpeg::bits::BitReader;

/// What a picture's first slice header says.
#[derive(Clone, Copy, Default)]
pub struct Slice {
    pub order: Option<i64>,
    /// Whether it is the bottom field, if it is a field picture.
    pub bottom_field: Option<bool>,
}

#[derive(Clone, Copy)]
struct Sps {
    separate_colour_plane: bool,
    frame_num_bits: u32,
    /// `None` unless the count is sent in each slice.
    order_bits: Option<u32>,
    frames_only: bool,
}

/// Keeps only the latest parameter sets: streams that alternate between several do not change
/// the widths that matter here.
#[derive(Default)]
pub struct Order {
    sps: Option<Sps>,
    /// H.265's `num_extra_slice_header_bits` and `output_flag_present_flag`.
    extra_bits: usize,
    output_flag: bool,
    previous: i64,
}

impl Order {
    pub fn sps(&mut self, rbsp: &[u8], h265: bool) {
        let bits = &mut BitReader::new(rbsp);
        self.sps = if h265 { h265_sps(bits) } else { h264_sps(bits) }.or(self.sps);
    }

    pub fn h265_pps(&mut self, rbsp: &[u8]) -> Option<()> {
        let mut bits = BitReader::new(rbsp);
        bits.skip_codes(2)?;
        bits.skip(1);
        self.output_flag = bits.flag()?;
        self.extra_bits = bits.bits(3)? as usize;
        Some(())
    }

    /// Whether a slice with this NAL header is of a picture that restarts the count.
    pub fn restarts(header: u8, h265: bool) -> bool {
        if h265 { matches!(header >> 1, 16..=20) } else { header & 0x1F == 5 }
    }

    pub fn h264_slice(&mut self, header: u8, rbsp: &[u8]) -> Option<Slice> {
        let (sps, mut bits) = (self.sps?, BitReader::new(rbsp));
        bits.skip_codes(3)?;
        bits.skip(usize::from(sps.separate_colour_plane) * 2 + sps.frame_num_bits as usize);
        let bottom_field = if !sps.frames_only && bits.flag()? { Some(bits.flag()?) } else { None };
        if Self::restarts(header, false) {
            bits.ue()?;
            self.previous = 0;
        }
        let is_reference = header & 0x60 != 0;
        let order = sps.order_bits.and_then(|width| self.count(&mut bits, width, is_reference));
        Some(Slice { order, bottom_field })
    }

    pub fn h265_slice(&mut self, header: [u8; 2], rbsp: &[u8]) -> Option<Slice> {
        let (sps, mut bits, kind) = (self.sps?, BitReader::new(rbsp), header[0] >> 1);
        if Self::restarts(header[0], true) {
            self.previous = 0;
        }
        if matches!(kind, 19 | 20) {
            return Some(Slice { order: Some(0), bottom_field: None });
        }
        bits.skip(1 + usize::from(kind >= 16));
        bits.ue()?;
        bits.skip(self.extra_bits);
        bits.ue()?;
        bits.skip(usize::from(self.output_flag) + usize::from(sps.separate_colour_plane) * 2);
        let anchors = header[1] & 7 == 1 && matches!(kind, 1 | 3 | 5 | 16..);
        Some(Slice { order: self.count(&mut bits, sps.order_bits?, anchors), bottom_field: None })
    }

    /// The count nearest to the last anchor's that has the low bits sent.
    fn count(&mut self, bits: &mut BitReader<'_>, width: u32, anchors: bool) -> Option<i64> {
        let (low, range) = (i64::from(bits.bits(width)?), 1 << width);
        let count = self.previous + range / 2 - (self.previous + range / 2 - low).rem_euclid(range);
        if anchors {
            self.previous = count;
        }
        Some(count)
    }
}

/// A `log2_max_..._minus4` field, as a number of bits.
fn width(bits: &mut BitReader<'_>) -> Option<u32> {
    bits.ue().filter(|&value| value <= 12).map(|value| value + 4)
}

/// H.264 7.3.2.1.1.
fn h264_sps(bits: &mut BitReader<'_>) -> Option<Sps> {
    let profile = bits.bits(8)?;
    bits.skip(16);
    bits.ue()?;
    let mut separate_colour_plane = false;
    if !matches!(profile, 66 | 77 | 88) {
        let full_chroma = bits.ue()? == 3;
        separate_colour_plane = full_chroma && bits.flag()?;
        bits.skip_codes(2)?;
        bits.skip(1);
        if bits.flag()? {
            for list in 0..if full_chroma { 12 } else { 8 } {
                skip_scaling_list(bits, if list < 6 { 16 } else { 64 })?;
            }
        }
    }
    let frame_num_bits = width(bits)?;
    let order_type = bits.ue()?;
    let order_bits = if order_type == 0 { Some(width(bits)?) } else { None };
    if order_type == 1 {
        bits.skip(1);
        bits.skip_codes(2)?;
        let cycle = bits.ue()?;
        bits.skip_codes(cycle)?;
    }
    bits.ue()?;
    bits.skip(1);
    bits.skip_codes(2)?;
    Some(Sps { separate_colour_plane, frame_num_bits, order_bits, frames_only: bits.flag()? })
}

fn skip_scaling_list(bits: &mut BitReader<'_>, size: usize) -> Option<()> {
    if bits.flag()? {
        let mut scale = 8;
        for _ in 0..size {
            scale = (scale + bits.se()?).rem_euclid(256);
            if scale == 0 {
                break;
            }
        }
    }
    Some(())
}

/// H.265 7.3.2.2 and 7.3.3.
fn h265_sps(bits: &mut BitReader<'_>) -> Option<Sps> {
    bits.skip(4);
    let sub_layers = bits.bits(3)?;
    bits.skip(1 + 96);
    if sub_layers > 0 {
        let present = bits.bits(16)? >> (16 - 2 * sub_layers);
        let (profiles, levels) = ((present & 0xAAAA).count_ones(), (present & 0x5555).count_ones());
        bits.skip((profiles * 88 + levels * 8) as usize);
    }
    bits.ue()?;
    let separate_colour_plane = bits.ue()? == 3 && bits.flag()?;
    bits.skip_codes(2)?;
    if bits.flag()? {
        bits.skip_codes(4)?;
    }
    bits.skip_codes(2)?;
    let order_bits = Some(width(bits)?);
    Some(Sps { separate_colour_plane, frame_num_bits: 0, order_bits, frames_only: true })
}
