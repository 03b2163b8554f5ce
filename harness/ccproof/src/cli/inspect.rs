use std::io::Write;

use anyhow::{Context, Result, anyhow, ensure};
use ccproof_model::notation::hex;
use ccproof_model::text::printable;
use ccproof_model::{Channel, Error, FrameRate, Trace};
use ccproof_reference::Tally;
use ccproof_suite::Draft;

use super::input::{Input, Moment};
use super::{Status, output};

/// The most commands that `--case` puts in a case.
const MAX_CUT: usize = 100_000;

const EXAMPLES: &str = "\
Examples:
  ccproof inspect show.ts --channel S1 --start 12 --end 20
  ccproof inspect show.ts --channel CC1 --start 12 --end 20 --case 608.my.bug > my.case";

/// Spell a stream out, layer by layer, in the notation of cases
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// Only this channel, and the layers under it
    #[arg(long, short)]
    channel: Option<Channel>,
    /// Leave out what comes before this: seconds, a clock time, a time code or @FRAME
    #[arg(long, value_name = "TIME")]
    start: Option<Moment>,
    /// Leave out what comes after this
    #[arg(long, value_name = "TIME")]
    end: Option<Moment>,
    /// Only these layers, as the fourth column names them
    #[arg(long, value_delimiter = ',', conflicts_with = "case")]
    layer: Vec<String>,
    /// Print the span as a new case with this id
    #[arg(long, value_name = "ID")]
    case: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl Inspect {
    fn within(&self, rate: FrameRate, trace: &Trace) -> bool {
        let millis = trace.at.time.millis();
        self.start.is_none_or(|start| millis >= start.at(rate).millis())
            && self.end.is_none_or(|end| millis <= end.at(rate).millis())
    }

    pub fn execute(self) -> Result<Status> {
        let mut tally = Tally::default();
        match &self.case {
            Some(id) => self.cut(id, &mut tally)?,
            None => self.print(&mut tally)?,
        }
        self.input.note_damage(&tally, "--lenient");
        Ok(Status::Fine)
    }

    fn print(&self, tally: &mut Tally) -> Result<()> {
        let (mut source, settings) = self.input.open(false)?;
        let (mut out, mut silent) = (output::stdout(), true);
        let print = |rate: FrameRate, standard, trace: Trace| {
            let on_channel = self
                .channel
                .is_none_or(|it| trace.channel.map_or(it.standard() == standard, |own| own == it));
            let in_layer =
                self.layer.is_empty() || self.layer.iter().any(|layer| layer == trace.layer);
            if !(on_channel && in_layer && self.within(rate, &trace)) {
                return Ok(());
            }
            if std::mem::take(&mut silent) {
                writeln!(
                    out,
                    "{:12}  {:8} {:>10}  {:10} {:7} {:40}  bytes",
                    "time", "frame", "offset", "layer", "channel", "item"
                )?;
            }
            let Trace { at, layer, channel, item, bytes } = trace;
            let (frame, item) = (rate.frame_at(at.time), item.to_string());
            let channel = channel.map_or(standard.to_string(), |channel| channel.to_string());
            let line = format!(
                "{}  @{frame:<7} {:10}  {layer:10} {channel:7} {item:40}  {}",
                at.time,
                at.offset,
                hex(&bytes)
            );
            Ok(writeln!(out, "{}", printable(line.trim_end()))?)
        };
        let read = ccproof_reference::inspect(&mut source, &settings, tally, print);
        out.flush()?;
        read.with_context(|| self.input.name())?;
        if silent {
            output::note(&format!("{}: there is no caption data to show", self.input.name()));
        }
        Ok(())
    }

    fn cut(&self, id: &str, tally: &mut Tally) -> Result<()> {
        let (mut source, settings) = self.input.open(false)?;
        let channel = self.input.channel(self.channel, &mut source, &settings)?;
        let mut draft = Draft { while_busy: true, ..Draft::new(id, channel) };
        let (mut first, mut count) = (None, 0);
        let keep = |rate: FrameRate, standard, trace: Trace| {
            if standard != channel.standard() || !self.within(rate, &trace) {
                return Ok(());
            }
            count += 1;
            if count > MAX_CUT {
                let place = format!("at {}", trace.at.time);
                return Err(Error::OverLimit {
                    place,
                    what: "the span's number of commands",
                    limit: MAX_CUT as u64,
                });
            }
            let frame = rate.frame_at(trace.at.time);
            draft.rate = rate;
            draft.send(
                frame.saturating_sub(*first.get_or_insert(frame)),
                trace.channel.unwrap_or(channel),
                trace.item,
            );
            Ok(())
        };
        ccproof_reference::inspect(&mut source, &settings, tally, keep)
            .with_context(|| self.input.name())?;
        ensure!(count > 0, "{}: the span holds no {} data", self.input.name(), channel.standard());
        draft.settings.0.extend(settings.0.into_iter().filter(|(name, _)| name == "p16"));
        let case = draft.finish().map_err(|cause| anyhow!("{}: {cause}", self.input.name()))?;
        let mut out = output::stdout();
        writeln!(
            out,
            "version 1\n\n# The screens are the reference's. Check them against the standard, and cite its clause.\n{}",
            case.source
        )?;
        Ok(out.flush()?)
    }
}
