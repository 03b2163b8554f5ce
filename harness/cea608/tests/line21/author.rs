use ccproof_cea608::Author;
use ccproof_model::{Change, Channel, Color, FrameRate, Row, Screen, Style, Time};
use rstest::rstest;

use crate::support::{CC1, NTSC, check, decode, drain, ink, last_screen, rows, stream};

fn screen(rows: &[(u16, u16, &str)]) -> Screen {
    let rows = rows.iter().map(|(row, column, text)| Row::new(*row, *column, text, Style::PLAIN));
    Screen { rows: rows.collect(), ..Screen::default() }
}

#[rstest]
fn captions_appear_on_their_frames(#[values(1, 4)] number: u8) {
    let channel = Channel::Caption(number);
    let first = screen(&[(14, 3, "Grüße ♪♪"), (15, 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ012345")]);
    // The second has to be loaded before the first is erased.
    let wanted = [(120, first), (240, Screen::BLANK), (244, screen(&[(1, 10, "Next")]))];
    for &rate in FrameRate::ALL {
        let (mut author, mut findings) = (Author::new(channel, rate).unwrap(), Vec::new());
        for (frame, screen) in &wanted {
            author.show(rate.time_of(*frame), Change::Cut, screen, &mut findings);
        }
        let units = drain(&mut author, rate);
        // At 50 and 60 Hz, field 2 has only the odd frames.
        let lag = u64::from(rate.nominal() >= 50 && number == 4);
        let transcript = decode(channel, &[], &units);
        let shown: Vec<_> = transcript
            .screens()
            .map(|(time, _, s)| (rate.frame_at(time) - lag, s.clone()))
            .collect();
        assert_eq!((&shown[..], findings, check(&units)), (&wanted[..], vec![], vec![]), "{rate}");
    }
}

#[test]
fn roll_up_at_full_speed_keeps_pace() {
    let row = r#"RU3 CR PAC row=15 "THE QUICK BROWN FOX JUMPS OVER" "#;
    let source = decode(CC1, &[], &stream(CC1, &format!("NULL 9 {}", row.repeat(20))));
    let (mut author, mut findings) = (Author::new(CC1, NTSC).unwrap(), Vec::new());
    source
        .screens()
        .for_each(|(time, change, screen)| author.show(time, change, screen, &mut findings));
    let copy = decode(CC1, &[], &drain(&mut author, NTSC));
    assert_eq!((last_screen(&copy), findings), (last_screen(&source), vec![]));
}

#[rstest]
#[case(0, screen(&[(15, 1, "A")]), "608.author-late", "15:1 A")]
#[case(99, screen(&[(15, 1, "字–")]), "608.author-character", "15:1 ?-")]
#[case(99, screen(&[(15, 31, "aü")]), "608.author-character", "15:31 au")]
#[case(99, screen(&[(16, 31, "ABC")]), "608.author-position", "15:30 ABC")]
#[case(99, Screen { rows: vec![Row::new(1, 2, "A", Style { foreground: Color([255, 100, 0]), ..Style::PLAIN })], ..Screen::BLANK }, "608.author-style", "1:1  A")]
fn what_cannot_be_kept_is_reported(
    #[case] frame: u64,
    #[case] screen: Screen,
    #[case] rule: &str,
    #[case] shown: &str,
) {
    let (mut author, mut findings) = (Author::new(CC1, NTSC).unwrap(), Vec::new());
    author.show(NTSC.time_of(frame), Change::Cut, &screen, &mut findings);
    assert_eq!(findings.iter().map(|finding| finding.rule.id).collect::<Vec<_>>(), [rule]);
    assert_eq!(rows(&last_screen(&decode(CC1, &[], &drain(&mut author, NTSC)))), shown);
}

#[test]
fn every_attribute_is_written() {
    let line = r#"RDC PAC row=1 red "A" MID italics underline FON "B " BCS " " FA "C" TS " " BT MID blue "D""#;
    let wanted = last_screen(&decode(CC1, &[], &stream(CC1, line)));
    let mut author = Author::new(CC1, NTSC).unwrap();
    author.show(Time::from_millis(5000), Change::Cut, &wanted, &mut ());
    assert_eq!(ink(&last_screen(&decode(CC1, &[], &drain(&mut author, NTSC)))), ink(&wanted));
}

#[test]
fn the_backlog_is_at_most_a_minute() {
    let (mut author, mut findings) = (Author::new(CC1, NTSC).unwrap(), Vec::new());
    for number in 0..1000 {
        author.show(
            Time::ZERO,
            Change::Cut,
            &screen(&[(1, 1, &number.to_string())]),
            &mut findings,
        );
    }
    assert!(findings[999].detail.contains("left out"));
    assert!(drain(&mut author, NTSC).len() < 1820);
}

#[test]
fn a_blank_of_one_frame_starts_early_so_that_the_next_caption_is_on_time() {
    let (mut author, mut findings) = (Author::new(CC1, NTSC).unwrap(), Vec::new());
    let wanted =
        [(60, screen(&[(1, 1, "A")])), (120, Screen::BLANK), (121, screen(&[(1, 1, "B")]))];
    for (frame, screen) in &wanted {
        author.show(NTSC.time_of(*frame), Change::Cut, screen, &mut findings);
    }
    let units = drain(&mut author, NTSC);
    let transcript = decode(CC1, &[], &units);
    let frames: Vec<_> = transcript.screens().map(|(time, ..)| NTSC.frame_at(time)).collect();
    assert_eq!((frames, findings, check(&units)), (vec![60, 119, 121], vec![], vec![]));
}
