//! DRCS patterns between their analog, digital and mobile forms (B7, B9.4).

use ccproof_model::Glyph;

use super::Losses;
use crate::b24::DrcsConversion::{self, ModeA, ModeB};

/// A character size: widths and heights of the analog pattern, the part of it that is kept, and
/// the digital pattern.
struct Form {
    analog: [u8; 2],
    frame: [u8; 2],
    digital: [u8; 2],
}

/// Normal (B7.1), middle and small (B7.6).
const FORMS: [Form; 3] = [
    Form { analog: [16, 24], frame: [16, 18], digital: [36, 36] },
    Form { analog: [8, 24], frame: [8, 18], digital: [18, 36] },
    Form { analog: [8, 12], frame: [8, 12], digital: [18, 18] },
];
const MOBILE: [u8; 2] = [16, 18];

fn size(glyph: &Glyph) -> [u8; 2] {
    [glyph.width, glyph.height]
}

fn dot(glyph: &Glyph, x: i32, y: i32) -> u8 {
    let inside = (0..glyph.width.into()).contains(&x) && (0..glyph.height.into()).contains(&y);
    if inside { glyph.dots[(y * i32::from(glyph.width) + x) as usize] } else { 0 }
}

fn draw([width, height]: [u8; 2], levels: u16, level: impl Fn(i32, i32) -> u8) -> Glyph {
    let dots = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    Glyph { width, height, levels, dots: dots.map(|(x, y)| level(x.into(), y.into())).collect() }
}

/// Pads or clips evenly on all sides.
fn centred(glyph: &Glyph, to: [u8; 2]) -> Glyph {
    let [left, top] = [0, 1].map(|axis| (i32::from(size(glyph)[axis]) - i32::from(to[axis])) / 2);
    draw(to, glyph.levels, |x, y| dot(glyph, x + left, y + top))
}

/// Each new dot is the average of the area that it covers.
pub fn resample(glyph: &Glyph, width: u8, height: u8, levels: u16) -> Glyph {
    let shares = |at: i32, new: u8, old: u8| {
        let (new, old) = (i32::from(new), i32::from(old));
        (at * old / new..=((at + 1) * old - 1) / new).map(move |from| {
            (from, ((at + 1) * old).min((from + 1) * new) - (at * old).max(from * new))
        })
    };
    let whole =
        (i64::from(glyph.width) * i64::from(glyph.height) * i64::from(glyph.levels - 1)).max(1);
    draw([width, height], levels, |x, y| {
        let mut sum = 0;
        for (row, tall) in shares(y, height, glyph.height) {
            for (column, wide) in shares(x, width, glyph.width) {
                sum += i64::from(dot(glyph, column, row)) * i64::from(tall * wide);
            }
        }
        ((sum * i64::from(levels - 1) + whole / 2) / whole) as u8
    })
}

impl Form {
    /// How many dots one analog dot becomes, and where the first lands, on each axis.
    fn placing(&self, mode: DrcsConversion) -> ([i32; 2], [i32; 2]) {
        let factor = [0, 1].map(|axis| i32::from(self.digital[axis] / self.frame[axis]));
        let spare = [0, 1].map(|axis| i32::from(self.digital[axis] % self.frame[axis]));
        (factor, [if mode == ModeA { spare[0] / 2 } else { 0 }, spare[1] / 2])
    }

    fn enlarge(&self, frame: &Glyph, mode: DrcsConversion) -> Glyph {
        let ([wide, tall], [left, top]) = self.placing(mode);
        draw(self.digital, 4, |x, y| {
            3 * dot(frame, (x - left).div_euclid(wide), (y - top).div_euclid(tall))
        })
    }

    /// The frame that enlarges to `glyph` exactly, in the first mode that has one.
    fn reduce(&self, glyph: &Glyph, modes: &[DrcsConversion]) -> Option<Glyph> {
        let plain = draw(size(glyph), 4, |x, y| {
            (u16::from(dot(glyph, x, y)) * 3).div_ceil(glyph.levels - 1) as u8
        });
        modes.iter().find_map(|&mode| {
            let ([wide, tall], [left, top]) = self.placing(mode);
            let frame =
                draw(self.frame, 2, |x, y| dot(glyph, left + x * wide, top + y * tall).min(1));
            (self.enlarge(&frame, mode) == plain).then_some(frame)
        })
    }
}

/// The modes to try: the one that CCIS names, or else both (B9.4).
pub fn modes(named: DrcsConversion, preferred: DrcsConversion) -> Vec<DrcsConversion> {
    if named <= ModeB {
        vec![named]
    } else {
        vec![preferred, if preferred == ModeA { ModeB } else { ModeA }]
    }
}

pub fn from_analog(glyph: &Glyph, mode: DrcsConversion, losses: &mut Losses) -> Glyph {
    let form = FORMS.iter().find(|form| form.analog == size(glyph)).unwrap_or(&FORMS[0]);
    let frame = centred(glyph, form.frame);
    if centred(&frame, size(glyph)) != *glyph {
        losses.add("a DRCS pattern has dots outside the design frame, and is clipped");
    }
    form.enlarge(&frame, mode)
}

pub fn to_analog(glyph: &Glyph, modes: &[DrcsConversion], losses: &mut Losses) -> Glyph {
    let form = FORMS.iter().find(|form| form.digital == size(glyph)).unwrap_or(&FORMS[0]);
    let frame = form.reduce(glyph, modes).unwrap_or_else(|| {
        losses.add("a DRCS pattern is of neither mode A nor mode B, and is scaled");
        // The design frame leaves the first column empty (B7.1.1).
        let scaled = resample(glyph, form.frame[0] - 1, form.frame[1], 10);
        // A dot that is a third covered is set, since a stroke may be thinner than half of one.
        draw(form.frame, 2, |x, y| u8::from(dot(&scaled, x - 1, y) >= 3))
    });
    centred(&frame, form.analog)
}

/// `None` unless the pattern is one that AD conversion could have made (B9.4).
pub fn to_mobile(glyph: &Glyph, modes: &[DrcsConversion]) -> Option<Glyph> {
    let form = FORMS.iter().find(|form| form.digital == size(glyph))?;
    Some(centred(&form.reduce(glyph, modes)?, MOBILE))
}
