//! Timed caption data: what is left of a file once its carrier has been taken off.

use std::borrow::Cow;

use crate::{Error, Finding, Findings, FrameRate, ServiceEntry, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    One,
    Two,
}

/// CEA-708-B Table 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CcType {
    Field1,
    Field2,
    PacketData,
    PacketStart,
}

/// One entry of `cc_data` (CEA-708-B 4.4.1), as the three bytes that carriers hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Triplet(pub [u8; 3]);

impl Triplet {
    /// Fills the DTVCC share of a frame.
    pub const PADDING: Self = Self::new(false, CcType::PacketData, [0, 0]);

    pub const fn new(valid: bool, cc_type: CcType, data: [u8; 2]) -> Self {
        Self([0xF8 | (valid as u8) << 2 | cc_type as u8, data[0], data[1]])
    }

    /// A valid line 21 pair. `data` already has its parity bits.
    #[inline]
    pub const fn line21(field: Field, data: [u8; 2]) -> Self {
        Self([0xFC | field as u8, data[0], data[1]])
    }

    /// A valid line 21 pair that says nothing.
    pub const fn null(field: Field) -> Self {
        Self::line21(field, [0x80, 0x80])
    }

    #[inline]
    pub const fn valid(self) -> bool {
        self.0[0] & 4 != 0
    }

    #[inline]
    pub const fn cc_type(self) -> CcType {
        match self.0[0] & 3 {
            0 => CcType::Field1,
            1 => CcType::Field2,
            2 => CcType::PacketData,
            _ => CcType::PacketStart,
        }
    }

    /// The field of a line 21 pair, valid or not.
    #[inline]
    pub const fn field(self) -> Option<Field> {
        match self.cc_type() {
            CcType::Field1 => Some(Field::One),
            CcType::Field2 => Some(Field::Two),
            _ => None,
        }
    }

    #[inline]
    pub const fn data(self) -> [u8; 2] {
        [self.0[1], self.0[2]]
    }
}

/// When something is presented, and the byte of the file where its carrier's packet starts.
/// What was never in a file, such as a screen, has byte 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub time: Time,
    pub offset: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Payload<'a> {
    /// The `cc_data` of one picture. A carrier may leave out frames that hold nothing, as SCC
    /// does: such a gap is a run of null pairs, not a loss of signal.
    CcData(Cow<'a, [Triplet]>),
    /// The whole caption service directory, each time it changes.
    Directory(Cow<'a, [ServiceEntry]>),
    /// One B37 ancillary packet on video line `line`: ten-bit words from DID to checksum, unchecked.
    Ancillary { line: u16, words: Cow<'a, [u16]> },
    /// One whole ARIB caption PES packet, from its start code.
    Pes(Cow<'a, [u8]>),
    /// One PES data packet (`80 FF F0` and a data group) from a file without times. It is shown
    /// once the one before has finished.
    DataGroup(Cow<'a, [u8]>),
}

/// Caption data for one moment. Units come in display order, and their times never fall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit<'a> {
    pub at: Place,
    pub rate: FrameRate,
    pub payload: Payload<'a>,
}

impl Unit<'_> {
    /// The unit's triplets: none unless it is `cc_data`.
    #[inline]
    pub fn triplets(&self) -> &[Triplet] {
        match &self.payload {
            Payload::CcData(triplets) => triplets,
            _ => &[],
        }
    }

    pub fn to_owned(&self) -> Unit<'static> {
        let payload = match &self.payload {
            Payload::CcData(triplets) => Payload::CcData(triplets.to_vec().into()),
            Payload::Directory(entries) => Payload::Directory(entries.to_vec().into()),
            Payload::Ancillary { line, words } => {
                Payload::Ancillary { line: *line, words: words.to_vec().into() }
            }
            Payload::Pes(bytes) => Payload::Pes(bytes.to_vec().into()),
            Payload::DataGroup(bytes) => Payload::DataGroup(bytes.to_vec().into()),
        };
        Unit { at: self.at, rate: self.rate, payload }
    }
}

/// Where a carrier's reader, or a converter, pushes its units. An error stops the source.
pub trait UnitSink: Findings {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error>;
}

/// Keeps a whole stream in memory: for cases and tests, never for users' files.
impl UnitSink for (Vec<Unit<'static>>, Vec<Finding>) {
    fn unit(&mut self, unit: &Unit<'_>) -> Result<(), Error> {
        self.0.push(unit.to_owned());
        Ok(())
    }
}

impl Findings for (Vec<Unit<'static>>, Vec<Finding>) {
    fn finding(&mut self, finding: Finding) {
        self.1.push(finding);
    }
}
