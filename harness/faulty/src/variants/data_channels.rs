//! What CTA-608-E leaves to a decoder of XDS, URLs and articles.

use ccproof_model::{Channel, Event, Record, Transcript, Triplet};

use crate::job::Job;

const END: u8 = 0x0F;

super::table! {
    Line21: "608-titles-only" takes ["silent"]
        lacks ["xds-schedule", "xds-program-type", "xds-ratings", "xds-services", "xds-copy-control",
            "xds-composite", "xds-description", "xds-future", "xds-station", "xds-time", "xds-pointers",
            "xds-out-of-band", "xds-channel-map", "xds-weather", "xds-new-program"],
        "Reports no XDS packet but the current title.", titles_only;
    Line21: "608-silent" takes ["silent"] lacks ["xds-out-of-band"],
        "Reports no XDS packet that is undefined or about another channel.",
        silent;
    Line21: "608-reports-repeats" takes ["reports-repeats"],
        "Reports an XDS packet each time it comes.", reports_repeats;
    Line21: "608-ascii-titles" takes ["ascii"], "Reads a title as ASCII.", ascii_titles;
    Line21: "608-keeps-32" takes ["keeps-32"],
        "Keeps the first 32 characters of an XDS packet that has more.", keeps_32;
    Line21: "608-plus-only" takes ["plus-only"],
        "Accepts only 0x2B as the plus sign of a weather code.", plus_only;
    Line21: "608-carries-on" takes ["carries-on"],
        "Does not end a URL at Text Restart.", carries_on;
    Line21: "608-keeps-none" takes ["keeps-none"],
        "Keeps no old rows of an article that is sent again.", keeps_no_rows;
}

fn is(record: &Record, field: &str, value: &str) -> bool {
    record.get(field).is_some_and(|it| it == value)
}

fn is_start(byte: u8) -> bool {
    byte < END && byte % 2 == 1
}

fn titles_only(job: Job) -> Transcript {
    if job.channel != Channel::Xds {
        return job.decode();
    }
    job.records(|record| {
        record.remove("new_program");
        is(record, "type", "title")
            && is(record, "class", "current")
            && !record.contains_key("composite")
            && !record.contains_key("out_of_band")
    })
}

fn silent(job: Job) -> Transcript {
    job.records(|it| {
        let unknown = is(it, "type", "undefined") || is(it, "system", "reserved");
        !(unknown && it.contains_key("class") || it.contains_key("out_of_band"))
    })
}

/// A packet that gives no record in its stream, but one to a fresh decoder, was a repeat.
fn reports_repeats(job: Job) -> Transcript {
    let mut transcript = job.clone().decode();
    let mut start = 0;
    for (index, unit) in job.units.iter().enumerate().filter(|_| job.channel == Channel::Xds) {
        let own = unit.triplets().iter().filter(|it| it.field() == job.channel.field());
        for first in own.map(|triplet| triplet.data()[0] & 0x7F) {
            if is_start(first) {
                start = index;
            } else if first == END && transcript.records().all(|(time, _)| time != unit.at.time) {
                let (units, settings) = (job.units[start..=index].to_vec(), job.settings.clone());
                let alone = Job { units, channel: job.channel, settings };
                let events = alone.records(|it| !it.contains_key("new_program")).events;
                transcript.events.extend(events.into_iter().filter(|it| it.0 == unit.at.time));
            }
        }
    }
    transcript.events.sort_by_key(|(time, _)| *time);
    transcript
}

fn ascii_titles(job: Job) -> Transcript {
    let table = || "áéíóúç÷Ññ".chars().zip("*\\^_`{|}~".chars());
    job.records(|record| {
        if let Some(text) = record.get("text").and_then(|text| text.as_str())
            && is(record, "type", "title")
        {
            let ascii = |it| table().find(|entry| entry.0 == it).map_or(it, |entry| entry.1);
            record.insert("text".into(), text.chars().map(ascii).collect::<String>().into());
        }
        true
    })
}

fn keeps_32(job: Job) -> Transcript {
    if job.channel != Channel::Xds {
        return job.decode();
    }
    let (mut open, mut characters, mut dropped) = (false, 0, 0u8);
    let job = job.sound_pairs(|pair @ [first, second]| {
        match first {
            0x20.. if open && characters == 32 => {
                dropped = dropped.wrapping_add(first + second);
                return [0; 2];
            }
            0x20.. if open => characters += 2,
            0x01..END => (open, characters, dropped) = (true, 0, 0),
            END => {
                open = false;
                return [END, second.wrapping_add(std::mem::take(&mut dropped))];
            }
            0x10..=0x1F => open = false,
            _ => {}
        }
        pair
    });
    job.decode()
}

fn plus_only(job: Job) -> Transcript {
    let mut in_weather_code = false;
    let job = job.sound_pairs(|pair| {
        if (0x01..=0x1F).contains(&pair[0]) {
            in_weather_code = matches!(pair, [0x09 | 0x0A, 0x01]);
        }
        // The checksum then fails, and the packet is dropped.
        pair.map(|byte| if in_weather_code && byte == 0x2A { 0x2C } else { byte })
    });
    job.decode()
}

fn carries_on(job: Job) -> Transcript {
    if job.channel != Channel::Url {
        return job.decode();
    }
    job.sound_pairs(|pair| if pair == [0x1C, 0x2A] { [0x1C, 0x2B] } else { pair }).decode()
}

/// Its pages are those that it would have if every name ended with Article Clear.
fn keeps_no_rows(job: Job) -> Transcript {
    let mut transcript = job.clone().decode();
    if job.channel != Channel::Article {
        return transcript;
    }
    let cleared = job.triplets(|triplet| match triplet.data() {
        [first @ (0x16 | 0x9E), 0xB0] => Triplet([triplet.0[0], first, 0x31]),
        _ => triplet,
    });
    let cleared = cleared.decode();
    for (time, event) in &mut transcript.events {
        let Event::Record(record) = event else { continue };
        let mut twins = cleared.records();
        if let Some(pages) = twins.find(|twin| twin.0 == *time).and_then(|it| it.1.get("pages")) {
            record.insert("pages".into(), pages.clone());
        }
    }
    transcript
}
