//! Other programs read what we write, and we read what they write.

use std::process::Command;

use ccproof_model::{Channel, Row, Screen};
use ccproof_present::Subtitle::{self, Ass, Srt, Ttml, Vtt};
use rstest::rstest;

use crate::fixtures::*;

/// Runs a converter on `input`, and returns what it wrote to the file that its last argument names.
fn convert(command: &[&str], (name, input): (&str, &str)) -> std::io::Result<String> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join(name), input)?;
    let run = Command::new("timeout").arg("30").args(command).current_dir(&folder).output()?;
    let log = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success() && !log.contains("WARNING") && !log.contains("ERROR"), "{log}");
    std::fs::read_to_string(folder.path().join(command[command.len() - 1]))
}

fn words(rows: &[Row]) -> Vec<String> {
    let text = rows.iter().map(Row::text).collect::<Vec<_>>().join(" ");
    let mut words: Vec<_> = text.split_whitespace().map(String::from).collect();
    words.sort();
    words
}

#[rstest]
#[ignore = "needs ttconv"]
fn ttconv_reads_our_files(
    #[values(Vtt, Ttml)] format: Subtitle,
    #[values((CC1, line21()), (S1, pens()), (ARIB1, japanese(false)))] source: (Channel, Screen),
) {
    let (file, _) = write(format, source.0, &pop_on(source.1.clone()));
    let name = format!("in.{format}");
    let back = convert(&["tt", "convert", "-i", &name, "-o", "out.ttml"], (&name, &file)).unwrap();
    let cues = read(Ttml, &back);
    assert!(cues.iter().all(|cue| (cue.start, cue.end) == (ms(1000), ms(3000))));
    let rows: Vec<_> = cues.into_iter().flat_map(|cue| cue.rows).collect();
    assert_eq!(words(&rows), words(&source.1.rows));
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_reads_our_srt_as_text() {
    let (file, _) = write(Srt, CC1, &pop_on(line21()));
    let back =
        convert(&["ffmpeg", "-v", "error", "-i", "in.srt", "out.ass"], ("in.srt", &file)).unwrap();
    assert_eq!(words(&read(Ass, &back)[0].rows), words(&line21().rows));
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpegs_positions_map_back_to_every_cell() {
    /// The preamble address codes of rows 1 to 15, with no indent (47 CFR 79.101).
    const ROWS: [u16; 15] = [
        0x1150, 0x1170, 0x1250, 0x1270, 0x1550, 0x1570, 0x1650, 0x1670, 0x1750, 0x1770, 0x1050,
        0x1350, 0x1370, 0x1450, 0x1470,
    ];
    let word = |code: u16| {
        let [high, low] =
            code.to_be_bytes().map(|byte| byte | u8::from(byte.count_ones() % 2 == 0) << 7);
        format!("{high:02x}{low:02x}")
    };
    let cells = || (0..15).flat_map(|row| (0..32).map(move |column| (row, column)));
    let mut scc = String::from("Scenarist_SCC V1.0\n\n");
    for (second, (row, column)) in (1..).zip(cells()) {
        let tab = if column % 4 > 0 { 0x1720 + column % 4 } else { 0 };
        let codes = [0x1420, 0x142E, ROWS[row] + column / 4 * 2, tab, 0x5800, 0x142F].map(word);
        scc += &format!("00:{:02}:{:02}:00\t{}\n\n", second / 60, second % 60, codes.join(" "));
    }
    scc += "00:09:00:00\t942c\n\n";
    let ass =
        convert(&["ffmpeg", "-v", "error", "-i", "in.scc", "out.ass"], ("in.scc", &scc)).unwrap();
    let read: Vec<_> = read(Ass, &ass).iter().map(|cue| places(&cue.rows)).collect();
    let sent: Vec<_> =
        cells().map(|(row, column)| format!("{}:{} X", row + 1, column + 1)).collect();
    assert_eq!(read, sent);
}
