//! A screen as the cells that line 21 can give it: characters, and attribute codes in the spaces.

use ccproof_model::{Cell, Color, Opacity, Rule, Screen, Style};

use crate::charset::{self, Spelling};
use crate::code::{Attribute, Background, Code, Hue, Look, Preamble};
use crate::memory::{Attributes, COLUMNS, ROWS};
use crate::rules;

/// The first example of each way in which a screen could not be kept to.
#[derive(Debug, Default)]
pub struct Compromises(pub Vec<(&'static Rule, String)>);

impl Compromises {
    pub fn add(&mut self, rule: &'static Rule, detail: impl FnOnce() -> String) {
        if self.0.iter().all(|(known, _)| *known != rule) {
            self.0.push((rule, detail()));
        }
    }
}

/// One row. It is empty if `cells` is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RowPlan {
    /// Of the first cell, from 0.
    pub start: usize,
    /// What the PAC sets: a look only in column 1, and underline.
    pub look: Option<Look>,
    pub underline: bool,
    /// How each cell is written. A code of Table 3 has its space as a stand-in.
    pub cells: Vec<Spelling>,
}

pub type Plan = [RowPlan; ROWS];

impl RowPlan {
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// The codes that put the cursor on cell `index` of this plan in `row`, both from 0.
    pub fn address(&self, row: usize, index: usize) -> impl Iterator<Item = Code> {
        let column = (self.start + index) as u8;
        let look = self.look.filter(|_| column == 0);
        let preamble = look.map_or(Preamble::Indent(column & !3), Preamble::Look);
        let pac = Code::Pac { row: row as u8 + 1, preamble, underline: self.underline };
        [pac].into_iter().chain((!column.is_multiple_of(4)).then_some(Code::TabOffset(column % 4)))
    }
}

/// Characters that line 21 lacks, each with one that looks the same or nearly.
const LOOKALIKES: [(&str, char); 9] = [
    ("’´`′", '\''),
    ("‐‑‒–−", '-'),
    ("―─", '—'),
    ("♩♫♬", '♪'),
    ("●·", '•'),
    ("■▪", '█'),
    ("„″", '"'),
    ("‚", ','),
    ("…", '.'),
];

fn spell(character: char, column: usize, compromises: &mut Compromises) -> Spelling {
    let alike = LOOKALIKES.iter().find(|entry| entry.0.contains(character)).map(|entry| entry.1);
    let spelling = match Spelling::of(alike.unwrap_or(character)) {
        // An extended character in column 32 would land in column 31 (6.4.2).
        Some(Spelling::Extended(stand_in, _)) if column == COLUMNS - 1 => Err(stand_in),
        // The basic apostrophe is a closing quote (6.4.2), so that one is no compromise.
        Some(spelling) if alike.is_none() || character == '’' => return spelling,
        Some(spelling) => Ok(spelling),
        None => Err(b'?'),
    };
    compromises.add(rules::AUTHOR_CHARACTER, || {
        let sent = spelling.map_or_else(charset::basic, |_| alike.unwrap_or(character));
        format!("{character:?} becomes {sent:?}")
    });
    spelling.unwrap_or_else(Spelling::Basic)
}

fn nearest_hue(color: Color) -> Hue {
    color.nearest_name().parse().unwrap_or(Hue::White)
}

fn attributes(style: Style, compromises: &mut Compromises) -> Attributes {
    let (mut foreground, behind) = (nearest_hue(style.foreground), nearest_hue(style.background));
    let background = match style.background_opacity {
        Opacity::Solid | Opacity::Flash => Background::Opaque(behind),
        Opacity::Translucent => Background::SemiTransparent(behind),
        Opacity::Transparent => Background::Transparent,
    };
    if foreground == Hue::Black && behind == Hue::Black {
        foreground = Hue::White;
    }
    let flash = style.foreground_opacity == Opacity::Flash;
    let attributes = Attributes {
        foreground,
        italics: style.italic,
        underline: style.underline,
        flash,
        background,
    };
    // 708's colours are the same eight at two thirds of full level.
    let same_hue = |color: Color, hue: Hue| {
        color == hue.color() || color.0 == hue.color().0.map(|part| part / 3 * 2)
    };
    let kept = attributes.style();
    let exact = same_hue(style.foreground, foreground)
        && (background == Background::Transparent || same_hue(style.background, behind))
        && kept
            == Style {
                foreground: kept.foreground,
                background: kept.background,
                edge_color: kept.edge_color,
                tag: 0,
                ..style
            };
    if !exact {
        compromises
            .add(rules::AUTHOR_STYLE, || "a shade, opacity, size, font, weight or edge".into());
    }
    attributes
}

/// The codes that lead from one set of attributes to another, in the order of 79.101(h)(1)(iv).
fn transition(from: Attributes, to: Attributes) -> Vec<Attribute> {
    let Attributes { foreground, underline, .. } = to;
    let mut codes = Vec::new();
    if from.background != to.background {
        codes.push(Attribute::Background(to.background));
    }
    let restyled =
        (from.italics, from.underline) != (to.italics, underline) || from.flash && !to.flash;
    let recolored = from.foreground != foreground;
    if recolored || restyled && !to.italics {
        codes.push(match foreground {
            Hue::Black => Attribute::ForegroundBlack { underline },
            hue => Attribute::MidRow { look: Look::Color(hue), underline },
        });
    }
    if to.italics && (recolored || restyled) {
        codes.push(Attribute::MidRow { look: Look::Italics, underline });
    }
    if to.flash && (!from.flash || recolored || restyled) {
        codes.push(Attribute::FlashOn);
    }
    codes
}

/// Text keeps its columns, so a change of attributes waits for a space that can hold its code.
fn plan_row(cells: &[Cell; COLUMNS], compromises: &mut Compromises) -> RowPlan {
    let mut plan = RowPlan::default();
    let mut running = Attributes::PLAIN;
    let mut after_ink = 0;
    for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_blank()) {
        let wanted = attributes(cell.style, compromises);
        if plan.is_empty() {
            plan.underline = wanted.underline;
            running.underline = wanted.underline;
            if column < transition(running, wanted).len() {
                let look = match wanted.foreground {
                    Hue::White if wanted.italics => Look::Italics,
                    Hue::Black => Look::Color(Hue::White),
                    hue => Look::Color(hue),
                };
                plan.look = Some(look);
                running = running.after(Attribute::MidRow { look, underline: wanted.underline });
            }
        }
        let mut codes = transition(running, wanted);
        if codes.len() > column - after_ink {
            compromises.add(rules::AUTHOR_STYLE, || {
                format!("no space for an attribute code before column {}", column + 1)
            });
            codes.truncate(column - after_ink);
        }
        let codes_from = column - codes.len();
        if plan.is_empty() && plan.look.is_none() {
            (plan.start, after_ink) = (codes_from, codes_from);
        }
        plan.cells.extend(cells[after_ink..codes_from].iter().map(|blank| match *blank {
            _ if *blank == Cell::EMPTY => Spelling::Special(Code::TransparentSpace),
            _ => Spelling::Basic(b' '),
        }));
        for code in codes {
            running = running.after(code);
            plan.cells.push(match code {
                Attribute::MidRow { .. } | Attribute::FlashOn => Spelling::Special(code.into()),
                _ => Spelling::Extended(b' ', code.into()),
            });
        }
        plan.cells.push(spell(cell.character, column, compromises));
        after_ink = column + 1;
    }
    plan
}

pub fn plan(screen: &Screen, compromises: &mut Compromises) -> Plan {
    let mut grid = [[Cell::EMPTY; COLUMNS]; ROWS];
    for row in screen.rows.iter().filter(|row| !row.inked().is_empty()) {
        let cells = &row.cells[row.inked()];
        let wanted = (usize::from(row.column) + row.inked().start).saturating_sub(1);
        let start = wanted.min(COLUMNS.saturating_sub(cells.len()));
        let index = usize::from(row.row).clamp(1, ROWS) - 1;
        let covered = grid[index][start..].iter().take(cells.len()).any(|cell| !cell.is_blank());
        if covered || wanted + cells.len() > COLUMNS || index + 1 != usize::from(row.row) {
            compromises.add(rules::AUTHOR_POSITION, || {
                format!(
                    "{:?} at row {}, column {} is moved or cut",
                    row.text(),
                    row.row,
                    row.column
                )
            });
        }
        grid[index][start..].iter_mut().zip(cells).for_each(|(slot, cell)| *slot = *cell);
    }
    grid.map(|cells| plan_row(&cells, compromises))
}
