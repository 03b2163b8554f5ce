//! Writes a transport stream of one program.

use ccproof_model::{Error, Payload, ServiceEntry, Time};

use super::packet::{LEN, SYNC};
use super::section::Section;
use super::tables::{
    CAPTION_SERVICE, DATA_COMPONENT, MAX_SERVICES, PAT, PAT_PID, PMT, PRIVATE_PES,
    STREAM_IDENTIFIER,
};
use crate::mpeg::encode::{Coded, Container};
use crate::mpeg::options::Options;
use crate::mpeg::pes;
use crate::{Format, WriteSeek};

const PROGRAM: u16 = 1;
const PMT_PID: u16 = 0x30;
/// The video's, or the ancillary data's. It carries the PCR.
pub const MAIN_PID: u16 = 0x31;
const ARIB_PID: u16 = 0x32;
/// Directory entries that fit in a PMT, with room to spare.
const MAX_ENTRIES: usize = 128;
/// FFmpeg and MediaInfo do not recognise a shorter file, so null packets make up the number.
const MIN_PACKETS: u64 = 20;

pub struct Mux<'w> {
    to: &'w mut dyn WriteSeek,
    /// By the PID's low bits.
    counters: [u8; 4],
    /// The stream loop of the PMT, and the two tables as they are sent.
    streams: Vec<u8>,
    tables: [Vec<u8>; 2],
    version: u8,
    /// The most 90 kHz ticks between tables, and when they are next due.
    interval: u64,
    due: u64,
    sent: u64,
}

impl<'w> Mux<'w> {
    pub fn new(to: &'w mut dyn WriteSeek, options: &Options) -> Self {
        // ATSC receivers look for a PAT every 100 ms; CEA-708-B 4.5.2 has a PMT every 400.
        let interval =
            if options.slate { 9_000 } else { 36_000 } - options.rate.period().as_90khz();
        let (streams, tables) = Default::default();
        Self { to, counters: [0; 4], streams, tables, version: 0, interval, due: 0, sent: 0 }
    }

    /// Sets each stream's type, PID and descriptors. A change is sent with the next PCR.
    pub fn describe(&mut self, streams: &[(u8, u16, &[u8])]) {
        let mut entries = Vec::new();
        for (stream_type, pid, descriptors) in streams {
            entries.push(*stream_type);
            entries.extend((0xE000 | pid).to_be_bytes());
            entries.extend((0xF000 | descriptors.len() as u16).to_be_bytes());
            entries.extend(*descriptors);
        }
        if entries == self.streams {
            return;
        }
        self.version = (self.version + u8::from(self.due > 0)) % 32;
        let section = |table_id, head: [u16; 2], rest: &[u8], version| {
            let body = head.into_iter().flat_map(u16::to_be_bytes).chain(rest.iter().copied());
            let section = Section { table_id, extension: PROGRAM, number: 0, body: body.collect() };
            let mut payload = [vec![0], section.to_bytes(version)].concat();
            payload.resize(payload.len().next_multiple_of(LEN - 4), 0xFF);
            payload
        };
        self.tables = [
            section(PAT, [PROGRAM, 0xE000 | PMT_PID], &[], 0),
            section(PMT, [0xE000 | MAIN_PID, 0xF000], &entries, self.version),
        ];
        (self.streams, self.due) = (entries, 0);
    }

    pub fn send_tables(&mut self, clock: u64, force: bool) -> Result<(), Error> {
        if force || clock >= self.due {
            self.due = clock + self.interval;
            let tables = std::mem::take(&mut self.tables);
            self.send(PAT_PID, &tables[0], None, false)?;
            self.send(PMT_PID, &tables[1], None, false)?;
            self.tables = tables;
        }
        Ok(())
    }

    /// Sends one unit, with a PCR and `random_access_indicator` in its first packet. With no
    /// payload it sends the PCR alone.
    pub fn send(
        &mut self,
        pid: u16,
        mut unit: &[u8],
        mut pcr: Option<u64>,
        key: bool,
    ) -> Result<(), Error> {
        let mut starts = !unit.is_empty();
        while !unit.is_empty() || pcr.is_some() {
            let mut packet = [0xFF; LEN];
            let len = unit.len().min(if pcr.is_some() { LEN - 12 } else { LEN - 4 });
            let counter = &mut self.counters[if pid == PAT_PID { 3 } else { usize::from(pid % 4) }];
            *counter = (*counter + u8::from(len > 0)) % 16;
            let control = u8::from(len < LEN - 4) << 5 | u8::from(len > 0) << 4;
            let [high, low] = (u16::from(starts) << 14 | pid).to_be_bytes();
            let field_len = (LEN - 5).saturating_sub(len) as u8;
            packet[..6].copy_from_slice(&[
                SYNC,
                high,
                low,
                control | ((*counter + 15) % 16),
                field_len,
                0,
            ]);
            if let Some(base) = pcr.take() {
                packet[5] = 0x10 | u8::from(key) << 6;
                packet[6..12].copy_from_slice(&(base << 15 | 0x7E00).to_be_bytes()[2..]);
            }
            packet[LEN - len..].copy_from_slice(&unit[..len]);
            self.to.write_all(&packet)?;
            self.sent += 1;
            (unit, starts) = (&unit[len..], false);
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        let mut null = [0xFF; LEN];
        null[..4].copy_from_slice(&[SYNC, 0x1F, 0xFF, 0x10]);
        (self.sent..MIN_PACKETS).try_for_each(|_| self.to.write_all(&null))?;
        Ok(self.to.flush()?)
    }
}

/// Video, with its caption service directory or with a stream of ARIB captions.
pub struct VideoMux<'w> {
    mux: Mux<'w>,
    options: Options,
    directory: Vec<ServiceEntry>,
    mobile: bool,
    /// ARIB packets that wait for the tables and the PCR of the next picture.
    captions: Vec<Vec<u8>>,
    packet: Vec<u8>,
}

impl<'w> VideoMux<'w> {
    pub fn new(to: &'w mut dyn WriteSeek, options: Options) -> Self {
        let (mux, (directory, captions, packet)) = (Mux::new(to, &options), Default::default());
        let mut this = Self { mux, options, directory, mobile: false, captions, packet };
        this.describe();
        this
    }

    fn describe(&mut self) {
        let mut services = Vec::new();
        for entries in self.directory.chunks(MAX_SERVICES) {
            let count = entries.len() as u8;
            services.extend([CAPTION_SERVICE, 1 + 6 * count, 0xE0 | count]);
            services.extend(entries.iter().flat_map(|entry| entry.to_bytes()));
        }
        let (tag, id, modes) = if self.mobile { (0x87, 0x12, 0xAD) } else { (0x30, 0x08, 0x3D) };
        let arib = [STREAM_IDENTIFIER, 1, tag, DATA_COMPONENT, 3, 0, id, modes];
        let video = (if self.options.h264 { 0x1B } else { 0x02 }, MAIN_PID, services.as_slice());
        let streams = [video, (PRIVATE_PES, ARIB_PID, &arib)];
        self.mux.describe(&streams[..1 + usize::from(self.options.format == Format::TsArib)]);
    }
}

impl Container for VideoMux<'_> {
    fn picture(&mut self, picture: &Coded<'_>) -> Result<(), Error> {
        self.mux.send_tables(picture.clock, picture.is_key)?;
        pes::build(pes::VIDEO, Some((picture.pts, picture.dts)), picture.bytes, &mut self.packet);
        self.mux.send(MAIN_PID, &self.packet, Some(picture.clock), picture.is_key)?;
        self.captions.drain(..).try_for_each(|packet| self.mux.send(ARIB_PID, &packet, None, false))
    }

    fn holds(&self, payload: &Payload<'_>) -> bool {
        match payload {
            Payload::Directory(entries) => entries.len() <= MAX_ENTRIES,
            Payload::Pes(_) => self.options.format == Format::TsArib,
            _ => false,
        }
    }

    fn beside(&mut self, time: Time, payload: &Payload<'_>) -> Result<(), Error> {
        match payload {
            Payload::Directory(entries) => self.directory = entries.to_vec(),
            Payload::Pes(packet) => {
                let mut packet = packet.to_vec();
                if let [_, _, _, pes::PRIVATE_1, _, _, _, flags @ 0x80..=0xFF, 5..=0xFF, rest @ ..] =
                    &mut *packet
                    && let Some(pts) = rest.first_chunk_mut()
                {
                    *pts = pes::time_stamp(*flags >> 6, self.options.pts(time));
                }
                // The CCIS caption type of ARIB STD-B37's PES header.
                self.mobile |= packet.get(15..20) == Some(b"CCIS\x04");
                self.captions.push(packet);
            }
            _ => {}
        }
        self.describe();
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.mux.finish()
    }
}
