//! DA conversion (Supplement 3.1.2, B4, B7.2).

use std::collections::BTreeSet;

use ccproof_model::{Opacity, Size};

use super::follower::{Follower, Rewrite, scale};
use super::from_analog::{HALF_WHITE_BACKGROUND, HD_AREA};
use super::{Losses, pattern};
use crate::b24::{Character, Control, DataUnit, DrcsConversion, Op, Profile, Set, drcs};
use crate::b37::analog;
use crate::display::{Geometry, Interpreter, color, nearest_of_16};

/// B4.2(4), as row and cell in decimal. Rows 85 and 86 are later than analog captions.
const NOT_ANALOG: &[(u16, u16)] = &[
    (8501, 9149),
    (9215, 9215),
    (9226, 9231),
    (9242, 9247),
    (9255, 9291),
    (9309, 9312),
    (9339, 9347),
    (9354, 9363),
    (9380, 9387),
    (9413, 9416),
    (9429, 9432),
    (9459, 9464),
    (9477, 9480),
    (9493, 9493),
];
/// The symbols of row 90 that B4.2(4) does not list.
const ANALOG_IN_ROW_90: (u16, u16) = (9048, 9084);

struct ToAnalog<'a> {
    palette: u8,
    drcs: BTreeSet<Character>,
    losses: &'a mut Losses,
}

impl ToAnalog<'_> {
    fn color(&mut self, entry: u16, background: bool) -> Control {
        let index = self.palette << 4 | entry as u8 & 15;
        if background && color(index).1 == Opacity::Translucent {
            return Op::Col.with(&[HALF_WHITE_BACKGROUND]);
        }
        if index > 15 {
            self.losses.add("a colour is not among the 16 analog ones, and the nearest is used");
        }
        match nearest_of_16(index) {
            low if background => Op::Col.with(&[16 + u16::from(low)]),
            low => Control::foreground(low),
        }
    }
}

impl Rewrite for ToAnalog<'_> {
    fn control(&mut self, control: Control, follower: &mut Follower) {
        let [first, ..] = control.values;
        match (control.op, Op::COLORS.iter().position(|op| *op == control.op)) {
            (_, Some(entry)) => follower.put(self.color(entry as u16, false)),
            (Op::Col, _) if first < 32 => follower.put(self.color(first, first >= 16)),
            (Op::Palette, _) => self.palette = first as u8 & 7,
            (Op::Cs, _) => {
                self.palette = 0;
                follower.put(control);
            }
            (op, _) if op.is_csi() || op == Op::Col => {}
            _ => follower.put(control),
        }
    }

    fn prepare(&mut self, _: &mut Follower) {}

    /// Analog captions have only APS, whose finest useful grid is the small size's.
    fn place(&mut self, follower: &mut Follower) {
        let (source, size) = (*follower.source(), follower.target().size);
        let ([from, to], small) =
            ([source.geometry, HD_AREA].map(|g| g.cell(Size::Standard)), HD_AREA.cell(Size::Small));
        let steps =
            [0, 1].map(|axis| scale(source.offset()[axis], to[axis], from[axis] * small[axis]));
        if !(0..31).contains(&steps[0]) || !(1..=16).contains(&steps[1]) {
            return self.losses.add("a position is off the analog grid, and its text is moved");
        }
        let (wanted, cell) = ([0, 1].map(|axis| steps[axis] * small[axis]), HD_AREA.cell(size));
        let aps = |cell: [i32; 2]| {
            Op::Aps.with(&[wanted[1] / cell[1] - 1, wanted[0] / cell[0]].map(|count| count as u16))
        };
        if wanted == follower.target().offset() {
        } else if size != Size::Tiny && (0..2).all(|axis| wanted[axis] % cell[axis] == 0) {
            follower.put(aps(cell));
        } else {
            [Op::Ssz.into(), aps(small), Control::size(size)]
                .into_iter()
                .for_each(|step| follower.put(step));
        }
    }

    fn character(&mut self, character: Character) -> Character {
        let [row, cell] =
            character.code.to_be_bytes().map(|byte| u16::from(byte.saturating_sub(0x20)));
        let within = |&(first, last): &(u16, u16)| (first..=last).contains(&(row * 100 + cell));
        let shared = within(&ANALOG_IN_ROW_90) && !within(&(9064, 9065));
        if character.set == Set::drcs(0)
            || character.set.wide && !shared && NOT_ANALOG.iter().any(within)
        {
            self.losses
                .add("a character does not exist in analog captions, and becomes a black square");
            return Character::BLACK_SQUARE;
        }
        if character.set.is_drcs() {
            self.drcs.insert(character);
        } else if character.set.wide && within(&(4801, 8406)) {
            self.losses.add("a level 2 kanji is sent without its DJCS pattern");
        }
        character
    }
}

/// The patterns that the text uses, then the text. The sender makes a leading CS into a flag.
pub fn convert(
    units: &[DataUnit],
    geometry: Geometry,
    interpreter: &Interpreter,
    modes: &[DrcsConversion],
    losses: &mut Losses,
) -> Vec<DataUnit> {
    if units.iter().any(|unit| !unit.is_text() && !unit.is_drcs()) {
        losses.add("a data unit has no analog form, and is left out");
    }
    let mut follower = Follower::new(Profile::Full, geometry, HD_AREA);
    let mut rewrite = ToAnalog { palette: 0, drcs: BTreeSet::new(), losses };
    let texts = units.iter().filter(|unit| unit.is_text());
    let texts: Vec<_> = texts.map(|unit| follower.text_unit(&unit.data, &mut rewrite)).collect();
    let patterns = rewrite.drcs.into_iter().filter_map(|character| {
        let glyph = pattern::to_analog(interpreter.pattern(character)?, modes, losses);
        Some(analog::write_drcs(&drcs::Definition { character, glyph }))
    });
    patterns.chain(texts).collect()
}
