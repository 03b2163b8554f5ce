//! The tags and character references in the text of SRT and WebVTT.

use ccproof_model::Style;

use super::ass::Overrides;
use super::css::{Classes, Look};
use super::text::Text;
use crate::Subtitle;

/// The longest tag or override block, in bytes. Anything longer is text.
const MAX_TAG: usize = 256;

/// The deepest nesting of tags that is followed.
const MAX_OPEN: usize = 64;

/// Anything else between angle brackets is text, such as `<laughs>`.
const TAGS: [&str; 14] =
    ["b", "i", "u", "s", "c", "v", "em", "strong", "font", "span", "lang", "ruby", "rt", "br"];

pub struct Markup<'a> {
    format: Subtitle,
    classes: &'a Classes,
    open: Vec<(&'static str, Look)>,
    /// SRT borrows `{\an8}` and the like from ASS.
    overrides: Option<Overrides>,
    style: Style,
}

impl<'a> Markup<'a> {
    pub fn new(format: Subtitle, classes: &'a Classes) -> Self {
        Self { format, classes, open: Vec::new(), overrides: None, style: Style::PLAIN }
    }

    pub fn line(&mut self, line: &str, text: &mut Text) {
        let mut rest = line;
        while let Some(character) = rest.chars().next() {
            let after = &rest[character.len_utf8()..];
            let taken = match character {
                '<' => enclosed(after, '>').filter(|(tag, _)| self.tag(tag, text)),
                '{' if self.format == Subtitle::Srt => {
                    enclosed(after, '}').filter(|(block, _)| self.block(block, text))
                }
                '&' => enclosed(after, ';').filter(|(name, _)| {
                    reference(name).map(|character| text.push(character, self.style)).is_some()
                }),
                // FFmpeg leaves ASS's hard space in the SRT and WebVTT that it writes.
                '\\' if after.starts_with('h')
                    && (self.overrides.is_some() || text.at_line_start()) =>
                {
                    text.push(' ', self.style);
                    Some(after.split_at(1))
                }
                _ => None,
            };
            if taken.is_none() {
                text.push(character, self.style);
            }
            rest = taken.map_or(after, |(_, rest)| rest);
        }
    }

    /// False if this is no tag.
    fn tag(&mut self, tag: &str, text: &mut Text) -> bool {
        let body = tag.strip_prefix('/').unwrap_or(tag);
        let (head, attributes) = body.split_once(char::is_whitespace).unwrap_or((body, ""));
        let mut words = head.trim_end_matches('/').split('.');
        let word = words.next().unwrap_or("");
        let Some(name) = TAGS.into_iter().find(|name| name.eq_ignore_ascii_case(word)) else {
            return super::clock::clock(tag).is_some() && tag.contains('.');
        };
        // "<I think so>" is speech, not italics.
        if !attributes.trim().is_empty() && !matches!(name, "font" | "span" | "v" | "lang" | "br") {
            return false;
        }
        if name == "br" {
            text.line_break();
        } else if tag.starts_with('/') {
            if let Some(index) = self.open.iter().rposition(|(open, _)| *open == name) {
                self.open.remove(index);
            }
        } else if self.open.len() < MAX_OPEN {
            let mut look = Look::default();
            match name {
                "i" | "em" => look.italic = Some(true),
                "b" | "strong" => look.bold = Some(true),
                "u" => look.underline = Some(true),
                "font" => look.set("color", attribute(attributes, "color")),
                "span" => look.declare(attribute(attributes, "style")),
                _ => {}
            }
            let look = words.fold(look, |look, class| self.classes.look(class).over(look));
            self.open.push((name, look));
        }
        self.restyle();
        true
    }

    /// False if the braces hold no overrides.
    fn block(&mut self, block: &str, text: &mut Text) -> bool {
        let is_block =
            block.strip_prefix('\\').is_some_and(|tag| tag.starts_with(char::is_alphanumeric));
        if is_block {
            self.overrides.get_or_insert_default().apply(block, text);
            self.restyle();
        }
        is_block
    }

    fn restyle(&mut self) {
        self.style = self.overrides.as_ref().map_or(Style::PLAIN, Overrides::style);
        self.open.iter().for_each(|(_, look)| look.apply(&mut self.style));
    }
}

/// The text up to a nearby `close`, and what follows it.
fn enclosed(text: &str, close: char) -> Option<(&str, &str)> {
    let end = text.bytes().take(MAX_TAG).position(|byte| char::from(byte) == close)?;
    Some((&text[..end], &text[end + 1..]))
}

/// An HTML attribute's value, quoted or not; empty if there is none.
fn attribute<'a>(attributes: &'a str, name: &str) -> &'a str {
    let find = || {
        let after = &attributes[attributes.to_ascii_lowercase().find(name)? + name.len()..];
        let value = after.trim_start().strip_prefix('=')?.trim_start();
        match value.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted.split(['"', '\'']).next(),
            None => value.split_whitespace().next(),
        }
    };
    find().unwrap_or("")
}

/// The character that `&name;` stands for.
pub fn reference(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some('\u{A0}'),
        "lrm" => Some('\u{200E}'),
        "rlm" => Some('\u{200F}'),
        _ => {
            let number = name.strip_prefix('#')?;
            let hex = number.strip_prefix(['x', 'X']);
            char::from_u32(hex.map_or(number.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?)
        }
    }
}
