//! Every miscellaneous command in each style and mode, and every ordered pair of mode changes.

use super::case::{Case, join, screen};
use super::tables::COMMANDS;

/// Empties both caption memories and the Text box, and leaves roll-up. It takes eight frames.
const RESET: &str = "RCL EDM ENM TR";

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    PopOn,
    RollUp,
    PaintOn,
    Text,
}

/// The mode that a command selects, if it selects one.
fn selects(command: &str) -> Option<Mode> {
    match command {
        "RCL" | "EOC" => Some(Mode::PopOn),
        "RU2" | "RU3" | "RU4" => Some(Mode::RollUp),
        "RDC" => Some(Mode::PaintOn),
        "TR" | "RTD" => Some(Mode::Text),
        _ => None,
    }
}

/// What becomes of `ABCDEFGH`, with the cursor on the `E`, after an editing command and an `X`.
fn edited(mode: Mode, command: &str) -> &'static [&'static str] {
    match (command, mode) {
        ("BS", _) => &["ABCXEFGH"],
        ("DER", _) => &["ABCDX"],
        ("FON", _) => &["ABCD XGH"],
        ("TO1", _) => &["ABCDEXGH"],
        ("TO2", _) => &["ABCDEFXH"],
        ("TO3", _) => &["ABCDEFGX"],
        ("CR", Mode::RollUp | Mode::Text) => &["ABCDEFGH", "X"],
        ("EDM", Mode::RollUp | Mode::PaintOn) | ("ENM", Mode::PopOn) => &["X"],
        _ => &["ABCDXFGH"],
    }
}

/// Whether a command that selects a mode takes the row out of the memory that it was written to.
fn displaces(mode: Mode, command: &str) -> bool {
    match mode {
        Mode::Text => command == "TR",
        Mode::RollUp => command == "EOC",
        Mode::PopOn | Mode::PaintOn => command == "EOC" || selects(command) == Some(Mode::RollUp),
    }
}

pub(super) fn in_each_mode() -> String {
    let modes = [
        (Mode::PopOn, "pop-on", "RCL", "608.pop-on.der 608.pop-on.backspace"),
        (Mode::RollUp, "roll-up", "RU3", "608.roll-up.der 608.roll-up.backspace"),
        (Mode::PaintOn, "paint-on", "RDC", "608.paint-on.der 608.paint-on.backspace"),
        (Mode::Text, "text", "RTD", "608.text.der 608.text.backspace"),
    ];
    join(modes.into_iter().flat_map(|(mode, name, start, needs)| {
        let channels = if mode == Mode::Text { ["T1", "T4"] } else { ["CC1", "CC4"] };
        channels.map(|channel| {
            let lower = channel.to_lowercase();
            let root = if mode == Mode::Text { "608.text.t4" } else { "608.channels.cc4" };
            let root = if channel == channels[1] { root } else { "" };
            let says = format!("Each of the 19 miscellaneous commands has its effect in {name}.");
            let id = format!("sweep.commands.{name}.{lower}");
            let mut case = Case::new(&id, channel, "79.101.command-table", &says)
                .with(&format!("needs {needs} {root}"));
            let reveal = if mode == Mode::PopOn { "RCL EOC" } else { "" };
            for command in COMMANDS.into_iter().chain(["TO1", "TO2", "TO3"]) {
                let (mark, rows) = match selects(command) {
                    None => ("\"X\"", edited(mode, command)),
                    Some(_) if displaces(mode, command) => ("", &[][..]),
                    Some(_) => ("", &["ABCDEFGH"][..]),
                };
                let row = "PAC row=15 \"ABCDEFGH\" PAC row=15 indent=4";
                let commands = format!("{RESET} {start} {row} {command} {mark} {reveal}");
                // With time for a roll to finish.
                case.point(command, &commands, 32, &screen(rows));
            }
            case
        })
    }))
}

/// The words in each memory.
#[derive(Default)]
struct Memories {
    displayed: Vec<&'static str>,
    hidden: Vec<&'static str>,
    text: Vec<&'static str>,
}

impl Memories {
    /// After each of two mode commands has been followed by a row (CTA-608-E 7.4, 7.7, C.10).
    fn after(commands: [&str; 2]) -> Self {
        let (mut memories, mut previous) = (Self::default(), None);
        for (command, word) in commands.into_iter().zip(["FIRST", "SECOND"]) {
            let mode = selects(command);
            if command == "EOC" {
                std::mem::swap(&mut memories.displayed, &mut memories.hidden);
            } else if command == "TR" {
                memories.text.clear();
            } else if mode == Some(Mode::RollUp) && previous != mode {
                memories.displayed.clear();
                memories.hidden.clear();
            }
            match mode {
                Some(Mode::PopOn) => memories.hidden.push(word),
                Some(Mode::Text) => memories.text.push(word),
                _ => memories.displayed.push(word),
            }
            previous = mode;
        }
        memories
    }
}

pub(super) fn mode_changes() -> String {
    let says =
        "Each caption style command, after each other, leaves the right rows in each memory.";
    let checks =
        "608.rcl-only-selects 608.rdc-only-selects 608.roll-up-erases-memories 608.eoc-only-swaps";
    let mut styles = Case::new("sweep.mode-changes.styles", "CC1", checks, says)
        .with("needs 608.switch.roll-up-erases-load 608.switch.eoc-returns-paint-on");
    let says = "Text before or after each caption style leaves the caption memories alone.";
    let mut beside_text = Case::new("sweep.mode-changes.beside-text", "CC1", "608.text-ends", says)
        .with("needs 608.text.not-in-roll-up 608.text.not-in-pop-on");
    let says = "Each mode command, after each other, leaves the right rows in the Text box.";
    let mut text =
        Case::new("sweep.mode-changes.text", "T1", "608.text-ends 608.text-starts", says)
            .with("needs 608.text.restart-erases 608.text.rcl-ends-text");

    let changes = || COMMANDS.into_iter().filter(|command| selects(command).is_some());
    for pair @ [first, second] in changes().flat_map(|a| changes().map(move |b| [a, b])) {
        let name = format!("{first} then {second}");
        let commands =
            format!("{RESET} {first} CR PAC row=12 \"FIRST\" {second} CR PAC row=15 \"SECOND\"");
        let memories = Memories::after(pair);
        let has_text = pair.map(selects).contains(&Some(Mode::Text));
        let captions = if has_text { &mut beside_text } else { &mut styles };
        captions.point(&name, &commands, 32, &screen(&memories.displayed));
        captions.point(&format!("{name}, swapped"), "RCL EOC", 4, &screen(&memories.hidden));
        text.point(&name, &commands, 32, &screen(&memories.text));
    }
    join([styles, beside_text, text])
}
