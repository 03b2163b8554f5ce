use std::collections::BTreeSet;

use ccproof_model::Channel;
use quickcheck::{Arbitrary, Gen};
use rstest::rstest;

use super::*;

/// Frames with random bytes in both fields and in DTVCC, and with random frames left out.
fn random_programme(random: &mut Gen, rate: FrameRate, dtvcc: bool) -> Vec<Unit<'static>> {
    let mut units = Vec::new();
    for index in (0..60).filter(|index| index % 9 < 5) {
        let mut frame = Frame::new(index, rate);
        let room = if dtvcc { rate.cc_count() - frame.cc_data.len() } else { 0 };
        frame
            .cc_data
            .extend(vec![Triplet([0xFE, 0, 0]); usize::from(u8::arbitrary(random)) % (room + 1)]);
        for triplet in &mut frame.cc_data {
            triplet.0[1..].fill_with(|| u8::arbitrary(random));
        }
        units.extend(frame.into_units());
    }
    units
}

#[rstest]
fn what_is_written_is_recognised_and_read_back_without_a_finding(
    #[values(Format::Cdp, Format::CdpSerial, Format::Mcc, Format::Rcwt, Format::CcData)]
    format: Format,
) {
    let settings = mcc::notice(format.name(), "// Stand-in permission");
    let mut random = Gen::from_size_and_seed(64, 708);
    for &rate in FrameRate::ALL {
        let units = random_programme(&mut random, rate, true);
        let file = write(format, &units, &settings);
        assert_eq!(Format::detect(&file), Some(format));
        let got = read(format, &file, "");
        assert_eq!((got.said(), got.rules()), (said(&units), vec![]), "{rate}");
        assert_eq!(got.units[0].rate.nominal(), rate.nominal());
    }
}

#[rstest]
fn line_21_keeps_its_bytes_in_order_from_any_rate(
    #[values(Format::Scc, Format::Y4m)] format: Format,
) {
    let mut random = Gen::from_size_and_seed(64, 608);
    let field_1 = |said: Vec<(u64, [u8; 3])>| -> Vec<_> {
        said.into_iter().map(|said| said.1).filter(|triplet| triplet[0] == 0xFC).collect()
    };
    for &rate in FrameRate::ALL {
        let units = random_programme(&mut random, rate, false);
        let (file, _) = try_write(format, &units, "").unwrap();
        assert_eq!(Format::detect(&file), Some(format));
        assert_eq!(field_1(read(format, &file, "").said()), field_1(said(&units)), "{rate}");
    }
}

#[test]
fn damaged_files_never_panic_and_their_times_never_fall() {
    let mut random = Gen::from_size_and_seed(64, 37);
    let (units, packets) = (programme(NTSC, 4), [0, 2].map(|frame| arib::packet(frame, 19, 0xDF)));
    let settings = mcc::notice("damaged", "// Stand-in permission") + " cdp-time-code cdp-future=3";
    let written =
        |format, units: &[Unit<'_>]| (format, try_write(format, units, &settings).unwrap().0);
    let of_triplets =
        [Format::Scc, Format::Mcc, Format::Cdp, Format::CdpSerial, Format::CcData, Format::Rcwt];
    let mut files = Vec::from(of_triplets.map(|format| written(format, &units)));
    files.extend([Format::B37, Format::B37Hex].map(|format| written(format, &packets)));
    files.push((Format::Pcap, pcap::sample()));
    files.push((
        Format::Y4m,
        [b"YUV4MPEG2 W9 H3 F1:1 C420p10\nFRAME\n".as_slice(), &[99; 94]].concat(),
    ));
    let pes = hex("000001BD 0014 8080 05 2100010001 80FFF0 04 0000 0002 3F00 ABCD").repeat(3);
    files.extend([(Format::Pes, pes.clone()), (Format::Es, pes)]);
    for (format, file) in files {
        for _ in 0..150 {
            let mut damaged = file.clone();
            for _ in 0..3 {
                let at = usize::from(u16::arbitrary(&mut random)) % damaged.len();
                let bytes = vec![
                    u8::arbitrary(&mut random);
                    usize::from(u8::arbitrary(&mut random)) % 2 + 1
                ];
                damaged.splice(at..=at, bytes);
            }
            damaged.truncate(file.len() - usize::from(u8::arbitrary(&mut random)) % 20);
            Format::detect(&damaged);
            let units = try_read(format, &damaged, "").map(|got| got.units).unwrap_or_default();
            assert!(units.is_sorted_by_key(|unit| unit.at.time), "{format}: {damaged:02X?}");
        }
    }
}

#[test]
fn a_writer_says_when_it_is_given_a_channel_that_it_does_not_hold() {
    let settings = mcc::notice("holds", "// Stand-in permission");
    let dtvcc = unit(NTSC, 0, Payload::CcData(vec![Triplet([0xFF, 2, 0x21])].into()));
    let probes = [
        (Channel::Caption(1), frame(NTSC, 0, &[Field::One], [0xC1, 0xC2])),
        (Channel::Caption(3), frame(NTSC, 0, &[Field::Two], [0xC1, 0xC2])),
        (Channel::Service(1), dtvcc),
        (Channel::Directory, unit(NTSC, 0, Payload::Directory(Vec::new().into()))),
        (Channel::Packets, arib::packet(0, 19, 0xDF)),
    ];
    for &format in Format::ALL.iter().filter(|format| format.can_write() && **format < Format::Ts) {
        for (channel, unit) in &probes {
            let (_, findings) = try_write(format, std::slice::from_ref(unit), &settings).unwrap();
            assert_eq!(findings.is_empty(), format.holds(*channel), "{format} {channel}");
        }
    }
}

#[test]
fn names_are_distinct_and_lead_back() {
    let ids: Vec<_> = ccproof_carriage::rules().map(|rule| rule.id).collect();
    let names: Vec<_> = ccproof_carriage::settings().map(|setting| setting.0).collect();
    for list in [ids, names] {
        assert_eq!(list.iter().collect::<BTreeSet<_>>().len(), list.len());
    }
    for format in Format::ALL {
        let found = Format::from_extension(&format.extension().to_uppercase()).unwrap();
        assert_eq!(found.extension(), format.extension());
    }
    for other in
        [b"".as_slice(), b"1\n00:00:01,000 --> 00:00:02,000\nface\n", &[0; 999], &[0xFF; 999]]
    {
        assert_eq!(Format::detect(other), None);
    }
}
