//! Caption data in AV1's metadata OBUs (AV1 5.3 and 5.8).

use super::Picture;

const OBU_METADATA: u8 = 5;
const METADATA_TYPE_ITUT_T35: u8 = 4;
/// Two bytes of header, and eight of size.
pub const MAX_HEADER_LEN: usize = 10;

pub struct Obu {
    pub is_metadata: bool,
    pub header_len: usize,
    /// `None` if it runs to the end of the sample.
    pub size: Option<u64>,
}

impl Obu {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let first = *bytes.first()?;
        let mut obu = Self {
            is_metadata: first >> 3 & 15 == OBU_METADATA,
            header_len: 1 + usize::from(first >> 2 & 1),
            size: None,
        };
        let rest = bytes.get(obu.header_len..)?;
        if first & 2 != 0 {
            let last = rest.iter().take(8).position(|byte| byte & 0x80 == 0)?;
            let digits = rest[..=last].iter().rev();
            obu.size = Some(digits.fold(0, |size, byte| size << 7 | u64::from(byte & 0x7F)));
            obu.header_len += last + 1;
        }
        Some(obu)
    }
}

pub fn metadata(payload: &[u8], picture: &mut Picture) {
    if let [METADATA_TYPE_ITUT_T35, t35 @ ..] = payload {
        picture.t35(t35);
    }
}
