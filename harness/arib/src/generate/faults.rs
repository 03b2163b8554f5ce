//! The ways in which a random page is spoilt.

use arbitrary::{Result, Unstructured};

use super::{percent, pick};

/// The faults that [`generate`](super::generate) can commit, each with a line of help. B37 makes
/// the first harmless to a receiver that uses the ECC, and the next five cost their page. With the
/// others, decoders may differ and still conform.
pub const FAULTS: &[(&str, &str)] = &[
    ("ecc-errors", "A B37 packet has one to three wrong words, which its ECC corrects"),
    ("ecc-overload", "A B37 packet has more wrong words than its ECC corrects"),
    ("checksum", "A B37 packet's checksum is wrong"),
    ("identifier", "A B37 packet's SDID or format identifier is wrong"),
    ("continuity", "A B37 page has a packet lost, repeated or out of turn"),
    ("page-cut", "A B37 page stops before its end packet"),
    ("ecc-erasures", "A B37 packet has four to six wrong words, marked by their parity"),
    ("group-crc", "A B37 page's Group-A or Group-B CRC is wrong"),
    ("crc", "An ARIB data group's CRC is wrong"),
    ("control-cut", "An ARIB statement ends inside a control code or a character"),
    ("barred-control", "An ARIB statement has a macro or a control code that B37 does not use"),
    ("undefined-drcs", "An ARIB statement shows a DRCS character that has no pattern"),
    ("repeat", "An ARIB statement uses RPC, on whose count decoders differ"),
    ("overflow", "ARIB text runs past the edge of its display area"),
    ("mobile", "The whole programme is in mobile captions, whose layout is the receiver's choice"),
];

/// So many of [`FAULTS`], from the first, are faults of ancillary packets.
const PACKET_FAULTS: usize = 8;
/// The words that the ECC protects, counted from the ADF.
const PROTECTED: u16 = 254;
const FIRST_PROTECTED: u16 = 7;

pub fn need_packets(faults: &dyn Fn(&str) -> u8) -> bool {
    let mut of_packets = FAULTS[..PACKET_FAULTS].iter();
    of_packets.any(|(name, _)| faults(name) > 0)
}

/// Adds to the words that go before a statement, or to its end. True if the page may then differ
/// from the one that was drawn.
pub fn commit(
    head: &mut String,
    text: &mut String,
    faults: &dyn Fn(&str) -> u8,
    u: &mut Unstructured<'_>,
) -> Result<bool> {
    let mut chosen = Vec::new();
    for (name, _) in FAULTS.iter().filter(|fault| fault.0 != "mobile") {
        chosen.extend(percent(u, faults(name))?.then_some(*name));
    }
    // One to a page: a second could hide the first, or make a correctable packet invalid.
    let Ok(fault) = pick(u, &chosen) else { return Ok(false) };
    let which = pick(u, &["0", "last", "all"])?;
    let before = match fault {
        "ecc-errors" => format!("PACKET {which} errors={}", places(1..=3, u)?),
        "ecc-overload" => format!("PACKET {which} errors={}", places(4..=12, u)?),
        "ecc-erasures" => format!("PACKET {which} erasures={}", places(4..=6, u)?),
        "checksum" => format!("PACKET {which} checksum=bad"),
        "identifier" => {
            let wrong = pick(u, &["format=analog", "format=7", "errors=4:08 checksum=fresh"])?;
            format!("PACKET {which} {wrong}")
        }
        "continuity" | "page-cut" => {
            // Three packets, whatever the text.
            *text += &format!("<{}>", ["00"; 2 * 184].join(" "));
            match fault {
                "page-cut" => "PACKET last lost".to_owned(),
                _ => format!("PACKET 1 {}", pick(u, &["lost", "repeat", "skip=1", "skip=14"])?),
            }
        }
        "crc" => "STATEMENT crc=bad".to_owned(),
        "group-crc" => format!("PACKET last set={}:00", pick(u, &["210-211", "212-213"])?),
        _ => {
            *text += coding_fault(fault, u)?;
            String::new()
        }
    };
    head.extend([" ", &before]);
    Ok(!matches!(fault, "ecc-errors" | "group-crc"))
}

fn coding_fault(fault: &str, u: &mut Unstructured<'_>) -> Result<&'static str> {
    let choices: &[&str] = match fault {
        "control-cut" => &["<1c 41>", "<9b 36 32>", "<90>", "<1b 24>", "<9d 20>"],
        "barred-control" => &[
            r#"MACRO code=0x21 run hex="83""#,
            r#"MACRO code=0x22 hex="0f 1b 7d a2" G3 macro SS3 <22>"#,
            "BEL",
            "WMM 0",
            "CDC stop",
            "MDF 1",
            "SZX special1",
        ],
        // The set is invoked first, so that nothing comes between RPC and its character.
        "repeat" => &[r#"SS3 <60> RPC 2 "字""#, r#"SS3 <60> RPC 0 "字""#],
        "undefined-drcs" => &["CHAR set=drcs1 code=0x7e"],
        _ => &[r#"PAPF 40 "右端を越えて続く長い長い字幕の文章""#, r#"APS 0 0 APB "左" APU "上""#],
    };
    pick(u, choices)
}

/// A list of distinct protected words, each with a mask that changes it.
fn places(counts: std::ops::RangeInclusive<u16>, u: &mut Unstructured<'_>) -> Result<String> {
    let (count, first) = (u.int_in_range(counts)?, u.int_in_range(0..=PROTECTED - 1)?);
    let step = u.int_in_range(1..=PROTECTED / count)?;
    let place = |index| {
        let word = FIRST_PROTECTED + (first + index * step) % PROTECTED;
        Ok(format!("{word}:{:02x}", u.int_in_range(1..=255u8)?))
    };
    Ok((0..count).map(place).collect::<Result<Vec<_>>>()?.join(","))
}
