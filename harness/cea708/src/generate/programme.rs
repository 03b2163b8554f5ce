//! A well-formed service, which keeps to what the standard fixes for every decoder: at most four
//! rows on show and eight in store (9.6), no overlap, no word wrap, and the characters of 9.4.

use arbitrary::{Result, Unstructured};
use ccproof_model::{Color, Justify, Opacity};

use super::{percent, pick};
use crate::charset::Code;
use crate::command::{Command, DELAY_CANCEL, RESET, WindowAction};
use crate::geometry::GRID_STEP;
use crate::parameters::{Definition, EDGES, Pen, PenAttributes, PenColor, WindowAttributes};

const ROWS_SHOWN: u8 = 4;
const ROWS_STORED: u8 = 8;

/// The screen is four bands, one for each window. The last has room for three rows.
const BAND_HEIGHT: u8 = 4 * GRID_STEP;

#[derive(Clone, Copy)]
struct Planned {
    id: u8,
    /// With `visible` as it now is.
    definition: Definition,
    justify: Justify,
    row: u8,
    column: u8,
}

#[derive(Default)]
pub struct Programme {
    bands: [Option<Planned>; 4],
    /// The band of the current window.
    current: Option<usize>,
    line: Vec<Command>,
}

impl Programme {
    /// Draws the next few commands.
    pub fn line(&mut self, u: &mut Unstructured<'_>) -> Result<Vec<Command>> {
        let defined: Vec<_> =
            (0..).zip(self.bands).filter_map(|(band, window)| Some((band, window?))).collect();
        if defined.is_empty() {
            self.define(u)?;
            return Ok(std::mem::take(&mut self.line));
        }
        let (band, mut window) = pick(u, &defined)?;
        let map = 1 << window.id;
        match u.int_in_range(0..=23u8)? {
            0..=7 => {
                self.select(band, window.id);
                self.write(&mut window, u)?;
            }
            8..=13 => {
                self.select(band, window.id);
                self.edit(&mut window, u)?;
                self.write(&mut window, u)?;
            }
            14..=16 => self.define(u)?,
            17..=19 => {
                let shows = !window.definition.visible;
                if shows && self.rows(true) + window.definition.rows > ROWS_SHOWN {
                    self.line.push(Command::Windows(WindowAction::Hide, 0xFF));
                    self.bands
                        .iter_mut()
                        .flatten()
                        .for_each(|other| other.definition.visible = false);
                }
                let plain = if shows { WindowAction::Display } else { WindowAction::Hide };
                self.line.push(Command::Windows(pick(u, &[plain, WindowAction::Toggle])?, map));
                window.definition.visible = shows;
            }
            20 => {
                // A move always changes the definition, and names no styles.
                let Definition { horizontal, columns, .. } = window.definition;
                let horizontal = if horizontal == 0 { (32 - columns) * GRID_STEP } else { 0 };
                window.definition =
                    Definition { horizontal, window_style: 0, pen_style: 0, ..window.definition };
                window.definition.priority = (window.definition.priority + 1) % 8;
                self.line.push(Command::DefineWindow(window.id, window.definition));
                self.current = Some(band);
            }
            21 | 22 => {
                self.bands[band] = None;
                return Ok(vec![Command::Windows(WindowAction::Delete, map)]);
            }
            _ => {
                *self = Self::default();
                return Ok(vec![pick(
                    u,
                    &[Command::Reset, Command::Windows(WindowAction::Delete, 0xFF)],
                )?]);
            }
        }
        self.bands[band] = Some(window);
        Ok(std::mem::take(&mut self.line))
    }

    fn rows(&self, only_visible: bool) -> u8 {
        let definitions = self.bands.iter().flatten().map(|window| window.definition);
        definitions.filter(|window| window.visible || !only_visible).map(|window| window.rows).sum()
    }

    fn select(&mut self, band: usize, id: u8) {
        if self.current.replace(band) != Some(band) {
            self.line.push(Command::SetCurrentWindow(id));
        }
    }

    /// Makes a new window with some text in it, if there is room for one.
    fn define(&mut self, u: &mut Unstructured<'_>) -> Result<()> {
        let free: Vec<_> = (0..4).filter(|band| self.bands[usize::from(*band)].is_none()).collect();
        let room = ROWS_STORED - self.rows(false);
        if free.is_empty() || room == 0 {
            return Ok(());
        }
        let unused: Vec<_> = (0..8)
            .filter(|id| self.bands.iter().flatten().all(|window| window.id != *id))
            .collect();
        let (band, id): (u8, _) = (pick(u, &free)?, pick(u, &unused)?);
        let rows = u.int_in_range(1..=room.min(if band == 3 { 3 } else { 4 }))?;
        let columns = 32 - u.int_in_range(0..=24)?;
        let definition = Definition {
            visible: self.rows(true) + rows <= ROWS_SHOWN && !percent(u, 35)?,
            row_lock: true,
            column_lock: true,
            priority: u.int_in_range(0..=7)?,
            vertical: band * BAND_HEIGHT,
            horizontal: u.int_in_range(0..=32 - columns)? * GRID_STEP,
            rows,
            columns,
            window_style: u.int_in_range(0..=1)?,
            pen_style: u.int_in_range(0..=1)?,
            ..Definition::default()
        };
        self.line.push(Command::DefineWindow(id, definition));
        let mut window = Planned { id, definition, justify: Justify::Left, row: 0, column: 0 };
        if percent(u, 25)? {
            window.justify = pick(u, &[Justify::Left, Justify::Center, Justify::Right])?;
            self.line.push(Command::SetWindowAttributes(WindowAttributes {
                justify: window.justify,
                fill_opacity: pick(u, &[Opacity::Solid, Opacity::Transparent])?,
                ..WindowAttributes::default()
            }));
        }
        self.write(&mut window, u)?;
        (self.bands[usize::from(band)], self.current) = (Some(window), Some(band.into()));
        Ok(())
    }

    fn locate(&mut self, window: &mut Planned, u: &mut Unstructured<'_>) -> Result<()> {
        window.row = u.int_in_range(0..=window.definition.rows - 1)?;
        window.column = u.int_in_range(0..=window.definition.columns / 2)?;
        self.line.push(Command::SetPenLocation { row: window.row, column: window.column });
        Ok(())
    }

    fn carriage_return(&mut self, window: &mut Planned) {
        self.line.push(Command::CarriageReturn);
        (window.row, window.column) = ((window.row + 1).min(window.definition.rows - 1), 0);
    }

    /// Changes the pen or, in a left-justified window, moves it or erases.
    fn edit(&mut self, window: &mut Planned, u: &mut Unstructured<'_>) -> Result<()> {
        match u.int_in_range(0..=if window.justify == Justify::Left { 8u8 } else { 1 })? {
            0 => self.line.push(pen_attributes(u)?),
            1 => self.line.push(pen_color(u)?),
            2..=4 => self.carriage_return(window),
            5 => self.locate(window, u)?,
            6 => {
                self.line.push(pick(
                    u,
                    &[Command::FormFeed, Command::Windows(WindowAction::Clear, 1 << window.id)],
                )?);
                self.locate(window, u)?;
            }
            7 => {
                self.line.push(Command::HorizontalCarriageReturn);
                window.column = 0;
            }
            _ if window.column > 0 => {
                self.line.push(Command::Backspace);
                window.column -= 1;
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes a word or two. The last column stays empty, since the pen's place after it is open.
    fn write(&mut self, window: &mut Planned, u: &mut Unstructured<'_>) -> Result<()> {
        let columns = window.definition.columns;
        let length = if window.justify == Justify::Left {
            if window.column + 1 >= columns {
                self.carriage_return(window);
            }
            let length = u.int_in_range(1..=(columns - 1 - window.column).min(10))?;
            window.column += length;
            length
        } else {
            // Into an empty window, and of a length that centres exactly.
            self.line.push(Command::Windows(WindowAction::Clear, 1 << window.id));
            self.line.push(Command::SetPenLocation {
                row: u.int_in_range(0..=window.definition.rows - 1)?,
                column: 0,
            });
            2 * u.int_in_range(1..=3)? + columns % 2
        };
        for index in 0..length {
            self.line.push(character(u, index > 0 && index + 1 < length && index % 2 == 1)?);
        }
        self.line.push(Command::EndOfText);
        Ok(())
    }
}

fn character(u: &mut Unstructured<'_>, may_be_space: bool) -> Result<Command> {
    let code = match u.int_in_range(0..=19u8)? {
        12..=14 if may_be_space => Code::Base(b' '),
        15 if may_be_space => return Ok(Command::TransparentSpace { breaking: u.arbitrary()? }),
        16 | 17 => Code::Base(u.int_in_range(0x21..=0x7F)?),
        18 => Code::Base(u.int_in_range(0xBF..=0xFF)?),
        19 => Code::Extended(pick(u, &[0x2A, 0x2C, 0x30, 0x39, 0x3A, 0x3C, 0x3F])?),
        _ => Code::Base(u.int_in_range(b'A'..=b'Z')?),
    };
    Ok(Command::Character(code))
}

fn pen_attributes(u: &mut Unstructured<'_>) -> Result<Command> {
    let plain = Pen::default().attributes;
    let drawn = PenAttributes {
        font: u.int_in_range(0..=7)?,
        italic: u.arbitrary()?,
        underline: u.arbitrary()?,
        edge: pick(u, EDGES)?,
        ..plain
    };
    // The comparator of 8.9.4 would take these for commands.
    let mistakable = matches!(drawn.to_bytes()[1], DELAY_CANCEL | RESET);
    Ok(Command::SetPenAttributes(if mistakable { plain } else { drawn }))
}

fn pen_color(u: &mut Unstructured<'_>) -> Result<Command> {
    let color = |corner: u8| Color::from_levels(corner << 1 & 2, corner & 2, corner >> 1 & 2);
    let foreground = 7 - u.int_in_range(0..=7)?;
    Ok(Command::SetPenColor(PenColor {
        foreground: color(foreground),
        background: color((foreground + u.int_in_range(1..=7)?) % 8),
        background_opacity: pick(u, &[Opacity::Solid, Opacity::Translucent])?,
        ..Pen::default().color
    }))
}
