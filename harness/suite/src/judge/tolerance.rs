//! What the standards leave to every decoder: glyphs' code points, and shades of colour.

use ccproof_model::{Color, Standard, keywords};

keywords! {
    /// The colours that a 708 decoder shows (CEA-708-B 9.20).
    pub enum Colors {
        /// Not declared: the colour sent, or what either list makes of it.
        Any = "any",
        Eight = "8",
        TwentyTwo = "22",
        Full = "64",
        /// Eight names and no shades, as in most subtitle formats.
        Names = "names",
    }
}

/// No standard names a code point, and decoders have picked several for one glyph.
const LOOKALIKES: &[(Option<Standard>, &str)] = &[
    (None, " \u{A0}\u{3000}"),
    (None, "█■▪▮▉"),
    (None, "♪♫♬"),
    (None, "│┃⏐"),
    (None, "┌┏⎡⌈⌜"),
    (None, "┐┓⎤⌉⌝"),
    (None, "└┗⎣⌊⌞"),
    (None, "┘┛⎦⌋⌟"),
    (Some(Standard::Cea608), "'’"),
    (Some(Standard::Cea608), "•●·"),
    (Some(Standard::Cea608), "—━─―"),
    (Some(Standard::Cea608), "│|¦"),
    (Some(Standard::Cea608), "-−"),
    (Some(Standard::Cea608), "^ʌ"),
    (Some(Standard::Cea608), "~∼"),
    (Some(Standard::Cea708), "─━⎯―—"),
    (Some(Standard::Cea708), "•●"),
    (Some(Standard::Cea708), "µμ"),
    (Some(Standard::Cea708), "\u{1F16D}\u{33C4}\u{3138}\u{1F4FA}"),
    (Some(Standard::Arib), "〜～"),
    (Some(Standard::Arib), "‖∥"),
    (Some(Standard::Arib), "−－"),
    (Some(Standard::Arib), "¥￥"),
    (Some(Standard::Arib), "‾￣"),
];

pub(super) fn same_glyph(expected: char, actual: char, standard: Standard) -> bool {
    // ARIB has one alphanumeric set, which decoders give at full width or as ASCII.
    let narrow = |character: char| match character {
        '！'..='～' if standard == Standard::Arib => u32::from(character) - 0xFEE0,
        _ => u32::from(character),
    };
    narrow(expected) == narrow(actual)
        || LOOKALIKES.iter().any(|(only, group)| {
            only.is_none_or(|only| only == standard)
                && group.contains(expected)
                && group.contains(actual)
        })
}

pub(super) fn same_color(
    expected: Color,
    actual: Color,
    standard: Standard,
    colors: Colors,
) -> bool {
    let (sent, shown) = (expected.levels(), actual.levels());
    match (standard, colors) {
        (Standard::Cea608, _) | (_, Colors::Names) => {
            expected.nearest_name() == actual.nearest_name()
        }
        (Standard::Arib, _) | (_, Colors::Full) => sent == shown,
        (_, Colors::Eight) => eight(sent) == shown,
        (_, Colors::TwentyTwo) => among_twenty_two(sent, shown),
        (_, Colors::Any) => sent == shown || eight(sent) == shown || among_twenty_two(sent, shown),
    }
}

/// CEA-708-B Table 21.
fn eight(levels: [u8; 3]) -> [u8; 3] {
    levels.map(|level| level & 2)
}

/// CEA-708-B Table 22.
fn among_twenty_two(sent: [u8; 3], shown: [u8; 3]) -> bool {
    let listed = |levels: [u8; 3]| {
        let brightest = levels.into_iter().max();
        levels.into_iter().all(|level| level == 0 || Some(level) == brightest)
    };
    let mut sorted = sent;
    sorted.sort_unstable();
    match sorted {
        _ if listed(sent) => shown == sent,
        // The clause has no rule for two different levels beside a zero.
        [0, ..] => {
            listed(shown) && sent.iter().zip(shown).all(|(sent, shown)| *sent > 0 || shown == 0)
        }
        [1, 2, 3] | [1, 1, 3] => shown == eight(sent),
        [1, 3, 3] => shown == sent.map(|level| if level == 1 { 0 } else { 3 }),
        [_, common, _] => shown == [common; 3],
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case([1, 2, 3], [0, 2, 2])]
    #[case([3, 1, 3], [3, 0, 3])]
    #[case([1, 3, 1], [0, 2, 0])]
    #[case([2, 2, 3], [2, 2, 2])]
    #[case([1, 2, 1], [1, 1, 1])]
    #[case([3, 2, 3], [3, 3, 3])]
    fn the_22_colour_map_gives_the_examples_of_9_20(#[case] sent: [u8; 3], #[case] shown: [u8; 3]) {
        assert!(among_twenty_two(sent, shown));
        assert!(!among_twenty_two(sent, sent));
    }
}
