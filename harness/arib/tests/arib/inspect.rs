//! What `inspect` prints sends the same screens.

use ccproof_model::notation::{hex, parse};
use ccproof_model::{Channel, Unit};
use rstest::rstest;

use crate::support::*;

/// Through the printed words, as a user would paste them.
fn replay(units: &[Unit<'_>]) -> Units {
    let reread = |(frame, line): (u64, Line)| {
        let items =
            line.into_iter().flat_map(|(channel, item)| parse(&item.to_string(), channel).unwrap());
        (frame, items.collect())
    };
    send(&Vec::from_iter(inspect(units).into_iter().map(reread))).unwrap()
}

#[test]
fn random_programmes_replay_with_or_without_faults() {
    fn property(seed: Seed, faulty: bool) {
        let units = seed.play_with(FIRST, &|_| if faulty { 8 } else { 0 });
        assert_eq!(screens(&replay(&units)), screens(&units));
    }
    for_all(60, property as fn(_, _));
}

#[test]
fn any_bytes_of_a_statement_replay() {
    fn property(seed: Seed, mobile: bool) {
        // Short runs, since an open CSI or macro swallows all that follows it.
        for bytes in seed.0.chunks(25) {
            let format = if mobile { "mobile" } else { "hd" };
            let units = play(&format!("STREAM format={format} <{}>", hex(bytes)));
            assert_eq!(screens(&replay(&units)), screens(&units), "{}", hex(bytes));
        }
    }
    for_all(100, property as fn(_, _));
}

#[rstest]
#[case::defined_macro(r#"MACRO code=0x21 hex="83 a2" SS3 <21> MACRO code=0x22 run hex="a4""#)]
#[case::management_units("MANAGEMENT units SDP 100 100 DRCS\nCHAR set=drcs1")]
#[case::wide_drcs("DRCS set=0 code=0x2122 CHAR set=drcs0 code=0x2122")]
#[case::second_language("CS \"一\" [ARIB2] CS \"二\"")]
#[case::no_management("STREAM format=sd management=no \"字\"")]
fn unusual_streams_replay(#[case] text: &str) {
    let (units, again) = (play(text), replay(&play(text)));
    assert!(!screens(&units).is_empty());
    for channel in [FIRST, Channel::Arib(2)] {
        assert_eq!(
            decode_with(&again, channel, "").events,
            decode_with(&units, channel, "").events
        );
    }
}

/// A page is printed on the frame of its last packet, and takes as long again to send.
#[rstest]
#[case::analog("B37 format=analog CS DRCS APS 1 1 CHAR set=drcs1 \"字\"\nAPS 2 0 \"幕\"\nCS")]
#[case::close_pages("@0 B37 STATEMENT size=2000 CS \"一\"\n@9 CS \"二\"\n@13 CS \"三\"")]
fn pages_that_cannot_keep_their_time_keep_their_order(#[case] text: &str) {
    let untimed = |units: Units| Vec::from_iter(screens(&units).into_iter().map(|shown| shown.1));
    assert_eq!(untimed(play(text)).len(), 3);
    assert_eq!(untimed(replay(&play(text))), untimed(play(text)));
}

#[test]
fn packets_are_described_and_sound_dummies_are_not() {
    let lines = inspect(&play("DUMMY\nPACKET errors=17,255 DUMMY\nPACKET checksum=bad DUMMY"));
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| spell(&line.1))),
        [
            "ANC sdid=hd continuity=1 kind=dummy language=8 corrected=17,255",
            "ANC sdid=hd invalid=b37.checksum"
        ]
    );
}
