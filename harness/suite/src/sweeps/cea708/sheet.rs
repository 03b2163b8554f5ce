//! The text of one case with many points.

use std::fmt::Display;

use ccproof_model::notation::hex;

/// Frames from a checkpoint to the next point's data.
const REST: u32 = 4;
/// Frames from a point's data to its checkpoint. With [`REST`], this keeps points of up to 100 bytes
/// within a service's 300 bytes a second (9.1).
const SETTLE: u32 = 10;

/// Another behaviour that conforms: its name, and why.
pub(super) type Choice = (&'static str, &'static str);

const COMPARATOR: Choice = (
    "byte-comparator",
    "CEA-708-B 8.9.4 suggests finding DelayCancel and Reset by comparing each byte.",
);

pub(super) struct Sheet {
    header: String,
    body: String,
}

impl Sheet {
    /// A case on service 1.
    pub fn new(id: impl Display, says: impl Display, checks: &str, needs: &str) -> Self {
        Self::on(1, id, says, checks, needs)
    }

    pub fn on(
        service: u8,
        id: impl Display,
        says: impl Display,
        checks: &str,
        needs: &str,
    ) -> Self {
        let header = format!(
            "case    708.{id}\nsays    {says}\nchecks  {checks}\nneeds   {needs}\nchannel S{service}\n"
        );
        Self { header, body: String::new() }
    }

    /// Adds header lines, if there are any.
    pub fn with(mut self, lines: &str) -> Self {
        self.header.extend(lines.lines().flat_map(|line| [line, "\n"]));
        self
    }

    pub fn send(&mut self, after: u32, line: impl Display) {
        self.body += &format!("@+{after} {line}\n");
    }

    pub fn expect(&mut self, after: u32, point: impl Display, screen: impl Display) {
        self.send(after, format_args!("expect point=\"{point}\" {screen}"));
    }

    /// Sends a line, and checks the screen once it has settled.
    pub fn point(&mut self, point: impl Display, line: impl Display, screen: impl Display) {
        self.send(REST, line);
        self.expect(SETTLE, point, screen);
    }

    /// A point that loads a new window of two rows and then displays it, which even a decoder that
    /// reports only cues can follow.
    pub fn caption(&mut self, point: impl Display, content: impl Display, screen: impl Display) {
        self.point(point, format_args!("DLW all DF0 rows=2 {content} DSW 0"), screen);
    }

    /// Gives the last checkpoint another conforming screen.
    pub fn or(&mut self, (name, why): Choice, screen: impl Display) {
        let permits = format!("permits {name}  {why}\n");
        if !self.header.contains(&permits) {
            self.header += &permits;
        }
        self.body += &format!("or {name} {screen}\n");
    }

    /// Excuses a byte comparator from the last checkpoint, if it would take one of these bytes for
    /// DelayCancel or Reset.
    pub fn excuse_comparator(&mut self, bytes: &[u8]) {
        if bytes.iter().any(|byte| matches!(byte, 0x8E | 0x8F)) {
            self.or(COMPARATOR, "any");
        }
    }

    pub fn finish(self) -> String {
        format!("{}{}\n", self.header, self.body)
    }
}

/// Bytes of a service's data, in the notation of cases.
pub(super) fn raw(bytes: &[u8]) -> String {
    format!("<{}>", hex(bytes))
}

/// Lower-case letters, which show on the screen if a decoder takes them for text.
pub(super) fn letters(count: usize) -> String {
    ('a'..='z').cycle().take(count).collect()
}
