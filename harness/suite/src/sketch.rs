//! Expectations as something to look at.

use ccproof_model::notation::{self, Command, parse_number};
use ccproof_model::{Cell, CellBox, Channel, Glyph, Plane, Row, Screen, Standard, Style, Window};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Expected;
use crate::case::{Attribute, ExpectedCell, ExpectedRow, parse_color};

/// For ARIB text that neither the case nor the layout places: HD's normal size, top left.
const FIRST_BOX: CellBox =
    CellBox { x: 0, y: 0, width: 40, height: 60, font_width: 36, font_height: 36, glyph: None };
const HD_PLANE: Plane = Plane { width: 960, height: 540, vertical: false, raster: None };
const HD_PATTERN: (u8, u8) = (36, 36);
const LAST_LINE21_ROW: u16 = 15;

/// The style of each cell of a row that is written as in a checkpoint; none if it is no row.
pub fn styles_of(row: &str, channel: Channel) -> Vec<Style> {
    let expected = notation::tokens(row).and_then(|tokens| Expected::parse(tokens, channel));
    let cells = expected.iter().flat_map(|it| &it.rows).flat_map(|row| &row.cells);
    cells.map(|cell| restyled(Style::initial(channel.standard()), cell)).collect()
}

fn restyled(mut style: Style, cell: &ExpectedCell) -> Style {
    cell.attributes.iter().for_each(|attribute| attribute.apply(&mut style));
    style
}

impl Expected {
    /// A screen that meets this expectation; none if any screen does. All that the case requires
    /// comes from the case. `layout` settles only what it leaves open, such as a window's place.
    pub fn sketch(&self, layout: &Screen, standard: Standard) -> Option<Screen> {
        if self.any {
            return None;
        }
        let models = models(&self.rows, layout);
        let mut screen = Screen { rows: Vec::new(), ..layout.clone() };
        for (index, (wanted, model)) in self.rows.iter().zip(models).enumerate() {
            let mut row = model.cloned().unwrap_or_else(|| {
                unplaced(screen.rows.last().or(layout.rows.first()), layout, standard)
            });
            if model.is_none() && standard == Standard::Cea608 {
                let below = u16::try_from(self.rows.len() - 1 - index).unwrap_or(u16::MAX);
                row.row = LAST_LINE21_ROW.saturating_sub(below);
            }
            rewrite(&mut row, wanted, standard);
            add_patterns(&mut row, wanted, &mut screen.glyphs);
            screen.rows.push(row);
        }
        // Rows of bare background stay: a checkpoint speaks only of text.
        screen.rows.extend(layout.rows.iter().filter(|row| row.inked().is_empty()).cloned());
        let holds = |rows: &[Row], id| rows.iter().any(|row| row.window == Some(id));
        screen.windows.retain(|it| holds(&screen.rows, it.id) || !holds(&layout.rows, it.id));
        if standard == Standard::Arib && !screen.rows.is_empty() {
            screen.plane.get_or_insert(HD_PLANE);
        }
        self.objects.iter().for_each(|object| add_object(&mut screen, object, layout, standard));
        Some(screen)
    }
}

/// For each expected row, the row of `layout` that has its text, or else any that is left over.
fn models<'a>(rows: &[ExpectedRow], layout: &'a Screen) -> Vec<Option<&'a Row>> {
    let mut spare: Vec<_> = layout.rows.iter().filter(|row| !row.inked().is_empty()).collect();
    let mut take = |wanted: &ExpectedRow| {
        let same = |row: &&Row| {
            let shown = row.cells[row.inked()].iter().map(|cell| cell.character);
            shown.eq(wanted.cells.iter().map(|cell| cell.character))
        };
        spare.iter().position(same).map(|index| spare.remove(index))
    };
    let alike: Vec<_> = rows.iter().map(&mut take).collect();
    let mut spare = spare.into_iter();
    alike.into_iter().map(|model| model.or_else(|| spare.next())).collect()
}

/// An empty row under `above`.
fn unplaced(above: Option<&Row>, layout: &Screen, standard: Standard) -> Row {
    let lower = |it: &CellBox| CellBox { y: it.y.saturating_add_unsigned(it.height), ..*it };
    Row {
        row: above.map_or(0, |row| row.row.saturating_add(1)),
        column: (standard == Standard::Cea608).into(),
        window: above.and_then(|row| row.window).or(layout.windows.first().map(|it| it.id)),
        cells: Vec::new(),
        boxes: above.and_then(|row| row.boxes.first()).map(lower).into_iter().collect(),
    }
}

fn rewrite(row: &mut Row, wanted: &ExpectedRow, standard: Standard) {
    let inked = row.inked();
    let indent = u16::try_from(inked.start).unwrap_or(u16::MAX);
    row.window = wanted.window.or(row.window);
    row.row = wanted.row.unwrap_or(row.row);
    let column = wanted.column.unwrap_or(row.column.saturating_add(indent));

    let old = &row.cells[inked.clone()];
    let cells = wanted.cells.iter().enumerate().map(|(index, cell)| {
        let model = old.get(index).filter(|old| old.is_blank() == cell.character.is_whitespace());
        let style = model.or(old.first()).map_or(Style::initial(standard), |old| old.style);
        Cell { character: cell.character, style: restyled(style, cell) }
    });
    let cells: Vec<_> = cells.collect();
    if standard == Standard::Arib {
        let boxes = boxes(row.boxes.get(inked.start..).unwrap_or_default(), inked.len(), wanted);
        row.boxes.resize(row.cells.len(), FIRST_BOX);
        row.boxes.splice(inked.clone(), boxes);
    }
    row.cells.splice(inked, cells);
    // Spaces before the text stay as far as there is room for them.
    let room = column.saturating_sub((standard == Standard::Cea608).into());
    let excess = usize::from(indent.saturating_sub(room));
    row.cells.drain(..excess);
    row.boxes.drain(..excess.min(row.boxes.len()));
    row.column = column - indent.min(room);
}

/// The first `kept` of `old` keep their spacing; later cells follow on to the right.
fn boxes(old: &[CellBox], kept: usize, wanted: &ExpectedRow) -> Vec<CellBox> {
    let first = old.first().copied().unwrap_or(FIRST_BOX);
    let (x, y) = wanted.dots.unwrap_or((first.x, first.y));
    let shift = |it: &CellBox| CellBox {
        x: it.x.saturating_add(x.saturating_sub(first.x)),
        y: it.y.saturating_add(y.saturating_sub(first.y)),
        ..*it
    };
    let mut next = CellBox { x, y, glyph: None, ..first };
    let place = |(index, cell): (usize, &ExpectedCell)| {
        let mut place = old.get(index).filter(|_| index < kept).map_or(next, shift);
        for attribute in &cell.attributes {
            match *attribute {
                Attribute::At(x, y) => (place.x, place.y) = (x, y),
                Attribute::Cell(width, height) => (place.width, place.height) = (width, height),
                Attribute::Drcs(None) => place.glyph = None,
                _ => {}
            }
        }
        next = CellBox { x: place.x.saturating_add_unsigned(place.width), glyph: None, ..place };
        place
    };
    wanted.cells.iter().enumerate().map(place).collect()
}

/// Where a cell must have a DRCS pattern that the layout lacks, a hollow box stands for it.
fn add_patterns(row: &mut Row, wanted: &ExpectedRow, glyphs: &mut Vec<Glyph>) {
    let start = row.inked().start;
    let cells = row.cells.iter().zip(&mut row.boxes).skip(start).zip(&wanted.cells);
    for ((cell, place), wanted) in cells {
        let present = Attribute::of(cell, Some(place), glyphs);
        let old = place.glyph.and_then(|index| glyphs.get(usize::from(index)));
        let (mut size, mut ink, mut met) = (old.map(|it| (it.width, it.height)), None, true);
        for attribute in &wanted.attributes {
            match *attribute {
                Attribute::Drcs(Some(required)) => size = Some(required),
                Attribute::Ink(corner, extent) => ink = Some((corner, extent)),
                _ => continue,
            }
            met &= present.contains(attribute);
        }
        if !met {
            let size = size.unwrap_or(HD_PATTERN);
            let (corner, extent) = ink.unwrap_or(((0, 0), size));
            place.glyph = u16::try_from(glyphs.len()).ok();
            glyphs.push(hollow_box(size, corner, extent));
        }
    }
}

fn hollow_box((width, height): (u8, u8), corner: (u8, u8), extent: (u8, u8)) -> Glyph {
    // How far a dot is inside the box along one axis, if it is.
    let depth = |at: u8, start: u8, length: u8| {
        let from_start = at.checked_sub(start)?;
        Some(from_start.min(length.checked_sub(from_start)?.checked_sub(1)?))
    };
    let dots = (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).map(|(x, y)| {
        let depths = depth(x, corner.0, extent.0).zip(depth(y, corner.1, extent.1));
        u8::from(depths.is_some_and(|(across, down)| across.min(down) == 0))
    });
    Glyph { width, height, levels: 2, dots: dots.collect() }
}

fn add_object(screen: &mut Screen, object: &Command, layout: &Screen, standard: Standard) {
    if object.name == "PLANE" {
        screen.plane = Some(with_fields(screen.plane.unwrap_or(HD_PLANE), object, standard));
        return;
    }
    let mut arguments = object.reader();
    let id = arguments.number("id", 0..=7).ok().flatten().unwrap_or_default();
    screen.windows.retain(|window| window.id != id);
    if !arguments.flag("hidden") {
        let model = layout.window(id).copied().unwrap_or(Window { id, ..Window::default() });
        screen.windows.push(with_fields(model, object, standard));
    }
}

/// `model` with each field that `object` names, by the names of docs/screens.md.
fn with_fields<T: Serialize + DeserializeOwned>(
    model: T,
    object: &Command,
    standard: Standard,
) -> T {
    object.arguments.iter().fold(model, |model, argument| {
        let word = argument.value.as_deref().unwrap_or("yes");
        let pointer = format!("/{}", argument.name.replace('.', "/").replace('-', "_"));
        let mut fields = json!(model);
        let Some(field) = fields.pointer_mut(&pointer) else { return model };
        *field = match field {
            Value::Bool(_) => json!(matches!(word, "yes" | "true")),
            Value::Number(_) => {
                parse_number(word).map_or_else(|| json!(word.parse::<f64>().ok()), Value::from)
            }
            _ => parse_color(word, standard).map_or_else(|_| json!(word), |color| json!(color)),
        };
        serde_json::from_value(fields).unwrap_or(model)
    })
}
