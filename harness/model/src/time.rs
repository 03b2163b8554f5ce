//! Presentation time, the frame rates of CEA-708-B Table 25, and SMPTE time code.

use std::fmt;
use std::ops::{Add, Sub};
use std::str::FromStr;

use crate::{Field, keywords};

/// A time or a duration on the 27 MHz MPEG system clock, which divides every frame period, PTS
/// tick and millisecond exactly. Arithmetic saturates, because input chooses the values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    pub const ZERO: Self = Self(0);
    pub const MAX: Self = Self(u64::MAX);
    pub const TICKS_PER_SECOND: u64 = 27_000_000;

    #[inline]
    pub const fn from_ticks(ticks: u64) -> Self {
        Self(ticks)
    }

    #[inline]
    pub const fn from_millis(millis: u64) -> Self {
        Self(millis.saturating_mul(27_000))
    }

    pub const fn from_90khz(pts: u64) -> Self {
        Self(pts.saturating_mul(300))
    }

    /// `value` ticks of a clock that runs at `timescale` a second.
    pub fn from_scaled(value: u64, timescale: u32) -> Self {
        let ticks = u128::from(value) * 27_000_000 / u128::from(timescale.max(1));
        Self(u64::try_from(ticks).unwrap_or(u64::MAX))
    }

    /// Negative values and NaN give zero.
    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * Self::TICKS_PER_SECOND as f64).round() as u64)
    }

    #[inline]
    pub const fn ticks(self) -> u64 {
        self.0
    }

    /// Rounded to the nearest.
    #[inline]
    pub const fn millis(self) -> u64 {
        self.0.saturating_add(13_500) / 27_000
    }

    /// Rounded to the nearest.
    pub const fn as_90khz(self) -> u64 {
        self.0.saturating_add(150) / 300
    }

    pub fn seconds(self) -> f64 {
        self.0 as f64 / Self::TICKS_PER_SECOND as f64
    }
}

impl Add for Time {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Time {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// `HH:MM:SS.mmm`
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (seconds, millis) = (self.millis() / 1000, self.millis() % 1000);
        write!(f, "{:02}:{:02}:{:02}.{millis:03}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
}

keywords! {
    /// The rates of CEA-708-B Table 25, in the order of their `cdp_frame_rate` codes.
    #[derive(Default)]
    pub enum FrameRate {
        Fps23_976 = "23.976",
        Fps24 = "24",
        Fps25 = "25",
        #[default]
        Fps29_97 = "29.97",
        Fps30 = "30",
        Fps50 = "50",
        Fps59_94 = "59.94",
        Fps60 = "60",
    }
}

impl FrameRate {
    /// From `cdp_frame_rate`, which is also MPEG-2's `frame_rate_code`.
    #[inline]
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.get(usize::from(code).checked_sub(1)?).copied()
    }

    pub const fn code(self) -> u8 {
        self as u8 + 1
    }

    /// The rate whose frames last most nearly `period`.
    pub fn nearest(period: Time) -> Self {
        let distance = |rate: &Self| rate.period().0.abs_diff(period.0);
        Self::ALL.iter().copied().min_by_key(distance).unwrap_or_default()
    }

    /// Frames in one second of time code.
    #[inline]
    pub const fn nominal(self) -> u32 {
        match self {
            Self::Fps23_976 | Self::Fps24 => 24,
            Self::Fps25 => 25,
            Self::Fps29_97 | Self::Fps30 => 30,
            Self::Fps50 => 50,
            Self::Fps59_94 | Self::Fps60 => 60,
        }
    }

    /// Frames a second, as numerator and denominator.
    pub const fn ratio(self) -> (u32, u32) {
        match self {
            Self::Fps23_976 | Self::Fps29_97 | Self::Fps59_94 => (self.nominal() * 1000, 1001),
            _ => (self.nominal(), 1),
        }
    }

    #[inline]
    pub const fn period(self) -> Time {
        const TICKS: [u64; 8] =
            [1_126_125, 1_125_000, 1_080_000, 900_900, 900_000, 540_000, 450_450, 450_000];
        Time(TICKS[self as usize])
    }

    #[inline]
    pub const fn time_of(self, frame: u64) -> Time {
        Time(frame.saturating_mul(self.period().0))
    }

    /// The frame that starts nearest to `time`.
    #[inline]
    pub const fn frame_at(self, time: Time) -> u64 {
        time.0.saturating_add(self.period().0 / 2) / self.period().0
    }

    /// Triplets in each frame: 9600 bit/s at every rate (Table 25).
    #[inline]
    pub const fn cc_count(self) -> usize {
        600 / self.nominal() as usize
    }

    /// The line 21 pairs that belong in `frame`, in order. The fields alternate, 60 pairs a second
    /// (CEA-708-B 4.4.2), so film frames hold three and two in turn. Table 25 gives no share at 25
    /// and 50 Hz; there the fields run at 50 a second, as converters in use do.
    pub fn line21_fields(self, frame: u64) -> impl Iterator<Item = Field> {
        let halves: u64 = match self.nominal() {
            24 => 5,
            25 | 30 => 4,
            _ => 2,
        };
        // Four frames hold a whole number of field pairs at every rate.
        let frame = frame % 4;
        let slots = (frame * halves).div_ceil(2)..((frame + 1) * halves).div_ceil(2);
        slots.map(|slot| if slot % 2 == 0 { Field::One } else { Field::Two })
    }
}

/// An SMPTE 12M label. Its fields are as written: real files count frames past the rate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeCode {
    pub hours: u32,
    pub minutes: u8,
    pub seconds: u8,
    pub frames: u8,
    pub drop_frame: bool,
}

impl TimeCode {
    /// Labels skipped at the start of nine minutes in ten.
    const fn dropped(rate: FrameRate, drop_frame: bool) -> u64 {
        if drop_frame && rate.nominal().is_multiple_of(30) { rate.nominal() as u64 / 15 } else { 0 }
    }

    /// Frames since 00:00:00:00.
    #[inline]
    pub fn frame(self, rate: FrameRate) -> u64 {
        let minutes = u64::from(self.hours) * 60 + u64::from(self.minutes);
        let labels = (minutes * 60 + u64::from(self.seconds)) * u64::from(rate.nominal());
        labels + u64::from(self.frames)
            - Self::dropped(rate, self.drop_frame) * (minutes - minutes / 10)
    }

    pub fn from_frame(frame: u64, rate: FrameRate, drop_frame: bool) -> Self {
        let (nominal, dropped) = (u64::from(rate.nominal()), Self::dropped(rate, drop_frame));
        let ten_minutes = nominal * 600 - dropped * 9;
        let short_minutes = frame / ten_minutes * 9
            + (frame % ten_minutes).saturating_sub(dropped) / (nominal * 60 - dropped);
        let label = frame.saturating_add(dropped * short_minutes);
        Self {
            hours: u32::try_from(label / nominal / 3600).unwrap_or(u32::MAX),
            minutes: (label / nominal / 60 % 60) as u8,
            seconds: (label / nominal % 60) as u8,
            frames: (label % nominal) as u8,
            drop_frame: dropped > 0,
        }
    }
}

impl fmt::Display for TimeCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.drop_frame { ';' } else { ':' };
        write!(
            f,
            "{:02}:{:02}:{:02}{mark}{:02}",
            self.hours, self.minutes, self.seconds, self.frames
        )
    }
}

/// Four numbers between `:`, `;`, `.` or `,`. Any mark but `:` means drop-frame.
impl FromStr for TimeCode {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut parts = text.split([':', ';', '.', ',']);
        let mut read = || {
            let code = Self {
                hours: parts.next()?.parse().ok()?,
                minutes: parts.next()?.parse().ok().filter(|minutes| *minutes < 60)?,
                seconds: parts.next()?.parse().ok().filter(|seconds| *seconds < 60)?,
                frames: parts.next()?.parse().ok()?,
                drop_frame: text.contains([';', '.', ',']),
            };
            parts.next().is_none().then_some(code)
        };
        read().ok_or_else(|| format!("{text:?} is not a time code such as 01:02:03:04"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_match_the_ratios() {
        for rate in FrameRate::ALL {
            let (frames, seconds) = rate.ratio();
            assert_eq!(rate.time_of(frames.into()), Time::from_millis(u64::from(seconds) * 1000));
        }
    }

    #[test]
    fn drop_frame_skips_two_labels_except_each_tenth_minute() {
        let label = |frame| TimeCode::from_frame(frame, FrameRate::Fps29_97, true).to_string();
        assert_eq!(label(1799), "00:00:59;29");
        assert_eq!(label(1800), "00:01:00;02");
        assert_eq!(label(17982), "00:10:00;00");
    }

    #[test]
    fn time_codes_round_trip() {
        for &rate in FrameRate::ALL {
            for frame in (0..400_000).step_by(599) {
                for drop_frame in [false, true] {
                    let text = TimeCode::from_frame(frame, rate, drop_frame).to_string();
                    assert_eq!(text.parse::<TimeCode>().unwrap().frame(rate), frame);
                }
            }
        }
    }

    #[test]
    fn fields_alternate_at_every_rate() {
        for rate in FrameRate::ALL {
            let second = 0..u64::from(rate.nominal());
            let fields: Vec<_> = second.flat_map(|frame| rate.line21_fields(frame)).collect();
            assert_eq!(fields.len(), if rate.nominal() % 25 == 0 { 50 } else { 60 });
            assert!(fields.chunks(2).all(|pair| pair == [Field::One, Field::Two]));
        }
    }
}
