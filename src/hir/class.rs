//! The classes of a pattern: brackets, wildcards and caseless literals.
//!
//! A class keeps what was written, with a bitmap for ASCII, and asks about other characters only
//! as it meets them. So `\p{L}` or a caseless `[\0-\x{ffff}]` takes a few bytes and no time to
//! build. [`Classes::to_set`] gives the full set to those who need it.

use std::ops::Range;

use smallvec::SmallVec;

use crate::footprint::Footprint;
use crate::index::index_type;
use crate::syntax::ast::SetOperator;
use crate::unicode::{Casing, CharSet, DigestSet, END, Property, digest_of};

index_type! {
    pub(crate) struct ClassId;
}

#[derive(Debug)]
pub(crate) struct Class {
    /// Exactly its ASCII members, and the digests that its other members may have.
    pub digests: DigestSet,
    /// The work of one test of a character that is not ASCII.
    pub cost: u32,
    /// If it lacks at most one character, and that is ASCII: that one, or else [`END`].
    pub only_stop: Option<u8>,
    beyond_ascii: BeyondAscii,
}

/// How to tell whether a character that is not ASCII is a member.
#[derive(Debug)]
enum BeyondAscii {
    Always(bool),
    Members(Members),
    /// A part of [`Classes::terms`].
    Expression(Range<u32>),
    /// Some case of the character is in `of`, a class of plain members.
    Closure {
        of: ClassId,
        casing: Casing,
        inverted: bool,
    },
}

#[derive(Debug)]
struct Members {
    inverted: bool,
    /// It applies to the ranges alone.
    casing: Casing,
    /// General categories, one bit for each.
    categories: u32,
    ranges: Range<u32>,
    properties: Range<u32>,
}

/// An item of an expression in postfix order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    /// A class. If it is an expression, its own operands are none.
    Operand(ClassId),
    /// It takes one value if it is a complement, and else two.
    Operator(SetOperator),
}

#[derive(Debug, Default)]
pub(crate) struct Classes {
    classes: Vec<Class>,
    /// Each class's part is sorted, and its ranges do not overlap.
    ranges: Vec<(u32, u32)>,
    /// Each with whether it is inverted.
    properties: Vec<(Property, bool)>,
    terms: Vec<Term>,
}

impl Class {
    /// Whether the digest of a character settles whether it is a member.
    #[inline]
    pub(crate) fn is_settled_by_digest(&self) -> bool {
        matches!(self.beyond_ascii, BeyondAscii::Always(_))
    }
}

impl Classes {
    pub(super) fn clear(&mut self) {
        self.classes.clear();
        self.ranges.clear();
        self.properties.clear();
        self.terms.clear();
    }

    #[inline]
    pub(crate) fn get(&self, id: ClassId) -> &Class {
        &self.classes[id]
    }

    /// Adds the class of all cases of `c`, unless it has only the one.
    pub(super) fn add_cases(&mut self, c: u32, casing: Casing) -> Option<ClassId> {
        let mut cases = SmallVec::<[u32; 4]>::new();
        casing.for_other_cases(c, |other| cases.push(other));
        let ranges = cases.iter().chain([&c]).map(|&case| (case, case));
        (!cases.is_empty()).then(|| self.add(ranges, [], false, Casing::Exact))
    }

    /// Adds a class of `ranges` and `properties`, each with whether it is inverted.
    pub(super) fn add(
        &mut self,
        ranges: impl IntoIterator<Item = (u32, u32)>,
        properties: impl IntoIterator<Item = (Property, bool)>,
        inverted: bool,
        casing: Casing,
    ) -> ClassId {
        let ranges = self.add_ranges(ranges);
        let (mut ascii, mut others) = digests_of(part(&self.ranges, &ranges), casing);
        let (mut categories, first_property) = (0, self.properties.len());
        for (property, inverted) in properties {
            let flip = if inverted { u128::MAX } else { 0 };
            ascii |= property.ascii_bits() ^ flip;
            if let Property::Ascii(_) = property {
                categories |= flip as u32;
            } else if let Property::Categories(bits) = property {
                categories |= bits ^ flip as u32;
            } else if !self.properties[first_property..].contains(&(property, inverted)) {
                self.properties.push((property, inverted));
            }
        }
        let properties = first_property as u32..self.properties.len() as u32;
        let has_properties = categories != 0 || !properties.is_empty();
        let cost = 1 + 3 * properties.len() as u32 + if casing == Casing::Exact { 0 } else { 6 };
        let beyond_ascii = match categories {
            u32::MAX => BeyondAscii::Always(!inverted),
            _ if !has_properties && others == DigestSet::default() => BeyondAscii::Always(inverted),
            _ => BeyondAscii::Members(Members { inverted, casing, categories, ranges, properties }),
        };
        if inverted || has_properties {
            others = DigestSet::NOT_ASCII;
        }
        self.push(if inverted { !ascii } else { ascii }, others, cost, beyond_ascii)
    }

    /// Adds the class of every case of the members of a class that [`Self::add`] made.
    pub(super) fn add_closure(&mut self, of: ClassId, casing: Casing, inverted: bool) -> ClassId {
        let mut ascii = casing.close_within_ascii(self.get(of).digests.ascii_bits());
        for &(letter, other) in casing.across_ascii() {
            ascii |= u128::from(self.contains_beyond_ascii(of, other)) << letter;
        }
        let cost = self.get(of).cost.saturating_mul(4).saturating_add(6);
        let closure = BeyondAscii::Closure { of, casing, inverted };
        self.push(if inverted { !ascii } else { ascii }, DigestSet::NOT_ASCII, cost, closure)
    }

    pub(super) fn add_expression(&mut self, terms: &[Term]) -> ClassId {
        let ascii = evaluate(terms, |id| self.get(id).digests.ascii_bits(), apply_to_bits);
        let cost = terms.iter().fold(0u32, |cost, term| match *term {
            Term::Operand(id) => cost.saturating_add(self.get(id).cost),
            Term::Operator(_) => cost.saturating_add(1),
        });
        let start = self.terms.len() as u32;
        self.terms.extend(terms);
        let expression = BeyondAscii::Expression(start..self.terms.len() as u32);
        self.push(ascii, DigestSet::NOT_ASCII, cost, expression)
    }

    #[inline]
    fn push(
        &mut self,
        ascii: u128,
        others: DigestSet,
        cost: u32,
        beyond_ascii: BeyondAscii,
    ) -> ClassId {
        let (others, only_stop) = match beyond_ascii {
            BeyondAscii::Always(false) => (DigestSet::default(), None),
            BeyondAscii::Always(true) if ascii == u128::MAX => (others, Some(END)),
            BeyondAscii::Always(true) if (!ascii).is_power_of_two() => {
                (others, Some(ascii.trailing_ones() as u8))
            }
            _ => (others, None),
        };
        let (id, digests) = (ClassId::after(&self.classes), DigestSet::ascii(ascii).or(others));
        self.classes.push(Class { digests, cost, only_stop, beyond_ascii });
        id
    }

    fn add_ranges(&mut self, ranges: impl IntoIterator<Item = (u32, u32)>) -> Range<u32> {
        let start = self.ranges.len();
        self.ranges.extend(ranges);
        if self.ranges.len() < start + 2 {
            return start as u32..self.ranges.len() as u32;
        }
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

    pub(crate) fn contains(&self, id: ClassId, c: u32) -> bool {
        self.get(id).digests.contains(digest_of(c))
            && (c < 0x80 || self.contains_beyond_ascii(id, c))
    }

    /// Whether the class holds `c`, which is not ASCII.
    #[inline(never)]
    pub(crate) fn contains_beyond_ascii(&self, id: ClassId, c: u32) -> bool {
        let members = match &self.get(id).beyond_ascii {
            BeyondAscii::Always(holds) => return *holds,
            BeyondAscii::Members(members) => members,
            &BeyondAscii::Closure { of, casing, inverted } => {
                let mut found = self.contains_beyond_ascii(of, c);
                casing.for_other_cases(c, |other| {
                    found |= match other {
                        ..0x80 => self.get(of).digests.contains(other as u8),
                        _ => self.contains_beyond_ascii(of, other),
                    }
                });
                return found != inverted;
            }
            BeyondAscii::Expression(terms) => {
                let operand = |id| self.contains_beyond_ascii(id, c).into();
                return evaluate(part(&self.terms, terms), operand, apply_to_bits) & 1 == 1;
            }
        };
        let ranges = part(&self.ranges, &members.ranges);
        let mut properties = part(&self.properties, &members.properties).iter();
        let mut found = in_ranges(ranges, c)
            || members.categories != 0 && Property::Categories(members.categories).contains(c)
            || properties.any(|&(property, inverted)| property.contains(c) != inverted);
        if !found && !ranges.is_empty() {
            members.casing.for_other_cases(c, |other| found |= in_ranges(ranges, other));
        }
        found != members.inverted
    }

    /// The members of a class in order, if it plainly has one to four, and none is a surrogate.
    pub(crate) fn few_members(&self, id: ClassId) -> Option<SmallVec<[char; 4]>> {
        let class = self.get(id);
        let ranges = match &class.beyond_ascii {
            BeyondAscii::Always(false) => &[],
            BeyondAscii::Members(Members {
                inverted: false,
                casing: Casing::Exact,
                categories: 0,
                ranges,
                properties,
            }) if properties.is_empty() => part(&self.ranges, ranges),
            _ => return None,
        };
        let ascii = DigestSet::ascii(class.digests.ascii_bits()).members().map(u32::from);
        let mut few = SmallVec::new();
        for c in ascii.chain(ranges.iter().flat_map(|&(first, last)| first.max(0x80)..=last)) {
            few.push(char::from_u32(c).filter(|_| few.len() < 4)?);
        }
        (!few.is_empty()).then_some(few)
    }

    /// Whether `outer` plainly has all the members of `inner`.
    pub(crate) fn is_within(&self, inner: ClassId, outer: ClassId) -> bool {
        let digests = &self.get(inner).digests;
        digests.ascii_bits() & !self.get(outer).digests.ascii_bits() == 0
            && (!digests.overlaps(&DigestSet::NOT_ASCII) || self.agree_beyond_ascii(inner, outer))
    }

    /// Whether two classes are written alike, as far as characters that are not ASCII go.
    pub(crate) fn agree_beyond_ascii(&self, a: ClassId, b: ClassId) -> bool {
        let written = |id| match &self.get(id).beyond_ascii {
            BeyondAscii::Members(Members { inverted, casing, categories, ranges, properties }) => {
                let parts = (part(&self.ranges, ranges), part(&self.properties, properties));
                Some((*inverted, *casing, *categories, parts))
            }
            BeyondAscii::Always(_) | BeyondAscii::Expression(_) | BeyondAscii::Closure { .. } => {
                None
            }
        };
        a == b || written(a).is_some_and(|first| Some(first) == written(b))
    }

    /// All the members of a class. This can take milliseconds.
    pub(crate) fn to_set(&self, id: ClassId) -> CharSet {
        let invert_if = |inverted, set: CharSet| if inverted { set.complement() } else { set };
        let class = self.get(id);
        let beyond_ascii = match &class.beyond_ascii {
            BeyondAscii::Always(holds) => invert_if(*holds, CharSet::default()),
            BeyondAscii::Expression(terms) => {
                evaluate(part(&self.terms, terms), |id| self.to_set(id), apply_to_sets)
            }
            &BeyondAscii::Closure { of, casing, inverted } => {
                invert_if(inverted, casing.close(&self.to_set(of)))
            }
            BeyondAscii::Members(members) => {
                let ranges = part(&self.ranges, &members.ranges).iter();
                let ranges =
                    members.casing.close(&ranges.map(|&(first, last)| first..=last).collect());
                let categories = (Property::Categories(members.categories), false);
                let properties = part(&self.properties, &members.properties).iter().copied();
                let all = properties
                    .chain((members.categories != 0).then_some(categories))
                    .fold(ranges, |all, (property, inverted)| {
                        all.union(&invert_if(inverted, property.to_set()))
                    });
                invert_if(members.inverted, all)
            }
        };
        let ascii = (0..0x80).filter(|&c| class.digests.contains(c as u8)).map(|c| c..=c);
        beyond_ascii.difference(&[0..=0x7f].into_iter().collect()).union(&ascii.collect())
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint::default()
            .and(&self.classes)
            .and(&self.ranges)
            .and(&self.properties)
            .and(&self.terms)
    }
}

#[inline]
fn part<'t, T>(table: &'t [T], range: &Range<u32>) -> &'t [T] {
    &table[range.start as usize..range.end as usize]
}

#[inline]
fn in_ranges(ranges: &[(u32, u32)], c: u32) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}

/// The ASCII members of `ranges`, and the digests that its other members may have.
fn digests_of(ranges: &[(u32, u32)], casing: Casing) -> (u128, DigestSet) {
    let (mut ascii, mut others) = (0, DigestSet::default());
    for &(first, last) in ranges {
        if first < 0x80 {
            ascii |= u128::MAX << first & u128::MAX >> 127u32.saturating_sub(last);
        }
        if last >= 0x80 {
            let is_single = first == last && casing == Casing::Exact;
            others = others.or(if is_single {
                DigestSet::of(digest_of(last))
            } else {
                DigestSet::NOT_ASCII
            });
        }
    }
    if casing == Casing::Exact {
        return (ascii, others);
    }
    ascii = casing.close_within_ascii(ascii);
    for &(letter, other) in casing.across_ascii() {
        if ascii >> letter & 1 == 1 || in_ranges(ranges, other) {
            ascii |= 1 << letter;
            others = others.or(DigestSet::of(digest_of(other)));
        }
    }
    (ascii, others)
}

/// `apply` gets a default as the first value of a complement.
fn evaluate<T: Default>(
    terms: &[Term],
    operand: impl Fn(ClassId) -> T,
    apply: impl Fn(SetOperator, T, T) -> T,
) -> T {
    let mut values = SmallVec::<[T; 8]>::new();
    for term in terms {
        let value = match *term {
            Term::Operand(id) => operand(id),
            Term::Operator(operator) => {
                let second = values.pop().unwrap_or_default();
                let first = if operator == SetOperator::Complement { None } else { values.pop() };
                apply(operator, first.unwrap_or_default(), second)
            }
        };
        values.push(value);
    }
    values.pop().unwrap_or_default()
}

fn apply_to_bits(operator: SetOperator, first: u128, second: u128) -> u128 {
    match operator {
        SetOperator::Union => first | second,
        SetOperator::Intersection => first & second,
        SetOperator::Difference => first & !second,
        SetOperator::SymmetricDifference => first ^ second,
        SetOperator::Complement => !second,
    }
}

fn apply_to_sets(operator: SetOperator, first: CharSet, second: CharSet) -> CharSet {
    match operator {
        SetOperator::Union => first.union(&second),
        SetOperator::Intersection => first.intersection(&second),
        SetOperator::Difference => first.difference(&second),
        SetOperator::SymmetricDifference => first.symmetric_difference(&second),
        SetOperator::Complement => second.complement(),
    }
}
