//! Every row of the Supplement's Table 3-4, and of Table 3-7, which is the same table reversed. Each
//! point has a DRCS character of its font's size, for Tables 3-5 and 3-8.

use super::sheet::Sheet;

/// The font size, the character spacing and the line spacing.
type Style = [u8; 3];
/// An HD style and its SD twin.
type Pair = (Style, Style);

const WIDE: [Pair; 5] = [
    ([36, 4, 24], [36, 4, 16]),
    ([36, 4, 12], [30, 0, 13]),
    ([30, 2, 10], [24, 0, 11]),
    ([24, 3, 8], [20, 0, 9]),
    ([20, 2, 7], [16, 0, 7]),
];
const WIDE_VERTICAL: [Pair; 4] = [
    ([36, 6, 24], [30, 7, 10]),
    ([30, 5, 20], [24, 5, 8]),
    ([24, 4, 16], [20, 4, 7]),
    ([20, 3, 7], [16, 4, 5]),
];
// At 4:3 the table gives only the spacing that runs down the screen. The other, 2 here, stays.
const NARROW: [Pair; 6] = [
    ([36, 2, 24], [36, 2, 16]),
    ([30, 2, 20], [30, 2, 13]),
    ([24, 2, 16], [24, 2, 11]),
    ([20, 2, 7], [20, 2, 4]),
    ([20, 2, 13], [20, 2, 9]),
    ([16, 2, 11], [16, 2, 7]),
];
const NARROW_VERTICAL: [Pair; 7] = [
    ([36, 6, 2], [36, 0, 2]),
    ([30, 5, 2], [30, 0, 2]),
    ([24, 4, 2], [24, 0, 2]),
    ([24, 8, 2], [24, 3, 2]),
    ([20, 7, 2], [20, 4, 2]),
    ([16, 3, 2], [16, 0, 2]),
    ([16, 5, 2], [16, 2, 2]),
];

pub(super) fn write() -> String {
    let tables: [(&str, bool, &[Pair]); 4] = [
        ("", false, &WIDE),
        ("", true, &WIDE_VERTICAL),
        ("-4x3", false, &NARROW),
        ("-4x3", true, &NARROW_VERTICAL),
    ];
    let both_ways = |(aspect, vertical, rows)| {
        [true, false].map(|from_hd| table(from_hd, aspect, vertical, rows))
    };
    tables.into_iter().flat_map(both_ways).collect()
}

fn table(from_hd: bool, aspect: &str, vertical: bool, rows: &[Pair]) -> String {
    let (way, number, format, writing, area) = match from_hd {
        true => ("hd-to-sd", "3-4", "hd", 7, "SDF 540 432 SDP 200 45"),
        false => ("sd-to-hd", "3-7", "sd", 9, "SDF 540 384 SDP 90 40"),
    };
    let direction = if vertical { "vertical" } else { "horizontal" };
    let mut sheet = Sheet::screens(
        format_args!("sweep.{way}{aspect}-{direction}"),
        format_args!("Each {direction} style that Table {number} gives for this aspect."),
        &format!("b37.{way}-styles b37.{way}-drcs"),
        &format!("{way}{aspect}.origin"),
    )
    .with(format_args!("setting convert={way}{aspect}"));
    let may_keep_font = !from_hd && aspect.is_empty();
    if may_keep_font {
        sheet = sheet.with("permits font-kept  Table 3-8 also lets each font stay as it is.");
    }
    let writing = writing + u8::from(vertical);
    let vertical_word = if vertical { "yes" } else { "no" };
    for &(hd, sd) in rows {
        let ([font, character, line], [new_font, new_character, new_line]) =
            if from_hd { (hd, sd) } else { (sd, hd) };
        let (along, across) = (new_font + new_character, new_font + new_line);
        let (width, height) = if vertical { (across, along) } else { (along, across) };
        sheet.point(
            format_args!("font {font}, spacings {character} and {line}"),
            format_args!(
                "STREAM format={format} vertical={vertical_word} \
                 DRCS set=1 code=0x21 width={font} height={font} \
                 CS SWF {writing} {area} SSM {font} {font} SHS {character} SVS {line} \
                 APS 1 1 \"字\" CHAR set=drcs1 code=0x21"
            ),
            format_args!("\"{{cell={width}x{height}}}字{{drcs={new_font}x{new_font}}}〓\""),
        );
        if may_keep_font {
            sheet.or("font-kept", format_args!("\"字{{drcs={font}x{font}}}〓\""));
        }
    }
    sheet.finish()
}
