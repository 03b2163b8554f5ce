//! A picture in which each block of 8 by 8 samples is flat, so that it codes as DC terms alone.

/// Luma of the background and of the lettering, which is grey so as not to be taken for a caption.
pub const GROUND: i32 = 80;
pub const INK: i32 = 176;

const COLUMNS: usize = 160;
const ROWS: usize = 90;
/// A character's cell, in blocks.
const CELL: (usize, usize) = (6, 9);
/// What fits in the central 80% of the width.
const LINE_LEN: usize = 21;
const MAX_LINES: usize = 5;

/// Plain background, unless it is a slate.
#[derive(Default)]
pub struct Canvas {
    /// Whether each block is inked, row by row.
    blocks: Vec<bool>,
}

impl Canvas {
    /// The label, in capitals, over the frame number, in the middle of a 1280 by 720 picture.
    pub fn slate(label: &str, frame: u64) -> Self {
        let mut canvas = Self { blocks: vec![false; COLUMNS * ROWS] };
        let mut lines = wrap(label);
        lines.push(format!("{frame:06}").chars().take(LINE_LEN).collect());
        let top = (ROWS - lines.len() * CELL.1) / 2;
        for (row, line) in lines.iter().enumerate() {
            let left = (COLUMNS - line.len() * CELL.0) / 2;
            for (column, &character) in line.iter().enumerate() {
                canvas.draw(character, left + column * CELL.0, top + row * CELL.1);
            }
        }
        canvas
    }

    fn draw(&mut self, character: char, left: usize, top: usize) {
        let glyph = FONT.iter().find(|(drawn, _)| drawn.eq_ignore_ascii_case(&character));
        for (y, bits) in glyph.into_iter().flat_map(|(_, rows)| rows).enumerate() {
            for x in 0..5 {
                self.blocks[(top + y) * COLUMNS + left + x] = bits & 0b10000 >> x != 0;
            }
        }
    }

    /// The luma of a macroblock's four blocks, row by row.
    pub fn macroblock(&self, x: u32, y: u32) -> [i32; 4] {
        let first = y as usize * 2 * COLUMNS + x as usize * 2;
        if first >= self.blocks.len() {
            return [GROUND; 4];
        }
        [0, 1, COLUMNS, COLUMNS + 1].map(|at| if self.blocks[first + at] { INK } else { GROUND })
    }
}

/// Breaks after a dot or a hyphen where it can.
fn wrap(label: &str) -> Vec<Vec<char>> {
    let characters: Vec<_> = label.chars().take(LINE_LEN * MAX_LINES).collect();
    let (mut lines, mut rest) = (Vec::new(), characters.as_slice());
    while !rest.is_empty() && lines.len() < MAX_LINES {
        let breaks = |character: &char| matches!(character, '.' | '-' | ' ');
        let len = match rest.len() {
            len @ ..=LINE_LEN => len,
            _ => rest[..LINE_LEN].iter().rposition(breaks).map_or(LINE_LEN, |at| at + 1),
        };
        lines.push(rest[..len].to_vec());
        rest = &rest[len..];
    }
    lines
}

/// The characters of case ids. Any other is a space.
const FONT: [(char, [u8; 7]); 38] = [
    ('a', [0b01110, 0b10001, 0b10001, 0b11111, 0b10001, 0b10001, 0b10001]),
    ('b', [0b11110, 0b10001, 0b10001, 0b11110, 0b10001, 0b10001, 0b11110]),
    ('c', [0b01110, 0b10001, 0b10000, 0b10000, 0b10000, 0b10001, 0b01110]),
    ('d', [0b11110, 0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b11110]),
    ('e', [0b11111, 0b10000, 0b10000, 0b11110, 0b10000, 0b10000, 0b11111]),
    ('f', [0b11111, 0b10000, 0b10000, 0b11110, 0b10000, 0b10000, 0b10000]),
    ('g', [0b01110, 0b10001, 0b10000, 0b10111, 0b10001, 0b10001, 0b01111]),
    ('h', [0b10001, 0b10001, 0b10001, 0b11111, 0b10001, 0b10001, 0b10001]),
    ('i', [0b01110, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100, 0b01110]),
    ('j', [0b00111, 0b00010, 0b00010, 0b00010, 0b00010, 0b10010, 0b01100]),
    ('k', [0b10001, 0b10010, 0b10100, 0b11000, 0b10100, 0b10010, 0b10001]),
    ('l', [0b10000, 0b10000, 0b10000, 0b10000, 0b10000, 0b10000, 0b11111]),
    ('m', [0b10001, 0b11011, 0b10101, 0b10101, 0b10001, 0b10001, 0b10001]),
    ('n', [0b10001, 0b11001, 0b11001, 0b10101, 0b10011, 0b10011, 0b10001]),
    ('o', [0b01110, 0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b01110]),
    ('p', [0b11110, 0b10001, 0b10001, 0b11110, 0b10000, 0b10000, 0b10000]),
    ('q', [0b01110, 0b10001, 0b10001, 0b10001, 0b10101, 0b10010, 0b01101]),
    ('r', [0b11110, 0b10001, 0b10001, 0b11110, 0b10100, 0b10010, 0b10001]),
    ('s', [0b01111, 0b10000, 0b10000, 0b01110, 0b00001, 0b00001, 0b11110]),
    ('t', [0b11111, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100]),
    ('u', [0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b01110]),
    ('v', [0b10001, 0b10001, 0b10001, 0b10001, 0b01010, 0b01010, 0b00100]),
    ('w', [0b10001, 0b10001, 0b10001, 0b10101, 0b10101, 0b11011, 0b10001]),
    ('x', [0b10001, 0b10001, 0b01010, 0b00100, 0b01010, 0b10001, 0b10001]),
    ('y', [0b10001, 0b10001, 0b01010, 0b00100, 0b00100, 0b00100, 0b00100]),
    ('z', [0b11111, 0b00001, 0b00010, 0b00100, 0b01000, 0b10000, 0b11111]),
    ('0', [0b01110, 0b10001, 0b10011, 0b10101, 0b11001, 0b10001, 0b01110]),
    ('1', [0b00100, 0b01100, 0b00100, 0b00100, 0b00100, 0b00100, 0b01110]),
    ('2', [0b01110, 0b10001, 0b00001, 0b00010, 0b00100, 0b01000, 0b11111]),
    ('3', [0b11110, 0b00001, 0b00001, 0b01110, 0b00001, 0b00001, 0b11110]),
    ('4', [0b00010, 0b00110, 0b01010, 0b10010, 0b11111, 0b00010, 0b00010]),
    ('5', [0b11111, 0b10000, 0b11110, 0b00001, 0b00001, 0b10001, 0b01110]),
    ('6', [0b00110, 0b01000, 0b10000, 0b11110, 0b10001, 0b10001, 0b01110]),
    ('7', [0b11111, 0b00001, 0b00010, 0b00100, 0b01000, 0b01000, 0b01000]),
    ('8', [0b01110, 0b10001, 0b10001, 0b01110, 0b10001, 0b10001, 0b01110]),
    ('9', [0b01110, 0b10001, 0b10001, 0b01111, 0b00001, 0b00010, 0b01100]),
    ('.', [0b00000, 0b00000, 0b00000, 0b00000, 0b00000, 0b01100, 0b01100]),
    ('-', [0b00000, 0b00000, 0b00000, 0b01110, 0b00000, 0b00000, 0b00000]),
];
