//! The XDS buffers, their timers, and the order in which they are sent (CTA-608-E E.7.3, E.8.4, J.1).

use std::collections::{BTreeMap, VecDeque};

use ccproof_model::Time;

use crate::xds::{
    COPY_CONTROL_INTERVAL, Class, Key, Packet, RATING_INTERVAL, TimeOfDay, Update, Value, combine,
};

const MINUTE: Time = Time::from_millis(60_000);

/// Table 47. Where it leaves a timer to the operator, these are the defaults.
const CURRENT_TIMER: Time = Time::from_millis(5 * 60_000);
const UNDEFINED_TIMER: Time = Time::from_millis(10_000);
const IMPULSE_TIMER: Time = Time::from_millis(30_000);
const LONGEST_TIMER: Time = Time::from_millis(24 * 60 * 60_000);

/// The most packets waiting to be sent just once.
const MAX_SINGLES: usize = 256;

/// The order in which packets may interrupt each other (E.7.3 b).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Routine,
    CopyControl,
    Rating,
    TimeOfDay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Priority {
    High,
    Medium,
    Low,
}

/// E.7.3 b-e.
fn priority(packet: &Packet) -> Priority {
    match (packet.class, packet.kind) {
        (Class::Current, 0x02 | 0x03 | 0x05 | 0x08 | 0x0C | 0x0D)
        | (Class::Channel, 0x01 | 0x02 | 0x04)
        | (Class::Miscellaneous, 0x02)
        | (Class::PublicService, 0x01) => Priority::High,
        (Class::Current, _) | (Class::Miscellaneous, 0x41..=0x43) => Priority::Medium,
        _ => Priority::Low,
    }
}

#[derive(Clone, Debug)]
struct Buffer {
    packet: Packet,
    value: Value,
    expires: Time,
}

#[derive(Clone, Copy, Debug)]
struct Clock {
    /// The time of day at `since`. Its Z bit says whether that was the top of the minute.
    time: TimeOfDay,
    since: Time,
    sent: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Carousel {
    buffers: BTreeMap<Key, Buffer>,
    /// To be sent once, ahead of the rest, unless they expire first.
    singles: VecDeque<(Packet, Time)>,
    /// What is left of the high priority packets and the one other that follows them.
    round: VecDeque<Packet>,
    next_medium: usize,
    next_low: usize,
    /// Rounds left until every buffer has been sent since the last change.
    rounds_owed: usize,
    /// A buffer has changed since the last round began.
    changed: bool,
    clock: Option<Clock>,
    /// Current packets are held no longer than this (Table 47).
    show_ends: Option<Time>,
    /// When copy control, and the rating, last started.
    last_sent: [Time; 2],
}

const TIMED: [(u8, Time, Urgency); 2] =
    [(0x08, COPY_CONTROL_INTERVAL, Urgency::CopyControl), (0x05, RATING_INTERVAL, Urgency::Rating)];

impl Carousel {
    /// Buffers a value for `timer`, or for as long as Table 47 says. Gives false if there is no room.
    pub fn insert(&mut self, now: Time, update: Update, timer: Option<Time>) -> bool {
        let key = update.key();
        let Update { packet, value, out_of_band, .. } = update;
        let once = match value {
            _ if out_of_band => Some(Time::MAX),
            Value::WeatherMessage { .. } | Value::OutOfBandChannel { .. } => Some(Time::MAX),
            Value::Undefined { .. } => Some(now + UNDEFINED_TIMER),
            Value::TimeOfDay(time) => {
                self.set_clock(now, time);
                return true;
            }
            _ => None,
        };
        if let Some(expires) = once {
            self.singles.retain(|(_, expires)| *expires > now);
            let room = self.singles.len() < MAX_SINGLES;
            self.singles.extend(room.then_some((packet, expires)));
            return room;
        }
        let held = self.buffers.get(&key).map(|buffer| &buffer.value);
        let differs = held.is_some_and(|held| *held != value);
        let fresh = differs || held.is_none();
        let identifies = matches!(
            (&value, packet.class),
            (Value::ProgramId(_) | Value::EndOfProgram, _) | (Value::Title { .. }, Class::Current)
        );
        let new_program = update.new_program || differs && identifies;
        if new_program {
            self.buffers.retain(|key, _| key.0 != packet.class);
            (self.next_low, self.last_sent) = (0, [now; 2]);
        }
        if differs || new_program {
            self.round.clear();
        }
        // A receiver must hear of a new programme before any of its data, and of an alert at once.
        let announced = packet.class == Class::Current && (new_program || fresh && identifies);
        if announced || fresh && matches!(value, Value::WeatherCode(_)) {
            self.singles.retain(|(waiting, _)| (waiting.class, waiting.kind) != (key.0, key.1));
            self.singles.push_front((packet.clone(), Time::MAX));
        }
        if let (Class::Current, Value::Length { length, elapsed: Some(elapsed) }) =
            (packet.class, &value)
        {
            // A show that overruns has no known end.
            let left = length.in_seconds().saturating_sub(elapsed.in_seconds());
            self.show_ends = (left > 0).then(|| now + Time::from_millis(left * 1000));
        } else if new_program && packet.class == Class::Current {
            self.show_ends = None;
        }
        self.changed |= fresh;
        let expires = now + timer.unwrap_or_else(|| default_timer(packet.class, &value));
        self.buffers.insert(key, Buffer { packet, value, expires });

        true
    }

    /// The packet is not stored, as it would go stale: a clock is kept, and makes new ones.
    fn set_clock(&mut self, now: Time, time: TimeOfDay) {
        let agrees = self.clock.is_some_and(|clock| clock.time.moment == time.moment);
        if time.zero_seconds || !agrees {
            self.clock = Some(Clock {
                time,
                since: now,
                sent: agrees && self.clock.is_some_and(|clock| clock.sent),
            });
        }
    }

    /// A packet that should interrupt any of less urgency than `over`.
    pub fn urgent(&mut self, now: Time, over: Urgency) -> Option<(Packet, Urgency)> {
        if let Some(clock) = &mut self.clock {
            let minutes = ((now - clock.since).ticks() / MINUTE.ticks()).min(24 * 60);
            if minutes > 0 {
                let since = clock.since + Time::from_millis(minutes * 60_000);
                *clock =
                    Clock { time: clock.time.plus_minutes(minutes as i32), since, sent: false };
            }
            if over < Urgency::TimeOfDay && !std::mem::replace(&mut clock.sent, true) {
                let packet = Value::TimeOfDay(clock.time).packet(Class::Miscellaneous).ok()?;
                return Some((packet, Urgency::TimeOfDay));
            }
        }
        let mut timed = TIMED.into_iter().zip(self.last_sent).rev();
        let (packet, urgency) = timed.find_map(|((kind, interval, urgency), last)| {
            let due = urgency > over && now - last >= interval;
            let buffer = due.then(|| self.buffers.get(&(Class::Current, kind, 0)))??;
            (buffer.expires > now).then(|| (buffer.packet.clone(), urgency))
        })?;
        self.started(now, &packet);
        Some((packet, urgency))
    }

    /// Notes the time if it is a packet that must be repeated, and gives how urgent it is.
    fn started(&mut self, now: Time, packet: &Packet) -> Urgency {
        let mut timed = TIMED.into_iter().zip(&mut self.last_sent);
        let found =
            timed.find(|((kind, ..), _)| (packet.class, packet.kind) == (Class::Current, *kind));
        found.map_or(Urgency::Routine, |((_, _, urgency), last)| {
            *last = now;
            urgency
        })
    }

    pub fn next(&mut self, now: Time) -> Option<(Packet, Urgency)> {
        self.singles.retain(|(_, expires)| *expires > now);
        if self.singles.is_empty() && self.round.is_empty() && !self.buffers.is_empty() {
            self.start_round(now);
        }
        let packet =
            self.singles.pop_front().map(|single| single.0).or_else(|| self.round.pop_front())?;
        let urgency = self.started(now, &packet);
        Some((packet, urgency))
    }

    fn expire(&mut self, now: Time) {
        if self.show_ends.take_if(|end| *end <= now).is_some() {
            self.buffers.retain(|key, _| key.0 != Class::Current);
        }
        let begun = match (self.buffers.get(&(Class::Future, 0x01, 0)), self.clock) {
            (Some(Buffer { value: Value::ProgramId(start), .. }), Some(clock)) => {
                start.is_past(clock.time.moment)
            }
            // The rest of a Future set means nothing without its ID.
            (id, _) => id.is_none_or(|id| id.expires <= now),
        };
        self.buffers
            .retain(|key, buffer| buffer.expires > now && !(begun && key.0 == Class::Future));
    }

    /// The linear algorithm of J.1.
    fn start_round(&mut self, now: Time) {
        self.expire(now);
        let mut packets: Vec<_> =
            self.buffers.values().map(|buffer| buffer.packet.clone()).collect();
        combine(Class::Current, &mut packets);
        combine(Class::Future, &mut packets);
        // In each class, what names the programme goes first.
        packets.sort_by_key(|packet| {
            (packet.class, !matches!(packet.kind, 0x01 | 0x0D), packet.kind != 0x0C)
        });
        let [high, medium, low] = [Priority::High, Priority::Medium, Priority::Low].map(|level| {
            packets.iter().filter(|packet| priority(packet) == level).collect::<Vec<_>>()
        });
        if std::mem::take(&mut self.changed) {
            self.rounds_owed = (medium.len() + 1) * low.len().max(1) + 1;
        }
        self.rounds_owed = self.rounds_owed.saturating_sub(1);
        let other = medium.get(self.next_medium).or_else(|| {
            self.next_low = self.next_low % low.len().max(1) + 1;
            low.get(self.next_low - 1)
        });
        self.next_medium = if self.next_medium < medium.len() { self.next_medium + 1 } else { 0 };
        self.round.extend(high.iter().chain(other).map(|packet| (*packet).clone()));
    }

    /// Everything has been sent at least once.
    pub fn is_idle(&self) -> bool {
        self.singles.is_empty()
            && self.clock.is_none_or(|clock| clock.sent)
            && (self.buffers.is_empty() || !self.changed && self.rounds_owed == 0)
    }
}

fn default_timer(class: Class, value: &Value) -> Time {
    match (class, value) {
        (_, Value::WeatherCode(code)) => Time::from_millis(u64::from(code.minutes) * 60_000),
        (_, Value::ImpulseCapture { .. }) => IMPULSE_TIMER,
        (Class::Current, _) => CURRENT_TIMER,
        (Class::Channel, _) | (_, Value::TimeZone(_)) => Time::MAX,
        _ => LONGEST_TIMER,
    }
}
