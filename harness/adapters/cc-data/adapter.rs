//! The `cc-data` crate's two decoders on ccproof's pipe protocol.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use cc_data::decode::{
    Cea608Channel, Cea608Color, Cea608Decoder, Cea608Row, Cea708Decoder, Color, EdgeType, Window,
    WindowState,
};
use cc_data::{CcTriplet, CcType};
use serde_json::{Value, json};

enum Decoder {
    Line21(Box<Cea608Decoder>, Cea608Channel),
    Service(Box<Cea708Decoder>, usize),
}

impl Decoder {
    fn new(channel: &str) -> Option<Self> {
        let channel = match channel {
            "CC1" => Cea608Channel::Cc1,
            "CC2" => Cea608Channel::Cc2,
            "CC3" => Cea608Channel::Cc3,
            "CC4" => Cea608Channel::Cc4,
            _ => {
                let service = channel.strip_prefix('S')?.parse().ok()?;
                return Some(Self::Service(Box::default(), service));
            }
        };
        Some(Self::Line21(Box::default(), channel))
    }

    /// Takes one picture's `cc_data`, and gives the screen.
    fn push(&mut self, triplets: &[CcTriplet]) -> Value {
        match self {
            Self::Line21(decoder, channel) => {
                decoder.push_triplets(triplets);
                let rows = decoder.screen(*channel).rows().iter().zip(1..);
                json!({ "rows": rows.filter_map(row).collect::<Vec<_>>() })
            }
            Self::Service(decoder, service) => {
                decoder.push_triplets(triplets);
                let (mut rows, mut windows) = (Vec::new(), Vec::new());
                for (id, slot) in decoder.windows(*service).iter().enumerate() {
                    if let Some(it) = slot.as_ref().filter(|it| it.state == WindowState::Visible) {
                        let text = it.text();
                        rows.extend(text.lines().map(|line| json!({ "window": id, "text": line })));
                        windows.push(window(id, it));
                    }
                }
                json!({ "rows": rows, "windows": windows })
            }
        }
    }
}

fn row((row, number): (&Cea608Row, u8)) -> Option<Value> {
    let cells = row.styled_cells();
    let first = cells.first()?.0;
    let spans = cells.iter().map(|(column, cell)| {
        let color = match cell.color {
            Cea608Color::Green => "#00ff00",
            Cea608Color::Blue => "#0000ff",
            Cea608Color::Cyan => "#00ffff",
            Cea608Color::Red => "#ff0000",
            Cea608Color::Yellow => "#ffff00",
            Cea608Color::Magenta => "#ff00ff",
            _ => "#ffffff",
        };
        json!({
            "start": column - first,
            "length": 1,
            "fg": color,
            "italic": cell.italics,
            "underline": cell.underline,
        })
    });
    let spans: Vec<_> = spans.collect();
    Some(json!({ "row": number, "column": first + 1, "text": row.text(), "spans": spans }))
}

fn window(id: usize, window: &Window) -> Value {
    let color = |Color { r, g, b }| format!("#{:02x}{:02x}{:02x}", r * 85, g * 85, b * 85);
    let border = match window.border_type {
        EdgeType::LeftDropShadow => "shadow-left",
        EdgeType::RightDropShadow => "shadow-right",
        other => other.name(),
    };
    json!({
        "id": id,
        "priority": window.priority,
        "anchor": window.anchor_point as u8,
        "relative": window.relative_position,
        "vertical": window.anchor_vertical,
        "horizontal": window.anchor_horizontal,
        "rows": window.row_count,
        "columns": window.column_count,
        "row_lock": window.row_lock,
        "column_lock": window.column_lock,
        "wrap": window.word_wrap,
        "justify": window.justify.name(),
        "print": window.print_direction.name().replace('_', "-"),
        "scroll": window.scroll_direction.name().replace('_', "-"),
        "fill": color(window.fill_color),
        "fill_opacity": window.fill_opacity.name(),
        "border": border,
        "border_color": color(window.border_color),
    })
}

fn triplets(hex: &str) -> Option<Vec<CcTriplet>> {
    let triplet = |start| {
        let digits = hex.get(start..start + 6)?;
        let [_, flags, cc_data_1, cc_data_2] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        let cc_type = CcType::from_bits(flags & 3);
        Some(CcTriplet { cc_valid: flags & 4 != 0, cc_type, cc_data_1, cc_data_2 })
    };
    (0..hex.len()).step_by(6).map(triplet).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut decoder, mut shown) = (None, Value::Null);
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        match (request["event"].as_str(), request["cc_data"].as_str()) {
            (Some("start"), _) => {
                decoder = request["channel"].as_str().and_then(Decoder::new);
                shown = Value::Null;
            }
            (Some("data"), Some(hex)) => {
                let decoder = decoder.as_mut().ok_or("no channel that cc-data decodes")?;
                let mut screen = decoder.push(&triplets(hex).ok_or("cc_data is not hex")?);
                if screen != shown {
                    shown = screen.clone();
                    screen["frame"] = request["frame"].clone();
                    writeln!(out, "{screen}")?;
                }
            }
            (Some("end"), _) => {
                writeln!(out, "{}", json!({ "event": "done" }))?;
                out.flush()?;
            }
            _ => {}
        }
    }
    Ok(())
}
