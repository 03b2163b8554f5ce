//! The letters that stand for runs of bytes.

use crate::textual::hex_byte;

const NINE_PADDINGS: &[u8] = [[0xFA, 0, 0]; 9].as_flattened();
/// Files disagree on whether `U` has the last of these bytes.
const U: &[u8] = &[0xE1, 0, 0, 0];

/// Each byte's run, padded, and its length: zero for a byte that is no letter.
static RUNS: [([u8; 32], usize); 256] = {
    let mut table = [([0; 32], 0); 256];
    let mut letter = 0;
    while letter < table.len() {
        if let Some(run) = run(letter as u8) {
            table[letter].0.split_at_mut(run.len()).0.copy_from_slice(run);
            table[letter].1 = run.len();
        }
        letter += 1;
    }
    table
};

const fn run(letter: u8) -> Option<&'static [u8]> {
    Some(match letter.to_ascii_uppercase() {
        padding @ b'G'..=b'O' => NINE_PADDINGS.split_at(3 * (padding - b'F') as usize).0,
        b'P' => &[0xFB, 0x80, 0x80],
        b'Q' => &[0xFC, 0x80, 0x80],
        b'R' => &[0xFD, 0x80, 0x80],
        b'S' => &[0x96, 0x69],
        b'T' => &[0x61, 0x01],
        b'U' => U,
        b'Z' => &[0],
        _ => return None,
    })
}

/// Replaces `bytes` with the packet that `text` spells. An error is the offset in `text` of a
/// character that spells nothing; `bytes` then has what came before it.
pub fn expand(text: &str, bytes: &mut Vec<u8>) -> Result<(), usize> {
    expand_with(text, U, bytes)?;
    let fits =
        |bytes: &[u8]| bytes.get(2).is_some_and(|count| usize::from(*count) + 4 == bytes.len());
    if !fits(bytes) && text.contains(['U', 'u']) {
        expand_with(text, &U[..3], bytes)?;
        if !fits(bytes) {
            expand_with(text, U, bytes)?;
        }
    }
    Ok(())
}

fn expand_with(text: &str, u: &[u8], bytes: &mut Vec<u8>) -> Result<(), usize> {
    bytes.clear();
    let mut rest = text.as_bytes();
    loop {
        let pairs = rest.as_chunks().0.iter().map_while(|&[high, low]| hex_byte(high, low));
        let before = bytes.len();
        pairs.for_each(|byte| bytes.push(byte));
        rest = &rest[2 * (bytes.len() - before)..];
        let Some((first, after)) = rest.split_first() else { return Ok(()) };
        if let (run, len @ 1..) = &RUNS[usize::from(*first)] {
            // Copying a fixed length and cutting it back is quicker than copying a few bytes.
            let end = bytes.len() + if first.eq_ignore_ascii_case(&b'U') { u.len() } else { *len };
            bytes.extend_from_slice(run);
            bytes.truncate(end);
        } else if !first.is_ascii_whitespace() {
            return Err(text.len() - rest.len());
        }
        rest = after;
    }
}

/// Appends the shortest spelling of `bytes` that avoids `U`.
pub fn abbreviate(mut bytes: &[u8], text: &mut Vec<u8>) {
    while let Some(&first) = bytes.first() {
        let letter = b"ONMLKJIHGPQRSTZ".iter().find_map(|&letter| {
            Some((letter, bytes.strip_prefix(run(letter).filter(|run| run[0] == first)?)?))
        });
        if let Some((letter, rest)) = letter {
            text.push(letter);
            bytes = rest;
        } else {
            text.extend([first >> 4, first & 15].map(|d| b"0123456789ABCDEF"[usize::from(d)]));
            bytes = &bytes[1..];
        }
    }
}
