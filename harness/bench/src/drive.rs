//! The drivers that are written in Rust. Like those in `peers`, each reads a file, hands its frames
//! or data groups to a decoder, and takes each new screen.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::Path;

use anyhow::{Result, anyhow};
use cc_data::decode::Cea708Decoder;
use cc_data::{CcTriplet, CcType};
use ccproof_model::{
    Change, Channel, Error, Events, Finding, Findings, FrameRate, Payload, Place, Record, Row,
    Screen, Settings, Time, Triplet, Unit,
};
use ccproof_reference::{Source, Viewer};

const RATE: FrameRate = FrameRate::Fps29_97;
const CC_COUNT: usize = RATE.cc_count();
const READ_LEN: usize = 1024 * 3 * CC_COUNT;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Driver {
    Cea608,
    Cea708,
    Arib,
    CcData,
    /// Reads the file, and does nothing with it.
    Read,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    /// Prints only how many screens there were. This is what is timed.
    Count,
    /// Prints the text of each screen before that.
    Text,
}

struct Screens {
    mode: Mode,
    count: u64,
    out: BufWriter<StdoutLock<'static>>,
}

impl Screens {
    fn take(&mut self, text: impl FnOnce() -> String) {
        self.count += 1;
        if self.mode == Mode::Text {
            // A line that is lost fails the check of the captions.
            let _ = writeln!(self.out, "{}", text());
        }
    }

    fn take_ours(&mut self, screen: &Screen) {
        let rows = &black_box(screen).rows;
        self.take(|| rows.iter().map(Row::text).collect::<Vec<_>>().join("\n"));
    }
}

impl Findings for Screens {
    fn finding(&mut self, _: Finding) {}
}

impl Events for Screens {
    fn screen(&mut self, _: Time, _: Change, screen: &Screen) {
        self.take_ours(screen);
    }

    fn record(&mut self, _: Time, _: Record) {}
}

impl Viewer for Screens {
    fn screen(&mut self, _: FrameRate, _: Time, _: Change, screen: &Screen) -> Result<(), Error> {
        self.take_ours(screen);
        Ok(())
    }
}

pub fn drive(driver: Driver, file: &Path, mode: Mode) -> Result<()> {
    let mut screens = Screens { mode, count: 0, out: BufWriter::new(io::stdout().lock()) };
    match driver {
        Driver::Cea608 => ours(Channel::Caption(1), is_field_1, file, &mut screens)?,
        Driver::Cea708 => ours(Channel::Service(1), is_dtvcc, file, &mut screens)?,
        Driver::Arib => {
            let (source, settings) = (&mut Source::open(file, None)?, &Settings::default());
            ccproof_reference::watch(source, Channel::Arib(1), settings, &mut screens, &mut ())?;
        }
        Driver::CcData => cc_data(file, &mut screens)?,
        Driver::Read => each_frame(file, |_| {})?,
    }
    writeln!(screens.out, "{}", screens.count)?;
    Ok(screens.out.flush()?)
}

fn each_frame(file: &Path, mut each: impl FnMut(&[[u8; 3]; CC_COUNT])) -> io::Result<()> {
    let (mut file, mut buffer, mut len) = (File::open(file)?, vec![0; READ_LEN], 0);
    while let count @ 1.. = file.read(&mut buffer[len..])? {
        let end = len + count;
        buffer[..end].as_chunks().0.as_chunks().0.iter().for_each(&mut each);
        len = end % (3 * CC_COUNT);
        buffer.copy_within(end - len..end, 0);
    }
    Ok(())
}

fn is_field_1(triplet: &[u8; 3]) -> bool {
    triplet[0] & 7 == 4
}

fn is_dtvcc(triplet: &[u8; 3]) -> bool {
    triplet[0] & 6 == 6
}

/// Like its peers, the decoder is given only the valid triplets that it can use.
fn ours(
    channel: Channel,
    wanted: impl Fn(&[u8; 3]) -> bool,
    file: &Path,
    screens: &mut Screens,
) -> Result<()> {
    let decoder = ccproof_reference::decoder(channel, &Settings::default());
    let (mut decoder, mut at) = (decoder.map_err(|cause| anyhow!(cause))?, Place::default());
    let mut triplets = Vec::new();
    each_frame(file, |frame| {
        triplets.clear();
        triplets.extend(frame.iter().filter(|triplet| wanted(triplet)).copied().map(Triplet));
        let payload = Payload::CcData(triplets.as_slice().into());
        decoder.push(&Unit { at, rate: RATE, payload }, screens);
        at.time = at.time + RATE.period();
    })?;
    decoder.finish(screens);
    Ok(())
}

/// cc-data does not say when its screen changes. It is asked only after a frame with 708 data.
fn cc_data(file: &Path, screens: &mut Screens) -> Result<()> {
    let (mut decoder, mut shown, mut triplets) = (Cea708Decoder::new(), String::new(), Vec::new());
    Ok(each_frame(file, |frame| {
        triplets.clear();
        for &[head, cc_data_1, cc_data_2] in frame.iter().filter(|triplet| is_dtvcc(triplet)) {
            let cc_type = CcType::from_bits(head & 3);
            triplets.push(CcTriplet { cc_valid: true, cc_type, cc_data_1, cc_data_2 });
        }
        if triplets.is_empty() {
            return;
        }
        decoder.push_triplets(&triplets);
        let text = decoder.service_text(1);
        if text != shown {
            screens.take(|| text.clone());
            shown = text;
        }
    })?)
}
