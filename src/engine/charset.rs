//! Sets of characters: classes, wildcards and caseless literals.
//!
//! A set keeps what was written, and asks ICU4X about a character only when it meets one that
//! is not ASCII. So `\p{L}` or a caseless `[\0-\x{ffff}]` costs a few bytes and no time to compile.

use std::ops::Range;

use super::Footprint;
use super::casing::{Casing, cases_across_ascii};
use super::text::{END, Text, unit_of};
use crate::syntax::Property;
use crate::syntax::ast::NamedClass;

/// A set of units; see [`super::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Units([u64; 4]);

impl Units {
    /// Every unit, and the end of the string.
    pub const ANYTHING: Self = Self([u64::MAX; 4]);
    const NOT_ASCII: Self = Self([0, 0, u64::MAX, u64::MAX >> 1]);

    pub fn of(unit: u8) -> Self {
        let mut units = Self::default();
        units.0[usize::from(unit >> 6)] = 1 << (unit & 63);
        units
    }

    pub fn ascii(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64, 0, 0])
    }

    #[inline]
    pub fn contains(&self, unit: u8) -> bool {
        self.0[usize::from(unit >> 6)] >> (unit & 63) & 1 == 1
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |common, (a, b)| common | a & b) != 0
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0u8..).zip(self.0).flat_map(|(word, bits)| {
            let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|rest| *rest != 0)
                .map(move |rest| word * 64 + rest.trailing_zeros() as u8)
        })
    }
}

#[derive(Debug)]
pub(super) struct CharSet {
    /// Exact for ASCII. Of other characters, those that may be members.
    pub units: Units,
    /// How to settle the others, or `None` if all that may be members are.
    wide: Option<Wide>,
    /// The work of one test of a character that is not ASCII.
    cost: u32,
    /// If the set lacks at most one character: that one, or [`END`].
    only_stop: Option<u8>,
}

#[derive(Debug)]
struct Wide {
    inverted: bool,
    casing: Casing,
    /// General categories, one bit for each.
    categories: u32,
    ranges: Range<u32>,
    properties: Range<u32>,
}

/// The latest answers about characters that are not ASCII, since a text has few distinct ones.
#[derive(Debug)]
pub(super) struct RecentTests([u64; 256]);

impl Default for RecentTests {
    /// Zero would be an answer about NUL, which is never asked.
    fn default() -> Self {
        Self([0; 256])
    }
}

/// All the sets of a program.
#[derive(Debug, Default)]
pub(super) struct CharSets {
    sets: Vec<CharSet>,
    /// Each set's part is sorted, and its ranges do not overlap.
    ranges: Vec<(char, char)>,
    /// Each with whether it is inverted.
    properties: Vec<(Property, bool)>,
}

impl CharSets {
    pub fn clear(&mut self) {
        self.sets.clear();
        self.ranges.clear();
        self.properties.clear();
    }

    #[inline]
    pub fn get(&self, index: u32) -> &CharSet {
        &self.sets[index as usize]
    }

    /// Adds the set of all cases of `c`, unless it has only the one.
    pub fn add_cases(&mut self, c: char, casing: Casing) -> Option<u32> {
        let mut cases = smallvec::SmallVec::<[char; 4]>::new();
        casing.for_other_cases(c, |other| cases.push(other));
        let ranges = cases.iter().chain([&c]).map(|&case| (case, case));
        (!cases.is_empty()).then(|| self.add(ranges, &[], false, Casing::Exact))
    }

    pub fn add(
        &mut self,
        ranges: impl Iterator<Item = (char, char)>,
        named: &[NamedClass<'_>],
        inverted: bool,
        casing: Casing,
    ) -> u32 {
        let ranges = self.add_ranges(ranges);
        let (mut ascii, mut maybe) = self.units_in(&ranges, casing);
        let (mut categories, first_property) = (0, self.properties.len());
        for class in named {
            let flip = if class.inverted { u128::MAX } else { 0 };
            ascii |= class.property.ascii_bits() ^ flip;
            match class.property {
                Property::Ascii(_) => categories |= flip as u32,
                Property::Categories(bits) => categories |= bits ^ flip as u32,
                property
                    if self.properties[first_property..].contains(&(property, class.inverted)) => {}
                property => self.properties.push((property, class.inverted)),
            }
        }
        let properties = first_property as u32..self.properties.len() as u32;
        if categories != 0 || !properties.is_empty() {
            maybe = Units::NOT_ASCII;
        }
        let (has_all, has_none) = (categories == u32::MAX, maybe == Units::default());
        if inverted {
            ascii = !ascii;
            maybe = if has_all { Units::default() } else { Units::NOT_ASCII };
        }
        let cost = 1 + 3 * properties.len() as u32 + if casing == Casing::Exact { 0 } else { 6 };
        let wide = (!has_all && !has_none).then_some(Wide {
            inverted,
            casing,
            categories,
            ranges,
            properties,
        });
        let only_stop = match ascii.count_zeros() {
            _ if wide.is_some() || maybe != Units::NOT_ASCII => None,
            0 => Some(END),
            1 => Some(ascii.trailing_ones() as u8),
            _ => None,
        };
        self.sets.push(CharSet { units: Units::ascii(ascii).or(maybe), wide, cost, only_stop });
        self.sets.len() as u32 - 1
    }

    fn add_ranges(&mut self, ranges: impl Iterator<Item = (char, char)>) -> Range<u32> {
        let start = self.ranges.len();
        self.ranges.extend(ranges);
        self.ranges[start..].sort_unstable();
        let mut end = start;
        for index in start..self.ranges.len() {
            let (first, last) = self.ranges[index];
            if end > start && first <= self.ranges[end - 1].1 {
                self.ranges[end - 1].1 = self.ranges[end - 1].1.max(last);
            } else {
                self.ranges[end] = (first, last);
                end += 1;
            }
        }
        self.ranges.truncate(end);
        start as u32..end as u32
    }

    /// The ASCII members of `ranges`, and the units that its other members may have.
    fn units_in(&self, ranges: &Range<u32>, casing: Casing) -> (u128, Units) {
        const UPPER_CASE: u128 = ((1 << 26) - 1) << b'A';
        let ranges = &self.ranges[ranges.start as usize..ranges.end as usize];
        let (mut ascii, mut others) = (0, Units::default());
        for &(first, last) in ranges {
            if first.is_ascii() {
                ascii |=
                    u128::MAX << first as u32 & u128::MAX >> 127u32.saturating_sub(last as u32);
            }
            if !last.is_ascii() {
                others = others.or(if first == last {
                    Units::of(unit_of(last))
                } else {
                    Units::NOT_ASCII
                });
            }
        }
        if casing == Casing::Exact {
            return (ascii, others);
        }
        ascii |= (ascii & UPPER_CASE) << 32 | ascii >> 32 & UPPER_CASE;
        if others != Units::default() {
            others = Units::NOT_ASCII;
        }
        for &(letter, other) in cases_across_ascii().iter().filter(|_| casing == Casing::Folded) {
            if ascii >> letter as u32 & 1 == 1 || in_ranges(ranges, other) {
                ascii |= 1 << letter as u32;
                others = others.or(Units::of(unit_of(other)));
            }
        }
        (ascii, others)
    }

    /// Whether the character at `at` is in the set with this index.
    #[inline(always)]
    pub fn matches(
        &self,
        index: u32,
        text: &Text<'_>,
        at: u32,
        recent: &mut RecentTests,
        fuel: &mut i64,
    ) -> bool {
        let (set, unit) = (self.get(index), text.unit(at));
        set.units.contains(unit)
            && (unit.is_ascii() || self.matches_wide(index, text.wide(at), recent, fuel))
    }

    #[inline(always)]
    fn matches_wide(&self, index: u32, c: char, recent: &mut RecentTests, fuel: &mut i64) -> bool {
        let question = u64::from(index) << 32 | u64::from(c) << 1;
        let entry =
            &mut recent.0[usize::from((c as u32).wrapping_add(index.wrapping_mul(67)) as u8)];
        if *entry & !1 != question {
            let set = self.get(index);
            *fuel -= i64::from(set.cost);
            *entry =
                question | u64::from(set.wide.as_ref().is_none_or(|wide| self.has_wide(wide, c)));
        }
        *entry & 1 == 1
    }

    /// The first position in `range` whose character is not in the set, or else its end.
    #[inline(always)]
    pub fn run_end(
        &self,
        index: u32,
        text: &Text<'_>,
        range: Range<u32>,
        recent: &mut RecentTests,
        fuel: &mut i64,
    ) -> u32 {
        let (set, start) = (self.get(index), range.start);
        let units = &text.units[start as usize..range.end as usize];
        let (length, ease) = match set.only_stop {
            Some(END) => return range.end,
            Some(stop) => (memchr::memchr(stop, units), 6),
            None if set.wide.is_none() || text.is_ascii() => {
                (units.iter().position(|&unit| !set.units.contains(unit)), 2)
            }
            None => ({ range }.position(|at| !self.matches(index, text, at, recent, fuel)), 1),
        };
        let length = length.unwrap_or(units.len()) as u32;
        *fuel -= i64::from(length >> ease);
        start + length
    }

    #[inline(never)]
    fn has_wide(&self, wide: &Wide, c: char) -> bool {
        let ranges = &self.ranges[wide.ranges.start as usize..wide.ranges.end as usize];
        let properties =
            &self.properties[wide.properties.start as usize..wide.properties.end as usize];
        let mut found = in_ranges(ranges, c)
            || wide.categories != 0 && Property::Categories(wide.categories).contains(c)
            || properties.iter().any(|&(property, inverted)| property.contains(c) != inverted);
        if !found && wide.casing != Casing::Exact && !ranges.is_empty() {
            wide.casing.for_other_cases(c, |other| found |= in_ranges(ranges, other));
        }
        found != wide.inverted
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.sets).and(&self.ranges).and(&self.properties)
    }
}

#[inline]
fn in_ranges(ranges: &[(char, char)], c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}
