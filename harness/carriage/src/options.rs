//! The settings of every format outside `mpeg`.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use ccproof_model::{Error, FrameRate, Settings};

pub const SETTINGS: &[(&str, &str)] = &[
    ("rate", "The frame rate of an input that states none, or states it wrongly"),
    ("field", "The line 21 field in an SCC file: 1 (default) or 2"),
    ("notice", "An MCC file whose owner's notice is copied into the MCC being written"),
    ("pcap-stream", "The ST 2110-40 stream to read, by its destination: ADDRESS:PORT"),
    ("cdp-counter", "The first CDP's sequence counter, 0-65535 (default 0)"),
    ("cdp-time-code", "Write a time code section in each CDP"),
    ("cdp-services", "The most service entries in one CDP, 1-15 (default 15)"),
    ("cdp-future", "Write a future section of this many bytes, 0-32, in each CDP"),
    ("cdp-fault", "Faults to write, such as checksum@10,sequence-gap@20-22 (frames; default all)"),
    ("anc-608", "Write line 21 as ST 334 608 packets, without CDPs, in MCC and ST 2038"),
    ("line21-row", "The row of a y4m picture, from 0, that holds field 1 (read: search; write: 1)"),
    ("line21-height", "Rows in the y4m picture that is written: 32 (default) to 525"),
    ("line21-start", "Table 2's A, sync to clock run-in, in microseconds (default 10.5)"),
    ("line21-gap", "Table 2's C, run-in to third start bit, in microseconds (default 3.972)"),
    ("line21-bit", "Table 2's D, one bit, in microseconds (default 1.986)"),
    ("line21-rise", "Rise and fall time, in microseconds (default 0.24)"),
    ("line21-high", "The level of a one, in IRE (default 50)"),
    ("line21-low", "The level of a zero, in IRE (default 0)"),
    ("line21-noise", "White noise on the data lines, in IRE rms (default 0)"),
    ("line21-seed", "The seed of that noise (default 0)"),
    ("line21-swap", "Reverse the two fields, when writing or when reading"),
];

pub fn get<T: FromStr<Err: Display>>(settings: &Settings, name: &str) -> Result<Option<T>, Error> {
    settings.get(name).map_err(Error::Unsupported)
}

pub fn within<T: FromStr<Err: Display> + PartialOrd + Display>(
    settings: &Settings,
    name: &str,
    range: RangeInclusive<T>,
) -> Result<Option<T>, Error> {
    match get(settings, name)? {
        Some(value) if !range.contains(&value) => Err(Error::Unsupported(format!(
            "{name}: {value} is not from {} to {}",
            range.start(),
            range.end()
        ))),
        value => Ok(value),
    }
}

pub fn rate(settings: &Settings) -> Result<Option<FrameRate>, Error> {
    get(settings, "rate")
}
