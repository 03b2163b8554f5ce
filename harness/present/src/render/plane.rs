//! The ARIB caption plane, where each character has a box of its own.

use std::collections::{BTreeMap, BTreeSet};

use ccproof_model::{Cell, Glyph, Plane, Screen};
use tiny_skia::{Path, PathBuilder, Rect, Transform};

use super::canvas::{Canvas, Frame, Mark};
use super::fonts::{Face, Outline};
use super::pen::{shape, slant};

/// The part of an ideograph's square that lies above the baseline.
const ASCENT: f32 = 0.88;

/// In vertical writing these lie on their side.
const TURNED: &str = "ー～〜－―‐＝…‥（）「」『』【】〔〕［］｛｝〈〉《》()[]-";

/// In vertical writing these go to the top right of their square.
const RAISED: &str = "、。，．";

pub fn draw(canvas: &mut Canvas, plane: Plane, screen: &Screen) {
    let whole = canvas.frame();
    if let Some((color, opacity)) = plane.raster {
        canvas.fill(whole, color, opacity);
    }
    let across = whole.width / f32::from(plane.width.max(1));
    let down = whole.height / f32::from(plane.height.max(1));
    for row in &screen.rows {
        let marks = row.cells.iter().zip(&row.boxes).map(|(cell, dots)| {
            let frame = Frame {
                x: f32::from(dots.x) * across,
                y: f32::from(dots.y) * down,
                width: f32::from(dots.width) * across,
                height: f32::from(dots.height) * down,
            };
            let square = frame.resized(
                (f32::from(dots.font_width) * across).min(whole.width),
                (f32::from(dots.font_height) * down).min(whole.height),
            );
            let ink = match dots.glyph.and_then(|index| screen.glyphs.get(usize::from(index))) {
                Some(glyph) => pattern(glyph, square),
                None => {
                    Vec::from_iter(character(*cell, square, plane.vertical, &mut canvas.missing))
                }
            };
            Mark { style: cell.style, cell: frame, ink, em: square.height }
        });
        let marks: Vec<_> = marks.collect();
        canvas.marks(&marks, plane.vertical);
    }
}

fn character(
    cell: Cell,
    square: Frame,
    vertical: bool,
    missing: &mut BTreeSet<char>,
) -> Option<(Path, f32)> {
    let Outline { path, advance } = shape(Face::Mono, cell.character, missing);
    // In a square of side 1. A narrow character keeps its shape for as long as it fits.
    let stretch = advance.recip().min((square.height / square.width).max(1.0));
    let mut transform = slant(cell.style)
        .post_scale(stretch, 1.0)
        .post_translate((1.0 - advance * stretch) / 2.0, ASCENT);
    if vertical && TURNED.contains(cell.character) {
        transform = transform.post_rotate_at(90.0, 0.5, 0.5);
    } else if vertical && RAISED.contains(cell.character) {
        transform = transform.post_translate(0.6, -0.6);
    }
    let transform =
        transform.post_scale(square.width, square.height).post_translate(square.x, square.y);
    Some((path?.transform(transform)?, 1.0))
}

/// A DRCS pattern, as one outline for each level above the background.
fn pattern(glyph: &Glyph, square: Frame) -> Vec<(Path, f32)> {
    let mut levels = BTreeMap::<u8, PathBuilder>::new();
    let lines = glyph.dots.chunks(glyph.width.max(1).into()).take(glyph.height.into());
    for (y, line) in lines.enumerate() {
        let mut x = 0.0;
        for run in line.chunk_by(|a, b| a == b) {
            let length = run.len() as f32;
            if let Some(rect) = Rect::from_xywh(x, y as f32, length, 1.0).filter(|_| run[0] > 0) {
                levels.entry(run[0]).or_default().push_rect(rect);
            }
            x += length;
        }
    }
    let fit = Transform::from_scale(
        square.width / f32::from(glyph.width),
        square.height / f32::from(glyph.height),
    )
    .post_translate(square.x, square.y);
    let strength = |level| (f32::from(level) / f32::from(glyph.levels.max(2) - 1)).min(1.0);
    levels
        .into_iter()
        .filter_map(|(level, path)| Some((path.finish()?.transform(fit)?, strength(level))))
        .collect()
}
