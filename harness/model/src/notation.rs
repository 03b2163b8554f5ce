//! The grammar that cases and `inspect` share. Each standard's crate gives the words meaning.
//!
//! ```text
//! [S2] DF0 visible rows=2 "READY" DLY 2.0s <10 08 41>
//! ```

use std::fmt::{self, Display, Write};
use std::str::FromStr;

use crate::Channel;

/// One word of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// `name`, or `name=value`, where the value may be quoted.
    Word(Argument),
    /// `"text"`
    Text(String),
    /// `<10 08 41>`
    Bytes(Vec<u8>),
    /// `[S2]`
    Channel(Channel),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    pub name: String,
    pub value: Option<String>,
}

/// A word that starts with a capital letter, and the words after it that do not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    pub name: String,
    pub arguments: Vec<Argument>,
}

/// Something to send.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Command(Command),
    Text(String),
    Bytes(Vec<u8>),
}

/// Splits a line into tokens. A `#` at the start of a word begins a comment.
pub fn tokens(line: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() && !rest.starts_with('#') {
        let (token, after) = if let Some(inside) = rest.strip_prefix('"') {
            unquote(inside).map(|(text, after)| (Token::Text(text), after))?
        } else if let Some(inside) = rest.strip_prefix('<') {
            let (digits, after) = inside.split_once('>').ok_or("a `<` has no `>`")?;
            (Token::Bytes(parse_hex(digits)?), after)
        } else if let Some(inside) = rest.strip_prefix('[') {
            let (name, after) = inside.split_once(']').ok_or("a `[` has no `]`")?;
            (Token::Channel(name.parse()?), after)
        } else {
            word(rest).map(|(word, after)| (Token::Word(word), after))?
        };
        tokens.push(token);
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn word(text: &str) -> Result<(Argument, &str), String> {
    let (word, after) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    let Some((name, value)) = word.split_once('=') else {
        return Ok((Argument { name: word.to_owned(), value: None }, after));
    };
    let (value, after) = match text[name.len() + 1..].strip_prefix('"') {
        Some(inside) => unquote(inside)?,
        None => (value.to_owned(), after),
    };
    Ok((Argument { name: name.to_owned(), value: Some(value) }, after))
}

/// Reads up to the closing quote, and gives the text and what follows it.
fn unquote(mut rest: &str) -> Result<(String, &str), String> {
    let mut text = String::new();
    loop {
        let stop = rest.find(['"', '\\']).ok_or("a quotation has no closing `\"`")?;
        text.push_str(&rest[..stop]);
        let after = &rest[stop + 1..];
        if rest[stop..].starts_with('"') {
            return Ok((text, after));
        }
        let escape = match after.as_bytes().first() {
            Some(&plain @ (b'"' | b'\\')) => Some((char::from(plain), &after[1..])),
            _ => after.strip_prefix("u{").and_then(|code| {
                let (digits, after) = code.split_once('}')?;
                Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after))
            }),
        };
        let (character, after) = escape.ok_or(r#"the escapes are \", \\ and \u{266a}"#)?;
        text.push(character);
        rest = after;
    }
}

/// Groups tokens into items. Each goes to `channel`, or to the last channel named before it.
pub fn items(tokens: Vec<Token>, mut channel: Channel) -> Result<Vec<(Channel, Item)>, String> {
    let mut items = Vec::new();
    for token in tokens {
        match token {
            Token::Channel(named) => channel = named,
            Token::Text(text) => items.push((channel, Item::Text(text))),
            Token::Bytes(bytes) => items.push((channel, Item::Bytes(bytes))),
            Token::Word(Argument { name, value: None })
                if name.starts_with(|first: char| first.is_ascii_uppercase()) =>
            {
                items.push((channel, Command::new(name).into()));
            }
            Token::Word(argument) => match items.last_mut() {
                Some((_, Item::Command(command))) => command.arguments.push(argument),
                _ => {
                    return Err(format!(
                        "`{argument}` follows no command; commands are in capitals"
                    ));
                }
            },
        }
    }
    Ok(items)
}

/// Reads a whole line of items.
pub fn parse(line: &str, channel: Channel) -> Result<Vec<(Channel, Item)>, String> {
    items(tokens(line)?, channel)
}

/// Pairs of hex digits in either case, with or without spaces between the pairs.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, String> {
    let byte = |pair: &[u8]| match *pair {
        [high, low] => {
            Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
        }
        _ => None,
    };
    let pairs = text.split_whitespace().flat_map(|word| word.as_bytes().chunks(2));
    pairs
        .map(byte)
        .collect::<Option<_>>()
        .ok_or_else(|| format!("{text:?} is not pairs of hex digits"))
}

/// Lower-case pairs with spaces between them.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

/// A decimal number, or a hex one after `0x`.
pub fn parse_number(text: &str) -> Option<i64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// Shows text between quotes, with nothing in it that a terminal would act on.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                _ if crate::text::is_unsafe(character) => {
                    write!(f, "{}", character.escape_unicode())?
                }
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

impl Command {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), arguments: Vec::new() }
    }

    /// Adds a bare word.
    pub fn word(mut self, word: impl Display) -> Self {
        self.arguments.push(Argument { name: word.to_string(), value: None });
        self
    }

    /// Adds a bare word if `set`.
    pub fn flag(self, name: &str, set: bool) -> Self {
        if set { self.word(name) } else { self }
    }

    /// Adds `name=value`.
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.arguments.push(Argument { name: name.to_owned(), value: Some(value.to_string()) });
        self
    }

    /// Adds `name=value` unless the value is the default.
    pub fn unless<T: Display + PartialEq>(self, name: &str, value: T, default: T) -> Self {
        if value == default { self } else { self.with(name, value) }
    }

    pub fn reader(&self) -> Arguments<'_> {
        Arguments { command: &self.name, left: self.arguments.iter().collect() }
    }
}

/// Takes a command's arguments one by one, so that [`Arguments::finish`] can refuse a misspelt one.
pub struct Arguments<'a> {
    command: &'a str,
    left: Vec<&'a Argument>,
}

impl<'a> Arguments<'a> {
    fn take<T>(&mut self, pick: impl Fn(&'a Argument) -> Option<T>) -> Option<T> {
        let mut picks = self.left.iter().enumerate();
        let (index, value) = picks.find_map(|(index, argument)| Some((index, pick(argument)?)))?;
        self.left.remove(index);
        Some(value)
    }

    /// The first bare word that `read` accepts.
    pub fn word<T>(&mut self, read: impl Fn(&'a str) -> Option<T>) -> Option<T> {
        self.take(|argument| argument.value.is_none().then(|| read(&argument.name)).flatten())
    }

    pub fn flag(&mut self, name: &str) -> bool {
        self.word(|word| (word == name).then_some(())).is_some()
    }

    pub fn text(&mut self, name: &str) -> Option<&'a str> {
        self.take(|argument| argument.value.as_deref().filter(|_| argument.name == name))
    }

    /// `name=value`, through `read`.
    pub fn read<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let value = self.text(name).map(read).transpose();
        value.map_err(|cause| format!("{} {name}: {cause}", self.command))
    }

    pub fn value<T: FromStr<Err: Display>>(&mut self, name: &str) -> Result<Option<T>, String> {
        self.read(name, |text| text.parse().map_err(|cause: T::Err| cause.to_string()))
    }

    pub fn number<T>(
        &mut self,
        name: &str,
        range: std::ops::RangeInclusive<T>,
    ) -> Result<Option<T>, String>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        self.read(name, |text| {
            let number = parse_number(text).and_then(|number| T::try_from(number).ok());
            number.filter(|number| range.contains(number)).ok_or_else(|| {
                format!("{text:?} is not a number from {} to {}", range.start(), range.end())
            })
        })
    }

    pub fn hex(&mut self, name: &str) -> Result<Option<Vec<u8>>, String> {
        self.read(name, parse_hex)
    }

    pub fn finish(self) -> Result<(), String> {
        match self.left.first() {
            Some(argument) => Err(format!("{} does not take `{argument}`", self.command)),
            None => Ok(()),
        }
    }
}

impl From<Command> for Item {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = |c: char| c.is_ascii_graphic() && c != '"' && c != '\\';
        match &self.value {
            None => f.write_str(&self.name),
            Some(value) if !value.is_empty() && value.chars().all(plain) => {
                write!(f, "{}={value}", self.name)
            }
            Some(value) => write!(f, "{}={}", self.name, Quoted(value)),
        }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => Quoted(text).fmt(f),
            Self::Bytes(bytes) => write!(f, "<{}>", hex(bytes)),
            Self::Command(command) => command.fmt(f),
        }
    }
}

impl Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const S1: Channel = Channel::Service(1);

    #[test]
    fn items_print_as_they_were_written() {
        let line = r#"DF0 visible rows=2 "A \"B\" # \u{1b}" XDS text="a b" <10 ff>"#;
        let items = parse(&format!("{line} # remark"), S1).unwrap();
        let printed: Vec<_> = items.iter().map(|(_, item)| item.to_string()).collect();
        assert_eq!(printed.join(" "), line);
        assert_eq!(items.len(), 4);
    }

    #[test]
    fn a_named_channel_holds_to_the_end_of_the_line() {
        let channels: Vec<_> =
            parse("CR [S2] CR CR", S1).unwrap().iter().map(|item| item.0).collect();
        assert_eq!(channels, [S1, Channel::Service(2), Channel::Service(2)]);
    }

    #[test]
    fn a_misspelt_argument_is_refused() {
        let command = Command::new("DF0").with("rows", 2).word("visble");
        let mut arguments = command.reader();
        assert_eq!(arguments.number("rows", 1..=16u8), Ok(Some(2)));
        assert_eq!(arguments.finish().unwrap_err(), "DF0 does not take `visble`");
    }

    #[test]
    fn broken_lines_are_errors() {
        for line in [r#""open"#, "<1>", "<10", "[S0]", r#""\n""#, "rows=2", r#""\"#] {
            assert!(parse(line, S1).is_err(), "{line}");
        }
    }
}
