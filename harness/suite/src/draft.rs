//! A case made from commands alone, such as a span of a user's file. Its checkpoints say what the
//! reference shows, so unlike a written case it is no evidence about the reference.

use std::fmt::Write;

use ccproof_model::notation::Item;
use ccproof_model::{Channel, FrameRate, Settings, Standard};

use crate::describe::{describe_record, describe_screen};
use crate::judge::records_between;
use crate::{Case, Facet, Facets, Stream, parse_cases};

#[derive(Clone, Debug)]
pub struct Draft {
    pub id: String,
    pub says: String,
    /// The clause that the case cites.
    pub clause: String,
    pub channel: Channel,
    pub rate: FrameRate,
    pub settings: Settings,
    /// What the checkpoints describe.
    pub facets: Facets,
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

    /// The text of the case, with a checkpoint wherever the screen settles on something new.
    pub fn write(&self) -> Result<String, String> {
        let last = self.lines.last().map_or(0, |(frame, _)| *frame);
        let mut case = self.parse(&self.text(&[(last, "now expect any".into())]))?;
        case.checkpoints.clear();
        let stream = Stream::of(&case).map_err(|error| error.cause)?;
        let shown = stream.decode(&case)?;
        let changes: Vec<_> =
            shown.events.iter().map(|(time, _)| self.rate.frame_at(*time)).collect();
        let calm = |frame: &u64| {
            let next =
                changes.partition_point(|change| change + crate::stream::SETTLE_FRAMES <= *frame);
            changes.get(next).is_none_or(|change| change > frame)
        };
        let frames: Vec<_> = stream.settled.iter().copied().filter(calm).collect();
        let open: Vec<_> = frames.iter().map(|frame| (*frame, "expect any".into())).collect();
        let case = self.parse(&self.text(&open))?;

        let mut checkpoints: Vec<(u64, String)> = Vec::new();
        for (index, frame) in frames.into_iter().enumerate() {
            let lines = match self.channel.has_screens() {
                true => describe_screen(
                    shown.screen_at(case.moment(index)),
                    self.channel.standard(),
                    self.facets,
                ),
                false => records_between(&case, index, &shown).map(describe_record).collect(),
            };
            let expected = format!(
                "expect {}",
                if lines.is_empty() { "blank".into() } else { lines.join("\n+      ") }
            );
            let repeat = checkpoints.last().is_some_and(|(_, last)| *last == expected);
            if !(repeat && (self.channel.has_screens() || lines.is_empty())) {
                checkpoints.push((frame, expected));
            }
        }
        if checkpoints.iter().all(|(_, expected)| expected == "expect blank") {
            return Err(format!(
                "nothing stays on show on {} long enough to expect it",
                self.channel
            ));
        }
        let text = self.text(&checkpoints);
        parse_cases("", &text).map_err(|error| error.cause)?;
        Ok(text)
    }

    /// Reads a text whose checkpoints are still open.
    fn parse(&self, text: &str) -> Result<Case, String> {
        let mut cases = parse_cases("", &format!("{text}@+0 now expect {}", self.anything()))
            .map_err(|it| it.cause)?;
        let mut case = cases.pop().ok_or("there is no case")?;
        case.checkpoints.pop();
        Ok(case)
    }

    fn anything(&self) -> &'static str {
        if self.channel.has_screens() { "\"x\"" } else { "RECORD" }
    }

    fn text(&self, checkpoints: &[(u64, String)]) -> String {
        let mut text = format!("case    {}\n", self.id);
        if !self.says.is_empty() {
            let _ = writeln!(text, "says    {}", self.says);
        }
        let _ = writeln!(text, "checks  {} shall\nchannel {}", self.clause, self.channel);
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
