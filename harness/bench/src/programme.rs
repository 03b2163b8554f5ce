//! The captions that every input holds. Each row has a serial number, so none can be missed.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter};
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use ccproof_model::{Channel, FrameRate, Settings, UnitSink, notation};
use ccproof_reference::carriage::Format;
use ccproof_reference::{Encoder, Recorder};

/// A row and its codes take 21 pairs at most, so line 21 is all but full.
const FRAMES_A_ROW: u64 = 22;
pub const ROWS_AN_HOUR: u64 = 107_892 / FRAMES_A_ROW;

const ENGLISH: &str =
    "the harbour opens at dawn and all boats leave with the first tide of the day ";
const JAPANESE: &str = "あしたの朝は港に強い風がふくでしょう漁船はロープを結んでください";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// On CC1 and on service 1.
    PopOn,
    RollUp,
    Arib,
}

#[derive(Clone, Copy, Debug)]
pub struct Programme {
    pub style: Style,
    /// An even number.
    pub rows: u64,
    /// How often the file holds it.
    pub loops: u64,
}

impl Programme {
    fn row(self, serial: u64) -> String {
        let words = |text: &'static str| text.chars().cycle().skip(serial as usize % 31);
        if self.style == Style::Arib {
            let digits: Vec<_> = "零一二三四五六七八九".chars().collect();
            let number = format!("{serial:07}");
            let number = number.bytes().map(|digit| digits[usize::from(digit - b'0')]);
            return number.chain(words(JAPANESE)).take(15).collect();
        }
        // No pair is the same as the one before, since FFmpeg can take that for a duplicate.
        let (high, low) = (serial / 1000 % 1000, serial % 1000);
        format!("{high:03}-{low:03}:{}.", words(ENGLISH).take(21).collect::<String>())
    }

    /// What is sent when row `serial` is due, in the notation of cases.
    fn line(self, serial: u64) -> Option<String> {
        let (row, window) = (self.row(serial), serial / 2 % 2);
        let next = || self.row(serial + 1);
        Some(match self.style {
            Style::RollUp => format!(
                r#"[CC1] RU3 CR PAC row=15 "{row}" [S1] DF0 visible rows=3 columns=32 vertical=60 CR "{row}""#
            ),
            _ if serial % 2 == 1 => return None,
            Style::PopOn => format!(
                r#"[CC1] RCL ENM PAC row=14 "{row}" PAC row=15 "{0}" EOC
                [S1] DF{window} rows=2 columns=32 vertical=60 "{row}" CR "{0}" DSW {window} DLW {1}"#,
                next(),
                1 - window
            ),
            Style::Arib => format!(
                r#"CS SWF 7 SDF 620 480 SDP 170 30 SSM 36 36 SHS 4 SVS 24
                APS 6 0 YLF "{row}" APS 7 0 WHF "{}""#,
                next()
            ),
        })
    }

    /// Writes it once.
    pub fn write(self, format: Format, settings: &Settings, path: &Path) -> Result<()> {
        let (rate, mut file) = (FrameRate::Fps29_97, BufWriter::new(File::create(path)?));
        let (channel, closing) = match self.style {
            Style::PopOn => (Channel::Caption(1), ["NULL", "[CC1] EDM [S1] DLW all"]),
            // Some decoders show a row's last word only when the row ends.
            Style::RollUp => (Channel::Caption(1), ["CR", "[CC1] EDM [S1] DLW all"]),
            Style::Arib => (Channel::Arib(1), ["NUL", "CS"]),
        };
        let mut findings = ();
        let mut recorder = Recorder::new(format, &mut file, rate, settings, &mut findings)?;
        let mut encoder = Encoder::new(rate, channel.standard());
        let lines = (0..self.rows).map(|serial| self.line(serial));
        for line in [None].into_iter().chain(lines).chain(closing.map(|it| Some(it.into()))) {
            if let Some(line) = line {
                let items = notation::parse(&line, channel).map_err(|cause| anyhow!(cause))?;
                encoder.send(&items).map_err(|cause| anyhow!(cause))?;
            }
            for _ in 0..FRAMES_A_ROW {
                encoder.next_frame().try_for_each(|unit| recorder.unit(&unit))?;
            }
        }
        Ok(recorder.finish()?)
    }

    /// Fails unless the text file has every row, in order.
    pub fn find_in(self, path: &Path) -> Result<()> {
        let serials = (0..self.loops).flat_map(|_| 0..self.rows);
        let mut rows = serials.map(|serial| self.row(serial)).peekable();
        for line in BufReader::new(File::open(path)?).lines() {
            let line = line?;
            while rows.next_if(|row| line.contains(row)).is_some() {}
        }
        match rows.next() {
            Some(row) => bail!("the caption {row:?} is not in {}", path.display()),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use ccproof_reference::{read_units, transcribe};

    use super::*;

    #[test]
    fn the_check_passes_every_row_and_no_less() {
        let folder = tempfile::tempdir().unwrap();
        let (stream, text) = (folder.path().join("stream"), folder.path().join("text"));
        for (style, format, channel) in [
            (Style::PopOn, Format::Scc, Channel::Caption(1)),
            (Style::PopOn, Format::CcData, Channel::Service(1)),
            (Style::RollUp, Format::Scc, Channel::Caption(1)),
            (Style::RollUp, Format::CcData, Channel::Service(1)),
            (Style::Arib, Format::Es, Channel::Arib(1)),
        ] {
            let (programme, plain) = (Programme { style, rows: 6, loops: 1 }, Settings::default());
            programme.write(format, &plain, &stream).unwrap();
            let (units, _) = read_units(format, &std::fs::read(&stream).unwrap(), &plain).unwrap();
            let transcript = transcribe(&units, channel, &plain).unwrap();
            let rows = transcript.screens().flat_map(|(.., screen)| &screen.rows);
            let shown: String = rows.map(|row| row.text() + "\n").collect();
            std::fs::write(&text, &shown).unwrap();
            programme.find_in(&text).unwrap();
            std::fs::write(&text, shown.replace(&programme.row(3), "")).unwrap();
            assert!(programme.find_in(&text).is_err(), "{style:?} on {channel}");
        }
    }
}
