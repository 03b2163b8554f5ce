//! Captions to ancillary packets, with the timing of A3, A4 and Supplement 2.3.

use std::collections::VecDeque;

use ccproof_model::{Error, FrameRate, Payload, Place, Settings, Time, keywords};

use super::{Emit, MAX_HELD, Sender};
use crate::b24::{Body, Control, Group, Language, Op, Pes, Profile, Token};
use crate::b37::analog::AnalogPage;
use crate::b37::{Draft, Fields, Format, Kind, MANAGEMENT_LEAD, Page, Timing, avoid_split_crc};
use crate::decoder::MAX_CORRECTION;
use crate::receiver::Caption;
use crate::settings;

/// Text is embedded this long after its frame (A4.2).
const EMBEDDING_DELAY: Time = Time::from_millis(200);
/// The longest run of dummies: a stream's times could ask for any number.
const MAX_IDLE: Time = Time::from_millis(600_000);

keywords! {
    /// Table A3-1.
    pub enum SendMode {
        Sequential = "sequential",
        Buffer = "buffer",
        Advance = "advance",
    }
}

keywords! {
    /// Table 2-16.
    pub enum DataType {
        Pts = "pts",
        Time = "time",
    }
}

#[derive(Clone)]
pub struct PacketSender {
    fields: Fields,
    mode: SendMode,
    data_type: DataType,
    ecc: bool,
    dummies: bool,
    /// Of captions that name none.
    assumed: Option<Format>,
    /// Fixed by the first caption, unless a conversion gives it.
    format: Option<Format>,
    /// The last management data of the captions, and of the superimposed text.
    management: [Option<Group>; 2],
    /// Management data that goes out alone unless text follows at once.
    owed: Option<Caption>,
    waiting: VecDeque<(u64, Draft)>,
    /// The first field that no packet has taken.
    free: u64,
    /// The field after the last packet given out, and the one after the last that was no dummy.
    sent: Option<(u64, u64)>,
    count: usize,
    ts_counter: u8,
    offset: u64,
}

impl PacketSender {
    pub fn new(rate: FrameRate, settings: &Settings) -> Result<Self, String> {
        let on = |name| !settings.0.contains_key(name) || settings.flag(name);
        Ok(Self {
            fields: Fields(rate),
            mode: settings.get(settings::SEND_MODE)?.unwrap_or(SendMode::Sequential),
            data_type: settings.get(settings::DISPLAY_TIMING)?.unwrap_or(DataType::Pts),
            ecc: on(settings::ECC),
            dummies: on(settings::DUMMIES),
            assumed: settings.get(settings::FORMAT)?,
            format: None,
            management: [None, None],
            owed: None,
            waiting: VecDeque::new(),
            free: 0,
            sent: None,
            count: 0,
            ts_counter: 0,
            offset: 0,
        })
    }

    pub fn sending(self, rate: FrameRate, format: Format) -> Self {
        Self { fields: Fields(rate), format: Some(format), ..self }
    }

    /// The first field of a page of `count` packets.
    fn due(&self, time: Time, count: usize) -> u64 {
        match self.mode {
            SendMode::Advance => self.fields.at(time).saturating_sub(count as u64),
            _ => self.fields.at(time) + self.fields.at(EMBEDDING_DELAY),
        }
    }

    fn queue(&mut self, first: u64, drafts: Vec<Draft>) {
        self.free = self.free.max(first);
        for draft in drafts {
            self.waiting.push_back((self.free, draft));
            self.free += 1;
        }
    }

    /// Queues a group from field `due`, or as soon after as there is room, and gives that field.
    fn page(&mut self, caption: &Caption, group: &Group, format: Format, due: u64) -> u64 {
        let (first, rate, language) = (due.max(self.free), self.fields.0, group.language());
        let time = if language.is_some() { caption.time } else { self.fields.time(first) };
        let timing = match self.data_type {
            DataType::Time => {
                Timing::time(rate.frame_at(time) as i64 - self.fields.frame(first) as i64, rate)
            }
            DataType::Pts => {
                let ticks = i128::from(time.ticks()) - i128::from(self.fields.time(first).ticks());
                Timing::pts(ticks.div_euclid(300) as i64)
            }
        };
        let (ccis, superimpose) = (caption.ccis.or(Some(format.ccis())), caption.superimpose);
        let pes =
            &Pes { ccis, superimpose, group: &group.to_bytes() }.to_bytes(caption.time.as_90khz());
        let drafts =
            Page { format, language, timing, pid: Page::PID, pes }.drafts(&mut self.ts_counter);
        self.queue(first, drafts);
        first
    }

    fn send_owed(&mut self) {
        if let (Some(caption), Some(format)) = (self.owed.take(), self.format) {
            let due =
                self.due(caption.time, 1).saturating_sub(self.fields.covering(MANAGEMENT_LEAD));
            self.page(&caption, &caption.group, format, due);
        }
    }

    fn emit(&mut self, field: u64, mut draft: Draft, emit: &mut Emit<'_>) -> Result<(), Error> {
        draft.header.ecc = self.ecc;
        draft.header.buffered = self.mode != SendMode::Sequential;
        draft.header.continuity = self.count as u8 & 15;
        let words = draft.words();
        self.count = self.count.wrapping_add(1);
        let at = Place { time: self.fields.time(field), offset: self.offset };
        emit(at, Payload::Ancillary { line: self.fields.line(field), words: words[..].into() })
    }

    /// Fills the idle fields before `end` (A2).
    fn idle_until(&mut self, end: u64, emit: &mut Emit<'_>) -> Result<(), Error> {
        let (Some((next, busy)), Some(format), true) = (self.sent, self.format, self.dummies)
        else {
            return Ok(());
        };
        self.sent = Some((next.max(end), busy));
        let mut idle = next..end.min(busy + self.fields.covering(MAX_IDLE));
        idle.try_for_each(|field| self.emit(field, Draft::blank(format, Kind::Dummy), emit))
    }
}

impl Sender for PacketSender {
    fn send(&mut self, mut caption: Caption) {
        let format = *self.format.get_or_insert_with(|| format_of(&caption, self.assumed));
        self.offset = caption.at.offset;
        if format == Format::Analog {
            // The frame after the last packet stands in for the PTS (Supplement 2.3.1).
            let drafts = AnalogPage::of_statement(caption.group.units).drafts(&mut self.ts_counter);
            return self
                .queue(self.fields.at(caption.time).saturating_sub(drafts.len() as u64), drafts);
        }
        avoid_split_crc(&mut caption.group);
        let Some(language) = caption.group.language() else {
            if self
                .owed
                .as_ref()
                .is_some_and(|owed| owed.time < caption.time || owed.group != caption.group)
            {
                self.send_owed();
            }
            self.management[usize::from(caption.superimpose)] = Some(caption.group.clone());
            self.owed = Some(caption);
            return;
        };
        self.owed = None;
        let management =
            self.management[usize::from(caption.superimpose)].clone().unwrap_or_else(|| {
                let languages =
                    (1..=language).map(|number| Language::new(number, format.display_format()));
                Group {
                    set_b: caption.group.set_b,
                    ..Group::new(Body::Management(languages.collect()), Vec::new())
                }
            });
        let due = self.due(caption.time, Page::packets_for(caption.group.to_bytes().len()));
        let lead = self.fields.covering(MANAGEMENT_LEAD);
        let managed = self.page(&caption, &management, format, due.saturating_sub(lead));
        self.page(&caption, &caption.group, format, due.max(managed + lead));
    }

    fn drain(&mut self, until: Option<Time>, emit: &mut Emit<'_>) -> Result<(), Error> {
        if self.owed.as_ref().is_some_and(|owed| until.is_none_or(|until| owed.time < until)) {
            self.send_owed();
        }
        let end = until.map(|until| self.fields.covering(until));
        loop {
            let end = end.filter(|_| self.waiting.len() <= MAX_HELD).unwrap_or(u64::MAX);
            let Some((field, draft)) = self.waiting.pop_front_if(|packet| packet.0 < end) else {
                break;
            };
            self.idle_until(field, emit)?;
            self.emit(field, draft, emit)?;
            self.sent = Some((field + 1, field + 1));
        }
        self.free = self.free.max(end.unwrap_or(0));
        // A frame of dummies ends the stream: MediaInfo cuts short the packet that ends a file.
        let last = self.sent.map_or(0, |(_, busy)| busy + self.fields.of_frame(1));
        self.idle_until(end.unwrap_or(last), emit)
    }

    fn lead(&self) -> Time {
        let early = self.mode == SendMode::Advance || self.format == Some(Format::Analog);
        if early { MAX_CORRECTION } else { Time::ZERO }
    }
}

/// From CCIS, the management data or SWF, whichever the caption has.
fn format_of(caption: &Caption, assumed: Option<Format>) -> Format {
    let mut listed = match &caption.group.body {
        Body::Management(languages) => languages.first().map(|language| language.format),
        Body::Statement(_) => None,
    };
    caption.group.tokens(Profile::Full, &mut |token, _| {
        if let Token::Control(Control { op: Op::Swf, values: [format @ ..=12, ..], .. }) = token {
            listed.get_or_insert(format as u8 + 1);
        }
    });
    // As in decoding: only one source gives the number that lists mobile captions.
    let mobile = assumed.filter(|format| *format == Format::Mobile);
    let listed = listed.map(Format::of_display_format);
    caption.declared_format().or(mobile).or(listed).or(assumed).unwrap_or(Format::Hd)
}
