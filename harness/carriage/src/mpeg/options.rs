//! The settings of the formats that hold video.

use ccproof_model::{Error, FrameRate, Settings, Time, Unit};

use crate::Format;
use crate::options::within;

pub const SETTINGS: &[(&str, &str)] = &[
    ("program", "The program of a transport stream to read (default: the first with captions)"),
    ("pid", "The one PID of a transport stream to read captions from, such as 0x1e9"),
    ("track", "The id of the MP4 track to read (default: a caption track, or else the video)"),
    ("video-stream", "The video stream of a program stream to read, 0-15 (default: the first)"),
    ("b-frames", "Write two B-pictures between reference pictures, out of display order"),
    (
        "signed-offsets",
        "Write B-pictures in MP4 with negative composition offsets and no edit list",
    ),
    ("afd-first", "Write AFD and bar data before the captions in each picture"),
    ("several-sei", "Split each picture's cc_data between two SEI NAL units or user data blocks"),
    ("other-sei-first", "Write a long unregistered message, with emulation prevention, first"),
    ("burst", "Write this many frames' data in one picture, 1-150"),
    ("pts-start", "The first picture's PTS, in 90 kHz ticks below 2^33"),
    ("scte20", "Write line 21 as SCTE 20 in place of A/53; scte20=both writes the two"),
    ("dvd", "Write line 21 as DVD user data in place of A/53"),
    ("slate", "Write 1280x720 pictures that show a label and the frame number"),
];

/// The longest video that is written: a day of time code, and some.
pub const MAX_HOURS: u64 = 25;
pub const MAX_BURST: u64 = 150;
/// How far the system clock runs ahead of decoding, for receivers that model their buffer. It is
/// under the half second of CEA-708-B 4.4.4.
const LEAD: u64 = 36_000;

/// A setting in decimal, or in hex after `0x`.
pub fn number<T: TryFrom<u64>>(settings: &Settings, name: &str) -> Result<Option<T>, Error> {
    let Some(text) = settings.0.get(name) else { return Ok(None) };
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => text.parse(),
    };
    let value = value.ok().and_then(|value| T::try_from(value).ok());
    value
        .map(Some)
        .ok_or_else(|| Error::Unsupported(format!("{name}: {text:?} is not a valid number")))
}

#[derive(Clone, Copy)]
pub struct Options {
    pub format: Format,
    pub rate: FrameRate,
    pub h264: bool,
    pub b_frames: bool,
    pub signed_offsets: bool,
    pub afd_first: bool,
    pub several_sei: bool,
    pub other_sei_first: bool,
    pub burst: u64,
    pub a53: bool,
    pub scte20: bool,
    pub dvd: bool,
    pub slate: bool,
    pts_start: Option<u64>,
}

impl Options {
    pub fn new(format: Format, rate: FrameRate, settings: &Settings) -> Result<Self, Error> {
        let h264 = matches!(format, Format::TsH264 | Format::Mp4 | Format::Fmp4);
        let (scte20, dvd) = (settings.flag("scte20"), settings.flag("dvd"));
        let signed_offsets = settings.flag("signed-offsets");
        let is_mp4 = matches!(format, Format::Mp4 | Format::Fmp4);
        let mpeg2 = matches!(format, Format::Ts | Format::M2v | Format::Ps);
        let needs = [
            (scte20 && !mpeg2, "scte20 needs the format ts, m2v or ps"),
            (dvd && !mpeg2, "dvd needs the format ts, m2v or ps"),
            (dvd && scte20, "dvd and scte20 cannot be used together"),
            (dvd && rate.nominal() > 30, "dvd needs a frame rate of 30 or less"),
            (signed_offsets && !is_mp4, "signed-offsets needs the format mp4 or fmp4"),
        ];
        if let Some((_, message)) = needs.into_iter().find(|(unmet, _)| *unmet) {
            return Err(Error::Unsupported(message.to_owned()));
        }
        let both = settings.0.get("scte20").is_some_and(|value| value == "both");
        Ok(Self {
            format,
            rate,
            h264,
            b_frames: settings.flag("b-frames") || signed_offsets,
            signed_offsets,
            afd_first: settings.flag("afd-first"),
            several_sei: settings.flag("several-sei"),
            other_sei_first: settings.flag("other-sei-first"),
            burst: within(settings, "burst", 1..=MAX_BURST)?.unwrap_or(1),
            a53: format != Format::TsArib && !dvd && (!scte20 || both),
            scte20,
            dvd,
            slate: settings.flag("slate"),
            pts_start: within(settings, "pts-start", 0..=(1 << 33) - 1)?,
        })
    }

    /// Width and height.
    pub fn size(&self) -> (u32, u32) {
        if self.slate { (1280, 720) } else { (64, 48) }
    }

    /// Frames by which decoding runs ahead of display.
    pub fn delay(&self) -> u64 {
        self.b_frames.into()
    }

    /// Small pictures start at PTS 0, which some players take for time zero whatever the stream says.
    fn lead(&self) -> u64 {
        if self.slate || self.pts_start.is_some() { LEAD } else { 0 }
    }

    /// The PTS of `time`, before it is cut to 33 bits. It is a whole wrap high, so that earlier
    /// times can be taken from it.
    pub fn pts(&self, time: Time) -> u64 {
        let least = self.lead() + self.rate.time_of(self.delay()).as_90khz();
        (1 << 33) + self.pts_start.unwrap_or(least) + time.as_90khz()
    }

    /// The DTS of the picture that is coded `index`th, and the system clock when it is sent.
    pub fn decode_times(&self, index: u64) -> (u64, u64) {
        let dts = match index.checked_sub(self.delay()) {
            Some(frame) => self.pts(self.rate.time_of(frame)),
            None => self.pts(Time::ZERO) - self.rate.period().as_90khz(),
        };
        (dts, dts - self.lead())
    }

    /// The frame of a unit. Every frame before it has to be written, hence the limit.
    pub fn frame_of(&self, unit: &Unit<'_>) -> Result<u64, Error> {
        if unit.at.time > Time::from_millis(MAX_HOURS * 3_600_000) {
            let place = unit.at.time.to_string();
            return Err(Error::OverLimit {
                place,
                what: "the video's length in hours",
                limit: MAX_HOURS,
            });
        }
        Ok(self.rate.frame_at(unit.at.time))
    }
}
