use std::io::Write;

use anyhow::{Context, Result};
use ccproof_model::{Change, Channel, Error, FrameRate, Record, Screen, Time};
use ccproof_reference::present::{grid, jsonl};
use ccproof_reference::{Tally, Viewer};
use ccproof_suite::describe_record;

use super::input::Input;
use super::{Status, output};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    Text,
    Jsonl,
}

const EXAMPLES: &str = "\
Examples:
  ccproof decode show.scc
  ccproof decode show.ts --channel S1 --lenient --format jsonl
  ccproof decode show.ts --channel XDS";

/// Print the screens that a receiver shows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Decode {
    /// CC1-CC4, T1-T4, S1-S63, ARIB1-ARIB8, XDS, URL, ARTICLE, BLOCKING, DIRECTORY or B37
    /// [default: the first that has captions]
    #[arg(long, short)]
    channel: Option<Channel>,
    /// Keep the text that a forgiving player keeps, where the standard drops it
    #[arg(long)]
    lenient: bool,
    #[arg(long, default_value = "text")]
    format: Layout,
    #[command(flatten)]
    input: Input,
}

struct Printer<W> {
    out: W,
    channel: Channel,
    layout: Layout,
    color: bool,
    silent: bool,
}

impl<W: Write> Viewer for Printer<W> {
    fn screen(
        &mut self,
        rate: FrameRate,
        time: Time,
        _: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        self.silent = false;
        let (out, channel, frame) = (&mut self.out, self.channel, rate.frame_at(time));
        Ok(match self.layout {
            Layout::Jsonl => jsonl::write_screen(out, rate, time, channel, screen),
            Layout::Text if *screen == Screen::BLANK => {
                writeln!(out, "{time}  frame {frame}  {channel}  blank\n")
            }
            Layout::Text => {
                let grid = grid(screen, channel.standard(), self.color);
                writeln!(out, "{time}  frame {frame}  {channel}\n{}\n", grid.trim_end())
            }
        }?)
    }

    fn record(&mut self, rate: FrameRate, time: Time, record: &Record) -> Result<(), Error> {
        self.silent = false;
        Ok(match self.layout {
            Layout::Jsonl => jsonl::write_record(&mut self.out, rate, time, self.channel, record),
            Layout::Text => writeln!(self.out, "{time}  {}", describe_record(record)),
        }?)
    }
}

impl Decode {
    pub fn execute(self) -> Result<Status> {
        let (mut source, settings) = self.input.open(self.lenient)?;
        let channel = self.input.channel(self.channel, &mut source, &settings)?;
        let (out, color) = (output::stdout(), output::has_color());
        let mut printer = Printer { out, channel, layout: self.format, color, silent: true };
        let mut tally = Tally::default();
        let watched =
            ccproof_reference::watch(&mut source, channel, &settings, &mut printer, &mut tally);
        printer.out.flush()?;
        self.input.note_damage(&tally, "--lenient");
        watched.with_context(|| self.input.name())?;
        if printer.silent {
            output::note(&self.input.silence(channel, &mut source, &settings));
        }
        Ok(Status::Fine)
    }
}
