//! The ATSC A/65 tables that lead to the caption services of the event now on air.

use super::section::Section;
use super::tables::{Directory, entry};
use crate::mpeg::bits::{big_endian, field16};

pub const BASE_PID: u16 = 0x1FFB;
const MGT: u8 = 0xC7;
const TVCT: u8 = 0xC8;
const CVCT: u8 = 0xC9;
const EIT: u8 = 0xCB;
const STT: u8 = 0xCD;
const EIT_0: u16 = 0x0100;

#[derive(Default)]
pub struct Psip {
    pub eit_pid: Option<u16>,
    source_id: Option<u16>,
    /// GPS seconds.
    now: Option<u64>,
    /// The latest section that holds the event on air, or may yet.
    events: Option<Section>,
}

impl Psip {
    /// The directory of `program`'s present event, if this section may have changed it.
    pub fn section(&mut self, section: Section, program: u16) -> Option<Directory> {
        // Each table opens with protocol_version.
        let body = section.body.get(1..)?;
        match section.table_id {
            MGT => {
                let mut tables = entries(body.get(2..)?, field16(body, 0, 16)?, 11, 12);
                let found = tables.find(|table| field16(table, 0, 16) == Some(EIT_0));
                self.eit_pid = found.and_then(|table| field16(table, 2, 13));
            }
            TVCT | CVCT => {
                let mut channels = entries(body.get(1..)?, (*body.first()?).into(), 32, 10);
                let ours = channels.find(|channel| field16(channel, 24, 16) == Some(program))?;
                self.source_id = field16(ours, 28, 16);
            }
            STT => self.now = Some(big_endian(body.get(..4)?)),
            EIT if Some(section.extension) == self.source_id => {
                if section.number == 0 || self.on_air(&section).is_some() {
                    self.events = Some(section);
                }
            }
            _ => return None,
        }
        self.on_air(self.events.as_ref()?)
    }

    /// Until the time is known, the first event is taken to be on air.
    fn on_air(&self, eit: &Section) -> Option<Directory> {
        let (&count, mut rest) = eit.body.get(1..)?.split_first()?;
        for _ in 0..count {
            let title_len = usize::from(*rest.get(9)?);
            let (event, descriptors) = entry(&mut rest, 12 + title_len, 12)?;
            let start = big_endian(&event[2..6]);
            let span = start..start + (big_endian(&event[6..9]) & 0xF_FFFF);
            if self.now.map_or(eit.number == 0, |now| span.contains(&now)) {
                let mut directory = Directory::default();
                directory.extend(descriptors);
                return Some(directory);
            }
        }
        None
    }
}

fn entries(mut bytes: &[u8], count: u16, fixed: usize, bits: u32) -> impl Iterator<Item = &[u8]> {
    (0..count).map_while(move |_| Some(entry(&mut bytes, fixed, bits)?.0))
}
