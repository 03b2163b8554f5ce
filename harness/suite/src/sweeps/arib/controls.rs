//! Every C0 and C1 code and CSI sequence. Tables B6-1 to B6-3 say which of them digital captions use.
//! Shifts, escapes and macros are swept with the characters.

use ccproof_model::notation::hex;

use super::sheet::{HD_PAGE, Sheet, raw};

const NSZ: u8 = 0x8A;
const TIME: u8 = 0x9D;
/// Codes that no implementation gives a meaning in captions.
const UNDEFINED: [u8; 22] = [
    0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x17, 0x1A, 0x8C, 0x8D,
    0x8E, 0x8F, 0x96, 0x9C, 0x9E, 0x9F,
];

type Code = (&'static str, Vec<u8>);

fn csi(name: &'static str, parameters: &str, last: u8) -> Code {
    (name, [&[0x9B], parameters.as_bytes(), &[0x20, last]].concat())
}

/// The code with each of these bytes after it.
fn each(name: &'static str, lead: &[u8], lasts: impl IntoIterator<Item = u8>) -> Vec<Code> {
    lasts.into_iter().map(|last| (name, [lead, &[last]].concat())).collect()
}

/// Codes that analog and digital captions share, and that leave the pen where it is.
fn attributes() -> Vec<Code> {
    // A size is put back at once, so that the text stays on one row for every decoder.
    let undone = |(name, bytes): Code| (name, [&bytes[..], &[NSZ]].concat());
    let sizes = [each("size", &[], [0x88, 0x89]), each("SZX", &[0x8B], [0x41, 0x44, 0x45])];
    [
        each("NUL", &[], [0x00]),
        each("foreground", &[], 0x80..=0x87),
        sizes.concat().into_iter().map(undone).collect(),
        each("NSZ", &[], [NSZ]),
        each("COL", &[0x90], 0x49..=0x5F),
        each("FLC", &[0x91], [0x40, 0x47, 0x4F]),
        each("POL", &[0x93], [0x40, 0x41]),
        each("HLC", &[0x97], 0x40..=0x4F),
        each("underline", &[], [0x99, 0x9A]),
    ]
    .concat()
}

fn digital_attributes() -> Vec<Code> {
    let sequences = vec![
        csi("SDF", "620;480", 0x56),
        csi("SSM", "36;36", 0x57),
        csi("SHS", "4", 0x58),
        csi("SVS", "24", 0x59),
        csi("ORN", "1;0000", 0x63),
        csi("ORN", "0", 0x63),
        csi("PRA", "0", 0x68),
        csi("RCS", "8", 0x6E),
    ];
    let palettes = each("COL", &[0x90, 0x20], 0x40..=0x47);
    [attributes(), palettes, each("COL", &[0x90], 0x60..=0x7F), sequences].concat()
}

/// Codes that B6 marks as not used, or limits to other forms.
fn unused() -> Vec<Code> {
    let sequences = [
        ("GSM", "10;10", 0x42),
        ("CCC", "0", 0x54),
        ("PLD", "0", 0x5B),
        ("PLU", "0", 0x5C),
        ("GAA", "0", 0x5D),
        ("SRC", "0;0008", 0x5E),
        ("TCC", "0;0;0", 0x62),
        ("MDF", "0", 0x64),
        ("CFS", "0", 0x65),
        ("XCS", "1", 0x66),
        ("SCR", "0;0", 0x67),
        ("ACS", "1", 0x69),
        ("UED", "1", 0x6A),
        ("SCS", "0", 0x6F),
    ];
    [
        vec![("BEL", vec![0x07]), ("CAN", vec![0x18]), ("RS", vec![0x1E]), ("US", vec![0x1F])],
        each("SZX", &[0x8B], [0x60, 0x64, 0x6B]),
        each("CDC", &[0x92], [0x40, 0x4F]),
        each("CDC", &[0x92, 0x20], 0x40..=0x4A),
        each("POL", &[0x93], [0x42]),
        each("WMM", &[0x94], [0x40, 0x44, 0x45]),
        each("TIME", &[TIME, 0x28], [0x40]),
        sequences.map(|(name, parameters, last)| csi(name, parameters, last)).into(),
    ]
    .concat()
}

/// Each point has its own number, so that the page before cannot pass for it.
fn between_text(mut sheet: Sheet, page: &str, codes: Vec<Code>) -> String {
    for (number, (name, bytes)) in codes.into_iter().enumerate() {
        sheet.point(
            format_args!("{name}: {}", hex(&bytes)),
            format_args!("{page} APS 3 0 \"{number}前\" {} \"後\"", raw(&bytes)),
            format_args!("\"{number}前後\""),
        );
    }
    sheet.finish()
}

/// What these codes do to later text is not known, so they come last.
fn after_text(mut sheet: Sheet, codes: Vec<Code>) -> String {
    for (number, (name, bytes)) in codes.into_iter().enumerate() {
        let line = format!("\"{number}字\" {}", raw(&bytes));
        sheet.row(format_args!("{name}: {}", hex(&bytes)), line, format_args!("{number}字"));
    }
    sheet.finish()
}

pub(super) fn codes() -> String {
    let says = "Each attribute code takes its parameters and no more, and prints nothing.";
    let needs = "text.alphanumeric text.replace";
    let used = Sheet::screens("sweep.attribute-codes", says, "b24.idle-codes", needs);
    let says = "Each code that digital captions do not use prints nothing, nor do its parameters.";
    let spare = Sheet::screens("sweep.unused-codes", says, "b24.unused-codes", needs);
    let says = "Each undefined C0 and C1 code prints nothing.";
    let undefined = Sheet::screens("sweep.undefined-codes", says, "b24.unused-codes", needs);
    between_text(used, HD_PAGE, digital_attributes())
        + &after_text(spare, unused())
        + &after_text(undefined, each("undefined", &[], UNDEFINED))
        + &moves()
        + &converted()
}

fn converted() -> String {
    let sheet = |conversion: &str, checks: &str, needs: &str| {
        let id = format!("sweep.{conversion}-codes");
        let says = "Each attribute code is converted or dropped whole, and costs no text.";
        Sheet::screens(id, says, checks, needs).with(format_args!("setting convert={conversion}"))
    };
    let analog = |conversion, checks, needs| {
        let sheet = sheet(conversion, checks, needs).with("feature b37-analog-pages");
        between_text(sheet, "B37 format=analog CS", attributes())
    };
    let digital = |conversion, checks, needs| {
        between_text(sheet(conversion, checks, needs), HD_PAGE, digital_attributes())
    };
    digital("hd-to-sd", "b37.codes-unchanged", "hd-to-sd.codes")
        + &digital("hd-to-mobile", "b37.digital-to-mobile-controls", "to-mobile.code-sets")
        + &analog("analog-to-hd", "b37.analog-controls-kept", "analog-to-hd.kept-controls")
        + &analog("analog-to-mobile", "b37.analog-to-mobile-controls", "analog-to-mobile.text")
}

/// The normal cells of Table 3-1.
fn moves() -> String {
    let point = |sheet: &mut Sheet, name: &str, bytes: &[u8], row: u8, column: u8| {
        sheet.point(
            format_args!("{name}: {}", hex(bytes)),
            format_args!("{HD_PAGE} APS 3 2 {} \"字\"", raw(bytes)),
            format_args!("{},{} \"字\"", 170 + 40 * u16::from(column), 30 + 60 * u16::from(row)),
        );
    };
    let says = "Each move from row 3, column 2, with every count of PAPF that stays in the row.";
    let needs = "position.forward position.back position.down-and-up position.return";
    let mut steps =
        Sheet::screens("sweep.moves", says, "b24.moves", needs).with("observes position");
    for (name, code, row, column) in [
        ("APB", 0x08, 3, 1),
        ("APF", 0x09, 3, 3),
        ("APD", 0x0A, 4, 2),
        ("APU", 0x0B, 2, 2),
        ("APR", 0x0D, 4, 0),
    ] {
        point(&mut steps, name, &[code], row, column);
    }
    (1..=12).for_each(|count| point(&mut steps, "PAPF", &[0x16, 0x40 | count], 3, 2 + count));

    let says = "APS reaches each of the 120 whole cells.";
    let mut cells = Sheet::screens("sweep.cells", says, "b37.hd-grid", "position.hd-corners")
        .with("observes position");
    for (row, column) in (0..8).flat_map(|row| (0..15).map(move |column| (row, column))) {
        point(&mut cells, "APS", &[0x1C, 0x40 | row, 0x40 | column], row, column);
    }
    steps.finish() + &cells.finish()
}

pub(super) fn waits() -> String {
    let says = "Each wait from 0.3 to 6.3 seconds ends within two frames of its time.";
    let mut sheet = Sheet::screens("exhaustive.waits", says, "b24.wait", "wait.pages");
    for tenths in 3..=63 {
        let wait = raw(&[TIME, 0x20, 0x40 | tenths]);
        sheet.send(format_args!("{HD_PAGE} APS 3 0 \"前\" {wait} {HD_PAGE} APS 3 0 \"後\""));
        sheet.expect(3 * u64::from(tenths) - 2, format_args!("in a wait of {tenths}"), "\"前\"");
        sheet.expect(4, format_args!("after a wait of {tenths}"), "\"後\"");
    }
    sheet.finish()
}
