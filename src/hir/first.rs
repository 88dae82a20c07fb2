//! The characters that can come next at each point of a pattern: its FIRST and FOLLOW sets.
//!
//! The invariant: if the next digest is not in the set for a point, then matching on from there
//! fails and has no other effect. So a set is [`DigestSet::ANYTHING`] wherever matching can end an
//! atomic part, pass a verb, enter a call, which might never return, or move backwards.

use super::facts::Features;
use super::node::{Assertion, Kind, NodeId};
use super::tree::{Hir, Node};
use crate::footprint::Footprint;
use crate::syntax::ast::Mode;
use crate::unicode::{DigestSet, END, digest_of};

const ANYTHING: DigestSet = DigestSet::ANYTHING;

#[derive(Clone, Copy, Debug, Default)]
struct Sets {
    /// From the node's start. Until `follow` is known, it covers the node alone.
    first: DigestSet,
    /// For an alternative: from the start of any later one. In a sequence: over the later items.
    later: DigestSet,
    /// From the end of its contents.
    follow: DigestSet,
}

#[derive(Debug, Default)]
pub(crate) struct FirstSets {
    /// It keeps entries of earlier patterns. Each set that is ever read is written first.
    by_node: Vec<Sets>,
    is_computed: bool,
}

impl FirstSets {
    pub(crate) fn is_empty(&self) -> bool {
        !self.is_computed
    }

    pub(crate) fn clear(&mut self) {
        self.is_computed = false;
    }

    pub(crate) fn compute(&mut self, hir: &Hir) {
        self.is_computed = true;
        self.by_node.resize(hir.nodes.len(), Sets::default());
        // Each node is followed by its descendants, and then by its later siblings.
        let has_alternatives = hir.has(Features::ALTERNATIVES);
        let by_node = &mut self.by_node[..hir.nodes.len()];
        for index in (0..by_node.len()).rev() {
            let node = &hir.nodes[index];
            let (sets, following) = by_node[index..].split_first_mut().expect("it is in range");
            set_first_alone(&mut sets.first, hir, node, following);
            if is_character(node) && !has_alternatives {
                continue;
            }
            let Some(parent) = hir.nodes.get(node.parent.index()) else { break };
            let sibling =
                || (node.end < parent.end).then(|| &following[node.end.index() - index - 1]);
            if let Kind::Alternatives = parent.kind {
                sets.later =
                    sibling().map_or_else(DigestSet::default, |next| next.first.or(next.later));
            } else if !is_character(node) && matches!(parent.kind, Kind::Sequence) {
                sets.later = sibling().map_or(DigestSet::EMPTY, |next| next.first.then(next.later));
            }
        }
        for (id, node) in (0..).map(NodeId).zip(&hir.nodes).filter(|(_, node)| !is_character(node))
        {
            let after = self.after(hir, id, node);
            let sets = &mut self.by_node[id];
            sets.first.append(&after);
            sets.follow = if hides_what_follows(hir, node) { ANYTHING } else { after };
            if let Kind::Alternatives = node.kind {
                hir.children(id).for_each(|child| self.by_node[child].later.append(&after));
            }
        }
    }

    /// From the start of a node.
    #[inline]
    pub(crate) fn at(&self, node: NodeId) -> &DigestSet {
        &self.by_node[node].first
    }

    /// From the start of any alternative after this one.
    #[inline]
    pub(crate) fn of_later_alternatives(&self, alternative: NodeId) -> &DigestSet {
        &self.by_node[alternative].later
    }

    /// From where a loop stops repeating.
    #[inline]
    pub(crate) fn after_loop(&self, repeat: NodeId) -> &DigestSet {
        &self.by_node[repeat].follow
    }

    /// What can come next at the node's end. Its ancestors must be done, and it must not.
    #[inline(always)]
    fn after(&self, hir: &Hir, id: NodeId, node: &Node) -> DigestSet {
        let (Some(parent), Some(sets)) =
            (hir.nodes.get(node.parent.index()), self.by_node.get(node.parent.index()))
        else {
            return ANYTHING;
        };
        if let Kind::Sequence = parent.kind {
            self.by_node[id].later.then(sets.follow)
        } else if let Kind::Repeat(_) = parent.kind {
            self.by_node[id].first.then(sets.follow).or(sets.follow)
        } else {
            sets.follow
        }
    }

    pub(crate) fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.by_node)
    }
}

/// Nothing looks past a character, so only its own set is worked out.
#[inline(always)]
fn is_character(node: &Node) -> bool {
    matches!(node.kind, Kind::Literal(_) | Kind::Class(..))
}

/// Sets `first` for the node alone. The nodes `following` it must be done.
#[inline(always)]
fn set_first_alone(first: &mut DigestSet, hir: &Hir, node: &Node, following: &[Sets]) {
    let child = || &following[0];
    *first = match node.kind {
        _ if node.backward => ANYTHING,
        Kind::Literal(c) => {
            *first = DigestSet::default();
            return first.insert(digest_of(c));
        }
        Kind::Class(class, _) => hir.classes.get(class).digests,
        Kind::Assertion(assertion) => first_of_assertion(assertion),
        Kind::Empty | Kind::ResetMatchStart => DigestSet::EMPTY,
        Kind::Sequence if node.end.index() == hir.nodes.len() - following.len() => DigestSet::EMPTY,
        Kind::Sequence => child().first.then(child().later),
        Kind::Alternatives => child().first.or(child().later),
        Kind::Pattern | Kind::Group | Kind::Capture(_) => child().first,
        Kind::Repeat(repeat) => {
            let skipped = if repeat.min == 0 { DigestSet::EMPTY } else { DigestSet::default() };
            let first = child().first.or(skipped);
            if repeat.mode == Mode::Possessive { first.then(ANYTHING) } else { first }
        }
        Kind::Atomic
        | Kind::ScriptRun { .. }
        | Kind::Lookaround { behind: false, negated: false, .. } => child().first.then(ANYTHING),
        Kind::Lookaround { .. } if !node.facts.features.any(Features::CALL | Features::VERB) => {
            DigestSet::EMPTY
        }
        Kind::Lookaround { .. }
        | Kind::NotCrLf(_)
        | Kind::LineBreak(_)
        | Kind::Grapheme
        | Kind::Backreference(..)
        | Kind::Call(_)
        | Kind::Verb(..)
        | Kind::StepBack { .. }
        | Kind::ScanSubstring(_)
        | Kind::Conditional
        | Kind::Condition(_) => ANYTHING,
    };
}

/// Whether anything can come next at the end of a node's contents, whatever can at its own end.
#[inline(always)]
fn hides_what_follows(hir: &Hir, node: &Node) -> bool {
    match node.kind {
        Kind::Repeat(repeat) => repeat.mode == Mode::Possessive,
        // A called group goes on wherever it was called.
        Kind::Capture(_) => hir.has(Features::CALL),
        Kind::Atomic
        | Kind::ScriptRun { .. }
        | Kind::Lookaround { .. }
        | Kind::ScanSubstring(_)
        | Kind::Condition(_) => true,
        Kind::Empty
        | Kind::Literal(_)
        | Kind::Class(..)
        | Kind::NotCrLf(_)
        | Kind::LineBreak(_)
        | Kind::Grapheme
        | Kind::Assertion(_)
        | Kind::Backreference(..)
        | Kind::Call(_)
        | Kind::ResetMatchStart
        | Kind::Verb(..)
        | Kind::Sequence
        | Kind::Alternatives
        | Kind::Pattern
        | Kind::Group
        | Kind::StepBack { .. }
        | Kind::Conditional => false,
    }
}

fn first_of_assertion(assertion: Assertion) -> DigestSet {
    match assertion {
        Assertion::End => DigestSet::of(END),
        Assertion::EndOrFinalNewline(newline) | Assertion::LineEnd(newline) => {
            let pair = newline.has_pair().then_some(u32::from(b'\r'));
            let starts = newline.characters().iter().copied().chain(pair);
            starts.fold(DigestSet::of(END), |set, c| set.or(DigestSet::of(digest_of(c))))
        }
        Assertion::Start
        | Assertion::LineStart(_)
        | Assertion::AfterNewline(_)
        | Assertion::SearchStart
        | Assertion::Word(..) => DigestSet::EMPTY,
    }
}
