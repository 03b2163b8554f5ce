//! Every sequence number, service number, packet size and block size (sections 5 and 6).

use ccproof_model::notation::{Quoted, hex};

use super::sheet::{Sheet, letters};

const LARGEST_BLOCK: usize = 31;
const LAST_STANDARD_SERVICE: u8 = 6;

/// A service block as Figures 7 and 8 lay it out.
fn block(service: u8, data: &[u8]) -> Vec<u8> {
    let size = data.len() as u8;
    let header = if service <= LAST_STANDARD_SERVICE {
        vec![service << 5 | size]
    } else {
        vec![0xE0 | size, service]
    };
    [&header, data].concat()
}

fn packet_data(bytes: &[u8]) -> String {
    format!("RAW hex=\"{}\"", hex(bytes))
}

pub(super) fn sequence_numbers() -> String {
    let says =
        "Of the 16 pairs of sequence numbers, the 12 that are out of turn reset the service.";
    let needs = "708.sequence.gap-resets 708.window.two-at-once";
    let mut sheet = Sheet::new("sweep.sequence", says, "708.gap-resets 708.sequence-rolls", needs);
    for from in 0..4 {
        for to in 0..4 {
            sheet.send(4, format_args!(r#"PACKET sequence={from} DLW all DF0 "OLD" DSW 0"#));
            let line = format!(r#"PACKET sequence={to} DF1 vertical=30 "NEW" DSW 1"#);
            let screen = if to == (from + 1) % 4 { r#""OLD" "NEW""# } else { r#""NEW""# };
            sheet.point(format_args!("{from} then {to}"), line, screen);
        }
    }
    sheet.finish()
}

/// A case for each service, since a case judges one channel.
pub(super) fn services() -> String {
    let case = |service: u8| {
        let (checks, needs, feature) = if service <= LAST_STANDARD_SERVICE {
            ("79.102.six-services", "708.service.skips-extended", "")
        } else {
            ("708.extended-services", "708.service.seventh", "feature extended-services")
        };
        let id = format!("sweep.service-{service}");
        let says = format!("Service {service} is told from each whose number differs by one bit.");
        let mut sheet = Sheet::on(service, id, says, checks, needs).with(feature);
        let others = (0..6).map(|bit| service ^ 1 << bit).filter(|other| *other != 0);
        let mut bytes: Vec<u8> = others.flat_map(|other| block(other, b"x\x03")).collect();
        bytes.extend(block(service, format!(" {service}\x03").as_bytes()));
        sheet.send(0, r#"DF0 visible "SERVICE""#);
        sheet.point(
            format_args!("service {service}"),
            packet_data(&bytes),
            format_args!("\"SERVICE {service}\""),
        );
        sheet.finish()
    };
    (1..=63).map(case).collect()
}

pub(super) fn packet_sizes() -> String {
    let says = "A packet of each size is read to its last byte.";
    let needs = "708.window.swap 708.packet.largest 708.packet.smallest";
    let mut sheet = Sheet::new("exhaustive.packet-sizes", says, "708.packet-size", needs);
    for size in (2..=128).step_by(2) {
        // Each full block is a row and a CR. The room that is left holds a last row, or a null header.
        let (full, left) = ((size - 1) / (LARGEST_BLOCK + 1), (size - 1) % (LARGEST_BLOCK + 1));
        let (row, last) = (letters(LARGEST_BLOCK - 1), letters(left - 1));
        let mut bytes = block(1, format!("{row}\r").as_bytes()).repeat(full);
        bytes.extend(if last.is_empty() { vec![0] } else { block(1, last.as_bytes()) });
        sheet.send(4, "DLW all DF0 rows=4");
        sheet.send(2, format_args!("PACKET size={size} {}", packet_data(&bytes)));
        let screen = format!("{}\"{last}.\"", format!("\"{row}\" ").repeat(full));
        sheet.point(format_args!("{size} bytes"), r#""." DSW 0"#, screen);
    }
    sheet.finish()
}

pub(super) fn block_sizes() -> String {
    let kinds = [
        ("standard", 1, "708.service.skips-extended", ""),
        ("extended", 63, "708.service.last", "feature extended-services"),
    ];
    let case = |(kind, service, needs, feature)| {
        let id = format!("exhaustive.{kind}-block-sizes");
        let says = format!(
            "Each size of {kind} block is read, behind other services' blocks of that size."
        );
        let mut sheet =
            Sheet::on(service, id, says, "708.block-size 708.extended-header", needs).with(feature);
        for size in 1..=LARGEST_BLOCK {
            // To a decoder that loses its place, 0x21 is the header of a block for service 1.
            let (text, decoy) = (letters(size), vec![0x21; size]);
            let blocks = [
                block(2, &decoy),
                block(40, &decoy),
                block(service, text.as_bytes()),
                block(service, b"."),
            ];
            sheet.send(4, "DLW all DF0");
            sheet.send(2, packet_data(&blocks.concat()));
            sheet.point(format_args!("{size} bytes"), "DSW 0", Quoted(&format!("{text}.")));
        }
        sheet.finish()
    };
    kinds.map(case).concat()
}
