//! Sections of tables (ISO/IEC 13818-1 2.4.4), gathered from packets and built.

use crc::{CRC_32_MPEG_2, Crc};

use crate::mpeg::bits::field16;

const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_MPEG_2);
const HEADER_LEN: usize = 8;
const STUFFING: u8 = 0xFF;

/// A section in the long form, current and with a good CRC.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub table_id: u8,
    /// The program number in a PMT, and the source id in an EIT.
    pub extension: u16,
    pub number: u8,
    pub body: Vec<u8>,
}

impl Section {
    pub fn to_bytes(&self, version: u8) -> Vec<u8> {
        let length = 0xB000 | (self.body.len() + HEADER_LEN + 1) as u16;
        let mut bytes = vec![self.table_id];
        bytes.extend(length.to_be_bytes());
        bytes.extend(self.extension.to_be_bytes());
        bytes.extend([0xC1 | version << 1, self.number, self.number]);
        bytes.extend(&self.body);
        bytes.extend(CRC.checksum(&bytes).to_be_bytes());
        bytes
    }
}

/// The sections of one PID. Their twelve-bit length bounds the buffer.
#[derive(Default)]
pub struct Sections {
    partial: Vec<u8>,
    previous: Vec<u8>,
}

impl Sections {
    pub fn interrupt(&mut self) {
        self.partial.clear();
    }

    /// The sections that end in this payload, or what is wrong with them. One that repeats the
    /// one before is passed over.
    pub fn push(&mut self, starts: bool, payload: &[u8]) -> Vec<Result<Section, &'static str>> {
        let mut found = Vec::new();
        let (tail, fresh) = match payload.split_first() {
            Some((&pointer, rest)) if starts => rest.split_at(rest.len().min(pointer.into())),
            _ => (payload, &[][..]),
        };
        if !self.partial.is_empty() {
            self.extend(tail, &mut found);
        }
        if starts {
            if !self.partial.is_empty() {
                found.push(Err("a section is cut short by the next"));
            }
            self.partial.clear();
            self.extend(fresh, &mut found);
        }
        found
    }

    fn extend(&mut self, bytes: &[u8], found: &mut Vec<Result<Section, &'static str>>) {
        self.partial.extend_from_slice(bytes);
        while self.partial.first() != Some(&STUFFING) {
            let length = field16(&self.partial, 1, 12).map(|length| 3 + usize::from(length));
            let Some(bytes) = length.and_then(|length| self.partial.get(..length)) else { return };
            if bytes != self.previous && bytes[1] & 0x80 != 0 {
                if bytes.len() < HEADER_LEN + 4 || CRC.checksum(bytes) != 0 {
                    found.push(Err("bad CRC"));
                } else if bytes[5] & 1 == 1 {
                    found.push(Ok(Section {
                        table_id: bytes[0],
                        extension: u16::from_be_bytes([bytes[3], bytes[4]]),
                        number: bytes[6],
                        body: bytes[HEADER_LEN..bytes.len() - 4].to_vec(),
                    }));
                    bytes.clone_into(&mut self.previous);
                }
            }
            self.partial.drain(..bytes.len());
        }
        self.partial.clear();
    }
}
