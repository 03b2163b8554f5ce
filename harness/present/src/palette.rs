//! A cell's colours outside its own standard.

use ccproof_model::{Cell, Color, Opacity, Row, Screen, Standard};

/// Gives `cells`, copied from `row`, the colours that they have without a 708 window around them.
/// The window's fill shows through a transparent background, and 708's eight ordinary colours,
/// which are at level 2 (CEA-708-B Table 21), become the full ones that other formats mean.
pub fn detach(cells: &mut [Cell], row: &Row, screen: &Screen, standard: Standard) {
    if standard != Standard::Cea708 {
        return;
    }
    let full = |color: Color| match color.0.iter().all(|part| matches!(part, 0 | 170)) {
        true => Color(color.0.map(|part| if part == 0 { 0 } else { 255 })),
        false => color,
    };
    let window = row.window.and_then(|id| screen.window(id));
    let fill = window.filter(|window| window.fill_opacity != Opacity::Transparent);
    for Cell { style, .. } in cells {
        if let Some(window) = fill.filter(|_| style.background_opacity == Opacity::Transparent) {
            (style.background, style.background_opacity) = (window.fill, window.fill_opacity);
        }
        (style.foreground, style.background) = (full(style.foreground), full(style.background));
    }
}
