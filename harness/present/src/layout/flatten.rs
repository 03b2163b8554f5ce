//! Any standard's screen, on the 608 grid.

use ccproof_model::{Findings, Place, Row, Screen, Standard, Time};

use super::block::{Block, Board, wrap};
use crate::geometry::{Align, COLUMNS, Pin, ROWS, Spot};
use crate::palette::detach;
use crate::read::excerpt;
use crate::rules;

/// Puts the text of `screen` in 15 rows of 32 columns, each row as near to its place as it fits.
pub fn flatten(
    screen: &Screen,
    standard: Standard,
    time: Time,
    findings: &mut dyn Findings,
) -> Screen {
    let at = Place { time, offset: 0 };
    let inked = screen.rows.iter().filter(|row| !row.inked().is_empty());
    let rows: Vec<_> = inked.map(|row| (Spot::of(row, screen, standard), row)).collect();
    let mut board = Board::default();
    let together =
        |a: &(Spot, &Row), b: &(Spot, &Row)| a.1.window == b.1.window && a.0.is_above(b.0);
    for group in rows.chunk_by(together) {
        let texts = group.iter().map(|(spot, row)| {
            let mut cells = row.cells.clone();
            detach(&mut cells, row, screen, standard);
            // Cells of another width keep their middle, so that centred text stays centred.
            let middle = spot.moved(0.0, cells.len() as f32 / 2.0).left;
            (Pin { at: middle, align: Align::Center }.column(cells.len()), cells)
        });
        let texts: Vec<_> = texts.collect();
        let mut lines = Vec::new();
        for (column, cells) in &texts {
            match cells.len() <= COLUMNS.into() {
                true => lines.push((*column, cells.as_slice())),
                false => lines
                    .extend(wrap(cells, COLUMNS.into()).into_iter().map(|line| (*column, line))),
            }
        }
        let top = Pin { at: group[0].0.top, align: Align::Start }.row(group.len());
        for part in lines.chunks(ROWS.into()) {
            let block = Block::new(top, part);
            let text = excerpt(&block.rows()[0].text());
            match board.add(block) {
                None => findings.finding(rules::NO_ROOM.at(at, format!("{text} is left out"))),
                Some(0) if lines.len() == group.len() => {}
                Some(_) => findings.finding(rules::MOVED.at(at, text)),
            }
        }
    }
    board.into_screen()
}
