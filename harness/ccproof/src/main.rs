//! The `ccproof` command.

mod cli;
mod embedded;

use std::io::{self, Write};
use std::process::ExitCode;

use ccproof_model::text::printable;
use clap::Parser;

/// Misuse, or input that cannot be read.
const TROUBLE: u8 = 2;
/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    match cli::Cli::parse().execute() {
        Ok(status) => status as u8,
        Err(_) if ccproof_runner::interrupted() => INTERRUPTED,
        Err(error) if error.chain().any(is_closed_pipe) => 0,
        Err(error) => {
            let lines: Vec<_> =
                format!("{error:#}").lines().map(|it| printable(it).into_owned()).collect();
            let _ = writeln!(io::stderr(), "ccproof: {}", lines.join("\n"));
            TROUBLE
        }
    }
    .into()
}

fn is_closed_pipe(error: &(dyn std::error::Error + 'static)) -> bool {
    let kind = match error.downcast_ref() {
        Some(ccproof_model::Error::Io(error)) => Some(error.kind()),
        _ => error.downcast_ref().map(io::Error::kind),
    };
    kind == Some(io::ErrorKind::BrokenPipe)
}
