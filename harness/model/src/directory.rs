//! An entry of the caption service directory, which the PMT, the EIT and the CDP all carry in the
//! six bytes of ATSC A/65's `caption_service_descriptor` loop (CEA-708-B 4.5, 11.2.5).

use crate::Channel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ServiceEntry {
    /// A 708 service, or CC1 or CC3 for line 21's first or second field. A damaged entry can name
    /// service 0.
    pub channel: Channel,
    /// ISO 639-2.
    pub language: [u8; 3],
    pub easy_reader: bool,
    pub wide_aspect_ratio: bool,
}

impl ServiceEntry {
    pub fn from_bytes(bytes: [u8; 6]) -> Self {
        let channel = match bytes[3] {
            digital @ 0x80.. => Channel::Service(digital & 0x3F),
            line21 => Channel::Caption(1 + 2 * (line21 & 1)),
        };
        Self {
            channel,
            language: [bytes[0], bytes[1], bytes[2]],
            easy_reader: bytes[4] & 0x80 != 0,
            wide_aspect_ratio: bytes[4] & 0x40 != 0,
        }
    }

    pub fn to_bytes(self) -> [u8; 6] {
        let service = match self.channel {
            Channel::Service(number) => 0xC0 | number,
            line21 => 0x7E | line21.field().map_or(0, |field| field as u8),
        };
        let flags = u8::from(self.easy_reader) << 7 | u8::from(self.wide_aspect_ratio) << 6;
        [self.language[0], self.language[1], self.language[2], service, flags | 0x3F, 0xFF]
    }
}
