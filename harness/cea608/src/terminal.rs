//! Codes to memory for one caption or Text channel (47 CFR 79.101(f); CTA-608-E 7.4, Annex C).

use ccproof_model::{Change, Channel, Finding, Findings, Place, Rule, Time};

use crate::charset;
use crate::code::{Attribute, Background, Code, Control, Hue};
use crate::cursor::Cursor;
use crate::line::Received;
use crate::memory::{Attributes, CAPTION_ROWS, Content, Memory, ROWS, Slot};
use crate::rules;

const LAST_ROW: usize = ROWS - 1;

/// B.8.3.
const EARLY_LOAD: Time = Time::from_millis(15_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    /// No command has chosen a style. Characters are loaded as for pop-on.
    Undecided,
    PopOn,
    PaintOn,
    RollUp,
    Text,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    channel: Channel,
    lenient: bool,
    mode: Mode,
    displayed: Memory,
    non_displayed: Memory,
    cursor: Cursor,
    base_row: usize,
    depth: usize,
    /// Another style has moved the cursor since roll-up last had it.
    strayed: bool,
    /// When non-displayed memory was last loaded, unless it has been shown since.
    unshown: Option<Time>,
    /// The last rule reported for the cursor's row, so that each character need not repeat it.
    reported: Option<&'static Rule>,
    change: Option<Change>,
    at: Place,
}

impl Terminal {
    pub fn new(channel: Channel, lenient: bool) -> Self {
        let text = matches!(channel, Channel::Text(_));
        Self {
            channel,
            lenient,
            mode: if text { Mode::Text } else { Mode::Undecided },
            displayed: Memory::default(),
            non_displayed: Memory::default(),
            cursor: Cursor::new(if text { 0 } else { LAST_ROW }, lenient),
            base_row: LAST_ROW,
            depth: 2,
            strayed: false,
            unshown: None,
            reported: None,
            change: None,
            at: Place::default(),
        }
    }

    pub fn displayed(&self) -> &Memory {
        &self.displayed
    }

    /// How displayed memory has been touched since the last call.
    #[inline]
    pub fn take_change(&mut self) -> Option<Change> {
        self.change.take()
    }

    /// Takes whatever its field received, and ignores what is for other channels.
    #[inline(always)]
    pub fn take(&mut self, at: Place, received: Received, out: &mut dyn Findings) {
        match received {
            Received::Characters(channel, bytes) if channel == self.channel => {
                self.characters(at, bytes, out);
            }
            Received::Code { channel, code, resumed } if channel == self.channel => {
                self.at = at;
                self.execute(code, resumed, out);
            }
            Received::Lost => {
                self.at = at;
                self.lose_signal(out);
            }
            _ => {}
        }
    }

    /// Takes two basic characters, with 0 in place of one that is absent.
    #[inline(always)]
    pub fn characters(&mut self, at: Place, bytes: [u8; 2], out: &mut dyn Findings) {
        self.at = at;
        if bytes[0] == 0 || bytes[1] == 0 || !self.append(bytes.map(charset::basic)) {
            for byte in bytes.into_iter().filter(|byte| *byte != 0) {
                self.write(Content::Character(charset::basic(byte)), out);
            }
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.discard_load("the stream ends", out);
    }

    fn finding(&self, rule: &'static Rule, detail: impl Into<String>) -> Finding {
        rule.at(self.at, detail).on(self.channel)
    }

    #[inline]
    fn touch(&mut self, change: Change) {
        self.change = self.change.max(Some(change));
    }

    #[inline]
    fn is_loading(&self) -> bool {
        matches!(self.mode, Mode::Undecided | Mode::PopOn)
    }

    /// The cursor, and the memory that it is about to edit.
    #[inline]
    fn edit(&mut self) -> (&mut Cursor, &mut Memory) {
        self.strayed = self.mode != Mode::RollUp;
        if self.is_loading() {
            return (&mut self.cursor, &mut self.non_displayed);
        }
        self.touch(Change::Edit);
        (&mut self.cursor, &mut self.displayed)
    }

    #[inline]
    fn edit_row(&mut self) -> (&mut Cursor, &mut Vec<Slot>) {
        let (cursor, memory) = self.edit();
        let row = &mut memory.rows[cursor.row];
        (cursor, row)
    }

    fn execute(&mut self, code: Code, resumed: bool, out: &mut dyn Findings) {
        match code {
            Code::Control(control) => self.control(control, resumed, out),
            Code::Pac { row, preamble, underline } => {
                let mut row = usize::from(row).clamp(1, ROWS) - 1;
                match self.mode {
                    Mode::Text => row = self.cursor.row,
                    Mode::RollUp => row = self.move_window(row, out),
                    _ => self.strayed = true,
                }
                self.cursor.address(row, preamble, underline);
                self.reported = None;
            }
            Code::TabOffset(columns) => self.cursor.tab(columns),
            Code::Attribute(attribute) => {
                if let Attribute::Background(_) | Attribute::ForegroundBlack { .. } = attribute {
                    let (cursor, row) = self.edit_row();
                    cursor.step_back(row);
                }
                self.write(Content::Attribute(attribute), out);
            }
            Code::Special(index) => self.write(Content::Character(charset::special(index)), out),
            Code::TransparentSpace => self.write(Content::TransparentSpace, out),
            Code::Extended(index) => self.write_extended(charset::extended(index), out),
            Code::CharacterSet(_) | Code::Article(_) => {}
        }
    }

    fn control(&mut self, control: Control, resumed: bool, out: &mut dyn Findings) {
        if self.mode == Mode::Undecided && self.unshown.is_some() {
            self.settle_style(control, out);
        }
        match control {
            Control::ResumeCaptionLoading => self.mode = Mode::PopOn,
            Control::ResumeDirectCaptioning => self.mode = Mode::PaintOn,
            Control::RollUp2 | Control::RollUp3 | Control::RollUp4 => {
                self.roll_up(control.depth().unwrap_or(2), resumed, out);
            }
            Control::EndOfCaption => self.flip(out),
            Control::EraseDisplayedMemory | Control::TextRestart => self.erase_displayed(),
            Control::EraseNonDisplayedMemory => {
                self.discard_load("ENM erases it", out);
                if self.is_loading() {
                    self.cursor.forget_row();
                }
            }
            Control::CarriageReturn => self.carriage_return(),
            Control::Backspace => {
                let (cursor, row) = self.edit_row();
                let at_margin = cursor.rests_on_filled_margin(row);
                cursor.backspace(row);
                if at_margin {
                    out.finding(self.finding(rules::BACKSPACE_COLUMN_32, self.row_name()));
                }
            }
            Control::DeleteToEndOfRow => {
                let (cursor, row) = self.edit_row();
                cursor.delete_to_end(row);
            }
            Control::ResumeTextDisplay | Control::AlarmOff | Control::AlarmOn => {}
        }
    }

    /// A stream that was joined part way has text before its first style command. If that text
    /// turns out to have been meant for the screen, a lenient decoder puts it there.
    fn settle_style(&mut self, control: Control, out: &mut dyn Findings) {
        let rolled = control.depth().is_some() || control == Control::CarriageReturn;
        let direct = rolled || control == Control::ResumeDirectCaptioning;
        if control.selects_captions() || direct && self.lenient {
            let finding = self.finding(rules::NO_STYLE, self.row_name());
            out.finding(finding.costing_text(direct && !self.lenient));
            self.unshown = self.unshown.filter(|_| !direct);
        }
        if direct && self.lenient {
            std::mem::swap(&mut self.displayed, &mut self.non_displayed);
            self.touch(Change::Cut);
            if rolled {
                self.displayed.slots_mut().for_each(|slot| slot.rolled = true);
                (self.mode, self.base_row, self.strayed) = (Mode::RollUp, self.cursor.row, false);
                self.cursor.row = self.move_window(self.base_row, out);
            }
        }
    }

    fn row_name(&self) -> String {
        format!("row {}", self.cursor.row + 1)
    }

    #[cold]
    fn report_once(&mut self, rule: &'static Rule, cost_text: bool, out: &mut dyn Findings) {
        if self.reported.replace(rule) != Some(rule) {
            out.finding(self.finding(rule, self.row_name()).costing_text(cost_text));
        }
    }

    /// A URL is one row of T2, however long (7.12).
    #[cold]
    fn is_in_url(&self) -> bool {
        self.channel == Channel::Text(2)
            && self.displayed.rows[self.cursor.row][0].content == Content::Character('<')
    }

    /// Writes characters that simply carry their row on, as most do. False if they do not.
    #[inline(always)]
    fn append(&mut self, characters: [char; 2]) -> bool {
        let rolled = self.mode == Mode::RollUp;
        let (cursor, row) = self.edit_row();
        let appended = cursor.append(row, characters, rolled);
        if appended && characters != [' '; 2] && self.is_loading() {
            self.unshown = Some(self.at.time);
        }
        appended
    }

    fn write(&mut self, content: Content, out: &mut dyn Findings) {
        let inked = matches!(content, Content::Character(character) if character != ' ');
        // B.12 recommends a transparent space as the way to erase column 32.
        if self.cursor.overflow().is_some()
            && content != Content::TransparentSpace
            && !self.is_in_url()
        {
            self.report_once(rules::COLUMN_OVERFLOW, !self.lenient, out);
        }
        if inked && self.is_loading() {
            self.unshown = Some(self.at.time);
        }
        let attributes = self.place(content, out);
        let on_black = matches!(
            attributes.background,
            Background::Opaque(Hue::Black) | Background::SemiTransparent(Hue::Black)
        );
        if inked && on_black && attributes.foreground == Hue::Black {
            self.report_once(rules::BLACK_ON_BLACK, false, out);
        }
    }

    /// Writes a cell anywhere in the cursor's row, and gives its attributes.
    fn place(&mut self, content: Content, out: &mut dyn Findings) -> Attributes {
        let mode = self.mode;
        let (cursor, memory) = self.edit();
        let row = &mut memory.rows[cursor.row];
        let opens_row = content != Content::TransparentSpace && !row.iter().any(Slot::is_filled);
        let attributes = cursor.write(row, content, mode == Mode::RollUp);
        if opens_row && mode != Mode::Text && memory.rows_in_use() == CAPTION_ROWS + 1 {
            out.finding(self.finding(rules::FIFTH_ROW, self.row_name()));
        }
        attributes
    }

    fn write_extended(&mut self, character: char, out: &mut dyn Findings) {
        if self.cursor.overflow() == Some(0) && self.reported != Some(rules::COLUMN_OVERFLOW) {
            let finding = self.finding(rules::EXTENDED_COLUMN_32, format!("{character:?}"));
            out.finding(finding.costing_text(!self.lenient));
        }
        let (cursor, row) = self.edit_row();
        if !cursor.is_first_on(row) {
            cursor.step_back(row);
        }
        self.write(Content::Character(character), out);
    }

    fn start_row(&mut self, row: usize) {
        self.cursor.start_row(row);
        self.reported = None;
    }

    fn flip(&mut self, out: &mut dyn Findings) {
        if let Some(loaded) =
            self.unshown.take().filter(|loaded| self.at.time - *loaded > EARLY_LOAD)
        {
            out.finding(self.finding(rules::EARLY_LOAD, format!("loaded at {loaded}")));
        }
        std::mem::swap(&mut self.displayed, &mut self.non_displayed);
        self.non_displayed.slots_mut().for_each(|slot| slot.rolled = false);
        self.mode = Mode::PopOn;
        self.cursor.forget_row();
        // (f)(2)(ii) lists EOC among the codes that free the cursor from column 32.
        if self.cursor.overflow().is_some() {
            self.start_row(self.cursor.row);
        }
        self.touch(Change::Cut);
    }

    fn erase_displayed(&mut self) {
        self.displayed.erase();
        self.touch(Change::Cut);
        if self.mode == Mode::Text {
            self.start_row(0);
        } else if !self.is_loading() {
            self.cursor.forget_row();
        }
    }

    fn discard_load(&mut self, why: &str, out: &mut dyn Findings) {
        if self.unshown.take().is_some() && !self.non_displayed.is_blank() {
            let rule = if self.mode == Mode::Undecided {
                rules::NO_STYLE
            } else {
                rules::CAPTION_NOT_SHOWN
            };
            out.finding(self.finding(rule, why));
        }
        self.non_displayed.erase();
    }

    #[cold]
    fn lose_signal(&mut self, out: &mut dyn Findings) {
        if self.unshown.take().is_some() || !self.displayed.is_blank() {
            let detail = "no valid data, so the text is erased";
            out.finding(self.finding(rules::SIGNAL_LOSS, detail).costing_text(true));
        }
        self.non_displayed.erase();
        self.erase_displayed();
        self.start_row(self.cursor.row);
    }

    fn roll_up(&mut self, depth: usize, resumed: bool, out: &mut dyn Findings) {
        let was_rolling = self.mode == Mode::RollUp;
        self.discard_load("a Roll-Up command erases it", out);
        (self.mode, self.depth) = (Mode::RollUp, depth);
        let window = (self.base_row + 1).saturating_sub(depth)..=self.base_row;
        let mut erased = false;
        for (index, row) in self.displayed.rows.iter_mut().enumerate() {
            for slot in row.iter_mut().filter(|slot| !slot.rolled || !window.contains(&index)) {
                erased |= std::mem::replace(slot, Slot::EMPTY).is_filled();
            }
        }
        if erased {
            self.touch(Change::Cut);
        }
        // (f)(1)(ix) holds even when the interruption fell between a PAC and its text.
        let interrupted = was_rolling && resumed && self.cursor.awaits_text();
        if self.displayed.is_blank() && !interrupted {
            self.displayed.erase();
            self.base_row = LAST_ROW;
            self.start_row(LAST_ROW);
        } else if self.strayed {
            self.start_row(self.base_row);
        }
        self.strayed = false;
        self.cursor.row = self.move_window(self.base_row, out);
    }

    /// Moves the roll-up window as near to base row `wanted` as its depth allows (C.4), and gives
    /// the base row.
    fn move_window(&mut self, wanted: usize, out: &mut dyn Findings) -> usize {
        let base_row = wanted.max(self.depth - 1);
        if base_row != wanted {
            let detail = format!("base row {} with a depth of {}", wanted + 1, self.depth);
            out.finding(self.finding(rules::BASE_ROW, detail));
        }
        if base_row != self.base_row {
            self.displayed.rows.rotate_right((base_row + ROWS - self.base_row) % ROWS);
            self.base_row = base_row;
            self.touch(Change::Edit);
        }
        base_row
    }

    fn carriage_return(&mut self) {
        let row = self.cursor.row;
        let top = match self.mode {
            Mode::RollUp => (row + 1).saturating_sub(self.depth),
            Mode::Text if row == LAST_ROW => 0,
            Mode::Text => return self.start_row(row + 1),
            _ => return,
        };
        self.displayed.rows[top].clear();
        self.displayed.rows[top..=row].rotate_left(1);
        self.start_row(row);
        self.touch(Change::Cut);
    }
}
