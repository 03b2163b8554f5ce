//! Reads one program of a transport stream.

use std::io::Read;
use std::mem;

use ccproof_model::{Error, Settings, UnitSink};

use super::data::DataStream;
use super::packet::{self, LEN, PIDS, Packet, PacketSink};
use super::psip::{self, Psip};
use super::section::{Section, Sections};
use super::survey::{MAX_SURVEY_PACKETS, Survey};
use super::tables::{self, Directory, Kind, MAX_SERVICES, PAT, PAT_PID, PMT, Program};
use crate::mpeg::pes::{Header, PREFIX};
use crate::mpeg::timeline::Timeline;
use crate::mpeg::video::Scanner;
use crate::mpeg::{options, rules};

/// A PES header is at most this long.
const MAX_HEADER_LEN: usize = 9 + 255;

pub fn read(input: impl Read, settings: &Settings, out: &mut dyn UnitSink) -> Result<(), Error> {
    let mut demux = Demux {
        wanted_program: options::number(settings, "program")?,
        wanted_pid: options::number(settings, "pid")?,
        timeline: Timeline::new(true, settings, out)?,
        survey: Some(Box::default()),
        held: Vec::new(),
        slots: vec![NO_SLOT; PIDS],
        streams: Vec::new(),
        program: Program::default(),
        pmt_pid: None,
        psip: Psip::default(),
        announced: None,
        directory: Directory::default(),
        noted_both: false,
    };
    packet::split(input, &mut demux)?;
    demux.end_survey()?;
    for stream in &mut demux.streams {
        stream.finish(&mut demux.timeline)?;
    }
    demux.timeline.finish()
}

const NO_SLOT: u16 = u16::MAX;

enum Content {
    Tables(Sections),
    /// With the PES header, while it is incomplete.
    Video(Box<Scanner>, Option<Vec<u8>>),
    Data(DataStream),
    /// Only its first PTS matters.
    Other {
        timed: bool,
    },
}

struct Stream {
    pid: u16,
    /// `None` for tables.
    kind: Option<Kind>,
    content: Content,
    counter: Option<u8>,
    /// Bytes from both ends of the last packet, to tell a duplicate from a counter that is stuck.
    ends: [[u8; 16]; 2],
    scrambled: bool,
}

impl Stream {
    fn new(pid: u16, kind: Option<Kind>) -> Self {
        let content = match kind {
            None => Content::Tables(Sections::default()),
            Some(Kind::Video(codec)) => Content::Video(Box::new(Scanner::new(codec)), None),
            Some(Kind::Other) => Content::Other { timed: false },
            Some(kind) => Content::Data(DataStream::new(kind == Kind::Ancillary)),
        };
        Self { pid, kind, content, counter: None, ends: [[0; 16]; 2], scrambled: false }
    }

    #[cold]
    fn interrupt(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        match &mut self.content {
            Content::Tables(sections) => sections.interrupt(),
            Content::Video(scanner, header) => {
                *header = None;
                scanner.interrupt(out)?;
            }
            Content::Data(data) => data.interrupt(out)?,
            Content::Other { .. } => {}
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Timeline<'_>) -> Result<(), Error> {
        match &mut self.content {
            Content::Video(scanner, _) => scanner.finish(out),
            Content::Data(data) => data.finish(out),
            _ => Ok(()),
        }
    }

    /// The packet's payload, unless it is damaged, scrambled or a duplicate.
    #[inline(always)]
    fn admit<'p>(
        &mut self,
        packet: Packet<'p>,
        offset: u64,
        out: &mut Timeline<'_>,
    ) -> Result<Option<&'p [u8]>, Error> {
        let pid = self.pid;
        let Some(payload) = packet.payload() else {
            out.report(rules::DAMAGED_PACKET, offset, format!("PID {pid:#x}"));
            self.counter = None;
            return self.interrupt(out).map(|()| None);
        };
        let Some(counter) = packet.counter() else { return Ok(None) };
        let ends =
            [payload.first_chunk(), packet.0.last_chunk()].map(|end| *end.unwrap_or(&[0; 16]));
        let before = mem::replace(&mut self.ends, ends);
        match self.counter.replace(counter) {
            Some(last) if counter == last && ends == before => return Ok(None),
            Some(last) if counter != (last + 1) % 16 => {
                if !packet.discontinuity() {
                    let detail = format!("PID {pid:#x}: {counter} follows {last}");
                    out.report(rules::CONTINUITY, offset, detail);
                }
                // A counter that never moves is a multiplexer's fault, not a loss.
                if counter != last {
                    self.interrupt(out)?;
                }
            }
            _ => {}
        }
        if packet.scrambled() {
            if !mem::replace(&mut self.scrambled, true) {
                out.report(rules::SCRAMBLED, offset, format!("PID {pid:#x}"));
            }
            return self.interrupt(out).map(|()| None);
        }
        Ok(Some(payload))
    }
}

#[inline(always)]
fn push_video(
    scanner: &mut Scanner,
    partial: &mut Option<Vec<u8>>,
    (starts, payload, offset): (bool, &[u8], u64),
    out: &mut Timeline<'_>,
) -> Result<(), Error> {
    let joined;
    let bytes = match partial.take() {
        _ if starts => payload,
        None => return scanner.push(payload, |_| offset, out),
        Some(mut bytes) => {
            bytes.extend_from_slice(payload);
            joined = bytes;
            &joined
        }
    };
    let prefixed = bytes.starts_with(&PREFIX[..bytes.len().min(PREFIX.len())]);
    match Header::parse(bytes) {
        Some(header) if prefixed => {
            scanner.announce(header.stamp);
            scanner.push(&bytes[header.len..], |_| offset, out)
        }
        None if prefixed && bytes.len() < MAX_HEADER_LEN => {
            *partial = Some(bytes.to_vec());
            Ok(())
        }
        _ => {
            out.report(rules::PES_ALIGNMENT, offset, "no PES header follows the indicator");
            scanner.push(bytes, |_| offset, out)
        }
    }
}

struct Demux<'o> {
    wanted_program: Option<u16>,
    wanted_pid: Option<u16>,
    timeline: Timeline<'o>,
    survey: Option<Box<Survey>>,
    held: Vec<(u64, [u8; LEN])>,
    /// Each PID's index in `streams`.
    slots: Vec<u16>,
    streams: Vec<Stream>,
    program: Program,
    pmt_pid: Option<u16>,
    psip: Psip,
    /// The EIT's directory, and the one last passed on.
    announced: Option<Directory>,
    directory: Directory,
    noted_both: bool,
}

impl PacketSink for Demux<'_> {
    #[inline]
    fn packet(&mut self, packet: Packet<'_>, offset: u64) -> Result<(), Error> {
        let Some(survey) = &mut self.survey else { return self.route(packet, offset) };
        survey.packet(packet);
        self.held.push((offset, *packet.0));
        if survey.is_complete() || self.held.len() >= MAX_SURVEY_PACKETS {
            self.end_survey()?;
        }
        Ok(())
    }

    fn gap(&mut self, offset: u64, len: u64, at_edge: bool) {
        let rule = if at_edge { rules::CUT } else { rules::SYNC };
        self.timeline.report(rule, offset, format!("{len} bytes are in no whole packet"));
    }
}

impl Demux<'_> {
    #[cold]
    fn end_survey(&mut self) -> Result<(), Error> {
        let Some(survey) = self.survey.take() else { return Ok(()) };
        let choice = survey.choose(self.wanted_program, self.wanted_pid)?;
        let offset = self.held.first().map_or(0, |(offset, _)| *offset);
        let readable =
            |&(pid, kind): &(u16, Kind)| Some(pid) == self.wanted_pid && kind != Kind::Other;
        if let Some(pid) = self.wanted_pid.filter(|_| !choice.program.streams.iter().any(readable))
        {
            return Err(Error::Unsupported(format!("PID {pid:#x} is not video or caption data")));
        }
        if choice.pmt_pid.is_none() {
            let detail = format!("none in the first {} packets", self.held.len());
            self.timeline.report(rules::NO_PROGRAM, offset, detail);
        }
        if !choice.others.is_empty() {
            let others: Vec<_> = choice.others.iter().map(u16::to_string).collect();
            let (read, others) = (choice.program.number, others.join(", "));
            let detail = format!("read program {read}; --set program=N reads one of: {others}");
            self.timeline.report(rules::OTHER_PROGRAMS, offset, detail);
        }
        self.pmt_pid = choice.pmt_pid;
        self.adopt(choice.program, offset)?;
        for (offset, packet) in mem::take(&mut self.held) {
            self.route(Packet(&packet), offset)?;
        }
        Ok(())
    }

    /// The first stream of each sort, or the one asked for. The rest are named by the second list.
    fn select(&self) -> (Vec<(u16, Option<Kind>)>, Vec<u16>) {
        let tables = [Some(PAT_PID), self.pmt_pid, Some(psip::BASE_PID), self.psip.eit_pid];
        let mut chosen: Vec<_> = tables.into_iter().flatten().map(|pid| (pid, None)).collect();
        let mut streams = self.program.streams.clone();
        streams
            .sort_by_key(|&(pid, kind)| (Some(pid) != self.wanted_pid, kind == Kind::Superimpose));
        let (mut taken, mut unread) = ([false; 3], Vec::new());
        for (pid, kind) in streams {
            let sort = match kind {
                Kind::Video(_) => Some(0),
                Kind::Ancillary => Some(1),
                Kind::Arib | Kind::Superimpose => Some(2),
                Kind::Other => None,
            };
            // Video keeps the time even when another stream is asked for.
            let barred = self.wanted_pid.is_some_and(|wanted| wanted != pid) && sort > Some(0);
            if barred || sort.is_some_and(|sort| mem::replace(&mut taken[sort], true)) {
                unread.push(pid);
            } else {
                chosen.push((pid, Some(kind)));
            }
        }
        (chosen, unread)
    }

    fn adopt(&mut self, program: Program, offset: u64) -> Result<(), Error> {
        let changed = program.streams != self.program.streams;
        self.program = program;
        let unread = self.reroute()?;
        if changed && !unread.is_empty() && self.wanted_pid.is_none() {
            let pids: Vec<_> = unread.iter().map(|pid| format!("{pid:#x}")).collect();
            let detail = format!("--set pid=N reads one of: {}", pids.join(", "));
            self.timeline.report(rules::OTHER_STREAMS, offset, detail);
        }
        self.update_directory(offset)
    }

    /// Follows the streams now selected, and gives the PIDs of those passed over.
    fn reroute(&mut self) -> Result<Vec<u16>, Error> {
        let (chosen, unread) = self.select();
        for mut stream in mem::take(&mut self.streams) {
            self.slots[usize::from(stream.pid)] = NO_SLOT;
            if chosen.contains(&(stream.pid, stream.kind)) {
                self.follow(stream);
            } else {
                stream.finish(&mut self.timeline)?;
            }
        }
        for (pid, kind) in chosen {
            if self.slots[usize::from(pid)] == NO_SLOT {
                let mut stream = Stream::new(pid, kind);
                if let Content::Video(scanner, _) = &mut stream.content {
                    scanner.muted = self.wanted_pid.is_some_and(|wanted| wanted != pid);
                }
                self.follow(stream);
            }
        }
        Ok(unread)
    }

    fn follow(&mut self, stream: Stream) {
        self.slots[usize::from(stream.pid)] = self.streams.len() as u16;
        self.streams.push(stream);
    }

    #[inline]
    fn route(&mut self, packet: Packet<'_>, offset: u64) -> Result<(), Error> {
        let (pid, starts) = (packet.pid(), packet.starts_unit());
        let slot = usize::from(self.slots[usize::from(pid)]);
        if self.streams.get(slot).is_some_and(|stream| stream.kind == Some(Kind::Ancillary)) {
            self.arbitrate(pid, offset);
        }
        let out = &mut self.timeline;
        if packet.discontinuity() && Some(pid) == self.program.pcr_pid {
            out.expect_jump();
        }
        let Some(stream) = self.streams.get_mut(slot) else { return Ok(()) };
        if let Content::Other { timed } = &mut stream.content {
            if starts && !*timed {
                let payload = packet.payload().filter(|it| it.starts_with(&PREFIX));
                if let Some(stamp) = payload.and_then(Header::parse).and_then(|it| it.stamp) {
                    *timed = true;
                    out.presents(stamp.pts);
                }
            }
            return Ok(());
        }
        let Some(payload) = stream.admit(packet, offset, out)? else { return Ok(()) };
        match &mut stream.content {
            Content::Video(scanner, header) => {
                push_video(scanner, header, (starts, payload, offset), out)?;
            }
            Content::Data(data) => {
                data.push(starts, payload, offset, out)?;
                if stream.kind == Some(Kind::Ancillary) {
                    self.arbitrate(pid, offset);
                }
            }
            Content::Tables(sections) => {
                for section in sections.push(starts, payload) {
                    match section {
                        Ok(section) => self.section(pid, section, offset)?,
                        Err(fault) => {
                            self.timeline.report(
                                rules::SECTION,
                                offset,
                                format!("PID {pid:#x}: {fault}"),
                            );
                        }
                    }
                }
            }
            Content::Other { .. } => {}
        }
        Ok(())
    }

    /// Video and ST 2038 can carry the same captions. The first to show any is used.
    fn arbitrate(&mut self, data_pid: u16, offset: u64) {
        let (mut video, mut data) = (None, None);
        for stream in &mut self.streams {
            match &mut stream.content {
                Content::Video(scanner, _) => video = Some((stream.pid, scanner)),
                Content::Data(found) if stream.kind == Some(Kind::Ancillary) => data = Some(found),
                _ => {}
            }
        }
        let Some(((video_pid, video), data)) = video.zip(data) else { return };
        if !video.muted && !data.muted {
            data.muted = video.has_captions;
            video.muted = data.has_captions && !data.muted;
        }
        let both = video.has_captions && data.has_captions && self.wanted_pid.is_none();
        if both && !mem::replace(&mut self.noted_both, true) {
            let pid = if video.muted { video_pid } else { data_pid };
            let detail = format!("PID {pid:#x} has captions too; --set pid={pid:#x} reads them");
            self.timeline.report(rules::OTHER_STREAMS, offset, detail);
        }
    }

    #[cold]
    fn section(&mut self, pid: u16, section: Section, offset: u64) -> Result<(), Error> {
        match section.table_id {
            PAT if pid == PAT_PID => {
                let ours = tables::programs(&section).find(|it| it.0 == self.program.number);
                // Recordings joined end to end need not number their programs alike.
                let free = self.wanted_program.is_none()
                    && self.wanted_pid.is_none()
                    && section.number == 0;
                let only = || tables::programs(&section).nth(1).is_none();
                let successor = || tables::programs(&section).next().filter(|_| free && only());
                if let Some((number, pmt_pid)) = ours.or_else(successor) {
                    (self.program.number, self.pmt_pid) = (number, Some(pmt_pid));
                    self.reroute()?;
                }
            }
            PMT if Some(pid) == self.pmt_pid && section.extension == self.program.number => {
                self.adopt(Program::parse(&section), offset)?;
            }
            _ => {
                let eit_pid = self.psip.eit_pid;
                let directory = self.psip.section(section, self.program.number);
                if eit_pid != self.psip.eit_pid {
                    self.reroute()?;
                }
                if directory.is_some() && directory != self.announced {
                    self.announced = directory;
                    self.compare_directories(offset);
                    self.update_directory(offset)?;
                }
            }
        }
        Ok(())
    }

    fn compare_directories(&mut self, offset: u64) {
        let listed = &self.program.directory.entries;
        let Some(announced) = self.announced.as_ref().map(|it| &it.entries) else { return };
        let same =
            listed.len() == announced.len() && listed.iter().all(|it| announced.contains(it));
        if !same && !listed.is_empty() {
            let detail = "the PMT's list is used";
            self.timeline.report(rules::DIRECTORY_MISMATCH, offset, detail);
        }
    }

    /// A decoder needs only one of the two tables (CEA-708-B 4.5.4). The PMT changes with the
    /// stream, so it is preferred.
    fn update_directory(&mut self, offset: u64) -> Result<(), Error> {
        let listed = &self.program.directory;
        let directory = self.announced.as_ref().filter(|_| *listed == Directory::default());
        let directory = directory.unwrap_or(listed);
        if *directory == self.directory {
            return Ok(());
        }
        self.directory = directory.clone();
        let count = directory.entries.len();
        if directory.cut_short || count > MAX_SERVICES {
            self.timeline.report(rules::DESCRIPTOR, offset, format!("{count} whole entries"));
        }
        self.timeline.directory(offset, directory.entries.clone())
    }
}
