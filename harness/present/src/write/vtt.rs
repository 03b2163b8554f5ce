//! WebVTT. Colours use its built-in classes, because some players stop at a STYLE block.

use std::fmt::Write;

use ccproof_model::{Color, Opacity, Standard, Style, Time};

use super::{Block, characters, escape, rounded, tags};

const NO_BREAK_SPACE: char = '\u{A0}';

fn class(color: Color) -> &'static str {
    match color.nearest_name() {
        "green" => "lime",
        name => name,
    }
}

/// The class of a background other than a player's own.
fn background(style: Style) -> Option<&'static str> {
    let is_drawn = style.background_opacity != Opacity::Transparent;
    (is_drawn && style.background != Color::BLACK).then(|| class(style.background))
}

pub fn cue(text: &mut String, (start, end): (Time, Time), block: Block<'_>, standard: Standard) {
    let (line, position) = (rounded(block.corner.top), rounded(block.corner.left));
    let _ = writeln!(text, "{start} --> {end} line:{line}% position:{position}% align:left");
    for (spot, cells) in block.lines {
        text.extend(std::iter::repeat_n(NO_BREAK_SPACE, block.indent(*spot, standard)));
        let mut after_space = false;
        let runs = cells.chunk_by(|a, b| {
            tags::alike(a.style, b.style) && background(a.style) == background(b.style)
        });
        for run in runs {
            let style = run[0].style;
            let foreground = (style.foreground != Color::WHITE).then(|| class(style.foreground));
            let classes = [(".", foreground), (".bg_", background(style))];
            let has_class = classes.iter().any(|(_, name)| name.is_some());
            if has_class {
                text.push_str("<c");
                text.extend(
                    classes.iter().filter_map(|(dot, name)| Some([*dot, (*name)?])).flatten(),
                );
                text.push('>');
            }
            tags::open(text, style);
            for character in characters(run) {
                // Players collapse a run of ordinary spaces.
                let repeats =
                    std::mem::replace(&mut after_space, character == ' ') && character == ' ';
                escape(text, if repeats { NO_BREAK_SPACE } else { character });
                if character == '\\' {
                    // FFmpeg takes `\h` and `\N` for its own codes.
                    text.push(tags::WORD_JOINER);
                }
            }
            tags::close(text, style);
            if has_class {
                text.push_str("</c>");
            }
        }
        text.push('\n');
    }
    text.push('\n');
}
