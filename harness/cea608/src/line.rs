//! One field's pairs, checked for parity and repeats and sorted by service (47 CFR 79.101(i), (j);
//! CTA-608-E 7.7, 8.6.2).

use ccproof_model::notation::hex;
use ccproof_model::{Channel, Field, Findings, FrameRate, Place, Rule, Time, Triplet};

use crate::charset::SOLID_BLOCK;
use crate::code::{Address, Code, has_odd_parity};
use crate::rules;
use crate::signal::{PAIR_PERIOD, Pace, SLACK, Signal};

pub const NULL_PAIR: [u8; 2] = [0x80, 0x80];

/// What a pair turned out to be. Bytes have lost their parity bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    /// A null pair, no signal, or something that a decoder ignores.
    Nothing,
    /// The second copy of a control code.
    Repeat,
    /// Basic characters, with 0 in place of one that is absent.
    Characters(Channel, [u8; 2]),
    /// `resumed` says that another service has had the field since this one last did.
    Code { channel: Channel, code: Code, resumed: bool },
    /// `resumed` says that the pair before was not part of a packet.
    Xds { bytes: [u8; 2], intact: bool, resumed: bool },
    /// Valid data has been lost, and memory is to be erased.
    Lost,
}

impl Received {
    /// The channel that the pair is for.
    #[inline]
    pub fn channel(self) -> Option<Channel> {
        match self {
            Self::Characters(channel, _) | Self::Code { channel, .. } => Some(channel),
            Self::Xds { .. } => Some(Channel::Xds),
            _ => None,
        }
    }
}

/// Where characters go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    /// No control code has arrived yet.
    Unknown,
    DataChannel,
    Xds,
    /// An XDS packet has ended, and no control code has followed.
    Closed,
}

/// A code that has been acted on, whose second copy may come next.
#[derive(Clone, Copy, Debug)]
struct Expected {
    bytes: [u8; 2],
    time: Time,
    /// A null pair has come in place of the copy.
    missed: bool,
}

#[derive(Clone, Debug)]
pub struct Line {
    lenient: bool,
    address: Address,
    route: Route,
    /// For each data channel.
    text_mode: [bool; 2],
    last_served: Option<Channel>,
    expected: Option<Expected>,
    pace: Pace,
    signal: Signal,
    /// The rule that the last pair broke, if a run of such pairs is one finding.
    running: Option<&'static Rule>,
}

/// The bytes that a lenient decoder takes as written. One whose top bit is clear may never have been
/// given parity, and some writers' tables of codes have it wrong. Anything else is damage.
#[inline]
fn forgiven(raw: [u8; 2], expected: Option<[u8; 2]>) -> [bool; 2] {
    let [first, second] = raw.map(|byte| has_odd_parity(byte) || byte < 0x80);
    let code = raw[0] & 0x7F;
    let damaged_copy = expected.is_some_and(|bytes| bytes[0] == code && bytes[1] != raw[1] & 0x7F);
    [first, second || first && (0x10..=0x1F).contains(&code) && !damaged_copy]
}

impl Line {
    pub fn new(field: Field, lenient: bool) -> Self {
        Self {
            lenient,
            address: Address { field, second_channel: false },
            route: Route::Unknown,
            text_mode: [false; 2],
            last_served: None,
            expected: None,
            pace: Pace::default(),
            signal: Signal::default(),
            running: None,
        }
    }

    #[inline]
    pub fn carries(&self, triplet: Triplet) -> bool {
        triplet.0[0] & 3 == self.address.field as u8
    }

    #[inline]
    pub fn is_enabled(&self) -> bool {
        self.signal.is_enabled()
    }

    /// Call before each unit's pairs. Gives the moment at which the display came back on, if it
    /// did so in frames that the carrier left out.
    #[inline]
    pub fn catch_up(&mut self, time: Time) -> Option<Time> {
        self.signal.catch_up(time)
    }

    /// The channel that a character would go to now.
    #[inline]
    pub fn channel(&self) -> Channel {
        match self.route {
            Route::Xds | Route::Closed => Channel::Xds,
            _ if self.text_mode[usize::from(self.address.second_channel)] => {
                Channel::Text(self.address.number())
            }
            _ => Channel::Caption(self.address.number()),
        }
    }

    /// As [`receive`](Self::receive), but only for two sound characters of a caption or of Text.
    /// Most pairs are such, and no rule about parity, repeats or XDS touches them.
    #[inline]
    pub fn receive_text(
        &mut self,
        time: Time,
        rate: FrameRate,
        triplet: Triplet,
    ) -> Option<(Channel, [u8; 2])> {
        let is_character = |byte: u8| byte & 0x60 != 0 && has_odd_parity(byte);
        let [first, second] = triplet.data();
        let is_text = triplet.valid() && is_character(first) && is_character(second);
        (is_text && self.route == Route::DataChannel).then(|| {
            self.signal.good_frame(time, rate);
            self.pace.count(time, rate);
            self.expected = None;
            (self.channel(), [first & 0x7F, second & 0x7F])
        })
    }

    /// Takes a triplet that this line [carries](Self::carries).
    #[inline(always)]
    pub fn receive(
        &mut self,
        at: Place,
        rate: FrameRate,
        triplet: Triplet,
        out: &mut dyn Findings,
    ) -> Received {
        let raw = triplet.data();
        let sound = triplet.valid() && raw.into_iter().all(has_odd_parity);
        let mut lost = false;
        if sound {
            self.signal.good_frame(at.time, rate);
        } else if !self.lenient {
            lost = self.signal.bad_frame(at.time, rate);
        }
        let mut received = Received::Nothing;
        if triplet.valid() {
            let expected = self.expected.take().filter(|_| self.pace.adjoins(at.time));
            self.pace.count(at.time, rate);
            if raw == NULL_PAIR && self.route != Route::Xds {
                let first_miss = expected.filter(|expected| !expected.missed);
                self.expected = first_miss.map(|expected| Expected { missed: true, ..expected });
                return Received::Nothing;
            }
            let expected =
                expected.and_then(|expected| self.still_expects(expected, at, rate, raw, out));
            if !sound {
                self.report_parity(at, raw, out);
            }
            if sound || self.signal.is_enabled() {
                received = self.sort(at, raw, expected, out);
            }
        }
        if lost { Received::Lost } else { received }
    }

    /// Converters to film and to 60 Hz pad a frame with a null pair wherever it falls, even between
    /// two copies of a code. By the rules both copies then act, but a lenient decoder sees a repeat.
    #[inline]
    fn still_expects(
        &self,
        expected: Expected,
        at: Place,
        rate: FrameRate,
        raw: [u8; 2],
        out: &mut dyn Findings,
    ) -> Option<[u8; 2]> {
        if !expected.missed {
            return Some(expected.bytes);
        }
        let neighbours = at.time <= expected.time + rate.period().max(PAIR_PERIOD) + SLACK;
        if !neighbours || raw.map(|byte| byte & 0x7F) != expected.bytes {
            return None;
        }
        let finding = rules::SPLIT_REPEAT.at(at, hex(&raw)).on(self.channel());
        out.finding(finding.costing_text(!self.lenient));
        self.lenient.then_some(expected.bytes)
    }

    #[cold]
    fn report_parity(&mut self, at: Place, raw: [u8; 2], out: &mut dyn Findings) {
        // Some encoders pad with zeros for hours.
        let padding = raw.iter().all(|byte| byte & 0x7F == 0);
        if padding && self.running.replace(rules::PARITY) == Some(rules::PARITY) {
            return;
        }

        let finding = rules::PARITY.at(at, hex(&raw)).on(self.channel());
        out.finding(finding.costing_text(
            !padding && !self.lenient && forgiven(raw, None) != raw.map(has_odd_parity),
        ));
    }

    #[inline(always)]
    fn sort(
        &mut self,
        at: Place,
        raw: [u8; 2],
        expected: Option<[u8; 2]>,
        out: &mut dyn Findings,
    ) -> Received {
        let good = if self.lenient { forgiven(raw, expected) } else { raw.map(has_odd_parity) };
        let bytes = raw.map(|byte| byte & 0x7F);
        if let Some([first, second]) = expected
            && good[1]
            && bytes[1] == second
            && (bytes[0] == first || !good[0])
        {
            return Received::Repeat;
        }
        let intact = good == [true; 2];
        match bytes[0] {
            0x10..=0x1F if intact => self.control(at, bytes, out),
            0x10..=0x1F if self.route == Route::Xds => {
                self.route = Route::Closed;
                Received::Nothing
            }
            0x10..=0x1F if !good[1] => Received::Nothing,
            0x01..=0x0F if self.address.field == Field::Two => {
                let resumed = self.route != Route::Xds;
                self.route = if bytes[0] == 0x0F { Route::Closed } else { Route::Xds };
                self.text_mode = [false; 2];
                self.last_served = Some(Channel::Xds);
                self.running = None;
                Received::Xds { bytes, intact, resumed }
            }
            _ if self.route == Route::Xds => Received::Xds { bytes, intact, resumed: false },
            _ => self.characters(at, bytes, good, out),
        }
    }

    fn control(&mut self, at: Place, bytes: [u8; 2], out: &mut dyn Findings) -> Received {
        self.expected = Some(Expected { bytes, time: at.time, missed: false });
        self.running = None;
        if self.route != Route::Unknown {
            self.route = Route::DataChannel;
        }
        let address = Address { second_channel: bytes[0] & 8 != 0, ..self.address };
        let finding =
            |rule: &'static Rule| rule.at(at, hex(&bytes)).on(Channel::Caption(address.number()));
        let Some(code) = Code::parse(bytes) else {
            out.finding(finding(rules::UNASSIGNED_CODE));
            return Received::Nothing;
        };
        if code.bytes(address) != bytes {
            // The FCC's tables give the field 2 form no function on field 1. The other way round
            // is what CTA-608-E itself does in Table 13.
            let ignored = address.field == Field::One && !self.lenient;
            let rule = [rules::FIELD_REVERSAL, rules::FIELD_2_CODE][address.field as usize];
            out.finding(finding(rule).costing_text(ignored));
            if ignored {
                return Received::Nothing;
            }
        }
        self.address = address;
        self.route = Route::DataChannel;
        if code.stands_alone() {
            let channel = Channel::Caption(address.number());
            return Received::Code { channel, code, resumed: false };
        }
        if let Code::Control(control) = code
            && code.selects_mode()
        {
            self.text_mode[usize::from(address.second_channel)] = control.selects_text();
        }
        let channel = self.channel();
        let resumed = self.last_served.replace(channel).is_some_and(|last| last != channel);
        Received::Code { channel, code, resumed }
    }

    #[inline(always)]
    fn characters(
        &mut self,
        at: Place,
        bytes: [u8; 2],
        good: [bool; 2],
        out: &mut dyn Findings,
    ) -> Received {
        let channel = self.channel();
        if good[0] && (0x01..=0x0F).contains(&bytes[0]) {
            out.finding(rules::XDS_ON_FIELD_1.at(at, hex(&bytes)).on(channel));
        } else if good[1] && (0x01..=0x1F).contains(&bytes[1]) {
            out.finding(rules::MISALIGNED_CODE.at(at, hex(&bytes)).on(channel));
        }
        // (i)(3) makes a block of a control code's first byte too.
        let characters = [(0, 0x10), (1, 0x20)].map(|(index, lowest)| match bytes[index] {
            byte if byte < lowest => 0,
            _ if !good[index] => SOLID_BLOCK,
            byte => byte,
        });
        if characters == [0; 2] {
            return Received::Nothing;
        }
        let rule = match self.route {
            Route::Unknown => rules::NO_CHANNEL,
            Route::Closed => rules::XDS_NO_RESUME,
            _ => return Received::Characters(channel, characters),
        };
        // On field 2 they may as well be the tail of an XDS packet.
        let guessable = self.route == Route::Unknown && self.address.field == Field::One;
        if self.running.replace(rule) != Some(rule) {
            let finding = rule.at(at, hex(&bytes)).on(Channel::Caption(self.address.number()));
            out.finding(finding.costing_text(guessable && !self.lenient));
        }
        if guessable && self.lenient {
            return Received::Characters(channel, characters);
        }
        Received::Nothing
    }
}
