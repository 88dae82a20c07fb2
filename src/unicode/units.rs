//! What positions count.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Units {
    #[default]
    CodePoints,
    Utf16,
}

impl Units {
    /// The positions that `c` takes.
    #[inline]
    pub(crate) fn width(self, c: char) -> u32 {
        match self {
            Self::CodePoints => 1,
            Self::Utf16 => c.len_utf16() as u32,
        }
    }

    pub(crate) fn count(self, text: &str) -> u32 {
        text.chars().map(|c| self.width(c)).sum()
    }

    /// The bytes of `text` at `positions`, widened to whole characters. It takes linear time.
    pub(crate) fn byte_range(self, text: &str, positions: Range<u32>) -> Range<usize> {
        let (mut position, mut start) = (0, None);
        for (offset, c) in text.char_indices() {
            let is_past = position >= positions.end;
            position += self.width(c);
            if position > positions.start {
                start.get_or_insert(offset);
            }
            if is_past {
                return start.unwrap_or(offset)..offset;
            }
        }
        start.unwrap_or(text.len())..text.len()
    }
}

/// The character with this code, or U+FFFD for half of a surrogate pair.
#[inline]
pub(crate) fn char_or_replacement(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
