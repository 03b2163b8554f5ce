//! What holds for the output of every decoder, checker and inspector, whatever it was given.

use ccproof_model::notation::{self, Item};
use ccproof_model::{
    Channel, Event, Finding, FrameRate, Screen, Settings, Standard, Trace, Transcript, Unit,
};
use ccproof_reference::present::jsonl;
use ccproof_reference::{Checker, arib, cea608, cea708, transcribe};

/// A transcript whose invariants hold, or `None` if the settings are refused.
pub fn decode(units: &[Unit<'_>], channel: Channel, settings: &Settings) -> Option<Transcript> {
    let transcript = transcribe(units, channel, settings).ok()?;
    assert!(transcript.events.is_sorted_by_key(|(time, _)| *time), "{channel}: time falls");
    let mut last = (None, &Screen::BLANK);
    for (time, _, screen) in transcript.screens() {
        assert!(last.0 < Some(time), "{channel}: two screens at {time}");
        assert!(last.1 != screen, "{channel}: the screen at {time} is no change");
        last = (Some(time), screen);
        match channel.standard() {
            Standard::Cea608 => assert_on_grid(screen, settings.flag("lenient")),
            Standard::Cea708 => assert_in_windows(screen),
            Standard::Arib => assert_on_plane(screen),
        }
    }
    // JSON is slow, and every screen is the fullest of some input.
    let fullest = transcript.events.iter().max_by_key(|(_, event)| match event {
        Event::Screen(_, screen) => screen.rows.iter().map(|row| row.cells.len()).sum(),
        Event::Record(record) => record.len(),
    });
    fullest.inspect(|(_, event)| assert_survives_json(channel, event));
    Some(transcript)
}

/// A lenient decoder keeps text beyond column 32.
pub fn assert_on_grid(screen: &Screen, lenient: bool) {
    assert!(screen.rows.is_sorted_by(|upper, lower| upper.row < lower.row), "{screen:?}");
    for row in &screen.rows {
        assert!((1..=15).contains(&row.row) && row.column >= 1 && !row.cells.is_empty(), "{row:?}");
        assert!(lenient || usize::from(row.column) + row.cells.len() <= 33, "{row:?}");
    }
}

fn assert_in_windows(screen: &Screen) {
    for row in &screen.rows {
        let window = row.window.and_then(|id| screen.window(id)).expect("a row has a window");
        assert!(row.row < window.rows.into() && !row.cells.is_empty(), "{screen:?}");
        assert!(usize::from(row.column) + row.cells.len() <= window.columns.into(), "{screen:?}");
    }
    for (index, window) in screen.windows.iter().enumerate() {
        assert!(window.id < 8 && screen.windows[..index].iter().all(|it| it.id != window.id));
        let area = window.area;
        let (near, far) = (area.left.min(area.top), area.left + area.width);
        // Percentages are rounded to two places.
        assert!(near >= 0.0 && far.max(area.top + area.height) < 100.02, "{window:?}");
    }
}

fn assert_on_plane(screen: &Screen) {
    assert!(screen.plane.is_some() || screen.rows.is_empty(), "text with no plane");
    for row in &screen.rows {
        assert!(!row.cells.is_empty() && row.cells.len() == row.boxes.len(), "{row:?}");
        let mut glyphs = row.boxes.iter().filter_map(|cell| cell.glyph);
        assert!(glyphs.all(|index| usize::from(index) < screen.glyphs.len()), "{row:?}");
    }
    for glyph in &screen.glyphs {
        assert_eq!(glyph.dots.len(), usize::from(glyph.width) * usize::from(glyph.height));
        assert!(glyph.dots.iter().all(|dot| u16::from(*dot) < glyph.levels), "{glyph:?}");
    }
}

pub fn assert_survives_json(channel: Channel, event: &Event) {
    let (mut line, rate, time) = (Vec::new(), FrameRate::default(), Default::default());
    let written = match event {
        Event::Screen(_, screen) => jsonl::write_screen(&mut line, rate, time, channel, screen),
        Event::Record(record) => jsonl::write_record(&mut line, rate, time, channel, record),
    };
    written.expect("memory takes it");
    let line = String::from_utf8(line).expect("JSON is UTF-8");
    assert_printable(&line);
    match (event, jsonl::parse_line(&line, rate, channel)) {
        (Event::Screen(_, sent), Ok(Some((_, Event::Screen(_, read))))) => assert_eq!(*sent, read),
        (Event::Record(sent), Ok(Some((_, Event::Record(read))))) => assert_eq!(*sent, read),
        (_, other) => panic!("{line} is read as {other:?}"),
    }
}

pub fn assert_printable(text: &str) {
    let acts = |character| character != '\n' && ccproof_model::text::is_unsafe(character);
    assert!(!text.contains(acts), "a terminal would act on {text:?}");
}

/// The checker's findings, and the channels that it saw.
pub fn survey(units: &[Unit<'_>], settings: &Settings) -> (Vec<Finding>, Vec<Channel>) {
    let (mut checker, mut findings) = (Checker::new(settings, false), Vec::new());
    units.iter().for_each(|unit| checker.push(unit, &mut findings));
    checker.finish(&mut findings);
    (findings, checker.channels().into_iter().map(|(channel, _)| channel).collect())
}

/// The stream spelt out, in words that parse back.
pub fn inspect(units: &[Unit<'_>], standard: Standard) -> Vec<Trace> {
    let mut inspector = match standard {
        Standard::Cea608 => cea608::inspector(),
        Standard::Cea708 => cea708::inspector(),
        Standard::Arib => arib::inspector(),
    };
    let mut traces = Vec::new();
    units.iter().for_each(|unit| inspector.push(unit, &mut |trace| traces.push(trace)));
    inspector.finish(&mut |trace| traces.push(trace));
    for trace in &traces {
        assert_printable(&spelling(&trace.item));
    }
    traces
}

/// The item as it is printed, which must parse back to it.
pub fn spelling(item: &Item) -> String {
    let (text, channel) = (item.to_string(), Channel::Xds);
    assert_eq!(notation::parse(&text, channel), Ok(vec![(channel, item.clone())]));
    text
}

/// The screens in order, without their times.
pub fn sequence(transcript: &Transcript) -> Vec<&Screen> {
    transcript.screens().map(|(.., screen)| screen).collect()
}
