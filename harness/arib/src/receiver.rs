//! Any of the three ARIB payloads, to data groups with their display times.

use ccproof_model::{Findings, Payload, Place, Settings, Time, Unit};

use crate::b24::{Body, Ccis, Group, Pes};
use crate::b37::exchange::Exchange;
use crate::b37::{Assembled, Assembler, Format, Kind, Packet};
use crate::{rules, settings};

/// How long an untimed statement stays if no wait says.
const UNTIMED_TEXT: Time = Time::from_millis(2000);
/// The pause after any other untimed statement.
const UNTIMED_PAUSE: Time = Time::from_millis(200);

#[derive(Clone, Debug)]
pub struct Caption {
    /// Where and when it began to arrive.
    pub at: Place,
    /// When it is shown.
    pub time: Time,
    /// The format that the SDID names, if it came in packets.
    pub sdid: Option<Format>,
    pub ccis: Option<Ccis>,
    pub superimpose: bool,
    /// An analog page is a statement with units in the analog coding, led by the screen
    /// initialization unit or the NUL unit of B5.1.
    pub group: Group,
}

impl Caption {
    /// The format that the carriage declares.
    pub fn declared_format(&self) -> Option<Format> {
        self.sdid.or_else(|| self.ccis?.style().map(Format::of_style))
    }
}

/// What one unit brought.
#[derive(Default)]
pub struct Arrival {
    pub packet: Option<Packet>,
    pub caption: Option<Caption>,
    pub exchange: Option<Exchange>,
}

#[derive(Debug, Default)]
pub struct Receiver {
    lenient: bool,
    assemblers: [Assembler; 4],
    /// When the next untimed group is shown.
    untimed: Time,
}

impl Receiver {
    pub fn new(lenient: bool) -> Self {
        let mut receiver = Self { lenient, ..Self::default() };
        receiver.assemblers.iter_mut().for_each(|assembler| assembler.lenient = lenient);
        receiver
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) -> Arrival {
        let caption = match &unit.payload {
            Payload::Ancillary { words, .. } => return self.ancillary(words, unit, out),
            Payload::Pes(bytes) => Self::plain(Pes::read(bytes), unit.at, out),
            Payload::DataGroup(bytes) => {
                self.untimed = self.untimed.max(unit.at.time);
                let at = Place { time: self.untimed, ..unit.at };
                let caption = Self::plain(Pes::read_data_packet(bytes), at, out);
                if let Some(statement) = caption.iter().find(|c| c.group.language().is_some()) {
                    let (waits, writes) = statement.group.duration();
                    let end = at.time + waits + if writes { UNTIMED_TEXT } else { UNTIMED_PAUSE };
                    self.untimed = unit.rate.time_of(unit.rate.frame_at(end));
                }
                caption
            }
            _ => None,
        };
        Arrival { caption, ..Arrival::default() }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        self.assemblers.iter_mut().for_each(|assembler| assembler.finish(out));
    }

    fn plain(pes: Result<Pes<'_>, &str>, at: Place, out: &mut dyn Findings) -> Option<Caption> {
        let Pes { ccis, superimpose, group } =
            pes.map_err(|fault| out.finding(rules::PES.at(at, fault))).ok()?;
        let group =
            Group::read(group).map_err(|(rule, fault)| out.finding(rule.at(at, fault))).ok()?;
        Some(Caption { at, time: at.time, sdid: None, ccis, superimpose, group })
    }

    fn ancillary(&mut self, words: &[u16], unit: &Unit<'_>, out: &mut dyn Findings) -> Arrival {
        let mut findings = Vec::new();
        let packet = Packet::read(words, unit.at, &mut findings);
        // Such a packet is invalid, but the data group's CRC can still vouch for its text.
        let forgivable =
            packet.fault.is_some_and(|rule| [rules::CHECKSUM, rules::FORMAT].contains(&rule));
        let costs = forgivable && !self.lenient && packet.header.kind == Kind::Text;
        findings.into_iter().for_each(|finding| out.finding(finding.costing_text(costs)));
        let (sdid, mut arrival) = (packet.format, Arrival::default());
        if let Some(format) = sdid {
            let assembler = &mut self.assemblers[format as usize];
            if packet.fault.is_some() && !(forgivable && self.lenient) {
                assembler.skip_invalid();
            } else {
                match assembler.push(&packet, unit.at, unit.rate, out) {
                    Some(Assembled::Digital { at, time, ccis, superimpose, group }) => {
                        arrival.caption =
                            Some(Caption { at, time, sdid, ccis, superimpose, group });
                    }
                    Some(Assembled::Analog(page)) => {
                        let group = Group::new(Body::Statement(1), page.into_statement());
                        // The frame after the last block stands in for the PTS (Supplement 2.3.1).
                        let frame = unit.at.time.ticks() / unit.rate.period().ticks();
                        let (at, time) = (unit.at, unit.rate.time_of(frame + 1));
                        arrival.caption =
                            Some(Caption { at, time, sdid, ccis: None, superimpose: false, group });
                    }
                    Some(Assembled::Exchange(record)) => arrival.exchange = Some(record),
                    None => {}
                }
            }
        }
        Arrival { packet: Some(packet), ..arrival }
    }
}

/// Picks one of the caption streams that may come side by side.
#[derive(Debug, Default)]
pub struct Selector {
    wanted: Option<Format>,
    superimpose: bool,
    /// A conversion, and no setting, chose the format.
    converting: bool,
    best: Option<Format>,
    noted: bool,
}

impl Selector {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let (wanted, superimpose) =
            (settings.get(settings::FORMAT)?, settings.flag(settings::SUPERIMPOSE));
        Ok(Self { wanted, superimpose, ..Self::default() })
    }

    pub fn only(self, format: Format) -> Self {
        Self { wanted: Some(format), converting: true, ..self }
    }

    /// Unless a format is asked for, HD goes before SD, SD before mobile and mobile before analog.
    pub fn takes(&mut self, caption: &Caption, out: &mut dyn Findings) -> bool {
        let rank = |format: &Format| (*format == Format::Analog, *format);
        self.best = self.best.into_iter().chain(caption.sdid).min_by_key(rank);
        let setting = match caption.sdid {
            _ if caption.superimpose != self.superimpose => {
                format!(
                    "{}={}",
                    settings::SUPERIMPOSE,
                    if caption.superimpose { "yes" } else { "no" }
                )
            }
            Some(format) if caption.sdid != self.wanted.or(self.best) => {
                format!("{}={format}", settings::FORMAT)
            }
            _ => return true,
        };
        if caption.group.language().is_some() && !std::mem::replace(&mut self.noted, true) {
            out.finding(match caption.sdid {
                Some(format) if self.converting && caption.sdid != self.wanted => {
                    let loss =
                        format!("it does not start from {format} captions, which are left out");
                    rules::CONVERSION.at(caption.at, loss)
                }
                _ => rules::OTHER_CAPTIONS.at(caption.at, format!("set {setting} for them")),
            });
        }
        false
    }
}
