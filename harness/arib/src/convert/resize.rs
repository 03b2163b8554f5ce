//! HD to SD and SD to HD (Supplement 3.2.1, 3.2.2).

use std::collections::BTreeMap;

use super::follower::{Follower, Rewrite, carry, scale};
use super::{Conversion, Losses, pattern};
use crate::b24::{Character, Control, DataUnit, Op, Profile, drcs};
use crate::display::Geometry;

/// Font size, font spacing and line spacing.
type Style = [u16; 3];

/// The style of Tables 3-1 and 3-2, which keeps its width at 16:9.
const AD_STYLE: [Style; 2] = [[36, 4, 24], [36, 4, 16]];

/// Table 3-4 for 16:9, HD beside SD: horizontal text, then vertical.
const WIDE: [[[Style; 2]; 4]; 2] = [
    [
        [[36, 4, 12], [30, 0, 13]],
        [[30, 2, 10], [24, 0, 11]],
        [[24, 3, 8], [20, 0, 9]],
        [[20, 2, 7], [16, 0, 7]],
    ],
    [
        [[36, 6, 24], [30, 7, 10]],
        [[30, 5, 20], [24, 5, 8]],
        [[24, 4, 16], [20, 4, 7]],
        [[20, 3, 7], [16, 4, 5]],
    ],
];

/// Table 3-4 for 4:3: the font, and the vertical spacing in HD and in SD.
const NARROW: [&[(u16, [u16; 2])]; 2] = [
    &[(36, [24, 16]), (30, [20, 13]), (24, [16, 11]), (20, [7, 4]), (20, [13, 9]), (16, [11, 7])],
    &[
        (36, [6, 0]),
        (30, [5, 0]),
        (24, [4, 0]),
        (24, [8, 3]),
        (20, [7, 4]),
        (16, [3, 0]),
        (16, [5, 2]),
    ],
];

/// Table 3-5, HD beside SD.
const FONTS: [[u16; 2]; 4] = [[36, 30], [30, 24], [24, 20], [20, 16]];
const PLANES: [[i32; 2]; 2] = [[960, 540], [720, 480]];

#[derive(Clone, Copy)]
struct Mapping {
    /// Columns of the tables: 0 is HD and 1 is SD.
    from: usize,
    to: usize,
    narrow: bool,
}

impl Mapping {
    /// The formulas of 3.2.1.1 and 3.2.2.1, for a length.
    fn length(self, axis: usize, dots: i32) -> i32 {
        if self.narrow && axis == 0 {
            dots
        } else {
            scale(dots, PLANES[self.to][axis], PLANES[self.from][axis])
        }
    }

    fn coordinate(self, axis: usize, dots: i32) -> i32 {
        let side_panel = (PLANES[self.to][0] - PLANES[self.from][0]) / 2;
        self.length(axis, dots) + if self.narrow && axis == 0 { side_panel } else { 0 }
    }

    fn keeps_ad_style(self, source: &Geometry) -> bool {
        let style = [source.font[0], source.spacing[0], source.spacing[1]];
        !self.narrow && !source.vertical && style == AD_STYLE[self.from] && source.area[0] <= 720
    }

    fn style(self, source: &Geometry) -> ([u16; 2], [u16; 2]) {
        let Geometry { font, mut spacing, vertical, .. } = *source;
        // Which spacing runs along each axis.
        let spaced = [usize::from(vertical), usize::from(!vertical)];
        let own = [font[0], spacing[0], spacing[1]];
        let ad = self.keeps_ad_style(source).then_some(&AD_STYLE);
        let wide = ad.or(WIDE[usize::from(vertical)].iter().find(|row| row[self.from] == own));
        if let Some([font, shs, svs]) =
            wide.filter(|_| !self.narrow && font[0] == font[1]).map(|row| row[self.to])
        {
            return ([font; 2], [shs, svs]);
        }
        let mut narrow = NARROW[usize::from(vertical)].iter().filter(|_| self.narrow);
        if let Some(row) =
            narrow.find(|row| (row.0, row.1[self.from]) == (font[1], spacing[spaced[1]]))
        {
            spacing[spaced[1]] = row.1[self.to];
            return (font, spacing);
        }
        let next = |dots| {
            FONTS
                .iter()
                .find(|row| row[self.from] == dots && !self.narrow)
                .map_or(dots, |row| row[self.to])
        };
        let font = font.map(next);
        for axis in 0..2 {
            let (old, area) = (source.pitch()[axis], i32::from(source.area[axis]));
            let nearest = self.length(axis, old);
            // Rounded down where rounding up would take the last cells off the plane.
            let overflows = scale(area, nearest, old) > PLANES[self.to][axis];
            let pitch = nearest - i32::from(overflows && nearest != old);
            spacing[spaced[axis]] = (pitch - i32::from(font[axis])).clamp(0, 255) as u16;
        }
        (font, spacing)
    }

    /// The new geometry, and where its area would start if the plane had no edges.
    fn geometry(self, source: &Geometry) -> (Geometry, [i32; 2]) {
        let (font, spacing) = self.style(source);
        let mut target = Geometry { font, spacing, ..self.plane(source.vertical) };
        let origin = [0, 1].map(|axis| {
            let (start, size) = (i32::from(source.origin[axis]), i32::from(source.area[axis]));
            let scaled = scale(size, target.pitch()[axis], source.pitch()[axis]);
            let origin = match self.keeps_ad_style(source) {
                true => self.coordinate(axis, start + size / 2) - scaled / 2,
                false => self.coordinate(axis, start),
            };
            // The tables' cells do not scale quite as the plane does. Only a side panel is cut off.
            let origin = match self.narrow && axis == 0 {
                true => origin,
                false => origin.min(PLANES[self.to][axis] - scaled).max(0),
            };
            let [first, last] =
                [origin, origin + scaled].map(|edge| edge.clamp(0, PLANES[self.to][axis]) as u16);
            (target.origin[axis], target.area[axis]) = (first, last - first);
            origin
        });
        (target, origin)
    }

    fn swf(self, vertical: bool) -> Control {
        Op::Swf.with(&[7 + 2 * self.to as u16 + u16::from(vertical)])
    }

    fn plane(self, vertical: bool) -> Geometry {
        let mut geometry = Geometry::HD;
        geometry.apply(self.swf(vertical));
        geometry
    }
}

struct Resize<'a> {
    mapping: Mapping,
    /// The old font and the new, now and where each DRCS character was used.
    fonts: [[u16; 2]; 2],
    drcs_fonts: BTreeMap<Character, [[u16; 2]; 2]>,
    /// The geometry has been sent in full since it was last initialized. Its initial values are
    /// ARIB TR-B14's, which we do not have, so none is left to them.
    stated: bool,
    losses: &'a mut Losses,
}

impl Rewrite for Resize<'_> {
    fn control(&mut self, control: Control, follower: &mut Follower) {
        self.stated &= !matches!(control.op, Op::Cs | Op::Swf);
        match control.op {
            Op::Swf => follower.put(self.mapping.swf(follower.source().geometry.vertical)),
            Op::Acps => self.place(follower),
            op if op.is_geometry() => {}
            _ => follower.put(control),
        }
    }

    fn prepare(&mut self, follower: &mut Follower) {
        let source = follower.source().geometry;
        let (target, _) = self.mapping.geometry(&source);
        if follower.target().geometry.vertical != source.vertical {
            follower.put(self.mapping.swf(source.vertical));
        }
        self.fonts = [source.font, target.font];
        follower.put_geometry(target, !std::mem::replace(&mut self.stated, true));
    }

    fn place(&mut self, follower: &mut Follower) {
        let source = follower.source().geometry;
        let (target, origin) = self.mapping.geometry(&source);
        let point = carry(follower.source().point(), &source, &target, origin);
        if (0..2).all(|axis| (0..=i32::from(target.plane[axis])).contains(&point[axis])) {
            follower.move_to(point);
        } else {
            self.losses.add("a position is off the new plane, and its text is moved");
        }
    }

    fn character(&mut self, character: Character) -> Character {
        if character.set.is_drcs() {
            self.drcs_fonts.insert(character, self.fonts);
        }
        character
    }
}

/// `scaled` is set if a DRCS pattern changes its size.
pub fn convert(
    conversion: Conversion,
    units: &[DataUnit],
    (geometry, profile): (Geometry, Profile),
    scaled: &mut bool,
    losses: &mut Losses,
) -> Vec<DataUnit> {
    let to = usize::from(matches!(conversion, Conversion::HdToSd | Conversion::HdToSdNarrow));
    let narrow = matches!(conversion, Conversion::HdToSdNarrow | Conversion::SdToHdNarrow);
    let mapping = Mapping { from: 1 - to, to, narrow };
    let mut follower = Follower::new(profile, geometry, mapping.plane(geometry.vertical));
    let fonts = [geometry.font, mapping.geometry(&geometry).0.font];
    let mut resize = Resize { mapping, fonts, drcs_fonts: BTreeMap::new(), stated: false, losses };
    let rewritten = |unit: &DataUnit| match unit.is_text() {
        true => follower.text_unit(&unit.data, &mut resize),
        false => unit.clone(),
    };
    // Patterns come before the text that says which font they are for.
    let units: Vec<_> = units.iter().map(rewritten).collect();
    let rescaled = |unit: DataUnit| {
        let Some(mut definitions) = drcs::read(&unit).filter(|_| unit.is_drcs()) else {
            return vec![unit];
        };
        for drcs::Definition { character, glyph } in &mut definitions {
            let [old, new] = resize.drcs_fonts.get(character).unwrap_or(&resize.fonts);
            let side = |dots: u8, axis: usize| {
                scale(dots.into(), new[axis].into(), old[axis].into()).min(255) as u8
            };
            if old != new {
                *glyph = pattern::resample(
                    glyph,
                    side(glyph.width, 0),
                    side(glyph.height, 1),
                    glyph.levels,
                );
                *scaled = true;
            }
        }
        drcs::write(&definitions)
    };
    units.into_iter().flat_map(rescaled).collect()
}
