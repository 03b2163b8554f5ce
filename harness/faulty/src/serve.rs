//! The decoder's side of the pipe protocol (docs/decoders.md).

use std::collections::BTreeMap;
use std::io::{BufRead, Write};

use anyhow::{Context, Result};
use ccproof_model::{
    Channel, Event, FrameRate, Payload, Place, ServiceEntry, Settings, Triplet, Unit,
};
use ccproof_reference::present::jsonl;
use serde::Deserialize;

use crate::Specimen;

#[derive(Deserialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Request {
    Start(Start),
    Data(Data),
    End,
    #[serde(other)]
    Unknown,
}

#[derive(Deserialize)]
struct Start {
    channel: Channel,
    rate: FrameRate,
    settings: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Data {
    frame: u64,
    cc_data: Option<String>,
    directory: Option<String>,
    pes: Option<String>,
    words: Option<String>,
}

fn numbers(hex: &str, digits: usize) -> Result<Vec<u16>> {
    let number = |digits| Ok(u16::from_str_radix(str::from_utf8(digits)?, 16)?);
    hex.as_bytes().chunks(digits).map(number).collect()
}

fn bytes(hex: &str) -> Result<Vec<u8>> {
    Ok(numbers(hex, 2)?.into_iter().map(|byte| byte as u8).collect())
}

impl Data {
    fn payload(&self) -> Result<Payload<'static>> {
        Ok(if let Some(hex) = &self.cc_data {
            Payload::CcData(bytes(hex)?.as_chunks().0.iter().copied().map(Triplet).collect())
        } else if let Some(hex) = &self.directory {
            let bytes = bytes(hex)?;
            let entries = bytes.as_chunks().0.iter().copied().map(ServiceEntry::from_bytes);
            Payload::Directory(entries.collect())
        } else if let Some(hex) = &self.pes {
            Payload::Pes(bytes(hex)?.into())
        } else {
            let hex = self.words.as_ref().context("it holds no data")?;
            Payload::Ancillary { line: 19, words: numbers(hex, 3)?.into() }
        })
    }
}

/// Answers case after case, until the input ends.
pub fn serve(specimen: &Specimen, input: impl BufRead, out: &mut dyn Write) -> Result<()> {
    let (mut start, mut units) = (None, Vec::new());
    for (number, line) in (1..).zip(input.lines()) {
        let place = || format!("line {number}");
        match serde_json::from_str(&line?).with_context(place)? {
            Request::Start(next) => (start, units) = (Some(next), Vec::new()),
            Request::Data(data) => {
                let rate = start.as_ref().context("data before start").with_context(place)?.rate;
                let at = Place { time: rate.time_of(data.frame), offset: 0 };
                units.push(Unit { at, rate, payload: data.payload().with_context(place)? });
            }
            Request::End => {
                let Start { channel, rate, settings } =
                    start.take().context("end before start").with_context(place)?;
                let units = std::mem::take(&mut units);
                for (time, event) in specimen.transcribe(units, channel, Settings(settings)).events
                {
                    match event {
                        Event::Screen(_, it) => jsonl::write_screen(out, rate, time, channel, &it),
                        Event::Record(it) => jsonl::write_record(out, rate, time, channel, &it),
                    }?;
                }
                writeln!(out, r#"{{"event":"done"}}"#)?;
                out.flush()?;
            }
            Request::Unknown => {}
        }
    }
    Ok(())
}
