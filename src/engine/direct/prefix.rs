//! The bytes that a part of a pattern can have at each of its first offsets.

use super::characters::few_characters;
use super::utf8::{CONTINUATIONS, LEADS};
use crate::hir::{Hir, Kind, NodeId, Repeat};
use crate::unicode::DigestSet;

pub(super) const MAX_WIDTH: usize = 16;

/// A bit for each offset at which a path through the pattern can stand.
type Offsets = u32;

/// An alternation that every match passes once, and which of its alternatives to follow.
pub(super) type Selection<'s> = (NodeId, &'s dyn Fn(usize, NodeId) -> bool);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Prefix {
    sets: [DigestSet; MAX_WIDTH],
    /// From this offset on nothing is known, since a path may have ended.
    known: usize,
}

impl Prefix {
    /// Of `items` in sequence, up to `width` bytes. Past a `budget` of nodes it knows less.
    pub fn of(
        hir: &Hir,
        items: &[NodeId],
        width: usize,
        budget: usize,
        selection: Option<Selection<'_>>,
    ) -> Self {
        let prefix = Self { sets: Default::default(), known: width };
        let mut walk = Walk { hir, prefix, budget, selection };
        let ends = walk.sequence(items.iter().copied(), 1);
        walk.give_up(ends);
        walk.prefix
    }

    pub fn at(&self, offset: usize) -> DigestSet {
        if offset < self.known { self.sets[offset] } else { DigestSet::ANYTHING }
    }
}

struct Walk<'w> {
    hir: &'w Hir,
    prefix: Prefix,
    budget: usize,
    selection: Option<Selection<'w>>,
}

impl Walk<'_> {
    /// Adds the bytes of node `id` from each of `offsets`, and returns the offsets after it.
    fn node(&mut self, id: NodeId, offsets: Offsets) -> Offsets {
        let (hir, offsets) = (self.hir, offsets & ((1 << self.prefix.known) - 1));
        if offsets == 0 || self.budget == 0 {
            return self.give_up(offsets);
        }
        self.budget -= 1;
        match hir.nodes[id].kind {
            Kind::Literal(_) | Kind::Class(..) => self.character(id, offsets),
            Kind::Empty | Kind::Assertion(_) | Kind::Lookaround { .. } => offsets,
            Kind::Pattern | Kind::Group | Kind::Capture(_) | Kind::Atomic | Kind::Sequence => {
                self.sequence(hir.children(id), offsets)
            }
            Kind::Alternatives => {
                let selects = self.selection.filter(|&(node, _)| node == id);
                let children = hir.children(id).enumerate();
                children
                    .filter(|&(index, child)| selects.is_none_or(|(_, is_in)| is_in(index, child)))
                    .fold(0, |ends, (_, child)| ends | self.node(child, offsets))
            }
            Kind::Repeat(repeat) => self.repeat(id.next(), repeat, offsets),
            Kind::Backreference(..)
            | Kind::StepBack { .. }
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Grapheme
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::ScriptRun { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_) => self.give_up(offsets),
        }
    }

    fn sequence(
        &mut self,
        mut items: impl Iterator<Item = NodeId>,
        mut offsets: Offsets,
    ) -> Offsets {
        while offsets != 0
            && let Some(item) = items.next()
        {
            offsets = self.node(item, offsets);
        }
        offsets
    }

    fn repeat(&mut self, body: NodeId, repeat: Repeat, mut offsets: Offsets) -> Offsets {
        for _ in 0..repeat.min {
            let before = std::mem::replace(&mut offsets, 0);
            offsets = self.node(body, before);
            if offsets == before {
                break;
            }
        }
        let mut new = offsets;
        for _ in repeat.min..repeat.max {
            new = self.node(body, new) & !offsets;
            if new == 0 {
                break;
            }
            offsets |= new;
        }
        offsets
    }

    fn character(&mut self, id: NodeId, offsets: Offsets) -> Offsets {
        let mut ends = 0;
        if let Some(few) = few_characters(self.hir, id) {
            for c in few {
                for (index, byte) in c.encode_utf8(&mut [0; 4]).bytes().enumerate() {
                    self.add(DigestSet::of(byte), offsets << index);
                }
                ends |= offsets << c.len_utf8();
            }
            return ends;
        }
        let Kind::Class(class, _) = self.hir.nodes[id].kind else { return self.give_up(offsets) };
        let digests = &self.hir.classes.get(class).digests;
        if digests.ascii_bits() != 0 {
            self.add(DigestSet::ascii(digests.ascii_bits()), offsets);
            ends = offsets << 1;
        }
        if digests.overlaps(&DigestSet::NOT_ASCII) {
            self.add(LEADS, offsets);
            self.add(CONTINUATIONS, offsets << 1 | offsets << 2 | offsets << 3);
            ends |= offsets << 2 | offsets << 3 | offsets << 4;
        }
        ends
    }

    fn add(&mut self, bytes: DigestSet, offsets: Offsets) {
        let mut offsets = offsets & ((1 << self.prefix.known) - 1);
        while offsets != 0 {
            let set = &mut self.prefix.sets[offsets.trailing_zeros() as usize];
            (*set, offsets) = (set.or(bytes), offsets & (offsets - 1));
        }
    }

    /// Anything can stand from each of `offsets` on, so no path needs following from there.
    fn give_up(&mut self, offsets: Offsets) -> Offsets {
        self.prefix.known = self.prefix.known.min(offsets.trailing_zeros() as usize);
        0
    }
}
