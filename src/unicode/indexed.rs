//! A text that can be read by position, in constant time.

use std::ops::Range;

use super::units::Units;

/// The positions between two that are looked up.
const STRIDE: u32 = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct IndexedText {
    text: String,
    units: Units,
    len: u32,
    /// For each multiple of [`STRIDE`]: the position and the byte at which its character starts.
    /// It is empty for ASCII.
    index: Vec<(u32, u32)>,
}

impl IndexedText {
    pub(crate) fn new(text: impl Into<String>, units: Units) -> Self {
        let text = text.into();
        let (mut len, mut index) = (text.len() as u32, Vec::new());
        if !text.is_ascii() {
            len = 0;
            for (offset, c) in text.char_indices() {
                let start = len;
                len += units.width(c);
                if len > index.len() as u32 * STRIDE {
                    index.push((start, offset as u32));
                }
            }
        }
        Self { text, units, len, index }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// In positions.
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    /// The bytes at `positions`, widened to whole characters.
    pub(crate) fn bytes(&self, positions: Range<u32>) -> Range<usize> {
        let start = self.character_at(positions.start).start;
        if positions.is_empty() {
            start..start
        } else {
            start..self.character_at(positions.end - 1).end
        }
    }

    pub(crate) fn slice(&self, positions: Range<u32>) -> &str {
        &self.text[self.bytes(positions)]
    }

    pub(crate) fn get(&self, position: u32) -> Option<char> {
        self.text[self.character_at(position)].chars().next()
    }

    pub(crate) fn before(&self, position: u32) -> Option<char> {
        self.get(position.checked_sub(1)?)
    }

    /// The bytes of the character that holds `position`, or none at the end.
    fn character_at(&self, position: u32) -> Range<usize> {
        if position >= self.len {
            return self.text.len()..self.text.len();
        }
        let Some(&(start, offset)) = self.index.get((position / STRIDE) as usize) else {
            return position as usize..position as usize + 1;
        };
        let (offset, skipped) = (offset as usize, position - start);
        let found = self.units.byte_range(&self.text[offset..], skipped..skipped + 1);
        offset + found.start..offset + found.end
    }

    pub(crate) fn memory(&self) -> usize {
        self.text.capacity() + self.index.capacity() * size_of::<(u32, u32)>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_position_finds_its_character() {
        let text = "aé😀".repeat(100);
        for units in [Units::CodePoints, Units::Utf16] {
            let indexed = IndexedText::new(&*text, units);
            let wanted: Vec<_> =
                text.chars().flat_map(|c| vec![c; units.width(c) as usize]).collect();
            assert_eq!((0..).map_while(|at| indexed.get(at)).collect::<Vec<_>>(), wanted);
            assert_eq!((indexed.slice(1..3), indexed.slice(0..indexed.len())), ("é😀", &*text));
        }
    }
}
