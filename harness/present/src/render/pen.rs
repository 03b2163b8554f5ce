//! Shapes a character as its style asks.

use std::collections::BTreeSet;

use ccproof_model::{Cell, Offset, Size, Style};
use tiny_skia::{Path, PathBuilder, Rect, Stroke, Transform};

use super::canvas::{Frame, Mark};
use super::fonts::{Face, Outline, outline};

/// DejaVu's line height and the part of it above the baseline, in ems.
const LINE: f32 = 1.164;
const ASCENT: f32 = 0.928;

/// How far a monospaced character is widened to fill its cell.
const MAX_STRETCH: f32 = 1.25;

const ITALIC_SLANT: f32 = 0.21;

/// "Text not to be displayed" (CEA-708-B 8.5.9).
const HIDDEN_TAG: u8 = 15;

/// The font styles of CEA-708-B 8.5.3 that take more than a face.
const CASUAL: u8 = 5;
const CURSIVE: u8 = 6;
const SMALL_CAPITALS: u8 = 7;

/// A font style's face, and whether it is monospaced.
fn face(font: u8) -> (Face, bool) {
    match font {
        1 => (Face::Serif, true),
        2 => (Face::Serif, false),
        4 | CASUAL | SMALL_CAPITALS => (Face::Sans, false),
        CURSIVE => (Face::SerifItalic, false),
        _ => (Face::Mono, true),
    }
}

/// The large pen fills with 32 columns what the standard pen fills with 42 (CEA-708-B 9.13).
pub fn scale(size: Size) -> f32 {
    match size {
        Size::Small => 32.0 / 42.0,
        Size::Large => 42.0 / 32.0,
        _ => 1.0,
    }
}

/// The character's outline, or a box if no font has it.
pub fn shape(face: Face, character: char, missing: &mut BTreeSet<char>) -> Outline {
    let drawn = if character == '\u{1F16D}' { caption_icon() } else { outline(face, character) };
    drawn.unwrap_or_else(|| {
        missing.insert(character);
        Outline { path: hollow_box(0.6), advance: 0.6 }
    })
}

fn hollow_box(advance: f32) -> Option<Path> {
    let rect = PathBuilder::from_rect(Rect::from_ltrb(0.06, -0.72, advance - 0.06, 0.0)?);
    rect.stroke(&Stroke { width: 0.06, ..Stroke::default() }, 64.0)
}

/// The closed-caption icon of 708's G3 set, which fonts lack.
fn caption_icon() -> Option<Outline> {
    let (letter, mut icon) = (outline(Face::Mono, 'C')?.path?, PathBuilder::new());
    icon.push_path(&hollow_box(0.9)?);
    for x in [0.13, 0.45] {
        icon.push_path(
            &letter.clone().transform(Transform::from_row(0.52, 0.0, 0.0, 0.6, x, -0.14))?,
        );
    }
    Some(Outline { path: icon.finish(), advance: 0.9 })
}

pub fn slant(style: Style) -> Transform {
    let slants = u8::from(style.italic) + u8::from(style.font == CURSIVE);
    Transform::from_skew(-ITALIC_SLANT * f32::from(slants), 0.0)
        .post_translate(-0.07 * f32::from(slants), 0.0)
}

/// Sets a row of 608 or 708 cells from x = 0, standing on y = 0. `pitch` is a standard cell's size.
pub fn set_row(cells: &[Cell], pitch: (f32, f32), missing: &mut BTreeSet<char>) -> Vec<Mark> {
    let mut x = 0.0;
    let set = |cell: &Cell| {
        let mark = set_cell(*cell, x, pitch, missing);
        x += mark.cell.width;
        mark
    };
    cells.iter().map(set).collect()
}

fn set_cell(cell: Cell, x: f32, pitch: (f32, f32), missing: &mut BTreeSet<char>) -> Mark {
    let Cell { mut character, mut style } = cell;
    let (width, height) = (pitch.0 * scale(style.size), pitch.1 * scale(style.size));
    let (face, monospaced) = face(style.font);
    let em = height / LINE;
    let (mut size, rise) = match style.offset {
        Offset::Normal => (em, 0.0),
        Offset::Subscript => (em * 0.7, em * -0.12),
        Offset::Superscript => (em * 0.7, em * 0.33),
    };
    if style.font == SMALL_CAPITALS
        && character.is_lowercase()
        && character.to_uppercase().len() == 1
    {
        character = character.to_uppercase().next().unwrap_or(character);
        size *= 0.78;
    }
    let Outline { path, advance } = shape(face, character, missing);
    let widest = if face == Face::Mono { size * MAX_STRETCH } else { size };
    let (width, across) = match monospaced {
        true => (width, widest.min(width / advance * size / em)),
        false => (advance * size, size),
    };
    let frame = Frame { x, y: -height, width, height };

    let mut transform = slant(style);
    if style.font == CASUAL {
        // Heavy letters that tip this way and that pass for a casual hand.
        let tip = (u32::from(character) % 5) as f32 - 2.0;
        transform = transform
            .post_rotate_at(tip * 4.0, advance / 2.0, -0.35)
            .post_translate(0.0, tip * 0.015);
        style.bold = true;
    }
    let (left, baseline) = (x + (width - advance * across) / 2.0, frame.y + ASCENT * em - rise);
    let path = match character {
        _ if style.tag == HIDDEN_TAG => None,
        '█' => Rect::from_xywh(x, frame.y, width, height).map(PathBuilder::from_rect),
        _ => path.and_then(|path| {
            path.transform(transform.post_scale(across, size).post_translate(left, baseline))
        }),
    };
    Mark { style, cell: frame, ink: path.into_iter().map(|path| (path, 1.0)).collect(), em }
}

/// Moves the marks of `set_row` to start at `x` and stand on `bottom`.
pub fn place(marks: Vec<Mark>, x: f32, bottom: f32) -> impl Iterator<Item = Mark> {
    let shift = Transform::from_translate(x, bottom);
    marks.into_iter().map(move |mark| {
        let ink = mark
            .ink
            .into_iter()
            .filter_map(|(path, strength)| Some((path.transform(shift)?, strength)));
        Mark { cell: mark.cell.shifted(x, bottom), ink: ink.collect(), ..mark }
    })
}
