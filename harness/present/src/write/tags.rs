//! The tags that SRT and WebVTT share.

use ccproof_model::Style;

/// Draws nothing. Where a format has no escape, it breaks up text that looks like markup.
pub const WORD_JOINER: char = '\u{2060}';

fn tags(style: Style) -> impl DoubleEndedIterator<Item = &'static str> {
    let all = [(style.bold, "b>"), (style.italic, "i>"), (style.underline, "u>")];
    all.into_iter().filter_map(|(is_on, tag)| is_on.then_some(tag))
}

/// Whether two styles need the same `<b>`, `<i>` and `<u>`, and have the same foreground.
#[inline]
pub fn alike(a: Style, b: Style) -> bool {
    (a.foreground, a.bold, a.italic, a.underline) == (b.foreground, b.bold, b.italic, b.underline)
}

pub fn open(text: &mut String, style: Style) {
    tags(style).for_each(|tag| text.extend(["<", tag]));
}

pub fn close(text: &mut String, style: Style) {
    tags(style).rev().for_each(|tag| text.extend(["</", tag]));
}
