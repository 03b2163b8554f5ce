//! The command line: one module for each command, and a few for what they share.

mod adapters;
mod check;
mod convert;
mod coverage;
mod decode;
mod export;
mod fuzz;
mod generate;
mod init;
mod input;
mod inspect;
mod list;
mod output;
mod render;
mod report;
mod run;
mod schema;
mod select;
mod show;
mod try_out;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

/// Exit statuses that are no error of ccproof's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Fine = 0,
    DoesNotConform = 1,
}

impl Status {
    fn unless(faulty: bool) -> Self {
        if faulty { Self::DoesNotConform } else { Self::Fine }
    }
}

const AFTER_HELP: &str = "\
Examples:
  ccproof run --decoder ffmpeg        judge a decoder
  ccproof show 708.delay.holds-text   explain a case
  ccproof decode show.ts              see what a receiver shows

Exit status: 0 fine; 1 the decoder or the file does not conform; 2 misuse, or unreadable input.";

/// Conformance harness and fuzzing suite for CEA-608, CEA-708 and ARIB STD-B37 caption decoders
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Init(init::Init),
    Try(try_out::Try),
    Report(report::Report),
    List(list::List),
    Show(show::Show),
    Coverage(coverage::Coverage),
    Export(export::Export),
    Generate(generate::Generate),
    Fuzz(fuzz::Fuzz),
    Decode(decode::Decode),
    Inspect(inspect::Inspect),
    Check(check::Check),
    Convert(convert::Convert),
    Render(render::Render),
    Schema(schema::Schema),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ccproof completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Cli {
    pub fn execute(self) -> Result<Status> {
        match self.command {
            Command::Run(command) => command.execute(),
            Command::Init(command) => command.execute(),
            Command::Try(command) => command.execute(),
            Command::Report(command) => command.execute(),
            Command::List(command) => command.execute(),
            Command::Show(command) => command.execute(),
            Command::Coverage(command) => command.execute(),
            Command::Export(command) => command.execute(),
            Command::Generate(command) => command.execute(),
            Command::Fuzz(command) => command.execute(),
            Command::Decode(command) => command.execute(),
            Command::Inspect(command) => command.execute(),
            Command::Check(command) => command.execute(),
            Command::Convert(command) => command.execute(),
            Command::Render(command) => command.execute(),
            Command::Schema(command) => command.execute(),
            Command::Completions { shell } => {
                // The generator panics on a closed pipe, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "ccproof", &mut script);
                output::print(&script)
            }
        }
    }
}
