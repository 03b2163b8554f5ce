use ccproof_model::{Color, Style};
use ccproof_present::Subtitle::{self, Ass, Srt, Ttml, Vtt};
use ccproof_present::cues_to_screens;
use rstest::rstest;

use crate::fixtures::*;

const TWO_CUES: &str =
    "1\n00:00:01,000 --> 00:00:02,500\ncafé\n42\n\n2\n00:00:03,000 --> 00:00:04,000\n7\n";
const TIMES: &str = "00:00:01.000 --> 00:00:02.000";

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn ttml(head: &str, body: &str) -> String {
    format!(
        r#"<tt xmlns="http://www.w3.org/ns/ttml" ttp:frameRate="25" ttp:tickRate="10" tts:extent="1000px 750px"><head>{head}</head><body>{body}</body></tt>"#
    )
}

#[rstest]
#[case::plain(TWO_CUES.into())]
#[case::marked(format!("\u{FEFF}{}\u{1A}", TWO_CUES.replace('\n', "\r\n")).into())]
#[case::wide(utf16(&format!("\u{FEFF}{TWO_CUES}")))]
#[case::double_spaced(TWO_CUES.replace('\n', "\r\r\n").into())]
#[case::no_blank_lines(TWO_CUES.replace("\n\n", "\n").into())]
#[case::padded(format!("\n\n{}", TWO_CUES.replace('\n', " \t\n")).into())]
#[case::decomposed(TWO_CUES.replace('é', "e\u{301}").into())]
#[case::no_numbers(TWO_CUES[2..].replace("\n2\n", "\n").into())]
#[case::full_stops(TWO_CUES.replace(',', ".").replace(" --> ", "-->").into())]
#[case::short_times(TWO_CUES.replace("00:00:0", "0:0:").replace(",500", ",5").replace(",000", "").into())]
#[case::colons_and_dashes(TWO_CUES.replace(',', ":").replace("-->", "—>").into())]
#[case::coordinates(TWO_CUES.replace(",500", ",500  X1:10 X2:20 Y1:5 Y2:9").into())]
fn srt_reads_the_same_however_it_is_saved(#[case] file: Vec<u8>) {
    assert_eq!(Subtitle::detect(&file), Some(Srt));
    let (cues, findings) = try_read(Srt, &file, &[]).unwrap();
    assert_eq!(summary(&cues), ["1000-2500 café|42", "3000-4000 7"]);
    assert_eq!(findings, []);
}

#[rstest]
fn a_last_line_that_looks_like_a_cue_number_is_kept(
    #[values(Srt, Vtt)] format: Subtitle,
    #[values("\n", "\r\r\n")] ending: &str,
    #[values("\n", "\n\n")] between: &str,
) {
    let file = format!("{TIMES}\nChannel\n2{between}00:00:03.000 --> 00:00:04.000\nB\n");
    let cues = read(format, &file.replace('\n', ending));
    assert_eq!(summary(&cues), ["1000-2000 Channel|2", "3000-4000 B"]);
}

#[test]
fn a_guessed_code_page_is_reported_and_a_named_one_is_used() {
    let file = [TIMES.as_bytes(), b"\n\xE4\xE0\n\xE4\xE0"].concat();
    let (cues, findings) = try_read(Srt, &file, &[]).unwrap();
    assert_eq!(
        (summary(&cues), ids(&findings)),
        (vec!["1000-2000 äà|äà".into()], vec!["subtitle.encoding"])
    );
    let (cues, findings) = try_read(Srt, &file, &["encoding=windows-1251"]).unwrap();
    assert_eq!((summary(&cues), findings), (vec!["1000-2000 да|да".into()], vec![]));
}

#[test]
fn text_that_is_left_out_is_reported() {
    let file = format!("My film\n\n1\n{TIMES}\nA\n\n2\n00:00:03:15 --> 00:00:04:00\nB\n");
    let (cues, findings) = try_read(Srt, file.as_bytes(), &[]).unwrap();
    assert_eq!(summary(&cues), ["1000-2000 A"]);
    assert_eq!(ids(&findings), ["subtitle.stray-text", "subtitle.bad-time", "subtitle.stray-text"]);
}

#[rstest]
#[case("<I>a</I> <font face=x COLOR='#f00'>b</font>{\\u1}c", "a bc")]
#[case(
    "1 < 2 <laughs> <I think> {sic} R&D C:\\home",
    "1 < 2 <laughs> <I think> {sic} R&D C:\\home"
)]
#[case("&lt;i&gt; &amp;amp; &#233;&#x266A;", "<i> &amp; é♪")]
#[case("hy\u{AD}phen\nhy&#173;phen", "hyphen|hyphen")]
#[case("<v Ann>a<00:00:01.500><c.unknown>b</c><br/>c", "ab|c")]
fn markup_goes_and_text_stays(#[case] marked: &str, #[case] text: &str) {
    assert_eq!(summary(&read(Srt, &format!("{TIMES}\n{marked}"))), [format!("1000-2000 {text}")]);
}

#[rstest]
#[case(Srt, format!("{TIMES}\na<i>b<font color=red><u>c</i></u></font>d"))]
#[case(Vtt, format!("WEBVTT\n\n{TIMES}\na<i>b<u.red>c</u></i>d"))]
#[case(Vtt, format!("WEBVTT\nKind: captions\n\nSTYLE\n::cue(.x) {{\n color: rgb(255,0,0) }}\n\nNOTE hi\n\nname\n{TIMES}\na<i>b<c.x><u>c</u></c></i>d"))]
#[case(Ass, r"Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,a{\i1}b{\u1\c&H0000FF&}c{\r}d".into())]
#[case(Ttml, ttml(
    r#"<style xml:id="x" style="y x" tts:color="red"/><style xml:id="y" tts:textDecoration="underline"/>"#,
    r#"<p begin="1s" end="2s">a<span tts:fontStyle="italic">b<span style="x">c</span></span>d</p>"#,
))]
fn styles_nest(#[case] format: Subtitle, #[case] file: String) {
    let italic = Style { italic: true, ..Style::PLAIN };
    let all = Style { underline: true, foreground: RED, ..italic };
    let expected =
        styled(15, 1, &[("a", Style::PLAIN), ("b", italic), ("c", all), ("d", Style::PLAIN)]);
    assert_eq!(read(format, &file)[0].rows, [expected]);
}

#[rstest]
#[case("", None)]
#[case("align:center position:50%", None)]
#[case("line:10% position:10% align:start", Some("1:1 ABCD|2:1 EF"))]
#[case("line:79.33% position:20% align:left", Some("14:5 ABCD|15:5 EF"))]
#[case("line:0", Some("1:15 ABCD|2:16 EF"))]
#[case("line:-2 align:right", Some("13:29 ABCD|14:31 EF"))]
#[case("line:100% position:10%,line-left size:80%", Some("14:15 ABCD|15:16 EF"))]
fn cue_settings_place_rows(#[case] settings: &str, #[case] expected: Option<&str>) {
    let cue = &read(Vtt, &format!("WEBVTT\n\n{TIMES} {settings}\nABCD\nEF  "))[0];
    assert_eq!(cue.placed.then(|| places(&cue.rows)).as_deref(), expected);
}

#[test]
fn each_of_ffmpegs_positions_places_a_row() {
    let file = "[Script Info]\nPlayResX: 384\nPlayResY: 288\n[V4+ Styles]\nFormat: Name, BorderStyle\nStyle: Default,3\n\
        [Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,\
        {\\an7}{\\pos(96,59)}\\h\\hA, {b}\\N{\\an7}{\\pos(336,243)}{\\3c&HFF0000&}C";
    let rows = &read(Ass, file)[0].rows;
    assert_eq!(places(rows), "3:9 A, {b}|15:32 C");
    assert_eq!(rows[1].cells[0].style.background, Color([0, 0, 255]));
}

#[test]
fn ttml_times_regions_and_spaces() {
    let file = ttml(
        r#"<region xml:id="r" tts:origin="200px 10%" tts:extent="60% 80%"><style tts:displayAlign="after"/></region>"#,
        r#"<div begin="10t" region="r"><p begin="00:00:01:05" dur="2000ms">
            <metadata>no</metadata> A   &amp; <![CDATA[<B>]]><br/> <span begin="25f">C</span> </p></div>"#,
    );
    for file in [file.as_bytes(), &utf16(&format!("\u{FEFF}{file}"))] {
        assert_eq!(Subtitle::detect(file), Some(Ttml));
        let (cues, _) = try_read(Ttml, file, &[]).unwrap();
        assert_eq!(summary(&cues), ["2200-3200 A & <B>", "3200-4200 A & <B>|C"]);
        assert_eq!(places(&cues[1].rows), "14:5 A & <B>|15:5 C");
    }
}

#[rstest]
#[case(Srt, "\nhello".into(), "line 2: no cue has times such as 00:00:01,000 --> 00:00:02,500")]
#[case(Ass, "hello".into(), "line 1: an ASS file starts with [Script Info]")]
#[case(Ttml, "<html/>".into(), "line 1: the root element of TTML is <tt>")]
#[case(Ttml, "<tt>\n<body>".into(), "line 2: the file ends inside an element")]
#[case(Srt, format!("{TIMES}\n{}", "a".repeat(20_000)), "line 2: the cue's size is over the limit of 16384")]
#[case(Vtt, format!("STYLE\n{}", format!("{}\n", "a".repeat(1 << 19)).repeat(3)), "line 4: the style sheet's size is over the limit of 1048576")]
#[case(Ttml, "<tt>".repeat(65), "line 1: the depth of elements is over the limit of 64")]
#[case(Ttml, format!("<tt>{}", " ".repeat(2 << 20)), "line 1: a tag or a text is over the limit of 1048576")]
#[case(Ttml, ttml("", &format!("<p>{}</p>", String::from_iter((0..600).map(|n| format!("<span end='{n}s'>a</span>"))))), "line 1: the number of times in a cue is over the limit of 512")]
#[case(Ass, String::from_iter((0..70_000).map(|n| format!("Format: name\nStyle: {n}\n"))), "line 131074: the number of styles is over the limit of 65536")]
fn an_unreadable_file_names_its_place_and_cause(
    #[case] format: Subtitle,
    #[case] file: String,
    #[case] message: &str,
) {
    assert_eq!(try_read(format, file.as_bytes(), &[]).unwrap_err().to_string(), message);
}

#[test]
fn ttml_is_read_in_its_declared_code_page() {
    let file = b"<?xml version='1.0' encoding='windows-1251'?><tt><p end='1s'>\xE4\xE0</p></tt>";
    assert_eq!(summary(&try_read(Ttml, file, &[]).unwrap().0), ["0-1000 да"]);
}

#[test]
fn an_empty_answer_has_no_cues() {
    Subtitle::ALL.iter().for_each(|format| assert_eq!(read(*format, ""), []));
    assert_eq!(read(Vtt, "WEBVTT\n"), []);
    assert_eq!(Subtitle::detect(b"Scenarist_SCC V1.0\n\n00:00:01:00\t9420"), None);
}

#[test]
fn overlapping_cues_share_the_screen() {
    let file = "0:2 --> 0:4\nB\n\n0:1 --> 0:3\nA\n\n0:2 --> 0:2\nnever\n\n0:0 --> 0:9\n\n0:4 --> 0:5\nB\n\n\
        0:6 --> 0:7 line:0 position:10% align:left\nC\n\n0:6 --> 0:7 line:0 position:20% align:left\nD";
    let mut screens: Vec<_> = cues_to_screens(read(Srt, file)).collect();
    screens.dedup_by(|later, earlier| later.1 == earlier.1);
    let spelt = screens.iter().map(|(time, it)| format!("{} {}", time.millis(), places(&it.rows)));
    let screens: Vec<_> = spelt.collect();
    assert_eq!(
        screens,
        ["1000 15:1 A", "2000 14:1 A|15:1 B", "3000 15:1 B", "5000 ", "6000 1:1 C   D", "7000 "]
    );
}

#[test]
fn a_decoders_screen_is_bounded() {
    let cues = read(Srt, &format!("{TIMES}\n{}\n\n", "a".repeat(5000)).repeat(3));
    let rows = cues_to_screens(cues).next().unwrap().1.rows;
    assert_eq!(rows.iter().map(|row| row.cells.len()).sum::<usize>(), 8192);
}
