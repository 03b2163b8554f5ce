use ccproof_arib::Wrapper;
use ccproof_model::{Channel, Payload, Unit};
use rstest::rstest;

use crate::support::*;

fn plain(seed: &Seed) -> Units {
    unwrap(&seed.play()).0
}

/// The frame and the kind of every packet.
fn kinds(units: &[Unit<'_>]) -> Vec<(u64, String)> {
    let packets = decode_with(units, Channel::Packets, "");
    let kind = |record: &ccproof_model::Record| record["kind"].as_str().unwrap().to_owned();
    packets.records().map(|(time, record)| (RATE.frame_at(time), kind(record))).collect()
}

#[rstest]
#[case("", &[])]
#[case("dummies=no", &[])]
#[case("errors=3", &["b37.corrected"])]
#[case("ecc=no", &["b37.no-ecc"])]
#[case("send-mode=buffer", &["b37.send-mode"])]
#[case("send-mode=advance", &["b37.send-mode"])]
#[case("display-timing=time", &["b37.time-type"])]
fn wrapping_and_unwrapping_keep_every_screen_and_its_frame(
    #[case] words: &str,
    #[case] rules: &[&str],
) {
    for seed in seeds(4) {
        let units = plain(&seed);
        assert!(units.iter().all(|unit| matches!(unit.payload, Payload::Pes(_))));
        assert_eq!(screens(&units), screens(&seed.play()));
        let (packets, findings) = wrap(&units, words);
        assert_eq!((screens(&packets), findings), (screens(&units), vec![]));
        assert_eq!(screens(&unwrap(&packets).0), screens(&units));
        let mut found = ids(&check(&packets));
        found.dedup();
        assert_eq!(found, rules);
    }
}

#[rstest]
#[case::supplement_2_3_1("sequential", 33, [36, 36, 37])]
#[case::table_a3_1("advance", 25, [28, 29, 29])]
fn pages_are_embedded_when_the_send_mode_says(
    #[case] mode: &str,
    #[case] management: u64,
    #[case] text: [u64; 3],
) {
    let units = play("@30 STATEMENT size=400 CS \"字\"");
    let sent = kinds(&wrap(&units, &format!("send-mode={mode} dummies=no")).0);
    assert_eq!(sent[0], (management, "management".into()));
    assert_eq!(sent[1..], text.map(|frame| (frame, "text".into())));
}

#[test]
fn dummies_fill_every_idle_field() {
    let sent = kinds(&wrap(&play("CS\nCS"), "").0);
    assert!(sent.iter().map(|packet| packet.0).eq((6..=74).map(|field| field / 2)));
    assert_eq!(sent.iter().filter(|packet| packet.1 != "dummy").count(), 4);
}

#[rstest]
fn every_packet_gets_its_errors_whether_wrapped_or_copied(#[values("STREAM", "B37")] start: &str) {
    let units = play(&format!("{start} CS \"字\"\nCS \"幕\""));
    let packets = decode_with(&wrap(&units, "errors=3").0, Channel::Packets, "");
    assert!(packets.records().count() >= 4);
    assert!(packets.records().all(|(_, record)| record["corrected"] == 3));
    assert_eq!(screens(&wrap(&units, "errors=4").0), []);
}

#[test]
fn a_setting_that_cannot_be_heeded_is_reported() {
    assert!(Wrapper::new(RATE, &settings("errors=255")).is_err());
    let units = play("B37 CS");
    let (copied, findings) = wrap(&units, "ecc=no");
    assert_eq!((copied, ids(&findings)), (units, vec!["b37.conversion"]));
}

#[test]
fn management_data_is_made_up_for_a_stream_that_has_none() {
    let units = play("STREAM format=mobile management=no CS \"字\"");
    let packets = wrap(&units, "").0;
    assert_eq!((screens(&packets), check(&packets)), (screens(&units), vec![]));
}

#[rstest]
#[case("format=hd", "hd")]
#[case("format=hd ccis=no", "hd")]
#[case("format=hd ccis=no management=no", "sd")]
fn the_format_setting_is_for_captions_that_name_none(#[case] options: &str, #[case] sdid: &str) {
    let packets = wrap(&play(&format!("STREAM {options} CS")), "caption-format=sd").0;
    assert_eq!(
        decode_with(&packets, Channel::Packets, "").records().next().unwrap().1["sdid"],
        sdid
    );
}

#[test]
fn superimposed_text_does_not_lend_its_management_data_to_captions() {
    let units = play(
        "MANAGEMENT management=no vertical\n\
         MANAGEMENT superimpose vertical=no\n\
         STREAM superimpose=no CS \"字\"",
    );
    assert_eq!(screens(&wrap(&units, "").0), screens(&units));
}

#[test]
fn unwrapping_says_what_it_leaves_out() {
    let units = play("B37 CS \"一\"\nB37 format=sd CS \"二\"\nEXCHANGE label");
    assert_eq!(ids(&unwrap(&units).1), ["b37.other-captions", "b37.conversion"]);
}
