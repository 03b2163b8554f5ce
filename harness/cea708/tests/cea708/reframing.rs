//! Moving caption data between frame rates.

use ccproof_cea708::Reframer;
use ccproof_model::{CcType, Error, Field, FrameRate, Payload, Time, Triplet, Unit};

use crate::support::*;

const ROLL: [u8; 2] = [0x94, 0xAD];
const NULL: [u8; 2] = [0x80, 0x80];

fn field_one(units: &[Unit<'_>]) -> Vec<[u8; 2]> {
    let triplets = units.iter().flat_map(Unit::triplets);
    triplets.filter(|triplet| triplet.field() == Some(Field::One)).map(|pair| pair.data()).collect()
}

/// Packets of 28, 40 and 46 bytes in five blocks of 36, the second starting 28 bytes into frame 2.
#[test]
fn figure_20() {
    let padding = |pairs| format!(r#"TRIPLETS hex="{}""#, "fa0000".repeat(pairs));
    let line = format!(
        r#"PACKET size=28 DF0 visible "A" {} PACKET size=40 "B" {} PACKET size=46 "C" ETX"#,
        padding(18),
        padding(12)
    );
    let units = stream(&line);
    let bytes: Vec<_> =
        units[..6].iter().map(|unit| packet_bytes(std::slice::from_ref(unit)).len()).collect();
    assert_eq!(bytes, [28, 8, 32, 16, 30, 0]);
    let seen = [(0, "0:0 A".into()), (67, "0:0 AB".into()), (133, "0:0 ABC".into())];
    assert_eq!(timeline(&decode_units(&units, S1, "")), seen);
    assert_eq!(check(&units, "frame-based"), []);
}

#[test]
fn packets_survive_between_any_two_rates() {
    let text =
        format!(r#"[DIRECTORY] SERVICE [S1] DF0 visible {} "A" ETX | "B" ETX"#, "NUL ".repeat(200));
    for &from in FrameRate::ALL {
        let source = stream_at(&text, from);
        for &to in FrameRate::ALL {
            let (units, findings) = reframe(&source, to);
            assert_eq!((packet_bytes(&units), findings), (packet_bytes(&source), vec![]));
            assert!(matches!(units[0].payload, Payload::Directory(_)));
            assert!((0..).zip(&units[1..]).all(|(frame, unit)| unit.at.time == to.time_of(frame)));
            assert_eq!(check(&units, "frame-based"), [], "{from} to {to}");
            let last = timeline(&decode_units(&units, S1, "")).pop().unwrap();
            assert!(last.0.abs_diff(1000) <= 25 && last.1 == "0:0 AB", "{from} to {to}: {last:?}");
        }
    }
}

#[test]
fn doubled_codes_stay_together_and_single_ones_apart() {
    let pattern = [ROLL, ROLL, NULL, ROLL, NULL, [0xC1, 0xC2], NULL];
    for &from in FrameRate::ALL {
        let mut pairs = pattern.into_iter().cycle().take(7 * 12);
        let frame = |index| {
            let ones = from.line21_fields(index).filter(|field| *field == Field::One);
            let triplets = ones.filter_map(|field| Some(Triplet::line21(field, pairs.next()?)));
            unit(from.time_of(index), from, triplets.collect())
        };
        let source: Vec<_> = (0..200).map(frame).collect();
        for &to in FrameRate::ALL {
            let sent = field_one(&reframe(&source, to).0);
            let runs = sent.chunk_by(|a, b| a == b).filter(|run| run[0] != NULL).map(<[_]>::len);
            assert_eq!(runs.collect::<Vec<_>>(), [2, 1, 1].repeat(12), "{from} to {to}");
        }
    }
}

#[test]
fn a_sparse_burst_is_spread_out_and_reported() {
    let burst =
        unit(Time::from_millis(2000), RATE, vec![Triplet::line21(Field::One, [0xC1, 0xC2]); 90]);
    let (units, findings) = reframe(&[burst], RATE);
    assert_eq!(field_one(&units), [vec![NULL; 60], vec![[0xC1, 0xC2]; 90]].concat());
    assert_eq!(rule_ids(&findings), ["708.reframe-late"]);
}

#[test]
fn gaps_and_backlogs_have_limits() {
    let flood = vec![Triplet::new(true, CcType::PacketStart, [1, 0]); (1 << 20) + 1];
    for unit in
        [unit(Time::from_millis(49 * 3_600_000), RATE, vec![]), unit(Time::ZERO, RATE, flood)]
    {
        let result = Reframer::new(RATE).push(&unit, &mut (Vec::new(), Vec::new()));
        assert!(matches!(result, Err(Error::OverLimit { .. })));
    }
}
