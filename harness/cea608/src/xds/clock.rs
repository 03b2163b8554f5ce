//! Dates, lengths of time and local time (CTA-608-E Tables 15, 16, 36 and 38).

use std::fmt;

use ccproof_model::keywords;
use serde::Serialize;

use super::packet::{Fault, binary, marked, within};

/// A scheduled start, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Start {
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub tape_delayed: bool,
}

impl Start {
    pub(super) fn parse(characters: &[u8]) -> Result<Self, Fault> {
        let [minute, hour, day, month] = binary(characters)?;
        Ok(Self {
            month: within(month & 0x0F, 1..=12, "month")?,
            day: within(day & 0x1F, 1..=31, "date")?,
            hour: within(hour & 0x1F, 0..=23, "hour")?,
            minute: within(minute, 0..=59, "minute")?,
            tape_delayed: month & 0x10 != 0,
        })
    }

    pub(super) fn characters(self) -> Vec<u8> {
        marked([self.minute, self.hour, self.day, self.month | u8::from(self.tape_delayed) << 4])
    }

    /// There is no year, so a start within the six months up to `now` counts as past.
    pub(crate) fn is_past(self, now: Self) -> bool {
        match (now.month + 12 - self.month) % 12 {
            0 => (self.day, self.hour, self.minute) <= (now.day, now.hour, now.minute),
            months => months < 6,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Span {
    pub hours: u8,
    pub minutes: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<u8>,
}

impl Span {
    /// `hour_bits` masks off what the packet leaves unused.
    pub(super) fn parse(characters: &[u8], hour_bits: u8) -> Result<Self, Fault> {
        let [minutes, hours] = binary(characters)?;
        Ok(Self {
            hours: within(hours & hour_bits, 0..=23, "hours")?,
            minutes: within(minutes, 0..=59, "minutes")?,
            seconds: None,
        })
    }

    pub(super) fn characters(self) -> Vec<u8> {
        let mut characters = marked([self.minutes, self.hours]);
        characters.extend(self.seconds.map(|seconds| 0x40 | seconds));
        characters
    }

    pub(crate) fn in_seconds(self) -> u64 {
        (u64::from(self.hours) * 60 + u64::from(self.minutes)) * 60
            + u64::from(self.seconds.unwrap_or(0))
    }
}

keywords! {
    pub enum Weekday {
        Sunday = "sunday",
        Monday = "monday",
        Tuesday = "tuesday",
        Wednesday = "wednesday",
        Thursday = "thursday",
        Friday = "friday",
        Saturday = "saturday",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct TimeZone {
    /// West of UTC, in standard time.
    pub hours: u8,
    /// The area observes daylight saving time.
    pub daylight_saving: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeOfDay {
    /// 1990-2053.
    pub year: u16,
    pub moment: Start,
    pub weekday: Weekday,
    /// Daylight saving time is in effect.
    pub daylight_saving: bool,
    /// The day before 1 March is the 29th.
    pub leap_day: bool,
    pub zero_seconds: bool,
}

const FIRST_YEAR: u16 = 1990;

impl TimeOfDay {
    pub(super) fn parse(characters: &[u8]) -> Result<Self, Fault> {
        let [_, hour, day, month, weekday, year] = binary(characters)?;
        Ok(Self {
            year: FIRST_YEAR + u16::from(year),
            moment: Start::parse(characters)?,
            weekday: Weekday::ALL[usize::from(within(weekday & 7, 1..=7, "day of the week")? - 1)],
            daylight_saving: hour & 0x20 != 0,
            leap_day: day & 0x20 != 0,
            zero_seconds: month & 0x20 != 0,
        })
    }

    pub(super) fn characters(self) -> Vec<u8> {
        let mut characters = self.moment.characters();
        let bits = [false, self.daylight_saving, self.leap_day, self.zero_seconds];
        characters.iter_mut().zip(bits).for_each(|(byte, set)| *byte |= u8::from(set) << 5);
        let year = self.year.wrapping_sub(FIRST_YEAR) as u8;
        characters.extend(marked([self.weekday as u8 + 1, year]));
        characters
    }

    /// The same moment on a clock in `zone` (9.5.4.4).
    pub fn local(self, zone: TimeZone) -> Self {
        let summer = self.daylight_saving && zone.daylight_saving;
        self.plus_minutes((i32::from(summer) - i32::from(zone.hours)) * 60)
    }

    /// At most a day either way.
    pub(crate) fn plus_minutes(mut self, minutes: i32) -> Self {
        let total = i32::from(self.moment.hour) * 60 + i32::from(self.moment.minute) + minutes;
        let of_day = total.rem_euclid(24 * 60);
        (self.moment.hour, self.moment.minute) = ((of_day / 60) as u8, (of_day % 60) as u8);
        match total {
            ..0 => self.day_before(),
            0..1440 => self,
            _ => self.day_after(),
        }
    }

    fn day_before(mut self) -> Self {
        self.weekday = Weekday::ALL[(self.weekday as usize + 6) % 7];
        self.moment.day = self.moment.day.saturating_sub(1);
        if self.moment.day == 0 {
            self.year = self.year.saturating_sub(u16::from(self.moment.month == 1));
            self.moment.month = (self.moment.month % 12 + 10) % 12 + 1;
            self.moment.day = days_in(self.moment.month, self.leap_day);
        }
        self
    }

    fn day_after(mut self) -> Self {
        self.weekday = Weekday::ALL[(self.weekday as usize + 1) % 7];
        self.moment.day = self.moment.day.saturating_add(1);
        if self.moment.day > days_in(self.moment.month, self.year.is_multiple_of(4)) {
            self.leap_day = (self.moment.month, self.moment.day) == (2, 30);
            self.year = self.year.saturating_add(u16::from(self.moment.month == 12));
            (self.moment.month, self.moment.day) = (self.moment.month % 12 + 1, 1);
        }
        self
    }
}

fn days_in(month: u8, leap: bool) -> u8 {
    match month {
        2 => 28 + u8::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// `1994-04-12T00:32`
impl fmt::Display for TimeOfDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Start { month, day, hour, minute, .. } = self.moment;
        write!(f, "{}-{month:02}-{day:02}T{hour:02}:{minute:02}", self.year)
    }
}

impl Serialize for TimeOfDay {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let fields = serde_json::json!({
            "utc": self.to_string(),
            "weekday": self.weekday,
            "daylight_saving": self.daylight_saving,
            "leap_day": self.leap_day,
            "zero_seconds": self.zero_seconds,
        });
        fields.serialize(to)
    }
}
