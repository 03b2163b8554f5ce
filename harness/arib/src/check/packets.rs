//! What B37 asks of each packet and of each field, beyond what makes a packet valid.

use ccproof_model::{Findings, Rule, Time, Unit};

use crate::b37::{Fields, Format, Header, Kind, Packet, ShortForm, analog};
use crate::decoder::MAX_CORRECTION;
use crate::rules;

/// "About every half second" (Supplement 2.3.3), with as much again allowed.
const MAX_SHARED_GAP: Time = Time::from_millis(1000);

#[derive(Clone, Copy, Default)]
struct Seen {
    time: Time,
    /// The area, in the last field that showed it.
    area: Option<usize>,
}

#[derive(Default)]
pub struct PacketRules {
    /// The time of the field, and whether it is the second of its frame.
    field: (Time, bool),
    /// The SDIDs of its packets, up to four.
    in_field: Vec<Format>,
    seen: [Option<Seen>; 4],
    /// Analog and mobile packets have shared a field, so they do not share an area.
    side_by_side: bool,
    has_dummies: bool,
    /// Whether the last short form data of each SDID was in the buffer send mode.
    buffered: [Option<bool>; 4],
    /// A habit is reported once for each SDID.
    habits: Vec<(Format, &'static Rule)>,
}

impl PacketRules {
    pub fn check(&mut self, packet: &Packet, unit: &Unit<'_>, line: u16, out: &mut dyn Findings) {
        let Some(format) = packet.format else { return };
        let mut report = |rule: &'static Rule, detail: &str| {
            out.finding(rule.at(unit.at, format!("{format}: {detail}")))
        };
        self.has_dummies |= packet.fault.is_none() && packet.header.kind == Kind::Dummy;
        self.placement(format, (unit.at.time, Fields::is_second(line)), &mut report);
        if packet.fault.is_some() {
            return;
        }
        let (header, form) = (packet.header, ShortForm(packet.data()));
        let captioned = header.format != Header::NO_CAPTION;
        let short = captioned && header.kind.is_short_form();
        let timed = short && header.start && format != Format::Analog;
        let analog = short && format == Format::Analog;
        let buffered = &mut self.buffered[format as usize];
        *buffered = short.then_some(header.buffered).or(*buffered);
        let flagged = header.start
            || header.end
            || header.language != 8
            || *buffered == Some(!header.buffered);
        let ticks = form.timing().correction(unit.rate).filter(|_| timed).unwrap_or(0);
        let unused_ecc = !header.ecc && packet.ecc_words().iter().any(|byte| *byte != 0);
        let mobile_crcs = short && format == Format::Mobile && form.crcs() != [None; 2];
        let habits = [
            (rules::RESERVED, header.reserved != [0; 4] || unused_ecc),
            (rules::NO_ECC, !header.ecc),
            (rules::DUMMY, captioned && header.kind == Kind::Dummy && flagged),
            (rules::SEND_MODE, short && header.buffered),
            (rules::EARLY, header.kind == Kind::Text && !header.buffered && ticks > 0),
            (rules::IDENTIFIER, analog && header.language != 1),
            (rules::TIME_TYPE, timed && form.timing().is_time()),
            (
                rules::USER_DATA,
                short && form.uses_user_data() || analog && analog::uses_user_area(form),
            ),
            (rules::MOBILE_GROUP, mobile_crcs),
        ];
        for (rule, _) in habits.into_iter().filter(|habit| habit.1) {
            if !self.habits.contains(&(format, rule)) {
                self.habits.push((format, rule));
                report(rule, "this is the first such packet");
            }
        }
        if Time::from_90khz(ticks.unsigned_abs()) > MAX_CORRECTION {
            report(rules::CORRECTION_LIMIT, &format!("{ticks} ticks of 90 kHz"));
        }
    }

    fn placement(
        &mut self,
        format: Format,
        field: (Time, bool),
        report: &mut dyn FnMut(&'static Rule, &str),
    ) {
        if std::mem::replace(&mut self.field, field) != field {
            self.in_field.clear();
        }
        if self.in_field.contains(&format) {
            return report(rules::ONE_PER_FIELD, "a second packet");
        }
        let area = self.in_field.len();
        self.in_field.push(format);
        if area == 3 {
            report(rules::AREAS, "a fourth packet");
        }
        let last = self.seen[format as usize];
        let seen = self.seen[format as usize].get_or_insert_default();
        seen.time = field.0;
        // Where a capture leaves dummies out, a packet alone in its field says little.
        if area > 0 || self.has_dummies {
            for (area, format) in self.in_field.iter().enumerate() {
                let before =
                    self.seen[*format as usize].as_mut().and_then(|seen| seen.area.replace(area));
                if let Some(before) = before.filter(|before| *before != area) {
                    report(
                        rules::AREA_ORDER,
                        &format!("{format} was in area {} and is in {}", before + 1, area + 1),
                    );
                }
            }
        }
        let sharers = [Format::Analog, Format::Mobile];
        self.side_by_side |= sharers.iter().all(|sharer| self.in_field.contains(sharer));
        let shared = !self.side_by_side
            && sharers.iter().all(|sharer| self.seen[*sharer as usize].is_some());
        let gap = last.map_or(Time::ZERO, |last| field.0 - last.time);
        if shared && sharers.contains(&format) && gap > MAX_SHARED_GAP {
            report(rules::SHARED_AREA, &format!("none for {:.1} s", gap.seconds()));
        }
    }
}
