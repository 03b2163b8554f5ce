//! Serves the faulty decoders and the permitted variants to `ccproof run` and `ccproof fuzz`.

use std::io::{BufWriter, Write};

use anyhow::Result;
use ccproof_faulty::{Specimen, Trait};
use clap::Parser;

/// Decoders with one fault or one permitted choice each.
#[derive(Parser)]
enum Command {
    /// Print each decoder's name, kind, standard, clause or choices, and what it does
    List,
    /// Print a decoder file for `ccproof run --decoder`
    File {
        #[arg(value_parser = specimen)]
        name: &'static Specimen,
    },
    /// Print reports/faults.md
    Report,
    /// Speak the pipe protocol on standard input and output
    Serve {
        #[arg(value_parser = specimen)]
        name: &'static Specimen,
    },
}

fn specimen(name: &str) -> Result<&'static Specimen, &'static str> {
    ccproof_faulty::named(name).ok_or("`ccproof-faulty list` gives the names")
}

fn list(out: &mut dyn Write) -> Result<()> {
    for it in ccproof_faulty::all() {
        let (kind, about) = match it.differs {
            Trait::Control => ("control", "-".into()),
            Trait::Breaks(_) => ("fault", it.clause(ccproof_faulty::suite()).unwrap_or("-").into()),
            Trait::Conforms { takes, .. } => ("variant", takes.join(",")),
        };
        writeln!(out, "{}\t{kind}\t{}\t{about}\t{}", it.name, it.standard(), it.says)?;
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    match Command::parse() {
        Command::List => list(&mut out)?,
        Command::File { name } => write!(out, "{}", name.decoder_file(&std::env::current_exe()?))?,
        Command::Report => ccproof_faulty::report(ccproof_faulty::suite(), &mut out)?,
        Command::Serve { name } => ccproof_faulty::serve(name, std::io::stdin().lock(), &mut out)?,
    }
    Ok(out.flush()?)
}
