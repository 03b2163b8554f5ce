//! The parts of a screen that a decoder may or may not be able to report.

use ccproof_model::keywords;

keywords! {
    pub enum Facet {
        Text = "text",
        /// The length of a run of spaces.
        Spacing = "spacing",
        Position = "position",
        /// When text that is typed on show appears.
        Timing = "timing",
        /// Shorthand for the six that follow.
        Style = "style",
        Italic = "italic",
        Underline = "underline",
        Color = "color",
        Flash = "flash",
        Background = "background",
        /// Size, font, offset, edge, tag, opacity and the like.
        Pen = "pen",
        /// 708's windows, and ARIB's plane.
        Windows = "windows",
    }
}

/// A set of facets, with what each implies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facets(u16);

impl Facets {
    pub fn all() -> Self {
        Facet::ALL.iter().copied().collect()
    }

    pub fn has(self, facet: Facet) -> bool {
        self.0 & 1 << facet as u16 != 0
    }

    pub fn with(self, facet: Facet) -> Self {
        use Facet::{Background, Color, Flash, Italic, Pen, Underline};
        let implied: &[Facet] = match facet {
            Facet::Style => &[Italic, Underline, Color, Flash, Background, Pen],
            Facet::Position => &[Facet::Position, Facet::Spacing],
            _ => &[facet],
        };
        Self(implied.iter().fold(self.0, |bits, facet| bits | 1 << *facet as u16))
    }

    pub fn without(self, facet: Facet) -> Self {
        Self(self.0 & !(1 << facet as u16))
    }

    pub fn iter(self) -> impl Iterator<Item = Facet> {
        Facet::ALL.iter().copied().filter(move |facet| self.has(*facet))
    }
}

impl FromIterator<Facet> for Facets {
    fn from_iter<I: IntoIterator<Item = Facet>>(facets: I) -> Self {
        facets.into_iter().fold(Self::default(), Self::with)
    }
}
