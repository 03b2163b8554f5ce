//! TTML, with its profiles IMSC, SMPTE-TT and DFXP. Names are matched without their namespaces.

mod values;

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};

use ccproof_model::text::printable;
use ccproof_model::{Error, Style, Time};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::{BytesStart, Event};

use super::markup::reference;
use super::text::Text;
use super::{MAX_CUE, MAX_DEFINITIONS, MAX_NAME, Sink, within};
use crate::rules;
use values::{Attributes, Properties, Units};

/// The longest tag or run of text, in bytes.
const MAX_TOKEN: usize = 1 << 20;

/// The deepest nesting of elements.
const MAX_DEPTH: usize = 64;

/// The most moments at which one paragraph's text changes.
const MAX_MOMENTS: usize = 512;

/// Room for an XML declaration, in bytes.
const DECLARATION: u64 = 128;

/// Counts lines, and stops a token that has no end.
struct Source<R> {
    inner: BufReader<R>,
    line: u64,
    token: usize,
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: Read> BufRead for Source<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.token > MAX_TOKEN { Ok(&[]) } else { self.inner.fill_buf() }
    }

    fn consume(&mut self, count: usize) {
        let passed = self.inner.buffer().iter().take(count);
        self.line += passed.filter(|byte| **byte == b'\n').count() as u64;
        self.token += count;
        self.inner.consume(count);
    }
}

/// What an element hands down to its content.
#[derive(Clone, Copy, Default)]
struct Scope {
    begin: Time,
    end: Time,
    properties: Properties,
    region: Properties,
    preserve: bool,
    /// Inside a paragraph, and not in its metadata.
    shows_text: bool,
}

/// A character or a newline, and when it is on show.
struct Piece {
    character: char,
    style: Style,
    begin: Time,
    end: Time,
    /// White space that collapses.
    soft: bool,
}

#[derive(Default)]
struct Document {
    units: Units,
    /// Each style's own properties, and the styles that it names.
    styles: HashMap<String, (Properties, String)>,
    regions: HashMap<String, Properties>,
    open_region: Option<String>,
    scopes: Vec<Scope>,
    paragraph: Vec<Piece>,
    paragraph_line: u64,
}

pub fn read(input: &mut dyn Read, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut head = Vec::new();
    input.take(DECLARATION).read_to_end(&mut head)?;
    let decoded = DecodeReaderBytesBuilder::new()
        .encoding(declared_code_page(&head))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(head.chain(input));
    let source = Source { inner: BufReader::new(decoded), line: 1, token: 0 };
    let mut reader = quick_xml::Reader::from_reader(source);
    reader.config_mut().expand_empty_elements = true;
    let (mut document, mut buffer) = (Document::default(), Vec::new());
    loop {
        buffer.clear();
        sink.at.offset = reader.buffer_position();
        let line = reader.get_ref().line;
        let event = reader.read_event_into(&mut buffer);
        within(std::mem::take(&mut reader.get_mut().token), MAX_TOKEN, "a tag or a text", line)?;
        let malformed = |cause: &dyn ToString| Error::at_line(line, printable(&cause.to_string()));
        match event.map_err(|cause| malformed(&cause))? {
            Event::Start(element) => {
                within(element.name().0.len(), MAX_NAME, "a name's length", line)?;
                let attributes = attributes(&element).map_err(|cause| malformed(&cause))?;
                document.open(element.local_name().as_ref(), &attributes, line, sink)?;
            }
            Event::End(element) => document.close(element.local_name().as_ref(), sink)?,
            Event::Text(text) => document.text(&text.decode().map_err(|e| malformed(&e))?, line)?,
            Event::CData(text) => {
                document.text(&text.decode().map_err(|e| malformed(&e))?, line)?
            }
            Event::GeneralRef(name) => {
                let name = String::from_utf8_lossy(&name);
                let text = reference(&name).map_or_else(|| format!("&{name};"), String::from);
                document.text(&text, line)?;
            }
            Event::Eof if document.scopes.is_empty() => return Ok(()),
            Event::Eof => return Err(Error::at_line(line, "the file ends inside an element")),
            _ => {}
        }
    }
}

/// A declaration that can be read as ASCII is not in UTF-16, whatever it says.
fn declared_code_page(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let label = head.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
}

fn attributes(element: &BytesStart<'_>) -> Result<Attributes, quick_xml::Error> {
    let mut all = Vec::new();
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute?;
        let name = String::from_utf8_lossy(attribute.key.local_name().into_inner());
        all.push((name.into_owned(), String::from_utf8_lossy(&attribute.value).into_owned()));
    }
    Ok(Attributes(all))
}

impl Document {
    /// The properties of the styles that `names` lists. `budget` ends a cycle of references.
    fn referenced(&self, names: &str, budget: &mut usize) -> Properties {
        let mut properties = Properties::default();
        for name in names.split_whitespace() {
            let Some(left) = budget.checked_sub(1) else { break };
            *budget = left;
            if let Some((own, names)) = self.styles.get(name) {
                properties = own.over(self.referenced(names, budget)).over(properties);
            }
        }
        properties
    }

    fn open(
        &mut self,
        name: &[u8],
        attributes: &Attributes,
        line: u64,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        within(self.scopes.len() + 1, MAX_DEPTH, "the depth of elements", line)?;
        let Some(&parent) = self.scopes.last() else {
            if name != b"tt" {
                return Err(Error::at_line(line, "the root element of TTML is <tt>"));
            }
            self.units = Units::new(attributes);
            let preserve = attributes.get("space") == Some("preserve");
            self.scopes.push(Scope { end: Time::MAX, preserve, ..Scope::default() });
            return Ok(());
        };
        if attributes.get("timeContainer") == Some("seq") {
            return Err(Error::Unsupported(format!(
                "line {line}: timeContainer=\"seq\" is not supported"
            )));
        }
        let inline = Properties::new(attributes, &self.units);
        let names = attributes.get("style").unwrap_or("");
        let own = inline.over(self.referenced(names, &mut { MAX_DEPTH }));
        let id = attributes.get("id").unwrap_or("");
        let kept = if matches!(name, b"style" | b"region") { id.len().max(names.len()) } else { 0 };
        within(kept, MAX_NAME, "a name's length", line)?;
        let region = attributes.get("region").and_then(|id| self.regions.get(id));
        let mut scope = Scope {
            properties: own.over(parent.properties),
            region: region.copied().unwrap_or(parent.region),
            preserve: attributes.get("space").map_or(parent.preserve, |space| space == "preserve"),
            shows_text: name == b"p" || parent.shows_text && matches!(name, b"span" | b"br"),
            ..parent
        };
        let mut time = |key| {
            let text = attributes.get(key)?;
            self.units.time(text).or_else(|| {
                sink.report(rules::BAD_TIME, line, text);
                scope.end = Time::ZERO;
                None
            })
        };
        let (begin, end, duration) = (time("begin"), time("end"), time("dur"));
        scope.begin = parent.begin + begin.unwrap_or_default();
        scope.end = scope.end.min(end.map_or(Time::MAX, |end| parent.begin + end));
        scope.end = scope.end.min(duration.map_or(Time::MAX, |duration| scope.begin + duration));
        self.scopes.push(scope);

        match name {
            b"style" => match self.open_region.as_ref().and_then(|id| self.regions.get_mut(id)) {
                Some(region) => *region = region.over(own),
                None => drop(self.styles.insert(id.to_owned(), (inline, names.to_owned()))),
            },
            b"region" => {
                self.regions.insert(id.to_owned(), own);
                self.open_region = Some(id.to_owned());
            }
            b"p" => self.paragraph_line = line,
            b"br" if scope.shows_text => self.push('\n', false, line)?,
            _ => {}
        }
        within(
            self.styles.len() + self.regions.len(),
            MAX_DEFINITIONS,
            "the number of styles and regions",
            line,
        )
    }

    fn text(&mut self, text: &str, line: u64) -> Result<(), Error> {
        match self.scopes.last().copied() {
            None if !text.trim().is_empty() => Err(Error::at_line(line, "TTML starts with <tt>")),
            Some(scope) if scope.shows_text => text.chars().try_for_each(|character| {
                self.push(character, !scope.preserve && character.is_ascii_whitespace(), line)
            }),
            _ => Ok(()),
        }
    }

    fn push(&mut self, character: char, soft: bool, line: u64) -> Result<(), Error> {
        if let Some(scope) = self.scopes.last() {
            let mut style = Style::PLAIN;
            scope.properties.over(scope.region).look.apply(&mut style);
            self.paragraph.push(Piece {
                character,
                style,
                begin: scope.begin,
                end: scope.end,
                soft,
            });
        }
        within(self.paragraph.len(), MAX_CUE, "the cue's size", line)
    }

    /// A paragraph gives a cue for each stretch of time in which its text stands still.
    fn close(&mut self, name: &[u8], sink: &mut Sink<'_>) -> Result<(), Error> {
        if name == b"region" {
            self.open_region = None;
        }
        let Some(scope) = self.scopes.pop().filter(|_| name == b"p") else { return Ok(()) };
        let pieces = std::mem::take(&mut self.paragraph);
        let timed = pieces.iter().filter(|piece| !piece.soft && piece.begin < piece.end);
        let mut moments: Vec<_> = timed.flat_map(|piece| [piece.begin, piece.end]).collect();
        moments.sort_unstable();
        moments.dedup();
        within(moments.len(), MAX_MOMENTS, "the number of times in a cue", self.paragraph_line)?;
        for (&start, &end) in moments.iter().zip(moments.iter().skip(1)) {
            let mut text = Text::default();
            if let Some(anchor) = scope.properties.over(scope.region).anchor() {
                text.place(anchor);
            }
            let mut space = None;
            for piece in pieces.iter().filter(|piece| piece.begin <= start && start < piece.end) {
                if piece.soft {
                    space = space.or((!text.at_line_start()).then_some(piece.style));
                } else if piece.character == '\n' {
                    space = None;
                    text.line_break();
                } else {
                    if let Some(style) = space.take() {
                        text.push(' ', style);
                    }
                    text.push(piece.character, piece.style);
                }
            }
            sink.cue((start, end), self.paragraph_line, text)?;
        }
        Ok(())
    }
}
