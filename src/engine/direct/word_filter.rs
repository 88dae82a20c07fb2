//! Rules out nearly every place where no word of a list starts, by a hash of up to eight bytes.
//! Its table grows with the list, so a longer list lets no more places through by chance.

use super::utf8::word_at;
use crate::footprint::Footprint;

/// Turns each ASCII letter of eight bytes into lower case.
const LOWER: u64 = u64::from_le_bytes([0x20; 8]);
const NOT_ASCII: u64 = u64::from_le_bytes([0x80; 8]);

/// The first characters of a word, a byte for each. Only where they are ASCII does that matter.
#[derive(Clone, Copy)]
pub(super) struct Head {
    bytes: u64,
    length: u32,
}

impl Head {
    pub fn new(word: &[u32]) -> Self {
        let head = &word[..word.len().min(8)];
        let bytes = head.iter().rfold(0, |bytes, &c| bytes << 8 | u64::from(c as u8));
        Self { bytes, length: head.len() as u32 }
    }
}

#[derive(Debug)]
pub(super) struct WordFilter {
    /// Two bits for each word's start: as many bytes as the shortest word has.
    starts: Vec<u64>,
    shortest: u32,
    /// The same for each word's whole [`Head`], and a bit for each length that any has.
    heads: Vec<u64>,
    lengths: u32,
}

impl WordFilter {
    /// No head may be empty.
    pub fn new(heads: &[Head]) -> Self {
        let table = || vec![0; (heads.len() / 2).next_power_of_two().clamp(64, 1 << 16)];
        let lengths = heads.iter().fold(0u32, |lengths, head| lengths | 1 << head.length);
        let mut filter =
            Self { starts: table(), shortest: lengths.trailing_zeros(), heads: table(), lengths };
        for head in heads {
            for (table, length) in
                [(&mut filter.starts, filter.shortest), (&mut filter.heads, head.length)]
            {
                let (place, bits) = locate(table, head.bytes, mask(length));
                table[place] |= bits;
            }
        }
        filter
    }

    /// The first offset from `at` and before `limit` at which a word may start. It rules out only
    /// text whose first bytes are ASCII.
    #[inline(always)]
    pub fn find(&self, text: &[u8], mut at: usize, limit: usize) -> Option<usize> {
        let (starts, start) = (self.starts.as_slice(), mask(self.shortest));
        while at < limit {
            let bytes = word_at(text, at);
            if may_hold(starts, bytes, start) && self.has_head(bytes) {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    #[inline(always)]
    fn has_head(&self, bytes: u64) -> bool {
        let (mut lengths, mut found) = (self.lengths, false);
        while lengths != 0 {
            found |= may_hold(&self.heads, bytes, mask(lengths.trailing_zeros()));
            lengths &= lengths - 1;
        }
        found
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.starts).and(&self.heads)
    }
}

/// Keeps the first one to eight bytes.
#[inline(always)]
fn mask(length: u32) -> u64 {
    u64::MAX >> (64 - 8 * length)
}

#[inline(always)]
fn locate(table: &[u64], bytes: u64, mask: u64) -> (usize, u64) {
    let hash = ((bytes | LOWER) & mask).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (
        (hash >> 48) as usize & table.len().wrapping_sub(1),
        1 << (hash >> 42 & 63) | 1 << (hash >> 36 & 63),
    )
}

#[inline(always)]
fn may_hold(table: &[u64], bytes: u64, mask: u64) -> bool {
    let (place, bits) = locate(table, bytes, mask);
    bits & !table[place] == 0 || bytes & mask & NOT_ASCII != 0
}
