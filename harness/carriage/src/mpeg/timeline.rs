//! Puts pictures into display order (CEA-708-B 4.4.1), merges in the data of other streams, and
//! counts time from the earliest presentation.

use std::collections::VecDeque;

use ccproof_model::{
    Error, FrameRate, Payload, Place, Rule, ServiceEntry, Settings, Time, Triplet, Unit, UnitSink,
};

use super::clock::{self, Clock, MAX_GAP, SECOND, Stamp, TICKS_PER_PTS};
use super::rules;
use super::video::{Chooser, Picture};
use crate::anc;

/// Pictures held for reordering: twice what H.264 allows a decoder, counted in fields.
pub const MAX_HELD_PICTURES: usize = 64;
/// Packets of other streams held until their picture is due.
pub const MAX_HELD_PACKETS: usize = 1024;

/// Caption data that is not in a picture.
pub enum Packet {
    Directory(Vec<ServiceEntry>),
    Ancillary {
        line: u16,
        words: Vec<u16>,
    },
    /// The low bytes of an ancillary packet made around a CDP.
    Cdp(Vec<u8>),
    Pes(Vec<u8>),
    Pairs(Vec<Triplet>),
}

struct Held {
    time: Option<i64>,
    /// Reordering never crosses from one run to the next.
    run: u64,
    picture: Picture,
}

impl Held {
    fn precedes(&self, other: &Self) -> bool {
        self.run == other.run
            && match (self.time.zip(other.time), self.picture.order.zip(other.picture.order)) {
                (Some((this, other)), _) | (_, Some((this, other))) => this < other,
                _ => false,
            }
    }
}

pub struct Timeline<'o> {
    out: &'o mut dyn UnitSink,
    ancillary: anc::Reader,
    chooser: Chooser,
    clock: Clock,
    /// Long steps forward are splices, as in broadcasts. MP4 times mean what they say.
    broadcast: bool,
    /// Time stamps for which a signalled discontinuity is still awaited.
    discontinuity: u8,
    /// The first PTS of other streams, until there is a clock to place them by.
    early: Vec<i64>,
    pictures: VecDeque<Held>,
    packets: VecDeque<(i64, u64, Packet)>,
    /// A new directory takes the time of whatever follows it in the file.
    directories: VecDeque<(u64, Vec<ServiceEntry>)>,
    spare: Vec<Picture>,
    run: u64,
    /// Fields since the last picture that had a time stamp.
    unstamped: i64,
    /// A stamped picture has come since the last packet.
    video_is_live: bool,
    video_leads: bool,
    earliest: Option<i64>,
    zero: Option<i64>,
    /// The length of a frame, once it is stated or measured.
    step: Option<i64>,
    forced_step: Option<i64>,
    /// The end of the last picture released.
    next: Option<i64>,
    last: Time,
}

impl<'o> Timeline<'o> {
    pub fn new(
        broadcast: bool,
        settings: &Settings,
        out: &'o mut dyn UnitSink,
    ) -> Result<Self, Error> {
        Ok(Self {
            out,
            ancillary: anc::Reader::new(settings)?,
            chooser: Chooser::default(),
            clock: Clock::new(broadcast),
            broadcast,
            discontinuity: 0,
            early: Vec::new(),
            pictures: VecDeque::new(),
            packets: VecDeque::new(),
            directories: VecDeque::new(),
            spare: Vec::new(),
            run: 0,
            unstamped: 0,
            video_is_live: false,
            video_leads: false,
            earliest: None,
            zero: None,
            step: None,
            forced_step: crate::options::rate(settings)?.map(clock::period),
            next: None,
            last: Time::ZERO,
        })
    }

    /// Reports a fault of the container, at the time that reading has reached.
    pub fn report(&mut self, rule: &'static Rule, offset: u64, detail: impl Into<String>) {
        let elapsed =
            self.clock.now().zip(self.zero.or(self.earliest)).map(|(now, zero)| now - zero);
        let time = Time::from_ticks(elapsed.unwrap_or(0).max(0) as u64);
        self.out.finding(rule.at(Place { time, offset }, detail));
    }

    /// Something, perhaps sound, is presented at `pts`: time zero is no later.
    pub fn presents(&mut self, pts: i64) {
        let time = self.clock.place(pts);
        match self.clock.now() {
            _ if !self.broadcast => self.begins_by(time),
            Some(now) if (time - now).abs() <= MAX_GAP => self.begins_by(time),
            None if self.early.len() < MAX_HELD_PACKETS => self.early.push(pts),
            _ => {}
        }
    }

    fn begins_by(&mut self, time: i64) {
        self.earliest = Some(self.earliest.map_or(time, |earliest| earliest.min(time)));
    }

    /// For a caption track, whose own samples are too sparse to show the rate.
    pub fn set_step(&mut self, step: Option<i64>) {
        self.step = step.or(self.step);
    }

    /// The stream says that its next jump is meant.
    pub fn expect_jump(&mut self) {
        // The picture or the two fields before it are still on their way here.
        self.discontinuity = 3;
    }

    /// An empty picture, with the buffers of one that is finished with.
    pub fn blank(&mut self) -> Picture {
        self.spare.pop().unwrap_or_default()
    }

    fn follow(&mut self, stamp: Stamp, offset: u64, dense: bool) -> i64 {
        if self.clock.now().is_none() {
            self.date_directories(i64::MIN, offset);
        }
        let signalled = self.discontinuity > 0;
        self.discontinuity = self.discontinuity.saturating_sub(1);
        // Video that takes over from a data stream is not in step with it.
        let takes_over = dense && !self.video_leads;
        if let Some(step) =
            self.clock.jump(stamp).filter(|step| !takes_over || step.abs() > MAX_GAP)
        {
            if step < 0 || signalled || self.broadcast && dense {
                let frame = self.step.or_else(|| self.measure());
                let frame = frame.unwrap_or(clock::period(FrameRate::default()));
                self.clock.splice(stamp, frame * self.unstamped.clamp(2, 1 << 20) / 2);
                self.run += 1;
            }
            if !signalled && (dense || step < 0) {
                let seconds = step as f64 / SECOND as f64;
                self.report(rules::TIME_JUMP, offset, format!("by {seconds:+.3} s"));
            }
        }
        self.unstamped = 0;
        let time = self.clock.advance(stamp);
        if self.broadcast {
            self.begins_by(time);
        }
        while let Some(pts) = self.early.pop() {
            self.presents(pts);
        }
        time
    }

    /// Takes pictures in the order in which they are coded.
    pub fn picture(&mut self, picture: Picture) -> Result<(), Error> {
        let time = picture.stamp.map(|stamp| self.follow(stamp, picture.offset, true));
        self.unstamped += i64::from(picture.fields);
        if let Some(time) = time {
            (self.video_leads, self.video_is_live) = (true, true);
            self.date_directories(time, picture.offset);
        }
        self.run += u64::from(picture.starts_run);
        let held = Held { time, run: self.run, picture };
        let later = self.pictures.iter().rev().take_while(|other| held.precedes(other)).count();
        self.pictures.insert(self.pictures.len() - later, held);
        if self.pictures.len() > MAX_HELD_PICTURES {
            self.release_picture()?;
        }
        self.release_surplus()
    }

    /// A packet without a PTS is due at once.
    pub fn packet(&mut self, pts: Option<i64>, offset: u64, packet: Packet) -> Result<(), Error> {
        let time = self.tick(pts, offset);
        self.hold(time, offset, packet);
        self.release_surplus()
    }

    /// Places a data stream's PTS. Such a stream keeps the time only while there is no video.
    pub fn tick(&mut self, pts: Option<i64>, offset: u64) -> i64 {
        let now = self.clock.now().unwrap_or(i64::MIN);
        let Some(pts) = pts else { return now };
        let live = std::mem::take(&mut self.video_is_live);
        let mut time = self.clock.place(pts);
        if !self.video_leads || time.abs_diff(now) > MAX_GAP as u64 && !live {
            self.video_leads = false;
            time = self.follow(Stamp { pts, dts: None }, offset, false);
        } else if time.abs_diff(now) > MAX_GAP as u64 {
            self.report(rules::TIME_JUMP, offset, "a caption packet's PTS is far from the video's");
            time = now;
        }
        self.presents(pts);
        self.date_directories(time, offset);
        time
    }

    pub fn directory(&mut self, offset: u64, entries: Vec<ServiceEntry>) -> Result<(), Error> {
        if self.directories.len() == MAX_HELD_PICTURES {
            self.date_directories(self.clock.now().unwrap_or(i64::MIN), offset);
        }
        self.directories.push_back((offset, entries));
        self.release_surplus()
    }

    fn date_directories(&mut self, time: i64, reached: u64) {
        while let Some((offset, entries)) = self.directories.pop_front_if(|it| it.0 <= reached) {
            self.hold(time, offset, Packet::Directory(entries));
        }
    }

    fn hold(&mut self, time: i64, offset: u64, packet: Packet) {
        let index = self.packets.partition_point(|(other, ..)| *other <= time);
        self.packets.insert(index, (time, offset, packet));
    }

    /// The frame length that the held pictures show, or failing them the ancillary packets.
    fn measure(&self) -> Option<i64> {
        let mut fields = 0;
        let stamped = self.pictures.iter().filter_map(|held| {
            let before = fields;
            fields += i64::from(held.picture.fields);
            Some((held.time?, before))
        });
        let mut marks: Vec<_> = stamped.collect();
        if marks.is_empty() {
            let packets = self.packets.iter().zip(0..);
            let ancillary =
                packets.filter(|((.., packet), _)| matches!(packet, Packet::Ancillary { .. }));
            marks.extend(ancillary.map(|((time, ..), index)| (*time, index * 2)));
        }
        let step = |pair: &[(i64, i64)]| {
            pair[1].0.saturating_sub(pair[0].0).saturating_mul(2) / (pair[1].1 - pair[0].1).max(1)
        };
        clock::usual_step(marks.windows(2).map(step))
    }

    fn frame_step(&mut self) -> i64 {
        if self.step.is_none() {
            let stated = self.pictures.front().and_then(|held| held.picture.step);
            self.step = stated.or_else(|| self.measure());
        }
        let step = *self.step.get_or_insert(clock::period(FrameRate::default()));
        self.forced_step.unwrap_or(step)
    }

    /// Time from zero, never falling. A PTS is rounded to 90 kHz, so one that is that close to the
    /// start of a frame means it.
    fn place(&mut self, time: i64, offset: u64, rate: FrameRate) -> Place {
        if time != i64::MIN {
            let zero = *self.zero.get_or_insert(self.earliest.unwrap_or(time));
            let time = Time::from_ticks((time - zero).max(0) as u64);
            let frame = rate.time_of(rate.frame_at(time));
            let exact = frame.ticks().abs_diff(time.ticks()) <= TICKS_PER_PTS as u64;
            self.last = self.last.max(if exact { frame } else { time });
        }
        Place { time: self.last, offset }
    }

    /// The time of the first picture of all, counted back from the first that has a stamp.
    fn first_time(&mut self, step: i64) -> i64 {
        let unstamped = self.pictures.iter().take_while(|held| held.time.is_none());
        let fields: i64 = unstamped.map(|held| i64::from(held.picture.fields)).sum();
        let stamped = self.pictures.iter().find_map(|held| held.time);
        let time = stamped.map_or(0, |time| time - fields * step / 2);
        if self.broadcast {
            self.begins_by(time);
        }
        time
    }

    fn release_picture(&mut self) -> Result<(), Error> {
        if let Some(stated) = self.pictures.front().and_then(|held| held.picture.step) {
            self.step = Some(stated);
        }
        let step = self.frame_step();
        let due = self.next.unwrap_or_else(|| self.first_time(step));
        let Some(Held { time, run, mut picture }) = self.pictures.pop_front() else {
            return Ok(());
        };
        let time = time.unwrap_or(due);
        self.next = Some((time + step * i64::from(picture.fields) / 2).min(clock::MAX_TICKS));
        while self.packets.front().is_some_and(|(other, ..)| *other <= time) {
            self.release_packet()?;
        }

        // DVD data rides on the group's first coded picture, which B-pictures may precede.
        for held in self.pictures.iter_mut().take(8).take_while(|held| held.run == run) {
            self.chooser.take_group(&mut held.picture);
        }
        let following = self.pictures.front();
        let ends_run = following.is_none_or(|held| held.run != run);
        let shown_for = following.and_then(|held| held.time).map(|next| next - time);
        let rate = clock::rate_of(step);
        let at = self.place(time, picture.offset, rate);
        picture.check_count(rate, shown_for);
        self.chooser.choose(&mut picture, ends_run);
        for (rule, detail) in picture.faults.drain(..) {
            self.out.finding(rule.at(at, detail));
        }
        if !picture.cc_data.is_empty() {
            let payload = Payload::CcData(picture.cc_data.as_slice().into());
            self.emit(&Unit { at, rate, payload })?;
        }
        self.spare.push(picture.cleared());
        Ok(())
    }

    fn release_surplus(&mut self) -> Result<(), Error> {
        while self.packets.len() > MAX_HELD_PACKETS {
            // Video that has stopped must not wait behind the packets that follow it.
            let due = self.pictures.front().zip(self.packets.front());
            if due.is_some_and(|(held, (time, ..))| held.time.is_none_or(|held| held < *time)) {
                self.release_picture()?;
            } else {
                self.release_packet()?;
            }
        }
        Ok(())
    }

    fn release_packet(&mut self) -> Result<(), Error> {
        let rate = clock::rate_of(self.frame_step());
        let Some((time, offset, packet)) = self.packets.pop_front() else { return Ok(()) };
        let at = self.place(time, offset, rate);
        self.ancillary.assume(rate);
        let payload = match packet {
            Packet::Cdp(bytes) => {
                return self.ancillary.eight_bit(at, anc::USUAL_LINE, &bytes, self.out);
            }
            Packet::Ancillary { line, words } => {
                return self.ancillary.packet(at, line, &words, self.out);
            }
            Packet::Directory(entries) => Payload::Directory(entries.into()),
            Packet::Pes(bytes) => Payload::Pes(bytes.into()),
            Packet::Pairs(pairs) => Payload::CcData(pairs.into()),
        };
        self.emit(&Unit { at, rate, payload })
    }

    fn emit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        // The ancillary reader holds back its latest picture, which is the earlier.
        self.ancillary.finish(self.out)?;
        self.out.unit(unit)
    }

    pub fn finish(mut self) -> Result<(), Error> {
        self.date_directories(self.clock.now().unwrap_or(i64::MIN), u64::MAX);
        while !self.pictures.is_empty() {
            self.release_picture()?;
        }
        while !self.packets.is_empty() {
            self.release_packet()?;
        }
        self.ancillary.finish(self.out)
    }
}
