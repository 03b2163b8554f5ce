//! The attributes of a run of characters.

use ccproof_model::{Cell, Color, Edge, Offset, Opacity, Size, Style};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How many times over the spans of a row may cover its text.
const MAX_LAYERS: usize = 16;

/// Declares the span, with an optional key for each field of `Style`.
macro_rules! span {
    ($($key:ident: $type:ty = $field:ident,)+) => {
        /// The attributes in which a run of characters differs from the standard's initial ones.
        #[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct Span {
            /// The first character's index in `text`, from 0.
            start: usize,
            /// In characters. If it is left out, to the end of the row.
            length: Option<usize>,
            /// The cells hold nothing, or transparent spaces.
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            empty: bool,
            $(#[serde(skip_serializing_if = "Option::is_none")] $key: Option<$type>,)+
        }

        impl Span {
            fn difference(style: Style, initial: Style) -> Self {
                Self {
                    $($key: (style.$field != initial.$field).then_some(style.$field),)+
                    ..Self::default()
                }
            }

            fn restyle(&self, style: Style) -> Style {
                let style = if self.empty { Cell::EMPTY.style } else { style };
                Style { $($field: self.$key.unwrap_or(style.$field),)+ }
            }
        }
    };
}

span! {
    fg: Color = foreground,
    fg_opacity: Opacity = foreground_opacity,
    bg: Color = background,
    bg_opacity: Opacity = background_opacity,
    italic: bool = italic,
    underline: bool = underline,
    bold: bool = bold,
    size: Size = size,
    font: u8 = font,
    offset: Offset = offset,
    edge: Edge = edge,
    edge_color: Color = edge_color,
    tag: u8 = tag,
    enclosure: u8 = enclosure,
}

impl Span {
    pub fn all_of(cells: &[Cell], initial: Style) -> Vec<Self> {
        let mut spans = Vec::new();
        let mut start = 0;
        for run in cells.chunk_by(|a, b| a.style == b.style) {
            if run[0].style != initial {
                let span = match run.iter().all(|cell| *cell == Cell::EMPTY) {
                    true => Self { empty: true, ..Self::default() },
                    false => Self::difference(run[0].style, initial),
                };
                spans.push(Self { start, length: Some(run.len()), ..span });
            }
            start += run.len();
        }
        spans
    }

    pub fn apply_all(spans: &[Self], cells: &mut [Cell]) -> Result<(), String> {
        let count = cells.len();
        let mut covered = 0;
        for span in spans {
            let end = span.length.map_or(count, |length| span.start.saturating_add(length));
            let run = cells.get_mut(span.start..end).ok_or_else(|| {
                format!(
                    "the span at {} does not lie within a text of {count} characters",
                    span.start
                )
            })?;
            covered += run.len();
            if covered > count * MAX_LAYERS {
                return Err(format!("spans cover a row more than {MAX_LAYERS} times over"));
            }
            run.iter_mut().for_each(|cell| cell.style = span.restyle(cell.style));
        }
        Ok(())
    }
}
