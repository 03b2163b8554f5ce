//! Commands in the notation of cases, read and written.

use ccproof_model::Color;
use ccproof_model::notation::{self, Arguments, Item};

use crate::charset::{Code, WideSet};
use crate::color;
use crate::command::{Command, WindowAction};
use crate::parameters::{Definition, EDGES, Pen, PenAttributes, PenColor, SIZES, WindowAttributes};

/// The commands that take no arguments.
const PLAIN: [(&str, Command); 10] = [
    ("NUL", Command::Null),
    ("ETX", Command::EndOfText),
    ("BS", Command::Backspace),
    ("FF", Command::FormFeed),
    ("CR", Command::CarriageReturn),
    ("HCR", Command::HorizontalCarriageReturn),
    ("TSP", Command::TransparentSpace { breaking: true }),
    ("NBTSP", Command::TransparentSpace { breaking: false }),
    ("DLC", Command::DelayCancel),
    ("RST", Command::Reset),
];

/// In the order of [`WindowAction::ALL`].
const ACTIONS: [&str; 5] = ["CLW", "DSW", "HDW", "TGW", "DLW"];

pub fn read_text(text: &str) -> Result<Vec<Command>, String> {
    let read = |character: char| {
        Code::of(character).map(Command::Character).ok_or_else(|| {
            format!("708 has no code for {}; write its bytes as <..>", character.escape_unicode())
        })
    };
    text.chars().map(read).collect()
}

pub fn read(written: &notation::Command) -> Result<Command, String> {
    let name = written.name.as_str();
    let mut arguments = written.reader();
    let window = |prefix| window_id(name.strip_prefix(prefix)?);
    let command = if let Some((_, command)) = PLAIN.iter().find(|entry| entry.0 == name) {
        *command
    } else if let Some(index) = ACTIONS.iter().position(|action| *action == name) {
        Command::Windows(WindowAction::ALL[index], read_map(&mut arguments))
    } else if let Some(id) = window("CW") {
        Command::SetCurrentWindow(id)
    } else if let Some(id) = window("DF") {
        Command::DefineWindow(id, read_definition(&mut arguments)?)
    } else {
        match name {
            "SWA" => Command::SetWindowAttributes(read_window_attributes(&mut arguments)?),
            "SPA" => Command::SetPenAttributes(read_pen_attributes(&mut arguments)?),
            "SPC" => Command::SetPenColor(read_pen_color(&mut arguments)?),
            "SPL" => Command::SetPenLocation {
                row: arguments.number("row", 0..=15)?.unwrap_or(0),
                column: arguments.number("column", 0..=63)?.unwrap_or(0),
            },
            "DLY" => Command::Delay(
                arguments.word(tenths).ok_or("DLY takes a time in tenths, from 0.0s to 25.5s")?,
            ),
            "P16" => {
                let bytes = arguments.hex("hex")?.and_then(|bytes| bytes.try_into().ok());
                Command::Character(Code::Wide(bytes.ok_or("P16 takes two bytes, as in hex=0414")?))
            }
            _ => {
                return Err(format!(
                    "{name} is not a 708 command: use {}, {}, CW0-CW7, DF0-DF7, SWA, SPA, SPC, SPL, \
                     DLY, P16, BLOCK, PACKET, RAW or TRIPLETS",
                    PLAIN.map(|entry| entry.0).join(", "),
                    ACTIONS.join(", ")
                ));
            }
        }
    };
    arguments.finish().map(|()| command)
}

fn window_id(word: &str) -> Option<u8> {
    word.parse().ok().filter(|id| *id < 8)
}

fn tenths(word: &str) -> Option<u8> {
    let seconds = word.strip_suffix('s')?;
    let (whole, tenth) = seconds.split_once('.').unwrap_or((seconds, "0"));
    format!("{whole}{tenth}").parse().ok().filter(|_| tenth.len() == 1)
}

fn read_map(arguments: &mut Arguments<'_>) -> u8 {
    let all = if arguments.flag("all") { 0xFF } else { 0 };
    std::iter::from_fn(|| arguments.word(window_id)).fold(all, |map, id| map | 1 << id)
}

fn read_color(arguments: &mut Arguments<'_>, name: &str, default: Color) -> Result<Color, String> {
    Ok(arguments.read(name, color::parse)?.unwrap_or(default))
}

/// Reads a keyword of which 708 has only some values.
pub fn one_of<T: Copy + ToString>(values: &[T], word: &str) -> Result<T, String> {
    values.iter().copied().find(|value| value.to_string() == word).ok_or_else(|| {
        let words: Vec<_> = values.iter().map(T::to_string).collect();
        format!("{word:?} is not one of: {}", words.join(", "))
    })
}

fn read_definition(arguments: &mut Arguments<'_>) -> Result<Definition, String> {
    let default = Definition::default();
    Ok(Definition {
        visible: arguments.flag("visible"),
        row_lock: arguments.flag("row-lock"),
        column_lock: arguments.flag("column-lock"),
        relative: arguments.flag("relative"),
        priority: arguments.number("priority", 0..=7)?.unwrap_or(0),
        anchor: arguments.number("anchor", 0..=15)?.unwrap_or(0),
        vertical: arguments.number("vertical", 0..=127)?.unwrap_or(0),
        horizontal: arguments.number("horizontal", 0..=255)?.unwrap_or(0),
        rows: arguments.number("rows", 1..=16)?.unwrap_or(default.rows),
        columns: arguments.number("columns", 1..=64)?.unwrap_or(default.columns),
        window_style: arguments.number("style", 0..=7)?.unwrap_or(0),
        pen_style: arguments.number("pen", 0..=7)?.unwrap_or(0),
    })
}

fn read_window_attributes(arguments: &mut Arguments<'_>) -> Result<WindowAttributes, String> {
    let default = WindowAttributes::default();
    Ok(WindowAttributes {
        justify: arguments.value("justify")?.unwrap_or(default.justify),
        print: arguments.value("print")?.unwrap_or(default.print),
        scroll: arguments.value("scroll")?.unwrap_or(default.scroll),
        wrap: arguments.flag("wrap"),
        effect: arguments.value("effect")?.unwrap_or(default.effect),
        effect_direction: arguments.value("effect-direction")?.unwrap_or(default.effect_direction),
        effect_speed: arguments.number("effect-speed", 0..=15)?.unwrap_or(0),
        fill: read_color(arguments, "fill", default.fill)?,
        fill_opacity: arguments.value("fill-opacity")?.unwrap_or(default.fill_opacity),
        border: arguments.value("border")?.unwrap_or(default.border),
        border_color: read_color(arguments, "border-color", default.border_color)?,
    })
}

fn read_pen_attributes(arguments: &mut Arguments<'_>) -> Result<PenAttributes, String> {
    let default = Pen::default().attributes;
    Ok(PenAttributes {
        size: arguments.read("size", |word| one_of(SIZES, word))?.unwrap_or(default.size),
        font: arguments.number("font", 0..=7)?.unwrap_or(0),
        tag: arguments.number("tag", 0..=15)?.unwrap_or(0),
        offset: arguments.value("offset")?.unwrap_or(default.offset),
        italic: arguments.flag("italic"),
        underline: arguments.flag("underline"),
        edge: arguments.read("edge", |word| one_of(EDGES, word))?.unwrap_or(default.edge),
    })
}

fn read_pen_color(arguments: &mut Arguments<'_>) -> Result<PenColor, String> {
    let default = Pen::default().color;
    Ok(PenColor {
        foreground: read_color(arguments, "fg", default.foreground)?,
        foreground_opacity: arguments.value("fg-opacity")?.unwrap_or(default.foreground_opacity),
        background: read_color(arguments, "bg", default.background)?,
        background_opacity: arguments.value("bg-opacity")?.unwrap_or(default.background_opacity),
        edge_color: read_color(arguments, "edge-color", default.edge_color)?,
    })
}

/// The item that sends just this command's bytes. Defaults are left out.
pub fn write(command: Command) -> Item {
    let named = |name: &str| notation::Command::new(name);
    let written = match command {
        Command::Character(code) => return write_character(code),
        Command::SetCurrentWindow(id) => named(&format!("CW{id}")),
        Command::Windows(action, 0xFF) => named(ACTIONS[action as usize]).word("all"),
        Command::Windows(action, map) => (0..8)
            .filter(|id| map >> id & 1 == 1)
            .fold(named(ACTIONS[action as usize]), notation::Command::word),
        Command::Delay(tenths) => named("DLY").word(format!("{}.{}s", tenths / 10, tenths % 10)),
        Command::SetPenLocation { row, column } => {
            named("SPL").with("row", row).with("column", column)
        }
        Command::SetPenAttributes(attributes) => write_pen_attributes(attributes),
        Command::SetPenColor(color) => write_pen_color(color),
        Command::SetWindowAttributes(attributes) => write_window_attributes(attributes),
        Command::DefineWindow(id, definition) => write_definition(id, definition),
        plain => named(PLAIN.iter().find(|entry| entry.1 == plain).map_or("", |entry| entry.0)),
    };
    written.into()
}

fn write_character(code: Code) -> Item {
    match (code.character(WideSet::Unicode), code) {
        (Some(character), _) if Code::of(character) == Some(code) => Item::Text(character.into()),
        (_, Code::Wide([high, low])) => {
            notation::Command::new("P16").with("hex", format!("{high:02x}{low:02x}")).into()
        }
        _ => Item::Bytes(Command::Character(code).encode().to_vec()),
    }
}

fn write_definition(id: u8, definition: Definition) -> notation::Command {
    notation::Command::new(format!("DF{id}"))
        .flag("visible", definition.visible)
        .flag("row-lock", definition.row_lock)
        .flag("column-lock", definition.column_lock)
        .flag("relative", definition.relative)
        .unless("priority", definition.priority, 0)
        .unless("anchor", definition.anchor, 0)
        .unless("vertical", definition.vertical, 0)
        .unless("horizontal", definition.horizontal, 0)
        .with("rows", definition.rows)
        .with("columns", definition.columns)
        .unless("style", definition.window_style, 0)
        .unless("pen", definition.pen_style, 0)
}

fn write_window_attributes(attributes: WindowAttributes) -> notation::Command {
    let default = WindowAttributes::default();
    notation::Command::new("SWA")
        .unless("justify", attributes.justify, default.justify)
        .unless("print", attributes.print, default.print)
        .unless("scroll", attributes.scroll, default.scroll)
        .flag("wrap", attributes.wrap)
        .unless("effect", attributes.effect, default.effect)
        .unless("effect-direction", attributes.effect_direction, default.effect_direction)
        .unless("effect-speed", attributes.effect_speed, 0)
        .unless("fill", color::name(attributes.fill), color::name(default.fill))
        .unless("fill-opacity", attributes.fill_opacity, default.fill_opacity)
        .unless("border", attributes.border, default.border)
        .unless(
            "border-color",
            color::name(attributes.border_color),
            color::name(default.border_color),
        )
}

fn write_pen_attributes(attributes: PenAttributes) -> notation::Command {
    let default = Pen::default().attributes;
    notation::Command::new("SPA")
        .unless("size", attributes.size, default.size)
        .unless("font", attributes.font, 0)
        .unless("tag", attributes.tag, 0)
        .unless("offset", attributes.offset, default.offset)
        .flag("italic", attributes.italic)
        .flag("underline", attributes.underline)
        .unless("edge", attributes.edge, default.edge)
}

fn write_pen_color(pen: PenColor) -> notation::Command {
    let default = Pen::default().color;
    notation::Command::new("SPC")
        .unless("fg", color::name(pen.foreground), color::name(default.foreground))
        .unless("fg-opacity", pen.foreground_opacity, default.foreground_opacity)
        .unless("bg", color::name(pen.background), color::name(default.background))
        .unless("bg-opacity", pen.background_opacity, default.background_opacity)
        .unless("edge-color", color::name(pen.edge_color), color::name(default.edge_color))
}
