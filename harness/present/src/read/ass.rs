//! Advanced SubStation Alpha, which FFmpeg's 608 decoder writes.
//!
//! FFmpeg gives each row a `\pos` of its own, at 10% + 2.5% a column and 10% + 5.33% a row, and
//! indents with `\h`. A player would heed only the first `\pos`; here each one places its row.

use std::collections::HashMap;

use ccproof_model::text::Lines;
use ccproof_model::{Color, Error, Style};

use super::clock::clock;
use super::css::opacity;
use super::text::{Anchor, Text};
use super::{MAX_CUE, MAX_DEFINITIONS, MAX_NAME, Sink, within};
use crate::rules;

const EVENT_FORMAT: &str = "layer,start,end,style,name,marginl,marginr,marginv,effect,text";

/// The state that a cue's override tags change.
#[derive(Clone)]
pub struct Overrides {
    /// PlayResX and PlayResY.
    resolution: (f32, f32),
    base: Style,
    style: Style,
    /// BorderStyle 3: the outline's colour fills a box behind the text.
    boxed: bool,
    keypad: u8,
    position: Option<(f32, f32)>,
    drawing: bool,
}

impl Default for Overrides {
    fn default() -> Self {
        Self {
            resolution: (384.0, 288.0),
            base: Style::PLAIN,
            style: Style::PLAIN,
            boxed: false,
            keypad: 2,
            position: None,
            drawing: false,
        }
    }
}

impl Overrides {
    pub fn style(&self) -> Style {
        self.style
    }

    /// Takes the inside of a `{...}` block.
    pub fn apply(&mut self, block: &str, text: &mut Text) {
        for tag in block.split('\\').skip(1).map(str::trim) {
            let number = |name: &str| tag.strip_prefix(name)?.parse::<u16>().ok();
            let colour = |name: &str| color(tag.strip_prefix(name).filter(|v| v.starts_with('&'))?);
            if let Some(on) = number("i") {
                self.style.italic = on != 0;
            } else if let Some(on) = number("u") {
                self.style.underline = on != 0;
            } else if let Some(weight) = number("b") {
                self.style.bold = weight == 1 || weight > 500;
            } else if let Some(scale) = number("p") {
                self.drawing = scale != 0;
            } else if let Some((color, _)) = colour("c").or_else(|| colour("1c")) {
                self.style.foreground = color;
            } else if tag == "c" || tag == "1c" {
                self.style.foreground = self.base.foreground;
            } else if let Some((color, _)) = colour("3c").filter(|_| self.boxed) {
                self.style.background = color;
            } else if tag.starts_with('r') {
                self.style = self.base;
            } else if let Some(digit @ 1..=9) = number("an") {
                self.keypad = digit as u8;
                self.place(text);
            } else if let Some(point) = tag.strip_prefix("pos(").and_then(point) {
                self.position = Some(point);
                self.place(text);
            }
        }
    }

    fn place(&self, text: &mut Text) {
        let Some(mut anchor) = Anchor::keypad(self.keypad) else { return };
        if let Some((x, y)) = self.position {
            anchor.x.at = x * 100.0 / self.resolution.0;
            anchor.y.at = y * 100.0 / self.resolution.1;
        }
        if self.position.is_some() || anchor != Anchor::bottom_center() {
            text.place(anchor);
        }
    }

    fn dialogue(mut self, mut rest: &str) -> Text {
        let mut text = Text::default();
        self.place(&mut text);
        while let Some(character) = rest.chars().next() {
            rest = &rest[character.len_utf8()..];
            let block = (character == '{' && rest.starts_with('\\')).then(|| rest.split_once('}'));
            if let Some((block, after)) = block.flatten() {
                self.apply(block, &mut text);
                rest = after;
            } else if character == '\\' && rest.starts_with(['N', 'n', 'h', '{', '}']) {
                match rest.as_bytes()[0] {
                    b'N' => text.line_break(),
                    b'n' | b'h' => text.push(' ', self.style),
                    brace => text.push(brace.into(), self.style),
                }
                rest = &rest[1..];
            } else if !self.drawing {
                text.push(character, self.style);
            }
        }
        text
    }
}

fn point(list: &str) -> Option<(f32, f32)> {
    let (x, y) = list.trim_end_matches(')').split_once(',')?;
    Some((x.trim().parse().ok()?, y.trim().parse().ok()?))
}

/// `&HAABBGGRR&`, where the alpha counts transparency, or the same number in decimal.
fn color(text: &str) -> Option<(Color, u8)> {
    let text = text.trim_matches('&');
    let hex = text.strip_prefix(['H', 'h']);
    let value = hex.map_or(text.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
    let [rgb @ .., transparency] = value.to_le_bytes();
    Some((Color(rgb), !transparency))
}

/// The value of a named field in a `Style:` or `Dialogue:` line. The last may hold commas.
fn field<'a>(format: &str, values: &'a str, name: &str) -> Option<&'a str> {
    let index = format.split(',').position(|known| known.trim() == name)?;
    values.splitn(format.split(',').count(), ',').nth(index)
}

fn style(format: &str, values: &str) -> Overrides {
    let get = |name| field(format, values, name).map(str::trim);
    let is_on = |name| get(name).is_some_and(|value| value != "0");
    let boxed = get("borderstyle") == Some("3");
    let mut style = Style {
        italic: is_on("italic"),
        underline: is_on("underline"),
        bold: is_on("bold"),
        ..Style::PLAIN
    };
    if let Some((color, alpha)) = get("primarycolour").and_then(color) {
        (style.foreground, style.foreground_opacity) = (color, opacity(alpha));
    }
    if let Some((color, alpha)) = get("outlinecolour").and_then(color).filter(|_| boxed) {
        (style.background, style.background_opacity) = (color, opacity(alpha));
    }
    let keypad = get("alignment").and_then(|digit| digit.parse().ok()).unwrap_or(2);
    Overrides { base: style, style, boxed, keypad, ..Overrides::default() }
}

pub fn read(lines: &mut Lines<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut resolution = Overrides::default().resolution;
    let mut format = EVENT_FORMAT.to_owned();
    let mut styles = HashMap::new();
    let (mut in_section, mut first_text) = (false, None);
    while let Some(line) = lines.next_line()? {
        sink.reach(&line);
        let text = line.text.trim();
        first_text = first_text.or((!text.is_empty()).then_some(line.number));
        if text.starts_with('[') {
            in_section = true;
            EVENT_FORMAT.clone_into(&mut format);
        }
        let Some((key, values)) = text.split_once(':') else { continue };
        let key = key.to_ascii_lowercase();
        if matches!(key.as_str(), "format" | "style" | "dialogue") {
            within(values.len(), MAX_CUE, "the line's length", line.number)?;
        }
        let get = |name| field(&format, values, name);
        let size = values.trim().parse().ok().filter(|size| *size >= 1.0);
        match key.as_str() {
            "playresx" => resolution.0 = size.unwrap_or(resolution.0),
            "playresy" => resolution.1 = size.unwrap_or(resolution.1),
            "format" => format = values.to_ascii_lowercase(),
            "style" => {
                let name = get("name").unwrap_or("").trim();
                within(name.len(), MAX_NAME, "a name's length", line.number)?;
                styles.insert(name.to_owned(), style(&format, values));
                within(styles.len(), MAX_DEFINITIONS, "the number of styles", line.number)?;
            }
            "dialogue" => {
                in_section = true;
                let times = get("start").and_then(clock).zip(get("end").and_then(clock));
                let Some((times, words)) = times.zip(get("text")) else {
                    sink.report(rules::BAD_TIME, line.number, text);
                    continue;
                };
                let style = get("style").and_then(|name| styles.get(name.trim())).cloned();
                let overrides = Overrides { resolution, ..style.unwrap_or_default() };
                sink.cue(times, line.number, overrides.dialogue(words))?;
            }
            _ => {}
        }
    }
    match first_text.filter(|_| !in_section) {
        Some(line) => Err(Error::at_line(line, "an ASS file starts with [Script Info]")),
        None => Ok(()),
    }
}
