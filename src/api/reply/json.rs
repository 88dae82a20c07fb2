//! The few JSON values that replies are made of.

use crate::http::Output;
use crate::syntax::Span;

/// Appends JSON to a buffer. Each method returns the buffer, so that calls chain.
pub(super) trait Json {
    /// Text that is already JSON.
    fn raw(&mut self, json: &str) -> &mut Self;
    fn number(&mut self, number: impl Into<u64>) -> &mut Self;
    fn string(&mut self, text: &str) -> &mut Self;

    #[inline]
    fn boolean(&mut self, value: bool) -> &mut Self {
        if value {
            self.raw("true")
        } else {
            self.raw("false")
        }
    }

    #[inline]
    fn span(&mut self, span: Span) -> &mut Self {
        self.raw("[")
            .number(span.start)
            .raw(",")
            .number(span.end)
            .raw("]")
    }

    #[inline]
    fn character(&mut self, c: char) -> &mut Self {
        self.string(c.encode_utf8(&mut [0; 4]))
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

    #[inline]
    fn number(&mut self, number: impl Into<u64>) -> &mut Self {
        let room = self
            .spare(NUMBER_ROOM)
            .first_chunk_mut()
            .expect("the room was just made");
        let length = write_number(room, number.into());
        self.advance(length);
        self
    }

    fn string(&mut self, text: &str) -> &mut Self {
        self.raw("\"");
        for &byte in text.as_bytes() {
            match byte {
                b'"' | b'\\' => self.put(&[b'\\', byte]),
                b'\n' => self.put(b"\\n"),
                ..0x20 | 0x7f => {
                    let hex = |digit: u8| b"0123456789abcdef"[usize::from(digit)];
                    self.put(&[b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 15)]);
                }
                _ => self.put(&[byte]),
            }
        }
        self.raw("\"")
    }
}

/// The digits of the greatest 64-bit number.
pub(super) const NUMBER_ROOM: usize = 20;

/// Each number below 1,000 as three digits, and how many of them are leading zeros.
static DIGITS: [[u8; 4]; 1000] = {
    let mut table = [[0; 4]; 1000];
    let mut n = 0;
    while n < 1000 {
        let zeros = (n < 10) as u8 + (n < 100) as u8;
        table[n] = [
            b'0' + (n / 100) as u8,
            b'0' + (n / 10 % 10) as u8,
            b'0' + (n % 10) as u8,
            zeros,
        ];
        n += 1;
    }
    table
};

/// Writes `number` at the start of `room`, and may scribble on the rest. Returns its length.
///
/// Nearly every number in a trace has at most six digits, and takes one or two copies.
#[inline(always)]
pub(super) fn write_number(room: &mut [u8; NUMBER_ROOM], number: u64) -> usize {
    let mut write_leading = |below_1000: u64| {
        let digits = DIGITS[below_1000 as usize];
        let zeros = digits[3] & 3;
        room[..4].copy_from_slice(&(u32::from_le_bytes(digits) >> (8 * zeros)).to_le_bytes());
        3 - usize::from(zeros)
    };
    match number {
        ..1000 => write_leading(number),
        1000..1_000_000 => {
            let length = write_leading(number / 1000);
            room[length..length + 4].copy_from_slice(&DIGITS[(number % 1000) as usize]);
            length + 3
        }
        _ => write_long_number(room, number),
    }
}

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
        for number in (0..3000)
            .chain((0..2_000_000).step_by(997))
            .chain(edges)
            .chain([u64::MAX])
        {
            let mut out = Output::default();
            assert_eq!(out.number(number).as_slice(), number.to_string().as_bytes());
        }
    }

    #[test]
    fn strings_read_back_as_themselves() {
        let text: String = ('\0'..='\u{100}').chain(['\u{2028}', '😀']).collect();
        let mut out = Output::default();
        assert_eq!(
            serde_json::from_slice::<String>(out.string(&text).as_slice()).unwrap(),
            text
        );
    }
}
