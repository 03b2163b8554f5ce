//! Editing within a row, which is the same in every style and in Text Mode (47 CFR 79.101(e), (f);
//! CTA-608-E C.7, C.13, C.14).

use crate::code::{Attribute, Hue, Preamble};
use crate::memory::{Attributes, COLUMNS, Content, Slot, spread};

/// The longest row that a lenient decoder keeps.
pub const LENIENT_COLUMNS: usize = 128;

/// The last PAC on the cursor's row.
#[derive(Clone, Copy, Debug)]
struct Pac {
    column: usize,
    attributes: Attributes,
    /// Nothing has been written since.
    fresh: bool,
}

/// Rows and columns count from 0 here.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub row: usize,
    /// Equals `width` once the last column has been written. The cursor is then still in that
    /// column, and what comes next overwrites it.
    column: usize,
    width: usize,
    pac: Option<Pac>,
    /// The attributes of a character just erased here, which its replacement takes over.
    inherited: Option<Attributes>,
}

impl Cursor {
    pub fn new(row: usize, lenient: bool) -> Self {
        let width = if lenient { LENIENT_COLUMNS } else { COLUMNS };
        Self { row, column: 0, width, pac: None, inherited: None }
    }

    /// How many columns past the 32nd the next character is meant for, less one.
    #[inline]
    pub fn overflow(&self) -> Option<usize> {
        self.column.checked_sub(COLUMNS)
    }

    /// The next character will overwrite the last.
    #[inline]
    pub fn is_stuck(&self) -> bool {
        self.column == self.width
    }

    /// A PAC has placed the cursor, and its text has yet to come.
    pub fn awaits_text(&self) -> bool {
        self.pac.is_some_and(|pac| pac.fresh)
    }

    /// To column 1, with no attributes assigned.
    pub fn start_row(&mut self, row: usize) {
        *self = Self { row, column: 0, pac: None, inherited: None, ..*self };
    }

    /// The row under the cursor has been erased or flipped away, and its attributes with it.
    pub fn forget_row(&mut self) {
        self.pac = self.pac.filter(|pac| pac.fresh);
        self.inherited = None;
    }

    pub fn address(&mut self, row: usize, preamble: Preamble, underline: bool) {
        let (column, attributes) = match preamble {
            Preamble::Indent(indent) => {
                (indent.into(), Attributes { underline, ..Attributes::PLAIN })
            }
            Preamble::Look(look) => {
                (0, Attributes::PLAIN.after(Attribute::MidRow { look, underline }))
            }
        };
        let pac = Some(Pac { column, attributes, fresh: true });
        *self = Self { row, column, pac, inherited: None, ..*self };
    }

    pub fn tab(&mut self, columns: u8) {
        self.column = (self.column + usize::from(columns)).min(self.column.max(COLUMNS - 1));
        self.inherited = None;
    }

    /// The column for commands. A lenient cursor leaves column 32 only when text pushes it on.
    fn resting_column(&self) -> usize {
        self.column - usize::from(self.column == COLUMNS || self.is_stuck())
    }

    /// Whether Backspace would find column 32 filled and the cursor in it.
    pub fn rests_on_filled_margin(&self, row: &[Slot]) -> bool {
        self.resting_column() == COLUMNS - 1 && row.get(COLUMNS - 1).is_some_and(Slot::is_filled)
    }

    pub fn backspace(&mut self, row: &mut [Slot]) {
        self.column = self.resting_column();
        if self.column > 0 {
            self.step_back(row);
            if let Some(slot) = row.get_mut(self.column) {
                *slot = Slot::EMPTY;
            }
        }
    }

    /// The automatic backspace of an extended character or an attribute code of Table 3, which
    /// then overwrites the cell.
    pub fn step_back(&mut self, row: &[Slot]) {
        self.column = self.column.min(self.width - 1).saturating_sub(1);
        let slot = row.get(self.column).filter(|slot| slot.anchored && slot.is_character());
        self.inherited = slot.map(|slot| slot.attributes);
    }

    pub fn is_first_on(&self, row: &[Slot]) -> bool {
        row.iter().take(self.column).all(|slot| slot.content == Content::Empty)
    }

    pub fn delete_to_end(&mut self, row: &mut Vec<Slot>) {
        self.column = self.resting_column();
        let deleted = row.get(self.column).copied().filter(Slot::is_character);
        row.truncate(self.column);
        self.inherited = if row.iter().any(Slot::is_character) {
            deleted.map(|slot| slot.attributes)
        } else if row.iter().any(Slot::is_filled) {
            None
        } else {
            self.pac.map(|pac| pac.attributes)
        };
    }

    /// Writes characters straight after the last cell of the row, whose attributes run on
    /// (79.101(h)(1)). False if the cursor is anywhere else, or if they might break a rule.
    #[inline]
    pub fn append(&mut self, row: &mut Vec<Slot>, characters: [char; 2], rolled: bool) -> bool {
        let follows = self.column == row.len() && self.inherited.is_none();
        let Some(&Slot { attributes, .. }) = row.last().filter(|last| last.is_filled()) else {
            return false;
        };
        if !follows || self.column + 2 > COLUMNS || attributes.foreground == Hue::Black {
            return false;
        }
        let slot =
            |it| Slot { content: Content::Character(it), attributes, anchored: false, rolled };
        row.extend_from_slice(&characters.map(slot));
        if let Some(pac) = &mut self.pac {
            pac.fresh = false;
        }
        self.column += 2;
        true
    }

    /// Fills the cell under the cursor and moves on. Gives the cell's attributes.
    pub fn write(&mut self, row: &mut Vec<Slot>, content: Content, rolled: bool) -> Attributes {
        let column = self.column.min(self.width - 1);
        if row.len() <= column {
            row.resize(column + 1, Slot::EMPTY);
        }
        let (mut attributes, anchored) = self.attributes_at(row, column);
        if let Content::Attribute(code) = content {
            attributes = attributes.after(code);
        }
        let new = Slot { content, attributes, anchored, rolled };
        let old = std::mem::replace(&mut row[column], new);
        let restyles = matches!(content, Content::Attribute(_))
            || old.is_filled() && old.attributes != attributes;
        if new.is_filled() && restyles {
            spread(row, column);
        }
        if let Some(pac) = &mut self.pac {
            if new.is_filled() {
                pac.fresh = false;
            } else if pac.fresh && !anchored {
                // A PAC in the midst of characters alters nothing, even beyond a transparent space.
                self.pac = None;
            }
        }
        self.column = column + 1;
        self.inherited = None;
        attributes
    }

    /// The attributes in effect at `column`, and whether they start there.
    fn attributes_at(&self, row: &[Slot], column: usize) -> (Attributes, bool) {
        let nearest = row[..column].iter().rposition(Slot::is_filled);
        let running = nearest.map_or(Attributes::PLAIN, |index| row[index].attributes);
        let adjacent = nearest.is_some_and(|index| index + 1 == column);
        let pac = self.pac.filter(|pac| {
            !adjacent && pac.column <= column && (pac.fresh || nearest < Some(pac.column))
        });
        match self.inherited.or(pac.map(|pac| pac.attributes)) {
            // A background runs to the end of the row, whatever PACs say (6.2).
            Some(own) => {
                let own = Attributes { background: running.background, ..own };
                (own, !adjacent || own != running)
            }
            None => (running, false),
        }
    }
}
