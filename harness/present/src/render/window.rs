//! A 708 window: its fill, its border, its text and its fade or wipe (CEA-708-B 8.4).

use ccproof_model::{Border, Color, Direction, Effect, Justify, Row, Window};
use tiny_skia::{FilterQuality, Paint, Pattern, SpreadMode, Transform};

use super::canvas::{Canvas, Frame, Mark};
use super::pen::{place, scale, set_row};
use crate::geometry::{Align, MARGIN, SAFE};

pub fn draw(canvas: &mut Canvas, window: &Window, rows: &[&Row]) {
    let (frame, marks) = lay_out(canvas, window, rows);
    let behind = (window.shown < 100).then(|| canvas.pixmap.clone());
    let thickness = (canvas.frame().height / 135.0).round().max(1.0);
    border(canvas, window, frame, thickness);
    canvas.fill(frame, window.fill, window.fill_opacity);
    canvas.marks(&marks, false);

    // The picture behind comes back: all over but faintly in a fade, wholly but in part in a wipe.
    let Some(behind) = behind else { return };
    let gone = 1.0 - f32::from(window.shown) / 100.0;
    let outer = frame.resized(frame.width + 4.0 * thickness, frame.height + 4.0 * thickness);
    let (part, opacity) = match window.effect {
        Effect::Wipe => (unwiped(outer, window.effect_direction, gone), 1.0),
        _ => (outer, gone),
    };
    let identity = Transform::identity();
    let shader =
        Pattern::new(behind.as_ref(), SpreadMode::Pad, FilterQuality::Nearest, opacity, identity);
    if let Some(rect) = part.snapped() {
        let paint = Paint { shader, anti_alias: false, ..Paint::default() };
        canvas.pixmap.fill_rect(rect, &paint, identity, None);
    }
}

/// The share of `frame` that a wipe has yet to reach.
fn unwiped(frame: Frame, direction: Direction, share: f32) -> Frame {
    let (width, height) = (frame.width * share, frame.height * share);
    match direction {
        Direction::LeftToRight => Frame { width, ..frame.shifted(frame.width - width, 0.0) },
        Direction::RightToLeft => Frame { width, ..frame },
        Direction::TopToBottom => Frame { height, ..frame.shifted(0.0, frame.height - height) },
        Direction::BottomToTop => Frame { height, ..frame },
    }
}

/// Text that needs more room than standard cells makes the window grow away from its anchor.
fn lay_out(canvas: &mut Canvas, window: &Window, rows: &[&Row]) -> (Frame, Vec<Mark>) {
    let whole = canvas.frame();
    let [across, down] = [whole.width, whole.height].map(|side| side * SAFE / 10_000.0);
    let given = Frame {
        x: whole.width * MARGIN / 100.0 + window.area.left * across,
        y: whole.height * MARGIN / 100.0 + window.area.top * down,
        width: window.area.width * across,
        height: window.area.height * down,
    };
    let pitch = (
        given.width / f32::from(window.columns.max(1)),
        given.height / f32::from(window.rows.max(1)),
    );
    let justify = match window.justify {
        Justify::Left | Justify::Full => Align::Start,
        Justify::Center => Align::Center,
        Justify::Right => Align::End,
    };

    let (mut width, mut extra_height) = (given.width, 0.0);
    let mut lines = Vec::new();
    for row in rows {
        let marks = set_row(&row.cells, pitch, &mut canvas.missing);
        let length: f32 = marks.iter().map(|mark| mark.cell.width).sum();
        let indent = f32::from(row.column) * pitch.0;
        let tallest = row.cells.iter().map(|cell| scale(cell.style.size)).fold(1.0, f32::max);
        extra_height += (tallest - 1.0) * pitch.1;
        width = width.max(if justify == Align::Start { indent + length } else { length });
        let x = indent + (row.cells.len() as f32 * pitch.0 - length) * justify.share();
        lines.push((marks, x, (f32::from(row.row) + 1.0) * pitch.1 + extra_height));
    }
    let (extra_width, height) = (width - given.width, given.height + extra_height);
    let [right, low] =
        [window.anchor % 3, window.anchor.min(8) / 3].map(|third| f32::from(third) / 2.0);
    let frame = Frame {
        x: (given.x - extra_width * right).min(whole.width - width).max(0.0),
        y: (given.y - extra_height * low).min(whole.height - height).max(0.0),
        width,
        height,
    };
    let left = frame.x + extra_width * justify.share();
    let marks =
        lines.into_iter().flat_map(|(marks, x, bottom)| place(marks, left + x, frame.y + bottom));
    (frame, marks.collect())
}

/// A border lies outside its window and has the fill's opacity (SetWindowAttributes, 8.10.5).
fn border(canvas: &mut Canvas, window: &Window, frame: Frame, thickness: f32) {
    let color = window.border_color;
    let light = Color(color.0.map(|part| part / 2 + 128));
    let dark = Color(color.0.map(|part| part / 2));
    let outer = frame.resized(frame.width + 2.0 * thickness, frame.height + 2.0 * thickness);
    let [bottom, _, top, _] = outer.sides(thickness);
    let [_, right, _, left] = outer.resized(outer.width, frame.height).sides(thickness);
    let ring = |upper, lower| vec![(top, upper), (left, upper), (bottom, lower), (right, lower)];
    let drop = 2.0 * thickness;
    let shadow = |side: Frame, sideways: f32| {
        let under =
            Frame { y: frame.y + frame.height, height: drop, ..frame.shifted(sideways, 0.0) };
        let beside = Frame { height: frame.height - drop, ..side.shifted(sideways, drop) };
        vec![(under, color), (beside, color)]
    };
    let [_, inner_right, _, inner_left] = frame.sides(drop);
    let strips = match window.border {
        Border::None => Vec::new(),
        Border::Uniform => ring(color, color),
        Border::Raised => ring(light, dark),
        Border::Depressed => ring(dark, light),
        Border::ShadowLeft => shadow(inner_left, -drop),
        Border::ShadowRight => shadow(inner_right, drop),
    };
    strips.into_iter().for_each(|(strip, color)| canvas.fill(strip, color, window.fill_opacity));
}
