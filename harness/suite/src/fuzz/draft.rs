//! A case made from commands alone, such as a span of a user's file. Its checkpoints say what the
//! reference shows, so unlike a written case it is no evidence about the reference.

use std::fmt::Write;

use ccproof_model::notation::Item;
use ccproof_model::{Channel, FrameRate, Settings, Standard};

use crate::describe::{describe_record, require_screen};
use crate::judge::records_between;
use crate::stream::{ENABLE_FRAMES, SETTLE_FRAMES};
use crate::{Case, Facet, Facets, Level, Stream, parse_cases};

#[derive(Clone, Debug)]
pub struct Draft {
    pub id: String,
    pub says: String,
    /// The clause that the case cites.
    pub clause: String,
    pub level: Level,
    pub channel: Channel,
    pub rate: FrameRate,
    pub settings: Settings,
    /// Options that the decoder always has, and that the case does not name.
    pub receiver: Settings,
    /// What the checkpoints require.
    pub facets: Facets,
    /// Keeps a checkpoint that expects the same as the one before.
    pub repeats: bool,
    /// Also expects screens that hold still while data is arriving, as it always is in a broadcast.
    pub while_busy: bool,
    /// Each with its frame; frames never fall.
    pub lines: Vec<(u64, Vec<(Channel, Item)>)>,
}

impl Draft {
    pub fn new(id: &str, channel: Channel) -> Self {
        let clause = match channel.standard() {
            Standard::Cea608 => "79.101:(f)",
            Standard::Cea708 => "708:8",
            Standard::Arib => "b37:2",
        };
        Self {
            id: id.to_owned(),
            says: String::new(),
            clause: clause.into(),
            level: Level::Shall,
            receiver: Settings::default(),
            repeats: false,
            while_busy: false,
            channel,
            rate: FrameRate::default(),
            settings: Settings::default(),
            facets: [Facet::Text, Facet::Position].into_iter().collect(),
            lines: Vec::new(),
        }
    }

    /// Adds an item to the last line, or to a new one if `frame` is later.
    pub fn send(&mut self, frame: u64, channel: Channel, item: Item) {
        match self.lines.last_mut() {
            Some((last, items)) if *last >= frame => items.push((channel, item)),
            _ => self.lines.push((frame, vec![(channel, item)])),
        }
    }

    /// The case, with a checkpoint wherever the screen has settled.
    pub fn finish(&self) -> Result<Case, String> {
        let mut case = self.open(&[])?;
        let stream = Stream::of(&case).map_err(|error| error.cause)?;
        let mut settings = self.receiver.clone();
        settings.0.extend(self.settings.0.clone());
        let shown = ccproof_reference::transcribe(&stream.units, self.channel, &settings)?;
        let changes: Vec<_> =
            shown.events.iter().map(|(time, _)| self.rate.frame_at(*time)).collect();
        // A timer, such as Delay's, may run out a little early or late.
        let calm = |frame: &u64| {
            let next = changes.partition_point(|change| change + SETTLE_FRAMES <= *frame);
            changes.get(next).is_none_or(|change| *change > frame + 2)
        };
        let mut frames: Vec<_> = stream.settled.iter().copied().filter(calm).collect();
        let busy = if self.while_busy { self.unchecked(&changes, &frames) } else { Vec::new() };
        let busy: Vec<_> = busy.into_iter().filter(calm).collect();
        frames.extend(&busy);
        frames.sort_unstable();
        case = self.open(&frames)?;

        let expect = |(index, frame): (usize, &u64)| {
            let lines = match self.channel.has_screens() {
                true => require_screen(
                    shown.screen_at(case.moment(index)),
                    self.channel.standard(),
                    self.facets,
                ),
                false => records_between(&case, index, &shown).map(describe_record).collect(),
            };
            (
                *frame,
                format!(
                    "expect {}",
                    if lines.is_empty() { "blank".into() } else { lines.join("\n+      ") }
                ),
            )
        };
        let mut checkpoints: Vec<_> = frames.iter().enumerate().map(expect).collect();
        if !self.repeats && self.channel.has_screens() {
            checkpoints.dedup_by(|later, earlier| later.1 == earlier.1);
        }
        if checkpoints.iter().all(|(_, expected)| expected == "expect blank") {
            return Err(format!(
                "nothing stays on show on {} long enough to expect it",
                self.channel
            ));
        }
        for (_, expected) in checkpoints.iter_mut().filter(|it| busy.binary_search(&it.0).is_ok()) {
            expected.insert_str(0, "now ");
        }
        parse_one(&self.text(&checkpoints))
    }

    /// For each change that has no checkpoint before the next, the first frame that could have one.
    fn unchecked(&self, changes: &[u64], checked: &[u64]) -> Vec<u64> {
        let earliest = if self.channel.standard() == Standard::Cea608 { ENABLE_FRAMES } else { 0 };
        let ends = changes.iter().copied().skip(1).chain([u64::MAX]);
        let frames = changes.iter().zip(ends).filter_map(|(start, end)| {
            let next_checked = checked.get(checked.partition_point(|frame| frame < start));
            let frame = (start + SETTLE_FRAMES).max(earliest);
            (frame < end && next_checked.is_none_or(|next| *next >= end)).then_some(frame)
        });
        frames.collect()
    }

    /// The case with checkpoints at `frames` that expect nothing yet.
    fn open(&self, frames: &[u64]) -> Result<Case, String> {
        let checkpoints: Vec<_> =
            frames.iter().map(|frame| (*frame, "now expect any".into())).collect();
        // A case must expect something to be read at all.
        let something = if self.channel.has_screens() { "\"x\"" } else { "RECORD" };
        let mut case = parse_one(&format!("{}@+0 expect {something}", self.text(&checkpoints)))?;
        case.checkpoints.pop();
        Ok(case)
    }

    fn text(&self, checkpoints: &[(u64, String)]) -> String {
        let mut text = format!("case    {}\n", self.id);
        if !self.says.is_empty() {
            let _ = writeln!(text, "says    {}", self.says);
        }
        let _ = writeln!(text, "checks  {} {}\nchannel {}", self.clause, self.level, self.channel);
        if self.rate != FrameRate::default() {
            let _ = writeln!(text, "rate    {}", self.rate);
        }
        for (name, value) in &self.settings.0 {
            let _ = writeln!(text, "setting {name}={value}");
        }
        let spell = |(frame, items): &(u64, Vec<(Channel, Item)>)| {
            let mut current = self.channel;
            let words = items.iter().map(|(channel, item)| {
                match std::mem::replace(&mut current, *channel) {
                    previous if previous == *channel => item.to_string(),
                    _ => format!("[{channel}] {item}"),
                }
            });
            (*frame, words.collect::<Vec<_>>().join("  "))
        };
        let mut steps: Vec<_> =
            self.lines.iter().map(spell).chain(checkpoints.iter().cloned()).collect();
        steps.sort_by_key(|(frame, _)| *frame);
        for (frame, step) in steps {
            let _ = writeln!(text, "@{frame:<5} {step}");
        }
        text
    }
}

fn parse_one(text: &str) -> Result<Case, String> {
    parse_cases("", text)
        .map_err(|error| error.cause)?
        .pop()
        .ok_or_else(|| "there is no case".into())
}
