//! The packets of one SDID, put back together as pages.

use ccproof_model::{Findings, FrameRate, Place, Time};

use super::analog::{self, AnalogPage};
use super::exchange::{self, Exchange};
use super::{Format, Header, Kind, Packet, ShortForm, Timing};
use crate::b24::{Ccis, Group, Pes};
use crate::rules;

/// The longest PES packet, with the slack of a last TS packet.
const MAX_PAGE: usize = 6 + 0xFFFF + 184;

/// What a packet completes.
#[derive(Clone, Debug)]
pub enum Assembled {
    /// `at` is the leading packet's place and `time` is when the page is shown.
    Digital {
        at: Place,
        time: Time,
        ccis: Option<Ccis>,
        superimpose: bool,
        group: Group,
    },
    Analog(AnalogPage),
    Exchange(Exchange),
}

#[derive(Clone, Copy, Debug)]
struct Leading {
    at: Place,
    time: Time,
    header: Header,
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Between,
    Inside(Leading),
    /// The page is lost and has been reported.
    Skipping,
}

#[derive(Debug, Default)]
pub struct Assembler {
    /// A page outlives a break in continuity if its CRC holds.
    pub lenient: bool,
    continuity: Option<u8>,
    ts_counter: u8,
    state: State,
    pes: Vec<u8>,
    analog: analog::Gatherer,
    exchange: exchange::Gatherer,
    last: Place,
}

impl Assembler {
    /// The packet's turn is taken, so that its loss is not reported a second time as a gap.
    pub fn skip_invalid(&mut self) {
        self.continuity = self.continuity.map(|last| (last + 1) & 15);
    }

    pub fn push(
        &mut self,
        packet: &Packet,
        at: Place,
        rate: FrameRate,
        out: &mut dyn Findings,
    ) -> Option<Assembled> {
        let header = packet.header;
        self.last = at;
        let previous = self.continuity.replace(header.continuity);
        if let Some(previous) = previous.filter(|last| (last + 1) & 15 != header.continuity) {
            let detail = format!("{} follows {previous}", header.continuity);
            let leads = header.start && header.kind.is_short_form();
            if matches!(self.state, State::Inside(_)) && !leads {
                // If the TS packets skip as well, one is gone and leniency would save nothing.
                let whole =
                    ShortForm(packet.data()).ts_counter().wrapping_sub(self.ts_counter) & 15 <= 1;
                out.finding(rules::CONTINUITY.at(at, detail).costing_text(whole && !self.lenient));
                if !self.lenient {
                    self.state = State::Skipping;
                } else if previous == header.continuity {
                    return None;
                }
            } else {
                out.finding(rules::CONTINUITY_GAP.at(at, detail));
                self.abandon_exchange(out);
            }
        }
        let form = ShortForm(packet.data());
        match header.kind {
            _ if header.format == Header::NO_CAPTION => None,
            Kind::Dummy => None,
            Kind::Undefined => {
                out.finding(rules::IDENTIFIER.at(at, "data identifier 110 is undefined"));
                None
            }
            Kind::Management | Kind::Text => {
                if let Some(fault) = form.fault() {
                    out.finding(rules::SHORT_FORM.at(at, fault));
                }
                match packet.format {
                    Some(Format::Analog) => self.analog(form, out),
                    _ => self.digital(header, form, rate, out),
                }
            }
            kind => {
                if self.exchange.is_interrupted_by(kind) {
                    self.abandon_exchange(out);
                }
                let record = self.exchange.push(kind, packet.data());
                let record = record.map_err(|fault| out.finding(rules::EXCHANGE.at(at, fault)));
                record.ok()?.map(Assembled::Exchange)
            }
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        if let State::Inside(leading) = std::mem::take(&mut self.state) {
            out.finding(rules::FLAGS.at(leading.at, "the stream ends before the end packet"));
        }
        if self.analog.abandon() {
            out.finding(rules::ANALOG_PAGE.at(self.last, "the stream ends inside a page"));
        }
        self.abandon_exchange(out);
    }

    fn abandon_exchange(&mut self, out: &mut dyn Findings) {
        if self.exchange.abandon() {
            out.finding(rules::EXCHANGE.at(self.last, "a record is shorter than its LI says"));
        }
    }

    fn analog(&mut self, form: ShortForm<'_>, out: &mut dyn Findings) -> Option<Assembled> {
        let at = self.last;
        let read = analog::Packet::read(analog::Packet::bytes_in(form));
        let (packet, flipped) =
            read.map_err(|fault| out.finding(rules::ANALOG_PACKET.at(at, fault))).ok()?;
        if flipped > 0 {
            out.finding(rules::ANALOG_CORRECTED.at(at, format!("{flipped} of 272 bits")));
        }
        if self.analog.is_interrupted_by(&packet) && self.analog.abandon() {
            out.finding(rules::ANALOG_PAGE.at(at, "a page lacks a block, and is lost"));
        }
        let page = self.analog.push(&packet);
        page.map_err(|fault| out.finding(rules::ANALOG_PAGE.at(at, fault)))
            .ok()?
            .map(Assembled::Analog)
    }

    fn digital(
        &mut self,
        header: Header,
        form: ShortForm<'_>,
        rate: FrameRate,
        out: &mut dyn Findings,
    ) -> Option<Assembled> {
        let (at, timing) = (self.last, form.timing());
        if let Some(fault) = form.ts_fault(header.start, header.end) {
            out.finding(rules::TS_PACKET.at(at, fault));
        }
        let follows = std::mem::replace(&mut self.ts_counter, form.ts_counter());
        if header.start {
            if let State::Inside(leading) = self.state {
                out.finding(
                    rules::FLAGS.at(leading.at, "the next page starts before the end packet"),
                );
            }
            let fault = match timing.correction(rate) {
                None => Some("a field has an undefined value"),
                Some(0) => None,
                Some(_) => {
                    (header.kind == Kind::Management).then_some("management data has a correction")
                }
            };
            fault.inspect(|fault| out.finding(rules::TIMING.at(at, *fault)));
            self.state =
                State::Inside(Leading { at, time: timing.display_time(at.time, rate), header });
            self.pes.clear();
        } else if timing != Timing::NONE {
            out.finding(rules::TIMING.at(at, "a packet that does not lead has display timing"));
        }
        let next = if header.end { State::Between } else { State::Skipping };
        let leading = match std::mem::replace(&mut self.state, next) {
            State::Inside(leading) if self.pes.len() <= MAX_PAGE => leading,
            State::Skipping => return None,
            _ => {
                out.finding(rules::FLAGS.at(at, "a packet belongs to no leading packet"));
                return None;
            }
        };
        if !header.start && (follows + 1) & 15 != form.ts_counter() {
            let detail = format!("continuity counter {} follows {follows}", form.ts_counter());
            out.finding(rules::TS_PACKET.at(at, detail));
        }
        self.pes.extend(form.payload());
        if !header.end {
            self.state = State::Inside(leading);
            return None;
        }
        self.complete(leading, form, out)
    }

    fn complete(
        &self,
        leading: Leading,
        last: ShortForm<'_>,
        out: &mut dyn Findings,
    ) -> Option<Assembled> {
        let Leading { at, time, header } = leading;
        let mut report =
            |rule: &'static ccproof_model::Rule, detail: &str| out.finding(rule.at(at, detail));
        let pes = Pes::read(&self.pes).map_err(|fault| report(rules::PES, fault)).ok()?;
        let group = Group::read(pes.group).map_err(|(rule, detail)| report(rule, &detail)).ok()?;
        if self.pes.get(3) != Some(&0xBD)
            || self.pes.get(8) != Some(&0x17)
            || self.pes.get(34) != Some(&0xF0)
        {
            report(rules::PES_HEADER, "its lengths are not those of Table 2-25");
        }
        if last.payload().len() == 1 {
            report(rules::CRC_SPLIT, &format!("the PES packet has {} bytes", self.pes.len()));
        }
        let right = ShortForm::crcs_of(Group::checked(pes.group).unwrap_or_default());
        for ((set, sent), right) in ['A', 'B'].into_iter().zip(last.crcs()).zip(right) {
            if let Some(sent) = sent.filter(|sent| *sent != right) {
                report(
                    rules::GROUP_CRC,
                    &format!("Group-{set} CRC is {sent:04x}, not {right:04x}"),
                );
            }
        }
        if group.language() != (header.kind == Kind::Text).then_some(header.language) {
            let id = group.language().unwrap_or(0);
            let detail =
                format!("{} in language {} holds data group {id}", header.kind, header.language);
            report(rules::IDENTIFIER, &detail);
        }
        Some(Assembled::Digital { at, time, ccis: pes.ccis, superimpose: pes.superimpose, group })
    }
}
