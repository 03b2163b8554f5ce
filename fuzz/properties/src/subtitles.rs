//! The subtitle readers, the layout of their cues on the 608 grid, and the writers.

use std::collections::BTreeSet;
use std::io::Read;

use ccproof_model::{Change, Channel, Error, Finding, Row, Screen, Settings, Time};
use ccproof_reference::present::{
    Cue, Layout, Subtitle, SubtitleWriter, cues_to_screens, read_subtitles,
};

use crate::input::{Sample, Trickle};
use crate::screens;

#[derive(Debug, Default, PartialEq)]
pub struct Cues {
    pub cues: Vec<Cue>,
    pub findings: Vec<Finding>,
    pub error: Option<String>,
}

impl Cues {
    pub fn of(format: Subtitle, mut input: impl Read, settings: &Settings) -> Self {
        let (mut cues, mut findings) = (Vec::new(), Vec::new());
        let mut keep = |cue| {
            cues.push(cue);
            Ok(())
        };
        let result = read_subtitles(format, &mut input, settings, &mut findings, &mut keep);
        assert!(!matches!(result, Err(Error::Io(_))), "bad data gave {result:?}");
        Self { cues, findings, error: result.err().map(|error| error.to_string()) }
    }

    /// Of a file that we wrote.
    pub fn read_back(format: Subtitle, file: &[u8]) -> Self {
        let read = Self::of(format, file, &Settings::default());
        let text = std::str::from_utf8(file).expect("subtitles are written in UTF-8");
        assert!(file.is_empty() || read.error.is_none(), "{:?} in {text}", read.error);
        assert_eq!(read.findings, [], "in {text}");
        read
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.cues.iter().flat_map(|cue| &cue.rows)
    }
}

/// The characters that draw something.
pub fn ink<'a>(rows: impl Iterator<Item = &'a Row>) -> BTreeSet<char> {
    let cells = rows.flat_map(|row| &row.cells);
    cells.filter(|cell| !cell.is_blank()).map(|cell| cell.character).collect()
}

pub fn check(data: &[u8]) {
    let sample = Sample::new(data);
    let format = sample.format(Subtitle::ALL, Subtitle::detect(sample.body));
    let read = Cues::of(format, sample.body, &sample.settings);
    let cut = Cues::of(format, Trickle(sample.body), &sample.settings);
    assert_eq!(read, cut, "{format} reads differently from a pipe");
    assert!(cues_to_screens(read.cues.clone()).is_sorted_by(|a, b| a.0 < b.0));

    let (mut layout, mut findings, mut shown) = (Layout::new(), Vec::new(), Vec::new());
    let mut show = |time, screen: &Screen| shown.push((time, screen.clone()));
    read.cues.iter().for_each(|cue| layout.cue(cue.clone(), &mut findings, &mut show));
    layout.finish(&mut findings, &mut show);
    assert!(shown.is_sorted_by(|a, b| a.0 < b.0), "time does not rise");
    shown.iter().for_each(|(_, screen)| screens::assert_on_grid(screen, false));
    let laid_out = ink(shown.iter().flat_map(|(_, screen)| &screen.rows));
    if findings.is_empty() {
        assert_eq!(ink(read.rows()), laid_out, "the layout drops text in silence");
    }

    let writable = [Subtitle::Srt, Subtitle::Vtt, Subtitle::Ttml];
    let (to, mut findings) = (writable[data.len() % writable.len()], Vec::new());
    let file = write(to, &shown, &mut findings).expect("memory takes it");
    let copied = ink(Cues::read_back(to, &file).rows());
    if findings.is_empty() {
        assert_eq!(laid_out, copied, "{to} changes text in silence");
    }
}

fn write(
    format: Subtitle,
    shown: &[(Time, Screen)],
    findings: &mut Vec<Finding>,
) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut writer = SubtitleWriter::new(format, &mut file, Channel::Caption(1))?;
    for (time, screen) in shown {
        writer.screen(*time, Change::Cut, screen, findings)?;
    }
    writer.finish(shown.last().map_or(Time::ZERO, |(time, _)| *time), findings)?;
    drop(writer);
    Ok(file)
}
