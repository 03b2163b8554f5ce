//! What goes into a user's decoder, and what comes out.

use ccproof_model::{Payload, Time, Transcript, Unit};
use ccproof_reference::present::jsonl;
use ccproof_runner::Trouble;
use ccproof_suite::Case;
use serde_json::{Map, Value, json};

use super::{Error, error};

/// A decoder of one channel.
pub trait Decoder {
    /// Takes the next video frame's caption data. Every frame comes, empty ones too, so this is
    /// also the decoder's clock.
    fn push(&mut self, frame: &Frame);

    /// What a viewer sees now.
    fn screen(&self) -> Screen;
}

/// The caption data of one video frame.
#[derive(Clone, Debug)]
pub struct Frame {
    number: u64,
    time: Time,
    cc_data: Vec<u8>,
    pes: Vec<Vec<u8>>,
}

impl Frame {
    /// Counted from 0.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// When the frame is shown.
    pub fn seconds(&self) -> f64 {
        self.time.seconds()
    }

    /// Three bytes for each entry of `cc_data` (CEA-708-B 4.4.1), 608 and 708 together.
    pub fn cc_data(&self) -> &[u8] {
        &self.cc_data
    }

    /// The ARIB caption PES packets that are due in this frame, each from its start code.
    pub fn pes(&self) -> impl Iterator<Item = &[u8]> {
        self.pes.iter().map(Vec::as_slice)
    }

    /// Every frame up to the last unit's, or up to `last` if that is later.
    pub(super) fn all(units: &[Unit<'_>], last: u64) -> Vec<Self> {
        let Some(Unit { rate, at, .. }) = units.last() else { return Vec::new() };
        let empty = |number| Self {
            number,
            time: rate.time_of(number),
            cc_data: Vec::new(),
            pes: Vec::new(),
        };
        let mut frames: Vec<_> = (0..=last.max(rate.frame_at(at.time))).map(empty).collect();
        for unit in units {
            let frame = &mut frames[rate.frame_at(unit.at.time) as usize];
            frame.cc_data.extend(unit.triplets().iter().flat_map(|triplet| triplet.0));
            if let Payload::Pes(packet) = &unit.payload {
                frame.pes.push(packet.to_vec());
            }
        }
        frames
    }
}

/// What a decoder shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Screen {
    rows: Vec<Value>,
    others: Map<String, Value>,
}

impl Screen {
    /// A blank screen.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row of plain text below the others, one character a cell. `row` and `column` count
    /// from 1 in 608, and from 0 within the window in 708. They matter only if the harness
    /// [observes](crate::Harness::observes) `position`.
    pub fn push_row(&mut self, row: u16, column: u16, text: &str) {
        self.rows.push(json!({"row": row, "column": column, "text": text}));
    }

    /// A screen with attributes, windows or ARIB positions, as an object of the manual's `jsonl`
    /// format. It needs no time.
    ///
    /// ```
    /// ccproof::Screen::from_json(r#"{"rows":[{"text":"HI","spans":[{"italic":true}]}]}"#)?;
    /// # Ok::<(), ccproof::Error>(())
    /// ```
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let mut others: Map<_, _> = serde_json::from_str(text).map_err(error)?;
        others.retain(|key, _| !["frame", "seconds", "channel"].contains(&key.as_str()));
        match others.remove("rows") {
            Some(Value::Array(rows)) => Ok(Self { rows, others }),
            _ => Err(error("a screen has a list of `rows`")),
        }
    }
}

pub(super) fn transcribe(
    mut decoder: impl Decoder,
    case: &Case,
    units: &[Unit<'_>],
) -> Result<Transcript, Trouble> {
    let (mut transcript, mut shown) = (Transcript::default(), Screen::new());
    for frame in Frame::all(units, case.checkpoints.last().map_or(0, |last| last.frame)) {
        decoder.push(&frame);
        let screen = decoder.screen();
        if screen == shown {
            continue;
        }
        let mut line = Value::Object(screen.others.clone());
        (line["frame"], line["rows"]) = (frame.number.into(), screen.rows.clone().into());
        let event = jsonl::parse_line(&line.to_string(), case.rate, case.channel);
        let unreadable =
            |cause| Trouble::Nonsense(format!("its screen at frame {}: {cause}", frame.number));
        transcript.events.extend(event.map_err(unreadable)?);
        shown = screen;
    }
    Ok(transcript)
}
