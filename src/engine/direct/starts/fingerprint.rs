//! A few tests of single bytes at fixed offsets, which vector instructions make at 32 places at once.
//! One mechanism thus serves literals, their other cases, alternatives and runs of classes.

use smallvec::SmallVec;

use super::frequency::chance;
use crate::engine::direct::prefix::MAX_WIDTH;
use crate::engine::direct::utf8::byte_at;
use crate::unicode::{DigestSet, END};

/// The byte before a match, and those of a [prefix](crate::engine::direct::prefix).
pub(super) const OFFSETS: usize = MAX_WIDTH + 1;
pub(super) const MAX_BUCKETS: usize = 8;
const MAX_PROBES: usize = 8;
/// Another probe must spare the machine a false start in this share of all places.
const MIN_GAIN: f32 = 0.0008;

/// By offset: the bytes that some alternatives can have there.
pub(super) type Bucket = [DigestSet; OFFSETS];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine::direct) enum Encoding {
    /// A byte passes if its bits in `low` are those of `high`. Each table repeats one value.
    Masked,
    /// It passes if the entries for its low and its high four bits share a bit.
    Exact,
    /// The same, where each bit is a bucket, and all probes must agree on one.
    Buckets,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engine::direct) struct Probe {
    pub offset: u8,
    pub low: [u8; 16],
    pub high: [u8; 16],
}

#[derive(Debug)]
pub(in crate::engine::direct) struct Fingerprint {
    pub encoding: Encoding,
    /// The rarest comes first. Those from `count` on repeat the last.
    pub probes: [Probe; MAX_PROBES],
    pub count: usize,
    /// A guess at the share of places that pass.
    pub chance: f32,
    /// All the bytes that pass the first probe, if they are few enough for memchr.
    rare_bytes: Option<[u8; 3]>,
}

impl Fingerprint {
    /// `None` if no offset rules anything out.
    pub(super) fn new(buckets: &[Bucket]) -> Option<Self> {
        let (offsets, chance) = choose_offsets(buckets);
        let is_masked = |&offset: &usize| masked(&buckets[0][offset]).is_some();
        let encoding = match buckets {
            [_] if offsets.iter().all(is_masked) => Encoding::Masked,
            [_] => Encoding::Exact,
            _ => Encoding::Buckets,
        };
        let mut probes = [Probe::new(encoding, buckets, *offsets.last()?); MAX_PROBES];
        for (probe, &offset) in probes.iter_mut().zip(&offsets) {
            *probe = Probe::new(encoding, buckets, offset);
        }
        let mut passing = DigestSet::default();
        (0..=END)
            .filter(|&byte| probes[0].bits(encoding, byte) != 0)
            .for_each(|byte| passing.insert(byte));
        let rare_bytes = passing.few().filter(|_| !passing.contains(END));
        Some(Self { encoding, probes, count: offsets.len(), chance, rare_bytes })
    }

    /// The offset of the first probe, and the bytes that pass it, if those are few.
    pub fn rare_bytes(&self) -> Option<(usize, [u8; 3])> {
        Some((self.probes[0].offset.into(), self.rare_bytes?))
    }

    #[inline(always)]
    pub fn passes(&self, text: &[u8], at: usize) -> bool {
        let mut buckets = u8::MAX;
        self.probes[..self.count].iter().all(|probe| {
            buckets &= probe.bits(self.encoding, byte_at(text, at + usize::from(probe.offset)));
            buckets != 0
        })
    }
}

/// Takes offsets one by one, each time the one that rules out most. Also gives the share that passes.
fn choose_offsets(buckets: &[Bucket]) -> (SmallVec<[usize; MAX_PROBES]>, f32) {
    let chances: SmallVec<[[f32; OFFSETS]; MAX_BUCKETS]> = buckets
        .iter()
        .map(|bucket| {
            let mut last = (DigestSet::ANYTHING, 1.0);
            bucket.map(|set| {
                if set == DigestSet::ANYTHING {
                    return 1.0;
                }
                if set != last.0 {
                    last = (set, chance(&if buckets.len() > 1 { widened(&set) } else { set }));
                }
                last.1
            })
        })
        .collect();
    let (mut offsets, mut passing, mut total) = (SmallVec::new(), [1.0; MAX_BUCKETS], f32::MAX);
    while offsets.len() < MAX_PROBES {
        // Bytes of a word go together, and neighbours most, so each further one tells less.
        let after = |offset: usize| {
            let has_neighbour = offsets.iter().any(|&taken: &usize| taken.abs_diff(offset) == 1);
            let mut passing = passing;
            for (passing, chances) in passing.iter_mut().zip(&chances) {
                let (chance, root) = (chances[offset], chances[offset].sqrt());
                *passing *= match has_neighbour {
                    _ if offsets.is_empty() => chance,
                    true => root * root.sqrt().sqrt(),
                    false => root * root.sqrt(),
                };
            }
            (offset, passing, passing[..buckets.len()].iter().sum::<f32>())
        };
        let tells = |&offset: &usize| chances.iter().any(|chances| chances[offset] < 1.0);
        let open = (0..OFFSETS).filter(|offset| !offsets.contains(offset)).filter(tells);
        match open.map(after).min_by(|a, b| a.2.total_cmp(&b.2)) {
            // A guess about a single byte can be far off.
            Some((offset, narrowed, sum)) if total - sum > MIN_GAIN || offsets.len() < 2 => {
                offsets.push(offset);
                (passing, total) = (narrowed, sum);
            }
            _ => break,
        }
    }
    (offsets, total.min(1.0))
}

/// The mask and the value that pick exactly `set`, if it has one member, or two that differ in a bit.
fn masked(set: &DigestSet) -> Option<(u8, u8)> {
    let [a, b, c] = set.few()?;
    (c == a && (a ^ b).count_ones() <= 1).then_some((!(a ^ b), a & b))
}

/// All that passes where a bucket has `set`: each low half of a member with each high half.
fn widened(set: &DigestSet) -> DigestSet {
    let rows = set.rows();
    let columns = rows.iter().fold(0, |columns, row| columns | row);
    DigestSet::from_rows(rows.map(|row| if row == 0 { 0 } else { columns }))
}

impl Probe {
    fn new(encoding: Encoding, buckets: &[Bucket], offset: usize) -> Self {
        let mut probe = Self { offset: offset as u8, ..Self::default() };
        match encoding {
            Encoding::Masked => {
                let (mask, value) = masked(&buckets[0][offset]).expect("the encoding fits");
                (probe.low, probe.high) = ([mask; 16], [value; 16]);
            }
            // Equal rows share a bit. So do all from the eighth kind on, which lets more pass.
            Encoding::Exact => {
                let mut kinds = SmallVec::<[u16; 16]>::new();
                for (high, row) in buckets[0][offset].rows().into_iter().enumerate() {
                    if row != 0 && !kinds.contains(&row) {
                        kinds.push(row);
                    }
                    let kind = kinds.iter().position(|&kind| kind == row);
                    probe.add_row(high, row, kind.unwrap_or(0).min(7));
                }
            }
            Encoding::Buckets => {
                for (bit, bucket) in buckets.iter().enumerate() {
                    for (high, row) in bucket[offset].rows().into_iter().enumerate() {
                        probe.add_row(high, row, bit);
                    }
                }
            }
        }
        probe
    }

    fn add_row(&mut self, high: usize, row: u16, bit: usize) {
        if row != 0 {
            self.high[high] |= 1 << bit;
            (0..16).for_each(|low| self.low[low] |= u8::from(row >> low & 1 == 1) << bit);
        }
    }

    /// The buckets that `byte` passes. Without buckets, that is all or none.
    #[inline(always)]
    fn bits(&self, encoding: Encoding, byte: u8) -> u8 {
        let shared = || self.low[usize::from(byte & 15)] & self.high[usize::from(byte >> 4)];
        match encoding {
            Encoding::Masked => u8::MAX * u8::from(byte & self.low[0] == self.high[0]),
            Encoding::Exact => u8::MAX * u8::from(shared() != 0),
            Encoding::Buckets => shared(),
        }
    }
}
