//! The header's `Time Code Rate` says how time codes count, whatever mark they are written with.

use std::io::Read;

use ccproof_model::text::{Line, Lines};
use ccproof_model::{Error, FrameRate, Place, Settings, Time, TimeCode, UnitSink};

use super::{SIGNATURE, letters};
use crate::rules::{ANC_CHECKSUM, HEADER, SYNTAX, TIME_CODE};
use crate::textual::{after, impossible, quote, time_code, trim};
use crate::timeline::Timeline;
use crate::{anc, cdp, options};

/// The header, or a first line that has a time code and a caption packet.
pub fn detect(line: &str) -> bool {
    let is_signature = |(_, value)| after(trim(value), SIGNATURE).is_some();
    let is_packet = |(_, rest)| {
        let mut bytes = Vec::new();
        letters::expand(suffix(rest).2, &mut bytes).is_ok()
            && matches!(bytes[..], [0x61, 1 | 2, ..])
    };
    line.split_once('=').is_some_and(is_signature) || time_code(line).is_some_and(is_packet)
}

/// Splits off V2's `.field,line`.
fn suffix(rest: &str) -> (bool, u16, &str) {
    fn number(text: &str, mark: char) -> (Option<u16>, &str) {
        let Some(text) = text.strip_prefix(mark) else { return (None, text) };
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        (digits.parse().ok(), rest)
    }
    let (field, rest) = number(rest, '.');
    let (line, rest) = number(rest, ',');
    (field == Some(1), line.unwrap_or(anc::USUAL_LINE), rest.trim_start())
}

#[derive(Clone, Copy)]
struct Counting {
    rate: FrameRate,
    drop_frame: bool,
}

impl Counting {
    fn parse(value: &str) -> Option<Self> {
        let value = value.to_ascii_uppercase();
        let number = value.trim_end_matches(['N', 'D', 'F', ' ']);
        let drop_frame = value.ends_with("DF") && !value.ends_with("NDF");
        let rate = match number {
            "30" if drop_frame => FrameRate::Fps29_97,
            "60" if drop_frame => FrameRate::Fps59_94,
            "23.98" => FrameRate::Fps23_976,
            other => other.parse().ok()?,
        };
        Some(Self { rate, drop_frame })
    }
}

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut reader = Reader {
        forced_rate: options::rate(settings)?,
        counting: None,
        settled: false,
        timeline: Timeline::default(),
        anc: anc::Reader::new(settings)?,
        bytes: Vec::new(),
    };
    let (mut has_packets, mut unreadable) = (false, None);
    let mut lines = Lines::new(input)?;
    while let Some(line) = lines.next_line()? {
        let text = trim(&line.text);
        if let Some((code, rest)) = time_code(text) {
            has_packets = true;
            reader.packet(&line, code, rest, out)?;
        } else if let Err(cause) = reader.header(text) {
            let at = Place { time: reader.timeline.now(), offset: line.offset };
            out.finding(SYNTAX.at(at, format!("line {}: {cause}", line.number)));
            unreadable.get_or_insert(Error::at_line(line.number, cause));
        }
    }
    reader.anc.finish(out)?;
    unreadable.filter(|_| !has_packets).map_or(Ok(()), Err)
}

struct Reader {
    forced_rate: Option<FrameRate>,
    counting: Option<Counting>,
    /// A CDP has had its say on `counting`.
    settled: bool,
    timeline: Timeline,
    anc: anc::Reader,
    bytes: Vec<u8>,
}

impl Reader {
    fn header(&mut self, text: &str) -> Result<(), String> {
        if text.is_empty() || text.starts_with("//") {
            return Ok(());
        }
        let (key, value) = text.split_once('=').ok_or_else(|| {
            format!("{} does not start with a time code, HH:MM:SS:FF", quote(text))
        })?;
        if key.split_whitespace().collect::<String>().eq_ignore_ascii_case("TimeCodeRate") {
            self.counting = Some(Counting::parse(trim(value)).ok_or_else(|| {
                format!("{} is not 24, 25, 30, 30DF, 50, 60 or 60DF", quote(value))
            })?);
            self.settled = false;
        }
        Ok(())
    }

    fn packet(
        &mut self,
        line: &Line<'_>,
        code: TimeCode,
        rest: &str,
        out: &mut dyn UnitSink,
    ) -> Result<(), Error> {
        let (second_field, video_line, text) = suffix(rest);
        let spelt = letters::expand(text, &mut self.bytes);
        let cdp_rate =
            self.bytes.strip_prefix(&anc::CDP).and_then(|b| cdp::stated_rate(b.get(1..)?));
        let Counting { rate, drop_frame } = self.counting(code, cdp_rate, line.offset, out);
        let code = TimeCode { drop_frame, ..code };
        let mut time = rate.time_of(code.frame(rate));
        if second_field && cdp_rate.is_some_and(|fast| fast.nominal() == 2 * rate.nominal()) {
            time = time + Time::from_ticks(rate.period().ticks() / 2);
        }
        let at = self.timeline.place(time, line.offset, out);
        let number = line.number;
        if let Some(cause) = impossible(code, rate) {
            out.finding(TIME_CODE.at(at, format!("line {number}: {cause}")));
        }
        let mut covered = self.bytes.as_slice();
        if let Err(index) = spelt {
            let detail = format!("line {number}: {} spells no byte", quote(&text[index..]));
            out.finding(SYNTAX.at(at, detail));
        } else if let [before @ .., stated] = covered {
            if covered.get(2).is_some_and(|count| usize::from(*count) + 3 == covered.len()) {
                out.finding(ANC_CHECKSUM.at(at, format!("line {number}: there is none")));
            } else {
                covered = before;
                let due = cdp::sum(covered);
                if *stated != due {
                    let detail = format!("line {number}: {stated:02X}, not {due:02X}");
                    out.finding(ANC_CHECKSUM.at(at, detail));
                }
            }
        }
        self.anc.assume(rate);
        self.anc.eight_bit(at, video_line, covered, out)
    }

    /// The header cannot tell 23.976 from 24, or non-drop 29.97 from 30, but the first CDP can.
    fn counting(
        &mut self,
        code: TimeCode,
        cdp_rate: Option<FrameRate>,
        offset: u64,
        out: &mut dyn UnitSink,
    ) -> Counting {
        let at = Place { time: self.timeline.now(), offset };
        let counting = self.counting.get_or_insert_with(|| {
            let rate = self.forced_rate.or(cdp_rate).unwrap_or_default();
            let (drop_frame, kind) =
                (code.drop_frame, if code.drop_frame { "drop" } else { "non-drop" });
            let detail = format!(
                "there is no Time Code Rate line: read as {rate} {kind}-frame; --rate changes it"
            );
            out.finding(HEADER.at(at, detail));
            Counting { rate, drop_frame }
        });
        if let Some(stated) = cdp_rate
            && !std::mem::replace(&mut self.settled, true)
        {
            let (counted, packets) = (counting.rate.nominal(), stated.nominal());
            if counted == packets && !counting.drop_frame {
                counting.rate = stated;
            } else if !packets.is_multiple_of(counted) && self.forced_rate.is_none() {
                let detail = format!(
                    "time codes were read at {}, but the CDPs say {stated}; --rate changes it",
                    counting.rate
                );
                out.finding(HEADER.at(at, detail));
            }
        }
        Counting { rate: self.forced_rate.unwrap_or(counting.rate), ..*counting }
    }
}
