//! Every character, Preamble Address Code, mid-row code and attribute code.

use super::case::{Case, Choice, join, row};
use super::tables::{self, Attributes, CHANNEL_2, COLORS};

const ALWAYS_OPAQUE: Choice =
    Choice { name: "always-opaque", why: "A decoder may ignore the opacity bit (CTA-608-E 6.2)." };

/// A table's case on one caption channel.
struct Table {
    case: Case,
    channel_bit: u8,
}

impl Table {
    /// The code's bytes on this channel, in hex.
    fn hex(&self, [first, second]: [u8; 2]) -> String {
        format!("{:02x} {second:02x}", first + self.channel_bit)
    }

    /// Pops on a caption in which each code, sent twice, is followed by one or two characters.
    fn caption(&mut self, lead: &str, codes: &[([u8; 2], &str)], expected: &str) {
        let names: Vec<_> = codes.iter().map(|(code, _)| self.hex(*code)).collect();
        let sent: Vec<_> = (names.iter().zip(codes))
            .map(|(hex, (_, text))| format!("<{hex} {hex}> \"{text}\""))
            .collect();
        let commands = format!("RCL ENM {lead} {} EOC", sent.join(" "));
        self.case.point(&names.join(", "), &commands, 9 + 3 * codes.len(), expected);
    }
}

/// Walks a table on CC1, and on CC4, which differs from it in both field and data channel.
fn on_both(name: &str, checks: &str, says: &str, header: &str, walk: fn(&mut Table)) -> String {
    let channels = [("CC1", 0, "608.pop-on.basic"), ("CC4", CHANNEL_2, "608.channels.cc4")];
    join(channels.map(|(channel, channel_bit, root)| {
        let id = format!("sweep.{name}.{}", channel.to_lowercase());
        let case = Case::new(&id, channel, checks, says).with(&format!("needs {root} {header}"));
        let mut table = Table { case, channel_bit };
        walk(&mut table);
        table.case
    }))
}

fn yes_no(set: bool) -> &'static str {
    if set { "yes" } else { "no" }
}

fn slant_and_line(attributes: Attributes) -> String {
    let (italic, underline) = (yes_no(attributes.color.is_none()), yes_no(attributes.underline));
    format!("{{italic={italic} underline={underline}}}")
}

pub(super) fn characters() -> String {
    let says = "Each of the 96 one-byte codes shows its character.";
    let checks = "79.101.standard-characters 608.basic-set";
    let mut standard = Case::new("sweep.standard-characters", "CC1", checks, says)
        .with("needs 608.characters.accents 608.characters.solid-block");
    for code in 0x20..=0x7F {
        let commands = format!("RCL ENM PAC row=15 <41 {code:02x} 5a> EOC");
        let expected = row(&format!("A{}Z", tables::standard(code)));
        standard.point(&format!("{code:02x}"), &commands, 10, &expected);
    }

    let special = on_both(
        "special-characters",
        "79.101.special-characters 608.basic-set",
        "Each of the 16 special codes shows its character.",
        "608.characters.special-sent-twice",
        |table| {
            for (code, character) in tables::special() {
                table.caption("PAC row=15 \"A\"", &[(code, "Z")], &row(&format!("A{character}Z")));
            }
        },
    );
    let extended = on_both(
        "extended-characters",
        "608.extended-codes 608.extended-set",
        "Each of the 64 extended codes replaces its stand-in with its character.",
        "608.extended.replaces-stand-in\nfeature extended-characters",
        |table| {
            for (code, character) in tables::extended() {
                table.caption("PAC row=15 \"A?\"", &[(code, "Z")], &row(&format!("A{character}Z")));
            }
        },
    );
    format!("{standard}{special}{extended}")
}

pub(super) fn preambles() -> String {
    fn walk(table: &mut Table, expected: fn(&tables::Pac) -> String) {
        tables::pacs().for_each(|pac| table.caption("", &[(pac.code, "AZ")], &expected(&pac)));
    }
    let positions = on_both(
        "pac-positions",
        "79.101.pac-table 79.101.pac-row 79.101.pac-indent",
        "Each of the 480 PACs puts text at its row and column.",
        "608.address.row 608.address.indent\nobserves position",
        |table| walk(table, |pac| format!("{}:{} \"AZ\"", pac.row, pac.column)),
    );
    let styles = on_both(
        "pac-styles",
        "79.101.pac-table 79.101.underline-bit",
        "Each of the 480 PACs sets italics and underline.",
        "608.attributes.italics-by-pac 608.attributes.underline-by-pac",
        |table| walk(table, |pac| format!("\"{}AZ\"", slant_and_line(pac.attributes))),
    );
    let colors = on_both(
        "pac-colors",
        "79.101.pac-table 79.101.colors-shown 79.101.indent-is-white",
        "Each of the 480 PACs sets its colour, or white.",
        "608.attributes.color-by-pac\nfeature color",
        |table| {
            walk(table, |pac| format!("\"{{fg={}}}AZ\"", pac.attributes.color.unwrap_or("white")));
        },
    );
    [positions, styles, colors].concat()
}

pub(super) fn mid_row_codes() -> String {
    fn walk(table: &mut Table, expected: fn(Attributes, Attributes) -> String) {
        for (before, after) in (0x20..=0x2F).flat_map(|a| (0x20..=0x2F).map(move |b| (a, b))) {
            let codes = [([0x11, before], "B"), ([0x11, after], "C")];
            let expected = expected(Attributes::of(before), Attributes::of(after));
            table.caption("PAC row=15 \"A\"", &codes, &expected);
        }
    }
    let styles = on_both(
        "mid-row-styles",
        "79.101.mid-row-table 79.101.color-ends-italics 79.101.underline-bit",
        "Each mid-row code, after each other, takes a cell and sets italics and underline.",
        "608.attributes.color-ends-italics 608.attributes.underline",
        |table| walk(table, |b, c| format!("\"A {}B {}C\"", slant_and_line(b), slant_and_line(c))),
    );
    let colors = on_both(
        "mid-row-colors",
        "79.101.mid-row-table 79.101.color-priority 608.supported-colors",
        "Each mid-row code, after each other, sets its colour or keeps the last.",
        "608.attributes.italics-keeps-color\nfeature color",
        |table| {
            walk(table, |b, c| {
                let before = b.color.unwrap_or("white");
                format!("\"A {{fg={before}}}B {{fg={}}}C\"", c.color.unwrap_or(before))
            });
        },
    );
    [styles, colors].concat()
}

pub(super) fn attribute_codes() -> String {
    let backgrounds = on_both(
        "backgrounds",
        "608.background-table 608.background-opacity",
        "Each of the 17 background codes sets its colour and opacity.",
        "608.background.color\nfeature background-attributes",
        |table| {
            let lead = "PAC row=15 \"A \"";
            for (color, second) in COLORS.into_iter().zip((0x20..).step_by(2)) {
                let shown = |opacity| format!("\"A{{bg={color} bg-opacity={opacity}}} Z\"");
                table.caption(lead, &[([0x10, second], "Z")], &shown("solid"));
                table.caption(lead, &[([0x10, second + 1], "Z")], &shown("translucent"));
                table.case.or(ALWAYS_OPAQUE, &shown("solid"));
            }
            table.caption(lead, &[([0x17, 0x2D], "Z")], "\"A {bg-opacity=transparent}Z\"");
        },
    );
    let foregrounds = on_both(
        "black-foregrounds",
        "608.background-table 608.foreground-black",
        "Both foreground codes give black characters, one of them underlined.",
        "608.background.black-foreground\nfeature black-foreground",
        |table| {
            for second in [0x2E, 0x2F] {
                let codes = [([0x10, 0x20], "B "), ([0x17, second], "Z")];
                let expected =
                    format!("\"A B {{fg=black underline={}}}Z\"", yes_no(second == 0x2F));
                table.caption("PAC row=15 \"A \"", &codes, &expected);
            }
        },
    );
    [backgrounds, foregrounds].concat()
}
