//! What SCC and MCC share: lines that start with a time code, and hexadecimal.

use ccproof_model::{FrameRate, TimeCode};

/// Of a line's text, in a finding.
const MAX_QUOTE: usize = 24;

/// Each byte's value as a hexadecimal digit, or 0xFF.
const HEX: [u8; 256] = {
    let mut table = [0xFF; 256];
    let mut byte = 0;
    while byte < table.len() {
        if let Some(digit) = (byte as u8 as char).to_digit(16) {
            table[byte] = digit as u8;
        }
        byte += 1;
    }
    table
};

#[inline]
pub fn hex_byte(high: u8, low: u8) -> Option<u8> {
    let (high, low) = (HEX[usize::from(high)], HEX[usize::from(low)]);
    (high | low < 16).then_some(high << 4 | low)
}

pub fn quote(text: &str) -> String {
    let end = text.floor_char_boundary(MAX_QUOTE);
    format!("{:?}{}", &text[..end], if end < text.len() { "..." } else { "" })
}

/// Without white space, or the marks left where files were joined or ended under DOS.
pub fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}' | '\0'))
}

/// What follows `prefix`, in either letter case.
pub fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The time code that starts a line, and the rest of the line.
pub fn time_code(line: &str) -> Option<(TimeCode, &str)> {
    let (fields, drop_frame, end) =
        usual_fields(line.as_bytes()).or_else(|| fields(line.as_bytes()))?;
    let [hours, minutes @ ..60, seconds @ ..60, frames] = fields else { return None };
    let (minutes, seconds, frames) = (minutes as u8, seconds as u8, frames as u8);
    Some((TimeCode { hours, minutes, seconds, frames, drop_frame }, &line[end..]))
}

/// As [`fields`], for the spelling that nearly every line has.
#[inline]
fn usual_fields(bytes: &[u8]) -> Option<([u32; 4], bool, usize)> {
    let &[a, b, b':', c, d, b':', e, f, mark @ (b':' | b';'), g, h, b'\t' | b' ', ..] = bytes
    else {
        return None;
    };
    let digits = [a, b, c, d, e, f, g, h].map(|digit| digit.wrapping_sub(b'0'));
    let field = |index: usize| u32::from(digits[2 * index]) * 10 + u32::from(digits[2 * index + 1]);
    digits.iter().all(|digit| *digit < 10).then(|| (std::array::from_fn(field), mark == b';', 11))
}

/// A time code's four numbers, whether it is drop-frame, and its length.
fn fields(bytes: &[u8]) -> Option<([u32; 4], bool, usize)> {
    let mut end = 0;
    let mut drop_frame = false;
    let mut fields = [0u32; 4];
    for (index, field) in fields.iter_mut().enumerate() {
        if index > 0 {
            drop_frame |= *bytes.get(end).filter(|mark| b":;.,".contains(mark))? != b':';
            end += 1;
        }
        let start = end;
        while let Some(digit) = bytes.get(end).filter(|byte| byte.is_ascii_digit()) {
            *field = field.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
            end += 1;
        }
        // Three digits after the seconds are milliseconds, which would be misread as frames.
        if end == start || index > 0 && end - start > 2 {
            return None;
        }
    }
    Some((fields, drop_frame, end))
}

/// Why `code` cannot be a label at `rate`, if it cannot.
pub fn impossible(code: TimeCode, rate: FrameRate) -> Option<String> {
    if u32::from(code.frames) >= rate.nominal() {
        let faster = FrameRate::ALL.iter().find(|rate| rate.nominal() > code.frames.into());
        let flag = faster.map(|rate| format!("; if that is wrong, give --rate, such as {rate}"));
        return Some(format!("{code} at {rate} frames a second{}", flag.unwrap_or_default()));
    }
    let dropped = code.seconds == 0
        && code.drop_frame
        && TimeCode::from_frame(code.frame(rate), rate, true).frames != code.frames;
    dropped.then(|| format!("drop-frame counting skips {code}"))
}
