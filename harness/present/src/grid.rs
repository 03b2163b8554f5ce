//! A screen drawn with characters, for a terminal.

use std::fmt::Write;

use anstyle::{Effects, RgbColor};
use ccproof_model::text::is_unsafe;
use ccproof_model::{Cell, Color, Opacity, Row, Screen, Standard, Style, Window};
use unicode_width::UnicodeWidthChar;

use crate::geometry::{COLUMNS, ROWS};

/// The frame grows to hold text that lies off the screen, up to this many rows and columns.
const MAX_SIDE: usize = 256;

/// The ARIB plane in terminal cells: 24 normal characters across, and 9 down.
const PLANE: (usize, usize) = (48, 9);

/// `None` is the right half of a wide character.
type Slot = Option<Cell>;

/// The screen in a frame, with a newline after each line. Colours are ANSI escapes if `color`.
pub fn grid(screen: &Screen, standard: Standard, color: bool) -> String {
    let mut canvas = Canvas { width: COLUMNS.into(), lines: vec![Vec::new(); ROWS.into()] };
    match standard {
        Standard::Cea608 => canvas.rows(screen.rows.iter(), 1),
        Standard::Cea708 => canvas.windows(screen),
        Standard::Arib => canvas.plane(screen),
    }
    canvas.print(standard == Standard::Cea608, color)
}

struct Canvas {
    width: usize,
    lines: Vec<Vec<Slot>>,
}

impl Canvas {
    /// Rows that name the same line go under each other, so that none is hidden.
    fn rows<'a>(&mut self, rows: impl Iterator<Item = &'a Row>, first: u16) {
        let mut free = 0;
        for row in rows {
            let line = usize::from(row.row.saturating_sub(first)).max(free);
            self.write(line, row.column.saturating_sub(first).into(), &row.cells);
            free = line + 1;
        }
    }

    fn windows(&mut self, screen: &Screen) {
        let across = |w: &Window| (f32::from(w.columns) * 100.0 / w.area.width).round() as usize;
        let sized = screen.windows.iter().filter(|window| window.area.width > 0.0);
        self.width = sized.map(across).max().unwrap_or(0).clamp(COLUMNS.into(), 42);
        let columns = self.width as f32;
        let homeless = |row: &&Row| row.window.and_then(|id| screen.window(id)).is_none();
        self.rows(screen.rows.iter().filter(homeless), 0);

        let mut windows: Vec<_> = screen.windows.iter().take(8).collect();
        windows.sort_by_key(|window| std::cmp::Reverse((window.priority, window.id)));
        for window in windows {
            let cell = |percent: f32, count: f32| {
                ((percent * count / 100.0).round() as usize).min(MAX_SIDE)
            };
            let (top, left) = (cell(window.area.top, ROWS.into()), cell(window.area.left, columns));
            if window.fill_opacity != Opacity::Transparent {
                let style = Style { background: window.fill, ..Style::PLAIN };
                let fill = vec![Cell { character: ' ', style }; window.columns.into()];
                (top..top + usize::from(window.rows))
                    .for_each(|line| self.write(line, left, &fill));
            }
            for row in screen.rows.iter().filter(|row| row.window == Some(window.id)) {
                self.write(top + usize::from(row.row), left + usize::from(row.column), &row.cells);
            }
        }
    }

    fn plane(&mut self, screen: &Screen) {
        *self = Self { width: PLANE.0, lines: vec![Vec::new(); PLANE.1] };
        let Some(plane) = screen.plane else { return self.rows(screen.rows.iter(), 0) };
        let scale =
            |dots: i16, of: u16, to: usize| dots.max(0) as usize * to / usize::from(of.max(1));
        let mut free = 0;
        for row in &screen.rows {
            let first = row.boxes.first().copied().unwrap_or_default();
            let line = scale(first.y, plane.height, PLANE.1);
            let column = scale(first.x, plane.width, PLANE.0);
            if plane.vertical {
                let mut column = column;
                while self.is_taken(column) && column > 0 {
                    column -= 1;
                }
                for (line, cell) in (line..).zip(&row.cells) {
                    self.write(line, column, &[*cell]);
                }
            } else {
                self.write(line.max(free), column, &row.cells);
                free = line.max(free) + 1;
            }
        }
    }

    /// Whether any line has text where a wide character in `column` would go.
    fn is_taken(&self, column: usize) -> bool {
        let mut slots = self.lines.iter().flat_map(|line| line.iter().skip(column).take(2));
        slots.any(|slot| *slot != Some(Cell::EMPTY))
    }

    fn write(&mut self, line: usize, mut column: usize, cells: &[Cell]) {
        if line >= MAX_SIDE {
            return;
        }
        self.lines.resize(self.lines.len().max(line + 1), Vec::new());
        let slots = &mut self.lines[line];
        for mut cell in cells.iter().copied() {
            // A character without a width of its own would pull the frame out of line.
            if is_unsafe(cell.character) || !matches!(cell.character.width(), Some(1 | 2)) {
                cell.character = char::REPLACEMENT_CHARACTER;
            }
            let end = column + cell.character.width().unwrap_or(1);
            if end > MAX_SIDE {
                break;
            }
            slots.resize(slots.len().max(end), Some(Cell::EMPTY));
            if cell != Cell::EMPTY {
                if slots[column].is_none() {
                    slots[column - 1] = Some(Cell::EMPTY);
                }
                if let Some(half @ None) = slots.get_mut(end) {
                    *half = Some(Cell::EMPTY);
                }
                slots[column] = Some(cell);
                slots[column + 1..end].fill(None);
            }
            column = end;
        }
        self.width = self.width.max(slots.len());
    }

    fn print(self, numbered: bool, color: bool) -> String {
        let gutter = if numbered { "   " } else { "" };
        let rule = "─".repeat(self.width);
        let mut text = format!("{gutter}┌{rule}┐\n");
        for (number, slots) in (1..).zip(&self.lines) {
            if numbered {
                let _ = write!(text, "{number:>2} ");
            }
            text.push('│');
            let cells: Vec<Cell> = slots.iter().flatten().copied().collect();
            for run in cells.chunk_by(|a, b| a.style == b.style) {
                let is_empty = run.iter().all(|cell| *cell == Cell::EMPTY);
                let style =
                    if color && !is_empty { ansi(run[0].style) } else { anstyle::Style::new() };
                let _ = write!(text, "{style}");
                text.extend(run.iter().map(|cell| cell.character));
                let _ = write!(text, "{style:#}");
            }
            text.extend(std::iter::repeat_n(' ', self.width - slots.len()));
            text.push_str("│\n");
        }
        text + gutter + "└" + &rule + "┘\n"
    }
}

fn ansi(style: Style) -> anstyle::Style {
    let rgb = |Color([red, green, blue])| RgbColor(red, green, blue).into();
    let effects = Effects::new()
        .set(Effects::ITALIC, style.italic)
        .set(Effects::UNDERLINE, style.underline)
        .set(Effects::BOLD, style.bold)
        .set(Effects::BLINK, style.foreground_opacity == Opacity::Flash)
        .set(Effects::DIMMED, style.foreground_opacity == Opacity::Translucent)
        .set(Effects::HIDDEN, style.foreground_opacity == Opacity::Transparent);
    // Dark grey stands for the video, so that white text shows on a white terminal.
    let background = match style.background_opacity {
        Opacity::Transparent => Color([68; 3]),
        _ => style.background,
    };
    anstyle::Style::new()
        .fg_color(Some(rgb(style.foreground)))
        .bg_color(Some(rgb(background)))
        .effects(effects)
}
