//! The plane, the display area and the pen.
//!
//! The pen is kept along and across the line, so that one arithmetic serves both directions of
//! writing. In vertical writing "along" runs down and "across" runs from the right edge.

use ccproof_model::{CellBox, Size};

use crate::b24::{Control, Op};

/// The largest font and spacing, in dots.
const MAX_DOTS: u16 = 255;

/// What SWF, SDF, SDP, SSM, SHS and SVS set. Pairs are horizontal, then vertical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    pub plane: [u16; 2],
    pub vertical: bool,
    pub area: [u16; 2],
    pub origin: [u16; 2],
    pub font: [u16; 2],
    /// Between characters, then between lines.
    pub spacing: [u16; 2],
}

impl Geometry {
    pub const HD: Self = Self::whole([960, 540], false, 36, [4, 24]);
    pub const SD: Self = Self::whole([720, 480], false, 36, [4, 16]);
    /// The receiver's choice (B8.1); this one has 16 characters to a line (B9).
    pub const MOBILE: Self = Self::whole([320, 180], false, 18, [2, 6]);

    const fn whole(plane: [u16; 2], vertical: bool, font: u16, spacing: [u16; 2]) -> Self {
        Self { plane, vertical, area: plane, origin: [0; 2], font: [font; 2], spacing }
    }

    /// From the format field of management data, which is one more than SWF's parameter.
    pub const fn of_display_format(format: u16) -> Option<Self> {
        let vertical = format % 2 == 1;
        let spacing = if vertical { [12, 24] } else { [4, 24] };
        Some(match format {
            6 | 7 => Self::whole([1920, 1080], vertical, 36, spacing),
            8 | 9 => Self::whole([960, 540], vertical, 36, spacing),
            10 => Self::SD,
            11 => Self::whole([720, 480], true, 36, [8, 24]),
            12 | 13 => Self::whole([1280, 720], vertical, 36, spacing),
            15 => Self::MOBILE,
            _ => return None,
        })
    }

    pub fn apply(&mut self, control: Control) {
        let [first, second, ..] = control.values;
        match control.op {
            Op::Swf if first <= 12 => *self = Self::of_display_format(first + 1).unwrap_or(*self),
            Op::Sdf => self.area = [first, second],
            Op::Sdp => self.origin = [first, second],
            Op::Ssm => self.font = [first, second].map(|dots| dots.min(MAX_DOTS)),
            Op::Shs => self.spacing[0] = first.min(MAX_DOTS),
            Op::Svs => self.spacing[1] = first.min(MAX_DOTS),
            _ => {}
        }
    }

    /// Horizontal and vertical to along and across, or back.
    #[inline]
    fn turned<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.vertical { [second, first] } else { [first, second] }
    }

    #[inline]
    fn scaled(&self, size: Size, dots: [u16; 2]) -> [i32; 2] {
        let twelfths = match size {
            Size::Small => [6, 6],
            Size::Middle => [6, 12],
            Size::Tiny => [3, 2],
            Size::Tall => self.turned([12, 24]),
            Size::Wide => self.turned([24, 12]),
            Size::Double => [24, 24],
            Size::Standard | Size::Large => [12, 12],
        };
        [0, 1].map(|axis| (i32::from(dots[axis]) * twelfths[axis] / 12).max(1))
    }

    /// A cell's size along and across the line.
    #[inline]
    pub fn cell(&self, size: Size) -> [i32; 2] {
        let font = self.turned(self.font);
        self.scaled(size, [font[0] + self.spacing[0], font[1] + self.spacing[1]])
    }

    /// The width and height of a cell of normal size.
    pub fn pitch(&self) -> [i32; 2] {
        self.turned(self.cell(Size::Standard))
    }

    /// The display area's first corner and the one beyond it, along and across.
    #[inline]
    fn bounds(&self) -> [[i32; 2]; 2] {
        let ([left, top], area) = (self.origin.map(i32::from), self.area.map(i32::from));
        let from_right = i32::from(self.plane[0]) - left - area[0];
        let start = if self.vertical { [top, from_right] } else { [left, top] };
        let area = self.turned(area);
        [start, [start[0] + area[0], start[1] + area[1]]]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub geometry: Geometry,
    pub size: Size,
    /// Where the next cell starts along the line and ends across it. `None` is the first cell,
    /// wherever the geometry comes to put it.
    pen: Option<[i32; 2]>,
    /// The last step went on to a new line by itself.
    pub wrapped: bool,
}

impl Layout {
    pub const fn new(geometry: Geometry) -> Self {
        Self { geometry, size: Size::Standard, pen: None, wrapped: false }
    }

    #[inline]
    fn cell(&self) -> [i32; 2] {
        self.geometry.cell(self.size)
    }

    #[inline]
    fn pen(&self) -> [i32; 2] {
        self.pen.unwrap_or_else(|| {
            let [start, _] = self.geometry.bounds();
            [start[0], start[1] + self.cell()[1].max(self.geometry.cell(Size::Standard)[1])]
        })
    }

    pub fn apply(&mut self, control: Control) {
        let [first, second, ..] = control.values.map(i32::from);
        let ([start, _], [along, across]) = (self.geometry.bounds(), self.cell());
        match control.op {
            Op::Apf => self.forward(),
            Op::Papf => (0..first).for_each(|_| self.forward()),
            Op::Apb => self.back(),
            Op::Apd => self.line(self.pen()[0], 1),
            Op::Apu => self.line(self.pen()[0], -1),
            Op::Apr if self.wrapped && self.geometry == Geometry::MOBILE => self.wrapped = false,
            Op::Apr => self.line(start[0], 1),
            Op::Aps => {
                self.pen = Some([start[0] + second * along, start[1] + (first + 1) * across])
            }
            Op::Acps if self.geometry.vertical => {
                self.pen = Some([second, i32::from(self.geometry.plane[0]) - first + across / 2]);
            }
            Op::Acps => self.pen = Some([first, second + 1]),
            op if op.is_size() => {
                let named = Size::ALL.iter().find(|size| Control::size(**size) == control);
                self.size = named.copied().unwrap_or(Size::Standard);
            }
            Op::Swf => {
                self.geometry.apply(control);
                self.pen = None;
            }
            _ => self.geometry.apply(control),
        }
    }

    /// Goes on by one cell. A cell that starts inside the area may overhang it.
    #[inline]
    pub fn forward(&mut self) {
        let ([start, end], [along, across]) = (self.geometry.bounds(), self.pen());
        let next = along + self.cell()[0];
        self.pen = Some([next, across]);
        if next >= end[0] {
            self.line(start[0], 1);
        }
        self.wrapped = next >= end[0];
    }

    fn back(&mut self) {
        let ([start, end], [along, across], cell) =
            (self.geometry.bounds(), self.pen(), self.cell());
        self.pen = Some([along - cell[0], across]);
        if along - cell[0] < start[0] {
            self.line(start[0] + ((end[0] - start[0]) / cell[0] - 1).max(0) * cell[0], -1);
        }
    }

    /// Moves to the next line or the one before; the last line and the first are neighbours.
    fn line(&mut self, along: i32, step: i32) {
        let ([start, end], height) = (self.geometry.bounds(), self.cell()[1]);
        let across = match self.pen()[1] + step * height {
            across if step > 0 && across > end[1] => start[1] + height,
            across if step < 0 && across - height < start[1] => {
                start[1] + ((end[1] - start[1]) / height).max(1) * height
            }
            across => across,
        };
        (self.pen, self.wrapped) = (Some([along, across]), false);
    }

    /// The pen from the display area's first corner, along and across.
    pub fn offset(&self) -> [i32; 2] {
        [0, 1].map(|axis| self.pen()[axis] - self.geometry.bounds()[0][axis])
    }

    /// The pen on the plane: the cell's bottom left corner, or its top centre in vertical writing.
    pub fn point(&self) -> [i32; 2] {
        let [along, across] = self.pen();
        let centre = i32::from(self.geometry.plane[0]) - across + self.cell()[1] / 2;
        if self.geometry.vertical { [centre, along] } else { [along, across] }
    }

    /// The cell under the pen.
    #[inline]
    pub fn cell_box(&self) -> CellBox {
        let (geometry, [along, across], cell) = (&self.geometry, self.pen(), self.cell());
        let corner = match geometry.vertical {
            true => [i32::from(geometry.plane[0]) - across, along],
            false => [along, across - cell[1]],
        };
        let [x, y] = corner.map(|dots| dots.clamp(i16::MIN.into(), i16::MAX.into()) as i16);
        let [width, height] = geometry.turned(cell).map(|dots| dots as u16);
        let font = geometry.scaled(self.size, geometry.turned(geometry.font));
        let [font_width, font_height] = geometry.turned(font).map(|dots| dots as u16);
        CellBox { x, y, width, height, font_width, font_height, glyph: None }
    }
}
