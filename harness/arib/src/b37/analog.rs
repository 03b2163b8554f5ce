//! The 37-byte analog caption packet and its (272,190) code (2.2.3.7), and pages made of them.
//!
//! B37 does not say how packets make a page. The framing here is ccproof's own, built on the
//! little that is known of it: see `docs/arib.md`.

use crc::{CRC_16_KERMIT, Crc};

use super::{Draft, Format, Kind, Page, ShortForm, Timing};
use crate::b24::drcs::{self, Definition};
use crate::b24::{Character, DataUnit, Set, take, take_counted};

pub const PACKET_BYTES: usize = 37;
pub const BLOCK_BYTES: usize = 22;
/// The service identifiers of captions, in send modes 1 and 2.
pub const SERVICES: [u8; 2] = [0x92, 0x2A];

const SYNC: [u8; 3] = [0x55, 0x55, 0xA7];
const BITS: usize = 272;
const CHECK_BITS: usize = 82;
/// Less its leading term.
const GENERATOR: u128 = 0x308C_0111_0114_0144_0411;
/// A perfect difference set modulo 273: each shift of it is a parity check.
const CHECK: [usize; 17] =
    [5, 10, 20, 39, 40, 47, 78, 80, 91, 94, 103, 139, 156, 160, 182, 188, 206];
const GROUP_START: u8 = 0x20;

static PAGE_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_KERMIT);

/// The coded bits, least significant first in each byte.
type Coded = [u8; BITS / 8];

fn bit(coded: &Coded, index: usize) -> bool {
    coded[index / 8] >> (index % 8) & 1 == 1
}

fn flip(coded: &mut Coded, index: usize) {
    coded[index / 8] ^= 1 << (index % 8);
}

/// The first `count` bits, times x^82, modulo the generator.
fn remainder(coded: &Coded, count: usize) -> u128 {
    (0..count).fold(0, |state, index| {
        let feedback = (state >> (CHECK_BITS - 1) == 1) != bit(coded, index);
        (state << 1 & ((1 << CHECK_BITS) - 1)) ^ if feedback { GENERATOR } else { 0 }
    })
}

/// Majority decoding: each bit lies in 17 checks that share no other bit.
fn correct(coded: &mut Coded) -> Option<usize> {
    if remainder(coded, BITS) == 0 {
        return Some(0);
    }
    let at_degree = |degree: usize| degree < BITS && bit(coded, BITS - 1 - degree);
    let fails: [bool; BITS + 1] = std::array::from_fn(|shift| {
        CHECK.iter().fold(false, |sum, degree| sum ^ at_degree((degree + shift) % (BITS + 1)))
    });
    let mut flipped = 0;
    for degree in 0..BITS {
        if CHECK.iter().filter(|own| fails[(degree + BITS + 1 - *own) % (BITS + 1)]).count() > 8 {
            flip(coded, BITS - 1 - degree);
            flipped += 1;
        }
    }
    (remainder(coded, BITS) == 0).then_some(flipped)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet {
    pub service: u8,
    /// Six bits.
    pub control: u8,
    pub block: [u8; BLOCK_BYTES],
}

impl Packet {
    /// The last 37 bytes of the closed caption data.
    pub fn bytes_in(form: ShortForm<'_>) -> &[u8] {
        &form.ts_packet()[188 - PACKET_BYTES..]
    }

    /// The packet and the number of bits corrected.
    pub fn read(bytes: &[u8]) -> Result<(Self, usize), &'static str> {
        let coded = bytes.strip_prefix(&SYNC).and_then(|rest| Coded::try_from(rest).ok());
        let mut coded = coded.ok_or("the sync codes are not 55 55 A7")?;
        let flipped = correct(&mut coded).ok_or("more than 8 bits are wrong")?;
        let block = std::array::from_fn(|index| coded[index + 1] >> 6 | coded[index + 2] << 2);
        Ok((Self { service: coded[0], control: coded[1] & 0x3F, block }, flipped))
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let mut coded = [0; BITS / 8];
        (coded[0], coded[1]) = (self.service, self.control & 0x3F);
        for (index, byte) in self.block.iter().enumerate() {
            coded[index + 1] |= byte << 6;
            coded[index + 2] |= byte >> 2;
        }
        let check = remainder(&coded, BITS - CHECK_BITS);
        for degree in (0..CHECK_BITS).filter(|degree| check >> degree & 1 == 1) {
            flip(&mut coded, BITS - 1 - degree);
        }
        [&SYNC[..], &coded].concat()
    }
}

/// Whether anything but FFh lies between the TS header and the packet (Supplement 2.5.4).
pub fn uses_user_area(form: ShortForm<'_>) -> bool {
    form.ts_packet()[4..188 - PACKET_BYTES].iter().any(|byte| *byte != 0xFF)
}

/// Short form data around the 37 bytes of a packet (Figure 2-12).
pub fn draft(packet: &[u8], counter: &mut u8) -> Draft {
    let mut draft = Draft::blank(Format::Analog, Kind::Text);
    (draft.header.start, draft.header.end) = (true, true);
    let payload = [&[0xFF; 184 - PACKET_BYTES], packet].concat();
    let ts_header = ShortForm::ts_header(Page::PID, true, *counter);
    draft.data = ShortForm::write(ts_header, &payload, Timing::NONE, None);
    *counter = counter.wrapping_add(1);
    draft
}

/// The unit of Table B7-4. The mode bytes of the middle and small sizes are not known, so they
/// have the normal size's, and are told apart by their length.
pub fn write_drcs(Definition { character, glyph }: &Definition) -> DataUnit {
    let head = [0x01, 0x73, character.set.last, character.code as u8];
    DataUnit { parameter: DataUnit::DRCS, data: [&head[..], &drcs::pack(glyph)].concat() }
}

pub fn read_drcs(unit: &DataUnit) -> Option<Vec<Definition>> {
    let mut rest = unit.data.get(2..)?;
    let (width, height) = match rest.len() {
        14 => (8, 12),
        26 => (8, 24),
        _ => (16, 24),
    };
    let mut definitions = Vec::new();
    while !rest.is_empty() {
        let &[last @ 0x41..=0x4F, code] = take(&mut rest, 2)? else { return None };
        let character = Character { set: Set::drcs(last & 15), code: u16::from(code & 0x7F) };
        definitions
            .push(Definition { character, glyph: drcs::unpack(width, height, 2, &mut rest)? });
    }
    Some(definitions)
}

/// An analog page: data units in the analog coding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnalogPage {
    /// The screen-initialization-prohibit flag (B5).
    pub keeps_screen: bool,
    pub units: Vec<DataUnit>,
}

impl AnalogPage {
    /// A leading CS or NUL becomes the flag, and an erase page keeps no more than that (B5.2).
    pub fn of_statement(mut units: Vec<DataUnit>) -> Self {
        let first = units.iter_mut().find(|unit| unit.is_text());
        let lead = first
            .filter(|unit| matches!(unit.data[..], [0x0C, ..] | [0]))
            .map(|unit| unit.data.remove(0));
        units.retain(|unit| !unit.data.is_empty());
        Self { keeps_screen: lead != Some(0x0C), units }
    }

    /// The units, led by the screen initialization unit or the NUL unit (B5.1).
    pub fn into_statement(mut self) -> Vec<DataUnit> {
        self.units.insert(0, DataUnit::text([if self.keeps_screen { 0 } else { 0x0C }]));
        self.units
    }

    pub fn drafts(&self, counter: &mut u8) -> Vec<Draft> {
        self.packets().into_iter().map(|packet| draft(&packet.to_bytes(), counter)).collect()
    }

    fn packets(&self) -> Vec<Packet> {
        let mut data = vec![0x1E, 0x21, 1, self.keeps_screen.into()];
        data.extend(DataUnit::write_all(&self.units, 2));
        let [high, low] = (data.len() as u16).to_be_bytes();
        let mut bytes = [&[0x01, 0, 0, 0, high, low, 0], &data[..]].concat();
        bytes.resize((bytes.len() + 3).next_multiple_of(BLOCK_BYTES) - 3, 0);
        bytes.push(0x03);
        bytes.extend(PAGE_CRC.checksum(&bytes).to_le_bytes());
        let packet = |(index, block): (usize, &[u8; BLOCK_BYTES])| {
            let control = index as u8 & 15 | if index == 0 { GROUP_START } else { 0 };
            Packet { service: SERVICES[0], control, block: *block }
        };
        bytes.as_chunks().0.iter().enumerate().map(packet).collect()
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let (_, rest) = bytes.split_at_checked(7).filter(|_| PAGE_CRC.checksum(bytes) == 0)?;
        let mut data = rest.get(..usize::from(u16::from_be_bytes([bytes[4], bytes[5]])))?;
        take(&mut data, 2).filter(|head| bytes[0] == 0x01 && head[0] == 0x1E)?;
        let keeps_screen = take_counted(&mut data, 1)? == [1];
        Some(Self { keeps_screen, units: DataUnit::read_all(data, 2)? })
    }
}

/// Gathers the blocks of one page: 65,560 bytes at most.
#[derive(Debug, Default)]
pub struct Gatherer(Vec<u8>);

impl Gatherer {
    pub fn push(&mut self, packet: &Packet) -> Result<Option<AnalogPage>, &'static str> {
        let start = packet.control & GROUP_START != 0;
        if !SERVICES.contains(&packet.service) || !start && self.0.is_empty() {
            return Ok(None);
        }
        self.0.extend(packet.block);
        if self.0.len() >= 10 + usize::from(u16::from_be_bytes([self.0[4], self.0[5]])) {
            let page = AnalogPage::read(&std::mem::take(&mut self.0));
            return page.map(Some).ok_or("a page's CRC or framing is wrong");
        }
        Ok(None)
    }

    /// The packet is a caption's, and is not the next block of a page.
    pub fn is_interrupted_by(&self, packet: &Packet) -> bool {
        let next = (self.0.len() / BLOCK_BYTES % 16) as u8;
        SERVICES.contains(&packet.service) && packet.control & (GROUP_START | 15) != next
    }

    /// Whether a page was under way.
    pub fn abandon(&mut self) -> bool {
        !std::mem::take(&mut self.0).is_empty()
    }
}
