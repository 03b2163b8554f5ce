//! What CEA-708-B and 47 CFR 79.102 leave to a decoder.

use ccproof_model::{Direction, Justify, Transcript};

use crate::job::Job;
use crate::wrap::dtvcc::*;
use crate::wrap::windows::{Window, Windows, is_text};

const VISIBLE: u8 = 0x20;

super::table! {
    Dtvcc: "708-fcc-minimum" takes ["translucent-as-clear"]
        lacks ["display-effects", "many-rows", "fifteen-rows", "many-windows", "nominal-cells", "offsets",
            "overlapping-windows", "print-directions", "scroll-directions", "service-mark",
            "unlocked-windows", "window-borders", "window-colors", "window-styles", "word-wrap"],
        "Takes every allowance of 47 CFR 79.102.", fcc_minimum;
    Dtvcc: "708-narrow" lacks ["wide-windows", "nominal-cells"],
        "Has a 4:3 screen.", |job| job.set("aspect", "4:3").decode();
    Dtvcc: "708-eight-colors", "Has 8 colours.", |job| job.set("colors", "8").decode();
    Dtvcc: "708-twenty-two-colors", "Has 22 colours.", |job| job.set("colors", "22").decode();
    Dtvcc: "708-substitutes" lacks ["service-mark"],
        "Shows the substitutes of Table 17.", |job| job.set("substitutes", "yes").decode();
    Dtvcc: "708-snaps" lacks ["display-effects"],
        "Has no fade and no wipe.", |job| job.set("effects", "no").decode();
    Dtvcc: "708-six-services" lacks ["extended-services"],
        "Decodes no extended service.", |job| job.blocks().keep(|it| it.service < 7).decode();
    Dtvcc: "708-no-wide-characters" lacks ["p16-unicode", "p16-korean"],
        "Skips 16-bit characters.", |job| job.codes().ignoring(|code| code[0] == P16);
    Dtvcc: "708-hides-expletives" takes ["hides-expletives"],
        "Withholds text with tag 11.", |job| job.set("hide-expletives", "yes").decode();
    Dtvcc: "708-hides-overlapped" takes ["hides-overlapped"] lacks ["overlapping-windows"],
        "Hides a window that another overlaps.", |job| job.set("overlap", "hide").decode();
    Dtvcc: "708-four-windows" takes ["four-windows"] lacks ["many-windows"],
        "Shows the four windows of highest priority.", four_windows;
    Dtvcc: "708-always-locked" takes ["always-locked"] lacks ["unlocked-windows"],
        "Takes rows and columns as locked.",
        |job| job.codes().edit(|it| if let [DF0..=DF7, flags, ..] = &mut it[..] { *flags |= 0x18 }).decode();
    Dtvcc: "708-smaller-font" takes ["smaller-font"] lacks ["nominal-cells"],
        "Has a font so small that 16 rows fit, and 42 columns on a 4:3 screen.", smaller_font;

    Dtvcc: "708-reads-past-padding" takes ["reads-past-padding"],
        "Does not end a packet at padding.", |job| job.packets_ended_by(&[End::Size]).decode();
    Dtvcc: "708-reads-to-next-start" takes ["reads-to-next-start"],
        "Ends a packet only at padding or at the next start.",
        |job| job.packets_ended_by(&[End::Padding]).decode();
    Dtvcc: "708-ends-at-padding" takes ["ends-at-padding"],
        "Drops a packet that padding cuts short.",
        |job| job.packets().edit(|it| if it.end == End::Padding { it.data.clear() }).decode();
    Dtvcc: "708-drops-short-packet" takes ["drops-short-packet"],
        "Drops any packet that ends short.",
        |job| job.packets().edit(|it| if it.end != End::Size { it.data.clear() }).decode();
    Dtvcc: "708-drops-short-block" takes ["drops-short-block"],
        "Drops a block that its packet cuts short.",
        |job| job.blocks().edit(|it| if it.data.len() < it.size { it.data.clear() }).decode();
    Dtvcc: "708-stops-at-empty-block" takes ["stops-at-empty-block"],
        "Takes a block of size 0 for the null header.", stops_at_empty_block;
    Dtvcc: "708-takes-illegal-number" takes ["takes-illegal-number"],
        "Reads an extended header for services 1-6.",
        |job| job.blocks().edit(|block| block.extended = false).decode();
    Dtvcc: "708-drops-split-command" takes ["drops-split-command"],
        "Drops a command that its block leaves unfinished.", |job| unjoined(job).decode();
    Dtvcc: "708-short-segments" takes ["short-segments"],
        "Reads five bits of a C3 segment's length, and ends any code with its block.", short_segments;

    Dtvcc: "708-larger-buffer" takes ["larger-buffer"],
        "Has an input buffer of 1024 bytes.", |job| job.codes().buffered(1024).decode();
    Dtvcc: "708-byte-comparator" takes ["byte-comparator"],
        "Takes any 0x8E or 0x8F for DelayCancel or Reset.", byte_comparator;
    Dtvcc: "708-one-cancel-at-a-time" takes ["one-cancel-at-a-time"],
        "Sees adjacent DelayCancels before it reads the buffer again.", one_cancel_at_a_time;

    Dtvcc: "708-space-for-unassigned" takes ["space"],
        "Shows a space for an unassigned G2 code.", |job| spelling(job, is_unassigned, " ");
    Dtvcc: "708-nothing-for-unassigned" takes ["nothing"],
        "Passes over an unassigned G2 code.", |job| spelling(job, is_unassigned, "");
    Dtvcc: "708-spells-icon" takes ["spells-icon"],
        "Reports the CC icon as four characters.", |job| spelling(job, |code| code == 0xA0, "[CC]");
    Dtvcc: "708-spells-icon-bare" takes ["spells-icon-bare"],
        "Reports the CC icon as two letters.", |job| spelling(job, |code| code == 0xA0, "CC");
    Dtvcc: "708-only-space-and-hyphen" takes ["only-space-and-hyphen"],
        "Does not break a line at a transparent space.",
        |job| job.codes().edit(|code| if code[..] == [EXT1, 0x20] { code[1] = 0x21 }).decode();
    Dtvcc: "708-full-as-left" takes ["full-as-left"],
        "Treats full justification as left.", full_as_left;
    Dtvcc: "708-rounds-up" takes ["rounds-up"],
        "Puts the odd cell of a centred row at its start.", rounds_up;

    Dtvcc: "708-overwrites-last-column" takes ["overwrites-last-column"],
        "Piles excess text up in the last column.", |job| job.commands(|it, all| excess(it, all, BS));
    Dtvcc: "708-continues-below" takes ["continues-below"],
        "Runs excess text on in the next row.", |job| job.commands(|it, all| excess(it, all, CR));
    Dtvcc: "708-only-moves" takes ["only-moves"],
        "Erases nothing at BS.", |job| job.commands(|code, all| moves_back(code, all, false));
    Dtvcc: "708-pen-stops-and-keeps" takes ["pen-stops-and-keeps"],
        "Stops the pen in the last column, and erases nothing at BS.",
        |job| job.commands(|it, all| if it == [BS] { moves_back(it, all, true) } else { excess(it, all, BS) });
    Dtvcc: "708-pen-stops-at-edge" takes ["pen-stops-at-edge"],
        "Stops the pen in the last column, and erases that too at BS.", pen_stops_at_edge;
    Dtvcc: "708-pen-stays-inside",
        "Brings a pen location that is outside the window to its edge.", pen_stays_inside;
    Dtvcc: "708-clear-homes-pen" takes ["clear-homes-pen"],
        "Moves the pen to row 0, column 0 at ClearWindows.", clear_homes_pen;
    Dtvcc: "708-keeps-current-window" takes ["keeps-current-window"],
        "Ignores SetCurrentWindow for an undefined window.", keeps_current_window;

    Dtvcc: "708-wholly-ignored" takes ["wholly-ignored"],
        "Does not even select a window at a repeated DefineWindow.",
        |job| redefining(job, |code, old| if old.definition == code { vec![] } else { vec![code] });
    Dtvcc: "708-repeat-sets-visibility" takes ["repeat-sets-visibility"],
        "Applies the visible bit of a repeated DefineWindow.",
        |job| redefining(job, |code, _| vec![code.clone(), visibility(&code)]);
    Dtvcc: "708-styles-only-at-creation" takes ["styles-only-at-creation"],
        "Ignores the window style of an update.", styles_only_at_creation;
    Dtvcc: "708-update-loads-pen" takes ["update-loads-pen"],
        "Loads the pen style of an update.", |job| redefining(job, update_loads_pen);
    Dtvcc: "708-keeps-bottom-rows" takes ["keeps-bottom-rows"],
        "Keeps the pen's row and those just above it when a window loses rows.",
        |job| redefining(job, keeps_bottom_rows);
}

fn fcc_minimum(job: Job) -> Transcript {
    // The top two bits are the fill's opacity: 2 is translucent, and 3 transparent.
    let clear = |code: &mut Vec<u8>| {
        if let [SWA, fill @ 0x80..=0xFF, ..] = &mut code[..] {
            *fill |= 0xC0;
        }
    };
    job.set("profile", "fcc").codes().edit(clear).decode()
}

fn four_windows(job: Job) -> Transcript {
    job.screens(|_, screen| {
        let mut ranks: Vec<_> = screen.windows.iter().map(|it| (it.priority, it.id)).collect();
        ranks.sort_unstable();
        for (_, id) in ranks.into_iter().skip(4) {
            screen.windows.retain(|window| window.id != id);
            screen.rows.retain(|row| row.window != Some(id));
        }
    })
}

/// A 16th row is never reached, so the reference is given 15.
fn smaller_font(mut job: Job) -> Transcript {
    let is_wide = |code: &[u8]| matches!(code, [DF0..=DF7, .., count, _] if count & 0x3F >= 32);
    if job.clone().codes().items.iter().any(|(_, code)| is_wide(code)) {
        job.settings.set("aspect", "16:9");
    }
    let codes = job.codes().edit(|code| {
        if let [DF0..=DF7, _, _, _, rows, ..] = &mut code[..] {
            *rows -= u8::from(*rows & 0x0F == 15);
        }
    });
    codes.decode()
}

fn stops_at_empty_block(job: Job) -> Transcript {
    let mut stopped = false;
    let blocks = job.blocks().keep(|block| {
        stopped = stopped && block.index > 0 || block.size == 0;
        block.gap || !stopped
    });
    blocks.decode()
}

/// A block that seems to have been cut short ends the code that it leaves unfinished.
fn unjoined(job: Job) -> Stage<Block> {
    job.blocks().edit(|block| block.size += 1)
}

fn short_segments(job: Job) -> Transcript {
    let codes = unjoined(job).codes_of(|code| match *code {
        [EXT1, 0x90..=0x9F, header, ..] => 3 + usize::from(header & 0x1F),
        _ => length(code),
    });
    codes.decode()
}

fn byte_comparator(job: Job) -> Transcript {
    let mut code = Vec::new();
    let codes = job.blocks().own().map(|block| {
        let mut codes = Vec::new();
        for &byte in if block.gap { &[RST] } else { &block.data[..] } {
            if matches!(byte, DLC | RST) {
                codes.push(vec![byte]);
                code.retain(|_| byte == DLC);
            } else {
                code.push(byte);
                if code.len() == length(&code) {
                    codes.push(std::mem::take(&mut code));
                }
            }
        }
        code.retain(|_| block.data.len() == block.size);
        codes
    });
    codes.decode()
}

fn one_cancel_at_a_time(job: Job) -> Transcript {
    let mut codes = job.codes();
    codes.items.dedup_by(|second, first| second == first && first.1 == [DLC]);
    codes.decode()
}

fn is_unassigned(code: u8) -> bool {
    matches!(code, 0x22..=0x24 | 0x26..=0x29 | 0x2B | 0x2D..=0x2F | 0x36..=0x38 | 0x3B | 0x3E | 0x40..=0x75)
}

fn spelling(job: Job, extended: fn(u8) -> bool, text: &str) -> Transcript {
    if job.settings.flag("substitutes") {
        return job.decode();
    }
    job.commands(|code, _| match code[..] {
        [EXT1, second] if extended(second) => text.bytes().map(|byte| vec![byte]).collect(),
        _ => vec![code],
    })
}

fn full_as_left(job: Job) -> Transcript {
    let codes = job.codes().edit(|code| {
        if let [SWA, _, _, painting, _] = &mut code[..]
            && *painting & 3 == 3
        {
            *painting &= !3;
        }
    });
    codes.decode()
}

fn rounds_up(job: Job) -> Transcript {
    job.screens(|_, screen| {
        for row in &mut screen.rows {
            let window = screen.windows.iter().find(|window| Some(window.id) == row.window);
            let centred = |it: &&ccproof_model::Window| {
                it.justify == Justify::Center && it.print == Direction::LeftToRight
            };
            if let Some(window) = window.filter(centred) {
                row.column += (u16::from(window.columns) + row.cells.len() as u16) % 2;
            }
        }
    })
}

fn location([row, column]: [i16; 2]) -> Vec<u8> {
    vec![SPL, row as u8, column as u8]
}

/// Sends `first` ahead of text that has no room in its line.
fn excess(code: Vec<u8>, windows: &Windows, first: u8) -> Vec<Vec<u8>> {
    if is_text(&code) && windows.in_use().is_some_and(Window::is_past_edge) {
        return vec![vec![first], code];
    }
    vec![code]
}

fn moves_back(code: Vec<u8>, windows: &Windows, pen_stops: bool) -> Vec<Vec<u8>> {
    let Some(window) = windows.in_use().filter(|it| code == [BS] && it.is_plain()) else {
        return vec![code];
    };
    let back = window.along(if pen_stops && window.is_past_edge() { -2 } else { -1 });
    Vec::from_iter(window.holds(back).then(|| location(back)))
}

fn pen_stops_at_edge(job: Job) -> Transcript {
    job.commands(|code, windows| {
        if code == [BS] && windows.in_use().is_some_and(Window::is_past_edge) {
            return vec![code; 2];
        }
        excess(code, windows, BS)
    })
}

fn pen_stays_inside(job: Job) -> Transcript {
    job.commands(|code, windows| match (&code[..], windows.in_use().map(Window::extent)) {
        ([SPL, row, column], Some([rows, columns])) => {
            vec![location([
                i16::from(row & 0x0F).min(rows - 1),
                i16::from(column & 0x3F).min(columns - 1),
            ])]
        }
        _ => vec![code],
    })
}

fn clear_homes_pen(job: Job) -> Transcript {
    job.commands(|code, windows| {
        let [CLW, map] = code[..] else { return vec![code] };
        let cleared = (0..8).filter(|id| map >> id & 1 == 1);
        let homing = cleared.flat_map(|id| [vec![CW0 | id], location([0, 0])]);
        [code].into_iter().chain(homing).chain([vec![CW0 | windows.current]]).collect()
    })
}

fn keeps_current_window(job: Job) -> Transcript {
    job.commands(|code, windows| match code[0] {
        CW0..=CW7 if windows.get(code[0]).is_none() => vec![],
        _ => vec![code],
    })
}

/// Edits each DefineWindow for a window that exists.
fn redefining(job: Job, edit: impl Fn(Vec<u8>, &Window) -> Vec<Vec<u8>>) -> Transcript {
    job.commands(|code, windows| match windows.get(code[0]) {
        Some(old) if matches!(code[0], DF0..=DF7) => edit(code, old),
        _ => vec![code],
    })
}

/// The command that does what a DefineWindow's visible bit says.
fn visibility(definition: &[u8]) -> Vec<u8> {
    vec![if definition[1] & VISIBLE == 0 { HDW } else { DSW }, 1 << (definition[0] & 7)]
}

fn styles_only_at_creation(job: Job) -> Transcript {
    let mut sent: [Vec<u8>; 8] = Default::default();
    job.commands(|mut code, windows| {
        if !matches!(code[0], DF0..=DF7) {
            return vec![code];
        }
        let last = std::mem::replace(&mut sent[usize::from(code[0] & 7)], code.clone());
        match windows.get(code[0]) {
            None => vec![code],
            Some(_) if last == code => vec![vec![CW0 | code[0] & 7]],
            Some(_) => {
                code[6] &= 7;
                vec![code.clone(), visibility(&code)]
            }
        }
    })
}

fn update_loads_pen(code: Vec<u8>, old: &Window) -> Vec<Vec<u8>> {
    // Table 20: the last two styles have a uniform edge and no background.
    let (edge_and_font, background) = match code[6] & 7 {
        style @ 1..=5 if old.definition != code => (style - 1, 0x00),
        style @ 6.. if old.definition != code => (0x18 | (style - 3), 0xC0),
        _ => return vec![code],
    };
    vec![code, vec![SPA, 0x05, edge_and_font], vec![SPC, 0x2A, background, 0]]
}

fn keeps_bottom_rows(code: Vec<u8>, old: &Window) -> Vec<Vec<u8>> {
    let last_row = i16::from(code[4] & 0x0F);
    let Ok(excess @ 1..) = usize::try_from(old.pen[0] - last_row) else { return vec![code] };
    let mut codes = vec![vec![CW0 | code[0] & 7], location([old.extent()[0] - 1, 0])];
    codes.extend(vec![vec![CR]; excess]);
    codes.extend([code, location([last_row, old.pen[1]])]);
    codes
}
