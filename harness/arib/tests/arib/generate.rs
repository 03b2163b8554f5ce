use std::collections::BTreeSet;

use ccproof_arib::FAULTS;
use ccproof_model::notation::Item;
use ccproof_model::{CellBox, Channel};

use crate::support::*;

#[test]
fn a_programme_without_faults_breaks_no_rule() {
    fn property(seed: Seed, second: bool, mobile: bool) {
        let rate = |name: &str| if mobile && name == "mobile" { 100 } else { 0 };
        let channel = Channel::Arib(1 + u8::from(second));
        let units = seed.play_with(channel, &rate);
        assert_eq!(check(&units), []);
        assert!(decode_with(&units, channel, "").screens().any(|shown| shown.2.has_text()));
    }
    for_all(60, property as fn(_, _, _));
}

#[test]
fn no_character_of_a_programme_meets_another_or_leaves_the_plane() {
    fn property(seed: Seed) {
        let edges = |it: &CellBox| {
            let (x, y) = (i32::from(it.x), i32::from(it.y));
            [x, y, x + i32::from(it.width), y + i32::from(it.height)]
        };
        let mut before = Vec::new();
        for (_, change, screen) in decode(&seed.play()).screens() {
            let boxes: Vec<_> = screen.rows.iter().flat_map(|row| &row.boxes).map(edges).collect();
            for (index, a) in boxes.iter().enumerate() {
                let plane = screen.plane.unwrap();
                assert!(a[0] >= 0 && a[2] <= plane.width.into(), "{a:?}");
                assert!(a[1] >= 0 && a[3] <= plane.height.into(), "{a:?}");
                let apart =
                    |b: &[i32; 4]| (0..2).any(|at| a[at + 2] <= b[at] || b[at + 2] <= a[at]);
                assert!(boxes[..index].iter().all(apart), "{a:?}");
            }
            let edited = change == ccproof_model::Change::Edit;
            assert!(!edited || before.iter().all(|old| boxes.contains(old)), "a cell was replaced");
            before = boxes;
        }
    }
    for_all(60, property as fn(_));
}

#[test]
fn programmes_reach_every_kind_of_state() {
    let items = seeds(40).into_iter().flat_map(|seed| seed.lines(FIRST, &|_| 0)).flatten();
    let mut words = BTreeSet::new();
    for (channel, item) in items {
        words.insert(channel.to_string());
        if let Item::Command(_) = item {
            words.extend(item.to_string().split(' ').map(str::to_owned));
        }
    }
    let wanted = "ARIB2 B37 STREAM format=sd vertical set=b TIMING DUMMY TIME DRCS SS3 G1 ACPS APR \
                  PAPF SSZ MSZ double palette=7 ORN HLC";
    let missing: Vec<_> = wanted.split(' ').filter(|word| !words.contains(*word)).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn each_fault_is_found_by_its_own_rule() {
    let rules = [
        ("ecc-errors", "b37.corrected"),
        ("ecc-overload", "b37.ecc"),
        ("checksum", "b37.checksum"),
        ("identifier", "b37.format"),
        ("continuity", "b37.continuity"),
        ("page-cut", "b37.flags"),
        ("ecc-erasures", "b37.corrected"),
        ("group-crc", "b37.group-crc"),
        ("crc", "b24.crc"),
        ("control-cut", "b24.code"),
        ("barred-control", "b37.control"),
        ("undefined-drcs", "b24.drcs-undefined"),
    ];
    let unseen = FAULTS.iter().filter(|fault| rules.iter().all(|rule| rule.0 != fault.0));
    assert!(unseen.map(|fault| fault.0).eq(["repeat", "overflow", "mobile"]));
    for (fault, rule) in rules {
        let rate = |name: &str| if name == fault { 100 } else { 0 };
        let found: Vec<_> =
            seeds(3).iter().flat_map(|seed| check(&seed.play_with(FIRST, &rate))).collect();
        assert!(ids(&found).contains(&rule), "{fault}: {:?}", ids(&found));
        if rule == "b37.corrected" {
            assert!(ids(&found).iter().all(|id| *id == rule), "{fault}: {found:?}");
        }
    }
}

#[test]
fn any_mix_of_faults_can_be_sent() {
    fn property(seed: Seed, rate: u8, length: u8) {
        let seed = Seed(seed.0[..length.into()].to_vec());
        let lines = seed.lines(FIRST, &|_| rate % 101);
        assert!(!send(&(0..).step_by(15).zip(lines).collect::<Vec<_>>()).unwrap().is_empty());
    }
    for_all(100, property as fn(_, _, _));
}
