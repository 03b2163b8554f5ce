//! Faults of DTVCC decoders.

use ccproof_model::{Transcript, Triplet};

use crate::job::Job;
use crate::wrap::dtvcc::*;

super::table! {
    Dtvcc: "708-ignores-cc-valid" breaks "708.cc-valid",
        "Reads data that is marked invalid.",
        |job| job.triplets(|it| Triplet::new(true, it.cc_type(), it.data())).decode();
    Dtvcc: "708-packet-in-one-frame" breaks "708.packet-spans-pictures",
        "Loses a packet that goes on in the next picture.", needs_packet_in_one_frame;
    Dtvcc: "708-size-zero-is-empty" breaks "708.packet-size-zero",
        "Takes a packet size of 0 for an empty packet.",
        |job| job.packets().edit(|it| if it.size() == 128 { it.data.clear() }).decode();
    Dtvcc: "708-ignores-gaps" breaks "708.gap-resets",
        "Does not check the sequence number.", |job| job.packets().edit(|it| it.step = 1).decode();
    Dtvcc: "708-sequence-never-rolls" breaks "708.sequence-rolls",
        "Sees a gap where the sequence number goes from 3 to 0.", sees_gap_at_roll_over;
    Dtvcc: "708-first-block-only" breaks "708.blocks-in-packet",
        "Reads only the first block of a packet.",
        |job| job.blocks().keep(|block| block.index == 0).decode();
    Dtvcc: "708-mixes-services" breaks "708.services-independent",
        "Gives every service's blocks to one decoder.", mixes_services;
    Dtvcc: "708-c2-has-no-data" breaks "708.c2-skip",
        "Skips no data after a C2 code.",
        |job| measuring(job, |code| matches!(code, [EXT1, 0x00..=0x1F]).then_some(2));
    Dtvcc: "708-c3-always-four" breaks "708.c3-skip",
        "Skips four bytes after the C3 codes that have five.",
        |job| measuring(job, |code| matches!(code, [EXT1, 0x88..=0x8F, ..]).then_some(6));
    Dtvcc: "708-c3-header-only" breaks "708.c3-variable-skip",
        "Skips only the header of a variable-length C3 code.",
        |job| measuring(job, |code| matches!(code, [EXT1, 0x90..=0x9F, ..]).then_some(3));
    Dtvcc: "708-p16-takes-one-byte" breaks "708.p16",
        "Skips one byte after P16, not two.", |job| measuring(job, |it| (it[0] == P16).then_some(2));
    Dtvcc: "708-drops-g2" breaks "79.102.g2-required",
        "Shows no G2 character.", |job| job.codes().ignoring(|it| matches!(it, [EXT1, 0x20..=0x7F]));
    Dtvcc: "708-drops-music-note" breaks "708.g0-music-note",
        "Takes 0x7F for ASCII's DEL.", |job| job.codes().ignoring(|code| code == [0x7F]);
    Dtvcc: "708-ignores-backspace" breaks "708.c0-bs",
        "Ignores BS.", |job| job.codes().ignoring(|code| code == [BS]);
    Dtvcc: "708-ignores-form-feed" breaks "708.c0-ff",
        "Ignores FF.", |job| job.codes().ignoring(|code| code == [FF]);
    Dtvcc: "708-hcr-as-cr" breaks "708.c0-hcr",
        "Starts a new row at HCR.", |job| job.codes().mistaking(HCR, CR);
    Dtvcc: "708-ignores-delay" breaks "708.delay-suspends",
        "Ignores Delay.", |job| job.codes().ignoring(|code| code[0] == DLY);
    Dtvcc: "708-delay-in-hundredths" breaks "708.delay-units",
        "Counts a Delay in hundredths of a second.",
        |job| job.codes().edit(|it| if let [DLY, time] = &mut it[..] { *time /= 10 }).decode();
    Dtvcc: "708-ignores-delay-cancel" breaks "708.delay-cancel",
        "Lets a Delay run on after DelayCancel.", |job| job.codes().ignoring(|code| code == [DLC]);
    Dtvcc: "708-reset-waits" breaks "708.reset-bypasses-buffer",
        "Queues Reset behind a Delay.", queues_reset;
    Dtvcc: "708-ignores-clear" breaks "708.clear-windows",
        "Ignores ClearWindows.", |job| job.codes().ignoring(|code| code[0] == CLW);
    Dtvcc: "708-toggle-displays" breaks "708.toggle-windows",
        "Takes ToggleWindows for DisplayWindows.", |job| job.codes().mistaking(TGW, DSW);
    Dtvcc: "708-hide-deletes" breaks "708.hide-windows",
        "Deletes the windows that it should hide.", |job| job.codes().mistaking(HDW, DLW);
    Dtvcc: "708-delete-hides" breaks "708.delete-windows",
        "Only hides the windows that it should delete.", |job| job.codes().mistaking(DLW, HDW);
    Dtvcc: "708-one-window-a-map" breaks "708.window-map",
        "Acts only on the lowest window of a map.", takes_lowest_window;
    Dtvcc: "708-ignores-current-window" breaks "708.set-current-window",
        "Ignores SetCurrentWindow.", |job| job.codes().ignoring(|it| matches!(it, [CW0..=CW7]));
    Dtvcc: "708-redefine-clears" breaks "708.define-updates",
        "Makes a window afresh at each DefineWindow.", defines_afresh;
    Dtvcc: "708-row-count-as-rows" breaks "708.window-rows",
        "Forgets that a window has one more row than its row count.", lacks_a_row;
    Dtvcc: "708-always-visible" breaks "708.define-visible",
        "Shows a window that is defined as hidden.",
        |job| job.codes().edit(|it| if let [DF0..=DF7, flags, ..] = &mut it[..] { *flags |= 0x20 }).decode();
    Dtvcc: "708-ignores-pen-location" breaks "708.set-pen-location",
        "Ignores SetPenLocation.", |job| job.codes().ignoring(|code| code[0] == SPL);
    Dtvcc: "708-always-left" breaks "708.justify-center",
        "Ignores the justification in SetWindowAttributes.",
        |job| job.codes().edit(|it| if let [SWA, _, _, paint, _] = &mut it[..] { *paint &= !3 }).decode();
    Dtvcc: "708-swaps-italic-and-underline" breaks "708.pen-italic",
        "Has the italic and underline bits the wrong way round.",
        |job| job.cells(|cell| std::mem::swap(&mut cell.style.italic, &mut cell.style.underline));
    Dtvcc: "708-ignores-pen-color" breaks "79.102.foreground-colors",
        "Ignores SetPenColor.", |job| job.codes().ignoring(|code| code[0] == SPC);
}

fn measuring(job: Job, wrong: fn(&[u8]) -> Option<usize>) -> Transcript {
    job.blocks().codes_of(|code| wrong(code).unwrap_or_else(|| length(code))).decode()
}

fn needs_packet_in_one_frame(job: Job) -> Transcript {
    let mut packets = job.packets();
    let spanning = packets.items.iter_mut().filter(|(ended, packet)| packet.started < *ended);
    spanning.for_each(|(_, packet)| packet.data.clear());
    packets.decode()
}

fn sees_gap_at_roll_over(job: Job) -> Transcript {
    let mut last = 0;
    let packets = job.packets().edit(|packet| {
        if std::mem::replace(&mut last, packet.header >> 6) == 3 {
            packet.step = 0;
        }
    });
    packets.decode()
}

fn mixes_services(job: Job) -> Transcript {
    let blocks = job.blocks();
    let own = blocks.service();
    blocks.edit(|block| (block.service, block.extended) = (own, false)).decode()
}

fn queues_reset(job: Job) -> Transcript {
    let blocks = job.blocks();
    // Only the command is at fault: the Reset that stands for a gap still acts at once.
    let gaps: Vec<_> = blocks.items.iter().filter(|it| it.1.gap).map(|it| it.0).collect();
    let mut codes = blocks.codes();
    for (_, code) in codes.items.iter_mut().filter(|it| it.1 == [RST] && !gaps.contains(&it.0)) {
        *code = vec![DLW, 0xFF];
    }
    codes.decode()
}

fn takes_lowest_window(job: Job) -> Transcript {
    let codes = job.codes().edit(|code| {
        if let [CLW..=DLW, map] = &mut code[..] {
            *map &= map.wrapping_neg();
        }
    });
    codes.decode()
}

fn defines_afresh(job: Job) -> Transcript {
    let codes = job.codes().map(|code| match code[0] {
        DF0..=DF7 => vec![vec![DLW, 1 << (code[0] & 7)], code],
        _ => vec![code],
    });
    codes.decode()
}

fn lacks_a_row(job: Job) -> Transcript {
    let codes = job.codes().edit(|code| {
        if let [DF0..=DF7, _, _, _, rows, ..] = &mut code[..] {
            *rows -= u8::from(*rows & 0x0F > 0);
        }
    });
    codes.decode()
}
