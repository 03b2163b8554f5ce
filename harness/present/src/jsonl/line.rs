//! One screen, as it is published.

use ccproof_model::{
    Cell, CellBox, Channel, FrameRate, Glyph, Plane, Row, Screen, Standard, Style, Time, Window,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::span::Span;

/// The most rows, windows or glyphs in a line that is read.
const MAX_ITEMS: usize = 4096;

/// When and where something is shown. One of `frame` and `seconds` is enough.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(expecting = "a JSON object")]
pub struct Stamp {
    /// Counted from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
    /// If it is left out, the channel that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<Channel>,
}

impl Stamp {
    pub fn new(rate: FrameRate, time: Time, channel: Channel) -> Self {
        let seconds = time.millis() as f64 / 1000.0;
        Self { frame: Some(rate.frame_at(time)), seconds: Some(seconds), channel: Some(channel) }
    }

    /// `frame` decides, unless `seconds` names another moment within that frame.
    pub fn time(self, rate: FrameRate) -> Result<Time, String> {
        match (self.frame, self.seconds.map(Time::from_seconds)) {
            (None, None) => Err("the line has neither `frame` nor `seconds`".into()),
            (None, Some(time)) => Ok(time),
            (Some(frame), time) => {
                let start = rate.time_of(frame);
                let finer = |t: &Time| rate.frame_at(*t) == frame && t.millis() != start.millis();
                Ok(time.filter(finer).unwrap_or(start))
            }
        }
    }
}

/// What a caption decoder shows, from this moment until its next line.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct ScreenLine {
    #[serde(flatten)]
    stamp: Stamp,
    /// The visible rows that have text, top to bottom.
    rows: Vec<RowLine>,
    /// In 708, the visible windows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    windows: Vec<Window>,
    /// In ARIB, the caption plane.
    #[serde(skip_serializing_if = "Option::is_none")]
    plane: Option<Plane>,
    /// In ARIB, the DRCS patterns on show.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    glyphs: Vec<Glyph>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(expecting = "a row such as {\"text\":\"HELLO\"}")]
#[schemars(rename = "Row")]
struct RowLine {
    /// In 708, the id of the row's window.
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<u8>,
    /// From 1 in 608; from 0 within the window in 708; from 0 in reading order in ARIB.
    row: Option<u16>,
    /// Of the first character, counted like `row`.
    column: Option<u16>,
    /// From the first filled cell to the last, one character a cell.
    text: String,
    #[serde(default)]
    spans: Vec<Span>,
    /// In ARIB, where the characters lie.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    boxes: Vec<BoxLine>,
}

/// A cell on the ARIB plane, in dots. The cells after it follow on at the same size.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Box")]
struct BoxLine {
    /// The character's index in `text`, from 0.
    start: usize,
    x: i16,
    y: i16,
    width: u16,
    height: u16,
    font_width: u16,
    font_height: u16,
    /// This one character's index in `glyphs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    glyph: Option<u16>,
}

/// A normal character on the 960 by 540 plane.
impl Default for BoxLine {
    fn default() -> Self {
        Self {
            start: 0,
            x: 0,
            y: 0,
            width: 40,
            height: 60,
            font_width: 36,
            font_height: 36,
            glyph: None,
        }
    }
}

impl BoxLine {
    fn new(start: usize, cell: CellBox) -> Self {
        let CellBox { x, y, width, height, font_width, font_height, glyph } = cell;
        Self { start, x, y, width, height, font_width, font_height, glyph }
    }

    fn cell(self) -> CellBox {
        let Self { x, y, width, height, font_width, font_height, glyph, .. } = self;
        CellBox { x, y, width, height, font_width, font_height, glyph }
    }
}

/// The box of the next character, unless the line says otherwise.
fn following(cell: CellBox, vertical: bool) -> CellBox {
    match vertical {
        true => CellBox { y: cell.y.saturating_add_unsigned(cell.height), glyph: None, ..cell },
        false => CellBox { x: cell.x.saturating_add_unsigned(cell.width), glyph: None, ..cell },
    }
}

impl ScreenLine {
    pub fn at(rate: FrameRate, time: Time, channel: Channel, screen: &Screen) -> Self {
        Self::new(Stamp::new(rate, time, channel), channel.standard(), screen)
    }

    pub(super) fn new(stamp: Stamp, standard: Standard, screen: &Screen) -> Self {
        let vertical = screen.plane.is_some_and(|plane| plane.vertical);
        Self {
            stamp,
            rows: screen.rows.iter().map(|row| RowLine::new(row, standard, vertical)).collect(),
            windows: screen.windows.clone(),
            plane: screen.plane,
            glyphs: screen.glyphs.clone(),
        }
    }

    pub(super) fn into_screen(self, standard: Standard) -> Result<Screen, String> {
        let Self { rows: lines, windows, plane, glyphs, .. } = self;
        if lines.len().max(windows.len()).max(glyphs.len()) > MAX_ITEMS {
            return Err(format!("rows, windows or glyphs are over the limit of {MAX_ITEMS}"));
        }
        let vertical = plane.is_some_and(|plane| plane.vertical);
        let first = u16::from(standard == Standard::Cea608);
        let mut rows: Vec<Row> = Vec::with_capacity(lines.len());
        for line in lines {
            let above = rows.last().filter(|above| above.window == line.window);
            let style = Style::initial(standard);
            let mut cells: Vec<_> =
                line.text.chars().map(|character| Cell { character, style }).collect();
            Span::apply_all(&line.spans, &mut cells)?;
            rows.push(Row {
                row: line.row.unwrap_or(above.map_or(first, |above| above.row.saturating_add(1))),
                column: line.column.unwrap_or(first),
                window: line.window,
                boxes: line.cell_boxes(cells.len(), vertical)?,
                cells,
            });
        }
        Ok(Screen { rows, windows, plane, glyphs })
    }
}

impl RowLine {
    fn new(row: &Row, standard: Standard, vertical: bool) -> Self {
        let mut boxes = Vec::new();
        let mut implied = None;
        for (start, &cell) in row.boxes.iter().enumerate() {
            if implied.replace(following(cell, vertical)) != Some(cell) {
                boxes.push(BoxLine::new(start, cell));
            }
        }
        let mut text = String::with_capacity(row.cells.len());
        text.extend(row.cells.iter().map(|cell| cell.character));
        Self {
            window: row.window,
            row: Some(row.row),
            column: Some(row.column),
            text,
            spans: Span::all_of(&row.cells, Style::initial(standard)),
            boxes,
        }
    }

    fn cell_boxes(&self, count: usize, vertical: bool) -> Result<Vec<CellBox>, String> {
        let mut given = self.boxes.iter().peekable();
        let mut boxes: Vec<CellBox> = Vec::new();
        for index in 0..count {
            let named = given.next_if(|given| given.start == index).map(|given| given.cell());
            let implied = boxes.last().map(|&last| following(last, vertical));
            let Some(cell) = named.or(implied) else { break };
            boxes.push(cell);
        }
        match given.next() {
            Some(stray) => Err(format!(
                "a box has start {}: starts must rise from 0 and lie within the text",
                stray.start
            )),
            None => Ok(boxes),
        }
    }
}
