//! Interlaced 29.97 Hz video that is black but for lines 21 and 284.

use std::collections::VecDeque;

use ccproof_model::{Error, Field, Findings, FrameRate, Payload, Settings, Unit};

use super::synthesis::Synthesiser;
use super::{BLANKING_LUMA, FIELD_1_ROW, SIGNATURE, WIDTH};
use crate::frames::{Filler, Losses, NULL_PAIR, says_something};
use crate::pacer::Pacer;
use crate::{Format, WriteSeek, Writer, options};

/// The top of a 486-line picture: enough rows for tools that search for the waveform.
const DEFAULT_HEIGHT: usize = 32;
/// At that height, silence takes 62 MB a minute.
const MAX_FILL_MINUTES: u64 = 70;
/// Pairs of one field that wait for their frame. Past this, the video runs ahead to take them.
const MAX_QUEUE: usize = 4096;

pub struct Y4mWriter<'w> {
    to: &'w mut dyn WriteSeek,
    synthesiser: Synthesiser,
    picture: Vec<u8>,
    rows: [usize; 2],
    pacers: [Pacer; 2],
    /// Frames with a pair, or with no signal. All others have nulls.
    queues: [VecDeque<(u64, Option<[u8; 2]>)>; 2],
    rate: FrameRate,
    written: u64,
    end: u64,
    input: Filler,
    losses: Losses,
}

impl<'w> Y4mWriter<'w> {
    pub fn new(
        to: &'w mut dyn WriteSeek,
        framed_at: FrameRate,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let synthesiser = Synthesiser::new(settings)?;
        let height = options::within(settings, "line21-height", DEFAULT_HEIGHT..=525)?;
        let height = height.unwrap_or(DEFAULT_HEIGHT);
        let row = options::within(settings, "line21-row", 0..=height - 2)?.unwrap_or(FIELD_1_ROW);
        let rate = if framed_at == FrameRate::Fps30 { framed_at } else { FrameRate::Fps29_97 };
        let (frames, seconds) = rate.ratio();
        writeln!(to, "{SIGNATURE} W{WIDTH} H{height} F{frames}:{seconds} Ib A10:11 C420mpeg2")?;
        let mut picture = vec![BLANKING_LUMA as u8; WIDTH * height];
        picture.resize(WIDTH * (height + height.div_ceil(2)), 128);
        Ok(Self {
            to,
            synthesiser,
            picture,
            rows: if settings.flag("line21-swap") { [row + 1, row] } else { [row, row + 1] },
            pacers: [Field::One, Field::Two].map(|field| Pacer::new(field, rate)),
            queues: Default::default(),
            rate,
            written: 0,
            end: 0,
            input: Filler::new(
                framed_at,
                (MAX_FILL_MINUTES * DEFAULT_HEIGHT as u64).div_ceil(height as u64),
            ),
            losses: Losses::new(Format::Y4m),
        })
    }

    fn frame(&mut self) -> std::io::Result<()> {
        for (queue, row) in self.queues.iter_mut().zip(self.rows) {
            let due = queue.pop_front_if(|(frame, _)| *frame <= self.written);
            let pair = due.map_or(Some(NULL_PAIR), |(_, pair)| pair);
            self.synthesiser.draw(pair, &mut self.picture[row * WIDTH..]);
        }
        self.written += 1;
        self.to.write_all(b"FRAME\n")?;
        self.to.write_all(&self.picture)
    }

    fn queue(&mut self, field: Field, unit: &Unit<'_>, out: &mut dyn Findings) {
        let (pacer, queue) = (&mut self.pacers[field as usize], &mut self.queues[field as usize]);
        let own = || unit.triplets().iter().filter(|triplet| triplet.field() == Some(field));
        queue.extend(own().filter_map(|t| Some((pacer.frame(*t, unit, out)?, Some(t.data())))));
        // A pair that is not valid has no run-in (CEA-708-B 4.4.1). At other rates such pairs
        // only stand in for the field whose turn it is not.
        if unit.rate == self.rate && own().next().is_some() && !own().any(|t| t.valid()) {
            let frame = self.rate.frame_at(unit.at.time);
            queue.extend(queue.back().is_none_or(|last| last.0 < frame).then_some((frame, None)));
        }
    }
}

impl Writer for Y4mWriter<'_> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let Payload::CcData(triplets) = &unit.payload else {
            self.losses.unit(unit, out);
            return Ok(());
        };
        if triplets.iter().any(|triplet| triplet.field().is_none() && says_something(*triplet)) {
            self.losses.report("CEA-708 data", unit.at, out);
        }
        self.input.gap(unit.at)?;
        self.input.take();
        self.queue(Field::One, unit, out);
        self.queue(Field::Two, unit, out);
        self.end = self.rate.frame_at(unit.at.time) + 1;
        while self.written + 2 < self.end || self.queues.iter().any(|q| q.len() > MAX_QUEUE) {
            self.frame()?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        while self.written < self.end || self.queues.iter().any(|queue| !queue.is_empty()) {
            self.frame()?;
        }
        Ok(self.to.flush()?)
    }
}
