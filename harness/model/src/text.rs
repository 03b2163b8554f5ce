//! Text files as people save them, and text that is safe to show.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::Error;

/// The longest line of any text file, in bytes.
pub const MAX_LINE: usize = 1 << 20;

/// One line, without its ending.
#[derive(Debug)]
pub struct Line<'a> {
    /// From 1.
    pub number: u64,
    /// Of the line's first byte, after any byte-order mark; in UTF-16, of its UTF-8 form.
    pub offset: u64,
    pub text: Cow<'a, str>,
    /// The line is not UTF-8, and was read in the fallback code page.
    pub legacy: bool,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or a Windows code page, with LF, CRLF
/// or CR line endings.
pub struct Lines<'r> {
    reader: BufReader<Box<dyn Read + 'r>>,
    fallback: &'static Encoding,
    line: Vec<u8>,
    number: u64,
    offset: u64,
    after_cr: bool,
}

impl<'r> Lines<'r> {
    pub fn new(mut reader: impl Read + 'r) -> Result<Self, Error> {
        let mut head = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut head)?;
        let unmarked = match head[..] {
            [1..=0x7F, 0, 1..=0x7F, 0] => Some(UTF_16LE),
            [0, 1..=0x7F, 0, 1..=0x7F] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(head).chain(reader));
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, Box::new(decoded)),
            fallback: WINDOWS_1252,
            line: Vec::new(),
            number: 0,
            offset: 0,
            after_cr: false,
        })
    }

    /// Names the code page of lines that are not UTF-8. The default is Windows-1252.
    pub fn fall_back_to(&mut self, label: &str) -> Result<(), Error> {
        self.fallback = Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::Unsupported(format!("{label:?} is not an encoding such as windows-1251"))
        })?;
        Ok(())
    }

    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, Error> {
        if std::mem::take(&mut self.after_cr) && self.reader.fill_buf()?.first() == Some(&b'\n') {
            self.reader.consume(1);
            self.offset += 1;
        }
        let offset = self.offset;
        self.line.clear();
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf()?;
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            self.line.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_cr = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            self.offset += used as u64;
            if self.line.len() > MAX_LINE {
                let place = format!("line {}", self.number);
                return Err(Error::OverLimit {
                    place,
                    what: "the line's length",
                    limit: MAX_LINE as u64,
                });
            }
            if end.is_some() || used == 0 {
                break;
            }
        }
        if self.offset == offset {
            return Ok(None);
        }
        let (text, legacy) = match std::str::from_utf8(&self.line) {
            Ok(text) => (Cow::Borrowed(text), false),
            Err(_) => (self.fallback.decode_without_bom_handling(&self.line).0, true),
        };
        Ok(Some(Line { number: self.number, offset, text, legacy }))
    }
}

/// A small file, or the head of a large one, as UTF-8 with LF endings.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    decode_noting_guess(bytes).map(|(text, _)| text)
}

/// As [`decode`], with a sentence on the first line whose code page had to be guessed.
pub fn decode_noting_guess(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    let mut lines = Lines::new(bytes)?;
    let (mut text, mut guess) = (String::with_capacity(bytes.len()), None);
    while let Some(line) = lines.next_line()? {
        if line.legacy && guess.is_none() {
            guess = Some(format!(
                "line {} is not UTF-8, and is read as windows-1252; if that is wrong, save it as UTF-8",
                line.number
            ));
        }
        text.push_str(&line.text);
        text.push('\n');
    }
    Ok((text, guess))
}

/// A character that a terminal would act on, that reorders its neighbours, or that XML forbids.
#[inline]
pub fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` with each [unsafe](is_unsafe) character spelt out, as `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for character in text.chars() {
        if is_unsafe(character) {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    Cow::Owned(safe)
}

/// The same JSON, with the [unsafe](is_unsafe) characters escaped that JSON itself lets through.
pub fn printable_json(json: String) -> String {
    // JSON escapes C0 and no more, and has what lies above `~` only within strings.
    let acts = |character: char| character > '~' && is_unsafe(character);
    if json.bytes().max() <= Some(b'~') || !json.contains(acts) {
        return json;
    }
    let escape = |character: char| match acts(character) {
        true => format!("\\u{:04x}", u32::from(character)),
        false => character.to_string(),
    };
    json.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_keeps_its_value_and_holds_no_unsafe_character() {
        for character in ('\0'..=char::MAX).filter(|it| is_unsafe(*it)) {
            let value = [format!("a{character}b")];
            let json = printable_json(serde_json::to_string_pretty(&value).unwrap());
            assert!(!json.contains(|it| it != '\n' && is_unsafe(it)), "{json:?}");
            assert_eq!(serde_json::from_str::<[String; 1]>(&json).unwrap(), value);
        }
    }

    #[test]
    fn every_way_of_saving_reads_the_same() {
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let files: [Vec<u8>; 7] = [
            "café\n\nb\n".into(),
            "\u{FEFF}café\r\n\r\nb".into(),
            "café\r\rb\r".into(),
            b"caf\xE9\n\nb\n".into(),
            utf16("\u{FEFF}café\r\n\r\nb\r\n", u16::to_le_bytes),
            utf16("\u{FEFF}café\n\nb\n", u16::to_be_bytes),
            utf16("café\n\nb\n", u16::to_le_bytes),
        ];
        for file in files {
            assert_eq!(decode(&file).unwrap(), "café\n\nb\n");
        }
    }

    #[test]
    fn an_endless_line_is_refused() {
        let error = Lines::new(std::io::repeat(b'a')).unwrap().next_line().map(|_| ()).unwrap_err();
        assert_eq!(error.to_string(), "line 1: the line's length is over the limit of 1048576");
    }

    #[test]
    fn escapes_are_spelt_out() {
        assert_eq!(printable("a\u{1b}[2Jé"), "a\\u{1b}[2Jé");
    }
}
