use std::process::Command;

use rstest::rstest;

use super::*;

fn round_trip(settings: &str) -> Got {
    let units = programme(NTSC, 30);
    let got = read(Format::Y4m, &write(Format::Y4m, &units, settings), "");
    assert_eq!(got.said(), said(&units), "{settings}");
    got
}

#[test]
fn the_nominal_waveform_has_table_2s_timing_and_levels() {
    let file = write(Format::Y4m, &[frame(NTSC, 0, &[Field::One], [0x01, 0x80])], "");
    let row = &file[file.len() - 720 * 47..][..720];
    assert_eq!((row.iter().min(), row.iter().max()), (Some(&16), Some(&126)));
    let crossings = row.windows(2).zip(122u16..).filter_map(|(pair, sample)| {
        let [a, b] = [pair[0], pair[1]].map(|luma| f32::from(luma) - 70.75);
        (a * b < 0.0).then(|| (f32::from(sample) + a / (a - b)) / 13.5)
    });
    // Seven cycles, the third start bit joined to bit 0, and the last bit.
    let bits = (0..14u8).map(|half| f32::from(half) / 2.0).chain([8.5, 10.5, 24.5, 25.5]);
    let (found, bits): (Vec<_>, Vec<_>) = (crossings.collect(), bits.collect());
    assert_eq!(found.len(), bits.len());
    for (found, bits) in found.iter().zip(bits) {
        assert!((found - (10.5 + bits * 1.9861)).abs() < 0.01, "{found} at bit {bits}");
    }
}

#[rstest]
fn every_corner_of_the_decoder_bounds_is_read(
    #[values("10", "11")] start: &str,
    #[values((38, -2), (58, -2), (52, 12), (62, 12), (62, 2))] levels: (i8, i8),
    #[values("line21-gap=4.25 line21-rise=0.48", "line21-noise=4")] other: &str,
) {
    let (high, low) = levels;
    let got =
        round_trip(&format!("line21-start={start} line21-high={high} line21-low={low} {other}"));
    assert_eq!(got.findings, []);
}

#[rstest]
#[case("line21-noise=12 line21-seed=7", 0)]
#[case("line21-bit=1.96", 0)]
#[case("line21-bit=2.01", 0)]
#[case("line21-height=525 line21-row=21", 0)]
#[case("line21-start=9.6", 2)]
#[case("line21-start=11.4", 2)]
#[case("line21-high=30", 4)]
#[case("line21-high=70 line21-low=20", 4)]
fn more_than_the_bounds_is_read_and_reported(#[case] settings: &str, #[case] findings: usize) {
    assert_eq!(round_trip(settings).rules(), vec!["line21.waveform"; findings]);
}

#[test]
fn an_invalid_pair_has_no_waveform() {
    let triplets = vec![Triplet([0xF8, 0, 0]), Triplet([0xFD, 0x15, 0x20])];
    let units = [unit(NTSC, 0, Payload::CcData(triplets.clone().into()))];
    let got = read(Format::Y4m, &write(Format::Y4m, &units, ""), "");
    assert_eq!(got.units[0].triplets(), triplets);
    assert_eq!(got.rules(), ["line21.field-1-missing"]);
}

#[test]
fn reversed_fields_can_be_made_and_undone() {
    let file = write(Format::Y4m, &[frame(NTSC, 0, &[Field::One], [0x94, 0x20])], "line21-swap");
    assert_eq!(read(Format::Y4m, &file, "").said(), [(0, [0xFD, 0x94, 0x20])]);
    assert_eq!(read(Format::Y4m, &file, "line21-swap").said(), [(0, [0xFC, 0x94, 0x20])]);
}

#[test]
fn padding_after_a_picture_is_skipped() {
    let units = programme(NTSC, 2);
    let mut file = write(Format::Y4m, &units, "");
    let second = file.len() - 720 * 48 - 6;
    file.splice(second..second, *b"FFRAM");
    let got = read(Format::Y4m, &file, "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec!["carrier.sync"]));
}

#[rstest]
fn a_backlog_in_one_field_delays_the_other(#[values(4000, 4200)] pairs: u16) {
    let pair = |index: u16| Triplet::line21(Field::One, [0x20, 0x20 + (index % 2) as u8]);
    let burst = unit(NTSC, 0, Payload::CcData((0..pairs).map(pair).collect()));
    let units = [burst, frame(NTSC, 5, &[Field::Two], [0xC1, 0xC2])];
    let (file, _) = try_write(Format::Y4m, &units, "").unwrap();
    let got = read(Format::Y4m, &file[..file.len() / 20], "").said();
    let (frame, _) = got.into_iter().find(|(_, triplet)| triplet[0] == 0xFD).unwrap();
    assert_eq!(frame, if pairs > 4096 { 4200 - 4096 } else { 5 });
}

#[test]
fn limits_are_named() {
    let expected = "byte 0: the width is over the limit of 8192";
    assert_eq!(refusal(Format::Y4m, b"YUV4MPEG2 W9000 H2\n"), expected);
    let endless = [b"YUV4MPEG2 ".as_slice(), &[b'X'; 2000], b"\n"].concat();
    assert_eq!(refusal(Format::Y4m, &endless), "byte 0: this is no y4m header");
    let late = [frame(NTSC, 30 * 60 * 71, &[], [0; 2])];
    assert!(try_write(Format::Y4m, &late, "").unwrap_err().to_string().ends_with("limit of 70"));
}

/// Runs a program for up to 30 s in a folder that has `input` as its file `in`. Returns `out`.
fn run(name: &str, input: &[u8], command: &str) -> Vec<u8> {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("in"), input).unwrap();
    let done = Command::new("timeout")
        .arg("30")
        .args(command.split_whitespace())
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!((String::from_utf8_lossy(&done.stderr).as_ref(), done.status.code()), ("", Some(0)));
    std::fs::read(folder.join("out")).unwrap()
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_reads_our_waveform_byte_for_byte() {
    let units = programme(NTSC, 256);
    let command = "ffmpeg -v warning -i in -vf readeia608,metadata=print:file=out -f null -";
    let text =
        String::from_utf8(run("readeia608", &write(Format::Y4m, &units, ""), command)).unwrap();
    let found: Vec<_> =
        text.lines().filter_map(|line| Some(hex(line.split_once(".cc=0x")?.1))).collect();
    let sent: Vec<_> =
        units.iter().flat_map(|unit| &unit.triplets()[..2]).map(|t| t.data()).collect();
    assert_eq!(found, sent);
}

#[rstest]
#[ignore = "needs ffmpeg"]
fn we_read_our_waveform_once_ffmpeg_has_changed_it(
    #[values("format=yuv422p10le", "crop=704:32", "scale=640:32", "format=yuv411p")] filter: &str,
) {
    let units = programme(NTSC, 30);
    let command = format!("ffmpeg -y -v error -i in -vf {filter} -strict -1 -f yuv4mpegpipe out");
    let got = read(Format::Y4m, &run(filter, &write(Format::Y4m, &units, ""), &command), "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec![]));
}

#[rstest]
#[ignore = "needs GStreamer"]
fn we_read_the_waveform_of_gstreamer(#[values(486, 525)] height: u32) {
    let units = programme(NTSC, 40);
    let s334 = |t: &Triplet| [if t.field() == Some(Field::One) { 0x80 } else { 0 }, t.0[1], t.0[2]];
    let input: Vec<u8> =
        units.iter().flat_map(|unit| &unit.triplets()[..2]).flat_map(s334).collect();
    // The video parser is there only to give each frame's six bytes a time. It rounds times down,
    // which at 29.97 would put some in the frame before.
    let command = format!(
        "gst-launch-1.0 -q videotestsrc num-buffers=40 \
         ! video/x-raw,format=I420,width=720,height={height},framerate=25/1,interlace-mode=interleaved \
         ! cccombiner name=c schedule=false ! line21encoder ! y4menc ! filesink location=out \
         filesrc location=in ! rawvideoparse format=gray8 width=6 height=1 frame-size=6 plane-strides=<6> framerate=25/1 \
         ! capssetter replace=true join=false caps=closedcaption/x-cea-608,format=s334-1a,framerate=25/1 ! c.caption"
    );
    let got = read(Format::Y4m, &run(&format!("line21encoder-{height}"), &input, &command), "");
    assert_eq!(got.said(), said(&units));
}
