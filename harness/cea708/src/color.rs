//! The 64 colours of 8.8, and the shorter lists that 9.20 allows a decoder.

use ccproof_model::{Color, Standard};

pub const WHITE: Color = Color::from_levels(2, 2, 2);

/// From the low six bits of a parameter.
pub fn from_bits(bits: u8) -> Color {
    Color::from_levels(bits >> 4, bits >> 2, bits)
}

pub fn to_bits(color: Color) -> u8 {
    let [red, green, blue] = color.levels();
    red << 4 | green << 2 | blue
}

/// A name from Table 21, or three levels such as `310`.
pub fn parse(word: &str) -> Result<Color, String> {
    match *word.as_bytes() {
        [red @ b'0'..=b'3', green @ b'0'..=b'3', blue @ b'0'..=b'3'] => {
            Ok(Color::from_levels(red - b'0', green - b'0', blue - b'0'))
        }
        _ => Color::named(word, Standard::Cea708).ok_or_else(|| {
            format!(
                "{word:?} is not three levels such as 310, or one of: {}",
                Color::NAMES.join(", ")
            )
        }),
    }
}

/// The word that [`parse`] reads.
pub fn name(color: Color) -> String {
    if color == map_to_8_colors(color) {
        color.nearest_name().to_owned()
    } else {
        color.levels().map(|level| level.to_string()).concat()
    }
}

/// What a decoder with the Minimum Color List shows (CEA-708-B 9.20, Table 21).
pub fn map_to_8_colors(color: Color) -> Color {
    let [red, green, blue] = color.levels().map(|level| level & 2);
    Color::from_levels(red, green, blue)
}

/// What a decoder with the Alternative Minimum Color List shows (CEA-708-B 9.20, Table 22).
///
/// The clause has no rule for a zero beside two different levels, such as (3,1,0). Those take the
/// rule for three different levels.
pub fn map_to_22_colors(color: Color) -> Color {
    let mut sorted = color.levels();
    sorted.sort_unstable();
    let [red, green, blue] = match sorted {
        [0, 0, _] => return color,
        [0, middle, high] if middle == high => return color,
        [1, 3, 3] => color.levels().map(|level| if level == 1 { 0 } else { 3 }),
        [0, ..] | [1, 2, 3] | [1, 1, 3] => return map_to_8_colors(color),
        [_, common, _] => [common; 3],
    };
    Color::from_levels(red, green, blue)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("123", "022")]
    #[case("333", "222")]
    #[case("111", "000")]
    fn the_8_color_examples_of_9_20_hold(#[case] sent: &str, #[case] shown: &str) {
        assert_eq!(parse(sent).map(map_to_8_colors), parse(shown));
    }

    #[rstest]
    #[case("123", "022")]
    #[case("321", "220")]
    #[case("213", "202")]
    #[case("313", "303")]
    #[case("131", "020")]
    #[case("212", "222")]
    #[case("223", "222")]
    #[case("121", "111")]
    #[case("323", "333")]
    fn the_22_color_examples_of_9_20_hold(#[case] sent: &str, #[case] shown: &str) {
        assert_eq!(parse(sent).map(map_to_22_colors), parse(shown));
    }

    #[test]
    fn each_map_reaches_just_its_list() {
        let count = |map: fn(Color) -> Color| {
            (0..64).map(from_bits).map(map).collect::<BTreeSet<_>>().len()
        };
        assert_eq!((count(map_to_8_colors), count(map_to_22_colors)), (8, 22));
    }

    #[test]
    fn every_color_has_a_name_and_bits() {
        for bits in 0..64 {
            assert_eq!(parse(&name(from_bits(bits))).map(to_bits), Ok(bits));
        }
    }
}
