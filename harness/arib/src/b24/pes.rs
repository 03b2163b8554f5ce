//! The caption PES packet (B37 Table 2-25) and the CCIS in it (Supplement 3.3).

use ccproof_model::keywords;

use super::{put_counted, take, take_counted};

const CCIS_CODE: &[u8] = b"CCIS";

keywords! {
    /// `Caption_conversion_type`, from 01h.
    pub enum StyleConversion {
        HdSidePanel = "hd-side-panel",
        Sd = "sd",
        SdWideSidePanel = "sd-wide-side-panel",
        Mobile = "mobile",
    }
}

keywords! {
    /// `DRCS_conversion_type`.
    pub enum DrcsConversion {
        ModeA = "a",
        ModeB = "b",
        Mobile = "mobile",
        Impossible = "none",
    }
}

/// The two bytes that follow the letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ccis(pub [u8; 2]);

impl Ccis {
    pub fn new(style: StyleConversion, drcs: DrcsConversion) -> Self {
        Self([style as u8 + 1, (drcs as u8) << 6 | 0x3F])
    }

    /// From the start of a user's area.
    pub fn read(area: &[u8]) -> Option<Self> {
        area.strip_prefix(CCIS_CODE)?.first_chunk().copied().map(Self)
    }

    pub fn to_bytes(self) -> Vec<u8> {
        [CCIS_CODE, &self.0].concat()
    }

    pub fn style(self) -> Option<StyleConversion> {
        StyleConversion::ALL.get(usize::from(self.0[0].checked_sub(1)?)).copied()
    }

    pub fn drcs(self) -> DrcsConversion {
        DrcsConversion::ALL[usize::from(self.0[1] >> 6)]
    }
}

/// 33 bits between marker bits (B37 Table 2-22).
pub fn write_pts(pts: u64) -> [u8; 5] {
    let part = |shift: u8| (pts >> shift) as u8;
    [0x21 | part(29) & 0x0E, part(22), part(14) | 1, part(7), part(0) << 1 | 1]
}

pub fn read_pts(bytes: [u8; 5]) -> u64 {
    let [a, b, c, d, e] = bytes.map(u64::from);
    (a >> 1 & 7) << 30 | b << 22 | (c >> 1) << 15 | d << 7 | e >> 1
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pes<'a> {
    pub ccis: Option<Ccis>,
    /// The data identifier is 81h, not 80h.
    pub superimpose: bool,
    /// The data group, and anything after it.
    pub group: &'a [u8],
}

impl<'a> Pes<'a> {
    /// The length of B37's header, up to the data group.
    pub const HEADER_BYTES: usize = 35;

    pub fn read(bytes: &'a [u8]) -> Result<Self, &'static str> {
        let [0, 0, 1, stream_id @ (0xBD | 0xBF), rest @ ..] = bytes else {
            return Err("it does not start with a private stream's start code");
        };
        let mut rest = take_counted(&mut &*rest, 2).ok_or("it is shorter than its length says")?;
        let ccis = match stream_id {
            0xBD => Self::optional_header(&mut rest).ok_or("its header is cut short")?,
            _ => None,
        };
        Ok(Self { ccis, ..Self::read_data_packet(rest)? })
    }

    fn optional_header(rest: &mut &[u8]) -> Option<Option<Ccis>> {
        let flags = take(rest, 2)?[1];
        let fields = take_counted(rest, 1)?;
        // PTS, DTS, ESCR, ES rate, trick mode, copy information and CRC precede the extension.
        let sizes = [5, 5, 6, 3, 1, 1, 2].into_iter().enumerate();
        let before = sizes.filter(|(bit, _)| flags << bit >= 0x80).map(|(_, size)| size).sum();
        Some(match fields.get(before..) {
            Some([0x80..=0xFF, private @ ..]) if flags & 1 == 1 => Ccis::read(private),
            _ => None,
        })
    }

    /// From the data identifier on.
    pub fn read_data_packet(bytes: &'a [u8]) -> Result<Self, &'static str> {
        let [identifier @ (0x80 | 0x81), 0xFF, skip, rest @ ..] = bytes else {
            return Err("its data does not start with 80 FF or 81 FF");
        };
        let group = rest.get(usize::from(skip & 15)..).ok_or("its data header is cut short")?;
        Ok(Self { ccis: None, superimpose: *identifier == 0x81, group })
    }

    pub fn data_packet(&self) -> Vec<u8> {
        [&[0x80 | u8::from(self.superimpose), 0xFF, 0xF0], self.group].concat()
    }

    pub fn to_bytes(self, pts: u64) -> Vec<u8> {
        let mut rest = vec![0x80, 0x81, 0x17];
        rest.extend(write_pts(pts));
        rest.push(0x8E);
        rest.extend(self.ccis.map(Ccis::to_bytes).unwrap_or_default());
        rest.resize(3 + 0x17, 0xFF);
        rest.extend(self.data_packet());
        let mut bytes = vec![0, 0, 1, 0xBD];
        put_counted(&mut bytes, 2, &rest);
        bytes
    }
}
