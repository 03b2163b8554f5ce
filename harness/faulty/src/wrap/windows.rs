//! Rewrites a 708 service's commands in the light of its windows and their pens.

use ccproof_model::Transcript;

use super::dtvcc::{BS, CR, CW0, CW7, DF0, DF7, DLW, EXT1, FF, HCR, P16, RST, SPL, SWA};
use crate::job::Job;

/// The painting byte of SetWindowAttributes, for each predefined style (Table 19).
const PAINTING: [u8; 8] = [0x0C, 0x0C, 0x0C, 0x0E, 0x4C, 0x4C, 0x4E, 0x24];

/// The row and column that each direction moves by.
const STEPS: [[i16; 2]; 4] = [[0, 1], [0, -1], [1, 0], [-1, 0]];

pub fn is_text(code: &[u8]) -> bool {
    matches!(code, [0x20..=0x7F | 0xA0..=0xFF] | [EXT1, 0x20..=0x7F | 0xA0..=0xFF] | [P16, ..])
}

#[derive(Clone, Debug)]
pub struct Window {
    /// The last DefineWindow.
    pub definition: Vec<u8>,
    painting: u8,
    /// The row and the column. It is right only while the window [is plain](Self::is_plain).
    pub pen: [i16; 2],
}

impl Window {
    /// Rows and columns.
    pub fn extent(&self) -> [i16; 2] {
        [self.definition[4] & 0x0F, self.definition[5] & 0x3F].map(|count| i16::from(count) + 1)
    }

    /// Left justified, with no word wrap.
    pub fn is_plain(&self) -> bool {
        self.painting & 0x43 == 0
    }

    pub fn holds(&self, point: [i16; 2]) -> bool {
        (0..2).all(|axis| (0..self.extent()[axis]).contains(&point[axis]))
    }

    fn step(&self) -> [i16; 2] {
        STEPS[usize::from(self.painting >> 4 & 3)]
    }

    /// So many cells on from the pen, in the print direction.
    pub fn along(&self, cells: i16) -> [i16; 2] {
        [0, 1].map(|axis| self.pen[axis] + cells * self.step()[axis])
    }

    /// The pen has just written the last cell of its line.
    pub fn is_past_edge(&self) -> bool {
        self.is_plain() && !self.holds(self.pen) && self.holds(self.along(-1))
    }

    fn follow(&mut self, code: &[u8]) {
        let (along, across) = if self.step()[0] == 0 { (1, 0) } else { (0, 1) };
        let last = self.extent().map(|size| size - 1);
        let scroll = STEPS[usize::from(self.painting >> 2 & 3)][across];
        match *code {
            _ if is_text(code) && self.holds(self.pen) => self.pen = self.along(1),
            [BS] if self.holds(self.along(-1)) => self.pen = self.along(-1),
            [SPL, row, column] => self.pen = [row & 0x0F, column & 0x3F].map(i16::from),
            [SWA, _, _, painting, _] => self.painting = painting,
            [CR] => {
                let next = self.pen[across] + if scroll > 0 { -1 } else { 1 };
                self.pen[across] = next.clamp(0, last[across]);
            }
            [FF] => self.pen[across] = if scroll > 0 { last[across] } else { 0 },
            _ => {}
        }
        if matches!(code, [CR | FF | HCR]) {
            self.pen[along] = if self.step()[along] > 0 { 0 } else { last[along] };
        }
    }
}

/// A service's windows, before the command in hand.
#[derive(Default)]
pub struct Windows {
    pub current: u8,
    defined: [Option<Window>; 8],
}

impl Windows {
    /// By the low three bits of `id`, so a command's first byte will do.
    pub fn get(&self, id: u8) -> Option<&Window> {
        self.defined[usize::from(id & 7)].as_ref()
    }

    pub fn in_use(&self) -> Option<&Window> {
        self.get(self.current)
    }

    fn follow(&mut self, code: &[u8]) {
        match *code {
            [RST] => *self = Self::default(),
            [DLW, map] => {
                (0..8).filter(|id| map >> id & 1 == 1).for_each(|id| self.defined[id] = None)
            }
            [first @ CW0..=CW7] => self.current = first & 7,
            [first @ DF0..=DF7, .., styles] => {
                self.current = first & 7;
                let (style, definition) = (usize::from(styles >> 3 & 7), code.to_vec());
                let fresh = Window { definition, painting: PAINTING[style], pen: [0; 2] };
                let slot = &mut self.defined[usize::from(self.current)];
                *slot = Some(match slot.take() {
                    Some(old) if style == 0 || old.definition == code => {
                        Window { definition: fresh.definition, ..old }
                    }
                    Some(old) => Window { pen: old.pen, ..fresh },
                    None => fresh,
                });
            }
            _ => self.defined[usize::from(self.current)].iter_mut().for_each(|it| it.follow(code)),
        }
    }
}

impl Job {
    /// Puts what `edit` gives in place of each code, as it leaves the input buffer.
    pub fn commands(self, mut edit: impl FnMut(Vec<u8>, &Windows) -> Vec<Vec<u8>>) -> Transcript {
        let mut windows = Windows::default();
        let codes = self.codes().buffered(128).map(|code| {
            let edited = edit(code, &windows);
            edited.iter().for_each(|code| windows.follow(code));
            edited
        });
        codes.decode()
    }
}
