//! The 128 fixed colours, from the rule that gives every entry of the table.

use super::sheet::{Sheet, raw};

const COL: u8 = 0x90;
const TRANSPARENT: u8 = 8;

/// Each colour's three two-bit levels and its opacity, by index.
fn table() -> Vec<(String, &'static str)> {
    let primaries =
        |level: u8| (0..8u8).map(move |bits| [0, 1, 2].map(|bit| (bits >> bit & 1) * level));
    let first: Vec<_> = primaries(3).chain(primaries(2).skip(1)).collect();
    let rest = (0..64u8).map(|it| [it >> 4, it >> 2 & 3, it & 3]).filter(|it| !first.contains(it));
    let opaque: Vec<_> = first.iter().copied().chain(rest).collect();
    let entries = |opacity| {
        opaque.iter().map(move |[red, green, blue]| (format!("{red}{green}{blue}"), opacity))
    };
    // The transparent entry pushes the last colour's translucent twin off the end.
    let mut table: Vec<_> = entries("solid").chain(entries("translucent")).take(127).collect();
    table.insert(TRANSPARENT.into(), ("000".into(), "transparent"));
    table
}

fn foreground(index: u8) -> String {
    let palette = [COL, 0x20, 0x40 | index >> 4];
    match index & 15 {
        entry @ 0..8 => format!("{} {}", raw(&palette), raw(&[0x80 | entry])),
        entry => format!("{} {}", raw(&palette), raw(&[COL, 0x40 | entry])),
    }
}

fn background(index: u8) -> String {
    raw(&[COL, 0x20, 0x40 | index >> 4, COL, 0x50 | index & 15])
}

pub(super) fn write() -> String {
    let sheet = |id: &str, says: &str, needs: &str| {
        Sheet::screens(format_args!("sweep.{id}"), says, "b24.color-map b24.palette", needs)
    };
    let mut fronts = sheet("foreground-colors", "Each visible foreground colour.", "color.palette");
    let mut opacities =
        sheet("foreground-opacity", "Each foreground colour's opacity.", "sweep.foreground-colors");
    let mut backs =
        sheet("background-colors", "Each background colour.", "color.translucent-black");
    for (index, (levels, opacity)) in (0..).zip(table()) {
        let point = format!("colour {index}");
        let line = |code: String| format!("{code} \"色{index}\"");
        let text = |attributes: String| format!("{{{attributes}}}色{index}");
        if index == TRANSPARENT {
            backs.row(&point, line(background(index)), text(format!("bg-opacity={opacity}")));
            continue;
        }
        fronts.row(&point, line(foreground(index)), text(format!("fg={levels}")));
        opacities.row(&point, line(foreground(index)), text(format!("fg-opacity={opacity}")));
        backs.row(
            &point,
            line(background(index)),
            text(format!("bg={levels} bg-opacity={opacity}")),
        );
    }
    fronts.finish() + &opacities.finish() + &backs.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_gives_the_two_colours_that_b3_3_names() {
        let table = table();
        assert_eq!(table.len(), 128);
        assert_eq!(table[15], ("222".into(), "solid"));
        assert_eq!(table[4 * 16 + 1], ("000".into(), "translucent"));
    }
}
