//! The 128 common fixed colours, and the attributes that choose among them.

use ccproof_model::{Color, Edge, Opacity, Size, Style};

use crate::b24::{Control, Op};

pub const TRANSPARENT: u8 = 8;

/// An entry of the colour map.
pub fn color(index: u8) -> (Color, Opacity) {
    let corner = |index: u8, on: u8| Color([0, 1, 2].map(|bit| (index >> bit & 1) * on));
    match index {
        0..=7 => (corner(index, 255), Opacity::Solid),
        TRANSPARENT => (Color::BLACK, Opacity::Transparent),
        9..=15 => (corner(index, 170), Opacity::Solid),
        16..=64 => {
            let is_corner = |color: &Color| {
                [170, 255].iter().any(|on| color.0.iter().all(|part| [0, *on].contains(part)))
            };
            let all = (0..64).map(|levels| Color::from_levels(levels >> 4, levels >> 2, levels));
            let found = all.filter(|color| !is_corner(color)).nth(usize::from(index - 16));
            (found.unwrap_or(Color::BLACK), Opacity::Solid)
        }
        65..=72 => (color(index - 65).0, Opacity::Translucent),
        _ => (color(index.min(127) - 64).0, Opacity::Translucent),
    }
}

/// The entry of the first palette that looks most like entry `index`.
pub fn nearest_of_16(index: u8) -> u8 {
    let distance = |other: &u8| -> u32 {
        let parts = color(index).0.0.into_iter().zip(color(*other).0.0);
        parts.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    if index < 16 { index } else { (0..16).min_by_key(distance).unwrap_or(7) }
}

/// How the next character is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Attributes {
    palette: u8,
    /// The entry of the colour map.
    pub foreground: u8,
    pub flash: bool,
    pub inverted: bool,
    style: Style,
}

impl Attributes {
    pub const INITIAL: Self = Self {
        palette: 0,
        foreground: 7,
        flash: false,
        inverted: false,
        style: Style::initial(ccproof_model::Standard::Arib),
    };

    pub fn apply(&mut self, control: Control) {
        let [first, second, ..] = control.values;
        let (style, palette) = (&mut self.style, self.palette);
        let entry = |low: u16| palette << 4 | low as u8 & 15;
        let named = Op::COLORS.iter().position(|op| *op == control.op).map(|low| low as u16);
        if let Some(low) = named.or((control.op == Op::Col && first < 16).then_some(first)) {
            self.foreground = entry(low);
            (style.foreground, style.foreground_opacity) = color(self.foreground);
        }
        match (control.op, first) {
            (Op::Col, 16..=31) => {
                (style.background, style.background_opacity) = color(entry(first))
            }
            (Op::Palette, _) => self.palette = first as u8 & 7,
            (Op::Flc, _) => self.flash = matches!(first, 0 | 7),
            (Op::Pol, _) => self.inverted = first != 0,
            (Op::Hlc, _) => style.enclosure = first as u8 & 15,
            (Op::Stl, _) => style.underline = true,
            (Op::Spl, _) => style.underline = false,
            (Op::Mdf, _) => (style.bold, style.italic) = (first & 1 != 0, first & 2 != 0),
            (Op::Orn, 0..=3) => {
                style.edge = [Edge::None, Edge::Uniform, Edge::ShadowRight, Edge::Hollow]
                    [usize::from(first)];
                style.edge_color = color((((second / 100) & 7) << 4 | (second % 100) & 15) as u8).0;
            }
            _ => {}
        }
    }

    #[inline]
    pub fn style(&self, size: Size) -> Style {
        let mut style = Style { size, ..self.style };
        if self.inverted {
            std::mem::swap(&mut style.foreground, &mut style.background);
            std::mem::swap(&mut style.foreground_opacity, &mut style.background_opacity);
        }
        if self.flash {
            style.foreground_opacity = Opacity::Flash;
        }
        style
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_map_has_the_entries_that_b37_names() {
        assert_eq!(color(15), (Color([170; 3]), Opacity::Solid));
        assert_eq!(color(65), (Color::BLACK, Opacity::Translucent));
    }

    #[test]
    fn the_first_65_entries_hold_every_colour_once() {
        let solid = (0..=64).filter(|index| *index != TRANSPARENT).map(|index| color(index).0);
        assert_eq!(solid.collect::<std::collections::BTreeSet<_>>().len(), 64);
        assert_eq!((color(16).0, color(127).0), (Color([0, 0, 85]), Color([255, 255, 85])));
    }
}
