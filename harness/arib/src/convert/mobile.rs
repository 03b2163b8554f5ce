//! DM conversion (Supplement 3.2.3, B9). AM conversion is AD conversion and then this.
//!
//! Mobile captions have no positions, so the page is drawn and then read off from the top left.

use ccproof_model::{Glyph, Size};

use super::{Losses, pattern};
use crate::b24::drcs::{self, Definition};
use crate::b24::{Character, Control, DataUnit, DrcsConversion, Op, Profile, Set, Writer};
use crate::display::{Page, Placed, Step, nearest_of_16};

/// The display area of B9, in half cells and lines.
const LINE: usize = 32;
const LINES: usize = 3;
const MAX_PATTERNS: usize = 94;

/// The controls that mobile captions keep: colour, size, flashing and polarity.
type Pen = [Control; 4];

struct Mobile<'a> {
    writer: Writer,
    patterns: Vec<Glyph>,
    modes: &'a [DrcsConversion],
    losses: &'a mut Losses,
}

pub fn convert(
    steps: &[Step],
    page: &mut Page,
    modes: &[DrcsConversion],
    losses: &mut Losses,
) -> Vec<DataUnit> {
    let mut mobile =
        Mobile { writer: Writer::new(Profile::Mobile), patterns: Vec::new(), modes, losses };
    let mut changed = false;
    for step in steps {
        if let Step::Control(wait @ Control { op: Op::Wait, .. }) = step {
            if std::mem::take(&mut changed) {
                mobile.page(page);
            }
            mobile.writer.control(*wait);
        }
        changed |= matches!(step, Step::Draw { .. } | Step::Control(Control { op: Op::Cs, .. }));
        page.apply(step);
    }
    if changed {
        mobile.page(page);
    } else if mobile.writer.bytes.is_empty() {
        mobile.writer.control(Op::Nul);
    }
    let definition =
        |(glyph, code)| Definition { character: Character { set: Set::drcs(1), code }, glyph };
    let mut units =
        drcs::write(&mobile.patterns.into_iter().zip(0x21..).map(definition).collect::<Vec<_>>());
    units.push(DataUnit::text(mobile.writer.bytes));
    units
}

fn is_narrow(placed: &Placed) -> bool {
    matches!(placed.cell.style.size, Size::Small | Size::Middle | Size::Tiny)
        && placed.glyph.is_none()
}

/// B9.2.
fn is_ruby(placed: &Placed) -> bool {
    placed.cell.style.size == Size::Small
        && matches!(placed.cell.character, ' ' | '\u{3000}' | 'ぁ'..='ヾ')
}

impl Mobile<'_> {
    fn page(&mut self, page: &Page) {
        // The caller refuses a group that has grown so long.
        if self.writer.bytes.len() > 0xFFFF {
            return;
        }
        let mut rows = page.rows();
        rows.iter_mut().for_each(|row| row.retain(|placed| !is_ruby(placed)));
        rows.retain(|row| row.iter().any(|placed| !placed.cell.is_blank()));
        let gap =
            |row: &[&Placed], index: usize| index > 0 && page.has_gap(row[index - 1], row[index]);
        let width = |row: &Vec<&Placed>| -> usize {
            (0..row.len())
                .map(|at| (1 + usize::from(gap(row, at))) * if is_narrow(row[at]) { 1 } else { 2 })
                .sum()
        };
        let fits = rows.iter().map(|row| width(row).div_ceil(LINE)).sum::<usize>() <= LINES;
        self.writer.control(Op::Cs);
        let mut pen: Pen =
            [Op::Whf.into(), Op::Nsz.into(), Op::Flc.with(&[15]), Op::Pol.with(&[0])];
        for (number, row) in rows.iter().enumerate() {
            if number > 0 {
                self.writer.control(if fits { Op::Apr } else { Op::Sp });
            }
            for (index, placed) in row.iter().enumerate() {
                let wanted = pen_of(placed);
                wanted
                    .into_iter()
                    .filter(|control| !pen.contains(control))
                    .for_each(|control| self.writer.control(control));
                pen = wanted;
                if gap(row, index) {
                    self.writer.control(Op::Sp);
                }
                self.cell(placed);
            }
        }
    }

    fn cell(&mut self, placed: &Placed) {
        let character = match (&placed.glyph, placed.cell.character) {
            (Some(glyph), _) => self.drcs(glyph),
            (None, ' ') => return self.writer.control(Op::Sp),
            (None, '█') => return self.writer.control(Op::Del),
            (None, text) => Character::in_kanji_set(text),
        };
        self.writer.character(character.unwrap_or_else(|| {
            self.losses
                .add("a character or a pattern has no mobile form, and becomes a black square");
            Character::BLACK_SQUARE
        }));
    }

    fn drcs(&mut self, glyph: &Glyph) -> Option<Character> {
        let glyph = pattern::to_mobile(glyph, self.modes)?;
        if !self.patterns.contains(&glyph) && self.patterns.len() < MAX_PATTERNS {
            self.patterns.push(glyph.clone());
        }
        let index = self.patterns.iter().position(|known| *known == glyph)?;
        Some(Character { set: Set::drcs(1), code: 0x21 + index as u16 })
    }
}

fn pen_of(placed: &Placed) -> Pen {
    let attributes = &placed.attributes;
    [
        Control::foreground(nearest_of_16(attributes.foreground)),
        if is_narrow(placed) { Op::Msz } else { Op::Nsz }.into(),
        Op::Flc.with(&[if attributes.flash { 0 } else { 15 }]),
        Op::Pol.with(&[attributes.inverted.into()]),
    ]
}
