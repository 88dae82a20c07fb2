//! The few JSON values that replies are made of.

use crate::output::Output;
use crate::syntax::{Dialect, Span};

/// Appends JSON to a buffer. Each method returns the buffer, so that calls chain.
pub(super) trait Json {
    /// Text that is already JSON.
    fn raw(&mut self, json: &str) -> &mut Self;
    fn number(&mut self, number: impl Into<u64>) -> &mut Self;
    fn string(&mut self, text: &str) -> &mut Self;

    #[inline]
    fn boolean(&mut self, value: bool) -> &mut Self {
        if value { self.raw("true") } else { self.raw("false") }
    }

    #[inline]
    fn span(&mut self, span: Span) -> &mut Self {
        self.raw("[").number(span.start).raw(",").number(span.end).raw("]")
    }

    #[inline]
    fn character(&mut self, c: char) -> &mut Self {
        self.string(c.encode_utf8(&mut [0; 4]))
    }

    /// A reply up to the first key of `data`, which repeats a dialect that the request named.
    #[inline]
    fn open_data(&mut self, dialect: Option<Dialect>) -> &mut Self {
        self.raw(r#"{"data":{"#);
        match dialect {
            Some(dialect) => self.raw(r#""dialect":"#).string(dialect.name()).raw(","),
            None => self,
        }
    }

    /// The comma before every item of a list but the first.
    #[inline]
    fn separator(&mut self, index: usize) -> &mut Self {
        if index > 0 { self.raw(",") } else { self }
    }
}

impl Json for Output {
    #[inline(always)]
    fn raw(&mut self, json: &str) -> &mut Self {
        self.put(json.as_bytes());
        self
    }

    #[inline(always)]
    fn number(&mut self, number: impl Into<u64>) -> &mut Self {
        let room = self.spare(NUMBER_ROOM).first_chunk_mut().expect("the room was just made");
        let length = write_number(room, number.into());
        self.advance(length);
        self
    }

    fn string(&mut self, text: &str) -> &mut Self {
        escape(self.raw("\""), text);
        self.raw("\"")
    }
}

/// Appends `text` as the inside of a string.
#[inline]
pub(super) fn escape(out: &mut Output, text: &str) {
    if !text.bytes().any(|byte| matches!(byte, b'"' | b'\\' | ..0x20 | 0x7f)) {
        return out.put(text.as_bytes());
    }
    for &byte in text.as_bytes() {
        match byte {
            b'"' | b'\\' => out.put(&[b'\\', byte]),
            b'\n' => out.put(b"\\n"),
            ..0x20 | 0x7f => {
                let hex = |digit: u8| b"0123456789abcdef"[usize::from(digit)];
                out.put(&[b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 15)]);
            }
            _ => out.put(&[byte]),
        }
    }
}

/// The digits of the greatest 64-bit number.
pub(super) const NUMBER_ROOM: usize = 20;

/// Each number below 10,000 in four bytes: with digits `0` in front, and with zero bytes behind.
static PADDED: [[u8; 4]; 10_000] = digits(false);
static UNPADDED: [[u8; 4]; 10_000] = digits(true);
static LENGTHS: [u8; 10_000] = {
    let (mut table, mut n) = ([1; 10_000], 10usize);
    while n < table.len() {
        table[n] = n.ilog10() as u8 + 1;
        n += 1;
    }
    table
};

const fn digits(drops_zeros: bool) -> [[u8; 4]; 10_000] {
    let (mut table, mut n) = ([[0; 4]; 10_000], 0);
    while n < table.len() {
        let digits = [(n / 1000) as u8, (n / 100 % 10) as u8, (n / 10 % 10) as u8, (n % 10) as u8];
        let zeros = if drops_zeros { 3 - (n | 1).ilog10() } else { 0 };
        let text = u32::from_le_bytes(digits) | u32::from_le_bytes(*b"0000");
        table[n] = (text >> (8 * zeros)).to_le_bytes();
        n += 1;
    }
    table
}

/// Writes `number` at the start of `room`, and may overwrite the rest. Returns its length.
///
/// Nearly every number in a trace has at most eight digits, and takes one or two copies.
#[inline(always)]
pub(super) fn write_number(room: &mut [u8; NUMBER_ROOM], number: u64) -> usize {
    match number {
        ..10_000 => write_small_number(room, number as usize),
        10_000..100_000_000 => {
            let (high, low) = (number as u32 / 10_000, number as u32 % 10_000);
            let length = write_small_number(room, high as usize) & 7;
            room[length..length + 4].copy_from_slice(&PADDED[low as usize]);
            length + 4
        }
        _ => write_long_number(room, number),
    }
}

/// Its digits, with the first the lowest and zero bytes after the last, and how many they are.
#[inline(always)]
pub(super) fn small_number(below_10_000: usize) -> (u32, u8) {
    (u32::from_le_bytes(UNPADDED[below_10_000]), LENGTHS[below_10_000])
}

#[inline(always)]
fn write_small_number(room: &mut [u8; NUMBER_ROOM], below_10_000: usize) -> usize {
    let (digits, length) = small_number(below_10_000);
    room[..4].copy_from_slice(&digits.to_le_bytes());
    length.into()
}

#[cold]
#[inline(never)]
fn write_long_number(room: &mut [u8; NUMBER_ROOM], number: u64) -> usize {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    room[..digits.len()].copy_from_slice(digits);
    digits.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them() {
        let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        for number in (0..30_000).chain((0..2_000_000).step_by(997)).chain(edges).chain([u64::MAX])
        {
            let mut out = Output::default();
            assert_eq!(out.number(number).as_slice(), number.to_string().as_bytes());
        }
    }

    #[test]
    fn strings_read_back_as_themselves() {
        let text: String = ('\0'..='\u{100}').chain(['\u{2028}', '😀']).collect();
        let mut out = Output::default();
        assert_eq!(serde_json::from_slice::<String>(out.string(&text).as_slice()).unwrap(), text);
    }
}
