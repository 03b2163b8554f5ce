//! Whatever a case or a decoder says stays text, in every report.

use ccproof_model::text::{is_unsafe, printable};
use pulldown_cmark::{Event, Options, Parser, Tag};
use quick_xml::events::Event as Xml;
use serde_json::json;

use crate::browser::Browser;
use crate::sandbox::{Sandbox, assert_has};

/// Markup of every kind, with no character that a case would have to escape.
const MARKUP: &str =
    "</script><img src=x onerror=hit=1>]]><!-- &lt; ``` | *a* _b_ ~~c~~ [d](e) $f$";
/// A terminal's escape, C1's CSI, and a change of writing direction.
const CONTROLS: &str = "\u{1b}[2J\u{9b}1m\u{202e}";
/// What ends an attribute, a line or a table's cell.
const BREAKS: &str = "\" onclick=\"hit=1\" \\|\n```\n# <b>";
const DECLINES: &str = "the decoder declines: ";

/// A failure, a crash and a refusal, with such text wherever a case or a decoder can put any.
fn judged() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let case = |id: &str| {
        format!(
            "case 708.{id}\nsays {MARKUP}{CONTROLS}\nchecks 708:<i>8</i> shall\npermits other {MARKUP}\n\
             channel S1\n@0 DF0 visible \"<script>]]>\"\n\
             @30 expect point=\"{MARKUP}\" \"{MARKUP}\\u{{1b}}\\\"\"\n or other \"<b>\"\n"
        )
    };
    sandbox.write("suite/two.case", ["fails", "crashes", "declined"].map(case).concat());
    let said = format!("{MARKUP}{CONTROLS}{BREAKS}");
    sandbox.write("said", &said);
    sandbox.write("screen", format!("{}\n", json!({"frame": 1, "rows": [{"text": said}]})));
    sandbox.write("refusal", format!("{}\n", json!({"event": "unsupported", "reason": said})));
    sandbox.write(
        "d.sh",
        r#"while read -r line; do case $line in
          *708.fails*) cat screen; echo '{"event":"done"}' > reply;;
          *708.crashes*) cat said >&2; exit 3;;
          *708.declined*) cp refusal reply;;
          '{"event":"end"}') cat reply;;
        esac; done"#,
    );
    let file = format!(
        "name = {}\ncommand = ['sh', 'd.sh']\nprobe = ['cat', 'said']\ninput = 'pipe'\n\
         output = 'jsonl'\nchannels = ['S1']\n",
        json!(said)
    );
    sandbox.write("d.toml", file);
    let reports = ["json", "xml", "md", "html"].map(|it| format!("--report r.{it}")).join(" ");
    let ran = sandbox.run(&format!("run --suite suite --decoder d.toml --jobs 1 {reports}"));
    assert_eq!(ran.status, 1, "{}", ran.err);
    assert_eq!(sandbox.verdicts("r.json"), ["fail", "crash", "unsupported"]);
    sandbox.ok("run 708.fails --suite suite --fail-on shall --shard 2/2 --report none.json");
    sandbox.ok("report none.json r.json --partial -o both.md -o both.html");
    sandbox.ok("export kit --suite suite --as cdp --with width=160");
    (sandbox, ran.out)
}

const PAGES: [&str; 3] = ["r.html", "both.html", "kit/checklist.html"];

#[test]
fn no_control_character_reaches_a_terminal_or_a_file() {
    let (sandbox, printed) = judged();
    let files = ["r.json", "r.xml", "r.md", "both.md", "kit/expectations.json"];
    for text in files.iter().chain(&PAGES).map(|name| sandbox.read(name)).chain([printed]) {
        assert!(!text.contains(|it| it != '\n' && is_unsafe(it)), "{text:?}");
        assert!(text.contains("2J"), "the text is spelt out, not dropped: {text}");
    }
}

#[test]
fn json_gives_the_text_back() {
    let (sandbox, _) = judged();
    assert_eq!(
        sandbox.results("r.json")[2]["reason"],
        format!("{DECLINES}{}", sandbox.read("said"))
    );
    assert_eq!(sandbox.results("kit/expectations.json")[0]["says"], format!("{MARKUP}{CONTROLS}"));
}

#[test]
fn junit_has_only_its_own_elements() {
    let (sandbox, _) = judged();
    let xml = sandbox.read("r.xml");
    let (mut reader, mut names, mut values) = (quick_xml::Reader::from_str(&xml), vec![], vec![]);
    loop {
        match reader.read_event().unwrap() {
            Xml::Start(element) | Xml::Empty(element) => {
                names.push(String::from_utf8_lossy(element.name().0).into_owned());
                let attributes =
                    element.attributes().map(|it| it.unwrap().unescape_value().unwrap());
                values.extend(attributes.map(String::from));
            }
            Xml::Eof => break,
            event => assert!(matches!(
                event,
                Xml::Decl(_) | Xml::Text(_) | Xml::GeneralRef(_) | Xml::End(_)
            )),
        }
    }
    assert_eq!(
        names.join(" "),
        "testsuites testsuite testcase failure testcase error testcase skipped"
    );
    assert!(values.contains(&printable(&sandbox.read("said")).into_owned()));
    assert!(!xml.contains("]]>"));
}

#[test]
fn markdown_has_only_its_own_structure() {
    let (sandbox, _) = judged();
    let said = printable(&sandbox.read("said")).into_owned();
    for (name, code_blocks) in [("r.md", 2), ("both.md", 0)] {
        let (markdown, mut pieces, mut blocks) = (sandbox.read(name), vec![String::new()], 0);
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        for event in Parser::new_ext(&markdown, options) {
            match event {
                Event::Text(text) => pieces.last_mut().unwrap().push_str(&text),
                Event::Start(Tag::CodeBlock(_)) => blocks += 1,
                Event::Start(Tag::Heading { .. } | Tag::Paragraph | Tag::TableCell)
                | Event::End(_) => {
                    pieces.push(String::new());
                }
                Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableRow) => {}
                other => panic!("{other:?} in {name}:\n{markdown}"),
            }
        }
        assert_eq!(blocks, code_blocks);
        assert!(pieces.contains(&format!("{DECLINES}{said}")), "the refusal fills one cell");
        assert!(pieces.contains(&format!("What {said} could not be judged on")));
    }
}

#[test]
fn html_has_the_text_only_in_escaped_form() {
    let (sandbox, _) = judged();
    for page in PAGES.map(|name| sandbox.read(name)) {
        assert_has(&page, "&lt;/script&gt;&lt;img src=x onerror=hit=1&gt;]]&gt;&lt;!-- &amp;lt;");
        assert_eq!(page.matches("<script").count() + page.matches("</script").count(), 2);
        for markup in ["<img src=x", "<b>", "<i>", "<!--", "\" onclick"] {
            assert!(!page.contains(markup), "{markup}");
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn a_browser_shows_the_text_and_runs_none_of_it() {
    let (sandbox, _) = judged();
    let mut browser = Browser::open(&sandbox.path(PAGES[0]));
    for page in PAGES {
        browser.visit(&sandbox.path(page));
        assert_has(&browser.texts("main")[0], &format!("{MARKUP}{}", printable(CONTROLS)));
        assert_eq!(browser.eval("'hit' in window"), false);
        assert_eq!(browser.texts("script, b, i, [onerror], [onclick]").len(), 1);
    }
}
