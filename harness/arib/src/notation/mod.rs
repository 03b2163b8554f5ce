//! The notation of cases, both ways: `docs/notation-arib.md`.

mod codes;
mod draft;
mod faults;
mod inspector;
mod link;
mod options;
mod script;

use ccproof_model::notation::Arguments;

pub use codes::command_of;
pub use inspector::inspector;
pub use script::script;

/// `name=yes` or `name=no`; the bare name is yes.
fn switch(arguments: &mut Arguments<'_>, name: &str) -> Result<Option<bool>, String> {
    if arguments.flag(name) { Ok(Some(true)) } else { either(arguments, name, ["no", "yes"]) }
}

/// Whether `name=` is the second of two words.
fn either(
    arguments: &mut Arguments<'_>,
    name: &str,
    words: [&str; 2],
) -> Result<Option<bool>, String> {
    arguments.read(name, |word| match words.contains(&word) {
        true => Ok(word == words[1]),
        false => Err(format!("{word:?} is neither {} nor {}", words[0], words[1])),
    })
}

fn send_mode(arguments: &mut Arguments<'_>) -> Result<Option<bool>, String> {
    either(arguments, "mode", ["sequential", "buffer"])
}
