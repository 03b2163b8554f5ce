//! TTML's times, lengths and style attributes.

use ccproof_model::{FrameRate, Time, TimeCode};

use crate::geometry::{Align, Pin};
use crate::read::clock::clock;
use crate::read::css::Look;
use crate::read::text::Anchor;

/// An element's attributes, by local name.
pub struct Attributes(pub Vec<(String, String)>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    fn pair(&self, name: &str) -> Option<[f64; 2]> {
        let mut words = self.get(name)?.split_whitespace();
        let mut next = || words.next()?.trim_end_matches("px").parse().ok();
        Some([next()?, next()?])
    }
}

/// What the root element says about units.
#[derive(Default)]
pub struct Units {
    frame_rate: f64,
    tick_rate: f64,
    /// With the SMPTE time base: the rate, and whether labels are dropped.
    time_code: Option<(FrameRate, bool)>,
    cells: [f64; 2],
    pixels: Option<[f64; 2]>,
}

impl Units {
    pub fn new(root: &Attributes) -> Self {
        let number = |name| root.get(name).and_then(|value| value.parse::<f64>().ok());
        let [times, over] = root.pair("frameRateMultiplier").unwrap_or([1.0; 2]);
        let frame_rate = number("frameRate").unwrap_or(30.0) * times / over;
        let rate = FrameRate::nearest(Time::from_seconds(1.0 / frame_rate));
        let drops = root.get("dropMode") == Some("dropNTSC");
        Self {
            frame_rate,
            tick_rate: number("tickRate")
                .or(number("frameRate").map(|_| frame_rate))
                .unwrap_or(1.0),
            time_code: (root.get("timeBase") == Some("smpte")).then_some((rate, drops)),
            cells: root.pair("cellResolution").unwrap_or([32.0, 15.0]),
            pixels: root.pair("extent"),
        }
    }

    pub fn time(&self, text: &str) -> Option<Time> {
        if text.matches([':', ';']).count() == 3 {
            let (whole, frames) = text.rsplit_once([':', ';'])?;
            return Some(match self.time_code {
                Some((rate, drop_frame)) => {
                    rate.time_of(TimeCode { drop_frame, ..text.parse().ok()? }.frame(rate))
                }
                None => {
                    clock(whole)?
                        + Time::from_seconds(frames.parse::<f64>().ok()? / self.frame_rate)
                }
            });
        }
        let (count, metric) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
        let seconds = match metric {
            "h" => 3600.0,
            "m" => 60.0,
            "s" => 1.0,
            "ms" => 0.001,
            "f" => 1.0 / self.frame_rate,
            "t" => 1.0 / self.tick_rate,
            _ => return clock(text),
        };
        Some(Time::from_seconds(count.parse::<f64>().ok()? * seconds))
    }

    /// Two lengths, in percent of the picture.
    fn point(&self, text: &str) -> Option<[f32; 2]> {
        let mut words = text.split_whitespace();
        let mut length = |axis: usize| {
            let word = words.next()?;
            let (count, unit) = word.split_at(word.find(|c: char| c == '%' || c.is_alphabetic())?);
            let whole = match unit {
                "%" | "rw" | "rh" => 100.0,
                "c" => self.cells[axis],
                "px" => self.pixels?[axis],
                _ => return None,
            };
            Some((count.parse::<f64>().ok()? * 100.0 / whole) as f32)
        };
        Some([length(0)?, length(1)?])
    }
}

/// The style attributes that matter here.
#[derive(Clone, Copy, Default)]
pub struct Properties {
    pub look: Look,
    origin: Option<[f32; 2]>,
    extent: Option<[f32; 2]>,
    text_align: Option<Align>,
    display_align: Option<Align>,
}

impl Properties {
    pub fn new(attributes: &Attributes, units: &Units) -> Self {
        let mut look = Look::default();
        attributes.0.iter().for_each(|(name, value)| look.set(name, value.trim()));
        let align = |name| match attributes.get(name)? {
            "center" => Some(Align::Center),
            "right" | "end" | "after" => Some(Align::End),
            _ => Some(Align::Start),
        };
        Self {
            look,
            origin: attributes.get("origin").and_then(|text| units.point(text)),
            extent: attributes.get("extent").and_then(|text| units.point(text)),
            text_align: align("textAlign"),
            display_align: align("displayAlign"),
        }
    }

    /// These properties, and those of `under` that they leave open.
    pub fn over(self, under: Self) -> Self {
        Self {
            look: self.look.over(under.look),
            origin: self.origin.or(under.origin),
            extent: self.extent.or(under.extent),
            text_align: self.text_align.or(under.text_align),
            display_align: self.display_align.or(under.display_align),
        }
    }

    pub fn anchor(self) -> Option<Anchor> {
        let origin = self.origin?;
        let pin = |axis: usize, align: Option<Align>| {
            let align = align.unwrap_or(Align::Start);
            let extent = self.extent.map_or(100.0 - origin[axis], |extent| extent[axis]);
            Pin { at: origin[axis] + extent * align.share(), align }
        };
        Some(Anchor { x: pin(0, self.text_align), y: pin(1, self.display_align) })
    }
}
