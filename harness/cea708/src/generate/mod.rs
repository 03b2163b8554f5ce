//! Random cases: a well-formed programme, with faults at chosen rates.

mod programme;

use arbitrary::{Error, Result, Unstructured};
use ccproof_model::Channel;
use ccproof_model::notation::{self, Item};

use crate::command::{Command, EXT1};
use crate::packet::MAX_PACKET;
use crate::service::INPUT_BUFFER;
use crate::words;
use programme::Programme;

/// The faults that [`generate`] can commit, each with a line of help. The standard says what a
/// decoder must do with the first four; with the others, decoders may differ and still conform.
pub const FAULTS: &[(&str, &str)] = &[
    ("sequence-gap", "A 708 packet's sequence number jumps or repeats"),
    ("delay-race", "A Delay meets a DelayCancel or a Reset, before or after it expires"),
    ("c2-length", "A C2 code of any length holds bytes that look like text and commands"),
    ("c3-length", "A C3 code, fixed or variable, holds bytes that look like text and commands"),
    ("delay-overrun", "A Delay runs into another Delay or a full buffer"),
    ("code-overrun", "A C2 or C3 code has too few or too many bytes after it"),
    ("truncation", "A 708 command or packet stops short"),
    ("block-size", "A service block declares the wrong size"),
    ("split-command", "A 708 command goes on in the next block or packet"),
    ("parameter", "A 708 window or pen command has random parameters"),
];

const MAX_LINES: usize = 60;

/// In tenths of a second: two outlast the wait between lines, and one is over before a line settles.
const LONG_DELAY: u8 = 255;
const MIDDLE_DELAY: u8 = 15;
const SHORT_DELAY: u8 = 1;

/// The longest variable C3 code that fits a block, and that every edition reads alike.
const LONGEST_SEGMENT: u8 = 27;

type Line = Vec<(Channel, Item)>;

/// Draws the lines of a case for one of S1-S63. `faults` gives, for each name in [`FAULTS`], the
/// percentage of lines that have it. Lines without faults keep to a service's bandwidth if they are
/// five frames apart.
pub fn generate(
    u: &mut Unstructured<'_>,
    channel: Channel,
    faults: &dyn Fn(&str) -> u8,
) -> Result<Vec<Line>> {
    let Channel::Service(service @ 1..=63) = channel else { return Err(Error::IncorrectFormat) };
    let mut programme = Programme::default();
    let mut lines = Vec::new();
    while lines.is_empty() || !u.is_empty() && lines.len() < MAX_LINES {
        let mut items = Vec::new();
        if percent(u, faults("sequence-gap"))? && !lines.is_empty() {
            items.push(
                notation::Command::new("PACKET").with("skip", u.int_in_range(1..=3u8)?).into(),
            );
            programme = Programme::default();
        }
        if items.is_empty() && percent(u, 1)? {
            items.push(notation::Command::new("PACKET").with("size", MAX_PACKET).into());
        }
        let commands = programme.line(u)?;
        let race = percent(u, faults("delay-race"))?;
        let delayed = !race && !commands.contains(&Command::Reset) && percent(u, 5)?;
        items.extend(delayed.then(|| words::write(Command::Delay(LONG_DELAY))));
        append(&mut items, commands);
        items.extend(delayed.then(|| words::write(Command::DelayCancel)));

        let mut next = Vec::new();
        if race {
            commit("delay-race", &mut items, &mut next, u)?;
        }
        for (name, _) in &FAULTS[2..] {
            if percent(u, faults(name))? {
                commit(name, &mut items, &mut next, u)?;
            }
        }
        if next.contains(&words::write(Command::Reset)) {
            programme = Programme::default();
        }
        let on_channel =
            |items: Vec<Item>| items.into_iter().map(|item| (channel, item)).collect::<Line>();
        lines.extend([items, next].into_iter().filter(|items| !items.is_empty()).map(on_channel));
        if percent(u, 5)? {
            lines.push(neighbour(service, u)?);
        }
        if percent(u, 2)? {
            // Stale bytes under cc_valid 0: a packet that would reset service 1 (4.4.1).
            let stale = notation::Command::new("TRIPLETS").with("hex", "fb 02 21 fa 8f 00");
            lines.push(vec![(channel, stale.into())]);
        }
    }
    Ok(lines)
}

/// True `rate` times in a hundred, and never once the data has run out.
fn percent(u: &mut Unstructured<'_>, rate: u8) -> Result<bool> {
    Ok(rate > 0 && !u.is_empty() && 99 - u.int_in_range(0..=99)? < rate)
}

/// Unlike `Unstructured::choose`, draws the same on every machine.
fn pick<T: Copy>(u: &mut Unstructured<'_>, values: &[T]) -> Result<T> {
    let last = u8::try_from(values.len().saturating_sub(1)).unwrap_or(u8::MAX);
    values.get(usize::from(u.int_in_range(0..=last)?)).copied().ok_or(Error::EmptyChoose)
}

fn append(items: &mut Vec<Item>, commands: Vec<Command>) {
    for item in commands.into_iter().map(words::write) {
        match (items.last_mut(), item) {
            (Some(Item::Text(text)), Item::Text(more)) => text.push_str(&more),
            (_, item) => items.push(item),
        }
    }
}

/// A caption on another service, which must leave this one alone.
fn neighbour(service: u8, u: &mut Unstructured<'_>) -> Result<Line> {
    let other = pick(u, &[service % 6 + 1, if service == 63 { 7 } else { 63 }])?;
    let line = notation::parse(r#"DLW all DF0 visible "OTHER" ETX"#, Channel::Service(other));
    line.map_err(|_| Error::IncorrectFormat)
}

/// The start of a C2 code, and the number of bytes that must follow (7.4.7).
fn c2(u: &mut Unstructured<'_>) -> Result<(Vec<u8>, u8)> {
    let code = u.int_in_range(0x00..=0x1F)?;
    Ok((vec![EXT1, code], code / 8))
}

/// The same for C3 (7.4.8), short of the two codes that 8.9.4's comparator would act on.
fn c3(u: &mut Unstructured<'_>, longest: u8) -> Result<(Vec<u8>, u8)> {
    if u.arbitrary()? {
        let length = u.int_in_range(0..=longest)?;
        Ok((vec![EXT1, u.int_in_range(0x90..=0x9F)?, 0xC0 | length], length))
    } else {
        let code = u.int_in_range(0x80..=0x8D)?;
        Ok((vec![EXT1, code], if code < 0x88 { 4 } else { 5 }))
    }
}

/// Letters follow the code, so a decoder that miscounts shows them.
fn filled((mut bytes, length): (Vec<u8>, u8)) -> Vec<u8> {
    bytes.extend((b'a'..=b'z').cycle().take(length.into()));
    bytes
}

/// Spoils a line, and may start another to follow it.
fn commit(
    fault: &str,
    items: &mut Vec<Item>,
    next: &mut Vec<Item>,
    u: &mut Unstructured<'_>,
) -> Result<()> {
    let named = notation::Command::new;
    // After any PACKET, which must stay first.
    let start = items
        .iter()
        .take_while(|item| matches!(item, Item::Command(it) if it.name == "PACKET"))
        .count();
    // Not inside text, where a command would complete a justified row (9.10.1).
    let in_text = |place: &usize| *place > start && is_text(&items[place - 1]);
    let places: Vec<_> = (start..=items.len()).filter(|place| !in_text(place)).collect();
    let place = pick(u, &places)?;
    match fault {
        "delay-race" => {
            items.insert(
                place,
                words::write(Command::Delay(pick(u, &[LONG_DELAY, MIDDLE_DELAY, SHORT_DELAY])?)),
            );
            let end = pick(u, &[Command::DelayCancel, Command::DelayCancel, Command::Reset])?;
            let same_line = end == Command::DelayCancel && percent(u, 25)?;
            if same_line { items } else { next }.push(words::write(end));
        }
        "c2-length" | "c3-length" => {
            let (mut bytes, length) =
                if fault == "c2-length" { c2(u)? } else { c3(u, LONGEST_SEGMENT)? };
            for _ in 0..length {
                bytes.push(pick(u, &[b'x', b'y', 0x08, 0x0C, 0x0D, EXT1, 0x88, 0x8C, 0x98, 0xFF])?);
            }
            items.insert(place, Item::Bytes(bytes));
        }
        "delay-overrun" => {
            items.insert(place, words::write(Command::Delay(pick(u, &[2, 3, 5, 10, LONG_DELAY])?)));
            next.push(if u.arbitrary()? {
                words::write(Command::Delay(u.int_in_range(1..=5)?))
            } else {
                Item::Bytes(vec![0; INPUT_BUFFER - usize::from(u.int_in_range(0..=32u8)?)])
            });
        }
        "code-overrun" => {
            let (code, length) = if u.arbitrary()? { c3(u, 63)? } else { c2(u)? };
            let wrong = (length + u.int_in_range(1..=length + 1)?) % (length + 2);
            items.insert(place, Item::Bytes(filled((code, wrong))));
        }
        "truncation" if start == 0 && u.arbitrary()? => {
            items.insert(0, named("PACKET").with("cut", 2 * u.int_in_range(1..=4u8)?).into());
        }
        "truncation" => items.push(Item::Bytes(split(u)?.0)),
        "block-size" => {
            items.insert(start, named("BLOCK").with("size", u.int_in_range(0..=31u8)?).into())
        }
        "split-command" => {
            let (head, tail) = split(u)?;
            items.push(Item::Bytes(head));
            let rest = if u.arbitrary()? { next } else { items };
            rest.extend([named("BLOCK").into(), Item::Bytes(tail)]);
        }
        _ => {
            let (code, length) =
                pick(u, &[(0x90, 2), (0x91, 3), (0x92, 2), (0x97, 4), (0x98, 6), (0x9F, 6)])?;
            let parameters = (0..length).map(|_: u8| u.arbitrary::<u8>());
            items.insert(
                place,
                Item::Bytes([Ok(code)].into_iter().chain(parameters).collect::<Result<_>>()?),
            );
        }
    }
    Ok(())
}

fn is_text(item: &Item) -> bool {
    match item {
        Item::Command(command) => words::read(command).is_ok_and(Command::is_text),
        _ => matches!(item, Item::Text(_)),
    }
}

/// The two parts of a command that changes no text.
fn split(u: &mut Unstructured<'_>) -> Result<(Vec<u8>, Vec<u8>)> {
    let commands: [&[u8]; 4] = [
        &[0x90, 0x05, 0x00],
        &[0x91, 0x2A, 0x00, 0x00],
        &[0x89, 0x00],
        &[EXT1, 0x18, 0x61, 0x62, 0x63],
    ];
    let bytes = pick(u, &commands)?;
    let (head, tail) = bytes.split_at(u.int_in_range(1..=bytes.len() as u8 - 1)?.into());
    Ok((head.to_vec(), tail.to_vec()))
}
