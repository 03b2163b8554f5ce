use rstest::rstest;

use super::*;

const FILE: &str =
    "Scenarist_SCC V1.0\n\n00:00:00;10\t9420 9420 8080 c1c2\n\n00:01:00;02\t942f\n\n";

fn pairs(got: &Got) -> Vec<(u64, u16)> {
    got.said().iter().map(|(frame, [_, a, b])| (*frame, u16::from_be_bytes([*a, *b]))).collect()
}

fn lines(lines: &str, settings: &str) -> Got {
    read(Format::Scc, format!("Scenarist_SCC V1.0\n{lines}").as_bytes(), settings)
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let spellings = [".", ","].map(|mark| FILE.replace(';', mark).into_bytes());
    let others = [FILE.replace(':', ";").into(), FILE.replace("9420 9420", "94209420").into()];
    for file in resaved(FILE).into_iter().chain(spellings).chain(others) {
        assert_eq!(Format::detect(&file), Some(Format::Scc));
        let got = read(Format::Scc, &file, "");
        assert_eq!(pairs(&got), [(10, 0x9420), (11, 0x9420), (13, 0xC1C2), (1800, 0x942F)]);
        assert_eq!(got.findings, []);
    }
}

#[test]
fn it_is_written_as_it_was_read() {
    let units = read(Format::Scc, FILE.as_bytes(), "").units;
    assert_eq!(write(Format::Scc, &units, ""), FILE.as_bytes());
}

#[rstest]
#[case::non_drop("00:01:00:02 9420", &[1802], &[])]
#[case::overlap("00:00:00:05 9420 9420\n00:00:00:06 942f", &[5, 6, 7], &["scc.overlap"])]
#[case::backwards("00:00:01:00 9420\n00:00:00:06 942f", &[30, 31], &["carrier.time-order"])]
#[case::joined("00:00:09:00 9420\n00:00:01:00 942f\n00:00:02:00 942c", &[270, 271, 300], &["carrier.time-order"])]
#[case::frame_30("00:00:00:30 9420", &[30], &["carrier.time-code"])]
#[case::dropped_label("00:01:00;00 9420", &[1798], &["carrier.time-code"])]
#[case::bad_word("00:00:00:00 9420 94é2 942f", &[0, 2], &["carrier.syntax"])]
#[case::milliseconds("00:00:00.050 9420\n00:00:01:00 942f", &[30], &["carrier.syntax"])]
#[case::field_2("00:00:00:00 1520 1520", &[0, 1], &["scc.field"])]
fn quirks(#[case] text: &str, #[case] frames: &[u64], #[case] expected: &[&str]) {
    let got = lines(text, "");
    assert_eq!(got.said().iter().map(|said| said.0).collect::<Vec<_>>(), frames);
    assert_eq!(got.rules(), expected);
}

#[test]
fn another_rate_is_named_with_its_flag() {
    let text: String = (0..50).map(|n| format!("00:00:{n:02}:{:02} 942c\n", n % 25)).collect();
    assert!(lines(&text, "").findings[0].detail.contains("--rate 25"));
    let settled = lines(&text, "rate=25");
    assert_eq!((settled.rules(), settled.units[10].at.time.millis()), (vec![], 10_400));
    assert!(lines("00:00:00:55 942c", "").findings[0].detail.contains("--rate, such as 59.94"));
}

#[test]
fn field_2_needs_its_setting() {
    let units = [frame(NTSC, 3, &[Field::Two], [0x15, 0x20])];
    let (_, findings) = try_write(Format::Scc, &units, "").unwrap();
    assert!(findings[0].detail.contains("--set field=2"));
    let got = read(Format::Scc, &write(Format::Scc, &units, "field=2"), "field=2");
    assert_eq!((got.said(), got.rules()), (said(&units), vec![]));
}

#[test]
fn repeats_touch_only_if_they_did_at_any_rate() {
    for (&rate, start) in FrameRate::ALL.iter().flat_map(|rate| (0..24).map(move |n| (rate, n))) {
        let mut sent = [[0x94, 0x2C], [0x94, 0x2C], [0x80, 0x80], [0x94, 0x2C]].into_iter();
        let mut units = Vec::new();
        for index in start..start + 10 {
            let mut frame = Frame::new(index, rate);
            for triplet in frame.cc_data.iter_mut().filter(|t| t.field() == Some(Field::One)) {
                *triplet = Triplet::line21(Field::One, sent.next().unwrap_or([0x80; 2]));
            }
            units.extend(frame.into_units());
        }
        let got = pairs(&read(Format::Scc, &write(Format::Scc, &units, ""), ""));
        assert!(got[1].0 == got[0].0 + 1 && got[2].0 > got[1].0 + 1, "{rate} {start} {got:?}");
    }
}

#[test]
fn a_loss_of_signal_cannot_be_held() {
    let lost = |index| unit(NTSC, index, Payload::CcData(vec![Triplet([0xF8, 0, 0])].into()));
    let findings = |frames| {
        let first = frame(NTSC, 0, &[Field::One], [0xC1, 0xC2]);
        let units: Vec<_> = [first].into_iter().chain((1..=frames).map(lost)).collect();
        try_write(Format::Scc, &units, "").unwrap().1.len()
    };
    assert_eq!((findings(44), findings(45)), (0, 1));
}

#[test]
fn a_file_with_no_readable_line_is_refused() {
    let expected = r#"line 2: "hello" does not start with a time code, HH:MM:SS:FF"#;
    assert_eq!(refusal(Format::Scc, b"Scenarist_SCC V1.0\nhello\n"), expected);
    assert_eq!(read(Format::Scc, b"00:00:00:00 9420", "").rules(), ["carrier.header"]);
}
