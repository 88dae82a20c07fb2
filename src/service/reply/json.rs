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

/// The numbers that one look in a table writes.
const SMALL_NUMBERS: usize = 10_000;

/// A number's digits and a comma, with the first digit the lowest byte. The top three bits hold
/// how many digits there are, so the compiler knows that they are few.
#[derive(Clone, Copy)]
pub(super) struct SmallNumber(u64);

impl SmallNumber {
    #[inline(always)]
    pub fn get(number: u64) -> Option<Self> {
        ALL_SMALL.get(usize::try_from(number).ok()?).copied()
    }

    /// The `count` numbers from `first` on.
    #[inline(always)]
    pub fn range(first: u32, count: u32) -> Option<&'static [Self]> {
        ALL_SMALL.get(first as usize..first as usize + count as usize)
    }

    #[inline(always)]
    pub fn bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    pub fn digits(self) -> usize {
        (self.0 >> 61) as usize
    }
}

static ALL_SMALL: [SmallNumber; SMALL_NUMBERS] = {
    let (mut table, mut n) = ([SmallNumber(0); SMALL_NUMBERS], 0);
    while n < table.len() {
        let digits = (n | 1).ilog10() + 1;
        let text = u32::from_le_bytes(padded(n)) as u64 | (b',' as u64) << 32;
        table[n] = SmallNumber(text >> (8 * (4 - digits)) | (digits as u64) << 61);
        n += 1;
    }
    table
};

static ALL_PADDED: [[u8; 4]; SMALL_NUMBERS] = {
    let (mut table, mut n) = ([[0; 4]; SMALL_NUMBERS], 0);
    while n < table.len() {
        table[n] = padded(n);
        n += 1;
    }
    table
};

/// Four digits, with zeros in front.
const fn padded(n: usize) -> [u8; 4] {
    let digits = [(n / 1000) as u8, (n / 100 % 10) as u8, (n / 10 % 10) as u8, (n % 10) as u8];
    (u32::from_le_bytes(digits) | u32::from_le_bytes(*b"0000")).to_le_bytes()
}

/// Writes `number` at the start of `room`, and may overwrite the rest. Returns its length.
///
/// Nearly every number in a trace has at most eight digits, and takes one or two copies.
#[inline(always)]
pub(super) fn write_number(room: &mut [u8; NUMBER_ROOM], number: u64) -> usize {
    let mut write_small = |number: usize| {
        room[..8].copy_from_slice(&ALL_SMALL[number].bytes());
        ALL_SMALL[number].digits()
    };
    match number {
        ..10_000 => write_small(number as usize),
        10_000..100_000_000 => {
            let (high, low) = (number as u32 / 10_000, number as u32 % 10_000);
            let length = write_small(high as usize);
            room[length..length + 4].copy_from_slice(&ALL_PADDED[low as usize]);
            length + 4
        }
        _ => write_long_number(room, number).min(NUMBER_ROOM),
    }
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
