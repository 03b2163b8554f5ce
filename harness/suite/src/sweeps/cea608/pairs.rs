//! All 65,536 byte pairs on each field, each sent once into the middle of a pop-on caption.
//!
//! A case holds the pairs whose first bytes share a parity and a high digit, and whose second
//! bytes share a parity and are all printing or all not. The rules treat those alike, so a case
//! has one level and one set of choices.

use std::ops::RangeInclusive;

use super::case::{Case, Choice, join, row};
use super::tables::{self, CHANNEL_2, COMMANDS};

/// Where the caption starts.
const ROW: usize = 8;
const COLUMN: usize = 5;

const BLOCKS_FIRST: Choice = Choice {
    name: "blocks-first",
    why: "A byte that fails parity may once have been a printing one (47 CFR 79.101(j)(1)).",
};
const BLOCKS_SECOND: Choice = Choice { name: "blocks-second", ..BLOCKS_FIRST };
const BLOCKS_BOTH: Choice = Choice { name: "blocks-both", ..BLOCKS_FIRST };
const NOT_XDS: Choice = Choice {
    name: "not-xds",
    why: "A damaged XDS code may be dropped alone, as on field 1 (47 CFR 79.101(i)(1)).",
};
const LACKS_EXTENDED: Choice =
    Choice { name: "no-extended", why: "Extended characters are optional (CTA-608-E 6.4.2)." };
const OTHER_FIELD: Choice = Choice {
    name: "other-fields-commands",
    why: "The other field's form of a command may be ignored, or taken for field reversal (CTA-608-E C.17).",
};

/// Seven data bits, and whether the parity bit sent with them is right.
#[derive(Clone, Copy)]
struct Byte {
    value: u8,
    good: bool,
}

impl Byte {
    fn sent(self) -> u8 {
        let odd = self.value.count_ones() % 2 == 1;
        if odd == self.good { self.value } else { self.value | 0x80 }
    }

    fn prints(self) -> bool {
        self.value >= 0x20
    }

    /// What it puts on screen when it is taken as a character.
    fn shown(self) -> String {
        match (self.prints(), self.good) {
            (true, true) => tables::standard(self.value).to_string(),
            (true, false) => "█".to_owned(),
            (false, _) => String::new(),
        }
    }
}

/// The pairs of one case.
struct Group {
    /// From 1 to 4.
    channel: u8,
    high_digit: u8,
    first_good: bool,
    seconds: RangeInclusive<u8>,
    second_good: bool,
}

/// Sends the pair between two halves of a caption, of which `lead` is the first.
fn send(case: &mut Case, lead: &str, [first, second]: [Byte; 2], expected: &str) {
    let hex = format!("{:02x} {:02x}", first.sent(), second.sent());
    let commands = format!(
        "RCL once ENM once EDM once PAC row={ROW} indent={} once \"{lead}\" \
         RAW hex=\"{hex}\" RCL once \"CD\" EOC once",
        COLUMN - 1
    );
    case.point(&hex, &commands, 9, expected);
}

fn placed(text: &str) -> String {
    format!("{ROW}:{COLUMN} {}", row(text))
}

fn inserted(text: &str) -> String {
    placed(&format!("AB{text}CD"))
}

/// The caption when a PAC comes between its halves.
fn moved(pac: &tables::Pac) -> String {
    if pac.row != ROW {
        let mut rows = [(ROW, COLUMN, "AB"), (pac.row, pac.column, "CD")];
        rows.sort_unstable();
        return rows.map(|(row, column, text)| format!("{row}:{column} \"{text}\"")).join(" ");
    }
    let mut cells = [' '; 33];
    cells[COLUMN..][..2].copy_from_slice(&['A', 'B']);
    cells[pac.column..][..2].copy_from_slice(&['C', 'D']);
    format!("{ROW}:{} {}", pac.column.min(COLUMN), row(String::from_iter(cells).trim()))
}

/// The caption when a miscellaneous command comes between its halves.
fn commanded(second: u8) -> String {
    match COMMANDS[usize::from(second & 0xF)] {
        "BS" => placed("ACD"),
        "FON" => inserted(" "),
        // The rules do not say where these leave the cursor for the next load.
        "RU2" | "RU3" | "RU4" | "ENM" | "EOC" => row("CD"),
        _ => inserted(""),
    }
}

impl Group {
    fn is_field_2(&self) -> bool {
        self.channel > 2
    }

    fn is_control(&self) -> bool {
        self.high_digit == 1 && self.first_good
    }

    /// The first byte of this field's miscellaneous commands, and of the other's.
    fn command_bytes(&self) -> [u8; 2] {
        if self.is_field_2() { [0x15, 0x14] } else { [0x14, 0x15] }
    }

    fn is_foreign(&self, [first, second]: [Byte; 2]) -> bool {
        let form = first.value & !CHANNEL_2 == self.command_bytes()[1] && second.value >> 4 == 2;
        form && first.good && second.good
    }

    fn checks(&self) -> &'static str {
        match (self.high_digit, self.first_good, self.second_good) {
            (1, true, true) => "79.101.unassigned-ignored 79.101.channel-bit 79.101.command-table",
            (1, true, false) => "79.101.bad-second-byte",
            (1, false, true) => "79.101.bad-first-byte",
            (0, true, true) if self.is_field_2() => "608.xds-is-another-channel",
            (0, true, true) => "79.101.low-byte-ignored",
            (_, true, true) => "79.101.standard-characters 79.101.rejects-invalid",
            _ => "79.101.bad-character-block",
        }
    }

    fn case(&self) -> Case {
        let parity = |good| if good { "odd" } else { "even" };
        let (first, second) = (parity(self.first_good), parity(self.second_good));
        let (channel, digit) = (self.channel, self.high_digit);
        let (from, to) = (self.seconds.start(), self.seconds.end());
        let id = format!("exhaustive.cc{channel}.{digit}x-{first}.{from:02x}-{to:02x}-{second}");
        let says = format!(
            "Each pair of {digit}0-{digit}F with {first} parity and {from:02X}-{to:02X} with \
             {second} parity has its effect on a caption."
        );
        let mut case = Case::new(&id, &format!("CC{channel}"), self.checks(), &says)
            .with("needs 608.codes.sent-once 608.pop-on.rcl-keeps-cursor");

        let firsts = (0..16).map(|low| Byte { value: digit << 4 | low, good: self.first_good });
        let seconds = self.seconds.clone().map(|value| Byte { value, good: self.second_good });
        let mut pairs: Vec<_> = firsts.flat_map(|a| seconds.clone().map(move |b| [a, b])).collect();
        // These go last, since a decoder that they turn to the other field sees nothing more.
        pairs.sort_by_key(|pair| self.is_foreign(*pair));
        let point = if self.is_control() { Self::control_point } else { Self::other_point };
        pairs.into_iter().for_each(|pair| point(self, &mut case, pair));
        case
    }

    /// A pair that is no intact control pair: characters, XDS, or damage.
    fn other_point(&self, case: &mut Case, pair @ [first, second]: [Byte; 2]) {
        let is_xds = self.is_field_2() && (0x01..=0x0F).contains(&first.value);
        let is_damaged_code = self.high_digit == 1;
        let text = match (is_damaged_code, second.good) {
            (true, true) => format!("█{}", second.shown()),
            (true, false) => String::new(),
            _ if is_xds => String::new(),
            _ => first.shown() + &second.shown(),
        };
        send(case, "AB", pair, &inserted(&text));
        if is_xds && first.good || is_damaged_code && second.good {
            return;
        }

        let [first_open, second_open] = pair.map(|byte| !byte.good && !byte.prints());
        let choices = [
            (is_xds, NOT_XDS, second.shown()),
            (first_open, BLOCKS_FIRST, format!("█{}", second.shown())),
            (second_open, BLOCKS_SECOND, format!("{}█", first.shown())),
            (first_open && second_open, BLOCKS_BOTH, "██".to_owned()),
        ];
        for (_, choice, text) in choices.into_iter().filter(|(open, ..)| *open) {
            case.or(choice, &inserted(&text));
        }
    }

    fn control_point(&self, case: &mut Case, pair @ [first, second]: [Byte; 2]) {
        let mut check = |lead: &str, expected: &str| send(case, lead, pair, expected);
        let ours = (first.value & CHANNEL_2 != 0) == self.channel.is_multiple_of(2);
        let code = [first.value & !CHANNEL_2, second.value];
        let character = |(listed, character)| (listed == code).then_some(character);
        if self.is_foreign(pair) {
            // Table 13 sends a field 1 command on field 2, and expects it to be obeyed.
            let obeyed = ours && self.is_field_2();
            check("AB", &if obeyed { commanded(second.value) } else { inserted("") });
            case.or(OTHER_FIELD, "any");
        } else if !ours || !second.good {
            check("AB", &inserted(""));
        } else if let Some(character) = tables::extended().find_map(character) {
            check("AB", &placed(&format!("A{character}CD")));
            case.or(LACKS_EXTENDED, &inserted(""));
        } else if let Some(character) = tables::special().find_map(character) {
            check("AB", &inserted(&character.to_string()));
        } else if let Some(pac) = tables::pacs().find(|pac| pac.code == code) {
            check("AB", &moved(&pac));
        } else {
            match code {
                // After a space, an attribute code comes out the same with or without support.
                [0x10, 0x20..=0x2F] | [0x17, 0x2D..=0x2F] => check("A ", &placed("A CD")),
                [0x11, 0x20..=0x2F] => check("AB", &inserted(" ")),
                [0x17, tab @ 0x21..=0x23] => check("AB", &inserted(&" ".repeat((tab & 3).into()))),
                [first, second @ 0x20..=0x2F] if first == self.command_bytes()[0] => {
                    check("AB", &commanded(second));
                }
                _ => check("AB", &inserted("")),
            }
        }
    }
}

pub(super) fn write() -> String {
    let mut groups = Vec::new();
    for (channel, high_digit) in (1..=4).flat_map(|it| (0..8).map(move |digit| (it, digit))) {
        for (first_good, second_good) in
            [(true, true), (true, false), (false, true), (false, false)]
        {
            for seconds in [0x00..=0x1F, 0x20..=0x7F] {
                groups.push(Group { channel, high_digit, first_good, seconds, second_good });
            }
        }
    }
    // Only control pairs tell a field's two data channels apart.
    groups.retain(|group| group.channel % 2 == 1 || group.is_control());
    join(groups.iter().map(Group::case))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn every_pair_is_a_point_on_each_field() {
        let text = super::write();
        for channel in ["channel CC1", "channel CC3"] {
            let cases = text.split("case 608.").filter(|case| case.contains(channel));
            let points = cases.flat_map(|case| case.split("point=\"").skip(1));
            assert_eq!(points.map(|it| &it[..5]).collect::<BTreeSet<_>>().len(), 65_536);
        }
    }
}
