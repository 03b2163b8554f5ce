//! Random statements that every decoder should lay out alike.

use arbitrary::{Result, Unstructured};
use ccproof_model::Glyph;
use ccproof_model::notation::hex;

use super::{percent, pick};
use crate::b24::{Op, drcs};
use crate::b37::Format;
use crate::display::Geometry;

/// Font, character spacing and line spacing. All are even, since decoders halve odd ones differently.
const STYLES: [[u16; 3]; 6] =
    [[36, 4, 24], [36, 4, 16], [36, 4, 12], [30, 2, 10], [24, 4, 16], [20, 4, 8]];

/// Each runs on through one set. None has a character whose Unicode form is disputed.
const ALPHABETS: [&str; 6] = [
    "字幕放送電波産業会今日天気東京大阪時間番組音楽",
    "あいうえおかがきゃっとのはばぱまもよりわをん",
    "アイウエオカガキャットノハバパマモヨリワヲン",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789",
    "、。「」（）！？…♪弌丐丕个丱丶",
    "➡♬☎①②③",
];

/// Each changes how the next characters are coded, and nothing else.
const CODINGS: [&str; 9] = [
    "SS3 <61> LS1",
    "SS3 <6e>",
    "SS3 <60>",
    "LS2",
    "LS1R",
    "G1 katakana LS1",
    "G2 katakana LS2R",
    "G1 symbols LS1",
    "G0 hiragana LS0",
];

/// Each with the code that ends it.
const DECORATIONS: [[&str; 2]; 5] = [
    ["STL", "SPL"],
    ["FLC on", "FLC off"],
    ["POL inverse", "POL normal"],
    ["HLC 15", "HLC 0"],
    ["ORN 1 0", "ORN 0"],
];

/// A size's code, and its cell in halves of the normal one, along and across the line.
const SIZES: [(&str, [u16; 2]); 9] = [
    ("NSZ", [2, 2]),
    ("NSZ", [2, 2]),
    ("NSZ", [2, 2]),
    ("MSZ", [1, 2]),
    ("MSZ", [1, 2]),
    ("SSZ", [1, 1]),
    ("SZX tall", [2, 4]),
    ("SZX wide", [4, 2]),
    ("SZX double", [4, 4]),
];

#[derive(Default)]
pub struct Statement {
    pub text: String,
    /// In tenths of a second.
    pub waits: u8,
}

impl Statement {
    fn put(&mut self, words: impl AsRef<str>) {
        self.text.extend([words.as_ref(), " "]);
    }
}

pub struct Pages {
    format: Format,
    geometry: Geometry,
    /// Of the display area, in half cells along and across the line.
    room: [u16; 2],
    /// How far across the page is written, in half cells; `None` if the next statement must clear it.
    used: Option<u16>,
}

impl Pages {
    pub fn new(format: Format, vertical: bool) -> Self {
        let number = format.display_format() + u8::from(vertical);
        let geometry = Geometry::of_display_format(number.into()).unwrap_or(Geometry::HD);
        Self { format, geometry, room: [0; 2], used: None }
    }

    /// The next statement starts with CS.
    pub fn turn(&mut self) {
        self.used = None;
    }

    pub fn statement(&mut self, u: &mut Unstructured<'_>) -> Result<Statement> {
        let mut out = Statement::default();
        if self.used.is_some() && percent(u, 10)? {
            self.turn();
            out.put("CS");
            return Ok(out);
        }
        if self.format == Format::Mobile {
            let drcs = self.define(&mut out, u)?;
            mobile_page(&mut out, drcs.as_deref(), u)?;
            return Ok(out);
        }
        let adds = self.used.is_some_and(|used| used + 4 <= self.room[1]) && percent(u, 25)?;
        if !adds {
            self.lay_out(u)?;
        }
        // Decoders differ on whether a new pattern changes a character that is already shown.
        let drcs = if adds { None } else { self.define(&mut out, u)? };
        let Geometry { area, origin, font: [font, _], spacing: [shs, svs], .. } = self.geometry;
        let swf = self.format.display_format() - 1 + u8::from(self.geometry.vertical);
        // Decoders differ on whether a statement inherits code sets, so one that adds names them.
        out.put(if adds { "SS3 <60>".to_owned() } else { format!("CS SWF {swf}") });
        out.put(format!("SDF {} {} SDP {} {}", area[0], area[1], origin[0], origin[1]));
        out.put(format!("SSM {font} {font} SHS {shs} SVS {svs}"));
        for index in 0..u.int_in_range(1..=3u8)? {
            if index > 0 && out.waits == 0 && percent(u, 15)? {
                let tenths = u.int_in_range(4..=9u8)?;
                out.waits += tenths;
                out.put(format!("TIME 0.{tenths}s"));
            }
            self.row(&mut out, drcs.as_deref().filter(|_| index == 0), u)?;
        }
        Ok(out)
    }

    /// Starts a page, in a display area of whole cells.
    fn lay_out(&mut self, u: &mut Unstructured<'_>) -> Result<()> {
        let [font, shs, svs] = pick(u, &STYLES)?;
        let geometry = &mut self.geometry;
        (geometry.font, geometry.spacing) = ([font; 2], [shs, svs]);
        for axis in 0..2 {
            let (pitch, plane) = (geometry.pitch()[axis] as u16, geometry.plane[axis]);
            let cells = plane / pitch - u.int_in_range(0..=3)?;
            geometry.area[axis] = cells * pitch;
            geometry.origin[axis] = (plane - cells * pitch) * u.int_in_range(0..=4)? / 4;
            self.room[axis ^ usize::from(geometry.vertical)] = 2 * cells;
        }
        self.used = Some(2 * u.int_in_range(0..=self.room[1] / 2 - 3)?);
        Ok(())
    }

    /// Now and then sends a DRCS pattern, and gives the words that show it.
    fn define(&self, out: &mut Statement, u: &mut Unstructured<'_>) -> Result<Option<String>> {
        if !percent(u, 20)? {
            return Ok(None);
        }
        let side = self.geometry.font[0] as u8;
        let (set, width, height, levels) = match self.format {
            Format::Mobile => (1, 16, 18, 2),
            _ => (u.int_in_range(1..=3u8)?, side, side, pick(u, &[4, 4, 2])?),
        };
        let (code, blocks) = (u.int_in_range(0x21..=0x23u8)?, u.arbitrary::<u16>()? | 1);
        let block = |x: u8, y: u8| blocks >> (y * 4 / height * 4 + x * 4 / width) & 1;
        let dots = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let dots = dots.map(|(x, y)| (block(x, y) * (levels - 1)) as u8).collect();
        let pattern = hex(&drcs::pack(&Glyph { width, height, levels, dots })).replace(' ', "");
        out.put(format!("DRCS set={set} code={code:#x} width={width} height={height}"));
        out.put(format!("levels={levels} hex={pattern}"));
        Ok(Some(format!("CHAR set=drcs{set} code={code:#x}")))
    }

    /// Writes the next free line, and stops short of its last cell so that the pen never wraps.
    fn row(
        &mut self,
        out: &mut Statement,
        drcs: Option<&str>,
        u: &mut Unstructured<'_>,
    ) -> Result<()> {
        // How the other sizes turn in vertical writing is not known.
        let plain = self.geometry.vertical || drcs.is_some();
        let (size, [along, across]) = if plain { SIZES[0] } else { pick(u, &SIZES)? };
        let (line, cells) = (self.used.unwrap_or(0).div_ceil(across), self.room[0] / along - 1);
        if (line + 1) * across > self.room[1] {
            return Ok(());
        }
        self.used = Some((line + 1) * across);
        let mut column = u.int_in_range(0..=cells / 3)?;
        out.put(size);
        out.put(self.place(line, column, [along, across], u)?);
        out.put(colors(u)?);
        if let Some(drcs) = drcs {
            out.put(drcs);
            column += 1;
        }
        for index in 0..u.int_in_range(1..=3u8)? {
            let gap = if index > 0 && percent(u, 25)? { u.int_in_range(1..=2)? } else { 0 };
            let count = u.int_in_range(1..=5)?.min(cells.saturating_sub(column + gap));
            if count == 0 {
                break;
            }
            column += gap + count;
            match gap {
                0 if index > 0 => out.put(pick(u, &Op::COLORS[1..])?.name()),
                0 => {}
                1 => out.put(pick(u, &["APF", "SP"])?),
                _ => out.put("PAPF 2"),
            }
            span(out, count, u)?;
        }
        Ok(())
    }

    fn place(
        &self,
        line: u16,
        column: u16,
        halves: [u16; 2],
        u: &mut Unstructured<'_>,
    ) -> Result<String> {
        let Geometry { origin: [left, top], vertical, .. } = self.geometry;
        if !vertical && percent(u, 25)? {
            let cell = |axis: usize| self.geometry.pitch()[axis] as u16 * halves[axis] / 2;
            return Ok(format!(
                "ACPS {} {}",
                left + column * cell(0),
                top + (line + 1) * cell(1) - 1
            ));
        }
        Ok(match line {
            // Which way APR, APD and APB go in vertical writing is not known.
            _ if vertical => format!("APS {line} {column}"),
            1.. if column == 0 && u.arbitrary()? => format!("APS {} 1 APR", line - 1),
            1.. if percent(u, 10)? => format!("APS {} {} APD APB", line - 1, column + 1),
            _ => format!("APS {line} {column}"),
        })
    }
}

/// A background from any of the 128 colours, and a solid foreground.
fn colors(u: &mut Unstructured<'_>) -> Result<String> {
    let background = if percent(u, 25)? { u.int_in_range(0..=127u8)? } else { pick(u, &[65, 8])? };
    let mut words = format!("COL palette={} COL bg={} ", background >> 4, background & 15);
    if percent(u, 20)? {
        let index = u.int_in_range(9..=64u8)?;
        words += &format!("COL palette={} COL fg={} COL palette=0", index >> 4, index & 15);
    } else {
        words += &format!("COL palette=0 {}", pick(u, &Op::COLORS[1..])?.name());
    }
    Ok(words)
}

/// Fills `count` cells.
fn span(out: &mut Statement, count: u16, u: &mut Unstructured<'_>) -> Result<()> {
    if percent(u, 20)? {
        out.put(pick(u, &CODINGS)?);
    }
    let [on, off] = if percent(u, 15)? { pick(u, &DECORATIONS)? } else { [""; 2] };
    let text = phrase(pick(u, &ALPHABETS)?, count, u)?;
    out.put(format!("{on} {text} {off}"));
    Ok(())
}

fn phrase(alphabet: &str, count: u16, u: &mut Unstructured<'_>) -> Result<String> {
    let characters = alphabet.chars().cycle().skip(u.int_in_range(0..=61u8)?.into());
    Ok(format!("\"{}\"", String::from_iter(characters.take(count.into()))))
}

/// Within the 12 characters by 3 lines that both areas of B9 hold.
fn mobile_page(out: &mut Statement, drcs: Option<&str>, u: &mut Unstructured<'_>) -> Result<()> {
    out.put(format!("CS {}", drcs.unwrap_or_default()));
    for index in 0..u.int_in_range(1..=3u8)? {
        out.put(if index > 0 { "APR" } else { "" });
        out.put(pick(u, &["NSZ", "NSZ", "MSZ"])?);
        out.put(pick(u, &Op::COLORS[1..])?.name());
        out.put(phrase(pick(u, &ALPHABETS)?, u.int_in_range(1..=10)?, u)?);
    }
    Ok(())
}
