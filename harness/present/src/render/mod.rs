//! A screen as a picture.

mod canvas;
mod fonts;
mod pen;
mod plane;
mod window;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use ccproof_model::{
    Color, Error, Findings, Opacity, Place, Row, Screen, Settings, Standard, Time, Window, keywords,
};
use tiny_skia::Pixmap;

use crate::geometry::Spot;
use crate::read::excerpt;
use crate::rules;
use canvas::{Canvas, Frame};

const WIDTHS: RangeInclusive<u32> = 160..=3840;
const DEFAULT_WIDTH: u32 = 960;

/// A chequered board stands for the video, so that translucent things can be told from solid ones.
const BOARD: [Color; 2] = [Color([96, 108, 120]), Color([112, 124, 136])];
const BOARD_SQUARES: u16 = 16;

/// Things that flash are lit for the first half of each second (47 CFR 79.101(h)(2)).
const FLASH_MILLIS: u64 = 1000;

keywords! {
    enum Aspect {
        Narrow = "4:3",
        Wide = "16:9",
    }
}

/// A PNG of `screen` as it looks at `time`.
pub fn render(
    screen: &Screen,
    standard: Standard,
    time: Time,
    settings: &Settings,
    findings: &mut dyn Findings,
) -> Result<Vec<u8>, Error> {
    let aspect = settings.get("aspect").map_err(Error::Unsupported)?;
    let width = settings.get("width").map_err(Error::Unsupported)?.unwrap_or(DEFAULT_WIDTH);
    let pixmap =
        WIDTHS.contains(&width).then(|| match aspect.unwrap_or(natural_aspect(screen, standard)) {
            Aspect::Narrow => Pixmap::new(width, width * 3 / 4),
            Aspect::Wide => Pixmap::new(width, width * 9 / 16),
        });
    let pixmap = pixmap.flatten().ok_or_else(|| {
        Error::Unsupported(format!(
            "width: {width} is not from {} to {}",
            WIDTHS.start(),
            WIDTHS.end()
        ))
    })?;
    let lit = time.millis() % FLASH_MILLIS < FLASH_MILLIS / 2;
    let mut canvas = Canvas { pixmap, lit, missing: BTreeSet::new() };
    board(&mut canvas);
    draw(&mut canvas, screen, standard);
    if !canvas.missing.is_empty() {
        let characters = excerpt(&String::from_iter(&canvas.missing));
        let detail = format!("{characters}: for Japanese and Korean, install Noto Sans CJK");
        findings.finding(rules::NO_FONT.at(Place { time, offset: 0 }, detail));
    }
    canvas.pixmap.encode_png().map_err(|cause| std::io::Error::other(cause).into())
}

/// The shape that the screen was laid out for. 708 has 32 columns at 4:3 and 42 at 16:9.
fn natural_aspect(screen: &Screen, standard: Standard) -> Aspect {
    let has_wide_cells =
        |window: &Window| window.area.width * 37.0 > f32::from(window.columns) * 100.0;
    let is_wide = match standard {
        Standard::Cea608 => false,
        Standard::Cea708 => !screen.windows.iter().any(has_wide_cells),
        Standard::Arib => screen.plane.is_none_or(|plane| plane.width != 720),
    };
    if is_wide { Aspect::Wide } else { Aspect::Narrow }
}

fn board(canvas: &mut Canvas) {
    let side = canvas.frame().width / f32::from(BOARD_SQUARES);
    for (row, column) in
        (0..BOARD_SQUARES).flat_map(|row| (0..BOARD_SQUARES).map(move |column| (row, column)))
    {
        let square = Frame {
            x: f32::from(column) * side,
            y: f32::from(row) * side,
            width: side,
            height: side,
        };
        canvas.fill(square, BOARD[usize::from((row + column) % 2)], Opacity::Solid);
    }
}

fn draw(canvas: &mut Canvas, screen: &Screen, standard: Standard) {
    if let Some(plane) = screen.plane {
        plane::draw(canvas, plane, screen);
    }
    let mut windows: Vec<_> =
        screen.windows.iter().filter(|window| window.area.width > 0.0).take(8).collect();
    windows.sort_by_key(|window| Reverse((window.priority, window.id)));

    // All of 608, and any row that a decoder under test gave without saying where it lies.
    let whole = canvas.frame();
    let is_loose = |row: &&Row| {
        (screen.plane.is_none() || row.boxes.is_empty())
            && !windows.iter().any(|window| Some(window.id) == row.window)
    };
    for row in screen.rows.iter().filter(is_loose) {
        let spot = Spot::of(row, screen, standard);
        let (across, down) = (whole.width / 100.0, whole.height / 100.0);
        let marks = pen::set_row(
            &row.cells,
            (spot.width * across, spot.height * down),
            &mut canvas.missing,
        );
        let marks: Vec<_> =
            pen::place(marks, spot.left * across, (spot.top + spot.height) * down).collect();
        canvas.marks(&marks, false);
    }
    for window in windows {
        let rows: Vec<_> = screen.rows.iter().filter(|row| row.window == Some(window.id)).collect();
        window::draw(canvas, window, &rows);
    }
}
