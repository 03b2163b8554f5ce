//! What ARIB STD-B37 leaves to a product, and where implementations of STD-B24 differ.

use std::collections::HashMap;

use ccproof_model::{Channel, Payload, Record, Time, Transcript};

use crate::job::Job;
use crate::wrap::arib::{CSI, remove_cells, seal};

const CS: u8 = 0x0C;

super::table! {
    Pes: "arib-draws-nothing" takes ["draws-nothing"],
        "Draws nothing for DEL.", |job| job.skipping(|code| code == [0x7F]);
    Pes: "arib-right-first" takes ["right-first"],
        "Reads the sides of an enclosure as right, bottom, left and top.",
        |job| job.cells(|it| it.style.enclosure = (it.style.enclosure & 5) << 1 | it.style.enclosure >> 1 & 5);
    Pes: "arib-one-dot-higher" takes ["one-dot-higher"],
        "Takes the point of ACPS to lie just under the cell.", one_dot_higher;
    Pes: "arib-table-3-1" takes ["table-3-1"],
        "Starts an HD screen with the display area of Table 3-1.", starts_with_table_3_1;
    Pes: "arib-twelve-by-four" takes ["twelve-by-four"],
        "Shows mobile captions in 4 lines of 12 characters.", twelve_by_four;
    Pes: "arib-shows-nothing" takes ["shows-nothing"],
        "Shows nothing for an undefined DRCS character.", shows_nothing;
    Pes: "arib-no-crc" lacks ["arib-group-crc"],
        "Does not check a data group's CRC.", |job| job.raw_groups(|group| seal(group)).decode();
    Ancillary: "arib-detects-only" takes ["detects-only"] lacks ["b37-ecc", "b37-erasures"],
        "Discards a damaged packet, and does not use the ECC.", |job| job.uncorrected().decode();
    Ancillary: "arib-shows-sd" takes ["shows-sd"],
        "Shows SD captions where there are any.", |job| preferring(job, 0xDE, "sd");
    Ancillary: "arib-shows-mobile" takes ["shows-mobile"],
        "Shows mobile captions where there are any.", |job| preferring(job, 0xDC, "mobile");
    Ancillary: "arib-skips-repeat" takes ["skips-repeat"],
        "Passes over a packet that is the same as the last.", skips_repeat;
    Ancillary: "arib-on-arrival" takes ["on-arrival"],
        "Shows a page that is embedded late as soon as it comes.", on_arrival;
    Ancillary: "arib-not-reported" takes ["not-reported"],
        "Gives no record for what is not a caption packet.",
        |job| job.records(|it| !["did", "sdid", "length"].iter().any(|reason| is(it, "reason", reason)));
    Ancillary: "arib-rejects" takes ["rejects"],
        "Takes a packet with an undefined data identifier for invalid.", rejects_undefined;
    Ancillary: "arib-payloads-only" lacks ["b37-fields", "b37-pages", "b37-exchange", "b37-analog"],
        "Reports only whether a packet is valid, and its payload.", payloads_only;
}

fn is(record: &Record, field: &str, value: &str) -> bool {
    record.get(field).is_some_and(|it| it == value)
}

fn one_dot_higher(job: Job) -> Transcript {
    if job.settings.flag("convert") {
        return job.decode();
    }
    job.controls(|code| {
        if let [CSI, parameters @ .., b' ', 0x61] = &code[..]
            && let Some((x, y)) = str::from_utf8(parameters).ok().and_then(|it| it.split_once(';'))
            && let Ok(y @ 1..) = y.parse::<u16>()
        {
            *code = [&[CSI], format!("{x};{} a", y - 1).as_bytes()].concat();
        }
    })
}

/// Sends `area` after each CS, if all the captions are horizontal and on a plane of this width.
fn starting_with(job: Job, width: u16, area: &[u8]) -> Transcript {
    let plain = job.clone().decode();
    let mut planes = plain.screens().filter_map(|(.., screen)| screen.plane);
    if job.settings.flag("convert") || !planes.all(|it| it.width == width && !it.vertical) {
        return job.decode();
    }
    job.controls(|code| {
        if code[..] == [CS] {
            code.extend(area);
        }
    })
}

fn starts_with_table_3_1(job: Job) -> Transcript {
    starting_with(job, 960, b"\x9B620;480 V\x9B170;30 _")
}

fn twelve_by_four(job: Job) -> Transcript {
    starting_with(job, 320, b"\x9B240;96 V")
}

fn shows_nothing(job: Job) -> Transcript {
    let mut has_drcs = false;
    job.clone().controls(|code| has_drcs |= matches!(code[..], [0x1B, .., b' ', 0x40..=0x4F]));
    job.screens(|_, screen| {
        remove_cells(screen, |cell, place| {
            has_drcs && cell.character == '〓' && place.glyph.is_none()
        });
    })
}

fn preferring(job: Job, sdid: u8, format: &str) -> Transcript {
    let mut present = false;
    let job = job.words(|words| present |= words[1] as u8 == sdid);
    if present && !job.settings.flag("convert") { job.set("caption-format", format) } else { job }
        .decode()
}

fn skips_repeat(mut job: Job) -> Transcript {
    let (mut last, shows) = (HashMap::new(), job.channel.has_screens());
    job.units.retain(|unit| match &unit.payload {
        Payload::Ancillary { words, .. } if shows => {
            last.insert(words.get(1).copied(), words.to_vec()).is_none_or(|last| last != **words)
        }
        _ => true,
    });
    job.decode()
}

fn on_arrival(job: Job) -> Transcript {
    let packets = Job { channel: Channel::Packets, ..job.clone() }.decode();
    let mut late = Vec::new();
    for (arrival, record) in packets.records().filter(|(_, it)| is(it, "kind", "text")) {
        if let Some(ticks @ ..0) = record.get("correction").and_then(|it| it.as_i64()) {
            late.push((arrival - Time::from_90khz(ticks.unsigned_abs()), arrival));
        }
    }
    let shows = job.channel.has_screens() && !job.settings.flag("convert");
    let slack = Time::from_millis(34);
    let mut transcript = job.decode();
    for (time, _) in transcript.events.iter_mut().filter(|_| shows) {
        let page = late.iter().find(|(due, arrival)| (*due - slack..*arrival).contains(time));
        *time = page.map_or(*time, |(_, arrival)| *arrival);
    }
    transcript.events.sort_by_key(|(time, _)| *time);
    transcript
}

fn rejects_undefined(job: Job) -> Transcript {
    job.records(|record| {
        if is(record, "kind", "undefined") {
            *record = Record::from_iter([("valid".into(), false.into())]);
        }
        true
    })
}

fn payloads_only(job: Job) -> Transcript {
    // The records of a conversion are the reference's reading of what a converter wrote.
    if job.settings.flag("convert") {
        return job.decode();
    }
    job.records(|record| {
        record.retain(|field, _| matches!(field.as_str(), "valid" | "payload"));
        true
    })
}
