//! Faults of line 21 decoders.

use ccproof_model::{Channel, Time, Transcript};

use crate::job::Job;
use crate::wrap::line21::Input::{Character, Code};
use crate::wrap::line21::{
    BS, CR, DER, EDM, ENM, EOC, Input, NULL, RCL, RDC, Style, TRANSPARENT_SPACE, with_parity,
};

super::table! {
    Line21: "608-mixes-data-channels" breaks "79.101.other-channel-ignored",
        "Ignores the channel bit, so CC2 is mixed into CC1.", mixes_data_channels;
    Line21: "608-shows-text-as-captions" breaks "608.channels-independent",
        "Does not know Text Mode, so T1 is mixed into CC1.",
        |job| dropping_pairs(job, |[first, second]| first & !9 == 0x14 && second & !1 == 0x2A);
    Line21: "608-shows-xds-as-captions" breaks "608.xds-is-another-channel",
        "Does not know XDS, so its characters appear in CC3.",
        |job| dropping_pairs(job, |[first, _]| (0x01..=0x0F).contains(&first));
    Line21: "608-lacks-field-2-codes" breaks "608.field-2-codes",
        "Knows the miscellaneous commands only in their field 1 form.",
        |job| dropping_pairs(job, |[first, second]| first & !8 == 0x15 && second < 0x30);
    Line21: "608-doubles-special-characters" breaks "79.101.repeat-ignored",
        "Shows both copies of a special character.", doubles_special_characters;
    Line21: "608-drops-every-repeat" breaks "608.third-copy-acts",
        "Ignores a code for as long as it is the same as the last.", drops_every_repeat;
    Line21: "608-ignores-parity" breaks "79.101.rejects-invalid",
        "Strips the parity bit without checking it.",
        |job| job.pairs(|_, raw| [raw.map(with_parity)]).decode();
    Line21: "608-reads-ascii" breaks "79.101.standard-characters",
        "Takes the standard characters for ASCII.", |job| job.translate("áéíóúç÷Ññ", "*\\^_`{|}~");
    Line21: "608-keeps-stand-in" breaks "608.extended-or-stand-in",
        "Does not backspace before an extended character.", keeps_stand_in;
    Line21: "608-drops-mid-row-codes" breaks "79.101.mid-row-spaces",
        "Skips mid-row codes, so they take no cell.",
        |job| job.ignoring(|input| matches!(input, Code(0x11, 0x20..=0x2F)));
    Line21: "608-drops-transparent-space" breaks "79.101.transparent-space",
        "Gives a transparent space no cell.", |job| job.replacing(TRANSPARENT_SPACE, &[]);
    Line21: "608-ignores-tabs" breaks "79.101.tab-moves",
        "Ignores Tab Offsets.", |job| job.ignoring(|input| matches!(input, Code(0x17, 0x21..=0x23)));
    Line21: "608-ignores-indent" breaks "79.101.pac-indent",
        "Starts every row in column 1.", ignores_indent;
    Line21: "608-ignores-der" breaks "79.101.paint-on-der",
        "Ignores Delete to End of Row.", |job| job.replacing(DER, &[]);
    Line21: "608-ignores-backspace" breaks "79.101.roll-up-backspace",
        "Ignores Backspace.", |job| job.replacing(BS, &[]);
    Line21: "608-ignores-enm" breaks "79.101.enm",
        "Ignores Erase Non-Displayed Memory.", |job| job.replacing(ENM, &[]);
    Line21: "608-eoc-discards" breaks "79.101.eoc-swaps",
        "Discards the caption that End of Caption takes off.", |job| job.replacing(EOC, &[EOC, ENM]);
    Line21: "608-edm-erases-both" breaks "79.101.edm",
        "Erases the caption being loaded too at EDM.", |job| job.replacing(EDM, &[EDM, ENM]);
    Line21: "608-paints-off-screen" breaks "79.101.paint-on",
        "Loads paint-on text as if it were pop-on.", |job| job.replacing(RDC, &[RCL]);
    Line21: "608-always-rolls-four" breaks "79.101.roll-up-depth",
        "Gives every roll-up window four rows.",
        |job| job.inputs(|it, _| vec![it.depth().map_or(it, |_| Code(0x14, 0x27))]).decode();
    Line21: "608-rolls-at-bottom" breaks "79.101.roll-up-pac",
        "Keeps the base row at 15 whatever the PAC says.", rolls_at_bottom;
    Line21: "608-cr-in-pop-on" breaks "79.101.pop-on-ignores-cr",
        "Starts a new row at a Carriage Return in pop-on style.", returns_in_pop_on;
    Line21: "608-drops-overflow" breaks "79.101.roll-up-column-32",
        "Drops characters past column 32 instead of overwriting it.", drops_overflow;
    Line21: "608-times-out-early" breaks "608.time-out-16-seconds",
        "Erases a caption after five seconds.", |job| job.timing_out(Time::from_millis(5000));
    Line21: "608-loses-underline" breaks "79.101.underline-bit",
        "Ignores the underline bit.", |job| job.cells(|cell| cell.style.underline = false);
    Line21: "608-swaps-red-and-blue" breaks "79.101.colors-shown",
        "Has red and blue the wrong way round.",
        |job| job.cells(|cell| cell.style.foreground.0.reverse());
}

fn dropping_pairs(job: Job, dropped: fn([u8; 2]) -> bool) -> Transcript {
    if !matches!(job.channel, Channel::Caption(_)) {
        return job.decode();
    }
    job.sound_pairs(|pair| if dropped(pair) { [0; 2] } else { pair }).decode()
}

fn mixes_data_channels(job: Job) -> Transcript {
    let (Channel::Caption(number) | Channel::Text(number)) = job.channel else {
        return job.decode();
    };
    let own = u8::from(number.is_multiple_of(2)) << 3;
    let job = job.sound_pairs(|pair| match pair {
        [first @ 0x10..=0x1F, second] => [first & !8 | own, second],
        _ => pair,
    });
    job.decode()
}

fn doubles_special_characters(job: Job) -> Transcript {
    let is_special = |[first, second]: [u8; 2]| first & 0x77 == 0x11 && second & 0x70 == 0x30;
    job.pairs(|_, raw| vec![raw; 1 + usize::from(is_special(raw))]).decode()
}

fn drops_every_repeat(job: Job) -> Transcript {
    let mut last = NULL;
    let job = job.pairs(|_, raw| {
        let repeats = raw != NULL && std::mem::replace(&mut last, raw) == raw;
        [if repeats && raw[0] & 0x70 == 0x10 { NULL } else { raw }]
    });
    job.decode()
}

fn keeps_stand_in(job: Job) -> Transcript {
    let job = job.inputs(|input, _| match input {
        Code(0x12 | 0x13, 0x20..=0x3F) => vec![Character(b' '), input],
        _ => vec![input],
    });
    job.decode()
}

fn ignores_indent(job: Job) -> Transcript {
    let job = job.inputs(|input, _| match input.address() {
        Some((row, low @ 0x10..)) => vec![Input::pac(row, low & 0x11)],
        _ => vec![input],
    });
    job.decode()
}

fn rolls_at_bottom(job: Job) -> Transcript {
    let job = job.inputs(|input, cursor| match input.address() {
        Some((_, low)) if cursor.style == Style::RollUp => vec![Input::pac(15, low)],
        _ => vec![input],
    });
    job.decode()
}

fn returns_in_pop_on(job: Job) -> Transcript {
    let captions = matches!(job.channel, Channel::Caption(_));
    let job = job.inputs(|input, cursor| match input {
        CR if captions && cursor.style == Style::PopOn => {
            vec![Input::pac((cursor.row + 1).min(15), 0)]
        }
        _ => vec![input],
    });
    job.decode()
}

fn drops_overflow(job: Job) -> Transcript {
    job.inputs(|it, cursor| if it.advances() && cursor.column == 32 { vec![] } else { vec![it] })
        .decode()
}
