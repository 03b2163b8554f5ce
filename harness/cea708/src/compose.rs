//! From a service's windows to the screen.

use ccproof_model::{Area, Cell, Opacity, Row, Screen, Size, Time, Window};

use crate::geometry::{self, Extent};
use crate::grid::Grid;
use crate::pane::Pane;
use crate::receiver::{Flashing, Overlap, Receiver};
use crate::typeset::Typesetter;
use crate::windows::Windows;

/// The windows, and the rows of text, that a minimum decoder shows at once (9.6).
pub const MINIMUM_SHOWN: usize = 4;

/// With `flashing=timed`, things that flash are on for the first half of each second.
pub fn flash_is_on(time: Time) -> bool {
    time.ticks() % Time::TICKS_PER_SECOND < Time::TICKS_PER_SECOND / 2
}

/// Builds screens, and uses the storage of old ones again.
#[derive(Default)]
pub struct Composer {
    typesetter: Typesetter,
    spare: Vec<Vec<Cell>>,
}

impl Composer {
    pub fn compose(&mut self, windows: &Windows, now: Time, screen: &mut Screen) {
        let receiver = &windows.receiver;
        self.spare.extend(screen.rows.drain(..).map(|row| row.cells));
        screen.windows.clear();

        // Front to back (8.4.2). Of two equals the older is in front, as 9.6 drops the younger.
        let mut order = [None; 8];
        for (id, pane) in windows.defined() {
            let fits = receiver.lenient || Extent::of(&pane.definition).fits(receiver);
            order[usize::from(id)] = (pane.is_on_show() && fits).then_some((id, pane));
        }
        order.sort_by_key(|entry| entry.map(|(_, pane)| (pane.definition.priority, pane.birth)));
        for (id, pane) in order.into_iter().flatten() {
            self.add(id, pane, receiver, now, screen);
        }

        screen.windows.sort_by(|one, other| {
            let top = one.area.top.total_cmp(&other.area.top);
            top.then(one.area.left.total_cmp(&other.area.left)).then(one.id.cmp(&other.id))
        });
        let Screen { rows, windows, .. } = screen;
        rows.sort_by_key(|row| windows.iter().position(|window| Some(window.id) == row.window));
        match receiver.flashing {
            Flashing::Marked => {}
            Flashing::Timed if !flash_is_on(now) => settle_flashing(screen, Opacity::Transparent),
            Flashing::Timed | Flashing::Steady => settle_flashing(screen, Opacity::Solid),
        }
    }

    /// Adds a window behind those that the screen has.
    fn add(&mut self, id: u8, pane: &Pane, receiver: &Receiver, now: Time, screen: &mut Screen) {
        let (grid, extent) = self.typesetter.set(pane, receiver);
        let window = describe(id, pane, extent, area(pane, grid, extent, receiver), now);
        let overlaps = |front: &Window| geometry::overlap(front.area, window.area);
        if receiver.overlap == Overlap::Hide && screen.windows.iter().any(overlaps)
            || !receiver.is_full() && screen.windows.len() == MINIMUM_SHOWN
        {
            return;
        }
        for (row, slots) in (0..).zip(grid.rows()) {
            let seen = |column: usize| {
                let covered = receiver.overlap == Overlap::Cover
                    && is_covered(&window, row, column, &screen.windows);
                slots[column].cell().filter(|_| !covered)
            };
            let Some(first) = (0..slots.len()).find(|column| seen(*column).is_some()) else {
                continue;
            };
            if !receiver.is_full() && screen.rows.len() == MINIMUM_SHOWN {
                break;
            }
            let last =
                (first..slots.len()).rfind(|column| seen(*column).is_some()).unwrap_or(first);
            let mut cells = self.spare.pop().unwrap_or_default();
            cells.clear();
            cells.extend((first..=last).map(|column| seen(column).unwrap_or(Cell::EMPTY)));
            screen.rows.push(Row {
                row,
                column: first as u16,
                window: Some(id),
                cells,
                boxes: Vec::new(),
            });
        }
        screen.windows.push(window);
    }
}

/// The window is sized for its largest character (8.4.6).
fn area(pane: &Pane, grid: &Grid, extent: Extent, receiver: &Receiver) -> Area {
    let size = receiver.viewer.size.or_else(|| grid.cells().map(|cell| cell.style.size).max());
    geometry::confined(geometry::requested(
        &pane.definition,
        extent,
        size.unwrap_or(Size::Standard),
        receiver,
    ))
}

fn describe(id: u8, pane: &Pane, extent: Extent, area: Area, now: Time) -> Window {
    let Pane { definition, attributes, .. } = pane;
    Window {
        id,
        priority: definition.priority,
        anchor: geometry::anchor(definition),
        relative: definition.relative,
        vertical: definition.vertical,
        horizontal: definition.horizontal,
        rows: extent.rows,
        columns: extent.columns,
        row_lock: definition.row_lock,
        column_lock: definition.column_lock,
        justify: attributes.justify,
        print: attributes.print,
        scroll: attributes.scroll,
        wrap: attributes.wrap,
        effect: attributes.effect,
        effect_direction: attributes.effect_direction,
        effect_speed: attributes.effect_speed,
        fill: attributes.fill,
        fill_opacity: attributes.fill_opacity,
        border: attributes.border,
        border_color: attributes.border_color,
        area,
        shown: pane.shown(now),
    }
}

/// The middle of a cell lies under a solid window.
fn is_covered(window: &Window, row: u16, column: usize, in_front: &[Window]) -> bool {
    let x =
        window.area.left + window.area.width * (column as f32 + 0.5) / f32::from(window.columns);
    let y = window.area.top + window.area.height * (f32::from(row) + 0.5) / f32::from(window.rows);
    in_front.iter().filter(|front| front.fill_opacity == Opacity::Solid && front.shown == 100).any(
        |front| {
            let Area { left, top, width, height } = front.area;
            (left..left + width).contains(&x) && (top..top + height).contains(&y)
        },
    )
}

fn settle_flashing(screen: &mut Screen, to: Opacity) {
    let styles = screen.rows.iter_mut().flat_map(|row| &mut row.cells).map(|cell| &mut cell.style);
    let pens =
        styles.flat_map(|style| [&mut style.foreground_opacity, &mut style.background_opacity]);
    let fills = screen.windows.iter_mut().map(|window| &mut window.fill_opacity);
    pens.chain(fills)
        .filter(|opacity| **opacity == Opacity::Flash)
        .for_each(|opacity| *opacity = to);
}
