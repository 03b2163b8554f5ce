//! One service's input buffer, on the simulated clock (8.9).

use ccproof_model::Time;
use ccproof_model::notation::hex;

use crate::charset::Code;
use crate::command::{self, Command, DELAY_CANCEL, RESET};
use crate::receiver::Receiver;
use crate::report::Report;
use crate::windows::Windows;
use crate::{lint, rules};

/// The least that 8.9.1 allows.
pub const INPUT_BUFFER: usize = 128;

/// The most that one service may carry (9.1).
pub const BYTES_A_SECOND: usize = 300;

pub struct Service {
    pub windows: Windows,
    /// Whole codes that a Delay holds back, then the start of an unfinished one.
    buffer: Vec<u8>,
    /// Where the whole codes end.
    whole: usize,
    /// When the active Delay expires.
    delay: Option<Time>,
    /// When a Delay that a full buffer ended would have expired.
    cut_short: Option<Time>,
    reserved: lint::Reserved,
    wide_codes: lint::WideCodes,
    /// Has been sent a character.
    pub has_carried_text: bool,
    /// The last code that meant anything was text.
    pub in_text: bool,
}

impl Service {
    pub fn new(receiver: Receiver) -> Self {
        Self {
            windows: Windows::new(receiver),
            buffer: Vec::new(),
            whole: 0,
            delay: None,
            cut_short: None,
            reserved: lint::Reserved::default(),
            wide_codes: lint::WideCodes::default(),
            has_carried_text: false,
            in_text: false,
        }
    }

    /// Takes the data of one block.
    pub fn receive(&mut self, bytes: &[u8], report: &mut Report<'_>) {
        if self.whole < self.buffer.len() {
            let detail = format!("it starts <{}>", hex(&self.buffer[self.whole..]));
            report.add(rules::COMMAND_SPLIT, detail);
        }
        for &byte in bytes {
            let waits = !self.buffer.is_empty() || self.delay.or(self.cut_short).is_some();
            if !waits && command::is_character(byte) {
                (self.in_text, self.has_carried_text) = (true, true);
                self.windows.write_character(Code::Base(byte), report);
                continue;
            }
            // Only the first byte of a code can be one of these two (8.9.4).
            match (byte, self.whole == self.buffer.len()) {
                (RESET, true) => self.reset(),
                (DELAY_CANCEL, true) => {
                    (self.delay, self.cut_short) = (None, None);
                    self.run(report);
                    self.execute(Command::DelayCancel, report);
                }
                _ => self.store(byte, report),
            }
        }
    }

    fn store(&mut self, byte: u8, report: &mut Report<'_>) {
        if let Some(expiry) = self.cut_short.take().filter(|expiry| report.at.time < *expiry) {
            report.add(rules::DELAY_OVERRUN, format!("the Delay was to last until {expiry}"));
        }
        self.buffer.push(byte);
        if command::length(&self.buffer[self.whole..]).is_some() {
            self.whole = self.buffer.len();
        }
        if self.buffer.len() >= INPUT_BUFFER {
            self.cut_short = self.delay.take();
            report.add(rules::BUFFER_FULL, format!("{INPUT_BUFFER} bytes are waiting"));
        }
        self.run(report);
    }

    /// Interprets whole codes until they run out or one is a Delay.
    fn run(&mut self, report: &mut Report<'_>) {
        let mut used = 0;
        while self.delay.is_none()
            && let Some(length) = command::length(&self.buffer[used..self.whole])
        {
            let bytes = &self.buffer[used..used + length];
            used += length;
            match Command::parse(bytes) {
                Some(command) => {
                    lint::command(command, bytes, &self.windows.receiver, report);
                    self.execute(command, report);
                }
                None => self.reserved.skip(bytes, report),
            }
        }
        self.buffer.drain(..used);
        self.whole -= used;
    }

    fn execute(&mut self, command: Command, report: &mut Report<'_>) {
        if let Command::Delay(tenths @ 1..) = command {
            self.delay = Some(report.at.time + Time::from_millis(100 * u64::from(tenths)));
        }
        if let Command::Character(Code::Wide(bytes)) = command
            && self.windows.receiver.wide_set_assumed
        {
            self.wide_codes.see(bytes, report);
        }
        if command != Command::Null {
            self.in_text = command.is_text();
            self.has_carried_text |= self.in_text;
        }
        self.windows.execute(command, report);
    }

    /// When something will next happen without any input.
    #[inline]
    pub fn next_timer(&self) -> Option<Time> {
        [self.delay, self.windows.next_timer()].into_iter().flatten().min()
    }

    /// Runs what [`Self::next_timer`] has promised for the report's time.
    pub fn expire(&mut self, report: &mut Report<'_>) {
        self.windows.expire(report);
        if self.delay.take_if(|expiry| *expiry <= report.at.time).is_some() {
            self.run(report);
        }
    }

    /// Drops an unfinished code, whose other bytes will not come.
    pub fn truncate(&mut self, report: &mut Report<'_>) {
        if self.whole < self.buffer.len() {
            let detail = format!("<{}> is dropped", hex(&self.buffer[self.whole..]));
            report.add(rules::COMMAND_TRUNCATED, detail);
            self.buffer.truncate(self.whole);
        }
    }

    /// Follows a sequence gap (5). True if that costs text which a lenient decoder keeps.
    pub fn lose_packet(&mut self) -> bool {
        self.buffer.truncate(self.whole);
        if self.windows.receiver.lenient {
            return false;
        }
        let costs = self.whole > 0 || self.windows.defined().any(|(_, pane)| pane.grid.has_text());
        self.reset();
        costs
    }

    /// 8.9.5.
    fn reset(&mut self) {
        self.windows.reset();
        self.buffer.clear();
        (self.whole, self.delay, self.cut_short, self.in_text) = (0, None, None, false);
        self.reserved = lint::Reserved::default();
    }
}
