//! Rewrites line 21 data: pair by pair, or as the commands and characters of the judged channel.

use ccproof_model::{Change, Channel, Event, Field, Payload, Screen, Time, Transcript, Triplet};

use crate::job::Job;

/// What a channel is sent. A code is in the form that it has on CC1, without parity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Code(u8, u8),
    Character(u8),
}

use Input::{Character, Code};

pub const RCL: Input = Code(0x14, 0x20);
pub const BS: Input = Code(0x14, 0x21);
pub const DER: Input = Code(0x14, 0x24);
pub const RDC: Input = Code(0x14, 0x29);
pub const TR: Input = Code(0x14, 0x2A);
pub const EDM: Input = Code(0x14, 0x2C);
pub const CR: Input = Code(0x14, 0x2D);
pub const ENM: Input = Code(0x14, 0x2E);
pub const EOC: Input = Code(0x14, 0x2F);
pub const TRANSPARENT_SPACE: Input = Code(0x11, 0x39);

pub const NULL: [u8; 2] = [0x80; 2];

/// By the low bits of a PAC's first byte and bit 5 of its second.
const PAC_ROWS: [u8; 16] = [11, 0, 1, 2, 3, 4, 12, 13, 14, 15, 5, 6, 7, 8, 9, 10];

impl Input {
    /// A PAC for `row`, with the five bits of attributes or indent in `low`.
    pub fn pac(row: u8, low: u8) -> Self {
        let index = PAC_ROWS.iter().position(|it| *it == row).unwrap_or_default() as u8;
        Code(0x10 | index >> 1, 0x40 | (index & 1) << 5 | low & 0x1F)
    }

    /// A PAC's row, and its five bits of attributes or indent.
    pub fn address(self) -> Option<(u8, u8)> {
        let Code(first, second @ 0x40..) = self else { return None };
        let row = PAC_ROWS[usize::from((first & 7) << 1 | second >> 5 & 1)];
        (row > 0).then_some((row, second & 0x1F))
    }

    /// A Roll-Up command's.
    pub fn depth(self) -> Option<u8> {
        if let Code(0x14, second @ 0x25..=0x27) = self { Some(second - 0x23) } else { None }
    }

    /// Takes a cell of its own, with no backspace first.
    pub fn advances(self) -> bool {
        matches!(self, Character(_) | Code(0x11, 0x20..=0x3F) | Code(0x14, 0x28))
    }
}

pub fn with_parity(byte: u8) -> u8 {
    byte & 0x7F | u8::from((byte & 0x7F).count_ones().is_multiple_of(2)) << 7
}

pub fn is_sound(byte: u8) -> bool {
    byte == with_parity(byte)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    PopOn,
    PaintOn,
    RollUp,
}

/// As much of a channel's state as a wrapper needs, before the input in hand.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub time: Time,
    pub style: Style,
    /// From 1.
    pub row: u8,
    /// From 0. It is 32 once the last column has been written.
    pub column: u8,
    /// Another channel has had the field since this one's last input.
    pub interrupted: bool,
}

impl Cursor {
    fn follow(&mut self, input: Input, text: bool) {
        self.interrupted = false;
        match input {
            _ if input.advances() => self.column = (self.column + 1).min(32),
            RCL => self.style = Style::PopOn,
            RDC => self.style = Style::PaintOn,
            EOC => (self.style, self.column) = (Style::PopOn, self.column % 32),
            BS => self.column = self.column.min(31).saturating_sub(1),
            DER => self.column = self.column.min(31),
            TR => self.column = 0,
            CR if text || self.style == Style::RollUp => self.column = 0,
            Code(0x14, 0x25..=0x27) if self.style != Style::RollUp => {
                (self.style, self.row, self.column) = (Style::RollUp, 15, 0);
            }
            Code(0x17, tab @ 0x21..=0x23) => {
                self.column = (self.column + (tab & 3)).min(self.column.max(31));
            }
            Code(0x10 | 0x12 | 0x13, 0x20..=0x3F) | Code(0x17, 0x2D..=0x2F) => {
                self.column = self.column.clamp(1, 31);
            }
            _ => {
                if let Some((row, low)) = input.address() {
                    (self.row, self.column) = (row, if low < 0x10 { 0 } else { (low & 0x0E) * 2 });
                }
            }
        }
    }
}

/// Sorts one field's pairs by channel.
#[derive(Default)]
struct Sorter {
    /// The data channel of the last code; none in XDS.
    second: Option<bool>,
    text: [bool; 2],
    /// The last pair, if it was a code that acted.
    acted: Option<[u8; 2]>,
}

enum Sorted {
    Repeat,
    Other,
    For { second: bool, text: bool, inputs: Vec<Input> },
}

impl Sorter {
    fn sort(&mut self, field: Field, raw: [u8; 2]) -> Sorted {
        let acted = self.acted.take();
        if acted.is_some_and(|it| it == raw || it[1] == raw[1] && !is_sound(raw[0])) {
            return Sorted::Repeat;
        }
        let (mut alone, sound) = (false, raw.map(is_sound));
        let inputs = match raw.map(|byte| byte & 0x7F) {
            [0x01..=0x0F, _] if field == Field::Two => {
                *self = Self::default();
                return Sorted::For { second: false, text: false, inputs: Vec::new() };
            }
            [0x10..=0x1F, _] if !sound[1] => return Sorted::Other,
            [first @ 0x10..=0x1F, byte] if sound[0] => {
                self.acted = Some(raw);
                let code = match (first & !8, byte) {
                    (_, ..0x20) => return Sorted::Other,
                    (0x15, ..0x30) if field == Field::One => return Sorted::Other,
                    (0x15, ..0x30) => Code(0x14, byte),
                    (first, _) => Code(first, byte),
                };
                let text = &mut self.text[usize::from(*self.second.insert(first & 8 != 0))];
                match code {
                    Code(0x14, 0x2A | 0x2B) => *text = true,
                    RCL | RDC | EOC | Code(0x14, 0x25..=0x27) => *text = false,
                    _ => alone = matches!(code, EDM | ENM),
                }
                vec![code]
            }
            bytes => {
                let printing = (0..2).filter(|at| bytes[*at] >= [0x10, 0x20][*at]);
                printing.map(|at| Character(if sound[at] { bytes[at] } else { 0x7F })).collect()
            }
        };
        match self.second.filter(|_| !inputs.is_empty()) {
            Some(second) => {
                Sorted::For { second, text: self.text[usize::from(second)] && !alone, inputs }
            }
            None => Sorted::Other,
        }
    }
}

impl Job {
    /// Puts what `edit` gives in place of each valid pair of the judged channel's field.
    pub fn pairs<I: IntoIterator<Item = [u8; 2]>>(
        mut self,
        mut edit: impl FnMut(Time, [u8; 2]) -> I,
    ) -> Self {
        let Some(field) = self.channel.field() else { return self };
        for unit in &mut self.units {
            let Payload::CcData(triplets) = &mut unit.payload else { continue };
            let mut edited = Vec::new();
            for &triplet in triplets.iter() {
                if triplet.valid() && triplet.field() == Some(field) {
                    let pairs = edit(unit.at.time, triplet.data());
                    edited.extend(pairs.into_iter().map(|pair| Triplet::line21(field, pair)));
                } else {
                    edited.push(triplet);
                }
            }
            *triplets = edited.into();
        }
        self
    }

    /// Edits each pair whose parity is good, with the parity bits off.
    pub fn sound_pairs(self, mut edit: impl FnMut([u8; 2]) -> [u8; 2]) -> Self {
        self.pairs(|_, raw| match raw.map(is_sound) {
            [true, true] => [edit(raw.map(|byte| byte & 0x7F)).map(with_parity)],
            _ => [raw],
        })
    }

    /// Puts what `edit` gives in place of each input of the judged caption or Text channel.
    pub fn inputs(self, mut edit: impl FnMut(Input, &Cursor) -> Vec<Input>) -> Self {
        let (Channel::Caption(number) | Channel::Text(number)) = self.channel else { return self };
        let own = (number.is_multiple_of(2), matches!(self.channel, Channel::Text(_)));
        let field = if number > 2 { Field::Two } else { Field::One };
        let encode = |input| match input {
            Character(byte) => vec![[with_parity(byte), 0x80]],
            Code(first, second) => {
                let misc = field == Field::Two && first == 0x14 && second < 0x30;
                vec![[first | u8::from(misc) | u8::from(own.0) << 3, second].map(with_parity); 2]
            }
        };
        let (mut sorter, mut cursor) = (Sorter::default(), Cursor { row: 15, ..Cursor::default() });
        // The last pair was replaced, so the reference does not expect its second copy.
        let mut replaced = false;
        self.pairs(|time, raw| {
            let was_replaced = std::mem::take(&mut replaced);
            match sorter.sort(field, raw) {
                Sorted::Repeat if was_replaced => return vec![NULL],
                Sorted::For { second, text, inputs }
                    if (second, text) == own && !inputs.is_empty() =>
                {
                    cursor.time = time;
                    let mut edited = Vec::new();
                    for &input in &inputs {
                        let next = edit(input, &cursor);
                        next.iter().for_each(|input| cursor.follow(*input, text));
                        edited.extend(next);
                    }
                    replaced = edited != inputs;
                    if replaced {
                        return [NULL]
                            .into_iter()
                            .chain(edited.into_iter().flat_map(encode))
                            .collect();
                    }
                }
                Sorted::For { .. } => cursor.interrupted = true,
                Sorted::Repeat | Sorted::Other => {}
            }
            vec![raw]
        })
    }

    pub fn ignoring(self, ignored: impl Fn(Input) -> bool) -> Transcript {
        self.inputs(|input, _| if ignored(input) { vec![] } else { vec![input] }).decode()
    }

    pub fn replacing(self, from: Input, to: &[Input]) -> Transcript {
        self.inputs(|input, _| if input == from { to.to_vec() } else { vec![input] }).decode()
    }

    /// Blanks a caption channel once it has been sent nothing for `limit`, until its screen changes.
    pub fn timing_out(self, limit: Time) -> Transcript {
        let mut times = Vec::new();
        let job = self.inputs(|input, cursor| {
            times.push(cursor.time);
            vec![input]
        });
        if !matches!(job.channel, Channel::Caption(_)) {
            return job.decode();
        }
        times.extend(job.units.last().map(|unit| unit.at.time));
        let mut transcript = job.decode();
        for pair in times.windows(2).filter(|pair| pair[1] - pair[0] > limit) {
            transcript.events.push((pair[0] + limit, Event::Screen(Change::Cut, Screen::BLANK)));
        }
        transcript.events.sort_by_key(|(time, _)| *time);
        transcript
    }
}
