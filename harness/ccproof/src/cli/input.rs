//! The flags and messages of the commands that read a user's file.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use ccproof_model::{Channel, Finding, FrameRate, Settings, Severity, Time, TimeCode};
use ccproof_reference::{Group, Kind, Source, Survey, Tally};
use ccproof_suite::clause_title;

use super::output::note;

/// The largest decoder file, list of known failures or result file, in bytes.
const MAX_TEXT: u64 = 256 << 20;

#[derive(clap::Args)]
pub struct Input {
    /// The file to read, or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// The input's format, if its content does not tell (see `list --formats`)
    #[arg(long, value_name = "FORMAT", help_heading = "Reading")]
    from: Option<Kind>,
    /// The input's frame rate, for a format that does not state it, such as SCC
    #[arg(long, help_heading = "Reading")]
    rate: Option<FrameRate>,
    /// The character set of 708's P16 codes
    #[arg(long, value_parser = ["unicode", "euc-kr"], help_heading = "Reading")]
    p16: Option<String>,
    /// A setting of the receiver or the format (see `list --settings`)
    #[arg(long = "set", value_name = "NAME=VALUE", help_heading = "Reading")]
    settings: Vec<String>,
}

impl Input {
    /// A file that is named with no flags of its own.
    pub fn of(path: &Path) -> Self {
        Self { path: path.into(), from: None, rate: None, p16: None, settings: Vec::new() }
    }

    /// For the front of a message.
    pub fn name(&self) -> String {
        if self.path == Path::new("-") {
            "standard input".into()
        } else {
            self.path.display().to_string()
        }
    }

    pub fn open(&self, lenient: bool) -> Result<(Source, Settings)> {
        let mut settings = Settings::from_iter(&self.settings);
        ccproof_reference::vet_settings(&settings).map_err(|cause| anyhow!("--set: {cause}"))?;
        settings.0.extend(self.rate.map(|rate| ("rate".into(), rate.to_string())));
        settings.0.extend(self.p16.clone().map(|set| ("p16".into(), set)));
        if lenient {
            settings.set("lenient", "yes");
        }
        Ok((Source::open(&self.path, self.from).with_context(|| self.name())?, settings))
    }

    /// A first pass, to learn what the file holds.
    pub fn survey(&self, source: &mut Source, settings: &Settings) -> Result<Survey> {
        source
            .keep()
            .and_then(|()| Survey::of(source, settings, &mut ()))
            .with_context(|| self.name())
    }

    /// The channel that was asked for, or else the first that has captions.
    pub fn channel(
        &self,
        asked: Option<Channel>,
        source: &mut Source,
        settings: &Settings,
    ) -> Result<Channel> {
        if let Some(channel) = asked {
            return Ok(channel);
        }
        let survey = source.keep().and_then(|()| Survey::glance(source, settings));
        let survey = survey.with_context(|| self.name())?;
        let mut channels = survey.channels.iter().map(|(channel, _)| *channel);
        let Some(first) = channels.find(|channel| channel.has_screens()) else {
            bail!("{}: it has no captions{}", self.name(), also(&survey, None));
        };
        let later =
            if survey.partial { "; `check` lists any channel that starts later" } else { "" };
        note(&format!("{}: using {first}{}{later}", self.name(), also(&survey, Some(first))));
        Ok(first)
    }

    /// Says that a channel gave nothing, and names those that would.
    pub fn silence(&self, channel: Channel, source: &mut Source, settings: &Settings) -> String {
        if matches!(source.kind, Kind::Subtitles(_)) {
            return format!("{}: it has no cues", self.name());
        }
        let survey = source.is_kept().then(|| self.survey(source, settings).ok()).flatten();
        let others = survey.map(|survey| also(&survey, Some(channel))).unwrap_or_default();
        format!("{}: nothing shows on {channel}{others}", self.name())
    }

    /// Sums up the damage on standard error. `remedy` is the flag that keeps lost text.
    pub fn note_damage(&self, tally: &Tally, remedy: &str) {
        for group in &tally.groups {
            let first = group.first();
            let more =
                if group.count > 1 { format!(" ({} times)", group.count) } else { String::new() };
            let cost = if group.cost_text {
                format!(" This cost caption text, which {remedy} keeps.")
            } else {
                String::new()
            };
            let severity = first.rule.severity.min(Severity::Warning);
            note(&format!(
                "{}: {severity}: {}{more}. {}{cost}",
                self.name(),
                headline(first),
                gist(group)
            ));
        }
    }
}

/// "; it also has CC3, S1 (eng)".
pub fn also(survey: &Survey, besides: Option<Channel>) -> String {
    let others = survey.channels.iter().filter(|(channel, _)| Some(*channel) != besides);
    let others: Vec<_> = others.map(with_language).collect();
    if others.is_empty() {
        String::new()
    } else {
        format!("; --channel picks from {}", others.join(", "))
    }
}

pub fn with_language((channel, language): &(Channel, Option<String>)) -> String {
    language
        .as_ref()
        .map_or_else(|| channel.to_string(), |language| format!("{channel} ({language})"))
}

/// The rule that a finding breaks.
pub fn headline(finding: &Finding) -> String {
    let channel = finding.channel.map(|channel| format!("{channel}: ")).unwrap_or_default();
    let rule = finding.rule;
    format!(
        "{channel}{} [{}, {}]",
        rule.summary.trim_end_matches('.'),
        rule.id,
        clause_title(rule.clause)
    )
}

/// Where a finding is in its file, and the values at fault.
pub fn instance(finding: &Finding) -> String {
    format!("at {}, byte {}{}", finding.at.time, finding.at.offset, detail(finding))
}

/// A group's first finding and its other losses, in sentences. Byte 0 is not named, since that is
/// also what a screen, a cue or a frame of our own making has for its place.
pub fn gist(group: &Group) -> String {
    let first = group.first();
    let mut text = match first.at.offset {
        0 => format!("First at {}{}.", first.at.time, detail(first)),
        _ => format!("First {}.", instance(first)),
    };
    if !group.other_losses.is_empty() {
        text += &format!(" Also: {}.", group.other_losses.join("; "));
    }
    text
}

fn detail(finding: &Finding) -> String {
    if finding.detail.is_empty() { String::new() } else { format!(": {}", finding.detail) }
}

/// A moment on the command line, which may need the stream's rate.
#[derive(Clone, Copy, Debug)]
pub enum Moment {
    Time(Time),
    Frame(u64),
    Code(TimeCode),
}

impl Moment {
    pub fn at(self, rate: FrameRate) -> Time {
        match self {
            Self::Time(time) => time,
            Self::Frame(frame) => rate.time_of(frame),
            Self::Code(code) => rate.time_of(code.frame(rate)),
        }
    }
}

impl std::str::FromStr for Moment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let clock = || {
            let text = text.strip_suffix('s').unwrap_or(text).replace(',', ".");
            let parts = text
                .split(':')
                .map(|part| part.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0));
            let parts = parts.collect::<Option<Vec<_>>>().filter(|parts| parts.len() <= 3)?;
            Some(Self::Time(Time::from_seconds(
                parts.iter().fold(0.0, |sum, part| sum * 60.0 + part),
            )))
        };
        let frame =
            || text.strip_prefix('@').or(text.strip_suffix('f'))?.parse().ok().map(Self::Frame);
        frame().or_else(clock).or_else(|| text.parse().ok().map(Self::Code)).ok_or(
            "write seconds (12.5), a clock time (00:00:12.500), a time code (00:00:12;15) or a frame (@375)",
        )
    }
}

/// A small text file, however it was saved.
pub fn read_text(path: &Path) -> Result<String> {
    let read = || {
        let mut bytes = Vec::new();
        if std::fs::File::open(path)?.take(MAX_TEXT + 1).read_to_end(&mut bytes)? as u64 > MAX_TEXT
        {
            bail!("its size is over the limit of {MAX_TEXT} bytes");
        }
        let (text, guess) = ccproof_model::text::decode_noting_guess(&bytes)?;
        guess.iter().for_each(|guess| note(&format!("{}: {guess}", path.display())));
        Ok(text)
    };
    read().with_context(|| path.display().to_string())
}
