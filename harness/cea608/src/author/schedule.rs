//! Which of a field's pairs each code and character goes in.

use std::collections::BTreeMap;

use ccproof_model::{Field, Frame, FrameRate, Time, Triplet};

use crate::charset::Spelling;
use crate::code::{Address, Code, Control, with_parity};

/// One pair, or both copies of a code, which must not be parted.
#[derive(Clone, Copy, Debug)]
struct Piece {
    bytes: [u8; 2],
    copies: u64,
}

/// Data to be sent in order.
#[derive(Clone, Debug)]
pub struct Burst {
    address: Address,
    pieces: Vec<Piece>,
    /// How many pieces come before the first that changes the screen.
    lead: Option<usize>,
}

impl Burst {
    pub fn new(address: Address) -> Self {
        Self { address, pieces: Vec::new(), lead: None }
    }

    pub fn code(&mut self, code: impl Into<Code>) {
        let code = code.into();
        // Field 2 doubles only what could come twice running (CTA-608-E B.14).
        let doubled = self.address.field == Field::One
            || matches!(code, Code::Special(_) | Code::TransparentSpace)
            || code == Control::CarriageReturn.into();
        self.pieces.push(Piece { bytes: code.bytes(self.address), copies: 1 + u64::from(doubled) });
    }

    fn character(&mut self, byte: u8) {
        match self.pieces.last_mut() {
            Some(Piece { bytes: [0x20..=0x7F, second @ 0], .. }) => *second = byte,
            _ => self.pieces.push(Piece { bytes: [byte, 0], copies: 1 }),
        }
    }

    pub fn cell(&mut self, spelling: Spelling) {
        match spelling {
            Spelling::Basic(byte) => self.character(byte),
            Spelling::Special(code) => self.code(code),
            Spelling::Extended(stand_in, code) => {
                self.character(stand_in);
                self.code(code);
            }
        }
    }

    /// Says that what is added next changes the screen.
    pub fn visible(&mut self) -> &mut Self {
        self.lead.get_or_insert(self.pieces.len());
        self
    }
}

/// A slot is one pair of the field, counted from frame 0.
#[derive(Clone, Debug)]
pub struct Schedule {
    field: Field,
    rate: FrameRate,
    booked: BTreeMap<u64, [u8; 2]>,
    /// Nothing more can be sent before this slot, though some before `end` are free.
    floor: u64,
    /// Just after the last slot booked.
    end: u64,
}

impl Schedule {
    pub fn new(field: Field, rate: FrameRate) -> Self {
        Self { field, rate, booked: BTreeMap::new(), floor: 0, end: 0 }
    }

    /// The first slot in or after `frame`. The fields' pattern repeats every four frames.
    fn slot_of(&self, frame: u64) -> u64 {
        let slots = |frames: u64| {
            let fields = (0..frames).flat_map(|frame| self.rate.line21_fields(frame));
            fields.filter(|field| *field == self.field).count() as u64
        };
        frame / 4 * slots(4) + slots(frame % 4)
    }

    /// The slots of the frame at `time`, or if it has none, the next slot.
    pub fn slots_at(&self, time: Time) -> std::ops::RangeInclusive<u64> {
        let frame = self.rate.frame_at(time);
        let first = self.slot_of(frame);
        first..=first.max(self.slot_of(frame + 1).saturating_sub(1))
    }

    pub fn end(&self) -> u64 {
        self.end
    }

    /// Keeps what is sent from now on behind all that is booked.
    pub fn fence(&mut self) {
        self.floor = self.floor.max(self.end);
    }

    /// Moves a doubled EDM a slot earlier if its second copy has the slot `due`, which the next
    /// caption needs. Many subtitle files leave just one frame between cues.
    pub fn make_way(&mut self, due: u64) {
        // Only an erasure is left in front of the floor.
        if self.end == due + 1
            && self.floor + 2 <= due
            && !self.booked.contains_key(&(due - 2))
            && self.booked.get(&(due - 1)) == self.booked.get(&due)
            && let Some(pair) = self.booked.remove(&due)
        {
            self.booked.insert(due - 2, pair);
            self.end = due;
        }
    }

    fn is_free(&self, slot: u64, piece: Piece) -> bool {
        self.booked.range(slot..slot + piece.copies).next().is_none()
    }

    /// Books the first free place from `slot`, and gives the slot after it.
    fn book(&mut self, slot: u64, piece: Piece) -> u64 {
        let slot = (slot..).find(|slot| self.is_free(*slot, piece)).unwrap_or(slot);
        self.booked.extend((slot..slot + piece.copies).map(|slot| (slot, piece.bytes)));
        self.end = self.end.max(slot + piece.copies);
        slot + piece.copies
    }

    /// The latest slot from which `pieces` would all be sent before `deadline`.
    fn latest_start(&self, pieces: &[Piece], deadline: u64) -> u64 {
        let start = pieces.iter().rev().try_fold(deadline, |before, piece| {
            (self.floor..=before.checked_sub(piece.copies)?)
                .rev()
                .find(|slot| self.is_free(*slot, *piece))
        });
        start.unwrap_or(0).max(self.floor)
    }

    /// Sends the burst's lead just in time, and the rest from `due` or as soon after as there is
    /// room. Gives the slot in which the screen starts to change. If `transparent`, later leads may
    /// go ahead of this burst, as a caption may be loaded before the last one is erased.
    pub fn send(&mut self, burst: &Burst, due: u64, transparent: bool) -> u64 {
        let (lead, rest) = burst.pieces.split_at(burst.lead.unwrap_or(0));
        let start = self.latest_start(lead, due.max(self.end));
        lead.iter().fold(start, |slot, piece| self.book(slot, *piece));
        let mut first = due.max(self.end).max(self.floor);
        let mut rest = rest.to_vec();
        // Typing that has fallen behind catches up by filling the half pair that it last left.
        if lead.is_empty()
            && self.end > due
            && rest.iter().all(|piece| piece.bytes[0] >= 0x20)
            && let Some(last @ [0x20..=0x7F, 0]) = self.booked.get_mut(&(self.end - 1))
        {
            let mut bytes = rest.iter().flat_map(|piece| piece.bytes).filter(|byte| *byte != 0);
            last[1] = bytes.next().unwrap_or(0);
            let mut packed = Burst::new(burst.address);
            bytes.for_each(|byte| packed.character(byte));
            rest = packed.pieces;
            first -= 1;
        }
        rest.into_iter().fold(first, |slot, piece| self.book(slot, piece));
        if !transparent {
            self.fence();
        }
        first
    }

    pub fn transmit(&mut self, frame: &mut Frame) {
        if self.booked.is_empty() {
            return;
        }
        let own = frame.cc_data.iter_mut().filter(|triplet| triplet.field() == Some(self.field));
        for (slot, triplet) in (self.slot_of(frame.index)..).zip(own) {
            self.floor = self.floor.max(slot + 1);
            if let Some(entry) = self.booked.first_entry().filter(|entry| *entry.key() <= slot) {
                *triplet = Triplet::line21(self.field, entry.remove().map(with_parity));
            }
        }
    }

    pub fn is_idle(&self) -> bool {
        self.booked.is_empty()
    }
}
