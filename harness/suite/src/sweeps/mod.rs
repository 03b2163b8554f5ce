//! Cases that walk a whole table of a standard. Each is written out in the case language, with its
//! expectations computed from the table and never by a decoder.
//!
//! Ids are `STANDARD.sweep.NAME` in the default run, and `STANDARD.exhaustive.NAME` in the rest.

mod arib;
mod cea608;
mod cea708;

pub(crate) struct Sweep {
    /// Stands for a file name in errors.
    pub name: &'static str,
    /// Left out of the default run.
    pub exhaustive: bool,
    /// Gives the text of one or more cases.
    pub write: fn() -> String,
}

pub(crate) fn all() -> impl Iterator<Item = &'static Sweep> {
    [cea608::SWEEPS, cea708::SWEEPS, arib::SWEEPS].into_iter().flatten()
}
