//! Every code of the eight code sets, and every length of those that are skipped (section 7).

use ccproof_model::notation::Quoted;

use super::sheet::{Choice, Sheet, letters, raw};

const EXT1: u8 = 0x10;
/// The type bits of a segment that ends its command.
const LAST_SEGMENT: u8 = 0xC0;
/// The longest segment that every edition is reported to allow.
const LONGEST_SEGMENT: u8 = 27;

/// Table 12: each code with its character, then its substitute from Table 17 if it has one.
#[rustfmt::skip]
const G2: &[(u8, &str)] = &[
    (0x20, " "), (0x21, " "), (0x25, "…_"), (0x2A, "Š"), (0x2C, "Œ"), (0x30, "█"), (0x31, "‘'"),
    (0x32, "’'"), (0x33, "“\""), (0x34, "”\""), (0x35, "•·"), (0x39, "™"), (0x3A, "š"), (0x3C, "œ"),
    (0x3F, "Ÿ"), (0x76, "⅛%"), (0x77, "⅜%"), (0x78, "⅝%"), (0x79, "⅞%"), (0x7A, "│|"), (0x7B, "┐-"),
    (0x7C, "└-"), (0x7D, "─-"), (0x7E, "┘-"), (0x7F, "┌-"),
];
/// Optional, and without a substitute (9.4).
const SERVICE_MARK: u8 = 0x3D;

const SPACE: Choice = ("space", "Later editions are reported to allow a space for such a code.");
const NOTHING: Choice = ("nothing", "CEA-708-B 7.3 asks only that such a code is passed over.");
const SPELT: Choice = ("spells-icon", "A decoder that reports text may spell the icon.");
const SPELT_BARE: Choice = ("spells-icon-bare", "It may do so without brackets.");
const DROPS_SPLIT: Choice = (
    "drops-split-command",
    "Later editions are reported to drop a command that its block or packet leaves unfinished.",
);
const SHORT_SEGMENTS: Choice =
    ("short-segments", "Later editions are reported to allow a segment only 27 bytes.");

/// Sends `bytes` between A and Z, and expects one of the characters of `shown` between them.
fn between(sheet: &mut Sheet, point: &str, bytes: &[u8], shown: &str) {
    let cell = match shown {
        "{" => "{{".to_owned(),
        _ if shown.chars().count() > 1 => format!("{{/{shown}}}"),
        _ => shown.to_owned(),
    };
    sheet.caption(point, format_args!("\"A\" {} \"Z\"", raw(bytes)), Quoted(&format!("A{cell}Z")));
    sheet.excuse_comparator(bytes);
}

fn name(code: u8) -> String {
    format!("code 0x{code:02X}")
}

fn with_data(head: &[u8], count: u8) -> Vec<u8> {
    [head, letters(count.into()).as_bytes()].concat()
}

/// The bytes of data after a C0 code (7.4.1).
fn c0_data(code: u8) -> u8 {
    (code / 8).saturating_sub(1)
}

/// A C2 or fixed-length C3 code with its data (7.4.7, 7.4.8).
fn fixed(code: u8) -> Vec<u8> {
    with_data(&[EXT1, code], if code < 0x80 { code / 8 } else { 4 + (code - 0x80) / 8 })
}

fn segment(code: u8, kind: u8, length: u8) -> Vec<u8> {
    with_data(&[EXT1, code, kind | length], length)
}

pub(super) fn base() -> String {
    let says = "Each G0 code is its ASCII character, and 0x7F a music note.";
    let mut g0 = Sheet::new("sweep.g0", says, "708.g0", "708.window.swap 708.character.music-note");
    for code in 0x20..=0x7F {
        let character = if code == 0x7F { '♪' } else { char::from(code) };
        between(&mut g0, &name(code), &[code], &character.to_string());
    }
    let says = "Each G1 code is its Latin-1 character.";
    let mut g1 = Sheet::new("sweep.g1", says, "708.g1", "708.window.swap 708.character.g1");
    for code in 0xA0..=0xFF {
        between(&mut g1, &name(code), &[code], &char::from(code).to_string());
    }
    [c0(), g0, c1(), g1].map(Sheet::finish).concat()
}

fn c0() -> Sheet {
    let needs = "708.window.swap 708.text.backspace 708.text.form-feed 708.text.horizontal-return \
                 708.c0.unassigned-one-byte 708.c0.unassigned-two-bytes 708.c0.unassigned-three-bytes";
    let says = "Each C0 code has its length, and its effect or none.";
    let mut sheet = Sheet::new("sweep.c0", says, "708.c0-sizes", needs);
    for code in 0x00..=0x1F {
        let (bytes, screen) = match code {
            0x08 => (vec![code], r#""AZ""#),
            0x0C | 0x0E => (vec![code], r#""Z""#),
            0x0D => (vec![code], r#""AB" "Z""#),
            EXT1 => (vec![code, 0x39], r#""AB™Z""#),
            // What P16 shows is left open, so FF removes it; its second byte would take the FF.
            0x18 => (vec![code, 0x4E, 0x11, 0x0C], r#""Z""#),
            _ => (with_data(&[code], c0_data(code)), r#""ABZ""#),
        };
        sheet.caption(name(code), format_args!("\"AB\" {} \"Z\"", raw(&bytes)), screen);
    }
    sheet
}

fn c1() -> Sheet {
    let needs = "708.window.swap 708.window.set-current 708.window.high-ids 708.window.clear \
                 708.window.toggle 708.window.delete 708.reset.removes-windows 708.c1.unassigned";
    let says = "Each C1 code has its parameters, and its effect or none.";
    let mut sheet = Sheet::new("sweep.c1", says, "708.c1", needs);
    for code in 0x80..=0x9F_u8 {
        let (id, other) = (code % 8, (code + 1) % 8);
        let command = |parameters: &[u8]| raw(&[&[code], parameters].concat());
        let two_windows = r#"DF0 "A" DF1 vertical=30 "B""#;
        let inline = |parameters| (format!(r#"DF0 "A" {} "Z" DSW 0"#, command(parameters)), "AZ");
        let (line, row) = match code {
            0x80..=0x87 => {
                (format!(r#"DF{id} "A" DF{other} vertical=30 {} "Z" DSW {id}"#, command(&[])), "AZ")
            }
            0x88 | 0x8C => (format!("{two_windows} {} DSW 0 1", command(&[0x01])), "B"),
            0x89 => (format!("{two_windows} {}", command(&[0x02])), "B"),
            0x8A => (format!("{two_windows} DSW 0 1 {}", command(&[0x01])), "B"),
            0x8B => (format!("{two_windows} DSW 0 {}", command(&[0x03])), "B"),
            0x8D => inline(&[0x01]),
            0x8F => (format!(r#"DF0 "A" {} DF1 vertical=30 "B" DSW 0 1"#, command(&[])), "B"),
            0x90 => inline(&[0x45, 0x41]),
            0x91 => inline(&[0x2A, 0x41, 0x30]),
            0x92 => (format!(r#"DF0 "AB" {} "Z" DSW 0"#, command(&[0x00, 0x01])), "AZ"),
            0x97 => inline(&[0x41, 0x42, 0x0C, 0x44]),
            0x98..=0x9F => (
                format!(r#"{} "AZ" DSW {id}"#, command(&[0x18, 0x21, 0x22, 0x00, 0x0F, 0x09])),
                "AZ",
            ),
            _ => inline(&[]),
        };
        sheet.point(name(code), format_args!("DLW all {line}"), Quoted(row));
    }
    sheet
}

pub(super) fn extended() -> String {
    let needs = "708.window.swap 708.c2.every-length-in-a-row";
    let mut c2 =
        Sheet::new("sweep.c2", "Each C2 code is skipped with its data.", "708.c2-skip", needs);
    for code in 0x00..=0x1F {
        between(&mut c2, &name(code), &fixed(code), "");
    }

    let says = "Each C3 code from 0x80 to 0x8F is skipped with its data.";
    let needs = "708.window.swap 708.c3.four-bytes 708.c3.five-bytes";
    let mut c3 = Sheet::new("sweep.c3", says, "708.c3-skip", needs);
    for code in 0x80..=0x8F {
        between(&mut c3, &name(code), &fixed(code), "");
    }

    let says = "Each C3 code from 0x90 to 0x9F is skipped by the length in its header.";
    let needs = "708.window.swap 708.c3.variable-type-bits";
    let mut variable = Sheet::new("sweep.c3-variable", says, "708.c3-variable-skip", needs);
    for code in 0x90..=0x9F {
        between(&mut variable, &name(code), &segment(code, LAST_SEGMENT, 1 + code % 16), "");
    }

    let says = "G3 has the caption icon, and each other code is shown as an underscore.";
    let needs = "708.window.swap 708.character.g3-icon 708.character.g3-unassigned";
    let mut g3 = Sheet::new("sweep.g3", says, "79.102.g3-underscore", needs);
    between(&mut g3, &name(0xA0), &[EXT1, 0xA0], "\u{1F16D}_");
    g3.or(SPELT, r#""A[CC]Z""#);
    g3.or(SPELT_BARE, r#""ACCZ""#);
    for code in 0xA1..=0xFF {
        between(&mut g3, &name(code), &[EXT1, code], "_");
    }
    [c2, c3, variable, g3].into_iter().chain(g2()).map(Sheet::finish).collect()
}

fn g2() -> [Sheet; 3] {
    let says = "Each G2 character is shown, or its substitute from Table 17.";
    let needs = "708.window.swap 708.character.g2-required";
    let mut assigned = Sheet::new("sweep.g2", says, "79.102.g2-substitutes 708.g2", needs);
    let says = "G2 0x3D is the service mark.";
    let mut optional = Sheet::new("sweep.g2-optional", says, "708.g2-service-mark", needs)
        .with("feature service-mark");
    let says = "Each unassigned G2 code takes two bytes.";
    let needs = "708.window.swap 708.character.g2-unassigned";
    let mut unassigned = Sheet::new("sweep.g2-unassigned", says, "708.undefined-code-sizes", needs);
    for code in 0x20..=0x7F {
        let (point, bytes) = (name(code), [EXT1, code]);
        match G2.iter().find(|(listed, _)| *listed == code) {
            Some((_, shown)) => between(&mut assigned, &point, &bytes, shown),
            None if code == SERVICE_MARK => between(&mut optional, &point, &bytes, "℠"),
            None => {
                between(&mut unassigned, &point, &bytes, "_");
                unassigned.or(SPACE, r#""A Z""#);
                unassigned.or(NOTHING, r#""AZ""#);
            }
        }
    }
    [assigned, optional, unassigned]
}

/// One code of every length, cut before each of its bytes.
pub(super) fn cut() -> String {
    // Without their EXT1, these codes are unassigned or leave the screen alone: see `read_afresh`.
    let c2 = [0x01, 0x09, 0x11, 0x19].map(fixed).to_vec();
    let c3 = [0x80, 0x89].map(fixed).to_vec();
    let segments =
        (0..=LONGEST_SEGMENT).map(|length| segment(0x93, LAST_SEGMENT, length)).collect();
    let sets = [
        ("c2", "708.c2-skip", "708.sweep.c2", c2),
        ("c3", "708.c3-skip", "708.sweep.c3", c3),
        ("c3-variable", "708.c3-variable-skip", "708.sweep.c3-variable", segments),
    ];
    let mut text = String::new();
    for (set, checks, needs, commands) in sets {
        for (unit, word) in [("block", "BLOCK"), ("packet", "PACKET")] {
            let id = format!("exhaustive.{set}-cut-by-{unit}");
            let says = format!("A code of each length is skipped, wherever a {unit} ends in it.");
            let mut sheet = Sheet::new(id, says, checks, needs);
            for command in &commands {
                for at in 1..command.len() {
                    let (head, tail) = command.split_at(at);
                    let point = format!("{} bytes, cut after {at}", command.len());
                    let content = format!(r#""A" {} {word} {} "Z""#, raw(head), raw(tail));
                    sheet.caption(point, content, r#""AZ""#);
                    sheet.or(DROPS_SPLIT, Quoted(&format!("A{}Z", read_afresh(tail))));
                }
            }
            text += &sheet.finish();
        }
    }
    text
}

/// The text in the tail of a cut code, for a decoder that has dropped its head.
fn read_afresh(tail: &[u8]) -> String {
    let taken = match tail[0] {
        code @ 0x00..=0x1F => 1 + usize::from(c0_data(code)),
        // DisplayWindows and its map.
        0x89 => 2,
        0x80..=0x9F => 1,
        _ => 0,
    };
    tail[taken..].iter().copied().map(char::from).collect()
}

/// Each length in a header of each type.
pub(super) fn segment_lengths() -> String {
    let says = "A segment of each type and length is skipped.";
    let (checks, needs) = ("708.c3-variable-header", "708.sweep.c3-variable");
    let mut sheet = Sheet::new("exhaustive.c3-variable-lengths", says, checks, needs);
    for length in 0..=63 {
        for kind in 0..4 {
            let bytes = segment(0x90, kind << 6, length);
            let point = format!("type {kind}, length {length}");
            if length <= LONGEST_SEGMENT {
                between(&mut sheet, &point, &bytes, "");
            } else {
                sheet.caption(point, format_args!("\"A\" {} \"Z\"", raw(&bytes)), r#""AZ""#);
                sheet.or(SHORT_SEGMENTS, "any");
            }
        }
    }
    sheet.finish()
}
