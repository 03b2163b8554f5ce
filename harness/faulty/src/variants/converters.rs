//! What the Supplement of ARIB STD-B37 leaves to a converter. Most of these edit the screen that
//! the reference's conversion gives, in the light of the screen before it.

use ccproof_model::{Cell, CellBox, Glyph, Row, Screen, Size, Transcript};

use crate::job::Job;
use crate::wrap::arib::{CSI, remove_cells};

const MOBILE: &str = "to-mobile";
const MOBILE_WIDTH: i16 = 320;
const MOBILE_CELL: CellBox =
    CellBox { x: 0, y: 0, width: 20, height: 24, font_width: 16, font_height: 18, glyph: None };

super::table! {
    Ancillary: "arib-mode-a" takes ["mode-a"],
        "Converts analog DRCS patterns in mode A.",
        |job| if converts(&job, "analog-to") { job.set("drcs-mode", "a") } else { job }.decode();
    Pes: "arib-dropped" takes ["dropped"],
        "Leaves out a symbol that analog captions lack.",
        |job| converted(job, "to-analog", |from, to| remove_cells(to, |cell, _| is_stand_in(cell, from)));
    Pes: "arib-origin-by-formula" takes ["origin-by-formula"],
        "Places an area of 40-dot cells by the formula for its origin.", origin_by_formula;
    Pes: "arib-rounded-to-nearest" takes ["rounded-to-nearest"],
        "Scales the top of a cell that ACPS places, and rounds to the nearest dot.", rounds_to_nearest;
    Pes: "arib-font-kept" takes ["font-kept"],
        "Keeps each font size from SD to HD.", |job| converted(job, "sd-to-hd", keep_fonts);
    Pes: "arib-joined-by-space" takes ["joined-by-space"],
        "Puts a space between sentences for mobile.", |job| joining(job, Some(' '));
    Pes: "arib-joined" takes ["joined"],
        "Puts nothing between sentences for mobile.", |job| joining(job, None);
    Pes: "arib-split" takes ["split", "rows-kept"],
        "Puts APR between sentences for mobile.", |job| joining(job, Some('\n'));
    Pes: "arib-medium" takes ["medium"],
        "Makes the sizes of SZX medium for mobile.", |job| for_mobile(job, 0x8B, &[0x89]);
    Pes: "arib-not-written-out" takes ["not-written-out"],
        "Discards RPC for mobile, and repeats nothing.", |job| for_mobile(job, 0x98, &[]);
    Pes: "arib-lines-kept" takes ["lines-kept"],
        "Keeps underlines and enclosures for mobile.", |job| converted(job, MOBILE, keep_lines);
    Pes: "arib-printed-cell" takes ["printed-cell"],
        "Shows row 2, cell 9 for a pattern that mobile captions cannot take.",
        |job| converted(job, MOBILE, postal_marks);
    Pes: "arib-scaled" takes ["scaled"],
        "Scales a pattern that fits neither DRCS mode for mobile.",
        |job| converted(job, MOBILE, scale_patterns);
}

fn converts(job: &Job, kind: &str) -> bool {
    job.settings.0.get("convert").is_some_and(|name| name.contains(kind))
}

/// Edits each screen of a conversion of this kind, given the screen that it was made from.
fn converted(job: Job, kind: &str, edit: impl Fn(&Screen, &mut Screen)) -> Transcript {
    if !converts(&job, kind) {
        return job.decode();
    }
    let mut source = job.clone();
    source.settings.0.remove("convert");
    let source = source.decode();
    job.screens(|time, screen| edit(source.screen_at(time), screen))
}

fn inked(screen: &Screen) -> Vec<(Cell, CellBox)> {
    let cells = screen.rows.iter().flat_map(|row| row.cells.iter().zip(&row.boxes));
    cells.filter(|(cell, _)| !cell.is_blank()).map(|(cell, place)| (*cell, *place)).collect()
}

/// Edits each character with the one that it was made from, if none was added or lost.
fn paired(
    from: &Screen,
    to: &mut Screen,
    mut edit: impl FnMut((Cell, CellBox), &mut Cell, &mut CellBox),
) {
    let sources = inked(from);
    if sources.len() == inked(to).len() {
        let cells = to.rows.iter_mut().flat_map(|row| row.cells.iter_mut().zip(&mut row.boxes));
        for (source, (cell, place)) in sources.into_iter().zip(cells.filter(|it| !it.0.is_blank()))
        {
            edit(source, cell, place);
        }
    }
}

fn is_stand_in(cell: &Cell, from: &Screen) -> bool {
    cell.character == '■' && inked(from).iter().all(|(source, _)| source.character != '■')
}

/// The parameters of the stream's last CSI sequence with this final byte.
fn last_point(job: &Job, last: u8) -> Option<[i16; 2]> {
    let mut point = None;
    job.clone().controls(|code| {
        if let [CSI, parameters @ .., b' ', end] = &code[..]
            && *end == last
            && let Some((x, y)) = str::from_utf8(parameters).ok().and_then(|it| it.split_once(';'))
        {
            point = x.parse().ok().zip(y.parse().ok()).map(Into::into);
        }
    });
    point
}

fn scale(value: i16, to: u16, from: u16) -> i16 {
    (f32::from(value) * f32::from(to) / f32::from(from)).round() as i16
}

fn origin_by_formula(job: Job) -> Transcript {
    let is_wide =
        (converts(&job, "hd-to-sd") || converts(&job, "sd-to-hd")) && !converts(&job, "4x3");
    let Some([x, y]) = last_point(&job, 0x5F).filter(|_| is_wide) else {
        return job.decode();
    };
    converted(job, "-to-", |from, to| {
        let Some((old, new)) = from.plane.zip(to.plane) else { return };
        paired(from, to, |(_, was), _, place| {
            if was.width == 40 && place.width == 40 {
                place.x = scale(x, new.width, old.width) + was.x - x;
                place.y =
                    scale(y, new.height, old.height) + scale(was.y - y, place.height, was.height);
            }
        });
    })
}

fn rounds_to_nearest(job: Job) -> Transcript {
    if last_point(&job, 0x61).is_none() {
        return job.decode();
    }
    converted(job, "hd-to-sd", |from, to| {
        paired(from, to, |(_, was), _, place| place.y = scale(was.y, 8, 9));
    })
}

fn keep_fonts(from: &Screen, to: &mut Screen) {
    paired(from, to, |(_, was), _, place| {
        (place.font_width, place.font_height) = (was.font_width, was.font_height);
        place.glyph = was.glyph;
    });
    to.glyphs.clone_from(&from.glyphs);
}

/// How many characters each sentence has: a row, or the part of one between gaps.
fn sentences(screen: &Screen) -> Vec<usize> {
    let parts = screen.rows.iter().flat_map(|row| row.cells.split(Cell::is_blank));
    parts.map(<[Cell]>::len).filter(|length| *length > 0).collect()
}

fn joining(job: Job, between: Option<char>) -> Transcript {
    converted(job, MOBILE, |from, to| {
        let (lengths, mut cells) = (sentences(from), inked(to).into_iter());
        if lengths.len() < 2 || lengths.iter().sum::<usize>() != cells.len() {
            return;
        }
        let mut text: Vec<(Cell, CellBox)> = Vec::new();
        for length in lengths {
            if let Some((character, (last, _))) = between.zip(text.last()) {
                text.push((Cell { character, ..*last }, MOBILE_CELL));
            }
            text.extend(cells.by_ref().take(length));
        }
        to.rows.clear();
        let mut x = MOBILE_WIDTH;
        for (cell, place) in text {
            if cell.character == '\n' {
                x = MOBILE_WIDTH;
                continue;
            }
            if x >= MOBILE_WIDTH {
                to.rows.push(Row { row: to.rows.len() as u16, ..Row::default() });
                x = 0;
            }
            if let Some(row) = to.rows.last_mut() {
                row.cells.push(cell);
                row.boxes.push(CellBox { x, y: (row.row * MOBILE_CELL.height) as i16, ..place });
            }
            x += if cell.style.size == Size::Middle { 10 } else { 20 };
        }
    })
}

fn for_mobile(job: Job, first: u8, instead: &[u8]) -> Transcript {
    if !converts(&job, MOBILE) {
        return job.decode();
    }
    job.controls(|code| {
        if code[0] == first {
            *code = instead.to_vec();
        }
    })
}

fn keep_lines(from: &Screen, to: &mut Screen) {
    paired(from, to, |(was, _), cell, _| {
        (cell.style.underline, cell.style.enclosure) = (was.style.underline, was.style.enclosure);
    });
}

fn postal_marks(from: &Screen, to: &mut Screen) {
    paired(from, to, |(_, was), cell, _| {
        if was.glyph.is_some() && cell.character == '■' {
            cell.character = '〒';
        }
    });
}

fn scale_patterns(from: &Screen, to: &mut Screen) {
    let mut glyphs = std::mem::take(&mut to.glyphs);
    paired(from, to, |(source, was), cell, place| {
        let Some(glyph) = was.glyph.filter(|_| cell.character == '■') else { return };
        let Glyph { width, height, levels, ref dots } = from.glyphs[usize::from(glyph)];
        let (width, height) = (usize::from(width), usize::from(height));
        let dots =
            (0..16 * 18).map(|at| dots[at / 16 * height / 18 * width + at % 16 * width / 16]);
        (cell.character, place.glyph) = (source.character, Some(glyphs.len() as u16));
        glyphs.push(Glyph { width: 16, height: 18, levels, dots: dots.collect() });
    });
    to.glyphs = glyphs;
}
