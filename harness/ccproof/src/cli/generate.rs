use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ccproof_model::{Channel, FrameRate, Payload, Settings, Standard, Unit, UnitSink};
use ccproof_reference::carriage::Format;
use ccproof_reference::{Kind, Recorder, Tally};
use ccproof_suite::{Faults, Programme};

use super::output::{self, Output};
use super::{Status, input};

/// A programme is held in memory while it is written.
const MAX_SIZE: i64 = 1 << 16;

const EXAMPLES: &str = "\
Examples:
  ccproof generate --standard 708 --seed 1 -o random.ts
  ccproof generate --standard 708 --seed 1 --fault sequence-gap=10 -o gaps.cdp
  ccproof generate --standard arib --seed 7 -o random.case";

/// Write a random stream; a seed gives the same one on any machine
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// 608, 708 or arib
    #[arg(long, required_unless_present = "channel")]
    standard: Option<Standard>,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// A carrier, or a .case file with the reference's screens
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The output's format [default: by its extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// [default: CC1, S1 or ARIB1]
    #[arg(long, short)]
    channel: Option<Channel>,
    #[arg(long, default_value = "29.97")]
    rate: FrameRate,
    /// A fault to mix in (see `list --faults`), or all [default rate: 5]
    #[arg(long, value_name = "NAME[=PERCENT]", value_delimiter = ',')]
    fault: Vec<String>,
    /// How many random bytes the stream is drawn from; more make it longer
    #[arg(long, default_value_t = 2048, value_parser = clap::value_parser!(u32).range(16..=MAX_SIZE))]
    size: u32,
    /// A setting of the output's format (see `list --settings`)
    #[arg(long = "with", value_name = "NAME=VALUE")]
    options: Vec<String>,
}

pub fn parse_faults(words: &[String], standards: &[Standard]) -> Result<Faults> {
    let mut faults = Faults::default();
    words
        .iter()
        .try_for_each(|word| faults.add(word, standards))
        .map_err(|it| anyhow!("--fault: {it}"))?;
    Ok(faults)
}

impl Generate {
    pub fn execute(self) -> Result<Status> {
        let first = Channel::all().find(|channel| Some(channel.standard()) == self.standard);
        let channel = self.channel.or(first).context("name a standard or a channel")?;
        let standard = self.standard.unwrap_or(channel.standard());
        ensure!(
            channel.standard() == standard && channel.has_screens(),
            "{channel} shows no {standard} screens"
        );
        let faults = parse_faults(&self.fault, &[standard])?;
        let programme =
            Programme::from_seed(self.seed.into(), self.size as usize, channel, &faults);
        let programme = Programme { rate: self.rate, ..programme };

        let name = self.output.display().to_string();
        let format = match (self.to, Kind::from_path(&self.output)) {
            (Some(Format::Ts), _) | (None, Some(Kind::Carrier(Format::Ts)))
                if standard == Standard::Arib =>
            {
                // Unwrapping would mend or drop the faults of ancillary packets.
                let is_packet = |unit: &Unit<'_>| matches!(unit.payload, Payload::Ancillary { .. });
                let units = programme.play().map_err(|cause| anyhow!(cause))?.units;
                match !faults.0.is_empty() && units.iter().any(is_packet) {
                    true => Format::St2038,
                    false => Format::TsArib,
                }
            }
            (Some(format), _) | (None, Some(Kind::Carrier(format))) => format,
            _ if self.output.extension().is_some_and(|it| it == "case") => {
                let draft = programme.draft(&format!("{standard}.random.{}", self.seed));
                let case =
                    draft.and_then(|draft| draft.finish()).map_err(|cause| anyhow!(cause))?;
                output::write(
                    &self.output,
                    &[],
                    format!("version 1\n\n{}\n", case.source).as_bytes(),
                )?;
                return Ok(Status::Fine);
            }
            _ => bail!("{name}: its extension names no carrier; --to does (see `list --formats`)"),
        };
        ensure!(format.holds(channel), "{name}: {format} cannot hold {channel}");
        let settings = Settings::from_iter(&self.options);
        ccproof_reference::vet_settings(&settings).map_err(|cause| anyhow!("--with: {cause}"))?;
        let units = programme.play().map_err(|cause| anyhow!(cause))?.units;

        let (mut output, mut tally) = (Output::create(&self.output, &[])?, Tally::default());
        let written = Recorder::new(format, output.file(), self.rate, &settings, &mut tally)
            .and_then(|mut recorder| {
                units.iter().try_for_each(|unit| recorder.unit(unit))?;
                recorder.finish()
            });
        written.context(name.clone())?;
        for group in &tally.groups {
            output::note(&format!(
                "{name}: {}. {}",
                input::headline(group.first()),
                input::gist(group)
            ));
        }
        output.commit()?;
        Ok(Status::Fine)
    }
}
