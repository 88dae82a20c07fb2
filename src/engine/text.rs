//! A string as the matcher reads it: indexed by character, with a [digest](crate::unicode::digest_of)
//! of each.

use crate::footprint::Footprint;
use crate::hir::SearchRules;
use crate::reserve::{Exhausted, reserve_ahead};
use crate::syntax::Span;
use crate::unicode::{END, Newline, Units, digest_of};

/// Stands for no position in a string.
pub(super) const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub digests: &'t [u8],
    /// Every character, or nothing if all are ASCII.
    chars: &'t [u32],
}

impl Text<'_> {
    /// The same, cut off at `end`.
    #[inline]
    pub fn up_to(self, end: u32) -> Self {
        Self { digests: &self.digests[..end as usize], ..self }
    }

    #[inline]
    pub fn has_crlf_at(&self, at: u32) -> bool {
        self.digest(at) == b'\r' && self.digest(at + 1) == b'\n'
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.digests.len() as u32
    }

    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.chars.is_empty()
    }

    #[inline]
    pub fn digest(&self, at: u32) -> u8 {
        self.digests.get(at as usize).copied().unwrap_or(END)
    }

    /// The character at `at`, whose digest is known not to be ASCII.
    #[inline]
    pub fn wide(&self, at: u32) -> u32 {
        self.chars[at as usize]
    }

    #[inline]
    pub fn get(&self, at: u32) -> Option<u32> {
        match self.digest(at) {
            END => None,
            digest @ ..0x80 => Some(digest.into()),
            _ => Some(self.wide(at)),
        }
    }

    /// The length of the newline at `at`, or 0.
    #[inline]
    pub fn newline_at(&self, at: u32, newline: Newline) -> u32 {
        match newline {
            Newline::Lf => (self.digest(at) == b'\n').into(),
            _ => other_newline_at(self.digests, self.chars, at, newline),
        }
    }

    /// Whether a newline ends at `at`, which is not 0. The CR of a pair can be one by itself.
    #[inline(always)]
    pub fn has_newline_before(&self, at: u32, newline: Newline) -> bool {
        self.newline_at(at - 1, newline) > 0 && newline != Newline::CrLf
            || newline == Newline::CrLf && at > 1 && self.has_crlf_at(at - 2)
    }

    /// Whether the `len` characters at `a` are those at `b`.
    #[inline]
    pub fn same(&self, a: u32, b: u32, len: u32) -> bool {
        let (a, b) = (a as usize..(a + len) as usize, b as usize..(b + len) as usize);
        self.digests[a.clone()] == self.digests[b.clone()] && self.chars.get(a) == self.chars.get(b)
    }
}

/// It takes a text's parts, since a reference to the text would keep the machine out of registers.
#[inline(never)]
fn other_newline_at(digests: &[u8], chars: &[u32], at: u32, newline: Newline) -> u32 {
    let text = Text { digests, chars };
    newline.length(text.get(at), text.get(at + 1))
}

/// The buffers behind a [`Text`] that is not all ASCII.
#[derive(Debug, Default)]
pub(super) struct Decoder {
    digests: Vec<u8>,
    chars: Vec<u32>,
    /// The indices of the characters that count as two positions in results.
    pairs: Vec<u32>,
    /// The bytes of the input that are decoded.
    done: usize,
}

impl Decoder {
    const CHUNK: usize = 16 << 10;

    pub fn reset(&mut self) {
        self.digests.clear();
        self.chars.clear();
        self.pairs.clear();
        self.done = 0;
    }

    pub fn has_begun(&self) -> bool {
        self.done > 0
    }

    /// Decodes some more of the UTF-8 `input`. Returns the work done, and whether that was all.
    pub fn advance(&mut self, input: &[u8], rules: &SearchRules) -> (u64, bool) {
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
        match rules.characters {
            Units::CodePoints => self.chars.extend(chunk.chars().map(u32::from)),
            Units::Utf16 => self.chars.extend(chunk.encode_utf16().map(u32::from)),
        }
        if rules.positions != rules.characters {
            let added = (known as u32..).zip(&self.chars[known..]);
            self.pairs.extend(added.filter(|(_, c)| **c > 0xffff).map(|(index, _)| index));
        }
        self.digests.extend(self.chars[known..].iter().map(|&c| digest_of(c)));
        self.done = end;
        (chunk.len() as u64 / 2, end == input.len())
    }

    pub fn text<'t>(&'t self, input: &'t [u8]) -> Text<'t> {
        Text {
            digests: if self.chars.is_empty() { input } else { &self.digests },
            chars: &self.chars,
        }
    }

    /// Whether any position in results differs from the index in the text.
    #[inline]
    pub fn moves_positions(&self) -> bool {
        !self.pairs.is_empty()
    }

    /// The position that results give for an `index` in the text.
    #[inline]
    pub fn position(&self, index: u32) -> u32 {
        index + self.pairs.partition_point(|&pair| pair < index) as u32
    }

    /// The same for both ends of a span.
    pub fn span(&self, span: Span) -> Span {
        Span::new(self.position(span.start), self.position(span.end))
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.digests)?;
        reserve_ahead(&mut self.chars)?;
        reserve_ahead(&mut self.pairs)
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.digests).and(&self.chars).and(&self.pairs)
    }
}
