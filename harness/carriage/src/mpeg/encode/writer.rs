//! Gathers frames into closed groups of pictures, and codes each group in transport order.

use std::mem;

use ccproof_model::{Error, Findings, Payload, Time, Triplet, Unit};

use super::canvas::Canvas;
use super::{Coded, Container, Kind, Plan, h264, mpeg2};
use crate::Writer;
use crate::frames::{Losses, padded, says_something};
use crate::mpeg::options::Options;

/// DVD user data counts a group's frames in five bits.
const GROUP_LEN: usize = 30;
/// ARIB packets and directories that wait for one group to be coded.
const MAX_BESIDE: usize = 1024;

pub struct VideoWriter<C> {
    container: C,
    options: Options,
    /// The label of the group in progress, and the one asked for.
    label: String,
    next_label: Option<String>,
    /// The caption data of the group's frames so far, followed by spare buffers.
    group: Vec<Vec<Triplet>>,
    len: usize,
    /// Frames in the groups already written.
    written: u64,
    groups: u64,
    /// Where in the group the burst in progress is.
    burst: usize,
    /// What goes beside the group's pictures.
    beside: Vec<(Time, Payload<'static>)>,
    /// Frames that the video must have, to last until everything beside it.
    least: u64,
    bytes: Vec<u8>,
    losses: Losses,
}

impl<C: Container> VideoWriter<C> {
    pub fn boxed<'w>(container: C, options: Options) -> Box<dyn Writer + 'w>
    where
        C: 'w,
    {
        Box::new(Self {
            container,
            options,
            label: String::new(),
            next_label: None,
            group: Vec::new(),
            len: 0,
            written: 0,
            groups: 0,
            burst: 0,
            beside: Vec::new(),
            least: 1,
            bytes: Vec::new(),
            losses: Losses::new(options.format),
        })
    }

    fn next_frame(&self) -> u64 {
        self.written + self.len as u64
    }

    /// The channel is always there (CEA-708-B 4.2), so a frame left out gets nulls and padding.
    fn fill_to(&mut self, frame: u64) -> Result<(), Error> {
        (self.next_frame()..frame).try_for_each(|_| self.add_frame(&[]))
    }

    fn add_frame(&mut self, cc_data: &[Triplet]) -> Result<(), Error> {
        let frame = self.next_frame();
        let opens_burst = frame.is_multiple_of(self.options.burst);
        if self.len >= GROUP_LEN && (opens_burst || self.options.dvd) {
            self.write_group()?;
        }
        if self.group.len() == self.len {
            self.group.push(Vec::new());
        }
        self.group[self.len].clear();
        if opens_burst || self.len == 0 {
            self.burst = self.len;
        }
        self.len += 1;
        let picture = &mut self.group[self.burst];
        picture.extend(padded(cc_data, self.options.rate, frame));
        if self.options.burst > 1 {
            // As encoders that burst do. One padding triplet stays, because it ends a packet.
            picture.sort_by_key(|triplet| triplet.field().is_none());
            picture.dedup_by(|next, kept| *next == Triplet::PADDING && *kept == Triplet::PADDING);
        }
        Ok(())
    }

    /// `frame` is the next, or the one just added.
    fn start_group_at(&mut self, frame: u64) -> Result<(), Error> {
        let carried = usize::from(self.next_frame() > frame).min(self.len);
        self.len -= carried;
        let index = self.len;
        self.write_group()?;
        if carried > 0 {
            self.group.swap(0, index);
        }
        (self.len, self.burst) = (carried, 0);
        Ok(())
    }

    fn write_group(&mut self) -> Result<(), Error> {
        let (len, mut beside) = (self.len, mem::take(&mut self.beside).into_iter().peekable());
        let stride = if self.options.b_frames { 3 } else { 1 };
        let draw = |writer: &Self, index: usize| match writer.options.slate {
            true => Canvas::slate(&writer.label, writer.written + index as u64),
            false => Canvas::default(),
        };
        let (mut before, mut coded, mut references) = (Canvas::default(), 0, 0);
        while coded < len {
            let anchor = if coded == 0 { 0 } else { (coded + stride - 1).min(len - 1) };
            let (after, first) = (draw(self, anchor), coded);
            let due = |(time, _): &(Time, _)| {
                self.options.rate.frame_at(*time) <= self.written + anchor as u64
            };
            while let Some((time, payload)) = beside.next_if(due) {
                self.container.beside(time, &payload)?;
            }
            for index in [anchor].into_iter().chain(first..anchor) {
                let kind = match index {
                    0 => Kind::I,
                    _ if index == anchor => Kind::P,
                    _ => Kind::B,
                };
                let (frame, canvas) = (self.written + index as u64, &draw(self, index));
                let (group, before, after) = (&self.group[..len], &before, &after);
                let plan = Plan { kind, frame, index, references, group, canvas, before, after };
                self.bytes.clear();
                match self.options.h264 {
                    true => h264::picture(&plan, self.groups, &self.options, &mut self.bytes),
                    false => mpeg2::picture(&plan, &self.options, &mut self.bytes),
                }
                let pts = self.options.pts(self.options.rate.time_of(frame));
                let (dts, clock) = self.options.decode_times(self.written + coded as u64);
                let is_key = kind == Kind::I;
                self.container.picture(&Coded {
                    bytes: &self.bytes,
                    frame,
                    is_key,
                    pts,
                    dts,
                    clock,
                })?;
                references += u32::from(kind != Kind::B);
                coded += 1;
            }
            before = after;
        }
        self.beside.extend(beside);
        self.groups += u64::from(len > 0);
        (self.written, self.len) = (self.next_frame(), 0);
        Ok(())
    }
}

impl<C: Container> Writer for VideoWriter<C> {
    fn write(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Result<(), Error> {
        let (frame, options) = (self.options.frame_of(unit)?, self.options);
        if let Some(label) = self.next_label.take().filter(|_| options.slate) {
            if self.next_frame() > 0 {
                self.fill_to(frame)?;
                self.start_group_at(frame)?;
            }
            self.label = label;
        }
        match &unit.payload {
            Payload::CcData(cc_data) => {
                let said = |line21: bool| {
                    let of_kind = |triplet: &&Triplet| triplet.field().is_some() == line21;
                    cc_data.iter().filter(of_kind).any(|it| says_something(*it))
                };
                if !options.a53 && said(false) {
                    self.losses.report("CEA-708 data without A/53 user data", unit.at, out);
                }
                if !(options.a53 || options.scte20 || options.dvd) && said(true) {
                    self.losses.report("CEA-608 data without user data", unit.at, out);
                }
                self.fill_to(frame)?;
                self.add_frame(cc_data)?;
            }
            payload if self.container.holds(payload) => {
                self.fill_to(frame)?;
                // A directory takes the time of the next picture in the file, so that picture
                // must be shown next too.
                if matches!(payload, Payload::Directory(_)) {
                    self.start_group_at(frame)?;
                }
                if self.beside.len() == MAX_BESIDE {
                    let (place, limit) = (unit.at.time.to_string(), MAX_BESIDE as u64);
                    let what = "the number of packets in one group of pictures";
                    return Err(Error::OverLimit { place, what, limit });
                }
                self.beside.push((unit.at.time, unit.to_owned().payload));
                self.least = frame + 1;
            }
            _ => self.losses.unit(unit, out),
        }
        Ok(())
    }

    fn label(&mut self, text: &str) {
        self.next_label = Some(text.to_owned());
    }

    fn finish(mut self: Box<Self>, _: &mut dyn Findings) -> Result<(), Error> {
        if let Some(label) = self.next_label.take().filter(|_| self.next_frame() == 0) {
            self.label = label;
        }
        self.fill_to(self.least)?;
        self.write_group()?;
        self.container.finish()
    }
}
