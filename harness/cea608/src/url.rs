//! URLs in T2 (CTA-608-E 7.10-7.13).

use std::fmt::Write;

use ccproof_model::notation::{Quoted, parse_hex};
use ccproof_model::{Channel, Events, Findings, Place, Rule, Settings, keywords};
use serde::Serialize;

use crate::code::{Code, Control};
use crate::line::Received;
use crate::rules;
use crate::service::{Service, record};

/// The longest URL, with its attributes and checksum.
const MAX_LENGTH: usize = 1024;

keywords! {
    /// Table 11.
    pub enum UrlType {
        Program = "program",
        Network = "network",
        Station = "station",
        Sponsor = "sponsor",
        Operator = "operator",
    }
}

impl UrlType {
    /// Table 12.
    fn abbreviation(self) -> &'static str {
        ["p", "n", "s", "a", "o"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Url {
    pub url: String,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<UrlType>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub script: Option<String>,
}

/// The Internet checksum of RFC 1071.
fn checksum(text: &str) -> u16 {
    let words = text.as_bytes().chunks(2).map(|pair| [pair[0], pair.get(1).copied().unwrap_or(0)]);
    !words.map(u16::from_be_bytes).fold(0u16, |sum, word| {
        let (sum, carry) = sum.overflowing_add(word);
        sum + u16::from(carry)
    })
}

fn escape(text: &str, excluded: &[u8], into: &mut String) -> Result<(), String> {
    for character in text.chars() {
        match u8::try_from(character).map_err(|_| format!("{character:?} is not in ISO 8859-1"))? {
            byte @ 0x20..=0x7E if !b"<>[]".contains(&byte) && !excluded.contains(&byte) => {
                into.push(character);
            }
            byte => _ = write!(into, "%{byte:02X}"),
        }
    }
    Ok(())
}

fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.get(..2).and_then(|digits| parse_hex(digits).ok()).as_deref() {
            Some(&[byte]) => plain.extend([byte.into()].into_iter().chain(part[2..].chars())),
            _ => plain.extend(['%'].into_iter().chain(part.chars())),
        }
    }
    plain
}

/// `yyyymmddhhmmss` from as much of it as an ISO 8601 time gives, with `fill` for the rest.
fn moment(text: &str, fill: char) -> Option<String> {
    let digits: String = text.chars().filter(|mark| !"T-:Z".contains(*mark)).collect();
    let valid =
        (4..=14).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| digits.chars().chain(std::iter::repeat(fill)).take(14).collect())
}

impl Url {
    /// The characters to send, abbreviated as 7.14 urges, with the checksum.
    pub fn encode(&self) -> Result<String, String> {
        let mut text = "<".to_owned();
        escape(&self.url, b" ", &mut text)?;
        text.push('>');
        let attributes = [
            ('t', self.kind.map(UrlType::abbreviation)),
            ('n', self.name.as_deref()),
            ('e', self.expires.as_deref()),
            ('s', self.script.as_deref()),
        ];
        for (name, value) in attributes {
            if let Some(value) = value {
                text.extend(['[', name, ':']);
                escape(value, b"%", &mut text)?;
                text.push(']');
            }
        }
        Ok(format!("{text}[{:04X}]", checksum(&text)))
    }

    /// Reads what precedes the checksum. The flag is false if it breaks the syntax of 7.12.
    fn parse(text: &str) -> (Self, bool) {
        let (address, attributes) = text.split_once('>').unwrap_or((text, ""));
        let mut url = Self { url: address.trim_start_matches('<').to_owned(), ..Self::default() };
        let mut well_formed = !url.url.is_empty();
        for attribute in attributes.split_terminator(']') {
            let Some((name, value)) = attribute.strip_prefix('[').and_then(|a| a.split_once(':'))
            else {
                well_formed = false;
                continue;
            };
            well_formed &= !value.contains('[');
            match name.to_ascii_lowercase().as_str() {
                "t" | "type" => {
                    let short = |kind: &UrlType| kind.abbreviation().eq_ignore_ascii_case(value);
                    url.kind = value.parse().ok().or(UrlType::ALL.iter().copied().find(short));
                }
                "n" | "name" => {
                    well_formed &= !value.contains('>');
                    url.name = Some(unescape(value));
                }
                "e" | "expires" => {
                    well_formed &= moment(value, '0').is_some();
                    url.expires = Some(unescape(value));
                }
                "s" | "script" => url.script = Some(unescape(value)),
                _ => {}
            }
        }
        (url, well_formed)
    }
}

#[derive(Clone, Debug, Default)]
pub struct UrlReader {
    /// From the `<` on; empty between URLs. Always ASCII.
    text: String,
    /// The `>` has come.
    addressed: bool,
    /// Where the `[` now open is.
    bracket: Option<usize>,
    /// The `date` setting, as [`moment`] gives it.
    now: Option<String>,
    at: Place,
}

impl UrlReader {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let now = settings.get::<String>("date")?.map(|date| {
            moment(&date, '0').ok_or(format!("date: {date:?} is not a time such as 19991231T1200"))
        });
        Ok(Self { now: now.transpose()?, ..Self::default() })
    }

    pub fn is_within_url(&self) -> bool {
        !self.text.is_empty()
    }

    fn report(&self, rule: &'static Rule, why: &str, out: &mut dyn Findings) {
        let head = Quoted(&self.text[..self.text.len().min(80)]);
        out.finding(rule.at(self.at, format!("{head}: {why}")).on(Channel::Url));
    }

    fn reset(&mut self) {
        self.text.clear();
        (self.addressed, self.bracket) = (false, None);
    }

    fn abandon(&mut self, rule: &'static Rule, why: &str, out: &mut dyn Findings) {
        // T2 carries ordinary Text too, where a `<` with no scheme after it is just a character.
        let scheme = self.text.split_once(':').and_then(|(head, _)| head.get(1..));
        let is_name =
            |name: &str| name.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b));
        if scheme.is_some_and(is_name) {
            self.report(rule, why, out);
        }
        self.reset();
    }

    fn character(&mut self, character: char, out: &mut dyn Events) {
        let open = self.bracket.map(|start| &self.text[start + 1..]);
        let in_script = open.and_then(|open| open.split_once(':')).is_some_and(|(name, _)| {
            name.eq_ignore_ascii_case("s") || name.eq_ignore_ascii_case("script")
        });
        let stray = self.addressed && open.is_none() && character != '[';
        if stray || character == '<' && !in_script {
            self.abandon(rules::URL_CHECKSUM, "it ends without one", out);
        } else if self.text.len() == MAX_LENGTH {
            self.abandon(rules::URL_TOO_LONG, "no checksum yet", out);
        }
        if self.text.is_empty() && character != '<' {
            return;
        }
        self.text.push(character);
        match (character, self.bracket) {
            ('>', _) => self.addressed = true,
            ('[', None) if self.addressed => self.bracket = Some(self.text.len() - 1),
            (']', Some(start)) => self.close_bracket(start, out),
            _ => {}
        }
    }

    fn close_bracket(&mut self, start: usize, out: &mut dyn Events) {
        self.bracket = None;
        let (body, inside) = (&self.text[..start], &self.text[start + 1..self.text.len() - 1]);
        // The text of 7.12 gives four digits, and its examples print `0x` before them.
        let Ok(&[high, low]) = parse_hex(inside.strip_prefix("0x").unwrap_or(inside)).as_deref()
        else {
            return;
        };
        let (sent, right) = (u16::from_be_bytes([high, low]), checksum(body));
        // One's complement has two zeros.
        if sent % 0xFFFF == right % 0xFFFF {
            let (url, well_formed) = Url::parse(body);
            if !well_formed {
                self.report(rules::URL_SYNTAX, "it is not <url>[name:value]...", out);
            }
            let expiry = url.expires.as_ref().and_then(|expires| moment(expires, '9'));
            if expiry.is_none() || expiry >= self.now {
                out.record(self.at.time, record(&url));
            }
        } else {
            self.report(rules::URL_CHECKSUM, &format!("{sent:04X} in place of {right:04X}"), out);
        }
        self.reset();
    }
}

impl Service for UrlReader {
    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events) {
        match received {
            Received::Characters(Channel::Text(2), bytes) => {
                self.at = at;
                for byte in bytes.into_iter().filter(|byte| (0x20..=0x7E).contains(byte)) {
                    self.character(byte.into(), out);
                }
            }
            Received::Code {
                channel: Channel::Text(2),
                code: Code::Control(Control::TextRestart),
                ..
            } => {
                self.at = at;
                self.abandon(rules::URL_RESTART, "it has no checksum yet", out);
            }
            Received::Lost => self.abandon(rules::URL_CHECKSUM, "the signal is lost", out),
            _ => {}
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.abandon(rules::URL_CHECKSUM, "the stream ends without one", out);
    }
}
