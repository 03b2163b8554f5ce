//! TTML, in the text profile of IMSC 1.1.
//!
//! The head must list every region, so the body waits in a temporary file until the last cue.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Seek, Write};

use ccproof_model::{Cell, Color, Edge, Opacity, Size, Standard, Style, Time};
use tempfile::SpooledTempFile;

use super::segment::Placed;
use super::{Block, blocks, characters, escape};

/// A body up to this many bytes stays in memory.
const SPOOL: usize = 4 << 20;

/// Past this many regions, new ones snap to tenths of the picture.
const MAX_REGIONS: usize = 4096;

/// Left, top, width and height, in hundredths of a percent.
type Region = [u16; 4];

const WHOLE: u16 = 10_000;

pub struct Document {
    standard: Standard,
    regions: HashMap<Region, usize>,
    body: BufWriter<SpooledTempFile>,
}

impl Document {
    pub fn new(standard: Standard) -> Self {
        Self {
            standard,
            regions: HashMap::new(),
            body: BufWriter::new(SpooledTempFile::new(SPOOL)),
        }
    }

    pub fn cue(
        &mut self,
        text: &mut String,
        (start, end): (Time, Time),
        lines: &[Placed<'_>],
    ) -> io::Result<()> {
        for block in blocks(lines) {
            let region = self.region(block, blocks(lines));
            let _ = write!(
                text,
                r#"<p begin="{start}" end="{end}" region="r{region}" xml:space="preserve">"#
            );
            for (index, (spot, cells)) in block.lines.iter().enumerate() {
                if index > 0 {
                    text.push_str("<br/>");
                }
                text.extend(std::iter::repeat_n(' ', block.indent(*spot, self.standard)));
                cells
                    .chunk_by(|a, b| a.style == b.style)
                    .for_each(|run| span(text, run, self.standard));
            }
            text.push_str("</p>\n");
        }
        self.body.write_all(text.as_bytes())
    }

    /// A block's region reaches right to the picture's edge, or to the next block.
    fn region<'a>(&mut self, block: Block<'_>, all: impl Iterator<Item = Block<'a>>) -> usize {
        let bounds = |block: Block<'_>| {
            let (corner, count) = (block.corner, block.lines.len() as f32);
            [corner.left, corner.top, corner.top + corner.height * count]
                .map(|percent| ((percent * 100.0).round() as u16).min(WHOLE))
        };
        let [left, top, bottom] = bounds(block);
        let beside =
            all.map(bounds).filter(|other| other[0] > left && other[1] < bottom && other[2] > top);
        let right = beside.map(|other| other[0]).min().unwrap_or(WHOLE);
        let mut region = [left, top, right - left, bottom.saturating_sub(top)];
        if self.regions.len() >= MAX_REGIONS && !self.regions.contains_key(&region) {
            let [left, top] = [left, top].map(|edge| edge / 1000 * 1000);
            region = [left, top, WHOLE - left, WHOLE - top];
        }
        let next = self.regions.len() + 1;
        *self.regions.entry(region).or_insert(next)
    }

    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        // A line is one of the 18.75 rows of the picture, or in ARIB one of 9. Sizes are in cells.
        let (language, cells, font_size, line_height) = match self.standard {
            Standard::Arib => ("ja", "24 9", "60%", "166%"),
            _ => ("", "40 19", "80%", "125%"),
        };
        write!(
            out,
            r#"<?xml version="1.0" encoding="UTF-8"?>
<tt xmlns="http://www.w3.org/ns/ttml" xmlns:ttp="http://www.w3.org/ns/ttml#parameter" xmlns:tts="http://www.w3.org/ns/ttml#styling" xml:lang="{language}" ttp:cellResolution="{cells}" ttp:contentProfiles="http://www.w3.org/ns/ttml/profile/imsc1.1/text">
<head>
<styling>
<style xml:id="caption" tts:color="white" tts:fontFamily="monospace" tts:fontSize="{font_size}" tts:lineHeight="{line_height}" tts:textAlign="left" tts:wrapOption="noWrap"/>
<style xml:id="box" tts:backgroundColor="black"/>
</styling>
<layout>
"#
        )?;
        let mut regions: Vec<_> = self.regions.drain().collect();
        regions.sort_unstable_by_key(|(_, number)| *number);
        for (region, number) in regions {
            let [left, top, width, height] = region.map(|hundredths| f32::from(hundredths) / 100.0);
            writeln!(
                out,
                r#"<region xml:id="r{number}" tts:origin="{left}% {top}%" tts:extent="{width}% {height}%" tts:overflow="visible"/>"#
            )?;
        }
        out.write_all(b"</layout>\n</head>\n<body style=\"caption\">\n<div>\n")?;
        self.body.rewind()?;
        io::copy(self.body.get_mut(), out)?;
        out.write_all(b"</div>\n</body>\n</tt>\n")
    }
}

/// The generic families for 708's font styles 1 to 4 (CEA-708-B 8.5.3).
const FAMILIES: [&str; 4] =
    ["monospaceSerif", "proportionalSerif", "monospaceSansSerif", "proportionalSansSerif"];

fn span(text: &mut String, run: &[Cell], standard: Standard) {
    text.push_str("<span");
    attributes(text, run[0].style, standard);
    text.push('>');
    characters(run).for_each(|character| escape(text, character));
    text.push_str("</span>");
}

fn attributes(text: &mut String, style: Style, standard: Standard) {
    let alpha = |opacity| match opacity {
        Opacity::Solid | Opacity::Flash => "",
        Opacity::Translucent => "80",
        Opacity::Transparent => "00",
    };
    if (style.background, alpha(style.background_opacity)) == (Color::BLACK, "") {
        text.push_str(r#" style="box""#);
    }
    let mut set = |name: &str, value: std::fmt::Arguments<'_>| {
        let _ = write!(text, r#" tts:{name}="{value}""#);
    };
    match (style.background, alpha(style.background_opacity)) {
        (Color::BLACK, "") | (_, "00") => {}
        (color, alpha) => set("backgroundColor", format_args!("{color}{alpha}")),
    }
    match (style.foreground, alpha(style.foreground_opacity)) {
        (Color::WHITE, "") => {}
        (color, alpha) => set("color", format_args!("{color}{alpha}")),
    }
    let size = match style.size {
        Size::Small if standard == Standard::Cea708 => Some("75%"),
        Size::Large => Some("130%"),
        Size::Small => Some("50%"),
        Size::Tiny => Some("25%"),
        Size::Double => Some("200%"),
        _ => None,
    };
    let words = [
        ("fontStyle", style.italic.then_some("italic")),
        ("fontWeight", style.bold.then_some("bold")),
        ("textDecoration", style.underline.then_some("underline")),
        ("fontFamily", FAMILIES.get(usize::from(style.font).wrapping_sub(1)).copied()),
        ("fontSize", size),
    ];
    for (name, word) in words {
        if let Some(word) = word {
            set(name, format_args!("{word}"));
        }
    }
    let color = style.edge_color;
    let mut shadow = |offset: &str| set("textShadow", format_args!("{offset} {color}"));
    match style.edge {
        Edge::None | Edge::Hollow => {}
        Edge::Raised => shadow("4% 4%"),
        Edge::Depressed => shadow("-4% -4%"),
        Edge::ShadowLeft => shadow("-8% 8%"),
        Edge::ShadowRight => shadow("8% 8%"),
        Edge::Uniform => set("textOutline", format_args!("{color} 5%")),
    }
}
