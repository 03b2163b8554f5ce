use std::io::{self, Write};

use anyhow::{Context, Result};
use ccproof_model::text::printable;
use ccproof_model::{Finding, Findings, FrameRate, Severity};
use ccproof_reference::{Group, Kind, Survey, Tally};
use serde_json::{Value, json};

use super::decode::Layout;
use super::input::{Input, headline, instance, with_language};
use super::{Status, output};

/// List every violation in a stream; exit 1 if one breaks a "shall"
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ccproof check show.mcc\n  ccproof check show.ts --all --format jsonl"
)]
pub struct Check {
    #[arg(long, default_value = "text")]
    format: Layout,
    /// List each repeat, in the order of the stream
    #[arg(long)]
    all: bool,
    /// The mildest severity that gives exit status 1: error, warning or note
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: Severity,
    #[command(flatten)]
    input: Input,
}

struct Printer<W> {
    out: W,
    layout: Layout,
    rate: FrameRate,
    /// The first failure to print.
    result: io::Result<()>,
}

impl<W: Write> Printer<W> {
    fn line(&mut self, line: &str) {
        if self.result.is_ok() {
            self.result = writeln!(self.out, "{}", printable(line));
        }
    }

    fn json(&mut self, value: &Value) {
        if self.result.is_ok() {
            self.result = writeln!(self.out, "{value}");
        }
    }

    fn summary(&mut self, name: &str, kind: Kind, survey: &Survey, tally: &Tally) {
        let (start, end) = survey.span.unwrap_or_default();
        let [notes, warnings, errors] =
            [Severity::Note, Severity::Warning, Severity::Error].map(|it| tally.count(it));
        if self.layout == Layout::Jsonl {
            let channels = survey
                .channels
                .iter()
                .map(|(channel, language)| json!({"channel": channel, "language": language}));
            return self.json(&json!({"summary": {
                "format": kind.to_string(), "rate": survey.rate, "start": start.seconds(), "end": end.seconds(),
                "channels": channels.collect::<Vec<_>>(), "errors": errors, "warnings": warnings, "notes": notes,
            }}));
        }
        self.line(&format!("{name}: {kind}, {} frames a second, {start} to {end}", survey.rate));
        let channels: Vec<_> = survey.channels.iter().map(with_language).collect();
        self.line(&format!(
            "channels: {}",
            if channels.is_empty() { "none has captions".into() } else { channels.join(", ") }
        ));
        self.line(&format!("errors: {errors}, warnings: {warnings}, notes: {notes}"));
    }

    fn group(&mut self, group: &Group) {
        let first = group.first();
        if self.layout == Layout::Jsonl {
            return self.json(&json!({
                "rule": first.rule.id, "severity": first.rule.severity, "clause": first.rule.clause,
                "summary": first.rule.summary, "channel": first.channel,
                "frame": self.rate.frame_at(first.at.time), "seconds": first.at.time.millis() as f64 / 1e3,
                "offset": first.at.offset, "detail": first.detail, "count": group.count,
                "last": {"seconds": group.last.time.millis() as f64 / 1e3, "offset": group.last.offset},
            }));
        }
        self.line("");
        self.line(&format!("{}: {}", first.rule.severity, headline(first)));
        for example in &group.examples {
            self.line(&format!("  {}", instance(example)));
        }
        let more = group.count - group.examples.len() as u64;
        if more > 0 {
            self.line(&format!(
                "  and {more} more, the last at {}, byte {}",
                group.last.time, group.last.offset
            ));
        }
    }
}

impl<W: Write> Findings for Printer<W> {
    fn finding(&mut self, finding: Finding) {
        self.group(&Group::from(finding));
    }
}

impl Check {
    pub fn execute(self) -> Result<Status> {
        let (mut source, settings) = self.input.open(false)?;
        let name = self.input.name();
        if self.all {
            source.keep().context(name.clone())?;
        }
        let mut tally = Tally::default();
        let survey = Survey::of(&mut source, &settings, &mut tally).context(name.clone())?;
        let mut printer = Printer {
            out: output::stdout(),
            layout: self.format,
            rate: survey.rate,
            result: Ok(()),
        };
        printer.summary(&name, source.kind, &survey, &tally);
        tally.groups.sort_by_key(|group| std::cmp::Reverse(group.first().rule.severity));
        if self.all {
            Survey::of(&mut source, &settings, &mut printer).context(name)?;
        } else {
            tally.groups.iter().for_each(|group| printer.group(group));
        }
        output::unless_closed(printer.result.and_then(|()| printer.out.flush()))?;
        Ok(Status::unless(
            tally.groups.iter().any(|group| group.first().rule.severity >= self.fail_on),
        ))
    }
}
