//! A visible CEA-708 window (CEA-708-B 8.4, and DefineWindow and SetWindowAttributes in 8.10.5).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Color, Opacity, keywords};

keywords! {
    pub enum Justify {
        Left = "left",
        Right = "right",
        Center = "center",
        Full = "full",
    }
}

keywords! {
    pub enum Direction {
        LeftToRight = "left-to-right",
        RightToLeft = "right-to-left",
        TopToBottom = "top-to-bottom",
        BottomToTop = "bottom-to-top",
    }
}

keywords! {
    pub enum Effect {
        Snap = "snap",
        Fade = "fade",
        Wipe = "wipe",
    }
}

keywords! {
    pub enum Border {
        None = "none",
        Raised = "raised",
        Depressed = "depressed",
        Uniform = "uniform",
        ShadowLeft = "shadow-left",
        ShadowRight = "shadow-right",
    }
}

/// Where a window lies, in percent of the safe-title area's width and height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

/// A visible 708 window. An attribute that is left out has the value of predefined style 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Window {
    pub id: u8,
    pub priority: u8,
    /// The anchor point, 0-8.
    pub anchor: u8,
    pub relative: bool,
    /// The anchor's vertical coordinate, as sent.
    pub vertical: u8,
    /// The anchor's horizontal coordinate, as sent.
    pub horizontal: u8,
    /// The number of rows: one more than the row count that was sent.
    pub rows: u8,
    /// The number of columns: one more than the column count that was sent.
    pub columns: u8,
    pub row_lock: bool,
    pub column_lock: bool,
    pub justify: Justify,
    pub print: Direction,
    pub scroll: Direction,
    pub wrap: bool,
    pub effect: Effect,
    pub effect_direction: Direction,
    /// In half seconds.
    pub effect_speed: u8,
    pub fill: Color,
    pub fill_opacity: Opacity,
    pub border: Border,
    pub border_color: Color,
    pub area: Area,
    /// How far a fade or a wipe has brought the window on, in percent.
    pub shown: u8,
}

impl Default for Window {
    fn default() -> Self {
        Self {
            id: 0,
            priority: 0,
            anchor: 0,
            relative: false,
            vertical: 0,
            horizontal: 0,
            rows: 1,
            columns: 1,
            row_lock: false,
            column_lock: false,
            justify: Justify::Left,
            print: Direction::LeftToRight,
            scroll: Direction::BottomToTop,
            wrap: false,
            effect: Effect::Snap,
            effect_direction: Direction::LeftToRight,
            effect_speed: 0,
            fill: Color::BLACK,
            fill_opacity: Opacity::Solid,
            border: Border::None,
            border_color: Color::BLACK,
            area: Area::default(),
            shown: 100,
        }
    }
}
