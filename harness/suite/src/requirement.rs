//! What the standards require, one entry a requirement, in our own words.

use std::collections::BTreeMap;

use ccproof_model::keywords;
use serde::Deserialize;

keywords! {
    /// Strongest first.
    pub enum Level {
        Shall = "shall",
        Should = "should",
        May = "may",
    }
}

keywords! {
    /// Whom a requirement binds.
    pub enum Party {
        Decoder = "decoder",
        Encoder = "encoder",
        Stream = "stream",
        Converter = "converter",
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Requirement {
    pub clause: String,
    pub level: Level,
    pub binds: Party,
    pub text: String,
    #[serde(default)]
    pub profiles: Vec<String>,
    /// The rule of `ccproof check` that enforces it.
    pub rule: Option<String>,
    /// Why software cannot test it.
    pub untestable: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Requirements {
    /// By id.
    pub entries: BTreeMap<String, Requirement>,
    /// The optional features that cases may name, each with a line about it.
    pub features: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RequirementFile {
    version: u32,
    #[serde(default)]
    features: BTreeMap<String, String>,
    requirements: BTreeMap<String, Requirement>,
}

impl Requirements {
    /// Adds a file's entries, which replace any of the same id.
    pub(crate) fn add_file(&mut self, text: &str) -> Result<(), String> {
        let file: RequirementFile = toml::from_str(text).map_err(|error| error.to_string())?;
        if file.version != 1 {
            return Err(format!("version {} needs a newer ccproof", file.version));
        }
        self.entries.extend(file.requirements);
        self.features.extend(file.features);
        Ok(())
    }
}

/// `708:8.9.2` as "CEA-708-B 8.9.2".
pub fn clause_title(clause: &str) -> String {
    let Some((document, part)) = clause.split_once(':') else { return clause.to_owned() };
    match document {
        "608" => format!("CTA-608-E {part}"),
        "708" => format!("CEA-708-B {part}"),
        "b37" => format!("ARIB STD-B37 {part}"),
        "b24" => format!("ARIB STD-B24 {part} (known only from other implementations)"),
        "79.101" | "79.102" => format!("47 CFR {document}{part}"),
        _ => format!("{document} {part}"),
    }
}
