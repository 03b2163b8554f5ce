//! Makes a CDP for each frame, sound or with chosen faults.

use ccproof_model::{Error, Findings, FrameRate, Payload, Settings, TimeCode, Triplet, Unit};

use super::fault::{Fault, Faults};
use super::services::Carousel;
use super::*;
use crate::frames::{MAX_CC_COUNT, padded};
use crate::options;
use crate::rules::CANNOT_HOLD;

/// Leaves room in 255 bytes for every other section at its longest.
const MAX_FUTURE_LEN: u8 = 32;

pub struct Builder {
    rate: FrameRate,
    counter: u16,
    time_code: bool,
    /// Frames by which the time code has jumped.
    time_code_lead: u64,
    services_per_packet: usize,
    future_len: Option<u8>,
    pub(super) faults: Faults,
    carousel: Carousel,
    packet: Vec<u8>,
}

impl Builder {
    pub fn new(rate: FrameRate, settings: &Settings) -> Result<Self, Error> {
        let faults: Faults = options::get(settings, "cdp-fault")?.unwrap_or_default();
        let needs_time_code = [Fault::TimeCode, Fault::TimeCodeJump, Fault::SectionOrder];
        Ok(Self {
            rate,
            counter: options::get(settings, "cdp-counter")?.unwrap_or(0),
            time_code: settings.flag("cdp-time-code")
                || needs_time_code.iter().any(|fault| faults.ever(*fault)),
            time_code_lead: 0,
            services_per_packet: options::within(settings, "cdp-services", 1..=15)?.unwrap_or(15),
            future_len: options::within(settings, "cdp-future", 0..=MAX_FUTURE_LEN)?,
            faults,
            carousel: Carousel::default(),
            packet: Vec::new(),
        })
    }

    /// Takes a directory for the packets to come, and reports what one packet has no room for.
    pub fn admit(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let (len, most, what) = match &unit.payload {
            Payload::Directory(entries) => {
                self.carousel.replace(&entries[..entries.len().min(MAX_SERVICES)]);
                (entries.len(), MAX_SERVICES, "services")
            }
            _ => (unit.triplets().len(), MAX_CC_COUNT, "triplets in a frame"),
        };
        if len > most {
            out.finding(CANNOT_HOLD.at(unit.at, format!("CDPs hold {most} {what}, not {len}")));
        }
    }

    /// The newest directory has been sent whole.
    pub fn is_settled(&self) -> bool {
        self.carousel.is_settled()
    }

    /// The packet for `frame`. Without `cc_data`, it holds null pairs and padding.
    pub fn build(&mut self, frame: u64, cc_data: &[Triplet]) -> &[u8] {
        let faults = std::mem::take(&mut self.faults);
        let has = |fault| faults.has(fault, frame);
        if has(Fault::Switch) {
            self.carousel.switch();
        }
        if has(Fault::Switch) || has(Fault::SequenceGap) {
            self.counter = self.counter.wrapping_add(1000);
        }
        self.packet.clear();
        self.packet.resize(HEADER_LEN, 0);
        let mut flags = if has(Fault::Inactive) { 1 } else { ACTIVE | 1 };
        if self.time_code {
            flags |= TIME_CODE_PRESENT;
            self.time_code_lead += u64::from(has(Fault::TimeCodeJump));
            self.time_code_section(frame + self.time_code_lead, has(Fault::TimeCode));
        }
        if !has(Fault::NoCcData) {
            flags |= CC_DATA_PRESENT;
            self.cc_data_section(frame, cc_data, has(Fault::CcCount));
        }
        if has(Fault::SectionOrder) {
            self.packet[HEADER_LEN..].rotate_left(5);
        }
        flags |= self.services_section(&has);
        if self.future_len.is_some() || has(Fault::SectionId) {
            let len = self.future_len.unwrap_or(0);
            self.packet.extend([if has(Fault::SectionId) { 0xF0 } else { 0x75 }, len]);
            // Section ids as content trip a reader that searches instead of skipping.
            self.packet.extend((TIME_CODE_ID..=FOOTER_ID).cycle().take(len.into()));
        }
        self.close(flags, &has);
        self.faults = faults;
        &self.packet
    }

    fn time_code_section(&mut self, frame: u64, invalid: bool) {
        let code = TimeCode::from_frame(frame, self.rate, self.rate.ratio().1 != 1);
        let (frames, field) = match self.rate.nominal() {
            50.. => (code.frames / 2, code.frames % 2),
            _ => (code.frames, 0),
        };
        let bcd = |number: u8| number / 10 * 16 + number % 10;
        self.packet.extend([
            TIME_CODE_ID,
            0xC0 | bcd((code.hours % 24) as u8),
            0x80 | bcd(if invalid { 60 } else { code.minutes }),
            field << 7 | bcd(code.seconds),
            u8::from(code.drop_frame) << 7 | bcd(frames),
        ]);
    }

    fn cc_data_section(&mut self, frame: u64, cc_data: &[Triplet], one_more: bool) {
        let start = self.packet.len();
        self.packet.extend([CC_DATA_ID, 0xE0]);
        let all = padded(cc_data, self.rate, frame).chain(one_more.then_some(Triplet::PADDING));
        for triplet in all.take(MAX_CC_COUNT) {
            self.packet.extend(triplet.0);
            self.packet[start + 1] += 1;
        }
    }

    /// Returns the header's flags for the section.
    fn services_section(&mut self, has: &dyn Fn(Fault) -> bool) -> u8 {
        let start = self.packet.len();
        self.packet.extend([SERVICES_ID, 0]);
        let Some(mut flags) = self.carousel.next(self.services_per_packet, &mut self.packet) else {
            self.packet.truncate(start);
            return 0;
        };
        flags ^= flip(has(Fault::ServiceChange), SET_CHANGE);
        flags &= !flip(has(Fault::ServiceSet), SET_COMPLETE);
        let count = (self.packet.len() - start) / SERVICE_ENTRY_LEN;
        self.packet[start + 1] = 0x80 | flags << 2 | count as u8;
        if let Some(number) = self.packet.get_mut(start + 2) {
            *number ^= flip(has(Fault::ServiceNumber), 1);
        }
        SERVICES_PRESENT | flags
    }

    /// Fills in the header and adds the footer.
    fn close(&mut self, mut flags: u8, has: &dyn Fn(Fault) -> bool) {
        let [high, low] = self.counter.to_be_bytes();
        self.counter = self.counter.wrapping_add(1);
        self.packet.extend([FOOTER_ID, high, low ^ flip(has(Fault::FooterCounter), 1)]);
        let len = self.packet.len() as u8 + u8::from(!has(Fault::Footer));
        let rate = match self.rate.code() {
            _ if has(Fault::FrameRate) => 0,
            // The rate with the same cc_count, where there is one.
            code if has(Fault::RateChange) => [2, 1, 6, 5, 4, 3, 8, 7][usize::from(code - 1)],
            code => code,
        };
        flags ^= flip(has(Fault::SectionFlags), TIME_CODE_PRESENT);
        flags ^= flip(has(Fault::ServiceFlags), SET_START);
        self.packet[..HEADER_LEN].copy_from_slice(&[
            IDENTIFIER[0],
            IDENTIFIER[1] ^ flip(has(Fault::Identifier), 1),
            len - flip(has(Fault::Length), 5),
            rate << 4 | flip(!has(Fault::ReservedBits), 0x0F),
            flags,
            high,
            low,
        ]);
        if !has(Fault::Footer) {
            self.packet.push(sum(&self.packet).wrapping_neg() ^ flip(has(Fault::Checksum), 0x55));
        }
        if has(Fault::Truncated) {
            self.packet.truncate(self.packet.len() / 2);
        }
    }
}

/// `bits` if `on`, or else none.
fn flip(on: bool, bits: u8) -> u8 {
    if on { bits } else { 0 }
}
