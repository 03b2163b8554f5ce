//! Every rule and every setting, whichever crate declares it.

use ccproof_model::{Rule, Settings};

use crate::{arib, carriage, cea608, cea708, convert, present};

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let standards = [cea608::RULES, cea708::RULES, arib::RULES].into_iter().flatten().copied();
    standards.chain(carriage::rules()).chain(present::RULES.iter().copied())
}

pub fn rule(id: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.id == id)
}

/// Each name with a line of help. A name that several crates read comes once for each.
pub fn settings() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lists =
        [cea608::SETTINGS, cea708::SETTINGS, arib::SETTINGS, present::SETTINGS, convert::SETTINGS];
    lists.into_iter().flatten().copied().chain(carriage::settings())
}

/// Refuses a misspelt name, which every decoder would ignore.
pub fn vet_settings(given: &Settings) -> Result<(), String> {
    match given.0.keys().find(|name| settings().all(|(known, _)| known != *name)) {
        Some(name) => {
            Err(format!("{name:?} is not a setting that `ccproof list --settings` names"))
        }
        None => Ok(()),
    }
}
