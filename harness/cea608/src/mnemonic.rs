//! Codes as the words of docs/notation-608.md, in both directions.

use ccproof_model::notation::{Arguments, Command};

use crate::charset::{self, Spelling};
use crate::code::{Attribute, Background, Code, Control, Hue, Look, Marker, Preamble};

/// The middle letter of a background mnemonic, in the order of [`Hue`].
const HUE_LETTERS: [char; 8] = ['W', 'G', 'B', 'C', 'R', 'Y', 'M', 'A'];

fn look_name(look: Look) -> &'static str {
    match look {
        Look::Color(hue) => hue.name(),
        Look::Italics => "italics",
    }
}

fn read_look(arguments: &mut Arguments<'_>) -> Option<Look> {
    arguments.word(|word| (0..8).map(Look::from_bits).find(|look| look_name(*look) == word))
}

/// Every code that is a word alone.
fn bare_codes() -> impl Iterator<Item = Code> {
    let backgrounds = Hue::ALL
        .iter()
        .flat_map(|hue| [Background::Opaque(*hue), Background::SemiTransparent(*hue)])
        .chain([Background::Transparent]);
    let attributes = backgrounds
        .map(Attribute::Background)
        .chain([false, true].map(|underline| Attribute::ForegroundBlack { underline }))
        .chain([Attribute::FlashOn]);
    (Control::MNEMONICS.into_iter().map(|(control, _)| Code::Control(control)))
        .chain((1..=3).map(Code::TabOffset))
        .chain([Code::TransparentSpace])
        .chain(attributes.map(Code::Attribute))
        .chain([Marker::NameStart, Marker::NameEnd, Marker::Clear, Marker::End].map(Code::Article))
}

impl Code {
    pub fn command(self) -> Command {
        let background = |hue, opacity| format!("B{}{opacity}", HUE_LETTERS[hue as usize]);
        match self {
            Self::Control(control) => {
                let entry = Control::MNEMONICS.iter().find(|entry| entry.0 == control);
                Command::new(entry.map_or("", |entry| entry.1))
            }
            Self::Pac { row, preamble, underline } => {
                let pac = Command::new("PAC").with("row", row);
                match preamble {
                    Preamble::Look(look) => pac.word(look_name(look)),
                    Preamble::Indent(indent) => pac.with("indent", indent),
                }
                .flag("underline", underline)
            }
            Self::TabOffset(columns) => Command::new(format!("TO{columns}")),
            Self::Attribute(Attribute::MidRow { look, underline }) => {
                Command::new("MID").word(look_name(look)).flag("underline", underline)
            }
            Self::Attribute(Attribute::FlashOn) => Command::new("FON"),
            Self::Attribute(Attribute::Background(which)) => Command::new(match which {
                Background::Opaque(hue) => background(hue, 'O'),
                Background::SemiTransparent(hue) => background(hue, 'S'),
                Background::Transparent => "BT".to_owned(),
            }),
            Self::Attribute(Attribute::ForegroundBlack { underline }) => {
                Command::new(if underline { "FAU" } else { "FA" })
            }
            Self::Special(index) => Command::new("CHAR").with("text", charset::special(index)),
            Self::TransparentSpace => Command::new("TS"),
            Self::Extended(index) => Command::new("CHAR").with("text", charset::extended(index)),
            Self::CharacterSet(index) => Command::new("CHARSET").with("number", index + 1),
            Self::Article(Marker::NameStart) => Command::new("ANS"),
            Self::Article(Marker::Page(page)) => Command::new("PAGE").with("number", page),
            Self::Article(Marker::NameEnd) => Command::new("ANE"),
            Self::Article(Marker::Clear) => Command::new("AC"),
            Self::Article(Marker::End) => Command::new("AE"),
        }
    }

    /// The code that a command names, taking the arguments that belong to it.
    pub fn read(name: &str, arguments: &mut Arguments<'_>) -> Result<Self, String> {
        let white = Look::Color(Hue::White);
        let mut number = |key, range: std::ops::RangeInclusive<u8>| {
            let needed =
                format!("{name} needs `{key}=`, from {} to {}", range.start(), range.end());
            arguments.number(key, range)?.ok_or(needed)
        };
        match name {
            "PAC" => {
                let row = number("row", 1..=15)?;
                let preamble = match (arguments.number("indent", 0..=28)?, read_look(arguments)) {
                    (None, look) => Preamble::Look(look.unwrap_or(white)),
                    (Some(indent), _) if indent % 4 != 0 => {
                        return Err("PAC indent goes in fours; TO1 to TO3 give the rest".into());
                    }
                    (Some(indent), look) if look.unwrap_or(white) == white => {
                        Preamble::Indent(indent)
                    }
                    _ => return Err("an indenting PAC is white; follow it with MID".into()),
                };
                Ok(Self::Pac { row, preamble, underline: arguments.flag("underline") })
            }
            "MID" => {
                let look = read_look(arguments).unwrap_or(white);
                Ok(Attribute::MidRow { look, underline: arguments.flag("underline") }.into())
            }
            "CHAR" => {
                let character = arguments.value("text")?.ok_or("CHAR needs `text=`")?;
                match Spelling::two_byte(character) {
                    Some(Spelling::Special(code) | Spelling::Extended(_, code)) => Ok(code),
                    _ => Err(format!("{character:?} is not a special or extended character")),
                }
            }
            "CHARSET" => Ok(Self::CharacterSet(number("number", 1..=7)? - 1)),
            "PAGE" => Ok(Self::Article(Marker::Page(number("number", 2..=16)?))),
            _ => bare_codes().find(|code| code.command().name == name).ok_or_else(|| {
                let names: Vec<_> = bare_codes().map(|code| code.command().name).collect();
                format!(
                    "{name} is not a 608 command: use PAC, MID, CHAR, CHARSET, PAGE, RAW, NULL, \
                     LOSS, XDS, URL, ARTICLE, {}",
                    names.join(", ")
                )
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_reads_back_from_its_words() {
        let pairs = (0x10..0x18).flat_map(|first| (0x20..0x80).map(move |second| [first, second]));
        for code in pairs.filter_map(Code::parse) {
            let command = code.command();
            let mut arguments = command.reader();
            assert_eq!(Code::read(&command.name, &mut arguments), Ok(code));
            assert_eq!(arguments.finish(), Ok(()));
        }
    }
}
