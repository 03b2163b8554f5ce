//! The characters of each set, and each way of reaching a set.

use encoding_rs::EUC_JP;

use super::sheet::{HD_PAGE, Sheet, raw};

const ESC: u8 = 0x1B;
const KANJI: u8 = 0x42;
const ALPHANUMERIC: u8 = 0x4A;
const HIRAGANA: u8 = 0x30;
const KATAKANA: u8 = 0x31;
/// Characters that fit a row of Table 3-1.
const ROW: usize = 15;

/// The additional kanji and symbols by row, from cell 1. `_` is a cell that is empty, or on which
/// libaribcaption, aribb24.js and libaribb24 do not all agree.
#[rustfmt::skip]
const ADDITIONAL: [(u8, &str); 7] = [
    (85, "㐂𠅘份仿侚俉傜儞冼㔟匇卡卬詹𠮷呍咖咜咩唎啊噲囤圳圴\u{FA10}墀姤娣婕寬﨑\
        㟢庬弴彅_怗\u{FA6B}愰昤曈曙曺曻桒鿄椑椻橅檑櫛𣏌𣏾𣗄毱泠洮\u{FA45}涿淊淸\u{FA46}潞\
        濹灤\u{FA6C}𤋮煇燁爀玟玨珉珖琛琡\u{FA4A}琦琪琬琹瑋㻚畵疁睲䂓磈磠祇禮鿆䄃"),
    (86, "鿅秚稞筿簱_綋羡脘脺\u{FA6D}芮葛蓜蓬蕙藎蝕蟬蠋裵角諶跎辻迶郝鄧鄭醲鈳銈\
        錡鍈閒雞餃饀髙鯖鷗麴麵"),
    (90, "⛌⛍_⛏⛐⛑_⛒⛕⛓⛔____🅿🆊__⛖⛗⛘⛙⛚⛛⛜⛝⛞⛟⛠⛡_\
        ㉈㉉㉊㉋㉌㉍㉎㉏____⒑⒒⒓🅊🅌🄿🅆🅋🈐🈑🈒🈓🅂🈔🈕🈖🅍🄱🄽⬛\
        ⬤🈗🈘🈙🈚🈛⚿🈜🈝🈞🈟🈠🈡🈢🈣🈤🈥🅎㊙🈀"),
    (91, "⛣____☓㊋〒⛨㉆㉅⛩࿖⛪⛫⛬♨⛭⛮⛯⚓✈⛰⛱⛲⛳_⛵🅗ⒹⓈ⛶\
        🅟🆋🆍🆌🅹⛷⛸⛹⛺🅻☎⛻⛼⛽⛾🅼⛿"),
    (92, "➡⬅⬆⬇⬯⬮年月日円㎡㎥㎝㎠㎤🄀⒈⒉⒊⒋⒌⒍⒎⒏⒐______🄁\
        🄂🄃🄄🄅🄆🄇🄈🄉🄊㈳㈶㈲㈱㈹㉄▶◀〖〗⟐²³🄭_________\
        _____________________🄬🄫㉇__℻"),
    (93, "㈪㈫㈬㈭㈮㈯㈰㈷㍾㍽㍼㍻№℡〶⚾___🉃_____🄪______\
        ______ℓ㎏㎐㏊㎞㎢㍱__½↉⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐_⅑⅒☀\
        ☁☂⛄☖☗⛉⛊♦♥♣♠⛋⨀‼⁉⛅☔⛆☃⛇⚡⛈_⚞⚟♬☎"),
    (94, "ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩⅪⅫ⑰⑱⑲⑳⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽⑾⑿㉑㉒㉓㉔\
        🄐🄑🄒🄓🄔🄕🄖🄗🄘🄙🄚🄛🄜🄝🄞🄟🄠🄡🄢🄣🄤🄥🄦🄧🄨🄩㉕㉖㉗㉘㉙㉚\
        ①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯❶❷❸❹❺❻❼❽❾❿⓫⓬㉛"),
];

/// What default macros 60h to 6Fh designate to G0, G1 and G2.
const MACROS: [[Set; 3]; 16] = {
    use Set::{Drcs, Other};
    let [kanji, letters] = [Set::Text(KANJI), Set::Text(ALPHANUMERIC)];
    let [hiragana, katakana] = [Set::Text(HIRAGANA), Set::Text(KATAKANA)];
    [
        [kanji, letters, hiragana],
        [kanji, katakana, hiragana],
        [kanji, Drcs(1), hiragana],
        [Other, Other, Other],
        [Other, Other, Other],
        [Other, Drcs(1), Other],
        [Drcs(1), Drcs(2), Drcs(3)],
        [Drcs(4), Drcs(5), Drcs(6)],
        [Drcs(7), Drcs(8), Drcs(9)],
        [Drcs(10), Drcs(11), Other],
        [Drcs(13), Drcs(14), Drcs(15)],
        [kanji, Drcs(2), hiragana],
        [kanji, Drcs(3), hiragana],
        [kanji, Drcs(4), hiragana],
        [katakana, hiragana, letters],
        [letters, Other, Other],
    ]
};

#[derive(Clone, Copy)]
enum Set {
    /// By its final byte.
    Text(u8),
    Drcs(u8),
    /// A mosaic set, which has no text; or one on which implementations differ.
    Other,
}

/// A character's code in GL, and its text.
type Entry = (Vec<u8>, char);

fn sample(set: u8) -> Entry {
    match set {
        KANJI => (vec![0x3B, 0x7A], '字'),
        HIRAGANA => (vec![0x42], 'ぢ'),
        KATAKANA => (vec![0x42], 'ヂ'),
        _ => (vec![0x42], 'B'),
    }
}

fn designate(g: u8, set: u8) -> Vec<u8> {
    match (set, g) {
        (KANJI, 0) => vec![ESC, 0x24, set],
        (KANJI, _) => vec![ESC, 0x24, 0x28 + g, set],
        _ => vec![ESC, 0x28 + g, set],
    }
}

fn in_gr(code: &[u8]) -> Vec<u8> {
    code.iter().map(|byte| byte | 0x80).collect()
}

/// A row of text at a time, with the set designated to G0.
fn table(mut sheet: Sheet, set: u8, entries: impl Iterator<Item = Entry>) -> String {
    let spelt = |code: &[u8]| code.iter().map(|byte| format!("{byte:02X}")).collect::<String>();
    for row in entries.collect::<Vec<_>>().chunks(ROW) {
        let codes: Vec<u8> = row.iter().flat_map(|(code, _)| code).copied().collect();
        let text: String = row.iter().map(|(_, character)| character).collect();
        sheet.row(
            format_args!("codes {}h to {}h", spelt(&row[0].0), spelt(&row[row.len() - 1].0)),
            format_args!("{} {}", raw(&designate(0, set)), raw(&codes)),
            text.replace('"', "\\\"").replace('{', "{{"),
        );
    }
    sheet.finish()
}

fn run(first: u8, characters: impl Iterator<Item = char>) -> impl Iterator<Item = Entry> {
    (first..).zip(characters).map(|(code, character)| (vec![code], character))
}

pub(super) fn small_sets() -> String {
    let sheet = |name: &str, says: &str, checks: &str, needs: &str| {
        Sheet::screens(format_args!("sweep.{name}"), says, checks, needs)
    };
    let signs = || run(0x79, "ー。「」、・".chars());
    let hiragana = run(0x21, 'ぁ'..='ん').chain(run(0x77, 'ゝ'..='ゞ')).chain(signs());
    let katakana = run(0x21, 'ァ'..='ヶ').chain(run(0x77, 'ヽ'..='ヾ')).chain(signs());
    // Implementations give curly quotes or straight ones, and differ on 5Ch and 7Eh.
    let letters = run(0x21, '!'..='}').filter(|(_, character)| !"\"'\\`".contains(*character));
    let additional = ADDITIONAL.into_iter().flat_map(|(row, cells)| {
        let cells = (0x21..).zip(cells.chars()).filter(|(_, character)| *character != '_');
        cells.map(move |(cell, character)| (vec![0x20 + row, cell], character))
    });
    let needs = "sets.one-byte-to-each text.replace";
    let says = "Each additional kanji and symbol on which three implementations agree.";
    table(sheet("hiragana", "Each hiragana.", "b24.kana", needs), HIRAGANA, hiragana)
        + &table(sheet("katakana", "Each katakana.", "b24.kana", needs), KATAKANA, katakana)
        + &table(
            sheet("alphanumeric", "Each letter, digit and sign.", "b24.alphanumeric", needs),
            ALPHANUMERIC,
            letters,
        )
        + &table(
            sheet("symbols", says, "b24.symbols", "text.symbols text.additional-kanji"),
            KANJI,
            additional,
        )
}

/// Rows 1, 2 and 8 are left out: their signs have several Unicode forms, and some take no cell.
pub(super) fn kanji() -> String {
    let cells = (3..=7).chain(16..=84).flat_map(|row| (1..=94).map(move |cell| [row, cell]));
    let entries = cells.filter_map(|place: [u8; 2]| {
        let code = place.map(|it| it + 0x20).to_vec();
        let euc = in_gr(&code);
        let text = EUC_JP.decode_without_bom_handling_and_without_replacement(&euc)?;
        Some((code, text.chars().next()?))
    });
    let says = "Each letter, kana and kanji of JIS X 0208.";
    table(Sheet::screens("exhaustive.kanji", says, "b24.kanji", "text.kanji-rows"), KANJI, entries)
}

pub(super) fn designations() -> String {
    let shifts: [(&str, u8, &[u8]); 9] = [
        ("LS0", 0, &[0x0F]),
        ("LS1", 1, &[0x0E]),
        ("LS2", 2, &[ESC, 0x6E]),
        ("LS3", 3, &[ESC, 0x6F]),
        ("LS1R", 1, &[ESC, 0x7E]),
        ("LS2R", 2, &[ESC, 0x7D]),
        ("LS3R", 3, &[ESC, 0x7C]),
        ("SS2", 2, &[0x19]),
        ("SS3", 3, &[0x1D]),
    ];
    let mut sheet = Sheet::screens(
        "sweep.shifts",
        "Each of the four main sets is reached by each shift.",
        "b24.designation b24.locking-shifts b24.single-shifts",
        "sets.kanji-in-gr sets.locking-shifts-right sets.single-shift-3 sets.single-shift-two-bytes",
    );
    for (name, g, shift) in shifts {
        for set in [KANJI, ALPHANUMERIC, HIRAGANA, KATAKANA] {
            let (code, character) = sample(set);
            let code = if name.ends_with('R') { in_gr(&code) } else { code };
            let bytes = [&designate(g, set), shift, &code].concat();
            sheet.row(format_args!("set {set:02X}h by {name}"), raw(&bytes), character);
        }
    }
    sheet.finish() + &macros()
}

fn macros() -> String {
    let sheet = |name: &str, says: &str, needs: &str| {
        Sheet::screens(format_args!("sweep.{name}"), says, "b24.default-macros", needs)
    };
    let says = "The text sets that each default macro designates.";
    let mut texts = sheet("macros", says, "macros.kana-and-letters");
    let says = "The DRCS sets that each default macro designates, told apart by their width.";
    let mut patterns = sheet("macro-drcs", says, "drcs.by-macro drcs.sets-and-codes");
    for (code, sets) in (0x60..).zip(MACROS) {
        for (g, set) in sets.into_iter().enumerate() {
            let point = format!("macro {code:02X}h, G{g}");
            let call = |character: &[u8]| match g {
                0 => raw(&[&[0x1D, code], character].concat()),
                1 => raw(&[&[0x1D, code, 0x0E], character].concat()),
                _ => raw(&[&[0x1D, code], &in_gr(character)[..]].concat()),
            };
            match set {
                Set::Text(set) => {
                    let (bytes, character) = sample(set);
                    texts.row(point, call(&bytes), character);
                }
                Set::Drcs(set) => {
                    let width = 4 + 2 * set;
                    patterns.point(
                        point,
                        format_args!(
                            "DRCS set={set} code=0x21 width={width} {HD_PAGE} APS 3 0 {}",
                            call(&[0x21])
                        ),
                        format_args!("\"{{drcs={width}x36}}〓\""),
                    );
                }
                Set::Other => {}
            }
        }
    }
    texts.finish() + &patterns.finish()
}
