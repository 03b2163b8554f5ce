use ccproof_model::{Channel, ServiceEntry};
use rstest::rstest;

use super::*;

fn directory(frame: u64, services: &[u8]) -> Unit<'static> {
    let entry = |number: &u8| ServiceEntry {
        channel: if *number == 0 { Channel::Caption(1) } else { Channel::Service(*number) },
        language: *b"eng",
        easy_reader: false,
        wide_aspect_ratio: number % 2 == 1,
    };
    unit(NTSC, frame, Payload::Directory(services.iter().map(entry).collect()))
}

/// Twenty frames, with directories put in at theirs.
fn with_directories(directories: &[Unit<'static>]) -> Vec<Unit<'static>> {
    let mut units = [directories, &programme(NTSC, 20)].concat();
    units.sort_by_key(|unit| unit.at.time);
    units
}

fn directories(got: Got) -> Vec<Unit<'static>> {
    let found = got.units.into_iter().filter(|unit| matches!(unit.payload, Payload::Directory(_)));
    found.map(|unit| Unit { at: Place { offset: 0, ..unit.at }, ..unit }).collect()
}

#[test]
fn a_packet_follows_tables_24_to_30() {
    let rate = FrameRate::Fps59_94;
    let units = [Unit { rate, ..directory(0, &[1]) }, frame(rate, 0, &[Field::One], [0x94, 0x2C])];
    let bytes = write(Format::Cdp, &units, "cdp-time-code cdp-future=1 cdp-counter=258");
    let expected = hex(&format!(
        "9669 3C 7F F7 0102  71 C0 80 00 80  72 EA FC942C {}  73 D1 E1 656E67 C1 7F FF  750171  74 0102",
        "FA0000".repeat(9)
    ));
    assert_eq!(bytes[..bytes.len() - 1], expected);
    assert_eq!(bytes.iter().map(|byte| u32::from(*byte)).sum::<u32>() % 256, 0);
}

#[rstest]
#[case("length@5", &["cdp.length"])]
#[case("frame-rate@5", &["cdp.frame-rate"])]
#[case("rate-change@5-99", &["cdp.rate-change"])]
#[case("reserved-bits@5", &["cdp.reserved-bits"])]
#[case("section-flags@5", &["cdp.section-flags"])]
#[case("inactive@5", &["cdp.inactive"])]
#[case("sequence-gap@5", &["cdp.sequence-gap"])]
#[case("section-order@5", &["cdp.section-order"])]
#[case("section-id@5", &["cdp.section-id"])]
#[case("time-code@5", &["cdp.time-code"])]
#[case("cc-count@5", &["cdp.cc-count"])]
#[case("service-flags@5", &["cdp.service-flags"])]
#[case("service-number@5", &["cdp.service-number"])]
#[case("service-set@5", &["cdp.service-set"])]
#[case("service-change@5", &["cdp.service-change"])]
#[case("footer@5", &["cdp.footer"])]
#[case("footer-counter@5", &["cdp.footer-counter"])]
#[case("checksum@5", &["cdp.checksum"])]
#[case("junk@5", &["carrier.sync"])]
#[case("truncated@5", &["carrier.truncated", "cdp.length", "cdp.section-flags", "cdp.service-flags", "cdp.footer"])]
fn a_fault_is_found_and_costs_no_captions(
    #[case] fault: &str,
    #[case] expected: &[&str],
    #[values(Format::Cdp, Format::CdpSerial)] format: Format,
) {
    let units = with_directories(&[directory(0, &[0, 1])]);
    let got = read(format, &write(format, &units, &format!("cdp-fault={fault}")), "");
    assert_eq!(got.rules(), expected);
    assert_eq!(NTSC.frame_at(got.findings[0].at.time) - u64::from(fault == "service-set@5"), 5);
    assert_eq!(got.said(), said(&units));
}

#[test]
fn a_time_code_sets_the_time() {
    let units = programme(NTSC, 3);
    let got = read(Format::Cdp, &write(Format::Cdp, &units, "cdp-fault=time-code-jump@2"), "");
    assert_eq!(got.rules(), ["cdp.time-code-jump"]);
    assert_eq!(got.units[2].at.time, NTSC.time_of(3));
}

#[test]
fn time_codes_and_counters_roll_over_cleanly() {
    for &rate in FrameRate::ALL {
        let units = [frame(rate, 3700, &[Field::One], [0xC1, 0xC2])];
        let bytes = write(Format::Cdp, &units, "cdp-time-code cdp-counter=65000");
        let got = read(Format::Cdp, &bytes[bytes.len() / 3701 * 500..], "");
        assert_eq!((got.said(), got.rules()), (said(&units), vec![]), "{rate}");
    }
}

#[test]
fn services_are_gathered_and_a_change_waits_for_the_set_to_end() {
    let units =
        with_directories(&[directory(0, &[0, 1, 40]), directory(4, &[2]), directory(9, &[])]);
    let got = read(Format::Cdp, &write(Format::Cdp, &units, "cdp-services=1"), "");
    assert_eq!(got.findings, []);
    assert_eq!(
        directories(got),
        [directory(2, &[0, 1, 40]), directory(6, &[2]), directory(9, &[])]
    );
}

#[test]
fn a_switch_discards_the_mixed_set() {
    let units = with_directories(&[directory(0, &[1, 2, 3]), directory(4, &[4, 5, 6])]);
    let got =
        read(Format::Cdp, &write(Format::Cdp, &units, "cdp-services=1 cdp-fault=switch@4"), "");
    assert_eq!(got.rules(), ["cdp.sequence-gap"]);
    assert_eq!(directories(got), [directory(2, &[1, 2, 3]), directory(8, &[4, 5, 6])]);
}

#[test]
fn the_last_directory_is_sent_whole_even_past_the_last_frame() {
    let bytes = write(Format::Cdp, &[directory(0, &[1, 2])], "cdp-services=1");
    assert_eq!(directories(read(Format::Cdp, &bytes, "")), [directory(1, &[1, 2])]);
}

#[test]
fn the_serial_interface_is_joined_at_any_byte() {
    let units = programme(NTSC, 6);
    let bytes = write(Format::CdpSerial, &units, "");
    assert_eq!(bytes[..6], [0, 0, 0, 0, 0x96, 0x69]);
    for cut in 5..77 {
        assert_eq!(Format::detect(&bytes[cut..]), Some(Format::CdpSerial));
        let got = read(Format::CdpSerial, &bytes[cut..], "");
        assert_eq!((got.rules(), got.units.len()), (vec!["carrier.sync"], 5));
    }
    let got =
        read(Format::CdpSerial, &write(Format::CdpSerial, &units, "cdp-fault=serial-sync@3"), "");
    assert_eq!((got.rules(), got.said()), (vec!["cdp.serial-sync"], said(&units)));
}

#[test]
fn limits_are_named() {
    let services: Vec<u8> = (1..=17).collect();
    let burst = unit(NTSC, 0, Payload::CcData(vec![Triplet([0xFE, 1, 2]); 32].into()));
    let settings = "cdp-time-code cdp-future=32";
    let (bytes, findings) =
        try_write(Format::Cdp, &[directory(0, &services), burst], settings).unwrap();
    assert_eq!(rules(&findings), ["carrier.cannot-hold"; 2]);
    assert_eq!(read(Format::Cdp, &bytes, "").rules(), ["cdp.cc-count"]);

    let error = try_write(Format::Cdp, &[frame(NTSC, 1 << 40, &[], [0; 2])], "").unwrap_err();
    assert!(error.to_string().ends_with("is over the limit of 2880"), "{error}");
    assert_eq!(refusal(Format::Cdp, b"plain text"), "byte 0: there is no CDP in 10 bytes");
}
