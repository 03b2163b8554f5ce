//! The three syntaxes of caption user data: ATSC A/53, SCTE 20 and DVD.

use ccproof_model::{Field, Triplet};

use super::Picture;
use crate::mpeg::bits::BitReader;
use crate::mpeg::rules;

/// `ATSC_identifier`, and the `user_data_type_code` of `cc_data`.
pub const A53: &[u8] = b"GA94\x03";
pub const DVD: &[u8] = b"CC\x01\xF8";
/// The ITU-T T.35 country and provider codes that come before [`A53`] in SEI and AV1 metadata.
pub const T35_ATSC: &[u8] = &[0xB5, 0x00, 0x31];
/// SCTE 20's `line_offset` counts from line 10.
pub const SCTE20_LINE_21: u32 = 11;

impl Picture {
    /// The payload of `user_data_registered_itu_t_t35`, or of AV1's metadata of that kind.
    pub fn t35(&mut self, payload: &[u8]) {
        if let Some(cc_data) = payload.strip_prefix(T35_ATSC).and_then(|it| it.strip_prefix(A53)) {
            self.a53(cc_data);
        }
    }

    /// MPEG-2 `user_data`. `first` is the field that is shown first.
    pub fn user_data(&mut self, bytes: &[u8], first: Field) {
        if let Some(cc_data) = bytes.strip_prefix(A53) {
            self.a53(cc_data);
        } else if let Some(body) = bytes.strip_prefix(DVD) {
            self.dvd(body);
        } else if let [0x03, 0x81 | 0x01, body @ ..] = bytes
            && self.scte20(body, first).is_none()
        {
            self.fault(rules::USER_DATA, "SCTE 20 data is cut short");
        }
        self.enforce_limit();
    }

    fn a53(&mut self, bytes: &[u8]) {
        let [flags, em_data, rest @ ..] = bytes else {
            return self.fault(rules::USER_DATA, "cc_data has no header");
        };
        let count = usize::from(flags & 0x1F);
        let triplets = rest.as_chunks::<3>().0;
        let triplets = triplets.get(..count).unwrap_or_else(|| {
            let detail = format!("cc_count is {count}, but {} triplets follow", triplets.len());
            self.fault(rules::USER_DATA, detail);
            triplets
        });
        if flags & 0x40 == 0 {
            if triplets.iter().any(|bytes| Triplet(*bytes).valid()) {
                self.fault(rules::USER_DATA, "process_cc_data_flag is 0, so valid data is skipped");
            }
            return;
        }
        if *em_data != 0xFF {
            self.fault(rules::MARKER_BITS, format!("em_data is {em_data:02X}, not FF"));
        } else if rest.get(count * 3) != Some(&0xFF) && triplets.len() == count {
            self.fault(rules::MARKER_BITS, "no FF follows the last triplet");
        }
        self.cc_data.extend(triplets.iter().copied().map(Triplet));
        self.enforce_limit();
    }

    fn scte20(&mut self, bytes: &[u8], first: Field) -> Option<()> {
        let mut bits = BitReader::new(bytes);
        let count = bits.bits(5)? as usize;
        let mut entries = [0; 31];
        let mut read = 0;
        while let Some(entry) = bits.bits(26).filter(|_| read < count) {
            entries[read] = entry;
            read += 1;
        }
        // Other lines hold other services, but an encoder that names no line 21 at all has
        // miscounted.
        let on_line_21 = |entry: &u32| entry >> 17 & 0x1F == SCTE20_LINE_21;
        let numbered = entries[..read].iter().any(on_line_21);
        for entry in entries[..read].iter().filter(|entry| !numbered || on_line_21(entry)) {
            let field = match entry >> 22 & 3 {
                0 => {
                    self.fault(rules::USER_DATA, "SCTE 20 field_number is 0");
                    continue;
                }
                2 => other(first),
                _ => first,
            };
            let data = [9, 1].map(|shift| ((entry >> shift) as u8).reverse_bits());
            self.scte20.push(Triplet::line21(field, data));
        }
        (read == count).then_some(())
    }

    /// Discs miscount their entries and mark both fields alike, so only position is trusted.
    fn dvd(&mut self, bytes: &[u8]) {
        let Some((flags, entries)) = bytes.split_first() else {
            return self.fault(rules::USER_DATA, "DVD caption data has no header");
        };
        let mut field = if flags & 0x80 != 0 { Field::One } else { Field::Two };
        for entry in entries.as_chunks::<3>().0.iter().take_while(|entry| entry[0] >= 0xFE) {
            self.dvd.push(Triplet::line21(field, [entry[1], entry[2]]));
            field = other(field);
        }
    }
}

fn other(field: Field) -> Field {
    if field == Field::One { Field::Two } else { Field::One }
}
