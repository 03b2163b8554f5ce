//! Expectations as something to look at.

use ccproof_model::{Channel, Standard, Style, notation};

use crate::Expected;
use crate::case::ExpectedCell;

/// The style of each cell of a row that is written as in a checkpoint; none if it is no row.
pub fn styles_of(row: &str, channel: Channel) -> Vec<Style> {
    let expected = notation::tokens(row).and_then(|tokens| Expected::parse(tokens, channel));
    let cells = expected.iter().flat_map(|it| &it.rows).flat_map(|row| &row.cells);
    cells.map(|cell| style(cell, channel.standard())).collect()
}

fn style(cell: &ExpectedCell, standard: Standard) -> Style {
    let mut style = Style::initial(standard);
    cell.attributes.iter().for_each(|attribute| attribute.apply(&mut style));
    style
}
