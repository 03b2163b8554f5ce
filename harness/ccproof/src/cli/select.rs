//! The flags that pick cases.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use ccproof_model::Standard;
use ccproof_runner::ShardInfo;
use ccproof_suite::{Level, Selection, Shard, SourceFile, Stream, Suite, names_exhaustive};

use crate::embedded::corpora;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing cases")]
pub struct Select {
    /// Case ids, with * and ? as wildcards [default: all]
    #[arg(value_name = "GLOB")]
    globs: Vec<String>,
    /// Take the .case files under this folder in place of the built-in cases
    #[arg(long, value_name = "DIR")]
    pub suite: Option<PathBuf>,
    /// Add the exhaustive sweeps
    #[arg(long)]
    exhaustive: bool,
    /// Only this standard: 608, 708 or arib
    #[arg(long, value_delimiter = ',')]
    standard: Vec<Standard>,
    /// Only this level: shall, should or may
    #[arg(long, value_delimiter = ',')]
    level: Vec<Level>,
    /// Only this clause and those under it, such as 708:8.9
    #[arg(long, value_delimiter = ',')]
    clause: Vec<String>,
    /// Only what this profile requires: fcc is the minimum decoder of 47 CFR 79.101 and 79.102
    #[arg(long, value_delimiter = ',')]
    profile: Vec<String>,
    /// Only part K of N, such as 2/4
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

/// The built-in suite, or the one under `folder`.
pub fn load(folder: Option<&Path>, exhaustive: bool) -> Result<Suite> {
    let Some(folder) = folder else { return Ok(Suite::built_in(&corpora(), exhaustive)?) };
    let files = SourceFile::under(folder)?;
    for file in &files {
        file.guess.iter().for_each(|guess| super::output::note(&format!("{}: {guess}", file.name)));
    }
    let suite = Suite::custom(&files, &corpora())?;
    if suite.cases().is_empty() {
        bail!("{}: it holds no case; cases go in files named *.case", folder.display());
    }
    Ok(suite)
}

impl Select {
    pub fn is_shard(&self) -> bool {
        self.shard.is_some()
    }

    /// What a result file says of its shard, so that `report` can tell when one is missing.
    pub fn shard_info(&self, suite: &Suite) -> Option<ShardInfo> {
        let Shard { index, count } = self.shard?;
        let whole = Selection { shard: None, ..self.selection() }.apply(suite).ok()?;
        Some(ShardInfo { index, count, total: whole.len() })
    }

    fn selection(&self) -> Selection {
        Selection {
            globs: self.globs.clone(),
            standards: self.standard.clone(),
            levels: self.level.clone(),
            clauses: self.clause.clone(),
            profiles: self.profile.clone(),
            shard: self.shard,
        }
    }

    /// The suite, and the indices of the chosen cases.
    pub fn cases(&self) -> Result<(Suite, Vec<usize>)> {
        let exhaustive = self.exhaustive || self.globs.iter().any(|glob| names_exhaustive(glob));
        let suite = load(self.suite.as_deref(), exhaustive)?;
        let chosen = self.selection().apply(&suite).map_err(|cause| anyhow!(cause))?;
        Ok((suite, chosen))
    }

    /// As [`Self::cases`], after making sure that each of a user's cases can be sent.
    pub fn sound_cases(&self) -> Result<(Suite, Vec<usize>)> {
        let (suite, chosen) = self.cases()?;
        let own = chosen.iter().filter(|_| self.suite.is_some());
        let errors = own.filter_map(|index| Stream::of(&suite.cases()[*index]).err());
        let errors: Vec<_> = errors.map(|error| error.to_string()).collect();
        if !errors.is_empty() {
            bail!(errors.join("\n"));
        }
        Ok((suite, chosen))
    }
}
