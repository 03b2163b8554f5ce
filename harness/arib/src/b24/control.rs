//! The C0, C1 and CSI control codes, in both directions.

use ccproof_model::Size;

use Form::{Csi, Fixed};

const CSI: u8 = 0x9B;
const MAX_PARAMETERS: usize = 4;

#[derive(Clone, Copy)]
enum Form {
    /// These bytes, then so many parameter bytes, each 40h more than its value.
    Fixed(&'static [u8], usize),
    /// CSI, decimal parameters and this final byte.
    Csi(u8),
}

macro_rules! operations {
    ($($op:ident $name:literal $form:expr;)+) => {
        /// A control function. COL, CDC and TIME have one variant for each of their forms.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($op),+ }

        const TABLE: &[(Op, &str, Form)] = &[$((Op::$op, $name, $form)),+];
    };
}

operations! {
    Nul "NUL" Fixed(&[0x00], 0);
    Bel "BEL" Fixed(&[0x07], 0);
    Apb "APB" Fixed(&[0x08], 0);
    Apf "APF" Fixed(&[0x09], 0);
    Apd "APD" Fixed(&[0x0A], 0);
    Apu "APU" Fixed(&[0x0B], 0);
    Cs "CS" Fixed(&[0x0C], 0);
    Apr "APR" Fixed(&[0x0D], 0);
    Ls1 "LS1" Fixed(&[0x0E], 0);
    Ls0 "LS0" Fixed(&[0x0F], 0);
    Papf "PAPF" Fixed(&[0x16], 1);
    Can "CAN" Fixed(&[0x18], 0);
    Ss2 "SS2" Fixed(&[0x19], 0);
    Ls2 "LS2" Fixed(&[0x1B, 0x6E], 0);
    Ls3 "LS3" Fixed(&[0x1B, 0x6F], 0);
    Ls1r "LS1R" Fixed(&[0x1B, 0x7E], 0);
    Ls2r "LS2R" Fixed(&[0x1B, 0x7D], 0);
    Ls3r "LS3R" Fixed(&[0x1B, 0x7C], 0);
    Aps "APS" Fixed(&[0x1C], 2);
    Ss3 "SS3" Fixed(&[0x1D], 0);
    Rs "RS" Fixed(&[0x1E], 0);
    Us "US" Fixed(&[0x1F], 0);
    Sp "SP" Fixed(&[0x20], 0);
    Del "DEL" Fixed(&[0x7F], 0);
    Bkf "BKF" Fixed(&[0x80], 0);
    Rdf "RDF" Fixed(&[0x81], 0);
    Grf "GRF" Fixed(&[0x82], 0);
    Ylf "YLF" Fixed(&[0x83], 0);
    Blf "BLF" Fixed(&[0x84], 0);
    Mgf "MGF" Fixed(&[0x85], 0);
    Cnf "CNF" Fixed(&[0x86], 0);
    Whf "WHF" Fixed(&[0x87], 0);
    Ssz "SSZ" Fixed(&[0x88], 0);
    Msz "MSZ" Fixed(&[0x89], 0);
    Nsz "NSZ" Fixed(&[0x8A], 0);
    Szx "SZX" Fixed(&[0x8B], 1);
    Palette "COL" Fixed(&[0x90, 0x20], 1);
    Col "COL" Fixed(&[0x90], 1);
    Flc "FLC" Fixed(&[0x91], 1);
    Replace "CDC" Fixed(&[0x92, 0x20], 1);
    Cdc "CDC" Fixed(&[0x92], 1);
    Pol "POL" Fixed(&[0x93], 1);
    Wmm "WMM" Fixed(&[0x94], 1);
    Macro "MACRO" Fixed(&[0x95], 1);
    Hlc "HLC" Fixed(&[0x97], 1);
    Rpc "RPC" Fixed(&[0x98], 1);
    Spl "SPL" Fixed(&[0x99], 0);
    Stl "STL" Fixed(&[0x9A], 0);
    TimeMode "TIME" Fixed(&[0x9D, 0x28], 1);
    Wait "TIME" Fixed(&[0x9D, 0x20], 1);
    Gsm "GSM" Csi(0x42);
    Swf "SWF" Csi(0x53);
    Ccc "CCC" Csi(0x54);
    Sdf "SDF" Csi(0x56);
    Ssm "SSM" Csi(0x57);
    Shs "SHS" Csi(0x58);
    Svs "SVS" Csi(0x59);
    Pld "PLD" Csi(0x5B);
    Plu "PLU" Csi(0x5C);
    Gaa "GAA" Csi(0x5D);
    Src "SRC" Csi(0x5E);
    Sdp "SDP" Csi(0x5F);
    Acps "ACPS" Csi(0x61);
    Tcc "TCC" Csi(0x62);
    Orn "ORN" Csi(0x63);
    Mdf "MDF" Csi(0x64);
    Cfs "CFS" Csi(0x65);
    Xcs "XCS" Csi(0x66);
    Scr "SCR" Csi(0x67);
    Pra "PRA" Csi(0x68);
    Acs "ACS" Csi(0x69);
    Ued "UED" Csi(0x6A);
    Rcs "RCS" Csi(0x6E);
    Scs "SCS" Csi(0x6F);
}

/// Where `TABLE` first has each first byte of a fixed code, and each final byte of a CSI sequence.
static FIRST: [[u8; 256]; 2] = {
    let (mut first, mut index) = ([[TABLE.len() as u8; 256]; 2], TABLE.len());
    while index > 0 {
        index -= 1;
        match TABLE[index].2 {
            Fixed(prefix, _) => first[0][prefix[0] as usize] = index as u8,
            Csi(last) => first[1][last as usize] = index as u8,
        }
    }
    first
};

impl Op {
    /// The foreground colour codes, by the colour's index.
    pub const COLORS: [Self; 8] =
        [Self::Bkf, Self::Rdf, Self::Grf, Self::Ylf, Self::Blf, Self::Mgf, Self::Cnf, Self::Whf];

    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    #[inline]
    pub fn is_csi(self) -> bool {
        matches!(TABLE[self as usize].2, Csi(_))
    }

    /// `None` for a CSI sequence, which has any number.
    pub fn parameter_count(self) -> Option<usize> {
        if let Fixed(_, count) = TABLE[self as usize].2 { Some(count) } else { None }
    }

    pub fn is_move(self) -> bool {
        use Op::*;
        matches!(self, Apb | Apf | Apd | Apu | Apr | Papf | Aps | Acps)
    }

    #[inline]
    pub fn is_size(self) -> bool {
        matches!(self, Self::Ssz | Self::Msz | Self::Nsz | Self::Szx)
    }

    /// The largest value that a parameter can have.
    #[inline]
    pub fn limit(self) -> u16 {
        if self.is_csi() { 9999 } else { 63 }
    }

    /// Invokes a code set.
    #[inline]
    pub fn is_shift(self) -> bool {
        use Op::*;
        matches!(self, Ls0 | Ls1 | Ls2 | Ls3 | Ls1r | Ls2r | Ls3r | Ss2 | Ss3)
    }

    /// Sets the plane, the display area or the cell.
    pub fn is_geometry(self) -> bool {
        use Op::*;
        matches!(self, Swf | Sdf | Sdp | Ssm | Shs | Svs)
    }

    /// Takes `MAX_PARAMETERS` at most, each held to [`Self::limit`].
    #[inline]
    pub fn with(self, parameters: &[u16]) -> Control {
        let mut values = [0; MAX_PARAMETERS];
        values.iter_mut().zip(parameters).for_each(|(to, from)| *to = self.limit().min(*from));
        Control { op: self, values, count: parameters.len().min(MAX_PARAMETERS) as u8 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    pub op: Op,
    /// Those that were not sent are 0.
    pub values: [u16; MAX_PARAMETERS],
    count: u8,
}

impl From<Op> for Control {
    fn from(op: Op) -> Self {
        op.with(&[])
    }
}

impl Control {
    /// Chooses one of the palette's 16 entries.
    pub fn foreground(entry: u8) -> Self {
        Op::COLORS
            .get(usize::from(entry))
            .map_or(Op::Col.with(&[entry.into()]), |op| Self::from(*op))
    }

    pub fn size(size: Size) -> Self {
        match size {
            Size::Small => Op::Ssz.into(),
            Size::Middle => Op::Msz.into(),
            Size::Standard | Size::Large => Op::Nsz.into(),
            Size::Tiny => Op::Szx.with(&[0x20]),
            Size::Tall => Op::Szx.with(&[1]),
            Size::Wide => Op::Szx.with(&[4]),
            Size::Double => Op::Szx.with(&[5]),
        }
    }

    pub fn parameters(&self) -> &[u16] {
        &self.values[..usize::from(self.count)]
    }

    /// The control at the start of `bytes`, or `None` for an undefined one, and its length.
    pub fn read(bytes: &[u8]) -> (Option<Self>, usize) {
        let through = |last: std::ops::RangeInclusive<u8>| {
            bytes.iter().position(|byte| last.contains(byte)).map_or(bytes.len(), |end| end + 1)
        };
        match bytes {
            [CSI, ..] => {
                let length = through(0x40..=0x6F);
                (Self::read_csi(&bytes[1..length]), length)
            }
            [0x9D, 0x29, ..] => (None, through(0x40..=0x43)),
            [first, ..] => {
                let mut entries = TABLE[FIRST[0][usize::from(*first)].into()..].iter();
                entries.find_map(|entry| Self::read_fixed(entry, bytes)).unwrap_or((None, 1))
            }
            [] => (None, 1),
        }
    }

    fn read_fixed(entry: &(Op, &str, Form), bytes: &[u8]) -> Option<(Option<Self>, usize)> {
        let &(op, _, Fixed(prefix, count)) = entry else { return None };
        let rest = bytes.strip_prefix(prefix)?;
        let mut values = [0; 2];
        for (index, value) in values[..count].iter_mut().enumerate() {
            match rest.get(index) {
                Some(byte @ 0x40..=0x7F) => *value = u16::from(byte - 0x40),
                _ => return Some((None, bytes.len().min(prefix.len() + count))),
            }
        }
        Some((Some(op.with(&values[..count])), prefix.len() + count))
    }

    fn read_csi(bytes: &[u8]) -> Option<Self> {
        let (&last, digits) = bytes.split_last()?;
        let op = TABLE.get(usize::from(FIRST[1][usize::from(last)]))?.0;
        let mut control = Self::from(op);
        let digits = digits.strip_suffix(b" ").unwrap_or(digits);
        for number in digits.split(|byte| *byte == b';').filter(|_| !digits.is_empty()) {
            let value = number.iter().try_fold(0u16, |value, digit| {
                let digit = digit.is_ascii_digit().then(|| u16::from(digit - b'0'))?;
                (value < 1000).then(|| value * 10 + digit)
            })?;
            *control.values.get_mut(usize::from(control.count))? = value;
            control.count += 1;
        }
        Some(control)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        match TABLE[self.op as usize].2 {
            Fixed(prefix, count) => {
                out.extend(prefix);
                out.extend(self.values[..count].iter().map(|value| 0x40 | *value as u8));
            }
            Csi(last) => {
                out.push(CSI);
                for (index, value) in self.parameters().iter().enumerate() {
                    // ORN's colour is two digits of palette and two of entry.
                    let digits = if (self.op, index) == (Op::Orn, 1) { 4 } else { 1 };
                    out.extend(format!("{value:0digits$}").bytes());
                    out.push(if index + 1 == self.parameters().len() { b' ' } else { b';' });
                }
                out.push(last);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_control_reads_back() {
        for &(op, _, form) in TABLE {
            let count = if let Fixed(_, count) = form { count } else { 2 };
            let (control, mut bytes) = (op.with(&[1, 63][..count]), Vec::new());
            control.write(&mut bytes);
            assert_eq!(Control::read(&bytes), (Some(control), bytes.len()));
        }
    }

    #[test]
    fn undefined_codes_are_skipped_whole() {
        assert_eq!(Control::read(b"\x9B1;2 \x41AB"), (None, 6));
        assert_eq!(Control::read(b"\x9B12345 \x56"), (None, 8));
        assert_eq!(Control::read(b"\x1C\x41"), (None, 2));
        assert_eq!(Control::read(b"\x01A"), (None, 1));
    }
}
