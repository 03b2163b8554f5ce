//! Seeded random input.

use ccproof_model::{Change, Event, FrameRate, Row, Settings, Standard, Time};
use ccproof_present::{Subtitle, cues_to_screens, flatten, grid, jsonl, render};
use quickcheck::{Arbitrary, Gen};

use crate::fixtures::*;
use crate::layout::lay_out;
use crate::write::Typist;

fn seeds(count: u64) -> impl Iterator<Item = Gen> {
    (0..count).map(|seed| Gen::from_size_and_seed(8, seed))
}

fn below(limit: usize, random: &mut Gen) -> usize {
    u32::arbitrary(random) as usize % limit
}

/// Swaps a few short stretches of `text` for awkward ones.
fn mutate(text: &str, pieces: &[&str], random: &mut Gen) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..=below(6, random) {
        let at = below(characters.len(), random);
        let end = characters.len().min(at + below(3, random));
        characters.splice(at..end, pieces[below(pieces.len(), random)].chars());
    }
    characters.into_iter().collect()
}

#[test]
fn damaged_subtitles_are_laid_out_whole_on_the_grid() {
    let pieces = [
        "\n",
        "\n\n",
        "<",
        ">",
        "{\\",
        "}",
        "&",
        "-->",
        "é",
        "99999999999999999999",
        ":",
        "-",
        "NaN",
        " a long run of words to wrap",
        "\\N",
    ];
    let ass = "[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,,,0,0,0,,{\\an7\\pos(96,59)\\c&HFF&}\\hAB\\NCD";
    let ink = |rows: &[Row]| {
        rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.is_blank()).count()
    };
    for &format in Subtitle::ALL {
        let sound =
            if format.can_write() { write(format, CC1, &pop_on(line21())).0 } else { ass.into() };
        for mut random in seeds(300) {
            let file = mutate(&sound, &pieces, &mut random);
            let Ok((cues, _)) = try_read(format, file.as_bytes(), &[]) else { continue };
            assert!(cues_to_screens(cues.clone()).is_sorted_by(|a, b| a.0 < b.0));
            let given: usize =
                cues.iter().filter(|cue| cue.start < Time::MAX).map(|cue| ink(&cue.rows)).sum();
            let (screens, findings) = lay_out(cues);
            assert!(screens.is_sorted_by(|a, b| a.0 < b.0), "{file}");
            for row in screens.iter().flat_map(|(_, screen)| &screen.rows) {
                assert!(
                    (1..=15).contains(&row.row) && usize::from(row.column) + row.cells.len() <= 33,
                    "{file}"
                );
            }
            let shown: usize = screens.iter().map(|(_, screen)| ink(&screen.rows)).sum();
            assert!(shown >= given || !findings.is_empty(), "{file}");
        }
    }
}

#[test]
fn any_screen_that_parses_can_be_presented() {
    let sources = [(CC1, line21()), (S1, pens()), (S1, windows()), (ARIB1, latin_plane())];
    let mut presented = 0;
    for (mut random, (channel, screen)) in seeds(200).zip(sources.iter().cycle()) {
        let mut line = Vec::new();
        jsonl::write_screen(&mut line, FrameRate::Fps30, Time::ZERO, *channel, screen).unwrap();
        let mut value: serde_json::Value = serde_json::from_slice(&line).unwrap();
        let places = [
            "/rows/1/row",
            "/rows/0/column",
            "/windows/0/columns",
            "/windows/1/area/width",
            "/windows/2/area/top",
            "/windows/2/area/height",
            "/windows/0/anchor",
            "/plane/width",
            "/rows/2/boxes/0/x",
            "/rows/2/boxes/1/font_height",
            "/glyphs/0/width",
        ];
        for _ in 0..4 {
            if let Some(number) = value.pointer_mut(places[below(places.len(), &mut random)]) {
                *number = [0, 1, 255, 32767, 65535, -1, i64::MAX][below(7, &mut random)].into();
            }
        }
        let parsed = jsonl::parse_line(&value.to_string(), FrameRate::Fps30, *channel);
        let Ok(Some((time, Event::Screen(_, screen)))) = parsed else { continue };
        let standard = channel.standard();
        assert!(grid(&screen, standard, false).lines().count() <= 258);
        assert_eq!(
            flatten(&flatten(&screen, standard, time, &mut ()), Standard::Cea608, time, &mut ())
                .windows,
            []
        );
        assert!(
            !read(
                Subtitle::Ttml,
                &write(Subtitle::Ttml, *channel, &[(0, Change::Cut, screen.clone())]).0
            )
            .is_empty()
        );
        if presented % 3 == 0 {
            render(&screen, standard, time, &Settings::from_iter(["width=160"]), &mut ()).unwrap();
        }
        presented += 1;
    }
    assert!(presented > 50);
}

#[test]
fn roll_up_keeps_every_word_once_and_in_order() {
    for mut random in seeds(300) {
        let (mut typist, mut said, mut at) = (Typist::default(), Vec::new(), 0);
        for _ in 0..20 {
            let word = ["A", "AB", "ABC", "♪"][below(4, &mut random)];
            typist.put(15, at, &format!("{word} ")).wait([0, 0, 1500, 6000][below(4, &mut random)]);
            said.push(word);
            at += word.chars().count() + 1;
            match below(8, &mut random) {
                0..=2 => typist.roll(),
                3 => typist.roll().roll(),
                4 => typist.erase(),
                _ => continue,
            };
            at = 0;
        }
        let cues = read(Subtitle::Srt, &write(Subtitle::Srt, CC1, &typist.screens).0);
        let rows: Vec<_> = cues.iter().flat_map(|cue| &cue.rows).map(Row::text).collect();
        assert_eq!(rows.join(" "), said.join(" "));
        assert!(cues.is_sorted_by(|a, b| a.end <= b.start));
    }
}
