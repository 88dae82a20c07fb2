//! Any set of characters, as sorted ranges.

use std::fmt;
use std::ops::RangeInclusive;

/// One past the greatest code point.
const LIMIT: u32 = 0x11_0000;

/// A set of code points. Equal sets have equal representations.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet {
    /// Strictly increasing: each range's first member, then the first code point after it.
    bounds: Vec<u32>,
}

impl CharSet {
    pub(crate) fn all() -> Self {
        Self { bounds: vec![0, LIMIT] }
    }

    pub(crate) fn contains(&self, c: u32) -> bool {
        self.bounds.partition_point(|&bound| bound <= c) % 2 == 1
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        self.bounds.as_chunks().0.iter().map(|&[start, end]| start..=end - 1)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a || b)
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    pub(crate) fn symmetric_difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a != b)
    }

    pub(crate) fn complement(&self) -> Self {
        Self::all().difference(self)
    }

    /// The characters whose membership in the two sets `keeps` accepts. It must refuse a
    /// character that is in neither.
    fn combine(&self, other: &Self, keeps: impl Fn(bool, bool) -> bool) -> Self {
        let (mut bounds, mut mine, mut theirs) = (Vec::new(), 0, 0);
        loop {
            let (a, b) = (self.bounds.get(mine), other.bounds.get(theirs));
            let Some(&bound) = a.into_iter().chain(b).min() else {
                return Self { bounds };
            };
            mine += usize::from(a == Some(&bound));
            theirs += usize::from(b == Some(&bound));
            if keeps(mine % 2 == 1, theirs % 2 == 1) != (bounds.len() % 2 == 1) {
                bounds.push(bound);
            }
        }
    }
}

/// From ranges in any order, which may overlap.
impl FromIterator<RangeInclusive<u32>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<u32>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().map(RangeInclusive::into_inner).collect();
        ranges.sort_unstable();
        let mut bounds = Vec::new();
        for (first, last) in ranges {
            match bounds.last_mut() {
                Some(end) if first <= *end => *end = (last + 1).max(*end),
                _ => bounds.extend([first, last + 1]),
            }
        }
        Self { bounds }
    }
}

/// As a class in brackets, cut short after a few ranges.
impl fmt::Debug for CharSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        let show = |c: u32| match u8::try_from(c) {
            Ok(byte) if byte.is_ascii_graphic() => char::from(byte).to_string(),
            _ => format!(r"\x{{{c:x}}}"),
        };
        out.write_str("[")?;
        for range in self.ranges().take(SHOWN) {
            out.write_str(&show(*range.start()))?;
            if range.start() < range.end() {
                write!(out, "-{}", show(*range.end()))?;
            }
        }
        out.write_str(if self.ranges().count() > SHOWN { "…]" } else { "]" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_those_on_bits() {
        let from_bits = |bits: u32| -> CharSet {
            (0..32).rev().filter(|bit| bits >> bit & 1 == 1).map(|bit| bit..=bit).collect()
        };
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let (a, b) = (rng.u32(..) & rng.u32(..), rng.u32(..) | rng.u32(..));
            let (left, right) = (from_bits(a), from_bits(b));
            assert_eq!(left.union(&right), from_bits(a | b));
            assert_eq!(left.intersection(&right), from_bits(a & b));
            assert_eq!(left.difference(&right), from_bits(a & !b));
            assert_eq!(left.symmetric_difference(&right), from_bits(a ^ b));
            assert_eq!(left.ranges().chain(right.ranges()).collect::<CharSet>(), from_bits(a | b));
            assert!((0..32).all(|bit| left.complement().contains(bit) == (a >> bit & 1 == 0)));
            assert!(left.complement().contains(LIMIT - 1));
        }
    }
}
