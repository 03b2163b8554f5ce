//! FFmpeg as an independent decoder of our video, and as an encoder of video for our readers.

use std::process::Command;

use rstest::rstest;

use super::build::{Ts, sei, start, units};
use super::*;
use crate::mpeg::encode::Canvas;
use crate::mpeg::pes::Header;

/// Runs FFmpeg beside a file named `in`, and gives what it writes to `out`. It must not warn.
fn ffmpeg(input: &[u8], arguments: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), input).unwrap();
    let mut command = Command::new("timeout");
    command.args("60 ffmpeg -nostdin -v warning".split(' ')).args(arguments.split(' '));
    let done = command.args(["-fs", "200M", "out"]).current_dir(&folder).output().unwrap();
    let log = String::from_utf8_lossy(&done.stderr);
    // The movie filter says this at the end of any file.
    let quiet = log.lines().all(|line| line.ends_with("EOF timestamp not reliable"));
    assert!(done.status.success() && quiet, "{log}");
    std::fs::read(folder.path().join("out")).unwrap()
}

/// HELLO appears on frame 17 and is erased on frame 60, if there are 30 frames a second.
fn hello(rate: FrameRate) -> Vec<Unit<'static>> {
    let load = [0x9420, 0x9420, 0x9470, 0x9470, 0xC845, 0x4C4C, 0x4F80, 0x942F, 0x942F];
    let words = (10..).zip(load).chain([(60, 0x942C), (61, 0x942C), (79, 0x8080u16)]);
    let unit = |(frame, word): (u64, u16)| {
        let pair = Triplet::line21(Field::One, word.to_be_bytes());
        unit(rate, frame * u64::from(rate.nominal() / 50 + 1), Payload::CcData(vec![pair].into()))
    };
    words.map(unit).collect()
}

const SUBTITLES: &str = "-f lavfi -i movie=in[out0+subcc] -map 0:s -f srt";

#[rstest]
#[ignore = "needs ffmpeg"]
fn ffmpeg_plays_our_video_and_reads_its_captions(
    #[values(Format::Ts, Format::TsH264, Format::Mp4, Format::Fmp4, Format::M2v, Format::Ps)]
    format: Format,
) {
    let own = match format {
        Format::Mp4 | Format::Fmp4 => &["signed-offsets"][..],
        Format::TsH264 => &["pts-start=8589900000"],
        Format::Ts => &["pts-start=8589900000", "scte20", "scte20=both"],
        _ => &["scte20 b-frames", "dvd"],
    };
    let common =
        ["", "b-frames", "afd-first", "several-sei", "other-sei-first", "burst=20", "slate"];
    for &words in common.iter().chain(own) {
        let file = write(format, words, &hello(NTSC));
        let frames = ffmpeg(&file, "-err_detect aggressive -i in -f framecrc");
        let lines = String::from_utf8(frames).unwrap();
        assert_eq!(lines.lines().filter(|line| line.starts_with("0,")).count(), 80, "{words}");
        // FFmpeg gives a group's DVD data the time of its first picture, and reads both copies
        // when there are two.
        let from = if matches!(words, "burst=20" | "dvd") { "000" } else { "567" };
        let text = if words == "scte20=both" { "HE" } else { "}HELLO<" };
        let srt = String::from_utf8(ffmpeg(&file, SUBTITLES)).unwrap();
        assert!(
            srt.contains(&format!("00:00:00,{from} --> 00:00:02,002")) && srt.contains(text),
            "{words}: {srt}"
        );
    }
}

#[rstest]
#[ignore = "needs ffmpeg"]
fn ffmpeg_plays_a_single_picture(
    #[values(Format::Ts, Format::TsH264, Format::TsArib, Format::Mp4, Format::Fmp4)] format: Format,
) {
    let packet = build::pes_packet(0xBD, Some(0), &[0x80, 0xFF, 0xF0]);
    let caption = (format == Format::TsArib).then(|| unit(NTSC, 0, Payload::Pes(packet.into())));
    assert_eq!(
        ffmpeg(&write(format, "", caption.as_slice()), "-i in -f rawvideo").len(),
        64 * 48 * 3 / 2
    );
}

#[rstest]
#[ignore = "needs ffmpeg"]
fn ffmpeg_plays_every_rate(#[values(Format::Ts, Format::TsH264, Format::Mp4)] format: Format) {
    for &rate in FrameRate::ALL {
        let srt = ffmpeg(&write(format, "b-frames", &hello(rate)), SUBTITLES);
        assert!(String::from_utf8(srt).unwrap().contains("}HELLO<"), "{rate}");
    }
}

#[rstest]
#[case(Format::Ts, "slate b-frames")]
#[case(Format::Ts, "slate scte20")]
#[case(Format::TsH264, "slate b-frames")]
#[ignore = "needs ffmpeg"]
fn every_sample_of_a_slate_decodes_as_drawn(#[case] format: Format, #[case] words: &str) {
    let video = ffmpeg(&write(format, words, &counting(34)), "-i in -f rawvideo");
    assert_eq!(video.len(), 34 * 1280 * 720 * 3 / 2);
    for (picture, frame) in video.chunks(1280 * 720 * 3 / 2).zip(0..) {
        let canvas = Canvas::slate("708.delay.cancel-releases-text", frame);
        for (row, y) in picture.chunks(1280).zip(0..720) {
            for (samples, x) in row.chunks(8).zip(0..) {
                let luma = canvas.macroblock(x / 2, y / 16)[(y / 8 % 2 * 2 + x % 2) as usize];
                // MPEG-2's mismatch control can move a sample by one.
                assert!(
                    samples.iter().all(|&it| (i32::from(it) - luma).abs() <= 1),
                    "frame {frame} at {x}, {y}"
                );
            }
        }
    }
}

#[rstest]
#[case(Format::TsH264, "-c:v libx264 -bf 5 -x264-params b-adapt=0:open-gop=1:keyint=25 -f mpegts")]
#[case(Format::TsH264, "-c:v libx264 -weightp 0 -flags +ildct -bf 3 -mpegts_m2ts_mode 1 -f mpegts")]
#[case(Format::Ts, "-c:v mpeg2video -bf 2 -flags +ildct+ilme -f mpegts")]
#[case(Format::Ps, "-c:v mpeg2video -bf 2 -maxrate 8M -bufsize 1835k -f dvd")]
#[case(Format::M2v, "-c:v mpeg2video -bf 2 -f mpeg2video")]
#[case(Format::Mp4, "-c:v libx264 -bf 3 -f mov")]
#[case(Format::Mp4, "-c:v libx264 -bf 3 -movflags negative_cts_offsets+faststart -f mp4")]
#[case(Format::Fmp4, "-c:v libx264 -bf 3 -g 20 -movflags frag_keyframe+empty_moov -f mp4")]
#[ignore = "needs ffmpeg"]
fn we_read_what_ffmpeg_codes(#[case] format: Format, #[case] arguments: &str) {
    let file = ffmpeg(&write(Format::Ts, "", &counting(150)), &format!("-i in {arguments}"));
    assert_eq!(crate::mpeg::detect(&file), Some(format));
    let found = read(format, &file);
    assert_eq!(found.marks(), in_step(0..150));
    // FFmpeg gives H.264 an em_data of 00.
    assert!(found.rules().iter().all(|id| *id == "video.marker-bits"), "{:?}", found.rules());
}

/// Each picture is given its own PTS as a caption, and then all but a few lose their PTS.
#[rstest]
#[case(0x1B, &[0x06], "libx264 -x264-params bframes=5:b-adapt=0:keyint=100:cqm=jvt")]
#[case(0x24, &[0x4E, 1], "libx265 -x265-params log-level=none:bframes=5:b-adapt=0:keyint=100:temporal-layers=1")]
#[ignore = "needs ffmpeg"]
fn order_counts_agree_with_real_encoders(
    #[case] stream_type: u8,
    #[case] header: &[u8],
    #[case] codec: &str,
) {
    let source = "-f lavfi -i testsrc=s=64x64:r=30000/1001 -frames:v 300 -pix_fmt yuv420p";
    let packets = units(&ffmpeg(&[], &format!("{source} -c:v {codec} -f mpegts")), 0x100);
    let pts = |packet: &[u8]| Header::parse(packet).unwrap().stamp.unwrap().pts as u64 / 300;
    let mut ts = Ts::with(&[(stream_type, &[])]);
    for (index, packet) in packets.iter().enumerate() {
        let mark = (pts(packet) - pts(&packets[0])) / build::FRAME;
        let captions = start(header[0], &[&header[1..], &sei(mark)].concat());
        let picture = [&captions, &packet[Header::parse(packet).unwrap().len..]].concat();
        ts.video(0x101, (index % 19 == 0).then(|| pts(packet)), &picture);
    }
    assert_eq!(read(Format::Ts, &ts.bytes).clean(), in_step(0..300));
}
