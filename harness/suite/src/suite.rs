//! A set of cases, with the requirements that they cite and the cases that they build on.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use crate::{Case, CaseError, Requirements, parse_cases, sweeps};

/// The largest `.case` or requirement file, in bytes.
const MAX_FILE: u64 = 16 << 20;
/// The longest chain of `needs`.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// Says that its code page was guessed.
    pub guess: Option<String>,
}

impl SourceFile {
    /// The `.case` files under `path`, and the `.toml` files in a `requirements` folder, by name.
    pub fn under(path: &Path) -> Result<Vec<Self>, CaseError> {
        let mut files = Vec::new();
        for entry in walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name() {
            let entry = entry.map_err(|error| {
                let cause = error.io_error().map_or_else(|| error.to_string(), |io| io.to_string());
                file_error(&error.path().unwrap_or(path).display().to_string(), cause)
            })?;
            let name = entry.path().display().to_string();
            if entry.file_type().is_file() && (is_cases(&name) || is_requirements(&name)) {
                let (text, guess) = read(entry.path()).map_err(|cause| file_error(&name, cause))?;
                files.push(Self { name, text, guess });
            }
        }
        Ok(files)
    }
}

fn read(path: &Path) -> Result<(String, Option<String>), Box<dyn std::error::Error>> {
    let mut bytes = Vec::new();
    if std::fs::File::open(path)?.take(MAX_FILE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE {
        return Err(format!("its size is over the limit of {MAX_FILE} bytes").into());
    }
    Ok(ccproof_model::text::decode_noting_guess(&bytes)?)
}

fn is_cases(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("case"))
}

fn is_requirements(name: &str) -> bool {
    name.ends_with(".toml")
        && Path::new(name).parent().is_some_and(|it| it.ends_with("requirements"))
}

fn file_error(file: &str, cause: impl ToString) -> CaseError {
    CaseError { file: file.to_owned(), number: None, cause: cause.to_string() }
}

#[derive(Clone, Debug, Default)]
pub struct Suite {
    pub requirements: Requirements,
    /// The suite's own cases, then built-in ones that are there only to be built on.
    cases: Vec<Case>,
    own: usize,
    by_id: HashMap<String, usize>,
}

impl Suite {
    /// The written cases of `corpora`, and the sweeps.
    pub fn built_in(corpora: &[SourceFile], exhaustive: bool) -> Result<Self, CaseError> {
        let mut suite = Self::default();
        suite.add_requirements(corpora)?;
        suite.add_cases(corpora)?;
        for sweep in sweeps::all().filter(|sweep| exhaustive || !sweep.exhaustive) {
            let cases = parse_cases(sweep.name, &(sweep.write)())?;
            cases.into_iter().try_for_each(|case| suite.add(case))?;
        }
        suite.own = suite.cases.len();
        suite.link()
    }

    /// A user's cases. They may cite the requirements of `corpora`, and build on its cases.
    pub fn custom(files: &[SourceFile], corpora: &[SourceFile]) -> Result<Self, CaseError> {
        let mut suite = Self::default();
        suite.add_requirements(corpora)?;
        suite.add_requirements(files)?;
        suite.add_cases(files)?;
        suite.own = suite.cases.len();
        if suite.cases.iter().flat_map(|case| &case.needs).any(|id| suite.index_of(id).is_none()) {
            for case in Self::built_in(corpora, false)?.cases {
                if suite.index_of(&case.id).is_none() {
                    suite.add(case)?;
                }
            }
        }
        suite.link()
    }

    /// A suite of one case, which builds on nothing.
    pub fn of_one(case: &Case) -> Self {
        Self { cases: vec![Case { needs: Vec::new(), ..case.clone() }], own: 1, ..Self::default() }
    }

    pub fn cases(&self) -> &[Case] {
        &self.cases[..self.own]
    }

    /// [`Self::cases`], then any that they only build on.
    pub fn with_foundations(&self) -> &[Case] {
        &self.cases
    }

    /// In [`Self::with_foundations`].
    pub fn index_of(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    pub fn case(&self, id: &str) -> Option<&Case> {
        self.cases.get(self.index_of(id)?)
    }

    fn add_requirements(&mut self, files: &[SourceFile]) -> Result<(), CaseError> {
        files.iter().filter(|file| is_requirements(&file.name)).try_for_each(|file| {
            self.requirements.add_file(&file.text).map_err(|cause| file_error(&file.name, cause))
        })
    }

    fn add_cases(&mut self, files: &[SourceFile]) -> Result<(), CaseError> {
        for file in files.iter().filter(|file| is_cases(&file.name)) {
            parse_cases(&file.name, &file.text)?.into_iter().try_for_each(|case| self.add(case))?;
        }
        Ok(())
    }

    fn add(&mut self, mut case: Case) -> Result<(), CaseError> {
        let known = &self.requirements;
        let fault = if let Some(other) = self.case(&case.id) {
            Some(format!("{}:{} has the same id", other.file, other.number))
        } else if let Some(id) = case.checks.iter().find(|id| !known.entries.contains_key(*id)) {
            Some(format!(
                "`{id}` is not a requirement; or write a clause and a level: `708:8.9.2 shall`"
            ))
        } else if let Some(name) = case.features.iter().find(|it| !known.features.contains_key(*it))
        {
            Some(format!("`{name}` is not a feature that `ccproof list --features` names"))
        } else if let Some(id) =
            case.finds.iter().find(|id| !case.is_clean() && ccproof_reference::rule(id).is_none())
        {
            Some(format!("`{id}` is not a rule that `ccproof list --rules` names"))
        } else {
            let options = case.carrier.iter().map(|carrier| &carrier.options);
            options.chain([&case.settings]).find_map(|it| ccproof_reference::vet_settings(it).err())
        };
        if let Some(cause) = fault {
            return Err(case.error(case.number, cause));
        }
        if let Some(first) = case.checks.first().and_then(|id| known.entries.get(id)) {
            case.rule.clone_from(&first.text);
            if case.clause.is_empty() {
                (case.clause, case.level) = (first.clause.clone(), first.level);
            }
        }
        self.by_id.insert(case.id.clone(), self.cases.len());
        self.cases.push(case);
        Ok(())
    }

    /// Makes sure that every `needs` names a case, and that no chain of them is a loop.
    fn link(self) -> Result<Self, CaseError> {
        let mut grounded = vec![false; self.cases.len()];
        for case in &self.cases {
            if let Some(id) = case.needs.iter().find(|id| self.index_of(id).is_none()) {
                return Err(
                    case.error(case.number, format!("it needs `{id}`, which is not a case"))
                );
            }
        }
        for _ in 0..MAX_DEPTH {
            let met = |id: &String| self.index_of(id).is_some_and(|index| grounded[index]);
            grounded = self.cases.iter().map(|case| case.needs.iter().all(met)).collect();
            if !grounded.contains(&false) {
                return Ok(self);
            }
        }
        let case = &self.cases[grounded.iter().position(|grounded| !grounded).unwrap_or_default()];
        Err(case.error(case.number, format!("its `needs` loop, or go over {MAX_DEPTH} deep")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(needs: [&str; 2]) -> Result<Suite, CaseError> {
        let case = |id: &str, needs: &str| {
            format!(
                "case {id}\nchecks 608:7.4 shall\nneeds {needs}\nchannel CC1\n@30 expect \"A\"\n"
            )
        };
        let text = case("608.a", needs[0]) + &case("608.b", needs[1]);
        // `Suite::custom` would look for a missing case among the sweeps, which need the corpora.
        let mut suite = Suite::default();
        suite.add_cases(&[SourceFile { name: "x.case".into(), text, guess: None }])?;
        suite.own = suite.cases.len();
        suite.link()
    }

    #[test]
    fn needs_must_name_a_case_and_not_loop() {
        assert_eq!(load(["", "608.a"]).unwrap().cases().len(), 2);
        assert!(load(["", "608.c"]).unwrap_err().cause.ends_with("which is not a case"));
        assert!(load(["608.b", "608.a"]).unwrap_err().cause.contains("loop"));
    }
}
