//! The characters on the caption plane.

use std::sync::Arc;

use ccproof_model::{Cell, CellBox, Finding, Glyph, Place, Plane, Row, Screen};

use super::color::{Attributes, TRANSPARENT, color};
use super::{Geometry, Layout, Step};
use crate::b24::{Character, Op};
use crate::rules;

/// The most cells that a page holds, and that one statement draws.
const MAX_CELLS: usize = 4096;
/// The most empty cells that stand for one gap in a row.
const MAX_GAP: i32 = 96;

#[derive(Clone, Debug)]
pub struct Placed {
    pub cell: Cell,
    pub attributes: Attributes,
    pub glyph: Option<Arc<Glyph>>,
    frame: CellBox,
    non_spacing: bool,
}

/// Whether the middle of `inner` lies in the box of `size` at the middle of `outer`.
fn covers(outer: &CellBox, size: [u16; 2], inner: &CellBox) -> bool {
    let middle = |frame: &CellBox| {
        [
            2 * i32::from(frame.x) + i32::from(frame.width),
            2 * i32::from(frame.y) + i32::from(frame.height),
        ]
    };
    (0..2).all(|axis| (middle(outer)[axis] - middle(inner)[axis]).abs() < size[axis].into())
}

/// Whether `next` is further along the same line as `last`, or wholly under it.
fn follows(last: &CellBox, next: &CellBox) -> bool {
    let beyond = |start: i16, size: u16, at| i32::from(start) + i32::from(size) <= i32::from(at);
    (last.y, last.height) == (next.y, next.height) && beyond(last.x, last.width, next.x)
        || beyond(last.y, last.height, next.y)
}

#[derive(Clone, Debug)]
pub struct Page {
    initial: Geometry,
    pub layout: Layout,
    attributes: Attributes,
    /// RPC's count for the next character.
    repeat: Option<u16>,
    /// The geometry that the cells were drawn under.
    drawn_on: Geometry,
    raster: u8,
    cells: Vec<Placed>,
    /// Each cell [`follows`] the one before, so one that follows the last can cover none.
    in_order: bool,
    drawn: usize,
    /// Characters were left out for [`MAX_CELLS`].
    overflowed: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            initial: Geometry::HD,
            layout: Layout::new(Geometry::HD),
            attributes: Attributes::INITIAL,
            repeat: None,
            drawn_on: Geometry::HD,
            raster: TRANSPARENT,
            cells: Vec::new(),
            in_order: true,
            drawn: 0,
            overflowed: false,
        }
    }
}

impl Page {
    pub fn apply(&mut self, step: &Step) {
        match step {
            Step::Begin(_, geometry) => {
                (self.initial, self.drawn) = (*geometry, 0);
                self.reset();
            }
            Step::Draw { text, source, glyph } => {
                let non_spacing = source.is_some_and(Character::is_non_spacing);
                let count = self.repeat.take().unwrap_or(1);
                let mut times = 1;
                // A count of 0 repeats to the end of the line.
                while self.draw(*text, glyph, non_spacing)
                    && if count == 0 { !self.layout.wrapped && !non_spacing } else { times < count }
                {
                    times += 1;
                }
            }
            Step::Control(control) => match control.op {
                Op::Cs => {
                    self.cells.clear();
                    self.raster = TRANSPARENT;
                    self.reset();
                }
                Op::Rpc => self.repeat = Some(control.values[0]),
                Op::Rcs => self.raster = control.values[0].min(127) as u8,
                _ => {
                    self.layout.apply(*control);
                    self.attributes.apply(*control);
                }
            },
        }
    }

    fn reset(&mut self) {
        (self.layout, self.attributes, self.repeat) =
            (Layout::new(self.initial), Attributes::INITIAL, None);
    }

    #[inline]
    fn draw(&mut self, character: char, glyph: &Option<Arc<Glyph>>, non_spacing: bool) -> bool {
        if self.drawn >= MAX_CELLS {
            self.overflowed = true;
            return false;
        }
        let (geometry, frame) = (self.layout.geometry, self.layout.cell_box());
        if (geometry.plane, geometry.vertical) != (self.drawn_on.plane, self.drawn_on.vertical) {
            self.cells.clear();
        }
        let accent =
            self.cells.pop_if(|last| last.non_spacing && last.frame == frame && !non_spacing);
        self.in_order = accent.is_none()
            && self.cells.last().is_none_or(|last| self.in_order && follows(&last.frame, &frame));
        if !self.in_order {
            // Ruby may reach into a line's spacing, so a mere overlap erases nothing.
            self.cells.retain(|Placed { frame: old, .. }| {
                !covers(&frame, [frame.width, frame.height], old)
                    && !covers(old, [old.font_width, old.font_height], &frame)
            });
            self.cells.extend(accent);
        }
        if self.cells.len() >= MAX_CELLS {
            self.overflowed = true;
            return false;
        }
        let cell = Cell { character, style: self.attributes.style(self.layout.size) };
        self.cells.push(Placed {
            cell,
            attributes: self.attributes,
            frame,
            glyph: glyph.clone(),
            non_spacing,
        });
        (self.drawn_on, self.drawn) = (geometry, self.drawn + 1);
        if !non_spacing {
            self.layout.forward();
        }
        true
    }

    pub fn take_overflow(&mut self, at: Place) -> Option<Finding> {
        let finding = || rules::LIMIT.at(at, format!("a page has over {MAX_CELLS} characters"));
        std::mem::take(&mut self.overflowed).then(finding)
    }

    /// In reading order. Cells that end on one line across the writing direction make a row.
    pub fn rows(&self) -> Vec<Vec<&Placed>> {
        let vertical = self.drawn_on.vertical;
        let line = |placed: &Placed| match vertical {
            true => -i32::from(placed.frame.x),
            false => i32::from(placed.frame.y) + i32::from(placed.frame.height),
        };
        let mut order: Vec<_> = self.cells.iter().collect();
        order.sort_by_key(|placed| (line(placed), span(&placed.frame, vertical).0));
        order.chunk_by(|a, b| line(a) == line(b)).map(<[_]>::to_vec).collect()
    }

    /// Whether there is room for an empty cell between two of a row.
    pub fn has_gap(&self, first: &Placed, second: &Placed) -> bool {
        gap(&first.frame, &second.frame, self.drawn_on.vertical).1 > 0
    }

    pub fn show(&self, screen: &mut Screen) {
        let geometry = if self.cells.is_empty() { self.layout.geometry } else { self.drawn_on };
        let Geometry { plane: [width, height], vertical, .. } = geometry;
        let raster = (self.raster != TRANSPARENT).then(|| color(self.raster));
        let blank = self.cells.is_empty() && raster.is_none();
        screen.plane = (!blank).then_some(Plane { width, height, vertical, raster });
        screen.rows.clear();
        screen.glyphs.clear();
        for (index, cells) in self.rows().into_iter().enumerate() {
            let mut row = Row { row: index as u16, ..Row::default() };
            row.cells.reserve(cells.len());
            row.boxes.reserve(cells.len());
            for placed in cells {
                fill_gap(&mut row, placed.frame, vertical);
                let glyph = placed.glyph.as_deref().map(|glyph| {
                    screen.glyphs.iter().position(|known| known == glyph).unwrap_or_else(|| {
                        screen.glyphs.push(glyph.clone());
                        screen.glyphs.len() - 1
                    }) as u16
                });
                row.cells.push(placed.cell);
                row.boxes.push(CellBox { glyph, ..placed.frame });
            }
            screen.rows.push(row);
        }
    }
}

/// Where a cell starts along its line, and its length.
#[inline]
fn span(frame: &CellBox, vertical: bool) -> (i32, i32) {
    if vertical {
        (frame.y.into(), frame.height.into())
    } else {
        (frame.x.into(), frame.width.into())
    }
}

/// The space between two cells, and how many of the second's size it would hold.
#[inline]
fn gap(last: &CellBox, next: &CellBox, vertical: bool) -> ([i32; 2], i32) {
    let ((start, length), (to, size)) = (span(last, vertical), span(next, vertical));
    let space = to - start - length;
    ([start + length, to], if space > 0 { ((space + size / 2) / size).min(MAX_GAP) } else { 0 })
}

/// Adds empty cells up to `next`.
#[inline]
fn fill_gap(row: &mut Row, next: CellBox, vertical: bool) {
    let Some(([from, to], count)) = row.boxes.last().map(|last| gap(last, &next, vertical)) else {
        return;
    };
    for index in 0..count {
        let edge = |index: i32| from + (to - from) * index / count;
        let (at, length) = (edge(index) as i16, (edge(index + 1) - edge(index)) as u16);
        row.cells.push(Cell::EMPTY);
        row.boxes.push(match vertical {
            true => CellBox { y: at, height: length, ..next },
            false => CellBox { x: at, width: length, ..next },
        });
    }
}
