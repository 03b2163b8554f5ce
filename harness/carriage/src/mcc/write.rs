//! The format's owner permits writing it only with their whole notice. We do not ship that text:
//! it is copied from a file that the user already has.

use std::fs::File;
use std::io::Read;

use ccproof_model::text::Lines;
use ccproof_model::{Error, Findings, FrameRate, Payload, Place, Settings, TimeCode, Unit};

use super::{SIGNATURE, detect, letters};
use crate::frames::{Filler, Losses, MAX_FILL_MINUTES};
use crate::textual::{time_code, trim};
use crate::{Format, WriteSeek, Writer, anc, cdp};

/// How far into a file the notice is looked for.
const MAX_HEADER_LEN: u64 = 1 << 16;

/// Not for users: holds the notice itself, where it has been taken from the input.
const NOTICE_TEXT: &str = "notice-text";

/// The comment lines in the header of an MCC file.
fn notice(file: impl Read) -> Result<String, String> {
    let mut lines = Lines::new(file).map_err(|cause| cause.to_string())?;
    let (mut notice, mut is_mcc) = (String::new(), false);
    while let Some(line) = lines.next_line().map_err(|cause| cause.to_string())? {
        if line.offset > MAX_HEADER_LEN {
            return Err(format!("its header is over {MAX_HEADER_LEN} bytes long"));
        }
        let text = trim(&line.text);
        if text.starts_with("//") {
            notice.extend([text, "\r\n"]);
        } else if time_code(text).is_some() {
            break;
        } else {
            is_mcc |= detect(text);
        }
    }
    if !is_mcc {
        return Err("it is not an MCC file".into());
    }
    if !notice.to_ascii_lowercase().contains("permission") {
        return Err("its header has none; name another file with --with notice=FILE.mcc".into());
    }
    Ok(notice)
}

/// Has a writer that is given `settings` copy the notice of the MCC file `input`.
pub fn lend_notice(input: impl Read, settings: &mut Settings) -> Result<(), Error> {
    let refuse =
        |cause| Error::Unsupported(format!("the MCC notice cannot be taken from it: {cause}"));
    settings.set(NOTICE_TEXT, notice(input).map_err(refuse)?);
    Ok(())
}

fn chosen_notice(settings: &Settings) -> Result<String, String> {
    let Some(path) = settings.0.get("notice") else {
        let missing = "MCC may be written only with its owner's notice: \
                       name an MCC file that has it, with --with notice=FILE.mcc";
        return settings.0.get(NOTICE_TEXT).cloned().ok_or_else(|| missing.into());
    };
    let read = File::open(path).map_err(|cause| cause.to_string()).and_then(notice);
    read.map_err(|cause| format!("the MCC notice cannot be taken from {path:?}: {cause}"))
}

pub struct MccWriter<'w> {
    to: &'w mut dyn WriteSeek,
    anc: anc::Writer,
    frames: Filler,
    losses: Losses,
    drop_frame: bool,
    text: Vec<u8>,
}

impl<'w> MccWriter<'w> {
    pub fn new(
        to: &'w mut dyn WriteSeek,
        rate: FrameRate,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let notice = chosen_notice(settings).map_err(Error::Unsupported)?;
        let anc = anc::Writer::new(rate, settings)?;
        let drop_frame = matches!(rate, FrameRate::Fps29_97 | FrameRate::Fps59_94);
        let version = if rate == FrameRate::Fps59_94 { 2 } else { 1 };
        let (nominal, counting) = (rate.nominal(), if drop_frame { "DF" } else { "" });
        // No UUID or date, so that the same input always gives the same file.
        write!(to, "File Format={SIGNATURE} V{version}.0\r\n\r\n{notice}\r\n")?;
        write!(to, "Creation Program=ccproof\r\nTime Code Rate={nominal}{counting}\r\n\r\n")?;
        let (frames, losses) = (Filler::new(rate, MAX_FILL_MINUTES), Losses::new(Format::Mcc));
        Ok(Self { to, anc, frames, losses, drop_frame, text: Vec::new() })
    }

    fn lines(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let rate = self.frames.rate;
        let code = TimeCode::from_frame(rate.frame_at(unit.at.time), rate, self.drop_frame);
        for packet in self.anc.packets(unit, out) {
            let mut bytes: Vec<u8> = packet.words.iter().map(|word| *word as u8).collect();
            bytes.pop();
            bytes.push(cdp::sum(&bytes));
            self.text.clear();
            letters::abbreviate(&bytes, &mut self.text);
            self.text.extend(b"\r\n");
            // The header says whether it is drop-frame, and some readers take only colons.
            write!(self.to, "{}\t", TimeCode { drop_frame: false, ..code })?;
            self.to.write_all(&self.text)?;
        }
        Ok(())
    }
}

impl Writer for MccWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        if !matches!(unit.payload, Payload::CcData(_) | Payload::Directory(_)) {
            self.losses.unit(unit, out);
            return Ok(());
        }
        let rate = self.frames.rate;
        for frame in self.frames.gap(unit.at)? {
            let at = Place { time: rate.time_of(frame), ..unit.at };
            self.lines(&Unit { at, rate, payload: Payload::CcData(Vec::new().into()) }, out)?;
        }
        if matches!(unit.payload, Payload::CcData(_)) {
            self.frames.take();
        }
        self.lines(unit, out)
    }

    fn finish(self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        Ok(self.to.flush()?)
    }
}
