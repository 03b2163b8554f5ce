//! Where a window lies in the safe-title area (8.2, 8.4.3-8.4.7, 9.5, 9.13).

use ccproof_model::{Area, Size};

use crate::parameters::Definition;
use crate::receiver::Receiver;

/// Rows of the standard size down the safe-title area.
pub const SAFE_ROWS: u8 = 15;

/// Anchor positions to each character of the standard size (Table 18).
pub const GRID_STEP: u8 = 5;

/// Differences below this, in percent, come from rounding.
const ROUNDING: f32 = 0.01;

/// A number of rows and columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub rows: u8,
    pub columns: u8,
}

impl Extent {
    pub fn of(definition: &Definition) -> Self {
        Self { rows: definition.rows, columns: definition.columns }
    }

    /// How many characters of `size` fit where these many standard ones do.
    pub fn refilled(self, size: Size) -> Self {
        let (width, height) = scale(size);
        let fit = |count: u8, scale: f32| ((f32::from(count) / scale + ROUNDING) as u8).max(1);
        Self { rows: fit(self.rows, height), columns: fit(self.columns, width) }
    }

    pub fn fits(self, receiver: &Receiver) -> bool {
        self.rows <= SAFE_ROWS && self.columns <= receiver.aspect.columns()
    }
}

/// A character's width and height against the standard size. 8.4.7 gives the large width; the small
/// size is the one that gives the lines of Figure 14.
fn scale(size: Size) -> (f32, f32) {
    match size {
        Size::Small => (32.0 / 42.0, 3.0 / 4.0),
        Size::Large => (42.0 / 32.0, 4.0 / 3.0),
        _ => (1.0, 1.0),
    }
}

/// The anchor point, with the undefined ones read as the top left corner.
pub fn anchor(definition: &Definition) -> u8 {
    if definition.anchor <= 8 { definition.anchor } else { 0 }
}

/// Where the definition puts a window of this extent, even if that is outside the area.
pub fn requested(definition: &Definition, extent: Extent, size: Size, receiver: &Receiver) -> Area {
    let percent = |part: u8, whole: u8| f32::from(part) * 100.0 / f32::from(whole);
    let position = |coordinate: u8, cells: u8| match (definition.relative, receiver.is_full()) {
        (true, _) => f32::from(coordinate),
        (false, true) => percent(coordinate, cells * GRID_STEP),
        (false, false) => percent(coordinate / GRID_STEP, cells),
    };
    let (columns, anchor) = (receiver.aspect.columns(), anchor(definition));
    let width = percent(extent.columns, columns) * scale(size).0;
    let height = percent(extent.rows, SAFE_ROWS) * scale(size).1;
    Area {
        left: position(definition.horizontal, columns) - width * f32::from(anchor % 3) / 2.0,
        top: position(definition.vertical, SAFE_ROWS) - height * f32::from(anchor / 3) / 2.0,
        width,
        height,
    }
}

/// The nearest area that lies wholly in the safe-title area, to a hundredth of a percent.
pub fn confined(area: Area) -> Area {
    let round = |value: f32| (value * 100.0).round() / 100.0 + 0.0;
    let (width, height) = (area.width.min(100.0), area.height.min(100.0));
    Area {
        left: round(area.left.clamp(0.0, 100.0 - width)),
        top: round(area.top.clamp(0.0, 100.0 - height)),
        width: round(width),
        height: round(height),
    }
}

/// Reaches outside by more than one step of the anchor grid. An anchor names a cell of that grid,
/// not an edge, so less than a step cannot be avoided.
pub fn is_outside(area: Area) -> bool {
    let step = 100.0 / f32::from(SAFE_ROWS * GRID_STEP) + ROUNDING;
    area.left.min(area.top) < -step
        || (area.left + area.width).max(area.top + area.height) > 100.0 + step
}

pub fn overlap(one: Area, other: Area) -> bool {
    let meet = |a: f32, a_length: f32, b: f32, b_length: f32| {
        (a + a_length).min(b + b_length) - a.max(b) > 2.0 * ROUNDING
    };
    meet(one.left, one.width, other.left, other.width)
        && meet(one.top, one.height, other.top, other.height)
}
