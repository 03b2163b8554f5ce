//! What a receiver holds, and what each packet changes (CTA-608-E 9.2, 9.5, E.7.3).

use std::collections::BTreeMap;

use ccproof_model::{Events, Findings, Place, Record};

use super::assembler::{Assembler, report};
use super::composite::split;
use super::packet::{Class, Fault, OUT_OF_BAND, Packet};
use super::value::Value;
use crate::line::Received;
use crate::rules;
use crate::service::{Service, record};

/// A value that has arrived whole and valid.
#[derive(Clone, Debug)]
pub struct Update {
    /// Never a composite.
    pub packet: Packet,
    pub value: Value,
    /// Which composite it came in.
    pub composite: Option<u8>,
    pub out_of_band: bool,
    /// It is not a repeat of what was held.
    pub fresh: bool,
    /// It has cleared the rest of its class.
    pub new_program: bool,
}

impl Update {
    /// The value, if it is about the programme now on this channel.
    pub fn current(&self) -> Option<&Value> {
        (self.packet.class == Class::Current && !self.out_of_band).then_some(&self.value)
    }

    /// Where it is held: by class, type and, in a channel map, user channel.
    pub fn key(&self) -> Key {
        let user = match self.value {
            Value::ChannelMap { user, .. } => user,
            _ => 0,
        };
        (self.packet.class, self.packet.kind, user)
    }
}

pub type Key = (Class, u8, u16);

const PROGRAM_ID: u8 = 0x01;
const TITLE: u8 = 0x03;

/// Holds at most one value for each of 7 classes and 127 types, and 1024 channel map entries.
#[derive(Clone, Debug, Default)]
pub struct Receiver {
    assembler: Assembler,
    held: BTreeMap<Key, Value>,
    at: Place,
}

fn is_out_of_band(class: Class, kind: u8) -> bool {
    kind & OUT_OF_BAND != 0 && !(class == Class::Miscellaneous && kind <= 0x43)
}

impl Receiver {
    /// Takes whatever field 2 received.
    pub fn updates(
        &mut self,
        at: Place,
        received: Received,
        out: &mut dyn Findings,
    ) -> Vec<Update> {
        let packet = match received {
            Received::Xds { bytes, intact, resumed } => {
                self.at = at;
                self.assembler.take(at, bytes, intact, resumed, out)
            }
            Received::Lost => {
                *self = Self::default();
                None
            }
            _ => None,
        };
        packet.map(|packet| self.accept(packet, out)).unwrap_or_default()
    }

    pub fn accept(&mut self, packet: Packet, out: &mut dyn Findings) -> Vec<Update> {
        let (composite, packets) = match split(&packet) {
            None => (None, vec![packet]),
            Some(Ok((number, packets))) => (Some(number), packets),
            Some(Err(fault)) => {
                self.refuse(&packet, fault, out);
                return Vec::new();
            }
        };
        packets.into_iter().filter_map(|packet| self.hold(packet, composite, out)).collect()
    }

    fn refuse(&self, packet: &Packet, fault: Fault, out: &mut dyn Findings) {
        let (rule, why) = match fault {
            Fault::Short => (rules::XDS_VALUE, "too short".to_owned()),
            Fault::Range(field) => (rules::XDS_VALUE, format!("bad {field}")),
            Fault::Rating => (rules::RATING_INVALID, String::new()),
        };
        report(rule, self.at, packet, &why, out);
    }

    fn get(&self, class: Class, kind: u8) -> Option<&Value> {
        self.held.get(&(class, kind, 0))
    }

    fn read(&self, packet: &Packet, out: &mut dyn Findings) -> Option<Value> {
        let Packet { class, kind, ref characters } = *packet;
        let band = if is_out_of_band(class, kind) { OUT_OF_BAND } else { 0 };
        let parsed = Value::parse(class, kind & !band, characters);
        let mut value = parsed.map_err(|fault| self.refuse(packet, fault, out)).ok()?;
        let mut breach = |rule| report(rule, self.at, packet, "", out);
        if class == Class::Future
            && kind != band | PROGRAM_ID
            && self.get(class, band | PROGRAM_ID).is_none()
        {
            breach(rules::XDS_FUTURE_ORDER);
            return None;
        }
        if value.reserved_bits().iter().zip(characters).any(|(bits, byte)| bits & byte != 0) {
            breach(rules::XDS_RESERVED);
        }
        match &mut value {
            Value::ProgramType { keywords }
                if !keywords.first().is_some_and(|first| first.is_basic())
                    || !keywords.is_sorted_by_key(|keyword| !keyword.is_basic()) =>
            {
                breach(rules::XDS_KEYWORD_ORDER);
            }
            Value::Undefined { code, .. } => {
                *code = kind;
                if class != Class::Private && self.get(class, kind).is_none() {
                    breach(rules::XDS_UNDEFINED);
                }
            }
            _ => {}
        }
        Some(value)
    }

    fn hold(
        &mut self,
        packet: Packet,
        composite: Option<u8>,
        out: &mut dyn Findings,
    ) -> Option<Update> {
        let value = self.read(&packet, out)?;
        let (class, out_of_band) = (packet.class, is_out_of_band(packet.class, packet.kind));
        let mut update =
            Update { packet, value, composite, out_of_band, fresh: true, new_program: false };
        let old = self.held.remove(&update.key());
        let replaces = old.as_ref().is_some_and(|old| *old != update.value);
        update.fresh =
            replaces || old.is_none() || matches!(update.value, Value::WeatherMessage { .. });
        match (&update.value, class, old) {
            (Value::EndOfProgram, ..) => update.new_program = update.fresh,
            (Value::ProgramId(_), ..)
            | (Value::Title { .. } | Value::Description { .. }, Class::Current, _) => {
                update.new_program = replaces;
            }
            // Without an ID or a title there is no telling where a programme ends.
            (Value::Rating(new), Class::Current, Some(Value::Rating(old)))
                if replaces
                    && !out_of_band
                    && self.get(class, PROGRAM_ID).or(self.get(class, TITLE)).is_some() =>
            {
                report(
                    rules::RATING_CHANGED,
                    self.at,
                    &update.packet,
                    &format!("{old} to {new}"),
                    out,
                );
            }
            (Value::OutOfBandChannel { .. }, ..) if update.fresh => {
                self.held.retain(|(class, kind, _), _| !is_out_of_band(*class, *kind));
            }
            (
                Value::ChannelMapHeader { version, .. },
                _,
                Some(Value::ChannelMapHeader { version: old, .. }),
            ) if *version != old => {
                self.held.retain(|_, value| !matches!(value, Value::ChannelMap { .. }));
            }
            _ => {}
        }
        if update.new_program {
            self.held
                .retain(|key, _| key.0 != class || is_out_of_band(key.0, key.1) != out_of_band);
        }
        self.held.insert(update.key(), update.value.clone());
        Some(update)
    }

    /// The update's own fields, then those that come from other packets.
    fn describe(&self, update: &Update) -> Record {
        let mut fields =
            Record::from_iter([("class".to_owned(), update.packet.class.name().into())]);
        fields.extend(record(&update.value));
        let mut add = |name: &str, value: serde_json::Value| fields.insert(name.to_owned(), value);
        let band = if update.out_of_band { OUT_OF_BAND } else { 0 };
        let misc = |kind| self.get(Class::Miscellaneous, kind);
        match (&update.value, misc(0x01), misc(0x04)) {
            (Value::EndOfProgram, ..) => _ = add("end", true.into()),
            (Value::ProgramId(start), ..) if start.tape_delayed => {
                let delay = match self.get(Class::Channel, band | 0x03) {
                    Some(Value::TapeDelay(delay)) => delay.in_seconds() / 60,
                    _ => 0,
                };
                add("delay_minutes", delay.into());
            }
            (
                Value::TimeOfDay(_) | Value::TimeZone(_),
                Some(Value::TimeOfDay(time)),
                Some(Value::TimeZone(zone)),
            ) if !update.out_of_band => {
                let local = time.local(*zone);
                add("local", local.to_string().into());
                add("local_weekday", local.weekday.name().into());
            }
            (Value::ChannelMap { .. }, ..) => {
                let key = |user| (Class::Miscellaneous, 0x43, user);
                if let Some(Value::ChannelMapHeader { count, .. }) = misc(0x42)
                    && self.held.range(key(0)..=key(u16::MAX)).count() >= usize::from(*count)
                {
                    add("complete", true.into());
                }
            }
            _ => {}
        }
        if let Some(number) = update.composite {
            add("composite", number.into());
        }
        if update.new_program && update.packet.class == Class::Current {
            add("new_program", true.into());
        }
        if update.out_of_band {
            add("out_of_band", true.into());
            if let Some(Value::OutOfBandChannel { number }) = misc(0x40) {
                add("out_of_band_channel", (*number).into());
            }
        }
        fields
    }
}

impl Service for Receiver {
    fn take(&mut self, at: Place, received: Received, out: &mut dyn Events) {
        for update in self.updates(at, received, out).iter().filter(|update| update.fresh) {
            out.record(at.time, self.describe(update));
        }
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.assembler.finish(self.at, out);
    }
}
