//! Ten-bit words to and from a packet: parity, checksum, ECC, and the invalid conditions of B1.

use ccproof_model::{Findings, Place, Rule};

use super::reed_solomon::{self, LENGTH, PARITY};
use super::{Format, Header, Kind, ShortForm};
use crate::rules;

/// From the DID to the checksum. The three words of the ADF belong to the carrier.
pub const WORDS: usize = 259;
/// The DID's position when words are counted from 0 at the ADF, as users count them.
pub const FIRST_WORD: usize = 3;
pub const DATA_WORDS: usize = 245;

const DID: u8 = 0x5F;
const UDW: usize = 255;
/// The first word that the ECC protects: the second of the header.
const PROTECTED: usize = 4;

/// Even parity in b8, and its inverse in b9.
pub const fn word(byte: u8) -> u16 {
    static WORD: [u16; 256] = {
        let (mut table, mut byte) = ([0; 256], 0u16);
        while byte < 256 {
            table[byte as usize] = byte | 0x200 >> (byte.count_ones() & 1);
            byte += 1;
        }
        table
    };
    WORD[byte as usize]
}

/// The nine-bit sum, with the inverse of b8 in b9.
pub fn checksum(words: impl IntoIterator<Item = u16>) -> u16 {
    let sum = words.into_iter().fold(0, u16::wrapping_add) & 0x1FF;
    sum | (!sum & 0x100) << 1
}

/// A packet's content, before parity, ECC and checksum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    /// The format that the SDID names.
    pub format: Format,
    pub header: Header,
    pub data: [u8; DATA_WORDS],
}

impl Draft {
    /// Every data word is FFh, which makes a dummy (2.2.4) or pads exchange format data.
    pub fn blank(format: Format, kind: Kind) -> Self {
        Self { format, header: Header::new(format, kind), data: [0xFF; DATA_WORDS] }
    }

    pub fn words(&self) -> [u16; WORDS] {
        let mut bytes = [0; WORDS];
        bytes[..3].copy_from_slice(&[DID, self.format.sdid(), UDW as u8]);
        bytes[3..7].copy_from_slice(&self.header.to_bytes());
        bytes[7..][..DATA_WORDS].copy_from_slice(&self.data);
        if self.header.ecc {
            let parity = reed_solomon::parity(&bytes[PROTECTED..][..LENGTH - PARITY]);
            bytes[7 + DATA_WORDS..][..PARITY].copy_from_slice(&parity);
        }
        let mut words = bytes.map(word);
        words[WORDS - 1] = checksum(words[..WORDS - 1].iter().copied());
        words
    }
}

/// A received packet, after correction.
#[derive(Clone, Debug)]
pub struct Packet {
    /// The format that the SDID names.
    pub format: Option<Format>,
    pub header: Header,
    /// The low bytes of the user data words.
    udw: [u8; UDW],
    /// Why the packet is invalid.
    pub fault: Option<&'static Rule>,
    /// The positions, from the ADF, of the words that correction changed.
    pub corrected: Vec<usize>,
}

impl Packet {
    pub fn read(words: &[u16], at: Place, out: &mut dyn Findings) -> Self {
        let mut udw = [0; UDW];
        udw.iter_mut().zip(words.iter().skip(3)).for_each(|(byte, word)| *byte = *word as u8);
        let format = Format::ALL.iter().find(|format| words.get(1) == Some(&word(format.sdid())));
        let header = Header::read([udw[0], udw[1], udw[2], udw[3]]);
        let mut packet =
            Self { format: format.copied(), header, udw, fault: None, corrected: Vec::new() };
        if let Err((rule, detail)) = packet.validate(words) {
            packet.fault = Some(rule);
            out.finding(rule.at(at, detail));
            return packet;
        }
        if !packet.corrected.is_empty() {
            out.finding(rules::CORRECTED.at(at, format!("words {:?}", packet.corrected)));
        }
        let unprotected = &words[3..if packet.header.ecc { PROTECTED } else { WORDS - 1 }];
        if let Some(index) = unprotected.iter().position(|&sent| sent != word(sent as u8)) {
            let detail = format!("word {} is {:03x}", FIRST_WORD + 3 + index, unprotected[index]);
            out.finding(rules::PARITY.at(at, detail));
        }
        packet
    }

    fn validate(&mut self, words: &[u16]) -> Result<(), (&'static Rule, String)> {
        let shown = |index: usize| format!("{:03x}", words.get(index).unwrap_or(&0));
        if words.first() != Some(&word(DID)) {
            return Err((rules::DID, shown(0)));
        }
        let format = self.format.ok_or_else(|| (rules::SDID, shown(1)))?;
        let Some(words) = <&[u16; WORDS]>::try_from(words).ok().filter(|all| all[2] == word(0xFF))
        else {
            return Err((
                rules::LENGTH,
                format!("DC is {} and {} words came", shown(2), words.len()),
            ));
        };
        let sum = checksum(words[..WORDS - 1].iter().copied());
        let intact = sum == words[WORDS - 1];
        let bad_sum = || (rules::CHECKSUM, format!("{}, not {sum:03x}", shown(WORDS - 1)));
        if self.header.ecc {
            self.correct(words, intact).map_err(|rule| match rule {
                _ if rule == rules::CHECKSUM => bad_sum(),
                _ => (rule, "no correction that the checksum and the CRC confirm".to_owned()),
            })?;
        } else if !intact {
            return Err(bad_sum());
        }
        if self.header.format != format as u8 && self.header.format != Header::NO_CAPTION {
            let detail = format!("{} under the SDID of {format}", self.header.format_name());
            return Err((rules::FORMAT, detail));
        }
        Ok(())
    }

    /// Words with bad parity are tried as erasures first. They may be sound in their low bytes,
    /// so the errors are then sought without them.
    fn correct(&mut self, words: &[u16; WORDS], intact: bool) -> Result<(), &'static Rule> {
        let protected = &words[PROTECTED..WORDS - 1];
        let received: [u8; LENGTH] = std::array::from_fn(|index| protected[index] as u8);
        let differing =
            |code: [u8; LENGTH]| (0..LENGTH).filter(move |&at| protected[at] != word(code[at]));
        let erasures: Vec<_> = differing(received).collect();
        for marked in [&erasures[..], &[]] {
            let Some(code) = reed_solomon::correct(&received, marked) else { continue };
            let changed = code != received;
            if !changed && erasures.is_empty() {
                return if intact { Ok(()) } else { Err(rules::CHECKSUM) };
            }
            let mut mended = self.clone();
            mended.udw[1..].copy_from_slice(&code);
            mended.header = Header::read([self.udw[0], code[0], code[1], code[2]]);
            let sum = checksum(words[..PROTECTED].iter().copied().chain(code.map(word)));
            let crc = if changed { mended.crc_holds() } else { Some(true) };
            // A device that passes damage on under a fresh checksum leaves only the CRC to confirm.
            if sum == words[WORDS - 1] && crc != Some(false) || intact && crc == Some(true) {
                mended.corrected = differing(code).map(|at| FIRST_WORD + PROTECTED + at).collect();
                *self = mended;
                return Ok(());
            } else if !changed {
                return Err(rules::CHECKSUM);
            }
        }
        Err(rules::ECC)
    }

    /// `None` unless the packet claims to hold a whole data group.
    fn crc_holds(&self) -> Option<bool> {
        let Header { start, end, kind, .. } = self.header;
        let whole = start && end && kind.is_short_form() && self.format != Some(Format::Analog);
        whole.then(|| ShortForm(self.data()).holds_group())
    }

    /// The closed caption data words.
    pub fn data(&self) -> &[u8; DATA_WORDS] {
        self.udw[4..].first_chunk().unwrap_or(&[0; DATA_WORDS])
    }

    /// The header and data words.
    pub fn payload(&self) -> &[u8] {
        &self.udw[..UDW - PARITY]
    }

    pub fn ecc_words(&self) -> &[u8] {
        &self.udw[UDW - PARITY..]
    }
}
