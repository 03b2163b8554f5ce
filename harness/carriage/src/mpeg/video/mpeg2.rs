//! The headers of MPEG-2 video (ISO/IEC 13818-2 6.2) that time its user data.

use ccproof_model::{Field, FrameRate};

use super::Picture;
use crate::mpeg::clock;

pub const PICTURE: u8 = 0x00;
pub const USER_DATA: u8 = 0xB2;
pub const SEQUENCE: u8 = 0xB3;
pub const EXTENSION: u8 = 0xB5;
pub const GROUP: u8 = 0xB8;

#[derive(Default)]
pub struct Headers {
    rate: Option<FrameRate>,
    /// The frame length, which `frame_rate_extension` can scale.
    step: Option<i64>,
    /// `None` until a sequence extension says.
    progressive: Option<bool>,
    bottom_first: bool,
    temporal_reference: i64,
    /// Whether the picture is the bottom field, if it is a field picture.
    pub bottom_field: Option<bool>,
}

impl Headers {
    /// `unit` starts with the last byte of its start code.
    pub fn read(&mut self, unit: &[u8], picture: &mut Picture) {
        match *unit {
            [SEQUENCE, _, _, _, codes, ..] => {
                self.rate = FrameRate::from_code(codes & 15);
                self.step = self.rate.map(clock::period);
            }
            [GROUP, ..] => (picture.starts_run, self.temporal_reference) = (true, 0),
            [PICTURE, high, low, ..] => {
                // Without group headers the ten bits wrap.
                let sent = i64::from(high) << 2 | i64::from(low >> 6);
                self.temporal_reference +=
                    (sent - self.temporal_reference + 512).rem_euclid(1024) - 512;
                picture.order = Some(self.temporal_reference);
                picture.step = self.step;
                (self.bottom_field, self.bottom_first) = (None, false);
            }
            [EXTENSION, 0x10..=0x1F, flags, _, _, _, scale, ..] => {
                self.progressive = Some(flags & 8 != 0);
                let (times, over) = (i64::from(scale >> 5 & 3) + 1, i64::from(scale & 31) + 1);
                self.step = self.rate.map(|rate| clock::period(rate) * over / times);
            }
            [EXTENSION, 0x80..=0x8F, _, structure, flags, ..] => {
                self.coding_extension(structure & 3, flags, picture);
            }
            [USER_DATA, ref bytes @ ..] => {
                picture.user_data(bytes, if self.bottom_first { Field::Two } else { Field::One });
            }
            _ => {}
        }
    }

    fn coding_extension(&mut self, structure: u8, flags: u8, picture: &mut Picture) {
        let (top_field_first, repeat_first_field) = (flags & 0x80 != 0, flags & 2 != 0);
        self.bottom_field = (structure != 3).then_some(structure == 2);
        self.bottom_first = self.bottom_field.unwrap_or(!top_field_first);
        picture.fields = match (repeat_first_field, self.progressive == Some(true)) {
            (false, _) => 2,
            (true, false) => 3,
            (true, true) => 4 + 2 * u8::from(top_field_first),
        };
    }
}
