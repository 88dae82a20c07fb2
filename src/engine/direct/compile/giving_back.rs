//! Whether a greedy run can gain anything by giving a character back.
//!
//! After it has, one of its own characters comes next. That helps only if what follows can consume
//! it, or can reach the end without consuming where that fails after the longer run. Without a test
//! of the position on the way, the longer run reaches the end too.

use crate::hir::{Assertion, Hir, Kind, NodeId, WordEdge};
use crate::syntax::ast::Mode;
use crate::unicode::{DigestSet, digest_of};

/// Past so many nodes, the answer is the safe one.
const BUDGET: usize = 200;

/// For all the loops of a pattern, so that compiling stays linear with a small factor.
pub(super) fn budget(hir: &Hir) -> usize {
    20 * BUDGET + 4 * hir.nodes.len()
}

/// For the loop `id` over `character`, which it takes at least `min` times. It spends some of `left`.
pub(super) fn may_help(
    hir: &Hir,
    id: NodeId,
    character: NodeId,
    min: u32,
    left: &mut usize,
) -> bool {
    let budget = BUDGET.min(*left);
    let mut walk = Walk { hir, character, has_one_before: min > 0, passes_test: false, budget };
    let may_help = walk.after(id);
    *left -= budget - walk.budget;
    may_help
}

/// What a node can do where the run's character comes next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Fails,
    MatchesEmpty,
    MayConsume,
}

struct Walk<'w> {
    hir: &'w Hir,
    character: NodeId,
    /// The run's character stands before the position too.
    has_one_before: bool,
    passes_test: bool,
    budget: usize,
}

impl Walk<'_> {
    fn after(&mut self, mut id: NodeId) -> bool {
        let hir = self.hir;
        loop {
            let parent = hir.nodes[id].parent;
            match hir.nodes[parent].kind {
                Kind::Sequence => {
                    let later =
                        std::iter::successors(hir.next_sibling(id), |&id| hir.next_sibling(id));
                    match self.sequence(later) {
                        Outcome::MatchesEmpty => {}
                        outcome => return outcome == Outcome::MayConsume,
                    }
                }
                Kind::Repeat(repeat) => {
                    // The rules for an empty repetition are a test of the position.
                    let may_be_empty = hir.nodes[id].facts.width.min == 0;
                    if may_be_empty || repeat.max > 1 && self.node(id) != Outcome::Fails {
                        return true;
                    }
                    if repeat.mode == Mode::Possessive {
                        return self.passes_test;
                    }
                }
                Kind::Group | Kind::Capture(_) | Kind::Alternatives => {}
                Kind::Pattern | Kind::Atomic | Kind::Lookaround { .. } => return self.passes_test,
                _ => return true,
            }
            id = parent;
        }
    }

    fn sequence(&mut self, items: impl Iterator<Item = NodeId>) -> Outcome {
        let mut outcomes = items.map(|item| self.node(item));
        outcomes.find(|&outcome| outcome != Outcome::MatchesEmpty).unwrap_or(Outcome::MatchesEmpty)
    }

    fn node(&mut self, id: NodeId) -> Outcome {
        let hir = self.hir;
        if self.budget == 0 {
            return Outcome::MayConsume;
        }
        self.budget -= 1;
        match hir.nodes[id].kind {
            Kind::Literal(_) | Kind::Class(..) if !self.may_share_character(id) => Outcome::Fails,
            Kind::Assertion(Assertion::Word(WordEdge::Either | WordEdge::End, word))
                if self.has_one_before
                    && matches!(hir.nodes[self.character].kind, Kind::Class(class, _) if hir.classes.is_within(class, word)) =>
            {
                Outcome::Fails
            }
            Kind::Assertion(_) | Kind::Lookaround { .. } => {
                self.passes_test = true;
                Outcome::MatchesEmpty
            }
            Kind::Empty | Kind::Group | Kind::Capture(_) | Kind::Sequence => {
                self.sequence(hir.children(id))
            }
            Kind::Alternatives => {
                let mut outcomes = hir.children(id).map(|child| self.node(child));
                let most = outcomes.try_fold(Outcome::Fails, |most, outcome| {
                    (outcome != Outcome::MayConsume).then_some(most.max(outcome))
                });
                most.unwrap_or(Outcome::MayConsume)
            }
            Kind::Repeat(repeat) => {
                // After the longer run, a part that cannot be backtracked into may consume for good.
                self.passes_test |= repeat.mode == Mode::Possessive;
                let skipped = if repeat.min == 0 { Outcome::MatchesEmpty } else { Outcome::Fails };
                self.node(id.next()).max(skipped)
            }
            _ => Outcome::MayConsume,
        }
    }

    fn may_share_character(&self, other: NodeId) -> bool {
        let (classes, nodes) = (&self.hir.classes, &self.hir.nodes);
        let digests = |id: NodeId| match nodes[id].kind {
            Kind::Literal(c) => DigestSet::of(digest_of(c)),
            Kind::Class(class, _) => classes.get(class).digests,
            _ => DigestSet::ANYTHING,
        };
        match (nodes[self.character].kind, nodes[other].kind) {
            (Kind::Class(class, _), Kind::Literal(c)) => classes.contains(class, c),
            _ => digests(self.character).overlaps(&digests(other)),
        }
    }
}
