//! Exchange format data (2.2.2): the records of an STD-B36 file, spread over packets.
//!
//! The positions of fields within the records are known only from other implementations.

use encoding_rs::SHIFT_JIS;

use super::{DATA_WORDS, Draft, Format, Kind};
use crate::b24::{Ccis, DataUnit, put_counted, take, take_counted, take_number};

/// The longest record that is gathered, in bytes.
const MAX_RECORD: usize = 1 << 17;
const LABEL_BYTES: usize = 8;
const TITLE: std::ops::Range<usize> = 33..73;
/// Each ends with the user's area identification (Tables 3-10 and 3-11).
const PROGRAMME_BYTES: usize = 348;
const PAGE_BYTES: usize = 118;
/// The group header, TMD and time of a statement.
const STATEMENT_HEAD: [u8; 11] = [0x04, 0, 0, 0, 0, 0x3F, 0, 0, 0, 0, 0x0F];
const MANAGEMENT: [u8; 18] = *b"\0\0\0\0\x0D\x3F\0\0\0\0\x0F\x01\x1A\0jpn\x80";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exchange {
    pub kind: Kind,
    /// The label, the programme's title or the page's number.
    pub name: String,
    pub ccis: Option<Ccis>,
    /// The caption text of page information 2.
    pub units: Vec<DataUnit>,
}

impl Exchange {
    fn read(kind: Kind, mut record: &[u8]) -> Option<Self> {
        let mut units = Vec::new();
        let (name, area) = match kind {
            Kind::Label => (record.get(..LABEL_BYTES)?, &[][..]),
            Kind::Programme => (record.get(TITLE)?, record.get(PROGRAMME_BYTES - 1..)?),
            _ => {
                let mut part = |labels: &[u8], size_bytes| {
                    take(&mut record, 1).filter(|label| labels.contains(&label[0]))?;
                    take_counted(&mut record, size_bytes)
                };
                let page = part(&[0x2A], 2)?;
                part(&[0x3A], 2)?;
                if kind == Kind::Page2 {
                    // Figure 2-7 prints 2A where implementations of B36 have 4A.
                    let mut text = part(&[0x4A, 0x2A], 3)?.get(STATEMENT_HEAD.len()..)?;
                    units = DataUnit::read_all(take_counted(&mut text, 3)?, 3)?;
                }
                (page.get(..6)?, page.get(PAGE_BYTES - 1..)?)
            }
        };
        let name = SHIFT_JIS.decode_without_bom_handling(name).0.trim_end().to_owned();
        Some(Self { kind, name, ccis: area.strip_prefix(b"*").and_then(Ccis::read), units })
    }

    /// Fields that have no place in `Self` are spaces.
    pub fn to_bytes(&self) -> Vec<u8> {
        let fields = |size: usize, name: std::ops::Range<usize>| {
            let mut bytes = vec![b' '; size];
            bytes[name]
                .iter_mut()
                .zip(&*SHIFT_JIS.encode(&self.name).0)
                .for_each(|(to, from)| *to = *from);
            if let Some(ccis) = self.ccis.filter(|_| self.kind != Kind::Label) {
                bytes[size - 1] = b'*';
                bytes.extend(ccis.to_bytes());
            }
            bytes
        };
        let mut body = Vec::new();
        let mut part = |label, size_bytes, data: &[u8]| {
            body.push(label);
            put_counted(&mut body, size_bytes, data);
        };
        match self.kind {
            Kind::Label => return fields(LABEL_BYTES, 0..LABEL_BYTES),
            Kind::Programme => body = fields(PROGRAMME_BYTES, TITLE),
            kind => {
                part(0x2A, 2, &fields(PAGE_BYTES, 0..6));
                part(0x3A, 2, &MANAGEMENT);
                if kind == Kind::Page2 {
                    let mut text = STATEMENT_HEAD.to_vec();
                    put_counted(&mut text, 3, &DataUnit::write_all(&self.units, 3));
                    let size = (text.len() - 5) as u16;
                    text[3..5].copy_from_slice(&size.to_be_bytes());
                    part(0x4A, 3, &text);
                }
            }
        }
        let mut record = Vec::new();
        put_counted(&mut record, 4, &body);
        record
    }
}

/// A record in units of 245 words, the last padded with FFh (2.2.2.1).
pub fn drafts(format: Format, kind: Kind, record: &[u8]) -> Vec<Draft> {
    let count = record.len().div_ceil(DATA_WORDS);
    let draft = |(index, part): (usize, &[u8])| {
        let mut draft = Draft::blank(format, kind);
        (draft.header.start, draft.header.end) = (index == 0, index + 1 == count);
        draft.data[..part.len()].copy_from_slice(part);
        draft
    };
    record.chunks(DATA_WORDS).enumerate().map(draft).collect()
}

/// Finds a record's end by its LI, since B37 defines the flags only for short form data.
#[derive(Debug, Default)]
pub struct Gatherer {
    kind: Option<Kind>,
    bytes: Vec<u8>,
}

impl Gatherer {
    pub fn push(
        &mut self,
        kind: Kind,
        data: &[u8; DATA_WORDS],
    ) -> Result<Option<Exchange>, &'static str> {
        self.kind = Some(kind);
        self.bytes.extend(data);
        let mut rest = &self.bytes[..];
        let length = match kind {
            Kind::Label => LABEL_BYTES,
            _ => take_number(&mut rest, 4).unwrap_or(0),
        };
        let result = match rest.get(..length) {
            Some(record) => Exchange::read(kind, record).map(Some).ok_or("a record is malformed"),
            None if length > MAX_RECORD => Err("LI is over the limit of 131072"),
            None => return Ok(None),
        };
        self.abandon();
        result
    }

    /// A record of another kind is under way.
    pub fn is_interrupted_by(&self, kind: Kind) -> bool {
        self.kind.is_some_and(|own| own != kind)
    }

    /// Whether a record was under way.
    pub fn abandon(&mut self) -> bool {
        self.bytes.clear();
        self.kind.take().is_some()
    }
}
