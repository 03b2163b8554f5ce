//! What ARIB STD-B37 leaves to a product, and where implementations of STD-B24 differ.

use ccproof_model::Transcript;

use crate::job::Job;
use crate::wrap::arib::CSI;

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
}

fn one_dot_higher(job: Job) -> Transcript {
    job.controls(|code| {
        if let [CSI, parameters @ .., b' ', 0x61] = &code[..]
            && let Some((x, y)) = str::from_utf8(parameters).ok().and_then(|it| it.split_once(';'))
            && let Ok(y @ 1..) = y.parse::<u16>()
        {
            *code = [&[CSI], format!("{x};{} a", y - 1).as_bytes()].concat();
        }
    })
}

fn starts_with_table_3_1(job: Job) -> Transcript {
    let plain = job.clone().decode();
    let planes = || plain.screens().filter_map(|(.., screen)| screen.plane);
    if !planes().all(|plane| plane.width == 960 && !plane.vertical) {
        return plain;
    }
    job.controls(|code| {
        if code[..] == [CS] {
            code.extend(b"\x9B620;480 V\x9B170;30 _");
        }
    })
}
