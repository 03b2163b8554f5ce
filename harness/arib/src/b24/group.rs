//! Data groups: caption management data and caption statements.

use ccproof_model::{Rule, Time};
use crc::{CRC_16_XMODEM, Crc, Table};

use super::{Control, Op, Profile, Reader, Token, put_counted, take, take_counted, take_number};
use crate::rules;

pub static CRC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_XMODEM);

const UNIT_SEPARATOR: u8 = 0x1F;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataUnit {
    pub parameter: u8,
    pub data: Vec<u8>,
}

impl DataUnit {
    pub const TEXT: u8 = 0x20;
    pub const DRCS: u8 = 0x30;
    pub const WIDE_DRCS: u8 = 0x31;

    pub fn text(data: impl Into<Vec<u8>>) -> Self {
        Self { parameter: Self::TEXT, data: data.into() }
    }

    pub fn is_text(&self) -> bool {
        self.parameter == Self::TEXT
    }

    pub fn is_drcs(&self) -> bool {
        matches!(self.parameter, Self::DRCS | Self::WIDE_DRCS)
    }

    /// A run of units whose sizes take `size_bytes`: three, or two in analog captions.
    pub fn read_all(mut bytes: &[u8], size_bytes: usize) -> Option<Vec<Self>> {
        let mut units = Vec::new();
        while !bytes.is_empty() {
            let &[UNIT_SEPARATOR, parameter] = take(&mut bytes, 2)? else { return None };
            units.push(Self { parameter, data: take_counted(&mut bytes, size_bytes)?.to_vec() });
        }
        Some(units)
    }

    pub fn write_all(units: &[Self], size_bytes: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        for unit in units {
            bytes.extend([UNIT_SEPARATOR, unit.parameter]);
            put_counted(&mut bytes, size_bytes, &unit.data);
        }
        bytes
    }
}

/// One entry of the management data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language {
    /// From 1.
    pub number: u8,
    pub dmf: u8,
    /// Sent only with a conditional DMF.
    pub condition: u8,
    /// ISO 639-2.
    pub code: [u8; 3],
    pub format: u8,
    pub tcs: u8,
    pub roll_up: u8,
}

impl Language {
    pub const fn new(number: u8, format: u8) -> Self {
        let code = if number == 1 { *b"jpn" } else { *b"eng" };
        Self { number, dmf: 0xA, condition: 0, code, format, tcs: 0, roll_up: 0 }
    }

    const fn is_conditional(dmf: u8) -> bool {
        matches!(dmf, 0xC..=0xE)
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let first = take_number(bytes, 1)? as u8;
        let dmf = first & 15;
        let condition = take_number(bytes, Self::is_conditional(dmf).into())? as u8;
        let [code @ .., last] = <[u8; 4]>::try_from(take(bytes, 4)?).ok()?;
        let (format, tcs, roll_up) = (last >> 4, last >> 2 & 3, last & 3);
        Some(Self { number: (first >> 5) + 1, dmf, condition, code, format, tcs, roll_up })
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.push((self.number - 1) << 5 | 0x10 | self.dmf);
        out.extend(Self::is_conditional(self.dmf).then_some(self.condition));
        out.extend(self.code);
        out.push(self.format << 4 | self.tcs << 2 | self.roll_up);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    Management(Vec<Language>),
    /// The language's number, from 1.
    Statement(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Group B, not group A.
    pub set_b: bool,
    pub version: u8,
    /// The link number and the last link number.
    pub link: [u8; 2],
    /// TMD: 0 is free.
    pub time_mode: u8,
    /// OTM or STM, if the time mode has one.
    pub time: [u8; 5],
    pub body: Body,
    pub units: Vec<DataUnit>,
}

impl Group {
    /// The most that fits a PES packet with B37's header.
    pub const MAX_BYTES: usize = 0xFFFF - 29;

    pub fn new(body: Body, units: Vec<DataUnit>) -> Self {
        let time = [0, 0, 0, 0, 0x0F];
        Self { set_b: false, version: 0, link: [0; 2], time_mode: 0, time, body, units }
    }

    /// The language of a statement.
    pub fn language(&self) -> Option<u8> {
        match self.body {
            Body::Statement(number) => Some(number),
            Body::Management(_) => None,
        }
    }

    fn has_time(&self) -> bool {
        self.time_mode == 2 || self.time_mode == 1 && self.language().is_some()
    }

    /// The group at the start of `bytes`, from its id to its CRC, if the CRC holds.
    pub fn checked(bytes: &[u8]) -> Result<&[u8], (&'static Rule, String)> {
        let size = bytes.get(3..).and_then(|mut rest| take_number(&mut rest, 2));
        let Some(whole) = size.and_then(|size| bytes.get(..size + 7)) else {
            return Err((rules::GROUP, format!("it is cut short at {} bytes", bytes.len())));
        };
        let (covered, sent) = whole.split_at(whole.len() - 2);
        match CRC.checksum(covered) {
            right if right.to_be_bytes() == sent => Ok(whole),
            right => Err((rules::CRC, format!("{:02x}{:02x}, not {right:04x}", sent[0], sent[1]))),
        }
    }

    pub fn read(bytes: &[u8]) -> Result<Self, (&'static Rule, String)> {
        let whole = Self::checked(bytes)?;
        let body = match whole[0] >> 2 & 0x1F {
            0 => Body::Management(Vec::new()),
            number @ 1..=8 => Body::Statement(number),
            _ => return Err((rules::GROUP, format!("id {:02x} is undefined", whole[0] >> 2))),
        };
        let mut group = Self::new(body, Vec::new());
        (group.set_b, group.version) = (whole[0] >= 0x80, whole[0] & 3);
        group.link = [whole[1], whole[2]];
        match group.read_data(&whole[5..whole.len() - 2]) {
            Some(()) => Ok(group),
            None => Err((rules::GROUP, "its languages or data units do not fit its size".into())),
        }
    }

    fn read_data(&mut self, mut data: &[u8]) -> Option<()> {
        self.time_mode = take_number(&mut data, 1)? as u8 >> 6;
        if self.has_time() {
            self.time = take(&mut data, 5)?.try_into().ok()?;
        }
        if let Body::Management(languages) = &mut self.body {
            for _ in 0..take_number(&mut data, 1)? {
                languages.push(Language::read(&mut data)?);
            }
        }
        self.units = DataUnit::read_all(take_counted(&mut data, 3)?, 3)?;
        Some(())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut data = vec![self.time_mode << 6 | 0x3F];
        if self.has_time() {
            data.extend(self.time);
        }
        if let Body::Management(languages) = &self.body {
            data.push(languages.len() as u8);
            languages.iter().for_each(|language| language.write(&mut data));
        }
        put_counted(&mut data, 3, &DataUnit::write_all(&self.units, 3));
        let id = u8::from(self.set_b) << 5 | self.language().unwrap_or(0);
        let mut bytes = vec![id << 2 | self.version, self.link[0], self.link[1]];
        put_counted(&mut bytes, 2, &data);
        bytes.extend(CRC.checksum(&bytes).to_be_bytes());
        bytes
    }

    /// Reads every text unit in turn.
    pub fn tokens(&self, profile: Profile, out: &mut (impl FnMut(Token, &[u8]) + ?Sized)) {
        let mut reader = Reader::new(profile);
        for unit in self.units.iter().filter(|unit| unit.is_text()) {
            reader.read(&unit.data, out);
        }
    }

    pub fn has_characters(&self) -> bool {
        let mut found = false;
        self.tokens(Profile::Full, &mut |token, _| found |= matches!(token, Token::Character(_)));
        found
    }

    /// The sum of the waits, and whether characters are written after the last wait or CS.
    pub fn duration(&self) -> (Time, bool) {
        let (mut tenths, mut writes) = (0, false);
        self.tokens(Profile::Full, &mut |token, _| match token {
            Token::Control(Control { op: Op::Wait, values, .. }) => {
                (tenths, writes) = (tenths + u64::from(values[0]), false);
            }
            Token::Control(Control { op: Op::Cs, .. }) => writes = false,
            Token::Character(_) => writes = true,
            _ => {}
        });
        (Time::from_millis(tenths * 100), writes)
    }
}
