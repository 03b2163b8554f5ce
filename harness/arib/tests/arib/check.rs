use std::collections::BTreeSet;

use ccproof_arib::RULES;
use rstest::rstest;

use crate::support::*;

/// A stream, and every rule that it breaks, in order. Lines are a second apart.
const STREAMS: &[(&str, &str)] = &[
    // B1.
    ("PACKET errors=3:01 checksum=fresh CS", "b37.did"),
    ("PACKET errors=4:04 checksum=fresh CS", "b37.sdid"),
    ("PACKET errors=5:01 checksum=fresh CS", "b37.length"),
    ("PACKET words=200 CS", "b37.length"),
    ("PACKET checksum=bad CS", "b37.checksum"),
    ("PACKET ecc=no errors=200 CS", "b37.checksum"),
    ("PACKET errors=7,100,260 CS", "b37.corrected"),
    ("PACKET errors=7,100,200,260 CS", "b37.ecc"),
    ("PACKET 1 skip=1 STATEMENT size=400 CS", "b37.continuity"),
    ("PACKET 1 lost STATEMENT size=400 CS", "b37.continuity"),
    ("PACKET 1 repeat STATEMENT size=400 CS", "b37.continuity"),
    ("PACKET skip=1 CS", "b37.continuity-gap"),
    // 2.2.1.
    ("PACKET format=sd CS", "b37.format"),
    ("PACKET format=none CS", ""),
    ("PACKET flip=6:200 CS", "b37.parity"),
    ("PACKET set=7:01 CS", "b37.reserved"),
    ("PACKET end=no STATEMENT size=184 CS\nCS", "b37.flags"),
    ("PACKET last lost STATEMENT size=400 CS", "b37.flags"),
    ("PACKET kind=undefined CS", "b37.identifier"),
    ("PACKET language=2 CS", "b37.identifier"),
    ("B37 format=analog PACKET language=2 CS", "b37.identifier"),
    // 2.2.2 to 2.2.4, and B2.
    ("PACKET last lost EXCHANGE programme", "b37.exchange"),
    ("PACKET set=10:ca CS", "b37.short-form"),
    ("PACKET set=20:00 CS", "b37.short-form"),
    ("PACKET set=21:bc CS", "b37.short-form"),
    ("TIMING hex=\"00 02 03 21 00 01 00 03\" CS", "b37.timing"),
    ("PACKET 1 set=12:00 STATEMENT size=400 CS", "b37.timing"),
    ("PACKET set=22:48 CS", "b37.ts-packet"),
    ("PACKET set=212:00 CS", "b37.group-crc"),
    ("B37 STATEMENT size=185 split-crc CS", "b37.crc-split"),
    ("B37 STATEMENT size=185 CS", ""),
    ("B37 PES hex=\"000001bf0014 80fff0 000000000a3f011a6a706e80000000b078\"", "b37.pes-header"),
    ("B37 format=analog PACKET analog-errors=0-7 CS", "b37.analog-corrected"),
    ("B37 format=analog PACKET set=173:00 CS", "b37.analog-packet"),
    ("ANALOG control=0x20", "b37.analog-page"),
    ("B37 format=analog PACKET 1 lost DRCS\nCS", "b37.continuity-gap b37.analog-page"),
    ("B37 format=analog PACKET last lost DRCS\nCS", "b37.continuity-gap b37.analog-page"),
    ("PACKET start=yes DUMMY", "b37.dummy"),
    ("PACKET language=1 DUMMY", "b37.dummy"),
    ("B37 CS PACKET mode=buffer DUMMY", "b37.dummy"),
    // 2.1, 2.2 and A2.
    ("DUMMY PACKET same-field DUMMY", "b37.one-per-field"),
    ("DUMMY B37 format=sd DUMMY B37 format=analog DUMMY", ""),
    ("DUMMY B37 format=sd DUMMY B37 format=analog DUMMY B37 format=mobile DUMMY", "b37.areas"),
    (
        "DUMMY B37 format=sd DUMMY B37 format=analog DUMMY\nDUMMY B37 format=sd DUMMY",
        "b37.area-order b37.area-order",
    ),
    (
        "DUMMY B37 format=sd DUMMY B37 format=analog DUMMY\n\
         DUMMY B37 format=sd DUMMY B37 format=hd PACKET format=none DUMMY",
        "",
    ),
    ("DUMMY count=4 B37 format=sd DUMMY count=8", "b37.area-order"),
    ("B37 CS B37 format=sd CS\nCS", ""),
    // A3, A4, and the Supplement's chapter 2.
    ("B37 mode=buffer CS\nCS", "b37.send-mode"),
    ("@30 TIMING frames=-6 CS", ""),
    ("TIMING frames=6 CS", "b37.early"),
    ("@30 TIMING frames=-6 time CS", "b37.time-type"),
    ("@90 TIMING frames=-59 CS", ""),
    ("@90 TIMING frames=-60 CS", "b37.correction-limit"),
    ("B37 CS\nTIMING frames=-31 CS", "b37.page-order"),
    ("B37 management=no MANAGEMENT\n@2 CS", "b37.management-lead"),
    ("B37 management=no MANAGEMENT\n@3 CS\n@18 CS", ""),
    ("B37 management=no MANAGEMENT\n@19 CS", "b37.management-lead"),
    ("B37 format=mobile DUMMY\n@1 B37 format=analog DUMMY\n@16 DUMMY", ""),
    ("B37 format=mobile DUMMY\n@1 B37 format=analog DUMMY\n@60 DUMMY", "b37.shared-area"),
    ("B37 ecc=no CS", "b37.no-ecc"),
    ("PACKET set=214:01 CS", "b37.user-data"),
    ("B37 format=analog PACKET set=26:00 CS", "b37.user-data"),
    ("STREAM languages=jpn,eng,kor CS", "b37.languages"),
    ("MANAGEMENT format=mobile set=b", "b37.mobile-group"),
    ("B37 format=mobile PACKET set=21:c0,210:00 CS", "b37.group-crc b37.mobile-group"),
    // Its chapter 3, and B6.
    ("STREAM ccis=5 CS", "b37.ccis"),
    ("B37 ccis=sd CS", "b37.ccis"),
    ("STREAM format=mobile DRCS width=36", "b37.mobile-drcs"),
    ("BEL SZX tiny MDF 1 BEL SZX tall", "b37.control b37.control b37.control"),
    ("STREAM format=mobile APR MSZ COL fg=9 APS 0 0 SSZ", "b37.control b37.control"),
    // B24.
    ("PES hex=000001", "b24.pes"),
    ("GROUP hex=0400000009", "b24.group"),
    ("STATEMENT crc=bad CS", "b24.crc"),
    ("<01>", "b24.code"),
    ("CHAR set=mosaic-a", "b24.character"),
    ("UNIT parameter=0x30 hex=0141", "b24.drcs"),
    ("CHAR set=drcs1", "b24.drcs-undefined"),
    ("STREAM languages=jpn [ARIB2] \"字\"", "b24.language"),
    ("UNIT parameter=0x35 hex=00", "b24.unsupported"),
    ("DRCS width=97 height=1", "b24.limit"),
];

#[test]
fn each_stream_breaks_just_its_rules() {
    let found =
        STREAMS.iter().map(|(text, rules)| (text, ids(&check(&play(text))).join(" "), rules));
    let wrong: Vec<_> = found.filter(|(_, found, rules)| found != *rules).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_rule_of_the_checker_has_a_stream() {
    let tried: BTreeSet<_> = STREAMS.iter().flat_map(|stream| stream.1.split(' ')).collect();
    let rest = RULES.iter().map(|rule| rule.id).filter(|id| !tried.contains(id));
    assert_eq!(Vec::from_iter(rest), ["b37.other-captions", "b37.conversion"]);
}

#[rstest]
#[case::checksum("PACKET checksum=bad", true)]
#[case::format("PACKET format=sd", true)]
#[case::continuity("PACKET 1 skip=1", true)]
#[case::repeat("PACKET 1 repeat", true)]
#[case::lost("PACKET 1 lost", false)]
#[case::ecc("PACKET errors=70-73", false)]
#[case::damage_without_ecc("PACKET ecc=no errors=75 checksum=fresh", false)]
fn an_invalid_page_is_shown_only_if_lenient_and_its_crc_holds(
    #[case] fault: &str,
    #[case] forgiven: bool,
) {
    let units = play(&format!("{fault} STATEMENT size=400 CS \"字幕\""));
    let strict = decode(&units);
    assert_eq!(texts(&strict), []);
    assert_eq!(strict.findings.iter().any(|finding| finding.cost_text), forgiven);
    assert_eq!(texts(&decode_with(&units, FIRST, "lenient")).len(), usize::from(forgiven));
}

#[test]
fn no_damage_to_packets_shows_text_that_was_not_sent() {
    fn property(seed: Seed, count: u8, fresh: bool) {
        let pairs = seed.0.chunks(2).take(usize::from(count % 8) + 1);
        let errors = pairs.map(|pair| format!("{}:{:x}", 6 + u16::from(pair[0]), pair[1]));
        let units = play(&format!(
            "PACKET all errors={} {} STATEMENT size=300 CS RPC 9 \"字幕\"",
            Vec::from_iter(errors).join(","),
            if fresh { "checksum=fresh" } else { "" },
        ));
        for (_, rows) in texts(&decode_with(&units, FIRST, "lenient")) {
            assert_eq!(rows, ["字字字字字字字字字幕"]);
        }
    }
    for_all(300, property as fn(_, _, _));
}
