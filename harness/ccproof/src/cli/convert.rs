use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use ccproof_model::{Channel, Error, FrameRate, Settings, Standard};
use ccproof_reference::carriage::Format;
use ccproof_reference::{Conversion, Feed, Group, Job, Kind, Source, Survey, Tally};

use super::Status;
use super::input::{Input, also};
use super::output::{Output, note};

const EXAMPLES: &str = "\
Examples:
  ccproof convert show.ts show.srt --channel S1        captions to subtitles
  ccproof convert show.srt show.scc                    subtitles to 608
  ccproof convert show.scc show.cdp --into S1          608 to 708
  ccproof convert show.mcc show.ts --to ts-h264        one carrier to another
  ccproof convert en.scc both.cdp --merge es.scc       line 21 from several files
  ccproof convert hd.pes sd.b37 --with convert=hd-to-sd";

/// Convert between carriers, subtitles and standards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The output's format [default: by its extension]
    #[arg(long, value_name = "FORMAT", help_heading = "Writing")]
    to: Option<Kind>,
    /// The channel to convert; for subtitles, the one to put them on [default: the first]
    #[arg(long, short, help_heading = "Reading")]
    channel: Option<Channel>,
    /// Encode the screens anew on this 608 or 708 channel, in place of copying the data
    #[arg(long, value_name = "CHANNEL", help_heading = "Writing")]
    into: Option<Channel>,
    /// The output's frame rate [default: the input's]
    #[arg(long, value_name = "RATE", help_heading = "Writing")]
    to_rate: Option<FrameRate>,
    /// A setting of the output's format, or an ARIB conversion (see `list --settings`)
    #[arg(long = "with", value_name = "NAME=VALUE", help_heading = "Writing")]
    options: Vec<String>,
    /// Merge in this file's line 21 captions, Text and XDS; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    merge: Vec<PathBuf>,
    /// Drop what the standards tell a receiver to drop
    #[arg(long, help_heading = "Reading")]
    strict: bool,
}

impl Convert {
    pub fn execute(self) -> Result<Status> {
        let name = self.output.display().to_string();
        let to = self.to.or_else(|| Kind::from_path(&self.output));
        let to = to.ok_or_else(|| {
            anyhow!("{name}: its extension names no format; --to does (see `list --formats`)")
        })?;
        let (mut source, mut reading) = self.input.open(!self.strict)?;
        let mut writing = Settings::from_iter(&self.options);
        ccproof_reference::vet_settings(&writing).map_err(|cause| anyhow!("--with: {cause}"))?;
        // These can mean only one thing, whichever flag gave them.
        for name in ["convert", "notice", "select", "xds"] {
            writing.0.extend(reading.0.remove_entry(name));
        }
        if [source.kind, to] == [Kind::Carrier(Format::Mcc); 2] && !writing.0.contains_key("notice")
        {
            source.lend_notice(&mut writing).with_context(|| self.input.name())?;
        }
        let conversion = self.plan(to, &mut source, &reading, &mut writing)?;
        if matches!(conversion, Conversion::Subtitle { .. }) {
            reading.0.extend(writing.0.remove_entry("convert"));
        }

        let inputs = [std::slice::from_ref(&self.input.path), &self.merge].concat();
        let mut output = Output::create(&self.output, &inputs)?;
        let feeds = self.feeds(conversion, &mut source, &reading, &mut writing)?;
        let mut tally = Tally::default();
        let cancelled = ccproof_runner::interrupted;
        let job = Job { source: &mut source, reading: &reading, writing: &writing, cancelled };
        let shown = match (conversion, feeds) {
            (Conversion::Copy { to, rate }, Some(feeds)) => {
                job.merge(feeds, (to, rate), output.file(), &mut tally).map(|()| true)
            }
            _ => job.run(conversion, output.file(), &mut tally),
        };
        self.input.note_damage(&tally, "leaving out --strict");
        let shown = shown.map_err(|error| {
            let both = matches!(error, Error::Io(_) | Error::Unsupported(_));
            anyhow!(error).context(if both {
                format!("{} to {name}", self.input.name())
            } else {
                self.input.name()
            })
        })?;
        if let Conversion::Subtitle { from, .. } | Conversion::Encode { from, .. } = conversion
            && !shown
        {
            bail!(self.input.silence(from, &mut source, &reading));
        }
        // Ctrl-C also ends whatever feeds standard input, which looks like the end of the file.
        anyhow::ensure!(!cancelled(), "interrupted");
        output.commit()?;
        Ok(Status::Fine)
    }

    /// The files to merge in, if there is any merging to do.
    fn feeds(
        &self,
        conversion: Conversion,
        source: &mut Source,
        reading: &Settings,
        writing: &mut Settings,
    ) -> Result<Option<Vec<Feed>>> {
        if self.merge.is_empty() && !writing.flag("select") && !writing.flag("xds") {
            return Ok(None);
        }
        let Conversion::Copy { rate, .. } = conversion else {
            bail!("merging goes from carriers to a carrier, without --into; convert in two steps");
        };
        let feeds = self.merge.iter().map(|path| feed(path, reading, rate));
        let (feeds, mut surveys): (Vec<_>, Vec<_>) = feeds.collect::<Result<_>>()?;
        surveys.insert(0, self.input.survey(source, reading)?);
        // The last choice of a channel holds: the user's, or else the first file with text on it.
        let mut choices = Vec::new();
        for (index, survey) in surveys.iter().enumerate().rev() {
            let channels = survey.channels.iter().map(|(channel, _)| channel);
            let own = channels.filter(|it| matches!(it, Channel::Caption(_) | Channel::Text(_)));
            choices.extend(own.map(|channel| format!("{channel}:{}", index + 1)));
        }
        choices.extend(writing.0.remove("select"));
        if !choices.is_empty() {
            writing.set("select", choices.join(","));
        }
        Ok(Some(feeds))
    }

    fn plan(
        &self,
        to: Kind,
        source: &mut Source,
        reading: &Settings,
        writing: &mut Settings,
    ) -> Result<Conversion> {
        let cues = matches!(source.kind, Kind::Subtitles(_));
        let to = match to {
            Kind::Carrier(format) => format,
            Kind::Subtitles(_) if self.into.is_some() => {
                bail!("--into needs a carrier to write, such as .scc or .cdp")
            }
            Kind::Subtitles(to) if cues => {
                return Ok(Conversion::Subtitle { from: Channel::Caption(1), to });
            }
            Kind::Subtitles(to) => {
                return Ok(Conversion::Subtitle {
                    from: self.input.channel(self.channel, source, reading)?,
                    to,
                });
            }
        };
        let survey = if cues { Survey::default() } else { self.input.survey(source, reading)? };
        let line21_only = matches!(to, Format::Scc | Format::Y4m);
        let rate =
            self.to_rate.unwrap_or(if line21_only { FrameRate::default() } else { survey.rate });
        let present: Vec<_> = survey.channels.iter().map(|(channel, _)| *channel).collect();
        let to = if self.into.is_none() { self.arib_carrier(to, &present, writing)? } else { to };
        let first = present.iter().copied().find(|channel| channel.has_screens());
        let (from, into) = match (self.channel, self.into) {
            _ if cues => (
                Some(Channel::Caption(1)),
                self.into.or(self.channel).or(Some(Channel::Caption(1))),
            ),
            // Asking a 608 file for a 708 service can only mean making one.
            (Some(asked), None) if !present.contains(&asked) && makes_708(first, asked) => {
                (first, Some(asked))
            }
            (Some(asked), _) if !present.contains(&asked) => {
                bail!("{}: it has nothing on {asked}{}", self.input.name(), also(&survey, None));
            }
            (asked, into) => (asked.or(first), into),
        };
        let target = into.or(self.channel);
        if to == Format::Scc && target.and_then(Channel::field) == Some(ccproof_model::Field::Two) {
            writing.set("field", "2");
        } else if let Some(target) = target.filter(|target| !to.holds(*target)) {
            bail!("{to} cannot hold {target}; --into names another channel to encode it on");
        } else if into.is_none()
            && !writing.flag("field")
            && first.is_some()
            && !present.iter().any(|it| to.holds(*it))
        {
            bail!(
                "{to} cannot hold any channel of {}{}; --into encodes one anew",
                self.input.name(),
                also(&survey, None)
            );
        }
        let Some(into) = into else {
            survey
                .span
                .with_context(|| format!("{}: it has no caption data", self.input.name()))?;
            return Ok(Conversion::Copy { to, rate });
        };
        let from = from.with_context(|| format!("{}: it has no captions", self.input.name()))?;
        let kept = |it: &&Channel| {
            **it == from || makes_708(Some(from), into) && it.standard() == Standard::Cea608
        };
        for channel in present.iter().filter(|channel| !kept(channel)) {
            note(&format!(
                "{}: {into} is made from {from}, and {channel} is left out",
                self.input.name()
            ));
        }
        Ok(Conversion::Encode { from, into, to, rate })
    }

    /// `to`, or the kind of transport stream that a bare `.ts` must mean for ARIB captions.
    fn arib_carrier(&self, to: Format, present: &[Channel], writing: &Settings) -> Result<Format> {
        let is_arib = |channel: &Channel| channel.standard() == Standard::Arib;
        let conversion = writing.0.get("convert");
        if conversion.is_some() && !present.iter().any(is_arib) {
            bail!("{}: it has no ARIB captions to convert", self.input.name());
        }
        let analog = conversion.is_some_and(|name| name.to_lowercase().ends_with("to-analog"));
        let open = to == Format::Ts && self.to.is_none();
        if open && !present.is_empty() && present.iter().all(is_arib) {
            let packets = analog || present.contains(&Channel::Packets);
            return Ok(if packets { Format::St2038 } else { Format::TsArib });
        }
        if analog && !to.takes_b37_packets() {
            bail!("{to} cannot hold analog captions, which exist only in B37 packets");
        }
        Ok(to)
    }
}

/// Reads a file that is to be merged in.
fn feed(path: &Path, reading: &Settings, rate: FrameRate) -> Result<(Feed, Survey)> {
    let input = Input::of(path);
    let (mut source, _) = input.open(true)?;
    source.keep().with_context(|| input.name())?;
    // One `--set field` cannot speak for several SCC files, so each of these goes by its own codes.
    let (mut reading, mut tally) = (reading.clone(), Tally::default());
    reading.0.remove("field");
    let mut survey = Survey::of(&mut source, &reading, &mut tally).with_context(|| input.name())?;
    let of_field_2 =
        |group: &Group| ["scc.field", "608.xds-on-field-1"].contains(&group.first().rule.id);
    if source.kind == Kind::Carrier(Format::Scc) && tally.groups.iter().any(of_field_2) {
        note(&format!("{}: it has the codes of field 2, so it goes there", input.name()));
        reading.set("field", "2");
        survey = input.survey(&mut source, &reading)?;
    }
    let channels = survey.channels.iter().map(|(channel, _)| *channel);
    let (line21, others): (Vec<_>, Vec<_>) =
        channels.partition(|it| it.standard() == Standard::Cea608);
    anyhow::ensure!(!line21.is_empty(), "{}: it has no line 21 data to merge", input.name());
    for channel in others {
        note(&format!("{}: only line 21 is merged, and {channel} is left out", input.name()));
    }

    let (writing, mut tally) = (&Settings::default(), Tally::default());
    let job = Job {
        source: &mut source,
        reading: &reading,
        writing,
        cancelled: ccproof_runner::interrupted,
    };
    let feed = Feed::of(job, rate, &mut tally);
    input.note_damage(&tally, "leaving out --strict");
    Ok((feed.with_context(|| input.name())?, survey))
}

fn makes_708(from: Option<Channel>, into: Channel) -> bool {
    from.is_some_and(|from| from.standard() == Standard::Cea608)
        && matches!(into, Channel::Service(_))
}
