//! A guess at how often bytes occur in text. Only speed depends on it.

use crate::engine::direct::utf8::{CONTINUATIONS, LEADS};
use crate::unicode::DigestSet;

/// In thousandths, for `a` to `z`.
const LETTERS: [u8; 26] = [
    60, 12, 20, 30, 90, 16, 15, 40, 52, 3, 8, 32, 20, 50, 60, 14, 2, 44, 48, 66, 22, 8, 16, 3, 16,
    2,
];

fn thousandths(byte: u8) -> u32 {
    match byte {
        b'a'..=b'z' => LETTERS[usize::from(byte - b'a')].into(),
        b'A'..=b'Z' => 2 + u32::from(LETTERS[usize::from(byte - b'A')]) / 20,
        b'0'..=b'9' => 12,
        b' ' => 150,
        b'\n' | b'.' | b',' => 15,
        b'"' | b'-' | b'/' | b':' | b'_' | b'(' | b')' | b'=' | b'\t' => 8,
        b'!'..=b'~' | b'\r' => 3,
        _ => 0,
    }
}

/// The chance that a byte of the text is in `set`. Where a pattern asks for a script other than
/// ASCII, the text is taken to be in that script.
pub(super) fn chance(set: &DigestSet) -> f32 {
    let ascii: u32 = DigestSet::ascii(set.ascii_bits()).members().map(thousandths).sum();
    let (leads, continuations) = (set.and(LEADS).len(), set.and(CONTINUATIONS).len());
    // Beside other bytes, a lead mostly stands for a rare case of a letter that has another length.
    let total = match (ascii, continuations) {
        (0, 0) => (250 * leads).min(500),
        (0, _) => (15 * (leads + continuations)).min(900),
        _ => ascii + 2 * (leads + continuations),
    };
    total.clamp(2, 1000) as f32 / 1000.0
}
