//! What `ccproof run` adds to the time of the commands that it starts.

use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::{Best, cost};
use crate::race::{Job, Row, Target};
use crate::workshop::{Workshop, root};

const RUN: &str = "run 608.* --shard 1/8 --jobs 1 --report results.json --decoder";

/// Stands in front of a decoder: keeps its input and its command, and then becomes it.
pub fn record(folder: &Path, input: &Path, command: &[OsString]) -> Result<()> {
    let stem = folder.join(fs::read_dir(folder)?.count().to_string());
    let copy = stem.with_extension(input.extension().unwrap_or_default());
    fs::copy(input, &copy)?;
    let (old, new) = (input.to_string_lossy(), copy.to_string_lossy());
    let words: Vec<_> =
        command.iter().map(|it| it.to_string_lossy().replace(&*old, &new)).collect();
    fs::write(stem.with_extension("json"), serde_json::to_vec(&words)?)?;
    let (program, arguments) = command.split_first().context("there is no command")?;
    Err(Command::new(program).args(arguments).exec().into())
}

/// The commands of a run, each with a copy of its input in `folder`.
fn commands(shop: &Workshop, folder: &Path) -> Result<Vec<Command>> {
    let file = fs::read_to_string(root().join("harness/adapters/ffmpeg/decoder.toml"))?;
    let mut file: toml::Table = file.parse()?;
    let command = file.get_mut("command").and_then(toml::Value::as_array_mut);
    let front = [&*shop.bench.to_string_lossy(), "record", &folder.to_string_lossy(), "{input}"]
        .map(toml::Value::from);
    command.context("FFmpeg's decoder file has no command")?.splice(..0, front);
    fs::write(shop.path("recorded.toml"), file.to_string())?;
    let mut run = shop.command(&shop.ccproof, &format!("{RUN} recorded.toml"));
    cost(&mut run, &shop.path("printed.txt"))?;

    let mut commands = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") {
            let words: Vec<String> = serde_json::from_slice(&fs::read(path)?)?;
            let mut command = Command::new(&words[0]);
            command.args(&words[1..]);
            commands.push(command);
        }
    }
    Ok(commands)
}

fn passes(shop: &Workshop) -> Result<usize> {
    let results: serde_json::Value = serde_json::from_slice(&fs::read(shop.path("results.json"))?)?;
    let cases = results["cases"].as_array().into_iter().flatten();
    Ok(cases.filter(|case| case["verdict"] == "pass").count())
}

pub fn measure(shop: &Workshop) -> Result<Row> {
    let (folder, out) = (tempfile::tempdir()?, shop.path("printed.txt"));
    let mut commands = commands(shop, folder.path())?;
    let passed = passes(shop)?;
    ensure!(passed > 0, "FFmpeg passed no case");
    let (mut ours, mut theirs) = (Best::default(), Best::default());
    for _ in 0..shop.runs {
        let mut run = shop.command(&shop.ccproof, &format!("{RUN} ffmpeg"));
        ours.improve(|| Ok(cost(&mut run, &out)?.time))?;
        ensure!(passes(shop)? == passed, "the recorded run had other verdicts");
        theirs.improve(|| commands.iter_mut().map(|bare| Ok(cost(bare, &out)?.time)).sum())?;
    }
    let (size, target) = (format!("{} commands", commands.len()), Target::TimesAsLong(1.1));
    let (ours, theirs) = (ours.time, theirs.time);
    Ok(Row {
        job: Job::Run,
        size,
        peer: "The same commands, bare",
        ours,
        theirs,
        target,
        profile: None,
    })
}
