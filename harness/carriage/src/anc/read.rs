//! Ancillary packets to units.

use ccproof_model::{
    Error, Field, FrameRate, Payload, Place, Settings, Time, Triplet, Unit, UnitSink,
};

use super::{B37_DID, CDP, CEA_608, carries_captions, checksum, word, words};
use crate::frames::{says_something, triplets};
use crate::rules::{ANC_CHECKSUM, ANC_LENGTH, ANC_PARITY, ANC_TWO_SOURCES};
use crate::{cdp, options};

/// Many signals carry line 21 twice, in CDPs and in 608 packets. The first to speak has the field
/// until it has been silent for this long.
const HOLD: Time = Time::from_millis(2000);

#[derive(Clone, Copy, Default)]
struct Owner {
    is_608: bool,
    until: Time,
    reported: bool,
}

/// Holds one picture's `cc_data` back until the picture's last packet has come.
#[derive(Default)]
pub struct Reader {
    forced_rate: Option<FrameRate>,
    rate: FrameRate,
    stream: cdp::Stream,
    at: Place,
    from_cdp: Vec<Triplet>,
    from_608: Vec<Triplet>,
    owners: [Owner; 2],
    seen_cdp: bool,
    seen_608: bool,
    bytes: Vec<u8>,
}

impl Reader {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let forced_rate = options::rate(settings)?;
        Ok(Self { forced_rate, rate: forced_rate.unwrap_or_default(), ..Self::default() })
    }

    /// The rate of units until a CDP states one.
    pub fn assume(&mut self, rate: FrameRate) {
        if !self.seen_cdp {
            self.rate = self.forced_rate.unwrap_or(rate);
        }
    }

    /// Takes ten-bit words from DID to checksum. Packets without captions are ignored.
    pub fn packet(
        &mut self,
        at: Place,
        line: u16,
        words: &[u16],
        out: &mut dyn UnitSink,
    ) -> Result<(), Error> {
        let (true, [covered @ .., stated]) = (carries_captions(words), words) else {
            return Ok(());
        };
        if words[0] as u8 == B37_DID {
            self.move_to(at, out)?;
            let payload = Payload::Ancillary { line, words: words.into() };
            return out.unit(&Unit { at, rate: self.rate, payload });
        }
        if let Some(index) = covered.iter().position(|found| *found != word(*found as u8)) {
            out.finding(ANC_PARITY.at(at, format!("word {index} is {:03X}", covered[index])));
        }
        let due = checksum(covered);
        if *stated != due {
            out.finding(ANC_CHECKSUM.at(at, format!("{stated:03X}, not {due:03X}")));
        }
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        bytes.extend(covered.iter().map(|word| *word as u8));
        let result = self.eight_bit(at, line, &bytes, out);
        self.bytes = bytes;
        result
    }

    /// Takes the low bytes of a packet's words, without its checksum.
    pub fn eight_bit(
        &mut self,
        at: Place,
        line: u16,
        bytes: &[u8],
        out: &mut dyn UnitSink,
    ) -> Result<(), Error> {
        let &[did, sdid, count, ref data @ ..] = bytes else {
            out.finding(ANC_LENGTH.at(at, "the packet ends within its header"));
            return Ok(());
        };
        if usize::from(count) != data.len() {
            out.finding(ANC_LENGTH.at(at, format!("{} words, not {count}", data.len())));
        }
        self.move_to(at, out)?;
        match ([did, sdid], data) {
            (CDP, _) => {
                if !self.from_cdp.is_empty() {
                    self.finish(out)?;
                }
                let packet = cdp::Packet::parse(data);
                let stated = self.stream.rate_with(&packet);
                self.rate = self.forced_rate.or(stated).unwrap_or(self.rate);
                (self.at, self.seen_cdp) = (at, true);
                self.from_cdp.extend(triplets(packet.cc_data));
                self.stream.push(packet, at, self.rate, out)?;
            }
            (CEA_608, &[place, first, second, ..]) => {
                if self.from_608.len() >= self.rate.cc_count() {
                    self.finish(out)?;
                }
                let field = if place & 0x80 != 0 { Field::One } else { Field::Two };
                self.seen_608 = true;
                self.from_608.push(Triplet::line21(field, [first, second]));
            }
            (CEA_608, _) => out.finding(ANC_LENGTH.at(at, "a 608 packet needs three words")),
            ([B37_DID, _], _) => self.packet(at, line, &words([did, sdid], data), out)?,
            _ => {}
        }
        Ok(())
    }

    fn move_to(&mut self, at: Place, out: &mut dyn UnitSink) -> Result<(), Error> {
        if at.time != self.at.time {
            self.finish(out)?;
            self.at = at;
        }
        Ok(())
    }

    /// Sends the picture that is being held.
    pub fn finish(&mut self, out: &mut dyn UnitSink) -> Result<(), Error> {
        if self.seen_608 {
            self.choose(Field::Two, out);
            self.choose(Field::One, out);
            self.from_608.clear();
        }
        if !self.from_cdp.is_empty() {
            let payload = Payload::CcData(self.from_cdp.as_slice().into());
            out.unit(&Unit { at: self.at, rate: self.rate, payload })?;
            self.from_cdp.clear();
        }
        Ok(())
    }

    /// Leaves in `from_cdp` the field's pairs from whichever source has it.
    fn choose(&mut self, field: Field, out: &mut dyn UnitSink) {
        let in_field = |triplet: &Triplet| triplet.field() == Some(field);
        let speaks = |source: &[Triplet]| {
            source.iter().any(|triplet| in_field(triplet) && says_something(*triplet))
        };
        let (in_cdp, in_608) = (speaks(&self.from_cdp), speaks(&self.from_608));
        let owner = &mut self.owners[field as usize];
        if self.at.time >= owner.until {
            owner.is_608 = !in_cdp && (in_608 || !self.seen_cdp);
        }
        let (kept, ignored) = if owner.is_608 { (in_608, in_cdp) } else { (in_cdp, in_608) };
        if kept {
            owner.until = self.at.time + HOLD;
        }
        if ignored && !std::mem::replace(&mut owner.reported, true) {
            let source = if owner.is_608 { "608 packets" } else { "CDPs" };
            let detail = format!("field {} is taken from the {source}", field as u8 + 1);
            out.finding(ANC_TWO_SOURCES.at(self.at, detail));
        }
        if owner.is_608 {
            self.from_cdp.retain(|triplet| !in_field(triplet));
            self.from_cdp.splice(..0, self.from_608.iter().copied().filter(in_field));
        }
    }
}
