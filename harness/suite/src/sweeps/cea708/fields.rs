//! Every value of every parameter (8.10.5).

use std::ops::RangeInclusive;

use super::sheet::{Sheet, raw};

const OPACITIES: [&str; 4] = ["solid", "flash", "translucent", "transparent"];
const DIRECTIONS: [&str; 4] = ["left-to-right", "right-to-left", "top-to-bottom", "bottom-to-top"];
const EDGES: [&str; 6] = ["none", "raised", "depressed", "uniform", "shadow-left", "shadow-right"];

/// DefineWindow's parameters for a hidden, locked window of one row and two columns.
const SMALL_WINDOW: [u8; 6] = [0x18, 0, 0, 0x00, 1, 0];
const VISIBLE: u8 = 0x20;
const RELATIVE: u8 = 0x80;
/// SetWindowAttributes' third parameter for window style 1.
const SCROLLS_UP: u8 = 0x0C;
/// SetPenAttributes' first parameter for a standard pen on the baseline.
const STANDARD_PEN: u8 = 0x05;
const WHITE: u8 = 0x2A;

/// Commands that leave window 0 ready for an X, and the screen once it is displayed.
type Probe = (Vec<u8>, String);

struct Field {
    name: &'static str,
    checks: &'static str,
    needs: &'static str,
    header: &'static str,
    values: RangeInclusive<u8>,
    probe: fn(u8) -> Probe,
}

const fn field(
    name: &'static str,
    checks: &'static str,
    needs: &'static str,
    header: &'static str,
    values: RangeInclusive<u8>,
    probe: fn(u8) -> Probe,
) -> Field {
    Field { name, checks, needs, header, values, probe }
}

fn define(parameters: [u8; 6]) -> Vec<u8> {
    [&[0x98], &parameters[..]].concat()
}

/// The small window, with one parameter changed.
fn define_with(index: usize, value: u8) -> Vec<u8> {
    let mut parameters = SMALL_WINDOW;
    parameters[index] = value;
    define(parameters)
}

fn window(attributes: String) -> String {
    format!("\"X\" WINDOW id=0 {attributes}")
}

/// The window is visible from the start, so that no effect has to run.
fn window_attributes(parameters: [u8; 4], attributes: String) -> Probe {
    let bytes = [&define_with(0, SMALL_WINDOW[0] | VISIBLE)[..], &[0x97], &parameters].concat();
    (bytes, window(attributes))
}

fn pen(commands: &[u8], attributes: String) -> Probe {
    ([&define(SMALL_WINDOW), commands].concat(), format!("\"{{{attributes}}}X\""))
}

fn levels(color: u8) -> String {
    format!("{}{}{}", color >> 4 & 3, color >> 2 & 3, color & 3)
}

/// A byte of opacity and colour. What is transparent has no colour to see.
fn paint(name: &str, byte: u8) -> String {
    match OPACITIES[usize::from(byte >> 6)] {
        "transparent" => format!("{name}-opacity=transparent"),
        opacity => format!("{name}={} {name}-opacity={opacity}", levels(byte)),
    }
}

fn foreground(byte: u8) -> Probe {
    // A second character keeps the row in sight when the first is transparent.
    let bytes = [&define(SMALL_WINDOW)[..], &[b'A', 0x91, byte, 0, 0]].concat();
    (bytes, format!("\"A{{{}}}X\"", paint("fg", byte)))
}

fn fill(byte: u8) -> Probe {
    window_attributes([byte, 0, SCROLLS_UP, 0], paint("fill", byte))
}

/// Anchors the window by the side that keeps it inside the safe-title area.
fn placed(flag: u8, vertical: u8, horizontal: u8) -> Probe {
    let anchor = 6 * u8::from(vertical > 37) + 2 * u8::from(horizontal > 50);
    let attributes = format!("relative={} vertical={vertical} horizontal={horizontal}", flag != 0);
    (define([SMALL_WINDOW[0], flag | vertical, horizontal, anchor << 4, 1, 0]), window(attributes))
}

fn located(rows: u8, columns: u8, row: u8, column: u8) -> Probe {
    let window = define([SMALL_WINDOW[0], 0, 0, rows - 1, columns - 1, 0]);
    ([&window[..], &[0x92, row, column]].concat(), format!("{row}:{column} \"X\""))
}

fn row_count(count: u8) -> Probe {
    (define_with(3, count), window(format!("rows={}", count + 1)))
}

fn column_count(count: u8) -> Probe {
    (define_with(4, count), window(format!("columns={}", count + 1)))
}

/// The eight rows of Table 16: a print direction, and either scroll direction across it.
fn directions(row: u8) -> Probe {
    let print = row / 2;
    let scroll = (print ^ 2) & 2 | row & 1;
    let [print_name, scroll_name] = [print, scroll].map(|it| DIRECTIONS[usize::from(it)]);
    window_attributes(
        [0, 0, print << 4 | scroll << 2, 0],
        format!("print={print_name} scroll={scroll_name}"),
    )
}

/// Table 19, from style 1.
fn window_style(style: u8) -> Probe {
    let justify = if matches!(style, 3 | 6) { "center" } else { "left" };
    let fill = if matches!(style, 2 | 5) {
        "fill-opacity=transparent"
    } else {
        "fill=000 fill-opacity=solid"
    };
    let [print, scroll] = if style == 7 { [2, 1] } else { [0, 3] }.map(|it| DIRECTIONS[it]);
    let wrap = (4..=6).contains(&style);
    let attributes = format!(
        "justify={justify} print={print} scroll={scroll} wrap={wrap} effect=snap {fill} border=none"
    );
    (define_with(5, style << 3), window(attributes))
}

/// Table 20, from style 1.
fn pen_style(style: u8) -> Probe {
    let (font, rest) = match style {
        6.. => (style - 3, "edge=uniform edge-color=000 bg-opacity=transparent"),
        _ => (style - 1, "edge=none bg=000 bg-opacity=solid"),
    };
    (
        define_with(5, style),
        format!("\"{{plain size=standard offset=normal font={font} {rest}}}X\""),
    )
}

fn word(words: &[&'static str], value: u8) -> &'static str {
    words[usize::from(value)]
}

#[rustfmt::skip]
const COLORS: &[Field] = &[
    field("foreground-color", "79.102.all-colors", "708.color.foreground", "", 0..=63,
        |color| pen(&[0x91, color, 0, 0], format!("fg={}", levels(color)))),
    field("background-color", "79.102.all-colors", "708.color.background", "", 0..=63,
        |color| pen(&[0x91, WHITE, color, 0], format!("bg={}", levels(color)))),
    field("edge-color", "79.102.edges", "708.color.edge", "", 0..=63,
        |color| pen(&[0x90, STANDARD_PEN, 3 << 3, 0x91, WHITE, 0, color], format!("edge-color={}", levels(color)))),
    field("fill-color", "708.window-fill", "708.window.fill-color", "feature window-colors", 0..=63, fill),
    field("border-color", "708.window-borders", "708.window.border-color", "feature window-borders", 0..=63,
        |color| window_attributes([0, 0xC0 | color, SCROLLS_UP, 0], format!("border-color={}", levels(color)))),
];

#[rustfmt::skip]
const PARAMETERS: &[Field] = &[
    field("priority", "708.window-priority", "708.window.style-default", "feature overlapping-windows", 0..=7,
        |priority| (define_with(0, SMALL_WINDOW[0] | priority), window(format!("priority={priority}")))),
    field("anchor-point", "708.anchor-points", "708.anchor.absolute", "", 0..=8,
        |anchor| (define([SMALL_WINDOW[0], 35, 80, anchor << 4, 1, 0]), window(format!("anchor={anchor}")))),
    field("anchor-vertical", "708.anchor-location", "708.anchor.absolute", "", 0..=74,
        |vertical| placed(0, vertical, 0)),
    field("anchor-horizontal", "708.anchor-location", "708.anchor.absolute", "", 0..=159,
        |horizontal| placed(0, 0, horizontal)),
    field("wide-anchor-horizontal", "708.anchor-location", "708.anchor.absolute", "feature wide-windows", 160..=209,
        |horizontal| placed(0, 0, horizontal)),
    field("relative-vertical", "708.relative-position", "708.anchor.relative", "", 0..=99,
        |vertical| placed(RELATIVE, vertical, 0)),
    field("relative-horizontal", "708.relative-position", "708.anchor.relative", "", 0..=99,
        |horizontal| placed(RELATIVE, 0, horizontal)),
    field("row-count", "708.window-rows", "708.window.size", "", 0..=3, row_count),
    field("tall-row-count", "708.many-rows", "708.window.size", "feature many-rows", 4..=11, row_count),
    field("column-count", "708.window-columns", "708.window.size", "", 0..=31, column_count),
    field("wide-column-count", "708.wide-windows", "708.window.size", "feature wide-windows", 32..=41, column_count),
    field("locks", "708.define-locks", "708.window.size", "feature unlocked-windows", 0..=3,
        |locks| (define_with(0, locks << 3), window(format!("row-lock={} column-lock={}", locks > 1, locks % 2 == 1)))),
    field("window-style", "708.window-styles", "708.window.style-1",
        "feature window-styles word-wrap print-directions scroll-directions", 1..=7, window_style),
    field("pen-style", "708.pen-styles", "708.pen.style-1", "feature pen-styles", 1..=7, pen_style),

    field("fill", "708.window-fill", "708.sweep.fill-color", "feature window-colors", 0..=255, fill),
    field("border-type", "708.window-borders", "708.window.border", "feature window-borders", 0..=5,
        |kind| window_attributes([0, kind << 6, (kind & 4) << 5 | SCROLLS_UP, 0], format!("border={}", word(&EDGES, kind)))),
    field("word-wrap", "708.set-window-attributes", "708.window.style-default", "feature word-wrap", 0..=1,
        |wrap| window_attributes([0, 0, wrap << 6 | SCROLLS_UP, 0], format!("wrap={} border=none", wrap == 1))),
    field("directions", "708.direction-cr-all", "708.window.style-default",
        "feature print-directions scroll-directions", 0..=7, directions),
    field("justify", "708.set-window-attributes", "708.window.style-default", "feature full-justification", 0..=3,
        |kind| window_attributes([0, 0, SCROLLS_UP | kind, 0], format!("justify={}", word(&["left", "right", "center", "full"], kind)))),
    field("display-effect", "708.display-effects", "708.window.style-default", "feature display-effects", 0..=2,
        |effect| window_attributes([0, 0, SCROLLS_UP, 0x10 | effect], format!("effect={}", word(&["snap", "fade", "wipe"], effect)))),
    field("effect-direction", "708.display-effects", "708.window.style-default", "feature display-effects", 0..=3,
        |way| window_attributes([0, 0, SCROLLS_UP, 0x12 | way << 2], format!("effect-direction={}", word(&DIRECTIONS, way)))),
    field("effect-speed", "708.effect-speed", "708.window.style-default", "feature display-effects", 1..=15,
        |speed| window_attributes([0, 0, SCROLLS_UP, speed << 4 | 1], format!("effect-speed={speed}"))),

    field("pen-size", "79.102.pen-sizes", "708.pen.sizes", "", 0..=2,
        |size| pen(&[0x90, 0x04 | size, 0], format!("size={}", word(&["small", "standard", "large"], size)))),
    field("offset", "708.pen-offset", "708.pen.offsets", "feature offsets", 0..=2,
        |offset| pen(&[0x90, offset << 2 | 1, 0], format!("offset={}", word(&["subscript", "normal", "superscript"], offset)))),
    field("text-tag", "708.text-tags", "708.pen.tags", "feature text-tags", 0..=14,
        |tag| pen(&[0x90, tag << 4 | STANDARD_PEN, 0], format!("tag={tag}"))),
    field("font-style", "79.102.eight-fonts", "708.pen.fonts", "", 0..=7,
        |font| pen(&[0x90, STANDARD_PEN, font], format!("font={font}"))),
    field("edge-type", "79.102.edges", "708.pen.edges", "", 0..=5,
        |kind| pen(&[0x90, STANDARD_PEN, kind << 3], format!("edge={}", word(&EDGES, kind)))),
    field("italics-and-underline", "79.102.pen-styles", "708.pen.italic-and-underline", "", 0..=3,
        |bits| pen(&[0x90, STANDARD_PEN, bits << 6],
            format!("italic={} underline={}", word(&["no", "yes"], bits >> 1), word(&["no", "yes"], bits & 1)))),
    field("foreground", "79.102.foreground-opacity", "708.sweep.foreground-color", "", 0..=255, foreground),
    field("background", "79.102.background-opacity", "708.sweep.background-color", "", 0..=255,
        |byte| pen(&[0x91, WHITE, byte, 0], paint("bg", byte))),

    field("pen-row", "708.set-pen-location", "708.pen.location", "observes position", 0..=3,
        |row| located(4, 32, row, 0)),
    field("tall-pen-row", "708.fifteen-rows", "708.window.fifteen-rows",
        "observes position\nfeature many-rows fifteen-rows", 4..=14, |row| located(15, 32, row, 0)),
    field("pen-column", "708.set-pen-location", "708.pen.location", "observes position", 0..=31,
        |column| located(1, 32, 0, column)),
    field("wide-pen-column", "708.wide-windows", "708.window.forty-two-columns",
        "observes position\nfeature wide-windows", 32..=41, |column| located(1, 42, 0, column)),
];

fn write(group: &str, fields: &[Field]) -> String {
    let case = |field: &Field| {
        let Field { name, values, .. } = field;
        let words = name.replace('-', " ");
        let says =
            format!("Each value from {} to {} is honoured: {words}.", values.start(), values.end());
        let needs = format!("708.window.swap {}", field.needs);
        let mut sheet = Sheet::new(format_args!("{group}.{name}"), says, field.checks, &needs)
            .with(field.header);
        for value in values.clone() {
            let (bytes, screen) = (field.probe)(value);
            let line = format!("DLW all {} \"X\" DSW 0", raw(&bytes));
            sheet.point(format_args!("{words} {value}"), line, screen);
            sheet.excuse_comparator(&bytes);
        }
        sheet.finish()
    };
    fields.iter().map(case).collect()
}

pub(super) fn colors() -> String {
    write("sweep", COLORS)
}

pub(super) fn parameters() -> String {
    write("exhaustive", PARAMETERS)
}

/// Each map of each of the five commands that take one, over eight windows.
pub(super) fn window_maps() -> String {
    /// Half of the windows start on show, so that toggling differs from displaying and hiding.
    const HALF: u8 = 0b0101_1010;
    type Shown = fn(u8) -> u8;
    let commands: [(&str, u8, u8, &str, Shown); 5] = [
        ("clear", 0x88, 0x00, "DSW all", |map| !map),
        ("display", 0x89, 0x00, "", |map| map),
        ("hide", 0x8A, 0xFF, "", |map| !map),
        ("toggle", 0x8B, HALF, "", |map| HALF ^ map),
        ("delete", 0x8C, 0x00, "DSW all", |map| !map),
    ];
    let windows: String =
        (0..8).map(|id| format!("DF{id} vertical={} \"{id}\" ", 10 * id)).collect();
    let case = |(name, code, before, after, shown): (&str, u8, u8, &str, Shown)| {
        let says = format!("Each of the 256 maps selects just its own windows to {name}.");
        let needs = format!("708.window.eight-at-once 708.window.{name}-map");
        let mut sheet =
            Sheet::new(format_args!("exhaustive.{name}-maps"), says, "708.window-map", &needs)
                .with("feature many-windows");
        for map in 0..=255 {
            let rows = (0..8).filter(|id| shown(map) >> id & 1 == 1).map(|id| format!("\"{id}\" "));
            let screen = Some(rows.collect::<String>()).filter(|rows| !rows.is_empty());
            // The NUL stands in for a map that a comparator takes out.
            let line = format!("DLW all {windows}{} NUL {after}", raw(&[0x89, before, code, map]));
            sheet.point(
                format_args!("map 0x{map:02X}"),
                line,
                screen.as_deref().unwrap_or("blank"),
            );
            sheet.excuse_comparator(&[map]);
        }
        sheet.finish()
    };
    commands.map(case).concat()
}

/// Each Delay, to within a fifth of a second. At 30 frames a second, a tenth is three frames.
pub(super) fn delay_times() -> String {
    const SLACK: u32 = 6;
    let case = |first: u8| {
        let last = first + 50;
        let id = format!("exhaustive.delay-{first}-to-{last}");
        let says = format!("Each Delay from {first} to {last} tenths of a second lasts that long.");
        let needs = "708.delay.holds-display 708.rate.delay-at-30";
        let mut sheet = Sheet::new(id, says, "708.delay-units", needs).with("rate    30");
        for tenths in first..=last {
            let (point, frames) = (format!("{tenths} tenths"), 3 * u32::from(tenths));
            sheet.send(4, format_args!("DLW all DF0 \"GO\" {} NUL DSW 0", raw(&[0x8D, tenths])));
            let mut left = frames + SLACK;
            if frames >= 2 * SLACK {
                sheet.expect(frames - SLACK, format_args!("before {point}"), "blank");
                sheet.excuse_comparator(&[tenths]);
                left = 2 * SLACK;
            }
            sheet.expect(left, format_args!("after {point}"), "\"GO\"");
            sheet.excuse_comparator(&[tenths]);
        }
        sheet.finish()
    };
    (1..=205).step_by(51).map(case).collect()
}
