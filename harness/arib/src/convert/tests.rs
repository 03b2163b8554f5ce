//! The worked examples of B7, byte for byte.

use ccproof_model::notation::parse_hex;
use ccproof_model::{Place, Settings, Time};
use rstest::rstest;

use super::Conversion::{self, *};
use super::Translator;
use crate::b24::{Body, DataUnit, Group};
use crate::b37::Format;
use crate::receiver::Caption;

const TABLES: &str = include_str!("../../../../golden/arib/tables.txt");

fn table(name: &str) -> Vec<u8> {
    parse_hex(TABLES.lines().find_map(|line| line.strip_prefix(name)).unwrap()).unwrap()
}

/// Analog units have sizes of two bytes, and digital ones of three.
fn size_bytes(format: Format) -> usize {
    if format == Format::Analog { 2 } else { 3 }
}

/// Without CCIS, and with nothing lost.
fn convert(conversion: Conversion, mode: &str, units: &[u8]) -> Vec<u8> {
    let (source, target) = conversion.formats();
    let units = DataUnit::read_all(units, size_bytes(source)).unwrap();
    let caption = Caption {
        at: Place::default(),
        time: Time::ZERO,
        sdid: Some(source),
        ccis: None,
        superimpose: false,
        group: Group::new(Body::Statement(1), units),
    };
    let (settings, mut findings) = (Settings::from_iter([format!("drcs-mode={mode}")]), Vec::new());
    let converted =
        Translator::new(conversion, &settings).unwrap().translate(caption, &mut findings);
    assert_eq!(findings, []);
    DataUnit::write_all(&converted[0].group.units, size_bytes(target))
}

/// Table B7-4's unit around Table B7-1's pattern.
fn first_example() -> Vec<u8> {
    [&table("B7-4")[..8], &table("B7-1")].concat()
}

#[test]
fn mode_a_gives_table_b7_2_but_for_its_two_misprints() {
    let (converted, printed) = (convert(AnalogToHd, "a", &first_example()), table("B7-2"));
    assert_eq!(converted.len(), 13 + printed.len());
    let pairs = converted[13..].iter().zip(printed).enumerate();
    let differing = pairs.filter(|(_, (ours, printed))| *ours != printed);
    assert!(differing.eq([(224, (&0x00, 0xF0)), (233, (&0x00, 0xF0))]));
}

#[test]
fn mode_b_gives_table_b7_3() {
    assert_eq!(convert(AnalogToHd, "b", &first_example())[13..], table("B7-3"));
}

#[test]
fn tables_b7_4_and_b7_5_become_b7_6_and_b7_7() {
    let analog = [table("B7-4"), table("B7-5")].concat();
    assert_eq!(convert(AnalogToHd, "b", &analog), [table("B7-6"), table("B7-7")].concat());
}

#[test]
fn tables_b7_6_and_b7_7_go_back_to_b7_4_and_b7_5() {
    let digital = [table("B7-6"), table("B7-7")].concat();
    assert_eq!(convert(HdToAnalog, "b", &digital), [table("B7-4"), table("B7-5")].concat());
}

#[rstest]
#[case::b7_4(AnalogToMobile, ["B7-4", "B7-5"])]
#[case::b7_5(HdToMobile, ["B7-6", "B7-7"])]
fn both_ways_to_mobile_give_table_b7_8(#[case] conversion: Conversion, #[case] from: [&str; 2]) {
    let (converted, unit) = (convert(conversion, "b", &from.map(table).concat()), table("B7-8"));
    assert_eq!(converted[..unit.len()], unit);
}

#[rstest]
fn every_size_of_pattern_comes_back_in_either_mode(
    #[values("a", "b")] mode: &str,
    #[values((48, 6), (24, 3), (12, 0))] size: (usize, usize),
) {
    // The bytes of the pattern, and those of them above and below the design frame.
    let (length, margin) = size;
    let dots = (0..length)
        .map(|at| u8::from((margin..length - margin).contains(&at)) * (at as u8 * 5 + 1));
    let head = [0x1F, 0x30, 0, length as u8 + 4, 0x01, 0x73, 0x41, 0x21];
    let analog = [head.to_vec(), dots.collect(), table("B7-5")].concat();
    assert_eq!(convert(HdToAnalog, mode, &convert(AnalogToHd, mode, &analog)), analog);
}
