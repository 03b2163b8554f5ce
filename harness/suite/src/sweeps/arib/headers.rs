//! Every value of the SDID and of the four header words (Table 2-1, 2.2.1).

use super::packet::{HD_SDID, Packet, page};
use super::sheet::Sheet;

/// ECC; a lone packet of sequential HD captions; text in the first language.
const USUAL: [u8; 4] = [0x80, 0x00, 0x61, 0x28];
/// Tables 2-2, 2-4, 2-5 and 2-11.
const UNDEFINED_BITS: [u8; 4] = [0x70, 0xFF, 0x80, 0xC0];
const WORDS: [&str; 4] = ["first", "second", "third", "fourth"];
/// The SDID of each format identifier (Tables 2-1 and 2-6).
const SDIDS: [u8; 4] = [0xDD, 0xDF, 0xDE, 0xDC];
const HD: u8 = 1;
const NO_CAPTION: u8 = 15;
/// Table 2-13.
const KINDS: [&str; 8] =
    ["label", "programme", "page1", "page2", "management", "text", "undefined", "dummy"];
const VALID: &str = "RECORD valid=yes";
const INVALID: &str = "RECORD valid=no";

fn kind(fourth: u8) -> &'static str {
    KINDS[usize::from(fourth >> 3 & 7)]
}

fn is_defined(word: usize, value: u8) -> bool {
    value & UNDEFINED_BITS[word] == 0 && (word != 3 || kind(value) != "undefined")
}

/// What a receiver reports of an HD packet with this value in this word.
fn record(word: usize, value: u8) -> String {
    let bit = |bit: u8| value >> bit & 1 == 1;
    match word {
        0 => format!("{VALID} ecc={} continuity={}", bit(7), value & 15),
        1 => VALID.into(),
        2 if ![HD, NO_CAPTION].contains(&(value & 15)) => INVALID.into(),
        2 => format!(
            "{VALID} start={} end={} mode={} format={}",
            bit(6),
            bit(5),
            if bit(4) { "buffer" } else { "sequential" },
            if value & 15 == HD { "hd" } else { "none" }
        ),
        _ => match kind(value) {
            kind @ ("management" | "dummy" | "undefined") => format!("{VALID} kind={kind}"),
            kind => format!("{VALID} kind={kind} language={}", (value & 7) + 1),
        },
    }
}

fn send(sheet: &mut Sheet, word: usize, value: u8) {
    let mut header = USUAL;
    header[word] = value;
    let point = format!("{} word {value:02X}h", WORDS[word]);
    sheet.point(point, Packet::new(HD_SDID, &page(header)), record(word, value));
}

fn with_format(sdid: u8, format: u8) -> Packet {
    Packet::new(sdid, &page([0x80, 0x00, 0x60 | format, 0x28]))
}

pub(super) fn defined() -> String {
    let mut text = String::new();
    for (word, checks) in [
        (0, "b37.continuity-wraps b37.ecc-identifier"),
        (2, "b37.flags b37.send-mode b37.format-identifier"),
        (3, "b37.data-identifier b37.language"),
    ] {
        let id = format!("sweep.header-{}-word", WORDS[word]);
        let says = format!("Each value of the {} header word's fields.", WORDS[word]);
        let mut sheet =
            Sheet::packets(id, says, checks, "header.fields").with("feature b37-fields");
        for value in (0..=255).filter(|value| is_defined(word, *value)) {
            send(&mut sheet, word, value);
        }
        text += &sheet.finish();
    }

    let mut sheet = Sheet::packets(
        "sweep.format-and-sdid",
        "Each format identifier under each SDID is valid only if they agree, or it is 15.",
        "b37.format-mismatch b37.no-caption",
        "invalid.format packet.no-caption",
    );
    for (own, sdid) in (0..).zip(SDIDS) {
        for format in 0..16 {
            let record = if [own, NO_CAPTION].contains(&format) { VALID } else { INVALID };
            let point = format!("SDID {sdid:02X}h, format identifier {format}");
            sheet.point(point, with_format(sdid, format), record);
        }
    }
    text + &sheet.finish()
}

pub(super) fn undefined() -> String {
    let mut text = String::new();
    for (word, name) in WORDS.into_iter().enumerate() {
        let mut sheet = Sheet::packets(
            format_args!("exhaustive.header-{name}-word"),
            format_args!("Each value of the {name} header word that B37 leaves undefined."),
            "b37.undefined-bits-ignored",
            "header.fields",
        )
        .with("feature b37-fields")
        .with("permits rejects  B1 does not list these packets, nor require that they be read.");
        send(&mut sheet, word, USUAL[word]);
        for value in (0..=255).filter(|value| !is_defined(word, *value)) {
            send(&mut sheet, word, value);
            sheet.or("rejects", INVALID);
        }
        text += &sheet.finish();
    }

    let says = "Of the 256 SDIDs only four are valid, even with format identifier 15.";
    let mut sheet = Sheet::packets("exhaustive.sdids", says, "b37.invalid-id", "invalid.sdid")
        .with("permits not-reported  A receiver may pass over what is not a caption packet.");
    for sdid in 0..=255 {
        let defined = SDIDS.contains(&sdid);
        let record = if defined { VALID } else { INVALID };
        sheet.point(format_args!("SDID {sdid:02X}h"), with_format(sdid, NO_CAPTION), record);
        if !defined {
            sheet.or("not-reported", "blank");
        }
    }
    text + &sheet.finish()
}
