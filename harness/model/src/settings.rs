//! A viewer's choices and a receiver's options, by name.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;

/// The same names serve `--set`, a case's `setting` line and the adapter protocol. Each decoder
/// reads those that it knows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(pub BTreeMap<String, String>);

impl Settings {
    pub fn set(&mut self, name: &str, value: impl Into<String>) {
        self.0.insert(name.to_owned(), value.into());
    }

    pub fn get<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>, String> {
        let parse = |value: &String| value.parse().map_err(|cause| format!("{name}: {cause}"));
        self.0.get(name).map(parse).transpose()
    }

    /// Set, and to anything but `no`.
    pub fn flag(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| value != "no")
    }
}

/// `name=value`, or a bare name for `name=yes`.
impl<S: AsRef<str>> FromIterator<S> for Settings {
    fn from_iter<I: IntoIterator<Item = S>>(words: I) -> Self {
        let mut settings = Self::default();
        for word in words {
            let (name, value) = word.as_ref().split_once('=').unwrap_or((word.as_ref(), "yes"));
            settings.set(name, value);
        }
        settings
    }
}
