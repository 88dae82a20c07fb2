//! Dense numbers for keys of any length.
//!
//! This is linear hashing: the table grows by one bucket at a time. A table that rehashes all
//! at once would stall every other client of the worker when it holds millions of keys.

use crate::footprint::Footprint;
use crate::reserve::{Exhausted, reserve_ahead};

/// Ends a bucket's chain.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Record {
    hash: u32,
    /// The next record in the same bucket.
    next: u32,
    /// Where its key ends in `words`; it starts where the record before ends.
    end: u32,
}

#[derive(Debug, Default)]
pub(super) struct Interner {
    /// The first record of each bucket.
    buckets: Vec<u32>,
    records: Vec<Record>,
    words: Vec<u32>,
}

impl Interner {
    pub fn clear(&mut self) {
        self.buckets.clear();
        self.records.clear();
        self.words.clear();
    }

    /// The number of `key`, which is added if it is new and `may_add`.
    #[inline]
    pub fn intern(&mut self, key: &[u32], may_add: bool) -> Option<u32> {
        if self.buckets.is_empty() {
            self.buckets.push(NONE);
        }
        let hash = hash(key);
        let bucket = self.bucket_of(hash);
        let mut index = self.buckets[bucket];
        while let Some(record) = self.records.get(index as usize) {
            if record.hash == hash && self.key(index).iter().eq(key) {
                return Some(index);
            }
            index = record.next;
        }
        may_add.then(|| self.add(key, hash, bucket))
    }

    fn add(&mut self, key: &[u32], hash: u32, bucket: usize) -> u32 {
        let index = self.records.len() as u32;
        self.words.extend_from_slice(key);
        self.records.push(Record {
            hash,
            next: self.buckets[bucket],
            end: self.words.len() as u32,
        });
        self.buckets[bucket] = index;
        self.split();
        index
    }

    fn key(&self, index: u32) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.records[before as usize].end);
        &self.words[start as usize..self.records[index as usize].end as usize]
    }

    /// Buckets that are already split go by one more bit of the hash than the others.
    #[inline]
    fn bucket_of(&self, hash: u32) -> usize {
        let mask = self.buckets.len().next_power_of_two() - 1;
        let bucket = hash as usize & mask;
        if bucket < self.buckets.len() { bucket } else { bucket & mask >> 1 }
    }

    /// Adds a bucket, and moves into it the records that now belong there.
    fn split(&mut self) {
        let old = self.buckets.len() - (1 << self.buckets.len().ilog2());
        self.buckets.push(NONE);
        let mut index = std::mem::replace(&mut self.buckets[old], NONE);
        while let Some(&Record { hash, next, .. }) = self.records.get(index as usize) {
            let bucket = self.bucket_of(hash);
            self.records[index as usize].next = std::mem::replace(&mut self.buckets[bucket], index);
            index = next;
        }
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.buckets)?;
        reserve_ahead(&mut self.records)?;
        reserve_ahead(&mut self.words)
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.buckets).and(&self.records).and(&self.words)
    }
}

#[inline]
fn hash(key: &[u32]) -> u32 {
    let mix = |state: u64, &word: &u32| {
        (state ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    };
    mix(key.iter().fold(0, mix), &0) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_their_numbers_while_the_table_grows() {
        let key = |n: u32| vec![n / 3; 1 + n as usize % 3];
        let mut interner = Interner::default();
        interner.clear();
        for n in 0..5000 {
            assert_eq!(interner.intern(&key(n), false), None);
            assert_eq!(interner.intern(&key(n), true), Some(n));
            assert_eq!(interner.intern(&key(n / 2), false), Some(n / 2));
        }
    }
}
