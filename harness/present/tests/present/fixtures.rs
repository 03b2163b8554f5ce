//! Screens that use everything, and shorthand for the rest.
#![allow(clippy::unwrap_used)]

use ccproof_model::{
    Area, Border, Cell, CellBox, Change, Channel, Color, Direction, Edge, Effect, Error, Finding,
    Glyph, Justify, Offset, Opacity, Plane, Row, Screen, Settings, Size, Standard, Style, Time,
    Window,
};
use ccproof_present::{Cue, Subtitle, SubtitleWriter, read_subtitles};

pub const CC1: Channel = Channel::Caption(1);
pub const S1: Channel = Channel::Service(1);
pub const ARIB1: Channel = Channel::Arib(1);
pub const RED: Color = Color([255, 0, 0]);
const YELLOW: Color = Color([255, 255, 0]);
const PEN: Style = Style::initial(Standard::Cea708);

/// Runs an insta assertion with its snapshot under golden/present.
pub fn golden(assertion: impl FnOnce()) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../../golden/present");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(assertion);
}

pub fn ms(millis: u64) -> Time {
    Time::from_millis(millis)
}

pub fn plain(rows: &[(u16, u16, &str)]) -> Screen {
    let rows = rows.iter().map(|&(row, column, text)| Row::new(row, column, text, Style::PLAIN));
    Screen { rows: rows.collect(), ..Screen::BLANK }
}

pub fn styled(row: u16, column: u16, runs: &[(&str, Style)]) -> Row {
    let cells = runs.iter().flat_map(|(text, style)| Row::new(0, 0, text, *style).cells);
    Row { row, column, cells: cells.collect(), ..Row::default() }
}

/// Rows as `row:column text`, between bars.
pub fn places(rows: &[Row]) -> String {
    let rows: Vec<_> =
        rows.iter().map(|row| format!("{}:{} {}", row.row, row.column, row.text())).collect();
    rows.join("|")
}

pub fn ids(findings: &[Finding]) -> Vec<&str> {
    findings.iter().map(|finding| finding.rule.id).collect()
}

pub fn try_read(
    format: Subtitle,
    mut file: &[u8],
    settings: &[&str],
) -> Result<(Vec<Cue>, Vec<Finding>), Error> {
    let (mut cues, mut findings) = (Vec::new(), Vec::new());
    read_subtitles(format, &mut file, &Settings::from_iter(settings), &mut findings, &mut |cue| {
        cues.push(cue);
        Ok(())
    })?;
    Ok((cues, findings))
}

/// The cues of a file in which nothing is wrong.
pub fn read(format: Subtitle, file: &str) -> Vec<Cue> {
    let (cues, findings) = try_read(format, file.as_bytes(), &[]).unwrap();
    assert_eq!(findings, []);
    cues
}

/// Each cue as `start-end text|text`, in milliseconds.
pub fn summary(cues: &[Cue]) -> Vec<String> {
    let one = |cue: &Cue| {
        let rows: Vec<_> = cue.rows.iter().map(Row::text).collect();
        format!("{}-{} {}", cue.start.millis(), cue.end.millis(), rows.join("|"))
    };
    cues.iter().map(one).collect()
}

pub fn write(
    format: Subtitle,
    channel: Channel,
    screens: &[(u64, Change, Screen)],
) -> (String, Vec<Finding>) {
    let (mut file, mut findings) = (Vec::new(), Vec::new());
    let mut writer = SubtitleWriter::new(format, &mut file, channel).unwrap();
    for (millis, change, screen) in screens {
        writer.screen(ms(*millis), *change, screen, &mut findings).unwrap();
    }
    writer.finish(ms(screens.last().map_or(0, |last| last.0)), &mut findings).unwrap();
    (String::from_utf8(file).unwrap(), findings)
}

/// One caption, from the first second to the third.
pub fn pop_on(screen: Screen) -> [(u64, Change, Screen); 2] {
    [(1000, Change::Cut, screen), (3000, Change::Cut, Screen::BLANK)]
}

pub fn line21() -> Screen {
    let plain = Style::PLAIN;
    let rows = vec![
        styled(1, 1, &[("TOP LEFT", plain), ("   ", Cell::EMPTY.style), ("♪ ½ é ñ █ ┌─┐", plain)]),
        styled(7, 9, &[("<b> --> &amp; ]]>", plain)]),
        styled(
            13,
            5,
            &[
                ("plain", plain),
                (" italic", Style { italic: true, ..plain }),
                (" red", Style { foreground: RED, underline: true, ..plain }),
            ],
        ),
        styled(
            14,
            9,
            &[
                ("flash", Style { foreground_opacity: Opacity::Flash, ..plain }),
                (" on blue", Style { foreground: YELLOW, background: Color([0, 0, 255]), ..plain }),
                (" half", Style { background_opacity: Opacity::Translucent, ..plain }),
            ],
        ),
        styled(15, 1, &[("12345678901234567890123456789012", plain)]),
    ];
    Screen { rows, ..Screen::BLANK }
}

/// A window at a cell of the 42-column screen.
pub fn window(id: u8, (top, left): (u8, u8), (rows, columns): (u8, u8)) -> Window {
    let across = |cells| f32::from(cells) * 100.0 / 42.0;
    let down = |cells| f32::from(cells) * 100.0 / 15.0;
    let area =
        Area { left: across(left), top: down(top), width: across(columns), height: down(rows) };
    Window { id, rows, columns, area, ..Window::default() }
}

pub fn windowed(windows: Vec<(Window, Vec<Row>)>) -> Screen {
    let mut screen = Screen::BLANK;
    for (window, rows) in windows {
        screen.rows.extend(rows.into_iter().map(|row| Row { window: Some(window.id), ..row }));
        screen.windows.push(window);
    }
    screen
}

pub fn pens() -> Screen {
    let names = [
        "Default font",
        "Mono serif Wil",
        "Serif font Wil",
        "Mono sans Wil",
        "Sans font Wil",
        "Casual font",
        "Cursive font",
        "Small Capitals",
    ];
    let fonts = (0..)
        .zip(names)
        .map(|(font, name)| styled(font.into(), 0, &[(name, Style { font, ..PEN })]));
    let clear = Style {
        background_opacity: Opacity::Transparent,
        foreground: Color::WHITE,
        edge_color: RED,
        ..PEN
    };
    let edges = (0..)
        .zip(Edge::ALL)
        .map(|(row, &edge)| styled(row, 0, &[(edge.name(), Style { edge, ..clear })]));
    let (size, offset) = (|size| Style { size, ..PEN }, |offset| Style { offset, ..PEN });
    let opacity =
        |foreground_opacity| Style { foreground_opacity, background: Color([0, 0, 170]), ..PEN };
    let rest = vec![
        styled(
            0,
            0,
            &[("small ", size(Size::Small)), ("standard ", PEN), ("large", size(Size::Large))],
        ),
        styled(
            1,
            0,
            &[
                ("H", PEN),
                ("2", offset(Offset::Subscript)),
                ("O x", PEN),
                ("2", offset(Offset::Superscript)),
                (" \u{1F16D} ™⅛…", PEN),
            ],
        ),
        styled(
            2,
            0,
            &[("flash ", opacity(Opacity::Flash)), ("translucent", opacity(Opacity::Translucent))],
        ),
    ];
    windowed(vec![
        (window(0, (0, 0), (8, 18)), fonts.collect()),
        (
            Window { fill_opacity: Opacity::Transparent, ..window(1, (0, 24), (7, 14)) },
            edges.collect(),
        ),
        (Window { anchor: 7, ..window(2, (12, 11), (3, 20)) }, rest),
    ])
}

pub fn windows() -> Screen {
    let clear = Style { background_opacity: Opacity::Transparent, ..PEN };
    let label = |window: Window, column, text| (window, vec![styled(0, column, &[(text, clear)])]);
    let base = |id, place| Window {
        fill: Color([0, 0, 170]),
        border_color: YELLOW,
        ..window(id, place, (2, 12))
    };
    let bordered =
        |id, place, border: Border| label(Window { border, ..base(id, place) }, 0, border.name());
    let wipe = Window {
        effect: Effect::Wipe,
        effect_direction: Direction::LeftToRight,
        shown: 50,
        ..base(6, (8, 30))
    };
    let over = Window {
        fill: RED,
        fill_opacity: Opacity::Translucent,
        justify: Justify::Center,
        ..base(7, (9, 6))
    };
    windowed(vec![
        bordered(0, (0, 0), Border::Raised),
        bordered(1, (0, 15), Border::Depressed),
        bordered(2, (0, 30), Border::Uniform),
        bordered(3, (4, 0), Border::ShadowLeft),
        label(Window { effect: Effect::Fade, shown: 50, ..base(5, (4, 30)) }, 0, "half faded"),
        label(
            Window { priority: 3, border: Border::ShadowRight, ..base(4, (8, 0)) },
            0,
            "shadow-right",
        ),
        label(wipe, 0, "half wiped"),
        label(over, 3, "on top"),
    ])
}

/// A row of ARIB cells from a dot of the plane. U+3013 takes the first DRCS pattern.
pub fn boxed(row: u16, (mut x, mut y): (i16, i16), vertical: bool, runs: &[(&str, Style)]) -> Row {
    let mut row = styled(row, 0, runs);
    for cell in &row.cells {
        let (across, down) = match cell.style.size {
            Size::Small => (1, 1),
            Size::Middle => (1, 2),
            Size::Double => (4, 4),
            _ => (2, 2),
        };
        let (width, height) =
            if vertical { (30 * across, 20 * down) } else { (20 * across, 30 * down) };
        let glyph = (cell.character == '〓').then_some(0);
        row.boxes.push(CellBox {
            x,
            y,
            width,
            height,
            font_width: 18 * across,
            font_height: 18 * down,
            glyph,
        });
        if vertical { y += height as i16 } else { x += width as i16 }
    }
    row
}

pub fn plane(vertical: bool, rows: Vec<Row>) -> Screen {
    let level = |dot: u8| {
        [0, 3, 3, 1, 0][usize::from((dot / 8).abs_diff(4) + (dot % 8).abs_diff(4)).min(4)]
    };
    let diamond = Glyph { width: 8, height: 8, levels: 4, dots: (0..64).map(level).collect() };
    let plane = Some(Plane { width: 960, height: 540, vertical, raster: None });
    Screen { rows, plane, glyphs: vec![diamond], ..Screen::BLANK }
}

/// ARIB text that needs no system font.
pub fn latin_plane() -> Screen {
    let clear = Style::initial(Standard::Arib);
    let shaded = Style { background_opacity: Opacity::Translucent, ..clear };
    let sides = |enclosure| Style { enclosure, foreground: YELLOW, ..shaded };
    plane(
        false,
        vec![
            boxed(
                0,
                (100, 60),
                false,
                &[("Big", Style { size: Size::Double, edge: Edge::Uniform, ..clear })],
            ),
            boxed(1, (170, 359), false, &[("ruby", Style { size: Size::Small, ..shaded })]),
            boxed(
                2,
                (170, 389),
                false,
                &[
                    ("AB〓", shaded),
                    ("middle", Style { size: Size::Middle, ..shaded }),
                    ("1", sides(13)),
                    ("2", sides(7)),
                ],
            ),
        ],
    )
}

pub fn japanese(vertical: bool) -> Screen {
    let style = Style { background_opacity: Opacity::Translucent, ..Style::PLAIN };
    let origins = if vertical { [(840, 40), (780, 40)] } else { [(160, 360), (200, 420)] };
    plane(
        vertical,
        vec![
            boxed(0, origins[0], vertical, &[("「字幕」のテスト、です。", style)]),
            boxed(
                1,
                origins[1],
                vertical,
                &[("ニュース〓한글", Style { underline: true, ..style })],
            ),
        ],
    )
}
