//! A string as the matcher reads it: indexed by code point.
//!
//! Each code point has one byte, its *unit*: itself if it is ASCII, and otherwise a hash with
//! the top bit set. Most tests need only the unit, and an ASCII string is its own units.

use super::Footprint;

/// The unit read past the end of the string. No character has it.
pub(super) const END: u8 = 0xff;

#[inline]
pub(super) fn unit_of(c: char) -> u8 {
    if c.is_ascii() { c as u8 } else { (c as u8 | 0x80).min(END - 1) }
}

#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub units: &'t [u8],
    /// Every code point, or nothing if all are ASCII.
    chars: &'t [char],
}

impl Text<'_> {
    #[inline]
    pub fn len(&self) -> u32 {
        self.units.len() as u32
    }

    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.chars.is_empty()
    }

    #[inline]
    pub fn unit(&self, at: u32) -> u8 {
        self.units.get(at as usize).copied().unwrap_or(END)
    }

    /// The character at `at`, whose unit is known not to be ASCII.
    #[inline]
    pub fn wide(&self, at: u32) -> char {
        self.chars[at as usize]
    }

    #[inline]
    pub fn get(&self, at: u32) -> Option<char> {
        match self.unit(at) {
            END => None,
            unit @ ..0x80 => Some(unit.into()),
            _ => Some(self.wide(at)),
        }
    }

    /// Whether the `len` characters at `a` are those at `b`.
    pub fn same(&self, a: u32, b: u32, len: u32) -> bool {
        let (a, b) = (a as usize..(a + len) as usize, b as usize..(b + len) as usize);
        self.units[a.clone()] == self.units[b.clone()] && self.chars.get(a) == self.chars.get(b)
    }
}

/// The buffers behind a [`Text`] that is not all ASCII.
#[derive(Debug, Default)]
pub(super) struct Decoder {
    units: Vec<u8>,
    chars: Vec<char>,
    /// The bytes of the input that are decoded.
    done: usize,
}

impl Decoder {
    const CHUNK: usize = 16 << 10;

    pub fn reset(&mut self) {
        self.units.clear();
        self.chars.clear();
        self.done = 0;
    }

    /// Decodes some more of the UTF-8 `input`. Returns the work done, and whether that was all.
    pub fn advance(&mut self, input: &[u8]) -> (u64, bool) {
        if self.done == 0 && input.is_ascii() {
            return (input.len() as u64 / 128, true);
        }
        let mut end = input.len().min(self.done + Self::CHUNK);
        while input.get(end).is_some_and(|byte| byte & 0xc0 == 0x80) {
            end += 1;
        }
        let chunk = simdutf8::basic::from_utf8(&input[self.done..end]).expect("the input is UTF-8");
        let known = self.chars.len();
        self.chars.reserve(chunk.len());
        self.chars.extend(chunk.chars());
        self.units.extend(self.chars[known..].iter().map(|&c| unit_of(c)));
        self.done = end;
        (chunk.len() as u64 / 2, end == input.len())
    }

    pub fn text<'t>(&'t self, input: &'t [u8]) -> Text<'t> {
        Text { units: if self.chars.is_empty() { input } else { &self.units }, chars: &self.chars }
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.units).and(&self.chars)
    }
}
