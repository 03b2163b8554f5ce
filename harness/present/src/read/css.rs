//! The colours and properties that HTML, WebVTT and TTML have in common.

use std::collections::HashMap;

use ccproof_model::{Color, Opacity, Style};

/// TTML's named colours, and two more that are common in SRT.
const NAMED: [(&str, u32); 20] = [
    ("black", 0x000000),
    ("silver", 0xc0c0c0),
    ("gray", 0x808080),
    ("grey", 0x808080),
    ("white", 0xffffff),
    ("maroon", 0x800000),
    ("red", 0xff0000),
    ("purple", 0x800080),
    ("fuchsia", 0xff00ff),
    ("magenta", 0xff00ff),
    ("green", 0x008000),
    ("lime", 0x00ff00),
    ("olive", 0x808000),
    ("yellow", 0xffff00),
    ("navy", 0x000080),
    ("blue", 0x0000ff),
    ("teal", 0x008080),
    ("aqua", 0x00ffff),
    ("cyan", 0x00ffff),
    ("orange", 0xffa500),
];

pub fn opacity(alpha: u8) -> Opacity {
    match alpha {
        0 => Opacity::Transparent,
        255 => Opacity::Solid,
        _ => Opacity::Translucent,
    }
}

/// A name, three, six or eight hex digits, `rgb(...)` or `rgba(...)`.
pub fn color(text: &str) -> Option<(Color, Opacity)> {
    let text = text.trim().to_ascii_lowercase();
    let rgba = if text == "transparent" {
        0
    } else if let Some((_, rgb)) = NAMED.iter().find(|(name, _)| *name == text) {
        rgb << 8 | 0xff
    } else if let Some((_, list)) = text.strip_suffix(')').and_then(|call| call.split_once('(')) {
        let mut parts = list.split(',').map(|part| part.trim().parse::<f32>().ok());
        let [red, green, blue] = [parts.next()??, parts.next()??, parts.next()??];
        // CSS counts alpha to 1, and TTML to 255.
        let alpha = parts.next().flatten().map_or(255.0, |a| if a <= 1.0 { a * 255.0 } else { a });
        u32::from_be_bytes([red, green, blue, alpha].map(|part| part as u8))
    } else {
        let digits = text.trim_start_matches('#');
        let value = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            3 => (((value & 0xf00) << 8 | (value & 0xf0) << 4 | value & 0xf) * 0x11) << 8 | 0xff,
            6 => value << 8 | 0xff,
            8 => value,
            _ => return None,
        }
    };
    let [rgb @ .., alpha] = rgba.to_be_bytes();
    Some((Color(rgb), opacity(alpha)))
}

/// The properties that a class, a style or an element sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub foreground: Option<(Color, Opacity)>,
    pub background: Option<(Color, Opacity)>,
    pub italic: Option<bool>,
    pub underline: Option<bool>,
    pub bold: Option<bool>,
}

impl Look {
    /// Takes a property by its CSS name or its TTML name.
    pub fn set(&mut self, property: &str, value: &str) {
        match property {
            "color" => self.foreground = color(value),
            "background" | "background-color" | "backgroundColor" => self.background = color(value),
            "font-style" | "fontStyle" => self.italic = Some(value != "normal"),
            "font-weight" | "fontWeight" => self.bold = Some(value == "bold"),
            "text-decoration" | "textDecoration" => {
                self.underline = Some(value.contains("underline"))
            }
            _ => {}
        }
    }

    /// Takes CSS declarations, such as `color: red; font-style: italic`.
    pub fn declare(&mut self, declarations: &str) {
        for (property, value) in declarations.split(';').filter_map(|one| one.split_once(':')) {
            self.set(property.trim(), value.trim());
        }
    }

    /// These properties, and those of `under` that they leave open.
    pub fn over(self, under: Self) -> Self {
        Self {
            foreground: self.foreground.or(under.foreground),
            background: self.background.or(under.background),
            italic: self.italic.or(under.italic),
            underline: self.underline.or(under.underline),
            bold: self.bold.or(under.bold),
        }
    }

    pub fn apply(&self, style: &mut Style) {
        if let Some(paint) = self.foreground {
            (style.foreground, style.foreground_opacity) = paint;
        }
        if let Some(paint) = self.background {
            (style.background, style.background_opacity) = paint;
        }
        style.italic = self.italic.unwrap_or(style.italic);
        style.underline = self.underline.unwrap_or(style.underline);
        style.bold = self.bold.unwrap_or(style.bold);
    }
}

/// The classes of a WebVTT file.
#[derive(Default)]
pub struct Classes(HashMap<String, Look>);

impl Classes {
    /// Takes the `::cue(.class)` rules of a STYLE block.
    pub fn define(&mut self, sheet: &str) {
        for (selector, declarations) in sheet.split('}').filter_map(|rule| rule.split_once('{')) {
            let class = selector.split_once('.').and_then(|(_, rest)| rest.split_once(')'));
            if let Some((class, _)) = class {
                self.0.entry(class.trim().to_owned()).or_default().declare(declarations);
            }
        }
    }

    /// A class that the file does not define may name a colour, as `red` and `bg_red` do.
    pub fn look(&self, class: &str) -> Look {
        self.0.get(class).copied().unwrap_or_else(|| match class.strip_prefix("bg_") {
            Some(name) => Look { background: color(name), ..Look::default() },
            None => Look { foreground: color(class), ..Look::default() },
        })
    }
}
