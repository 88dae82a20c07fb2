//! The characters that can come next at each point of a pattern: its FIRST and FOLLOW sets.
//!
//! The invariant: if the next digest is not in the set for a point, then matching on from there
//! fails and has no other effect. So a set is [`DigestSet::ANYTHING`] wherever matching can end an
//! atomic part, pass a verb, enter a call, which might never return, or move backwards.

use super::facts::Features;
use super::node::{Assertion, Kind, NodeId};
use super::tree::Hir;
use crate::footprint::Footprint;
use crate::syntax::ast::Mode;
use crate::unicode::{DigestSet, END, digest_of};

const ANYTHING: DigestSet = DigestSet::ANYTHING;

#[derive(Clone, Copy, Debug, Default)]
struct Sets {
    /// From the node's start. Until `follow` is known, it covers the node alone.
    first: DigestSet,
    /// From the start of its next sibling, or for an alternative, of any later one.
    later: DigestSet,
    /// From the end of its contents.
    follow: DigestSet,
}

#[derive(Debug, Default)]
pub(crate) struct FirstSets {
    by_node: Vec<Sets>,
}

impl FirstSets {
    pub(crate) fn is_empty(&self) -> bool {
        self.by_node.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        self.by_node.clear();
    }

    pub(crate) fn compute(&mut self, hir: &Hir) {
        self.by_node.resize(hir.nodes.len(), Sets::default());
        for id in hir.ids().rev() {
            self.by_node[id].first = self.first_alone(hir, id);
            self.by_node[id].later = self.later_alone(hir, id);
        }
        for id in hir.ids() {
            let after = self.after(hir, id);
            let follow = follow_inside(hir, id, after);
            let sets = &mut self.by_node[id];
            *sets = Sets { first: sets.first.then(after), later: sets.later.then(after), follow };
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

    /// The node's descendants must be done.
    #[inline]
    fn first_alone(&self, hir: &Hir, id: NodeId) -> DigestSet {
        let node = &hir.nodes[id];
        let child = || &self.by_node[id.next()];
        match node.kind {
            _ if node.backward => ANYTHING,
            Kind::Literal(c) => DigestSet::of(digest_of(c)),
            Kind::Class(class, _) => hir.classes.get(class).digests,
            Kind::Assertion(assertion) => first_of_assertion(assertion),
            Kind::Empty | Kind::ResetMatchStart => DigestSet::EMPTY,
            Kind::Sequence if node.end == id.next() => DigestSet::EMPTY,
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
            | Kind::Lookaround { behind: false, negated: false, .. } => {
                child().first.then(ANYTHING)
            }
            Kind::Lookaround { .. }
                if !node.facts.features.any(Features::CALL | Features::VERB) =>
            {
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
        }
    }

    /// The node's later siblings must be done.
    #[inline]
    fn later_alone(&self, hir: &Hir, id: NodeId) -> DigestSet {
        let parent = hir.nodes.get(hir.nodes[id].parent.index()).map(|parent| &parent.kind);
        match (
            hir.next_sibling(id).map(|next| &self.by_node[next]),
            matches!(parent, Some(Kind::Alternatives)),
        ) {
            (Some(next), true) => next.first.or(next.later),
            (Some(next), false) => next.first.then(next.later),
            (None, true) => DigestSet::default(),
            (None, false) => DigestSet::EMPTY,
        }
    }

    /// What can come next at the node's end. Its ancestors must be done, and it must not.
    #[inline]
    fn after(&self, hir: &Hir, id: NodeId) -> DigestSet {
        let parent = hir.nodes[id].parent;
        let (Some(node), Some(sets)) =
            (hir.nodes.get(parent.index()), self.by_node.get(parent.index()))
        else {
            return ANYTHING;
        };
        if let Kind::Sequence = node.kind {
            self.by_node[id].later.then(sets.follow)
        } else if let Kind::Repeat(_) = node.kind {
            self.by_node[id].first.then(sets.follow).or(sets.follow)
        } else {
            sets.follow
        }
    }

    pub(crate) fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.by_node)
    }
}

/// What can come next at the end of a node's contents, if `after` can at its own end.
#[inline]
fn follow_inside(hir: &Hir, id: NodeId, after: DigestSet) -> DigestSet {
    match hir.nodes[id].kind {
        Kind::Repeat(repeat) if repeat.mode == Mode::Possessive => ANYTHING,
        // A called group goes on wherever it was called.
        Kind::Capture(_) if hir.has(Features::CALL) => ANYTHING,
        Kind::Atomic
        | Kind::ScriptRun { .. }
        | Kind::Lookaround { .. }
        | Kind::ScanSubstring(_)
        | Kind::Condition(_) => ANYTHING,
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
        | Kind::Capture(_)
        | Kind::Repeat(_)
        | Kind::StepBack { .. }
        | Kind::Conditional => after,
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
