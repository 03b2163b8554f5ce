//! RS(254,248) over GF(2^8), with errors and erasures (2.2.3.10).

pub const LENGTH: usize = 254;
pub const PARITY: usize = 6;

/// Coefficients from the constant term up.
type Polynomial = [u8; PARITY + 1];

/// Powers of alpha, twice over so that two logarithms can be added without reduction.
const EXP: [u8; 510] = {
    let (mut table, mut index) = ([1u8; 510], 1);
    while index < 510 {
        table[index] = table[index - 1] << 1 ^ if table[index - 1] >= 0x80 { 0x1D } else { 0 };
        index += 1;
    }
    table
};

const LOG: [u8; 256] = {
    let (mut table, mut power) = ([0; 256], 0);
    while power < 255 {
        table[EXP[power] as usize] = power as u8;
        power += 1;
    }
    table
};

/// G(x) less its leading term, times each byte, in the top six bytes of a word.
static FEEDBACK: [u64; 256] = {
    const GENERATOR: [u8; PARITY] = [0x3F, 0x01, 0xDA, 0x20, 0xE3, 0x26];
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 * PARITY {
        let (byte, term) = (index / PARITY, index % PARITY);
        table[byte] |= (multiply(byte as u8, GENERATOR[term]) as u64) << (56 - 8 * term);
        index += 1;
    }
    table
};

const fn multiply(a: u8, b: u8) -> u8 {
    if a == 0 || b == 0 { 0 } else { EXP[LOG[a as usize] as usize + LOG[b as usize] as usize] }
}

fn inverse(a: u8) -> u8 {
    EXP[255 - usize::from(LOG[usize::from(a)])]
}

fn evaluate(polynomial: &[u8], x: u8) -> u8 {
    polynomial.iter().rfold(0, |sum, term| multiply(sum, x) ^ term)
}

/// P5 to P0.
pub fn parity(data: &[u8]) -> [u8; PARITY] {
    let step =
        |state: u64, byte: &u8| state << 8 ^ FEEDBACK[usize::from((state >> 56) as u8 ^ byte)];
    let [parity @ .., _, _] = data.iter().fold(0, step).to_be_bytes();
    parity
}

/// The received word modulo G(x), from the constant term up.
fn remainder(code: &[u8; LENGTH]) -> [u8; PARITY] {
    let expected = parity(&code[..LENGTH - PARITY]);
    std::array::from_fn(|power| expected[PARITY - 1 - power] ^ code[LENGTH - 1 - power])
}

/// The codeword within reach of `code`: twice the errors, plus the erasures, are at most six.
/// Beyond that the answer is `None` or another codeword, so the caller must confirm it.
pub fn correct(code: &[u8; LENGTH], erasures: &[usize]) -> Option<[u8; LENGTH]> {
    let rest = remainder(code);
    if rest == [0; PARITY] {
        return Some(*code);
    }
    let syndromes: [u8; PARITY] = std::array::from_fn(|power| evaluate(&rest, EXP[power]));
    let locator = locator(&syndromes, erasures)?;
    let evaluator: [u8; PARITY] = std::array::from_fn(|power| term(&locator, &syndromes, power));
    let derivative = [locator[1], 0, locator[3], 0, locator[5]];
    let mut corrected = *code;
    for (byte, &x) in corrected.iter_mut().rev().zip(&EXP) {
        let root = inverse(x);
        if evaluate(&locator, root) == 0 {
            // Forney's formula, for a generator whose first root is 1.
            let value = multiply(x, evaluate(&evaluator, root));
            *byte ^= multiply(value, inverse(evaluate(&derivative, root)));
        }
    }
    (remainder(&corrected) == [0; PARITY]).then_some(corrected)
}

/// One coefficient of the product of the locator and the syndromes.
fn term(locator: &Polynomial, syndromes: &[u8; PARITY], power: usize) -> u8 {
    (0..=power).fold(0, |sum, index| sum ^ multiply(locator[index], syndromes[power - index]))
}

/// Berlekamp-Massey, started from the erasures' locator.
fn locator(syndromes: &[u8; PARITY], erasures: &[usize]) -> Option<Polynomial> {
    let times_x = |p: Polynomial| -> Polynomial {
        std::array::from_fn(|i| if i == 0 { 0 } else { p[i - 1] })
    };
    let add =
        |p: Polynomial, scale, q: Polynomial| std::array::from_fn(|i| p[i] ^ multiply(scale, q[i]));
    let mut locator: Polynomial = [1, 0, 0, 0, 0, 0, 0];
    for position in erasures {
        locator = add(locator, EXP[LENGTH - 1 - position], times_x(locator));
    }
    let (mut previous, mut degree) = (locator, erasures.len());
    for step in erasures.len()..PARITY {
        let discrepancy = term(&locator, syndromes, step);
        previous = times_x(previous);
        let next = add(locator, discrepancy, previous);
        if discrepancy != 0 && 2 * degree <= step + erasures.len() {
            degree = step + 1 + erasures.len() - degree;
            previous = locator.map(|term| multiply(term, inverse(discrepancy)));
        }
        locator = next;
    }
    (2 * degree <= PARITY + erasures.len() && erasures.len() <= PARITY).then_some(locator)
}
