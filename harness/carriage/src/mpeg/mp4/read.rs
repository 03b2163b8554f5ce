//! Reads the caption data of one track, skipping its slice data.

use ccproof_model::{Error, Field, Settings, Triplet, UnitSink};

use super::boxes::{self, Header};
use super::fragment::Run;
use super::source::Source;
use super::table::Table;
use super::track::{Content, Track};
use super::{Sample, fragment};
use crate::mpeg::bits::big_endian;
use crate::mpeg::clock::{self, Stamp};
use crate::mpeg::timeline::{MAX_HELD_PICTURES, Packet, Timeline};
use crate::mpeg::video::{Codec, MAX_SEI_LEN, Nal, Picture, Scanner, av1};
use crate::mpeg::{options, rules};
use crate::{Input, anc};

/// The movie box is held in memory: a day of video with its sound needs about half of this.
pub const MAX_MOOV_LEN: u64 = 1 << 27;
pub const MAX_MOOF_LEN: u64 = 1 << 24;
pub const MAX_TRACKS: usize = 256;
/// One sample of a caption track.
pub const MAX_CAPTION_SAMPLE_LEN: usize = 1 << 14;

/// Walks the boxes at the top of the file.
struct Walk<'a> {
    source: Source<'a>,
    next: u64,
    /// Where a box was found whose size makes no sense.
    broken: Option<u64>,
}

impl Walk<'_> {
    /// The offset and the body of the next box with one of these names.
    fn find(
        &mut self,
        names: &[&boxes::Name],
    ) -> Result<Option<(boxes::Name, u64, Vec<u8>)>, Error> {
        loop {
            let offset = self.next;
            let bytes = self.source.at(offset, Header::MAX_LEN)?;
            let Some(header @ Header { name, len, body_len }) = Header::parse(bytes) else {
                self.broken = (bytes.len() >= 8).then_some(offset);
                return Ok(None);
            };
            let start = offset + len as u64;
            self.next = header.end(offset);
            if names.contains(&&name) {
                let (what, limit) = match &name {
                    b"moov" => ("the size of the moov box", MAX_MOOV_LEN),
                    _ => ("the size of a moof box", MAX_MOOF_LEN),
                };
                if body_len.is_some_and(|len| len > limit) {
                    return Err(Error::OverLimit { place: format!("byte {offset}"), what, limit });
                }
                let body = self.source.take(start, body_len.unwrap_or(limit) as usize)?;
                self.pass_mdat()?;
                return Ok(Some((name, offset, body)));
            }
        }
    }

    /// Reads the header of the media data that follows, before its samples: a pipe cannot go back.
    fn pass_mdat(&mut self) -> Result<(), Error> {
        while let Some(header) = Header::parse(self.source.at(self.next, Header::MAX_LEN)?)
            && !matches!(&header.name, b"moov" | b"moof")
        {
            self.next = header.end(self.next);
            if &header.name == b"mdat" {
                break;
            }
        }
        Ok(())
    }
}

pub fn read(input: Input<'_>, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut walk = Walk { source: Source::new(input), next: 0, broken: None };
    let (moov_offset, moov) = match walk.find(&[b"moov", b"moof"])? {
        Some((name, offset, body)) if &name == b"moov" => (offset, body),
        Some((_, offset, _)) => {
            let cause = "a media segment needs its initialization segment joined in front of it";
            return Err(Error::at_byte(offset, cause));
        }
        None => {
            return Err(Error::at_byte(0, "there is no moov box; the recording may be unfinished"));
        }
    };
    let mut timeline = Timeline::new(false, settings, out)?;
    let mut tracks = Vec::new();
    for (count, trak) in boxes::all(&moov, b"trak").enumerate() {
        if count == MAX_TRACKS {
            let (place, limit) = (format!("byte {moov_offset}"), MAX_TRACKS as u64);
            return Err(Error::OverLimit { place, what: "the number of tracks", limit });
        }
        match Track::parse(trak, &moov) {
            Some(track) => tracks.push(track),
            None => timeline.report(rules::BOX, moov_offset, "a track lacks its headers"),
        }
    }
    let chosen = choose(&tracks, options::number(settings, "track")?, moov_offset, &mut timeline)?;
    let mut reader = Reader {
        timeline,
        scanner: Scanner::new(Codec::Mpeg2),
        unit: Vec::new(),
        step: None,
        used: 0,
        reach: 0,
        cut: false,
    };

    for track in &tracks {
        let first: Vec<_> = Table::new(track.sample_table).take(MAX_HELD_PICTURES).collect();
        reader.survey(track, first.into_iter());
    }
    let mut table = Table::new(tracks[chosen].sample_table);
    reader.samples(&tracks[chosen], table.by_ref(), &mut walk.source)?;
    if table.left > 0 && !reader.cut {
        let detail = format!("the sample table does not locate {} samples", table.left);
        reader.timeline.report(rules::BOX, moov_offset, detail);
    }
    tracks[chosen].next_decode_time = table.decode_time;

    let (mut runs, mut declared) = (Vec::new(), 0);
    let fragmented = boxes::find(&moov, &[b"mvex"]).is_some();
    while fragmented && let Some((_, offset, moof)) = walk.find(&[b"moof"])? {
        runs.clear();
        if fragment::samples(&moof, offset, &mut tracks, &mut runs).is_none() {
            let detail =
                format!("a fragment is malformed, or has over {} samples", fragment::MAX_SAMPLES);
            reader.timeline.report(rules::BOX, offset, detail);
        }
        // Each sample needs a byte of its own, or a small file could declare them without end.
        declared += runs.iter().map(|run| run.count).sum::<u64>();
        if declared > walk.next.saturating_add(fragment::MAX_SAMPLES as u64) {
            return Err(Error::at_byte(offset, "there are more samples than bytes"));
        }
        for own in runs.chunk_by(|one, next| one.track == next.track) {
            reader.survey(&tracks[own[0].track], own.iter().flat_map(Run::samples));
        }
        let ours = runs.iter().filter(|run| run.track == chosen).flat_map(Run::samples);
        reader.samples(&tracks[chosen], ours, &mut walk.source)?;
    }
    if let Some(offset) = walk.broken {
        reader.timeline.report(rules::BOX, offset, "a box is smaller than its header");
    }
    reader.scanner.finish(&mut reader.timeline)?;
    reader.timeline.finish()
}

fn choose(
    tracks: &[Track<'_>],
    wanted: Option<u32>,
    offset: u64,
    timeline: &mut Timeline<'_>,
) -> Result<usize, Error> {
    let readable =
        || tracks.iter().enumerate().filter(|(_, track)| track.content != Content::Other);
    let ids = |except: Option<u32>| {
        let ids = readable().map(|(_, track)| track.id).filter(|id| Some(*id) != except);
        ids.map(|id| id.to_string()).collect::<Vec<_>>().join(", ")
    };
    let candidates = readable().filter(|(_, track)| wanted.is_none_or(|id| id == track.id));
    let best = candidates
        .rev()
        .max_by_key(|(_, track)| (track.content == Content::C708, track.content == Content::C608));
    let Some((index, track)) = best else {
        return Err(Error::Unsupported(match (wanted, ids(None)) {
            (Some(id), ids) if !ids.is_empty() => {
                format!("track {id} cannot be read; these can: {ids}")
            }
            _ => "the file has no H.264, H.265, AV1, MPEG-2, c608 or c708 track".to_owned(),
        }));
    };
    let others = ids(Some(track.id));
    if wanted.is_none() && !others.is_empty() {
        let detail = format!("read track {}; --set track=N reads one of: {others}", track.id);
        timeline.report(rules::OTHER_STREAMS, offset, detail);
    }
    if track.edits > 1 {
        timeline.report(rules::EDIT_LIST, offset, format!("{} edits", track.edits));
    }
    Ok(index)
}

struct Reader<'o> {
    timeline: Timeline<'o>,
    scanner: Scanner,
    unit: Vec<u8>,
    /// The length of a video frame.
    step: Option<i64>,
    /// The size of the samples so far, and the furthest that they reach. Tables that name the same
    /// bytes again and again would make a small file take hours.
    used: u64,
    reach: u64,
    cut: bool,
}

impl Reader<'_> {
    /// Learns time zero and the frame rate, from any track.
    fn survey(&mut self, track: &Track<'_>, samples: impl Iterator<Item = Sample> + Clone) {
        let samples = samples.take(MAX_HELD_PICTURES);
        if let Some(first) = samples.clone().map(|sample| track.shown(&sample)).min() {
            self.timeline.presents(first);
        }
        if track.is_video && self.step.is_none() && samples.clone().nth(7).is_some() {
            self.step = clock::usual_step(samples.map(|sample| track.ticks(sample.duration)));
            self.timeline.set_step(self.step);
        }
    }

    fn samples(
        &mut self,
        track: &Track<'_>,
        samples: impl Iterator<Item = Sample>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        for sample in samples.filter(|sample| sample.size > 0) {
            if source.at(sample.offset, 1)?.is_empty() {
                self.cut_at(sample.offset);
                break;
            }
            self.reach = self.reach.max(sample.offset);
            if self.used / 2 > self.reach {
                return Err(Error::at_byte(sample.offset, "the samples overlap over and over"));
            }
            self.used += u64::from(sample.size);
            let stamp = track.stamp(&sample);
            match track.content {
                Content::C608 | Content::C708 => self.caption_sample(&sample, stamp, source)?,
                Content::Mpeg2 => self.mpeg2_sample(&sample, stamp, source)?,
                content => {
                    let (offset, stamp) = (sample.offset, Some(stamp));
                    let mut picture = Picture { offset, stamp, fields: 2, ..self.timeline.blank() };
                    self.video_sample(content, &sample, &mut picture, source)?;
                    self.timeline.picture(picture)?;
                }
            }
        }
        Ok(())
    }

    fn cut_at(&mut self, offset: u64) {
        if !std::mem::replace(&mut self.cut, true) {
            self.timeline.report(rules::CUT, offset, "the file ends before its last sample");
        }
    }

    fn video_sample(
        &mut self,
        content: Content,
        sample: &Sample,
        picture: &mut Picture,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        let (mut at, end) = (sample.offset, sample.offset.saturating_add(sample.size.into()));
        while at < end {
            let wanted = (end - at).min(av1::MAX_HEADER_LEN as u64) as usize;
            let head = source.at(at, wanted)?;
            if head.len() < wanted {
                self.cut_at(at);
                break;
            }
            // The length of the header, the size of what follows, and whether to read it.
            let unit = match content {
                Content::Nal { h265, length_size } => head.get(..=length_size).map(|head| {
                    let is_sei =
                        matches!(Nal::of(head[length_size], h265), Nal::Sei | Nal::SuffixSei);
                    (length_size, Some(big_endian(&head[..length_size])), is_sei)
                }),
                _ => av1::Obu::parse(head).map(|obu| (obu.header_len, obu.size, obu.is_metadata)),
            };
            let Some((header_len, size, wanted)) = unit else { break };
            at += header_len as u64;
            let size = size.unwrap_or(end - at);
            if size > end - at {
                picture.fault(rules::BOX, format!("a unit of {size} bytes overruns its sample"));
            }
            let size = size.min(end - at);
            if wanted {
                source.at(at, size.min(MAX_SEI_LEN as u64) as usize)?.clone_into(&mut self.unit);
                picture.check_size(&self.unit);
                match content {
                    Content::Nal { h265, .. } => picture.sei(Nal::payload(&mut self.unit, h265)),
                    _ => av1::metadata(&self.unit, picture),
                }
            }
            at += size;
        }
        Ok(())
    }

    fn mpeg2_sample(
        &mut self,
        sample: &Sample,
        stamp: Stamp,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        const PIECE: usize = 1 << 16;
        self.scanner.announce(Some(stamp));
        for from in (0..sample.size as usize).step_by(PIECE) {
            let at = sample.offset.saturating_add(from as u64);
            let piece = source.at(at, PIECE.min(sample.size as usize - from))?;
            if piece.is_empty() {
                break;
            }
            self.scanner.push(piece, |_| sample.offset, &mut self.timeline)?;
        }
        Ok(())
    }

    /// QuickTime's caption samples: `cdat` and `cdt2` hold each field's pairs, `ccdp` a CDP.
    fn caption_sample(
        &mut self,
        sample: &Sample,
        stamp: Stamp,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        let (pts, offset, size) = (Some(stamp.pts), sample.offset, sample.size as usize);
        self.timeline.tick(pts, offset);
        if size > MAX_CAPTION_SAMPLE_LEN {
            self.timeline.report(rules::OVERSIZE, offset, format!("a sample of {size} bytes"));
        }
        let mut pairs = Vec::new();
        for (name, body) in boxes::children(source.at(offset, size.min(MAX_CAPTION_SAMPLE_LEN))?) {
            let field = match &name {
                b"cdat" => Field::One,
                b"cdt2" => Field::Two,
                b"ccdp" => {
                    let packet = [&anc::CDP[..], &[body.len() as u8], body].concat();
                    self.timeline.packet(pts, offset, Packet::Cdp(packet))?;
                    continue;
                }
                _ => continue,
            };
            pairs.extend(body.as_chunks().0.iter().map(|data| Triplet::line21(field, *data)));
        }
        if pairs.len() > 3 {
            let detail = format!("{} pairs in one sample are all given its time", pairs.len());
            self.timeline.report(rules::SAMPLE_BURST, offset, detail);
        }
        if pairs.is_empty() {
            Ok(())
        } else {
            self.timeline.packet(pts, offset, Packet::Pairs(pairs))
        }
    }
}
