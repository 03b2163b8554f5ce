//! Faults of ARIB caption decoders and of B37 packet receivers.

use std::collections::HashMap;

use ccproof_model::{Channel, Transcript};

use crate::job::Job;
use crate::wrap::arib::{CSI, HEADER, change, checksum, seal};

super::table! {
    Ancillary: "arib-corrects-nothing" breaks "b37.ecc-corrects",
        "Claims to use the ECC, and discards a packet that it could mend.", |job| job.uncorrected().decode();
    Ancillary: "arib-ignores-checksum" breaks "b37.invalid-checksum",
        "Does not check a packet's checksum.",
        |job| job.words(|words| words[words.len() - 1] = checksum(words)).decode();
    Ancillary: "arib-continuity-never-wraps" breaks "b37.continuity-wraps",
        "Sees a break where the continuity index goes from 15 to 0.", breaks_at_wrap;
    Pes: "arib-ignores-crc" breaks "b24.bad-crc",
        "Claims to check a data group's CRC, and does not.", |job| job.raw_groups(|group| seal(group)).decode();
    Pes: "arib-mixes-languages" breaks "b24.languages",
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
    Pes: "arib-ignores-area-position" breaks "b37.hd-grid",
        "Ignores SDP.", |job| job.skipping(|code| matches!(code, [CSI, .., 0x5F]));
    Pes: "arib-swaps-aps" breaks "b37.hd-grid",
        "Reads APS as column, then row.",
        |job| job.controls(|code| if let [0x1C, row, column] = &mut code[..] { std::mem::swap(row, column) });
    Pes: "arib-ignores-designations" breaks "b24.designation",
        "Keeps the initial code sets.", |job| job.skipping(|it| matches!(it, [0x1B, 0x24..=0x2B, ..]));
    Pes: "arib-ignores-drcs" breaks "b24.drcs-pattern",
        "Skips the data units that define DRCS patterns.", ignores_drcs;
}

/// The reference is shown a skipped index wherever this decoder would think it saw one.
fn breaks_at_wrap(job: Job) -> Transcript {
    let mut streams = HashMap::new();
    let job = job.words(|words| {
        let (last, skips) = streams.entry(words[1]).or_insert((0, 0));
        if std::mem::replace(last, words[HEADER] & 15) == 15 {
            *skips = (*skips + 1) & 15;
        }
        change(words, HEADER, |byte| byte & 0xF0 | ((byte & 15) + *skips) & 15);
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
