//! One CDP taken apart, with all that is wrong with it alone.

use ccproof_model::{FrameRate, Rule, TimeCode};

use super::*;
use crate::frames::{says_something, triplets};
use crate::rules::*;

#[derive(Default)]
pub struct Packet<'a> {
    pub rate: Option<FrameRate>,
    pub counter: u16,
    pub time_code: Option<TimeCode>,
    /// Triplets.
    pub cc_data: &'a [u8],
    /// The section's [`SET_FLAGS`], and its entries.
    pub services: Option<(u8, &'a [u8])>,
    /// The footer shows that the packet did not arrive as it was sent (11.2.5.1).
    pub damaged: bool,
    pub faults: Vec<(&'static Rule, String)>,
}

#[inline]
pub fn stated_rate(packet: &[u8]) -> Option<FrameRate> {
    FrameRate::from_code(packet.get(3)? >> 4)
}

/// The length of the section at the start of `bytes`, if its id is one that 11.2 allows.
#[inline]
fn section_len(bytes: &[u8]) -> Option<usize> {
    let count = usize::from(bytes.get(1).copied().unwrap_or(0));
    match *bytes.first()? {
        TIME_CODE_ID => Some(5),
        CC_DATA_ID => Some(2 + 3 * (count & 0x1F)),
        SERVICES_ID => Some(2 + SERVICE_ENTRY_LEN * (count & 0x0F)),
        FOOTER_ID => Some(FOOTER_LEN),
        id => FUTURE_IDS.contains(&id).then_some(2 + count),
    }
}

/// The length of the CDP that starts `bytes`. Sections that lead to a footer outvote `cdp_length`.
pub fn measure(bytes: &[u8]) -> Option<usize> {
    let &[0x96, 0x69, stated, _, _, high, low, first_id, ..] = bytes else { return None };
    section_len(&[first_id])?;
    let stated = usize::from(stated);
    let mut end = HEADER_LEN;
    while let Some(rest) = bytes.get(end..).filter(|_| end + FOOTER_LEN <= 255) {
        let Some(len) = section_len(rest) else { break };
        end += len;
        if rest.starts_with(&[FOOTER_ID, high, low]) {
            let after = rest.get(FOOTER_LEN - 1..).unwrap_or_default();
            let after = after.strip_prefix(&NULLS).unwrap_or(after);
            let no_checksum = after.is_empty() || after.starts_with(&IDENTIFIER);
            return Some(if stated + 1 == end && no_checksum { stated } else { end });
        }
    }
    Some(stated.max(HEADER_LEN))
}

/// Table 26. From 50 Hz up, frames are counted in pairs, and `tc_field_flag` is added.
fn time_code([hours, minutes, seconds, frames]: [u8; 4], rate: FrameRate) -> Option<TimeCode> {
    let decimal = |bcd: u8, end: u32| {
        Some((bcd >> 4) * 10 + (bcd & 15)).filter(|n| bcd & 15 < 10 && u32::from(*n) < end)
    };
    Some(TimeCode {
        hours: decimal(hours & 0x3F, 24)?.into(),
        minutes: decimal(minutes & 0x7F, 60)?,
        seconds: decimal(seconds & 0x7F, 60)?,
        frames: match rate.nominal() {
            fast @ 50.. => 2 * decimal(frames & 0x3F, fast / 2)? + (seconds >> 7),
            slow => decimal(frames & 0x3F, slow)?,
        },
        drop_frame: frames & 0x80 != 0,
    })
}

impl<'a> Packet<'a> {
    /// Keeps whatever can be found in a damaged packet.
    pub fn parse(bytes: &'a [u8]) -> Self {
        let mut packet = Self { damaged: true, ..Self::default() };
        let Some((header, mut rest)) = bytes.split_first_chunk::<HEADER_LEN>() else {
            packet.fault(CDP_LENGTH, format!("{} bytes are too few for a header", bytes.len()));
            return packet;
        };
        packet.header(header, bytes.len());

        let (mut present, mut last_id) = (0, 0);
        while let Some(&id) = rest.first().filter(|id| **id != FOOTER_ID) {
            let len = section_len(rest).unwrap_or_else(|| {
                packet.fault(CDP_SECTION_ID, format!("id {id:02X}"));
                2 + rest.get(1).map_or(0, |len| usize::from(*len))
            });
            let section;
            (section, rest) = rest.split_at(len.min(rest.len()));
            if (TIME_CODE_ID..=SERVICES_ID).contains(&id) {
                if id <= last_id {
                    packet.fault(CDP_SECTION_ORDER, format!("{id:02X} follows {last_id:02X}"));
                }
                present |= TIME_CODE_PRESENT >> (id - TIME_CODE_ID);
            }
            last_id = id;
            match *section {
                [TIME_CODE_ID, a, b, c, d] => packet.time_code([a, b, c, d]),
                [CC_DATA_ID, count, ref data @ ..] => packet.cc_data(count, data),
                [SERVICES_ID, flags, ref entries @ ..] => {
                    packet.marker("the service information's marker bit", flags, 0x80);
                    packet.services = Some((flags >> 2 & SET_FLAGS, entries));
                }
                _ => {}
            }
        }
        packet.flags(header[4], present);
        packet.footer(rest, bytes);
        packet
    }

    #[cold]
    fn fault(&mut self, rule: &'static Rule, detail: String) {
        self.faults.push((rule, detail));
    }

    #[inline]
    fn marker(&mut self, name: &str, byte: u8, ones: u8) {
        if byte & ones != ones {
            self.fault(CDP_RESERVED, format!("{name} in {byte:02X}"));
        }
    }

    fn header(&mut self, header: &[u8; HEADER_LEN], len: usize) {
        let [first, second, stated, rate, flags, high, low] = *header;
        if [first, second] != IDENTIFIER {
            self.fault(CDP_IDENTIFIER, format!("{first:02X} {second:02X}"));
        }
        if usize::from(stated) != len {
            self.fault(CDP_LENGTH, format!("{stated}, in a packet of {len} bytes"));
        }
        self.rate = stated_rate(header);
        if self.rate.is_none() {
            self.fault(CDP_FRAME_RATE, format!("code {}", rate >> 4));
        }
        self.marker("the four bits after cdp_frame_rate", rate, 0x0F);
        self.marker("the last bit of the header's flags", flags, 0x01);
        self.counter = u16::from_be_bytes([high, low]);
    }

    fn time_code(&mut self, bytes: [u8; 4]) {
        let [hours, minutes, ..] = bytes;
        self.marker("the two bits before the hours", hours, 0xC0);
        self.marker("the bit before the minutes", minutes, 0x80);
        let rate = self.rate.unwrap_or_default();
        self.time_code = time_code(bytes, rate);
        if self.time_code.is_none() {
            self.fault(CDP_TIME_CODE, format!("{bytes:02X?} at {rate} frames a second"));
        }
    }

    fn cc_data(&mut self, count: u8, data: &'a [u8]) {
        self.marker("the three bits before cc_count", count, 0xE0);
        if let Some(rate) = self.rate.filter(|rate| rate.cc_count() != usize::from(count & 0x1F)) {
            let (count, due) = (count & 0x1F, rate.cc_count());
            self.fault(CDP_CC_COUNT, format!("{count}, where {rate} frames a second need {due}"));
        }
        if self.cc_data.is_empty() {
            self.cc_data = data;
        }
    }

    fn flags(&mut self, flags: u8, present: u8) {
        if flags & 0xE0 != present {
            let detail = format!("{:03b} for sections {:03b}", flags >> 5, present >> 5);
            self.fault(CDP_SECTION_FLAGS, detail + " (time code, cc_data, services)");
        }
        let (stated, repeated) = (flags & SET_FLAGS, self.services.map_or(0, |section| section.0));
        if stated != repeated {
            let detail = format!("{:03b} in the header, not {:03b}", stated >> 2, repeated >> 2);
            self.fault(CDP_SERVICE_FLAGS, detail);
        }
        if flags & ACTIVE == 0 && triplets(self.cc_data).any(says_something) {
            self.fault(CDP_INACTIVE, format!("flags {flags:02X}"));
        }
    }

    fn footer(&mut self, footer: &[u8], whole: &[u8]) {
        let &[_, high, low, ref after @ ..] = footer else {
            return self.fault(CDP_FOOTER, "the sections run to the packet's end".into());
        };
        let counter = u16::from_be_bytes([high, low]);
        self.damaged = counter != self.counter;
        if self.damaged {
            self.fault(CDP_FOOTER_COUNTER, format!("{counter}, after {}", self.counter));
        }
        let [checksum, spare @ ..] = after else {
            return self.fault(CDP_FOOTER, "the packet ends before packet_checksum".into());
        };
        let total = sum(&whole[..whole.len() - spare.len()]);
        if total != 0 {
            self.damaged = true;
            let due = checksum.wrapping_sub(total);
            self.fault(CDP_CHECKSUM, format!("{checksum:02X}, not {due:02X}"));
        }
        if !spare.is_empty() && usize::from(whole[2]) == whole.len() {
            self.fault(CDP_LENGTH, format!("{} bytes follow the footer", spare.len()));
        }
    }
}
