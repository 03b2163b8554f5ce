//! Screens in, captions out, and the same screens back.

use ccproof_cea708::Author;
use ccproof_model::Change::{self, Cut, Edit};
use ccproof_model::{
    Channel, Color, Finding, Frame, FrameRate, Row, Screen, Style, Time, Transmitter, Unit,
};

use crate::support::*;

type Cue = (Time, Change, Screen);

fn cue(millis: u64, change: Change, rows: &[(u16, u16, &str)]) -> Cue {
    let rows = rows.iter().map(|&(row, column, text)| Row::new(row, column, text, Style::PLAIN));
    (Time::from_millis(millis), change, Screen { rows: rows.collect(), ..Screen::BLANK })
}

fn author(cues: &[Cue], channel: Channel, rate: FrameRate) -> (Vec<Unit<'static>>, Vec<Finding>) {
    let (mut author, mut findings) =
        (Author::new(channel, rate).expect("it is a service"), Vec::new());
    cues.iter()
        .for_each(|(time, change, screen)| author.show(*time, *change, screen, &mut findings));
    let mut units = Vec::new();
    while !author.is_idle() {
        let mut frame = Frame::new(units.len() as u64, rate);
        author.transmit(&mut frame);
        units.extend(frame.into_units());
    }
    (units, findings)
}

/// A 708 screen's rows, back on the line 21 grid.
fn on_grid(screen: &Screen) -> String {
    let mut screen = screen.clone();
    for row in &mut screen.rows {
        let window = screen.windows.iter().find(|window| Some(window.id) == row.window);
        row.row += 1 + window.map_or(0, |window| (window.area.top * 0.15).round() as u16);
        row.column += 1;
    }
    rows(&screen)
}

#[test]
fn every_screen_appears_on_its_frame_at_every_rate() {
    let wide = "THIS ROW IS THIRTY-TWO CELLS WIDE"[..32].to_owned();
    let mut cues = vec![
        cue(2000, Cut, &[(1, 5, "TOP ♪"), (14, 1, &wide), (15, 9, "BOTTOM")]),
        cue(4000, Cut, &[(1, 1, "A"), (3, 2, "B"), (5, 3, "C"), (7, 4, "D"), (15, 5, "E")]),
        cue(5000, Cut, &[]),
    ];
    let lines = ["ROLL-UP TEXT", "COMES TWO", "AT A TIME", "AND SCROLLS"];
    for (index, line) in lines.into_iter().enumerate() {
        let start = 6000 + 1000 * index as u64;
        let above: Vec<_> = (13..15)
            .rev()
            .zip(lines[..index].iter().rev())
            .map(|(row, text)| (row, 1, *text))
            .collect();
        let above: Vec<_> = above.into_iter().rev().collect();
        cues.extend((index > 0).then(|| cue(start, Cut, &above)));
        for end in (2..line.len() + 2).step_by(2) {
            let typed = [(15, 1, &line[..end.min(line.len())])];
            cues.push(cue(start + 25 * end as u64, Edit, &[&above[..], &typed].concat()));
        }
    }
    for (&rate, channel) in
        FrameRate::ALL.iter().zip([S1, Channel::Service(63)].into_iter().cycle())
    {
        let (units, findings) = author(&cues, channel, rate);
        assert_eq!(findings, [], "{rate}");
        assert_eq!(
            rule_ids(&check(&units, "frame-based aspect=4:3")),
            ["708.exceeds-minimum-decoder"]
        );
        let transcript = decode_units(&units, channel, "");
        let seen: Vec<_> = transcript
            .screens()
            .map(|(time, _, screen)| (rate.frame_at(time), on_grid(screen)))
            .collect();
        let wanted: Vec<_> =
            cues.iter().map(|(time, _, screen)| (rate.frame_at(*time), rows(screen))).collect();
        assert_eq!(seen, wanted, "{rate}");
        assert_eq!(transcript.screens().filter(|entry| entry.1 == Cut).count(), 7);
    }
}

#[test]
fn a_flood_is_late_then_thinned_and_keeps_to_the_bandwidth() {
    let page =
        |n: u64| cue(n * 40, Cut, &[(1, 1, &format!("{n:032}")), (2, 1, &format!("{n:032}"))]);
    let (units, findings) = author(&(0..100).map(page).collect::<Vec<_>>(), S1, RATE);
    assert!(findings.iter().any(|finding| finding.detail.starts_with("by ")));
    assert!(findings.iter().any(|finding| finding.detail.ends_with("is left out")));
    assert!(units.len() < 15 * 30);
    assert_eq!(check(&units, "frame-based"), []);
}

#[test]
fn what_708_cannot_hold_is_reported_once() {
    let style = Style {
        foreground: Color([250, 90, 0]),
        background: Color::WHITE,
        bold: true,
        italic: true,
        ..Style::PLAIN
    };
    let screen = Screen { rows: vec![Row::new(1, 29, "Д😀😀AB", style)], ..Screen::BLANK };
    let (units, findings) = author(&[(Time::from_millis(2000), Cut, screen)], S1, RATE);
    let details: Vec<_> = findings.iter().map(|finding| finding.detail.as_str()).collect();
    let expected = [
        "'Д' goes as P16, which not all decoders show",
        "#fa5a00 becomes #ff5500",
        "bold is left out",
        "'😀' becomes _",
        "\"Д😀😀AB\" does not fit the grid",
    ];
    assert_eq!(details, expected);
    let transcript = decode_units(&units, S1, "");
    let row = &transcript.screen_at(Time::MAX).rows[0];
    let drawn = row.cells[0].style;
    assert_eq!(
        (row.text().as_str(), drawn.italic, drawn.background.levels()),
        ("Д__A", true, [2; 3])
    );
}

#[test]
fn a_caption_that_follows_a_blank_frame_is_loaded_before_the_blank() {
    let long =
        [(14, 1, "A CAPTION THAT IS FAR TOO LONG"), (15, 1, "TO BE LOADED WITHIN ONE FRAME")];
    let cues = [cue(2000, Cut, &[(15, 1, "ONE")]), cue(4000, Cut, &[]), cue(4033, Cut, &long)];
    let (units, findings) = author(&cues, S1, RATE);
    assert_eq!(findings, []);
    let times = timeline(&decode_units(&units, S1, "")).into_iter().map(|(millis, _)| millis);
    assert_eq!(times.collect::<Vec<_>>(), [2000, 4000, 4033]);
}
