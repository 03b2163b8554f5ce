use ccproof_model::Change::{self, Cut, Edit};
use ccproof_model::{Channel, Row, Screen, Style};
use ccproof_present::Subtitle::{self, Srt, Ttml, Vtt};
use ccproof_present::SubtitleWriter;
use rstest::rstest;

use crate::fixtures::*;

/// A receiver's screens, with two characters typed each tenth of a second.
#[derive(Default)]
pub struct Typist {
    now: u64,
    rows: Vec<Row>,
    pub screens: Vec<(u64, Change, Screen)>,
}

impl Typist {
    fn step(&mut self, change: Change) -> &mut Self {
        self.rows.retain(|row| !row.cells.is_empty());
        self.rows.sort_by_key(|row| row.row);
        self.screens.push((self.now, change, Screen { rows: self.rows.clone(), ..Screen::BLANK }));
        self.wait(100)
    }

    pub fn wait(&mut self, millis: u64) -> &mut Self {
        self.now += millis;
        self
    }

    /// Types from the cell with index `at`, over whatever is there.
    pub fn put(&mut self, number: u16, mut at: usize, text: &str) -> &mut Self {
        for pair in Row::new(0, 0, text, Style::PLAIN).cells.chunks(2) {
            if self.rows.iter().all(|row| row.row != number) {
                self.rows.push(Row::new(number, 1, "", Style::PLAIN));
            }
            for row in self.rows.iter_mut().filter(|row| row.row == number) {
                row.cells.splice(at..row.cells.len().min(at + pair.len()), pair.iter().copied());
            }
            at += pair.len();
            self.step(Edit);
        }
        self
    }

    fn cut_to(&mut self, number: u16, length: usize) -> &mut Self {
        self.rows
            .iter_mut()
            .filter(|row| row.row == number)
            .for_each(|row| row.cells.truncate(length));
        self.step(Edit)
    }

    fn lift(&mut self, rows: u16, change: Change) -> &mut Self {
        self.rows.iter_mut().for_each(|row| row.row -= rows);
        self.step(change)
    }

    /// A carriage return in three-row roll-up.
    pub fn roll(&mut self) -> &mut Self {
        self.rows.retain(|row| row.row > 13);
        self.lift(1, Cut)
    }

    pub fn erase(&mut self) -> &mut Self {
        self.rows.clear();
        self.step(Cut)
    }

    pub fn cues(&self) -> Vec<String> {
        cues(CC1, &self.screens)
    }
}

fn cues(channel: Channel, screens: &[(u64, Change, Screen)]) -> Vec<String> {
    summary(&read(Srt, &write(Srt, channel, screens).0))
}

#[rstest]
fn conversions_match_the_golden_ones(
    #[values(Srt, Vtt, Ttml)] format: Subtitle,
    #[values((CC1, line21()), (S1, pens()), (ARIB1, latin_plane()))] source: (Channel, Screen),
) {
    let (file, findings) = write(format, source.0, &pop_on(source.1));
    assert_eq!(Subtitle::detect(file.as_bytes()), Some(format));
    let losses =
        String::from_iter(findings.iter().map(|finding| format!("# {}\n", finding.detail)));
    golden(|| insta::assert_snapshot!(format!("{format}-{}", source.0.standard()), file + &losses));
}

#[rstest]
fn every_cell_of_the_grid_survives_the_trip(#[values(Vtt, Ttml)] format: Subtitle) {
    for (row, column) in (1..=14).flat_map(|row| (1..=32).map(move |column| (row, column))) {
        let screen = plain(&[(row, column, "X"), (row + 1, 33 - column, "Y")]);
        let cues = read(format, &write(format, CC1, &pop_on(screen.clone())).0);
        assert_eq!(cues[0].rows, screen.rows);
    }
}

#[rstest]
fn text_stays_text(#[values(Srt, Vtt, Ttml)] format: Subtitle) {
    let texts = [
        "<b>a</b> &lt; ]]> a  b",
        "0:1 --> 0:2",
        "0:1 → 0:2",
        "\\h{\\an8}<00:01.000>",
        "NOTE",
        "2",
    ];
    let rows: Vec<_> = (10..).zip(texts).map(|(row, text)| (row, 1, text)).collect();
    let cues = read(format, &write(format, CC1, &pop_on(plain(&rows))).0);
    assert_eq!(summary(&cues), [format!("1000-3000 {}", texts.join("|"))]);
}

#[test]
fn pop_on_captions_are_cues_even_when_they_repeat_words() {
    let screens = [
        (0, Cut, plain(&[(15, 1, "NO")])),
        (1000, Cut, plain(&[(15, 1, "NO WAY")])),
        (2000, Cut, plain(&[(1, 1, "NO WAY")])),
        (3000, Cut, plain(&[(1, 1, "NO WAY"), (15, 1, "YES")])),
    ];
    let expected = ["0-1000 NO", "1000-2000 NO WAY", "2000-3000 NO WAY", "3000-5000 NO WAY|YES"];
    assert_eq!(cues(CC1, &screens), expected);
}

#[test]
fn roll_up_gives_each_row_once() {
    let mut typist = Typist::default();
    for text in ["ONE.", "LA", "LA", "LA", "LAST"] {
        typist.put(15, 0, text).roll().wait(1000);
    }
    let expected =
        ["0-1300 ONE.", "1300-2500 LA", "2500-3700 LA", "3700-4900 LA", "4900-6200 LAST"];
    assert_eq!(typist.erase().cues(), expected);
}

#[test]
fn quick_roll_up_rows_share_a_cue_and_keep_their_order() {
    let mut typist = Typist::default();
    for text in ["AA", "BB", "CC"] {
        typist.roll().put(15, 0, text).wait(400);
    }
    assert_eq!(typist.erase().cues(), ["100-1300 AA|BB", "1300-1800 CC"]);
    let cues = read(Vtt, &write(Vtt, CC1, &typist.screens).0);
    assert_eq!(places(&cues[0].rows), "14:1 AA|15:1 BB");
}

#[test]
fn moving_the_base_row_repeats_nothing() {
    let mut typist = Typist::default();
    typist.put(15, 0, "AB").roll().put(15, 0, "CD").lift(1, Edit).put(14, 2, "EF").erase();
    assert_eq!(typist.cues(), ["0-500 AB|CDEF"]);
}

#[test]
fn a_708_row_may_end_and_scroll_in_one_frame() {
    let shown =
        |rows: &[(u16, u16, &str)]| windowed(vec![(window(0, (13, 0), (2, 32)), plain(rows).rows)]);
    let screens = [
        (0, Cut, shown(&[(0, 0, "ONE")])),
        (2000, Cut, shown(&[(0, 0, "ONE"), (1, 0, "T")])),
        (2100, Edit, shown(&[(0, 0, "ONE"), (1, 0, "TW")])),
        (4000, Cut, shown(&[(0, 0, "TWO"), (1, 0, "THREE")])),
        (6000, Cut, shown(&[(0, 0, "THREE"), (1, 0, "FOUR")])),
    ];
    assert_eq!(
        cues(S1, &screens),
        ["0-2000 ONE", "2000-4000 TWO", "4000-6000 THREE", "6000-8000 FOUR"]
    );
}

#[test]
fn paint_on_gathers_and_loses_nothing_when_overwritten() {
    let mut typist = Typist::default();
    typist.put(14, 0, "HELLO YOU").put(15, 0, "TWO").wait(2000).put(14, 0, "HEY, TYPO").wait(2000);
    typist.cut_to(14, 0).put(1, 0, "NEW").erase();
    assert_eq!(typist.cues(), ["0-2800 HELLO YOU|TWO", "2800-5200 HEY, TYPO", "5300-5500 NEW"]);
}

#[test]
fn corrections_are_applied_and_reported() {
    let mut typist = Typist::default();
    typist
        .put(15, 0, "CAFE")
        .put(15, 3, "É")
        .put(15, 4, " X")
        .cut_to(15, 5)
        .put(15, 5, "OK")
        .erase();
    assert_eq!(typist.cues(), ["0-600 CAFÉ OK"]);
    assert_eq!(ids(&write(Vtt, CC1, &typist.screens).1), ["subtitle.corrected"]);
}

#[test]
fn words_after_a_long_pause_are_not_shown_early() {
    let mut typist = Typist::default();
    typist.put(15, 0, "WELL").wait(9000).put(15, 4, " THEN").erase();
    assert_eq!(typist.cues(), ["0-9200 WELL", "9200-9500 THEN"]);
}

#[test]
fn ttml_regions_are_bounded() {
    let at = |n: u16| latin_plane_at((n % 900) as i16, (n / 900 * 60) as i16, n);
    let screens: Vec<_> = (0..4500).map(|n| (u64::from(n) * 10, Cut, at(n))).collect();
    let (file, _) = write(Ttml, ARIB1, &screens);
    assert_eq!(file.matches("<p ").count(), 4500);
    assert!(file.matches("<region ").count() <= 4096 + 100);
}

fn latin_plane_at(x: i16, y: i16, number: u16) -> Screen {
    plane(false, vec![boxed(0, (x, y), false, &[(&number.to_string(), Style::PLAIN)])])
}

#[test]
fn what_cannot_be_written_is_refused() {
    let refusal = |format, channel| {
        SubtitleWriter::new(format, &mut Vec::new(), channel).err().map(|e| e.to_string())
    };
    assert_eq!(refusal(Subtitle::Ass, CC1).unwrap(), "ASS is only read: write srt, vtt or ttml");
    assert_eq!(
        refusal(Srt, Channel::Xds).unwrap(),
        "XDS carries data, which subtitles cannot hold"
    );
}
