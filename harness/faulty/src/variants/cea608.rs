//! What CTA-608-E and 47 CFR 79.101 leave to a decoder of captions and Text.

use ccproof_model::{
    CcType, Change, Channel, Color, Event, Field, Opacity, Payload, Screen, Time, Transcript,
    Triplet,
};

use crate::job::Job;
use crate::wrap::line21::Input::{Character, Code};
use crate::wrap::line21::{
    BS, CR, DER, EDM, ENM, EOC, Input, NULL, Style, TR, is_sound, with_parity,
};

super::table! {
    Line21: "608-monochrome" lacks ["color", "background-attributes", "black-foreground"],
        "Shows all text in white on black.", monochrome;
    Line21: "608-no-extended" takes ["no-extended"] lacks ["extended-characters"],
        "Has no extended characters.",
        |job| job.ignoring(|input| matches!(input, Code(0x12 | 0x13, 0x20..=0x3F)));
    Line21: "608-no-backgrounds" lacks ["background-attributes", "black-foreground"],
        "Ignores the background and black foreground codes.", |job| job.ignoring(is_table_3);
    Line21: "608-always-opaque" takes ["always-opaque"],
        "Ignores the opacity bit of a background code.",
        |job| backgrounds(job, |second| second & !1).decode();
    Line21: "608-black-instead" takes ["black-instead"] lacks ["background-attributes"],
        "Has black in place of the magenta background.",
        |job| backgrounds(job, |it| if it & 0x0E == 0x0C { it | 0x0E } else { it }).decode();
    Line21: "608-clear-default" takes ["clear-default"],
        "Has no background unless a code sets one.", clear_by_default;
    Line21: "608-erases-column-32" takes ["erases-column-32"],
        "Erases column 32 too at a Backspace there.",
        |job| job.inputs(|it, at| if it == BS && at.column >= 31 { vec![DER, BS] } else { vec![it] }).decode();
    Line21: "608-starts-afresh" takes ["starts-afresh"],
        "Has four rows, and starts a new caption with a fifth.", |job| four_rows(job, None);
    Line21: "608-drops-first" takes ["drops-first"],
        "Has four rows, and gives up the first for a fifth.", |job| four_rows(job, Some(0));
    Line21: "608-drops-second" takes ["drops-second"],
        "Has four rows, and gives up the second for a fifth.", |job| four_rows(job, Some(1));
    Line21: "608-drops-third" takes ["drops-third"],
        "Has four rows, and gives up the third for a fifth.", |job| four_rows(job, Some(2));
    Line21: "608-drops-fourth" takes ["drops-fourth"],
        "Has four rows, and gives up the fourth for a fifth.", |job| four_rows(job, Some(3));
    Line21: "608-base-row-wins" takes ["base-row-wins"],
        "Keeps a base row that is too high for the depth.", base_row_wins;
    Line21: "608-returns-to-column-1" takes ["returns-to-column-1"],
        "Moves to column 1 at a Roll-Up command that resumes nothing.", returns_to_column_1;
    Line21: "608-eoc-homes-cursor",
        "Moves the cursor to column 1 at every End of Caption.", homes_at_eoc;
    Line21: "608-box-of-7" takes ["box-of-7"], "Has 7 rows of Text.", |job| text_box(job, 7);
    Line21: "608-box-of-8" takes ["box-of-8"], "Has 8 rows of Text.", |job| text_box(job, 8);
    Line21: "608-box-of-9" takes ["box-of-9"], "Has 9 rows of Text.", |job| text_box(job, 9);
    Line21: "608-box-of-10" takes ["box-of-10"], "Has 10 rows of Text.", |job| text_box(job, 10);
    Line21: "608-box-of-11" takes ["box-of-11"], "Has 11 rows of Text.", |job| text_box(job, 11);
    Line21: "608-box-of-12" takes ["box-of-12"], "Has 12 rows of Text.", |job| text_box(job, 12);
    Line21: "608-box-of-13" takes ["box-of-13"], "Has 13 rows of Text.", |job| text_box(job, 13);
    Line21: "608-box-of-14" takes ["box-of-14"], "Has 14 rows of Text.", |job| text_box(job, 14);
    Line21: "608-times-out" takes ["times-out"],
        "Erases a caption after 16 seconds with no data.",
        |job| job.timing_out(Time::from_millis(16_000));
    Line21: "608-slow-to-enable",
        "Starts with the display off, and takes 18 good frames to enable it.", slow_to_enable;
    Line21: "608-omits" takes ["omits"] declines ["79.101.bad-character-block"],
        "Leaves out a character that fails parity.", |job| bad_characters(job, false);
    Line21: "608-blanks" takes ["blanks"] declines ["79.101.bad-character-block"],
        "Shows a space for a character that fails parity.", |job| bad_characters(job, true);
    Line21: "608-blocks-any-byte" takes ["blocks-first", "blocks-second", "blocks-both"],
        "Shows a block for a byte that fails parity even if it would not print.", blocks_any_byte;
    Line21: "608-not-xds" takes ["not-xds"],
        "Drops an XDS code that fails parity, and stays with the captions.", drops_bad_xds_code;
    Line21: "608-field-intelligent" takes ["field-intelligent"],
        "Turns to the other field when field 1 has a field 2 command.", field_intelligent;
    Line21: "608-own-fields-commands" takes ["other-fields-commands"],
        "Ignores field 1's form of a command on field 2.", ignores_other_fields_commands;
}

fn is_table_3(input: Input) -> bool {
    matches!(input, Code(0x10, 0x20..=0x2F) | Code(0x17, 0x2D..=0x2F))
}

fn monochrome(job: Job) -> Transcript {
    let job = job.inputs(|input, _| if is_table_3(input) { vec![] } else { vec![input] });
    job.cells(|cell| cell.style.foreground = Color::WHITE)
}

fn backgrounds(job: Job, edit: fn(u8) -> u8) -> Job {
    job.inputs(|input, _| match input {
        Code(0x10, second @ 0x20..=0x2F) => vec![Code(0x10, edit(second))],
        _ => vec![input],
    })
}

fn clear_by_default(job: Job) -> Transcript {
    // With every background code made white, only the default is still black.
    let marked = backgrounds(job.clone(), |_| 0x20).decode();
    job.screens(|time, screen| {
        let marks = marked.screen_at(time).rows.iter().flat_map(|row| &row.cells);
        for (cell, mark) in screen.rows.iter_mut().flat_map(|row| &mut row.cells).zip(marks) {
            if mark.style.background == Color::BLACK {
                cell.style.background_opacity = Opacity::Transparent;
            }
        }
    })
}

/// CTA-608-E C.6. `given_up` counts the rows in the order in which they were started.
fn four_rows(job: Job, given_up: Option<usize>) -> Transcript {
    if !matches!(job.channel, Channel::Caption(_)) {
        return job.decode();
    }
    let (mut displayed, mut loading) = (Vec::new(), Vec::new());
    // What has placed the cursor since the last PAC.
    let mut placing = Vec::new();
    let job = job.inputs(|input, cursor| {
        let painting = cursor.style == Style::PaintOn;
        let rows = if painting { &mut displayed } else { &mut loading };
        let mut sent = Vec::new();
        match input {
            Character(_) if cursor.style != Style::RollUp && !rows.contains(&cursor.row) => {
                match given_up.filter(|_| rows.len() == 4) {
                    Some(index) => {
                        sent = [&[Input::pac(rows.remove(index), 0), DER], &*placing].concat()
                    }
                    None if rows.len() == 4 => {
                        rows.clear();
                        sent.push(if painting { EDM } else { ENM });
                    }
                    None => {}
                }
                rows.push(cursor.row);
            }
            DER if cursor.column == 0 => rows.retain(|row| *row != cursor.row),
            EDM => displayed.clear(),
            ENM => loading.clear(),
            EOC => std::mem::swap(&mut displayed, &mut loading),
            Code(0x14, 0x25..=0x27) => (displayed, loading) = (Vec::new(), Vec::new()),
            Code(0x17, 0x21..=0x23) => placing.push(input),
            _ if input.address().is_some() => placing = vec![input],
            _ => {}
        }
        sent.push(input);
        sent
    });
    job.decode()
}

/// The reference's screens, each edited in the light of the last of `states` to have come.
fn redrawn<S: Copy>(job: Job, states: &[(Time, S)], edit: impl Fn(&mut Screen, S)) -> Transcript {
    let shown = job.decode();
    let mut times: Vec<_> = shown.screens().map(|(time, ..)| time).collect();
    times.extend(states.iter().map(|(time, _)| *time));
    times.sort_unstable();
    times.dedup();
    let (mut redrawn, mut last) = (Transcript::default(), Screen::BLANK);
    for time in times {
        let mut screen = shown.screen_at(time).clone();
        if let Some((_, state)) = states[..states.partition_point(|it| it.0 <= time)].last() {
            edit(&mut screen, *state);
        }
        if screen != last {
            last = screen.clone();
            redrawn.events.push((time, Event::Screen(Change::Cut, screen)));
        }
    }
    redrawn
}

fn raise(screen: &mut Screen, rows: u8) {
    screen.rows.retain(|row| row.row > rows.into());
    screen.rows.iter_mut().for_each(|row| row.row -= u16::from(rows));
}

/// The reference moves the window down to fit (C.4), so this moves it back.
fn base_row_wins(job: Job) -> Transcript {
    if !matches!(job.channel, Channel::Caption(_)) {
        return job.decode();
    }
    let (mut depth, mut wanted, mut fitted, mut raised) = (2, 15, 15, Vec::new());
    let job = job.inputs(|input, cursor| {
        let rolling = cursor.style == Style::RollUp;
        match (input.depth(), input.address()) {
            (Some(rows), _) if rolling => (depth, fitted) = (rows, rows.max(fitted)),
            (Some(rows), _) => (depth, wanted, fitted) = (rows, 15, 15),
            (_, Some((row, _))) if rolling => (wanted, fitted) = (row, row.max(depth)),
            _ if input == EOC || input == EDM && !rolling => (wanted, fitted) = (15, 15),
            _ => return vec![input],
        }
        raised.push((cursor.time, fitted - wanted));
        vec![input]
    });
    redrawn(job, &raised, raise)
}

fn text_box(job: Job, rows: u8) -> Transcript {
    if !matches!(job.channel, Channel::Text(_)) {
        return job.decode();
    }
    let (mut row, mut raised) = (1, Vec::new());
    let job = job.inputs(|input, cursor| {
        if matches!(input, TR | CR) {
            row = if input == TR { 1 } else { 15.min(row + 1) };
            raised.push((cursor.time, u8::saturating_sub(row, rows)));
        }
        vec![input]
    });
    redrawn(job, &raised, raise)
}

fn returns_to_column_1(job: Job) -> Transcript {
    let mut written = false;
    let job = job.inputs(|input, cursor| {
        written = input != EDM && cursor.style == Style::RollUp && (written || input.advances());
        match input.depth() {
            Some(_) if written && !cursor.interrupted => vec![input, Input::pac(cursor.row, 0)],
            _ => vec![input],
        }
    });
    job.decode()
}

fn homes_at_eoc(job: Job) -> Transcript {
    let mut unplaced = false;
    let job = job.inputs(|input, cursor| {
        let homes = unplaced && input.advances() && cursor.style != Style::RollUp;
        unplaced = input == EOC || unplaced && !input.advances() && input.address().is_none();
        if homes { vec![Input::pac(cursor.row, 0), input] } else { vec![input] }
    });
    job.decode()
}

/// C.21 allows 12 to 18 frames, and the reference takes 12.
fn slow_to_enable(job: Job) -> Transcript {
    if !job.channel.has_screens() {
        return job.decode();
    }
    let (mut states, mut enabled, mut run) = (vec![(Time::ZERO, false)], false, 0);
    for unit in &job.units {
        let own = unit.triplets().iter().filter(|it| it.field() == job.channel.field());
        for sound in own.map(|it| it.valid() && it.data().into_iter().all(is_sound)) {
            run = if sound == enabled { 0 } else { run + 1 };
            if run == if enabled { 45 } else { 18 } {
                (enabled, run) = (sound, 0);
                states.push((unit.at.time, enabled));
            }
        }
    }
    redrawn(job, &states, |screen, enabled| screen.rows.retain(|_| enabled))
}

/// A byte of 0 fails parity too, so the frame still counts towards a loss of signal.
fn bad_characters(job: Job, spaces: bool) -> Transcript {
    if !job.channel.has_screens() {
        return job.decode();
    }
    let mut last = NULL;
    let job = job.pairs(|_, raw| {
        let sound = raw.into_iter().all(is_sound);
        let before = std::mem::replace(&mut last, raw);
        let repeats_code = before[0] & 0x70 == 0x10 && before[1] == raw[1];
        let isolated = before.into_iter().all(is_sound) && !repeats_code;
        let with =
            |stand_in| raw.map(|it| if is_sound(it) || it & 0x60 == 0 { it } else { stand_in });
        match raw[0] & 0x7F {
            0x01..=0x1F => vec![raw],
            _ if spaces && isolated && !sound => vec![with(b' '), [0; 2]],
            _ => vec![with(0)],
        }
    });
    job.decode()
}

fn blocks_any_byte(job: Job) -> Transcript {
    let job = job.pairs(|_, raw| {
        let is_code = raw[0] & 0x70 == 0x10 || is_sound(raw[0]) && is_xds_code(raw[0]);
        [raw.map(|byte| if is_code || is_sound(byte) { byte } else { 0xFF })]
    });
    job.decode()
}

fn is_xds_code(byte: u8) -> bool {
    (0x01..=0x0F).contains(&(byte & 0x7F))
}

fn drops_bad_xds_code(job: Job) -> Transcript {
    job.pairs(|_, [it, second]| [[if is_xds_code(it) && !is_sound(it) { 0 } else { it }, second]])
        .decode()
}

/// C.17. The screen is erased, as at any change of channel.
fn field_intelligent(mut job: Job) -> Transcript {
    let mut reversed = false;
    for unit in &mut job.units {
        let Payload::CcData(triplets) = &mut unit.payload else { continue };
        let is_sign = |it: &Triplet| {
            let pair = it.data();
            it.valid()
                && it.field() == Some(Field::One)
                && pair.into_iter().all(is_sound)
                && matches!(pair.map(|byte| byte & 0x77), [0x15, 0x20..=0x27])
        };
        if reversed {
            for triplet in triplets.to_mut() {
                let other = match triplet.cc_type() {
                    CcType::Field1 => CcType::Field2,
                    CcType::Field2 => CcType::Field1,
                    other => other,
                };
                *triplet = Triplet::new(triplet.valid(), other, triplet.data());
            }
        } else if triplets.iter().any(is_sign) {
            reversed = true;
            let erase = |first| Triplet::line21(Field::One, [first, 0x2C].map(with_parity));
            triplets.to_mut().extend([0x14, 0x1C].map(erase));
        }
    }
    job.decode()
}

fn ignores_other_fields_commands(job: Job) -> Transcript {
    // Table 13 has such a command end an XDS packet's part, so there it stands.
    if job.channel.field() != Some(Field::Two) || !job.channel.has_screens() {
        return job.decode();
    }
    job.sound_pairs(|it| if matches!(it, [0x14 | 0x1C, 0x20..=0x2F]) { [0; 2] } else { it })
        .decode()
}
