//! What a receiver can do (9, 47 CFR 79.102) and what its viewer has chosen (8.3).

use ccproof_model::{
    Border, Color, Direction, Edge, Effect, Justify, Offset, Opacity, Settings, Size, Style,
    keywords,
};

use crate::charset::WideSet;
use crate::color;
use crate::parameters::{EDGES, SIZES, TAG_EXPLETIVE, TAG_HIDDEN, TAG_SPEAKER, WindowAttributes};
use crate::words::one_of;

/// The settings that the decoder and the checker read, each with a line of help.
pub const SETTINGS: &[(&str, &str)] = &[
    ("lenient", "Keep text that the standard drops: after a sequence gap, or outside any window"),
    ("p16", "The character set of 708's 16-bit codes: unicode or euc-kr"),
    (
        "frame-based",
        "Each unit of cc_data is a whole picture, so check it against CEA-708-B Table 3",
    ),
    ("aspect", "The 708 screen's shape: 16:9 or 4:3"),
    ("profile", "The 708 decoder: full, fcc (the least that 47 CFR 79.102 allows) or minimum"),
    ("colors", "The 708 decoder's colours: 64, 22 or 8"),
    ("substitutes", "Show the substitutes of CEA-708-B Table 17 for optional characters"),
    ("effects", "Fade and wipe 708 windows over time; with no, they snap"),
    ("overlap", "A 708 window under another: keep it, cover its text, or hide it"),
    ("flashing", "Flashing in 708: marked as an opacity, timed on and off, or steady"),
    ("hide-expletives", "Leave out 708 text that is tagged as an expletive"),
    ("italic-speakers", "Show 708 text that is tagged as a speaker's name in italics"),
    ("viewer-size", "The viewer's 708 pen size: small, standard or large"),
    ("viewer-font", "The viewer's 708 font style: 0-7"),
    ("viewer-fg", "The viewer's 708 text colour"),
    ("viewer-fg-opacity", "The viewer's 708 text opacity"),
    ("viewer-bg", "The viewer's 708 background colour"),
    ("viewer-bg-opacity", "The viewer's 708 background opacity"),
    ("viewer-edge", "The viewer's 708 character edge type"),
    ("viewer-edge-color", "The viewer's 708 character edge colour"),
    ("viewer-fill", "The viewer's 708 window colour"),
    ("viewer-fill-opacity", "The viewer's 708 window opacity"),
];

keywords! {
    #[derive(Default)]
    pub enum Aspect {
        #[default]
        Wide = "16:9",
        Narrow = "4:3",
    }
}

impl Aspect {
    /// Characters of the standard size across the safe-title area (Table 18).
    pub fn columns(self) -> u8 {
        match self {
            Self::Wide => 42,
            Self::Narrow => 32,
        }
    }
}

keywords! {
    #[derive(Default)]
    pub enum Profile {
        #[default]
        Full = "full",
        Fcc = "fcc",
        Minimum = "minimum",
    }
}

keywords! {
    #[derive(Default)]
    pub enum Palette {
        #[default]
        Full = "64",
        Alternative = "22",
        Minimum = "8",
    }
}

keywords! {
    #[derive(Default)]
    pub enum Overlap {
        #[default]
        Keep = "keep",
        Cover = "cover",
        Hide = "hide",
    }
}

keywords! {
    #[derive(Default)]
    pub enum Flashing {
        #[default]
        Marked = "marked",
        Timed = "timed",
        Steady = "steady",
    }
}

/// The viewer's overrides. None leaves the choice to the caption provider (79.102(t)).
#[derive(Clone, Copy, Debug, Default)]
pub struct Viewer {
    pub size: Option<Size>,
    font: Option<u8>,
    foreground: Option<Color>,
    foreground_opacity: Option<Opacity>,
    background: Option<Color>,
    background_opacity: Option<Opacity>,
    edge: Option<Edge>,
    edge_color: Option<Color>,
    fill: Option<Color>,
    fill_opacity: Option<Opacity>,
    hide_expletives: bool,
    italic_speakers: bool,
}

fn read<T>(
    settings: &Settings,
    name: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    let value = settings.0.get(name).map(|word| parse(word)).transpose();
    value.map_err(|cause| format!("{name}: {cause}"))
}

impl Viewer {
    fn new(settings: &Settings) -> Result<Self, String> {
        Ok(Self {
            size: read(settings, "viewer-size", |word| one_of(SIZES, word))?,
            font: read(settings, "viewer-font", |word| one_of(&[0, 1, 2, 3, 4, 5, 6, 7], word))?,
            foreground: read(settings, "viewer-fg", color::parse)?,
            foreground_opacity: settings.get("viewer-fg-opacity")?,
            background: read(settings, "viewer-bg", color::parse)?,
            background_opacity: settings.get("viewer-bg-opacity")?,
            edge: read(settings, "viewer-edge", |word| one_of(EDGES, word))?,
            edge_color: read(settings, "viewer-edge-color", color::parse)?,
            fill: read(settings, "viewer-fill", color::parse)?,
            fill_opacity: settings.get("viewer-fill-opacity")?,
            hide_expletives: settings.flag("hide-expletives"),
            italic_speakers: settings.flag("italic-speakers"),
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Receiver {
    pub lenient: bool,
    pub wide_set: WideSet,
    /// No setting has named it.
    pub wide_set_assumed: bool,
    pub aspect: Aspect,
    pub profile: Profile,
    palette: Palette,
    pub substitutes: bool,
    snaps: bool,
    pub overlap: Overlap,
    pub flashing: Flashing,
    pub viewer: Viewer,
}

impl Receiver {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let profile = settings.get("profile")?.unwrap_or_default();
        let full = profile == Profile::Full;
        let switch = |name, default| {
            if settings.0.contains_key(name) { settings.flag(name) } else { default }
        };
        Ok(Self {
            lenient: settings.flag("lenient"),
            wide_set: settings.get("p16")?.unwrap_or_default(),
            wide_set_assumed: !settings.0.contains_key("p16"),
            aspect: settings.get("aspect")?.unwrap_or_default(),
            profile,
            palette: settings.get("colors")?.unwrap_or(if full {
                Palette::Full
            } else {
                Palette::Minimum
            }),
            substitutes: switch("substitutes", !full),
            snaps: !switch("effects", full),
            overlap: settings.get("overlap")?.unwrap_or(if full {
                Overlap::Keep
            } else {
                Overlap::Hide
            }),
            flashing: settings.get("flashing")?.unwrap_or_default(),
            viewer: Viewer::new(settings)?,
        })
    }

    pub fn is_full(&self) -> bool {
        self.profile == Profile::Full
    }

    fn color(&self, color: Color) -> Color {
        match self.palette {
            Palette::Full => color,
            Palette::Alternative => color::map_to_22_colors(color),
            Palette::Minimum => color::map_to_8_colors(color),
        }
    }

    /// 8.5.9.
    #[inline]
    pub fn hides(&self, tag: u8) -> bool {
        tag == TAG_HIDDEN || tag == TAG_EXPLETIVE && self.viewer.hide_expletives
    }

    /// How this receiver draws text that the provider has styled.
    pub fn style(&self, mut sent: Style) -> Style {
        if !self.is_full() {
            sent.offset = Offset::Normal;
        }
        // 9.13-9.19 let these go; 79.102(j)-(p) does not.
        if self.profile == Profile::Minimum {
            let flashes = sent.foreground_opacity == Opacity::Flash;
            sent = Style {
                foreground: sent.foreground,
                foreground_opacity: if flashes { Opacity::Flash } else { Opacity::Solid },
                italic: sent.italic,
                underline: sent.underline,
                tag: sent.tag,
                ..Style::PLAIN
            };
        }
        let viewer = &self.viewer;
        Style {
            size: viewer.size.unwrap_or(sent.size),
            font: viewer.font.unwrap_or(sent.font),
            foreground: self.color(viewer.foreground.unwrap_or(sent.foreground)),
            foreground_opacity: viewer.foreground_opacity.unwrap_or(sent.foreground_opacity),
            background: self.color(viewer.background.unwrap_or(sent.background)),
            background_opacity: viewer.background_opacity.unwrap_or(sent.background_opacity),
            edge: viewer.edge.unwrap_or(sent.edge),
            edge_color: self.color(viewer.edge_color.unwrap_or(sent.edge_color)),
            italic: sent.italic || viewer.italic_speakers && sent.tag == TAG_SPEAKER,
            ..sent
        }
    }

    /// How this receiver treats a window that the provider has styled.
    pub fn window(&self, mut sent: WindowAttributes) -> WindowAttributes {
        // 9.9-9.11.
        if !self.is_full() {
            let clear = sent.fill_opacity == Opacity::Transparent;
            sent = WindowAttributes {
                justify: if sent.justify == Justify::Full { Justify::Left } else { sent.justify },
                print: Direction::LeftToRight,
                scroll: Direction::BottomToTop,
                wrap: false,
                fill: Color::BLACK,
                fill_opacity: if clear { Opacity::Transparent } else { Opacity::Solid },
                border: Border::None,
                border_color: Color::BLACK,
                ..sent
            };
        }
        WindowAttributes {
            effect: if self.snaps { Effect::Snap } else { sent.effect },
            fill: self.color(self.viewer.fill.unwrap_or(sent.fill)),
            fill_opacity: self.viewer.fill_opacity.unwrap_or(sent.fill_opacity),
            border_color: self.color(sent.border_color),
            ..sent
        }
    }
}
