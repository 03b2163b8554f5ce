//! Times as subtitle files spell them.

use ccproof_model::Time;

fn number(digits: &str) -> Option<u64> {
    let digits = digits.trim();
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// `[H:]M:S[.F]`, with a comma or a full stop, or `H:M:S:mmm`.
pub fn clock(text: &str) -> Option<Time> {
    let text = text.trim();
    let (whole, fraction) = match text.split_once(['.', ',']) {
        Some(parts) => parts,
        // Two digits here could be frames or hundredths, so they are refused.
        None if text.matches(':').count() == 3 => {
            text.rsplit_once(':').filter(|p| p.1.len() == 3)?
        }
        None => (text, "0"),
    };
    let mut parts = whole.rsplit(':');
    let (seconds, minutes) = (number(parts.next()?)?, number(parts.next()?)?);
    let hours = parts.next().map_or(Some(0), number)?;
    let fraction = fraction.get(..9).unwrap_or(fraction).trim();
    let fraction = Time::from_scaled(number(fraction)?, 10_u32.pow(fraction.len() as u32));
    let seconds =
        hours.checked_mul(60)?.checked_add(minutes)?.checked_mul(60)?.checked_add(seconds)?;
    parts.next().is_none().then(|| Time::from_scaled(seconds, 1) + fraction)
}

/// Splits at an arrow, which word processors turn into `->`, `—>` or `→`.
fn sides(line: &str) -> Option<(&str, &str)> {
    let (left, right) = line.split_once(['>', '→'])?;
    let start = left.trim_end().trim_end_matches(['-', '–', '—']);
    (start.len() < left.trim_end().len() || line[left.len()..].starts_with('→'))
        .then_some((start, right))
}

/// The times of an SRT or WebVTT timing line, and the settings after them.
pub fn timing(line: &str) -> Option<((Time, Time), &str)> {
    let (start, rest) = sides(line)?;
    let rest = rest.trim_start();
    let (end, settings) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some(((clock(start)?, clock(end)?), settings))
}

/// Whether a line is meant as a timing line, readable or not.
pub fn is_timing(line: &str) -> bool {
    let is_time = |side: &str| {
        let side = side.trim_start().trim_start_matches('-');
        side.starts_with(|c: char| c.is_ascii_digit()) && side.contains(':')
    };
    timing(line).is_some() || line.split_once("-->").is_some_and(|(start, _)| is_time(start))
}
