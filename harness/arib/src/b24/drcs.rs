//! DRCS data units: the patterns of characters that a stream defines.

use ccproof_model::Glyph;

use super::{Character, DataUnit, Set, take, take_counted, take_number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub character: Character,
    pub glyph: Glyph,
}

fn bits_per_dot(levels: u16) -> usize {
    levels.next_power_of_two().trailing_zeros() as usize
}

/// Dots run left to right and top to bottom, high bits first, with no padding between rows.
pub fn unpack(width: u8, height: u8, levels: u16, bytes: &mut &[u8]) -> Option<Glyph> {
    let (count, bits) = (usize::from(width) * usize::from(height), bits_per_dot(levels));
    let packed = take(bytes, (count * bits).div_ceil(8))?;
    let bit = |index: usize| u16::from(packed[index / 8] >> (7 - index % 8) & 1);
    let dot = |dot: usize| (dot * bits..(dot + 1) * bits).fold(0, |level, at| level << 1 | bit(at));
    let dots = (0..count).map(|index| dot(index).min(levels - 1).min(255) as u8).collect();
    Some(Glyph { width, height, levels, dots })
}

pub fn pack(glyph: &Glyph) -> Vec<u8> {
    let bits = bits_per_dot(glyph.levels);
    let mut packed = vec![0; (glyph.dots.len() * bits).div_ceil(8)];
    for index in 0..glyph.dots.len() * bits {
        let bit = u16::from(glyph.dots[index / bits]) >> (bits - 1 - index % bits) & 1;
        packed[index / 8] |= (bit as u8) << (7 - index % 8);
    }
    packed
}

/// The first pattern of each character. Geometric fonts are passed over.
pub fn read(unit: &DataUnit) -> Option<Vec<Definition>> {
    let (mut definitions, rest) = (Vec::new(), &mut &unit.data[..]);
    for _ in 0..take_number(rest, 1)? {
        let code = take_number(rest, 2)? as u16;
        let character = match code >> 8 {
            _ if unit.parameter == DataUnit::WIDE_DRCS => {
                Character { set: Set::drcs(0), code: code & 0x7F7F }
            }
            last @ 0x41..=0x4F => Character { set: Set::drcs(last as u8 & 15), code: code & 0x7F },
            _ => return None,
        };
        let mut first = None;
        for _ in 0..take_number(rest, 1)? {
            if take_number(rest, 1)? & 15 > 1 {
                take(rest, 2).and_then(|_| take_counted(rest, 2))?;
                continue;
            }
            let [depth, width, height] = take(rest, 3)?.try_into().ok()?;
            first.get_or_insert(unpack(width, height, u16::from(depth) + 2, rest)?);
        }
        definitions.extend(first.map(|glyph| Definition { character, glyph }));
    }
    Some(definitions)
}

/// As few units as hold the definitions, in order.
pub fn write(definitions: &[Definition]) -> Vec<DataUnit> {
    let runs = definitions.chunk_by(|a, b| a.character.set.wide == b.character.set.wide);
    let unit = |run: &[Definition]| {
        let mut unit = DataUnit { parameter: DataUnit::DRCS, data: vec![run.len() as u8] };
        for Definition { character: Character { set, code }, glyph } in run {
            unit.parameter = if set.wide { DataUnit::WIDE_DRCS } else { DataUnit::DRCS };
            let code = if set.wide { *code } else { u16::from(set.last) << 8 | code };
            let (mode, depth) = (u8::from(glyph.levels > 2), (glyph.levels - 2) as u8);
            unit.data.extend(code.to_be_bytes());
            unit.data.extend([1, mode, depth, glyph.width, glyph.height]);
            unit.data.extend(pack(glyph));
        }
        unit
    };
    runs.flat_map(|run| run.chunks(255)).map(unit).collect()
}
