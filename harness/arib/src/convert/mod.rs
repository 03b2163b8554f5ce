//! The conversions of the Supplement's chapter 3, one data group at a time.

mod follower;
mod from_analog;
mod mobile;
mod pattern;
mod resize;
#[cfg(test)]
mod tests;
mod to_analog;

use ccproof_model::{Channel, Findings, Settings, keywords};

use crate::b24::{Body, Ccis, DrcsConversion, Group, Language, StyleConversion};
use crate::b37::Format;
use crate::display::{Interpreter, Page};
use crate::receiver::Caption;
use crate::{rules, settings};

keywords! {
    pub enum Conversion {
        HdToSd = "hd-to-sd",
        HdToSdNarrow = "hd-to-sd-4x3",
        SdToHd = "sd-to-hd",
        SdToHdNarrow = "sd-to-hd-4x3",
        AnalogToHd = "analog-to-hd",
        AnalogToSd = "analog-to-sd",
        HdToAnalog = "hd-to-analog",
        SdToAnalog = "sd-to-analog",
        HdToMobile = "hd-to-mobile",
        SdToMobile = "sd-to-mobile",
        AnalogToMobile = "analog-to-mobile",
    }
}

impl Conversion {
    fn formats(self) -> (Format, Format) {
        use Format::{Analog, Hd, Mobile, Sd};
        match self {
            Self::HdToSd | Self::HdToSdNarrow => (Hd, Sd),
            Self::SdToHd | Self::SdToHdNarrow => (Sd, Hd),
            Self::AnalogToHd => (Analog, Hd),
            Self::AnalogToSd => (Analog, Sd),
            Self::HdToAnalog => (Hd, Analog),
            Self::SdToAnalog => (Sd, Analog),
            Self::HdToMobile => (Hd, Mobile),
            Self::SdToMobile => (Sd, Mobile),
            Self::AnalogToMobile => (Analog, Mobile),
        }
    }

    pub fn source(self) -> Format {
        self.formats().0
    }
}

/// What a group's conversion could not carry over, each kind once.
#[derive(Debug, Default)]
struct Losses(Vec<&'static str>);

impl Losses {
    fn add(&mut self, loss: &'static str) {
        if !self.0.contains(&loss) {
            self.0.push(loss);
        }
    }

    fn report(self, caption: &Caption, out: &mut dyn Findings) {
        let channel = Channel::Arib(caption.group.language().unwrap_or(1));
        self.0
            .into_iter()
            .for_each(|loss| out.finding(rules::CONVERSION.at(caption.at, loss).on(channel)));
    }
}

/// An analog page as HD captions; any other caption as it is.
pub fn digital(mut caption: Caption, out: &mut dyn Findings) -> Caption {
    if caption.sdid == Some(Format::Analog) {
        let mut losses = Losses::default();
        caption = from_analog::convert(caption, Format::Hd, DrcsConversion::ModeB, &mut losses);
        losses.report(&caption, out);
    }
    caption
}

pub struct Translator {
    conversion: Conversion,
    drcs_mode: DrcsConversion,
    /// The one that analog captions carry.
    language: u8,
    /// Each language's state, and its page if the conversion lays the page out afresh.
    languages: [(Interpreter, Page); 8],
    /// How many the management data lists.
    listed: usize,
}

impl Translator {
    pub fn new(conversion: Conversion, settings: &Settings) -> Result<Self, String> {
        let drcs_mode = settings.get(settings::DRCS_MODE)?.unwrap_or(DrcsConversion::ModeB);
        if drcs_mode > DrcsConversion::ModeB {
            return Err(format!("{} is a or b", settings::DRCS_MODE));
        }
        let language = settings.get(settings::CONVERT_LANGUAGE)?.unwrap_or(1);
        if !(1..=8).contains(&language) {
            return Err(format!("{} is from 1 to 8", settings::CONVERT_LANGUAGE));
        }
        let state =
            |index| (Interpreter::new(index as u8 + 1, Some(conversion.source())), Page::default());
        Ok(Self {
            conversion,
            drcs_mode,
            language,
            languages: std::array::from_fn(state),
            listed: 1,
        })
    }

    pub fn target(&self) -> Format {
        self.conversion.formats().1
    }

    /// The caption as the target has it, if it has.
    pub fn translate(&mut self, caption: Caption, out: &mut dyn Findings) -> Vec<Caption> {
        let (mut losses, original) = (Losses::default(), caption.clone());
        let mut converted = self.convert(caption, &mut losses, out);
        if converted
            .take_if(|caption| caption.group.to_bytes().len() >= Group::MAX_BYTES - 6)
            .is_some()
        {
            losses.add("the converted data group is too long, and is left out");
        }
        losses.report(&original, out);
        Vec::from_iter(converted.map(|caption| Caption { sdid: Some(self.target()), ..caption }))
    }

    fn convert(
        &mut self,
        mut caption: Caption,
        losses: &mut Losses,
        out: &mut dyn Findings,
    ) -> Option<Caption> {
        let (source, target) = self.conversion.formats();
        if caption.sdid == Some(Format::Analog) {
            let plane = if target == Format::Sd { target } else { Format::Hd };
            caption = from_analog::convert(caption, plane, self.drcs_mode, losses);
            if target != Format::Mobile {
                return Some(caption);
            }
        } else if source == Format::Analog {
            losses.add("these are not analog captions, and are left out");
            return None;
        }
        let drcs = caption.ccis.map_or(DrcsConversion::Impossible, Ccis::drcs);
        let modes = pattern::modes(drcs, self.drcs_mode);
        let (units, mut scaled) = (&caption.group.units, false);
        let converted = if let Some(number) = caption.group.language() {
            let (interpreter, page) = &mut self.languages[usize::from(number - 1)];
            if source != Format::Analog && interpreter.format(&caption) != source {
                losses.add("the captions are not in the format that the conversion starts from");
            }
            // The output keeps the input's codes, so only a page laid out afresh has findings here.
            let findings: &mut dyn Findings = if target == Format::Mobile { out } else { &mut () };
            let steps = interpreter.interpret(&caption, findings);
            let (geometry, profile) =
                (interpreter.geometry(&caption), interpreter.format(&caption).profile());
            match target {
                Format::Mobile => mobile::convert(&steps, page, &modes, losses),
                Format::Analog if number == self.language => {
                    to_analog::convert(units, geometry, interpreter, &modes, losses)
                }
                Format::Analog => {
                    if caption.group.has_characters() {
                        losses.add("analog captions carry one language, and this is not it");
                    }
                    return None;
                }
                _ => resize::convert(
                    self.conversion,
                    units,
                    (geometry, profile),
                    &mut scaled,
                    losses,
                ),
            }
        } else {
            self.languages
                .iter_mut()
                .for_each(|(interpreter, _)| drop(interpreter.interpret(&caption, out)));
            // Each converted statement sets its own geometry and, for mobile, its own patterns.
            units
                .iter()
                .filter(|unit| !unit.is_text() && target != Format::Mobile)
                .cloned()
                .collect()
        };
        caption.group.units = converted;
        if let Body::Management(languages) = &mut caption.group.body {
            self.listed = Some(languages.len()).filter(|_| target != Format::Analog)?;
            languages.iter_mut().for_each(|language| retarget(language, target));
        }
        let style = match self.conversion {
            Conversion::HdToSd => StyleConversion::SdWideSidePanel,
            _ => target.style(),
        };
        caption.ccis =
            Some(Ccis::new(style, if scaled { DrcsConversion::Impossible } else { drcs }));
        if target == Format::Mobile {
            (caption.ccis, caption.group.set_b) = (Some(target.ccis()), self.listed > 1);
        }
        Some(caption)
    }
}

fn retarget(language: &mut Language, target: Format) {
    let vertical = matches!(language.format, 7 | 9 | 11 | 13) && target != Format::Mobile;
    language.format = target.display_format() + u8::from(vertical);
}
