//! From the positions that spans count to the bytes of a UTF-8 string, without a scan from its start.

use crate::footprint::Footprint;
use crate::unicode::Units;

const BLOCK: usize = 64;
const BLOCKS_AT_ONCE: usize = 256;

/// Where a position lies in the bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offset {
    /// The start of the character there.
    pub byte: usize,
    /// The position is between the two UTF-16 halves of that character.
    pub splits: bool,
}

#[derive(Debug, Default)]
pub(super) struct Offsets {
    units: Units,
    /// For each block of bytes, the positions of the characters that start before it.
    blocks: Vec<u32>,
    /// The positions in the blocks so far.
    length: u32,
}

impl Offsets {
    pub fn reset(&mut self, units: Units) {
        self.blocks.clear();
        (self.units, self.length) = (units, 0);
    }

    /// Indexes some more of `bytes`. Returns the work done, and whether that was all.
    pub fn advance(&mut self, bytes: &[u8]) -> (u64, bool) {
        let known = self.blocks.len();
        for block in bytes[known * BLOCK..].chunks(BLOCK).take(BLOCKS_AT_ONCE) {
            self.blocks.push(self.length);
            self.length += count(self.units, block);
        }
        (4 * (self.blocks.len() - known) as u64, self.blocks.len() * BLOCK >= bytes.len())
    }

    /// The positions in the whole string.
    pub fn length(&self) -> u32 {
        self.length
    }

    pub fn find(&self, bytes: &[u8], position: u32) -> Offset {
        // Only in ASCII does each character take as many bytes as positions.
        if self.length as usize == bytes.len() {
            return Offset { byte: position as usize, splits: false };
        }
        let block = self.blocks.partition_point(|&before| before <= position) - 1;
        let mut before = self.blocks[block];
        // A pair that starts in the last block is counted there, so `position` is not inside it.
        for (byte, &value) in bytes.iter().enumerate().skip(block * BLOCK) {
            let after = before + width(self.units, value);
            if after > position {
                return Offset { byte, splits: before < position };
            }
            before = after;
        }
        Offset { byte: bytes.len(), splits: false }
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.blocks)
    }
}

/// The positions of the characters that start in `bytes`.
pub(super) fn count(units: Units, bytes: &[u8]) -> u32 {
    bytes.iter().map(|&byte| width(units, byte)).sum()
}

/// The positions of the character that starts with `byte`, or 0 if none does.
fn width(units: Units, byte: u8) -> u32 {
    u32::from(byte & 0xc0 != 0x80) + u32::from(byte >= 0xf0 && units == Units::Utf16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_position_is_found_across_blocks() {
        let text = "a😀é€".repeat(30) + &"😀".repeat(40);
        for units in [Units::CodePoints, Units::Utf16] {
            let mut offsets = Offsets::default();
            offsets.reset(units);
            while !offsets.advance(text.as_bytes()).1 {}
            let halves = |(byte, c)| (0..units.width(c)).map(move |half| (byte, half == 1));
            let wanted = text.char_indices().flat_map(halves).chain([(text.len(), false)]);
            for (position, wanted) in (0..).zip(wanted) {
                let found = offsets.find(text.as_bytes(), position);
                assert_eq!((found.byte, found.splits), wanted, "{position} in {units:?}");
            }
        }
    }
}
