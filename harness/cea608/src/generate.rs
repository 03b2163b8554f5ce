//! Random programmes for caption and Text channels, with faults on request.
//!
//! Without faults it keeps clear of what the standards leave open: text that follows an erasure
//! without a PAC, painting over roll-up, the last column, and more than the 7 rows of Text that
//! every decoder has.

use arbitrary::{Result, Unstructured};
use ccproof_model::notation::{Command, Item, hex};
use ccproof_model::{Channel, Field};

use crate::charset;
use crate::code::{
    Address, Attribute, Background, Code, Control, Hue, Look, Preamble, with_parity,
};

/// What [`generate`] can be asked to add, each with a line of help.
pub const FAULTS: &[(&str, &str)] = &[
    ("parity", "A character, or one copy of a control code, has a parity bit wrong"),
    ("single-code", "A control code is sent once"),
    ("unassigned-code", "A control pair has no function"),
    ("truncation", "A command or a run of characters is lost"),
    ("overflow", "A row runs past column 32"),
    ("no-resume", "A channel carries on after another service with no command to resume it"),
    ("signal-loss", "The field has no signal for up to 60 frames"),
    ("checksum", "An XDS packet between the captions of field 2 has a wrong checksum"),
    (
        "optional-code",
        "Not a fault: an extended character or a background code, which a decoder may lack",
    ),
];

const MAX_LINES: u8 = 60;
const TEXT_ROWS: u8 = 7;

/// Eight seconds of frames: half of the shortest time-out (CTA-608-E C.9).
const LONG_PAUSE: u8 = 240;

/// Text stops short of column 32, where decoders may differ (CTA-608-E C.13).
const LAST_COLUMN: u8 = 31;

/// Lines of a case for `channel`, to be sent in turn. `faults` gives each of [`FAULTS`] a rate in
/// percent.
pub fn generate(
    u: &mut Unstructured<'_>,
    channel: Channel,
    faults: &dyn Fn(&str) -> u8,
) -> Result<Vec<Vec<(Channel, Item)>>> {
    let address = Address::of(channel).ok().filter(|_| channel.has_screens());
    let mut writer = Writer {
        u,
        faults,
        channel,
        address: address.ok_or(arbitrary::Error::IncorrectFormat)?,
        lines: Vec::new(),
        line: Vec::new(),
        resume: Control::ResumeTextDisplay,
        rows: Vec::new(),
        base_row: 15,
        column: 0,
    };
    let lines = usize::from(writer.u.int_in_range(8..=MAX_LINES)?);
    while writer.lines.is_empty() || writer.lines.len() < lines && !writer.u.is_empty() {
        match (channel, writer.u.int_in_range(0..=2u8)?) {
            (Channel::Text(_), _) => writer.text_page()?,
            (_, 0) => writer.pop_on()?,
            (_, 1) => writer.roll_up()?,
            _ => writer.paint_on()?,
        }
    }
    Ok(writer.lines)
}

struct Writer<'a, 'b> {
    u: &'a mut Unstructured<'b>,
    faults: &'a dyn Fn(&str) -> u8,
    channel: Channel,
    address: Address,
    lines: Vec<Vec<(Channel, Item)>>,
    line: Vec<(Channel, Item)>,
    /// The command that names the mode in use.
    resume: Control,
    /// The rows that pop-on or paint-on text may be showing in.
    rows: Vec<u8>,
    base_row: u8,
    /// Cells to the left of the cursor.
    column: u8,
}

impl Writer<'_, '_> {
    /// False once the data has run out.
    fn chance(&mut self, percent: u8) -> Result<bool> {
        Ok(percent > 0 && 99 - self.u.int_in_range(0..=99u8)? < percent)
    }

    fn fault(&mut self, name: &str) -> Result<bool> {
        self.chance((self.faults)(name))
    }

    fn item(&mut self, item: impl Into<Item>) -> Result<()> {
        if !self.fault("truncation")? {
            self.line.push((self.channel, item.into()));
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<()> {
        if self.fault("unassigned-code")? {
            let second = self.u.int_in_range(0x33..=0x3F)?;
            self.item(Item::Bytes(vec![
                0x16 | u8::from(self.address.second_channel) << 3,
                second,
            ]))?;
        }
        if self.fault("signal-loss")? {
            let frames = self.u.int_in_range(30..=60u8)?;
            self.item(Command::new("LOSS").word(frames))?;
        }
        self.lines.push(std::mem::take(&mut self.line));
        Ok(())
    }

    /// Sends `pair` with the parity bit of its first or its second byte wrong.
    fn damaged(&mut self, pair: [u8; 2], first_byte: bool) -> Result<()> {
        let mut pair = pair.map(with_parity);
        pair[usize::from(!first_byte)] ^= 0x80;
        self.item(Command::new("RAW").with("hex", hex(&pair)))
    }

    fn code(&mut self, code: impl Into<Code>) -> Result<()> {
        let code = code.into();
        let (pair, single) = (code.bytes(self.address), code.command().word("once"));
        if !self.fault("parity")? {
            let once = self.fault("single-code")?;
            return self.item(if once { single } else { code.command() });
        }
        let first_byte = self.chance(50)?;
        // Another EOC may follow, and would be taken for the repeat of a good second copy.
        if code == Control::EndOfCaption.into() || self.chance(50)? {
            self.item(single)?;
            return self.damaged(pair, first_byte);
        }
        // A bad first byte prints two characters, so it is kept to where there is room for them.
        let in_row = matches!(code, Code::Attribute(Attribute::MidRow { .. }) | Code::Special(_));
        let prints = first_byte && in_row && self.column + 3 <= LAST_COLUMN;
        self.column += 2 * u8::from(prints);
        self.damaged(pair, prints)?;
        self.item(single)
    }

    fn mode(&mut self, control: Control) -> Result<()> {
        self.resume = control;
        self.code(control)
    }

    /// Up to `most` characters, of which none is a space.
    fn word(&mut self, most: u8) -> Result<String> {
        let length = self.u.int_in_range(1..=most.clamp(1, 8))?;
        let mut character = || {
            let range = if self.chance(25)? { 0x21..=0x7E } else { b'A'..=b'Z' };
            Ok(charset::basic(self.u.int_in_range(range)?))
        };
        (0..length).map(|_| character()).collect()
    }

    fn characters(&mut self) -> Result<()> {
        let mut word = self.word(LAST_COLUMN.saturating_sub(self.column))?;
        self.column += word.chars().count() as u8;
        if self.fault("overflow")? {
            word.extend(('a'..='z').cycle().take(usize::from(34u8.saturating_sub(self.column))));
            self.column = 32;
        }
        if self.column + 2 <= LAST_COLUMN && self.fault("parity")? {
            let first_byte = self.chance(50)?;
            self.column += 2;
            self.damaged(*b"AB", first_byte)?;
        }
        self.item(Item::Text(word))
    }

    fn look(&mut self) -> Result<Look> {
        Ok(Look::from_bits(self.u.int_in_range(0..=7)?))
    }

    fn address_row(&mut self, row: u8) -> Result<()> {
        self.column = 0;
        let preamble = if self.chance(35)? {
            Preamble::Look(self.look()?)
        } else {
            self.column = self.u.int_in_range(0..=6u8)? * 4;
            Preamble::Indent(self.column)
        };
        let underline = self.chance(15)?;
        self.code(Code::Pac { row, preamble, underline })?;
        if self.chance(30)? {
            self.tab()?;
        }
        Ok(())
    }

    fn tab(&mut self) -> Result<()> {
        let columns = self.u.int_in_range(1..=3)?;
        self.column += columns;
        self.code(Code::TabOffset(columns))
    }

    /// Whatever may come between two words, within three cells.
    fn separator(&mut self) -> Result<()> {
        self.column += 1;
        if self.fault("optional-code")? {
            let index = self.u.int_in_range(0..=63)?;
            if self.chance(70)? {
                self.item(Item::Text("e".into()))?;
                return self.code(Code::Extended(index));
            }
            self.item(Item::Text(" ".into()))?;
            return self
                .code(Attribute::Background(Background::Opaque(Hue::ALL[usize::from(index & 7)])));
        }
        match self.u.int_in_range(0..=9u8)? {
            0..=2 => self.item(Item::Text(" ".into())),
            3 | 4 => {
                let attribute =
                    Attribute::MidRow { look: self.look()?, underline: self.chance(25)? };
                self.code(attribute)
            }
            5 => self.code(Attribute::FlashOn),
            6 => {
                let second = self.u.int_in_range(0x30..=0x3F)?;
                self.code(Code::parse([0x11, second]).unwrap_or(Code::TransparentSpace))
            }
            7 => {
                self.column -= 1;
                self.tab()
            }
            8 => {
                self.item(Item::Text("xy".into()))?;
                self.code(Control::Backspace)
            }
            _ => {
                self.interrupt()?;
                self.item(Item::Text(" ".into()))
            }
        }
    }

    /// Gives the field to another service in the middle of a row, and takes it back.
    fn interrupt(&mut self) -> Result<()> {
        let (own, word) = (self.address.number(), self.word(6)?);
        let other = ((own - 1) ^ 1) + 1;
        let channel = match (self.u.int_in_range(0..=3u8)?, self.channel) {
            (0, _) if self.address.field == Field::Two => Channel::Xds,
            (1, Channel::Text(_)) => Channel::Caption(own),
            (1, _) => Channel::Text(own),
            (2, _) => Channel::Text(other),
            _ => Channel::Caption(other),
        };
        let command = |control: Control| Item::from(Code::from(control).command());
        let items = match channel {
            Channel::Caption(_) => {
                vec![command(Control::RollUp2), command(Control::CarriageReturn), Item::Text(word)]
            }
            Channel::Text(_) => vec![command(Control::TextRestart), Item::Text(word)],
            _ => {
                let mut packet =
                    Command::new("XDS").with("class", "channel").with("type", 1).with("text", word);
                if self.fault("checksum")? {
                    packet = packet.with("checksum", self.u.int_in_range(0..=0x7Fu8)?);
                }
                vec![packet.into()]
            }
        };
        self.line.extend(items.into_iter().map(|item| (channel, item)));
        if self.fault("no-resume")? {
            self.code(Code::TabOffset(1))
        } else {
            self.code(self.resume)
        }
    }

    /// Writes from the cursor of an empty row, a word or two to a line.
    fn fill_row(&mut self) -> Result<()> {
        self.characters()?;
        while self.column + 4 <= LAST_COLUMN && self.chance(60)? {
            if self.line.len() > 3 {
                self.end_line()?;
            }
            self.separator()?;
            self.characters()?;
        }
        self.end_line()
    }

    fn unused_row(&mut self, used: &[u8]) -> Result<u8> {
        let from = self.u.int_in_range(0..=14u8)?;
        Ok((from..from + 15)
            .map(|index| 15 - index % 15)
            .find(|row| !used.contains(row))
            .unwrap_or(15))
    }

    fn erase(&mut self) -> Result<()> {
        self.rows.clear();
        self.code(Control::EraseDisplayedMemory)
    }

    fn pop_on(&mut self) -> Result<()> {
        self.mode(Control::ResumeCaptionLoading)?;
        self.code(Control::EraseNonDisplayedMemory)?;
        let mut rows = Vec::new();
        for _ in 0..self.u.int_in_range(1..=4u8)? {
            let row = self.unused_row(&rows)?;
            rows.push(row);
            self.address_row(row)?;
            // It has no effect in this style (47 CFR 79.101(f)(2)(i)).
            if self.chance(5)? {
                self.code(Control::CarriageReturn)?;
            }
            self.fill_row()?;
        }
        if self.chance(40)? {
            self.erase()?;
        }
        self.code(Control::EndOfCaption)?;
        self.end_line()?;
        self.rows = rows;
        if self.chance(3)? {
            self.item(Command::new("NULL").word(LONG_PAUSE))?;
            self.end_line()?;
        }
        // Two more flips show the old caption, and then this one again.
        for _ in 0..2 * u8::from(self.chance(15)?) {
            self.code(Control::EndOfCaption)?;
            self.end_line()?;
        }
        Ok(())
    }

    fn roll_up(&mut self) -> Result<()> {
        self.rows.clear();
        let mut depth = self.u.int_in_range(2..=4u8)?;
        for _ in 0..self.u.int_in_range(1..=6u8)? {
            if self.chance(20)? {
                depth = self.u.int_in_range(2..=4)?;
            }
            // Row 4 leaves room for any depth that may follow.
            if self.chance(20)? {
                self.base_row = self.u.int_in_range(4..=15)?;
            }
            self.mode(Control::roll_up(depth.into()))?;
            self.code(Control::CarriageReturn)?;
            self.address_row(self.base_row)?;
            self.fill_row()?;
        }
        if self.chance(25)? {
            self.erase()?;
            self.end_line()?;
        }
        Ok(())
    }

    fn paint_on(&mut self) -> Result<()> {
        if self.resume.depth().is_some() || self.chance(30)? {
            self.erase()?;
        }
        for _ in 0..self.u.int_in_range(1..=5u8)? {
            self.mode(Control::ResumeDirectCaptioning)?;
            if self.rows.len() == 4 || !self.rows.is_empty() && self.chance(45)? {
                self.revise_row()?;
            } else {
                let row = self.unused_row(&self.rows.clone())?;
                self.rows.push(row);
                self.address_row(row)?;
                self.fill_row()?;
            }
        }
        Ok(())
    }

    /// Frees a row that is on show (B.3), cuts it short, or types over it.
    fn revise_row(&mut self) -> Result<()> {
        let index = usize::from(self.u.int_in_range(0..=self.rows.len() as u8 - 1)?);
        let row = self.rows[index];
        match self.u.int_in_range(0..=2u8)? {
            0 => {
                self.rows.remove(index);
                self.code(Code::Pac { row, preamble: Preamble::Indent(0), underline: false })?;
                self.code(Control::DeleteToEndOfRow)?;
            }
            1 => {
                self.address_row(row)?;
                self.code(Control::DeleteToEndOfRow)?;
            }
            _ => {
                self.address_row(row)?;
                self.characters()?;
            }
        }
        self.end_line()
    }

    fn text_page(&mut self) -> Result<()> {
        self.code(Control::TextRestart)?;
        for row in 0..self.u.int_in_range(1..=TEXT_ROWS)? {
            if row > 0 {
                self.code(Control::ResumeTextDisplay)?;
                self.code(Control::CarriageReturn)?;
            }
            self.column = 0;
            if self.chance(50)? {
                let ignored = self.u.int_in_range(1..=15)?;
                self.address_row(ignored)?;
            }
            self.fill_row()?;
        }
        Ok(())
    }
}
