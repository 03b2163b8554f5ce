//! AD conversion (Supplement 3.1.1, B5.1, Tables B6-1 to B6-3).

use super::follower::{Follower, Rewrite, carry, scale};
use super::{Losses, pattern};
use crate::b24::{Ccis, Control, DataUnit, DrcsConversion, Op, Profile, drcs};
use crate::b37::{Format, analog};
use crate::display::Geometry;
use crate::receiver::Caption;

/// Table 3-1. Its cells are the analog ones, two and a half times the size.
pub const HD_AREA: Geometry = Geometry { area: [620, 480], origin: [170, 30], ..Geometry::HD };
/// Table 3-2.
const SD_AREA: Geometry = Geometry { area: [620, 416], origin: [50, 32], ..Geometry::SD };
/// COL 05/15.
pub const HALF_WHITE_BACKGROUND: u16 = 31;
const DJCS: u8 = 0x32;
const TINY: u16 = 0x20;
const SPECIAL_1: u16 = 0x2B;

struct FromAnalog {
    area: Geometry,
    /// The size is special size 1.
    special: bool,
}

impl FromAnalog {
    /// APS in special size 1, whose lines are 50 dots apart in HD and 36 + 16/3 in SD.
    fn place_special(&mut self, line: u16, follower: &mut Follower) {
        let thirds = if self.area == SD_AREA { 124 } else { 150 };
        let down =
            scale(i32::from(line + 1) * thirds, HD_AREA.pitch()[1], 3 * self.area.pitch()[1]);
        let point = [follower.source().point()[0] as u16, HD_AREA.origin[1] + down as u16 - 1];
        follower.steer_source(Op::Acps.with(&point));
        self.place(follower);
    }
}

impl Rewrite for FromAnalog {
    fn control(&mut self, control: Control, follower: &mut Follower) {
        use Op::*;
        if !matches!(control.op, Nul | Cs) {
            self.prepare(follower);
        }
        if control.op.is_size() || control.op == Cs {
            self.special = control == Szx.with(&[SPECIAL_1]);
        }
        match (control.op, control.values[0]) {
            (Bel | Can | Rs | Cdc | Replace | Wmm | Macro | TimeMode | Palette, _) => {}
            (op, _) if op.is_csi() => {}
            // Analog receivers show this as translucent black, which is colour 65 (B3.3).
            (Col, HALF_WHITE_BACKGROUND) => {
                [Palette.with(&[4]), Col.with(&[17]), Palette.with(&[0])]
                    .into_iter()
                    .for_each(|step| follower.put(step));
            }
            (Szx, 1 | 4 | 5) => follower.put(control),
            (Szx, TINY) => follower.put(Ssz),
            (Szx, _) => follower.put(Nsz),
            (Flc, 7) => follower.put(Flc.with(&[0])),
            (Pol, 2) => follower.put(Pol.with(&[1])),
            (Aps, line) if self.special => self.place_special(line, follower),
            (Aps, _) if follower.source().size != follower.target().size => self.place(follower),
            _ => follower.put(control),
        }
    }

    fn prepare(&mut self, follower: &mut Follower) {
        if follower.target().geometry != self.area {
            follower.put_geometry(self.area, true);
        }
    }

    fn place(&mut self, follower: &mut Follower) {
        follower.move_to(carry(
            follower.source().point(),
            &HD_AREA,
            &self.area,
            self.area.origin.map(i32::from),
        ));
    }
}

pub fn convert(
    mut caption: Caption,
    target: Format,
    mode: DrcsConversion,
    losses: &mut Losses,
) -> Caption {
    let (plane, area) =
        if target == Format::Sd { (Geometry::SD, SD_AREA) } else { (Geometry::HD, HD_AREA) };
    let (mut follower, mut rewrite) =
        (Follower::new(Profile::Full, HD_AREA, plane), FromAnalog { area, special: false });
    for unit in std::mem::take(&mut caption.group.units) {
        match unit.parameter {
            DataUnit::TEXT => {
                caption.group.units.push(follower.text_unit(&unit.data, &mut rewrite))
            }
            DataUnit::DRCS => match analog::read_drcs(&unit) {
                Some(mut definitions) => {
                    for definition in &mut definitions {
                        definition.glyph = pattern::from_analog(&definition.glyph, mode, losses);
                    }
                    caption.group.units.extend(drcs::write(&definitions));
                }
                None => losses.add("an analog DRCS unit is malformed, and is left out"),
            },
            DJCS => {}
            _ => losses.add("an analog data unit has no digital form, and is left out"),
        }
    }
    Caption { sdid: Some(target), ccis: Some(Ccis::new(target.style(), mode)), ..caption }
}
