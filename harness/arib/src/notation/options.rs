//! The options that last for the rest of a case.

use ccproof_model::notation::{Arguments, parse_number};

use super::{send_mode, switch};
use crate::b24::{Ccis, DrcsConversion, Language};
use crate::b37::{Format, Page};

#[derive(Clone, Debug)]
pub struct Options {
    pub format: Format,
    vertical: bool,
    /// The codes that the case has listed.
    codes: Option<Vec<[u8; 3]>>,
    /// The highest language that the case has used.
    pub used: u8,
    pub management: bool,
    /// `Caption_conversion_type` if the case has chosen; `Some(None)` for no CCIS.
    style: Option<Option<u8>>,
    drcs: Option<DrcsConversion>,
    pub superimpose: bool,
    pub ecc: bool,
    pub buffered: bool,
    pub pid: u16,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: Format::Hd,
            vertical: false,
            codes: None,
            used: 1,
            management: true,
            style: None,
            drcs: None,
            superimpose: false,
            ecc: true,
            buffered: false,
            pid: Page::PID,
        }
    }
}

impl Options {
    pub fn read(&mut self, arguments: &mut Arguments<'_>) -> Result<(), String> {
        self.format = arguments.value("format")?.unwrap_or(self.format);
        let switches = [
            ("vertical", &mut self.vertical),
            ("management", &mut self.management),
            ("superimpose", &mut self.superimpose),
            ("ecc", &mut self.ecc),
        ];
        for (name, value) in switches {
            *value = switch(arguments, name)?.unwrap_or(*value);
        }
        self.codes = arguments.read("languages", codes)?.or(self.codes.take());
        self.style = arguments.read("ccis", style)?.or(self.style);
        self.drcs = arguments.value("drcs")?.or(self.drcs);
        self.buffered = send_mode(arguments)?.unwrap_or(self.buffered);
        self.pid = arguments.number("pid", 0..=0x1FFF)?.unwrap_or(self.pid);
        Ok(())
    }

    pub fn ccis(&self) -> Option<Ccis> {
        let usual = self.format.ccis();
        let Ccis([style, drcs]) = Ccis::new(self.format.style(), self.drcs.unwrap_or(usual.drcs()));
        Some(Ccis([self.style.unwrap_or(Some(style))?, drcs]))
    }

    pub fn languages(&self) -> Vec<Language> {
        let turned = self.vertical && self.format != Format::Mobile;
        let format = self.format.display_format() + u8::from(turned);
        let usual = (1..).map(|number| Language::new(number, format));
        match &self.codes {
            Some(codes) => {
                usual.zip(codes).map(|(usual, &code)| Language { code, ..usual }).collect()
            }
            None => usual.take(self.used.into()).collect(),
        }
    }

    /// Mobile captions in two languages use group B (Supplement 2.4.1).
    pub fn set_b(&self) -> bool {
        self.format == Format::Mobile && self.languages().len() > 1
    }
}

fn codes(list: &str) -> Result<Vec<[u8; 3]>, String> {
    let codes = list.split_terminator(',').map(|code| code.as_bytes().try_into().ok());
    let codes = codes.collect::<Option<Vec<_>>>().filter(|codes| codes.len() <= 8);
    codes.ok_or_else(|| format!("{list:?} is not up to eight codes such as jpn,eng"))
}

fn style(word: &str) -> Result<Option<u8>, String> {
    match parse_number(word).map(u8::try_from) {
        Some(Ok(number)) => Ok(Some(number)),
        _ if word == "no" => Ok(None),
        _ => Ok(Some(Ccis::new(word.parse()?, DrcsConversion::Impossible).0[0])),
    }
}
