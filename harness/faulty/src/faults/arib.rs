//! Faults of ARIB caption decoders and of B37 packet receivers.

use std::collections::HashMap;

use ccproof_model::{Channel, Transcript};

use crate::job::Job;
use crate::wrap::arib::{CSI, ECC_FLAG, HEADER, change, checksum, seal};

super::table! {
    Ancillary: "arib-corrects-nothing" breaks "b37:2.2.5",
        "Discards a damaged packet that its ECC could mend.", corrects_nothing;
    Ancillary: "arib-ignores-checksum" breaks "b37:B1",
        "Does not check a packet's checksum.",
        |job| job.words(|words| words[words.len() - 1] = checksum(words)).decode();
    Ancillary: "arib-ignores-continuity" breaks "b37:B1",
        "Does not check the continuity index.", ignores_continuity;
    Pes: "arib-ignores-crc" breaks "b37:B1",
        "Does not check a data group's CRC.", |job| job.raw_groups(|group| seal(group)).decode();
    Pes: "arib-mixes-languages" breaks "b37:B1",
        "Shows the statements of every language.", mixes_languages;
    Pes: "arib-ignores-clear-screen" breaks "b37.clear-screen",
        "Ignores CS.", |job| job.skipping(|code| code == [0x0C]);
    Pes: "arib-ignores-new-line" breaks "b24.moves",
        "Ignores APR.", |job| job.skipping(|code| code == [0x0D]);
    Pes: "arib-ignores-waits" breaks "b24.wait",
        "Ignores the waits of TIME.", |job| job.skipping(|code| matches!(code, [0x9D, 0x20, _]));
    Pes: "arib-ignores-middle-size" breaks "b37.size-cells",
        "Ignores MSZ.", |job| job.skipping(|code| code == [0x89]);
    Pes: "arib-ignores-colors" breaks "b24.foreground",
        "Ignores the foreground colour codes.", |job| job.skipping(|it| matches!(it, [0x80..=0x87]));
    Pes: "arib-ignores-repeat" breaks "b24.repeat",
        "Ignores RPC.", |job| job.skipping(|code| matches!(code, [0x98, _]));
    Pes: "arib-ignores-acps" breaks "b24.coordinates",
        "Ignores ACPS.", |job| job.skipping(|code| matches!(code, [CSI, .., 0x61]));
    Pes: "arib-ignores-area-position" breaks "b37:B6",
        "Ignores SDP.", |job| job.skipping(|code| matches!(code, [CSI, .., 0x5F]));
    Pes: "arib-swaps-aps" breaks "b24.moves",
        "Reads APS as column, then row.",
        |job| job.controls(|code| if let [0x1C, row, column] = &mut code[..] { std::mem::swap(row, column) });
    Pes: "arib-ignores-designations" breaks "b24.designation",
        "Keeps the initial code sets.", |job| job.skipping(|it| matches!(it, [0x1B, 0x24..=0x2B, ..]));
    Pes: "arib-ignores-drcs" breaks "b37:B7",
        "Skips the data units that define DRCS patterns.", ignores_drcs;
}

fn corrects_nothing(job: Job) -> Transcript {
    let job = job.words(|words| {
        if words.last() != Some(&checksum(words)) {
            change(words, HEADER, |byte| byte & !ECC_FLAG);
        }
    });
    job.decode()
}

fn ignores_continuity(job: Job) -> Transcript {
    let mut last = HashMap::new();
    let job = job.words(|words| {
        let index = last.entry(words[1]).and_modify(|it| *it = (*it + 1) & 15);
        let index = *index.or_insert(words[HEADER] as u8 & 15);
        change(words, HEADER, |byte| byte & 0xF0 | index);
    });
    job.decode()
}

fn mixes_languages(job: Job) -> Transcript {
    let Channel::Arib(own) = job.channel else { return job.decode() };
    let job = job.groups(|group| {
        if matches!(group[0] >> 2 & 0x1F, 1..=8) {
            group[0] = group[0] & 0x83 | own << 2;
        }
    });
    job.decode()
}

fn ignores_drcs(job: Job) -> Transcript {
    const BIT_MAP: u8 = 0x35;
    let job = job.data_units(|parameter, _| {
        if matches!(parameter, 0x30 | 0x31) {
            *parameter = BIT_MAP;
        }
    });
    job.decode()
}
