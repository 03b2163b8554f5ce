//! Writes reports/faults.md.

use std::io::Write;

use anyhow::{Context, Result};
use ccproof_runner::Verdict;
use ccproof_suite::{Suite, clause_title};

use crate::{Specimen, Trait, faults, variants};

const FAULTS: &str = "\
Each has one fault, and fails a case that cites the requirement it breaks; the table gives the first such case. The
same wrapper with no fault passes that case. `cargo test -p ccproof-faulty` holds both.";

const VARIANTS: &str = "\
Each takes a choice that the standards permit and the reference does not take, or lacks optional features.
`cargo test -p ccproof-faulty` fails if a `permits` line of the default suite has no variant, or if a variant never
shows its choice. With `-- --ignored` it runs each variant on every default case of its standard, and allows no failure
but of the advice that the table says it declines. A case about a feature that a variant lacks may be `unsupported`.

They are wrappers, so they share the reference's other readings, and each takes its choice alone. The variants of ARIB
converters edit the screen after the reference's conversion. The exhaustive sweeps and the cases about carriers are
not run on them.";

pub fn report(suite: &Suite, out: &mut dyn Write) -> Result<()> {
    writeln!(
        out,
        "# Faulty decoders and permitted variants

The suite catches all {} faulty decoders below, and passes all {} variants that conform. Each wraps the reference and
rewrites its input or its output. They are in `harness/faulty`, and any of them can be plugged in as an outside decoder.

```sh
cargo run -q -p ccproof-faulty -- report > reports/faults.md
cargo run -q -p ccproof-faulty -- file 708-ignores-delay > faulty.toml
ccproof run --decoder faulty.toml '708.delay.*'
```

## Faulty decoders

{FAULTS}

| Decoder | Fault | Breaks | Fails |
|---|---|---|---|",
        faults().count(),
        variants().count(),
    )?;
    for fault @ Specimen { name, says, .. } in faults() {
        let results = fault.run(suite, |case| fault.is_cited_by(case))?;
        let failed = results.iter().find(|result| result.verdict == Verdict::Fail);
        let id = &failed.with_context(|| format!("no case catches {name}"))?.id;
        let clause = clause_title(fault.clause(suite).unwrap_or_default());
        writeln!(out, "| `{name}` | {says} | {clause} | `{id}` |")?;
    }
    writeln!(out, "\n## Permitted variants\n\n{VARIANTS}\n")?;
    writeln!(out, "| Decoder | Behaviour | Choices | Lacks or declines |\n|---|---|---|---|")?;
    for Specimen { name, says, differs, .. } in variants() {
        if let Trait::Conforms { takes, lacks, declines } = differs {
            let (takes, without) = (takes.join(", "), [*lacks, *declines].concat().join(", "));
            writeln!(out, "| `{name}` | {says} | {takes} | {without} |")?;
        }
    }
    Ok(())
}
