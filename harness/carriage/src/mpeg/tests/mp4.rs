//! Tracks and layouts that our MP4 writer never makes.

use rstest::rstest;

use super::build::{FRAME, a53, mpeg2_frame, sei};
use super::*;
use crate::mpeg::mp4::{
    MAX_CAPTION_SAMPLE_LEN, MAX_MOOF_LEN, MAX_MOOV_LEN, MAX_SAMPLES, MAX_TRACKS,
};

fn atom(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&(body.len() as u32 + 8).to_be_bytes(), name, body].concat()
}

fn words(name: &[u8; 4], words: &[u32]) -> Vec<u8> {
    atom(name, &words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>())
}

/// Samples a frame apart, each in a chunk of its own.
#[derive(Clone, Default)]
struct Track {
    entry: Vec<u8>,
    samples: Vec<Vec<u8>>,
    /// Durations in milliseconds, and media times.
    edits: Vec<(u32, u32)>,
}

impl Track {
    fn video(name: &[u8; 4], configuration: &[u8], sample: impl Fn(u64) -> Vec<u8>) -> Self {
        let entry = atom(name, &[&[0; 78], configuration].concat());
        Self { entry, samples: (0..10).map(sample).collect(), edits: Vec::new() }
    }

    /// With two-byte lengths.
    fn h264() -> Self {
        let sample = |mark| [&[0, 75, 6], &sei(mark)[..], &[0, 2, 0x41, 0x9A]].concat();
        Self::video(b"avc3", &atom(b"avcC", &[1, 77, 0, 30, 0xFD]), sample)
    }

    fn captions(name: &[u8; 4], samples: Vec<Vec<u8>>) -> Self {
        Self { entry: words(name, &[0, 1]), samples, edits: Vec::new() }
    }

    fn trak(&self, id: u32, offsets: &[u32]) -> Vec<u8> {
        let count = self.samples.len() as u32;
        let sizes: Vec<_> = self.samples.iter().map(|sample| sample.len() as u32).collect();
        let table = [
            atom(b"stsd", &[&1u64.to_be_bytes(), &self.entry[..]].concat()),
            words(b"stts", &[0, 1, count, FRAME as u32]),
            words(b"stsc", &[0, 1, 1, 1, 1]),
            words(b"stsz", &[&[0, 0, count], &sizes[..]].concat()),
            words(
                b"co64",
                &[0, count]
                    .into_iter()
                    .chain(offsets.iter().flat_map(|&at| [0, at]))
                    .collect::<Vec<_>>(),
            ),
        ];
        let handler = if self.entry.len() > 78 { b"vide" } else { b"clcp" };
        let media = [
            words(b"mdhd", &[0, 0, 0, 90_000]),
            words(b"hdlr", &[0, 0, u32::from_be_bytes(*handler)]),
            atom(b"minf", &atom(b"stbl", &table.concat())),
        ];
        let edits = self.edits.iter().flat_map(|&(duration, time)| [duration, time, 0x1_0000]);
        let edits = words(
            b"elst",
            &[0, self.edits.len() as u32].into_iter().chain(edits).collect::<Vec<_>>(),
        );
        let boxes =
            [words(b"tkhd", &[0, 0, 0, id]), atom(b"edts", &edits), atom(b"mdia", &media.concat())];
        atom(b"trak", &boxes.concat())
    }
}

/// The movie box comes first, so the file can be streamed.
fn movie(tracks: &[Track]) -> Vec<u8> {
    let moov = |mut offset: u32| {
        let mut boxes = [words(b"mvhd", &[0, 0, 0, 1000]), atom(b"mvex", &[])].concat();
        for (track, id) in tracks.iter().zip(1..) {
            let place = |sample: &Vec<u8>| {
                offset += sample.len() as u32;
                offset - sample.len() as u32
            };
            boxes.extend(track.trak(id, &track.samples.iter().map(place).collect::<Vec<_>>()));
        }
        atom(b"moov", &boxes)
    };
    let data: Vec<_> = tracks.iter().flat_map(|track| track.samples.concat()).collect();
    [moov(moov(0).len() as u32 + 8), atom(b"mdat", &data)].concat()
}

fn h265() -> Track {
    let sample =
        |mark| [&[0, 0, 0, 76, 39 << 1, 1], &sei(mark)[..], &[0, 0, 0, 3, 2, 1, 0xD5]].concat();
    Track::video(b"encv", &atom(b"hvcC", &[3; 23]), sample)
}

fn av1() -> Track {
    // A frame whose size takes two bytes, then metadata with an extension header and no size.
    let sample = |mark| {
        [&[0x32, 0x80, 1][..], &[0x2A; 128], &[0x2C, 0, 4, 0xB5, 0, 0x31], &a53(&cc_data(mark))]
            .concat()
    };
    Track::video(b"av01", &atom(b"av1C", &[0x81]), sample)
}

fn c708() -> Track {
    let mut cdps = std::io::Cursor::new(Vec::new());
    let mut writer = crate::writer(Format::Cdp, &mut cdps, NTSC, &settings("")).unwrap();
    counting(10).iter().for_each(|unit| writer.write(unit, &mut ()).unwrap());
    writer.finish(&mut ()).unwrap();
    let cdps = cdps.into_inner();
    Track::captions(b"c708", cdps.chunks(cdps.len() / 10).map(|cdp| atom(b"ccdp", cdp)).collect())
}

fn c608() -> Track {
    let sample = |mark| [atom(b"cdat", &pair(mark).data()), atom(b"cdt2", &[0x80, 0x80])].concat();
    Track::captions(b"c608", (0..10).map(sample).collect())
}

#[rstest]
fn every_kind_of_track_is_read_from_a_file_or_a_pipe(
    #[values(Track::h264(), h265(), av1(), Track::video(b"xdv2", &[], mpeg2_frame), c608(), c708())]
    track: Track,
    #[values(Format::Mp4, Format::Fmp4)] format: Format,
) {
    assert_eq!(read(format, &movie(&[track])).clean(), in_step(0..10));
}

#[test]
fn a_caption_track_is_preferred_and_its_empty_edit_delays_it() {
    let file = movie(&[Track::h264(), Track { edits: vec![(1001, u32::MAX), (500, 0)], ..c608() }]);
    let found = read(Format::Mp4, &file);
    assert_eq!(found.marks(), (0..10).map(|mark| (30 + mark, mark)).collect::<Vec<_>>());
    assert_eq!(found.units[0].triplets()[1], Triplet::null(Field::Two));
    assert_eq!(found.rules(), ["mpeg.other-streams"]);
    assert_eq!(try_read(Format::Mp4, "track=1", &file).unwrap().clean(), in_step(0..10));
    assert_eq!(
        refusal(try_read(Format::Mp4, "track=3", &file)),
        "track 3 cannot be read; these can: 1, 2"
    );
}

#[test]
fn samples_that_an_edit_trims_away_are_decoded_at_zero() {
    let file = movie(&[Track { edits: vec![(100, 4 * FRAME as u32), (100, 0)], ..Track::h264() }]);
    let found = read(Format::Mp4, &file);
    assert_eq!(
        found.marks(),
        (0..10u64).map(|mark| (mark.saturating_sub(4), mark)).collect::<Vec<_>>()
    );
    assert_eq!(found.rules(), ["mp4.edit-list"]);
}

#[test]
fn a_cut_file_gives_the_samples_that_it_has() {
    let file = movie(&[Track::h264()]);
    let found = read(Format::Mp4, &file[..file.len() - 3 * 81]);
    assert_eq!((found.marks(), found.rules()), (in_step(0..7), vec!["mpeg.cut"]));
}

#[test]
fn a_unit_that_overruns_its_sample_is_reported() {
    let mut track = Track::h264();
    track.samples[3][0] = 0x7F;
    let found = read(Format::Mp4, &movie(&[track]));
    assert_eq!((found.marks(), found.rules()), (in_step(0..10), vec!["mp4.box"]));
}

#[rstest]
#[case::index_last(write(Format::Mp4, "", &counting(200)), "cannot be read from a pipe")]
#[case::no_index(atom(b"mdat", &[0; 40]), "no moov box")]
#[case::segment_alone(atom(b"moof", &[]), "initialization segment")]
#[case::no_track(movie(&[]), "has no H.264")]
#[case::large_moov([&(MAX_MOOV_LEN as u32 + 9).to_be_bytes()[..], b"moov"].concat(), "moov box is over the limit")]
#[case::large_moof([&(MAX_MOOF_LEN as u32 + 9).to_be_bytes()[..], b"moof"].concat(), "moof box is over the limit")]
#[case::many_tracks(movie(&vec![c608(); MAX_TRACKS + 1]), "tracks is over the limit")]
fn what_cannot_be_read_is_explained(#[case] file: Vec<u8>, #[case] message: &str) {
    let refusal = refusal(try_read(Format::Fmp4, "", &file));
    assert!(refusal.contains(message), "{refusal}");
}

fn fragment(header: &[u32], runs: &[Vec<u8>]) -> Vec<u8> {
    atom(b"moof", &atom(b"traf", &[words(b"tfhd", header), runs.concat()].concat()))
}

#[test]
fn fragments_follow_the_movie_and_each_other_without_a_tfdt() {
    let mut file = movie(&[Track::h264()]);
    let base = file.len() as u32 - 810;
    for first in [0, 5] {
        let runs = [words(b"trun", &[1, 2, first * 81]), words(b"trun", &[0, 3])];
        file.extend(fragment(&[0x19, 1, 0, base, FRAME as u32, 81], &runs));
    }
    assert_eq!(
        read(Format::Mp4, &file).clean(),
        (0..20).map(|frame| (frame, frame % 10)).collect::<Vec<_>>()
    );
}

#[test]
fn the_samples_of_a_fragment_are_limited() {
    let run = words(b"trun", &[0, MAX_SAMPLES as u32 + 1]);
    let fragment = fragment(&[0, 1], &[run]);
    let mut file = [movie(&[c608()]), fragment.clone()].concat();
    assert_eq!(read(Format::Mp4, &file).rules(), ["mp4.box"]);
    file.extend(fragment);
    assert!(refusal(try_read(Format::Mp4, "", &file)).contains("more samples than bytes"));
}

#[test]
fn samples_cannot_name_the_same_bytes_without_end() {
    let runs = vec![words(b"trun", &[1, 1, 0]); 100];
    let file = [movie(&[Track::h264()]), fragment(&[0x11, 1, 0, 0, 1000], &runs)].concat();
    assert!(refusal(try_read(Format::Mp4, "", &file)).contains("overlap"));
}

#[test]
fn a_caption_sample_is_limited() {
    let track = Track::captions(b"c608", vec![atom(b"cdat", &[0x80; MAX_CAPTION_SAMPLE_LEN])]);
    let found = read(Format::Mp4, &movie(&[track]));
    assert_eq!(found.units[0].triplets().len(), (MAX_CAPTION_SAMPLE_LEN - 8) / 2);
    assert_eq!(found.rules(), ["mp4.sample-burst", "video.oversize"]);
}
