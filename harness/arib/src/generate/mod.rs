//! Random cases: a well-formed programme, with faults at chosen rates.

mod faults;
mod page;

use arbitrary::{Error, Result, Unstructured};
use ccproof_model::Channel;
use ccproof_model::notation::{self, Item};

pub use faults::FAULTS;

use crate::b37::Format;
use page::Pages;

const MAX_LINES: usize = 60;
/// The least time from one line to the next, in tenths of a second.
const LINE_TENTHS: u8 = 2;
const LANGUAGES: [&str; 8] = ["jpn", "eng", "kor", "zho", "por", "spa", "fra", "deu"];

type Line = Vec<(Channel, Item)>;

/// Draws the lines of a case for one of ARIB1-ARIB8. `faults` gives, for each name in [`FAULTS`],
/// the percentage of pages that have it. Lines must be at least 0.2 s apart.
///
/// Without faults nothing depends on a choice of the receiver's: every statement sets all that it
/// uses, no character reaches the area's edge or covers another, and every wait runs out.
pub fn generate(
    u: &mut Unstructured<'_>,
    channel: Channel,
    faults: &dyn Fn(&str) -> u8,
) -> Result<Vec<Line>> {
    let Channel::Arib(language @ 1..=8) = channel else { return Err(Error::IncorrectFormat) };
    let format = match percent(u, faults("mobile"))? {
        true => Format::Mobile,
        false => pick(u, &[Format::Hd, Format::Hd, Format::Sd])?,
    };
    let vertical = format != Format::Mobile && percent(u, 10)?;
    let in_packets = faults::need_packets(faults) || percent(u, 30)?;
    let listed = language.max(u.int_in_range(1..=2)?);
    let mut head = format!(
        "{} format={format} languages={} {}",
        if in_packets { "B37" } else { "STREAM" },
        LANGUAGES[..listed.into()].join(","),
        if vertical { "vertical" } else { "" },
    );

    let (mut pages, mut lines) = (Pages::new(format, vertical), Vec::new());
    while lines.is_empty() || !u.is_empty() && lines.len() < MAX_LINES {
        if format != Format::Mobile && percent(u, 10)? {
            head += pick(u, &[" MANAGEMENT set=a", " MANAGEMENT set=b"])?;
            pages.turn();
        }
        if in_packets && percent(u, 30)? {
            // No further back than the line's own frame, on which the management data goes.
            head += &format!(" TIMING frames=-{}", u.int_in_range(1..=3u8)?);
        }
        let mut statement = pages.statement(u)?;
        if faults::commit(&mut head, &mut statement.text, faults, u)? {
            pages.turn();
        }
        lines.push(format!("{} {}", std::mem::take(&mut head), statement.text));
        // Broadcasts repeat their management data, and here that fills the time of a wait.
        let idle = statement.waits.div_ceil(LINE_TENTHS);
        lines.extend((0..idle).map(|_| "MANAGEMENT".to_owned()));
        if listed > 1 && percent(u, 15)? {
            let other = Channel::Arib(if language == 1 { 2 } else { 1 });
            lines.push(format!("[{other}] CS \"別の言語\""));
        }
        if in_packets && percent(u, 15)? {
            lines.push(format!("DUMMY count={}", u.int_in_range(1..=17u8)?));
        }
    }
    let parse = |line: &String| notation::parse(line, channel).map_err(|_| Error::IncorrectFormat);
    lines.iter().map(parse).collect()
}

/// True `rate` times in a hundred, and never once the data has run out.
fn percent(u: &mut Unstructured<'_>, rate: u8) -> Result<bool> {
    Ok(rate > 0 && !u.is_empty() && 99 - u.int_in_range(0..=99)? < rate)
}

/// Unlike `Unstructured::choose`, draws the same on every machine.
fn pick<T: Copy>(u: &mut Unstructured<'_>, values: &[T]) -> Result<T> {
    let last = u8::try_from(values.len().saturating_sub(1)).unwrap_or(u8::MAX);
    values.get(usize::from(u.int_in_range(0..=last)?)).copied().ok_or(Error::EmptyChoose)
}
